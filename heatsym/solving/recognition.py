"""What can be seen in the data without integrating: terms that are modes already, symmetry, products of waves."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from heatsym.algebra.context import Context
from heatsym.algebra.pieces import Profile
from heatsym.algebra.tidy import tidy
from heatsym.algebra.waves import Waves, closed_and_rest, waves_of
from heatsym.model.forms import Cases, loosened
from heatsym.model.modes import Mode, Spectrum
from heatsym.spectrum.special import member_with


def modes_present(profile: Profile, spectrum: Spectrum, context: Context) -> tuple[list[tuple[Mode, Expr]], Profile]:
    """The modes of which the data holds a multiple, each with that multiple; and the rest of the data."""
    x = profile.variable
    if not profile.is_smooth:
        return [], profile
    closed, other = closed_and_rest(profile.pieces[0].value, x)
    remaining, present = closed.without_shifts().tidied(), []
    frequencies = dict.fromkeys(kernel.wave.rate for kernel, _ in remaining.terms if kernel.wave)
    members = (member_with(rate, family, spectrum, context) for rate in frequencies for family in spectrum.families)
    singles = (mode for mode in spectrum.modes if not mode.is_family and mode.count is None)
    for mode in (*filter(None, members), *singles):
        shape = (waves_of(loosened(mode.shape), x) or Waves({})).without_shifts()
        weight = _multiple(remaining, shape, context)
        rest = Waves({key: value for key, value in remaining.terms.items() if key not in shape.terms})
        # A constant or a straight line is worth reading off only if nothing is then left to integrate.
        if weight is not None and (mode.wavenumber != 0 or (not rest and other == 0)):
            present.append((mode, weight))
            remaining = rest
    present.sort(key=lambda item: item[0].subscript)
    return present, profile.mapped(lambda _: remaining.written(x) + other) if present else profile


def _multiple(data: Waves, shape: Waves, context: Context) -> Expr | None:
    """The multiple of the shape that the data holds, term for term."""
    if not shape.terms.keys() <= data.terms.keys():
        return None
    first, *others = (data.terms[key] / weight for key, weight in shape.terms.items())
    return tidy(first) if all(context.assumptions.is_zero(ratio - first) for ratio in others) else None


def has_symmetry(profile: Profile, sign: int) -> bool:
    """Whether the data lies on an interval centred on the origin, and plainly has f(-x) = sign * f(x)."""
    x, mirrored = profile.variable, list(zip(profile.pieces, reversed(profile.pieces), strict=True))
    if profile.impulses or any(piece.start + image.end != 0 for piece, image in mirrored):
        return False
    differences = (
        piece._replace(value=piece.value - sign * image.value.xreplace({x: -x})) for piece, image in mirrored
    )
    return Profile(x, tuple(differences)).collected().is_zero


def has_product_of_waves(data: Expr, x: sp.Symbol) -> bool:
    """Whether the data holds a power or a product of sines and cosines, which is best written as a sum first."""

    def waves_in(node: Expr) -> int:
        if node.is_Pow and node.exp.is_Integer and node.exp > 0:
            return int(node.exp) * waves_in(node.base)
        if node.is_Mul:
            return sum(map(waves_in, node.args))
        if isinstance(node, sp.sin | sp.cos):
            return int(node.has(x))
        return max(map(waves_in, node.args), default=0) if isinstance(node, sp.Add | sp.Abs | Cases | sp.Tuple) else 0

    return waves_in(data) > 1

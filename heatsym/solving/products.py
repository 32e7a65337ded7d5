"""A function of several variables as a sum of products of functions of one."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product

import sympy as sp
from sympy import Expr, Symbol

from heatsym.algebra.context import Context
from heatsym.algebra.pieces import Profile, split
from heatsym.algebra.waves import ONE, ZERO, spread
from heatsym.model.forms import loosened
from heatsym.model.problem import Axis


def products_of(expression: Expr, axes: Sequence[Axis], context: Context) -> tuple[list[tuple[Expr, ...]], Expr]:
    """Products (function of x, function of y), as few as a simple search finds; and the rest, which will not part.

    A factor that holds neither variable goes with the function of x.
    """
    x, y = (axis.variable for axis in axes)
    across: dict[Expr, Expr] = {}
    rest = ZERO
    for own, other in pairs_of(loosened(expression), axes[0], [y], context):
        if own.has(y):
            rest += own * other
        else:
            weight, other = other.as_independent(y, as_Add=False)
            across[other] = across.get(other, ZERO) + weight * own
    down: dict[Expr, list[tuple[Expr, Expr]]] = {}
    for other, own in across.items():
        weight, own = (
            sp.factor_terms(own).as_independent(x, as_Add=False) if own.is_Add else own.as_independent(x, as_Add=False)
        )
        down.setdefault(own, []).extend([(weight, other)] if weight != 0 else [])
    return [
        (parts[0][0] * own, parts[0][1]) if len(parts) == 1 else (own, sp.Add(*(w * other for w, other in parts)))
        for own, parts in down.items()
        if parts
    ], rest


def pairs_of(value: Expr, axis: Axis, others: Sequence[Symbol], context: Context) -> list[tuple[Expr, Expr]]:
    """Pairs (function of the axis, function of the others) whose products sum to the value.

    What will not part stays in the first.
    """
    x = axis.variable
    profile = split(value, x, axis.start, axis.end, context.assumptions)
    pairs = []
    for number, piece in enumerate(profile.pieces):
        for term in sp.Add.make_args(piece.value):
            pairs += [
                (_only_on(profile, number, own), other) for own, other in parted(term, x, others) or [(term, ONE)]
            ]
    for place, weight in profile.impulses:
        pairs.append((sp.DiracDelta(x - place), weight))
    return pairs


def _only_on(profile: Profile, number: int, value: Expr) -> Expr:
    pieces = tuple(
        piece._replace(value=value if place == number else ZERO) for place, piece in enumerate(profile.pieces)
    )
    return Profile(profile.variable, pieces).mapped(lambda same: same).written()


_ADDITION: dict[sp.FunctionClass, Callable[[Expr, Expr], list[tuple[Expr, Expr]]]] = {
    sp.exp: lambda a, b: [(sp.exp(a), sp.exp(b))],
    sp.sin: lambda a, b: [(sp.sin(a), sp.cos(b)), (sp.cos(a), sp.sin(b))],
    sp.cos: lambda a, b: [(sp.cos(a), sp.cos(b)), (-sp.sin(a), sp.sin(b))],
    sp.sinh: lambda a, b: [(sp.sinh(a), sp.cosh(b)), (sp.cosh(a), sp.sinh(b))],
    sp.cosh: lambda a, b: [(sp.cosh(a), sp.cosh(b)), (sp.sinh(a), sp.sinh(b))],
}


def parted(value: Expr, x: Symbol, others: Sequence[Symbol]) -> list[tuple[Expr, Expr]] | None:
    """Such pairs for one smooth formula, by the addition formulas and by multiplying out; None if that fails."""
    if not value.has(*others) or not value.has(x):
        return [(ONE, value) if value.has(*others) else (value, ONE)]
    if value.func in _ADDITION:
        own, other = spread(value.args[0]).as_independent(*others, as_Add=True)
        return None if other.has(x) else _ADDITION[value.func](own, other)
    repeated = value.is_Pow and value.exp.is_Integer and 0 < value.exp <= 6
    if not (value.is_Add or value.is_Mul or repeated):
        return None
    parts = [parted(part, x, others) for part in ([value.base] * int(value.exp) if repeated else value.args)]
    known = [part for part in parts if part is not None]
    if len(known) < len(parts):
        return None
    if value.is_Add:
        return [pair for part in known for pair in part]
    return [
        (sp.Mul(*(own for own, _ in choice)), sp.Mul(*(other for _, other in choice))) for choice in product(*known)
    ]

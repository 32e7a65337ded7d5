"""The graphical solution of the equation for the wave numbers of a rod with a Robin end."""

from __future__ import annotations

import math
from itertools import pairwise

import sympy as sp
from sympy import Expr, Symbol

from heatsym.algebra.numeric import compiled
from heatsym.algebra.tidy import tidy
from heatsym.errors import HeatsymError
from heatsym.model.forms import Held, Over, Plus, Ref, Times
from heatsym.model.series import Roots
from heatsym.model.steps import label
from heatsym.solving import Derivation
from heatsym.spectrum.roots import root_function
from heatsym.writing.figures import scales
from heatsym.writing.figures.chart import MAIN, REFERENCE, Chart, Mark
from heatsym.writing.figures.labels import Label
from heatsym.writing.figures.sampling import drawn
from heatsym.writing.figures.scene import number
from heatsym.writing.figures.temperatures import Captioned

_ROOTS = 4
_STEPS = 300


def root_chart(derivation: Derivation) -> Captioned:
    roots = derivation.spectrum.roots
    if roots is None or not any(mode.root_rule for mode in derivation.spectrum.families):
        raise HeatsymError(
            "The eigenvalues of this problem have a formula, so there is no root equation to draw. "
            "That figure is for an end condition such as u_x(1,t) + 2 u(1,t) = 0."
        )
    mu, spacing = Symbol(roots.name), math.pi / number(roots.length)
    *sides, first_pole = _equation(roots, mu)
    left, right = (compiled(side, [mu]) for side in sides)
    found = {Ref.named(roots.name, n): root_function(roots)(n) for n in range(1, _ROOTS + 1)}
    # Far enough for the last label, but short of the next root.
    end = max(found.values()) + 0.55 * (root_function(roots)(_ROOTS + 1) - max(found.values()))
    poles = [pole for n in range(_ROOTS + 4) if (pole := (n + first_pole) * spacing) < end]
    levels, least = [right(root) for root in found.values()], 2 * spacing if roots.transfer[0] == 0 else 3.0
    reach = max(least, 1.3 * max(map(abs, levels)))
    low, high = (reach * (side if any(side * y > 0 for y in levels) else side / 2) for side in (-1, 1))
    across, up = scales.between((mu,), 0.0, end), scales.between((), low, high)
    branches, whole = [_places(a, b) for a, b in pairwise([0.0, *poles, end])], _places(0.0, end)
    curves = (
        drawn([tuple((x, left(x)) for x in branch) for branch in branches], (sides[0],), MAIN, across, up),
        drawn([tuple((x, right(x)) for x in whole)], (sides[1],), REFERENCE, across, up),
    )
    falling = right(end) <= right(end / 2)
    marks = tuple(Mark((root, right(root)), (name,), above=falling) for name, root in found.items())
    chart = Chart(across, up, derivation.problem.variables, curves, marks, asymptotes=tuple(poles))
    caption: Label = ("The positive roots of ", label(*sides), " lie where the two graphs cross: ")
    for name, root in found.items():
        caption += (label(name, "~", sp.Float(root, 4)), ", ")
    others = ". Modes that do not oscillate are found separately" if roots.negatives or roots.has_zero else ""
    return chart, (*caption, "and so on", others)


def _equation(roots: Roots, mu: Symbol) -> tuple[Expr, Expr, float]:
    """Its two sides, and the first pole of the left one as a multiple of pi/L."""
    (near, far), angle = roots.transfer, mu * Held(roots.length)
    if near == 0:
        return Times(mu, sp.tan(angle)), far, 0.5
    if near == sp.oo:
        return sp.tan(angle), -mu / Held(far), 0.5
    # Dividing by the sine loses no root, as dividing by the cosine can.
    return sp.cot(angle), Over(Plus(mu**2, -tidy(near * far)), Held(tidy(near + far)) * mu), 1.0


def _places(start: float, end: float) -> list[float]:
    """Crowded towards both ends, where the poles are, and never on them."""
    return [start + (end - start) * (1 + math.tanh(9 * (2 * j / _STEPS - 1))) / 2 for j in range(_STEPS + 1)]

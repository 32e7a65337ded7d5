"""A check that data with no closed form is real, and can be integrated."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Any

import mpmath
import sympy as sp
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from heatsym.algebra.assumptions import Assumptions
from heatsym.algebra.numeric import compiled
from heatsym.algebra.zeros import zeros
from heatsym.errors import HeatsymError

_SAMPLES = 200
_BITS = 200
# How far an unbounded interval, which is always one of time, is searched.
_HORIZON = 50.0
_POLES = {sp.tan: sp.cos, sp.sec: sp.cos, sp.cot: sp.sin, sp.csc: sp.sin, sp.coth: sp.sinh, sp.csch: sp.sinh}


def require_integrable(what: str, data: Expr, x: Symbol, start: Expr, end: Expr, assumptions: Assumptions) -> None:
    """Refuse data that is not real somewhere between start and end, or that grows too fast at a point."""
    if data.has(AppliedUndef) or not data.has(x) or data.free_symbols - {x, *assumptions.witness}:
        return
    dangers = list(dict.fromkeys(_dangers(data, x)))
    for danger in dangers:
        _keep_outside(danger, x, start, end, assumptions)
    low = assumptions.value(start)
    high = low + _HORIZON if end == sp.oo else assumptions.value(end)
    grid = [low + (high - low) * (number + 0.4321) / _SAMPLES for number in range(_SAMPLES)]
    data = data.xreplace(assumptions.witness)
    rough, precise = compiled(data, [x]), compiled(data, [x], bits=_BITS)
    for place in grid:
        if math.isnan(rough(place)) and mpmath.isnan(precise(place)):
            raise HeatsymError(f"The {what} is not a real number at {x} = {place:.3g}. Check its roots and logarithms.")
    suspects = [low, high]
    for danger in dangers:
        suspects += _smallest(compiled(danger.xreplace(assumptions.witness), [x]), [low, *grid, high])
    for place in suspects:
        for side in (-1, 1):
            # Near an integrable singularity, size times distance tends to zero.
            far, near = (gap * abs(precise(place + side * gap)) for gap in ((high - low) * 1e-4, (high - low) * 1e-10))
            if low < place + side * (high - low) * 1e-4 < high and near > 0.25 * far and near > 1e-30:
                raise HeatsymError(
                    f"The {what} is unbounded at {x} = {round(place, 6) + 0:.6g}, and too singular there to be "
                    "integrated, so it has no series."
                )


def _dangers(data: Expr, x: Symbol) -> Iterator[Expr]:
    """The parts at whose zeros the data may be singular or stop being real."""
    for node in sp.preorder_traversal(data):
        if (node.is_Pow and not (node.exp.is_Integer and node.exp > 0)) or isinstance(node, sp.log):
            yield from (node.args[0],) if node.args[0].has(x) else ()
        elif node.func in _POLES and node.has(x):
            yield _POLES[node.func](node.args[0])


def _keep_outside(danger: Expr, x: Symbol, start: Expr, end: Expr, assumptions: Assumptions) -> None:
    """Take the constants to be such that the danger lies beyond an end, as in 1/(x + a) with a > 0."""
    for place in zeros(danger, x, start, end, assumptions) or ():
        gaps = [start - place] + ([] if end == sp.oo else [place - end])
        if any(gap.free_symbols for gap in gaps):
            gaps.sort(key=assumptions.value, reverse=True)
            assumptions.sign(next((gap for gap in gaps if assumptions.prefer(gap)), sp.S.One))


def _smallest(function: Callable[..., Any], grid: list[float]) -> Iterator[float]:
    """The local minima of the function's size, each narrowed down from the grid."""
    sizes = [abs(function(place)) for place in grid]
    for number in range(1, len(grid) - 1):
        if sizes[number - 1] > sizes[number] <= sizes[number + 1]:
            left, right = grid[number - 1], grid[number + 1]
            for _ in range(90):
                first, second = (2 * left + right) / 3, (left + 2 * right) / 3
                left, right = (left, second) if abs(function(first)) < abs(function(second)) else (first, right)
            yield left

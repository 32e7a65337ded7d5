"""Many places at once, as numpy arrays. Nothing imports this module unless the caller has passed arrays."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache, reduce
from itertools import product
from operator import add, mul
from typing import Any

import numpy as np
import sympy as sp
from sympy import Expr, Symbol

from heatsym.algebra.balls import Ball, balls
from heatsym.algebra.numeric import Formula, Sources
from heatsym.errors import HeatsymError
from heatsym.model.forms import loosened
from heatsym.numerics.accuracy import SMALLEST
from heatsym.numerics.modes import Modes
from heatsym.numerics.summation import Estimate


def stacked(each: Iterable[Ball]) -> Ball:
    listed = list(each)
    return Ball(np.array([b.value for b in listed], float), np.array([b.error for b in listed], float), balls().epsilon)


def distinct(point: Sequence[Any], checks: Sequence[Callable[[float], float]]) -> tuple[list[list[float]], list[Any]]:
    """Each coordinate's distinct values, checked, and which of them each point has once the arrays are broadcast."""
    arrays = [np.asarray(coordinate, float) for coordinate in point]
    try:
        np.broadcast_shapes(*(array.shape for array in arrays))
    except ValueError:
        shapes = f"{', '.join(str(array.shape) for array in arrays[:-1])} and {arrays[-1].shape}"
        raise HeatsymError(f"Arrays of shapes {shapes} cannot be broadcast together.") from None
    found = [np.unique(array, return_inverse=True) for array in arrays]
    positions = np.broadcast_arrays(*(where.reshape(a.shape) for (_, where), a in zip(found, arrays, strict=True)))
    return [list(map(check, each.tolist())) for check, (each, _) in zip(checks, found, strict=True)], list(positions)


def settled(estimate: Estimate, digits: int, size: float) -> tuple[Any, float]:
    """The values, with nan for those that lack the digits, and what is now known of the solution's size."""
    found, error = np.asarray(estimate.ball.value), estimate.error
    size = float(np.max(abs(found) - error, where=np.isfinite(found + error), initial=size))
    good = error <= max(10.0**-digits * size, SMALLEST)
    return np.where(good, np.where(abs(found) > error, found, 0.0), np.nan), size


def on_grid(formula: Formula, values: Sequence[Any], downwards: Sequence[bool]) -> Ball:
    """The formula where some of its values are tuples, each running down or across a grid."""
    runs = [value if isinstance(value, tuple) else (value,) for value in values]
    rows = next((len(run) for run, down in zip(runs, downwards, strict=True) if down), 1)
    flat = stacked(formula.ball(*at) for at in product(*runs))
    return Ball(flat.value.reshape(rows, -1), flat.error.reshape(rows, -1), flat.epsilon)


class Row:
    """What depends on place alone is found once, so that each further time costs a few products of arrays."""

    def __init__(self, places: Sequence[float], variables: Sequence[Symbol], sources: Sources) -> None:
        self._places, self._variables, self._sources = places, variables, sources
        self._shapes: dict[Modes, Ball] = {}
        self._separated = cache(lambda formula: self._separate(loosened(formula.expression)))
        self._each = lru_cache(maxsize=64)(lambda function, t: stacked(function(x, t) for x in places))

    def value(self, formula: Formula, t: float) -> Ball:
        return self._separated(formula)(t)

    def _separate(self, node: Expr) -> Callable[[float], Ball]:
        place, time = self._variables
        formula = Formula(node, self._variables, self._sources)
        if place not in node.free_symbols:
            return lambda t: formula.sharp(0.0, t)
        if time not in node.free_symbols:
            fixed = stacked(formula.sharp(x, 0.0) for x in self._places)
            return lambda _: fixed
        if isinstance(node, sp.Add | sp.Mul):
            parts = [self._separate(part) for part in node.args]
            return lambda t: reduce(add if node.is_Add else mul, (part(t) for part in parts))
        return lambda t: stacked(formula.ball(x, t) for x in self._places)

    def each(self, function: Callable[[float, float], Ball], t: float) -> Ball:
        return self._each(function, t)

    def sums(self, modes: Modes, t: float, counts: Sequence[int]) -> list[Ball]:
        shapes, amplitudes = self._matrix(modes, counts[-1]), stacked(modes.amplitudes(t, counts[-1]))
        sizes, last = abs(amplitudes.value), counts[-1]
        carried = amplitudes.error + (last + 1) * amplitudes.epsilon * sizes
        error = abs(shapes.value[:, :last]) @ carried + shapes.error[:, :last] @ (sizes + amplitudes.error)
        return [Ball(shapes.value[:, :count] @ amplitudes.value[:count], error, shapes.epsilon) for count in counts]

    def _matrix(self, modes: Modes, count: int) -> Ball:
        if modes not in self._shapes or self._shapes[modes].value.shape[1] < count:
            self._shapes[modes] = stacked(stacked(modes.shapes(x, count)) for x in self._places)
        return self._shapes[modes]

"""Which of the problem's conditions a wrong answer meets. These tests are rough: they serve only the feedback.

The difference of two solutions solves the problem with no source and zero end values, one frequency at a time.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from sympy import Expr

from heatsym.algebra.arithmetic import is_finite
from heatsym.checking.comparison import Comparison, Row, total, vanishes
from heatsym.checking.shapes import derivatives
from heatsym.model.forms import loosened
from heatsym.model.problem import Axis, Problem
from heatsym.writing.notation import to_unicode

Amplitude = Callable[[Row, float], float]


class _Side(NamedTuple):
    """p u + q u_x at a place."""

    place: float
    p: float
    q: float


class Conditions:
    def __init__(self, problem: Problem, comparison: Comparison) -> None:
        self._axes, self._comparison = problem.axes, comparison
        self._coefficients = [self._number(part) for part in (problem.diffusivity, problem.drift, problem.loss)]
        self._inside = [self._number(axis.start) + 0.4137 * self._number(axis.length) for axis in self._axes]
        self._tolerance = 2e-2 if comparison.student.trial.decimals else 1e-5

    def equation(self, rows: Sequence[Row]) -> bool:
        groups = (list(group) for _, group in groupby(rows, key=lambda row: row.frequencies))
        return all(self._equation_at(group) for group in groups)

    def ends(self, rows: Sequence[Row]) -> dict[str, bool]:
        wrong = [row for row in rows if not row.agrees and _is_usable(row)]
        return {
            name: self._meets(wrong, number, sides)
            for number, axis in enumerate(self._axes)
            for name, sides in self._conditions(axis)
        }

    def _number(self, constant: Expr) -> float:
        return self._comparison.student.trial.number(loosened(constant))

    def _equation_at(self, rows: list[Row]) -> bool:
        if all(row.agrees for row in rows) or not all(map(_is_usable, rows)):
            return True
        if self._solves(rows, _ours, 1e-5):
            # Modes that start alike stay alike. And a faint wrong term shows better alone than beside the true one.
            starts_alike = all(row.agreement[0] for row in rows) and any(not vanishes(row.truth[0]) for row in rows)
            return not starts_alike and self._solves(rows, _theirs, self._tolerance)
        return self._solves([row for row in rows if not row.agrees], gap, self._tolerance)

    def _solves(self, rows: Sequence[Row], amplitude: Amplitude, tolerance: float) -> bool:
        step, switches = 1e-4 * self._comparison.relaxation(rows[0].frequencies), self._comparison.probes.switch_times
        for time in rows[0].times[1:-1]:
            if time + step != time and all(abs(time - switch) > 2 * step for switch in switches):
                terms = [term for row in rows for term in self._terms(row, amplitude, time, step)]
                if abs(sum(terms)) > tolerance * sum(map(abs, terms)):
                    return False
        return True

    def _terms(self, row: Row, amplitude: Amplitude, time: float, step: float) -> Iterator[float]:
        """Those of u_t - k (Laplacian of u) - c u_x + h u"""
        (k, c, h), point = self._coefficients, self._inside
        now, before, after = (amplitude(row, moment) for moment in (time, time - step, time + step))
        value = _shape_at(row, point)
        yield from ((after - before) / (2 * step) * value, h * now * value)
        for number, axis in enumerate(self._axes):
            yield -k * now * _shape_at(row, point, number, 2)
            pull = c + (k * axis.power / point[number] if axis.power else 0)
            yield -pull * now * _shape_at(row, point, number, 1)

    def _conditions(self, axis: Axis) -> Iterator[tuple[str, list[_Side]]]:
        start, end = self._number(axis.start), self._number(axis.end)
        if axis.periodic:
            yield "ring", [_Side(start, 1.0, 0.73), _Side(end, -1.0, -0.73)]
        if axis.has_centre:
            # A bounded temperature sends no heat out of the centre.
            yield "centre", [_Side(1e-6 * end, 0.0, end * 1e-6**axis.power)]
        for place, boundary in axis.ends:
            side = _Side(*map(self._number, (place, boundary.p, boundary.q)))
            yield f"{axis.variable} = {to_unicode(place)}", [side]

    def _meets(self, rows: Sequence[Row], axis: int, sides: Sequence[_Side]) -> bool:
        time = 0.6 * self._comparison.relaxation(self._comparison.truth.units)
        terms, size = [], 0.0
        for row in rows:
            amplitude = gap(row, time)
            inner = [_shape_at(row, self._inside, axis, order) for order in (0, 1)]
            for place, p, q in sides:
                point = [place if j == axis else x for j, x in enumerate(self._inside)]
                terms.append(amplitude * (p * _shape_at(row, point) + q * _shape_at(row, point, axis, 1)))
                typical = abs(inner[0]) + abs(inner[1]) / self._comparison.truth.units[axis]
                size += abs(terms[-1]) + abs(amplitude) * typical * max(abs(p), abs(q) * row.frequencies[axis], 0.01)
        return abs(sum(terms)) <= self._tolerance * size


def starts_right(rows: Sequence[Row]) -> bool:
    """Whether the initial data is met."""
    return all(row.agreement[0] and (not row.is_absent or vanishes(row.truth[0])) for row in rows)


def gap(row: Row, time: float) -> float:
    return float((total(row.theirs, time, row.bits) - total(row.ours, time, row.bits)).value)


def _theirs(row: Row, time: float) -> float:
    return float(total(row.theirs, time, row.bits).value)


def _ours(row: Row, time: float) -> float:
    return float(total(row.ours, time, row.bits).value)


def _is_usable(row: Row) -> bool:
    return all(is_finite(ball.value) for ball in row.student[1:]) and not row.is_steep


def _shape_at(row: Row, point: Sequence[float], axis: int = 0, order: int = 0) -> float:
    """The row's shape, differentiated so often along one axis."""
    return math.prod(
        derivatives(key.power, key.function)[order if j == axis else 0](key.growth.value, key.frequency.value, x)
        for j, (key, x) in enumerate(zip(row.keys, point, strict=True))
    )

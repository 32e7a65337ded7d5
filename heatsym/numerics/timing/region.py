"""The places of a body, and the top of a function over them. A place has a number for each axis."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, cached_property, partial
from itertools import product

import sympy as sp
from sympy import Expr

from heatsym.algebra.numeric import Formula
from heatsym.errors import HeatsymError
from heatsym.model.forms import loosened
from heatsym.model.problem import Problem
from heatsym.numerics.conductor import Conductor
from heatsym.numerics.plate.rods import clock, parted
from heatsym.numerics.timing.peaks import Survey, highest

Place = tuple[float, ...]
# A value and where it is taken.
Top = tuple[float, Place]
_MOST_ROUNDS = 12


class Region:
    def __init__(self, problem: Problem) -> None:
        self._problem, self.is_plate = problem, len(problem.axes) > 1
        self.conductors = (
            [Conductor(self._along(j), problem.body) for j in (0, 1)] if self.is_plate else [Conductor(problem)]
        )
        # The axis that heat takes longest to cross.
        self.longest = max(range(len(self.conductors)), key=lambda j: self.conductors[j].length)

    def _along(self, number: int) -> Problem:
        """A rod with the rectangle's switches, whose initial data has the breaks and crests of all its data."""
        problem, other = self._problem, self._problem.axes[1 - number]
        line = {other.variable: other.start + other.length * sp.Rational(37, 101), problem.time: sp.S.One}
        data = (problem.initial, problem.source, *(end.value for _, end in other.ends))
        products = (factors for each in data for factors in parted(loosened(each), problem.variables))
        profiles = dict.fromkeys(factors[number] * factors[-1].xreplace(line) for factors in products)
        return replace(clock(problem, number), initial=sp.Add(*(f / (j + 7) for j, f in enumerate(profiles))))

    def place(self, given: Sequence[float]) -> Place:
        return tuple(conductor.place(x) for conductor, x in zip(self.conductors, given, strict=True))

    def off_centre(self, place: Place) -> Place:
        return tuple(conductor.off_centre(x) for conductor, x in zip(self.conductors, place, strict=True))

    def probes(self) -> list[Place]:
        """Places that show how large a mode is. The first five are inside."""
        first, *others = (conductor.probes(0.0) for conductor in self.conductors)
        return [(x, *(own[(j + 2) % 5] for own in others)) for j, x in enumerate(first)]

    def even(self, count: int) -> list[list[float]]:
        """For each axis, its breaks and this many even steps."""
        return [
            sorted(
                {
                    *conductor.initial.edges(0.0),
                    *conductor.source.edges(0.0),
                    *(conductor.start + conductor.length * j / count for j in range(count)),
                }
            )
            for conductor in self.conductors
        ]

    @cached_property
    def _surveys(self) -> list[Survey]:
        return [Survey(conductor) for conductor in self.conductors]

    def lines(self, t: float, age: float) -> list[list[float]]:
        """Where along each axis to look for the hottest point at the time t, this long after the latest switch."""
        if not self.is_plate:
            return [self._surveys[0].places(t, age)]
        return [survey.sparse() for survey in self._surveys]

    def at_start(self) -> Top:
        """The top of the initial data, which is infinite at a positive delta."""
        if not self.is_plate:
            value, x = self._surveys[0].at_start()
            return value, (x,)
        initial, places = loosened(self._problem.initial), self._problem.variables[:2]
        deltas = initial.atoms(sp.DiracDelta)
        lines = [sorted({*a, *b}) for a, b in zip(self.lines(0.0, 0.0), self.even(32), strict=True)]
        regular = Formula(initial.xreplace(dict.fromkeys(deltas, sp.S.Zero)), places)
        if deltas:
            spikes = Formula(initial.xreplace({delta: _at_zero(delta.args[0]) for delta in deltas}), places)
            excess, place = max((_finite(spikes, *at) - _finite(regular, *at), at) for at in product(*lines))
            if excess > 0:
                return math.inf, place
        return top(partial(_finite, regular), lines, 1e-9)


def _at_zero(argument: Expr) -> Expr:
    return sp.Heaviside(sp.Rational(1, 10**24) - argument**2)


def _finite(formula: Formula, *place: float) -> float:
    with suppress(HeatsymError):
        if not math.isnan(found := formula.ball(*place).value):
            return float(found)
    return -math.inf


def top(function: Callable[..., float], lines: Sequence[Sequence[float]], sharpness: float = 1e-6) -> Top:
    """The greatest value: from the highest crests of the lines' grid, by climbing along each axis in turn."""
    if len(lines) == 1:
        value, x = highest(function, lines[0], sharpness)
        return value, (x,)
    height, (xs, ys) = cache(function), lines
    middle = (xs[0] + xs[-1]) / 2, (ys[0] + ys[-1]) / 2

    def around(line: Sequence[float], x: float) -> list[float]:
        return [*[p for p in line if p < x][-1:], x, *[p for p in line if p > x][:1]]

    def climbed(x: float, y: float) -> Top:
        for _ in range(_MOST_ROUNDS):
            before = height(x, y)
            x = highest(lambda p, y=y: height(p, y), around(xs, x), sharpness)[1]  # type: ignore[misc]
            y = highest(partial(height, x), around(ys, y), sharpness)[1]
            if not height(x, y) - before > sharpness**2 * abs(before):
                break
        return height(x, y), (x, y)

    crests = [
        (x, y)
        for x, y in product(xs, ys)
        if all(height(x, y) >= height(*near) for near in product(around(xs, x), around(ys, y)))
    ]
    # On a plateau, the middle is the natural place to name.
    crests.sort(key=lambda at: (-float(f"{height(*at):.9g}"), math.dist(at, middle)))
    return max((climbed(*at) for at in crests[:3]), key=lambda found: float(f"{found[0]:.9g}"))

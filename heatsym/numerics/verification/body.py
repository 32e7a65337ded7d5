"""A problem in floats, as the checks read it."""

from __future__ import annotations

import math
from typing import NamedTuple

from sympy import Expr

from heatsym.algebra.numeric import float_of
from heatsym.model.problem import Problem
from heatsym.numerics.verification.fields import Field, merged


class Wall(NamedTuple):
    """p u + q u_x = value at one end."""

    place: float
    outward: int
    p: float
    q: float
    value: Field


class Body:
    def __init__(self, problem: Problem) -> None:
        axis, self.variables = problem.axis, problem.variables
        self.start, self.end, self.length = map(float_of, (axis.start, axis.end, axis.length))
        self.diffusivity, self.drift, self.loss = map(float_of, (problem.diffusivity, problem.drift, problem.loss))
        self.power, self.has_centre = axis.power, axis.has_centre
        conditions = [(float_of(x), side, float_of(e.p), float_of(e.q)) for x, e, side in axis.sides]
        k, length = self.diffusivity, self.length
        # An end that feeds heat back does so in a layer, whose thickness is one over this.
        self.feedback = max([0.0, *(-side * p / q for _, side, p, q in conditions if q)])
        # No solution without a source grows much faster than this.
        self.growth = max(
            0.0, self.feedback * (k * self.feedback + 2 * (1 + self.power) * k / length + abs(self.drift)) - self.loss
        )
        self.time_scale = 1 / (k / length**2 + abs(self.drift) / (2 * length) + abs(self.loss) / 3 + self.growth / 3)
        self.walls = [Wall(*c, self.field(end.value)) for c, (_, end) in zip(conditions, axis.ends, strict=True)]
        self.initial, self.source = self.field(problem.initial), self.field(problem.source)
        self.inputs = [self.source, *(wall.value for wall in self.walls)]
        self.switches = merged(0.0, math.inf, [time for data in self.inputs for time in data.switches])[1:-1]

    def field(self, expression: Expr) -> Field:
        times = [share * self.time_scale for share in (0.03, 0.4, 1.3)]
        return Field(expression, self.variables, (self.start, self.end), times)

    @property
    def bore(self) -> list[float]:
        """Radii that close in on a narrow hole, near which solutions vary like 1/r or ln r."""
        count = math.ceil(math.log(self.end / self.start, 2.5)) if self.power and self.start else 0
        return [self.start * (self.end / self.start) ** (j / count) for j in range(1, count)]

    def epochs(self, most: int) -> list[tuple[float, float]]:
        """The start and the length of stretches between switches: all, or this many with the first and the last."""
        starts = [0.0, *self.switches]
        spans = [(a, b - a) for a, b in zip(starts, [*self.switches, math.inf], strict=True)]
        return spans if len(spans) <= most else [spans[j * (len(spans) - 1) // (most - 1)] for j in range(most)]

    def calm_span(self, start: float, length: float) -> float:
        """How much of an epoch to look at: a time scale at most, and only a few swings of the source and the ends."""
        longest = min(self.time_scale, length)
        for _ in range(8):
            if all(data.panels_in_time(start + longest / 2, start + longest) <= 4 for data in self.inputs):
                break
            longest /= 6
        return longest

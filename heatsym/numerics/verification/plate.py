"""A problem on a rectangle in floats: two axes, and data that is a sum of products as far as it will part."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from heatsym.model.forms import loosened
from heatsym.model.problem import Problem
from heatsym.numerics.plate.rods import clock, parted
from heatsym.numerics.verification.body import Body
from heatsym.numerics.verification.fields import Field
from heatsym.numerics.verification.gauss import dot, resolving, rule

Table = list[list[float]]


class Piece(NamedTuple):
    """strength(t) times a function of x and one of y. If `joint`, each is all of f(x, y), its own variable first."""

    strength: Field
    factors: tuple[Field, ...]
    joint: bool


class Edge(NamedTuple):
    # The axis that runs across from the edge, and the edge's position among that axis's walls.
    number: int
    side: int
    value: Field


class Plate:
    def __init__(self, problem: Problem) -> None:
        self.variables = problem.variables
        self.bodies = [Body(clock(problem, number)) for number in (0, 1)]
        # The axis that sets the pace.
        self.pace = min(self.bodies, key=lambda body: body.time_scale)
        self.along: Callable[[int, Expr], Field] = cache(lambda number, data: self.bodies[number].field(data))
        self.is_measurable = True
        self.initial, self.source = self.pieces(problem.initial), self.pieces(problem.source)
        self.edges = [
            Edge(number, side, self.along(1 - number, end.value))
            for number, axis in enumerate(problem.axes)
            for side, (_, end) in enumerate(axis.ends)
        ]
        self.constant = self.along(0, sp.S.One)

    def pieces(self, data: Expr) -> list[Piece]:
        found = []
        for across, down, strength, rest in parted(loosened(data), self.variables):
            if rest == 1:
                found.append(Piece(self.along(0, strength), (self.along(0, across), self.along(1, down)), False))
            elif rest.has(self.variables[-1]) or (rest * across * down).has(sp.DiracDelta):
                self.is_measurable = False
            else:
                factors = tuple(self._joint(number, rest * across * down) for number in (0, 1))
                found.append(Piece(self.along(0, strength), factors, True))
        return found

    def _joint(self, number: int, data: Expr) -> Field:
        own, other = self.bodies[number], self.bodies[1 - number]
        lines = [other.start + share * other.length for share in (0.013, 0.29, 0.61, 0.97)]
        return Field(data, (own.variables[0], other.variables[0]), (own.start, own.end), lines)

    def fields(self, number: int) -> list[Field]:
        """All the data that varies along one axis."""
        factors = [piece.factors[number] for piece in (*self.initial, *self.source)]
        return [*factors, *(edge.value for edge in self.edges if edge.number != number)]

    @property
    def missed(self) -> float:
        """The relative error that integrals of the data may have."""
        missed = sum(field.resolution[1] for number in (0, 1) for field in self.fields(number))
        return missed if self.is_measurable else math.inf


def responses(strength: Field, rates: Sequence[Sequence[float]], t: float) -> Table:
    """m(t), where m' + (a + b) m = strength and m(0) = 0, for each a of the first rates and b of the second."""
    if strength.is_steady:
        size = strength.value(0.0, t)
        return [[size * (-math.expm1(-(a + b) * t) / (a + b) if a + b else t) for b in rates[1]] for a in rates[0]]
    times, missed = resolving(lambda s: strength.value(0.0, s), [0.0, *(s for s in strength.switches if s < t), t])
    if missed == math.inf:
        raise OverflowError
    cuts, age = {t - time for time in times}, t
    while age * (max(rates[0]) + max(rates[1])) > 10:
        cuts.add(age := age / 7)
    history = [(age, w * strength.value(0.0, t - age)) for age, w in zip(*rule(sorted(cuts)), strict=True)]
    history += [(t - time, kick.value(0.0, time)) for time, kick in strength.kicks if time < t]
    down = [[math.exp(-b * age) for age, _ in history] for b in rates[1]]
    across = ([weight * math.exp(-a * age) for age, weight in history] for a in rates[0])
    return [[dot(row, column) for column in down] for row in across]


def sandwiched(left: Table, middle: Table, right: Table) -> Table:
    """The matrix left * middle * (right transposed)."""
    columns = [[dot(row, own) for row in middle] for own in right]
    return [[dot(row, column) for column in columns] for row in left]


def sampled(piece: Piece, xs: Sequence[float], ys: Sequence[float]) -> Table:
    return [[piece.factors[0].value(x, y) for y in ys] for x in xs]

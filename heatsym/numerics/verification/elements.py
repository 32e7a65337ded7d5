"""Galerkin elements of high degree on one axis, for (1/w) (w u_x)_x with the weight w = x^power."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise
from typing import Literal

from heatsym.numerics.verification.gauss import dot, legendre, rule

Vector = list[float]
Matrix = list[dict[int, float]]
# 0 for the basis functions, 1 for their slopes.
Order = Literal[0, 1]


def _basis(degree: int, z: float, order: Order = 0) -> Vector:
    """On [-1, 1]: the two hats, then the integrals of Legendre polynomials, which vanish at both ends."""
    p = legendre(degree, z)
    if order:
        return [-0.5, 0.5, *p[1:degree]]
    return [(1 - z) / 2, (1 + z) / 2, *((p[j] - p[j - 2]) / (2 * j - 1) for j in range(2, degree + 1))]


@cache
def _products(degree: int, test: Order, trial: Order, power: int) -> list[tuple[int, int, float]]:
    """The integrals of z^power times two basis functions, where they are not zero."""
    nodes, weights = rule([-1.0, 1.0])
    rows = zip(
        *([w * z**power * b for b in _basis(degree, z, test)] for z, w in zip(nodes, weights, strict=True)), strict=True
    )
    columns = list(zip(*(_basis(degree, z, trial) for z in nodes), strict=True))
    entries = ((i, j, dot(row, column)) for i, row in enumerate(rows) for j, column in enumerate(columns))
    return [entry for entry in entries if abs(entry[2]) > 1e-13]


class Elements:
    """The unknowns are numbered so that elimination fills nothing in: high degrees first, and the vertices last."""

    def __init__(self, vertices: Sequence[float], degree: int, periodic: bool, power: int = 0) -> None:
        self.vertices, self._degree, self._power = vertices, degree, power
        count = len(vertices) - 1
        inner = count * (degree - 1)
        self.size = inner + count + (not periodic)
        self._unknowns = [
            [
                inner + e,
                inner + (e + 1) % (self.size - inner),
                *reversed(range(e * (degree - 1), (e + 1) * (degree - 1))),
            ]
            for e in range(count)
        ]

    def weight(self, x: float) -> float:
        return x**self._power

    def vertex(self, side: int) -> int:
        """The unknown that is the value at the start (-1) or the end (1)."""
        return self._unknowns[0][0] if side < 0 else self._unknowns[-1][1]

    def matrix(self, *parts: tuple[float, Order, Order]) -> Matrix:
        """The sum over the parts of factor * the integral of w * test function * trial function, or their slopes."""
        rows: Matrix = [defaultdict(float) for _ in range(self.size)]
        for (a, b), unknowns in zip(pairwise(self.vertices), self._unknowns, strict=True):
            middle, half = (a + b) / 2, (b - a) / 2
            for factor, test, trial in (part for part in parts if part[0]):
                for m in range(self._power + 1):
                    scale = (
                        factor
                        * math.comb(self._power, m)
                        * middle ** (self._power - m)
                        * half ** (m + 1 - test - trial)
                    )
                    for i, j, entry in _products(self._degree, test, trial, m):
                        rows[unknowns[i]][unknowns[j]] += scale * entry
        return rows

    def at(self, x: float) -> list[tuple[int, float]]:
        """The basis functions that do not vanish at a place, with their values."""
        e = min(max(bisect_right(self.vertices, x) - 1, 0), len(self._unknowns) - 1)
        a, b = self.vertices[e : e + 2]
        return list(zip(self._unknowns[e], _basis(self._degree, (2 * x - a - b) / (b - a)), strict=True))

    def value(self, solution: Vector, x: float) -> float:
        return sum(solution[unknown] * height for unknown, height in self.at(x))

    def loader(self, cuts: Sequence[float]) -> Callable[[Callable[[float, float], float], float], Vector]:
        """What gives the integrals of a profile at a time against the basis, if it is smooth between the cuts."""
        tables = []
        for (a, b), unknowns in zip(pairwise(self.vertices), self._unknowns, strict=True):
            nodes, weights = rule([a, *cuts[bisect_right(cuts, a) : bisect_left(cuts, b)], b])
            rows = zip(*(_basis(self._degree, (2 * x - a - b) / (b - a)) for x in nodes), strict=True)
            weighted = [(x, weight * self.weight(x)) for x, weight in zip(nodes, weights, strict=True)]
            tables.append((weighted, list(zip(unknowns, rows, strict=True))))

        def load(profile: Callable[[float, float], float], t: float) -> Vector:
            found = [0.0] * self.size
            for weighted, rows in tables:
                values = [weight * profile(x, t) for x, weight in weighted]
                for unknown, row in rows:
                    found[unknown] += dot(row, values)
            return found

        return load

    def roughness(self, solution: Vector) -> Vector:
        """For each element, the size of its two highest terms."""
        return [(abs(solution[own[-1]]) + abs(solution[own[-2]])) / self._degree**1.5 for own in self._unknowns]

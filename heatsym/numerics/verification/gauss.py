"""Legendre polynomials, and panels on which a Gauss rule integrates a function to rounding."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import pairwise
from operator import mul
from typing import Any

ORDER = 24
_MOST_PANELS = 500


def dot(first: Iterable[Any], second: Iterable[Any]) -> Any:
    return sum(map(mul, first, second))


def legendre(degree: int, z: float) -> list[float]:
    """P_0(z) to P_degree(z)."""
    values = [1.0, z]
    for j in range(1, degree):
        values.append(((2 * j + 1) * z * values[j] - j * values[j - 1]) / (j + 1))
    return values


@cache
def _standard_rule() -> list[tuple[float, float]]:
    found = []
    for j in range(ORDER):
        z = -math.cos(math.pi * (4 * j + 3) / (4 * ORDER + 2))
        for _ in range(6):
            *_, below, top = legendre(ORDER, z)
            slope = ORDER * (below - z * top) / (1 - z * z)
            z -= top / slope
        found.append((z, 2 / ((1 - z * z) * slope**2)))
    return found


def rule(cuts: Sequence[float]) -> tuple[list[float], list[float]]:
    """The nodes and weights of a Gauss rule on each stretch between the cuts."""
    spans = [((a + b) / 2, (b - a) / 2) for a, b in pairwise(cuts)]
    nodes = [middle + half * z for middle, half in spans for z, _ in _standard_rule()]
    return nodes, [half * weight for _, half in spans for _, weight in _standard_rule()]


@cache
def _highest_polynomials() -> list[list[float]]:
    return [[ORDER * weight * legendre(j, z)[j] for z, weight in _standard_rule()] for j in (ORDER - 2, ORDER - 1)]


def resolving(function: Callable[[float], float], edges: Sequence[float]) -> tuple[list[float], float]:
    """Cuts between which the function is a polynomial for all purposes, and the share of it that they still miss."""

    def panel(a: float, b: float) -> tuple[float, float, float, float]:
        nodes, weights = rule([a, b])
        values = list(map(function, nodes))
        missed = (b - a) * sum(abs(dot(row, values)) for row in _highest_polynomials())
        return -missed, a, b, dot(weights, map(abs, values))

    heap = sorted(panel(a, b) for a, b in pairwise(edges))
    while True:
        size = sum(entry[3] for entry in heap)
        missed, a, b, _ = heap[0]
        if len(heap) > _MOST_PANELS + len(edges):
            return list(edges), math.inf
        if not -missed > 2e-12 * size or b - a < 2e3 * math.ulp(b):
            return [*sorted(entry[1] for entry in heap), edges[-1]], -missed / size if size else 0.0
        heapq.heapreplace(heap, panel(a, (a + b) / 2))
        heapq.heappush(heap, panel((a + b) / 2, b))

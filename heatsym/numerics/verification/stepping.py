"""Radau IIA steps for M u' + K u = b(t). The method is stiffly accurate, so jumps and deltas in the data do no harm."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import mpmath

from heatsym.numerics.verification.elements import Matrix, Vector
from heatsym.numerics.verification.gauss import dot

# The order is 11. An even number of stages leaves only conjugate pairs, each of which is one complex system.
_STAGES = 6


class _Pole(NamedTuple):
    place: complex
    # How the right sides of the stages enter its system.
    mix: list[complex]


@cache
def _radau() -> tuple[list[float], list[_Pole]]:
    """The stage times, and the method's stages uncoupled by the eigenvectors of its matrix."""
    mp, s = mpmath.mp.clone(), _STAGES
    mp.dps = 25
    # The nodes are the zeros of the (s - 1)-th derivative of c^(s - 1) (c - 1)^s.
    polynomial = [(-1) ** (s - j) * mp.binomial(s, j) * mp.ff(j + s - 1, s - 1) for j in range(s, -1, -1)]
    nodes = sorted(mp.polyroots(polynomial, maxsteps=200, extraprec=60))
    values = mp.matrix([[c ** (j + 1) for j in range(s)] for c in nodes])
    slopes = mp.matrix([[(j + 1) * c**j for j in range(s)] for c in nodes])
    places, vectors = mp.eig(slopes * values**-1)
    inverse = vectors**-1
    return list(map(float, nodes)), [
        _Pole(complex(place), [complex(2 * vectors[s - 1, j] * inverse[j, i]) for i in range(s)])
        for j, place in enumerate(places)
        if place.imag > 0
    ]


class _Factored:
    """shift * M + K, by sparse elimination. The shift makes it definite, so it needs no pivoting."""

    def __init__(self, shift: complex, mass: Matrix, stiffness: Matrix) -> None:
        self._lower: list[list[tuple[int, complex]]] = []
        self._upper: list[list[tuple[int, complex]]] = []
        self._pivots: list[complex] = []
        for i, (m, k) in enumerate(zip(mass, stiffness, strict=True)):
            row = {j: shift * m.get(j, 0.0) + k.get(j, 0.0) for j in sorted({*m, *k})}
            lower = []
            while (j := min(row)) < i:
                entry = row.pop(j)
                lower.append((j, entry))
                for column, above in self._upper[j]:
                    row[column] = row.get(column, 0.0) - entry * above
            pivot = row.pop(i)
            self._lower.append(lower)
            self._pivots.append(pivot)
            self._upper.append([(column, entry / pivot) for column, entry in row.items()])

    def solved(self, right: list[complex]) -> list[complex]:
        found: list[complex] = []
        for value, lower, pivot in zip(right, self._lower, self._pivots, strict=True):
            for j, entry in lower:
                value -= entry * found[j]
            found.append(value / pivot)
        for i in reversed(range(len(found))):
            for j, entry in self._upper[i]:
                found[i] -= entry * found[j]
        return found


def advance(
    mass: Matrix,
    stiffness: Matrix,
    load: Callable[[float], Vector],
    heat: Vector,
    span: tuple[float, float],
    steps: int,
) -> tuple[Vector, Vector]:
    """u and M u at the end of the span, from M u at its start. A row of M that is empty makes K u = b a constraint."""
    (nodes, poles), (first, last) = _radau(), span
    width, solution = (last - first) / steps, heat
    systems = [_Factored(pole.place / width, mass, stiffness) for pole in poles]
    for step in range(steps):
        # The last stage is drawn in a little, to read the data before any switch that ends the span.
        loads = list(zip(*(load(min(first + (step + c) * width, last * (1 - 2e-14))) for c in nodes), strict=True))
        parts = []
        for pole, system in zip(poles, systems, strict=True):
            kept = pole.place * sum(pole.mix) / width
            parts.append(system.solved([kept * h + dot(pole.mix, b) for h, b in zip(heat, loads, strict=True)]))
        solution = [sum(values).real for values in zip(*parts, strict=True)]
        heat = [dot(row.values(), map(solution.__getitem__, row)) for row in mass]
    return solution, heat

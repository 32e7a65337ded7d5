"""A numerical solution that knows nothing of eigenfunctions, refined until its own estimate of its error is small."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from heatsym.numerics.verification.body import Body
from heatsym.numerics.verification.elements import Elements, Vector
from heatsym.numerics.verification.fields import Field, merged
from heatsym.numerics.verification.stepping import advance

# The degree and the share of the time steps, for the coarse run and the fine one.
_RUNS = ((10, 1.0), (13, 1.5))
_ROUNDS = 6
# Unknowns times steps in one run.
_MOST_WORK = 400_000
# A solution that has faded below this share of its earlier size is measured against that share.
FADED = 1e-3


class Snapshot(NamedTuple):
    """The temperatures at one time, the size against which they are measured, and their error as a share of it."""

    time: float
    values: Vector
    size: float
    error: float


def numerical_solution(body: Body, places: Sequence[float], times: Sequence[float], goal: float) -> list[Snapshot]:
    """The times are positive, rising, and not those of switches. Where the goal is out of reach, the errors say so."""
    spans = list(pairwise(sorted({0.0, *times, *(time for time in body.switches if time < times[-1])})))
    steps = [_steps(body, *span) for span in spans]
    vertices = graded(body, min(b - a for a, b in spans if b in times), [body.initial, body.source])
    found = [Snapshot(time, [math.nan] * len(places), math.nan, math.inf) for time in times]
    missed = body.initial.resolution[1] + body.source.resolution[1]
    for round_ in range(_ROUNDS):
        if missed == math.inf or len(vertices) * sum(steps) * math.prod(_RUNS[-1]) > _MOST_WORK:
            break
        runs = []
        for degree, share in _RUNS:
            elements = Elements(vertices, degree, periodic=not body.walls, power=body.power)
            reached = _System(body, elements).run(spans, [round(share * count) for count in steps])
            runs.append((elements, [reached[time] for time in times]))
        (coarse, rough_states), (fine, states) = runs
        found, split, largest = [], set(), _initial_size(body)
        for time, rough, state in zip(times, rough_states, states, strict=True):
            values = [fine.value(state, x) for x in places]
            size = max(*map(abs, values), *(abs(fine.value(state, x)) for x in vertices), FADED * largest, 1e-300)
            gap = max(abs(coarse.value(rough, x) - value) for x, value in zip(places, values, strict=True))
            found.append(Snapshot(time, values, size, gap / size + missed))
            split |= {e for e, tail in enumerate(coarse.roughness(rough)) if tail > goal * size}
            largest = max(largest, size)
        if all(snapshot.error <= goal + missed for snapshot in found):
            break
        vertices = sorted([*vertices, *((vertices[e] + vertices[e + 1]) / 2 for e in split)])
        steps = steps if split and round_ % 2 == 0 else [2 * count for count in steps]
    return found


def _initial_size(body: Body) -> float:
    return max(abs(body.initial.value(body.start + body.length * (j + 0.37) / 31, 0.0)) for j in range(31))


def _steps(body: Body, first: float, last: float) -> int:
    swings = max(data.panels_in_time((first + last) / 2, last) for data in body.inputs)
    crossings = min(abs(body.drift) * (last - first) / body.length, 30)
    return math.ceil(5 + 4 * (swings - 1) + 1.5 * body.growth * (last - first) + 4 * crossings)


def graded(body: Body, youngest: float, data: Sequence[Field]) -> Vector:
    """Vertices at the data's breaks, crowding towards them as far as the thinnest layer that can form there."""
    k = body.diffusivity
    layer = 2 / max((k * youngest) ** -0.5, abs(body.drift) / k / 2, math.sqrt(abs(body.loss) / k), body.feedback)
    edges = merged(body.start, body.end, [edge for field in data for edge in field.edges])
    widest = body.length / (2 + min(max((field.half_waves for field in data), default=0), 600) / 5)
    vertices = list(edges)
    for a, b in pairwise(edges):
        reach, width = 0.0, min(layer, widest)
        while 2 * (reach + width) < b - a - width / 2:
            reach += width
            vertices += [a + reach, b - reach]
            width = min(2.5 * width, widest)
        vertices += [(a + b) / 2] if b - a - 2 * reach > width else []
    vertices += [r for r in body.bore if min(abs(r - vertex) for vertex in vertices) > r / 4]
    return sorted(vertices)


class _System:
    """The weak form of the problem on these elements."""

    def __init__(self, body: Body, elements: Elements) -> None:
        self._body, self._elements = body, elements
        self._mass = elements.matrix((1.0, 0, 0))
        self._stiffness = elements.matrix((body.diffusivity, 1, 1), (-body.drift, 0, 1), (body.loss, 0, 0))
        self._source = loads(self._elements, body.source)
        # For each end: its unknown, what its value is multiplied by in that row, and the wall.
        self._walls = []
        for wall in body.walls:
            i = elements.vertex(wall.outward)
            if wall.q:
                factor = wall.outward * body.diffusivity * elements.weight(wall.place) / wall.q
                self._stiffness[i][i] += factor * wall.p
            else:
                factor, self._mass[i], self._stiffness[i] = 1 / wall.p, {}, {i: 1.0}
            self._walls.append((i, factor, wall))

    def run(self, spans: Sequence[tuple[float, float]], steps: Sequence[int]) -> dict[float, Vector]:
        heat, reached = loads(self._elements, self._body.initial)(0.0), {}
        for span, count in zip(spans, steps, strict=True):
            for time, kick in self._body.source.kicks:
                if math.isclose(time, span[0], rel_tol=2e-14):
                    heat = [old + new for old, new in zip(heat, loads(self._elements, kick)(time), strict=True)]
            heat = [value if row else 0.0 for value, row in zip(heat, self._mass, strict=True)]
            reached[span[1]], heat = advance(self._mass, self._stiffness, self._load, heat, span, count)
        return reached

    def _load(self, t: float) -> Vector:
        load = self._source(t)
        for i, factor, wall in self._walls:
            load[i] = (load[i] if wall.q else 0.0) + factor * wall.value.value(wall.place, t)
        return load


def loads(elements: Elements, field: Field) -> Callable[[float], Vector]:
    """What gives the integrals of the field against the elements at a time."""
    parts = []
    if field.products:
        integrals = elements.loader(field.resolution[0])
        parts = [(product, None if product.moves else integrals(product.profile, 0.0)) for product in field.products]

    def at(t: float) -> Vector:
        total = [0.0] * elements.size
        for product, fixed in parts:
            if strength := product.strength(t):
                load = fixed or integrals(product.profile, t)
                total = [old + strength * new for old, new in zip(total, load, strict=True)]
        for place, weight in field.spots:
            for unknown, height in elements.at(place):
                total[unknown] += weight(place, t) * elements.weight(place) * height
        return total

    return at

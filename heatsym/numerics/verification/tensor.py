"""A numerical solution on a rectangle: products of elements, uncoupled by diagonalising each axis's two matrices."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

from heatsym.numerics.verification.body import Body
from heatsym.numerics.verification.elements import Elements, Matrix, Vector
from heatsym.numerics.verification.fields import Field, merged
from heatsym.numerics.verification.gauss import dot, rule
from heatsym.numerics.verification.plate import Piece, Plate, Table, responses, sampled, sandwiched
from heatsym.numerics.verification.reference import FADED, Snapshot, graded, loads
from heatsym.numerics.verification.symmetric import diagonalised

Spot = tuple[float, ...]
# Each is compared with the one before, until two agree.
_DEGREES = (7, 9, 12, 15, 19)
_MOST_UNKNOWNS = 170
# A ripple along an edge that has died away by e to this power is not felt.
_UNFELT = 22


class _Line:
    """The elements of one axis, in the basis that makes its mass matrix the identity and its stiffness diagonal."""

    def __init__(self, body: Body, vertices: Vector, degree: int) -> None:
        self.body, self.elements = body, Elements(vertices, degree, periodic=not body.walls)
        self.mass = self.elements.matrix((1.0, 0, 0))
        self.stiffness = self.elements.matrix((body.diffusivity, 1, 1), (body.loss / 2, 0, 0))
        held = {self.elements.vertex(wall.outward) for wall in body.walls if not wall.q}
        for wall in (wall for wall in body.walls if wall.q):
            i = self.elements.vertex(wall.outward)
            self.stiffness[i][i] += wall.outward * body.diffusivity * wall.p / wall.q
        self._free = [i for i in range(self.elements.size) if i not in held]
        shift = 10 * body.diffusivity / body.length**2 + 3 * body.growth + 4 * abs(body.loss)
        self.rates, self._vectors = diagonalised(self._dense(self.mass), self._dense(self.stiffness), shift)

    def _dense(self, matrix: Matrix) -> Table:
        return [[matrix[i].get(j, 0.0) for j in self._free] for i in self._free]

    def turned(self, entries: dict[int, float]) -> Vector:
        """A load, or the values of the elements at a place, in the new basis."""
        present = [(j, entries[i]) for j, i in enumerate(self._free) if i in entries]
        return [sum(vector[j] * entry for j, entry in present) for vector in self._vectors]

    def at(self, x: float) -> Vector:
        entries: dict[int, float] = {}
        for i, height in self.elements.at(x):
            entries[i] = entries.get(i, 0.0) + height
        return self.turned(entries)

    def load(self, field: Field) -> Vector:
        return self.turned(dict(enumerate(loads(self.elements, field)(0.0))))

    def quadrature(self, field: Field) -> tuple[Vector, Table]:
        """Nodes, and for each basis function the weights that integrate against it."""
        nodes, weights = rule(merged(self.body.start, self.body.end, [*self.elements.vertices, *field.resolution[0]]))
        columns = ([weight * height for height in self.at(x)] for x, weight in zip(nodes, weights, strict=True))
        return nodes, [list(row) for row in zip(*columns, strict=True)]


def _outer(across: Vector, down: Vector) -> Table:
    return [[a * b for b in down] for a in across]


def _add(total: Table, first: Table, second: Table) -> Table:
    """The total plus the product of the two, entry by entry."""
    return [[a + b * c for a, b, c in zip(*rows, strict=True)] for rows in zip(total, first, second, strict=True)]


class _System:
    def __init__(self, plate: Plate, lines: list[_Line], places: Sequence[Spot]) -> None:
        self._lines, self._rates = lines, [line.rates for line in lines]
        self._readers = [[line.at(x) for line, x in zip(lines, place, strict=True)] for place in places]
        self._starts = [self._load(piece) for piece in plate.initial]
        self._drives = [(piece.strength, self._load(piece)) for piece in plate.source]
        self._lifted = [0.0] * len(places)
        for number, side, value in (edge for edge in plate.edges if edge.value.products or edge.value.spots):
            self._drives.append((plate.constant, self._edge(number, side, value, places)))

    def _load(self, piece: Piece) -> Table:
        if not piece.joint:
            return _outer(*(line.load(field) for line, field in zip(self._lines, piece.factors, strict=True)))
        (xs, across), (ys, down) = (line.quadrature(f) for line, f in zip(self._lines, piece.factors, strict=True))
        return sandwiched(across, sampled(piece, xs, ys), down)

    def _edge(self, number: int, side: int, value: Field, places: Sequence[Spot]) -> Table:
        """The load from an edge. Its data is projected on the elements along it, so corners need not agree."""
        line, other = self._lines[number], self._lines[1 - number]
        wall, k = line.body.walls[side], line.body.diffusivity
        i, gap = line.elements.vertex(wall.outward), min(abs(place[number] - wall.place) for place in places)
        fastest = max(min(other.rates), 0.0) + k * (_UNFELT / gap) ** 2
        data = [g if rate < fastest else 0.0 for g, rate in zip(other.load(value), other.rates, strict=True)]

        def placed(table: Table) -> Table:
            return [list(row) for row in zip(*table, strict=True)] if number else table

        if wall.q:
            return placed(_outer(line.turned({i: wall.outward * k / wall.q}), data))
        # A held edge is met by its vertex's hat, which is then taken from the start and from the load.
        data = [-g / wall.p for g in data]
        mass, stiffness = line.turned(line.mass[i]), line.turned(line.stiffness[i])
        self._starts.append(placed(_outer(mass, data)))
        for j, (place, readers) in enumerate(zip(places, self._readers, strict=True)):
            self._lifted[j] -= dict(line.elements.at(place[number])).get(i, 0.0) * dot(readers[1 - number], data)
        pairs = list(zip(other.rates, data, strict=True))
        return placed([[(s + rate * m) * g for rate, g in pairs] for m, s in zip(mass, stiffness, strict=True)])

    def values(self, t: float) -> Vector:
        kept = _outer(*([math.exp(-rate * t) for rate in rates] for rates in self._rates))
        state = [[0.0] * len(row) for row in kept]
        for start in self._starts:
            state = _add(state, start, kept)
        courses = {strength: responses(strength, self._rates, t) for strength in dict(self._drives)}
        for strength, load in self._drives:
            state = _add(state, load, courses[strength])
        return [
            lifted + dot(across, (dot(row, down) for row in state))
            for lifted, (across, down) in zip(self._lifted, self._readers, strict=True)
        ]


def numerical_solution(plate: Plate, places: Sequence[Spot], times: Sequence[float], goal: float) -> list[Snapshot]:
    """At places away from the edges. Where the goal is out of reach, the errors say so."""
    found = [Snapshot(time, [math.nan] * len(places), math.nan, math.inf) for time in times]
    if plate.missed == math.inf:
        return found
    youngest = min(b - a for a, b in pairwise(sorted({0.0, *times, *plate.pace.switches})) if b in times)
    youngest = min(youngest, plate.pace.time_scale / 400)
    meshes = [graded(body, youngest, plate.fields(number)) for number, body in enumerate(plate.bodies)]
    largest_at_start = max((abs(_initial(plate, place)) for place in places), default=0.0)
    for degree in _DEGREES:
        if degree * (max(map(len, meshes)) - 1) > _MOST_UNKNOWNS:
            break
        lines = [_Line(body, mesh, degree) for body, mesh in zip(plate.bodies, meshes, strict=True)]
        system, largest = _System(plate, lines, places), largest_at_start
        for j, rough in enumerate(found):
            values = system.values(rough.time)
            size = max(*map(abs, values), FADED * largest, 1e-300)
            gap = max(abs(a - b) for a, b in zip(values, rough.values, strict=True))
            found[j], largest = Snapshot(rough.time, values, size, gap / size + plate.missed), max(largest, size)
        if all(snapshot.error <= goal + plate.missed for snapshot in found):
            break
    return found


def _initial(plate: Plate, place: Spot) -> float:
    x, y = place
    return sum(p.factors[0].value(x, y) * (1 if p.joint else p.factors[1].value(y, x)) for p in plate.initial)

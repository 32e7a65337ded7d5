"""A grid at one time, as numpy arrays. The places share their ages, so a time integral is a matrix product."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from heatsym.algebra.balls import Ball, balls
from heatsym.numerics.arrays import EPSILON, matrix_product, stacked
from heatsym.numerics.data import Data
from heatsym.numerics.plate.flows import EndFlow, Flow
from heatsym.numerics.plate.products import Part, Products

_ROUNDINGS = 16
# The most modes that a flow may take, if its coefficients have a formula and if they are integrals.
_MOST_MODES = (4000, 120)
# The first effort looks back to the age at which this many are enough.
_FIRST_MODES = 450


def temperature_map(products: Products, grid: Sequence[Sequence[float]], t: float, digits: int, effort: int) -> Ball:
    """The values at each x (down) and y (across). Each step in `effort` looks at younger heat, and at finer times."""
    shape = len(grid[0]), len(grid[1])
    total = Ball(np.zeros(shape), np.zeros(shape), EPSILON)
    for part in products.parts:
        total += _Sheet(part, grid, products.loss, digits).at(t, effort)
    return total


class _Sheet:
    def __init__(self, part: Part, grid: Sequence[Sequence[float]], loss: float, digits: int) -> None:
        self._part, self._loss, self._digits = part, loss, digits
        self._axes = list(zip(part.flows, grid, strict=True))
        # Every table takes the modes of this age, so that they share their shapes.
        self._youngest = math.inf
        self._forgotten = 2.3 * digits + 12

    def at(self, t: float, effort: int) -> Ball:
        strength = self._part.strength
        if strength is None:
            return self._sum([t], stacked([balls().lift(1)]))
        enough = (self._age_for(flow, _FIRST_MODES) for flow in self._part.flows)
        youngest = min(t / 64, *enough) / 16**effort
        self._youngest = youngest = min([youngest, *((t - time) / 2 for time in strength.switches(t) if time < t)])
        kicks = [(t - time, kick.regular.sharp(0.0, time)) for time, kick in strength.kicks if 0 <= time < t]
        order = self._digits // 2 + 3
        coarse, fine = (self._integral(strength, youngest, t, nodes, 3**effort) for nodes in (order, order + 2))
        total = fine.widened(abs(fine.value - coarse.value)) + self._latest(strength, youngest, t)
        return total + self._sum([age for age, _ in kicks], stacked(ball for _, ball in kicks)) if kicks else total

    def _age_for(self, flow: Flow, modes: int) -> float:
        """The age from which this many modes are enough."""
        return self._forgotten / flow.rod.diffusivity * (flow.rod.length / (math.pi * modes)) ** 2

    def _integral(self, strength: Data, youngest: float, t: float, order: int, pieces: int) -> Ball:
        """Gauss's rule in the logarithm of the age, on panels that end wherever the strength is not smooth."""
        cuts = {*np.geomspace(youngest, t, math.ceil(math.log(t / youngest, 5)) + 1).tolist()}
        if not strength.regular.expression.is_number:
            cuts |= {t - time for time in strength.moments(0.0, 0.0, t - youngest)}
            cuts |= {age for age in np.linspace(0, t, 4 * pieces + 1).tolist() if age > youngest}
        nodes, weights = np.polynomial.legendre.leggauss(order)
        ages, shares = [], []
        for young, old in pairwise(sorted(cuts)):
            half = math.log(old / young) / 2
            for node, weight in zip(nodes.tolist(), weights.tolist(), strict=True):
                ages.append(age := young * math.exp(half * (1 + node)))
                shares.append(strength.regular.sharp(0.0, t - age) * balls().lift(weight * half * age))
        return self._sum(ages, stacked(shares))

    def _latest(self, strength: Data, age: float, t: float) -> Ball:
        """The heat that is younger than this age, which has had no time to change much."""
        means = []
        for flow, places in self._axes:
            then = self._table(flow, places, [age])
            ends = map(balls().lift, then.value[:, 0].tolist(), then.error[:, 0].tolist())
            means.append(stacked(flow.mean_until(x, age, end) for x, end in zip(places, ends, strict=True)))
        early, late = (strength.regular.sharp(0.0, t - share * age) for share in (0.99, 0.01))
        spread = abs(early.value - late.value) + abs(late.value * self._loss) * age
        down = Ball(means[0].value[:, None], means[0].error[:, None], EPSILON)
        return down * means[1] * late.widened(spread) * balls().lift(age)

    def _sum(self, ages: list[float], weights: Ball) -> Ball:
        first, second = (self._table(flow, places, ages) for flow, places in self._axes)
        fading = np.exp(-self._loss * np.array(ages))
        second = second * weights * Ball(fading, 1e-13 * fading, EPSILON)
        return matrix_product(first, Ball(second.value.T, second.error.T, EPSILON), _ROUNDINGS)

    def _table(self, flow: Flow, places: Sequence[float], ages: list[float]) -> Ball:
        """The flow at each place (down) and age (across)."""
        values, errors = np.zeros((2, len(places), len(ages)))
        # For a single age, or for an edge, the kernel is the cheaper way to young heat.
        by_kernel = isinstance(flow, EndFlow) or self._part.strength is None
        young = min(flow.young, math.inf if by_kernel else self._age_for(flow, _MOST_MODES[flow.has_integral]))
        for column, age in enumerate(ages):
            if age < young:
                found = stacked(flow.at(x, age) for x in places)
                values[:, column], errors[:, column] = found.value, found.error
        if old := [column for column, age in enumerate(ages) if age >= young]:
            later = np.array(ages)[old]
            count, rest = flow.count(max(young, min(self._youngest, *ages)), self._forgotten)
            eigenvalues = np.array(flow.modes.own_eigenvalues(count))
            fading = np.exp(-flow.rod.diffusivity * np.outer(eigenvalues, later))
            weights = _shapes(flow, tuple(places), count) * stacked(flow.modes.amplitudes(0.0, count))
            found = matrix_product(weights, Ball(fading, 1e-14 * fading, EPSILON), _ROUNDINGS)
            rests = rest * np.exp(-self._forgotten * (later / later.min() - 1))
            values[:, old], errors[:, old] = found.value, found.error + rests
        return Ball(values, errors, EPSILON)


@lru_cache(maxsize=16)
def _shapes(flow: Flow, places: tuple[float, ...], count: int) -> Ball:
    """Each mode at each place. One that oscillates is known from its values a quarter of a wave apart."""
    rod, eigenvalues = flow.rod, np.array(flow.modes.own_eigenvalues(count))
    mu = np.sqrt(np.maximum(eigenvalues, rod.length**-2))
    cosine = stacked(flow.modes.shapes(rod.start, count))
    sine = stacked(flow.modes.shape(j, x) for j, x in enumerate((rod.start + math.pi / (2 * mu)).tolist()))
    size, angles = np.hypot(cosine.value, sine.value), np.outer(np.array(places) - rod.start, mu)
    values = size * np.cos(angles - np.arctan2(sine.value, cosine.value))
    rounding = 4 * EPSILON * (2 + mu * (rod.length + abs(rod.start))) * size
    errors = np.tile(cosine.error + sine.error + rounding, (len(places), 1))
    for column in np.flatnonzero(eigenvalues < rod.length**-2).tolist():
        found = stacked(flow.modes.shape(column, x) for x in places)
        values[:, column], errors[:, column] = found.value, found.error
    return Ball(values, errors, EPSILON)

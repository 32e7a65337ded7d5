"""The greatest value of a function, and so the hottest point of a rod."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import pairwise

from heatsym.errors import HeatsymError
from heatsym.numerics.conductor import Conductor
from heatsym.numerics.data import Data

# A value and where it is taken.
Peak = tuple[float, float]
_GOLDEN = (3 - math.sqrt(5)) / 2
_FINE = 1024


def climbed(function: Callable[[float], float], left: Peak, best: Peak, right: Peak, sharpness: float) -> Peak:
    """The top between two lower points, by parabolas while they close in fast, and otherwise by golden sections."""
    tolerance, widths = sharpness * (right[1] - left[1]), [math.inf, math.inf]
    while (width := right[1] - left[1]) > 4 * max(tolerance, math.ulp(best[1])):
        (a, b), (rise, fall) = (best[1] - left[1], right[1] - best[1]), (best[0] - left[0], best[0] - right[0])
        step, curvature = _GOLDEN * (b if b > a else -a), rise * b + fall * a
        if max(rise, fall) <= 1e-14 * abs(best[0]):
            break
        if width < widths[-2] / 2 and 0 < curvature < math.inf:
            step = (rise * b * b - fall * a * a) / (2 * curvature)
        if abs(step) < tolerance or not -a < step < b:
            step = max(tolerance, math.ulp(best[1])) * (1 if b > a else -1)
        widths.append(width)
        trial = function(best[1] + step), best[1] + step
        if trial[0] > best[0]:
            left, best, right = (best, trial, right) if step > 0 else (left, trial, best)
        else:
            left, right = (left, trial) if step > 0 else (trial, right)
    return best


def highest(function: Callable[[float], float], places: Sequence[float], sharpness: float = 1e-6) -> Peak:
    """The greatest value, from the three highest crests among these places, which are in rising order."""
    samples = [(function(x), x) for x in places]
    padded = [samples[0], *samples, samples[-1]]
    crests = [
        trio for trio in zip(padded, samples, padded[2:], strict=False) if trio[1][0] >= max(trio[0][0], trio[2][0])
    ]
    # On a plateau, the middle is the natural place to name.
    middle = (places[0] + places[-1]) / 2
    crests.sort(key=lambda trio: (-float(f"{trio[1][0]:.11g}"), abs(trio[1][1] - middle)))
    found = []
    for left, best, right in crests[:3]:
        if best in (left, right):
            inside = best[1] + 1e-4 * (left[1] + right[1] - 2 * best[1])
            best = max(best, (function(inside), inside), key=lambda peak: peak[0])
        found.append(best if best in (left, right) else climbed(function, left, best, right, sharpness))
    return max(found, key=lambda peak: float(f"{peak[0]:.11g}"))


class Survey:
    """Where to look for the hottest point: all along the rod, at the data's own crests, and next to its edges."""

    def __init__(self, conductor: Conductor) -> None:
        self._conductor = conductor
        self._edges = sorted({*conductor.initial.edges(0.0), *conductor.source.edges(0.0)})
        self._fine = sorted({*self._edges, *self._even(_FINE)})
        times = [
            0.0,
            *(1.01 * time for time in conductor.source.switches(math.inf)[:4]),
            conductor.length**2 / conductor.diffusivity / 7,
        ]
        parts = [
            (conductor.initial, 0.0),
            *((conductor.source, t) for t in times),
            *((kick, t) for t, kick in conductor.source.kicks),
        ]
        crests = [self._crests(data, t) for data, t in parts if data.regular.expression != 0]
        self._ripples = max(map(len, crests), default=0)
        self._fixed = {*self._edges, *(x for each in crests for _, x in each[:4])}

    def _even(self, count: int) -> list[float]:
        return [self._conductor.start + self._conductor.length * j / count for j in range(count)] + [
            self._conductor.end
        ]

    def _crests(self, data: Data, t: float) -> list[Peak]:
        values = [(data.regular.ball(x, t).value, x) for x in self._fine]
        trios = zip(values, values[1:], values[2:], strict=False)
        return sorted((b for a, b, c in trios if b[0] - 1e-12 * abs(b[0]) > a[0] and b[0] >= c[0]), reverse=True)

    def at_start(self) -> Peak:
        """The top of the initial data, which is infinite at a positive delta."""
        data = self._conductor.initial
        spikes = [(math.inf, place(0.0)) for place, weight in data.spots if weight.sharp(place(0.0), 0.0).value > 0]

        def value(x: float) -> float:
            with suppress(HeatsymError):
                if not math.isnan(found := data.regular.ball(x, 0.0).value):
                    return float(found)
            return -math.inf

        return spikes[0] if spikes else highest(value, self._fine, 1e-13)

    def sparse(self) -> list[float]:
        """Fewer places, for one axis of a rectangle."""
        return self._apart({*self._fixed, *self._even(6 + min(4 * max(self._ripples - 1, 0), 40))})

    def places(self, t: float, age: float) -> list[float]:
        """For the time t, this long after the latest switch."""
        conductor = self._conductor
        layer = 2 * math.sqrt(conductor.diffusivity * age)
        found = {*self._fixed, *self._even(12 + min(4 * self._ripples, 4 * int(conductor.length / layer / 2), 400))}
        carried = {x - conductor.drift * t for x in self._fixed}
        found |= (
            carried if conductor.ends else {conductor.start + (x - conductor.start) % conductor.length for x in carried}
        )
        if layer < conductor.length / 24:
            found |= {edge + reach * layer for edge in self._edges[:12] for reach in (-2.5, -0.7, 0.7, 2.5)}
        return self._apart(found)

    def _apart(self, found: set[float]) -> list[float]:
        conductor = self._conductor
        inside = sorted(x for x in found if conductor.start <= x <= conductor.end)
        return [
            conductor.start,
            *(b for a, b in pairwise(inside) if b - a > 1e-13 * conductor.length and b < conductor.end),
            conductor.end,
        ]

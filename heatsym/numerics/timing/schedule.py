"""When to look: steps grow with the age of the latest switch, but keep pace with oscillation and drift."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction

import sympy as sp

from heatsym.algebra.numeric import compiled
from heatsym.model.forms import loosened
from heatsym.model.problem import Problem
from heatsym.numerics.conductor import Conductor
from heatsym.numerics.timing.peaks import Peak

_SAMPLES_IN_PERIOD = 12
# In units of the time that heat takes to cross the rod.
HORIZON = 1e14
# In radians. Beyond it, rounding blurs the phase.
_LAST_PHASE = 1e5


class Schedule:
    """For a place or, with None, for the hottest point."""

    def __init__(self, problem: Problem, conductor: Conductor, place: float | None) -> None:
        self._problem, self._conductor, self._place = problem, conductor, place
        self.unit = conductor.length**2 / conductor.diffusivity
        where, last = conductor.start if place is None else place, HORIZON * self.unit
        self.switches = sorted({0.0, *(time for data in conductor.inputs for time in data.switches(last))})
        # The peak of a narrow pulse counts as a switch here, so that no step strides over it.
        self.epochs = sorted(
            {*self.switches, *(t for data in conductor.inputs for t in data.moments(where, 0.0, last))}
        )
        self.frequencies = _frequencies(problem)
        self.period = _common_period(self.frequencies)
        self.reach = _LAST_PHASE / max(self.frequencies) if self.frequencies else last

    def _youngest(self) -> float:
        """An age up to which the temperature can only move one way."""
        conductor, problem = self._conductor, self._problem
        exponents = {power.args[0] for data in problem.expressions() for power in data.atoms(sp.exp)}
        rates = [_rate(exponent, problem, 0.0) for exponent in exponents]
        age = 0.02 / max(
            rate for rate in (200 / self.unit, abs(conductor.loss), *self.frequencies, *rates) if rate < math.inf
        )
        if self._place is None:
            return age
        distances = (
            abs(edge - self._place) for data in (conductor.initial, conductor.source) for edge in data.edges(0.0)
        )
        return min(
            [age / 100, *(d * d / conductor.diffusivity / 50 for d in distances if d > 1e-13 * conductor.length)]
        )

    def times(self, seen: list[Peak], horizon: float) -> Iterator[float]:
        """Up to this long after the last switch. The caller adds each gap, with its time, to `seen` as it goes."""
        conductor, period, youngest = self._conductor, self.period, self._youngest()
        longest = 2 * math.pi / max(self.frequencies) / _SAMPLES_IN_PERIOD if self.frequencies else math.inf
        for start, end in zip(self.epochs, [*self.epochs[1:], self.epochs[-1] + horizon], strict=True):
            age, window = max(min(youngest, (end - start) / 100), 1e-12 * start), start
            closest: Peak | None = None
            while start + age < end:
                yield start + age
                step = min(age * (1.5 if age < 1e-3 * self.unit else 0.4), longest)
                if conductor.drift and age < self.unit:
                    step = min(step, math.sqrt(conductor.diffusivity * age) / abs(conductor.drift))
                if period and start + age > window + 1.2 * period:
                    # A whole swing has fallen short, so leap ahead, but not as far as the swings' trend would need.
                    earlier, closest = closest, _closest(seen, window)
                    rate = (earlier[0] - closest[0]) / (closest[1] - earlier[1]) if earlier else math.inf
                    leap = min(0.5 * age, 0.4 * closest[0] / rate if rate > 0 else math.inf)
                    step += max(min(leap, end - start - age - 2 * period), 0.0) // period * period
                    window = start + age + step
                age += step
            yield end


def _closest(seen: list[Peak], since: float) -> Peak:
    """The least gap since that time. The samples are evenly spaced, so a parabola sharpens it."""
    recent = [gap for gap, time in seen if time >= since]
    j = recent.index(min(recent))
    if not 0 < j < len(recent) - 1:
        return recent[j], since
    a, b, c = recent[j - 1 : j + 2]
    return b - ((a - c) ** 2 / (8 * (a + c - 2 * b)) if a + c > 2 * b else 0.0), since


def _rate(argument: sp.Expr, problem: Problem, t: float) -> float:
    return float(abs(compiled(loosened(argument).diff(problem.time), problem.variables)(1.0, t)))


def _frequencies(problem: Problem) -> list[float]:
    """The angular frequencies of the source and the ends, with the highest that their products and powers make."""
    t, found = problem.time, []
    for data in (problem.source, *(end.value for _, end in problem.axis.ends)):
        for term in sp.Add.make_args(loosened(data)):
            waves = sorted((wave for wave in term.atoms(sp.sin, sp.cos) if wave.has(t)), key=str)
            rates = [_rate(wave.args[0], problem, 1.0) for wave in waves]
            powers = (
                [int(p.exp) for p in term.atoms(sp.Pow) if p.base.has(*waves) and p.exp.is_Integer] if waves else []
            )
            found += [*rates, sum(rates) * max([1, *powers])]
    if problem.axis.periodic and (drift := abs(compiled(problem.drift / problem.axis.length, [])())):
        found.append(2 * math.pi * drift)
    return [rate for rate in found if 0 < rate < math.inf]


def _common_period(frequencies: list[float]) -> float | None:
    ratios = [rate / min(frequencies) for rate in frequencies]
    fractions = [Fraction(ratio).limit_denominator(12) for ratio in ratios]
    if not ratios or any(abs(exact - ratio) > 1e-12 * ratio for exact, ratio in zip(fractions, ratios, strict=True)):
        return None
    return 2 * math.pi / min(frequencies) * math.lcm(*(fraction.denominator for fraction in fractions))

"""A solution as a draughtsman needs it: its values, where they are sharp, and the times at which things happen."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from statistics import fmean

import sympy as sp
from sympy import Expr

from heatsym.algebra.landmarks import impulses
from heatsym.algebra.numeric import Formula, value_of
from heatsym.model.forms import Field, Times, Total, loosened
from heatsym.numerics.evaluator import Evaluator
from heatsym.numerics.initial import initial_value
from heatsym.numerics.rod import Rod
from heatsym.numerics.timing.schedule import Schedule
from heatsym.solving import Derivation
from heatsym.spectrum.roots import root_sources
from heatsym.writing.figures import scales
from heatsym.writing.figures.chart import Run
from heatsym.writing.figures.labels import decimal
from heatsym.writing.figures.sampling import Function, trace

_DIGITS = 5
_LATER_PROFILES = 5
_ROUND = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)


def number(exact: Expr) -> float:
    return float(value_of(exact))


class Scene:
    def __init__(self, derivation: Derivation) -> None:
        self.derivation, self.problem = derivation, derivation.problem
        self.rod, self.sources = Rod(self.problem), root_sources(derivation.series.roots)
        self.variables, axis = self.problem.variables, self.problem.axis
        self.x, self.t = self.variables
        self.u = Field.named(self.problem.unknown)
        self.body = "ring" if axis.periodic else "rod"
        self.along = scales.interval((self.x,), axis.start, axis.end)
        # The deltas in the initial data, as (place, weight).
        self.spikes = [
            (number(place), loosened(weight.xreplace({self.x: place})))
            for place, weight in impulses(self.problem.initial, self.x)[1]
            if self.rod.start <= number(place) <= self.rod.end
        ]
        self._schedule = Schedule(self.problem, self.rod, None)
        self._outlook = next(step for step in derivation.steps if step.kind.startswith("long run"))
        self._probes = [self.rod.start + self.rod.length * (j + 0.3 * math.sin(j * j) + 0.5) / 24 for j in range(24)]

    def value(self, x: float, t: float) -> float:
        if t == 0 and self.spikes:
            return float(self.rod.initial.regular.sharp(x, 0.0).value)
        return self._evaluator.value(x, t) if t else initial_value(self.rod, x)

    def edges(self, t: float) -> list[float]:
        """The ends, and the places between them where the temperature may be sharp."""
        rod = self.rod
        data = [rod.initial, rod.source, *(kick for _, kick in rod.source.kicks)]
        places = {*(x for part in data for x in part.edges(t)), *(at(t) for part in data for at, _ in part.spots)}
        if not rod.ends and rod.drift:
            places |= {rod.start + (x - rod.drift * t - rod.start) % rod.length for x in rod.initial.edges(0.0)}
        return _distinct(places, rod.start, rod.end)

    def epochs(self, until: float) -> list[float]:
        """The start, the times at which the data is switched or peaks, and `until`."""
        return _distinct(self._schedule.epochs, 0.0, until)

    def profile(self, t: float) -> Run:
        return trace(lambda x: self.value(x, t), self.edges(t), jumps=t == 0)

    def history(self, x: float, until: float) -> Run:
        swings = until * max(self._schedule.frequencies, default=0) / (2 * math.pi)
        return trace(partial(self.value, x), self.epochs(until), jumps=True, seeds=40 + int(4 * swings))

    @cached_property
    def steady(self) -> Function | None:
        limit = self.derivation.steady_state
        if limit is None:
            return None
        if limit.has(Total):
            return lambda x: self.value(x, 10 * number(self.duration))
        formula = Formula(limit, [self.x], self.sources)
        return lambda x: float(formula.sharp(x).value)

    @cached_property
    def duration(self) -> Expr:
        """A round time by which the solution has shown what it does."""
        rod, rates, last = self.rod, list(self._rates()), self._schedule.epochs[-1]
        if growth := [-rate for rate in rates if rate < 0]:
            span = 2 / max(growth)
        else:
            span = 3 / min(rates, default=10 / self._schedule.unit)
            if rod.drift and rod.ends:
                span = max(span, min(1.2 * rod.length / abs(rod.drift), 0.3 * self._schedule.unit))
        if self._outlook.kind == "long run.growth":
            span *= 2
        if self._period is not None:
            period = number(self._period)
            return self._period * math.ceil(last / period + min(max(span / period, 2), 6))
        if last:
            span = min(max(span, last / 3), 4 * last)
        return sp.Rational(repr(scales.round_up(0.95 * (last + span), _ROUND)))

    def telling_times(self, until: Expr | None) -> list[Expr]:
        """The start, and round times whose profiles lie as far as can be from one another and from the steady state."""
        candidates = {t: [self.value(x, number(t)) for x in self._probes] for t in self._round_times(until)}
        shown = [[self.value(x, 0.0) for x in self._probes]]
        shown += [[self.steady(x) for x in self._probes]] if self.steady else []
        everything = [value for profile in (*shown, *candidates.values()) for value in profile]
        least = 0.015 * (max(everything) - min(everything)) + 1e-9 * max(map(abs, everything))

        epochs = self._schedule.epochs
        chosen: list[Expr] = []

        def novelty(t: Expr) -> float:
            gap = min(fmean(abs(a - b) for a, b in zip(candidates[t], other, strict=True)) for other in shown)
            # What follows a switch often retraces what went before, but must be shown all the same.
            is_first = bisect_left(epochs, number(t)) not in {bisect_left(epochs, number(s)) for s in chosen}
            return gap * (4 if is_first and chosen else 2 if number(t) > epochs[-1] > 0 else 1)

        for _ in range(_LATER_PROFILES):
            best = max(candidates, key=lambda t: novelty(t) * _roundness(t))
            if chosen and novelty(best) <= least:
                break
            chosen.append(best)
            shown.append(candidates[best])
        return [sp.S.Zero, *sorted(chosen, key=number)]

    def _round_times(self, until: Expr | None) -> list[Expr]:
        if self._period is not None and until is None and len(self._schedule.epochs) == 1:
            return [self._period * sp.Rational(eighths, 8) for eighths in range(1, 9)]
        end = self.duration if until is None else until
        last = number(end)
        # Soon after a delta, the profile is so tall that it would flatten all the others.
        youngest = last / (60 if self.spikes or self.rod.source.kicks else 1000)
        ages = [m * 10.0 ** (math.floor(math.log10(last)) - power) for power in range(5) for m in (1, 2, 3, 5)]
        step, epochs = scales.round_up(last / 12), self.epochs(last)[:-1][:8]
        times = {float(f"{t + age:.3g}") for t in epochs for age in ages if age >= max(youngest, t / 20)}
        times |= {*(step * n for n in range(1, 13)), *(float(f"{t:.3g}") for t in epochs[1:])}
        return [*(sp.Rational(str(decimal(t))) for t in sorted(times) if t < last * (1 - 1e-9)), end]

    @property
    def _period(self) -> Expr | None:
        if self._outlook.kind != "long run.periodic":
            return None
        if self._outlook["period"] is not None:
            return loosened(self._outlook["period"])
        return sp.Rational(repr(scales.round_up(2 * math.pi / min(self._schedule.frequencies, default=1.0))))

    def _rates(self) -> Iterator[float]:
        """The rates of decay, negative for growth, of the lowest modes that are present and of the data."""
        series, rod, unit = self.derivation.series, self.rod, self._schedule.unit
        rates = []
        for term in series.terms:
            run = term.range
            members = [{run.index: sp.Integer(n)} for n in range(run.first, 9) if n not in run.skipped] if run else [{}]
            for member in members:
                size = Formula(Times(term.coefficient, term.time).xreplace(member), [self.t], self.sources)
                if any(abs((ball := size.ball(t)).value) > 10 * ball.error for t in (0.0, 0.01 * unit)):
                    eigenvalue = float(value_of(term.eigenvalue.xreplace(member), sources=self.sources))
                    rates.append(rod.diffusivity * eigenvalue + number(series.reduced.loss))
                    break
        exponents = (power.args[0] for data in self.problem.expressions() for power in data.atoms(sp.exp))
        slopes = (loosened(exponent).diff(self.t) for exponent in exponents)
        rates += [-number(slope) for slope in slopes if not slope.free_symbols]
        return (rate for rate in rates if abs(rate) * unit > 1e-9)

    @cached_property
    def _evaluator(self) -> Evaluator:
        """With more digits where the temperature varies little beside its size, as it may in kelvins."""
        rough = Evaluator(self.problem, self.derivation.series, _DIGITS)
        values = [rough.value(x, number(self.duration) * part) for x in self._probes[::4] for part in (0.05, 1)]
        spread, size = max(values) - min(values), max(map(abs, values))
        extra = int(math.log10(size / max(spread, 1e-5 * size))) if size else 0
        return Evaluator(self.problem, self.derivation.series, _DIGITS + extra) if extra > 0 else rough


def _roundness(time: Expr) -> float:
    digits = f"{float(time / sp.pi if time.has(sp.pi) else time):.6e}".partition("e")[0].replace(".", "").rstrip("0")
    return 1.0 if digits in ("1", "2", "5") else 0.8 ** len(digits)


def _distinct(places: Sequence[float] | set[float], first: float, last: float) -> list[float]:
    kept, hair = [first], 1e-9 * (last - first)
    for place in sorted(places):
        if kept[-1] + hair < place < last - hair:
            kept.append(place)
    return [*kept, last]

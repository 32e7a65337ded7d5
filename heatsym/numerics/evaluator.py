"""The value of a series at a point, by whichever method first reaches the digits wanted."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Protocol

from heatsym.algebra.arithmetic import FLOAT_BITS, is_finite
from heatsym.algebra.budget import TooMuchWorkError
from heatsym.algebra.numeric import PRECISIONS, QUADRATURE_PRECISIONS
from heatsym.algebra.quadrature import work_budget
from heatsym.model.problem import Problem
from heatsym.model.series import Series
from heatsym.numerics.accuracy import Goal, named, require_numbers
from heatsym.numerics.initial import initial_size, initial_value
from heatsym.numerics.kernel import HeatKernel
from heatsym.numerics.partial_sums import PartialValues
from heatsym.numerics.places import Places, Point
from heatsym.numerics.radial import kernel_for
from heatsym.numerics.rod import Rod
from heatsym.numerics.summation import Estimate, Summation
from heatsym.spectrum.roots import root_sources

if TYPE_CHECKING:
    from heatsym.solving import Derivation

Method = Callable[[Places, float, float], Estimate]

# Limits on the reach, for terms that hold no integral, single integrals and double integrals.
_QUICK_REACH = (600, 48, 0)
_ROW_REACH = (2000, 200, 0)
_GREATEST_REACH = (20_000, 400, 100)
_GREATEST_REACH_IN_MPMATH = 2000
_RESONANT_REACH = 130
_CYLINDER_REACH = 4000
_GROWTH = 1.5


class Temperatures(Protocol):
    """The values of a solution in any body. A point is in the order of the problem's variables."""

    digits: int

    def value(self, *point: float) -> float: ...

    def values(self, *point: Any) -> Any: ...

    def partial_value(self, terms: int, *point: float) -> float: ...


def evaluator_for(derivation: Derivation, digits: int | None = None) -> Temperatures:
    if len(derivation.problem.axes) == 1:
        return Evaluator(derivation.problem, derivation.series, digits)
    from heatsym.numerics.plate.evaluator import PlateEvaluator

    return PlateEvaluator(derivation.problem, derivation.series, digits)


class Evaluator:
    """Values of the solution of a problem with one axis, in which every constant and function has been given.

    A point is the space variables, then time. `digits` counts from the size of the solution in the body at that
    time; it is 10 by default, or 8 for a forced series that is infinite. Where they cannot be reached, it raises.
    """

    def __init__(self, problem: Problem, series: Series, digits: int | None = None) -> None:
        require_numbers(problem)
        self._problem, self._series, self._sources = problem, series, root_sources(series.roots)
        self._rod = Rod(problem)
        self._summation = Summation(series, self._sources)
        self._depth = min(self._summation.depth, 2)
        self.digits = digits or (8 if self._summation.has_tail else 10)
        self._partial_values = PartialValues(problem, series)

    def value(self, *point: float) -> float:
        x, t = point
        return self._value(self._rod.place(float(x)), self._rod.time(float(t)))

    def values(self, *point: Any) -> Any:
        """The values for numpy arrays, which are broadcast against each other."""
        import numpy as np

        from heatsym.numerics.row import Row, distinct

        (places, times), (column, line) = distinct(point, (self._rod.place, self._rod.time))
        if len(places) < 8 or len(places) * len(times) > 8 * line.size:
            scattered = [self._value(places[j], times[i]) for i, j in zip(line.flat, column.flat, strict=True)]
            return np.array(scattered, float).reshape(line.shape)
        row = Row(list(map(self._rod.off_centre, places)), self._problem.variables, self._sources)
        with np.errstate(all="ignore"):
            table = np.array([self._line(row, places, time) for time in times])
        return table[line, column] if times else np.empty(line.shape)

    def partial_value(self, terms: int, *point: float) -> float:
        """The value with each family cut off after this many values of its index."""
        x, t = point
        place = self._rod.off_centre(self._rod.place(float(x)))
        return self._partial_values.at(terms, (place, self._rod.time(float(t))))

    def _prescribed(self, x: float, t: float) -> float | None:
        if t == 0:
            return initial_value(self._rod, x)
        for end in self._rod.ends:
            if x == end.place and end.transfer == math.inf:
                # Floats alone see that 0.1 is the time 1/10 of a switch.
                rough = end.value.regular.ball(x, t)
                ball = rough if rough.is_within(1e-12) else end.value.regular.sharp(x, t)
                return float(ball.value) if is_finite(ball.value) else None
        return None

    def _switches(self, until: float) -> list[float]:
        inputs = [*self._rod.inputs, self._summation.rod.source]
        return [0.0, *(time for data in inputs for time in data.switches(until))]

    def _settled(self, t: float) -> tuple[float, float]:
        """The time, moved to just before a switch that it equals within rounding, and the age of the last switch."""
        switches = self._switches(t + 4 * math.ulp(t))
        if any(time and time >= t - 4 * math.ulp(t) for time in switches):
            t -= 16 * math.ulp(t)
        return t, t - max(time for time in switches if time < t)

    def _first_reach(self, age: float) -> float:
        return max(self._summation.reach_for(age, self.digits), 24 if self._summation.has_tail else 0)

    def _value(self, x: float, t: float, size: float = 0.0) -> float:
        if (prescribed := self._prescribed(x, t)) is not None:
            return prescribed
        moved = self._rod.off_centre
        goal = Goal(moved(x), self.digits, lambda: list(map(moved, self._rod.probes(t))), size)
        for attempt in self._attempts(goal, *self._settled(t)):
            with suppress(TooMuchWorkError), work_budget():
                if attempt():
                    break
        # What has decayed to nothing beside the initial data is zero, even if no digit of it can be found.
        return goal.result(named(self._problem, (x, t)), lambda: 1e-30 * initial_size(self._rod))

    def _attempts(self, goal: Goal[float], t: float, age: float) -> Iterator[Callable[[], bool]]:
        """The methods, cheapest first."""
        summation, depth = self._summation, self._depth
        refine, reach = partial(self._refine, goal, t), self._first_reach(age)
        greatest, precisions = _GREATEST_REACH[depth], QUADRATURE_PRECISIONS if depth else PRECISIONS
        yield lambda: refine(summation.direct, reach, _QUICK_REACH[depth], PRECISIONS[:1])
        if self._rod.power == 1 and self._problem.source != 0 and not depth:
            # A cylinder's kernel is dear under a double integral.
            yield lambda: refine(summation.direct, reach, _CYLINDER_REACH, PRECISIONS[:1])
        span = min(t, self._kernel.horizon)
        if span == t or self._is_cold_until(t - span):
            yield lambda: goal.is_met_by(lambda x: self._short_time(x, t, span))
        if self._series.forcing and not summation.is_finite and t > self._kernel.horizon:
            if not depth:
                # Near a resonance a few modes cancel, which more precision mends for less than a double integral.
                yield lambda: refine(summation.direct, reach, _RESONANT_REACH, PRECISIONS[:3])
            recent = self._recent_span(t)
            split = partial(summation.split, span=recent)
            yield lambda: refine(split, summation.reach_for(recent, self.digits), greatest, precisions)
        yield lambda: refine(summation.direct, reach, greatest, precisions)

    def _refine(
        self, goal: Goal[float], t: float, method: Method, reach: float, limit: float, precisions: tuple[int, ...]
    ) -> bool:
        """Add modes or precision, whichever is lacking, until the goal is met or one of them runs out."""
        for bits in precisions:
            while reach <= (limit if bits == FLOAT_BITS else min(limit, _GREATEST_REACH_IN_MPMATH)):
                if goal.is_met_by(partial(_at_point, method, t, reach, bits)):
                    return True
                if not (goal.latest and goal.latest.truncation > goal.latest.ball.error):
                    break
                reach *= _GROWTH
        return False

    @cached_property
    def _kernel(self) -> HeatKernel:
        return kernel_for(self._rod)

    def _is_cold_until(self, t: float) -> bool:
        return self._problem.initial == 0 and all(data.is_zero_until(t) for data in self._rod.inputs)

    def _short_time(self, x: float, t: float, span: float) -> Estimate:
        inputs = self._kernel.from_inputs(x, t, span)
        return Estimate(inputs + self._kernel.from_start(x, t) if span == t else inputs)

    def _recent_span(self, t: float) -> float:
        """A span within the kernel's horizon that does not begin at a switch, which both parts might then count."""
        # Drift shortens the horizon, even once it is substituted away: the envelope magnifies what the kernel omits.
        span, switches = self._kernel.horizon, self._switches(t)
        while any(abs(t - span - time) < 1e-6 * span for time in switches):
            span *= 0.9
        return span

    def _line(self, row: Places, places: list[float], time: float) -> Any:
        """All the places at one time. Those that floats and a plain sum do not settle are then taken one by one."""
        import numpy as np

        from heatsym.numerics.row import settled

        values, size = np.full(len(places), np.nan), 0.0
        if time > 0:
            t, age = self._settled(time)
            reach = self._first_reach(age)
            while reach <= _ROW_REACH[self._depth]:
                try:
                    estimate = self._summation.direct(row, t, reach)
                except TooMuchWorkError:
                    break
                values, size = settled(estimate, self.digits, size)
                if not np.any(np.isnan(values) & (estimate.truncation > estimate.ball.error)):
                    break
                reach *= _GROWTH
        fixed = [end.place for end in self._rod.ends if end.transfer == math.inf]
        for column in np.flatnonzero(np.isnan(values) | np.isin(places, fixed)):
            values[column] = self._value(places[column], time, size)
        return values


def _at_point(method: Method, t: float, reach: float, bits: int, x: float) -> Estimate:
    return method(Point(x, bits), t, reach)

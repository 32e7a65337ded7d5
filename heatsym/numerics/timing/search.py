"""The first time at which the temperature at a point, or at the hottest point, reaches a value."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache
from typing import Literal

from heatsym.errors import HeatsymError
from heatsym.numerics.evaluator import Temperatures
from heatsym.numerics.timing.peaks import Peak, climbed
from heatsym.numerics.timing.region import Place, Region, Top, top
from heatsym.numerics.timing.schedule import Schedule

Outcome = Literal["reached", "from the start", "jumps", "never", "undecided"]

_MOST_SAMPLES = 1500
# In units of the time that heat takes to cross the body.
_HORIZON_IF_UNKNOWN = 1e3


@dataclass(frozen=True)
class Crossing:
    """`time` is when the value is reached, or else how far the search went. `place` is the point, or the hottest."""

    outcome: Outcome
    time: float
    place: Place
    # Whether the temperature starts above the value.
    falling: bool
    # The temperature's limit, where it has one and the value is not reached.
    limit: float | None = None


class Search:
    """At a place or, with None, at the hottest point."""

    def __init__(self, region: Region, evaluator: Temperatures, target: float, place: Place | None) -> None:
        self._evaluator, self._target, self._region, self._place = evaluator, target, region, place
        conductor = region.conductors[region.longest]
        self._schedule = Schedule(conductor.problem, conductor, None if place is None else place[region.longest])
        self._unit, self._switches = self._schedule.unit, self._schedule.switches
        self._reading = cache(self._read)
        self._start = self._at_start()
        self._side = 1 if self._start[0] > target else -1
        # The greatest distance from the value so far.
        self._scale = abs(target)
        self._hot = self._start[1]

    def _at_start(self) -> Top:
        if self._place is None:
            return self._region.at_start()
        try:
            return self._evaluator.value(*self._place, 0.0), self._place
        except HeatsymError:  # A delta, or a pole
            return self._evaluator.value(*self._place, 1e-200 * self._unit), self._place

    def _read(self, t: float) -> Top:
        if self._place is not None:
            return self._evaluator.value(*self._place, t), self._place
        age = t - max(time for time in self._switches if time < t)
        peak = top(lambda *place: self._evaluator.value(*place, t), self._region.lines(t, age), 1e-5)
        self._hot = peak[1]
        return peak

    def _gap(self, t: float) -> float:
        """How far the temperature has still to go. It is negative once the value is passed."""
        return self._side * ((self._reading(t) if t else self._start)[0] - self._target)

    def _rough_gap(self, t: float) -> float:
        """A lower bound will do: one point well above the value shows that the hottest has not fallen to it."""
        if self._place is None and self._side > 0:
            gap = self._evaluator.value(*self._hot, t) - self._target
            if gap > 0.2 * self._scale:
                return gap
        return self._gap(t)

    def first(self, limit: float | None, transient: float | None, is_known: bool) -> Crossing:
        """What is known of the long run: a `limit`, or how long the `transient` before a periodic response lasts."""
        if math.isclose(self._start[0], self._target, rel_tol=1e-12):
            return Crossing("from the start", 0.0, self._start[1], False)
        noise = 10.0 ** (1 - self._evaluator.digits) * abs(self._target)
        seen: list[Peak] = [(self._gap(0.0), 0.0)]
        schedule = self._schedule
        outcome: Outcome = "never" if is_known else "undecided"
        needed = math.inf if is_known else _HORIZON_IF_UNKNOWN * self._unit
        if transient is not None and schedule.period:
            needed = transient + 3 * schedule.period
        for t in schedule.times(seen, min(needed, schedule.reach)):
            try:
                gap = self._rough_gap(t)
            except HeatsymError:
                # Growth away from the value ends in overflow.
                if seen[-1][0] > 1e30 * (seen[0][0] + abs(self._target)):
                    break
                raise
            # Creeping up on the value until rounding hides the gap is not reaching it.
            clear = 1e-4 * self._scale
            if gap < -noise or (abs(gap) <= 1e-5 * noise and seen[-1][0] > clear):
                return self._crossing(max(time for before, time in seen if before > 0), t)
            seen.append((gap, t))
            self._scale = max(self._scale, gap)
            if len(seen) > 2 and (dip := self._dip(seen[-3], seen[-2], seen[-1], noise)):
                return dip
            if limit is not None and self._has_settled(seen, limit):
                break
            if len(seen) > _MOST_SAMPLES:
                outcome = "undecided"
                break
        else:
            recedes = min(gap for gap, _ in seen[-30:]) > 2 * min(gap for gap, _ in seen[: len(seen) * 3 // 4])
            if schedule.frequencies and needed > schedule.reach and (limit is not None or not recedes):
                outcome = "undecided"
        return Crossing(outcome, seen[-1][1], self._hot, self._side > 0, limit)

    def _dip(self, before: Peak, least: Peak, after: Peak, noise: float) -> Crossing | None:
        """The value may be reached between samples, where the temperature comes close and turns back."""
        depths = before[0] - least[0], after[0] - least[0]
        if min(depths) < 0 or max(depths) < max(least[0] / 4, 1e-7 * self._scale):
            return None
        left, best, right = ((-gap, t) for gap, t in (before, least, after))
        excess, t = climbed(lambda t: -self._gap(t), left, best, right, 1e-7)
        if excess > noise:
            return self._crossing(before[1], t)
        touches = excess >= -max(noise / 10, 1e-13 * self._scale) and min(depths) > 1e-6 * self._scale
        return Crossing("reached", t, self._reading(t)[1], self._side > 0) if touches else None

    def _has_settled(self, seen: list[Peak], limit: float) -> bool:
        final = self._side * (limit - self._target)
        if final < -1e-12 * abs(limit) or seen[-1][1] < 2 * self._schedule.epochs[-1] + self._unit:
            return False
        return all(abs(gap - final) <= max(1e-6 * final, 1e-10 * self._scale) for gap, _ in seen[-4:])

    def _crossing(self, before: float, after: float) -> Crossing:
        """The crossing between two times, which may be a jump at a switch, or very soon after one."""
        falling = self._side > 0
        if before in self._switches:
            age, youngest = after - before, 1e-13 * before or 1e-30 * self._unit
            while self._gap(before + age) <= 0:
                if age <= youngest:
                    return Crossing("jumps", before, self._reading(before + age)[1], falling)
                after, age = before + age, max(age / 1000, youngest)
            before += age
        # The Illinois form of false position, with a bisection now and then for a stretch that is flat.
        high, low, moved = self._gap(before), self._gap(after), 0
        for count in range(200):
            margin = 1e-12 * after
            if after - before <= 4 * margin:
                break
            share = high / (high - low) if count % 6 < 5 and low else 0.5
            t = min(max(before + share * (after - before), before + margin), after - margin)
            if (gap := self._gap(t)) > 0:
                before, high, low, moved = t, gap, low / 2 if moved > 0 else low, 1
            else:
                after, low, high, moved = t, gap, high / 2 if moved < 0 else high, -1
        jumps = after in self._switches and self._gap(before) > 1e-6 * self._scale
        return Crossing("jumps" if jumps else "reached", after, self._reading(after)[1], falling)

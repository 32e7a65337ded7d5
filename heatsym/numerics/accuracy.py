"""Deciding when a value is good enough, and saying so when none is."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Generic, TypeVar

from heatsym.algebra.arithmetic import Real, is_finite
from heatsym.errors import HeatsymError
from heatsym.model.problem import Problem
from heatsym.numerics.summation import Estimate

# Floats below this have lost digits to underflow.
SMALLEST = 1e-290

Place = TypeVar("Place")


def require_numbers(problem: Problem) -> None:
    if missing := [*problem.constants, *problem.functions]:
        raise HeatsymError(f"A number needs a value for {', '.join(map(str, missing))}.")


def named(problem: Problem, point: Sequence[float]) -> str:
    return ", ".join(f"{name} = {value:.15g}" for name, value in zip(problem.variables, point, strict=True))


class Goal(Generic[Place]):
    """The digits wanted at one point. They count from the size of the solution in the body at that time."""

    def __init__(self, x: Place, digits: int, probes: Callable[[], Sequence[Place]], size: float = 0.0) -> None:
        self._x, self._digits, self._probes = x, digits, cache(probes)
        # Always a lower bound, so that it can only make the test stricter.
        self._size: Real = size
        self._size_is_known = size > 0
        self.best: Estimate | None = None
        self.latest: Estimate | None = None

    def is_met_by(self, method: Callable[[Place], Estimate]) -> bool:
        self.latest = estimate = method(self._x)
        if not (is_finite(estimate.ball.value) and is_finite(estimate.error)):
            return False
        if self.best is None or estimate.error < self.best.error:
            self.best = estimate
        self._learn(estimate)
        if not self._is_met and not self._size_is_known:
            worst = 0
            for place in self._probes():
                probe = method(place)
                worst = max(worst, probe.error)
                self._learn(probe)
                if self._is_met:
                    break
            self._size_is_known = worst < self._size
        return self._is_met

    def _learn(self, estimate: Estimate) -> None:
        if is_finite(estimate.ball.value) and is_finite(estimate.error):
            self._size = max(self._size, abs(estimate.ball.value) - estimate.error)

    @property
    def _is_met(self) -> bool:
        return self.best is not None and self.best.error <= max(10.0**-self._digits * self._size, SMALLEST)

    def result(self, point: str, negligible: Callable[[], float]) -> float:
        """The value, if the goal was met or the error is negligible. Otherwise the reason why there is none."""
        if self.best is None:
            raise HeatsymError(
                f"No value could be found at {point}. Check that the data is real, finite and integrable there."
            )
        value, error = self.best.ball.value, self.best.error
        if math.isinf(float(self._size)):
            raise HeatsymError(
                f"At {point} the solution has grown past 1e308, the largest float. Take an earlier time."
            )
        if self._is_met or error <= negligible():
            return float(value) if abs(value) > error else 0.0
        reached = math.floor(math.log10(self._size / error)) if self._size > error else 0
        raise HeatsymError(
            f"At {point} only {reached} of the {self._digits} digits wanted could be reached: "
            f"the value is {float(value):.{reached + 2}g} ± {float(error):.1g}."
        )

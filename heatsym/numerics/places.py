"""Where a series is being summed. The sums are written once, for one point or for a whole grid."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate
from operator import mul
from typing import Protocol

from heatsym.algebra.arithmetic import FLOAT_BITS
from heatsym.algebra.balls import Ball, balls
from heatsym.algebra.numeric import Formula
from heatsym.numerics.modes import Modes


class Places(Protocol):
    def value(self, formula: Formula, t: float) -> Ball:
        """A formula in place and time."""

    def each(self, function: Callable[[float, float], Ball], t: float) -> Ball:
        """A function of place and time that works in floats."""

    def sums(self, modes: Modes, t: float, counts: Sequence[int]) -> list[Ball]:
        """The partial sums with these numbers of modes, the largest last."""


class Point:
    """One place, at any precision."""

    def __init__(self, x: float, bits: int = FLOAT_BITS) -> None:
        self._x, self._bits = x, bits

    def value(self, formula: Formula, t: float) -> Ball:
        return formula.ball(self._x, t, bits=self._bits)

    def each(self, function: Callable[[float, float], Ball], t: float) -> Ball:
        ball = function(self._x, t)
        return balls(self._bits).lift(ball.value, ball.error)

    def sums(self, modes: Modes, t: float, counts: Sequence[int]) -> list[Ball]:
        terms = map(mul, modes.amplitudes(t, counts[-1], self._bits), modes.shapes(self._x, counts[-1], self._bits))
        partial = list(accumulate(terms, initial=balls(self._bits).lift(0)))
        return [partial[count] for count in counts]

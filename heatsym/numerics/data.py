"""The data of a problem as numbers: an initial temperature, a source or an end value, and integrals against it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr, Symbol

from heatsym.algebra.balls import Ball, balls
from heatsym.algebra.landmarks import impulses, markers, zeros
from heatsym.algebra.numeric import Formula, compiled, value_of
from heatsym.algebra.quadrature import Piece, integrate
from heatsym.model.forms import Plus, Times, loosened

ZERO = balls().lift(0)
# Fractions of an interval at which no symmetry makes a function vanish.
SAMPLE_FRACTIONS = (0.0731, 0.4387, 0.8659)
# An integral over time is the outer one of two, so each digit costs more.
_TIME_TOLERANCE = 1e-11


def _inside(lower: float, upper: float, magnitude: float) -> tuple[float, float]:
    """The interval drawn in by a few roundings, so that data with a jump at an edge is read on the right side."""
    low, high = (4 * math.ulp(max(abs(edge), abs(magnitude))) for edge in (lower, upper))
    return lower + low, upper - high


class _Marker(NamedTuple):
    function: Callable[[float, float], float]
    is_linear: bool
    # Whether it holds both place and time.
    moves: bool


class _Profile:
    """A factor of the data that is integrated along the rod."""

    def __init__(self, expression: Expr, variables: Sequence[Symbol], negligible: float) -> None:
        self._negligible = negligible
        self._formula, self._plain = Formula(expression, variables), compiled(expression, variables)

    def pieces(
        self,
        kernel: Callable[[float], float],
        centre: float,
        width: float,
        reach: float,
        span: tuple[float, float],
        t: float,
    ) -> list[Piece]:
        lower, upper = max((span[0] - centre) / width, -reach), min((span[1] - centre) / width, reach)
        if not lower < upper:
            return []
        low, high = _inside(*span, centre)
        data = self._reader([min(max(centre + width * z, low), high) for z in _samples([lower, upper])], t)

        def integrand(z: float) -> float:
            place = centre + width * z
            return kernel(z) * data(low if place < low else high if place > high else place, t)

        return [Piece(integrand, lower, min(upper, 0.0)), Piece(integrand, max(lower, 0.0), upper)]

    def _reader(self, tried: list[float], t: float) -> Callable[[float, float], float]:
        """The profile in plain floats, unless they cancel at the places tried."""
        rough = [self._formula.ball(x, t) for x in tried]
        largest = max(abs(ball.value) for ball in rough)
        if all(ball.is_within(0, max(1e-12 * largest, self._negligible)) for ball in rough):
            return self._plain
        negligible = 1e-13 * max(abs(self._formula.sharp(x, t).value) for x in tried)
        return lambda x, t: self._formula.sharp(x, t, negligible=negligible).value


class Data:
    """A function of place, between `start` and `end`, and of time. It may hold Dirac deltas in either.

    Errors in it below `negligible` are not worth mending, even where the data itself is as small.
    """

    def __init__(
        self, expression: Expr, variables: Sequence[Symbol], start: float, end: float, negligible: float = 0
    ) -> None:
        self._negligible = negligible
        self._x, self._t = variables
        self._start, self._end = start, end
        lasting, kicks = impulses(expression, self._t)
        regular, spots = impulses(lasting, self._x)
        # Deltas in time, as (time, weight), and deltas in place, as (place at a time, weight).
        self.kicks = [(float(value_of(time)), Data(weight, variables, start, end)) for time, weight in kicks]
        self.spots = [(compiled(place, [self._t]), Formula(weight, variables)) for place, weight in spots]
        self.regular = Formula(regular, variables)
        self.is_lasting = lasting != 0
        self._lasting = lasting
        self._plain = compiled(regular, variables)
        self._edges_at = lru_cache(maxsize=4)(self._edges)

    @cached_property
    def _products(self) -> list[tuple[Formula, _Profile]]:
        """The data as a sum of strength(t) * profile, so that no strength is found again at every place."""
        profiles: dict[Expr, Expr] = {}
        for term in sp.Add.make_args(loosened(self.regular.expression)):
            strength, profile = term.as_independent(self._x, as_Add=False)
            constant, strength = strength.as_independent(self._t, as_Add=False)
            profiles[strength] = Plus(profiles.get(strength, sp.S.Zero), Times(constant, profile))
        return [
            (Formula(strength, [self._t]), _Profile(profile, [self._x, self._t], self._negligible))
            for strength, profile in profiles.items()
            if profile != 0
        ]

    def _markers(self, variable: Symbol, peaks: bool) -> list[_Marker]:
        both = [self._x, self._t]
        return [
            _Marker(compiled(formula, both), is_linear, formula.free_symbols >= set(both))
            for formula, is_linear in markers(self._lasting, variable, peaks)
        ]

    @cached_property
    def _place_markers(self) -> list[_Marker]:
        return self._markers(self._x, peaks=True)

    @cached_property
    def _time_markers(self) -> list[_Marker]:
        return self._markers(self._t, peaks=True)

    @cached_property
    def _switch_markers(self) -> list[_Marker]:
        return [marker for marker in self._markers(self._t, peaks=False) if not marker.moves]

    def edges(self, t: float) -> list[float]:
        """The ends, and the places between them where the data is not smooth."""
        return self._edges_at(t if any(moves for _, _, moves in self._place_markers) else 0.0)

    def _edges(self, t: float) -> list[float]:
        found = {self._start, self._end}
        for marker, is_linear, _ in self._place_markers:
            found.update(zeros(_at_time(marker, t), is_linear, self._start, self._end))
        return sorted(found)

    def switches(self, until: float) -> list[float]:
        """The times at which the data jumps, bends or gives an impulse."""
        found = self._times(self._switch_markers, self._start, 0.0, until)
        return found + [time for time, _ in self.kicks if 0 <= time <= until]

    def moments(self, x: float, first: float, last: float) -> list[float]:
        """The times at which the data at one place is not smooth, or may have a narrow peak."""
        return self._times(self._time_markers, x, first, last)

    @staticmethod
    def _times(among: list[_Marker], x: float, a: float, b: float) -> list[float]:
        return sorted({s for marker, is_linear, _ in among for s in zeros(_at_place(marker, x), is_linear, a, b)})

    def is_zero_until(self, t: float) -> bool:
        """Whether it has been switched off all along. Between its switches, samples settle that."""
        if any(time <= t for time, _ in self.kicks) or any(moves for _, _, moves in self._time_markers):
            return False
        times = list(_samples([0.0, *self.switches(t), t]))
        return not any(self._plain(x, s) for s in times for x in _samples(self.edges(s))) and not any(
            weight.ball(place(s), s).value for s in times for place, weight in self.spots
        )

    def across(self, kernel: Callable[[float], float], centre: float, width: float, reach: float, t: float) -> Ball:
        """The integral of kernel(z) * data(centre + width z, t) dz, for |z| < reach and within the rod.

        The kernel may have a kink at 0. Counting in z keeps it sharp when the width is below the rounding of a place.
        """
        total = ZERO
        for strength, profile in self._products:
            factor = strength.sharp(t)
            if factor.value:
                pieces = (
                    piece
                    for span in pairwise(self.edges(t))
                    for piece in profile.pieces(kernel, centre, width, reach, span, t)
                )
                total += factor * balls().lift(*integrate(pieces, negligible=self._negligible)[:2]).widened(
                    self._negligible
                )
        for place_at, weight in self.spots:
            place = place_at(t)
            if self._start <= place <= self._end and abs(place - centre) < reach * width:
                total += weight.sharp(place, t) * balls().lift(kernel((place - centre) / width) / width)
        return total

    def history(
        self, effect: Callable[[Data, float, float], Ball], x: float, t: float, span: float, ages: Sequence[float] = ()
    ) -> Ball:
        """The integral of effect(data, time, age) over the last `span` of time, where age = t - time.

        The variable is the root of the age, in which a heat kernel is smooth. `ages` are further edges.
        """
        total = sum((effect(kick, time, t - time) for time, kick in self.kicks if 0 < t - time <= span), ZERO)
        if not self.is_lasting:
            return total
        times = {t - time: time for time in self.moments(x, t - span, t)} | {0: t, span: t - span}
        pieces = []
        for young, old in pairwise(sorted(times)):
            low, high = _inside(times[old], times[young], t)

            def integrand(root: float, low: float = low, high: float = high) -> Any:
                return effect(self, min(max(t - root * root, low), high), root * root) * balls().lift(2 * root)

            cuts = sorted({young, old, *(age for age in ages if young < age < old)})
            pieces += [Piece(integrand, math.sqrt(a), math.sqrt(b)) for a, b in pairwise(cuts)]
        return total + balls().lift(*integrate(pieces, tolerance=_TIME_TOLERANCE)[:2])


def _samples(edges: Sequence[float]) -> Iterator[float]:
    return (a + fraction * (b - a) for a, b in pairwise(edges) if a < b for fraction in SAMPLE_FRACTIONS)


def _at_time(function: Callable[..., float], t: float) -> Callable[[float], float]:
    return lambda x: function(x, t)


def _at_place(function: Callable[..., float], x: float) -> Callable[[float], float]:
    return lambda t: function(x, t)

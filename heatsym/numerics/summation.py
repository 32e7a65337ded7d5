"""Two ways to sum a series to a cutoff, each with an estimate of what the cutoff leaves out."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property, lru_cache

import sympy as sp

from heatsym.algebra.arithmetic import Real
from heatsym.algebra.balls import Ball
from heatsym.algebra.numeric import Formula, Sources
from heatsym.model.forms import Held, Plus, Times
from heatsym.model.series import Series, Term
from heatsym.numerics.accuracy import Estimate
from heatsym.numerics.conductor import Conductor
from heatsym.numerics.duhamel import Duhamel
from heatsym.numerics.kernel import HeatKernel
from heatsym.numerics.modes import Modes, integral_depth, standing
from heatsym.numerics.places import Places
from heatsym.numerics.radial import kernel_for
from heatsym.numerics.tail import Tail

# The sum is compared with those that stop at these fractions of its highest wave number.
_CHECKPOINTS = (0.7, 0.85, 1.0)


class Summation:
    """The modes added one by one, and the quasi-static tail of any forcing. `reach` counts half-waves on the axis."""

    def __init__(self, series: Series, sources: Sources) -> None:
        self._series, self._sources, self._variables = series, sources, series.reduced.variables
        source = Plus(*(Times(forcing.profile, forcing.strength) for forcing in series.forcing))
        drift = series.speed if series.reduced.axis.periodic else sp.S.Zero
        self.conductor = Conductor(replace(series.reduced, source=source, drift=drift))
        self._closed = Formula(series.closed, self._variables, sources)
        self._envelope = Formula(series.envelope, self._variables, sources)
        self.is_finite = not any(term.range for term in series.terms)
        lasting = [forcing for forcing in series.forcing if self.conductor.data(forcing.strength).is_lasting]
        self._tails = [] if self.is_finite else [Tail(forcing, self.conductor, sources) for forcing in lasting]
        self.has_tail = bool(self._tails)
        self.depth = max((integral_depth(part) for t in series.terms for part in (t.coefficient, t.time)), default=0)
        self._modes = self._laid_out(series.terms, singles_first=not self._tails)
        self._faded = lru_cache(maxsize=4)(self._faded_modes)
        self._recent = lru_cache(maxsize=4)(self._recent_part)

    def _laid_out(self, terms: Iterable[Term], singles_first: bool = True) -> Modes:
        still = standing(terms, self._variables, self._series.speed)
        return Modes(still, self._variables, self._sources, singles_first)

    def reach_for(self, age: float, digits: int) -> float:
        """The reach at which what began this long ago has died away."""
        wave_number = math.sqrt((2.3 * digits + 2) / self.conductor.diffusivity) / math.sqrt(age)
        return 0.0 if self.is_finite else wave_number * self.conductor.length / math.pi / _CHECKPOINTS[0] + 4

    def _cutoffs(self, reach: float) -> list[float]:
        # The odd fraction keeps a cutoff off the eigenvalues, which two families might round differently.
        return [((math.floor(share * reach) + 0.7183) * math.pi / self.conductor.length) ** 2 for share in _CHECKPOINTS]

    def direct(self, places: Places, t: float, reach: float) -> Estimate:
        cutoffs, lag = self._cutoffs(reach), 0.0
        sums = places.sums(self._modes, t, [self._modes.count(cutoff) for cutoff in cutoffs])
        for tail in self._tails:
            rest = tail.beyond(places, t, cutoffs)
            sums = [first + last for first, last in zip(sums, rest, strict=True)]
            lag += tail.lag(places, t, cutoffs[-1], rest[-1])
        return self._assembled(places, t, sums, lag)

    def split(self, places: Places, t: float, reach: float, span: float) -> Estimate:
        """The modes as they were `span` ago, since left to fade, and the heat kernel for the source since then.

        Both parts converge fast whatever the source does, but the second is a double integral at each place.
        """
        modes, recent = self._faded(span), places.each(self._recent(span), t)
        sums = places.sums(modes, t, [modes.count(cutoff) for cutoff in self._cutoffs(reach)])
        return self._assembled(places, t, [partial + recent for partial in sums], 0.0)

    def _assembled(self, places: Places, t: float, sums: list[Ball], lag: Real) -> Estimate:
        envelope, whole = places.value(self._envelope, t), sums[-1]
        truncation = lag + sum(abs(whole.value - partial.value) for partial in sums[:-1])
        return Estimate(places.value(self._closed, t) + envelope * whole, abs(envelope.value) * truncation)

    @cached_property
    def kernel(self) -> HeatKernel:
        return kernel_for(self.conductor)

    def _recent_part(self, span: float) -> Callable[[float, float], Ball]:
        def part(x: float, t: float) -> Ball:
            return sum((each.older_than(span, x, t) for each in self._duhamels), self.kernel.from_inputs(x, t, span))

        return lru_cache(maxsize=64)(part)

    @cached_property
    def _duhamels(self) -> list[Duhamel]:
        """These stand in for time factors that are double integrals."""
        each = [Duhamel(forcing, self.conductor, self._sources) for forcing in self._series.forcing if self.depth > 1]
        return each if all(duhamel.applies for duhamel in each) else []

    def _faded_modes(self, span: float) -> Modes:
        reduced = self._series.reduced
        then = sp.S.Zero if self._duhamels else Held(reduced.time - sp.Rational(span))
        ago = reduced.time if self._duhamels else sp.Rational(span)

        def faded(term: Term) -> Term:
            fading = sp.exp(Times(-ago, Plus(Times(reduced.diffusivity, term.eigenvalue), reduced.loss)))
            return replace(term, time=Times(term.time.xreplace({reduced.time: then}), fading))

        return self._laid_out(map(faded, self._series.terms))

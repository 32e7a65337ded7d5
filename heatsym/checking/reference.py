"""What is known of one problem's true answer, kept for all the answers that are checked against it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache, cached_property
from itertools import islice
from typing import Any

import sympy as sp
from sympy import Expr

from heatsym.algebra.assumptions import Assumptions
from heatsym.algebra.context import Context
from heatsym.algebra.waves import ONE
from heatsym.checking.components import Decomposition, decompose
from heatsym.checking.ledger import Frequencies, Ledger
from heatsym.checking.trials import Trial, trials_for, with_sample_functions
from heatsym.model.conventions import Conventions
from heatsym.model.forms import Ref, Times
from heatsym.model.letters import Letters
from heatsym.model.series import Term
from heatsym.solving import Derivation
from heatsym.solving.answer import written_sum
from heatsym.solving.expansion import Expansion
from heatsym.solving.separation import series_of

_MOST_TRIALS = 10


class Reference:
    def __init__(self, derivation: Derivation) -> None:
        self.derivation, self.problem = derivation, derivation.problem
        self.places, self.time = self.problem.variables[:-1], self.problem.time
        self.decomposed = cache(self._decomposed)
        self.ledger = cache(self._ledger)

    @cached_property
    def trials(self) -> list[Trial]:
        return list(islice(trials_for(self.derivation), _MOST_TRIALS))

    @cached_property
    def modes(self) -> Expr:
        """The sum of all the eigenfunctions, each with weight 1."""
        return self.in_the_rod(series_of(self.derivation.spectrum, lambda mode: ONE))

    def in_the_rod(self, series: Expr) -> Expr:
        """A series of eigenfunctions as it stands in the answer at t = 0."""
        return Times(
            self.derivation.series.envelope, series.xreplace({self.derivation.spectrum.axis.variable: self.places[0]})
        )

    def units(self, trial: Trial) -> Frequencies:
        return tuple(math.pi / trial.number(axis.length) for axis in self.problem.axes)

    def wavenumber(self, trial: Trial) -> Callable[[int, int], Any]:
        family = self.derivation.spectrum.families[0]
        return lambda n, bits: trial.ball(family.wavenumber, {family.subscript: n}, bits).value

    def assumptions(self, trial: Trial) -> Assumptions:
        """The derivation's assumptions, with the decimals of an answer among the constants."""
        assumptions = self.derivation.assumptions.fork()
        assumptions.witness = assumptions.witness | {
            symbol: sp.Rational(float(d.value)) for symbol, d in trial.decimals.items()
        }
        return assumptions

    def expanded(self, function: Expr, trial: Trial) -> Expr:
        """A function of place and time as a series of the problem's eigenfunctions."""
        spectrum, envelope = self.derivation.spectrum, self.derivation.series.envelope
        data = (function / envelope).xreplace({self.places[0]: spectrum.axis.variable})
        context = Context(self.assumptions(trial), Letters(self.problem), Conventions())
        expansion = Expansion(data, spectrum, lambda mode: Ref.named("c", mode.subscript), context)
        found = (part for coefficients in expansion.coefficients for part in coefficients.nonzero())
        return self.in_the_rod(
            written_sum([Term(value, mode.shape, ONE, mode.eigenvalue, span) for mode, value, span in found])
        )

    def _decomposed(self, formula: Expr) -> Decomposition:
        return decompose(with_sample_functions(formula), self.places, self.derivation.assumptions)

    def _ledger(self, formula: Expr, number: int) -> Ledger:
        """The ledger of one of our own formulas, in the trial with this number."""
        trial = replace(self.trials[number])
        return Ledger(self.decomposed(formula).components, trial, self.time, self.units(trial))

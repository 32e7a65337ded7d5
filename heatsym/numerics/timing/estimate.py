"""The one-term estimate of a time: the steady part, the slowest mode that does not vanish, and a logarithm."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from operator import methodcaller

import sympy as sp
from sympy import Expr

from heatsym.algebra.numeric import Formula
from heatsym.algebra.tidy import size, tidy
from heatsym.errors import HeatsymError
from heatsym.model.forms import Cases, Definite, Field, Held, Plus, Ref, Times, loosened
from heatsym.model.series import Term
from heatsym.model.steps import Step, label, step
from heatsym.numerics.instances import Instance
from heatsym.numerics.rod import Rod
from heatsym.numerics.timing.peaks import highest
from heatsym.spectrum.roots import root_sources

_MEMBERS = 12
# A longer quantity is given as a decimal.
_LONGEST = 20
_DIGITS = 6


class OneTerm:
    def __init__(self, instance: Instance) -> None:
        self._instance, self._series, problem = instance, instance.derivation.series, instance.derivation.problem
        self._problem, (self._x, self._t) = problem, problem.variables
        self._sources = root_sources(self._series.roots and self._series.roots.map(instance.put_in))
        self._rod = Rod(problem.map(instance.put_in))

    def worked(self, target: Expr, place: Expr | None, accurate: float) -> tuple[float | None, Step]:
        """The estimate and its working, or None and the reason. With no place, it is taken at its own maximum."""
        switches = [time for data in self._rod.inputs for time in data.switches(math.inf)]
        steady, modes = self._steady(), self._modes()
        if self._series.speed != 0:
            return _none("travelling")
        if any(time > accurate for time in switches):
            return _none("switch to come")
        if steady is None or modes is None:
            return _none("unsteady")
        for mode in modes:
            rate, term = mode
            where = self._hottest(steady, term, accurate) if place is None else place
            # The x of a coefficient's integral is not the place.
            bound = {integral: integral for integral in term.atoms(Definite)}
            amplitude = term.xreplace(bound | {self._x: where, self._t: sp.S.Zero})
            elsewhere = max(abs(self._number(term, x)) for x in self._rod.probes(0.0))
            if abs(self._number(amplitude)) > 1e-9 * elsewhere:
                break
        else:
            return _none("no mode")
        level = self._at(steady, where)
        remaining = self._number(target) - self._number(level)
        ratio = self._number(amplitude) / remaining if remaining else math.nan
        time = math.log(ratio) / self._number(rate) if ratio > 0 else math.nan
        if not time > max(switches, default=0.0):
            return _none("out of reach")
        parts = [self._shown(part) for part in (level, amplitude, rate)]
        u, exact = Field.named(self._problem.unknown), not sp.Tuple(*parts).has(sp.Float)
        # Letters beside a decimal would suggest that the decimal does not depend on them.
        level, amplitude, rate = parts if exact else (self._shown(self._instance.put_in(part)) for part in parts)
        quotient = self._shown(amplitude / Held(target - level)) if exact else sp.Float(ratio, _DIGITS)
        growing = self._number(rate) < 0
        logarithm = sp.log(self._shown(1 / quotient) if growing else quotient, evaluate=False)
        fading = sp.exp(Held(-rate) * self._t if growing else -(Held(rate) * self._t))
        return time, step(
            "time until.estimate",
            steady=level != 0,
            growing=growing,
            top=label(self._x, "~" if where.has(sp.Float) else "=", where) if place is None else None,
            term=term if size(term) <= 3 * _LONGEST and not term.has(Definite) else None,
            one_term=label(u.at(where, self._t), "~", Plus(level, Times(Held(amplitude), fading))),
            solved=label(
                self._t, "~", Times(1 / Held(-rate if growing else rate), logarithm), "~", sp.Float(time, _DIGITS)
            ),
        )

    def _number(self, formula: Expr, x: float = 0.0, t: float = 0.0) -> float:
        return float(Formula(self._instance.put_in(formula), (self._x, self._t), self._sources).sharp(x, t).value)

    def _late(self, formula: Expr) -> Expr:
        return formula.xreplace({node: sp.S.One for node in formula.atoms(sp.Heaviside) if node.has(self._t)})

    def _steady(self) -> Expr | None:
        """The part that does not change once the last switch is past."""
        closed, limit = loosened(self._late(self._series.closed)), self._instance.derivation.steady_state
        if closed.has(self._t):
            return None
        if limit is not None:
            return None if limit.atoms(sp.core.numbers.Infinity) else limit
        still = [term for term in self._series.terms if not self._late(term.time).has(self._t)]
        if any(term.range for term in still):
            return None
        return Plus(closed, *(self._product(term) for term in still))

    def _product(self, term: Term) -> Expr:
        return Times(Held(term.coefficient), self._series.envelope, Held(term.shape), self._late(term.time))

    def _members(self) -> Iterator[Term]:
        for term in self._series.terms:
            if not (span := term.range):
                yield term
                continue
            for n in range(span.first, span.first + _MEMBERS):
                if n not in span.skipped:
                    yield replace(term.map(methodcaller("xreplace", {span.index: sp.Integer(n)})), range=None)

    def _modes(self) -> list[tuple[Expr, Expr]] | None:
        """Each rate with the sum of its terms, slowest first. None if some term is more than a mode left to itself."""
        reduced = self._series.reduced
        groups: dict[float, tuple[Expr, list[Term]]] = {}
        for term in self._members():
            time = loosened(self._late(term.time))
            if not time.has(self._t):
                continue
            rate = loosened(reduced.diffusivity * term.eigenvalue + reduced.loss)
            if time.has(Definite) or sp.expand(time.diff(self._t) / time + rate) != 0:
                return None
            groups.setdefault(float(f"{self._number(rate):.11g}"), (rate, []))[1].append(term)
        found = [
            (rate, Plus(*(self._product(self._tidied(t)) for t in terms)))
            for _, (rate, terms) in sorted(groups.items())
        ]
        heights = [max(abs(self._number(term, x)) for x in self._rod.probes(0.0)[:5]) for _, term in found[:_MEMBERS]]
        floor = 1e-12 * max(heights) if any(term.has(Definite) for _, term in found) else 0.0
        return [mode for mode, height in zip(found, heights, strict=False) if height > floor]

    def _tidied(self, term: Term) -> Term:
        return term if term.coefficient.has(Ref, Definite) else replace(term, coefficient=tidy(term.coefficient))

    def _hottest(self, steady: Expr, term: Expr, t: float) -> Expr:
        """Where the one-term formula is greatest: exactly, if that is a simple fraction of the way along."""
        rod, axis = self._rod, self._problem.axis
        whole = Plus(steady, term) if steady.has(self._x) else term
        formula = Formula(self._instance.put_in(whole), (self._x, self._t), self._sources)
        places = [rod.start + rod.length * j / 96 for j in range(96)] + [rod.end]
        _, x = highest(lambda x: formula.sharp(x, t).value, places, 1e-8)
        share = (x - rod.start) / rod.length
        simple = Fraction(share).limit_denominator(24)
        return axis.start + sp.Rational(simple) * axis.length if abs(simple - share) < 1e-6 else sp.Float(x, _DIGITS)

    def _at(self, formula: Expr, place: Expr) -> Expr:
        """The formula at a place, with the piece chosen that holds there."""
        x = self._number(place)
        for cases in formula.atoms(Cases):
            chosen = Cases(*(sp.Tuple(j, case[1]) for j, case in enumerate(cases.args)))
            if not math.isnan(number := self._number(chosen, x)):
                formula = formula.xreplace({cases: cases.args[round(number)][0]})
        if formula.has(Cases, Definite):
            return sp.Float(self._number(formula, x), _DIGITS)
        return formula.xreplace({self._x: place})

    def _shown(self, quantity: Expr) -> Expr:
        """Exact where that is short, and otherwise a decimal."""
        if not quantity.has(Definite, sp.Float):
            try:
                neat = loosened(quantity) if quantity.has(Ref) else tidy(loosened(quantity))
            except HeatsymError:
                neat = quantity
            if size(neat) <= _LONGEST and (not neat.has(Ref) or neat.free_symbols):
                return neat
        return sp.Float(self._number(quantity), _DIGITS)


def _none(reason: str) -> tuple[None, Step]:
    return None, step("time until.no estimate", reason=reason)

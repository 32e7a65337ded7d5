"""The terms of a series laid out in order of eigenvalue, with their numbers cached."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from operator import itemgetter

import sympy as sp
from sympy import Expr, Symbol

from heatsym.algebra.arithmetic import FLOAT_BITS
from heatsym.algebra.balls import Ball
from heatsym.algebra.numeric import Formula, Sources
from heatsym.model.forms import Definite, Index, Plus, Times
from heatsym.model.series import Term


class Family:
    """The terms that share a shape and a range. A single mode is a family that ignores its index."""

    def __init__(self, terms: Sequence[Term], variables: Sequence[Symbol], sources: Sources) -> None:
        x, t = variables
        self.range = terms[0].range
        index = self.range.index if self.range else Index("")
        self.next = self.range.first if self.range else 0
        self.eigenvalue = Formula(terms[0].eigenvalue, [index], sources)
        self.shape = Formula(terms[0].shape, [index, x], sources)
        self._coefficients = [Formula(term.coefficient, [index], sources) for term in terms]
        self.times = [Formula(term.time, [index, t], sources) for term in terms]
        self._known: dict[tuple[int, int], list[Ball]] = {}

    def coefficients(self, n: int, bits: int = FLOAT_BITS) -> list[Ball]:
        """One for each of the time factors."""
        if (n, bits) not in self._known:
            self._known[n, bits] = [self._coefficient(part, n, bits) for part in range(len(self.times))]
        return self._known[n, bits]

    def amplitude(self, n: int, t: float, bits: int) -> Ball:
        pairs = zip(self.coefficients(n, bits), self.times, strict=True)
        first, *rest = (coefficient * time.ball(n, t, bits=bits) for coefficient, time in pairs)
        return sum(rest, first)

    def _coefficient(self, part: int, n: int, bits: int) -> Ball:
        if bits > FLOAT_BITS:
            return self._coefficients[part].ball(n, bits=bits)
        # A coefficient that is zero has no digits of its own to find: it need only be small beside its neighbours.
        first, near = (
            max((abs(self._known[m, bits][part].value) for m in pair if (m, bits) in self._known), default=0.0)
            for pair in ((1, 2), (n - 2, n - 1))
        )
        # The rounding of a wave's phase grows with n, in the shape as well, so more digits here would be wasted.
        return self._coefficients[part].sharp(n, negligible=1e-13 * max(first, n * near))


class Modes:
    """With `singles_first`, the terms outside any family are in every partial sum, whatever their eigenvalues."""

    def __init__(
        self, terms: Iterable[Term], variables: Sequence[Symbol], sources: Sources, singles_first: bool = True
    ) -> None:
        groups: dict[object, list[Term]] = {}
        for term in terms:
            groups.setdefault((term.shape, term.range), []).append(term)
        self._waiting = [Family(group, variables, sources) for group in groups.values()]
        self.is_finite = not any(family.range for family in self._waiting)
        self._singles_first = singles_first or self.is_finite
        self.eigenvalues: list[float] = []
        self._own_eigenvalues: list[float] = []
        self.members: list[tuple[Family, int]] = []
        self._cutoff = -1.0
        self._shapes = lru_cache(maxsize=1024)(_growing_list)
        self._amplitudes = lru_cache(maxsize=1024)(_growing_list)

    def count(self, cutoff: float) -> int:
        """How many modes have an eigenvalue up to `cutoff`."""
        if cutoff > self._cutoff:
            taken = (mode for family in list(self._waiting) for mode in self._take(family, cutoff))
            found = sorted(taken, key=itemgetter(0))
            self.eigenvalues += [eigenvalue for eigenvalue, _, _ in found]
            self.members += [(family, n) for _, family, n in found]
            self._cutoff = cutoff
        return bisect_right(self.eigenvalues, cutoff)

    def _take(self, family: Family, cutoff: float) -> Iterable[tuple[float, Family, int]]:
        if family.range is None:
            eigenvalue = 0.0 if self._singles_first else family.eigenvalue.sharp(0).value
            if eigenvalue <= cutoff:
                self._waiting.remove(family)
                yield eigenvalue, family, 0
            return
        while (eigenvalue := family.eigenvalue.ball(family.next).value) <= cutoff:
            if family.next not in family.range.skipped:
                yield eigenvalue, family, family.next
            family.next += 1

    def own_eigenvalues(self, count: int) -> list[float]:
        """The true eigenvalues, which `eigenvalues` gives as zero for single modes that are put first."""
        known = self._own_eigenvalues
        known += [family.eigenvalue.sharp(n).value for family, n in self.members[len(known) : count]]
        return known[:count]

    def shape(self, position: int, x: float) -> Ball:
        family, n = self.members[position]
        return family.shape.ball(n, x)

    def shapes(self, x: float, count: int, bits: int = FLOAT_BITS) -> list[Ball]:
        known = self._shapes(x, bits)
        known += [family.shape.ball(n, x, bits=bits) for family, n in self.members[len(known) : count]]
        return known[:count]

    def amplitudes(self, t: float, count: int, bits: int = FLOAT_BITS) -> list[Ball]:
        known = self._amplitudes(t, bits)
        known += [family.amplitude(n, t, bits) for family, n in self.members[len(known) : count]]
        return known[:count]


def _growing_list(_: float, __: int) -> list[Ball]:
    return []


def integral_depth(expression: Expr) -> int:
    """How deeply integrals are nested in it, which is what its value costs."""
    return max(map(integral_depth, expression.args), default=0) + isinstance(expression, Definite)


def standing(terms: Iterable[Term], variables: Sequence[Symbol], speed: Expr) -> Iterable[Term]:
    """Travelling waves as standing ones: X(x + s) = X(s) cos(mu x) + X(s + pi/(2 mu)) sin(mu x)."""
    x, t = variables
    for term in terms:
        if speed == 0 or not term.shape.has(x):
            yield term
            continue
        mu = sp.sqrt(term.eigenvalue)
        for wave, lead in ((sp.cos, sp.S.Zero), (sp.sin, sp.pi / (2 * mu))):
            moved = term.shape.xreplace({x: Plus(speed * t, lead)})
            yield replace(term, shape=wave(mu * x), time=Times(term.time, moved))

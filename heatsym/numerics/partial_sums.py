"""The first terms of a series, as ordinary SymPy or as a number."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import product

import sympy as sp
from sympy import Expr

from heatsym.algebra.arithmetic import is_finite, reals
from heatsym.algebra.numeric import PRECISIONS, Formula
from heatsym.errors import HeatsymError
from heatsym.model.forms import Held, Plus, Ref, Times, Total, plain
from heatsym.model.problem import Problem
from heatsym.model.series import Range, Series
from heatsym.numerics.accuracy import named
from heatsym.spectrum.roots import root_function, root_sources

_MOST_TERMS = 10_000
_DIGITS = 30


def partial_sum(problem: Problem, series: Series, last: int) -> Expr:
    """The series up to `last` in each index. Modes that were worked apart, and closed terms, are always included."""
    rank = max((len(term.ranges) for term in series.terms), default=1) or 1
    if last**rank > _MOST_TERMS:
        count = " × ".join([str(last)] * rank)
        raise HeatsymError(f"A partial sum of {count} terms is too long: the limit is {_MOST_TERMS}.")
    parts = (part for r in series.all_roots for part in (r.length, *r.transfer, r.inner_radius or sp.S.Zero))
    if missing := set().union(*(part.free_symbols for part in parts)):
        raise HeatsymError(f"The roots depend on {', '.join(sorted(map(str, missing)))}. Give each a value.")
    writer = _Writer(series, last)
    terms = [each for term, ranges in _products(problem, series) for each in writer.members(term, ranges)]
    return writer.closed(series.closed) + plain(series.envelope) * sp.Add(*terms)


def _products(problem: Problem, series: Series) -> Iterator[tuple[Expr, tuple[Range, ...]]]:
    x = problem.variables[0]
    for term in series.terms:
        shape = term.shape.xreplace({x: x + series.speed * problem.time})
        yield Times(term.coefficient, shape, term.time), term.ranges


def _with_totals(node: Expr, change: Callable[[Expr, Range], Expr]) -> Expr:
    """The node with each outermost infinite sum changed, given its term and its range."""
    if isinstance(node, Total) and node.args[3] == sp.oo:
        term, index, first, _, skipped = node.args
        return change(term, Range(index, int(first), tuple(map(int, skipped))))
    return node.func(*(_with_totals(part, change) for part in node.args)) if node.args and node.has(Total) else node


class _Writer:
    def __init__(self, series: Series, last: int) -> None:
        self._roots, self._last = {roots.name: roots for roots in series.all_roots}, last
        self._factor = cache(self._plain_factor)

    def closed(self, expression: Expr) -> Expr:
        written = _with_totals(expression, lambda term, span: sp.Add(*self.members(term, [span])))
        return plain(self._with_numbers(written))

    def members(self, term: Expr, ranges: Sequence[Range]) -> Iterator[Expr]:
        """Most factors of a double sum hold only one of its indices, and so are written once for many terms."""
        factors = [(factor, factor.free_symbols) for factor in _factors(term)]
        runs = [
            [(s.index, sp.Integer(n)) for n in range(s.first, self._last + 1) if n not in s.skipped] for s in ranges
        ]
        for member in product(*runs):
            parts = []
            for factor, symbols in factors:
                parts.append(self._factor(factor, tuple(pair for pair in member if pair[0] in symbols)))
                if parts[-1] == 0:
                    break
            else:
                yield sp.Mul(*parts)

    def _plain_factor(self, factor: Expr, member: tuple[tuple[Expr, Expr], ...]) -> Expr:
        return self.closed(factor.xreplace(dict(member)))

    def _with_numbers(self, expression: Expr) -> Expr:
        numbers = {
            root: sp.Float(root_function(self._roots[root.name], _DIGITS)(int(root.subscripts[0])), _DIGITS)
            for root in expression.atoms(Ref)
            if root.name in self._roots
        }
        # SymPy would find these itself, many times more slowly.
        for function in expression.atoms(sp.besselj, sp.bessely):
            order, place = function.args
            if place.has(Ref) and not place.free_symbols and (place := plain(place.xreplace(numbers))).is_number:
                precise = reals(PRECISIONS[1])
                value = precise.function(type(function).__name__)(int(order), precise.constant(place.evalf(_DIGITS)))
                numbers[function] = sp.Float(value, _DIGITS)
        return expression.xreplace(numbers)


def _factors(node: Expr) -> list[Expr]:
    return [f for part in node.args for f in _factors(part)] if isinstance(node, sp.Mul | Times | Held) else [node]


class PartialValues:
    """The value with each sum cut off after a given number of values of its index."""

    def __init__(self, problem: Problem, series: Series) -> None:
        self._problem, self._series = problem, series
        self._formula = lru_cache(maxsize=16)(self._cut_off)

    def at(self, terms: int, point: Sequence[float]) -> float:
        ball = self._formula(terms).sharp(*point, negligible=1e-14)
        if not is_finite(ball.value):
            raise HeatsymError(f"The partial sum has no finite value at {named(self._problem, point)}.")
        return float(ball.value)

    def _cut_off(self, count: int) -> Formula:
        def summed(term: Expr, *ranges: Range) -> Expr:
            term = _with_totals(term, summed)
            for span in reversed(ranges):
                term = Total(term, span.index, span.first, span.first + count - 1, sp.Tuple(*span.skipped))
            return term

        series = self._series
        parts = (summed(term, *ranges) for term, ranges in _products(self._problem, series))
        whole = Plus(summed(series.closed), Times(series.envelope, Plus(*parts)))
        return Formula(whole, self._problem.variables, root_sources(*series.all_roots))

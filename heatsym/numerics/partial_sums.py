"""The first terms of a series, as ordinary SymPy."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from heatsym.errors import HeatsymError
from heatsym.model.forms import Ref, plain
from heatsym.model.problem import Problem
from heatsym.model.series import Series
from heatsym.spectrum.roots import root_function

_MOST_TERMS = 10_000
_DIGITS = 30


def partial_sum(problem: Problem, series: Series, last: int) -> Expr:
    """The series up to the index `last`. Modes that were worked apart, and the closed part, are always included."""
    if last > _MOST_TERMS:
        raise HeatsymError(f"A partial sum of {last} terms is too long: the limit is {_MOST_TERMS}.")
    roots, x = series.roots, problem.axis.variable
    if roots and (missing := set().union(*(part.free_symbols for part in (roots.length, *roots.transfer)))):
        raise HeatsymError(f"The roots depend on {', '.join(sorted(map(str, missing)))}. Give each a value.")
    terms = []
    for term in series.terms:
        shape = term.shape.xreplace({x: x + series.speed * problem.time})
        product = sp.Tuple(term.coefficient, shape, term.time)
        members = (
            [
                {term.range.index: sp.Integer(n)}
                for n in range(term.range.first, last + 1)
                if n not in term.range.skipped
            ]
            if term.range
            else [{}]
        )
        for member in members:
            parts = product.xreplace(member)
            if roots:
                numbers = {root: root_function(roots, _DIGITS)(int(root.subscripts[0])) for root in parts.atoms(Ref)}
                parts = parts.xreplace({root: sp.Float(number, _DIGITS) for root, number in numbers.items()})
            terms.append(sp.Mul(*map(plain, parts)))
    return plain(series.closed) + plain(series.envelope) * sp.Add(*terms)

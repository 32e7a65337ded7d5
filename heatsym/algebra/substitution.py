"""Putting formulas in for unspecified functions, and numbers in for indices."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import sympy as sp
from sympy import Expr
from sympy.core.function import AppliedUndef

from heatsym.model.forms import Held, loosened


def with_functions(formula: Expr, sample: Callable[[Expr], Expr]) -> Expr:
    """With sample(call) for each call of an unspecified function, and its derivatives carried out."""
    if not formula.has(AppliedUndef):
        return formula
    formula = formula.replace(lambda node: isinstance(node, AppliedUndef), sample)
    return formula.replace(lambda node: isinstance(node, sp.Derivative | sp.Subs), lambda node: node.doit())


def with_indices(expression: Expr, at: Mapping[Expr, Expr]) -> Expr:
    """With numbers for the indices, and any held sum of numbers added up."""
    expression = expression.xreplace(at)
    sums = {held: loosened(held) for held in expression.atoms(Held) if all(t.is_Rational for t in held.args[0].args)}
    return loosened(expression.xreplace(sums)) if sums and isinstance(expression, sp.exp) else expression.xreplace(sums)

"""Putting arguments into functions, formulas in for unspecified functions, and numbers in for indices."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import sympy as sp
from sympy import Expr
from sympy.core.function import AppliedUndef

from heatsym.model.forms import Held, loosened

_WAVES = (sp.sin, sp.cos, sp.sinh, sp.cosh)


def called(function: sp.FunctionClass, argument: Expr) -> Expr:
    """function(argument), without SymPy's slow search for a simpler form where there can be none.

    That is so for a product that holds a letter, since heatsym's letters carry no assumptions.
    """
    if (function is sp.exp or function in _WAVES) and argument.is_Mul and argument.free_symbols:
        factors = argument.args
        is_plain = not any(isinstance(factor, sp.log | sp.Add) for factor in factors)
        if is_plain and (function is sp.exp or not (factors[0].is_Number and factors[0] < 0)):
            return function(argument, evaluate=False)
    return function(argument)


def replaced(expression: Expr, change: Mapping[Expr, Expr]) -> Expr:
    """SymPy's xreplace, but quick on sines, cosines and exponentials."""
    if expression in change:
        return change[expression]
    parts = [replaced(part, change) for part in expression.args]
    if all(new is old for new, old in zip(parts, expression.args, strict=True)):
        return expression
    return called(expression.func, parts[0]) if isinstance(expression, (sp.exp, *_WAVES)) else expression.func(*parts)


def with_functions(formula: Expr, sample: Callable[[Expr], Expr]) -> Expr:
    """With sample(call) for each call of an unspecified function, and its derivatives carried out."""
    if not formula.has(AppliedUndef):
        return formula
    formula = formula.replace(lambda node: isinstance(node, AppliedUndef), sample)
    return formula.replace(lambda node: isinstance(node, sp.Derivative | sp.Subs), lambda node: node.doit())


def with_indices(expression: Expr, at: Mapping[Expr, Expr]) -> Expr:
    """With numbers for the indices, and any held sum of numbers added up."""
    expression = replaced(expression, at)
    sums = {held: loosened(held) for held in expression.atoms(Held) if all(t.is_Rational for t in held.args[0].args)}
    return loosened(expression.xreplace(sums)) if sums and isinstance(expression, sp.exp) else expression.xreplace(sums)

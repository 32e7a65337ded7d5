"""Where a formula jumps, bends or peaks, and where it holds an impulse: what a quadrature must be told."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

import sympy as sp
from sympy import Expr, Symbol

from heatsym.algebra.arithmetic import Real
from heatsym.errors import HeatsymError
from heatsym.model.forms import Binder, Cases, Over, Plus, loosened

_SAMPLES = 400
_PEAKED = (sp.sech, sp.tanh, sp.cosh, sp.atan, sp.erf, sp.erfc, sp.log)


class Marker(NamedTuple):
    """A formula that is zero at a landmark."""

    formula: Expr
    is_linear: bool


class Impulse(NamedTuple):
    """weight * DiracDelta(variable - place). The weight may hold the variable."""

    place: Expr
    weight: Expr


def markers(expression: Expr, variable: Symbol, peaks: bool = True) -> list[Marker]:
    """The markers of every jump and kink and, with `peaks`, of places where a narrow feature may stand."""
    found = dict.fromkeys(_marking(loosened(expression), variable, peaks))
    return [Marker(each, _degree(each, variable) == 1) for each in found if variable in each.free_symbols]


def _marking(node: Expr, variable: Symbol, peaks: bool) -> Iterator[Expr]:
    if not node.has(variable):
        return
    if isinstance(node, Binder):
        body, bound, lower, upper = node.args[:4]
        inside = [] if bound == variable else _marking(body, variable, peaks)
        for formula in inside:
            if not formula.has(bound):
                yield formula
        for formula in () if bound == variable else _marking(body, bound, False):
            yield from (formula.xreplace({bound: limit}) for limit in (lower, upper) if limit.is_finite is not False)
        return
    if node.is_Relational:
        yield node.lhs - node.rhs
    elif isinstance(node, sp.Heaviside | sp.DiracDelta | sp.Abs | sp.sign):
        yield node.args[0]
    elif isinstance(node, sp.Min | sp.Max):
        yield from (a - b for a, b in combinations(node.args, 2))
    elif isinstance(node, sp.floor | sp.ceiling):
        yield sp.sin(sp.pi * node.args[0], evaluate=False)
    elif peaks and (node.is_Pow or isinstance(node, _PEAKED)) and _degree(node.args[0], variable) == 1:
        yield node.args[0]
    elif peaks and (node.is_Pow or isinstance(node, sp.exp)) and _degree(node.args[0], variable) == 2:
        yield node.args[0].diff(variable)
    for part in node.args:
        yield from _marking(part, variable, peaks)


def _degree(node: Expr, variable: Symbol) -> float:
    """The degree as written, or inf for anything but a polynomial."""
    if variable not in node.free_symbols:
        return 0
    if node.is_Add or node.is_Mul:
        degrees = [_degree(part, variable) for part in node.args]
        return max(degrees) if node.is_Add else sum(degrees)
    if node.is_Pow and node.exp.is_Integer and node.exp > 0:
        return int(node.exp) * _degree(node.base, variable)
    return 1 if node == variable else math.inf


def zeros(function: Callable[[Real], Real], is_linear: bool, lower: Real, upper: Real) -> list[Real]:
    """The places in [lower, upper] where a marker changes sign."""
    if is_linear:
        origin = lower - lower
        at_origin = function(origin)
        step = 1 + abs(at_origin)
        slope = function(origin + 1) - at_origin if step < 4 else (function(step) - at_origin) / step
        if not slope:
            return []
        place = -at_origin / slope
        place -= function(place) / slope
        return [place] if lower <= place <= upper else []
    places = [lower + (upper - lower) * i / _SAMPLES for i in range(_SAMPLES)] + [upper]
    signs = [function(place) > 0 for place in places]
    found = []
    for (a, before), (b, after) in pairwise(zip(places, signs, strict=True)):
        if before != after:
            for _ in range(1100):
                middle = (a + b) / 2
                if not a < middle < b:
                    break
                a, b = (middle, b) if (function(middle) > 0) == before else (a, middle)
            found.append(b)
    return found


def impulses(expression: Expr, variable: Symbol) -> tuple[Expr, list[Impulse]]:
    """The expression without its Dirac deltas in this variable, and those deltas."""
    # A delta in the variable of an inner integral belongs to that integral.
    inner = {d for part in expression.atoms(Binder) for d in part.args[0].atoms(sp.DiracDelta) if d.has(part.args[1])}
    deltas = sorted((d for d in expression.atoms(sp.DiracDelta) - inner if d.has(variable)), key=sp.default_sort_key)
    if not deltas:
        return expression, []
    found = []
    for delta in deltas:
        argument = loosened(delta.args[0])
        if len(delta.args) > 1 or _degree(argument, variable) != 1:
            raise HeatsymError(f"No number can be found for {delta}. Write it as a multiple of δ({variable} - a).")
        slope = argument.diff(variable)
        weight = _multiplier(loosened(expression), loosened(delta))
        found.append(Impulse(-argument.xreplace({variable: sp.S.Zero}) / slope, Over(weight, sp.Abs(slope))))
    return loosened(expression).xreplace({loosened(delta): sp.S.Zero for delta in deltas}), found


def _multiplier(node: Expr, delta: Expr) -> Expr:
    if node == delta or not node.has(delta):
        return sp.Integer(node == delta)
    if node.is_Add:
        return Plus(*(_multiplier(term, delta) for term in node.args))
    if node.is_Mul and sum(factor.has(delta) for factor in node.args) == 1:
        return sp.Mul(*(_multiplier(factor, delta) if factor.has(delta) else factor for factor in node.args))
    if isinstance(node, Cases):
        return Cases(*(sp.Tuple(_multiplier(value, delta), condition) for value, condition in node.args))
    if isinstance(node, Binder):
        return node.func(_multiplier(node.args[0], delta), *node.args[1:])
    raise HeatsymError(f"{delta} has a meaning only as a factor, not inside a power or another function.")

"""The one pass from SymPy to boxes.

It reads only types and arguments. SymPy's printers, ordering and assumptions are far too slow for whole pages.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp
from sympy import Expr

from heatsym.model.answer import Rounded
from heatsym.model.forms import Bracket, Cases, Definite, Field, Held, Over, Plus, Power, Ref, Times, Total
from heatsym.model.problem import Problem
from heatsym.model.steps import Statement
from heatsym.writing.document import Counting, Math
from heatsym.writing.notation import arithmetic, conditions, functions
from heatsym.writing.notation.boxes import Atom, Box, Chain, Fence, Ranged
from heatsym.writing.notation.compose import EULER, divided, grouped, listed, multiplied, named, signed, unsigned
from heatsym.writing.notation.order import Order

_USUAL_VARIABLES = ("x", "y", "z", "r", "t")
_INFINITY = Atom("mark", "oo")
_CONSTANTS: dict[Expr, Box] = {
    sp.pi: named("pi"),
    sp.E: EULER,
    sp.I: named("i"),
    sp.oo: _INFINITY,
    -sp.oo: signed(True, _INFINITY),
}


@dataclass(frozen=True)
class Style:
    """The conventions that a reader may choose. `partials` writes ∂u/∂x in place of u_x."""

    partials: bool = False
    # The name of the unit step.
    step: str = "H"

    def suited_to(self, problem: Problem) -> Style:
        """The style, with another name for the step if the problem has an H of its own."""
        names = [problem.unknown, *map(str, problem.constants), *(call.func.__name__ for call in problem.functions)]
        return replace(self, step="step") if self.step in names else self


DEFAULT_STYLE = Style()


class Layout:
    """Lays out the formulas of one page, and remembers the parts that recur."""

    def __init__(self, order: Order, style: Style, slashed: bool = False) -> None:
        self.order, self.style, self.slashed = order, style, slashed
        self._boxes: dict[Math, Box] = {}
        self.in_scripts = self if slashed else Layout(order, style, slashed=True)

    @classmethod
    def of(cls, variables: Sequence[sp.Symbol] = (), style: Style = DEFAULT_STYLE) -> Layout:
        names = [variable.name for variable in variables] or _USUAL_VARIABLES
        return cls(Order(names[:-1], names[-1:]) if len(names) > 1 else Order(names, ()), style)

    def box(self, node: Math) -> Box:
        box = self._boxes.get(node)
        if box is None:
            box = self._boxes[node] = _RULES.get(type(node), _other)(self, node)
        return box

    def script(self, node: Expr) -> Box:
        """An exponent, a subscript or a limit, where fractions take a slash."""
        return self.in_scripts.box(node)

    def binding(self, variable: sp.Symbol, counts: bool) -> Layout:
        """The layout inside a sum or an integral, where the bound letter is an index or a variable."""
        order, name = self.order, variable.name
        if order.traits(variable):
            return self
        space, indices = (order.space, (*order.indices, name)) if counts else ((*order.space, name), order.indices)
        return Layout(Order(space, order.time, indices), self.style, self.slashed)


def _statement(layout: Layout, statement: Statement) -> Box:
    sides, signs = [layout.box(statement.sides[0])], []
    for sign, side in zip(statement.signs, map(layout.box, statement.sides[1:]), strict=True):
        if sign != "=" or side != sides[-1]:
            sides.append(side)
            signs.append(sign)
    return Chain(tuple(sides), tuple(signs)) if signs else sides[0]


def _counting(layout: Layout, counting: Counting) -> Box:
    values = [arithmetic.integer(counting.first + step) for step in range(3)]
    return Chain((layout.box(counting.index), listed([*values, Atom("mark", "dots")], ", ")), ("=",))


def _series(layout: Layout, term: Box, index: Expr, first: Expr, last: Expr, skipped: Sequence[Expr] = ()) -> Box:
    letter = layout.box(index)
    below = [Chain((letter, layout.script(first)), ("=",))]
    if skipped:
        below.append(Chain((letter, listed([layout.script(value) for value in skipped])), ("!=",)))
    negative, term = unsigned(term)
    return signed(negative, Ranged("sum", grouped(term), letter, tuple(below), layout.script(last)))


def _integral(layout: Layout, integrand: Box, variable: Expr, *limits: Expr) -> Box:
    below = tuple(layout.script(limit) for limit in limits[:-1])
    above = layout.script(limits[-1]) if limits else None
    return Ranged("integral", grouped(integrand), layout.box(variable), below, above)


def _total(layout: Layout, node: Expr) -> Box:
    term, index, first, last, skipped = node.args
    return _series(layout, layout.binding(index, counts=True).box(term), index, first, last, skipped.args)


def _definite(layout: Layout, node: Expr) -> Box:
    return _integral(layout, layout.binding(node.args[1], counts=False).box(node.args[0]), *node.args[1:])


def _bracket(layout: Layout, node: Expr) -> Box:
    body, variable, lower, upper = node.args
    inner = layout.binding(variable, counts=False).box(body)
    return Ranged("bracket", inner, layout.box(variable), (layout.script(lower),), layout.script(upper))


def _sum_or_integral(layout: Layout, node: Expr) -> Box:
    counts = type(node) is sp.Sum
    inner = layout
    for limits in node.limits:
        inner = inner.binding(limits[0], counts)
    box = inner.box(node.function)
    for limits in node.limits:
        box = _series(inner, box, *limits) if counts else _integral(inner, box, *limits)
    return box


def _other(layout: Layout, node: Expr) -> Box:
    if node in _CONSTANTS:
        return _CONSTANTS[node]
    if node.is_Rational:
        return arithmetic.rational(layout, node)
    if node.is_Relational:
        return conditions.relation(layout, node)
    if not node.args:
        return named(node.name if node.is_Symbol else str(node))
    return functions.function(layout, node)


_RULES: dict[Any, Callable[[Layout, Any], Box]] = {
    Statement: _statement,
    Counting: _counting,
    sp.Add: arithmetic.ordered_sum,
    sp.Mul: arithmetic.ordered_product,
    sp.Pow: arithmetic.ordered_product,
    sp.Float: arithmetic.decimal,
    Rounded: arithmetic.rounded,
    Held: lambda layout, node: layout.box(node.args[0]),
    Plus: arithmetic.given_sum,
    Times: lambda layout, node: multiplied(map(layout.box, node.args)),
    Over: lambda layout, node: divided(layout.box(node.args[0]), layout.box(node.args[1]), layout.slashed),
    Power: lambda layout, node: arithmetic.power(layout, *node.args),
    Total: _total,
    Definite: _definite,
    Bracket: _bracket,
    sp.Sum: _sum_or_integral,
    sp.Integral: _sum_or_integral,
    Cases: conditions.branches,
    sp.Piecewise: conditions.branches,
    sp.And: conditions.conjunction,
    sp.Or: conditions.disjunction,
    Ref: functions.reference,
    Field: functions.reference,
    sp.Indexed: functions.indexed,
    sp.Derivative: functions.derivative,
    sp.Subs: functions.substituted,
    sp.Tuple: lambda layout, node: Fence(listed([layout.box(part) for part in node.args] or [named("")])),
}

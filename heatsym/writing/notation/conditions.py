"""The layout of relations, intervals and definitions by cases."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp
from sympy import Expr

from heatsym.writing.notation.boxes import Atom, Box, Branches, Chain, Fence
from heatsym.writing.notation.compose import listed
from heatsym.writing.notation.order import INDEX, VARIABLE

if TYPE_CHECKING:
    from heatsym.writing.notation.layout import Layout

_RISING = {">": "<", ">=": "<="}


def branches(layout: Layout, node: Expr) -> Box:
    rows = (case.args for case in node.args)
    return Branches(tuple((layout.box(value), None if when is sp.true else layout.box(when)) for value, when in rows))


def relation(layout: Layout, node: Expr) -> Box:
    if type(node.lhs) is sp.Mod and node.lhs.args[1] == 2 and node.rhs in (0, 1) and node.rel_op in ("==", "!="):
        is_odd = (node.rhs == 1) == (node.rel_op == "==")
        return Chain((layout.box(node.lhs.args[0]), Atom("word", "odd" if is_odd else "even")), (" ",))
    return Chain((layout.box(node.lhs), layout.box(node.rhs)), ("=" if node.rel_op == "==" else node.rel_op,))


def conjunction(layout: Layout, node: Expr) -> Box:
    """Two bounds on one quantity make an interval, 0 < x < 1."""
    bounds = [_rising(part) for part in node.args if getattr(part, "rel_op", "") in ("<", "<=", ">", ">=")]
    if len(bounds) == len(node.args) == 2:
        joined = [(lower, upper) for lower, upper in (bounds, bounds[::-1]) if lower[2] == upper[0]]
        # In 1 <= x <= 1 either 1 or x could be the middle.
        joined.sort(key=lambda pair: not layout.order.traits(pair[1][0]) & (VARIABLE | INDEX))
        if joined:
            (low, first, middle), (_, second, high) = joined[0]
            return Chain((layout.box(low), layout.box(middle), layout.box(high)), (first, second))
    return listed([Fence(layout.box(part)) if type(part) is sp.Or else layout.box(part) for part in node.args], "and")


def disjunction(layout: Layout, node: Expr) -> Box:
    return listed([layout.box(part) for part in sorted(node.args, key=_position)], "or")


def _rising(bound: Expr) -> tuple[Expr, str, Expr]:
    if bound.rel_op in _RISING:
        return bound.rhs, _RISING[bound.rel_op], bound.lhs
    return bound.lhs, bound.rel_op, bound.rhs


def _position(condition: Expr) -> Expr:
    """The least number at an end of a condition, so that intervals are listed from left to right."""
    if condition.is_Rational:
        return condition
    is_logic = condition.is_Relational or condition.is_Boolean
    return min(map(_position, condition.args), default=sp.oo) if is_logic else sp.oo

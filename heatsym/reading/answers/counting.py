"""Conditions on whole numbers: which values an index takes, and which cases it can meet."""

from __future__ import annotations

import math
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from heatsym.model.forms import Index

_LONGEST_PERIOD = 24


class Run(NamedTuple):
    """The values of an index: first..last, but for those skipped."""

    first: Expr
    last: Expr
    skipped: tuple[Expr, ...] = ()

    def has(self, value: int) -> bool:
        beyond = any(gap.is_number and gap < 0 for gap in (value - self.first, self.last - value))
        return not beyond and value not in self.skipped


def linear_in_index(value: Expr) -> tuple[Expr, int, int] | None:
    """The index, a and b, if the value is a*index + b with whole a and b."""
    shift, rest = value.as_coeff_Add()
    slope, index = rest.as_coeff_Mul()
    whole = isinstance(index, Index) and slope.is_Integer and shift.is_Integer
    return (index, int(slope), int(shift)) if whole else None


def congruent(value: Expr, modulus: int, remainder: Expr) -> sp.Basic:
    """The condition that the value leaves this remainder."""
    if remainder.is_number and remainder not in range(modulus):
        return sp.false
    line = (None, 0, int(value)) if value.is_Integer else linear_in_index(value)
    if line and remainder.is_Integer:
        index, slope, shift = line
        if slope % modulus == 0:
            return sp.true if shift % modulus == remainder else sp.false
        if slope % modulus == 1:
            value, remainder = index, (remainder - shift) % modulus
    return sp.Eq(sp.Mod(value, modulus, evaluate=False), remainder, evaluate=False)


def reachable_cases(conditions: list[sp.Basic], runs: dict[Expr, Run]) -> set[int] | None:
    """Which conditions are the first to hold for some value of the index; len(conditions) stands for none.

    Linear conditions change only near their zeros, and repeat in between, so a few values settle this.
    None if they are of another kind.
    """
    symbols = set().union(*(condition.free_symbols for condition in conditions))
    if len(symbols) != 1 or (index := symbols.pop()) not in runs:
        return None
    run, period = runs[index], 1
    marks = [end for end in (run.first, run.last, *run.skipped, sp.S.Zero) if end.is_Integer]
    for relation in set().union(*(condition.atoms(sp.Rel) for condition in conditions)):
        if isinstance(relation.lhs, sp.Mod) and linear_in_index(relation.lhs.args[0]) and relation.rhs.is_Integer:
            period = math.lcm(period, int(relation.lhs.args[1]))
        elif line := linear_in_index(relation.lhs - relation.rhs):
            marks.append(-line[2] // line[1])
        else:
            return None
    if period > _LONGEST_PERIOD or len(marks) * len(conditions) * period > 2000:
        return None
    values = {int(mark) + step for mark in marks for step in range(-period - 1, period + 2)}
    return {
        next((place for place, test in enumerate(conditions) if _holds(test, index, value)), len(conditions))
        for value in values
        if run.has(value)
    }


def _holds(condition: sp.Basic, index: Expr, value: int) -> bool:
    return bool(condition.xreplace({index: sp.Integer(value)}))

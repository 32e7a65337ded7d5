"""The general solution of X'' + lambda X = 0 in each sign case, and the end conditions that it is put into."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import sympy as sp
from sympy import Expr, Symbol

from heatsym.algebra.context import Context
from heatsym.algebra.tidy import tidy
from heatsym.model.forms import Held, Plus, Power, Times
from heatsym.model.modes import Mode
from heatsym.model.problem import Boundary
from heatsym.model.steps import Statement, define

Case = Literal["negative", "zero", "positive"]
CASES: tuple[Case, ...] = ("negative", "zero", "positive")
# The weights of the even and of the odd basic solution.
Weights = tuple[Expr, Expr]


@dataclass(frozen=True)
class Basis:
    """cosh and sinh, 1 and s, or cos and sin, of the distance s = direction * (x - origin)."""

    case: Case
    variable: Symbol
    origin: Expr
    direction: int
    wavenumber: Expr

    def at(self, place: Expr) -> tuple[Expr, Expr]:
        distance = place - self.origin if self.direction > 0 else self.origin - place
        if self.case == "zero":
            return sp.S.One, Held(distance)
        even, odd = (sp.cosh, sp.sinh) if self.case == "negative" else (sp.cos, sp.sin)
        angle = self.wavenumber * Held(distance)
        return even(angle), odd(angle)

    def combined(self, weights: Weights, place: Expr | None = None) -> Expr:
        functions = self.at(self.variable if place is None else place)
        terms = [Held(w) * f if f != 1 else w for w, f in zip(weights, functions, strict=True)]
        return Plus(*(term.args[0] if isinstance(term, Held) else term for term in terms))

    def slope(self, weights: Weights) -> Weights:
        """The weights of the derivative by x."""
        even, odd = weights
        if self.case == "zero":
            return self.direction * odd, sp.S.Zero
        rate = self.direction * self.wavenumber
        return rate * odd, (rate if self.case == "negative" else -rate) * even

    def written_slope(self, weights: Weights) -> Expr:
        """The derivative, with its terms in the order of those that they come from."""
        terms = (self.combined(self.slope(part)) for part in ((weights[0], sp.S.Zero), (sp.S.Zero, weights[1])))
        return Plus(*terms)

    def applied(self, end: Boundary, weights: Weights) -> Weights:
        """The weights of p X + q X'."""
        (even, odd), (even_slope, odd_slope) = weights, self.slope(weights)
        return end.p * even + end.q * even_slope, end.p * odd + end.q * odd_slope


def homogeneous(end: Boundary) -> Boundary:
    """The condition with value zero, scaled to X = 0 or to X' + p X = 0."""
    zero, one = sp.S.Zero, sp.S.One
    return Boundary(one, zero, zero) if end.q == 0 else Boundary(tidy(end.p / end.q), one, zero)


def case_label(case: Case, context: Context) -> Statement:
    eigenvalue, square = context.letters.symbol("eigenvalue"), context.letters.symbol("wave number") ** 2
    if case == "zero":
        return define(eigenvalue, 0)
    return define(eigenvalue, -square, "<", 0) if case == "negative" else define(eigenvalue, square, ">", 0)


def eigenvalue_statement(mode: Mode, context: Context) -> Statement:
    square = Power(mode.wavenumber, 2) if mode.is_family and mode.wavenumber.is_Mul else mode.eigenvalue
    return define(context.letters.ref("eigenvalue", mode.subscript), square)


def eigenfunction_statement(mode: Mode, variable: Symbol, context: Context) -> Statement:
    return define(context.letters.space_factor(variable, mode.subscript).at(variable), mode.shape)


def times_constant(constant: Expr, expression: Expr) -> Expr:
    """c * expression, with c after any number and before any function."""
    return Times(constant, Held(expression)) if isinstance(expression, Plus | sp.Add) else constant * expression

"""The modes of a cylinder or an annulus: their slopes, their values at a surface, and their norms."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr

from heatsym.algebra.boundaries import homogeneous
from heatsym.algebra.context import Context
from heatsym.algebra.tidy import size, tidy
from heatsym.algebra.waves import ONE, ZERO
from heatsym.model.forms import Bracket, Definite, Held, Over, Plus, Power, Times
from heatsym.model.modes import Mode
from heatsym.model.problem import Axis, Boundary
from heatsym.model.steps import Statement, claim


def applied(function: sp.FunctionClass, end: Boundary, mu: Expr, place: Expr) -> Expr:
    """p X + q X' at this place, for X = J_0(mu r) or one of its kin."""
    slope = (1 if function is sp.besseli else -1) * mu * function(1, mu * place)
    return Plus(end.q * slope, Held(end.p) * function(0, mu * place))


def condition_of(end: Boundary, mu: Expr, place: Expr) -> list[Expr]:
    """A surface's condition applied to J_0 and to Y_0, scaled so that its first term is plain."""
    scaled = end.map(lambda weight: _scale(end, mu) * weight)
    return [applied(function, scaled, mu, place) for function in (sp.besselj, sp.bessely)]


def cross_product(first: Sequence[Expr], second: Sequence[Expr]) -> Expr:
    """Y(first) J(second) - J(first) Y(second), where each is a pair (J, Y)."""
    return Plus(Times(Held(first[1]), Held(second[0])), Times(-ONE, Held(first[0]), Held(second[1])))


def _scale(end: Boundary, mu: Expr) -> Expr:
    return ONE if end.q == 0 else -1 / mu if end.p == 0 else -ONE


class RadialMode:
    """A Bessel mode and its slope: as a page writes them, and their values at a given radius."""

    def __init__(self, mode: Mode, axis: Axis, context: Context) -> None:
        self.mode, self.axis, self.mu, self.r = mode, axis, mode.wavenumber, axis.variable
        self.name = context.letters.space_factor(self.r, mode.subscript)
        self.value = mode.shape if axis.has_centre else self.name.at(self.r)
        self.slope = self.slope_of(mode.shape) if axis.has_centre else self.name.by(self.r).at(self.r)

    def slope_of(self, shape: Expr) -> Expr:
        raised = {f: f.func(1, f.argument) for f in shape.atoms(sp.besselj, sp.bessely) if f.has(self.r)}
        return -self.mu * Held(shape.xreplace(raised))

    def at(self, place: Expr) -> tuple[Expr, Expr]:
        """The value and the slope. At a surface, its condition and the Wronskian make them simple."""
        axis, mu = self.axis, self.mu
        value, slope = (part.xreplace({self.r: place}) for part in (self.mode.shape, self.slope_of(self.mode.shape)))
        ends = {radius: homogeneous(end) for radius, end in axis.ends}
        if place not in ends:
            return Held(value), slope
        end = ends[place]
        if axis.has_centre:
            return (ZERO, slope) if end.q == 0 else (value, -end.p * value)
        inner, own = (Held(condition_of(ends[radius], mu, radius)[0]) for radius in (axis.start, place))
        amount = 2 * _scale(end, mu) * inner / own / (sp.pi * place)
        return end.q * amount, -Held(end.p) * amount

    def surface_values(self) -> list[Statement]:
        """For an annulus, the value and the slope at each surface."""
        names = (self.name, self.name.by(self.r))
        places = [] if self.axis.has_centre else [self.axis.start, self.axis.end]
        return [claim(name.at(r), value) for r in places for name, value in zip(names, self.at(r), strict=True)]

    def norm(self) -> tuple[Expr, list[Expr]]:
        """The integral of r X^2, and the lines that lead to it."""
        r, mu, limits = self.r, self.mu, (self.r, self.axis.start, self.axis.end)
        slopes = Power(-self.slope / mu, 2) if self.axis.has_centre else Over(Power(self.slope, 2), mu**2)
        bracket = Bracket(Times(r**2 / 2, Held(Plus(Power(self.value, 2), slopes))), *limits)
        ends = [(sign * place**2 / 2, *self.at(place)) for sign, place in ((1, self.axis.end), (-1, self.axis.start))]
        squares = [sp.factor_terms(w * (value**2 + slope**2 / mu**2)) for w, value, slope in ends]
        terms = [min(tidy(square, single_fraction=True), square, key=size) for square in squares]
        value = min(tidy(Plus(*terms), single_fraction=True), Held(Plus(*terms)), key=size)
        return value, [Definite(Times(r, Power(self.value, 2)), *limits), bracket, value]

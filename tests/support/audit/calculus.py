"""Derivatives of formulas, a quadrature rule, and the zeros of a function."""

from functools import cache

import numpy as np
import sympy as sp

from heatsym.model.forms import Bracket, Cases, Definite, Held, Over, Plus, Power, Ref, Times, Total


@cache
def free_symbols(formula):
    return frozenset(formula.free_symbols)


def derivative(formula, variable, parameters_of):
    """The derivative away from any jump. `parameters_of` gives the variables of a named function."""

    def at(body, bound, place):
        return body.xreplace({bound: place})

    def d(node):
        if variable not in free_symbols(node) or isinstance(node, sp.Heaviside | sp.sign):
            return sp.S.Zero
        parts = node.args
        match node:
            case sp.Symbol():
                return sp.S.One
            case sp.Add() | Plus() | Held():
                return Plus(*map(d, parts))
            case sp.Mul() | Times():
                return Plus(*(Times(*parts[:j], d(part), *parts[j + 1 :]) for j, part in enumerate(parts)))
            case Over():
                return d(Times(parts[0], Power(parts[1], -1)))
            case sp.Pow() | Power():
                base, exponent = parts
                by_exponent = Times(node, sp.log(base), d(exponent)) if d(exponent) != 0 else sp.S.Zero
                return Plus(Times(exponent, Power(base, exponent - 1), d(base)), by_exponent)
            case Cases():
                return Cases(*(sp.Tuple(d(value), condition) for value, condition in parts))
            case Total():
                return Total(d(parts[0]), *parts[1:])
            case Bracket():
                return Plus(d(at(*parts[:2], parts[3])), Times(-1, d(at(*parts[:2], parts[2]))))
            case Definite():
                body, bound, lower, upper = parts
                inside = sp.S.Zero if bound == variable else Definite(d(body), bound, lower, upper)
                moving = [(sign, end) for sign, end in ((1, upper), (-1, lower)) if d(end) != 0]
                return Plus(inside, *(Times(sign, at(body, bound, end), d(end)) for sign, end in moving))
            case Ref():
                pairs = zip(parameters_of(node), node.arguments, strict=True)
                return Plus(*(Times(node.by(parameter), d(argument)) for parameter, argument in pairs))
            case sp.Abs():
                return Times(sp.sign(parts[0], evaluate=False), d(parts[0]))
        return Plus(*(Times(node.fdiff(j), d(part)) for j, part in enumerate(parts, start=1) if d(part) != 0))

    return d(formula)


@cache
def tanh_sinh(count):
    """Nodes and weights on (0, 1). They crowd towards the ends, where integrands are singular or steep."""
    steps, spacing = np.linspace(-3.1, 3.1, count, retstep=True)
    stretched = np.pi * np.sinh(steps)
    return 1 / (1 + np.exp(-stretched)), spacing * np.pi * np.cosh(steps) / (2 + 2 * np.cosh(stretched))


def zeros(function, grid):
    """The places where a function changes sign between points of the grid, other than at a pole."""
    values = function(grid)
    clear = ~values.is_zero(1e-15) & np.isfinite(values.number)
    grid, heights = grid[clear], values.number[clear]
    (cells,) = np.nonzero(np.sign(heights[:-1]) != np.sign(heights[1:]))
    if not len(cells):
        return grid[cells]
    low, high = grid[cells], grid[cells + 1]
    for _ in range(56):
        middle = (low + high) / 2
        same = np.sign(function(middle).number) == np.sign(heights[cells])
        low, high = np.where(same, middle, low), np.where(same, high, middle)
    return high[abs(function(high).number) <= np.maximum(abs(heights[cells]), abs(heights[cells + 1]))]

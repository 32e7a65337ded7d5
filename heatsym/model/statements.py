"""A problem as the equations that a page shows."""

from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from heatsym.model.forms import Field, Held, Plus, Ref, Times
from heatsym.model.problem import Axis, Boundary, Problem
from heatsym.model.steps import Statement, label, require


def problem_facts(problem: Problem, *initial_lines: Expr) -> dict[str, Any]:
    """The equation, its domain, the end conditions and the initial condition, which may be worked in lines."""
    u, axis, t = Field.named(problem.unknown), problem.axis, problem.time
    x = axis.variable
    return {
        "equation": require(u.by(t), Plus(spatial_side(problem, u), problem.source)),
        "domain": (label(axis.start, "<", x, "<", axis.end), label(t, ">", 0)),
        "ends": end_conditions(u, axis, t),
        "initial": require(u.at(x, 0), *(initial_lines or [problem.initial])),
    }


def spatial_side(problem: Problem, function: Ref) -> Expr:
    """k u_xx + c u_x - h u"""
    x = problem.axis.variable
    terms = ((problem.diffusivity, function.by(x, x)), (problem.drift, function.by(x)), (-problem.loss, function))
    return Plus(*(Times(Held(weight), part) for weight, part in terms))


def end_conditions(function: Ref, axis: Axis, *later: Expr) -> list[Statement]:
    """The conditions on a function of place, and of the later arguments. Equal values share a chain."""
    if axis.periodic:
        return [require(*sides) for sides in ring_sides(function, axis, *later)]
    sides = [end_side(function, axis.variable, end, place, *later) for place, end in axis.ends]
    values = [end.value for _, end in axis.ends]
    if len(set(values)) == 1 and not any(isinstance(side, Plus) for side in sides):
        return [require(*sides, values[0])]
    return [require(side, value) for side, value in zip(sides, values, strict=True)]


def end_side(function: Ref, variable: Symbol, end: Boundary, *arguments: Expr) -> Expr:
    """The left side of an end condition, q f' + p f, at these arguments."""
    return Plus(Held(end.q) * function.by(variable).at(*arguments), Held(end.p) * function.at(*arguments))


def ring_sides(function: Ref, axis: Axis, *later: Expr) -> list[tuple[Expr, Expr]]:
    """The two sides of each of a ring's two conditions."""
    return [(f.at(axis.start, *later), f.at(axis.end, *later)) for f in (function, function.by(axis.variable))]


def inequalities(positives: tuple[Expr, ...]) -> list[Statement]:
    """That each of these is positive, with 0 < a and a < L joined as 0 < a < L."""
    chains: list[list[Expr]] = []
    for positive in positives:
        if any((positive - other).is_Rational and positive - other > 0 for other in positives):
            continue  # k > 1 says k > 0 too.
        terms = sp.Add.make_args(positive)
        smaller = -sp.Add(*(term for term in terms if term.as_coeff_Mul()[0] < 0))
        larger = positive + smaller
        below = next((chain for chain in chains if chain[-1] == smaller and not smaller.is_number), None)
        above = next((chain for chain in chains if chain[0] == larger and not larger.is_number), None)
        chains = [chain for chain in chains if chain is not below and chain is not above]
        chains.append([*(below or [smaller]), *(above or [larger])])
    return [
        label(chain[1], ">", chain[0])
        if len(chain) == 2 and chain[0].is_number
        else label(*(part for side in chain[:-1] for part in (side, "<")), chain[-1])
        for chain in chains
    ]

"""An equation in the unknown, as a coefficient for each derivative and place. Nothing is multiplied out."""

from __future__ import annotations

from typing import NamedTuple

import sympy as sp
from sympy import Expr

from heatsym.reading.source import ReadingError
from heatsym.reading.tree import Node
from heatsym.reading.values import Evaluator, Scope


class Term(NamedTuple):
    """The unknown, differentiated by these variables, at this place: a value for each variable, by name."""

    by: tuple[str, ...]
    place: tuple[tuple[str, Expr], ...]

    def at(self, variable: str) -> Expr | None:
        return dict(self.place).get(variable)


class Linear(NamedTuple):
    """The sum of coefficient times term equals `value`."""

    coefficients: dict[Term, Expr]
    value: Expr
    where: Node


# The key None holds the part that is free of the unknown.
_Parts = dict[Term | None, Expr]


def linear(equation: Node, evaluator: Evaluator) -> Linear:
    left, right = (_parts(side, evaluator, {}) for side in equation.args)
    value = right.pop(None, sp.S.Zero) - left.pop(None, sp.S.Zero)
    merged = _added([left, {term: -coefficient for term, coefficient in right.items()}])
    coefficients = {
        term: evaluator.checked(factor, equation) for term, factor in merged.items() if term and factor != 0
    }
    if not coefficients:
        raise evaluator.source.error("The unknown cancels out of this statement, so it says nothing.", equation)
    return Linear(coefficients, evaluator.checked(value, equation), equation)


def variable_coefficient(evaluator: Evaluator, variable: str, where: Node) -> ReadingError:
    reason = f"A coefficient here depends on {variable}. Variable coefficients are not supported, only constant ones."
    if variable in ("r", "rho"):
        reason = f"This is a radial operator, with a variable coefficient in {variable}. Spheres and cylinders are not "
        reason += "supported, only rods and rings."
    return evaluator.source.error(reason, where)


def _added(summands: list[_Parts]) -> _Parts:
    gathered: dict[Term | None, list[Expr]] = {}
    for parts in summands:
        for term, coefficient in parts.items():
            gathered.setdefault(term, []).append(coefficient)
    return {term: sp.Add(*coefficients) for term, coefficients in gathered.items()}


def _parts(node: Node, evaluator: Evaluator, scope: Scope) -> _Parts:
    if not node.has_unknown:
        return {None: evaluator.value(node, scope)}
    match node.kind:
        case "unknown":
            return {Term((), _place(node, evaluator, scope)): sp.S.One}
        case "sum":
            return _added([_parts(part, evaluator, scope) for part in node.args])
        case "negative":
            return {term: -factor for term, factor in _parts(node.args[0], evaluator, scope).items()}
        case "product" if len(holders := [part for part in node.args if part.has_unknown]) == 1:
            others = tuple(part for part in node.args if part is not holders[0])
            scale = evaluator.value(Node("product", "", others, node.start, node.end), scope)
            return {term: scale * factor for term, factor in _parts(holders[0], evaluator, scope).items()}
        case "at" if not node.args[2].has_unknown:
            return _parts(node.args[0], evaluator, evaluator.fixing(node, scope))
        case "derivative":
            return _differentiated(node, evaluator, scope)
        case "pieces":
            reason = "The equation must be the same all along the rod: variable coefficients are not supported. "
            raise evaluator.source.error(reason + "A source in pieces is written + {1 for x < 2; 0 otherwise}.", node)
    raise evaluator.source.error(
        f"'{evaluator.source.quote(node)}' is nonlinear in {evaluator.roles.unknown}. "
        "Separation of variables needs a linear equation and linear conditions.",
        node,
    )


def _place(node: Node, evaluator: Evaluator, scope: Scope) -> tuple[tuple[str, Expr], ...]:
    variables = evaluator.roles.variables
    arguments = node.args or [Node("name", variable, (), node.start, node.end) for variable in variables]
    place = []
    for variable, argument in zip(variables, arguments, strict=True):
        if argument.has_unknown:
            raise evaluator.source.error("The unknown inside its own argument is nonlinear.", argument)
        value = evaluator.checked(evaluator.value(argument, scope), argument)
        if value == sp.Symbol(variable):
            continue
        if any(symbol.name in variables for symbol in value.free_symbols):
            call = f"{node.text}({','.join(variables)})"
            raise evaluator.source.error(
                f"This argument must be {variable} or a fixed value. Keep to the order {call} throughout; "
                "an end cannot move, and a ring is given by its two ends.",
                argument,
            )
        place.append((variable, value))
    return tuple(place)


def _differentiated(node: Node, evaluator: Evaluator, scope: Scope) -> _Parts:
    operand, *names = node.args
    by = [name.text for name in names]
    parts = _parts(operand, evaluator, {})
    for factor in parts.values():
        for variable in by:
            if factor.has(sp.Symbol(variable)):
                raise variable_coefficient(evaluator, variable, node)
    if scope:
        parts = _parts(operand, evaluator, scope)
    return {Term(tuple(sorted((*term.by, *by))), term.place): factor for term, factor in parts.items() if term}

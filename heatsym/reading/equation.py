"""The differential equation in standard form, and the body that its Laplacian belongs to."""

from __future__ import annotations

import sympy as sp
from sympy import Expr, Symbol

from heatsym.model.words import listed
from heatsym.reading.linear import Linear, variable_coefficient
from heatsym.reading.roles import Roles
from heatsym.reading.source import Source
from heatsym.reading.values import Evaluator
from heatsym.reading.vocabulary import NORMAL

_SUPPORTED = "The bodies are rods, rings, rectangles, and spheres and long cylinders whose temperature depends on "
_SUPPORTED += "the radius alone."


def check_dimensions(roles: Roles, source: Source) -> None:
    spaces = roles.spaces
    found = f"This problem has the space variables {listed(spaces)}."
    if len(spaces) > 1 and {"theta", "phi"} & set(spaces):
        raise source.error(f"{found} Dependence on angle is not supported. {_SUPPORTED}")
    if len(spaces) > 2:
        raise source.error(f"{found} Problems in three dimensions are not supported. {_SUPPORTED}")
    if len(spaces) > 1 and {"r", "rho"} & set(spaces):
        raise source.error(
            f"{found} A finite cylinder is a problem in three dimensions, which is not supported. {_SUPPORTED} "
            "For a rectangle, use other letters, such as x and y."
        )


def standard_form(equation: Linear, evaluator: Evaluator) -> tuple[dict[str, Expr], int]:
    """The diffusivity, drift, loss and source; and the power of the weight, which is 0 unless the body is round."""
    source, roles = evaluator.source, evaluator.roles
    factors = {term.by: factor for term, factor in equation.coefficients.items()}
    _check_orders(factors, equation, evaluator)
    variables = [Symbol(name) for name in roles.variables]
    scale = 1 / _gathered(factors[(roles.time,)], variables)
    scaled = {by: scale * _gathered(factor, variables) for by, factor in factors.items()}
    x = roles.spaces[0]
    diffusivity, drift, loss = -scaled[x, x], -scaled.get((x,), sp.S.Zero), scaled.get((), sp.S.Zero)
    power = _power(diffusivity, drift, equation, evaluator) if len(roles.spaces) == 1 else 0
    if power:
        del scaled[(x,)]
    for variable in variables:
        if any(factor.has(variable) for factor in scaled.values()):
            raise variable_coefficient(evaluator, variable.name, equation.where)
    for y in roles.spaces[1:]:
        if (x,) in scaled or (y,) in scaled:
            raise source.error(_no_drift("rectangle", roles, x if (x,) in scaled else y), equation.where)
        if sp.expand(scaled[x, x] - scaled[y, y]) != 0:
            u = roles.unknown
            raise source.error(
                f"Different diffusivities in {x} and {y} are not supported. If one was meant, write "
                f"k ({u}_{x}{x} + {u}_{y}{y}), with the brackets; if not, rescale {y} to make them equal.",
                equation.where,
            )
    # An equation that was multiplied through by r is divided again, a term at a time.
    terms = sp.Add.make_args(equation.value) if scale.has(*variables) else [equation.value]
    heating = sp.Add(*(scale * term for term in terms))
    return {"diffusivity": diffusivity, "drift": sp.S.Zero if power else drift, "loss": loss, "source": heating}, power


def _check_orders(factors: dict[tuple[str, ...], Expr], equation: Linear, evaluator: Evaluator) -> None:
    source, roles = evaluator.source, evaluator.roles
    u, x, t = roles.unknown, roles.spaces[0], roles.time
    needed = [(t,), *((space, space) for space in roles.spaces)]
    spread = " + ".join(f"{u}_{space}{space}" for space in roles.spaces)
    model = f"The heat equation is {u}_{t} = k {spread if len(roles.spaces) == 1 else f'({spread})'}."
    for by in factors:
        if NORMAL in by:
            raise source.error(f"A normal derivative belongs at an end. Say which, as in 'at {x} = 0'.", equation.where)
        if len(by) > 1 and by not in needed:
            kind = "belongs to a wave equation" if by == (t, t) else "is a higher or mixed derivative"
            raise source.error(f"{u}_{''.join(by)} {kind}, which is not supported. {model}", equation.where)
    for by in needed:
        if by not in factors:
            raise source.error(f"This equation has no {u}_{''.join(by)}. {model}", equation.where)


def _gathered(factor: Expr, variables: list[Symbol]) -> Expr:
    """a r + b r as (a + b) r, so that r can cancel."""
    return sp.factor_terms(factor) if factor.has(*variables) else factor


def _power(diffusivity: Expr, drift: Expr, equation: Linear, evaluator: Evaluator) -> int:
    """The p of u_rr + (p/r) u_r, or 0 if the operator is not that of a cylinder or a sphere."""
    r = Symbol(evaluator.roles.spaces[0])
    if not drift.has(r) or diffusivity.has(r):
        return 0
    for power, body in ((1, "cylinder"), (2, "sphere")):
        rest = sp.expand(drift - power * diffusivity / r)
        if rest == 0 or sp.expand(drift * r / diffusivity) == power:
            return power
        if not rest.has(r):
            raise evaluator.source.error(_no_drift(body, evaluator.roles, r.name), equation.where)
    return 0


def _no_drift(body: str, roles: Roles, variable: str) -> str:
    term = f"{roles.unknown}_{variable}"
    return f"Drift, a constant times {term}, is supported on a rod or a ring, but not on a {body}. Leave it out."

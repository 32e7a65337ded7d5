"""When the temperature first reaches a value: accurately, and by the one-term estimate of a textbook."""

from __future__ import annotations

from typing import NamedTuple

import sympy as sp
from sympy import Expr

from heatsym.algebra.numeric import Formula, value_of
from heatsym.model.forms import Field, Total, loosened
from heatsym.model.steps import Step, label, step
from heatsym.numerics.evaluator import Evaluator
from heatsym.numerics.instances import Instance
from heatsym.numerics.rod import Rod
from heatsym.numerics.timing.estimate import OneTerm
from heatsym.numerics.timing.peaks import highest
from heatsym.numerics.timing.search import Crossing, Search
from heatsym.solving import Derivation
from heatsym.spectrum.roots import root_sources


class Timing(NamedTuple):
    crossing: Crossing
    estimate: float | None
    step: Step


def time_until(
    instance: Instance, solved: Derivation, evaluator: Evaluator, target: Expr, place: Expr | None
) -> Timing:
    """With no place, for the hottest point. `solved` has the instance's values put in, and `evaluator` sums it."""
    problem, ending = solved.problem, solved.steps[-1].kind.removeprefix("long run.")
    x, t = problem.variables
    level, point = (each if each is None else float(value_of(each, instance.values)) for each in (target, place))
    assert level is not None
    search = Search(problem, evaluator, level, point)
    crossing = search.first(
        _limit(solved, point), _transient(solved) if ending == "periodic" else None, is_known=ending != "open"
    )
    estimate, working = None, None
    if crossing.outcome == "reached":
        estimate, working = OneTerm(instance).worked(target, place, crossing.time)
    digits = 3 if crossing.outcome == "undecided" else 7
    time = label(t, "~", sp.Float(crossing.time, digits)) if crossing.time else label(t, 0)
    section = step(
        "time until",
        target=target,
        goal=None if place is None else label(Field.named(problem.unknown).at(place, t), target),
        given=instance.facts["given"],
        outcome=crossing.outcome,
        falling=crossing.falling,
        estimate=working,
        time=time,
        at_start=not crossing.time,
        hottest=label(x, "~", _decimal(crossing.place, 5)) if place is None else None,
        error=None if estimate is None else abs(estimate / crossing.time - 1),
        long_run=ending,
        limit=None if crossing.limit is None else _decimal(crossing.limit, 7),
    )
    return Timing(crossing, estimate, section)


def _decimal(number: float, digits: int) -> Expr:
    return (
        sp.Integer(round(number))
        if abs(number - round(number)) <= 1e-12 * abs(number) < 1e-5
        else sp.Float(number, digits)
    )


def _transient(solved: Derivation) -> float:
    """How long the slowest of the decaying terms takes to fade below the digits that count."""
    series, t, rates = solved.series, solved.problem.time, []
    for part, span in ((series.closed, None), *((term.time, term.range) for term in series.terms)):
        first = {span.index: sp.Integer(span.first)} if span else {}
        for exponent in (loosened(power.args[0]).xreplace(first) for power in part.atoms(sp.exp) if power.has(t)):
            formula = Formula(exponent, solved.problem.variables, root_sources(series.roots))
            rates.append(formula.sharp(0.0, 0.0).value - formula.sharp(0.0, 1.0).value)
    rates.append(float(value_of(solved.problem.diffusivity / solved.problem.axis.length**2)) * 10)
    return float(25 / min(rate for rate in rates if rate > 0))


def _limit(solved: Derivation, place: float | None) -> float | None:
    """What the temperature at the place, or the greatest temperature, tends to."""
    if solved.steady_state is None or solved.steady_state.has(Total):
        return None
    rod, steady = (
        Rod(solved.problem),
        Formula(solved.steady_state, solved.problem.variables, root_sources(solved.series.roots)),
    )
    if place is not None:
        return float(steady.sharp(rod.place(place), 0.0).value)
    places = {*rod.source.edges(0.0), *(rod.start + rod.length * j / 200 for j in range(200))}
    return highest(lambda x: float(steady.sharp(x, 0.0).value), sorted(places))[0]

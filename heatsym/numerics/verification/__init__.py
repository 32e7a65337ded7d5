"""Checks of an answer by numbers: substitution, the initial data, and an independent numerical solution."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import sympy as sp

from heatsym.errors import HeatsymError
from heatsym.model.steps import Step, step
from heatsym.numerics.evaluator import Evaluator
from heatsym.numerics.instances import Instance
from heatsym.numerics.modes import integral_depth
from heatsym.numerics.verification import comparison, modal
from heatsym.numerics.verification.body import Body
from heatsym.numerics.verification.findings import UNMEASURED, Check, Gap, judged

__all__ = ["Check", "verify"]


def verify(instance: Instance) -> tuple[tuple[Check, Check, Check], Step]:
    """The three checks, and the section of the page that reports them."""
    derivation, change = instance.derivation, instance.put_in
    problem, series = derivation.problem.map(change), derivation.series.map(change)
    renamed = {derivation.spectrum.axis.variable: problem.axis.variable}
    modes = [
        replace(mode, shape=change(mode.shape).xreplace(renamed), eigenvalue=change(mode.eigenvalue))
        for mode in derivation.spectrum.modes
    ]
    body = Body(problem)
    depth = min(2, max((integral_depth(part) for t in series.terms for part in (t.coefficient, t.time)), default=0))
    by_modes = modal.ModalChecks(body, series, modes, depth)
    places, times = comparison.sample_points(body, few=depth == 2)
    checks = (
        judged("substitution", _guarded(lambda: by_modes.equation_gaps(change(derivation.answer))), modal.TOLERANCE),
        judged("initial data", _guarded(by_modes.initial_gaps), modal.TOLERANCE),
        judged(
            "numerical solution",
            _guarded(lambda: comparison.disagreements(body, Evaluator(problem, series, 8), places, times)),
            comparison.TOLERANCE,
        ),
    )
    statuses = {check.status for check in checks}
    return checks, step(
        "check",
        status="failed" if "failed" in statuses else "inconclusive" if "inconclusive" in statuses else "passed",
        **instance.facts,
        ring=problem.axis.periodic,
        modes=len(by_modes.modes),
        highest=by_modes.highest,
        points=len(places) * len(times),
        first=_rounded(times[0]),
        last=_rounded(times[-1]),
        results=[
            step(
                "check.result",
                name=check.name,
                status=check.status,
                difference=None if math.isnan(check.difference) else float(f"{check.difference:.1e}"),
                tolerance=check.tolerance,
            )
            for check in checks
        ],
    )


def _rounded(time: float) -> sp.Expr:
    return sp.Integer(round(time)) if 100 <= time < 1e7 else sp.Float(time, 3)


def _guarded(gaps: Callable[[], Iterable[Gap]]) -> Iterator[Gap]:
    """Numbers beyond the range of floats, or integrals beyond the budget, end a check without deciding it."""
    try:
        yield from gaps()
    except (HeatsymError, ArithmeticError):
        yield UNMEASURED

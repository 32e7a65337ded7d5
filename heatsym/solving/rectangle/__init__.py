"""A rectangle: the modes of its two axes, multiplied together."""

from __future__ import annotations

from heatsym.algebra.context import Context
from heatsym.model.problem import Problem
from heatsym.model.series import Series
from heatsym.solving.rectangle.double_series import DoubleSeries
from heatsym.solving.rectangle.edges import lift_edges
from heatsym.solving.rectangle.separation import separate_twice
from heatsym.solving.worked import Worked


def solve_on_rectangle(problem: Problem, context: Context) -> Worked:
    context, directions, steps = separate_twice(problem, context)
    steady = lift_edges(problem, directions, context)
    double = DoubleSeries(steady, directions, context)
    across, down = spectra = directions[0].spectrum, directions[1].spectrum
    series = Series(
        steady.known,
        tuple(double.terms),
        steady.remainder,
        roots=across.roots,
        second_roots=down.roots,
        forcing=tuple(double.forcing),
    )
    steps = [*steps, *steady.steps, *double.steps]
    return Worked(problem, steps, series, spectra, tuple(double.coefficients), context, double.halves, steady.named)

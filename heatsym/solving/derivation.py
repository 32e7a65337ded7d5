"""The whole method, stage by stage."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import sympy as sp
from sympy import Expr

from heatsym.algebra.assumptions import Assumptions
from heatsym.algebra.budget import ALGEBRA
from heatsym.algebra.context import Context
from heatsym.algebra.pieces import split
from heatsym.algebra.waves import closed_and_rest
from heatsym.model.conventions import Conventions
from heatsym.model.forms import Field, Ref
from heatsym.model.letters import Letters
from heatsym.model.modes import Spectrum
from heatsym.model.problem import Problem
from heatsym.model.series import Forcing, Series, Term
from heatsym.model.steps import Step, label, require, step
from heatsym.solving.answer import answer_step, written
from heatsym.solving.evolution import rates_of
from heatsym.solving.exclusions import exclusions
from heatsym.solving.expansion import Coefficients, Expansion
from heatsym.solving.forced import ForcedModes
from heatsym.solving.lifting import lift
from heatsym.solving.long_run import long_run
from heatsym.solving.posing import problem_step, require_well_posed
from heatsym.solving.separation import coefficient_name, coefficient_weight, decay, separate, series_of, superpose
from heatsym.solving.substitution import Substitution, substitute
from heatsym.spectrum.norms import with_norms
from heatsym.spectrum.ring import ring_spectrum
from heatsym.spectrum.rod import rod_spectrum


@dataclass(frozen=True)
class Derivation:
    problem: Problem
    steps: tuple[Step, ...]
    series: Series
    spectra: tuple[Spectrum, ...]
    # The coefficients of the initial data, after any subtraction and substitution, each under its name.
    coefficients: tuple[tuple[Ref, Coefficients], ...]
    answer: Expr
    steady_state: Expr | None
    assumptions: Assumptions
    # The problem's variables, with any that the derivation brings in placed before time.
    variables: tuple[sp.Symbol, ...]
    # For a sphere or shell, the derivation for v = r u, which is that of a rod.
    rod: Derivation | None = None

    @property
    def spectrum(self) -> Spectrum:
        (only,) = self.spectra
        return only


@ALGEBRA.opened()
def derive(problem: Problem, conventions: Conventions | None = None) -> Derivation:
    conventions = conventions or Conventions()
    letters = Letters(problem, conventions.coefficient_letters)
    context = Context(Assumptions(problem.constants, problem.stated), letters, conventions)
    require_well_posed(problem, context)
    lifted = lift(problem, context)
    pure = substitute(lifted.remainder, lifted.drives, context)
    axis, t = pure.problem.axis, problem.time

    context, separation = separate(pure.problem, bool(pure.drives), context)
    if axis.periodic:
        spectrum, cases = ring_spectrum(axis, context)
    else:
        spectrum, cases = rod_spectrum(axis, context, _likely_rates(pure, context))
    spectrum, orthogonality = with_norms(spectrum, context)
    forced = ForcedModes(pure, spectrum, context) if pure.drives else None
    combination = forced.ansatz() if forced else superpose(pure.problem, spectrum, context)

    name, weight = partial(coefficient_name, context=context), partial(coefficient_weight, context=context)
    at_start = Field.named(pure.problem.unknown).at(axis.variable, 0)
    initial = Expansion(pure.problem.initial, spectrum, name, context, known_as=at_start)
    matching = step(
        "matching",
        time=label(t, 0),
        start=require(series_of(spectrum, weight), initial.shown),
        orthogonality=orthogonality if initial.needs_integrals else None,
        expansion=initial.step,
    )
    steps = [*lifted.steps, *pure.steps, separation, cases, combination, matching]
    forcing: list[Forcing] = []
    if forced:
        forcing, terms, sections = forced.solve(initial, orthogonality)
        steps += sections
    else:
        terms = [
            Term(
                value,
                mode.shape,
                decay(problem.diffusivity * mode.eigenvalue + pure.damping, t),
                mode.eigenvalue,
                span,
                weight(mode),
            )
            for coefficients in initial.coefficients
            for mode, value, span in coefficients.nonzero()
        ]

    series = _assembled(problem, lifted.known, pure, terms, forcing, spectrum)
    halves = {} if forced else {c.general: c.halved for c in initial.coefficients if c.halved}
    in_full = context.assumptions.in_full
    answer = in_full(written(series, problem))
    steps.append(answer_step(problem, series, spectrum, halves, lifted.named, context))
    steps += filter(None, [exclusions([answer], spectrum, context.assumptions)])
    limit, ending = long_run(problem, series, spectrum, context)
    return Derivation(
        problem,
        (problem_step(problem, context), *steps, ending),
        series.map(in_full) if context.assumptions.abbreviations else series,
        (spectrum,),
        tuple((name(coefficients.mode), coefficients) for coefficients in initial.coefficients),
        answer,
        None if limit is None else in_full(limit),
        context.assumptions,
        (*problem.variables[:-1], *context.letters.chosen("moving place", "past time"), t),
    )


def _likely_rates(pure: Substitution, context: Context) -> tuple[Expr, ...]:
    """Each mu for which an eigenvalue -mu^2 would resonate with the data, in space or in time."""
    problem, assumptions = pure.problem, context.assumptions
    axis, x = problem.axis, problem.axis.variable
    if all(end.p == 0 or end.q == 0 for _, end in axis.ends):
        return ()
    profiles = [split(problem.initial, x, axis.start, axis.end, assumptions), *(d.profile for d in pure.drives)]
    pieces = (closed_and_rest(piece.value, x)[0] for profile in profiles for piece in profile.pieces)
    squares = [kernel.rates[0] ** 2 for waves in pieces for kernel, _ in waves.terms]
    in_time = [pure.damping, *(rate for drive in pure.drives for rate in rates_of(drive.bursts, problem.time))]
    squares += [rate / problem.diffusivity for rate in in_time]
    fixed = (square for square in dict.fromkeys(squares) if not square.has(problem.time))
    return tuple(assumptions.square_root(square) for square in fixed if assumptions.value(square) > 0)


def _assembled(
    problem: Problem, known: Expr, pure: Substitution, terms: list[Term], forcing: list[Forcing], spectrum: Spectrum
) -> Series:
    """The series in the problem's own variable, which a moving frame had replaced."""
    series = Series(known, tuple(terms), pure.problem, pure.envelope, pure.speed, spectrum.roots, tuple(forcing))
    reduced = replace(
        pure.problem,
        axes=(replace(pure.problem.axis, variable=problem.axis.variable),),
        source=sp.Add(*(part.profile * part.strength for part in forcing)),
        drift=pure.speed,
        loss=pure.damping,
    )
    series, back = replace(series, reduced=reduced), {spectrum.axis.variable: problem.axis.variable}
    return series.map(lambda part: part.xreplace(back)) if pure.speed != 0 else series

"""What the method for one kind of body finds, before the answer is written out."""

from __future__ import annotations

from dataclasses import dataclass, field

from sympy import Expr

from heatsym.algebra.context import Context
from heatsym.integrals.parity import Halved
from heatsym.model.forms import Ref
from heatsym.model.modes import Spectrum
from heatsym.model.problem import Problem
from heatsym.model.series import Series
from heatsym.model.steps import Statement, Step
from heatsym.solving.coefficients import Coefficients


@dataclass(frozen=True)
class Worked:
    problem: Problem
    steps: list[Step]
    series: Series
    spectra: tuple[Spectrum, ...]
    # The coefficients of the initial data, after any subtraction and substitution, each under its name.
    coefficients: tuple[tuple[Ref, Coefficients], ...]
    # The context at the end, whose conventions may have had to give way.
    context: Context
    # For a coefficient that vanishes for every other index, its odd or even form in each such index.
    halves: dict[Expr, tuple[Halved, ...]] = field(default_factory=dict)
    # Parts of the closed part that are too long for the boxed answer, under their names.
    named: tuple[Statement, ...] = ()
    # For a sphere or shell, the work on v = r u.
    rod: Worked | None = None

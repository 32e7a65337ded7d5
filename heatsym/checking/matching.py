"""Whether a student's formula is the same function as one of ours, for all values of the constants."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Literal

import sympy as sp
from sympy import Expr, Symbol

from heatsym.algebra.arithmetic import is_finite
from heatsym.algebra.numeric import Sources
from heatsym.algebra.pieces import split
from heatsym.algebra.waves import line_of
from heatsym.checking.comparison import Comparison, vanishes
from heatsym.checking.components import IRREGULAR, Component, Decomposition, UnusualFormError, decompose
from heatsym.checking.eigenshapes import closed_parts_differ
from heatsym.checking.expansions import in_double_series, in_modes
from heatsym.checking.ledger import Ledger
from heatsym.checking.reference import Reference
from heatsym.checking.shapes import Shape
from heatsym.checking.trials import Trial, with_sample_functions
from heatsym.model.answer import Rounded
from heatsym.model.forms import Ref

_USUAL_TRIALS = 3


@dataclass(frozen=True)
class Setting:
    """What gives the names in a student's formula their numbers: its decimals, and its roots in each trial."""

    decimals: Mapping[Symbol, Rounded]
    roots: Callable[[Trial], Sources]


@dataclass(frozen=True)
class Match:
    outcome: Literal["same", "different", "unknown"]
    # Where they differ: as the formulas were written, and with the closed parts' difference expanded in modes.
    written: Comparison | None = None
    expanded: Comparison | None = None
    # The number of the trial that told them apart.
    trial: int = 0
    needed_rounding: bool = False
    doubt: str | None = None


class Matcher:
    """Compares one formula of a student's with one of ours."""

    def __init__(self, reference: Reference, theirs: Expr, ours: Expr, setting: Setting) -> None:
        self.reference, self.setting, self.ours = reference, setting, ours
        self._trials: dict[tuple[int, bool], Trial] = {}
        self._assumptions = reference.assumptions(setting.decimals)
        self.formula = with_sample_functions(theirs)
        self.truth = reference.decomposed(ours)
        constants = set(reference.problem.constants)
        corners = (node for node in theirs.atoms(sp.Abs, sp.sign, sp.Pow) if not node.is_Pow or not node.exp.is_Integer)
        # |T_0| and the root of a square agree with T_0 for one sign, so they get more trials.
        signed = any(node.args[0].free_symbols & constants for node in corners)
        self._count = min(len(reference.trials), len(reference.trials) if signed else _USUAL_TRIALS)

    def trial(self, number: int, lenient: bool = False) -> Trial:
        if (number, lenient) not in self._trials:
            base = replace(self.reference.trials[number], decimals=self.setting.decimals, lenient=lenient)
            self._trials[number, lenient] = replace(base, sources={**base.sources, **self.setting.roots(base)})
        return self._trials[number, lenient]

    @cached_property
    def student(self) -> Decomposition:
        """Raises UnusualFormError for a formula that cannot be taken apart."""
        return self._decomposed(self.formula)

    def comparisons(self) -> Iterator[Comparison]:
        """One for each trial, with the leeway of the decimals allowed for."""
        return (self._comparison(self.student, number, bool(self.setting.decimals)) for number in range(self._count))

    def match(self, may_expand: bool = True) -> Match:
        as_written = self._best(self.student)
        if as_written.outcome != "different" or not may_expand or not self._closed_parts_differ(as_written):
            return as_written
        # Another function may have been subtracted for the ends, and its series added back.
        again = self._match_in_modes() if len(self.reference.places) == 1 else self._match_in_double_series()
        if again.outcome != "different":
            return again
        written = self._comparison(self.student, again.trial, bool(self.setting.decimals))
        return replace(again, written=written, expanded=again.written)

    def _match_in_modes(self) -> Match:
        """With the student's closed part written as ours plus a series. These terms have negative numbers."""
        student, truth = self.student, self.truth
        lift = self._decomposed(
            truth.closed + in_modes(student.closed - truth.closed, self.reference, self._assumptions)
        )
        sums = [component for component in student.components if component.spans]
        moved = [replace(component, term=-1 - component.term) for component in lift.components]
        return self._best(Decomposition((*sums, *moved), truth.closed, truth.irregular))

    def _match_in_double_series(self) -> Match:
        theirs, ours = (in_double_series(side, self.reference.spectra) for side in (self.student, self.truth))
        return Matcher(self.reference, theirs, ours, self.setting).match(may_expand=False)

    def _decomposed(self, formula: Expr) -> Decomposition:
        return decompose(formula, self.reference.problem.axes, self._assumptions)

    def _best(self, student: Decomposition) -> Match:
        exactly = self._compared(student, lenient=False)
        if exactly.outcome != "different" or not self.setting.decimals:
            return exactly
        return replace(self._compared(student, lenient=True), needed_rounding=True)

    def _unrounded(self, component: Component) -> Component:
        """With exact frequencies for a sum such as that of sin(3.14 n x), whose far terms could else be any modes."""
        shapes = list(component.shapes)
        for span, (axis, shape) in product(component.spans, enumerate(shapes)):
            if shape.frequency.has(span.index) and shape.frequency.has(*self.setting.decimals):
                shapes[axis] = self._on_the_modes(shape, span.index, self.reference.problem.axes[axis].length)
        return replace(component, shapes=tuple(shapes))

    def _on_the_modes(self, shape: Shape, index: Symbol, length: Expr) -> Shape:
        half, exact = sp.pi / (2 * length), []
        for part in (not shape.frequency.has(Ref) and line_of(shape.frequency, index)) or ():
            count = round(self.trial(0).number(part / half))
            if all(vanishes(self.trial(j, lenient=True).ball(part - count * half)) for j in range(self._count)):
                exact.append(count * half)
        return shape._replace(frequency=exact[0] * index + exact[1]) if len(exact) == 2 else shape

    def _comparison(self, student: Decomposition, number: int, lenient: bool) -> Comparison:
        truth, trial = self.reference.ledger(self.ours, number), self.trial(number, lenient)
        components = tuple(map(self._unrounded, student.components)) if lenient else student.components
        theirs = Ledger(components, trial, truth.time, truth.units)
        return Comparison(theirs, truth, trial.number(self.reference.problem.diffusivity))

    def _compared(self, student: Decomposition, lenient: bool) -> Match:
        doubt = None
        for number in range(self._count):
            comparison = self._comparison(student, number, lenient)
            if not (self.irregular_parts_agree(student, comparison) and comparison.agrees(thoroughly=number == 0)):
                return Match("different", comparison, trial=number)
            blur = "it cannot be evaluated accurately" if comparison.blurred else None
            doubt = doubt or comparison.probes.doubt or blur
        return Match("unknown" if doubt else "same", doubt=doubt)

    def irregular_parts_agree(self, student: Decomposition, comparison: Comparison) -> bool:
        """Pieces and the like are compared at points inside each piece."""
        gap = student.irregular - self.truth.irregular
        if gap == 0:
            return True
        if len(self.reference.places) > 1 or gap.has(Ref):
            raise UnusualFormError(IRREGULAR)
        axis, trial, time = self.reference.problem.axis, comparison.student.trial, self.reference.time
        profile = split(gap, axis.variable, axis.start, axis.end, self._assumptions.fork())
        times = [comparison.relaxation(comparison.truth.units) * share for share in (0.01, 0.7, 30)]
        if not all(vanishes(trial.ball(weight, {time: times[1]}, 256)) for _, weight in profile.impulses):
            return False
        for start, end, _ in profile.pieces:
            low, high = trial.number(start), trial.number(end)
            for share, moment in zip((0.137, 0.561, 0.893), times, strict=True):
                ball = trial.ball(gap, {axis.variable: low + share * (high - low), time: moment}, 256)
                if not (vanishes(ball) and is_finite(ball.error)):
                    return False
        if not trial.lenient and any(piece.value != 0 for piece in profile.collected().pieces):
            comparison.probes.doubt = comparison.probes.doubt or "part of it could be compared only at points"
        return True

    def _closed_parts_differ(self, match: Match) -> bool:
        assert match.written is not None
        modes = self.reference.ledger(self.reference.modes, match.trial)
        return not self.irregular_parts_agree(self.student, match.written) or closed_parts_differ(match.written, modes)

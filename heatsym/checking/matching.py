"""Whether a student's formula is the same function as one of ours, for all values of the constants."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import sympy as sp
from sympy import Expr, Symbol

from heatsym.algebra.arithmetic import is_finite
from heatsym.algebra.numeric import Sources
from heatsym.algebra.pieces import split
from heatsym.checking.comparison import Comparison, vanishes
from heatsym.checking.components import Decomposition, UnusualFormError, decompose
from heatsym.checking.eigenshapes import is_a_mode, is_closed
from heatsym.checking.ledger import Ledger
from heatsym.checking.reference import Reference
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
        self._assumptions = reference.assumptions(Trial({}, {}, setting.decimals))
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
        return decompose(self.formula, self.reference.places, self._assumptions)

    def comparisons(self) -> Iterator[Comparison]:
        """One for each trial, with the leeway of the decimals allowed for."""
        return (self._comparison(self.student, number, bool(self.setting.decimals)) for number in range(self._count))

    def match(self, may_expand: bool = True) -> Match:
        student = self.student
        as_written = self._best(student)
        if as_written.outcome != "different" or not may_expand or not self._closed_parts_differ(student, as_written):
            return as_written
        # Another function may have been subtracted for the ends, and its series added back.
        gap = self.reference.expanded(student.closed - self.truth.closed, self.trial(0))
        series = decompose(self.truth.closed + gap, self.reference.places, self._assumptions)
        sums = tuple(component for component in student.components if component.spans)
        moved = [replace(component, term=-1 - component.term) for component in series.components]
        again = self._best(Decomposition((*sums, *moved), self.truth.closed, self.truth.irregular))
        if again.outcome != "different":
            return again
        lenient = bool(self.setting.decimals)
        return replace(again, written=self._comparison(student, again.trial, lenient), expanded=again.written)

    def _best(self, student: Decomposition) -> Match:
        exactly = self._compared(student, lenient=False)
        if exactly.outcome != "different" or not self.setting.decimals:
            return exactly
        return replace(self._compared(student, lenient=True), needed_rounding=True)

    def _comparison(self, student: Decomposition, number: int, lenient: bool) -> Comparison:
        truth, trial = self.reference.ledger(self.ours, number), self.trial(number, lenient)
        theirs = Ledger(student.components, trial, truth.time, truth.units)
        return Comparison(theirs, truth, trial.number(self.reference.problem.diffusivity))

    def _compared(self, student: Decomposition, lenient: bool) -> Match:
        doubt = None
        for number in range(self._count):
            comparison = self._comparison(student, number, lenient)
            if not (self.irregular_parts_agree(student, comparison) and comparison.agrees(thoroughly=number == 0)):
                return Match("different", comparison, trial=number)
            doubt = (
                doubt
                or comparison.probes.doubt
                or ("it cannot be evaluated accurately" if comparison.blurred else None)
            )
        return Match("unknown" if doubt else "same", doubt=doubt)

    def irregular_parts_agree(self, student: Decomposition, comparison: Comparison) -> bool:
        """Pieces and the like are compared at points inside each piece."""
        gap = student.irregular - self.truth.irregular
        if gap == 0:
            return True
        if len(self.reference.places) > 1 or gap.has(Ref):
            raise UnusualFormError("it holds a function that is not made of sines, cosines and exponentials")
        axis, trial, time = self.reference.problem.axis, comparison.student.trial, self.reference.time
        pieces = split(gap, axis.variable, axis.start, axis.end, self._assumptions.fork()).pieces
        times = [comparison.relaxation(comparison.truth.units) * share for share in (0.01, 0.7, 30)]
        for start, end, _ in pieces:
            low, high = trial.number(start), trial.number(end)
            for share, moment in zip((0.137, 0.561, 0.893), times, strict=True):
                ball = trial.ball(gap, {axis.variable: low + share * (high - low), time: moment}, 256)
                if not (vanishes(ball) and is_finite(ball.error)):
                    return False
        if (
            any(
                piece.value != 0
                for piece in split(gap, axis.variable, axis.start, axis.end, self._assumptions.fork())
                .collected()
                .pieces
            )
            and not trial.lenient
        ):
            comparison.probes.doubt = comparison.probes.doubt or "part of it could be compared only at points"
        return True

    def _closed_parts_differ(self, student: Decomposition, match: Match) -> bool:
        """Whether they differ by more than whole modes, which a sum could not make up for in another place."""
        assert match.written is not None
        comparison, modes = match.written, self.reference.ledger(self.reference.modes, match.trial)
        if not self.irregular_parts_agree(student, comparison):
            return True
        rows = comparison.rows(comparison.probes.low)
        return any(not row.agrees and is_closed(row) and not is_a_mode(row, modes) for row in rows)

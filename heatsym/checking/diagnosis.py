"""From two ledgers that differ to what holds, what fails, and the likely slip."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby, islice

from sympy import Expr

from heatsym.algebra.arithmetic import is_finite
from heatsym.checking.comparison import Comparison, Row, total, vanishes
from heatsym.checking.eigenshapes import foreign_terms, is_a_mode, is_closed
from heatsym.checking.ledger import Frequencies, Key
from heatsym.checking.matching import Match
from heatsym.checking.reference import Reference
from heatsym.model.forms import loosened
from heatsym.writing.notation import to_unicode

_MOST_ROWS = 80


@dataclass(frozen=True)
class Findings:
    mistake: str
    # For the equation, each end and the initial data: whether it holds, or None if that is not known.
    holds: dict[str, bool | None] = field(default_factory=dict)
    # The parts of the work that the answer shows to be right, by their names in the rubric.
    right: frozenset[str] = frozenset()
    # The numbers of the first mode that differs, if it is one of the problem's.
    mode: tuple[int, ...] | None = None
    factor: float | None = None
    undefined: bool = False
    only_for_other_constants: bool = False


class Diagnosis:
    def __init__(self, reference: Reference, match: Match, irregular_agree: bool) -> None:
        assert match.written is not None
        self.reference, self.written, self.number = reference, match.written, match.trial
        self.trial, self.irregular_agree = match.written.student.trial, irregular_agree
        self.modes = reference.ledger(reference.modes, match.trial)
        self.written_rows = _all_rows(self.written)
        self.foreign = foreign_terms(self.written, self.modes)
        self.closed_wrong = not irregular_agree or any(
            not row.agrees and self._is_steady_part(row) for row in self.written_rows
        )
        self.expanded = match.expanded

    def findings(self) -> Findings:
        ends = self._ends()
        # A closed part that meets the ends may be right, with its series making up the difference.
        other_lift = (
            self.expanded is not None
            and all(ends.values())
            and any(not row.agrees and not self._is_steady_part(row) for row in self.written_rows)
        )
        comparison = self.expanded if other_lift and self.expanded else self.written
        rows = _all_rows(comparison) if other_lift else self.written_rows
        wrong = [row for row in rows if not row.agrees]
        series = [row for row in rows if not self._is_steady_part(row)]
        steady_wrong = (self.closed_wrong and not other_lift) or any(map(self._is_steady_part, wrong))
        wrong_modes = [row for row in series if not row.agrees]
        decay_wrong = not self.foreign and any(self._decays_wrongly(row) for row in wrong_modes)
        factor = _common_factor(rows) if self.irregular_agree else None
        factor = factor or (None if steady_wrong else _common_factor(series))

        if self.foreign:
            mistake = "eigenfunctions"
        elif factor and wrong_modes:
            mistake = "sign" if abs(factor + 1) < 1e-9 else "scale"
        elif steady_wrong:
            mistake = "steady_state"
        elif all(row.is_absent for row in wrong_modes):
            mistake = self._omission(comparison, series, wrong_modes)
        else:
            mistake = "decay" if decay_wrong else "coefficient"
        if not any(row.theirs and row.ours for row in rows) and mistake != "eigenfunctions":
            mistake = "other"

        shapes_right = not self.foreign and any(not row.is_absent for row in series)
        right = {
            "steady_state": not steady_wrong and mistake != "other",
            "eigenfunctions": shapes_right,
            "eigenvalues": shapes_right and not decay_wrong,
            "coefficients": shapes_right and all(row.agreement[0] and not row.is_absent for row in wrong_modes),
        }
        initial_rows = _all_rows(self.expanded) if self.expanded else self.written_rows
        initial = all(
            row.agreement[0] and not (row.is_absent and row.is_needed and not vanishes(row.truth[0]))
            for row in initial_rows
        )
        first = next(iter(wrong_modes or wrong), None)
        # A closed part that breaks the ends has a series that cannot be differentiated term by term.
        equation = self._equation(initial_rows if all(ends.values()) else self.written_rows)
        holds = {"equation": equation, **ends, "initial": None if self.foreign and not initial else initial}
        return Findings(
            mistake,
            # If all seem to hold, the difference is too slight for these rough tests.
            holds if False in holds.values() else {},
            frozenset(name for name, is_right in right.items() if is_right),
            None if first is None or self.foreign else self._number_of(first),
            factor,
            any(not is_finite(row.student[1].value) for row in wrong),
            self.number > 0,
        )

    def _is_steady_part(self, row: Row) -> bool:
        """Whether the shape belongs to the closed part, or is a mode that neither decays nor grows."""
        if is_closed(row) and not is_a_mode(row, self.modes):
            return True
        return (
            not any(row.frequencies)
            and all(vanishes(key.growth) for key in row.keys)
            and not self.reference.problem.loss
        )

    def _decays_wrongly(self, row: Row) -> bool:
        if row.is_absent:
            return False
        if self.reference.derivation.series.forcing:
            return row.agreement[0] and not vanishes(row.truth[0]) and self._equation([row]) is False
        return self._equation([row]) is False if not self.reference.problem.drift else row.agreement[0]

    def _omission(self, comparison: Comparison, series: list[Row], absent: list[Row]) -> str:
        tail = [row for row in series if row.frequencies in comparison.probes.tail and row.is_needed]
        if not any(row.is_absent for row in tail) and all(
            row.frequencies not in comparison.probes.tail for row in absent
        ):
            return "missing_mode"
        stops = all(span.last is not None for component in comparison.student.components for span in component.spans)
        if stops or all(row.is_absent for row in tail[-2:]):
            return "truncated" if any(not row.is_absent for row in series) else "missing_mode"
        return "coefficient"

    def _number_of(self, row: Row) -> tuple[int, ...] | None:
        entries = [entry for entry in self.modes.entries(row.frequencies) if entry.member]
        return entries[0].member if entries else None

    def _equation(self, rows: Sequence[Row]) -> bool | None:
        """The difference of two solutions solves the equation without its source, one frequency at a time."""
        if not self.irregular_agree and self.expanded is None:
            return None
        k, c, h = (self.trial.number(loosened(part)) for part in self._coefficients)
        for frequencies, group in groupby((row for row in rows if not row.agrees), key=lambda row: row.frequencies):
            alike = list(group)
            if not all(is_finite(ball.value) for row in alike for ball in row.student[1:]):
                continue
            for time in alike[0].times[1:-1]:
                step = 1e-4 * self.written.relaxation(frequencies)
                if time + step == time or any(
                    abs(time - switch) < 2 * step for switch in self.written.probes.switch_times
                ):
                    continue
                terms = []
                for row in alike:
                    now, before, after = (_gap(row, moment) for moment in (time, time - step, time + step))
                    value, slopes, curvatures = _shape_at(row.keys, self._inside)
                    terms += [
                        (after - before) / (2 * step) * value,
                        -k * now * sum(curvatures),
                        -c * now * slopes[0],
                        h * now * value,
                    ]
                if abs(sum(terms)) > self._tolerance * sum(map(abs, terms)):
                    return False
        return True

    def _ends(self) -> dict[str, bool | None]:
        verdicts: dict[str, bool | None] = {}
        rows = [row for row in self.written_rows if not row.agrees and all(is_finite(b.value) for b in row.student[1:])]
        time = 0.6 * self.written.relaxation(self.written.truth.units)
        for number, axis in enumerate(self.reference.problem.axes):
            start, end = self.trial.number(axis.start), self.trial.number(axis.end)
            conditions = {
                f"{axis.variable} = {to_unicode(place)}": [
                    (self.trial.number(place), self.trial.number(b.p), self.trial.number(b.q))
                ]
                for place, b in axis.ends
            }
            if axis.periodic:
                conditions = {"ring": [(start, 1.0, 0.73), (end, -1.0, -0.73)]}
            for name, sides in conditions.items():
                terms, size = [], 0.0
                for row in rows:
                    gap = _gap(row, time)
                    for place, p, q in sides:
                        value, slopes, _ = _shape_at(
                            row.keys, [place if j == number else x for j, x in enumerate(self._inside)]
                        )
                        terms.append(gap * (p * value + q * slopes[number]))
                        size += abs(terms[-1]) + abs(gap) * (abs(p) + abs(q) * row.frequencies[number]) * 1e-3
                verdicts[name] = abs(sum(terms)) <= self._tolerance * size if self.irregular_agree else None
        return verdicts

    @cached_property
    def _tolerance(self) -> float:
        return 2e-2 if self.trial.decimals else 1e-5

    @cached_property
    def _inside(self) -> list[float]:
        return [
            self.trial.number(axis.start) + 0.4137 * self.trial.number(axis.length)
            for axis in self.reference.problem.axes
        ]

    @property
    def _coefficients(self) -> tuple[Expr, Expr, Expr]:
        problem = self.reference.problem
        return problem.diffusivity, problem.drift, problem.loss


def _all_rows(comparison: Comparison) -> list[Row]:
    """The rows by rising frequency; with many digits, if that is what it takes to see a difference."""
    probes = comparison.probes
    rows = list(
        comparison.rows(
            [
                *sorted([*probes.low, *probes.high], key=lambda each: math.hypot(*each))[:_MOST_ROWS],
                *probes.tail[:_MOST_ROWS],
            ]
        )
    )
    if all(row.agrees for row in rows):
        others = (row for row in comparison.rows([*probes.high, *probes.tail]) if not row.agrees)
        rows += list(islice(others, 1)) or [row for row in comparison.rows(probes.precise, True) if not row.agrees]
    return rows


def _gap(row: Row, time: float) -> float:
    return float((total(row.theirs, time, row.bits) - total(row.ours, time, row.bits)).value)


def _common_factor(rows: Sequence[Row]) -> float | None:
    """The one factor, other than 1, by which every amplitude is off."""
    ratios = []
    for row in rows:
        for theirs, ours in zip(row.student, row.truth, strict=True):
            if vanishes(theirs) != vanishes(ours) and max(abs(theirs.value), abs(ours.value)) > 1e-290:
                return None
            if ours.is_within(1e-6) and abs(ours.value) > 1e-290:
                ratios.append((float(theirs.value / ours.value), float(theirs.error / abs(ours.value))))
    if not ratios:
        return None
    factor, error = min(ratios, key=lambda pair: pair[1])
    alike = all(abs(ratio - factor) <= 1e-5 * abs(factor) + error + own for ratio, own in ratios)
    return (-1.0 if abs(factor + 1) <= error else factor) if alike and abs(factor - 1) > error + 1e-12 else None


def _shape_at(keys: Sequence[Key], point: Frequencies | list[float]) -> tuple[float, list[float], list[float]]:
    """The value of a shape, and its first and second derivatives by each variable."""
    factors = []
    for (power, growth, frequency, function), x in zip(keys, point, strict=True):
        rate = complex(growth.value, frequency.value)
        wave = cmath.exp(rate * x) * (-1j if function == "sin" else 1)
        powers = [math.perm(power, order) * x ** max(power - order, 0) for order in range(3)]
        derivatives = (powers[0], powers[1] + rate * powers[0], powers[2] + 2 * rate * powers[1] + rate**2 * powers[0])
        factors.append([(derivative * wave).real for derivative in derivatives])

    def differentiated(axis: int, order: int) -> float:
        return math.prod(factor[order if j == axis else 0] for j, factor in enumerate(factors))

    axes = range(len(factors))
    return differentiated(0, 0), [differentiated(j, 1) for j in axes], [differentiated(j, 2) for j in axes]

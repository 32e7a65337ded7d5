"""From two ledgers that differ to the likely slip."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import islice

from heatsym.algebra.arithmetic import is_finite
from heatsym.checking.comparison import Comparison, Row, total, vanishes
from heatsym.checking.conditions import Conditions, gap, starts_right
from heatsym.checking.eigenshapes import has_foreign_terms, occurs_in_a_mode
from heatsym.checking.findings import Findings
from heatsym.checking.matching import Match
from heatsym.checking.reference import Reference

_MOST_ROWS = 80
# In relaxation times of the slowest mode.
_LONG_AFTER = 61.3


class Diagnosis:
    def __init__(self, reference: Reference, match: Match, irregular_agree: bool) -> None:
        assert match.written is not None
        self._reference, self._match, self._irregular_agree = reference, match, irregular_agree
        self._modes = reference.ledger(reference.modes, match.trial)
        self._conditions = Conditions(reference.problem, match.written)
        self._late = _LONG_AFTER * match.written.relaxation(match.written.truth.units)
        self._written = _all_rows(match.written)
        self._foreign = has_foreign_terms(match.written, self._modes)
        self._ends = self._conditions.ends(self._written) if irregular_agree else {}

        # The series is measured against the one that the student's own closed part calls for, if that could be right.
        self._other_lift = self._has_another_lift()
        self._comparison = match.expanded if self._other_lift and match.expanded else match.written
        self._rows = [row.without_lift() for row in self._expanded] if self._other_lift else self._written
        self._series = [row for row in self._rows if not self._is_steady_part(row)]
        self._wrong_modes = [row for row in self._series if not row.agrees]
        steady = (row for row in self._rows if self._is_steady_part(row))
        self._steady_wrong = not irregular_agree or not all(row.agrees for row in steady) or self._settles_wrongly()

    def findings(self) -> Findings:
        mistake = self._mistake()
        shapes_right = not self._foreign and any(not row.is_absent for row in self._series)
        right = {
            "steady_state": not self._steady_wrong and mistake != "other",
            "eigenfunctions": shapes_right,
            "eigenvalues": shapes_right and not self._decay_wrong,
            "coefficients": shapes_right and all(row.agreement[0] and not row.is_absent for row in self._wrong_modes),
        }
        first = None if self._foreign else next(iter(self._wrong_modes), None)
        return Findings(
            mistake,
            self._holds(),
            frozenset(name for name, is_right in right.items() if is_right),
            None if first is None else self._number_of(first),
            self._factor,
            undefined=first is not None and not is_finite(first.student[1].value),
            only_for_other_constants=self._match.trial > 0,
        )

    def _mistake(self) -> str:
        if self._foreign:
            return "eigenfunctions"
        if not any(row.theirs and row.ours for row in self._written):
            return "other"
        if self._factor and self._wrong_modes:
            return "sign" if self._factor == -1 else "scale"
        if self._steady_wrong:
            return "steady_state"
        if all(row.is_absent for row in self._wrong_modes):
            return self._omission()
        return "decay" if self._decay_wrong else "coefficient"

    def _holds(self) -> dict[str, bool | None]:
        # A closed part that breaks the ends has a series that cannot be differentiated term by term.
        rows = self._expanded if self._other_lift else self._written
        equation = self._conditions.equation(rows) if self._irregular_agree else None
        initial: bool | None = starts_right(self._expanded)
        # Shapes that are not orthogonal may still add up to the data.
        unexpanded = self._foreign or (not self._irregular_agree and self._match.expanded is None)
        holds = {
            "equation": equation,
            **self._trusted_ends(),
            "initial": None if unexpanded and not initial else initial,
        }
        # If all seem to hold, the difference is too slight for these rough tests.
        return holds if False in holds.values() else {}

    def _trusted_ends(self) -> dict[str, bool]:
        """Along an edge, a formula may be cancelled by a series, of which only a few terms have been looked at."""
        wrong = [entry for row in self._written if not row.agrees for entry in (*row.theirs, *row.ours)]
        is_mixed = len({bool(entry.member) for entry in wrong if entry.is_closed}) > 1
        return {name: holds for name, holds in self._ends.items() if holds or not is_mixed}

    @cached_property
    def _expanded(self) -> list[Row]:
        return _all_rows(self._match.expanded) if self._match.expanded else self._written

    def _has_another_lift(self) -> bool:
        """A closed part that meets the ends need not be the steady state, unless the series beside it dies away."""
        series = [row for row in self._written if not self._is_steady_part(row)]
        if self._match.expanded is None or not self._ends or not all(self._ends.values()):
            return False
        if all(row.agrees for row in series):
            return False
        return bool(self._reference.derivation.series.forcing) or any(map(self._lasts, series[:6]))

    def _settles_wrongly(self) -> bool:
        """Whether the student's series dies away, and leaves a closed part that is not the steady state."""
        if not self._other_lift or self._reference.derivation.steady_state is None:
            return False
        sums = [row for row in self._series[:6] if row.theirs]
        stays_wrong = (abs(gap(row, self._late)) > 0.02 * abs(row.truth[1].value) for row in sums if not row.agrees)
        return not any(map(self._lasts, sums)) and any(stays_wrong)

    def _lasts(self, row: Row) -> bool:
        return bool(abs(total(row.theirs, self._late).value) > 1e-3 * abs(row.student[1].value) > 0)

    def _is_steady_part(self, row: Row) -> bool:
        """Whether the shape belongs to the closed part, or is a mode with the eigenvalue zero."""
        if any(entry.is_closed for entry in (*row.theirs, *row.ours)) and not occurs_in_a_mode(row, self._modes):
            return True
        is_flat = not any(row.frequencies) and all(vanishes(key.growth) for key in row.keys)
        # With a loss this mode decays like the others, and can go wrong as they do.
        return is_flat and not (self._reference.problem.loss != 0 and row.agreement[0])

    @cached_property
    def _factor(self) -> float | None:
        whole = _common_factor(self._rows) if self._irregular_agree else None
        return whole or (None if self._steady_wrong else _common_factor(self._series))

    @cached_property
    def _decay_wrong(self) -> bool:
        return not self._foreign and any(self._decays_wrongly(row) for row in self._wrong_modes if not row.is_absent)

    def _decays_wrongly(self, row: Row) -> bool:
        if self._conditions.equation([other for other in self._series if other.frequencies == row.frequencies]):
            return False
        if not (self._reference.derivation.series.forcing or self._other_lift):
            return True
        # A driven mode also breaks the equation if its share of the source is wrong; but then it ends up wrong.
        ends_right = abs(gap(row, self._late)) < 1e-3 * abs(total(row.ours, self._late).value)
        return row.agreement[0] and (ends_right or not vanishes(row.truth[0]))

    def _omission(self) -> str:
        far = set(self._comparison.probes.tail)
        absent = [row for row in self._wrong_modes if row.frequencies in far]
        tail = [row for row in self._series if row.frequencies in far and row.is_needed]
        # In a double sum, the modes that are constant in one direction make a whole row or column.
        is_a_row = all(0 in row.frequencies for row in absent) and any(all(row.frequencies) for row in tail)
        if not absent or is_a_row:
            return "missing_mode"
        ends = [span.last for component in self._comparison.student.components for span in component.spans]
        # Otherwise a pattern runs through the series, such as every other n.
        return "truncated" if any(ends) or all(row.is_absent for row in tail[-2:]) else "coefficient"

    def _number_of(self, row: Row) -> tuple[int, ...] | None:
        members = (entry.member for entry in self._modes.entries(row.frequencies) if not entry.is_closed)
        return next(members, None)


def _all_rows(comparison: Comparison) -> list[Row]:
    """The rows by rising frequency; with many digits, if that is what it takes to see a difference."""
    probes = comparison.probes
    near = sorted([*probes.low, *probes.high], key=lambda frequencies: math.hypot(*frequencies))
    far = dict.fromkeys([*probes.tail[: _MOST_ROWS // 2], *probes.tail[-_MOST_ROWS // 2 :]])
    rows = list(comparison.rows([*near[:_MOST_ROWS], *far]))
    if all(row.agrees for row in rows):
        others = (row for row in comparison.rows([*probes.high, *probes.tail]) if not row.agrees)
        rows += list(islice(others, 1)) or [row for row in comparison.rows(probes.precise, True) if not row.agrees]
    return rows


def _common_factor(rows: Sequence[Row]) -> float | None:
    """The one factor, other than 1, by which every amplitude is off."""
    ratios = []
    for row in rows:
        for theirs, ours in zip(row.student, row.truth, strict=True):
            if vanishes(theirs) != vanishes(ours) and max(abs(theirs.value), abs(ours.value)) > 1e-290:
                # Rounded rates leave nothing known of an amplitude that has all but died away.
                if vanishes(theirs) and theirs.error > abs(ours.value) / 100:
                    continue
                return None
            if ours.is_within(1e-6) and abs(ours.value) > 1e-290:
                ratios.append((float(theirs.value / ours.value), float(theirs.error / abs(ours.value))))
    if not ratios:
        return None
    factor, error = min(ratios, key=lambda pair: pair[1])
    error += 1e-12
    if abs(factor - 1) <= error or not all(abs(r - factor) <= 1e-5 * abs(factor) + error + own for r, own in ratios):
        return None
    return -1.0 if abs(factor + 1) <= error + 1e-9 else factor

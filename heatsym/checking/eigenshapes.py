"""Whether the shapes in an answer are eigenfunctions of the problem."""

from __future__ import annotations

from collections.abc import Sequence

from heatsym.algebra.arithmetic import is_finite
from heatsym.checking.comparison import Comparison, Row, total, vanishes
from heatsym.checking.ledger import Entry, Frequencies, Ledger, same_shape


def is_closed(row: Row) -> bool:
    """Whether either answer has this shape outside its sums."""
    return any(not entry.member for entry in (*row.theirs, *row.ours))


def is_a_mode(row: Row, modes: Ledger) -> bool:
    """Whether the two answers differ, at this shape, by something that can be part of an eigenfunction."""
    present = (entry for entry in modes.entries(row.frequencies) if not vanishes(entry.amplitude(0.0)))
    keys = row.keys
    alone = len({entry.component.term for entry in modes.entries(row.frequencies)}) == len(
        modes.entries(row.frequencies)
    )
    return any(same_shape(entry.keys, keys) for entry in present) and (
        alone or any(row.frequencies) or not keys[0].power
    )


def foreign_terms(comparison: Comparison, modes: Ledger) -> bool:
    """Whether a sum in the student's answer, or a term that decays, has a shape that is no eigenfunction."""
    for frequencies in comparison.probes.low:
        rows = list(comparison.rows([frequencies]))
        if all(row.agrees for row in rows):
            continue
        time = rows[0].times[1]
        # Outside a sum, only a wave that decays and that the true answer lacks is meant as a mode.
        meant = [
            entry
            for row in rows
            for entry in row.theirs
            if entry.member
            or (any(frequencies) and not row.ours and abs(row.student[2].value) < 0.99 * abs(row.student[1].value))
        ]
        if not is_eigenfunction(meant, frequencies, time, modes):
            return True
    return False


def is_eigenfunction(entries: Sequence[Entry], frequencies: Frequencies, time: float, modes: Ledger) -> bool:
    """Whether these entries add up to a combination of the eigenfunctions of this frequency, or to nothing."""
    allowed = [entry for entry in modes.entries(frequencies) if not vanishes(entry.amplitude(0.0))]
    for entry in entries:
        amplitude = total([other for other in entries if same_shape(other.keys, entry.keys)], time)
        if (
            is_finite(amplitude.value)
            and not vanishes(amplitude)
            and not any(same_shape(e.keys, entry.keys) for e in allowed)
        ):
            return False
    for term in {entry.component.term for entry in allowed}:
        own = [entry for entry in allowed if entry.component.term == term]
        weights = [total([e for e in entries if same_shape(e.keys, entry.keys)], time) for entry in own]
        (first, *others), (mine, *theirs) = [entry.amplitude(0.0) for entry in own], weights
        crosses = (
            (mine * other - weight * first).widened(1e-9 * abs((mine * other).value))
            for other, weight in zip(others, theirs, strict=True)
        )
        if is_finite(mine.value) and not all(map(vanishes, crosses)):
            return False
    return True

"""Two ledgers side by side: for each shape, the two amplitudes at a few times."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import pairwise
from operator import add

from heatsym.algebra.arithmetic import FLOAT_BITS, is_finite
from heatsym.algebra.balls import Ball, balls
from heatsym.checking.ledger import Entry, Frequencies, Key, Ledger, overlap, same_shape
from heatsym.checking.probes import probes_for

_CAREFUL_BITS, _PRECISE_BITS = 256, 640


@dataclass(frozen=True)
class Row:
    """One shape, with its amplitudes in the student's answer and in the true one. The first time is 0."""

    frequencies: Frequencies
    keys: tuple[Key, ...]
    times: tuple[float, ...]
    theirs: tuple[Entry, ...]
    ours: tuple[Entry, ...]
    bits: int

    @cached_property
    def student(self) -> list[Ball]:
        return [total(self.theirs, time, self.bits) for time in self.times]

    @cached_property
    def truth(self) -> list[Ball]:
        return [total(self.ours, time, self.bits) for time in self.times]

    @cached_property
    def agreement(self) -> list[bool]:
        """At t = 0 a formula may be undefined, as t/t is, without being wrong."""
        pairs = zip(self.student, self.truth, self.times, strict=True)
        return [overlap(a, b) or _both_overflow(a, b) or (not time and math.isnan(a.value)) for a, b, time in pairs]

    @property
    def agrees(self) -> bool:
        return all(self.agreement)

    @property
    def is_absent(self) -> bool:
        """Whether the student's answer has nothing here, or a formula that is undefined here."""
        return all(map(vanishes, self.student)) or not any(is_finite(ball.value) for ball in self.student)

    @property
    def is_needed(self) -> bool:
        return not all(map(vanishes, self.truth))


def total(entries: Sequence[Entry], time: float, bits: int = FLOAT_BITS) -> Ball:
    return reduce(add, (entry.amplitude(time, bits) for entry in entries)) if entries else balls(bits).lift(0)


def vanishes(ball: Ball) -> bool:
    return bool(abs(ball.value) <= ball.error)


def _both_overflow(left: Ball, right: Ball) -> bool:
    return not (is_finite(left.value) or is_finite(right.value))


class Comparison:
    def __init__(self, student: Ledger, truth: Ledger, diffusivity: float) -> None:
        self.student, self.truth, self.diffusivity = student, truth, diffusivity
        self.probes = probes_for(student, truth, self.relaxation)
        self._rows: dict[tuple[Frequencies, bool], list[Row]] = {}
        # Whether some amplitude could not be computed well enough to tell anything.
        self.blurred = False

    def agrees(self, thoroughly: bool) -> bool:
        """Whether the first modes agree; or all that were singled out, and some of them to many digits."""
        probes = self.probes
        rows = self.rows([*probes.low, *probes.high, *probes.tail] if thoroughly else probes.low[:6])
        return all(row.agrees for row in rows) and all(
            row.agrees for row in self.rows(probes.precise if thoroughly else [], True)
        )

    def rows(self, frequencies: Sequence[Frequencies], precise: bool = False) -> Iterator[Row]:
        for each in frequencies:
            if self.student.trial.lenient and self._is_blurred_by_rounding(each):
                continue
            if (each, precise) not in self._rows:
                self._rows[each, precise] = self._rows_at(each, _PRECISE_BITS if precise else FLOAT_BITS)
            yield from self._rows[each, precise]

    def relaxation(self, frequencies: Frequencies) -> float:
        """About how long the mode takes to decay."""
        return 1 / (self.diffusivity * (sum(w * w for w in frequencies) + min(self.truth.units) ** 2 / 4))

    def _is_blurred_by_rounding(self, frequencies: Frequencies) -> bool:
        """Whether a rounded frequency, this far out, could be that of a neighbouring mode."""
        rounded = any(
            shape.frequency.has(*self.student.trial.decimals) for c in self.student.components for shape in c.shapes
        )
        return rounded and any(w > 40 * unit for w, unit in zip(frequencies, self.truth.units, strict=True))

    def _times(self, frequencies: Frequencies, precise: bool) -> tuple[float, ...]:
        own, slowest, switches = (
            self.relaxation(frequencies),
            self.relaxation(self.truth.units),
            self.probes.switch_times,
        )
        # Close to each switch, yet never so close that a float would land on it.
        gaps = [
            (start, end, min(max(0.37 * own, 1e-9 * start), (end - start) / 3))
            for start, end in pairwise([0.0, *switches, math.inf])
        ]
        after = [start + gap for start, _, gap in gaps]
        if precise:
            return 0.0, after[0], *after[1:][-1:], 1.3 * slowest
        before = [end - max(gap, min(1e-9 * end, (end - start) / 3)) for start, end, gap in gaps[:-1]]
        return 0.0, after[0], 1.9 * own, *after[1:], *before, 2.3 * slowest

    def _rows_at(self, frequencies: Frequencies, bits: int) -> list[Row]:
        groups: list[tuple[list[Entry], list[Entry]]] = []
        shapes: list[tuple[Key, ...]] = []
        for side, ledger in ((1, self.truth), (0, self.student)):
            for entry in ledger.entries(frequencies, bits):
                place = next((j for j, keys in enumerate(shapes) if same_shape(keys, entry.keys)), len(shapes))
                if place == len(shapes):
                    shapes.append(entry.keys)
                    groups.append(([], []))
                groups[place][side].append(entry)
        times = self._times(frequencies, bits == _PRECISE_BITS)
        rows = [
            Row(frequencies, keys, times, tuple(a), tuple(b), bits) for keys, (a, b) in zip(shapes, groups, strict=True)
        ]
        if bits == FLOAT_BITS and not all(map(self._is_sharp, rows)):
            rows = self._rows_at(frequencies, _CAREFUL_BITS)
            self.blurred |= not all(
                is_finite(ball.error) or not is_finite(ball.value) for row in rows for ball in row.student
            )
        return rows

    def _is_sharp(self, row: Row) -> bool:
        """Whether floats were enough. Terms that cancel exactly are common, and leave only an error that is tiny."""
        sides = row.truth if self.student.trial.lenient else [*row.truth, *row.student]
        return all(ball.is_within(1e-9, 1e-12 * self._size) for ball in sides)

    @cached_property
    def _size(self) -> float:
        """The size of the first true amplitudes, as far as floats can tell."""
        entries = (entry for each in self.probes.low[:4] for entry in self.truth.entries(each, FLOAT_BITS))
        amplitudes = (entry.amplitude(self.relaxation(self.truth.units) / 9) for entry in entries)
        return max((abs(ball.value) for ball in amplitudes if ball.is_within(1e-3)), default=0.0)

"""The first two checks, one eigenfunction at a time, so that no slowly converging sum blunts them.

The projection m(t) of a solution on an eigenfunction meets m' + rate m = supply, where the supply comes from the
source and the ends. That is the equation itself, in a form that allows kinks and deltas. At t = 0, m is the
projection of the initial data. A mode that the answer lacks is tested like any other.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

import sympy as sp
from sympy import Expr

from heatsym.algebra.arithmetic import reals
from heatsym.algebra.balls import Ball, balls
from heatsym.algebra.derivative import derivative
from heatsym.algebra.numeric import Formula
from heatsym.algebra.quadrature import Piece, integrate
from heatsym.model.forms import Index, Plus, Times, Total, loosened
from heatsym.model.modes import Mode
from heatsym.model.series import Range, Series, Term
from heatsym.numerics.verification.body import Body
from heatsym.numerics.verification.findings import UNMEASURED, Gap, relative
from heatsym.numerics.verification.gauss import rule
from heatsym.numerics.verification.shapes import MOST_HALF_WAVES, Frame, Shape

TOLERANCE = 1e-9
# For terms with no integral, single integrals and double ones: how many low modes are tested, and which high ones.
_LOW, _HIGH = (24, 12, 4), ((50, 51, 100, 101), (30, 31), (9,))
_MOST_LOW = (600, 150, 24)
# Just after the start, where no unit step is at its jump.
ONSET = 1e-60
SINGLE = Index("")
_exp = reals().function("exp")


def none_missing(lowest: Sequence[Shape]) -> Gap:
    """Sturm's theorem: the eigenfunction that has j below it has j zeros. So none of those is missing or doubled."""
    *_, top = sorted(lowest, key=lambda mode: mode.eigenvalue)
    return Gap(abs(top.zeros() - (len(lowest) - 1)) / len(lowest))


def amplitude_of(terms: Sequence[Term]) -> Expr:
    """What multiplies the shape that these terms share."""
    return Plus(*(Times(term.coefficient, term.time) for term in terms))


def cut_off(node: Expr, last: int) -> Expr:
    """The node with every sum in it ending at `last`."""
    return node.replace(lambda part: isinstance(part, Total), lambda total: Total(*total.args[:3], last, total.args[4]))


class ModalChecks:
    def __init__(self, body: Body, series: Series, modes: Sequence[Mode], depth: int) -> None:
        self._body, self._series, self._closed = body, series, body.field(series.closed)
        self._frame = Frame(body, series, (body.initial, body.source, self._closed))
        self._groups: dict[tuple[Expr, Expr, Range | None], list[Term]] = {}
        for term in series.terms:
            self._groups.setdefault((term.shape, term.eigenvalue, term.range), []).append(term)
        self._amplitudes = {key: self._amplitude(key[2], terms) for key, terms in self._groups.items()}
        self._families = [mode for mode in modes if mode.is_family]
        # Beyond the data's fastest ripple, no mode can matter more than its neighbours.
        wanted = _LOW[depth] + max(field.half_waves for field in self._frame.fields) / len(self._families)
        self._is_covered = wanted <= _MOST_LOW[depth]
        low = range(1, math.ceil(wanted if self._is_covered else _LOW[depth]) + 1)
        self._lowest = [self._frame.shape(m.shape, m.eigenvalue, SINGLE, 0) for m in modes if not m.is_family]
        self._lowest += self._members(low)
        self._numbers = sorted({*low, *_HIGH[depth], *self._set_apart(depth)})
        self.modes = list(dict.fromkeys([*self._lowest, *self._members(self._numbers)]))
        within_reach = (mode for mode in self.modes if mode.half_waves < MOST_HALF_WAVES and self._frame.missed < 1)
        self._parts = {mode: self._parts_of(mode) for mode in within_reach}
        self._is_covered &= len(self._parts) == len(self.modes)

    @property
    def highest(self) -> int:
        return self._numbers[-1]

    def _amplitude(self, span: Range | None, terms: list[Term]) -> Formula:
        return Formula(
            amplitude_of(terms), [span.index if span else SINGLE, self._body.variables[-1]], self._frame.sources
        )

    def _members(self, numbers: Sequence[int]) -> list[Shape]:
        return [self._frame.shape(m.shape, m.eigenvalue, m.subscript, n) for n in numbers for m in self._families]

    def _set_apart(self, depth: int) -> Iterator[int]:
        """The indices of the modes that the answer treats on their own."""
        for shape, eigenvalue, span in self._groups:
            if span:
                yield from (*span.skipped, *range(max(span.first - 1, 1), span.first + 1))
            elif (value := self._frame.shape(shape, eigenvalue, SINGLE, 0).eigenvalue) > 0:
                guess = round(math.sqrt(value) * self._body.length / math.pi / len(self._families))
                yield from range(max(guess - 2, 1), guess + 3) if depth < 2 or guess > 2 else ()

    @cached_property
    def _tested_terms(self) -> list[tuple[Shape, Formula, int]]:
        """The answer's terms among the modes tested: each with its shape, its amplitude and its index."""
        return [
            (self._frame.shape(shape, eigenvalue, span.index if span else SINGLE, n), amplitude, n)
            for (shape, eigenvalue, span), amplitude in self._amplitudes.items()
            for n in (self._numbers if span else [0])
            if not span or (n >= span.first and n not in span.skipped)
        ]

    def _parts_of(self, mode: Shape) -> list[tuple[float, Formula, int]]:
        """Terms with other eigenvalues are orthogonal to the mode, given that they too meet the ends."""
        close = 1e-6 * (abs(mode.eigenvalue) + self._body.length**-2)
        alike = (term for term in self._tested_terms if abs(term[0].eigenvalue - mode.eigenvalue) <= close)
        return [(mode.overlap(shape), amplitude, n) for shape, amplitude, n in alike]

    def _content(self, mode: Shape, t: float, size: float) -> tuple[Ball, float]:
        """The projection of the answer at a time, and the size of its parts."""
        value, own_size = mode.projection(self._closed, t)
        total = balls().lift(value, (self._frame.missed + 1e-12) * own_size)
        for overlap, amplitude, n in self._parts[mode]:
            norm = mode.overlap(mode)
            ball = amplitude.sharp(n, t, negligible=2e-11 * (size + own_size) / norm)
            total += ball * balls().lift(overlap, (1e-12 + abs(mode.rate) * math.ulp(t)) * abs(overlap) + 1e-13 * norm)
            own_size += abs(ball.value * overlap)
        return total, own_size

    def _start(self, mode: Shape) -> tuple[float, float]:
        value, size = mode.projection(self._body.initial, 0.0)
        # With no initial data, the terms of a forced mode cancel at the start. The supply shows their size.
        later = (
            mode.supply(start + share * span)[1] * span / (1 + abs(mode.rate) * span)
            for start, span in self._epochs
            for share in (0.0137, 0.618)
        )
        return value, size or max(later)

    def initial_gaps(self) -> Iterator[Gap]:
        yield from [] if self._is_covered else [UNMEASURED]
        for mode in self._parts:
            wanted, size = self._start(mode)
            found, own_size = self._content(mode, ONSET, size)
            yield relative(found.value - wanted, size + own_size, found.error + self._frame.missed * size)
        if all(mode in self._parts for mode in self._lowest):
            yield none_missing(self._lowest)

    def equation_gaps(self, answer: Expr) -> Iterator[Gap]:
        yield from [] if self._is_covered else [UNMEASURED]
        yield from self._closed_part_at_the_ends()
        yield self._as_printed(answer) if self._parts else UNMEASURED
        for shape in dict.fromkeys([*self.modes, *(shape for shape, _, _ in self._tested_terms)]):
            yield from shape.residuals() if shape.half_waves < MOST_HALF_WAVES else [UNMEASURED]
        for mode in self._parts:
            size = self._start(mode)[1]
            before, own_size = self._content(mode, ONSET, size)
            for first, last in pairwise([ONSET, *self._moments(mode)]):
                kept = _exp(-mode.rate * (last - first))
                gained, gained_size = self._gained(mode, first, last)
                size = (size + own_size) * kept + gained_size
                after, own_size = self._content(mode, last, size)
                gap = after - before * balls().lift(kept) - gained
                yield relative(gap.value, size + own_size, gap.error)
                before = after

    @cached_property
    def _epochs(self) -> list[tuple[float, float]]:
        return [(start, self._body.calm_span(start, length)) for start, length in self._body.epochs(6)]

    def _moments(self, mode: Shape) -> list[float]:
        """After the start and each switch: a time at which the mode is still adjusting, and a later one."""
        found = []
        for start, span in self._epochs:
            own = span / (1 + abs(mode.rate) * span)
            # Long after the start, floats cannot tell time finely enough for the fastest modes.
            finest = 1e-10 / abs(mode.rate) if own < span / 1000 else math.inf
            found += [time for time in (start + 0.43 * own, start + 0.9 * span) if math.ulp(time) < finest]
        return found

    def _gained(self, mode: Shape, first: float, last: float) -> tuple[Ball, float]:
        """What is left at the last time of all that was supplied since the first, and a bound on it."""
        body, total, size = self._body, balls().lift(0), 0.0
        for time, kick in body.source.kicks:
            if first < time <= last:
                value, bound = (part * _exp(-mode.rate * (last - time)) for part in mode.projection(kick, time))
                total += balls().lift(value, abs(value * mode.rate) * math.ulp(last))
                size += bound
        if not any(data.products or data.spots for data in body.inputs):
            return total, size

        def remaining(time: float) -> Ball:
            kept = _exp(-mode.rate * (last - time))
            value, bound = mode.supply(time) if kept else (0.0, 0.0)
            return Ball(value * kept, (1e-13 * bound + abs(value * mode.rate) * math.ulp(last)) * kept, 0.0)

        recent = [last - 30 / mode.rate] if mode.rate > 0 else []
        cuts = [first, *sorted(time for time in (*body.switches, *recent) if first < time < last), last]
        size += sum(
            w * mode.supply(time)[1] * _exp(-mode.rate * (last - time)) for time, w in zip(*rule(cuts), strict=True)
        )
        value, error, _ = integrate((Piece(remaining, *span) for span in pairwise(cuts)), tolerance=1e-11)
        return total + balls().lift(value, error + self._frame.missed * size), size

    def _closed_part_at_the_ends(self) -> Iterator[Gap]:
        """The modes add nothing to an end condition, so the closed part must meet it alone."""
        body, closed = self._body, loosened(self._series.closed)
        formulas = [Formula(part, body.variables) for part in (closed, derivative(closed, body.variables[0]))]
        # Just inside each end, which rounding might otherwise put beyond the last piece.
        step = max(1e-15 * body.length, 2 * math.ulp(max(-body.start, body.end)))
        ends = {-1: body.start + step, 1: body.end - step}
        equations = [([(w.p, 0, w.outward), (w.q, 1, w.outward)], w.value) for w in body.walls]
        equations = equations or [([(1, order, -1), (-1, order, 1)], body.field(sp.S.Zero)) for order in (0, 1)]
        for t in (start + share * span for start, span in self._epochs for share in (0.2, 0.9)):
            places = [ends[1], *(body.start + share * body.length for share in (0.29, 0.61))]
            places += [] if body.has_centre else [ends[-1]]
            height = sum(
                abs(f.sharp(x, t).value) * body.length**order for order, f in enumerate(formulas) for x in places
            )
            for terms, value in equations:
                gap = balls().lift(-value.value(body.start, t))
                size = abs(gap.value) + sum(abs(weight) * height / body.length**order for weight, order, _ in terms)
                for weight, order, side in terms:
                    gap += balls().lift(weight) * formulas[order].sharp(ends[side], t, negligible=1e-13 * height)
                yield relative(gap.value, size, gap.error + 100 * size * step / body.length)

    def _as_printed(self, answer: Expr) -> Gap:
        """The answer as it is written out against the terms that are tested, with every sum cut off alike."""
        body, series, (x, t) = self._body, self._series, self._body.variables
        last = 3 if any(f.has_integral for f in self._amplitudes.values()) else 6
        start, span = self._epochs[-1]
        place, time = body.start + 0.382 * body.length, start + span / 200
        parts = [Formula(series.closed, (x, t)).sharp(place, time)]
        for (shape, _, run), amplitude in self._amplitudes.items():
            moved = Times(series.envelope, shape.xreplace({x: x + series.speed * t}))
            formula = Formula(moved, (run.index if run else SINGLE, x, t), self._frame.sources)
            numbers = [n for n in range(run.first, last + 1) if n not in run.skipped] if run else [0]
            for n in numbers:
                negligible = (
                    1e-12 * sum(abs(part.value) for part in parts) / (abs(formula.ball(n, place, time).value) or 1)
                )
                parts.append(amplitude.sharp(n, time, negligible=negligible) * formula.sharp(n, place, time))
        gap = sum(parts, -Formula(cut_off(answer, last), (x, t), self._frame.sources).sharp(place, time))
        return relative(gap.value, sum(abs(part.value) for part in parts), gap.error)

"""From a function to few points that draw it well."""

from __future__ import annotations

import heapq
import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, pairwise

from heatsym.errors import HeatsymError
from heatsym.writing.figures.chart import Curve, Pen, Point, Run, Scale
from heatsym.writing.figures.labels import Label

Function = Callable[[float], float]

# As fractions of the picture: how far a line may stray from its curve, and the shortest step along the axis.
TOLERANCE = 6e-4
_FINEST = 5e-5
# How far to either side of a break a function is read.
_NUDGE = 1e-6
_MOST_POINTS = 6000
_MARKERS = 5
TOO_RESTLESS = "The temperature swings up and down too often to be drawn. Choose later times, or a shorter span."
_GOLDEN = (math.sqrt(5) - 1) / 2


def trace(
    function: Function, edges: Sequence[float], jumps: bool = False, seeds: int = 40, tolerance: float = TOLERANCE
) -> Run:
    """Points from the first edge to the last, closest where the graph bends. It may jump at the edges if `jumps`.

    A thin layer is found if it lies at an edge. The seeds are uneven, so that no wave can hide between them.
    """
    if seeds > _MOST_POINTS // 5:
        raise HeatsymError(TOO_RESTLESS)
    width, pieces = edges[-1] - edges[0], []
    for a, b in pairwise(edges):
        count, nudge = math.ceil(seeds * (b - a) / width), min(_NUDGE * width, (b - a) / 4) if jumps else 0.0
        inner = (a + (b - a) * (j + 0.6 * (j * _GOLDEN % 1 - 0.5)) / count for j in range(1, count))
        pieces.append([(a, function(a + nudge)), *((x, function(x)) for x in inner), (b, function(b - nudge))])
    heights = [y for piece in pieces for _, y in (piece[1:-1] if jumps else piece)] or [0.0]
    allowed = tolerance * max(max(heights) - min(heights), 1e-8 * max(map(abs, heights)))
    pending = [(-math.inf, rank, p, q) for rank, piece in enumerate(pieces) for p, q in pairwise(piece)]
    for _ in range(_MOST_POINTS):
        if not pending:
            return tuple(point for piece in pieces for point in sorted(piece))
        _, rank, p, q = heapq.heappop(pending)
        x = p[0] + 0.47 * (q[0] - p[0])
        pieces[rank].append(middle := (x, function(x)))
        error = abs(middle[1] - p[1] - 0.47 * (q[1] - p[1]))
        if error > 2 * allowed and q[0] - p[0] > 2 * _FINEST * width:
            heapq.heappush(pending, (-error, rank, p, middle))
            heapq.heappush(pending, (-error, rank, middle, q))
    raise HeatsymError(TOO_RESTLESS)


def heights(run: Run, edges: Sequence[float] = ()) -> list[float]:
    """The values that the picture must hold: all but those close to an edge at which the function is unbounded."""
    width, kept = run[-1][0] - run[0][0], list(run)
    far = [y for x, y in run if all(abs(x - edge) > 0.01 * width for edge in edges)] or [0.0]
    for edge in edges:
        beside = [abs(y) for x, y in run if 0 < abs(x - edge) < 0.01 * width]
        if beside and max(abs(y) for x, y in run if x == edge) > 1.2 * max(*beside, *map(abs, far)):
            kept = [(x, y) for x, y in kept if abs(x - edge) > 0.01 * width]
    return [y for _, y in kept or run]


def drawn(runs: Iterable[Run], label: Label, pen: Pen, horizontal: Scale, vertical: Scale, rank: int = 0) -> Curve:
    """The curve within the frame, in as few points as show it. Curves of different rank have their markers apart."""
    kept = [thinned(part, horizontal, vertical) for run in runs for part in _within(run, vertical.low, vertical.high)]
    if not (pen.marker and kept):
        return Curve(tuple(kept), label, pen)
    first, marked = list(kept[0]), []
    for number in range(_MARKERS):
        # Evenly along the curve itself, so that its steep parts have their share.
        seen = _seen(first, horizontal, vertical)
        lengths = [0.0, *accumulate(abs(q - p) for p, q in pairwise(seen))]
        length = lengths[-1] * (number + 0.1 + 0.8 * ((0.5 + rank * _GOLDEN) % 1)) / _MARKERS
        marked.append(place := max(bisect_left(lengths, length), 1))
        (a, p), (b, q) = first[place - 1 : place + 1]
        part = (length - lengths[place - 1]) / (lengths[place] - lengths[place - 1] or 1)
        first.insert(place, (a + part * (b - a), p + part * (q - p)))
    return Curve((tuple(first), *kept[1:]), label, pen, tuple(marked))


def _seen(run: Sequence[Point], horizontal: Scale, vertical: Scale) -> list[complex]:
    return [complex(horizontal.fraction(x), vertical.fraction(y)) for x, y in run]


def thinned(run: Sequence[Point], horizontal: Scale, vertical: Scale) -> Run:
    """The points that matter to the eye, by the method of Douglas and Peucker."""
    seen = _seen(run, horizontal, vertical)
    kept, pending = {0, len(run) - 1}, [(0, len(run) - 1)]
    while pending:
        first, last = pending.pop()
        gaps = ((_distance(seen[j], seen[first], seen[last]), j) for j in range(first + 1, last))
        gap, farthest = max(gaps, default=(0.0, first))
        if gap > TOLERANCE:
            kept.add(farthest)
            pending += [(first, farthest), (farthest, last)]
    return tuple(run[j] for j in sorted(kept))


def _distance(point: complex, start: complex, end: complex) -> float:
    along = min(max(((point - start) / (end - start)).real, 0.0), 1.0) if start != end else 0.0
    return abs(point - start - along * (end - start))


def _within(run: Run, low: float, high: float) -> list[list[Point]]:
    parts: list[list[Point]] = []
    for (a, p), (b, q) in pairwise(run):
        if max(p, q) < low or min(p, q) > high:
            continue
        start, end = (
            (x, y) if (cut := min(max(y, low), high)) == y else (a + (b - a) * (cut - p) / (q - p), cut)
            for x, y in ((a, p), (b, q))
        )
        if not parts or parts[-1][-1] != start:
            parts.append([start])
        parts[-1].append(end)
    return parts

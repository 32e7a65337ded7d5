"""The third check: values of the series against the numerical solution."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence

from heatsym.algebra.arithmetic import FLOAT_BITS
from heatsym.errors import HeatsymError
from heatsym.numerics.evaluator import Temperatures
from heatsym.numerics.plate.printed import Printed
from heatsym.numerics.verification.body import Body
from heatsym.numerics.verification.findings import UNMEASURED, Gap, relative
from heatsym.numerics.verification.plate import Plate
from heatsym.numerics.verification.reference import Snapshot

TOLERANCE = 1e-6
_SHARES = (0.31, 0.88, 0.0, 0.07, 0.54, 0.73, 1.0)
_SHARES_OF_PLATE = ((0.31, 0.73), (0.79, 0.42), (0.54, 0.21), (0.23, 0.34), (0.77, 0.81), (0.19, 0.58), (0.82, 0.19))
# Growth by e to this power drowns whatever a later switch does.
_DROWNED = 12


def sample_points(body: Body, few: bool = False) -> tuple[list[float], list[float]]:
    """Places, and times: early, middling and late, and after switches."""
    places = sorted(body.start + share * body.length for share in _SHARES[: 2 if few else None])
    times = []
    for start, length in body.epochs(2 if few else 4):
        if body.growth * start < _DROWNED:
            span = body.calm_span(start, length)
            times += [
                start + share * span for share in ((0.15,) if few else (0.06, 0.7) if start else (0.02, 0.15, 0.9))
            ]
    # A ripple in the initial data is gone before any of those times.
    ripple = body.length**2 / body.diffusivity / (1 + min(body.initial.half_waves, 600)) ** 2
    return places, [ripple, *times] if ripple < times[0] / 20 and not few else times


def plate_points(plate: Plate, few: bool) -> tuple[list[tuple[float, ...]], list[float]]:
    """Places away from the edges and from point sources, by which elements converge slowly, and times."""
    places = [
        tuple(body.start + share * body.length for body, share in zip(plate.bodies, shares, strict=True))
        for shares in _SHARES_OF_PLATE
    ]
    spots = [(j, x) for piece in plate.source for j, field in enumerate(piece.factors) for x, _ in field.spots]
    places.sort(key=lambda at: -min((abs(at[j] - x) / plate.bodies[j].length for j, x in spots), default=0))
    return places[: 2 if few else 4], sample_points(plate.pace, few)[1]


def printed_disagreements(
    plate: Plate, printed: Printed, places: Sequence[tuple[float, ...]], snapshot: Snapshot
) -> Iterator[Gap]:
    """Where a double series converges slowly, the evaluator does without it. So its partial sum is compared too.

    That may show a fault, but is too rough to count towards a pass.
    """
    if snapshot.error < 1 and not printed.depth:
        wave_number = 16 * math.pi / math.sqrt(math.prod(body.length for body in plate.bodies))
        for (x, y), expected in zip(places[:2], snapshot.values, strict=False):
            estimate = printed.estimate((x, y, snapshot.time), wave_number, 60, FLOAT_BITS)
            error = estimate.ball.error + estimate.truncation + snapshot.error * snapshot.size
            gap = relative(estimate.ball.value - expected, snapshot.size, error)
            yield from [gap] if gap.is_beyond(TOLERANCE) else []


def disagreements(
    snapshots: Iterable[Snapshot], evaluator: Temperatures, places: Sequence[tuple[float, ...]]
) -> Iterator[Gap]:
    for snapshot in snapshots:
        if not snapshot.error < 1:
            yield UNMEASURED
            continue
        error = (snapshot.error + 10.0**-evaluator.digits) * snapshot.size
        for place, expected in zip(places, snapshot.values, strict=True):
            try:
                yield relative(evaluator.value(*place, snapshot.time) - expected, snapshot.size, error)
            except HeatsymError:
                yield UNMEASURED
                return

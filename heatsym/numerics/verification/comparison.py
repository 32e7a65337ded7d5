"""The third check: values of the series against the numerical solution."""

from __future__ import annotations

from collections.abc import Iterator

from heatsym.errors import HeatsymError
from heatsym.numerics.evaluator import Evaluator
from heatsym.numerics.verification.body import Body
from heatsym.numerics.verification.findings import UNMEASURED, Gap, relative
from heatsym.numerics.verification.reference import numerical_solution

TOLERANCE = 1e-6
_SHARES = (0.31, 0.88, 0.0, 0.07, 0.54, 0.73, 1.0)
# Growth by e to this power drowns whatever a later switch does.
_DROWNED = 12


def sample_points(body: Body, few: bool = False) -> tuple[list[float], list[float]]:
    """Places, and times: early, middling and late, and after switches."""
    places = sorted(body.start + share * body.length for share in _SHARES[: 2 if few else None])
    times = []
    for start, length in body.epochs(2 if few else 4):
        if body.growth * start < _DROWNED:
            span = body.calm_span(start, min(body.time_scale, length))
            times += [
                start + share * span for share in ((0.15,) if few else (0.06, 0.7) if start else (0.02, 0.15, 0.9))
            ]
    # A ripple in the initial data is gone before any of those times.
    ripple = body.length**2 / body.diffusivity / (1 + min(body.initial.half_waves, 600)) ** 2
    return places, [ripple, *times] if ripple < times[0] / 20 and not few else times


def disagreements(body: Body, evaluator: Evaluator, places: list[float], times: list[float]) -> Iterator[Gap]:
    for snapshot in numerical_solution(body, places, times, TOLERANCE / 10):
        if not snapshot.error < 1:
            yield UNMEASURED
            continue
        error = (snapshot.error + 10.0**-evaluator.digits) * snapshot.size
        for x, expected in zip(places, snapshot.values, strict=True):
            try:
                yield relative(evaluator.value(x, snapshot.time) - expected, snapshot.size, error)
            except HeatsymError:
                yield UNMEASURED
                return

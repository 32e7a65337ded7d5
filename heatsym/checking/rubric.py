"""The share of the marks that each part of the work carries."""

from __future__ import annotations

import math
import numbers
from collections.abc import Collection, Mapping

from heatsym.errors import HeatsymError

RUBRIC: Mapping[str, float] = {
    "eigenvalues": 2,
    "eigenfunctions": 2,
    "steady_state": 1,
    "coefficients": 3,
    "solution": 2,
}


def rubric_with(changes: Mapping[str, object] | None) -> dict[str, float]:
    """The usual weights, with these in place of some."""
    if not isinstance(changes, Mapping | None):
        raise HeatsymError('A rubric gives weights by name, as in {"coefficients": 5}.')
    rubric = dict(RUBRIC)
    for name, weight in (changes or {}).items():
        if name not in rubric:
            raise HeatsymError(f"The rubric has no part {name!r}. Its parts are {', '.join(RUBRIC)}.")
        if not isinstance(weight, numbers.Real) or not 0 <= float(weight) < math.inf:
            raise HeatsymError(f"The weight of {name} must be a number, zero or more, not {weight!r}.")
        rubric[name] = float(weight)
    if not any(rubric.values()):
        raise HeatsymError("At least one part of the rubric needs a weight above zero.")
    return rubric


def score(right: Collection[str], absent: Collection[str], rubric: Mapping[str, float]) -> float:
    """The weight of the parts that are right, as a share of the weight of those that the problem has."""
    weights = {name: weight for name, weight in rubric.items() if name not in absent}
    whole = sum(weights.values())
    return round(sum(weight for name, weight in weights.items() if name in right) / whole, 4) if whole else 0.0

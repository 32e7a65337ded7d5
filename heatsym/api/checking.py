"""Checking an answer."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

from heatsym.api.solution import Solution, solve
from heatsym.checking.rubric import rubric_with
from heatsym.checking.verdict import Verdict
from heatsym.errors import HeatsymError
from heatsym.model.problem import Problem


def check(
    problem: str | Problem | Solution, answer: str, *, reveal: bool = False, rubric: Mapping[str, float] | None = None
) -> Verdict:
    """Judge an answer, or parts of the work, however they are written. A fault in the answer never raises.

    >>> check("u_t = u_xx; u(0,t) = u(pi,t) = 0; u(x,0) = sin 2x", "sin(2x) e^(-2t)").mistake
    'decay'
    """
    if not isinstance(answer, str):
        raise HeatsymError(f"An answer is text, not {type(answer).__name__}.")
    solution = (
        problem if isinstance(problem, Solution) else _solved(problem) if isinstance(problem, str) else solve(problem)
    )
    return solution._solver.checker.verdict(answer, reveal, rubric_with(rubric))


@lru_cache(maxsize=8)
def _solved(problem: str) -> Solution:
    """A class's answers usually come one after another for the same text."""
    return solve(problem)

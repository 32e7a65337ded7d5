"""What is found out about one line of an answer."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal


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


@dataclass(frozen=True)
class Judgement:
    status: Literal["correct", "incorrect", "undecided"]
    findings: Findings | None = None
    needed_rounding: bool = False
    # Why it is undecided.
    doubt: str | None = None


CORRECT = Judgement("correct")


def incorrect(mistake: str) -> Judgement:
    return Judgement("incorrect", Findings(mistake))


def undecided(doubt: str) -> Judgement:
    return Judgement("undecided", doubt=doubt)


def first_right(attempts: Iterable[Judgement]) -> Judgement:
    """Of the readings of one line, the first that is correct; failing that, one that is undecided; else the first."""
    tried = []
    for judgement in attempts:
        if judgement.status == "correct":
            return judgement
        tried.append(judgement)
    return next((judgement for judgement in tried if judgement.status == "undecided"), tried[0])

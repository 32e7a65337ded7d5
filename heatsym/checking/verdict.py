"""The result of checking an answer."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Verdict:
    status: Literal["correct", "incorrect", "unreadable", "undecided"]
    # For an incorrect answer, one of the codes in docs/checking.md.
    mistake: str | None
    # Sentences for the student.
    feedback: str
    # From 0 to 1, by the rubric. None where a teacher has to decide.
    score: float | None
    # The problem and the answer, as they were read. An unreadable answer is shown with its fault marked.
    problem: str
    answer: str
    # Where in the text an unreadable answer fails, or the first wrong line begins.
    position: int | None = None

    def __bool__(self) -> bool:
        return self.status == "correct"

    def __str__(self) -> str:
        mistake = f" ({self.mistake})" if self.mistake else ""
        score = "" if self.score is None else f", score {self.score:g}"
        answer = self.answer.replace("\n", "\n" + " " * 9)
        outcome = f"{self.status.capitalize()}{mistake}{score}."
        return f"Problem: {self.problem}\nAnswer:  {answer}\n\n{outcome}\n{self.feedback}"

"""A problem as one line of text that reads back as the same problem."""

from __future__ import annotations

from collections.abc import Callable

from heatsym.model.problem import Problem
from heatsym.model.statements import problem_facts
from heatsym.writing.notation import Style, to_ascii


def problem_text(problem: Problem, printer: Callable[..., str] = to_ascii, separator: str = "; ") -> str:
    facts = problem_facts(problem)
    statements = [facts["equation"], *facts["domain"][:-1], *facts["ends"], facts["initial"], *problem.stated]
    style = Style().suited_to(problem)
    return separator.join(printer(statement, problem.variables, style) for statement in statements)

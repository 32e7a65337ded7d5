"""`heatsym check`."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Callable, Iterable
from dataclasses import asdict
from typing import Any, TypeVar

import click

from heatsym.cli import console
from heatsym.cli.arguments import TAKES_FORMULAS, assignments, formula, problem_argument, set_option, solved
from heatsym.errors import HeatsymError

FORMAT_VERSION = 1
_EXIT_STATUS = {
    "correct": 0,
    "incorrect": console.FAILED,
    "unreadable": console.BAD_INPUT,
    "undecided": console.UNDECIDED,
}
_Command = TypeVar("_Command", bound=Callable[..., Any])


def verdict_options(command: _Command) -> _Command:
    command = click.option(
        "--rubric", multiple=True, metavar="coefficients=5", help="Change the weights of the parts."
    )(command)
    return click.option("--reveal", is_flag=True, help="Let the feedback give the right answer.")(command)


def rubric_from(texts: Iterable[str]) -> dict[str, float] | None:
    from heatsym.checking.rubric import rubric_with

    try:
        weights = {name: float(weight) for name, weight in assignments("--rubric", texts).items()}
    except HeatsymError:
        raise
    except ValueError:
        raise HeatsymError("The weights of --rubric must be numbers, as in --rubric coefficients=5.") from None
    return rubric_with(weights) if weights else None


@click.command(context_settings=TAKES_FORMULAS)
@problem_argument
@click.argument("answer", callback=formula)
@set_option
@verdict_options
@click.option("--json", "as_json", is_flag=True, help="Print the verdict as JSON.")
def check(
    problem: str, answer: str, settings: tuple[str, ...], reveal: bool, rubric: tuple[str, ...], as_json: bool
) -> None:
    """Judge ANSWER, and name the mistake. Exit 0 if correct, 1 if incorrect, 2 if unreadable, 3 if undecided."""
    from heatsym import api
    from heatsym.reading.files import read_source
    from heatsym.writing.formats.characters import in_ascii

    if problem == answer == "-":
        raise HeatsymError("Only one of the problem and the answer can come from standard input.")
    verdict = api.check(solved(problem, settings), read_source(answer), reveal=reveal, rubric=rubric_from(rubric))
    if as_json:
        console.emit(json.dumps({"format_version": FORMAT_VERSION, **asdict(verdict)}, indent=1) + "\n")
    else:
        *heading, feedback = str(verdict).split("\n")
        text = "\n".join([*heading, textwrap.fill(feedback, console.width())]) + "\n"
        console.emit(text if console.is_unicode() else "\n".join(map(in_ascii, text.split("\n"))))
    raise SystemExit(_EXIT_STATUS[verdict.status])

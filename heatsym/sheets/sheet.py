"""A sheet file, read and checked. docs/sheets.md describes the format."""

from __future__ import annotations

import math
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches
from typing import Any

from sympy import Expr, Symbol

from heatsym.api.options import Options
from heatsym.api.problems import by_symbol, exact, read
from heatsym.errors import HeatsymError
from heatsym.model.problem import Problem
from heatsym.model.words import listed

FORMAT_VERSION = 1
_MOST_LINES = 60
_NUMBER = (int, Decimal)
_SHEET_KEYS: Mapping[str, Any] = {
    "format_version": int,
    "title": str,
    "instructions": str,
    "options": dict,
    "problems": list,
}
_PROBLEM_KEYS: Mapping[str, Any] = {
    "problem": str,
    "wording": str,
    "points": _NUMBER,
    "space": int,
    "values": dict,
    "options": dict,
}
_KINDS = {
    str: "text in quotes",
    int: "a whole number",
    _NUMBER: "a number",
    dict: "a table",
    list: "a list of [[problems]] tables",
}


@dataclass(frozen=True)
class Exercise:
    number: int
    problem: Problem
    wording: str
    points: Decimal | None
    # Blank lines left for the student's work.
    space: int
    choices: Mapping[Symbol, tuple[Expr, ...]]
    options: Options


@dataclass(frozen=True)
class Sheet:
    title: str
    instructions: str
    exercises: tuple[Exercise, ...]


@contextmanager
def blaming(place: str) -> Iterator[None]:
    """Errors inside are reported as those of this place."""
    try:
        yield
    except HeatsymError as error:
        raise HeatsymError(f"{place}: {error}") from None


def read_sheet(text: str) -> Sheet:
    try:
        content = tomllib.loads(text, parse_float=Decimal)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        advice = " Put text with backslashes in single quotes: '...'." if "\\" in text else ""
        raise HeatsymError(f"The sheet is not valid TOML: {error}.{advice}") from None
    if content.get("format_version", FORMAT_VERSION) != FORMAT_VERSION:
        raise HeatsymError(f"This sheet has format version {content['format_version']}, which needs a later heatsym.")
    _check_keys(content, _SHEET_KEYS, ("title", "problems"))
    if not content["problems"]:
        raise HeatsymError("The sheet has no problems. Begin each with a line [[problems]].")
    with blaming("The sheet's options"):
        Options.of(content.get("options", {}))
    exercises, faults = [], []
    for number, entry in enumerate(content["problems"], start=1):
        try:
            exercises.append(_exercise(number, entry, content.get("options", {})))
        except HeatsymError as error:
            faults.append(f"Problem {number}: {error}")
    if faults:
        raise HeatsymError("\n".join(faults))
    return Sheet(content["title"], content.get("instructions", ""), tuple(exercises))


def _exercise(number: int, entry: Any, shared: dict[str, Any]) -> Exercise:
    entry = {"problem": entry} if isinstance(entry, str) else entry
    if not isinstance(entry, dict):
        raise HeatsymError('It must be a table with a line such as problem = "u_t = u_xx; ...".')
    _check_keys(entry, _PROBLEM_KEYS, ("problem",))
    points = Decimal(entry["points"]) if "points" in entry else None
    if points is not None and not (math.isfinite(points) and points >= 0):
        raise HeatsymError(f"The points must be zero or more, not {points}.")
    if not 0 <= entry.get("space", 0) <= _MOST_LINES:
        raise HeatsymError(f"The space must be from 0 to {_MOST_LINES} lines.")
    # TOML reads the \t of "\theta" as a tab, and the \f of "\frac" as a form feed.
    if any(character in entry["problem"] for character in "\b\f"):
        raise HeatsymError("Its backslashes were read as escapes. Put LaTeX in single quotes: '...'.")
    problem, choices = read(entry["problem"]), {}
    for symbol, given in by_symbol(entry.get("values", {}), problem.constants).items():
        values = given if isinstance(given, list) else [given]
        if not values:
            raise HeatsymError(f"The list of values for {symbol} is empty.")
        choices[symbol] = tuple(dict.fromkeys(exact(symbol.name, value, problem) for value in values))
    options = Options.of(shared | entry.get("options", {}))
    return Exercise(number, problem, entry.get("wording", ""), points, entry.get("space", 0), choices, options)


def _check_keys(table: Mapping[str, Any], known: Mapping[str, Any], required: tuple[str, ...]) -> None:
    for key, value in table.items():
        if key not in known:
            guess = "".join(f" Did you mean {close}?" for close in get_close_matches(key, known, 1))
            raise HeatsymError(f"There is no key {key!r} here. The keys are {listed(known)}.{guess}")
        if not isinstance(value, known[key]) or isinstance(value, bool):
            raise HeatsymError(f"The value of {key} must be {_KINDS[known[key]]}.")
    for key in required:
        if key not in table:
            raise HeatsymError(f"The key {key} is missing.")

"""Which row is the header, and which columns hold the answers and the problems."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import pairwise

from heatsym.errors import HeatsymError
from heatsym.gradebook.table import Cell, Row, used_width
from heatsym.model.words import listed

# How far down a title may push the header.
HEADER_ROWS = 100
_ANSWER = re.compile(r"(?:(?:your|student) )?(?:answer|response)s?(?: ?\d+)?")
_LONGEST_NAME, _MOST_LISTED = 40, 20


@dataclass(frozen=True)
class Layout:
    header: int
    answer: int
    problem: int | None


def names_in(row: Row) -> list[str]:
    return [_name(cell) for cell in row[: used_width(row)]]


def find_header(rows: list[Row], column: str | None) -> int | None:
    """The first row that names the column. A row with that one word is a title, if a better one follows."""
    named = [place for place, row in enumerate(rows[:HEADER_ROWS]) if _matches(row, column)]
    if not named and _number(column):
        return (
            find_header(rows, None) if any(_matches(row, None) for row in rows[:HEADER_ROWS]) else likely_header(rows)
        )
    full = [place for place in named if _filled(rows[place]) > 1]
    with_rows = [place for place, later in pairwise(named) if any(map(used_width, rows[place + 1 : later]))]
    return next(iter(full or with_rows or named[-1:]), None)


def likely_header(rows: list[Row]) -> int | None:
    """Where no name is known: the first row that is at least half as full as the fullest, and no mere title."""
    counts = [_filled(row) for row in rows[:HEADER_ROWS]]
    most = max(counts, default=0)
    return next((place for place, count in enumerate(counts) if count and count >= max(most / 2, min(most, 2))), None)


def layout_of(rows: list[Row], column: str | None) -> Layout:
    place = find_header(rows, column)
    shown = likely_header(rows) if place is None else place
    if shown is None:
        raise HeatsymError("The responses are empty. They need a header with a column called answer, then a row each.")
    header = rows[shown]
    answers = _matches(header, column)
    if not answers and 0 < _number(column) <= len(header):
        answers = [_number(column) - 1]
    if not answers:
        wanted = "'answer' or 'Response 1'" if column is None else repr(column)
        raise HeatsymError(
            f"No column is called {wanted}. The columns are {_columns(header, list(range(used_width(header))))}. "
            "Choose one with --column, by its name or its number."
        )
    if len(answers) > 1:
        raise HeatsymError(
            f"The answers could be in column {_columns(header, answers)}. "
            f"Choose one with --column, by its name or its number, as in --column {answers[0] + 1}."
        )
    problems = [other for other in _matches(header, "problem") if other not in answers]
    if len(problems) > 1:
        raise HeatsymError(f"The problems could be in column {_columns(header, problems)}. Rename all but one.")
    return Layout(shown, answers[0], problems[0] if problems else None)


def _name(cell: Cell) -> str:
    return " ".join(str(cell)[:1000].replace("_", " ").replace("\ufeff", "").split()).strip("':").casefold()


def _filled(row: Row) -> int:
    return sum(map(bool, names_in(row)))


def _number(column: str | None) -> int:
    return int(column) if column and re.fullmatch("[0-9]{1,6}", column) else 0


def _matches(row: Row, column: str | None) -> list[int]:
    """A number is always a column's place: it may well be in a cell too."""
    if _number(column):
        return []
    names = enumerate(names_in(row))
    return [place for place, name in names if (_ANSWER.fullmatch(name) if column is None else name == _name(column))]


def _columns(header: Row, places: list[int]) -> str:
    shown = [f"{place + 1} ({str(header[place])[:_LONGEST_NAME]!r})" for place in places[:_MOST_LISTED]]
    return listed([*shown, "more"] if len(places) > _MOST_LISTED else shown)

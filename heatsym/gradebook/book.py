"""A file of responses: what each row asks to have judged, and the file again with the marks added."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import NamedTuple

from heatsym.errors import HeatsymError
from heatsym.gradebook import workbook
from heatsym.gradebook.cells import typed
from heatsym.gradebook.delimited import as_delimited, read_delimited
from heatsym.gradebook.layout import layout_of, names_in
from heatsym.gradebook.table import MAX_BYTES, Cell, Formula, Row, Table, check_size, is_blank, used_width

_FORMATS = (".csv", ".tsv", ".xlsx")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


class Mark(NamedTuple):
    """Its fields are the columns that are added."""

    status: str
    score: float | None
    mistake: str | None
    feedback: str


class Response(NamedTuple):
    # Empty for the problem of the whole class.
    problem: str
    answer: str


def undecided(reason: str) -> Mark:
    return Mark("undecided", None, None, reason)


NO_ANSWER = Mark("unreadable", 0.0, None, "No answer was given.")
_SPILLED = undecided(
    "This row has more cells than the header, so its answer may have been cut at a separator. "
    "Put the answer in quotation marks, or give the extra column a name."
)


@dataclass
class Gradebook:
    table: Table
    column: str | None = None

    def __post_init__(self) -> None:
        rows = self.table.rows
        self.layout = layout_of(rows, self.column)
        self.header = rows[self.layout.header]
        self.width = max(len(self.header), *map(used_width, rows))
        check_size(cells=self.width * len(rows))
        self.notes = list(self.table.notes)
        self.added = self._new_names()
        names = names_in(self.header)
        below = range(self.layout.header, len(rows))
        self._headers = {place for place in below if names_in(rows[place]) == names}
        # By the place of the row. One with nothing to judge has its mark already.
        self.entries = {
            place: self._entry(rows[place]) for place in below if place not in self._headers and used_width(rows[place])
        }

    @property
    def problems(self) -> set[str]:
        """What the rows give as their own problems, whether or not they have an answer."""
        place = self.layout.problem
        cells = (row[place] for row in self.table.rows if place is not None and place < len(row))
        judged = {entry.problem for entry in self.entries.values() if isinstance(entry, Response)}
        return judged | {str(cell).strip() for cell in cells}

    def _new_names(self) -> list[str]:
        """Earlier marks are never overwritten: a teacher may have mended them."""
        taken = {str(cell).strip() for cell in self.header}
        choices = ([name + (f"_{number}" if number > 1 else "") for name in Mark._fields] for number in count(1))
        names = next(names for names in choices if taken.isdisjoint(names))
        if clash := [name for name in Mark._fields if name in taken]:
            self.notes.append(f"There is a column {clash[0]} already, so the new ones are {', '.join(names)}.")
        return names

    def _entry(self, row: Row) -> Response | Mark:
        # In a graded file the header has been padded, and only the earlier feedback shows that the row was too long.
        unnamed = (cell for name, cell in zip(self.header, row, strict=False) if is_blank(name))
        was_spilled = _SPILLED.feedback in row and not all(map(is_blank, unnamed))
        if was_spilled or (self.table.separator and used_width(row) > len(self.header)):
            return _SPILLED
        places = (self.layout.problem, self.layout.answer)
        try:
            response = Response(*("" if place is None or place >= len(row) else typed(row[place]) for place in places))
        except HeatsymError as error:
            return undecided(str(error))
        return response if response.answer else NO_ANSWER

    def graded(self, marks: Mapping[int, Mark], suffix: str) -> bytes:
        """The file in the format of this suffix."""
        table, rows = self.table, []
        for place, row in enumerate(table.rows):
            cells = [self._shown(cell, column) for column, cell in enumerate(row[: self.width])]
            if suffix == ".xlsx" and table.separator:
                # The zeros that end a decimal answer count as digits given.
                cells = workbook.with_numbers(cells, table.decimal_mark, kept=(self.layout.answer,))
            added = self.added if place in self._headers else marks.get(place, ())
            padding = [""] * (self.width - len(cells)) if added else []
            rows.append([*cells, *padding, *("" if cell is None else cell for cell in added)])
        if suffix != ".xlsx":
            separator = "\t" if suffix == ".tsv" else (table.separator or ",").replace("\t", ",")
            return as_delimited(rows, separator, table.decimal_mark)
        if cut := [place for place, row in enumerate(rows) if any(len(str(c)) > workbook.LONGEST_CELL for c in row)]:
            self.notes.append(
                f"A workbook's cell holds {workbook.LONGEST_CELL:,} characters, so longer ones were cut short, "
                f"the first in row {cut[0] + 1}."
            )
        return workbook.as_workbook(rows)

    def _shown(self, cell: Cell, column: int) -> Cell:
        """An answer that became a formula is its text. Any other formula, such as a total, is its value."""
        if not isinstance(cell, Formula):
            return cell
        return cell.text if column == self.layout.answer or cell.value is None else cell.value


def open_gradebook(path: Path, column: str | None) -> Gradebook:
    """The contents decide the format, since quiz systems are careless with suffixes."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise HeatsymError(f"The file '{path}' cannot be read: {error.strerror}.") from None
    check_size(size=len(data))
    if data.startswith(_OLD_OFFICE):
        raise HeatsymError(f"'{path}' is an old xls file, or has a password. Save it as plain xlsx, or as CSV.")
    read = workbook.read_workbook if data.startswith(b"PK\x03\x04") else read_delimited
    return Gradebook(read(data, column), column)


def format_for(output: Path) -> str:
    """The suffix, once it is known that such a file can be made: better now than after all the judging."""
    suffix = output.suffix.lower()
    if suffix not in _FORMATS:
        raise HeatsymError(f"The name of the grades must end in .csv, .tsv or .xlsx; '{output.name}' does not.")
    if not output.parent.is_dir():
        raise HeatsymError(f"Cannot write {output}: its folder does not exist.")
    if suffix == ".xlsx":
        workbook.library()
    return suffix

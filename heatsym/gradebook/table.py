"""A spreadsheet as read, and how large it may be."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, time, timedelta

from heatsym.errors import HeatsymError

# Of a file, of a workbook once unpacked, and of the text in all the cells.
MAX_BYTES = 30_000_000
# Rows times columns. A class of ten thousand with a hundred columns fits.
MAX_CELLS = 1_000_000

Value = str | float | date | time | timedelta


@dataclass(frozen=True)
class Formula:
    """A workbook's cell that begins with =, and the value last worked out for it, if there was one."""

    text: str
    value: Value | None


Cell = Value | Formula
Row = list[Cell]


@dataclass(frozen=True)
class Table:
    rows: list[Row]
    # A workbook has none.
    separator: str | None = None
    decimal_mark: str = "."
    # Sentences for the teacher, on how the file was taken.
    notes: tuple[str, ...] = ()


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def used_width(row: Row) -> int:
    return next((place for place in range(len(row), 0, -1) if not is_blank(row[place - 1])), 0)


def check_size(cells: int = 0, size: int = 0) -> None:
    if cells > MAX_CELLS or size > MAX_BYTES:
        limit = f"{MAX_CELLS:,} cells" if cells > MAX_CELLS else f"{MAX_BYTES // 10**6} MB, once unpacked"
        raise HeatsymError(
            f"The responses are too large: the limit is {limit}. Delete what is not needed, or split the file."
        )

"""CSV and TSV, in and out."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time
from itertools import islice
from typing import Any

from heatsym.errors import HeatsymError
from heatsym.gradebook.cells import guarded
from heatsym.gradebook.layout import HEADER_ROWS, find_header, likely_header
from heatsym.gradebook.table import MAX_BYTES, Cell, Row, Table, check_size, used_width
from heatsym.reading.files import decode

_SEPARATORS = ",;\t|"
_SAMPLE = 1_000_000
_DECLARED = re.compile(r'(?i)"?sep=([^"\n])"?[,;\t ]*\n')
# With three digits after it, a mark may only be grouping thousands.
_DECIMAL = re.compile(r"-?\d+([.,])(?:\d\d?|\d{4,})")
# Every separator is quoted, since some spreadsheets split at all of them.
_NEEDS_QUOTES = re.compile(f'["\r\n{_SEPARATORS}]')
_LEGACY = (
    "The responses are not in Unicode, and were read as Windows-1252. Signs such as π may have been lost in saving; "
    'if so, save them again as "CSV UTF-8" or xlsx.'
)


def read_delimited(data: bytes, column: str | None) -> Table:
    text, notes = _decoded(data)
    declared = _DECLARED.match(text)
    text = text[declared.end() :] if declared else text
    with _long_fields():
        separator = declared[1] if declared else max(_SEPARATORS, key=lambda mark: _fit(text, mark, column))
        check_size(cells=text.count(separator) // 10)  # Most may be inside answers. The exact count comes later.
        try:
            rows = _rows(text, separator, bool(declared))
        except HeatsymError:
            if separator != "\t":
                raise
            # Some programs write tabs with no quoting, so that a quotation mark is a character like any other.
            rows = _rows(text, separator, bool(declared), quoting=csv.QUOTE_NONE)
    return Table(rows, separator, _decimal_mark(rows, separator), notes)


def as_delimited(rows: list[Row], separator: str, decimal_mark: str) -> bytes:
    """In UTF-8 with its mark, without which Excel assumes a code page."""
    lines = (separator.join(_field(cell, separator, decimal_mark) for cell in row) for row in rows)
    return codecs.BOM_UTF8 + b"".join(f"{line}\r\n".encode(errors="replace") for line in lines)


def _field(cell: Cell, separator: str, decimal_mark: str) -> str:
    if isinstance(cell, float):
        cell = f"{cell:.15g}".replace(".", decimal_mark)
        return cell if separator not in cell else f'"{cell}"'
    if isinstance(cell, datetime) and cell.time() == time():
        cell = cell.date()
    text = guarded(str(cell).upper() if isinstance(cell, bool) else str(cell))
    return '"' + text.replace('"', '""') + '"' if separator in text or _NEEDS_QUOTES.search(text) else text


def _decoded(data: bytes) -> tuple[str, tuple[str, ...]]:
    """A few stray bytes in one answer must not change how all the others are read."""
    notes: tuple[str, ...] = ()
    is_wide = data[:16].count(0) > 3 or data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    if not is_wide:
        data = data.replace(b"\0", b"\x1a")
        sound = data.decode(errors="ignore")
        size = len(sound.encode())
        if size - len(sound) >= len(data) - size or data.startswith(codecs.BOM_UTF8):
            data = data.decode(errors="replace").encode()
        else:
            notes = (_LEGACY,)
    try:
        return decode(data), notes
    except HeatsymError:
        raise HeatsymError('The responses cannot be read as text. Save them as "CSV UTF-8" or xlsx.') from None


@contextmanager
def _long_fields() -> Iterator[None]:
    usual = csv.field_size_limit(MAX_BYTES)
    try:
        yield
    finally:
        csv.field_size_limit(usual)


def _reader(text: str, separator: str, **options: Any) -> Any:
    spaced = f'{separator} "' in text
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=spaced, **options)


def _fit(text: str, separator: str, column: str | None) -> tuple[int, ...]:
    """Answers are full of commas and semicolons, so the header decides, and the rows only settle a tie."""
    rows = list(islice(_reader(text[:_SAMPLE], separator), 10 * HEADER_ROWS))
    named = find_header(rows, None if column and column.isdigit() else column)
    place = likely_header(rows) if named is None else named
    if place is None:
        return ()
    width = len(rows[place])
    if named is None:
        return False, (width > 1) * sum(len(row) == width for row in rows), -place, width
    return True, used_width(rows[place]) > 1, -place, width, -sum(used_width(row) > width for row in rows)


def _rows(text: str, separator: str, lines_before: int, **options: Any) -> list[Row]:
    reader, rows, cells, line = _reader(text, separator, strict=True, **options), [], 0, 0
    try:
        for row in reader:
            rows.append(row)
            cells, line = cells + max(len(row), 1), reader.line_num
            check_size(cells)
    except csv.Error:
        raise HeatsymError(
            f"The row that begins on line {lines_before + line + 1} of the responses has a quotation mark that is not "
            'closed at the end of its cell, so the rows cannot be told apart. Close it, and write "" for one inside.'
        ) from None
    return rows


def _decimal_mark(rows: list[Row], separator: str) -> str:
    """The one that the numbers have. Failing those, semicolons are what Excel writes where it is a comma."""
    marks = Counter(found[1] for row in rows for cell in row if (found := _DECIMAL.fullmatch(str(cell)[:40])))
    if marks[","] == marks["."]:
        return "," if separator == ";" else "."
    return "," if marks[","] > marks["."] else "."

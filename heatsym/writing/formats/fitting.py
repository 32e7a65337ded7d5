"""How blocks are fitted to a typeset line, whichever program sets it. Widths are in ems."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from heatsym.writing.document import Block, Document, Emphasis, Inline, Table
from heatsym.writing.formats.displays import set_apart, share
from heatsym.writing.notation import measure
from heatsym.writing.notation.layout import Layout

FRAME_WIDTH = 1.3
_COLUMN_GAP = 1.25


class Column(NamedTuple):
    """The cells of a column, with the header's first if there is one. It wraps if they need more than its room."""

    cells: Sequence[Sequence[Inline]]
    room: float
    wraps: bool


def page_blocks(document: Document, layout: Layout, width: float) -> Iterator[Block]:
    return set_apart(document.blocks, lambda math: not measure.suits_running_text(layout.formula(math), width))


def columns_of(table: Table, layout: Layout, width: float) -> list[Column]:
    columns = list(zip_longest(*(row for row in (table.header, *table.rows) if row), fillvalue=()))
    needs = [max(natural_width(cell, layout) for cell in column) for column in columns]
    rooms = share(needs, width - _COLUMN_GAP * len(columns))
    return [Column(cells, room, need > room) for cells, need, room in zip(columns, needs, rooms, strict=True)]


def natural_width(parts: Sequence[Inline], layout: Layout) -> float:
    total = 0.0
    for part in parts:
        if isinstance(part, Emphasis):
            total += 1.15 * natural_width(part.parts, layout)
        else:
            total += measure.text_width(part) if isinstance(part, str) else measure.width(layout.formula(part))
    return total

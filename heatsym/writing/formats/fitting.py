"""How paragraphs and tables are fitted to a line, whichever program sets it. Typeset widths are in ems."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from heatsym.writing.document import Block, Display, Document, Emphasis, Inline, Math, Paragraph, Table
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
    return set_apart(document.blocks, lambda math: not measure.suits_running_text(layout.box(math), width))


def columns_of(table: Table, layout: Layout, width: float) -> list[Column]:
    columns = table.columns
    needs = [max(natural_width(cell, layout) for cell in column) for column in columns]
    rooms = share(needs, width - _COLUMN_GAP * len(columns))
    return [Column(cells, room, need > room) for cells, need, room in zip(columns, needs, rooms, strict=True)]


def natural_width(parts: Sequence[Inline], layout: Layout) -> float:
    total = 0.0
    for part in parts:
        if isinstance(part, Emphasis):
            total += 1.15 * natural_width(part.parts, layout)
        else:
            total += measure.text_width(part) if isinstance(part, str) else measure.width(layout.box(part))
    return total


def set_apart(blocks: Sequence[Block], is_large: Callable[[Math], bool]) -> Iterator[Block]:
    """The blocks, with each formula that is too large for running text taken out of it and displayed."""
    for block in blocks:
        if not isinstance(block, Paragraph):
            yield block
            continue
        parts, continues = list(block.parts), block.continues
        run: list[Inline] = []
        while parts:
            part = parts.pop(0)
            if isinstance(part, str | Emphasis) or not is_large(part):
                run += [] if isinstance(part, str) and not part else [part]
                continue
            ending = ""
            if parts and isinstance(parts[0], str) and parts[0].startswith((".", ",", ";", ":")):
                ending, parts[0] = parts[0][0], parts[0][1:].lstrip()
            if run:
                yield Paragraph(tuple(run), continues)
            yield Display((part,), ending)
            run, continues = [], True
        if run:
            yield Paragraph(tuple(run), continues)


def share(needs: Sequence[float], room: float) -> list[float]:
    """The widths of a table's columns: narrow ones get what they need, and wide ones share the rest."""
    cap = room
    for served, need in enumerate(sorted(needs)):
        cap = room / (len(needs) - served)
        if need > cap:
            break
        room -= need
    return [min(need, cap) for need in needs]

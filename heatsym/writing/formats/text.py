"""A document as text for a terminal."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from heatsym.writing.document import (
    Block,
    Display,
    Document,
    Emphasis,
    Figure,
    Heading,
    Inline,
    PageBreak,
    Paragraph,
    Space,
    Table,
)
from heatsym.writing.formats.characters import in_ascii, printable
from heatsym.writing.formats.displays import arrange
from heatsym.writing.formats.fitting import share
from heatsym.writing.notation.layout import DEFAULT_STYLE, Layout, Style
from heatsym.writing.notation.linear_breaks import LinearSetter
from heatsym.writing.notation.lines import fill

_INDENT = "    "
_COLUMN_GAP = "   "
_NARROWEST = 20
# Holds the words of a formula together while a paragraph is wrapped.
_TIE = "\x00"


def render(document: Document, width: int = 88, ascii_only: bool = False, style: Style = DEFAULT_STYLE) -> str:
    page = _Page(Layout.of(document.variables, style), max(width, _NARROWEST), ascii_only)
    title = [Heading(document.title, major=True)] if document.title else []
    blocks = map(page.block, (*title, Paragraph((document.subtitle,)), *document.blocks))
    return "\n\n".join("\n".join(line.rstrip() for line in lines) for lines in blocks if lines) + "\n"


class _Page:
    def __init__(self, layout: Layout, width: int, ascii_only: bool) -> None:
        self._layout, self._width, self._ascii_only = layout, width, ascii_only
        self._setter = LinearSetter(ascii_only)
        self._plain = in_ascii if ascii_only else printable
        self._double_rule, self._rule, self._side, *self._corners = list("=-|++++" if ascii_only else "═─│┌┐└┘")

    def block(self, block: Block) -> list[str]:
        match block:
            case Heading():
                return self._heading(block.label, self._double_rule if block.major else self._rule)
            case Paragraph():
                return self._wrapped(block.parts, self._width)
            case Display():
                return self._display(block)
            case Table():
                return self._table(block)
            case Figure():
                drawing = block.picture.characters(self._width, self._ascii_only).splitlines()
                return [*drawing, "", *self._wrapped(block.caption, self._width)]
            case Space():
                return [""] * block.lines
            case PageBreak():
                return []

    def _heading(self, text: str, rule: str) -> list[str]:
        lines = self._wrapped([text], self._width)
        return [*lines, rule * max(map(len, lines), default=0)]

    def _wrapped(self, parts: Sequence[Inline], width: int) -> list[str]:
        lines: list[str] = []
        for word in "".join(self._runs(parts, width)).split(" "):
            if lines and word and len(lines[-1]) + 1 + len(word) <= width:
                lines[-1] += " " + word
            elif word:
                lines.append(word)
        return [line.replace(_TIE, " ") for line in lines]

    def _runs(self, parts: Sequence[Inline], width: int) -> Iterator[str]:
        for part in parts:
            if isinstance(part, str):
                yield self._plain(part)
            elif isinstance(part, Emphasis):
                yield from self._runs(part.parts, width)
            else:
                box = self._layout.box(part)
                lines = [self._setter.whole(box)]
                room = width - 2  # punctuation may cling to it
                if lines[0].width > room:
                    lines = fill(self._setter.pieces(box, room), room, room)
                yield " ".join(line.text.replace(" ", _TIE) for line in lines)

    def _display(self, display: Display) -> list[str]:
        items = tuple(self._plain(item) if isinstance(item, str) else item for item in display.items)
        margin = len(_INDENT) + (2 if display.boxed else 0)
        rows = arrange(replace(display, items=items), self._layout, self._setter, self._width - margin).rows
        column = max((len(row.left.text) for row in rows), default=0)
        lines = [row.left.text.rjust(column) + row.right.text for row in rows]
        return self._framed(lines) if display.boxed and lines else [_INDENT + line for line in lines]

    def _framed(self, lines: list[str]) -> list[str]:
        """A frame whose contents line up with the other displays."""
        inner = min(max(map(len, lines)), self._width - len(_INDENT) - 2)
        top, bottom = (self._corners[i] + self._rule * (inner + 2) + self._corners[i + 1] for i in (0, 2))
        framed = [top, *(f"{self._side} {line.ljust(inner)} {self._side}" for line in lines), bottom]
        return [_INDENT[2:] + line for line in framed]

    def _table(self, table: Table) -> list[str]:
        columns = table.columns
        natural = [max(len("".join(self._runs(cell, sys.maxsize))) for cell in column) for column in columns]
        rooms = share(natural, self._width - len(_INDENT) - len(_COLUMN_GAP) * (len(columns) - 1))
        cells = [
            [self._wrapped(cell, sys.maxsize if room >= need else int(room)) for cell in column]
            for column, room, need in zip(columns, rooms, natural, strict=True)
        ]
        # A number too long for its column pushes aside only its own row.
        widths = [int(room) for room in rooms]
        lines = []
        for position, row in enumerate(zip(*cells, strict=True)):
            lines += [_COLUMN_GAP.join(map(str.ljust, line, widths)) for line in zip_longest(*row, fillvalue="")]
            if table.header and not position:
                lines.append(_COLUMN_GAP.join(self._rule * width for width in widths))
        return [_INDENT + line for line in lines]

"""A document as one HTML file with MathML. It needs no script and no network."""

from __future__ import annotations

import re
from base64 import b64encode
from collections.abc import Callable, Sequence
from html import escape
from math import inf

from sympy import Symbol

from heatsym.writing.document import (
    Block,
    Display,
    Document,
    Emphasis,
    Figure,
    Heading,
    Inline,
    Math,
    PageBreak,
    Paragraph,
    Space,
    Table,
)
from heatsym.writing.formats.characters import printable
from heatsym.writing.formats.displays import arrange
from heatsym.writing.formats.fitting import FRAME_WIDTH, columns_of, set_apart
from heatsym.writing.formats.sections import has_major_heading, sections
from heatsym.writing.formats.stylesheet import NARROW, PAGE_STYLESHEET, STYLESHEET, WIDE
from heatsym.writing.notation import measure
from heatsym.writing.notation.boxes import Box, Chain
from heatsym.writing.notation.compose import is_simple
from heatsym.writing.notation.layout import DEFAULT_STYLE, Layout, Style
from heatsym.writing.notation.lines import AT_TERM, Span
from heatsym.writing.notation.mathml import MathML
from heatsym.writing.notation.spelling import RELATIONS
from heatsym.writing.notation.typeset_breaks import Typesetter

__all__ = ["STYLESHEET", "body", "math", "render"]

_SETTER = Typesetter(MathML())
# A browser would break the line between a formula and the mark that clings to it.
_CLINGING = re.compile(r"\(?<math>(?:(?!</math>).)*</math>[.,;:)]+")
_SHORT = 7.0


def render(document: Document, style: Style = DEFAULT_STYLE) -> str:
    titles = ("h1", document.title), ("p", document.subtitle)
    header = "".join(f"<{tag}>{_text(text)}</{tag}>" for tag, text in titles if text)
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{_text(document.title or "heatsym")}</title>
<style>
{PAGE_STYLESHEET}{STYLESHEET}</style>
</head>
<body>
<main class="derivation">
<header>{header}</header>
{body(document, style)}
</main>
</body>
</html>
"""


def body(document: Document, style: Style = DEFAULT_STYLE) -> str:
    """A <section> for each heading, without the title. STYLESHEET wants them in an element of class `derivation`."""
    page = _Page(Layout.of(document.variables, style), has_major_heading(document.blocks))
    groups = sections(set_apart(document.blocks, page.is_large))
    return "\n".join("\n".join(["<section>", *map(page.block, blocks), "</section>"]) for blocks in groups)


def math(math: Math, variables: Sequence[Symbol] = (), style: Style = DEFAULT_STYLE) -> str:
    """One <math> element, for running text."""
    return f"<math>{_SETTER.whole(Layout.of(variables, style).box(math)).text}</math>"


def _text(text: str) -> str:
    return escape(printable(text))


def _displayed(source: str) -> str:
    return f'<math displaystyle="true">{source}</math>'


def _stretches(box: Box) -> list[Span]:
    """A formula in a sentence, cut after each sign where a line may end. A browser breaks none by itself."""
    if measure.width(box) < _SHORT:
        return [_SETTER.whole(box)]
    if type(box) is Chain and RELATIONS.issuperset(box.signs):
        stretches = _stretches(box.sides[0])
        for sign, side in zip(box.signs, box.sides[1:], strict=True):
            last, more = stretches.pop().then(_SETTER.sign(sign)), _stretches(side)
            stretches += [last.then(more[0])] if is_simple(side) else [last, *more]
        return stretches
    first, *rest = _SETTER.pieces(box, inf)
    stretches = [first.body]
    for piece in rest:
        last = stretches.pop().then(piece.glue)
        stretches += [last, piece.body] if piece.harm == AT_TERM else [last.then(piece.body)]
    return stretches


def _for_each_width(rows: Callable[[float], tuple[str, str]]) -> str:
    """Rows broken for a page and, if that differs, for a phone. The stylesheet shows the ones that fit."""
    wide, narrow = rows(WIDE), rows(NARROW)
    versions = {"": wide} if wide == narrow else {" wide": wide, " narrow": narrow}
    return "\n".join(f'<div class="rows{kind}{name}">{content}</div>' for name, (kind, content) in versions.items())


class _Page:
    def __init__(self, layout: Layout, has_major: bool) -> None:
        self._layout, self._minor = layout, "h3" if has_major else "h2"

    def is_large(self, math: Math) -> bool:
        box = self._layout.box(math)
        return not measure.suits_running_text(box, WIDE) or any(part.width > NARROW for part in _stretches(box))

    def block(self, block: Block) -> str:
        match block:
            case Heading(major=True):
                return f'<h2 class="major">{_text(block.label)}</h2>'
            case Heading():
                return f"<{self._minor}>{_text(block.label)}</{self._minor}>"
            case Paragraph():
                return f"<p>{self._sentence(block.parts)}</p>"
            case Display():
                rows = _for_each_width(lambda width: self._rows(block, width - (FRAME_WIDTH if block.boxed else 0)))
                return f'<div class="display{" boxed" if block.boxed else ""}">{rows}</div>'
            case Table():
                return f'<div class="display">{_for_each_width(lambda width: ("", self._table(block, width)))}</div>'
            case Figure():
                address = "data:image/svg+xml;base64," + b64encode(block.picture.svg().encode()).decode()
                image = f'<img alt="{_text(block.name.replace("-", " "))}" src="{address}">'
                return f"<figure>{image}<figcaption>{self._sentence(block.caption)}</figcaption></figure>"
            case Space():
                return f'<div style="height:{1.3 * block.lines:.1f}em"></div>'
            case PageBreak():
                return '<hr class="page-break">'

    def _sentence(self, parts: Sequence[Inline]) -> str:
        return _CLINGING.sub(r'<span class="tied">\g<0></span>', self._inline(parts))

    def _inline(self, parts: Sequence[Inline]) -> str:
        source = ""
        for part in parts:
            if isinstance(part, str):
                source += _text(part)
            elif isinstance(part, Emphasis):
                tag = "strong" if part.strong else "em"
                source += f"<{tag}>{self._inline(part.parts)}</{tag}>"
            else:
                source += "<wbr>".join(f"<math>{text}</math>" for text, _ in _stretches(self._layout.box(part)))
        return source

    def _rows(self, display: Display, room: float) -> tuple[str, str]:
        rows, aligned = arrange(display, self._layout, _SETTER, room)
        cells = [cell.text for row in rows for cell in (row if aligned else row[1:])]
        return " aligned" if aligned else "", "".join(f"<span>{cell and _displayed(cell)}</span>" for cell in cells)

    def _cell(self, parts: Sequence[Inline], room: float) -> str:
        if len(parts) != 1 or isinstance(parts[0], str | Emphasis):
            return self._sentence(parts)
        rows = arrange(Display((parts[0],)), self._layout, _SETTER, room).rows
        return "<br>".join(_displayed(left.text + right.text) for left, right in rows)

    def _table(self, table: Table, width: float) -> str:
        columns = columns_of(table, self._layout, width)
        cells = [[self._cell(cell, column.room) for cell in column.cells] for column in columns]
        rows = []
        for position, row in enumerate(zip(*cells, strict=True)):
            tag = "th" if table.header and not position else "td"
            rows.append("<tr>" + "".join(f"<{tag}>{cell}</{tag}>" for cell in row) + "</tr>")
        return f"<table>{''.join(rows)}</table>"

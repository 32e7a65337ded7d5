"""A document as a PDF, set by Typst in the fonts that come with it: no TeX, no network, the same bytes every time."""

from __future__ import annotations

import re
from collections.abc import Sequence

from heatsym.extras import require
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
from heatsym.writing.formats.characters import code_point, printable, stretches
from heatsym.writing.formats.displays import arrange
from heatsym.writing.formats.fitting import FRAME_WIDTH, columns_of, page_blocks
from heatsym.writing.notation.layout import DEFAULT_STYLE, Layout, Style
from heatsym.writing.notation.typeset_breaks import Typesetter
from heatsym.writing.notation.typst import Typst, string

_TEMPLATE = r"""#set page(paper: "a4", margin: 1in, numbering: "1")
#set text(font: ("New Computer Modern", "Libertinus Serif"), size: 11pt, lang: "en", overhang: false)
// With tall lines and little leading, a fraction in a sentence pushes the lines apart before it can touch them.
#set text(top-edge: 0.85em, bottom-edge: -0.3em)
#set par(justify: true, leading: 0.12em, spacing: 0.7em)
#set math.cases(gap: 0.45em)
#show math.equation: set text(weight: 400)
#show math.equation.where(block: true): set block(breakable: true, spacing: 0.9em)
#show math.equation.where(block: true): set par(leading: 0.65em)
#show heading: set block(above: 1.5em, below: 0.7em)
#show heading.where(level: 1): set text(size: 14.4pt)
#show heading.where(level: 2): set text(size: 12pt)
#set table(stroke: none, inset: (x: 0.6em, y: 0.3em))
#let lead-in(body) = block(sticky: true, width: 100%, spacing: 0.7em, par(body))
// Half of a framed answer would pass for the whole, so it is split only if it may not fit on a page.
#let framed(body) = context if measure(body).height < 600pt {
  align(center, block(breakable: false, stroke: 0.4pt, inset: 0.6em, spacing: 0.9em, body))
} else { line(length: 100%, stroke: 0.4pt) + body + line(length: 100%, stroke: 0.4pt) }
// A character that no font has would be an empty box, and is told by having the size of one.
#let ink(character) = measure(text(top-edge: "bounds", bottom-edge: "bounds", character))
#let rare(character, code) = context if ink(character) == ink("\u{10fffd}") { code } else { character }
"""
# The line is 41 em. Typst spaces a formula nearly as TeX does, but not exactly.
LINE_WIDTH = 40.0
_RARE = re.compile(r"([^ -\u017f–—‘’“”…])")


def render(document: Document, style: Style = DEFAULT_STYLE) -> bytes:
    typst = require("typst", "pdf", "A PDF")
    return bytes(typst.compile(source(document, style).encode(), ignore_system_fonts=True))


def source(document: Document, style: Style = DEFAULT_STYLE) -> str:
    layout = Layout.of(document.variables, style)
    page, blocks = _Page(layout), list(page_blocks(document, layout, LINE_WIDTH))
    parts = [f"{_TEMPLATE}#set document(title: {string(printable(document.title))}, date: none)"]
    for text, look in (document.title, 'size: 15pt, weight: "bold"'), (document.subtitle, "size: 12pt"):
        parts += [f"#align(center, par(justify: false, text({look})[{_text(text)}]))"] if text else []
    for block, following in zip(blocks, [*blocks[1:], None], strict=False):
        leads_in = isinstance(block, Paragraph) and isinstance(following, Display | Table)
        parts.append(f"#lead-in[{page.block(block)}]" if leads_in else page.block(block))
    return "\n\n".join(parts) + "\n"


def _text(text: str) -> str:
    """Words as strings, never as markup."""
    return "#sym.zws;".join("".join(map(_run, filter(None, _RARE.split(stretch)))) for stretch in stretches(text))


def _run(run: str) -> str:
    return f"#rare({string(run)}, {string(code_point(run))});" if _RARE.match(run) else f"#{string(run)};"


class _Notation(Typst):
    def words(self, text: str) -> str:
        return f'#text(font: "New Computer Modern")[{_text(text)}] '


_SETTER = Typesetter(_Notation())


class _Page:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout

    def block(self, block: Block) -> str:
        match block:
            case Heading():
                return f"#heading(level: {1 if block.major else 2})[{_text(block.label)}]"
            case Paragraph():
                return self._inline(block.parts)
            case Display(boxed=True):
                return f"#framed($ {self._rows(block, LINE_WIDTH - FRAME_WIDTH)} $)"
            case Display():
                return f"$ {self._rows(block, LINE_WIDTH)} $"
            case Table():
                return self._table(block)
            case Figure():
                picture = f'image(bytes({string(block.picture.svg())}), format: "svg")'
                caption = f"block(width: 88%, above: 0.8em, text(size: 10pt)[{self._inline(block.caption)}])"
                return f"#block(breakable: false, width: 100%, spacing: 1.6em, align(center, {picture} + {caption}))"
            case Space():
                return f"#block(height: {block.lines} * 14pt)"
            case PageBreak():
                return "#pagebreak(weak: true)"

    def _inline(self, parts: Sequence[Inline], room: float | None = None) -> str:
        """Running text; or, given its room, a cell of a table."""
        source = ""
        for part in parts:
            if isinstance(part, str):
                source += _text(part)
            elif isinstance(part, Emphasis):
                source += f"#{'strong' if part.strong else 'emph'}[{self._inline(part.parts, room)}];"
            elif room is None:
                source += f"${_SETTER.whole(self._layout.box(part)).text.strip()}$"
            else:
                source += (
                    f"#box($ {self._rows(Display((part,)), room)} $);" if len(parts) == 1 else self._inline([part])
                )
        return source

    def _rows(self, display: Display, room: float) -> str:
        rows, aligned = arrange(display, self._layout, _SETTER, room)
        return "\\\n".join(left.text + ("& " if aligned and len(rows) > 1 else "") + right.text for left, right in rows)

    def _table(self, table: Table) -> str:
        columns = columns_of(table, self._layout, LINE_WIDTH)
        widths = "".join(f"{column.room:.1f}em, " if column.wraps else "auto, " for column in columns)
        sides = "".join(f"horizon + {'left' if column.wraps else 'center'}, " for column in columns)
        cells = [[f"[{self._inline(cell, column.room)}]" for cell in column.cells] for column in columns]
        rows = [", ".join(row) for row in zip(*cells, strict=True)]
        if table.header:
            rows[0] = f"table.header({rows[0]}, table.hline(stroke: 0.4pt))"
        shape = f"table(columns: ({widths}), align: ({sides}), {', '.join(rows)})"
        return f"#align(center, block(breakable: {str(len(rows) > 8).lower()}, {{ set par(justify: false); {shape} }}))"

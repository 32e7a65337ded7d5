"""A document as Markdown whose mathematics both Jupyter and GitHub render."""

from __future__ import annotations

import re
from base64 import b64encode
from collections.abc import Callable, Sequence
from itertools import zip_longest
from urllib.parse import quote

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
from heatsym.writing.formats.characters import code_point, in_markdown, printable
from heatsym.writing.formats.displays import arrange
from heatsym.writing.formats.fitting import page_blocks
from heatsym.writing.formats.latex import LINE_WIDTH
from heatsym.writing.formats.latex_blocks import inner_environment, row_sources
from heatsym.writing.formats.sections import has_major_heading
from heatsym.writing.notation import latex
from heatsym.writing.notation.layout import DEFAULT_STYLE, Layout, Style
from heatsym.writing.notation.typeset_breaks import Typesetter

# GitHub reads the Markdown first, and would take these for escapes, tags, table cells or emphasis.
_RESPELT = {
    r"\\": r"\cr ",
    r"\,": r"\thinspace ",
    r"\{": r"\lbrace ",
    r"\}": r"\rbrace ",
    "<": r"\lt ",
    ">": r"\gt ",
    "|": r"\vert ",
    "_": " _ ",
}
_MISREAD = re.compile(r"(\\[\\,{}]|[<>|]|(?<![A-Za-z0-9])_) ?")
_NOT_IN_MATH_TEXT = re.compile(r"[\\{}$%#&_^~<>|*`]")
_LIST_MARK = re.compile(r"\A(\d*)([-+=.)])(?=\s|\Z|-)")
_EDGES = re.compile(r"([\W_]*)(.*?)(\s*)", re.DOTALL)
_NOT_IN_ADDRESS = re.compile(r"[\s()<>\\$]")
_SETTER = Typesetter(
    latex.Latex(lambda text: _NOT_IN_MATH_TEXT.sub(lambda match: code_point(match[0]), printable(text)))
)


def render(document: Document, style: Style = DEFAULT_STYLE, image: Callable[[Figure], str] | None = None) -> str:
    """`image` gives the address of a figure's file. Without it the picture is embedded."""
    layout = Layout.of(document.variables, style)
    has_major = has_major_heading(document.blocks)
    blocks = [f"{'#' if has_major else '##'} {in_markdown(document.title)}"] if document.title else []
    body = [Paragraph((document.subtitle,)), *page_blocks(document, layout, LINE_WIDTH)]
    blocks += [_block(block, layout, image or _embedded) for block in body]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _embedded(figure: Figure) -> str:
    return "data:image/png;base64," + b64encode(figure.picture.png()).decode()


def _block(block: Block, layout: Layout, image: Callable[[Figure], str]) -> str:
    match block:
        case Heading():
            return f"{'##' if block.major else '###'} {in_markdown(block.label)}"
        case Figure():
            address = _NOT_IN_ADDRESS.sub(lambda match: quote(match[0]), image(block))
            caption = _block(Paragraph(block.caption), layout, image)
            return f"![{in_markdown(block.name.replace('-', ' '))}]({address})\n\n{caption}"
        case Space():
            return "<br>" * block.lines
        case PageBreak():
            return "---"
        case Paragraph():
            return _LIST_MARK.sub(r"\1\\\2", _inline(block.parts, layout).strip())
        case Display():
            return _display(block, layout)
        case Table():
            columns = list(zip_longest(block.header, *block.rows, fillvalue=()))
            rows = [[_inline(cell, layout) for cell in row] for row in zip(*columns, strict=True)]
            rows.insert(1, [":-:"] * len(columns))
            return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _inline(parts: Sequence[Inline], layout: Layout, mark: str = "") -> str:
    source = ""
    for part in parts:
        if isinstance(part, str):
            source += _emphasised(part, mark)
        elif isinstance(part, Emphasis):
            # Only the words are marked, since GitHub shows no mathematics inside emphasis.
            source += _inline(part.parts, layout, "**" if part.strong else "*")
        else:
            source += f"${_protected(latex.write(layout.box(part)))}$"
    return source


def _emphasised(text: str, mark: str) -> str:
    edges = _EDGES.fullmatch(text) if mark else None
    if edges is None or not edges[2]:
        return in_markdown(text)
    before, words, after = map(in_markdown, edges.groups())
    return f"{before}{mark}{words}{mark}{after}"


def _display(display: Display, layout: Layout) -> str:
    arrangement = arrange(display, layout, _SETTER, LINE_WIDTH)
    rows = [_protected(row) for row in row_sources(arrangement)]
    source = " \\cr\n".join(rows)
    if len(rows) > 1:
        name = inner_environment(arrangement)
        source = f"\\begin{{{name}}}\n{source}\n\\end{{{name}}}"
    return f"$$\n\\boxed{{{source}}}\n$$" if display.boxed else f"$$\n{source}\n$$"


def _protected(source: str) -> str:
    return _MISREAD.sub(lambda match: _RESPELT[match[1]], source).strip()

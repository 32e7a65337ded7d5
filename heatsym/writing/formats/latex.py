"""A document as a LaTeX article that needs only amsmath and geometry."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from heatsym.writing.document import Block, Display, Document, Emphasis, Heading, Inline, Math, Paragraph, Table
from heatsym.writing.formats.characters import in_latex
from heatsym.writing.formats.displays import Arrangement, arrange, set_apart, share
from heatsym.writing.formats.latex_source import wrapped, wrapped_rows
from heatsym.writing.notation import latex, measure
from heatsym.writing.notation.latex_breaks import LatexSetter
from heatsym.writing.notation.layout import DEFAULT_STYLE, Layout, Style

_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[margin=1in]{geometry}
\usepackage{amsmath}

\allowdisplaybreaks
\raggedbottom
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6em}
\setlength{\emergencystretch}{30em}
\setlength{\fboxsep}{6pt}
"""
# The line is 42.9 em on US letter and 41.2 em on A4.
LINE_WIDTH = 41.0
_FRAME_WIDTH = 1.3
_COLUMN_GAP = 1.1
# Neither a frame nor a table can run over a page.
_MOST_ROWS = 14
_SETTER = LatexSetter(in_latex)


def render(document: Document, style: Style = DEFAULT_STYLE) -> str:
    title = f"\\begin{{center}}\n\\Large\\bfseries {wrapped(in_latex(document.title))}\n\\end{{center}}\n\n"
    start = f"{_PREAMBLE}\n\\begin{{document}}\n\n{title if document.title else ''}"
    return f"{start}{body(document, style)}\n\n\\end{{document}}\n"


def body(document: Document, style: Style = DEFAULT_STYLE, width: float = LINE_WIDTH) -> str:
    """The blocks alone, for a line of `width` ems."""
    layout = Layout.of(document.variables, style)
    page = _Page(layout, width)
    parts = []
    for block in page_blocks(document, layout, width):
        runs_on = isinstance(block, Display) or (isinstance(block, Paragraph) and block.continues)
        parts += ["\n" if runs_on else "\n\n", page.block(block)]
    return "".join(parts[1:])


def page_blocks(document: Document, layout: Layout, width: float) -> Iterator[Block]:
    return set_apart(document.blocks, lambda math: not measure.suits_running_text(layout.formula(math), width))


def row_sources(arrangement: Arrangement) -> list[str]:
    """Each row of a display, with its alignment mark."""
    if not arrangement.aligned or len(arrangement.rows) == 1:
        return [left.text + right.text for left, right in arrangement.rows]
    return [f"{left.text} &{right.text.lstrip()}".lstrip() for left, right in arrangement.rows]


def inner_environment(arrangement: Arrangement) -> str:
    return "aligned" if arrangement.aligned else "gathered"


def _environment(name: str, rows: Sequence[str]) -> str:
    return f"\\begin{{{name}}}\n{wrapped_rows(rows)}\n\\end{{{name}}}"


class _Page:
    def __init__(self, layout: Layout, width: float) -> None:
        self._layout, self._width = layout, width

    def block(self, block: Block) -> str:
        match block:
            case Heading():
                number = "" if block.number is None else f"{block.number}. "
                return wrapped(rf"\subsection*{{{number}{in_latex(block.text)}}}")
            case Paragraph():
                return wrapped(self._inline(block.parts))
            case Display():
                return self._display(block)
            case Table():
                return self._table(block)

    def _inline(self, parts: Sequence[Inline], room: float | None = None) -> str:
        """Running text; or, given its room, a cell of a table."""
        source = ""
        for part in parts:
            if isinstance(part, str):
                source += in_latex(part)
            elif isinstance(part, Emphasis):
                command = "textbf" if part.strong else "emph"
                source += rf"\{command}{{{self._inline(part.parts, room)}}}"
            elif room is None:
                source += f"${latex.write(self._layout.formula(part))}$"
            else:
                source += f"${self._fitted(part, room)}$"
        return source

    def _fitted(self, math: Math, room: float) -> str:
        rows = row_sources(arrange(Display((math,)), self._layout, _SETTER, room))
        if len(rows) > 1:
            return r"\begin{aligned}[t] " + r" \\ ".join(rows) + r" \end{aligned}"
        return rf"\displaystyle {rows[0]}" if r"\frac" in rows[0] else rows[0]

    def _natural_width(self, parts: Sequence[Inline]) -> float:
        total = 0.0
        for part in parts:
            if isinstance(part, Emphasis):
                total += 1.15 * self._natural_width(part.parts)
            else:
                total += (
                    measure.text_width(part) if isinstance(part, str) else measure.width(self._layout.formula(part))
                )
        return total

    def _display(self, display: Display) -> str:
        arrangement = arrange(display, self._layout, _SETTER, self._width - (_FRAME_WIDTH if display.boxed else 0))
        rows = row_sources(arrangement)
        if len(rows) <= 1:
            return "\\[\n" + wrapped_rows([rf"\boxed{{{row}}}" if display.boxed else row for row in rows]) + "\n\\]"
        if display.boxed and len(rows) + sum(row.count(r"\\") for row in rows) <= _MOST_ROWS:
            return f"\\[\n\\boxed{{{_environment(inner_environment(arrangement), rows)}}}\n\\]"
        source = _environment("align*" if arrangement.aligned else "gather*", rows)
        rule = r"\par\rule{\linewidth}{0.4pt}"
        return f"{rule}\n{source}\n{rule}\\par" if display.boxed else source

    def _table(self, table: Table) -> str:
        columns = list(zip_longest(*(row for row in (table.header, *table.rows) if row), fillvalue=()))
        needs = [max(map(self._natural_width, column)) for column in columns]
        rooms = share(needs, self._width - _COLUMN_GAP * len(columns))
        shape = "".join("c" if need <= room else f"p{{{room:.1f}em}}" for need, room in zip(needs, rooms, strict=True))
        cells = [[self._inline(cell, room) for cell in column] for column, room in zip(columns, rooms, strict=True)]
        rows = [" & ".join(row) for row in zip(*cells, strict=True)]
        header = f"{wrapped_rows([rows.pop(0)])} \\\\\n  \\hline\n" if table.header else ""
        stretch = 2.2 if any(r"\frac" in row or r"\int" in row for row in rows) else 1.2
        return "\n".join(
            f"\\begin{{center}}\n\\renewcommand{{\\arraystretch}}{{{stretch}}}\n\\begin{{tabular}}{{{shape}}}\n"
            f"{header}{wrapped_rows(part)}\n\\end{{tabular}}\n\\end{{center}}"
            for part in _pages(rows)
        )


def _pages(rows: Sequence[str]) -> Iterator[list[str]]:
    """The rows of a table, in runs that each fit on a page."""
    run: list[str] = []
    height = 0
    for row in rows:
        lines = 1 + row.count(r"\\")
        if run and height + lines > _MOST_ROWS:
            yield run
            run, height = [], 0
        run.append(row)
        height += lines
    yield run

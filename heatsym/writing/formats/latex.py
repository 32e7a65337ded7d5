"""A document as a LaTeX article that needs only amsmath and geometry."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from heatsym.writing.document import Block, Display, Document, Emphasis, Heading, Inline, Paragraph, Table
from heatsym.writing.formats.characters import in_latex
from heatsym.writing.formats.displays import Arrangement, arrange, share
from heatsym.writing.notation.latex_breaks import LatexSetter
from heatsym.writing.notation.layout import DEFAULT_STYLE, Layout, Style
from heatsym.writing.notation.measure import text_width

_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[margin=1in]{geometry}
\usepackage{amsmath}

\allowdisplaybreaks
\raggedbottom
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6em}
\setlength{\emergencystretch}{12em}
\setlength{\fboxsep}{6pt}
"""
# The line is 42.9 em on US letter and 41.2 em on A4.
LINE_WIDTH = 41.0
_FRAME_WIDTH = 1.3
_COLUMN_GAP = 1.1
# Neither a frame nor a table can run over a page.
_MOST_ROWS = 14
_SOURCE_WIDTH = 88
_SOURCE_LINE = re.compile(rf"\S.{{0,{_SOURCE_WIDTH - 5}}}(?= |$)|\S+")
_CASE_ROW = re.compile(r"(\\begin\{cases\}|\\\\(?![^{]*\}\}\^)) | (?=\\end\{cases\})")
SETTER = LatexSetter(in_latex)


def render(document: Document, style: Style = DEFAULT_STYLE) -> str:
    title = f"\\begin{{center}}\n\\Large\\bfseries {_wrapped(in_latex(document.title))}\n\\end{{center}}\n\n"
    start = f"{_PREAMBLE}\n\\begin{{document}}\n\n{title if document.title else ''}"
    return f"{start}{body(document, style)}\n\n\\end{{document}}\n"


def body(document: Document, style: Style = DEFAULT_STYLE, width: float = LINE_WIDTH) -> str:
    """The blocks alone, for a line of `width` ems."""
    page = _Page(Layout.of(document.variables, style), width)
    parts = []
    for block in document.blocks:
        runs_on = isinstance(block, Display) or (isinstance(block, Paragraph) and block.continues)
        parts += ["\n" if runs_on else "\n\n", page.block(block)]
    return "".join(parts[1:])


def row_sources(arrangement: Arrangement) -> list[str]:
    """Each row of a display, with its alignment mark."""
    if not arrangement.aligned or len(arrangement.rows) == 1:
        return [left.text + right.text for left, right in arrangement.rows]
    return [f"{left.text} &{right.text.lstrip()}".lstrip() for left, right in arrangement.rows]


def inner_environment(arrangement: Arrangement) -> str:
    return "aligned" if arrangement.aligned else "gathered"


def _wrapped(source: str, indent: str = "", hanging: str = "") -> str:
    lines = [line for stretch in source.split("\n") for line in _SOURCE_LINE.findall(stretch)]
    return indent + f"\n{indent}{hanging}".join(line.rstrip() for line in lines)


def _environment(name: str, rows: Sequence[str], options: str = "") -> str:
    return f"\\begin{{{name}}}{options}\n{_rows(rows)}\n\\end{{{name}}}"


def _rows(rows: Sequence[str]) -> str:
    return " \\\\\n".join(_wrapped(_CASE_ROW.sub("\\1\n", row), "  ", "  ") for row in rows)


class _Page:
    def __init__(self, layout: Layout, width: float) -> None:
        self._layout, self._width = layout, width

    def block(self, block: Block) -> str:
        match block:
            case Heading():
                number = "" if block.number is None else f"{block.number}. "
                return _wrapped(rf"\subsection*{{{number}{in_latex(block.text)}}}")
            case Paragraph():
                return "\n".join(filter(None, self._paragraph(block.parts)))
            case Display():
                return self._display(block)
            case Table():
                return self._table(block)

    def _paragraph(self, parts: Sequence[Inline]) -> Iterator[str]:
        """Running text, from which a formula too large for it is set apart."""
        pending, text = list(reversed(parts)), ""
        while pending:
            part = pending.pop()
            source, width = self._inline([part])
            if isinstance(part, str | Emphasis) or (width < 0.7 * self._width and r"\begin{cases}" not in source):
                text += source
                continue
            ending = ""
            if pending and isinstance(pending[-1], str) and pending[-1].startswith((".", ",", ";", ":")):
                ending, pending[-1] = pending[-1][0], pending[-1][1:]
            yield _wrapped(text)
            yield self._display(Display((part,), ending))
            text = ""
        yield _wrapped(text)

    def _inline(self, parts: Sequence[Inline], prefix: str = "") -> tuple[str, float]:
        """The source of some running text, and the width of its formulas."""
        source, total = "", 0.0
        for part in parts:
            if isinstance(part, str):
                source += in_latex(part)
            elif isinstance(part, Emphasis):
                inner, width = self._inline(part.parts, prefix)
                source += rf"\textbf{{{inner}}}" if part.strong else rf"\emph{{{inner}}}"
                total += width
            else:
                formula = SETTER.whole(self._layout.formula(part))
                source += f"${prefix}{formula.text}$"
                total += formula.width
        return source, total

    def _display(self, display: Display) -> str:
        arrangement = arrange(display, self._layout, SETTER, self._width - (_FRAME_WIDTH if display.boxed else 0))
        rows = row_sources(arrangement)
        if len(rows) <= 1:
            return "\\[\n" + _rows([rf"\boxed{{{row}}}" if display.boxed else row for row in rows]) + "\n\\]"
        if display.boxed and len(rows) + sum(row.count(r"\\") for row in rows) <= _MOST_ROWS:
            return f"\\[\n\\boxed{{{_environment(inner_environment(arrangement), rows)}}}\n\\]"
        source = _environment("align*" if arrangement.aligned else "gather*", rows)
        rule = r"\par\rule{\linewidth}{0.4pt}"
        return f"{rule}\n{source}\n{rule}\\par" if display.boxed else source

    def _table(self, table: Table) -> str:
        columns = list(zip_longest(*(row for row in (table.header, *table.rows) if row), fillvalue=()))
        needs = [max(self._inline(cell)[1] + text_width(_words(cell)) for cell in column) for column in columns]
        rooms = share(needs, self._width - _COLUMN_GAP * len(columns))
        shape = "".join("c" if need <= room else f"p{{{room:.1f}em}}" for need, room in zip(needs, rooms, strict=True))
        cells = [[self._cell(cell, room) for cell in column] for column, room in zip(columns, rooms, strict=True)]
        rows = [" & ".join(row) for row in zip(*cells, strict=True)]
        header = f"{_rows([rows.pop(0)])} \\\\\n  \\hline\n" if table.header else ""
        stretch = 2.2 if any(r"\frac" in row or r"\int" in row for row in rows) else 1.2
        return "\n".join(
            f"\\begin{{center}}\n\\renewcommand{{\\arraystretch}}{{{stretch}}}\n\\begin{{tabular}}{{{shape}}}\n"
            f"{header}{_rows(part)}\n\\end{{tabular}}\n\\end{{center}}"
            for part in _pages(rows)
        )

    def _cell(self, cell: Sequence[Inline], room: float) -> str:
        source = ""
        for part in cell:
            text, width = self._inline([part])
            if width > room and not isinstance(part, str | Emphasis):
                rows = row_sources(arrange(Display((part,)), self._layout, SETTER, room))
                text = r"$\begin{aligned}[t] " + r" \\ ".join(rows) + r" \end{aligned}$"
            elif r"\frac" in text:
                text = self._inline([part], r"\displaystyle ")[0]
            source += text
        return source


def _words(parts: Sequence[Inline]) -> str:
    return "".join(
        _words(part.parts) if isinstance(part, Emphasis) else part if isinstance(part, str) else "" for part in parts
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

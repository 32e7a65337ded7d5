"""Each kind of block in LaTeX, for an article, a fragment or a slide."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from heatsym.writing.document import (
    Block,
    Display,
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
from heatsym.writing.formats.characters import in_latex
from heatsym.writing.formats.displays import Arrangement, arrange
from heatsym.writing.formats.fitting import FRAME_WIDTH, columns_of
from heatsym.writing.formats.latex_source import wrapped, wrapped_rows
from heatsym.writing.notation import latex
from heatsym.writing.notation.layout import Layout
from heatsym.writing.notation.typeset_breaks import Typesetter

PGFPLOTS = "\\usepackage{pgfplots}\n\\pgfplotsset{compat=1.16}\n"
# Neither a frame, nor a table, nor one space can run over a page.
_MOST_ROWS = 14
_SETTER = Typesetter(latex.Latex(in_latex))


def has_figure(blocks: Sequence[Block]) -> bool:
    return any(isinstance(block, Figure) for block in blocks)


def runs_on(block: Block) -> bool:
    """Whether the block belongs to the paragraph before it."""
    return isinstance(block, Display) or (isinstance(block, Paragraph) and block.continues)


def row_sources(arrangement: Arrangement) -> list[str]:
    """Each row of a display, with its alignment mark."""
    if not arrangement.aligned or len(arrangement.rows) == 1:
        return [left.text + right.text for left, right in arrangement.rows]
    return [f"{left.text} &{right.text.lstrip()}".lstrip() for left, right in arrangement.rows]


def inner_environment(arrangement: Arrangement) -> str:
    return "aligned" if arrangement.aligned else "gathered"


def displayed(arrangement: Arrangement, boxed: bool) -> str:
    rows = row_sources(arrangement)
    if len(rows) <= 1:
        return "\\[\n" + wrapped_rows([rf"\boxed{{{row}}}" if boxed else row for row in rows]) + "\n\\]"
    if boxed and len(rows) + sum(row.count(r"\\") for row in rows) <= _MOST_ROWS:
        return f"\\[\n\\boxed{{{_environment(inner_environment(arrangement), rows)}}}\n\\]"
    source = _environment("align*" if arrangement.aligned else "gather*", rows)
    rule = r"\par\noindent\rule{\linewidth}{0.4pt}"
    return f"{rule}\n{source}\n{rule}\\par" if boxed else source


def _environment(name: str, rows: Sequence[str]) -> str:
    return f"\\begin{{{name}}}\n{wrapped_rows(rows)}\n\\end{{{name}}}"


class Page:
    """Sets blocks on a line of `width` ems."""

    def __init__(self, layout: Layout, width: float, most_rows: int = _MOST_ROWS) -> None:
        self.layout, self.width, self._most_rows = layout, width, most_rows

    def block(self, block: Block) -> str:
        match block:
            case Heading():
                return wrapped(rf"\{'section' if block.major else 'subsection'}*{{{in_latex(block.label)}}}")
            case Paragraph():
                return wrapped(self.inline(block.parts))
            case Display():
                return displayed(self.arranged(block), block.boxed)
            case Table():
                return "\n".join(self.tables(block))
            case Figure():
                # It does not float, so that it stays with its sentence and needs no label.
                inner = f"\\begin{{minipage}}{{\\linewidth}}\n{self.captioned(block)}\n\\end{{minipage}}"
                return f"\\begin{{center}}\n{inner}\n\\end{{center}}"
            case Space():
                runs = [min(left, _MOST_ROWS) for left in range(block.lines, 0, -_MOST_ROWS)]
                return "\\pagebreak[0]\n".join(rf"\vspace*{{{lines}\baselineskip}}" for lines in runs)
            case PageBreak():
                return r"\newpage"

    def inline(self, parts: Sequence[Inline], room: float | None = None) -> str:
        """Running text; or, given its room, a cell of a table."""
        source = ""
        for part in parts:
            if isinstance(part, str):
                source += in_latex(part)
            elif isinstance(part, Emphasis):
                command = "textbf" if part.strong else "emph"
                source += rf"\{command}{{{self.inline(part.parts, room)}}}"
            elif room is None:
                source += f"${latex.write(self.layout.box(part))}$"
            else:
                source += f"${self._fitted(part, room)}$"
        return source

    def captioned(self, figure: Figure) -> str:
        caption = wrapped(rf"\small {self.inline(figure.caption)}")
        return f"\\centering\n{figure.picture.tikz().strip()}\n\n\\smallskip\n{caption}"

    def arranged(self, display: Display) -> Arrangement:
        return arrange(display, self.layout, _SETTER, self.width - (FRAME_WIDTH if display.boxed else 0))

    def tables(self, table: Table) -> Iterator[str]:
        """The table, in parts that each fit on a page."""
        columns = columns_of(table, self.layout, self.width)
        shape = "".join(f"p{{{column.room:.1f}em}}" if column.wraps else "c" for column in columns)
        cells = [[self.inline(cell, column.room) for cell in column.cells] for column in columns]
        rows = [" & ".join(row) for row in zip(*cells, strict=True)]
        depth = "[1.5ex]" if table.header and r"\frac" in rows[0] else ""
        header = f"{wrapped_rows([rows.pop(0)])} \\\\{depth}\n  \\hline\n" if table.header else ""
        stretch = 2.2 if any(r"\frac" in row or r"\int" in row for row in rows) else 1.2
        for part in _runs(rows, self._most_rows * (1 if stretch > 2 else 2)):
            yield (
                f"\\begin{{center}}\n\\renewcommand{{\\arraystretch}}{{{stretch}}}\n\\begin{{tabular}}{{{shape}}}\n"
                f"{header}{wrapped_rows(part)}\n\\end{{tabular}}\n\\end{{center}}"
            )

    def _fitted(self, math: Math, room: float) -> str:
        rows = row_sources(arrange(Display((math,)), self.layout, _SETTER, room))
        if len(rows) > 1:
            return r"\begin{aligned}[t] " + r" \\ ".join(rows) + r" \end{aligned}"
        return rf"\displaystyle {rows[0]}" if r"\frac" in rows[0] else rows[0]


def _runs(rows: Sequence[str], most: int) -> Iterator[list[str]]:
    run: list[str] = []
    height = 0
    for row in rows:
        lines = 1 + row.count(r"\\")
        if run and height + lines > most:
            yield run
            run, height = [], 0
        run.append(row)
        height += lines
    yield run

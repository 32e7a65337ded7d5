"""A document as beamer slides. Heights are estimated in ems, and a section is cut where that does least harm."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from math import ceil, inf

from heatsym.writing.document import Block, Display, Document, Figure, Heading, PageBreak, Paragraph, Table
from heatsym.writing.formats.characters import in_latex
from heatsym.writing.formats.displays import Arrangement, Row
from heatsym.writing.formats.fitting import natural_width, page_blocks
from heatsym.writing.formats.latex_blocks import PGFPLOTS, Page, displayed, has_figure
from heatsym.writing.formats.latex_source import wrapped
from heatsym.writing.formats.sections import sections
from heatsym.writing.notation import measure
from heatsym.writing.notation.layout import DEFAULT_STYLE, Layout, Style

_CLASS = "\\documentclass[10pt,t,aspectratio=169,hyperref={bookmarks=false}]{beamer}\n\\usepackage{amsmath}\n"
_SETTINGS = r"""
\usefonttheme[onlymath]{serif}
\setbeamertemplate{navigation symbols}{}
\setbeamertemplate{footline}[frame number]
\setlength{\parskip}{0.6em}
\setlength{\fboxsep}{6pt}
"""
_FITTED = r"""
% Scales down what cannot be split, if it is too tall for a slide.
\newsavebox{\fittedbox}
\newenvironment{fitted}
  {\begin{lrbox}{\fittedbox}\begin{minipage}[b]{\linewidth}}
  {\end{minipage}\end{lrbox}\centerline{%
   \ifdim\ht\fittedbox>0.78\textheight\resizebox{!}{0.78\textheight}{\usebox{\fittedbox}}%
   \else\usebox{\fittedbox}\fi}}
"""
_WIDTH, _HEIGHT = 39.0, 22.0
_LINE, _PARAGRAPH_GAP, _DISPLAY_GAP, _TITLE_LINE = 1.2, 0.6, 1.8, 1.8
_TABLE_ROWS = 6
# Half of a framed answer would pass for the whole, so any other cut is better.
_INSIDE_FRAME = 1000
# The harm of one more slide, and of starting it at each kind of place.
_SLIDE, _AFTER_DISPLAY, _INSIDE_DISPLAY, _INSIDE_SIDE, _AFTER_LEAD_IN = 100, 15, 70, 110, 150
_ROW_HEIGHTS = (
    (re.compile(r"\\substack"), 4.2),
    (re.compile(r"\\frac\{(?:[^{}]|\{[^{}]*\})*(?:\}\{(?:[^{}]|\{[^{}]*\})*)?\\(?:frac|int|sum)"), 3.7),
    (re.compile(r"\\sum"), 3.5),
    (re.compile(r"\\int|\\right\]|\\bigg"), 3.15),
    (re.compile(r"\\frac"), 2.75),
)


@dataclass(frozen=True)
class _Unit:
    """What is never split: finished source, or one row of a display. `harm` is that of starting a slide with it."""

    height: float
    harm: float
    source: str = ""
    row: Row | None = None
    display: tuple[int, bool, bool] | None = None  # its place in the section; whether aligned; whether boxed


def render(document: Document, style: Style = DEFAULT_STYLE) -> str:
    page = Page(Layout.of(document.variables, style), _WIDTH, _TABLE_ROWS)
    frames = ["\\begin{frame}[c]\n\\titlepage\n\\end{frame}"] if document.title or document.subtitle else []
    major = ""
    for blocks in sections(page_blocks(document, page.layout, _WIDTH)):
        title = ""
        if isinstance(heading := blocks[0], Heading):
            title = f"{major}: {heading.label}" if major and not heading.major else heading.label
            major = heading.label if heading.major else major
        frames += _frames(title, list(_units(blocks, page)))
    slides = "\n\n".join(frames)
    preamble = _CLASS + (PGFPLOTS if has_figure(document.blocks) else "") + _SETTINGS
    preamble += _FITTED if r"\begin{fitted}" in slides else ""
    titles = f"\\title{{{_plain(document.title)}}}\n\\subtitle{{{_plain(document.subtitle)}}}\n\\date{{}}\n"
    return f"{preamble}\n{titles}\n\\begin{{document}}\n\n{slides}\n\n\\end{{document}}\n"


def _plain(title: str) -> str:
    """A title also goes into the PDF's properties, which can hold no commands."""
    source = wrapped(in_latex(title))
    return source if source == title else rf"\texorpdfstring{{{source}}}{{{re.sub('[^A-Za-z0-9]+', ' ', title)}}}"


def _row_height(source: str) -> float:
    cases = max((part.count(r"\\") + 1 for part in source.split(r"\begin{cases}")[1:]), default=0)
    tallest = next((height for pattern, height in _ROW_HEIGHTS if pattern.search(source)), 1.6)
    return max(tallest, cases * (1.65 if tallest > 2 else 1.45) + 0.5)


def _units(blocks: Sequence[Block], page: Page) -> Iterator[_Unit]:
    for place, (before, block) in enumerate(zip([None, *blocks], blocks, strict=False)):
        harm: float = _AFTER_LEAD_IN if isinstance(before, Paragraph) else _INSIDE_DISPLAY
        harm = -2 * _SLIDE if isinstance(before, PageBreak) else harm
        match block:
            case Paragraph():
                source = page.block(block)
                lines = ceil(natural_width(block.parts, page.layout) / (_WIDTH - 1))
                tall = min(lines, len(re.findall(r"\\frac|\\int|\\sum|\^", source)))
                height = _PARAGRAPH_GAP + _LINE * lines + 0.35 * tall
                harm = min(harm, _AFTER_DISPLAY if block.continues else 0)
                yield _Unit(height, harm, source if block.continues else "\n" + source)
            case Display():
                rows, aligned = page.arranged(block)
                for number, row in enumerate(rows):
                    height = _row_height(row.left.text + row.right.text)
                    inside = _INSIDE_SIDE if row.right.text.startswith(r"\quad") else _INSIDE_DISPLAY
                    inside += _INSIDE_FRAME if block.boxed else 0
                    yield _Unit(height, inside if number else harm, "", row, (place, aligned, block.boxed))
            case Table():
                for source in page.tables(block):
                    lines = source.count(r"\\") + 1
                    height = 2.2 + lines * _LINE * (2.22 if "{2.2}" in source else 1.25)
                    yield _Unit(inf if "p{" in source else height, harm, "\n" + source)
            case Figure():
                yield _Unit(inf, 0, page.captioned(block))


def _height(units: Sequence[_Unit]) -> float:
    displays = {unit.display for unit in units if unit.display}
    # A display that opens a slide has an empty line above it.
    opening = _LINE if units[0].display else 0.0
    return opening + sum(unit.height for unit in units) + sum(_DISPLAY_GAP + 1.3 * boxed for _, _, boxed in displays)


def _slides(units: Sequence[_Unit], room: float) -> list[Sequence[_Unit]]:
    """The cuts of least harm in all. Among equals, those that fill the slides most evenly."""
    best: list[tuple[float, int]] = [(0.0, 0)]
    for end in range(1, len(units) + 1):
        choices: list[tuple[float, int]] = []
        for start in reversed(range(end)):
            height = _height(units[start:end])
            if height > room and choices:
                break
            emptiness = max(1 - height / room, 0.0)
            choices.append((best[start][0] + _SLIDE + units[start].harm + 40 * emptiness**2, start))
        best.append(min(choices))
    slides: list[Sequence[_Unit]] = []
    end = len(units)
    while end:
        slides.insert(0, units[best[end][1] : end])
        end = best[end][1]
    return slides


def _frames(title: str, units: Sequence[_Unit]) -> Iterator[str]:
    title_lines = ceil(1.2 * measure.text_width(f"{title} (99/99)") / _WIDTH)
    room = _HEIGHT - _TITLE_LINE * (title_lines - 1)
    slides = _slides(units, room)
    for number, slide in enumerate(slides, 1):
        content = "\n".join(_sources(slide)).strip()
        if _height(slide) > room:
            content = f"\\begin{{fitted}}\n{content}\n\\end{{fitted}}"
        count = f" ({number}/{len(slides)})" if len(slides) > 1 else ""
        head = f"\\frametitle{{{wrapped(in_latex(title))}{count}}}\n" if title else "\\relax\n"
        yield f"\\begin{{frame}}\n{head}{content}\n\\end{{frame}}"


def _sources(units: Sequence[_Unit]) -> Iterator[str]:
    for display, run in groupby(units, lambda unit: unit.display):
        if display is None:
            yield from (unit.source for unit in run)
        else:
            _, aligned, boxed = display
            yield displayed(Arrangement([unit.row for unit in run if unit.row], aligned), boxed)

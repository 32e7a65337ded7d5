"""A document as a LaTeX article, or as a fragment of one. It needs only amsmath, and pgfplots for figures."""

from __future__ import annotations

from heatsym.writing.document import Document
from heatsym.writing.formats.characters import in_ascii, in_latex
from heatsym.writing.formats.fitting import page_blocks
from heatsym.writing.formats.latex_blocks import PGFPLOTS, Page, has_figure, runs_on
from heatsym.writing.formats.latex_source import wrapped
from heatsym.writing.notation.layout import DEFAULT_STYLE, Layout, Style

_CLASS = "\\documentclass[11pt]{article}\n\\usepackage[margin=1in]{geometry}\n"
_SETTINGS = r"""\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6em}
\setlength{\emergencystretch}{30em}
\setlength{\fboxsep}{6pt}
"""
# The line is 42.9 em on US letter and 41.2 em on A4.
LINE_WIDTH = 41.0
# With its own margins, an article has a line of 34.5 em at 10pt, 32.9 em at 11pt and 33.2 em at 12pt.
_FRAGMENT_WIDTH = 32.5


def render(document: Document, style: Style = DEFAULT_STYLE) -> str:
    preamble = f"{_CLASS}{_packages(document)}\n\\allowdisplaybreaks\n\\raggedbottom\n{_SETTINGS}"
    return f"{preamble}\n\\begin{{document}}\n\n{_title(document)}{body(document, style)}\n\n\\end{{document}}\n"


def fragment(document: Document, style: Style = DEFAULT_STYLE) -> str:
    r"""Source for \input. It defines nothing and has no labels, and the title is left to the host document."""
    titles = [in_ascii(title) for title in (document.title, document.subtitle) if title]
    notes = [*titles, r"For \input. The preamble needs:", *(f"  {line}" for line in _packages(document).splitlines())]
    comment = "".join(f"% {note}\n" for note in notes)
    start = f"\\par\\begingroup\n\\allowdisplaybreaks\n{_SETTINGS}"
    return f"{comment}{start}\n{body(document, style, _FRAGMENT_WIDTH)}\n\n\\endgroup\n"


def body(document: Document, style: Style = DEFAULT_STYLE, width: float = LINE_WIDTH) -> str:
    """The blocks alone, for a line of `width` ems."""
    page = Page(Layout.of(document.variables, style), width)
    parts = []
    for block in page_blocks(document, page.layout, width):
        parts += ["\n" if runs_on(block) else "\n\n", page.block(block)]
    return "".join(parts[1:])


def _packages(document: Document) -> str:
    return "\\usepackage{amsmath}\n" + (PGFPLOTS if has_figure(document.blocks) else "")


def _title(document: Document) -> str:
    looks = (document.title, r"\Large\bfseries"), (document.subtitle, r"\large\mdseries")
    lines = "\n\n".join(f"{look} {wrapped(in_latex(text))}" for text, look in looks if text)
    return f"\\begin{{center}}\n{lines}\n\\end{{center}}\n\n" if lines else ""

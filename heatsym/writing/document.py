"""A page before it has a format: headings, paragraphs, formulas and tables.

A `str` is always plain text, which each renderer escapes. Mathematics stays SymPy until it is printed.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import zip_longest
from typing import Protocol, TypeAlias

from sympy import Expr, Symbol

from heatsym.model.steps import Statement


@dataclass(frozen=True)
class Counting:
    """n = 1, 2, 3, ... from `first` on."""

    index: Symbol
    first: int = 1


Math: TypeAlias = Expr | Statement | Counting


@dataclass(frozen=True)
class Emphasis:
    """Words in italics, or in bold if strong, such as the run-in head of a case."""

    parts: tuple[str | Math, ...]
    strong: bool = False


Inline: TypeAlias = str | Math | Emphasis


@dataclass(frozen=True)
class Heading:
    """The head of a section. A numbered one is a step of the derivation; a major one stands above the others."""

    text: str
    number: int | None = None
    major: bool = False

    @property
    def label(self) -> str:
        return self.text if self.number is None else f"{self.number}. {self.text}"


@dataclass(frozen=True)
class Paragraph:
    """Running text. One that continues goes on from the display before it, with no paragraph break."""

    parts: tuple[Inline, ...]
    continues: bool = False


@dataclass(frozen=True)
class Display:
    """Formulas set apart, with commas and space between them and `ending` ("." or "," or "") after the last.

    They share a line where they fit. A `str` item is a word between formulas, such as "for", and takes
    the place of the comma. A stacked statement has each sign on a line of its own, aligned.
    """

    items: tuple[Math | str, ...]
    ending: str = ""
    stacked: bool = False
    boxed: bool = False


@dataclass(frozen=True)
class Table:
    header: tuple[tuple[Inline, ...], ...]
    rows: tuple[tuple[tuple[Inline, ...], ...], ...]

    @property
    def columns(self) -> list[tuple[tuple[Inline, ...], ...]]:
        """The cells of each column, with the header's first if there is one. Short rows end in empty cells."""
        return list(zip_longest(*(row for row in (self.header, *self.rows) if row), fillvalue=()))


class Picture(Protocol):
    """A drawing that can set itself in each medium."""

    def tikz(self) -> str:
        """A tikzpicture, in plain ASCII, that needs only pgfplots and scales to the line."""

    def svg(self) -> str: ...

    def png(self) -> bytes: ...

    def characters(self, width: int, ascii_only: bool) -> str: ...


@dataclass(frozen=True)
class Figure:
    """A picture with its caption. The name, in small letters and hyphens, is unique on the page."""

    name: str
    picture: Picture
    caption: tuple[Inline, ...]


@dataclass(frozen=True)
class Space:
    """Room to write in, counted in lines of text."""

    lines: int


@dataclass(frozen=True)
class PageBreak:
    """What follows starts a new page, where the format has pages."""


Block: TypeAlias = Heading | Paragraph | Display | Table | Figure | Space | PageBreak


@dataclass(frozen=True)
class Document:
    """The blocks of a page, and the variables (space, then time) by which its formulas are ordered."""

    title: str
    blocks: tuple[Block, ...]
    variables: tuple[Symbol, ...]
    subtitle: str = ""

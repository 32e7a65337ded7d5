"""A formula after layout: order, fractions, signs and brackets are settled, and only spelling is left.

Boxes are shared and never changed. They are not frozen only because frozen classes are slow to build.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias


class _Remembering:
    """A box recurs all over a page, so `measure.width` and `latex.write` keep their results on it."""

    known_width: float | None = None
    known_latex: str | None = None


@dataclass
class Atom(_Remembering):
    """A number; a letter (Greek by its English name); an upright word; a function's name; or a mark, such as oo."""

    kind: Literal["number", "letter", "word", "operator", "mark"]
    text: str


@dataclass
class Sum(_Remembering):
    """Terms, each with whether it is subtracted. A negative quantity is a sum of one term."""

    terms: tuple[tuple[bool, Box], ...]


@dataclass
class Product(_Remembering):
    factors: tuple[Box, ...]


@dataclass
class Fraction(_Remembering):
    top: Box
    bottom: Box
    slashed: bool = False


@dataclass
class Script(_Remembering):
    base: Box
    sub: Box | None = None
    sup: Box | None = None
    primes: int = 0


@dataclass
class Exponential(_Remembering):
    exponent: Box


@dataclass
class Root(_Remembering):
    """A square root."""

    inner: Box


@dataclass
class Fence(_Remembering):
    inner: Box
    shape: Literal["(", "|"] = "("


@dataclass
class Call(_Remembering):
    """A function and its argument. A bare one may go without brackets on a page, as sin 3x does."""

    head: Box
    argument: Box
    bare: bool = False


@dataclass
class Ranged(_Remembering):
    """A sum, an integral or an evaluated bracket. Each box of `below` is one line of the lower limit."""

    kind: Literal["sum", "integral", "bracket"]
    body: Box
    variable: Box
    below: tuple[Box, ...]
    above: Box | None


@dataclass
class Branches(_Remembering):
    """Values and their conditions. A condition of None is "otherwise". The ending is the sentence's own mark."""

    rows: tuple[tuple[Box, Box | None], ...]
    ending: str = ""


@dataclass
class Chain(_Remembering):
    """Sides with a sign between each two: a relation, a comma or a word (see `spelling.SIGNS`)."""

    sides: tuple[Box, ...]
    signs: tuple[str, ...]


Box: TypeAlias = (
    Atom | Sum | Product | Fraction | Script | Exponential | Root | Fence | Call | Ranged | Branches | Chain
)

ZERO = Atom("number", "0")
ONE = Atom("number", "1")
PARTIAL = Atom("mark", "partial")

"""The words and numbers on a picture."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import TypeAlias

import sympy as sp
from sympy import Expr, Symbol

from heatsym.writing.document import Emphasis, Inline, Math
from heatsym.writing.formats.characters import in_ascii, in_latex
from heatsym.writing.notation import to_ascii, to_latex, to_unicode

Label: TypeAlias = tuple[str | Math, ...]

_SIMPLE_FRACTION = re.compile(r"\\frac\{([\w\\]+)\}\{(\d+)\}(?=,|$)")


def decimal(value: float, digits: int = 12) -> Expr:
    """The number as a decimal with no trailing zeros."""
    rounded = Decimal(f"{value:.{digits}g}").normalize()
    if rounded == rounded.to_integral_value() and abs(rounded) < 10**6:
        return sp.Integer(int(rounded))
    return sp.Float(str(rounded), len(rounded.as_tuple().digits))


def as_typed(number: Expr) -> Expr:
    """1/10 as 0.1, but 1/3 and pi/2 as they are."""
    is_short = number.is_Rational and 10**12 % number.q == 0 and len(str(number.p * 10**12 // number.q).strip("-0")) < 7
    return decimal(float(number)) if is_short else number


def formula_of(math: Math, variables: Sequence[Symbol]) -> str:
    """LaTeX between dollar signs, with no fraction set too small to read."""
    return "$" + _SIMPLE_FRACTION.sub(r"\1/\2", to_latex(math, variables)).replace(r"\frac", r"\dfrac") + "$"


def latex_of(label: Label, variables: Sequence[Symbol]) -> str:
    return "".join(in_latex(part) if isinstance(part, str) else formula_of(part, variables) for part in label)


def text_of(label: Sequence[Inline], variables: Sequence[Symbol], ascii_only: bool = False) -> str:
    words, formula = (in_ascii, to_ascii) if ascii_only else (str, to_unicode)
    parts = (inner for part in label for inner in (part.parts if isinstance(part, Emphasis) else [part]))
    return "".join(words(part) if isinstance(part, str) else formula(part, variables) for part in parts)

"""Formulas as a textbook sets them: one layout pass from SymPy to boxes, and a thin writer for each notation.

`variables` are the space variables and then time. Without them x, y, z, r and t are taken to be the variables.
"""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Symbol

from heatsym.writing.document import Math
from heatsym.writing.notation import latex, linear
from heatsym.writing.notation.layout import DEFAULT_STYLE, Layout, Style

__all__ = ["Style", "to_ascii", "to_latex", "to_unicode"]


def to_latex(math: Math, variables: Sequence[Symbol] = (), style: Style = DEFAULT_STYLE) -> str:
    return latex.write(Layout.of(variables, style).box(math))


def to_unicode(math: Math, variables: Sequence[Symbol] = (), style: Style = DEFAULT_STYLE) -> str:
    return linear.finished(linear.UNICODE.write(Layout.of(variables, style).box(math)))


def to_ascii(math: Math, variables: Sequence[Symbol] = (), style: Style = DEFAULT_STYLE) -> str:
    return linear.finished(linear.ASCII.write(Layout.of(variables, style).box(math)))

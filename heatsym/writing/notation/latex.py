"""Boxes as LaTeX, in a small subset with every argument braced, so that converters read it as TeX does."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any, ClassVar

from heatsym.writing.notation.boxes import (
    Atom,
    Box,
    Branches,
    Call,
    Chain,
    Exponential,
    Fence,
    Fraction,
    Product,
    Ranged,
    Root,
    Script,
    Sum,
)
from heatsym.writing.notation.compose import is_operator, is_word, needs_dot, slash_operands
from heatsym.writing.notation.spelling import OPERATORS, SIGNS, SYMBOLS, WORDS

_ENDS_IN_COMMAND = re.compile(r"\\[A-Za-z]+\Z")
# A space in the source changes nothing on the page, and keeps m u from being read back as mu, or 2E-3 as a number.
_MISREAD = re.compile(rf"(?:{WORDS}|\dE)\Z")
_TALL = re.compile(r"\(|\\(?:frac|sum|int|sqrt|begin|left)")
_NOT_IN_A_NAME = re.compile(r"[^A-Za-z0-9]")
_SET_APART = (Fraction, Ranged, Branches, Exponential)


class Latex:
    """LaTeX as a notation for line breaking. `escape` makes words safe."""

    marks: ClassVar[Mapping[str, str]] = {
        "space": " ",
        "quad": r"\quad ",
        "gap": r" \qquad ",
        "plus": "+ ",
        "minus": "- ",
        "negative": "-",
        "times": r"\times ",
        "dot": r" \cdot ",
    }

    def __init__(self, escape: Callable[[str], str]) -> None:
        self._escape = escape

    def write(self, box: Box) -> str:
        return write(box)

    def glue(self, left: Box, right: Box) -> str:
        return glue(left, right) or " "

    def sign(self, sign: str) -> str:
        return SIGNS[sign].latex

    def words(self, text: str) -> str:
        return rf"\text{{{self._escape(text)}}}"

    def punctuation(self, mark: str) -> str:
        return mark

    def scripted(self, base: str, sub: Box | None, sup: Box | None, primes: int = 0) -> str:
        return base + scripts(sub, sup, primes)

    def operator(self, box: Ranged) -> str:
        return operator(box) + " "

    def differential(self, box: Ranged) -> str:
        return " " + differential(box)

    def delimiter(self, bracket: str, opens: bool, tall: bool) -> str:
        size, bracket = r"\bigg" if tall else r"\big", "\\" + bracket if bracket in "{}" else bracket
        return f"{size}l{bracket} " if opens else f" {size}r{bracket}"


def write(box: Box) -> str:
    if box.known_latex is None:
        box.known_latex = _WRITERS[type(box)](box)
    return box.known_latex


def glue(left: Box, right: Box) -> str:
    """What goes between two factors."""
    if needs_dot(left, right):
        return r" \cdot "
    if is_operator(right):
        return " "
    if is_operator(left) or (type(left) is Ranged and left.kind == "integral" and type(right) is not Ranged):
        return r" \, "
    if is_word(left) or is_word(right):
        return r"\,"
    return " " if type(left) in _SET_APART or type(right) in _SET_APART else ""


def scripts(sub: Box | None, sup: Box | None, primes: int = 0) -> str:
    below = "" if sub is None else f"_{{{_tight(sub)}}}"
    return below + "'" * primes + ("" if sup is None else f"^{{{_tight(sup)}}}")


def limits(box: Ranged) -> str:
    if len(box.below) > 1:
        lines = r" \\ ".join(map(_tight, box.below))
        return rf"_{{\substack{{{lines}}}}}" + scripts(None, box.above)
    return scripts(box.below[0] if box.below else None, box.above)


def operator(box: Ranged) -> str:
    return (r"\sum" if box.kind == "sum" else r"\int") + limits(box)


def differential(box: Ranged) -> str:
    return r"\, d" + write(box.variable)


def _tight(box: Box) -> str:
    return write(box).replace(" + ", "+").replace(" - ", "-").replace(" = ", "=")


def _joined(left: str, right: str) -> str:
    runs_on = right[:1].isalnum() and left[-1:].isalpha() and _ENDS_IN_COMMAND.search(left[-12:])
    is_misread = right[:1].isalpha() and _MISREAD.search(left[-8:] + right[0])
    return f"{left} {right}" if runs_on or is_misread else left + right


def _atom(box: Atom) -> str:
    text = box.text
    if box.kind == "operator":
        known = text in OPERATORS or text in ("min", "max", "exp")
        return "\\" + text if known else rf"\operatorname{{{_NOT_IN_A_NAME.sub('?', text)}}}"
    if box.kind == "word":
        return rf"\mathrm{{{_NOT_IN_A_NAME.sub('?', text)}}}"
    return SYMBOLS[text].latex if text in SYMBOLS else text


def _sum(box: Sum) -> str:
    text = "".join([(" - " if negative else " + ") + write(term) for negative, term in box.terms])
    return ("-" if box.terms[0][0] else "") + text[3:]


def _product(box: Product) -> str:
    text = _factor(box.factors[0])
    for left, right in pairwise(box.factors):
        text = _joined(text + glue(left, right), _factor(right))
    return text


def _factor(box: Box) -> str:
    return _bracketed(write(box)) if type(box) is Fraction and box.slashed else write(box)


def _fraction(box: Fraction) -> str:
    if box.slashed:
        return "/".join(map(write, slash_operands(box)))
    return rf"\frac{{{write(box.top)}}}{{{write(box.bottom)}}}"


def _bracketed(inner: str) -> str:
    return rf"\left({inner}\right)" if _TALL.search(inner) else f"({inner})"


def _fence(box: Fence) -> str:
    return _bracketed(write(box.inner)) if box.shape == "(" else rf"\left|{write(box.inner)}\right|"


def _call(box: Call) -> str:
    head, argument = write(box.head), write(box.argument)
    return _joined(head, argument) if box.bare else head + _bracketed(argument)


def _ranged(box: Ranged) -> str:
    if box.kind == "bracket":
        return rf"\left[{write(box.body)}\right]{limits(box)}"
    text = f"{operator(box)} {write(box.body)}"
    return text if box.kind == "sum" else f"{text} {differential(box)}"


def _branches(box: Branches) -> str:
    rows = [rf"{write(value)}, & " + (r"\text{otherwise}" if when is None else write(when)) for value, when in box.rows]
    return r"\begin{cases} " + r" \\ ".join(rows) + box.ending + r" \end{cases}"


def _chain(box: Chain) -> str:
    text = write(box.sides[0])
    for sign, side in zip(box.signs, box.sides[1:], strict=True):
        text = _joined(text + SIGNS[sign].latex, write(side))
    return text


_WRITERS: dict[type, Callable[[Any], str]] = {
    Atom: _atom,
    Sum: _sum,
    Product: _product,
    Fraction: _fraction,
    Script: lambda box: write(box.base) + scripts(box.sub, box.sup, box.primes),
    Exponential: lambda box: "e" + scripts(None, box.exponent),
    Root: lambda box: rf"\sqrt{{{write(box.inner)}}}",
    Fence: _fence,
    Call: _call,
    Ranged: _ranged,
    Branches: _branches,
    Chain: _chain,
}

"""How wide TeX will set a box, in ems of Computer Modern. The estimate errs on the wide side."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from math import inf
from typing import Any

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
from heatsym.writing.notation.compose import is_operator, is_simple, needs_dot, slash_operands
from heatsym.writing.notation.spelling import RELATIONS

THIN, MINUS, BINARY, RELATION, DOT, TALL_DELIMITER = 0.17, 0.78, 1.23, 1.34, 0.73, 0.8
DIGIT = 0.5
SIGN_WIDTHS = dict.fromkeys(RELATIONS, RELATION) | {
    "->": 1.56,
    "and": 2.3,
    "or": 1.6,
    " ": 0.28,
    "times": BINARY,
    ",": 0.45,
    ", ": 0.45,
    "": 0.0,
}
_SCRIPT_SCALE = 0.8
# Cases cannot run over a page, so a longer list counts as too wide and is set as running lines.
_MOST_CASES = 16
_GLYPHS = {
    name: size
    for size, names in (
        (0.42, "i l t ell iota epsilon"),
        (0.5, "c e j o r s"),
        (0.54, "a b d g q p v y z I"),
        (0.61, "f h k n u x pi mu lambda"),
        (0.75, "w A J L S T"),
        (0.9, "m B C D E F G O P Q R U V Y Z Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"),
        (0.94, "H K N X"),
        (1.1, "M W oo inf"),
        (1.34, "dots"),
    )
    for name in names.split()
}


def width(box: Box) -> float:
    if box.known_width is None:
        box.known_width = _MEASURES[type(box)](box)
    return box.known_width


def text_width(text: str) -> float:
    """The width of upright text."""
    return sum(0.33 if c in " fijlst.,:;()" else 0.85 if c in "mw" or not c.islower() else 0.53 for c in text)


def glue_width(left: Box, right: Box) -> float:
    if needs_dot(left, right):
        return DOT
    # A slashed fraction among factors is bracketed.
    brackets = sum(0.92 for box in (left, right) if type(box) is Fraction and box.slashed)
    return 0.0 if is_simple(left) and is_simple(right) else THIN + brackets


def scripts_width(*scripts: Box | None) -> float:
    return _SCRIPT_SCALE * max([width(script) for script in scripts if script is not None], default=0.0) + 0.06


def operator_width(box: Ranged) -> float:
    limits = scripts_width(*box.below, box.above)
    return THIN + (max(1.45, limits) if box.kind == "sum" else 1.0 + limits)


def differential_width(box: Ranged) -> float:
    return 0.7 + width(box.variable)


def suits_running_text(box: Box, line: float) -> bool:
    """Whether a formula can stand in a sentence, on lines of this width."""
    sides = box.sides if type(box) is Chain else (box,)
    return not any(type(side) is Branches for side in sides) and width(box) < 0.7 * line


def is_tall(box: Box) -> bool:
    """Whether the box is more than a line high, so that brackets round it must grow."""
    if type(box) is Sum:
        return any(is_tall(term) for _, term in box.terms)
    if type(box) is Product:
        return any(map(is_tall, box.factors))
    if type(box) is Fence or type(box) is Root:
        return is_tall(box.inner)
    if type(box) is Script:
        return is_tall(box.base)
    if type(box) is Call:
        return is_tall(box.argument)
    if type(box) is Chain:
        return any(map(is_tall, box.sides))
    return not box.slashed if type(box) is Fraction else type(box) in (Ranged, Branches)


def _atom(box: Atom) -> float:
    if box.kind == "number":
        return DIGIT * len(box.text)
    return _GLYPHS.get(box.text, 0.68) if box.kind in ("letter", "mark") else text_width(box.text) + THIN


def _sum(box: Sum) -> float:
    signs = BINARY * (len(box.terms) - 1) + (MINUS if box.terms[0][0] else 0.0)
    return signs + sum([width(term) for _, term in box.terms])


def _product(box: Product) -> float:
    return sum(map(width, box.factors)) + sum([glue_width(left, right) for left, right in pairwise(box.factors)])


def _fraction(box: Fraction) -> float:
    if box.slashed:
        return DIGIT + sum(map(width, slash_operands(box)))
    return 0.24 + max(width(box.top), width(box.bottom))


def _fenced(inner: Box) -> float:
    return width(inner) + (2 * TALL_DELIMITER if is_tall(inner) else 0.78 if is_simple(inner) else 0.92)


def _call(box: Call) -> float:
    if box.bare:
        return width(box.head) + width(box.argument)
    return width(box.head) + _fenced(box.argument) + (0.0 if is_operator(box) else 0.05)


def _ranged(box: Ranged) -> float:
    if box.kind == "bracket":
        return _fenced(box.body) + scripts_width(*box.below, box.above)
    return operator_width(box) + width(box.body) + (0.0 if box.kind == "sum" else differential_width(box))


def _branches(box: Branches) -> float:
    if len(box.rows) > _MOST_CASES:
        return inf
    conditions = max(4.2 if when is None else width(when) for _, when in box.rows)
    return 2.5 + 0.3 * len(box.ending) + max(width(value) for value, _ in box.rows) + conditions


_MEASURES: dict[type, Callable[[Any], float]] = {
    Atom: _atom,
    Sum: _sum,
    Product: _product,
    Fraction: _fraction,
    Script: lambda box: width(box.base) + scripts_width(box.sub, box.sup) + 0.25 * box.primes,
    Exponential: lambda box: 0.47 + scripts_width(box.exponent),
    Root: lambda box: 1.0 + width(box.inner),
    Fence: lambda box: _fenced(box.inner),
    Call: _call,
    Ranged: _ranged,
    Branches: _branches,
    Chain: lambda box: sum(map(width, box.sides)) + sum([SIGN_WIDTHS[sign] for sign in box.signs]),
}

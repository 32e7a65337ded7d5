"""Boxes from boxes: the rules for signs and brackets, which need no knowledge of SymPy."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from heatsym.writing.notation.boxes import (
    ONE,
    PARTIAL,
    ZERO,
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
    Script,
    Sum,
)
from heatsym.writing.notation.spelling import GREEK, GREEK_NAME_OF, OPERATORS

EULER = Atom("letter", "e")
# Its powers need brackets, since E^2 is how algebra systems write e^2.
_CAPITAL_E = Atom("letter", "E")
_NUMBERED = re.compile(r"([^\W\d_]+)(\d+)")


@lru_cache(maxsize=512)
def named(name: str) -> Box:
    """A name such as x, alpha, Bi, T0 or T_top."""
    stem, _, subscript = name.partition("_")
    if stem and subscript:
        return Script(named(stem), named(subscript.strip("{}")))
    if numbered := _NUMBERED.fullmatch(name):
        return Script(named(numbered[1]), named(numbered[2]))
    if name == "inf":
        return Atom("mark", name)
    name = GREEK_NAME_OF.get(name, name)
    if name.isascii() and name.isdigit():
        return Atom("number", name)
    return Atom("letter" if name in GREEK or (len(name) == 1 and name.isascii() and name.isalpha()) else "word", name)


def listed(items: Sequence[Box], sign: str = ",") -> Box:
    return items[0] if len(items) == 1 else Chain(tuple(items), (sign,) * (len(items) - 1))


def signed(negative: bool, box: Box) -> Box:
    return Sum(((True, box),)) if negative else box


def unsigned(box: Box) -> tuple[bool, Box]:
    """Whether a single term is negative, and the term without its sign."""
    return box.terms[0] if type(box) is Sum and len(box.terms) == 1 else (False, box)


def grouped(box: Box) -> Box:
    """The box, in brackets if it is a sum or negative."""
    return Fence(box) if type(box) is Sum else box


def ungrouped(box: Box) -> Box:
    return box.inner if type(box) is Fence and box.shape == "(" else box


def added(boxes: Iterable[Box]) -> Box:
    terms: list[tuple[bool, Box]] = []
    for box in boxes:
        if type(box) is Sum:
            terms += box.terms
        elif box != ZERO:
            terms.append((False, box))
    return Sum(tuple(terms)) if len(terms) > 1 else signed(*terms[0]) if terms else ZERO


def multiplied(boxes: Iterable[Box], negative: bool = False) -> Box:
    """The factors side by side, with their minus signs gathered in front."""
    factors: list[Box] = []
    for box in boxes:
        if type(box) is Sum:
            minus, box = unsigned(box)
            negative ^= minus
            box = grouped(box)
        if type(box) is Product:
            factors += box.factors
        elif type(box) is not Atom or box.text != "1":
            factors.append(box)
    for position in range(len(factors) - 1):
        if type(factors[position]) in (Call, Ranged, Branches):
            factors[position] = _closed(factors[position], factors[position + 1])
    return signed(negative, Product(tuple(factors)) if len(factors) > 1 else factors[0] if factors else ONE)


def _closed(factor: Box, following: Box) -> Box:
    """The factor, with brackets if it would otherwise seem to take in the next one."""
    if type(factor) is Call and factor.bare and not is_operator(following):
        ends_clearly = type(factor.argument) is Fraction and type(following) is Exponential
        return factor if ends_clearly else Call(factor.head, factor.argument)
    if type(factor) is Branches or (type(factor) is Ranged and factor.kind == "sum"):
        return Fence(factor)
    return factor


def divided(top: Box, bottom: Box, slashed: bool) -> Box:
    negative, top = unsigned(top)
    return signed(negative, Fraction(_lowered(ungrouped(top)), _lowered(ungrouped(bottom)), slashed))


def _lowered(box: Box) -> Box:
    """Above or below a bar, the fraction in a function takes a slash: sinh(mπy/a) over sinh(mπb/a)."""
    if type(box) is Product:
        return Product(tuple(map(_lowered, box.factors)))
    if type(box) is Call and type(angle := box.argument) is Fraction:
        return Call(box.head, Fraction(angle.top, angle.bottom, True))
    return box


def raised(base: Box, exponent: Box) -> Box:
    if exponent == ONE:
        return base
    if base is EULER:
        return ONE if exponent == ZERO else Exponential(exponent)
    if base == _CAPITAL_E:
        return Script(Fence(base), sup=exponent)
    if type(base) is Script and base.sup is None and not base.primes:
        return Script(base.base, base.sub, exponent)
    if type(base) is Call and is_operator(base):
        # sin^-1 would be read as the inverse function.
        if type(base.head) is Atom and type(exponent) is Atom and exponent.kind == "number":
            return Call(Script(base.head, sup=exponent), base.argument, base.bare)
        return Script(Fence(base), sup=exponent)
    return Script(base if type(base) in (Atom, Fence, Call) else Fence(base), sup=exponent)


def applied(name: str, argument: Box) -> Box:
    argument = ungrouped(argument)
    return Call(Atom("operator", name), argument, name in OPERATORS and _is_compact(argument))


def _is_compact(argument: Box) -> bool:
    if type(argument) is Product:
        return all(is_simple(factor) for factor in argument.factors)
    return is_simple(argument) or (type(argument) is Fraction and not argument.slashed)


def is_simple(box: Box) -> bool:
    """Whether this is one number or name, perhaps with scripts."""
    return type(box) is Atom or (type(box) is Script and type(box.base) is Atom)


def is_operator(box: Box) -> bool:
    """Whether this is a function with an upright name, such as sin x or sin^2 x."""
    if type(box) is not Call:
        return False
    head = box.head.base if type(box.head) is Script else box.head
    return type(head) is Atom and head.kind == "operator"


def is_word(box: Box) -> bool:
    base = box.base if type(box) is Script else box
    return type(base) is Atom and base.kind == "word"


def is_number(box: Box) -> bool:
    """Whether the box opens with a digit."""
    if type(box) is Script:
        return is_number(box.base)
    if type(box) is Chain:
        return is_number(box.sides[0])
    return type(box) is Atom and box.kind == "number"


def needs_dot(left: Box, right: Box) -> bool:
    """Whether two factors would run together as one number, or as a mixed number."""
    if type(right) is Fraction:
        return type(left) is Fraction or is_number(left)
    return is_number(right)


def slash_operands(fraction: Fraction) -> tuple[Box, Box]:
    """The top and bottom of a fraction, with the brackets that they need beside a slash."""
    top, bottom = fraction.top, fraction.bottom
    last = top.factors[-1] if type(top) is Product else top
    if type(top) in (Sum, Chain) or type(last) in (Fraction, Ranged):
        top = Fence(top)
    elif type(last) is Call and last.bare:
        closed = Call(last.head, last.argument)
        top = Product((*top.factors[:-1], closed)) if type(top) is Product else closed
    is_differential = type(bottom) is Product and bottom.factors[0] is PARTIAL
    if type(bottom) in (Sum, Product, Fraction, Ranged, Chain) and not is_differential:
        bottom = Fence(bottom)
    return top, bottom


def fenced_factors(product: Product) -> list[Box]:
    """The factors as they are typeset, with brackets round each slashed fraction."""
    return [Fence(factor) if type(factor) is Fraction and factor.slashed else factor for factor in product.factors]

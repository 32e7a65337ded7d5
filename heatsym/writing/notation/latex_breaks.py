"""Where a formula in LaTeX may be broken. What TeX cannot break, such as a fraction, is first set another way."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

from heatsym.writing.notation import latex, measure
from heatsym.writing.notation.arithmetic import integer
from heatsym.writing.notation.boxes import (
    ONE,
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
from heatsym.writing.notation.compose import added, grouped, multiplied, raised
from heatsym.writing.notation.lines import AT_CASE, AT_FACTOR, AT_RELATION, AT_TERM, NESTED, NOTHING, Piece, Span
from heatsym.writing.notation.spelling import SIGNS

_SPACE = Span(" ", 0)
_TIMES = Span(r"\times ", measure.BINARY)
_PLUS, _MINUS = Span("+ ", measure.BINARY), Span("- ", measure.BINARY)
# Kept free beside a piece, for the sign before it and the punctuation after.
_MARGIN = 2.0
_NARROWEST = 6.0


class LatexSetter:
    indent, gap = Span(r"\quad ", 1.0), Span(r" \qquad ", 2.0)

    def __init__(self, escape: Callable[[str], str]) -> None:
        self._escape = escape

    def whole(self, box: Box) -> Span:
        return _whole(box)

    def pieces(self, box: Box, room: float) -> list[Piece]:
        return _cut(box, room - _MARGIN)

    def sign(self, sign: str) -> Span:
        return _sign(sign)

    def words(self, text: str) -> Span:
        return Span(rf"\text{{{self._escape(text)}}}", measure.text_width(text))

    def punctuation(self, mark: str) -> Span:
        return Span(mark, 0.45 * len(mark))


def _whole(box: Box) -> Span:
    return Span(latex.write(box), measure.width(box))


def _sign(sign: str) -> Span:
    return Span(SIGNS[sign].latex, measure.SIGN_WIDTHS[sign])


def _cut(box: Box, room: float) -> list[Piece]:
    room = max(room, _NARROWEST)
    match box:
        case Sum():
            return _terms(box, room)
        case Product():
            return _factors(box, room)
        case Ranged(kind="sum"):
            return _between(_operator(box), box.body, NOTHING, room, nested=0)
    return [Piece(_whole(box))] if measure.width(box) <= room else _opened(box, room)


def _opened(box: Box, room: float) -> list[Piece]:
    match box:
        case Chain():
            pieces = _cut(box.sides[0], room)
            for sign, side in zip(box.signs, box.sides[1:], strict=True):
                pieces += _after(_cut(side, room), AT_RELATION, _sign(sign), _sign(sign))
            return pieces
        case Fence():
            return _delimited("()" if box.shape == "(" else "||", box.inner, room)
        case Call():
            return _delimited("()", box.argument, room, before=_whole(box.head))
        case Script(base=Fence() | Call() | Atom(kind="number")):
            scripts = Span(latex.scripts(box.sub, box.sup, box.primes), measure.scripts_width(box.sub, box.sup))
            return _enclosed(NOTHING, _cut(box.base, room - scripts.width), scripts)
        case Ranged(kind="bracket"):
            limits = Span(latex.limits(box), measure.scripts_width(*box.below, box.above))
            return _delimited("[]", box.body, room, after=limits)
        case Ranged():
            differential = Span(" " + latex.differential(box), measure.differential_width(box))
            return _between(_operator(box), box.body, differential, room, nested=1)
        case Branches():
            return _branches(box, room)
    recast = _recast(box, room)
    return [Piece(_whole(box))] if recast is None else _cut(recast, room)


def _recast(box: Box, room: float) -> Box | None:
    """The same quantity in a form that can be broken."""
    match box:
        case Fraction() if measure.width(Fraction(ONE, box.bottom)) <= room:
            return multiplied([Fraction(ONE, box.bottom), grouped(box.top)])
        case Fraction():
            return multiplied([grouped(box.top), raised(box.bottom, integer(-1))])
        case Exponential():
            return Call(Atom("operator", "exp"), box.exponent)
        case Root():
            return raised(box.inner, Fraction(ONE, integer(2), slashed=True))
        case Atom(kind="number") if box.text.isdecimal():
            return _in_blocks(box.text, max(int((room - 6) / measure.DIGIT) // 10 * 10, 5))
    return None


def _in_blocks(digits: str, size: int) -> Box:
    """A number longer than a line, as a sum of blocks of digits times powers of ten."""
    terms = []
    for shift in range(0, len(digits), size):
        block = int(digits[max(len(digits) - shift - size, 0) : len(digits) - shift])
        if block:
            terms.append(multiplied([integer(block), raised(integer(10), integer(shift)) if shift else ONE]))
    return Fence(added(reversed(terms)))


def _terms(box: Sum, room: float) -> list[Piece]:
    (negative, first), *rest = box.terms
    pieces = _enclosed(Span("-", measure.MINUS) if negative else NOTHING, _cut(first, room), NOTHING)
    for negative, term in rest:
        sign = _MINUS if negative else _PLUS
        pieces += _after(_cut(term, room), AT_TERM, _SPACE.then(sign), sign)
    return pieces


def _factors(box: Product, room: float) -> list[Piece]:
    factors = [Fence(f) if type(f) is Fraction and f.slashed else f for f in box.factors]
    pieces = _cut(factors[0], room)
    for left, right in pairwise(factors):
        cut = _cut(right, room)
        glue = Span(latex.glue(left, right) or " ", measure.glue_width(left, right))
        if type(right) is Fraction and len(cut) > 1:
            # Recast, it may open with a digit.
            glue = Span(r" \cdot ", measure.DOT)
        is_monomial = type(left) in (Atom, Script) and type(right) in (Atom, Script)
        pieces += _after(cut, AT_FACTOR + (2 * NESTED if is_monomial else 0), glue, _TIMES)
    return pieces


def _branches(box: Branches, room: float) -> list[Piece]:
    """Cases as running lines, in the form in which they are typed."""
    pieces: list[Piece] = []
    for position, (value, when) in enumerate(box.rows, 1):
        row = _nested(_cut(value, room - 2), NESTED)
        if when is None:
            row.append(Piece(Span(r"\text{ otherwise}", 4.6), AT_TERM + NESTED, _SPACE))
        else:
            condition = _enclosed(Span(r"\text{ for } ", 2.0), _nested(_cut(when, room - 4), 2 * NESTED), NOTHING)
            row += _after(condition, AT_TERM + NESTED, _SPACE, NOTHING)
        row = _enclosed(NOTHING, row, Span(";", 0.45) if position < len(box.rows) else NOTHING)
        pieces += _after(row, AT_CASE, Span(r" \quad ", 1.0), NOTHING)
    return _enclosed(Span(r"\Bigl\{ ", 0.7), pieces, Span(r" \Bigr\}", 0.7))


def _operator(box: Ranged) -> Span:
    return Span(latex.operator(box) + " ", measure.operator_width(box))


def _delimited(pair: str, inner: Box, room: float, before: Span = NOTHING, after: Span = NOTHING) -> list[Piece]:
    r"""Brackets of a fixed size, since \left and \right must share a line."""
    size = r"\bigg" if measure.is_tall(inner) or measure.width(inner) == float("inf") else r"\big"
    opening = before.then(Span(f"{size}l{pair[0]} ", measure.TALL_DELIMITER))
    closing = Span(f" {size}r{pair[1]}", measure.TALL_DELIMITER).then(after)
    return _between(opening, inner, closing, room, NESTED)


def _between(opening: Span, inner: Box, closing: Span, room: float, nested: int) -> list[Piece]:
    return _enclosed(opening, _nested(_cut(inner, room - opening.width - closing.width), nested), closing)


def _enclosed(opening: Span, pieces: list[Piece], closing: Span) -> list[Piece]:
    pieces[0] = pieces[0]._replace(body=opening.then(pieces[0].body))
    pieces[-1] = pieces[-1]._replace(body=pieces[-1].body.then(closing))
    return pieces


def _nested(pieces: list[Piece], harm: int) -> list[Piece]:
    return [Piece(body, own + harm, glue, lead) for body, own, glue, lead in pieces]


def _after(pieces: list[Piece], harm: int, glue: Span, lead: Span) -> list[Piece]:
    pieces[0] = Piece(pieces[0].body, harm, glue, lead)
    return pieces

"""The layout of numbers, sums, products and powers."""

from __future__ import annotations

from decimal import Context, Decimal
from typing import TYPE_CHECKING

import sympy as sp
from mpmath.libmp import prec_to_dps, to_str
from sympy import Expr

from heatsym.model.forms import Held
from heatsym.writing.notation.boxes import Atom, Box, Chain, Fence, Root, Script, Sum
from heatsym.writing.notation.compose import added, divided, grouped, multiplied, raised, signed
from heatsym.writing.notation.order import (
    FRACTION,
    FUNCTION,
    SERIES,
    SUMS,
    UNKNOWN,
    VARIABLE,
    Place,
    Rank,
    factors_of,
    terms_of,
)

if TYPE_CHECKING:
    from heatsym.writing.notation.layout import Layout

# A sum of more terms than this stands beside a fraction, not in its numerator.
_SHORT_SUM = 3

_Factor = tuple[Rank, Expr, Box]


def integer(value: int) -> Box:
    # str() refuses integers of more than 4300 digits.
    return signed(value < 0, Atom("number", str(Decimal(abs(value)))))


def rational(layout: Layout, number: Expr) -> Box:
    return integer(number.p) if number.q == 1 else divided(integer(number.p), integer(number.q), layout.slashed)


def decimal(_: Layout, number: Expr) -> Box:
    """A float, with the digits that it carries."""
    digits = max(prec_to_dps(number._prec), 1)
    text = to_str(number._mpf_, digits, strip_zeros=False, min_fixed=-5, max_fixed=digits)
    mantissa, _e, exponent = text.lstrip("-").partition("e")
    box: Box = Atom("number", mantissa.rstrip(".") if number._mpf_[1] else "0")
    if exponent and int(exponent):
        box = Chain((box, Script(integer(10), sup=integer(int(exponent)))), ("times",))
    return signed(text.startswith("-"), box)


def rounded(_: Layout, number: Expr) -> Box:
    """A decimal, with the digits that were written."""
    value, digits = number.args
    figures = Context(prec=int(digits)).divide(value.p, value.q)
    return Atom("number", f"{figures:.{max(int(digits) - 1 - figures.adjusted(), 0)}f}")


def ordered_sum(layout: Layout, node: Expr) -> Box:
    traits = layout.order.traits
    terms = sorted(node.args, key=layout.order.term_key)
    if _opens_with_minus(layout.box(terms[0])):
        leaders = [term for term in terms if not _opens_with_minus(layout.box(term)) and not traits(term) & SERIES]
        if leaders and leaders[-1] is terms[-1] and not traits(node) & FUNCTION:
            terms.reverse()
        elif leaders:
            terms.remove(leaders[0])
            terms.insert(0, leaders[0])
    return added(map(layout.box, terms))


def _opens_with_minus(box: Box) -> bool:
    return type(box) is Sum and box.terms[0][0]


def given_sum(layout: Layout, node: Expr) -> Box:
    """A sum in its given order. Where it sets several held sums against each other, each keeps its brackets."""
    held = sum(_is_held(term) for term in node.args)
    return added(Fence(layout.box(term)) if held > 1 and type(term) is Held else layout.box(term) for term in node.args)


def _is_held(term: Expr) -> bool:
    *before, last = factors_of(term)
    return type(last) is Held and before in ([], [sp.S.NegativeOne])


def power(layout: Layout, base: Expr, exponent: Expr) -> Box:
    return Root(layout.box(base)) if exponent is sp.S.Half else raised(layout.box(base), layout.script(exponent))


def ordered_product(layout: Layout, node: Expr, is_angle: bool = False) -> Box:
    """One fraction of all that is short, and after it the brackets and functions."""
    rank = layout.order.rank_in_angle if is_angle else layout.order.rank
    top: list[_Factor] = []
    bottom: list[_Factor] = []
    negative = False
    for factor in factors_of(node):
        if factor.is_Rational:
            negative ^= factor.p < 0
            for side, part in (top, abs(factor.p)), (bottom, factor.q):
                if part != 1:
                    side.append(((Place.NUMBER, -1, ""), factor, integer(part)))
        elif type(factor) is not sp.Pow:
            top.append((rank(factor), factor, layout.box(factor)))
        else:
            base, exponent = factor.args
            if not exponent.is_Rational:
                top.append((rank(factor), factor, power(layout, base, exponent)))
            elif exponent.p > 0:
                top.append((rank(base), base, power(layout, base, exponent)))
            else:
                bottom.append((rank(base), base, power(layout, base, -exponent)))
    top.sort(key=_rank_of)
    if not bottom:
        return multiplied([box for _, _, box in top], negative)
    bottom.sort(key=_rank_of)
    above = len(top) if layout.slashed else _numerator_length(layout, top, bottom)
    boxes = [box for _, _, box in top]
    fraction = divided(multiplied(boxes[:above]), multiplied([grouped(box) for _, _, box in bottom]), layout.slashed)
    return multiplied([fraction, *boxes[above:]], negative)


def _rank_of(factor: _Factor) -> Rank:
    return factor[0]


def _numerator_length(layout: Layout, top: list[_Factor], bottom: list[_Factor]) -> int:
    """How many of the factors go above the bar. Like goes over like: sin x/x, X''/X, tan μ/(1 + sin μ)."""
    traits = layout.order.traits
    below = 0
    for _, base, _ in bottom:
        below |= traits(base)
    reach = Place.POLYNOMIAL
    if below & (VARIABLE | UNKNOWN | FUNCTION):
        reach = Place.SHAPE if below & (VARIABLE | UNKNOWN) else Place.CONSTANT_FUNCTION
    count = 0
    for (place, _, _), base, _ in top:
        if place > reach or (reach == Place.POLYNOMIAL and _is_long_sum(base)):
            break
        count += 1
    if count or not top:
        return count
    # Rather than leave 1 above the bar, lift a factor that is one line high.
    (place, _, _), base, _ = top[0]
    if traits(base) & FRACTION or place == Place.RANGE:
        return 0
    if type(base) in SUMS:
        return int(not _is_long_sum(base))
    return int(bool(below & FUNCTION) or (len(top) == 1 and (place == Place.UNKNOWN or base is sp.E)))


def _is_long_sum(base: Expr) -> bool:
    return type(base) in SUMS and len(terms_of(base)) > _SHORT_SUM

"""How far a divisor, an exponent or a bare argument reaches when factors stand side by side.

These are the places where two readers could differ, so each rule notes what it chose, or refuses.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from heatsym.reading.groups import is_round, is_spaced
from heatsym.reading.tokens import EDGE, TIGHT, Token
from heatsym.reading.tree import Node, branch, joined, leaf

if TYPE_CHECKING:
    from heatsym.reading.parser import Parser

_MOST_BARE_FACTORS = 12


def number(parser: Parser, token: Token) -> Node:
    following, source = parser.peek(), parser.source
    digits, e, power = token.text.lower().partition("e")
    if e and following.gap == TIGHT and following.text in parser.roles.variables:
        source.chose(
            token, following, f"{digits}*10^({power}) {following.text}", f"{digits} e^({power}{following.text})"
        )
    stands_alone = parser.index + 1 == len(parser.tokens) and (parser.index == 1 or parser.peek(-2).text == "-")
    if stands_alone and following.is_("name", "m", "s", "K", "C") and is_spaced(following):
        source.chose(token, following, f"{token.text} times a constant {following.text}", "a number with a unit")
    return leaf("number", token.text, token)


def check_neighbours(parser: Parser, factors: list[Node]) -> None:
    """Refuse a factor that is more likely a lost power, a mixed number or the number of an equation."""
    before, token, source, last = parser.peek(-1), parser.peek(), parser.source, factors[-1]
    left, right = source.quote(last), source.quote(token)
    if token.kind == "number" and not before.is_("group", "{"):
        if last.kind == "number":
            raise source.error("Two numbers stand side by side. Put an operator between them, or close the gap.", token)
        raise source.ambiguous(last, token, f"{left}^{right}", f"{left}*{right}")
    if last.kind == "number" and before.kind == "number" and token.is_("command", "frac"):
        parts = [part for ahead in (1, 2) for part in parser.peek(ahead).items or [parser.peek(ahead)]]
        if len(parts) <= 2 and all(part.kind == "number" for part in parts):
            fraction = "/".join(part.text for part in parts)
            raise source.ambiguous(last, parser.peek(len(parts)), f"{left} + {fraction}", f"{left}*{fraction}")
    is_label = token.is_("group", "(") and [item.kind for item in token.items] == ["number"]
    if is_label and is_spaced(token) and parser.peek(1) is EDGE:
        raise source.ambiguous(last, token, f"{left}*{right}", f"{left} alone, in equation number {right}")
    if token.text == "|" and parser.peek(1).text in ("+", "-") and any(factor.text == "abs" for factor in factors):
        raise source.error("These bars can be paired in two ways. Write abs(...) instead.", token)


def divisor(parser: Parser, numerator: Node) -> list[Node]:
    """What follows a slash: the reciprocal, and perhaps the next factor, which had to be read to place it."""
    source, bracketed = parser.source, parser.peek().kind == "group"
    below = parser.signed()
    if numerator.kind == "power" and _is_bare_fraction(parser, numerator, below):
        base, power = (source.quote(part) for part in numerator.args)
        under = source.quote(below)
        source.chose(numerator, below, f"({base}^{power})/{under}", f"{base}^({power}/{under})")
    while parser.at_factor():
        check_neighbours(parser, [below])
        tight, written_as_name = parser.peek().gap == TIGHT, parser.peek().kind == "name"
        factor = parser.power()
        top, under, next_ = source.quote(numerator), source.quote(below), source.quote(factor)
        apart, together = f"({top}/{under}) {next_}", f"{top}/({under} {next_})"
        numeric = _unsigned(numerator).kind == below.kind == "number"
        constant = not parser.varies(factor) and not factor.has_unknown
        if tight and constant and not bracketed and (written_as_name or factor.text == "sqrt"):
            if numeric:
                raise source.ambiguous(numerator, factor, apart, together)
            source.chose(numerator, factor, together, apart)
            below = _so_far(parser, [*(below.args if below.kind == "product" else [below]), factor])
            continue
        letter = (factor.args[0] if factor.kind == "power" else factor).kind == "name" or factor.text == "pi"
        if not factor.has_unknown and (tight or (letter and not numeric and not bracketed)):
            source.chose(numerator, factor, apart, together)
        return [branch("reciprocal", below), factor]
    return [branch("reciprocal", below)]


def _unsigned(node: Node) -> Node:
    return node.args[0] if node.kind == "negative" else node


def _is_bare_fraction(parser: Parser, power: Node, below: Node) -> bool:
    """Whether this is like e^-t/2 or x^1/2, where the slash may be meant as part of the exponent."""
    base, exponent = power.args
    written = parser.source.text[base.end : below.start]
    bare = written.startswith(("^", "**")) and not any(mark in written for mark in "({[ ")
    return bare and (base.text == "e" or _unsigned(exponent).text == "1")


def exponent(parser: Parser, base: Node) -> Node:
    """An exponent is one signed factor; but after e, as in e^-2t, it runs on to take in a variable."""
    source, first = parser.source, parser.peek()
    if first.is_("group", "{") and parser.peek(1).text == "^":
        raise source.error("A power of a power needs brackets: (x^2)^3 or x^(2^3).", parser.peek(1))
    if first.kind == "group":
        return parser.group(parser.advance()) if parser.peek(1).text != "^" else parser.power()
    if source.is_latex and first.kind == "number" and first.text.isdigit() and len(first.text) > 1:
        source.chose(first, first, "the exponent", f"the exponent {first.text[0]} and a factor, as TeX would set it")
    factors = [parser.signed()]
    if base.kind != "number" and base.text != "e":
        sign, after = parser.peek(), parser.peek(1)
        is_tight = sign.gap == after.gap == TIGHT and sign.text in ("+", "-") and after.text == "1"
        if base.kind == "negative" and (is_tight or (sign.kind == "name" and factors[0].kind == "number")):
            last, power = after if is_tight else sign, f"{source.quote(base)}^({source.quote(factors[0])})"
            whole = f"{source.quote(base)}^({source.quote(factors[0], last)})"
            source.chose(base, last, f"{power} {source.quote(sign, last)}", whole)
        return factors[0]
    while _at_plain_name(parser) or (is_round(parser.peek()) and not parser.varies(joined("product", factors))):
        inside, token = _so_far(parser, factors), parser.peek()
        settled = parser.varies(inside) or (base.kind == "number" and _unsigned(inside).kind == "number")
        if is_spaced(token) or settled or token.kind == "group":
            fixed_base = base.text not in ("e", "10") and token.text in parser.roles.variables
            if (base.text == "e" or fixed_base) and not (is_spaced(token) and settled):
                left, power, right = source.quote(base), source.quote(inside), source.quote(token)
                source.chose(base, token, f"{left}^({power}) {right}", f"{left}^({power} {right})")
            break
        factors.append(parser.power())
    taken = joined("product", factors)
    if len(factors) > 1:
        left, rest = source.quote(base), source.quote(factors[1], taken)
        source.chose(base, taken, f"{left}^({source.quote(taken)})", f"{left}^({source.quote(factors[0])}) {rest}")
    return taken


def _so_far(parser: Parser, factors: list[Node]) -> Node:
    if len(factors) > _MOST_BARE_FACTORS:
        raise parser.source.error("So long a product needs brackets round it.", factors[0])
    return joined("product", factors)


def _at_plain_name(parser: Parser) -> bool:
    token, roles = parser.peek(), parser.roles
    exponential = token.text == "e" or (token.text == "E" and parser.peek(1).text == "^")
    called = token.text in roles.functions or (token.text in ("H", "delta") and is_round(parser.peek(1)))
    return token.kind == "name" and not (exponential or called or roles.is_unknown(token))


def bare_argument(parser: Parser, function: Token) -> Node:
    """The argument of a function written with no brackets: it runs on until it has taken in a variable."""
    source, name = parser.source, parser.source.quote(function)
    first = parser.peek()
    if first.kind == "number" and first.gap == TIGHT and source.text[function.start] != "\\":
        following = parser.peek(1)
        is_apart = following.kind in ("name", "group") and (is_round(following) or is_spaced(following))
        if is_apart and function.text not in ("sqrt", "cbrt"):
            rest = source.quote(following)
            raise source.ambiguous(function, following, f"{name}^{first.text} {rest}", f"{name}({first.text} {rest})")
    if first.is_("group", "{") and parser.peek(1).text == "^":
        source.chose(function, parser.peek(2), f"{name} of the power", f"a power of {name}")
    factors = [parser.signed()]
    if function.text in ("sqrt", "cbrt"):
        if parser.peek().gap == TIGHT and _at_plain_name(parser):
            _note_reach(parser, function, factors[0], parser.peek(), "", inside=False)
        return factors[0]
    while True:
        so_far, token = _so_far(parser, factors), parser.peek()
        settled = parser.varies(so_far)
        if token.is_("operator", "*", "/"):
            if not _takes_in(parser, function, so_far):
                return so_far
            factor = parser.signed()
            factors.append(factor if token.text == "*" else branch("reciprocal", factor))
        elif _at_plain_name(parser) or token.kind == "group" or token.is_("command", "frac"):
            if token.kind != "name" and parser.roles.has_unknown(parser.tokens[parser.index : parser.index + 2]):
                return so_far
            if settled and (is_spaced(token) or token.kind != "name" or parser.peek(-1).kind == "group"):
                last = parser.peek(2) if token.kind == "command" else token
                _note_reach(parser, function, so_far, last, " ", inside=False, first=token)
                return so_far
            if factors[-1].kind == "reciprocal":
                under, after = source.quote(factors[-1]), source.quote(token)
                if token.text in parser.roles.variables or token.kind != "name":
                    source.chose(factors[-1], token, f"division by {under} alone", f"division by {under} {after}")
                else:
                    source.chose(factors[-1], token, f"the divisor ({under} {after})", f"{under} alone")
                    factors.append(branch("reciprocal", parser.power()))
                    continue
            factors.append(parser.power())
            if token.kind != "name" and not parser.varies(factors[-1]) and not _at_plain_name(parser):
                _note_reach(parser, function, so_far, parser.peek(-1), " ", inside=True, first=token)
        elif not settled and parser.at_factor() and token.text in ("sqrt", "|"):
            factors.append(parser.power())
        else:
            if not settled and token.kind == "name" and not parser.roles.is_unknown(token):
                _note_reach(parser, function, so_far, token, " ", inside=False)
            return so_far


def _takes_in(parser: Parser, function: Token, so_far: Node) -> bool:
    """Whether a bare argument goes on past the * or / at hand; if so, that sign is passed."""
    sign, operand = parser.peek(), parser.peek(1)
    parser.index += 1
    simple = _at_plain_name(parser) or operand.kind in ("number", "group")
    inner = operand.items or [operand]
    simple = simple and not parser.roles.has_unknown(inner)
    if sign.text == "*":
        inside = simple and not parser.varies(so_far)
        doubtful = inside
    else:
        inside = simple and not is_spaced(sign) and not any(item.text in parser.roles.variables for item in inner)
        doubtful = simple
    if doubtful:
        _note_reach(parser, function, so_far, operand, sign.text, inside)
    parser.index -= not inside
    return inside


def _note_reach(
    parser: Parser, function: Token, argument: Node, last: Token, sign: str, inside: bool, first: Token | None = None
) -> None:
    quote = parser.source.quote
    name, rest = quote(function), sign + quote(first or last, last)
    within, outside = f"{name}({quote(argument)}{rest})", f"{name}({quote(argument)}){rest}"
    parser.source.chose(function, last, *((within, outside) if inside else (outside, within)))

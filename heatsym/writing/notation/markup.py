"""What Typst and MathML share: the way from boxes to signs, scripts, brackets and spaces."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from itertools import pairwise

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
from heatsym.writing.notation.compose import EULER, fenced_factors, is_operator, is_word, needs_dot, slash_operands
from heatsym.writing.notation.measure import is_tall
from heatsym.writing.notation.spelling import RELATIONS, SIGNS, SYMBOLS

# The shapes that TeX gives to \epsilon and \phi, so that every format shows the same letter.
_GLYPHS = {name: spelt.unicode for name, spelt in SYMBOLS.items()} | {"epsilon": "ϵ", "phi": "ϕ"}
_MARK_OF_SIGN = {"times": "times", " ": "thick", "": "space"}


class Markup(ABC):
    """A `Notation` whose marks also include thin, thick, slash and `by_name`, the space beside a name such as sin."""

    marks: Mapping[str, str]

    def write(self, box: Box) -> str:
        match box:
            case Atom(kind="mark", text="dots"):
                return self.atom(box.kind, _GLYPHS[box.text]) + self.marks["thin"]
            case Atom():
                return self.atom(box.kind, box.text if box.kind == "word" else _GLYPHS.get(box.text, box.text))
            case Sum():
                (negative, first), *rest = box.terms
                later = [self.marks["minus" if minus else "plus"] + self.write(term) for minus, term in rest]
                return (self.marks["negative"] if negative else "") + self.write(first) + "".join(later)
            case Product():
                factors = fenced_factors(box)
                return self.write(factors[0]) + "".join(self.glue(a, b) + self.write(b) for a, b in pairwise(factors))
            case Fraction(slashed=True):
                return self.marks["slash"].join(map(self.write, slash_operands(box)))
            case Fraction():
                return self.fraction(self.write(box.top), self.write(box.bottom))
            case Script():
                return self.scripted(self.write(box.base), box.sub, box.sup, box.primes)
            case Exponential():
                return self.scripted(self.write(EULER), None, box.exponent)
            case Root():
                return self.root(self.write(box.inner))
            case Fence():
                return self.fenced("()" if box.shape == "(" else "||", self.write(box.inner), is_tall(box.inner))
            case Call(bare=True):
                return self.write(box.head) + self.marks["by_name"] + self.write(box.argument)
            case Call():
                return self.write(box.head) + self.write(Fence(box.argument))
            case Ranged(kind="bracket"):
                bracket = self.fenced("[]", self.write(box.body), tall=True)
                return self.scripted(bracket, box.below[0], box.above)
            case Ranged():
                return self.operator(box) + self.write(box.body) + ("" if box.kind == "sum" else self.differential(box))
            case Branches():
                values = [self.write(value) + self.punctuation(",") for value, _ in box.rows]
                conditions = [self.words("otherwise") if when is None else self.write(when) for _, when in box.rows]
                conditions[-1] += self.punctuation(box.ending) if box.ending else ""
                return self.cases(list(zip(values, conditions, strict=True)))
            case Chain():
                later = [
                    self.sign(sign) + self.write(side) for sign, side in zip(box.signs, box.sides[1:], strict=True)
                ]
                return self.write(box.sides[0]) + "".join(later)

    def glue(self, left: Box, right: Box) -> str:
        if needs_dot(left, right):
            return self.marks["dot"]
        if is_operator(right) or is_word(right) or is_word(left):
            return self.marks["by_name"]
        ends_unclearly = is_operator(left) or (type(left) is Ranged and left.kind == "integral")
        return self.marks["thin"] if ends_unclearly or type(right) is Ranged else ""

    def sign(self, sign: str) -> str:
        if sign in RELATIONS:
            return self.relation(SIGNS[sign].unicode.strip())
        if sign in _MARK_OF_SIGN:
            return self.marks[_MARK_OF_SIGN[sign]]
        return self.punctuation(",") if sign.startswith(",") else self.words(SIGNS[sign].unicode)

    def differential(self, box: Ranged) -> str:
        return self.marks["thin"] + self.atom("letter", "d") + self.write(box.variable)

    @abstractmethod
    def atom(self, kind: str, text: str) -> str: ...

    @abstractmethod
    def relation(self, sign: str) -> str: ...

    @abstractmethod
    def words(self, text: str) -> str: ...

    @abstractmethod
    def punctuation(self, mark: str) -> str: ...

    @abstractmethod
    def fraction(self, top: str, bottom: str) -> str: ...

    @abstractmethod
    def root(self, inner: str) -> str: ...

    @abstractmethod
    def scripted(self, base: str, sub: Box | None, sup: Box | None, primes: int = 0) -> str: ...

    @abstractmethod
    def fenced(self, pair: str, inner: str, tall: bool) -> str: ...

    @abstractmethod
    def operator(self, box: Ranged) -> str: ...

    @abstractmethod
    def cases(self, rows: Sequence[tuple[str, str]]) -> str: ...

"""Boxes as MathML Core, which browsers set without any script. Spaces are stated, as browsers differ on them."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from heatsym.writing.notation.boxes import Atom, Box, Call, Fence, Ranged
from heatsym.writing.notation.markup import Markup

# Letters that lean into a bracket after them, since Chromium makes no italic correction.
_LEANING = frozenset("fFHJNPTUVWXY")
_CELL = '<mtd columnalign="left" style="text-align:left;padding:.2em 0 .2em {}em">{}</mtd>'


def _space(ems: float) -> str:
    return f'<mspace width="{ems}em"></mspace>'


def _sign(sign: str, before: float = 0, after: float = 0) -> str:
    return f'<mo lspace="{before}em" rspace="{after}em">{escape(sign)}</mo>'


def _element(name: str, *children: str) -> str:
    """Each child is made one element, which it is already if it has only one pair of tags."""
    rows = [child if child.count("<") == 2 else f"<mrow>{child}</mrow>" for child in children]
    return f"<{name}>{''.join(rows)}</{name}>"


def _with_scripts(names: tuple[str, str, str], base: str, below: str, above: str) -> str:
    scripts = [script for script in (below, above) if script]
    return _element(names[2 if below and above else 0 if below else 1], base, *scripts) if scripts else base


class MathML(Markup):
    def __init__(self, tight: bool = False) -> None:
        """In a script, which is `tight`, signs have no space beside them."""
        binary, self._by_relation = (0.0, 0.0) if tight else (0.22, 0.28)
        self._in_scripts: MathML = self if tight else MathML(tight=True)
        spaces = {"by_name": 0.17, "thin": 0.17, "thick": 0.28, "quad": 1, "gap": 2}
        signs = {"plus": "+", "minus": "−", "times": "×", "dot": "⋅"}
        self.marks = (
            {"space": "", "negative": _sign("−"), "slash": _sign("/")}
            | {name: _space(width) for name, width in spaces.items()}
            | {name: _sign(sign, binary, binary) for name, sign in signs.items()}
        )

    def write(self, box: Box) -> str:
        if type(box) is Call and type(box.head) is Atom and box.head.text in _LEANING:
            return self.write(box.head) + _space(0.09) + self.write(Fence(box.argument))
        return super().write(box)

    def atom(self, kind: str, text: str) -> str:
        if kind == "number":
            return f"<mn>{escape(text)}</mn>"
        is_upright = len(text) == 1 and (kind in ("word", "operator") or "Α" <= text <= "Ω")
        return f'<mi mathvariant="normal">{escape(text)}</mi>' if is_upright else f"<mi>{escape(text)}</mi>"

    def relation(self, sign: str) -> str:
        return f'<mo stretchy="false" lspace="{self._by_relation}em" rspace="{self._by_relation}em">{escape(sign)}</mo>'

    def words(self, text: str) -> str:
        return f"<mtext>{escape(text).replace(' ', '&#160;')}</mtext>"

    def punctuation(self, mark: str) -> str:
        return _sign(mark, after=0.17 if self._by_relation and mark != "." else 0)

    def fraction(self, top: str, bottom: str) -> str:
        return _element("mfrac", top, bottom)

    def root(self, inner: str) -> str:
        return _element("msqrt", inner)

    def scripted(self, base: str, sub: Box | None, sup: Box | None, primes: int = 0) -> str:
        below = self._script(sub)
        if primes:
            # A font's prime is raised already, and Chromium would raise it again as a superscript.
            base += _sign("′" * primes, before=0.08)
            below = below and f'<mrow style="margin-left:-.5em">{below}</mrow>'
        return _with_scripts(("msub", "msup", "msubsup"), base, below, self._script(sup))

    def fenced(self, pair: str, inner: str, tall: bool) -> str:
        stretchy = "true" if tall else "false"
        opening, closing = (f'<mo stretchy="{stretchy}" lspace="0" rspace="0">{bracket}</mo>' for bracket in pair)
        return f"<mrow>{opening}{inner}{closing}</mrow>"

    def delimiter(self, bracket: str, opens: bool, tall: bool) -> str:
        size = "2.4em" if tall else "1.2em"
        fixed = f'stretchy="true" symmetric="true" minsize="{size}" maxsize="{size}"'
        return f'<mo form="{"prefix" if opens else "postfix"}" {fixed} lspace="0" rspace="0">{bracket}</mo>'

    def operator(self, box: Ranged) -> str:
        below, *more = [self._script(line) for line in box.below] or [""]
        for line in more:
            below = f'<mfrac linethickness="0" style="font-size:1.3em"><mrow>{below}</mrow><mrow>{line}</mrow></mfrac>'
        names = ("munder", "mover", "munderover") if box.kind == "sum" else ("msub", "msup", "msubsup")
        return _with_scripts(
            names, _sign("∑" if box.kind == "sum" else "∫", after=0.17), below, self._script(box.above)
        )

    def cases(self, rows: Sequence[tuple[str, str]]) -> str:
        table = "".join(f"<mtr>{_CELL.format(0.1, value)}{_CELL.format(1, when)}</mtr>" for value, when in rows)
        return f"<mrow><mo>{{</mo><mtable>{table}</mtable></mrow>"

    def _script(self, box: Box | None) -> str:
        return "" if box is None else self._in_scripts.write(box)

"""Boxes as Typst mathematics. Every structure is a function call and every bracket is escaped, so none is guessed."""

from __future__ import annotations

import re
from collections.abc import Sequence

from heatsym.writing.notation.boxes import Box, Ranged
from heatsym.writing.notation.markup import Markup

_NOT_PLAIN = re.compile(r'["\\]|[^ -~]')
_NUMBER = re.compile(r"[0-9]+(\.[0-9]+)?")
_LAST_BRACKET = re.compile(r'class\("closing", stretch\(\\., size: #[\d.]+em\)\) \Z')
# Each part ends in a space, which keeps letters apart and takes no room.
_MARKS = {
    "space": "",
    "by_name": "",
    "thin": "thin ",
    "thick": "thick ",
    "quad": "quad ",
    "gap": "wide ",
    "plus": 'class("binary", +) ',
    "minus": 'class("binary", −) ',
    "negative": 'class("unary", −) ',
    "times": 'class("binary", ×) ',
    "dot": "⋅ ",
    "slash": r"\/ ",
}


def string(text: str) -> str:
    """A string literal, in which no character has a meaning."""
    return '"' + _NOT_PLAIN.sub(lambda match: f"\\u{{{ord(match[0]):x}}}", text) + '"'


class Typst(Markup):
    marks = _MARKS

    def atom(self, kind: str, text: str) -> str:
        is_plain = kind in ("letter", "mark") or _NUMBER.fullmatch(text)
        return f"{text} " if is_plain else f"op({string(text)}) "

    def relation(self, sign: str) -> str:
        return f"{sign} "

    def words(self, text: str) -> str:
        return f"#{string(text)} "

    def punctuation(self, mark: str) -> str:
        return "".join(f"\\{character} " for character in mark)

    def fraction(self, top: str, bottom: str) -> str:
        return f"frac({top}, {bottom}) "

    def root(self, inner: str) -> str:
        return f"sqrt({inner}) "

    def scripted(self, base: str, sub: Box | None, sup: Box | None, primes: int = 0) -> str:
        above = (f"primes(#{primes}) " if primes else "") + ("" if sup is None else self.write(sup))
        # On the last piece of a broken formula the scripts go with the bracket alone, which keeps the spacing.
        start = closing.start() if (closing := _LAST_BRACKET.search(base)) else 0
        return base[:start] + _attached(base[start:], br="" if sub is None else self.write(sub), tr=above)

    def fenced(self, pair: str, inner: str, tall: bool) -> str:
        if pair == "||":
            return f"abs({inner}) "
        source = f"\\{pair[0]} {inner}\\{pair[1]} "
        return f"lr({source}) " if tall or r"\(" in inner else source

    def delimiter(self, bracket: str, opens: bool, tall: bool) -> str:
        stretched = f"stretch(\\{bracket}, size: #{2.4 if tall else 1.2}em)"
        return f'class("{"opening" if opens else "closing"}", {stretched}) '

    def operator(self, box: Ranged) -> str:
        lines = [self.write(line) for line in box.below]
        below = "".join(lines) if len(lines) < 2 else "\\ ".join(lines)
        above = "" if box.above is None else self.write(box.above)
        return _attached("∑" if box.kind == "sum" else "∫", b=below, t=above)

    def cases(self, rows: Sequence[tuple[str, str]]) -> str:
        return f"cases({', '.join(f'{value}& quad {condition}' for value, condition in rows)}) "


def _attached(base: str, **scripts: str) -> str:
    return f"attach({base}{''.join(f', {place}: {script}' for place, script in scripts.items() if script)}) "

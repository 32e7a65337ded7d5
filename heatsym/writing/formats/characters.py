"""Plain text made safe for an ASCII console, for pdflatex and for Markdown."""

from __future__ import annotations

import re
import unicodedata
from string import ascii_letters

from heatsym.writing.notation.spelling import SYMBOLS, Spelling

_CHARACTERS = {
    spelt.unicode: spelt
    for spelt in (
        *(Spelling(f"${spelt.latex}$", spelt.unicode, spelt.ascii) for spelt in SYMBOLS.values()),
        Spelling("--", "–", "-"),
        Spelling("---", "—", "--"),
        Spelling("`", "‘", "'"),
        Spelling("'", "’", "'"),
        Spelling("``", "“", '"'),
        Spelling("''", "”", '"'),
        Spelling("~", "\N{NO-BREAK SPACE}", " "),
        Spelling(r"\dots{}", "…", "..."),
        Spelling(r"\ss{}", "ß", "ss"),
        Spelling(r"\o{}", "ø", "o"),
        Spelling(r"\O{}", "Ø", "O"),
        Spelling(r"\ae{}", "æ", "ae"),
        Spelling(r"\l{}", "ł", "l"),
        Spelling(r"${}^{\circ}$", "°", " deg"),
        Spelling("$-$", "−", "-"),
        Spelling("$/$", "⁄", "/"),
        Spelling("$'$", "′", "'"),
        Spelling(r"$\cdot$", "·", "*"),
        Spelling(r"$\times$", "×", "*"),
        Spelling(r"$\pm$", "±", "+/-"),
        Spelling(r"$\le$", "≤", "<="),
        Spelling(r"$\ge$", "≥", ">="),
        Spelling(r"$\ne$", "≠", "!="),
        Spelling(r"$\approx$", "≈", "~"),
        Spelling(r"$\equiv$", "≡", "=="),
        Spelling(r"$\to$", "→", "->"),
        Spelling(r"$\int$", "∫", "int"),
        Spelling(r"$\sum$", "∑", "sum"),
        Spelling(r"$\surd$", "√", "sqrt"),
    )
}
_LATEX_SPECIALS = {character: "\\" + character for character in "#$%&_"} | {
    "\\": r"$\backslash$",
    "{": r"$\{$",
    "}": r"$\}$",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    "^": r"\^{}",
    "~": r"\~{}",
    '"': "''",
    "`": "{`}",
    "[": "{[}",
    "*": "{*}",
    "-": "-{}",
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_UNSAFE_IN_LATEX = re.compile(r"""[#$%&_\\{}<>|^~"`\[*]|-(?=-)|[^ -~]""")
_UNSAFE_IN_MARKDOWN = re.compile(r"[\\`*_\[\]<>|#~&$]")
_MARKDOWN_ENTITIES = {"$": "<span>&#36;</span>", "\\": "<span>&#92;</span>", "<": "&lt;", ">": "&gt;", "&": "&amp;"}
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_NOT_ASCII = re.compile(r"[^ -~]")
_LONG_WORD = re.compile(r"\S{25,}")


def printable(text: str) -> str:
    """The text on one line, without the control characters that a terminal would obey."""
    return _UNPRINTABLE.sub(" ", text)


def in_ascii(text: str) -> str:
    return _NOT_ASCII.sub(lambda match: _ascii_character(match[0]), printable(text))


def stretches(text: str) -> list[str]:
    """The printable text, cut wherever a word that might not fit on a line may be broken."""
    text = unicodedata.normalize("NFC", printable(text))
    return _LONG_WORD.sub(lambda word: "\n".join(re.findall(".{1,8}", word[0])), text).split("\n")


def in_latex(text: str) -> str:
    return "\\allowbreak%\n".join(map(_latex_characters, stretches(text)))


def in_markdown(text: str) -> str:
    return _UNSAFE_IN_MARKDOWN.sub(lambda match: _MARKDOWN_ENTITIES.get(match[0], "\\" + match[0]), printable(text))


def _ascii_character(character: str) -> str:
    if character in _CHARACTERS:
        return _CHARACTERS[character].ascii
    if unicodedata.combining(character):
        return ""
    simpler = unicodedata.normalize("NFKD", character)
    return _script_mark(character) + in_ascii(simpler) if simpler != character else code_point(character)


def _latex_characters(text: str) -> str:
    return _UNSAFE_IN_LATEX.sub(lambda match: _latex_character(match[0]), text)


def _latex_character(character: str) -> str:
    if character in _LATEX_SPECIALS:
        return _LATEX_SPECIALS[character]
    if character in _CHARACTERS:
        return _CHARACTERS[character].latex
    simpler = unicodedata.normalize("NFKD", character)
    if simpler == character:
        return _latex_characters(code_point(character)) + r"\allowbreak{}"
    if len(simpler) == 2 and simpler[1] in _ACCENTS and simpler[0] in ascii_letters:
        return rf"\{_ACCENTS[simpler[1]]}{{{simpler[0]}}}"
    text = _latex_characters("".join(part for part in simpler if not unicodedata.combining(part)))
    return rf"${{}}{mark}{{\text{{{text}}}}}$" if (mark := _script_mark(character)) else text


def _script_mark(character: str) -> str:
    return {"<super>": "^", "<sub>": "_"}.get(unicodedata.decomposition(character).partition(" ")[0], "")


def code_point(character: str) -> str:
    return f"[U+{ord(character):04X}]"

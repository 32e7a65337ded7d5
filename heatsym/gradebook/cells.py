"""What was typed into a cell, and how to write a cell so that it cannot run."""

from __future__ import annotations

import html
import re

from heatsym.errors import HeatsymError
from heatsym.gradebook.table import Cell, Formula

_FORMULA_START = r"[\s\x00-\x1f\u200b\ufeff]*[-+=@＝＋－＠]|[\t\r]"
_RUNS = re.compile(_FORMULA_START)
_GUARDED = re.compile(f"'(?={_FORMULA_START})")
_NUMBER = re.compile(r" *[-+]?(?:[0-9]+(?:[.,][0-9]+){0,5}|\.[0-9]+)(?:[eE][-+]?[0-9]+)?%? *")
_ERROR = re.compile(r"#(?:[A-Z/0¿]{3,12}[?!]|N/A)|Err:\d{3}")

_BLOCKS, _INLINE = "p|div|br|pre|li|ul|ol", "span|b|i|u|em|strong|code|font|sup|sub"
_TAG = re.compile(rf"""(?i)<(/?)({_BLOCKS}|{_INLINE})(?:\s+[\w-]+=(?:"[^"<>]*"|'[^'<>]*'))*\s*/?>""")
_ENTITY = re.compile(r"&(?:[A-Za-z]\w{1,30}|#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6});")
_TAG_TEXT = {"sup": "^(", "/sup": ")", "sub": "_{", "/sub": "}"} | {
    slash + name: "\n" for name in _BLOCKS.split("|") for slash in ("", "/")
}


def guarded(text: str) -> str:
    """With an apostrophe in front, if a spreadsheet could take it for a formula."""
    return f"'{text}" if _RUNS.match(text) and not _NUMBER.fullmatch(text) else text


def typed(cell: Cell) -> str:
    """The text that the cell began as, before a quiz system, a spreadsheet or `guarded` dressed it."""
    if isinstance(cell, Formula):
        return _without_excel(cell.text)
    if isinstance(cell, int | float):
        return str(cell)
    if not isinstance(cell, str):
        raise HeatsymError("The spreadsheet turned this cell into a date or a time, so what was typed is lost.")
    text = _without_html(cell[1:] if _GUARDED.match(cell) else cell).strip()
    if _ERROR.fullmatch(text):
        raise HeatsymError(f"The spreadsheet took this cell for a formula and saved only the error {text}")
    # Moodle writes a dash where there was no response.
    return "" if text == "-" else _without_excel(text) if text.startswith("=") else text


def _without_excel(formula: str) -> str:
    """Excel puts the functions that it knows in capitals, and marks the newer ones."""
    formula = formula.replace("_xlfn.", "").replace("PI()", "pi")
    return re.sub(r"\b(?:A?(?:SIN|COS|TAN|COT)H?|EXP|SQRT|LN|ABS)(?=\()", lambda name: name[0].lower(), formula)


def _without_html(text: str) -> str:
    # Inequalities can look like an opening tag, as in 0<b>c, but never like a closing one.
    if any(tag[1] or tag[2].lower() == "br" for tag in _TAG.finditer(text)):
        text = _TAG.sub(lambda tag: _TAG_TEXT.get(tag[1] + tag[2].lower(), ""), text)
        text = "\n".join(filter(str.strip, text.split("\n")))
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)

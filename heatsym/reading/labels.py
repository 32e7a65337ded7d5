"""Labels, headings and bullets: what may stand before a statement and says nothing."""

from __future__ import annotations

import re

from heatsym.reading.source import Source

NAMES = r"pde|ode|de|bcs?|ics?|eqn?s?|sys|sol|heat|heateq|conds?"
MARGIN = re.compile(r"\(?(?:PDE|BCs?|ICs?|[BI]\. ?C\.?s?)\d*\)?(?![\w(])(?:\s*(?:→|->))?")
KNOWN = re.compile(rf"(?i:{NAMES})_?\d*\s*(?::=|=(?!=)|:|→|->)")
LETTER = re.compile(r"\([a-h]\)(?=\s)")
HEADING = re.compile(r"(?!(?:otherwise|else)\b)[A-Za-z]{2,}(?:[ -]+(?:[A-Za-z]{2,}|[\d.]+))*\d*\s*:(?!=)")
_COUNTER = re.compile(r"(?:\d+[.)]|[a-h]\)|\((?:i{1,3}|iv)\))[ \t]+(?=\S)")
# A line that goes on with a formula is indented further than the item of a list.
_ITEM = re.compile(r"(?m)^[ \t]{0,5}([-•*])[ \t]+(?=\S)(.*)")
_INNERMOST = re.compile(r"\([^()]*\)|\{[^{}]*\}|\[[^][]*\]")


def bullets(text: str, source: Source) -> dict[int, int]:
    """Where each dash, star or dot that begins the item of a list starts and ends."""
    items = [item for item in _ITEM.finditer(text) if _is_statement(item[2]) or (item[1] != "-" and not item.start())]
    dashes = [item for item in items if item[1] == "-"]
    # No problem has three statements that begin with a minus sign.
    if len(dashes) <= 2:
        items = [item for item in items if item[1] != "-"]
        if not source.is_latex and any("=" in item[2] for item in dashes):
            source.note("A dash that begins a line was read as a minus sign, not as a bullet.")
    return {item.start(1): item.start(2) for item in items}


def counter(text: str, position: int) -> int:
    """Where a '2.' or a 'b)' that begins here ends, or 0."""
    return match.end() if (match := _COUNTER.match(text, position)) else 0


def _is_statement(line: str) -> bool:
    """Whether the line opens with a statement of its own, and not with the rest of a formula."""
    for _ in range(4):
        line = _INNERMOST.sub("", line)
    return re.match(r"(?:(?!\bfor\b|\bif\b|\bsum\b)[^;∑Σ])*?[=<>≤≥∈:]", line) is not None

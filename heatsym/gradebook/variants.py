"""The problem that a row names: its text, or a file. Students may have filled in the cell."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path

from heatsym.api import Problem, Solution, read, solve
from heatsym.errors import HeatsymError
from heatsym.reading import canonical_name
from heatsym.reading.files import read_source


def file_named(text: str, folder: Path) -> Path | None:
    """Only an ordinary file with something in it: a pipe or a device could block, and a share is another machine."""
    name = text.replace("\\", "/")
    if not name or name.startswith("//"):
        return None
    path = folder.absolute() / name
    return path if os.path.isfile(path) and os.path.getsize(path) else None


def solved_variant(text: str, folder: Path, settings: Mapping[str, str]) -> Solution:
    """The settings apply to those of their constants that this problem leaves open."""
    problem = _problem(text, folder)
    names = {constant.name for constant in problem.constants}
    return solve(problem, **{name: value for name, value in settings.items() if {name, canonical_name(name)} & names})


def _problem(text: str, folder: Path) -> Problem:
    # The reader's messages quote their text. This one tells nothing of a file, not even whether it exists.
    refusal = HeatsymError("The cell is neither a problem nor the name of a file that holds one.")
    if path := file_named(text, folder):
        try:
            return read(read_source(str(path)))
        except HeatsymError:
            raise refusal from None
    if "=" not in text:
        raise refusal
    return read(text)

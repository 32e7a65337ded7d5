"""From a derivation and the user's options to a finished text."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, get_args

from heatsym.api.problems import listed
from heatsym.errors import HeatsymError
from heatsym.model.conventions import Conventions, Detail
from heatsym.solving import Derivation
from heatsym.writing.formats import json, latex, markdown, text
from heatsym.writing.prose import narrate

SUFFIXES = {".txt": "text", ".tex": "latex", ".md": "markdown", ".json": "json"}
_NARROWEST = 30


@dataclass(frozen=True)
class Layout:
    """The options that change the page, but not the derivation."""

    width: int = 88
    ascii: bool = False


def conventions_from(options: Mapping[str, Any]) -> tuple[Conventions, Layout]:
    names = [[field.name for field in fields(kind)] for kind in (Conventions, Layout)]
    if unknown := [name for name in options if name not in names[0] + names[1]]:
        raise HeatsymError(f"There is no option {unknown[0]}. The options are {listed(names[0] + names[1])}.")
    own, page = ({name: options[name] for name in group if name in options} for group in names)
    conventions, layout = Conventions(**own), Layout(**page)
    if conventions.detail not in get_args(Detail):
        raise HeatsymError(f"The detail must be brief, standard or full, not {conventions.detail!r}.")
    if not isinstance(layout.width, int) or layout.width < _NARROWEST:
        raise HeatsymError(f"The width must be a whole number, at least {_NARROWEST}.")
    return conventions, layout


def format_of(path: Path) -> str:
    if path.suffix.lower() not in SUFFIXES:
        raise HeatsymError(f"Cannot tell the format of {path} from its suffix. Use one of {', '.join(SUFFIXES)}.")
    return SUFFIXES[path.suffix.lower()]


def rendered(derivation: Derivation, format: str, conventions: Conventions, layout: Layout) -> str:
    problem = derivation.problem
    if format == "json":
        return json.render(problem, derivation.answer, derivation.steady_state, derivation.steps)
    document = narrate(derivation.steps, derivation.variables, conventions)
    if format == "text":
        return text.render(document, layout.width, layout.ascii)
    if format == "latex":
        return latex.render(document)
    if format == "markdown":
        return markdown.render(document)
    raise HeatsymError(f"There is no format {format!r}. The formats are {listed(SUFFIXES.values())}.")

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


@dataclass(frozen=True)
class Extras:
    """The options that add a section. `at` holds the place for `time_until`, and the constants for both."""

    verify: bool | None = None
    time_until: object = None
    at: Mapping[str, object] | None = None


def conventions_from(options: Mapping[str, Any]) -> tuple[Conventions, Layout, Extras]:
    names = [[field.name for field in fields(kind)] for kind in (Conventions, Layout, Extras)]
    known = [name for group in names for name in group]
    if unknown := [name for name in options if name not in known]:
        raise HeatsymError(f"There is no option {unknown[0]}. The options are {listed(known)}.")
    own, page, added = ({name: options[name] for name in group if name in options} for group in names)
    conventions, layout, extras = Conventions(**own), Layout(**page), Extras(**added)
    if extras.verify not in (None, True, False):
        raise HeatsymError(f"The option verify must be True or False, not {extras.verify!r}.")
    if not isinstance(extras.at, Mapping | None) or not all(isinstance(name, str) for name in extras.at or ()):
        raise HeatsymError('The option at takes names with their values, as in at={"x": 25}.')
    if extras.at and extras.time_until is None and not extras.verify:
        raise HeatsymError("The option at needs time_until or verify, to say what the values are for.")
    if conventions.detail not in get_args(Detail):
        raise HeatsymError(f"The detail must be brief, standard or full, not {conventions.detail!r}.")
    if not isinstance(layout.width, int) or layout.width < _NARROWEST:
        raise HeatsymError(f"The width must be a whole number, at least {_NARROWEST}.")
    return conventions, layout, extras


def require_format(format: str) -> None:
    if format not in SUFFIXES.values():
        raise HeatsymError(f"There is no format {format!r}. The formats are {listed(SUFFIXES.values())}.")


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
    return markdown.render(document)

"""The options of a page, as users give them: by keyword, as flags, or in a sheet."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from difflib import get_close_matches
from typing import Any

from heatsym.errors import HeatsymError
from heatsym.model.conventions import Conventions
from heatsym.model.words import listed

_NARROWEST = 30
_FLAGS = ("answer_only", "preface", "partials", "fragment", "beamer", "ascii")


@dataclass(frozen=True)
class Options:
    conventions: Conventions = field(default_factory=Conventions)
    # What the page holds. `at` gives a place, and values for constants, to the sections that need numbers.
    answer_only: bool = False
    preface: bool = False
    verify: bool | None = None
    time_until: object = None
    at: Mapping[str, object] = field(default_factory=dict)
    figures: Sequence[str] = ()
    times: Sequence[object] | None = None
    until: object = None
    terms: int | None = None
    # How it is set.
    partials: bool = False
    fragment: bool = False
    beamer: bool = False
    width: int = 88
    ascii: bool = False

    @staticmethod
    def of(given: Mapping[str, Any]) -> Options:
        """The options by name. None stands for the default."""
        conventional = [option.name for option in fields(Conventions)]
        known = conventional + [option.name for option in fields(Options)[1:]]
        for name in given:
            if name not in known:
                guess = "".join(f" Did you mean {close}?" for close in get_close_matches(name, known, 1))
                raise HeatsymError(f"There is no option {name}. The options are {listed(known)}.{guess}")
        rest = {name: value for name, value in given.items() if value is not None}
        conventions = Conventions(**{name: rest.pop(name) for name in conventional if name in rest})
        if isinstance(rest.get("figures"), str):
            rest["figures"] = [rest["figures"]]
        return Options(conventions, **rest)

    def __post_init__(self) -> None:
        for flag in (*_FLAGS, *(["verify"] if self.verify is not None else [])):
            if not isinstance(getattr(self, flag), bool):
                raise HeatsymError(f"The option {flag} must be true or false, not {getattr(self, flag)!r}.")
        if not isinstance(self.at, Mapping) or not all(isinstance(name, str) for name in self.at):
            raise HeatsymError('The option at takes names with their values, as in at={"x": 25}.')
        if not isinstance(self.figures, Sequence) or not all(isinstance(kind, str) for kind in self.figures):
            raise HeatsymError('The option figures takes a list of kinds, as in figures=["profiles"].')
        if self.at and self.time_until is None and not self.verify and not self.has_figures:
            raise HeatsymError("The option at needs time_until, verify or a figure, to say what the values are for.")
        if self.fragment and self.beamer:
            raise HeatsymError("Choose either a fragment or slides, not both.")
        if not isinstance(self.width, int) or self.width < _NARROWEST:
            raise HeatsymError(f"The width must be a whole number, at least {_NARROWEST}.")

    @property
    def has_figures(self) -> bool:
        return bool(self.figures) or any(value is not None for value in (self.times, self.until, self.terms))

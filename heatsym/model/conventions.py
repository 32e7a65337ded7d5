"""The choices that change how a derivation is worked and written, but not its answer."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any, Literal, get_args

from heatsym.errors import HeatsymError

Detail = Literal["brief", "standard", "full"]
Separation = Literal["-lambda", "+lambda", "-lambda^2"]


@dataclass(frozen=True)
class Conventions:
    detail: Detail = "standard"
    # What X''/X is called.
    separation: Separation = "-lambda"
    # Whether growing solutions are written with exponentials, in place of cosh and sinh.
    exponentials: bool = False
    # The coefficient letters: "A,B" for cosines and sines, or one letter for whichever there are.
    letters: str | None = None
    # Whether the constant term is a_0/2, so that one formula gives a_0 and a_n.
    half_constant: bool = False

    def __post_init__(self) -> None:
        _require_one_of("detail", self.detail, get_args(Detail))
        _require_one_of("separation", self.separation, get_args(Separation))
        for flag in ("exponentials", "half_constant"):
            _require_one_of(flag, getattr(self, flag), (True, False))
        if self.letters is not None and not (isinstance(self.letters, str) and 1 <= len(self.coefficient_letters) <= 2):
            raise HeatsymError(f'The letters must be one or two, such as "c" or "A,B", not {self.letters!r}.')

    @property
    def coefficient_letters(self) -> list[str]:
        return re.split(r"\s*,\s*", self.letters.strip()) if self.letters is not None else []

    def eigenvalue(self, name: Any) -> Any:
        """The e in X'' + e X = 0, in terms of the lecturer's lambda."""
        return {"-lambda": name, "+lambda": -name, "-lambda^2": name**2}[self.separation]


def _require_one_of(option: str, value: object, choices: tuple[object, ...]) -> None:
    if value not in choices:
        *first, last = map(str, choices)
        raise HeatsymError(f"The option {option} must be {', '.join(first)} or {last}, not {value!r}.")

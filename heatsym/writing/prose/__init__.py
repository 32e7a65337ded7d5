"""The sentences of a worked solution. Each kind of step has one function that tells it."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Symbol

from heatsym.model.conventions import Conventions
from heatsym.model.steps import Step
from heatsym.writing.document import Document
from heatsym.writing.notation.layout import DEFAULT_STYLE, Style
from heatsym.writing.prose import (
    checks,
    coefficients,
    eigenvalues,
    ending,
    forcing,
    opening,
    reduction,
    separation,
    timing,
)
from heatsym.writing.prose.page import Page

_TELLERS = {
    kind: teller
    for chapter in (opening, reduction, separation, eigenvalues, coefficients, forcing, ending, timing, checks)
    for kind, teller in chapter.TELLERS.items()
}


def narrate(
    steps: Sequence[Step], variables: tuple[Symbol, ...], conventions: Conventions, style: Style = DEFAULT_STYLE
) -> Document:
    page = Page(_TELLERS, conventions, {"unit_step": Symbol(style.step)})
    page.tell(*steps)
    return Document("Worked solution", page.finished(), variables)

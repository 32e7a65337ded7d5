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
    rectangle,
    reduction,
    round_bodies,
    separation,
    timing,
)
from heatsym.writing.prose.page import Page

_CHAPTERS = (
    opening,
    reduction,
    separation,
    eigenvalues,
    coefficients,
    forcing,
    round_bodies,
    rectangle,
    ending,
    timing,
    checks,
)
# What the boundary of each body is called. A sphere has become a rod before the word is needed.
_BOUNDARIES = {"cylinder": "boundary", "annulus": "boundary", "rectangle": "edge"}
_TELLERS = {kind: teller for chapter in _CHAPTERS for kind, teller in chapter.TELLERS.items()}


def narrate(
    steps: Sequence[Step], variables: tuple[Symbol, ...], conventions: Conventions, style: Style = DEFAULT_STYLE
) -> Document:
    body = next((step["body"] for step in steps if step.kind == "problem"), "rod")
    facts = {"unit_step": Symbol(style.step), "body": body, "boundary": _BOUNDARIES.get(body, "end")}
    page = Page(_TELLERS, conventions, facts)
    page.tell(*steps)
    return Document("Worked solution", page.finished(), variables)

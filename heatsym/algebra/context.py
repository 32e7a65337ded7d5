"""What every stage of one derivation shares."""

from __future__ import annotations

from dataclasses import dataclass

from heatsym.algebra.assumptions import Assumptions
from heatsym.model.conventions import Conventions
from heatsym.model.letters import Letters


@dataclass(frozen=True)
class Context:
    assumptions: Assumptions
    letters: Letters
    conventions: Conventions

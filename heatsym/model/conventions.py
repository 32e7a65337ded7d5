"""The choices that change how a derivation is worked and written, but not its answer."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

Detail = Literal["brief", "standard", "full"]


@dataclass(frozen=True)
class Conventions:
    detail: Detail = "standard"

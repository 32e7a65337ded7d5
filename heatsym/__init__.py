"""Worked solutions of heat-conduction problems, by separation of variables.

The names below are the whole public interface. Every module inside the package is internal.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from heatsym.errors import HeatsymError

if TYPE_CHECKING:
    from heatsym.api import Problem, Solution, Verdict, check, read, solve

__all__ = ["HeatsymError", "Problem", "Solution", "Verdict", "check", "read", "solve"]
__version__ = "0.1.0"


def __getattr__(name: str) -> Any:
    # SymPy takes a third of a second to load, which `heatsym --help` should not pay.
    if name in __all__:
        return getattr(import_module("heatsym.api"), name)
    raise AttributeError(f"module 'heatsym' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)

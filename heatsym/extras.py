"""Optional dependencies, imported when they are first needed."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from heatsym.errors import HeatsymError


def require(module: str, extra: str, purpose: str) -> Any:
    """The module; or an error that gives the command which installs it."""
    try:
        return import_module(module)
    except ImportError:
        raise HeatsymError(
            f'{purpose} needs the extra "{extra}". In the folder of heatsym, run: pip install ".[{extra}]"'
        ) from None

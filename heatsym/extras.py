"""Optional dependencies, imported when they are first needed."""

from __future__ import annotations

import os
import shlex
import shutil
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from heatsym.errors import HeatsymError


def require(module: str, extra: str, purpose: str) -> Any:
    """The module; or an error that gives the command which installs it."""
    try:
        return import_module(module)
    except ImportError:
        command = " ".join(map(_quoted, [*_installer(), *_requirements(extra)]))
        raise HeatsymError(f'{purpose} needs the extra "{extra}". To install it, run: {command}') from None


def _installer() -> list[str]:
    """Names this very Python, since the `pip` on the path may belong to another."""
    if find_spec("pip") is None and shutil.which("uv"):
        return ["uv", "pip", "install", "--python", sys.executable]
    return [sys.executable, "-m", "pip", "install"]


def _requirements(extra: str) -> list[str]:
    """The extra's own packages: the wheel or clone that heatsym came from may be gone, and no index has it."""
    from importlib import metadata

    try:
        declared = [line.partition(";") for line in metadata.requires("heatsym") or []]
    except metadata.PackageNotFoundError:
        declared = []
    packages = [package.strip() for package, _, marker in declared if f"'{extra}'" in marker.replace('"', "'")]
    # A checkout that was never installed declares nothing.
    return packages or [f"{Path(__file__).parent.parent}[{extra}]"]


def _quoted(word: str) -> str:
    if os.name == "nt":
        return f'"{word}"' if set(word) & set(" <>&") else word
    return shlex.quote(word)

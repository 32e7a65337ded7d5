"""Standard output and standard error, whatever their width and encoding."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Iterable, Sequence
from typing import TypeVar

import click

FAILED, BAD_INPUT, UNDECIDED = 1, 2, 3
_NARROWEST, _WIDEST, _PIPED = 40, 100, 88
Item = TypeVar("Item")


def is_unicode() -> bool:
    return (sys.stdout.encoding or "").lower().replace("-", "").replace("_", "").startswith("utf")


def width() -> int:
    """The terminal's width, but no wider than is pleasant to read."""
    columns = shutil.get_terminal_size((_PIPED + 1, 24)).columns - 1
    return max(_NARROWEST, min(columns, _WIDEST))


def emit(result: str | bytes) -> None:
    """A result, on standard output. Text that the console cannot encode goes out as UTF-8."""
    if isinstance(result, str) and not is_unicode() and not result.isascii():
        result = result.encode()
    click.echo(result, nl=False)


def progress(items: Sequence[Item], description: str) -> Iterable[Item]:
    """The items, with a bar on standard error while they are worked through, if that is a terminal."""
    from rich.console import Console
    from rich.progress import track

    screen = Console(stderr=True)
    return track(items, description, console=screen, transient=True, disable=not screen.is_terminal)


def complain(message: str) -> None:
    click.echo(f"heatsym: {message}", err=True)

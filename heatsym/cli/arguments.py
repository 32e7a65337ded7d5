"""The arguments that several subcommands share."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from heatsym.errors import HeatsymError

if TYPE_CHECKING:
    from heatsym import Solution

# Mathematics may begin with a minus sign, which must not be taken for an option.
TAKES_FORMULAS = {"ignore_unknown_options": True}


def formula(ctx: click.Context, parameter: click.Parameter, value: str) -> str:
    if re.fullmatch(r"--[a-z][\w-]*(=.*)?", value):
        raise click.NoSuchOption(value.partition("=")[0], ctx=ctx)
    return value


problem_argument = click.argument("problem", callback=formula)
set_option = click.option("--set", "settings", multiple=True, metavar="k=1,L=2", help="Give constants their values.")


def assignments(option: str, lists: Iterable[str]) -> dict[str, str]:
    """name=value pairs, from an option that may be repeated and may list several."""
    found: dict[str, str] = {}
    for pair in (pair for text in lists for pair in re.split(r"[,;](?=[^,;=]*=)", text)):
        name, equals, value = (part.strip() for part in pair.partition("="))
        if not (name and equals and value):
            raise HeatsymError(
                f"{option} takes name=value, as in {option} {'x=1,t=2' if option == '--at' else 'k=1'}; not {pair!r}."
            )
        if name in found:
            raise HeatsymError(f"{option} gives {name} a value twice.")
        found[name] = value
    return found


def require_apart(output: Path, *inputs: str | Path) -> None:
    """Refuse to write over a file that is being read. An input may also be text, and no file at all."""
    for name in inputs:
        if os.path.exists(name) and output.exists() and output.samefile(name):
            raise HeatsymError(f"{output} is the input file itself. Choose another name for the result.")


def solved(problem: str, settings: Iterable[str] = ()) -> Solution:
    from heatsym.api import solve
    from heatsym.reading.files import read_source

    return solve(read_source(problem), **assignments("--set", settings))

"""The `heatsym` command. Each subcommand loads the library only when it runs, so that --help is instant."""

from __future__ import annotations

import atexit
import gc
from typing import Any

import click

from heatsym import __version__
from heatsym.cli import checking, grading, plotting, serving, sheets, solving
from heatsym.cli.console import BAD_INPUT, complain
from heatsym.errors import HeatsymError


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except HeatsymError as error:
            complain(str(error))
            ctx.exit(BAD_INPUT)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(
    cls=_Commands,
    commands=[
        solving.solve,
        solving.evaluate,
        plotting.plot,
        sheets.sheet,
        checking.check,
        grading.grade,
        serving.serve,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="heatsym")
def main() -> None:
    """Worked solutions of heat-conduction problems.

    \b
    Try:  heatsym solve "u_t = k u_xx; u(0,t) = u(50,t) = 0; u(x,0) = 20"

    A PROBLEM is text, a file, or - for standard input.
    """
    # Loading SymPy makes many objects and no garbage. Searching them, at first and at exit, is a fifth of a short run.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)

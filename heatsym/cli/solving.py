"""`heatsym solve` and `heatsym eval`."""

from __future__ import annotations

from pathlib import Path

import click

from heatsym.cli import console
from heatsym.cli.arguments import TAKES_FORMULAS, assignments, problem_argument, set_option, solved
from heatsym.errors import HeatsymError

FORMATS = ("text", "latex", "markdown", "json")


@click.command(context_settings=TAKES_FORMULAS)
@problem_argument
@click.option("-f", "--format", type=click.Choice(FORMATS), help="By default text, or what the suffix of -o names.")
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Write to this file.")
@set_option
@click.option(
    "--detail", type=click.Choice(["brief", "standard", "full"]), default="standard", help="How much working to show."
)
def solve(problem: str, format: str | None, output: Path | None, settings: tuple[str, ...], detail: str) -> None:
    """Derive the solution of PROBLEM, step by step."""
    from heatsym.api.files import write_file
    from heatsym.api.rendering import format_of

    if output and output.is_file() and Path(problem[:4000]).name == output.name and output.samefile(problem):
        raise HeatsymError(f"{output} is the problem file itself. Choose another name for the solution.")
    format = format or (format_of(output) if output else "text")
    solution = solved(problem, settings)
    if output:
        write_file(output, solution.render(format, detail=detail))
    else:
        console.emit(solution.render(format, detail=detail, width=console.width(), ascii=not console.is_unicode()))


@click.command("eval", context_settings=TAKES_FORMULAS)
@problem_argument
@click.option("--at", "point", multiple=True, required=True, metavar="x=25,t=100", help="The place and the time.")
@set_option
def evaluate(problem: str, point: tuple[str, ...], settings: tuple[str, ...]) -> None:
    """Print the temperature at one place and time, to about ten digits."""
    value = solved(problem).evaluate(
        **assignments("--at", [*point, *(f"{k}={v}" for k, v in assignments("--set", settings).items())])
    )
    console.emit(f"{value + 0:.10g}\n")

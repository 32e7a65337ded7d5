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
@click.option("--verify", is_flag=True, help="Check the answer three ways. Exit 1 if it fails, 3 if inconclusive.")
@click.option("--time-until", metavar="TEMPERATURE", help="Find when the hottest point, or --at, reaches this.")
@click.option(
    "--at",
    "point",
    multiple=True,
    metavar="x=25,k=1",
    help="The place for --time-until; constants for it and --verify.",
)
def solve(
    problem: str,
    format: str | None,
    output: Path | None,
    settings: tuple[str, ...],
    detail: str,
    verify: bool,
    time_until: str | None,
    point: tuple[str, ...],
) -> None:
    """Derive the solution of PROBLEM, step by step."""
    from heatsym.api.files import write_file
    from heatsym.api.problems import by_symbol
    from heatsym.api.rendering import format_of

    if output and output.is_file() and Path(problem[:4000]).name == output.name and output.samefile(problem):
        raise HeatsymError(f"{output} is the problem file itself. Choose another name for the solution.")
    format = format or (format_of(output) if output else "text")
    if point and time_until is None and not verify:
        raise HeatsymError("--at needs --time-until or --verify. For the temperature at a point, use heatsym eval.")
    solution, at = solved(problem, settings), assignments("--at", point)
    options = {"detail": detail, "verify": verify, "time_until": time_until, "at": at}
    if output:
        write_file(output, solution.render(format, **options))
    else:
        console.emit(solution.render(format, **options, width=console.width(), ascii=not console.is_unicode()))
    if verify:
        given = by_symbol(at, (*solution.problem.variables, *solution.problem.constants))
        status = solution.verify(**{c.name: given[c] for c in solution.problem.constants if c in given}).status
        if status != "passed":
            console.complain("The answer failed its check." if status == "failed" else "The check was inconclusive.")
            raise SystemExit(console.FAILED if status == "failed" else console.UNDECIDED)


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

"""`heatsym solve` and `heatsym eval`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import click

from heatsym.cli import console
from heatsym.cli.arguments import TAKES_FORMULAS, assignments, problem_argument, require_apart, set_option, solved
from heatsym.cli.plotting import KINDS, figure_options
from heatsym.errors import HeatsymError

FORMATS = ("text", "latex", "pdf", "html", "markdown", "notebook", "json")


@click.command(context_settings=TAKES_FORMULAS)
@problem_argument
@click.option("-f", "--format", type=click.Choice(FORMATS), help="By default text, or what the suffix of -o names.")
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Write to this file.")
@set_option
@click.option("--detail", type=click.Choice(["brief", "standard", "full"]), help="How much working to show.")
@click.option("--answer-only", is_flag=True, help="Only the problem and its answer.")
@click.option("--preface", is_flag=True, help="Open with the derivation of the heat equation.")
@click.option("--fragment", is_flag=True, help="LaTeX for \\input, with no preamble.")
@click.option("--beamer", is_flag=True, help="LaTeX slides.")
@click.option("--separation", type=click.Choice(["-lambda", "+lambda", "-lambda^2"]), help="The separation constant.")
@click.option("--partials", is_flag=True, help="Write derivatives with the round d, not with subscripts.")
@click.option("--exponentials", is_flag=True, help="Use exponentials in place of cosh and sinh.")
@click.option("--letters", metavar="A,B", help="The letters of the cosine and sine coefficients.")
@click.option("--half-constant", is_flag=True, help="Write the constant term as a_0/2.")
@click.option("--figure", "figures", multiple=True, type=click.Choice(KINDS), help="Add a figure; may be repeated.")
@figure_options
@click.option("--verify", is_flag=True, help="Check the answer three ways. Exit 1 if it fails, 3 if inconclusive.")
@click.option("--time-until", metavar="TEMPERATURE", help="Find when the hottest point, or --at, reaches this.")
@click.option("--at", multiple=True, metavar="x=25,k=1", help="A place and constants, for the three options above.")
def solve(problem: str, format: str | None, output: Path | None, settings: tuple[str, ...], **given: Any) -> None:
    """Derive the solution of PROBLEM, step by step."""
    from heatsym.api.files import write_files
    from heatsym.api.options import Options
    from heatsym.api.rendering import files_for, format_of, rendered

    if output:
        require_apart(output, problem)
    format = format or (format_of(output) if output else "latex" if given["fragment"] or given["beamer"] else "text")
    if format == "pdf" and not output and sys.stdout.isatty():
        raise HeatsymError("A PDF cannot be shown in the terminal. Give a file with -o.")
    given["at"] = assignments("--at", given["at"])
    if (
        given["at"]
        and given["time_until"] is None
        and not (given["verify"] or Options.of({**given, "at": None}).has_figures)
    ):
        raise HeatsymError(
            "--at needs --time-until, --verify or --figure. For the temperature at a point, use heatsym eval."
        )
    screen = {} if output else {"width": console.width(), "ascii": not console.is_unicode()}
    options, solver = Options.of(given | screen), solved(problem, settings)._solver
    if output:
        write_files(files_for(solver, output, format, options))
    else:
        console.emit(rendered(solver, format, options))
    if options.verify:
        status = solver.verified(solver.constants(options.at, beside=solver.problem.variables)).status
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

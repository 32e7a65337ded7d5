"""`heatsym grade`."""

from __future__ import annotations

from collections.abc import Iterable
from os.path import expanduser
from pathlib import Path

import click

from heatsym.cli import console
from heatsym.cli.arguments import TAKES_FORMULAS, assignments, problem_argument, require_apart, set_option, solved
from heatsym.cli.checking import rubric_from, verdict_options


@click.command(context_settings=TAKES_FORMULAS)
@problem_argument
@click.argument("responses", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option(
    "-o", "--output", required=True, type=click.Path(dir_okay=False, path_type=Path), help="A .csv, .tsv or .xlsx file."
)
@click.option("--column", metavar="NAME", help="The column of answers, by its name or its number.")
@set_option
@verdict_options
def grade(
    problem: str,
    responses: Path,
    output: Path,
    column: str | None,
    settings: tuple[str, ...],
    reveal: bool,
    rubric: tuple[str, ...],
) -> None:
    """Judge every answer in the spreadsheet RESPONSES.

    The output is a copy with the columns status, score, mistake and feedback added. A column called problem gives a
    row its own problem, as text or as a file.
    """
    from heatsym.api.files import write_file
    from heatsym.gradebook.book import format_for, open_gradebook
    from heatsym.gradebook.marking import Marker, tally
    from heatsym.gradebook.variants import file_named

    require_apart(output, responses, expanduser(problem))
    suffix, folder = format_for(output), responses.parent
    book = open_gradebook(responses, column)
    require_apart(output, *filter(None, (file_named(text, folder) for text in book.problems)))
    marker = Marker(solved(problem, settings), folder, assignments("--set", settings), reveal, rubric_from(rubric))
    marks = marker.marks(book.entries, lambda distinct: console.progress(distinct, "Grading"))
    write_file(output, book.graded(marks, suffix))
    if marks:
        _show(tally(marks.values()), len(marks))
    for note in book.notes:
        console.complain(note)
    click.echo(f"Wrote {len(marks)} grade{'s' * (len(marks) != 1)} to {output}.", err=True)


def _show(counts: Iterable[tuple[str, int]], total: int) -> None:
    lines = [f"{'Outcome':<18}{'Rows':>6}{'Share':>7}"]
    lines += [f"{name:<18}{number:>6}{number / total:>7.0%}" for name, number in counts]
    console.emit("\n".join(lines) + "\n")

"""`heatsym sheet`."""

from __future__ import annotations

from pathlib import Path

import click

from heatsym.cli import console
from heatsym.errors import HeatsymError

_MOST_VARIANTS = 1000
_LARGEST_SHEET = 2_000_000


@click.command()
@click.argument("sheet", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option(
    "-o", "--output", required=True, type=click.Path(file_okay=False, path_type=Path), help="The folder to write to."
)
@click.option("--variants", type=click.IntRange(1, _MOST_VARIANTS), help="Draw this many different versions.")
@click.option("--seed", type=int, default=0, show_default=True, help="The same seed draws the same versions.")
@click.option("--no-pdf", is_flag=True, help="Write only LaTeX.")
def sheet(sheet: Path, output: Path, variants: int | None, seed: int, no_pdf: bool) -> None:
    """Turn the TOML file SHEET into a handout and a solution key."""
    from heatsym.api.files import write_files
    from heatsym.reading.files import decode
    from heatsym.sheets.pages import Pages
    from heatsym.sheets.sheet import read_sheet
    from heatsym.sheets.versions import drawn_versions, first_version

    if sheet.stat().st_size > _LARGEST_SHEET:
        raise HeatsymError(f"The sheet is too large: the limit is {_LARGEST_SHEET} bytes.")
    content = read_sheet(decode(sheet.read_bytes()))
    pages, files = Pages(content, (".tex",) if no_pdf else (".tex", ".pdf")), {}
    if variants is None:
        files = {output / name: data for name, data in pages.files(first_version(content))}
    else:
        versions = list(enumerate(drawn_versions(content, variants, seed), start=1))
        for number, version in console.progress(versions, "Writing versions"):
            folder = output / f"version-{number:0{max(2, len(str(variants)))}}"
            files |= {folder / name: data for name, data in pages.files(version, f"Version {number}")}
    write_files(files, make_folders=True)
    click.echo(f"Wrote {len(files)} files to {output}.", err=True)

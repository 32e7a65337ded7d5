"""A solution in each format, as a result or as files."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from urllib.parse import quote

from heatsym.api.files import suffix_of
from heatsym.api.options import Options
from heatsym.api.pages import document_of, style_of, with_sections
from heatsym.api.solver import Solver
from heatsym.errors import HeatsymError
from heatsym.model.words import listed
from heatsym.writing.document import Document, Figure
from heatsym.writing.notation import Style

SUFFIXES = {
    ".txt": "text",
    ".tex": "latex",
    ".pdf": "pdf",
    ".html": "html",
    ".md": "markdown",
    ".ipynb": "notebook",
    ".json": "json",
}


def format_of(path: Path) -> str:
    return SUFFIXES[suffix_of(path, SUFFIXES)]


def rendered(
    solver: Solver, format: str, options: Options, image: Callable[[Figure], str] | None = None
) -> str | bytes:
    """`image` gives the address of a figure's file, for Markdown."""
    if format not in SUFFIXES.values():
        raise HeatsymError(f"There is no format {format!r}. The formats are {listed(SUFFIXES.values())}.")
    if (options.fragment or options.beamer) and format != "latex":
        raise HeatsymError(f"A fragment and slides are kinds of LaTeX, not of {format}. Write them to a .tex file.")
    derivation, style = with_sections(solver, options), style_of(solver, options)
    if format == "json":
        from heatsym.writing.formats import json

        return json.render(derivation.problem, derivation.answer, derivation.steady_state, derivation.steps, style)
    document = document_of(solver, derivation, options)
    if format == "notebook":
        from heatsym.writing.formats import notebook
        from heatsym.writing.notebook_cells import code_cells

        return notebook.render(document, style, code_cells(derivation))
    return formatted(document, style, format, options, image)


def formatted(
    document: Document, style: Style, format: str, options: Options, image: Callable[[Figure], str] | None = None
) -> str | bytes:
    # Only the renderer that is wanted is loaded.
    renderer = import_module(f"heatsym.writing.formats.{'beamer' if options.beamer else format}")
    settings: dict[str, dict[str, object]] = {
        "text": {"width": options.width, "ascii_only": options.ascii},
        "markdown": {"image": image},
    }
    write = renderer.fragment if options.fragment else renderer.render
    result: str | bytes = write(document, style=style, **settings.get(format, {}))
    return result


def files_for(solver: Solver, path: Path, format: str, options: Options) -> dict[Path, str | bytes]:
    """The page and, for Markdown, a file beside it for each figure, since GitHub shows no embedded images."""
    files: dict[Path, str | bytes] = {}

    def beside(figure: Figure) -> str:
        picture = path.with_name(f"{path.stem}-{figure.name}.svg")
        files[picture] = figure.picture.svg()
        return quote(picture.name)

    page = rendered(solver, format, options, beside)
    return files | {path: page}

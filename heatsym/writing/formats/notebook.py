"""A document as a Jupyter notebook: a Markdown cell for each section, and then cells that run."""

from __future__ import annotations

import json
from base64 import b64encode
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from heatsym.writing.document import Document, Figure
from heatsym.writing.formats import markdown
from heatsym.writing.formats.sections import sections
from heatsym.writing.notation.layout import DEFAULT_STYLE, Style

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def render(document: Document, style: Style = DEFAULT_STYLE, cells: Sequence[str] = ()) -> str:
    parts = [replace(document, blocks=())] if document.title or document.subtitle else []
    parts += [Document("", tuple(blocks), document.variables) for blocks in sections(document.blocks)]
    contents = [_text_cell(part, style) for part in parts]
    contents += [_cell("code", code) | {"execution_count": None, "outputs": []} for code in cells]
    numbered = [{"id": f"cell-{number}"} | cell for number, cell in enumerate(contents, 1)]
    notebook = {"cells": numbered, "metadata": _METADATA, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False) + "\n"


def _cell(kind: str, source: str) -> dict[str, Any]:
    return {"cell_type": kind, "metadata": {}, "source": source.rstrip("\n").splitlines(keepends=True)}


def _text_cell(part: Document, style: Style) -> dict[str, Any]:
    attachments = {}

    def attached(figure: Figure) -> str:
        attachments[f"{figure.name}.png"] = {"image/png": b64encode(figure.picture.png()).decode()}
        return f"attachment:{figure.name}.png"

    cell = _cell("markdown", markdown.render(part, style, attached))
    return cell | {"attachments": attachments} if attachments else cell

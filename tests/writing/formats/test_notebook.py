import json

import nbformat

from heatsym.writing.formats.notebook import render
from tests.writing.formats.pages import rod, sheet


def test_a_cell_for_each_section_and_then_the_code():
    notebook = nbformat.reads(render(rod(), cells=["import heatsym\nprint(1)\n"]), as_version=4)
    nbformat.validate(notebook)
    assert [(cell.cell_type, cell.source.splitlines()[0]) for cell in notebook.cells] == [
        ("markdown", "## A rod with cold ends"),
        ("markdown", "### Problem"),
        ("markdown", "### 1. Separate the variables"),
        ("markdown", "### 2. Find the eigenvalues"),
        ("markdown", "### 3. Match the initial temperature"),
        ("markdown", "### Solution"),
        ("code", "import heatsym"),
    ]


def test_a_figure_is_attached_to_its_cell():
    notebook = json.loads(render(sheet()))
    nbformat.validate(notebook)
    assert notebook["cells"][-1]["attachments"] == {"a-square.png": {"image/png": "UE5H"}}
    assert "![a square](attachment:a-square.png)\n" in notebook["cells"][-1]["source"]

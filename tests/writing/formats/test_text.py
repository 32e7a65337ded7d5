import re

import pytest
import sympy as sp

from heatsym.model.steps import claim, label
from heatsym.writing.document import Display, Document, Figure, Heading, PageBreak, Space, Table
from heatsym.writing.formats.text import render
from heatsym.writing.notation import to_unicode
from tests.writing.formats.pages import Square, b, document, n, pieces, rod, text, too_wide, u, x


def test_a_stacked_chain_is_aligned_at_its_signs():
    assert (
        "    bₙ = (2/50) ∫₀⁵⁰ 20 sin(nπx/50) dx\n       = [−40/(nπ) cos(nπx/50)]₀⁵⁰\n       = 40/(nπ) (1 − (−1)ⁿ).\n"
    ) in render(rod())


def test_a_boxed_display_is_framed():
    page = document(Display((claim(u, x), "for", label(x, ">", 0)), boxed=True))
    assert render(page).splitlines() == [
        "  ┌─────────────────────┐",
        "  │ u = x   for   x > 0 │",
        "  └─────────────────────┘",
    ]


def test_an_inline_formula_moves_to_the_next_line_whole():
    assert render(document(text("We now know that ", claim(u, x + 1), ".")), 22) == "We now know that\nu = x + 1.\n"


def test_wide_cases_take_a_line_each():
    assert render(document(Display((claim(u, pieces(2)),))), 40).splitlines() == [
        "    u = {1 for 0 < x < 1;",
        "        x + 1 for 1 < x < 2;",
        "        0 otherwise}",
    ]


def test_a_table_is_aligned():
    table = Table(((n,), ("value",)), (((sp.Integer(10),), (x,)),))
    assert render(document(table)).splitlines() == ["    n    value", "    ──   ─────", "    10   x"]


@pytest.mark.parametrize("ascii_only", [False, True])
@pytest.mark.parametrize("width", [40, 60, 88])
def test_only_a_long_number_may_pass_the_margin(width, ascii_only):
    for page in rod(), too_wide():
        for line in render(page, width, ascii_only).splitlines():
            assert len(line) <= width or re.search(rf"\d{{{width - 30}}}", line), line


def test_breaking_loses_nothing():
    statement = claim(b, sp.Mul(*(sp.sin(i * x) + i for i in range(1, 15))) / (x + 1), 0)
    lines = render(document(Display((statement,))), 40)
    assert lines.count("\n") > 4
    assert re.sub(r"[\s·]", "", lines) == to_unicode(statement).replace(" ", "")


def test_ascii_is_transliterated():
    assert render(rod(), ascii_only=True).isascii()
    assert render(document(text("Ångström’s law – π² ≤ 水")), ascii_only=True) == "Angstrom's law - pi^2 <= [U+6C34]\n"


def test_control_characters_do_not_reach_the_terminal():
    assert render(document(text("a\x1b[2Jb"))) == "a [2Jb\n"


def test_the_parts_of_a_sheet():
    blocks = Heading("One", major=True), Space(2), PageBreak(), Figure("a-square", Square(), ("A square.",))
    lines = render(Document("Week", blocks, (x,), subtitle="Key"), 20, ascii_only=True).splitlines()
    assert lines == ["Week", "====", "", "Key", "", "One", "===", "", "", "", "", "#" * 20, "", "A square."]

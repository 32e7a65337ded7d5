import re

from heatsym.model.steps import claim, label
from heatsym.writing.document import Display, Emphasis, Figure, Table
from heatsym.writing.formats.markdown import render
from tests.writing.formats.pages import Square, document, rod, text, too_wide, u, x


def test_a_stacked_display():
    page = document(Display((claim(u, x + x**2, "<", 1),), ".", stacked=True))
    expected = ["$$", r"\begin{aligned}", r"u &= x^{2} + x \cr", r"&\lt 1.", r"\end{aligned}", "$$"]
    assert render(page).splitlines() == expected


def test_emphasis_leaves_mathematics_outside():
    page = document(text(Emphasis(("Case ", label(x, 0), ", the middle.")), " Then"))
    assert render(page) == "*Case* $x = 0$, *the middle.* Then\n"


def test_a_bar_does_not_split_a_cell():
    page = document(Table((("a|b",),), (((abs(x),),),)))
    assert render(page).splitlines() == [r"| a\|b |", "| :-: |", r"| $\left\vert x\right\vert$ |"]


def test_mathematics_holds_nothing_that_markdown_would_take():
    formulas = re.findall(r"\$\$?([^$]+)\$\$?", render(rod()) + render(too_wide()))
    assert len(formulas) > 50
    for formula in formulas:
        assert not re.search(r"\\[^A-Za-z]|[<>|*]|[^\w ]_|\n[-+\n]", formula), formula


def test_text_stays_text():
    page = document(text("1. <script> *a* $5"))
    assert render(page) == "1\\. &lt;script&gt; \\*a\\* <span>&#36;</span>5\n"


def test_a_figure_is_embedded_unless_it_has_an_address():
    page = document(Figure("a-square", Square(), ("Against ", x, ".")))
    assert render(page) == "![a square](data:image/png;base64,UE5H)\n\nAgainst $x$.\n"
    assert render(page, image=lambda figure: f"rod (1)/{figure.name}.png").startswith(
        "![a square](rod%20%281%29/a-square.png)"
    )

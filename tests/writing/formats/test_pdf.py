import subprocess

import typst

from heatsym.model.steps import claim
from heatsym.writing.document import Display, PageBreak, Space
from heatsym.writing.formats.pdf import render, source
from tests.support.programs import require_program
from tests.writing.formats.pages import QUOTED, document, rod, sheet, text, too_wide, x


def printed(page):
    command = [require_program("pdftotext"), "-raw", "-", "-"]
    return subprocess.run(command, input=render(page), capture_output=True, check=True).stdout.decode()


def test_the_bytes_hold_no_date_and_never_change():
    assert render(rod()) == render(rod())
    assert b"CreationDate" not in render(rod())


def test_any_text_stays_text():
    words = "".join(printed(sheet()).split())
    assert words.count(QUOTED.replace(" ", "")) == 8
    assert "1.Жук[U+6C34]" in words
    assert "[U+1F600]" in words


def test_a_break_or_a_long_space_turns_the_page():
    pages = printed(document(text("one"), PageBreak(), text("two"), Space(60), text("three"), PageBreak())).split("\f")
    assert [page.split() for page in pages] == [["one", "1"], ["two", "2"], ["three", "3"], []]


def test_a_formula_stays_in_its_sentence():
    line = printed(document(text("Take ", x, " as the place."))).splitlines()[0]
    assert line.split() == ["Take", "\N{MATHEMATICAL ITALIC SMALL X}", "as", "the", "place."]


def test_typst_has_nothing_to_warn_of():
    for page in rod(), sheet(), too_wide():
        _, warnings = typst.compile_with_warnings(source(page).encode(), ignore_system_fonts=True)
        assert not warnings


def test_a_framed_answer_is_not_split_between_pages():
    answer = Display((claim(x, *range(101, 109)),), stacked=True, boxed=True)
    first, second, _ = printed(document(text("one"), Space(45), answer)).split("\f")
    assert first.split() == ["one", "1"]
    assert "101" in second and "108" in second

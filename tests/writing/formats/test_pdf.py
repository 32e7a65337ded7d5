import subprocess

from heatsym.writing.document import PageBreak, Space
from heatsym.writing.formats.pdf import render
from tests.support.programs import require_program
from tests.writing.formats.pages import QUOTED, document, rod, sheet, text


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

import io
import sys

import pytest

from heatsym.errors import HeatsymError
from heatsym.reading.files import decode, read_source

TEXT = "u_t = ½ u_xx\nu(0,t) = 20° – 5\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_every_usual_encoding_gives_the_same_text(encoding, line_end):
    assert decode(TEXT.replace("\n", line_end).encode(encoding)) == TEXT


@pytest.mark.parametrize("data", [b"%PDF-1.7\n", b"\x00\x00\x00\x01\x81"])
def test_a_file_that_is_not_text_is_refused(data):
    with pytest.raises(HeatsymError, match="not a text file"):
        decode(data)


def test_an_argument_is_a_file_or_standard_input(tmp_path, monkeypatch):
    (tmp_path / "rod.txt").write_text(TEXT, "utf-16")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TEXT.encode("cp1252"))))
    assert read_source(str(tmp_path / "rod.txt")) == read_source("-") == TEXT


@pytest.mark.parametrize(
    "text", [TEXT, "", "1/2", "x/L", "0.5", r"\frac{x}{2}", "sin(x)", "u_t = " + "x" * 5000, "a\0b"]
)
def test_mathematics_is_not_taken_for_a_file(text):
    assert read_source(text) == text


@pytest.mark.parametrize("name", ["rod.txt", "my sheet (2).tex", "../rod", "~/no/rod", r"C:\work\rod", "problem3"])
def test_a_mistyped_name_is_a_missing_file(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(HeatsymError, match="There is no file"):
        read_source(name)


def test_a_near_name_is_suggested(tmp_path):
    (tmp_path / "rod.txt").touch()
    with pytest.raises(HeatsymError, match=r"Did you mean '.*rod\.txt'"):
        read_source(str(tmp_path / "rdo.txt"))


def test_a_folder_or_a_huge_file_is_refused(tmp_path):
    (tmp_path / "big").write_bytes(b"x" * 100_000)
    with pytest.raises(HeatsymError, match="cannot be read"):
        read_source(str(tmp_path))
    with pytest.raises(HeatsymError, match="too large"):
        read_source(str(tmp_path / "big"))

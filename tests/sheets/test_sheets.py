import re
import subprocess

import pytest
from click.testing import CliRunner

import heatsym
from heatsym.cli import main
from tests.support.programs import compile_latex, require_program
from tests.test_docs import ROOT

HOSTILE = r"100% of a_b \input{/etc/passwd} #1 <script> $x$ @ref *bold* // ~^&"
SHEET = f"""
title = '{HOSTILE}'
[[problems]]
problem = "u_t = k u_xx; u(0,t) = u(L,t) = 0; u(x,0) = T0"
wording = 'A rod of length {{L}}, {{not a name}}. {HOSTILE}'
points = 2.5
values = {{ L = [2, 3, "pi"], T_0 = [10, 20], k = 0.1 }}
[[problems]]
problem = "T_t = T_yy; T_y(0,t) = T_y(1,t) = 0; T(y,0) = a b y"
points = 1
values = {{ a = [1, 2], b = [1, 2] }}
options = {{ detail = "brief" }}
"""


def run(folder, text, *arguments, output="out"):
    (folder / "sheet.toml").write_text(text, encoding="utf-8")
    command = ["sheet", str(folder / "sheet.toml"), "-o", str(folder / output), *arguments]
    return CliRunner().invoke(main, command, catch_exceptions=False)


def words_of(pdf):
    output = subprocess.run([require_program("pdftotext"), pdf, "-"], capture_output=True, check=True).stdout
    return " ".join(output.decode().split())


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_handout_and_a_key_in_which_words_stay_words(tmp_path):
    assert run(tmp_path, SHEET).exit_code == 0
    out = tmp_path / "out"
    handout, key = words_of(out / "handout.pdf"), words_of(out / "key.pdf")
    assert handout.count(HOSTILE) == key.count(HOSTILE) == 2
    assert "A rod of length 2, {not a name}." in handout
    assert "Problem 1 (2.5 points)" in handout
    assert "3.5 points in all" in handout
    assert "Separate the variables" in key
    assert "Separate" not in handout
    for name in ("handout.tex", "key.tex"):
        assert "/etc/passwd" in words_of(compile_latex((out / name).read_text(), tmp_path))
    assert heatsym.read((out / "problem-1.txt").read_text()) == heatsym.read(
        "u_t = u_xx/10; u(0,t) = u(2,t) = 0; u(x,0) = 10"
    )


def test_versions_are_distinct_even_and_reproducible(tmp_path):
    for output, seed in (("a", "1"), ("b", "1"), ("c", "2")):
        assert run(tmp_path, SHEET, "--variants", "12", "--seed", seed, "--no-pdf", output=output).exit_code == 0
    first = contents(tmp_path / "a")
    versions = [tuple(first[f"version-{number:02}/problem-{j}.txt"] for j in (1, 2)) for number in range(1, 13)]
    assert len(set(versions)) == 12
    assert [len(set(column)) for column in zip(*versions, strict=True)] == [6, 3]
    assert first == contents(tmp_path / "b") != contents(tmp_path / "c")


@pytest.mark.parametrize(
    ("change", "arguments", "words"),
    [
        (("a b y", "a b y("), [], "Problem 2: .*bracket"),
        (("k = 0.1", "k = [0.1, -1]"), ["--variants", "12"], r"Problem 1 \(with .*k = -1\): .*positive"),
        (("points = 1", "pionts = 1"), [], "Problem 2: .*Did you mean points"),
        (("a = [1, 2]", "q = [1, 2]"), [], "Problem 2: .*no q"),
        (('"brief"', '"short"'), [], "Problem 2: .*brief, standard or full"),
        (("points = 2.5", "points = 'few'"), [], "Problem 1: .*a number"),
        (("title =", "title"), [], "not valid TOML"),
        (("title =", "format_version = 9\ntitle ="), [], "format version 9"),
        (("", ""), ["--variants", "19"], "only 18 different versions"),
    ],
)
def test_a_fault_is_named_and_nothing_is_touched(tmp_path, change, arguments, words):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "key.tex").write_text("last week")
    result = run(tmp_path, SHEET.replace(*change), "--no-pdf", *arguments)
    assert result.exit_code == 2
    assert re.search(words, result.stderr)
    assert contents(tmp_path / "out") == {"key.tex": b"last week"}


def test_a_file_that_cannot_be_written_spares_the_others(tmp_path):
    (tmp_path / "out" / "key.tex").mkdir(parents=True)
    (tmp_path / "out" / "handout.tex").write_text("last week")
    assert run(tmp_path, SHEET, "--no-pdf").exit_code == 2
    assert contents(tmp_path / "out") == {"handout.tex": b"last week"}


def test_the_sheet_in_the_manual(tmp_path):
    text = re.search(r"```toml[^\n]*\n(.*?)```", (ROOT / "docs" / "sheets.md").read_text("utf-8"), re.DOTALL)[1]
    assert run(tmp_path, text).exit_code == 0
    assert "A rod 10 cm long, at 20 degrees" in words_of(tmp_path / "out" / "handout.pdf")

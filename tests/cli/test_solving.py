import math
import os
import subprocess
import sys

import pytest
from click.testing import CliRunner

from heatsym.cli import main
from tests.support.programs import compile_latex

ROD = "u_t = k u_xx; u(0,t) = u(pi,t) = 0; u(x,0) = 7"


def run(*arguments, **options):
    return CliRunner().invoke(main, arguments, catch_exceptions=False, **options)


def test_solve_prints_the_derivation():
    result = run("solve", ROD)
    assert result.exit_code == 0
    assert "14/(nπ) (1 − (−1)ⁿ) sin(nx) e^(−kn²t)" in result.stdout


def test_a_problem_may_be_a_file_or_standard_input(tmp_path):
    (tmp_path / "rod.txt").write_text(ROD, encoding="utf-16")
    assert (
        run("solve", str(tmp_path / "rod.txt")).stdout
        == run("solve", "-", input=ROD).stdout
        == run("solve", ROD).stdout
    )


def test_a_problem_may_begin_with_a_minus_sign():
    assert run("solve", "-u_xx + u_t = 0; u(0,t) = u(1,t) = 0; u(x,0) = 1").exit_code == 0


def test_the_latex_file_compiles(tmp_path):
    assert run("solve", ROD, "-o", str(tmp_path / "rod.tex")).exit_code == 0
    assert compile_latex((tmp_path / "rod.tex").read_text(), tmp_path).exists()


def test_the_problem_file_is_never_overwritten(tmp_path):
    path = tmp_path / "rod.txt"
    path.write_text(ROD)
    assert run("solve", str(path), "-o", str(path)).exit_code == 2
    assert path.read_text() == ROD


def test_eval_prints_a_number():
    result = run(
        "eval", "u_t = k u_xx; u(0,t) = u(L,t) = 0; u(x,0) = sin(pi x/L)", "--at", "x=L/2,t=2", "--set", "k=1/4,L=pi"
    )
    assert float(result.stdout) == pytest.approx(math.exp(-0.5), rel=1e-9)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "u_t = u_xx; u(0,t) = 0; u(1,t) = 0"], "initial"),
        (["solve", "rod.txt"], "no file"),
        (["solve", ROD, "--set", "k"], "name=value"),
        (["solve", ROD, "--set", "q=1"], "no q"),
        (["solve", ROD, "-o", "no/such/folder/rod.tex"], "folder does not exist"),
        (["eval", ROD, "--at", "x=1,t=1"], "needed for k"),
    ],
)
def test_bad_input_gets_a_message_and_status_2(arguments, words):
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr


def test_a_console_that_is_not_utf8_gets_ascii():
    environment = os.environ | {"PYTHONIOENCODING": "cp437", "COLUMNS": "61"}
    output = subprocess.run(
        [sys.executable, "-m", "heatsym", "solve", ROD], env=environment, capture_output=True, check=True
    ).stdout
    assert b"14/(n pi)" in output
    assert max(map(len, output.decode("ascii").splitlines())) <= 60


def test_help_does_not_load_sympy():
    script = "import sys, heatsym.cli\ntry: heatsym.cli.main(['--help'])\nfinally: assert 'sympy' not in sys.modules"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=False).returncode == 0

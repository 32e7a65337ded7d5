"""`verify` and `time_until` through the library and the command, and the sections that they add."""

import json
from dataclasses import replace

import pytest
from click.testing import CliRunner

import heatsym
from heatsym import HeatsymError
from heatsym.api import solver
from heatsym.cli import main
from heatsym.solving import derive
from tests.support.audit import faults
from tests.support.problems import PROBLEMS
from tests.support.programs import compile_latex

ROD = "u_t = k u_xx; u(0,t) = u(40,t) = 0; u(x,0) = 30"
RESONANT = "u_t = u_xx + x exp(-r t); u(0,t) = u(pi,t) = 0; u(x,0) = 0"


def run(*arguments):
    return CliRunner().invoke(main, ["solve", *arguments], catch_exceptions=False)


def flowing(page):
    return " ".join(str(page).split())


def test_verifying_adds_the_section_to_later_pages():
    solution = heatsym.solve(ROD)
    plain = solution.render()
    assert "passes all three" in solution.render(verify=True)
    assert solution.render() == plain
    result = solution.verify(k=0.25)
    assert result
    assert all(0 <= check.difference <= check.tolerance for check in result.checks)
    assert "with k = 1/4." in flowing(result)
    assert solution.render().endswith(str(result))
    assert solution.render("markdown").endswith(result._repr_markdown_())
    assert json.loads(solution.render("json"))["steps"][-1]["facts"]["status"] == "passed"
    assert solution.render(verify=False) == plain


def test_the_samples_are_named_and_meet_the_assumptions():
    text = "u_t = u_xx - h u; u(0,t) = A(t); u(L,t) = 0; u(x,0) = {1 for x < a; 0 otherwise}; h < 0"
    result = heatsym.solve(text).verify(L=0.5)
    assert result.passed
    assert "with L = 1/2, taking a = 1/4, h = −" in flowing(result)
    assert "A(t) = cos(8t) as samples" in flowing(result)


@pytest.mark.parametrize(
    ("text", "constants", "afresh"),
    [(RESONANT, {"r": 5}, False), (RESONANT, {"r": 9}, True), (PROBLEMS["robin-symbolic"], {"h": -2}, True)],
)
def test_values_that_the_formula_does_not_cover_are_solved_again(text, constants, afresh):
    result = heatsym.solve(text).verify(**constants)
    assert (result.passed, "does not cover" in flowing(result)) == (True, afresh)


def test_the_estimate_is_worked_in_the_constants():
    page = run(ROD, "--time-until", "2", "--at", "x=20,k=1").stdout
    assert "t ≈ 1600/(kπ²) ln(60/π) ≈ 478.17" in page


def test_the_page_says_so_when_the_value_is_never_reached():
    result = run(ROD, "--set", "k=1", "--time-until", "-5")
    assert result.exit_code == 0
    assert "never reaches −5: it stays above, and tends to 0." in flowing(result.stdout)


def test_both_sections_compile_and_pass_the_audit(tmp_path):
    solution = heatsym.solve(PROBLEMS["robin-right"])
    assert compile_latex(solution.render("latex", verify=True, time_until=0.1), tmp_path).exists()
    derivation = derive(solution.problem)
    steps = (*derivation.steps, solution._solver.timing(0.1, {}).step, solution.verify()._section)
    assert list(faults(replace(derivation, steps=steps))) == []


def test_the_exit_status_follows_the_check(monkeypatch):
    assert run(ROD, "--verify").exit_code == 0
    assert run(ROD.replace("= 30", "= sin(1000 pi x)"), "--verify").exit_code == 3
    other = derive(heatsym.read(ROD.replace("30", "31")))
    monkeypatch.setattr(solver, "derive", lambda problem, *_: replace(other, problem=problem))
    result = run(ROD, "--verify")
    assert result.exit_code == 1
    assert "fails the check" in result.stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--time-until", "1"], "needed for k"),
        (["--time-until", "1", "--at", "k=1,t=2"], "takes no value"),
        (["--time-until", "1", "--at", "k=1,x=41"], "outside the rod"),
        (["--time-until", "q", "--at", "k=1"], "must be a number"),
        (["--at", "x=1"], "needs --time-until"),
        (["--verify", "--at", "k=-1"], "must be positive"),
    ],
)
def test_bad_input_gets_a_message(arguments, words):
    result = run(ROD, *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr


def test_a_place_must_be_named():
    with pytest.raises(HeatsymError, match="names with their values"):
        heatsym.solve(ROD).render(time_until=1, at=20)

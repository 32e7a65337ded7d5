"""Each option of a page has its effect, from Python and from the command line."""

import pytest
from click.testing import CliRunner

import heatsym
from heatsym.cli import main

ROD = "u_t = k u_xx; u_x(0,t) = u_x(2,t) = 0; u(x,0) = x"


@pytest.mark.parametrize(
    ("options", "flags", "present", "absent"),
    [
        ({"separation": "+lambda"}, ["--separation", "+lambda"], "X'' − λX = 0", "X'' + λX"),
        ({"separation": "-lambda^2"}, ["--separation", "-lambda^2"], "That is safe", "cosh"),
        ({"partials": True}, ["--partials"], "∂²u/∂x²", "uₓₓ"),
        ({"exponentials": True}, ["--exponentials"], "c₁ e^(μx) + c₂ e^(−μx)", "cosh"),
        ({"letters": "A,B"}, ["--letters", "A,B"], "Aₙ cos", "aₙ"),
        ({"half_constant": True}, ["--half-constant"], "a₀/2 + Σ", "a₀ + Σ"),
        ({"answer_only": True}, ["--answer-only"], "u(x,t) = 1 − Σ", "Separate"),
        ({"preface": True}, ["--preface"], "Fourier", "Figures"),
        ({"figures": "profiles", "at": {"k": 3}}, ["--figure", "profiles", "--at", "k=3"], "Here k = 3", "Fourier"),
    ],
)
def test_an_option_changes_the_page(options, flags, present, absent):
    page = heatsym.solve(ROD).render(**options)
    assert present in " ".join(page.split())
    assert absent not in page
    assert CliRunner().invoke(main, ["solve", ROD, *flags], env={"COLUMNS": "89"}).stdout == page


def test_the_short_route_is_not_taken_where_a_mode_can_grow():
    page = heatsym.solve("u_t = u_xx; u(0,t) = 0; u_x(1,t) = 3u(1,t); u(x,0) = x").render(separation="-lambda^2")
    assert "one negative eigenvalue" in " ".join(page.split())


@pytest.mark.parametrize(
    ("format", "options", "words"),
    [
        ("text", {"detial": "full"}, "Did you mean detail"),
        ("text", {"letters": "k"}, "already in use"),
        ("text", {"letters": r"\input"}, "single letter"),
        ("text", {"preface": "yes"}, "true or false"),
        ("html", {"beamer": True}, "kinds of LaTeX"),
        ("latex", {"figures": ["profiles"]}, "needs a number for k"),
        ("docx", {}, "no format"),
    ],
)
def test_a_bad_option_is_named(format, options, words):
    with pytest.raises(heatsym.HeatsymError, match=words):
        heatsym.solve(ROD).render(format, **options)


@pytest.mark.parametrize(
    ("suffix", "start"), [("pdf", b"%PDF"), ("html", b"<!doctype html"), ("ipynb", b"{"), ("tex", b"\\documentclass")]
)
def test_each_suffix_gives_its_format(tmp_path, suffix, start):
    heatsym.solve(ROD, k=1).save(tmp_path / f"rod.{suffix}", figures=["profiles"])
    assert (tmp_path / f"rod.{suffix}").read_bytes().lower().startswith(start.lower())


def test_markdown_keeps_its_figures_beside_it(tmp_path):
    heatsym.solve(ROD, k=1).save(tmp_path / "my rod.md", figures=["history"])
    assert "(my%20rod-history.svg)" in (tmp_path / "my rod.md").read_text()
    assert "<svg" in (tmp_path / "my rod-history.svg").read_text()


def test_plot_returns_labelled_axes():
    axes = heatsym.solve(ROD).plot(times=[0, 0.5], k=1)
    assert "x" in axes.get_xlabel()
    assert "t" in heatsym.solve(ROD).plot(x=1, until=3, k=1).get_xlabel()

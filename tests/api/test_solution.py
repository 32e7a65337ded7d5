import json
import math
import pickle

import numpy as np
import pytest
import sympy as sp

import heatsym

ROD = "u_t = k u_xx; u(0,t) = u(8,t) = 0; u(x,0) = T_0"


def by_images(x, t, length=8.0):
    """The unit rod with cold ends, from error functions."""
    step = [math.erf((x - j * length) / (2 * math.sqrt(t))) for j in range(-20, 22)]
    return sum((-1) ** j * (step[j] - step[j + 1]) / 2 for j in range(41))


@pytest.fixture(scope="module")
def rod():
    return heatsym.solve(ROD)


@pytest.mark.parametrize(("x", "t"), [(3, 2.0), (0.01, 1e-4), (1e-7, 1e-14), (7.5, 30)])
def test_ten_digits_at_any_time(rod, x, t):
    assert rod.evaluate(x=x, t=t, k=1, T0=5) == pytest.approx(5 * by_images(x, t), rel=1e-9)


def test_time_zero_gives_the_initial_data(rod):
    assert rod.evaluate(x=1, t=0, k=1, T_0=5) == 5


def test_arrays_broadcast(rod):
    places, times = np.linspace(0, 8, 9), np.array([[0.5], [2.0]])
    expected = [[by_images(x, t) for x in places] for t in (0.5, 2.0)]
    assert rod.evaluate(x=places, t=times, k=1, T_0=1) == pytest.approx(np.array(expected), abs=1e-9)
    assert rod.evaluate(x=3, t=1, k=np.array([1, 2]), T_0=1) == pytest.approx([by_images(3, 1), by_images(3, 2)])


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"x": 9, "t": 1, "k": 1, "T_0": 1}, "x = 9"),
        ({"x": 1, "t": -1, "k": 1, "T_0": 1}, "t = -1"),
        ({"x": 1, "t": 1, "T_0": 1}, "needed for k"),
        ({"x": 1, "t": 1, "K": 1, "T_0": 1}, "Did you mean k"),
        ({"x": 1, "t": 1, "k": -1, "T_0": 1}, "must be positive"),
        ({"x": 1, "t": 1, "k": math.nan, "T_0": 1}, "value of k"),
        ({"x": 1, "t": 1, "k": 1, "T_0": 1, "T0": 2}, "twice"),
    ],
)
def test_a_bad_point_is_named(rod, values, words):
    with pytest.raises(heatsym.HeatsymError, match=words):
        rod.evaluate(**values)


def test_a_value_must_keep_what_the_problem_states():
    with pytest.raises(heatsym.HeatsymError, match="states that h < 0"):
        heatsym.solve("u_t = u_xx - h u; u(0,t) = u(1,t) = 0; u(x,0) = 1; h < 0", h=2)


def test_an_open_function_has_no_value():
    with pytest.raises(heatsym.HeatsymError, match=r"f\(x\) unspecified"):
        heatsym.solve("u_t = u_xx; u(0,t) = u(1,t) = 0; u(x,0) = f(x)").evaluate(x=0.5, t=1)


def test_data_with_no_closed_form_still_evaluates():
    # exp(cos x) = I_0(1) + 2 sum I_n(1) cos(n x)
    solution = heatsym.solve("u_t = u_xx; u_x(0,t) = u_x(pi,t) = 0; u(x,0) = exp(cos(x))")
    terms = (float(sp.besseli(n, 1)) * math.cos(n) * math.exp(-0.1 * n * n) * (2 if n else 1) for n in range(15))
    assert solution.expr.has(sp.Integral)
    assert solution.evaluate(x=1, t=0.1) == pytest.approx(sum(terms), rel=1e-9)


def test_expr_and_partial_sums_are_plain_sympy(rod):
    at = {"x": 3, "t": 2, "k": 1, "T_0": 1}
    (total,) = rod.expr.atoms(sp.Sum)
    assert total.limits == ((sp.Symbol("n"), 1, sp.oo),)
    assert float(rod.partial_sum(15).subs(at)) == pytest.approx(by_images(3, 2))
    assert len(rod.partial_sum(5, k=1, T_0=1).args) == 3


def test_partial_sums_have_numbers_for_roots():
    solution = heatsym.solve("u_t = u_xx; u_x(0,t) = 0; u_x(1,t) + h u(1,t) = 0; u(x,0) = 1")
    # The plane wall with Biot number 1, from the one-term tables: 1.1191 and 0.8603.
    assert float(solution.partial_sum(1, h=1).subs({"x": 0, "t": 1})) == pytest.approx(
        1.1191 * math.exp(-(0.8603**2)), rel=2e-4
    )
    with pytest.raises(heatsym.HeatsymError, match="depend on h"):
        solution.partial_sum(3)


def test_json_holds_the_problem_the_answer_and_the_steps(rod):
    text = rod.render("json")
    content = json.loads(text)
    assert content["format_version"] == 1
    assert content["problem"]["constants"] == ["T_0", "k"]
    assert content["answer"]["sympy"] == str(rod.expr)
    assert [step["kind"] for step in content["steps"]] == [step.kind for step in rod.steps]
    assert heatsym.read(text) == rod.problem


def test_json_of_a_later_release_is_refused(rod):
    with pytest.raises(heatsym.HeatsymError, match="format version 7"):
        heatsym.read(rod.render("json").replace('"format_version": 1', '"format_version": 7'))


def test_save_goes_by_suffix_and_keeps_the_old_file_on_failure(rod, tmp_path):
    path = tmp_path / "rod.tex"
    rod.save(path)
    with pytest.raises(heatsym.HeatsymError, match="brief, standard or full"):
        rod.save(path, detail="all")
    assert path.read_text() == rod.render("latex")
    assert list(tmp_path.iterdir()) == [path]
    with pytest.raises(heatsym.HeatsymError, match="suffix"):
        rod.save(tmp_path / "rod.doc")


def test_a_solution_shows_itself_in_jupyter_and_can_be_pickled(rod):
    assert r"\boxed" in rod._repr_markdown_()
    assert pickle.loads(pickle.dumps(rod)).expr == rod.expr

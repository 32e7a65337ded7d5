import math

import mpmath
import pytest
import sympy as sp

from heatsym.algebra.numeric import Formula, compiled, value_of
from heatsym.errors import HeatsymError
from heatsym.model.forms import Bracket, Cases, Definite, Held, Index, Over, Plus, Power, Ref, Times, Total

x, y = sp.symbols("x y")
n = Index("n")
R = sp.Rational
STEP = Cases(sp.Tuple(1, x < 1), sp.Tuple(x, sp.And(x > 1, x <= 2)))


@pytest.mark.parametrize(
    "expression",
    [
        *(f(x) for f in (sp.sin, sp.tan, sp.cot, sp.sech, sp.asin, sp.acot, sp.asinh, sp.atanh, sp.erf, sp.erfc)),
        sp.besselj(1, x) * sp.bessely(0, x) + sp.log(x) ** 3 + x**x + sp.E * sp.pi / sp.sqrt(x),
        sp.Abs(x - 1) + sp.sign(x - 1) + sp.Min(x, x**2) + sp.Max(x, 2) + sp.floor(-9 * x) + sp.ceiling(9 * x),
    ],
)
def test_functions_agree_with_sympy(expression):
    expected = float(expression.subs(x, R(3, 10)).evalf(30))
    assert compiled(expression, [x])(0.3) == pytest.approx(expected, rel=1e-14)
    assert float(value_of(expression, {x: R(3, 10)})) == pytest.approx(expected, rel=1e-15)


@pytest.mark.parametrize(
    ("expression", "at", "expected"),
    [
        (Times(Over(2, 50), Held(Plus(x, sp.S.One)), Power(-1, x)), 3, -0.16),
        (Bracket(y**2, y, 1, x), 3, 8),
        (Total(n * x, n, 1, 4, sp.Tuple(2)), 2, 16),
        (Definite(Definite(x * y, y, 0, x), x, 0, x), 2, 2),
        (Definite(y * sp.DiracDelta(2 * y - 1) + 1, y, x, 0), 1, -1.25),
        (Definite(Definite(x * sp.DiracDelta(x - y), x, 0, 1), y, 0, x), 3, 0.5),
        (STEP, 2, 2),
        (STEP, 1, math.nan),
        (sp.sqrt(x), -1, math.nan),
        (x ** R(1, 3), -8, math.nan),
        (sp.I * x, 1, math.nan),
        (-1 / x, 0, -math.inf),
        (sp.log(x), 0, -math.inf),
        (sp.sinh(x), -1000, -math.inf),
        (x**999, -10, -math.inf),
        (sp.Heaviside(-x) * sp.exp(x), 1000, 0),
        (sp.Heaviside(x) + 2 * sp.Heaviside(x, 0) + sp.DiracDelta(x - 1), 0, 0.5),
        (Definite(1 / y, y, 0, x), 1, math.nan),
    ],
)
def test_forms_and_edge_cases(expression, at, expected):
    assert compiled(expression, [x])(at) == pytest.approx(expected, nan_ok=True)


def test_conditions_and_references():
    assert compiled(sp.Or(x < 0, x >= y), [x, y])(2, 2) is True
    assert compiled(Ref.named("mu", n + 1), [n], {"mu": [5.0, 6.0, 7.0].__getitem__})(1) == 7


@pytest.mark.parametrize("expression", [y, sp.Function("f")(x), Ref.named("mu", 1)])
def test_what_has_no_value_is_named(expression):
    with pytest.raises(HeatsymError, match=r"\b(y|f|mu)\b"):
        compiled(expression, [x])


@pytest.mark.parametrize(
    ("expression", "at", "expected"),
    [
        (sp.exp(x) - 1 - x, R(1, 10**50), 5e-101),
        (sp.cosh(x) - sp.sinh(x), sp.Integer(100), math.exp(-100)),
        (sp.sin(x) ** 2 + sp.cos(x) ** 2 - 1, R(7, 3), 0),
        (sp.sqrt(sp.sin(x)), sp.pi, 0),
        (1 / sp.sin(x), sp.pi, math.nan),
        (sp.log(x), sp.Integer(-1), math.nan),
        (sp.Heaviside(sp.cos(x) - 1), R(1, 10**30), 0),
        (sp.Heaviside(sp.sin(x)), sp.pi, 0.5),
        (Definite(sp.cos(y), y, 0, x), sp.pi, 0),
    ],
)
def test_value_of_survives_cancellation(expression, at, expected):
    assert float(value_of(expression, {x: at})) == pytest.approx(expected, rel=1e-15, abs=0, nan_ok=True)
    assert mpmath.mp.prec == 53


def test_the_error_bound_covers_the_error():
    formula = Formula(sp.expand((x - 1) ** 20), [x])
    rough = formula.ball(1.25)
    assert abs(rough.value - 0.25**20) <= rough.error < 1e-6
    assert formula.sharp(1.25).value == pytest.approx(0.25**20, rel=1e-14, abs=0)


@pytest.mark.parametrize(
    ("integrand", "expected"),
    [
        (1 / sp.sqrt(y * (1 - y)), math.pi),
        (sp.log(y) + sp.log(1 - y), -2),
        (y ** R(-2, 3), 3),
        (sp.Abs(sp.sin(7 * sp.pi * y)), 2 / math.pi),
        (sp.cos(200 * y), math.sin(200) / 200),
        (1e8 * sp.exp(-(10**8) * (1 - y)) * 1e-4, 1e-4),
        (1 + sp.exp(-(10**10) * (y - R(3, 10)) ** 2), 1 + math.sqrt(math.pi) * 1e-5),
        (Cases(sp.Tuple(1000, sp.And(y > R(3, 10), y < R(301, 1000))), sp.Tuple(0, True)), 1),
    ],
)
def test_awkward_integrals(integrand, expected):
    ball = Formula(Definite(integrand, y, 0, 1), []).ball()
    assert ball.value == pytest.approx(expected, rel=1e-8 if integrand.has(-(10**8)) else 1e-11)
    assert ball.error < 1e-9

import random

import pytest
import sympy as sp

from heatsym.algebra.tidy import tidy
from heatsym.model.forms import Held, Index, plain
from heatsym.writing.notation import to_ascii

n, L, T = Index("n"), sp.Symbol("L"), sp.Symbol("T")
sign, odd = (-1) ** n, Held(2 * n - 1)


@pytest.mark.parametrize(
    ("messy", "count", "expected"),
    [
        (40 / (n * sp.pi) - 40 * sign / (n * sp.pi), n, "40/(n pi) (1 - (-1)^n)"),
        (-2 * sign / n, n, "2 (-1)^(n + 1)/n"),
        (1 / Held(n - 3) - 1 / Held(n + 3), n, "6/(n^2 - 9)"),
        (sign * sign - 1, n, "0"),
        (8 / odd**3 + 4 / odd**3, odd, "12/(2n - 1)^3"),
        (T / L - 3 * T / L + L / L, None, "1 - 2T/L"),
        (sp.cosh(2) * sp.exp(2) / (sp.sinh(2) * sp.E), None, "e coth(2)"),
    ],
)
def test_textbook_forms(messy, count, expected):
    assert to_ascii(tidy(messy, count)).replace(" ", "") == expected.replace(" ", "")


@pytest.mark.parametrize("seed", range(40))
def test_the_value_never_changes(seed):
    draw = random.Random(seed)
    tops = [sign, L, T - 1, n, sp.pi, sp.exp(L / 2), sp.exp(-L), sp.sqrt(2), sp.cos(n * sp.pi / 3), sp.tanh(L), odd]
    bottoms = [n, n - 2, n + 2, n**2 * sp.pi**2 + L**2, L, 1 - sp.exp(L), sp.sinh(L), odd]

    def product(choices, most):
        return sp.Mul(*(Held(factor) for factor in draw.choices(choices, k=draw.randint(0, most))))

    messy = sum(draw.randint(-5, 5) * product(tops, 3) / product(bottoms, 2) for _ in range(4))
    difference = plain(tidy(sp.sympify(messy), draw.choice([n, odd, None]))) - plain(sp.sympify(messy))
    for number in (5, 6):
        assert abs(difference.subs({"n": number, "L": sp.Rational(7, 5), "T": 3}).evalf(30, chop=True)) < 1e-20

import mpmath
import pytest
import sympy as sp

from heatsym.algebra.bessel import decaying, growing
from heatsym.algebra.numeric import Formula, compiled
from heatsym.model.forms import Over, Plus, Times, plain

x, n = sp.symbols("x n")
PLACES = [1e-30, 1e-7, 0.01, 0.49, 0.8935769662791675, 1.49, 1.51, 2.404825557695773, 7.3, 18.9, 19.1, 44, 50, 650.5]


@pytest.mark.parametrize("bits", [53, 128])
@pytest.mark.parametrize("order", [0, 1])
@pytest.mark.parametrize("name", ["besselj", "bessely", "besseli", "besselk"])
def test_the_bound_on_a_bessel_function_holds_and_is_tight(name, order, bits):
    formula = Formula(getattr(sp, name)(order, x), [x])
    for place in PLACES if bits == 53 or name[-1] in "jy" else PLACES[2:3]:
        ball = formula.ball(place, bits=bits)
        with mpmath.workprec(bits + 30):
            exact = getattr(mpmath, name)(order, place)
            assert abs(exact - ball.value) <= ball.error <= 2.0 ** (6 - bits) * max(abs(exact), 1), place


@pytest.mark.parametrize("z", [0.01 + 0.02j, 1 + 1j, 0.6 + 1.5j, 5 + 3j, 14 + 14j, 8 + 18j, 300 + 500j])
def test_modified_functions_off_the_real_axis(z):
    for order in (0, 1):
        assert growing(z)[order] == pytest.approx(complex(mpmath.besseli(order, z) * mpmath.exp(-z)), rel=1e-13)
        assert decaying(z)[order] == pytest.approx(complex(mpmath.besselk(order, z) * mpmath.exp(z)), rel=1e-13)


@pytest.mark.parametrize("count", [1e-9, 2, 711, 5000])
def test_hyperbolic_ratios_do_not_overflow(count):
    mixed = Over(Times(n, sp.cosh(n * x)), Plus(n * sp.cosh(n), 2 * sp.sinh(-n), sp.S.One))
    for ratio in (sp.sinh(n * x) / sp.sinh(n), mixed):
        exact = float(plain(ratio).evalf(30, subs={n: count, x: 0.998}))
        assert compiled(ratio, [n, x])(count, 0.998) == pytest.approx(exact, rel=1e-11)
        assert Formula(ratio, [n, x]).ball(count, 0.998).is_within(1e-10)

import math
import pickle

import mpmath
import pytest

import heatsym
from heatsym import HeatsymError

COLD_ENDS = "u(0,t) = u(1,t) = 0"
UNIFORM = f"u_t = u_xx; {COLD_ENDS}; u(x,0) = 20"


def root(function, lower, upper):
    return float(mpmath.findroot(function, (lower, upper), solver="anderson"))


def test_the_time_and_the_estimate_at_the_hottest_point():
    def middle(t):
        return sum(
            80 / (n * math.pi) * (-1) ** (n // 2) * mpmath.exp(-2 * (n * math.pi) ** 2 * t) for n in range(1, 99, 2)
        )

    time = heatsym.solve(UNIFORM.replace("u_xx", "k u_xx")).time_until(18, k=2)
    assert time == pytest.approx(root(lambda t: middle(t) - 18, 0.01, 0.03), rel=1e-9)
    assert time.estimate == pytest.approx(math.log(80 / (18 * math.pi)) / (2 * math.pi**2))
    assert time.place == pytest.approx(0.5, abs=1e-5)
    assert pickle.loads(pickle.dumps(time)).estimate == time.estimate


def test_the_hottest_point_moves():
    # A Gaussian that drifts and spreads, far from the ends.
    time = heatsym.solve("u_t = u_xx - 3 u_x; u(-4,t) = u(6,t) = 0; u(x,0) = delta(x)").time_until(1)
    assert (time, time.place) == pytest.approx((1 / (4 * math.pi), 3 / (4 * math.pi)), rel=1e-5)


def test_the_first_of_two_crossings_is_found_even_if_they_are_close():
    solution = heatsym.solve("u_t = u_xx; u(0,t) = u(pi,t) = 0; u(x,0) = sin(x) + sin(3x)")
    peak = math.log(9) / 8
    level = (math.exp(-peak) - math.exp(-9 * peak)) * (1 - 1e-6)
    expected = root(lambda t: mpmath.exp(-t) - mpmath.exp(-9 * t) - level, peak - 0.01, peak)
    assert solution.time_until(level, x="pi/2") == pytest.approx(expected, rel=1e-7)
    with pytest.raises(HeatsymError, match="never reaches"):
        solution.time_until(level * (1 + 2e-6), x="pi/2")


def test_a_very_early_crossing():
    time = heatsym.solve(UNIFORM).time_until(10, x=1e-7)
    assert time == pytest.approx((1e-7 / 2 / float(mpmath.erfinv(0.5))) ** 2, rel=1e-8, abs=0)
    assert time.estimate is None
    assert "faster ones still matter" in time.reason


def test_a_crossing_after_a_late_switch():
    solution = heatsym.solve("u_t = u_xx; u(0,t) = {0 for t < 50; 8 otherwise}; u(1,t) = 0; u(x,0) = 0")
    assert solution.time_until(4, x=0.01) - 50 == pytest.approx((0.005 / float(mpmath.erfinv(0.5))) ** 2, rel=1e-5)
    assert (solution.time_until(5), solution.time_until(5).reason) == (50, "the temperature jumps to the value")


def test_a_crossing_after_thousands_of_swings():
    solution = heatsym.solve("u_t = u_xx + 1/100 + sin(30t); u_x(0,t) = u_x(1,t) = 0; u(x,0) = 0")
    crest = next(t for j in range(9999) if (t := (2 * j + 1) * math.pi / 30) / 100 + 1 / 15 > 5)
    expected = root(lambda t: t / 100 + (1 - mpmath.cos(30 * t)) / 30 - 5, crest - 0.05, crest)
    assert solution.time_until(5, x=0.5) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("text", "level", "place", "estimate"),
    [
        (f"u_t = u_xx; {COLD_ENDS}; u(x,0) = sin(2 pi x) - sin(3 pi x)", 0.1, 0.5, math.log(10) / (9 * math.pi**2)),
        (f"u_t = u_xx + 20u; {COLD_ENDS}; u(x,0) = sin(pi x)", 7, 0.5, math.log(7) / (20 - math.pi**2)),
        (f"u_t = u_xx + 8; {COLD_ENDS}; u(x,0) = 0", 0.9, 0.5, math.log(320 / math.pi**3) / math.pi**2),
        (
            f"u_t = u_xx; {COLD_ENDS}; u(x,0) = sqrt(x)",
            0.1,
            0.5,
            math.log(20 * mpmath.quad(lambda x: x**0.5 * mpmath.sinpi(x), [0, 1])) / math.pi**2,
        ),
    ],
    ids=["at a node of the slowest mode", "growing", "steady part", "coefficient left as an integral"],
)
def test_the_estimate(text, level, place, estimate):
    assert heatsym.solve(text).time_until(level, x=place).estimate == pytest.approx(estimate)


def test_a_value_that_holds_from_the_start():
    time = heatsym.solve(UNIFORM).time_until(20, x=0.3)
    assert (time, time.reason) == (0, "the value holds from the start")


@pytest.mark.parametrize(
    ("text", "level", "words"),
    [
        (UNIFORM, 0, "never reaches 0: it stays above, and tends to 0"),
        (f"u_t = u_xx + 8; {COLD_ENDS}; u(x,0) = 0", 1, "never reaches 1: it stays below, and tends to 1"),
        ("u_t = u_xx; u(0,t) = sin(9t); u(1,t) = 0; u(x,0) = 0", 1, "never reaches 1.*oscillation"),
        (f"u_t = u_xx + 20u; {COLD_ENDS}; u(x,0) = x", -1, "never reaches.*exponentially"),
        ("u_t = u_xx + 1/(1 + t); u_x(0,t) = u_x(1,t) = 0; u(x,0) = 0", 100, "could not be settled"),
    ],
)
def test_a_value_that_is_not_reached(text, level, words):
    with pytest.raises(HeatsymError, match=words):
        heatsym.solve(text).time_until(level, x=0.5)


def test_the_problem_keeps_its_own_letters():
    solution = heatsym.solve("v_t = a v_zz; v(0,t) = v(pi,t) = 0; v(z,0) = 4 sin(z)")
    assert solution.time_until(1, z="pi/6", a=3) == pytest.approx(math.log(2) / 3)

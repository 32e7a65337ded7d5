"""The numerical solution against solutions that are known in closed form."""

import math

import pytest

import heatsym
from heatsym.numerics.verification.body import Body
from heatsym.numerics.verification.elements import Elements
from heatsym.numerics.verification.reference import numerical_solution
from heatsym.numerics.verification.stepping import advance

KNOWN = {
    "delta": (
        "u_t = u_xx; u(-9,t) = u(9,t) = 0; u(x,0) = delta(x - 1/10)",
        lambda x, t: math.exp(-((x - 0.1) ** 2) / (4 * t)) / math.sqrt(4 * math.pi * t),
    ),
    "switched end": (
        "u_t = u_xx; u(0,t) = {0 for t < 1/10; 1 otherwise}; u(12,t) = 0; u(x,0) = 0",
        lambda x, t: math.erfc(x / 2 / math.sqrt(t - 0.1)) if t > 0.1 else 0.0,
    ),
    "growth with drift": (
        "u_t = u_xx + u_x; u_x(0,t) - 3 u(0,t) = 0; u_x(1,t) - 3 u(1,t) = 0; u(x,0) = exp(3x)",
        lambda x, t: math.exp(3 * x + 12 * t),
    ),
    "ring": (
        "u_t = u_xx + 5 u_x - u; u(-pi,t) = u(pi,t); u_x(-pi,t) = u_x(pi,t); u(x,0) = cos(2x)",
        lambda x, t: math.cos(2 * (x + 5 * t)) * math.exp(-5 * t),
    ),
}


@pytest.mark.parametrize("name", KNOWN)
def test_it_reaches_its_goal(name):
    (text, exact), places = KNOWN[name], [0.0, 0.3, 0.9]
    for snapshot in numerical_solution(Body(heatsym.read(text)), places, [0.02, 0.15, 0.6], 1e-8):
        assert snapshot.error <= 1e-8
        assert snapshot.values == pytest.approx([exact(x, snapshot.time) for x in places], abs=1e-8 * snapshot.size)


def test_a_weight_makes_the_axis_a_radius():
    """In an insulated sphere of radius 1, sin(mu r)/r decays at the rate mu^2, where tan mu = mu."""
    mu, elements = 4.493409457909064, Elements([0.0, 0.4, 1.0], 12, periodic=False, power=2)
    heat = elements.loader([])(lambda r, _: math.sin(mu * r) / r, 0.0)
    mass, stiffness = elements.matrix((1.0, 0, 0)), elements.matrix((1.0, 1, 1))
    solution, _ = advance(mass, stiffness, lambda _: [0.0] * elements.size, heat, (0.0, 0.1), 6)
    assert elements.value(solution, 0.0) == pytest.approx(mu * math.exp(-0.1 * mu**2), rel=1e-8)

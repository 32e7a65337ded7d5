"""The wave numbers that have no formula, each in a bracket of its own so that none is missed or doubled.

All the work is in z = mu L and the Biot numbers B = h L. A positive eigenvalue solves the phase equation
z - atan(B1/z) - atan(B2/z) = j pi, which has exactly one root for each j from the number of eigenvalues <= 0 upwards.
That is for a rod. A cylinder has a phase equation of the same kind, in the phases of Bessel functions.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache, lru_cache, partial

import mpmath
import sympy as sp
from sympy import Expr

from heatsym.algebra.arithmetic import FLOAT_BITS, Real, Reals, is_finite, reals
from heatsym.algebra.numeric import PRECISIONS, Formula, Sources, value_of
from heatsym.errors import HeatsymError
from heatsym.model.series import Roots

# Gives the value and the slope of a function that is negative before its root and positive after it.
Equation = Callable[[Real], tuple[Real, Real]]


@lru_cache(maxsize=256)
def root_function(roots: Roots, digits: int = 15) -> Callable[[int], Real]:
    """The wave number mu > 0 for each subscript: a float, or an mpmath number for more than 15 digits."""
    bits = FLOAT_BITS if digits <= 15 else 64 * math.ceil(digits / 19 + 0.2)

    @cache
    def root(subscript: int) -> Real:
        if subscript == 0 or subscript < -roots.negatives:
            raise HeatsymError(f"There is no root {roots.name} with the subscript {subscript}.")
        # Only the lowest roots can be near zero, where the equation cancels.
        value = _careful_root(roots, subscript, bits) if subscript <= 2 else _root(roots, subscript, bits)
        return float(value) if bits == FLOAT_BITS else mpmath.mp.make_mpf(value._mpf_)

    return root


def root_sources(*each: Roots | None) -> Sources:
    """The roots as `value_of` and `Formula` look them up."""
    return {roots.name: partial(root_function, roots) for roots in each if roots}


def subscript_of(roots: Roots, mu: Expr, negative: bool = False) -> int | None:
    """The subscript of the eigenvalue mu^2, or -mu^2 if `negative`, or None if that is not an eigenvalue."""
    rough = abs(value_of(mu))
    if not is_finite(rough) or not rough:
        return None
    if negative:
        candidates = range(-1, -roots.negatives - 1, -1)
    else:
        turns = int(rough * value_of(roots.length) / math.pi) + 1 - roots.negatives - roots.has_zero
        candidates = range(max(1, turns - 1), turns + 3)
    for subscript in candidates:
        if abs(root_function(roots)(subscript) - rough) < 1e-12 * rough:
            exact = abs(_number(mu, PRECISIONS[3]))
            if abs(exact - root_function(roots, 60)(subscript)) < 1e-55 * exact:
                return subscript
    return None


@lru_cache(maxsize=256)
def _number(number: Expr, bits: int) -> Real:
    formula = Formula(sp.sympify(number, strict=True), ())
    return reals(bits).convert(formula.ball(bits=max(PRECISIONS[3], 2 * bits)).value)


def _careful_root(roots: Roots, subscript: int, bits: int) -> Real:
    """A root of size z loses up to the digits of z^3 to cancellation."""
    working = 64 * (bits // 64 + 2)
    while True:
        mu = _root(roots, subscript, working)
        z = mu * _number(roots.length, working)
        if z**3 > reals(working).convert(2) ** (bits + 40 - working) or working > 4000:
            return mu
        working *= 2


def _root(roots: Roots, subscript: int, bits: int) -> Real:
    numbers, length = reals(bits), _number(roots.length, bits)
    biots = [_number(transfer, bits) * length for transfer in roots.transfer]
    if roots.inner_radius is not None:
        pi, turns = numbers.constant(sp.pi), subscript + roots.has_zero
        equation = _bessel_phase(_number(roots.inner_radius, bits) / length, biots, turns * pi, numbers)
        # Bessel functions are dear beyond floats, so floats find where to start.
        start = None if bits == FLOAT_BITS else length * _root(roots, subscript, FLOAT_BITS)
        return _solve(equation, max(turns - 2.25, 0) * pi, turns * pi, numbers, start) / length
    if subscript < 0:
        # Of two negative eigenvalues, the one nearer to zero lies on the upper branch.
        branch = 1 if roots.negatives == 2 and subscript == -1 else -1
        equation, lower, upper = _hyperbolic(biots, branch, numbers), numbers.convert(0), 2 - 2 * min(biots)
    else:
        pi, turns = numbers.constant(sp.pi), subscript - 1 + roots.negatives + roots.has_zero
        equation, lower, upper = _phase(biots, turns * pi, numbers), max(turns - 1, 0) * pi, (turns + 1) * pi
    return _solve(equation, lower, upper, numbers) / length


def _phase(biots: list[Real], target: Real, numbers: Reals) -> Equation:
    atan = numbers.function("atan")

    def equation(z: Real) -> tuple[Real, Real]:
        slope = 1 + sum(biot / (z * z + biot * biot) for biot in biots if is_finite(biot))
        return z - target - sum(atan(biot / z) for biot in biots), slope

    return equation


def _bessel_phase(inner: Real, biots: list[Real], target: Real, numbers: Reals) -> Equation:
    """The phase that H = J0 + i Y0 gains across the wall, plus an angle in [0, pi) for each surface's condition.

    It is j pi just at the eigenvalue whose mode has j - 1 zeros. Radii are in units of the wall's thickness.
    """
    sin, cos = numbers.function("sin"), numbers.function("cos")
    atan2 = math.atan2 if numbers.bits == FLOAT_BITS else numbers.function("atan2")

    def surface(z: Real, radius: Real, biot: Real, outward: int) -> tuple[Real, Real]:
        if not radius:
            return numbers.constant(sp.pi) / 2, 0
        x = z * radius
        j0, j1, y0, y1 = numbers.bessels(x)
        # H'/H is growth + i turning. The phase of H less x stays between -pi/2 and -pi/4.
        square, c, s = j0 * j0 + y0 * y0, cos(x), sin(x)
        growth, turning = -(j0 * j1 + y0 * y1) / square, (j1 * y0 - j0 * y1) / square
        value, slope = outward * atan2(y0 * c - j0 * s, j0 * c + y0 * s), outward * radius * (turning - 1)
        if is_finite(biot):
            across, up = biot + outward * z * growth, z * turning
            d_across, d_up = -outward * x * (1 + growth * growth - turning * turning), -2 * x * growth * turning
            value += atan2(up, across)
            slope += numbers.divide(across * d_up - up * d_across, across * across + up * up)
        return value, slope

    def equation(z: Real) -> tuple[Real, Real]:
        inside, outside = surface(z, inner, biots[0], -1), surface(z, inner + 1, biots[1], 1)
        return z - target + inside[0] + outside[0], 1 + inside[1] + outside[1]

    return equation


def _hyperbolic(biots: list[Real], branch: int, numbers: Reals) -> Equation:
    """z coth z + (B1 + B2)/2 ± sqrt(((B1 - B2)/2)^2 + (z/sinh z)^2), which increases with z for either sign."""
    sinh, tanh, sqrt = (numbers.function(name) for name in ("sinh", "tanh", "sqrt"))
    least, most = sorted(biots)

    def equation(z: Real) -> tuple[Real, Real]:
        coth, ratio = 1 / tanh(z), z / sinh(z)
        value, slope = z * coth + (most if branch > 0 else least), coth - ratio * ratio / z
        if is_finite(most):
            half_gap = (most - least) / 2
            radical = sqrt(half_gap * half_gap + ratio * ratio)
            value += branch * ratio * ratio / (radical + half_gap)
            slope += branch * ratio * ratio * (1 / z - coth) / radical
        return value, slope

    return equation


def _solve(equation: Equation, lower: Real, upper: Real, numbers: Reals, start: Real | None = None) -> Real:
    """Newton's method, with a bisection whenever a step would leave the bracket or fails to shrink."""
    z, last_step = start or (lower + upper) / 2, upper - lower
    for _ in range(4 * numbers.bits):
        value, slope = equation(z)
        lower, upper = (z, upper) if value < 0 else (lower, z)
        step = numbers.divide(value, slope)
        if abs(step) <= 16 * numbers.epsilon * z:
            return z - step
        if not (lower < z - step < upper and abs(step) < 0.75 * abs(last_step)):
            step = z - (lower + upper) / 2
        if upper - lower <= 4 * numbers.epsilon * z:
            break
        z, last_step = z - step, step
    return z

"""A whole derivation in LaTeX, against SymPy's `integrate` and `simplify` for the coefficient alone."""

from statistics import geometric_mean

import sympy as sp

import heatsym
from tests.benchmark.timing import Row, seconds, shown

x, L = sp.symbols("x L", positive=True)
n = sp.Symbol("n", integer=True, positive=True)
pi, half = sp.pi, sp.S.Half
# The conditions at the two ends, and the mode on a rod of length 1.
HELD = "u(0,t) = 0; u({0},t) = 0", sp.sin(n * pi * x)
INSULATED = "u_x(0,t) = 0; u_x({0},t) = 0", sp.cos(n * pi * x)
HELD_LEFT = "u(0,t) = 0; u_x({0},t) = 0", sp.sin((n - half) * pi * x)
HELD_RIGHT = "u_x(0,t) = 0; u({0},t) = 0", sp.cos((n - half) * pi * x)

# The ends, and the data as pieces (value, upper limit).
WARM_UP = HELD, [(x**2, 1), (sp.cos(x), pi)]
PROBLEMS = {
    "uniform": (HELD, [(sp.Integer(20), 50)]),
    "parabola": (HELD, [(x * (L - x), L)]),
    "cubic, insulated": (INSULATED, [(x**2 * (3 * L - 2 * x), L)]),
    "degree 6": (HELD, [(x**3 * (1 - x) ** 3, 1)]),
    "degree 12": (HELD, [(x**12 - 3 * x**7 + 2 * x, 1)]),
    "tent": (HELD, [(x, L / 2), (L - x, L)]),
    "three pieces, insulated": (INSULATED, [(x**2, 1), (sp.Integer(1), 2), (3 - x, 3)]),
    "mixed ends, quadratic": (HELD_LEFT, [(x * (2 * L - x), L)]),
    "mixed ends, pieces": (HELD_RIGHT, [(sp.Integer(10), 1), (10 * (2 - x), 2)]),
    "x sin x, special n": (HELD, [(x * sp.sin(x), pi)]),
    "sin 3x, insulated, special n": (INSULATED, [(sp.sin(3 * x), pi)]),
    "exponential": (HELD, [(x * sp.exp(-x), 2)]),
}


def text_of(ends, pieces):
    cases = "{" + "; ".join(f"{value} for x <= {upper}" for value, upper in pieces) + "}"
    return f"u_t = k u_xx; {ends[0].format(pieces[-1][1])}; u(x,0) = {cases if len(pieces) > 1 else pieces[0][0]}"


def derive(text):
    return heatsym.solve(text).render("latex")


def integrate(ends, pieces):
    length = pieces[-1][1]
    mode, lowers = ends[1].subs(x, x / length), [0, *(upper for _, upper in pieces)]
    parts = (sp.integrate(f * mode, (x, lower, upper)) for (f, upper), lower in zip(pieces, lowers, strict=False))
    return sp.simplify(2 * sum(parts) / length)


def rows():
    # Neither side should pay for loading its code.
    derive(text_of(*WARM_UP))
    integrate(*WARM_UP)
    pairs = []
    for name, problem in PROBLEMS.items():
        ours, theirs = seconds(derive, text_of(*problem)), seconds(integrate, *problem)
        pairs.append((ours, theirs))
        yield Row(f"Derivation: {name}", shown(ours), shown(theirs), f"{theirs / ours:.1f} times faster")
    ours, theirs = map(geometric_mean, zip(*pairs, strict=True))
    result = f"{theirs / ours:.1f} times faster"
    yield Row("**Derivations, geometric mean**", shown(ours), shown(theirs), result, "10 times", theirs >= 10 * ours)

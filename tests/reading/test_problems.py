"""Whole problems: statements, derivatives, ends, and what is refused by name."""

import pytest
import sympy as sp

from heatsym.model.forms import Cases
from heatsym.model.problem import Axis, Boundary, Problem
from heatsym.reading import ReadingError, read_problem

x, t, k, h, a, b, c, K, L, rho, T_a = sp.symbols("x t k h a b c K L rho T_a")
zero, one = sp.S.Zero, sp.S.One
ROD = Problem("u", t, (Axis(x, zero, L, Boundary(one, zero, sp.Integer(5)), Boundary(zero, one, zero)),), k, x**2)
CONDITIONS = "; u(0,t) = 5; u_x(L,t) = 0; u(x,0) = x^2"


@pytest.mark.parametrize(
    "equation",
    [
        "u_t = k u_xx",
        "ut = kuxx",
        "uₜ = k uₓₓ",
        "k*u_xx - u_t = 0",
        "u_t/k = u_{x,x}",
        "u_t(x,t) = k u_xx(x,t)",
        "du/dt = k d^2u/dx^2",
        "du/dt = d/dx(k du/dx)",
        "u_t = (k u_x)_x",
        "∂u/∂t = k·∂²u/∂x²",
        "∂u / ∂t − k ∂2u / ∂x2 = 0",
        "∂u(x,t)/∂t = k (∂²u/∂x∂x)(x,t)",
        "∂ₜu = k ∂ₓ²u",
        "∂tu = k∂xxu",
        "𝜕𝑢/𝜕𝑡 = 𝑘 𝜕²𝑢/𝜕𝑥²",
        r"\partial_t u = k\,\partial^2_x u",
        r"\dfrac{\partial u}{\partial t} = k \frac{\partial^{2}}{\partial x^{2}} u{\left(x,t \right)}",
        r"\frac{\mathrm{d}u}{\mathrm{d}t} = k \frac{{\partial}^2 u}{{\partial x}^2}",
        r"{\partial u \over \partial t} = k {\partial^2 u \over \partial x^2}",
        r"\pdv{u}{t} = k \pdv[2]{u}{x}",
        r"\dot u = k u''",
        "u'_t = k u''_{xx}",
        "diff(u(x,t),t) = k*diff(u(x,t),x$2)",
        "D[2](u)(x,t) = k*D[1,1](u)(x,t)",
        "D[u[x,t],t] == k D[u[x,t],{x,2}]",
        "Eq(u(x,t).diff(t), k*Derivative(u(x, t), (x, 2)))",
        "u_t = k u_xx (0 < x < L, t > 0)",
        "u_t = k u_xx, (x, t) ∈ [0, L] × ℝ⁺",
        r"u_t = k u_xx \text{ in } (0,L)\times(0,\infty)",
        "u_t = k u_xx 0<x<L t>0",
        "u_t =\n  k u_xx",
        "u_t\n  - k u_xx = 0",
        "u_t = alpha^2 u_xx; alpha^2 = k",
    ],
)
def test_spellings_of_the_equation(equation):
    assert read_problem(equation + CONDITIONS) == ROD


@pytest.mark.parametrize(
    "end",
    [
        "0 = ux(L,t)",
        "u'_x(L; t) = 0 = const",
        "-u_x(L, t) = 0 for all t > 0",
        "u_x(x=L, t) = 0",
        "u_x = 0 at x = L",
        "At x = L: du/dx = 0",
        "∂u/∂x (L,t) = 0",
        "∂u/∂x|x=L = 0",
        r"\frac{\partial u(L,t)}{\partial x} = 0",
        r"\left.\frac{\partial u}{\partial x}\right|_{x=L} = 0",
        r"\frac{\partial}{\partial x} u(x,t)\Big|_{\substack{x=L}} = 0",
        "(u_x)_{x=L} = 0",
        "(D[1](u))(L,t) = 0",
        "eval(diff(u(x,t),x), x=L) = 0",
        "Derivative[1,0][u][L,t] == 0",
        "(D[u[x,t],x] /. x -> L) == 0",
        "Eq(u(x,t).diff(x).subs(x, L), 0)",
        "Eq(Subs(Derivative(u(x, t), x), x, L), 0)",
    ],
)
def test_spellings_of_an_end(end):
    assert read_problem(f"u_t = k u_xx; u(0,t) = 5; {end}; u(x,0) = x^2") == ROD


@pytest.mark.parametrize(
    "text",
    [
        "u(x,0) = x^2, u_x(L,t) = 0 and u(0,t) = 5 with u_t = k u_xx.",
        "u_t = k u_xx; u(t,0) = 5; u_x(t,L) = 0; u(0,x) = x^2",
        "\ufeff# a rod\r\nPDE: u_t = k u_xx  # heat\r\nBCs: u(0,t) = 5, u_x(L,t) = 0\r\nInitial data: u(x,0) = x^2",
        "u_t = k u_xx (PDE)\nu(0,t) = 5 (BC1)\nu_x(L,t) = 0 (BC2)\nu(x,0) = x^2 (IC)",
        "1. u_t = k u_xx\n2. u(0,t) = 5\n3) u_x(L,t) = 0\n(4) u(x,0) = x^2",
        "(a) u_t = k u_xx\n(b) u(0,t) = 5\n(c) u_x(L,t) = 0\n(d) u(x,0) = x^2",
        "u_t = k u_xx\n- u(0,t) = 5\n- u_x(L,t) = 0\n- u(x,0) = x^2",
        "u_t = k u_xx u(0,t) = 5 u_x(L,t) = 0 u(x,0) = x^2",
        "u_t = k u_xx, at x = 0, u = 5, at x = L, u_x = 0, at t = 0, u = x^2",
        "Solve the heat equation u_t = k u_xx on 0 < x < L subject to u(0,t) = 5, u_x(L,t) = 0, given u(x,0) = x^2.",
        "u_t = k u_xx; u(0,t) = A = B = 5; u_x(L,t) = 0; u(x,0) = f(x) = g(x); g(y) = y^2",
        r"""\begin{align*} u_t &= k
            u_{xx} && 0<x<L \label{eq:a} \\[2pt] u(0,t) &= 5 \tag{1} \\ u_x(L,t) &= 0 \nonumber \\ % ends
            u(x,0) &= x^2 \end{align*}""",
        r"$$\left\{\begin{array}{rcl} u_t&=&ku_{xx} \\ u(0,t)&=&5 \\ u_x(L,t) &=& 0 \end{array}\right.$$ $u(x,0)=x^2$",
        r"u_t = k u_{xx} \quad u(0,t) = 5 \quad u_x(L,t) = 0 \qquad u(x,0) = x^2 \qquad (3.1a)",
        "pde := diff(u(x,t),t) = k*diff(u(x,t),x,x): bc := u(0,t)=5, D[1](u)(L,t)=0: ic := u(x,0)=x^2: "
        "pdsolve([pde, bc, ic], u(x,t));",
        "DSolve[{D[u[t,x],t] == k D[u[t,x],x,x], u[t,0] == 5, Derivative[0,1][u][t,L] == 0, u[0,x] == x^2}, u, {t,x}]",
    ],
)
def test_ways_to_set_out_the_statements(text):
    assert read_problem(text) == ROD


@pytest.mark.parametrize(
    ("text", "letters"),
    [
        ("T_t = T_xx; T(0,t) = T_0; T(1,t) = T_a; T(x,0) = x", "T x t"),
        ("yt = yzz; y(0,t) = 0; yz(1,t) = 0; y(z,0) = z", "y z t"),
        ("v_s = v_yy; v(0,s) = 0; v(1,s) = s; v(y,0) = y", "v y s"),
        ("θ_τ = θ_ξξ; θ(0,τ) = 0; θ_ξ(1,τ) + Bi θ(1,τ) = 0; θ(ξ,0) = ξ", "theta xi tau"),
        ("temp_t = temp_xx; temp(0,t) = 0; temp(1,t) = 0; temp(x,0) = x", "temp x t"),
    ],
)
def test_any_letters_will_do(text, letters):
    problem = read_problem(text)
    assert [problem.unknown, *map(str, problem.variables)] == letters.split()
    assert problem.initial == problem.axis.variable


def test_the_equation_is_put_in_standard_form():
    problem = read_problem("rho c u_t + b u_x = K u_xx - h(u - T_a) + Q(x,t)" + CONDITIONS)
    heat = sp.Function("Q")(x, t) + h * T_a
    found = (problem.diffusivity, problem.drift, problem.loss, problem.source)
    assert found == tuple(part / (rho * c) for part in (K, -b, h, heat))


@pytest.mark.parametrize(
    ("end", "parts"),
    [
        ("-K u_x(L,t) = h(u(L,t) - T_a)", (h, K, h * T_a)),
        ("(u_x - 2u)|_{x=L} = sin t", (-2, 1, sp.sin(t))),
        ("3 = -u(L,t)", (1, 0, -3)),
        ("u(L,t) = at", (1, 0, a * t)),
        ("u(L,t) = 9 for t < 1; u(L,t) = 0 for t >= 1", (1, 0, Cases(sp.Tuple(9, t < 1), sp.Tuple(0, t >= 1)))),
    ],
)
def test_an_end_keeps_its_scale(end, parts):
    assert read_problem(f"u_t = u_xx; u(0,t) = 0; {end}; u(x,0) = 0").axis.right == Boundary(*parts)


@pytest.mark.parametrize(
    ("first", "second", "more", "interval"),
    [
        ("pi", "3", "", (3, sp.pi)),
        ("L", "-L", "", (-L, L)),
        ("b", "a", "", (a, b)),
        ("a", "b", "b < x < a", (b, a)),
        ("a", "b", "b < a", (b, a)),
        ("0", "a", "a < x < 0", (a, 0)),
        ("-L", "L", "|x| < L", (-L, L)),
    ],
)
def test_the_left_end_comes_first(first, second, more, interval):
    axis = read_problem(f"u_t = u_xx; u({first},t) = 0; u({second},t) = 0; u(x,0) = 1; {more}").axis
    assert (axis.start, axis.end) == interval


def test_a_ring_has_no_end_conditions():
    assert read_problem("u_t = u_xx; u(L,t) = u(-L,t); u_x(-L,t) - u_x(L,t) = 0; u(x,0) = x").axis == Axis(
        x, -L, L, None, None
    )


def test_inequalities_between_constants_are_kept():
    problem = read_problem("u_t = k u_xx (k > 0)" + CONDITIONS + "; 0 < a < L; h < 0; 1 < 2")
    assert problem.stated == (k > 0, sp.Lt(0, a), a < L, h < 0)


@pytest.mark.parametrize("said", ["k, h > 0", "where k and h are positive constants"])
def test_constants_can_share_a_bound(said):
    assert read_problem(f"u_t = k u_xx - h u{CONDITIONS}, {said}").stated == (k > 0, h > 0)


def test_an_unused_definition_is_noted():
    assert read_problem("u_t = k u_xx" + CONDITIONS + "; m = 2").notes == ("m is defined but never used.",)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (" # nothing\n", "empty"),
        (CONDITIONS, "equation is missing"),
        *((f"u_t = u_xx + {term}{CONDITIONS}", "nonlinear") for term in ("u u_x", "u(1-u)", "sin u", "1/u", "R(u)")),
        *((f"u_t = {side}{CONDITIONS}", "Variable coefficients") for side in ("x u_xx", "u_xx - tu", "(k(x) u_x)_x")),
        ("u_t = ∇²u; u_r(0,t) = 0; u(1,t) = 0; u(r,0) = 1", "Laplacian"),
        ("u_t = u_xx + u_yy" + CONDITIONS, "u(0,y,t)"),
        ("u_tt = u_xx" + CONDITIONS, "wave"),
        ("u_t = u_xxxx" + CONDITIONS, "higher"),
        ("u_t = u_x" + CONDITIONS, "no u_xx"),
        ("u_xx = 0" + CONDITIONS, "no u_t"),
        ("u_t = u_xx + v_xx" + CONDITIONS, "The unknown is u"),
        ("u_t = u_xx; u_t = 2u_xx" + CONDITIONS, "second equation"),
        ("u_t = u_xx, 0 < x < 2L" + CONDITIONS, "does not fit the interval"),
        ("u_t = u_xx, t > 1" + CONDITIONS, "time runs from 0"),
        ("u_t = u_xx" + CONDITIONS + " for x < 1", "other pieces"),
        ("u_t = u_xx" + CONDITIONS + "; u(x,0) = 1", "given twice"),
        ("u_t = u_xx" + CONDITIONS + "; u(0,t) = 1", "two boundary conditions"),
        ("u_t = u_xx" + CONDITIONS + "; u(1,t) = 1", "two ends"),
        ("u_t = u_xx" + CONDITIONS + "; l = 1", "Spell them alike"),
        ("u_t = u_xx" + CONDITIONS + "; L = 1; L = 2", "defined twice"),
        ("u_t = u_xx" + CONDITIONS + "; L = 1; L > 2", "false"),
        ("u_t = u_xx" + CONDITIONS + "; 2L = 1", "cannot be given a value"),
        ("u_t = u_xx" + CONDITIONS + " + t", "cannot depend on t"),
        ("u_t = u_xx; -oo < x < oo; u(x,0) = 1", "Unbounded"),
        ("u_t = u_xx, x > 0; u(0,t) = 0; u(x,0) = 1", "Unbounded"),
        ("u_t = u_xx; u(0,t) = 0; u(x,0) = 1", "boundary condition is missing"),
        ("u_t = u_xx; u(0,t) = u(1,t) = 0", "initial condition is missing"),
        ("u_t = u_xx; u(0,t) = u(1,t) = 0; u(x,1) = 1", "at t = 0"),
        ("u_t = u_xx; u(0,t) = u(1,t) = 0; u(0,x) = 1", "order u(x,t)"),
        ("u_t = u_xx; u(0,t) = u(1,t) = x; u(x,0) = 1", "cannot depend on x"),
        ("u_t = u_xx; u(0) = u(1) = 0; u(x,0) = 1", "a place and a time"),
        ("u_t = u_xx; u(0,t) = 0,5 = u(1,t); u(x,0) = 1", "decimal comma"),
        ("u_t = u_xx; u(0,t) = 9 for t < 1; u(1,t) = 0; u(x,0) = 1", "after that"),
        ("u_t = u_xx; u(0,t) = 1, t > 0; u(0,t) = 2, t >= 0; u(1,t) = 0; u(x,0) = 1", "two boundary conditions"),
        ("u_t = u_xx; u(0,t) = 0; u_x(1,t) = -u; u(x,0) = 1", "mixes"),
        ("u_t = u_xx; u(0,t) = 0; u_x(1,t) + t u(1,t) = 0; u(x,0) = 1", "Variable coefficients"),
        ("u_t = u_xx; u(0,t) = 0; u_t(1,t) = 0; u(x,0) = 1", "u_t is not supported"),
        ("u_t = u_xx; u(0,t) = u(1,t); u(x,0) = 1", "ring"),
        ("u_t = u_xx; u(0,t) = -u(1,t); u_x(0,t) = -u_x(1,t); u(x,0) = 1", "couple"),
        ("u_t = u_yy; u(0,t) = u(1,t) = 0; u(y,0) = x", "x appears too"),
    ],
)
def test_refusals_name_the_cause(text, said):
    with pytest.raises(ReadingError) as refusal:
        read_problem(text)
    assert said in refusal.value.reason


def test_an_error_points_into_the_original_text():
    text = "∂u/∂t = ∂²u/∂x²\r\nu(0,t) = u(½,t) = 0\r\nu(x,0) = x²（1 − x"
    with pytest.raises(ReadingError) as refusal:
        read_problem(text)
    assert text[refusal.value.position] == "（"
    assert str(refusal.value).splitlines()[1:] == ["  line 3: u(x,0) = x²（1 − x", " " * 21 + "^"]

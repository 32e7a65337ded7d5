"""Random formulas: their text, read by SymPy's parser, has the right value, and TeX agrees with their width."""

import random
import re

import pytest
import sympy as sp
from sympy.parsing.sympy_parser import T, parse_expr

from heatsym.model.forms import Held, Index, Over, Plus, Power, Times, plain
from heatsym.writing.notation import latex, measure, to_ascii, to_latex
from heatsym.writing.notation.layout import Layout
from tests.support.programs import compile_latex
from tests.writing.notation.test_notation import FORMS, FUNCTIONS, PRODUCTS, STATEMENTS, SUMS

x, t, k, L = sp.symbols("x t k L")
VALUES = {x: 0.37, t: 0.21, k: 1.3, L: 2.9, sp.Symbol("n"): 3}
LEAVES = [x, t, k, L, Index("n"), sp.pi, (-1) ** Index("n"), *map(sp.S, (2, -1, -3)), sp.Rational(-2, 3), sp.sqrt(2)]
BUILDERS = [
    lambda a, b: a + b,
    lambda a, b: a * b,
    lambda a, b: a / Held(b + 7),
    lambda a, b: Held(a - b),
    lambda a, b: Plus(a, -b),
    lambda a, b: Over(a, b + 11),
    Times,
    lambda a, b: Times(Power(a, 2), b),
    lambda a, b: a * sp.cos(b, evaluate=False),
    lambda a, b: a * sp.exp(b / 9, evaluate=False),
]


def formula(chance, depth):
    if not depth:
        return chance.choice(LEAVES)
    return chance.choice(BUILDERS)(formula(chance, depth - 1), formula(chance, chance.randrange(depth)))


@pytest.fixture(scope="module")
def formulas():
    chance = random.Random(1)
    return [formula(chance, 3) for _ in range(150)]


def test_text_has_the_value_of_the_formula(formulas):
    for expression in formulas:
        text = to_ascii(expression)
        python = re.sub(r"cos\^(\d+)", r"(lambda z: cos(z)**\1)", text).replace("^", "**")
        python = re.sub(r"(?<=[\w)]) (?=[\w(])|(?<=[\d)xtkLni])(?=\()|(?<=[\d)])(?=[a-zL])", "*", python)
        python = re.sub(r"lambda\*(z: cos\(z\)\*\*\d+\))\*", r"lambda \1", python).replace("sqrt*", "sqrt")
        read = parse_expr(python, {symbol.name: sp.S(value) for symbol, value in VALUES.items()}, T[2, 3])
        assert complex(read) == pytest.approx(complex(plain(expression).subs(VALUES))), text


def test_nothing_is_printed_that_a_teacher_would_strike_out(formulas):
    for expression in formulas:
        assert not re.search(r"[-+] -|--|(?<!\d)1 \\cdot|[-+] 0|\^\{[01]\}", to_latex(expression)), expression


def test_widths_are_close_to_those_of_tex_and_not_much_under(formulas, tmp_path):
    samples = formulas + [row[0] for row in PRODUCTS + SUMS + FUNCTIONS + FORMS + STATEMENTS]
    boxes = [Layout.of().box(sample) for sample in samples]
    lines = "\n".join(rf"\sbox0{{$\displaystyle {latex.write(box)}$}}\typeout{{WIDTH \the\wd0}}" for box in boxes)
    preamble = r"\documentclass[11pt]{article}\usepackage{amsmath}\begin{document}"
    log = compile_latex(preamble + lines + r"x\end{document}", tmp_path).with_suffix(".log").read_text()
    widths = [float(points) / 10.95 for points in re.findall(r"WIDTH ([\d.]+)pt", log)]
    for box, actual in zip(boxes, widths, strict=True):
        assert actual - 0.3 < measure.width(box) < 1.35 * actual + 1, latex.write(box)

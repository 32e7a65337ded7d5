"""Documents for the renderers' tests: an ordinary derivation, and one made of all that is too wide."""

from functools import cache
from math import factorial

import sympy as sp
from sympy import cos, exp, oo, pi, sin

import heatsym
from heatsym.model.conventions import Conventions
from heatsym.model.forms import Bracket, Cases, Definite, Field, Held, Index, Over, Plus, Power, Ref, Times, Total
from heatsym.model.steps import claim, label
from heatsym.solving import derive
from heatsym.writing.document import (
    Counting,
    Display,
    Document,
    Emphasis,
    Figure,
    Heading,
    PageBreak,
    Paragraph,
    Space,
    Table,
)
from heatsym.writing.prose import narrate
from tests.support.problems import PROBLEMS

x, t, k, L, mu, lam, c1, c2 = sp.symbols("x t k L mu lambda c_1 c_2")
n, m = Index("n"), Index("m")
u, X, T, b = Field.named("u"), Ref.named("X"), Ref.named("T"), Ref.named("b", n)


def series(term, index=n):
    return Total(term, index, 1, oo, sp.Tuple())


def text(*parts):
    return Paragraph(parts)


def document(*blocks, title=""):
    return Document(title, blocks, (x, t))


def rod():
    shape, decay = sin(n * pi * x / 50), exp(-k * n**2 * pi**2 * t / 2500)
    coefficient = 40 / (n * pi) * Held(1 - (-1) ** n)
    odd = Held(2 * m - 1)
    odd_terms = series(Times(1 / odd, shape.subs(n, odd), decay.subs(n, odd)), m)
    integral = Times(Over(2, 50), Definite(20 * shape, x, 0, 50))
    antiderivative = Bracket(-40 / (n * pi) * cos(n * pi * x / 50), x, 0, 50)
    eigenvalue = Ref.named("lambda", n)
    modes = claim(eigenvalue, Power(n * pi / 50, 2)), claim(Ref.named("X", n).at(x), shape), Counting(n)
    roots = [((sp.Integer(i),), (sp.Float(root, 6),)) for i, root in enumerate(("2.028758", "4.913180"), 1)]
    return document(
        Heading("Problem"),
        text(claim(u.by(t), k * u.by(x, x)), " for ", label(0, "<", x, "<", 50), ", with ", claim(u.at(x, 0), 20), "."),
        Heading("Separate the variables", 1),
        text("We look for products ", claim(u, X.at(x) * T.at(t)), ". Then ", claim(X * T.by(t), k * X.by(x, x) * T)),
        Display((claim(T.by(t) / (k * T), X.by(x, x) / X, -lam),), "."),
        Paragraph(("The ends give ", claim(X.at(0) * T.at(t), X.at(50) * T.at(t), 0), ", so"), continues=True),
        Display((claim(X.by(x, x) + lam * X, 0), claim(X.at(0), X.at(50), 0), claim(T.by(t), -k * lam * T)), "."),
        Heading("Find the eigenvalues", 2),
        text(
            Emphasis(("Case ", label(lam, mu**2, ">", 0), ", with ", label(mu, ">", 0), ".")),
            " Here ",
            claim(X, Plus(c1 * cos(mu * x), c2 * sin(mu * x))),
            ", and ",
            claim(X.at(50), c2 * sin(50 * mu), 0),
            ". This is a Sturm–Liouville problem, and ",
            claim(50 * mu, n * pi),
            ":",
        ),
        Display(modes),
        Table(((n,), ("root ", Ref.named("mu", n))), tuple(roots)),
        Heading("Match the initial temperature", 3),
        text("By orthogonality, and as ", claim(Definite(shape**2, x, 0, 50), 25), ","),
        Display((claim(b, integral, antiderivative, coefficient),), ".", stacked=True),
        Heading("Solution"),
        Display((claim(u.at(x, t), series(Times(coefficient, shape, decay))),), boxed=True),
        Paragraph(("Keeping only the odd terms, ", claim(n, odd), ","), continues=True),
        Display((claim(u.at(x, t), Times(80 / pi, odd_terms)),), "."),
        text(Emphasis(("In the long run",), strong=True), " every term decays, so ", claim(u, "->", 0), "."),
        title="A rod with cold ends",
    )


def pieces(count):
    return Cases(*(sp.Tuple(i * x + 1, sp.And(x > i, x < i + 1)) for i in range(count)), sp.Tuple(0, True))


def too_wide():
    shape, decay = sin(n * pi * x / L), exp(-k * n**2 * pi**2 * t / L**2)
    polynomial = sp.Add(*((-1) ** i * (i + 2) * x**i for i in range(25)))
    huge = sp.Add(*((-1) ** i * factorial(60) // factorial(60 - i) * (n * pi) ** (60 - i) for i in range(0, 61, 2)))
    waves = sp.Add(*(i * cos(i * n * pi / 17) / (n * pi) for i in range(1, 12)))
    answer = claim(u.at(x, t), Plus(80 - 15 * x, series(Times(Held(waves), shape, decay))))
    integral = Times(Over(2, L), Definite(Times(polynomial, shape), x, 0, L))
    parts = Bracket(Times(polynomial, L / (n * pi), cos(n * pi * x / L)), x, 0, L)
    derivatives = [((sp.Rational(factorial(60), factorial(i)) * x**i,), (shape / n**i,)) for i in range(30, 0, -1)]
    return document(
        Display((claim(b, integral, parts, Over(polynomial, n**3 * pi**3), 0),), "."),
        Display((answer, "for", label(t, ">", 0)), boxed=True),
        text("A long formula in a sentence, ", claim(u.at(x, 0), polynomial), ", is set apart."),
        Display((claim(polynomial, sp.sqrt(polynomial), exp(polynomial), 1 / polynomial, abs(polynomial)),)),
        Display((claim(b, sp.Mul(*(Held(n**2 - i**2) for i in range(1, 20))) * sin(polynomial) * Held(waves) ** 2),)),
        Display((claim(u.at(x, 0), pieces(3)), claim(u.at(0, t), Cases(sp.Tuple(polynomial, t < 1))))),
        Display((claim(u.at(x, 0), pieces(100)),), "."),
        Display(tuple(claim(Ref.named("b", i), Over(i, pi**i + 1)) for i in range(1, 12)), "."),
        Display((claim(u.at(x, t), series(Times(Held(huge) / (n * pi) ** 61, shape, decay))),), boxed=True),
        Table((("derivative",), ("integral",)), tuple(derivatives)),
    )


class Square:
    """A picture that is taller than a slide."""

    def tikz(self):
        axis = r"\begin{axis}[width=0.7\linewidth, height=9cm] \addplot coordinates {(0,0) (1,1)}; \end{axis}"
        return rf"\begin{{tikzpicture}} {axis} \end{{tikzpicture}}"

    def svg(self):
        shape = '<rect width="900" height="300" fill="#0000ff"/>'
        return f'<svg xmlns="http://www.w3.org/2000/svg" width="900" height="300" viewBox="0 0 900 300">{shape}</svg>'

    def png(self):
        return b"PNG"

    def characters(self, width, ascii_only):
        return "#" * width


QUOTED = r'\input{x} 5% #1 & $y$ <script> @z *a* // "b"'
RARE = "[*] a_b ^^5c ~ ö ß ą ∂²u/∂x² ≤ ½ °C uₓ ά Жук 한 水 😀 \x00\x1b\u0301 " + "W" * 150 + " " + "水" * 40


def sheet():
    """Every kind of block, with QUOTED in each of the eight places where text can stand."""
    blocks = (
        Heading(QUOTED, major=True),
        text(QUOTED),
        Space(3),
        text(Emphasis((QUOTED,)), " ", RARE),
        Display((x, QUOTED, x)),
        PageBreak(),
        Heading("Жук 水", 1),
        Table((("[a]",), ("b",)), ((("[b]",), (QUOTED,)), (("c",), (RARE,)))),
        Figure("a-square", Square(), (QUOTED, " at ", claim(t, 0), ".")),
        Space(70),
        text("The end."),
    )
    return Document(QUOTED, blocks, (x, t), subtitle=QUOTED)


@cache
def solved(name, detail="standard"):
    conventions = Conventions(detail=detail)
    derivation = derive(heatsym.solve(PROBLEMS[name]).problem, conventions)
    return narrate(derivation.steps, derivation.variables, conventions)


def catalogue(detail, start=0, step=1):
    """Many solutions in one document, so that the typesetter starts only once."""
    parts = [(Heading(name, major=True), *solved(name, detail).blocks) for name in list(PROBLEMS)[start::step]]
    return document(*(block for part in parts for block in part), title="Solutions")

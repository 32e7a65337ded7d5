"""Typst and MathML hold the same mathematics as LaTeX. Each is parsed by its own parser, and spelt back as LaTeX."""

import json
import random
import re
from xml.etree import ElementTree

import pytest
import typst

from heatsym.writing.document import Display
from heatsym.writing.notation.latex import Latex
from heatsym.writing.notation.layout import Layout, Style
from heatsym.writing.notation.mathml import MathML
from heatsym.writing.notation.spelling import GREEK
from heatsym.writing.notation.typeset_breaks import Typesetter
from heatsym.writing.notation.typst import Typst
from tests.writing.formats.pages import catalogue, too_wide
from tests.writing.notation.test_meaning import formula
from tests.writing.notation.test_notation import FORMS, FUNCTIONS, PRODUCTS, STATEMENTS, SUMS

SIGNS = "infty dots partial le ge ne approx to times cdot sum int epsilon phi"
COMMANDS = GREEK | dict(zip(SIGNS.split(), "∞…∂≤≥≠≈→×⋅∑∫ϵϕ", strict=True))
LOOKS = re.compile(r"\\(?:left|right|bigg?[lr]|q?quad|[,;]|(?:begin|end)\{cases\})")


@pytest.fixture(scope="module")
def boxes():
    chance = random.Random(2)
    samples = [formula(chance, 3) for _ in range(60)] + [
        row[0] for row in PRODUCTS + SUMS + FUNCTIONS + FORMS + STATEMENTS
    ]
    displays = [block for block in catalogue("standard", 0, 6).blocks + too_wide().blocks if isinstance(block, Display)]
    samples += [item for display in displays for item in display.items if not isinstance(item, str)]
    return [Layout.of(style=Style(partials=number % 2 == 0)).box(math) for number, math in enumerate(samples)]


def sources(notation, boxes):
    """Each formula whole, and in pieces as a narrow line would break it."""
    setter = Typesetter(notation)
    broken = ["".join(piece.lead.text + piece.body.text for piece in setter.pieces(box, 16)) for box in boxes]
    return [notation.write(setter.ended(box, ".") or box) for box in boxes] + broken


def bare(source):
    """Without spaces, and with primes before the scripts."""
    source = re.sub(r"\s", "", source).replace("−", "-").replace("′", "'")
    return re.sub(r"(_\{[^{}]*\})('+)", r"\2\1", source).replace("^{}", "")


def from_latex(source):
    source = LOOKS.sub("", source.replace("\\\\", "¶")).replace(r"\{", "{").replace(r"\}", "}")
    source = re.sub(r"\\(?:mathrm|operatorname|text|substack)\{([^{}]*)\}", r" \1", source)
    return bare(re.sub(r"\\([A-Za-z]+)", lambda match: COMMANDS.get(match[1], match[1]), source))


def from_mathml(node):
    parts = [from_mathml(child) for child in node]
    if node.get("linethickness") == "0" or node.tag == "mtable":
        return "¶".join(parts)
    if [child.tag for child in node] == ["mo", "mtable"]:
        return parts[1]
    shapes = {"mfrac": "frac{%s}{%s}", "msqrt": "sqrt{%s}", "mtr": "%s&%s", "msub": "%s_{%s}", "msup": "%s^{%s}"}
    shapes |= dict.fromkeys(("msubsup", "munderover"), "%s_{%s}^{%s}")
    return shapes[node.tag] % tuple(parts) if node.tag in shapes else (node.text or "") + "".join(parts)


def from_typst(node):
    if isinstance(node, str):
        return node
    part = {name: from_typst(value) for name, value in node.items() if isinstance(value, str) or is_content(value)}
    match node["func"]:
        case "sequence" | "cases" as kind:
            return ("¶" if kind == "cases" else "").join(map(from_typst, node["children"]))
        case "frac":
            return f"frac{{{part['num']}}}{{{part['denom']}}}"
        case "root":
            return f"sqrt{{{part['radicand']}}}"
        case "attach":
            below, above = part.get("b") or part.get("br"), part.get("t") or part.get("tr") or ""
            primes = "'" * (len(above) - len(above.lstrip("'")))
            return part["base"] + (f"_{{{below}}}" if below else "") + f"{primes}^{{{above.removeprefix(primes)}}}"
        case "primes":
            return "'" * node["count"]
    fixed = {"space": "", "h": "", "linebreak": "¶", "align-point": "&"}
    return fixed[node["func"]] if node["func"] in fixed else part.get("text") or part["body"]


def is_content(value):
    return isinstance(value, dict) and "func" in value


def test_mathml(boxes):
    for written, expected in zip(sources(MathML(), boxes), sources(Latex(str), boxes), strict=True):
        assert bare(from_mathml(ElementTree.fromstring(f"<math>{written}</math>"))) == from_latex(expected)


def test_typst(boxes):
    source = "\n".join(f"#metadata($ {written} $)" for written in sources(Typst(), boxes))
    trees = json.loads(typst.Compiler(source.encode(), ignore_system_fonts=True).query("metadata", field="value"))
    for tree, expected in zip(trees, sources(Latex(str), boxes), strict=True):
        assert bare(from_typst(tree)) == from_latex(expected)

"""The code cells of a notebook: they solve the problem again, and explore the answer."""

from __future__ import annotations

from heatsym.numerics.instances import values_for
from heatsym.solving import Derivation
from heatsym.writing.notation import to_ascii
from heatsym.writing.problem_text import problem_text


def code_cells(derivation: Derivation) -> list[str]:
    """User text enters the code only through repr, as a string."""
    problem = derivation.problem
    cells = [f"import heatsym\n\nproblem = {problem_text(problem)!r}\nsolution = heatsym.solve(problem)\nsolution.expr"]
    lines, name = [], "example" if problem.constants or problem.functions else "solution"
    if name == "example":
        calls = {call.func.__name__: call for call in problem.functions}
        samples = "".join(f"; {to_ascii(call)} = {to_ascii(1 + sum(call.args))}" for call in calls.values())
        values = {symbol.name: to_ascii(value) for symbol, value in (values_for(derivation, {}) or {}).items()}
        lines = ["# Numbers need a value for everything that is left open. Change these as you like."]
        lines += [f"values = {values!r}"] if values else []
        text = f"problem + {samples!r}" if samples else "problem"
        lines.append(f"example = heatsym.solve({text}{', **values' if values else ''})")
    cells.append("\n".join([*lines, f"{name}.partial_sum(3)"]))
    return [*cells, f"{name}.plot();", f"{name}.verify()"]

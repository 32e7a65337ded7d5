"""Which lines of an answer are judged, and as what."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sympy import Expr

from heatsym.algebra.budget import ALGEBRA
from heatsym.algebra.quadrature import work_budget
from heatsym.checking.feedback import listed
from heatsym.checking.judgement import Judgement, judge_formula
from heatsym.checking.matching import Setting
from heatsym.checking.parts import Parts, part_of
from heatsym.checking.reference import Reference
from heatsym.model.answer import Line
from heatsym.model.forms import Ref
from heatsym.writing.notation import to_unicode


class Result(NamedTuple):
    # "solution", or the part of the work.
    part: str
    line: Line
    judgement: Judgement


def judged_lines(
    lines: Sequence[Line], reference: Reference, setting: Setting, unknown: Sequence[Expr]
) -> Iterator[Result]:
    """The lines that give the solution or a part of the work, in order.

    A definition that the solution uses may have a scale or an index of its own, so it is never the line at fault;
    but where the solution is wrong, it can still earn its marks.
    """
    parts = Parts(reference, lines, setting)
    solutions = {line: _guarded("solution", line, parts, unknown) for line in lines if line.subject == "solution"}
    settled = all(judgement.status == "correct" for judgement in solutions.values())
    used = {name.name for line in lines for name in (*line.value.atoms(Ref), *line.value.free_symbols)}
    for line in lines:
        part = part_of(line, reference)
        if line in solutions:
            yield Result("solution", line, solutions[line])
        elif part and not (solutions and line.name is not None and line.name.name in used):
            yield Result(part, line, _guarded(part, line, parts, unknown))
        elif part and not settled and (judgement := _guarded(part, line, parts, unknown)).status == "correct":
            yield Result(part, line, judgement)


def _guarded(part: str, line: Line, parts: Parts, unknown: Sequence[Expr]) -> Judgement:
    missing = [name for name in unknown if line.in_full.has(name) and (part == "solution" or name.name not in "nmjk")]
    if missing and part not in ("eigenfunctions", "time_factors"):
        verb = "is" if len(missing) == 1 else "are"
        return Judgement("undecided", doubt=f"it does not say what {listed(list(map(to_unicode, missing)))} {verb}")
    try:
        with ALGEBRA.opened(), work_budget():
            if part == "solution":
                return judge_formula(line.in_full, parts.reference.derivation.answer, parts.reference, parts.setting)
            return parts.judge(part, line)
    except Exception:  # Whatever a student's formula sets off, it must not stop the marking of a class.
        return Judgement("undecided", doubt="it is too large, or cannot be evaluated")

"""Which lines of an answer are judged, and as what."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from heatsym.algebra.budget import ALGEBRA
from heatsym.algebra.quadrature import work_budget
from heatsym.checking.coefficients import judge_coefficients
from heatsym.checking.components import UnusualFormError
from heatsym.checking.findings import Findings, Judgement, first_right, incorrect, undecided
from heatsym.checking.formulas import judge_formula
from heatsym.checking.matching import Setting
from heatsym.checking.parts import COEFFICIENT_LETTERS, Part, is_index, parts_of
from heatsym.checking.reference import Reference
from heatsym.checking.spectral import judge_eigenfunctions, judge_eigenvalues, judge_time_factors
from heatsym.checking.submission import Submission
from heatsym.checking.work import Work
from heatsym.model.answer import Line
from heatsym.model.forms import Total, loosened
from heatsym.model.words import listed
from heatsym.writing.notation import to_unicode


class Result(NamedTuple):
    # "solution", or the part of the work.
    part: str
    line: Line
    judgement: Judgement


def judged_lines(submission: Submission, reference: Reference, setting: Setting) -> list[Result]:
    """The lines that give the solution or a part of the work, in order.

    A definition that the solution uses may have a scale or an index of its own, so it is never the line at fault;
    but where the solution is wrong, it can still earn its marks.
    """
    solutions = [
        Result("solution", line, _solution(line, submission, reference, setting))
        for line in submission.lines
        if line.subject == "solution"
    ]
    is_solved = bool(solutions) and all(result.judgement.status == "correct" for result in solutions)
    others = [
        line for line in submission.lines if line.subject != "solution" and not (is_solved and submission.is_used(line))
    ]
    parts = tuple(part for line in others for part in parts_of(line, reference.problem, submission.root_names))
    work = Work(reference, setting, parts, submission.unknown, is_solved)
    kept = (result for result in _best_numbered(work) if not _is_aside(result, submission, bool(solutions), is_solved))
    return sorted([*solutions, *kept], key=lambda result: result.line.span)


def _is_aside(result: Result, submission: Submission, has_solution: bool, is_solved: bool) -> bool:
    """Whether a line did not pass, but may be a step of the student's own and not the part that it resembles."""
    part, line, judgement = result
    if judgement.status == "correct":
        return False
    letter = line.name.name if line.subject == "part" and line.name is not None else None
    if letter and part == "coefficients" and letter not in COEFFICIENT_LETTERS:
        return True
    is_guessed = bool(letter) and part in ("steady_state", "transient")
    return (has_solution and submission.is_used(line)) or (
        is_solved and (is_guessed or judgement.status == "undecided")
    )


def _best_numbered(work: Work) -> list[Result]:
    """All the lines must count the modes in the same way."""
    best: list[Result] = []
    for renumbered in work.renumberings():
        results = [Result(part.kind, part.line, _part(part, renumbered)) for part in renumbered.parts]
        best = results if not best or _passes(results) > _passes(best) else best
        if all(_passes(best)):
            break
    return best


def _passes(results: Sequence[Result]) -> list[bool]:
    return [result.judgement.status == "correct" for result in results]


def _solution(line: Line, submission: Submission, reference: Reference, setting: Setting) -> Judgement:
    judge = partial(judge_formula, line.in_full, reference.derivation.answer, reference, setting)
    return _guarded(judge, [name for name in submission.unknown if line.in_full.has(name)])


def _part(part: Part, work: Work) -> Judgement:
    # A free constant in front of a shape or a time factor is only a scale.
    is_scaled = part.kind in ("eigenfunctions", "time_factors")
    value = part.line.in_full
    needed = sp.Tuple(*value.atoms(sp.Function)) if is_scaled else value
    missing = [name for name in work.unknown if needed.has(name) and not (part.indices and is_index(name))]
    return _guarded(partial(_JUDGES[part.kind], part, work), missing)


def _guarded(judge: Callable[[], Judgement], missing: Sequence[Expr]) -> Judgement:
    if missing:
        verb = "is" if len(missing) == 1 else "are"
        return undecided(f"it does not say what {listed(list(map(to_unicode, missing)))} {verb}")
    try:
        with ALGEBRA.opened(), work_budget():
            return judge()
    except UnusualFormError as error:
        return undecided(str(error))
    except Exception:  # Whatever a student's formula sets off, it must not stop the marking of a class.
        return undecided("it is too large, or cannot be evaluated")


def _steady_state(part: Part, work: Work) -> Judgement:
    reference, derivation = work.reference, work.reference.derivation
    closed = loosened(derivation.series.closed)
    profiles = [] if derivation.steady_state is None else [derivation.steady_state]
    profiles += [] if closed.has(reference.time) or closed == 0 else [closed]
    if not profiles and part.line.subject == "part":
        return undecided("there is no steady state, and many functions can be subtracted; give the whole solution")
    judgement = first_right(_against(profiles, part, work)) if profiles else incorrect("steady_state")
    return replace(judgement, findings=Findings("steady_state")) if judgement.findings else judgement


def _transient(part: Part, work: Work) -> Judgement:
    """A series under a name of its own: the solution less its steady state, perhaps after a substitution."""
    derivation = work.reference.derivation
    rest = derivation.answer - (derivation.steady_state or derivation.series.closed)
    wholes = (rest, derivation.answer)
    forms = dict.fromkeys([*wholes, *(whole / derivation.series.envelope for whole in wholes)])
    judgement = first_right(_against(list(forms), part, work))
    if judgement.findings and (derivation.series.forcing or derivation.steady_state is None):
        return undecided("its series depends on the function that was subtracted; give the whole solution")
    return replace(judgement, findings=replace(judgement.findings, holds={})) if judgement.findings else judgement


def _against(formulas: Sequence[Expr], part: Part, work: Work) -> Iterator[Judgement]:
    for ours in formulas:
        yield judge_formula(part.value, ours, work.reference, work.setting, may_expand=(part.value - ours).has(Total))


_JUDGES = {
    "eigenvalues": judge_eigenvalues,
    "eigenfunctions": judge_eigenfunctions,
    "time_factors": judge_time_factors,
    "coefficients": judge_coefficients,
    "steady_state": _steady_state,
    "transient": _transient,
}

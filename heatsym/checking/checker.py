"""From the text of an answer to its verdict."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial

import sympy as sp
from sympy import Expr

from heatsym.algebra.numeric import Sources
from heatsym.checking import feedback
from heatsym.checking.lines import Result, judged_lines
from heatsym.checking.matching import Setting
from heatsym.checking.named_roots import implied_sources, is_indexed_name, sources_for
from heatsym.checking.reference import Reference
from heatsym.checking.rubric import score
from heatsym.checking.trials import Trial, with_decimals_named
from heatsym.checking.verdict import Verdict
from heatsym.errors import HeatsymError
from heatsym.model.answer import Answer, Line
from heatsym.model.forms import Definite, Field
from heatsym.model.steps import label
from heatsym.reading import ReadingError, read_answer
from heatsym.solving import Derivation
from heatsym.writing.notation import to_unicode
from heatsym.writing.problem_text import problem_text

_ROOT_LETTERS = ("mu", "lambda", "omega", "beta", "nu", "z", "zeta", "k", "p", "alpha", "gamma", "sigma", "xi", "j")


class Checker:
    """Checks answers to one problem."""

    def __init__(self, derivation: Derivation) -> None:
        self.reference, self.problem = Reference(derivation), derivation.problem

    def verdict(self, text: str, reveal: bool, rubric: Mapping[str, float]) -> Verdict:
        try:
            answer = read_answer(text, self.problem)
        except HeatsymError as error:
            reason, position = (error.reason, error.position) if isinstance(error, ReadingError) else (str(error), None)
            marked = str(error).removeprefix(reason).strip("\n")
            place = "" if position is None else f" The trouble is at character {position + 1}."
            return Verdict(
                "unreadable",
                None,
                f"The answer cannot be read. {reason}{place}",
                0.0,
                self._problem_text,
                marked,
                position,
            )
        results = self._results(answer)
        verdict = partial(Verdict, problem=self._problem_text, answer=self._as_read(answer))

        def said(*sentences: str) -> str:
            return " ".join([*answer.notes, *sentences])

        if wrong := next((result for result in results if result.judgement.findings), None):
            findings = wrong.judgement.findings
            assert findings is not None
            sentences = [self._opening(results, wrong.part, wrong.line), *feedback.on_a_mistake(findings, reveal)]
            if reveal:
                sentences.append(
                    "The solution is "
                    f"{self._shown(Field.named(self.problem.unknown), self.reference.derivation.answer)}."
                )
            return verdict(
                "incorrect",
                findings.mistake,
                said(*sentences),
                self._score(results, rubric),
                position=wrong.line.span[0],
            )
        doubts = [result.judgement.doubt for result in results if result.judgement.status == "undecided"]
        if doubts or not results:
            doubt = doubts[0] if doubts else "it gives neither the solution nor a recognisable part of the work"
            return verdict(
                "undecided",
                None,
                said(f"The answer could not be judged, because {doubt}. It needs a teacher's eye."),
                None,
            )
        return verdict("correct", None, said(*self._praise(results, answer)), self._score(results, rubric))

    def _score(self, results: Sequence[Result], rubric: Mapping[str, float]) -> float:
        """A right solution earns every part; a wrong one, the parts that it shows to be right."""
        right = {part for part, _, judgement in results if judgement.status == "correct"}
        shown = {name for _, _, judgement in results if judgement.findings for name in judgement.findings.right}
        wrong = {part for part, _, judgement in results if judgement.status == "incorrect"}
        earned = (set(rubric) if "solution" in right else right | shown) - wrong
        return score(earned, () if self._has_steady_part else ["steady_state"], rubric)

    def _as_read(self, answer: Answer) -> str:
        lines = [self._shown(line.name, line.value, line.condition) for line in answer.lines]
        return "; ".join([*lines, *(to_unicode(root.equation, self.problem.variables) for root in answer.roots)])

    def _results(self, answer: Answer) -> list[Result]:
        """A root that the answer never defines may be the problem's own, or its square."""
        own = self.reference.derivation.spectrum.roots
        borrowed = [name for name in answer.undefined if own and is_indexed_name(name) and name.name in _ROOT_LETTERS]
        names = {name.name for name in borrowed}
        unknown = [name for name in answer.undefined if name not in borrowed]
        values, decimals = with_decimals_named([line.in_full for line in answer.lines])
        lines = [replace(line, in_full=value) for line, value in zip(answer.lines, values, strict=True)]
        # A root equation on its own is a statement of the eigenvalues.
        lines = lines or [Line("eigenvalue", None, root.name, root.name, span=root.span) for root in answer.roots]

        def roots(trial: Trial, squared: bool) -> Sources:
            implied = implied_sources(names, trial, own.name, squared) if own else {}
            return {**implied, **sources_for(answer.roots, trial, self.reference.wavenumber(trial))}

        attempts = []
        for squared in (False, True) if own and names - {own.name} else (False,):
            attempts.append(
                list(judged_lines(lines, self.reference, Setting(decimals, partial(roots, squared=squared)), unknown))
            )
            if all(result.judgement.status == "correct" for result in attempts[-1]):
                return attempts[-1]
        return attempts[0]

    def _opening(self, results: Sequence[Result], part: str, line: Line) -> str:
        if len(results) == 1:
            return "This is not the solution." if part == "solution" else "This is not right."
        earlier = [
            feedback.PART_NAMES[p]
            for p, other, j in results
            if other.span < line.span and j.status == "correct" and p != part
        ]
        name = (
            "the solution"
            if line.name is None and part == "solution"
            else to_unicode(line.name)
            if line.name is not None
            else f"the {feedback.PART_NAMES[part]}"
        )
        fine = f"Your {feedback.listed(list(dict.fromkeys(earlier)))} passed. " if earlier else ""
        return f"{fine}The first line that is wrong is the one for {name}."

    def _praise(self, results: Sequence[Result], answer: Answer) -> list[str]:
        parts = list(dict.fromkeys(part for part, _, _ in results))
        whole = "solution" in parts
        names = feedback.listed([feedback.PART_NAMES[part] for part in parts])
        sentences = [
            "This is the solution."
            if whole
            else f"What you give for the {names} is right. The solution itself is not given."
        ]
        if any(judgement.needed_rounding for _, _, judgement in results):
            sentences.append("Its decimals are right to the digits given; exact values would be better.")
        if any(line.in_full.has(Definite) for _, line, _ in results):
            closed = not self.reference.derivation.answer.has(Definite)
            sentences.append(
                "Its coefficients are left as integrals" + (", which can be worked out." if closed else ".")
            )
        if roots := sorted(
            to_unicode(name) for name in answer.undefined if is_indexed_name(name) and name.name in _ROOT_LETTERS
        ):
            sentences.append(f"It does not define {feedback.listed(roots)}, so the problem's own roots were used.")
        return sentences

    def _shown(self, name: Expr | None, value: Expr, condition: sp.Basic = sp.true) -> str:
        variables = self.problem.variables
        text = to_unicode(value if name is None else label(name, value), variables)
        return text if condition is sp.true else f"{text} for {to_unicode(condition, variables)}"

    @cached_property
    def _problem_text(self) -> str:
        return problem_text(self.problem, to_unicode)

    @cached_property
    def _has_steady_part(self) -> bool:
        derivation = self.reference.derivation
        return derivation.series.closed != 0 or derivation.steady_state not in (None, 0)

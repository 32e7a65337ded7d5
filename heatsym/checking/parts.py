"""Parts of the work, judged on their own: eigenvalues, eigenfunctions, coefficients, time factors, the steady state."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import sympy as sp
from sympy import Expr

from heatsym.algebra.waves import ONE, ZERO
from heatsym.checking.comparison import vanishes
from heatsym.checking.components import UnusualFormError
from heatsym.checking.diagnosis import Findings
from heatsym.checking.eigenshapes import is_eigenfunction
from heatsym.checking.judgement import Judgement, judge_formula, judged
from heatsym.checking.matching import Matcher, Setting
from heatsym.checking.reference import Reference
from heatsym.model.answer import Line
from heatsym.model.forms import Cases, Index, Ref, Total, loosened
from heatsym.model.modes import Mode
from heatsym.solving.expansion import Coefficients

_EIGENVALUES = ("lambda", "sigma", "Lambda")
_WAVE_NUMBERS = ("mu", "omega", "nu", "k", "p", "beta", "z")
_SHAPES = ("X", "phi", "Phi", "psi", "varphi")
_N = Index("n")
_CORRECT = Judgement("correct")


def part_of(line: Line, reference: Reference) -> str | None:
    """The part of the work that a line gives, by its name in the rubric; None if it only defines a helper."""
    named = {
        "eigenvalue": "eigenvalues",
        "eigenfunction": "eigenfunctions",
        "coefficient": "coefficients",
        "steady state": "steady_state",
    }
    if line.subject in named or line.name is None:
        return named.get(line.subject)
    name, value = line.name, line.in_full
    counted = (
        bool(name.subscripts)
        or value.has(Index)
        or any(s.name == "n" for s in value.free_symbols - set(reference.problem.constants))
    )
    in_space, in_time = (sp.Tuple(value, *name.arguments).has(*group) for group in (reference.places, [reference.time]))
    if in_space and not in_time:
        return "eigenfunctions" if counted or name.name == "X" else "steady_state"
    if in_time:
        return "time_factors" if counted and not in_space else None
    if name.name in _EIGENVALUES or (name.name in _WAVE_NUMBERS and counted):
        return "eigenvalues"
    if name.name in _SHAPES and counted:
        return "eigenfunctions"
    return (
        "coefficients"
        if name.subscripts and (name.name in "abAB" or value.has(Index) or name.subscripts[0] == 0)
        else None
    )


def in_n(line: Line, expression: Expr, reference: Reference) -> Expr:
    """The expression with the line's index called n."""
    strangers = line.in_full.free_symbols - {*reference.problem.constants, *reference.problem.variables}
    letters = {
        *(line.name.subscripts if line.name is not None else ()),
        *(s for s in strangers if s.name in "nmjk" or isinstance(s, Index)),
    }
    return expression.xreplace({letter: _N for letter in letters if letter.is_Symbol})


class Parts:
    def __init__(self, reference: Reference, lines: Sequence[Line], setting: Setting) -> None:
        self.reference, self.setting, self.spectrum = reference, setting, reference.derivation.spectrum
        self.lines = [(part_of(line, reference), line) for line in lines]
        self.x = reference.places[0]

    def judge(self, part: str, line: Line) -> Judgement:
        try:
            judgement: Judgement = getattr(self, f"_{part}")(line)
        except UnusualFormError as error:
            return Judgement("undecided", doubt=str(error))
        return judgement

    def _value(self, line: Line) -> Expr:
        return in_n(line, line.in_full, self.reference)

    def _number(self, line: Line) -> int | None:
        """The subscript, if the line is about one mode."""
        subscripts = line.name.subscripts if line.name is not None else ()
        return int(subscripts[0]) if subscripts and subscripts[0].is_Integer else None

    def _starts(self, line: Line) -> list[int]:
        """Where the index starts: as the line says, or else at 1 or at 0."""
        condition = in_n(line, line.condition, self.reference)
        bounded = any(isinstance(node, sp.Lt | sp.Le | sp.Gt | sp.Ge) for node in condition.atoms(sp.Rel))
        return (
            [next((n for n in range(-2, 50) if condition.xreplace({_N: sp.Integer(n)}) is sp.true), 1)]
            if bounded
            else [1, 0]
        )

    def _summed(self, term: Expr, line: Line, start: int) -> Expr:
        condition = in_n(line, line.condition, self.reference)
        if condition.has(sp.Mod):
            term = Cases(sp.Tuple(term, condition), sp.Tuple(ZERO, sp.true))
        return Total(term, _N, start, sp.oo, sp.Tuple())

    def _ours(self, mode: Mode, expression: Expr) -> Expr:
        expression = self.reference.derivation.assumptions.in_full(expression)
        return expression.xreplace(
            {self.spectrum.axis.variable: self.x, **({mode.subscript: _N} if mode.is_family else {})}
        )

    def _first_right(self, attempts: Iterator[Judgement]) -> Judgement:
        """The first that is correct; failing that, one that is undecided; failing that, the first."""
        tried = []
        for judgement in attempts:
            if judgement.status == "correct":
                return judgement
            tried.append(judgement)
        return next((judgement for judgement in tried if judgement.status == "undecided"), tried[0])

    def _same(self, theirs: Expr, ours: Expr, mistake: str) -> Judgement:
        return judged(Matcher(self.reference, theirs, ours, self.setting).match(may_expand=False), mistake)

    def _single_modes(self, number: int) -> list[Mode]:
        singles = [
            mode
            for mode in self.spectrum.modes
            if not mode.is_family and (mode.subscript == number or number < 0 > mode.subscript)
        ]
        return singles or [family.member(max(number, 1)) for family in self.spectrum.families]

    def _eigenvalues(self, line: Line) -> Judgement:
        """Whether -lambda, +lambda or -lambda^2 was meant, the wave numbers must be ours."""
        value, family, number = loosened(self._value(line)), self.spectrum.families[0], self._number(line)
        if number is not None or not value.has(_N):
            modes = (
                self._single_modes(number or 0)
                if number is not None
                else [m for m in self.spectrum.modes if not m.is_family] or [family.member(1)]
            )
            values = (form for mode in modes for form in (mode.eigenvalue, -mode.eigenvalue, mode.wavenumber))
            return self._first_right(self._same(value, ours, "eigenfunctions") for ours in values)

        ours = self._ours(family, family.wavenumber)
        forms = [ours**2, -(ours**2), ours, *([ours * self.spectrum.axis.length] if isinstance(value, Ref) else [])]
        # Counted from 0, the first value is the zero eigenvalue if there is one.
        shifts = dict.fromkeys(start - (0 if start == 0 and self._has_zero else 1) for start in self._starts(line))
        theirs = (self._as_series(self._reindexed(value, line, shift)) for shift in shifts)
        return self._first_right(
            self._same(each, self._as_series(form), "eigenfunctions") for each in theirs for form in forms
        )

    def _as_series(self, value: Expr) -> Expr:
        """A marker for each n makes a sequence a series, which the usual comparison can take."""
        return Total(value * sp.cos(_N * sp.pi * self.x / self.spectrum.axis.length), _N, 1, sp.oo, sp.Tuple())

    def _reindexed(self, value: Expr, line: Line, shift: int) -> Expr:
        """The value for the n-th positive eigenvalue, where the line counts from another start or only odd numbers."""
        condition = in_n(line, line.condition, self.reference)
        if condition.has(sp.Mod):
            return value.xreplace({_N: 2 * _N - (1 if condition.xreplace({_N: sp.Integer(101)}) is sp.true else 0)})
        return value.xreplace({_N: _N + shift})

    @cached_property
    def _has_zero(self) -> bool:
        return any(mode.subscript == 0 for mode in self.spectrum.modes)

    def _eigenfunctions(self, line: Line) -> Judgement:
        value, number = self._value(line), self._number(line)
        unknown = value.free_symbols - {*self.reference.problem.constants, *self.setting.decimals, self.x, _N}
        # A free constant in front, as in c_n sin(n x), is only a scale.
        scales = {*unknown, *(ref for ref in value.atoms(Ref) if ref.name in "abcdABCD")}
        value = value.xreplace({scale: sp.Integer(2 + j) for j, scale in enumerate(sorted(scales, key=str))})
        envelopes = dict.fromkeys([ONE, self.reference.derivation.series.envelope])
        single = number is not None or not value.has(_N)
        sums = [value] if single else [self._summed(value, line, start) for start in self._starts(line)]
        return self._first_right(
            self._are_modes(envelope * each, not single) for each in sums for envelope in envelopes
        )

    def _are_modes(self, formula: Expr, all_of_them: bool) -> Judgement:
        """Whether each term is an eigenfunction, and each positive eigenvalue has one."""
        matcher = Matcher(self.reference, formula, self.reference.modes, self.setting)
        comparisons = list(matcher.comparisons())
        for comparison in comparisons:
            probes, present = comparison.probes, False
            for frequencies in (*probes.low, *probes.high, *probes.tail):
                rows = list(comparison.rows([frequencies]))
                entries = [entry for row in rows for entry in row.theirs]
                here = any(not vanishes(row.student[0]) for row in rows)
                needed = all_of_them and any(entry.member for row in rows for entry in row.ours)
                if not is_eigenfunction(entries, frequencies, 0.0, comparison.truth) or (needed and not here):
                    return Judgement("incorrect", Findings("eigenfunctions"))
                present = present or here
            if not present or matcher.student.irregular != 0:
                return Judgement("incorrect", Findings("eigenfunctions"))
        doubt = comparisons[0].probes.doubt
        return Judgement("undecided", doubt=doubt) if doubt else _CORRECT

    def _steady_state(self, line: Line) -> Judgement:
        derivation = self.reference.derivation
        known = loosened(derivation.series.closed)
        profiles = [derivation.steady_state, *([] if known.has(self.reference.time) or known == 0 else [known])]
        if not (candidates := [profile for profile in profiles if profile is not None]):
            return Judgement("incorrect", Findings("steady_state"))
        attempts = (judge_formula(line.in_full, profile, self.reference, self.setting) for profile in candidates)
        judgement = self._first_right(attempts)
        return replace(judgement, findings=Findings("steady_state")) if judgement.status == "incorrect" else judgement

    def _time_factors(self, line: Line) -> Judgement:
        """Without a source, up to a constant factor; with one, the whole amplitude."""
        value, t, series = self._value(line), self.reference.time, self.reference.derivation.series
        number = self._number(line)
        if series.forcing:
            return Judgement(
                "undecided", doubt="an amplitude depends on the function that was subtracted; give the whole solution"
            )
        scales = {
            *(value.free_symbols - {*self.reference.problem.constants, *self.setting.decimals, t, _N}),
            *(r for r in value.atoms(Ref) if r.name in "abcdABCD"),
        }
        value = loosened(value.xreplace(dict.fromkeys(scales, ONE)))
        value, mode = (
            value / value.xreplace({t: ZERO}),
            self.spectrum.families[0] if number is None else self._single_modes(number)[0],
        )
        rate = self.reference.problem.diffusivity * self._ours(mode, mode.eigenvalue)

        def series_of(factor: Expr) -> Expr:
            return factor if number is not None else self._as_series(factor)

        dampings = dict.fromkeys([ZERO, series.reduced.loss])
        pairs = (
            (self._reindexed(value, line, start - 1), sp.exp(-(rate + damping) * t))
            for start in self._starts(line)
            for damping in dampings
        )
        return self._first_right(self._same(series_of(theirs), series_of(ours), "decay") for theirs, ours in pairs)

    def _coefficients(self, line: Line) -> Judgement:
        number, found = self._number(line), [c for _, c in self.reference.derivation.coefficients]
        families = [c for c in found if c.mode.is_family]
        letter = line.name.name if line.name is not None else "b"
        own = families[-1] if len(families) == 1 or letter.lower() != "a" else families[0]
        if number is None:
            return self._family(line, own)
        single = next((c for c in found if c.mode.subscript == number), None)
        if single is None and number < 1:
            mistake = "steady_state" if number == 0 else "coefficient"
            return self._first_right(
                self._same(line.in_full, ours, mistake)
                for ours in (ZERO, self._ours(own.mode, own.general).xreplace({_N: ONE}))
            )
        ours = self._ours(own.mode, single.general if single else own.of(own.mode.member(number)))
        # The constant term may be called a_0 or a_0/2.
        forms = [ours, 2 * ours] if single and single.mode.shape == 1 else [ours]
        return self._first_right(
            self._same(line.in_full, form, "steady_state" if number == 0 else "coefficient") for form in forms
        )

    def _family(self, line: Line, own: Coefficients) -> Judgement:
        """The series with the student's coefficients and, if they gave them, their eigenfunctions, against ours."""
        siblings = [other for part, other in self.lines if part == "coefficients" and _letter(other) == _letter(line)]
        apart = [
            (other.in_full, sp.Eq(_N, self._number(other)))
            for other in siblings
            if self._number(other) not in (None, 0)
        ]
        general = [line, *(other for other in siblings if self._number(other) is None and other is not line)]
        cases = [*apart, *((self._value(other), in_n(other, other.condition, self.reference)) for other in general)]
        condition = cases[len(apart)][1]
        # A line that leaves out a few values of n says nothing of them.
        left_out = sp.Tuple(
            *(
                rel.rhs
                for rel in condition.atoms(sp.Ne)
                if rel.rhs.is_Integer and not any(e.rhs == rel.rhs for _, e in apart)
            )
        )
        weight = Cases(*(sp.Tuple(*case) for case in cases), sp.Tuple(ZERO, sp.true))
        shape = self._ours(own.mode, own.mode.shape)
        specials = [sp.Tuple(self._ours(own.mode, value), sp.Eq(_N, n)) for n, (_, value) in own.special.items()]
        truth = Cases(*specials, sp.Tuple(self._ours(own.mode, own.general), sp.true))
        ours = self.reference.in_the_rod(Total(truth * shape, _N, 1, sp.oo, left_out))
        given = [
            self._value(other) for part, other in self.lines if part == "eigenfunctions" and self._number(other) is None
        ]
        shapes = [
            (each, start)
            for each in given
            if not self.spectrum.axis.periodic
            and not each.has(Ref, *(each.free_symbols - {*self.reference.problem.constants, self.x, _N}))
            for start in self._starts(line)
        ]
        shapes = shapes + [
            (shape.xreplace({_N: _N + 1 - start}), start)
            for start in self._starts(line)
            if start == 1 or not self._has_zero
        ]
        shapes = shapes or [(shape, 1)]
        attempts = (
            judge_formula(
                self.reference.in_the_rod(Total(weight * each, _N, start, sp.oo, left_out)),
                ours,
                self.reference,
                self.setting,
                may_expand=False,
            )
            for each, start in shapes
        )
        judgement = self._first_right(attempts)
        if judgement.findings:
            mistake = (
                judgement.findings.mistake
                if judgement.findings.mistake in ("scale", "sign", "missing_mode")
                else "coefficient"
            )
            judgement = replace(
                judgement, findings=replace(judgement.findings, mistake=mistake, holds={}, right=frozenset())
            )
        return judgement


def _letter(line: Line) -> str | None:
    return None if line.name is None else line.name.name

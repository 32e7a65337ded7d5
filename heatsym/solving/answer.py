"""The series as it is written out: in full, with long parts named, and with only the terms that do not vanish."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import sympy as sp
from sympy import Expr

from heatsym.algebra.context import Context
from heatsym.algebra.tidy import size
from heatsym.integrals.parity import Halved
from heatsym.model.forms import Definite, Field, Held, Plus, Ref, Times, Total
from heatsym.model.modes import Spectrum
from heatsym.model.problem import Problem
from heatsym.model.series import Range, Series, Term
from heatsym.model.steps import Statement, Step, claim, define, label, step

# A coefficient or an amplitude longer than this gets a name, and a line of its own under the box.
_LONGEST_IN_BOX = 24


def written(series: Series, problem: Problem, pull_out: bool = False) -> Expr:
    x, t = problem.axis.variable, problem.time
    moved = {x: Held(Plus(x, Held(series.speed) * t))} if series.speed != 0 else {}
    terms = [replace(term, shape=term.shape.xreplace(moved)) for term in series.terms]
    return Plus(series.closed, Times(series.envelope, _bracketed(written_sum(terms, pull_out), series.envelope)))


def written_sum(terms: Sequence[Term], pull_out: bool = False) -> Expr:
    """Single modes, then sums. With `pull_out`, a factor that is the same in all terms stands before its sum."""
    by_range: dict[Range | None, list[Term]] = {}
    for term in sorted(terms, key=lambda term: term.range is not None):
        by_range.setdefault(term.range, []).append(term)
    parts = []
    for span, group in by_range.items():
        if span is None:
            parts += [_amplitude_times_shape(alike) for alike in _grouped(group, lambda term: term.shape)]
        elif len(group) > 1 and len({term.time for term in group}) == 1 and not group[0].coefficient.has(Definite):
            shapes = Plus(*(Times(Held(term.coefficient), Held(term.shape)) for term in group))
            parts.append(_total(Times(Held(shapes), group[0].time), span))
        else:
            for alike in _grouped(group, lambda term: term.shape):
                outside = _common_factor(alike[0].coefficient, span, pull_out) if len(alike) == 1 else sp.S.One
                inside = [replace(term, coefficient=_divided(term.coefficient, outside)) for term in alike]
                parts.append(Times(outside, _total(_amplitude_times_shape(inside), span)))
    return Plus(*parts)


def answer_step(
    problem: Problem, series: Series, spectrum: Spectrum, halves: dict[Expr, Halved], context: Context
) -> Step:
    """`halves` holds the odd or even form of each coefficient that has one."""
    u = Field.named(problem.unknown).at(*problem.variables)
    short, names = _with_names(series)
    halved = [halves[term.coefficient] for term in series.terms if term.range and term.coefficient in halves]
    other_form = None
    if halved and len(halved) == sum(term.range is not None for term in series.terms):
        m = context.letters.index("other index")
        terms = tuple(_halved(term, halves[term.coefficient], m) if term.range else term for term in series.terms)
        numbers = {half.number for half in halved}
        other_form = step(
            "answer.halved",
            odd=halved[0].odd if len(numbers) == 1 else None,
            number=label(context.letters.index(), halved[0].number),
            formula=claim(u, written(replace(series, terms=terms), problem, pull_out=True)),
        )
    return step(
        "answer",
        formula=claim(u, written(short, problem)),
        names=names,
        roots=spectrum.families[0].wavenumber if series.roots and any(term.range for term in series.terms) else None,
        equation=spectrum.root_equation and replace(spectrum.root_equation, role="label"),
        left_open=any(term.coefficient.has(Definite) or term.time.has(Definite) for term in series.terms),
        unspecified=bool(problem.functions),
        switches=any(term.time.has(sp.Heaviside) for term in series.terms),
        other_form=other_form,
    )


def _with_names(series: Series) -> tuple[Series, list[Statement]]:
    terms, names = [], []
    for alike in _grouped(series.terms, lambda term: (term.range, term.shape)):
        first = alike[0]
        whole = _amplitude(alike) if series.forcing else first.coefficient
        if first.name is not None and (size(whole) > _LONGEST_IN_BOX or whole.has(Definite)):
            names.append(define(first.name, whole))
            terms.append(replace(first, coefficient=first.name, time=sp.S.One if series.forcing else first.time))
        else:
            terms += alike
    return replace(series, terms=tuple(terms)), names


def _halved(term: Term, half: Halved, m: Expr) -> Term:
    assert term.range is not None
    change = {term.range.index: half.number}
    skipped = tuple((number + 1) // 2 for number in term.range.skipped if number % 2 == half.odd)
    shape, time, eigenvalue = (part.xreplace(change) for part in (term.shape, term.time, term.eigenvalue))
    return Term(half.coefficient, shape, time, eigenvalue, Range(m, 1, skipped))


def _grouped(terms: Sequence[Term], key: Callable[[Term], object]) -> list[list[Term]]:
    groups: dict[object, list[Term]] = {}
    for term in terms:
        groups.setdefault(key(term), []).append(term)
    return list(groups.values())


def _amplitude(terms: list[Term]) -> Expr:
    """The sum of coefficient times time factor. Where the coefficients differ only in sign, they stand in front."""
    first = terms[0].coefficient
    ratios = [Held(term.coefficient) / Held(first) for term in terms]
    if len(terms) > 1 and all(ratio in (1, -1) for ratio in ratios):
        pairs = sorted(zip(ratios, terms, strict=True), key=lambda pair: pair[1].time.has(Ref, *first.atoms(sp.Symbol)))
        lead = pairs[0][0]
        return Times(lead * Held(first), Held(Plus(*(lead * ratio * term.time for ratio, term in pairs))))
    return Plus(*(Times(_bracketed(term.coefficient, term.time), term.time) for term in terms))


def _amplitude_times_shape(terms: list[Term]) -> Expr:
    first = terms[0]
    if len(terms) == 1:
        return Times(
            _bracketed(first.coefficient, first.shape * first.time),
            _bracketed(first.shape, first.coefficient * first.time),
            first.time,
        )
    return Times(_bracketed(_amplitude(terms), first.shape), Held(first.shape))


def _bracketed(factor: Expr, other: Expr) -> Expr:
    return factor if other == 1 else Held(factor)


def _common_factor(coefficient: Expr, span: Range, everything: bool) -> Expr:
    if not (coefficient.is_Mul or coefficient.is_Rational):
        return sp.S.One
    if everything:
        return sp.Mul(*(factor for factor in sp.Mul.make_args(coefficient) if not factor.has(span.index)))
    return sp.S.NegativeOne if coefficient.as_coeff_Mul()[0] < 0 else sp.S.One


def _divided(coefficient: Expr, factor: Expr) -> Expr:
    return coefficient if factor == 1 else coefficient / factor


def _total(term: Expr, span: Range) -> Expr:
    first = span.first
    while first in span.skipped:
        first += 1
    return Total(term, span.index, first, sp.oo, sp.Tuple(*(number for number in span.skipped if number > first)))

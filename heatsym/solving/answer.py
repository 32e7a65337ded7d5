"""The series as it is written out: in full, with long parts named, and with only the terms that do not vanish."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import sympy as sp
from sympy import Expr

from heatsym.algebra.context import Context
from heatsym.algebra.tidy import size, tidy
from heatsym.integrals.parity import Halved
from heatsym.model.forms import Definite, Field, Held, Plus, Times, Total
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
    problem: Problem,
    series: Series,
    spectrum: Spectrum,
    halves: dict[Expr, Halved],
    closed: Statement | None,
    context: Context,
) -> Step:
    """`halves` holds the odd or even form of each coefficient that has one, and `closed` may name a closed part."""
    if closed:
        series = replace(series, closed=series.closed.xreplace({closed.sides[1]: closed.sides[0]}))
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
        names=[closed, *names] if closed else names,
        abbreviations=[claim(name, value) for name, value in context.assumptions.abbreviations.items()],
        roots=spectrum.families[0].wavenumber if series.roots and any(term.range for term in series.terms) else None,
        hyperbolic=[
            (mode.count, mode.equation)
            for mode in spectrum.modes
            if mode.equation and mode.count is not None and any(term.shape == mode.shape for term in series.terms)
        ],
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
            share, name = first.name.as_coeff_Mul()
            names.append((define if series.forcing else claim)(name, whole if share == 1 else tidy(whole / share)))
            terms.append(replace(first, coefficient=first.name, time=sp.S.One if series.forcing else first.time))
        else:
            terms += alike
    return replace(series, terms=tuple(terms)), names


def _halved(term: Term, half: Halved, m: Expr) -> Term:
    assert term.range is not None
    change = {term.range.index: half.number}
    skipped = tuple((number + 1) // 2 for number in term.range.skipped if number % 2 == half.odd)
    return replace(
        term.map(lambda part: part.xreplace(change)), coefficient=half.coefficient, range=Range(m, 1, skipped)
    )


def _grouped(terms: Sequence[Term], key: Callable[[Term], object]) -> list[list[Term]]:
    groups: dict[object, list[Term]] = {}
    for term in terms:
        groups.setdefault(key(term), []).append(term)
    return list(groups.values())


def written_amplitude(products: Sequence[tuple[Expr, Expr]]) -> Expr:
    """A sum of coefficient * time factor. Coefficients that differ only in sign stand in front, once."""
    first = products[0][0] if products else sp.S.Zero
    ratios = [_unsigned(coefficient) for coefficient, _ in products]
    if len(products) > 1 and first.is_Mul and len({magnitude for _, magnitude in ratios}) == 1:
        signed = sorted(
            ((sign, time) for (sign, _), (_, time) in zip(ratios, products, strict=True)),
            key=lambda pair: size(pair[1]),
        )
        lead = signed[0][0]
        front = next(coefficient for (coefficient, _), (sign, _) in zip(products, ratios, strict=True) if sign == lead)
        return Times(front, Held(Plus(*(lead * sign * time for sign, time in signed))))
    return Plus(*(Times(_bracketed(coefficient, time), time) for coefficient, time in products))


def _unsigned(coefficient: Expr) -> tuple[int, Expr]:
    """The sign in front, counting (-1)^(n+1) as minus (-1)^n, and the rest."""
    powers = (factor for factor in sp.Mul.make_args(coefficient) if factor.is_Pow and factor.base == -1)
    coefficient = coefficient.xreplace({power: -sp.Pow(-1, power.exp - 1) for power in powers if power.exp.is_Add})
    sign = -1 if coefficient.as_coeff_Mul()[0] < 0 else 1
    return sign, sign * coefficient


def _amplitude(terms: list[Term]) -> Expr:
    return written_amplitude([(term.coefficient, term.time) for term in terms])


def _amplitude_times_shape(terms: list[Term]) -> Expr:
    """Coefficient, shape, decay; but any other dependence on time belongs with the coefficient."""
    first = terms[0]
    if len(terms) == 1 and isinstance(first.time, sp.exp):
        return Times(Held(first.coefficient), Held(first.shape), first.time)
    amplitude = _amplitude(terms)
    return Times(_bracketed(amplitude, first.shape), _bracketed(first.shape, amplitude))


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

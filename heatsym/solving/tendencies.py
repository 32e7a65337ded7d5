"""The parts of a solution at late times, each with the rate at which it grows or decays."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from operator import methodcaller

import sympy as sp
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from heatsym.algebra.assumptions import Assumptions
from heatsym.algebra.waves import FLAT, ONE, ZERO, Waves, closed_and_rest, waves_of
from heatsym.model.forms import Definite, Held, loosened
from heatsym.model.modes import Spectrum
from heatsym.model.series import Series, Term

_MEMBERS_SEARCHED, _INTEGRALS_SEARCHED = 600, 12


@dataclass(frozen=True)
class Tendency:
    """A part of the solution of size t^power e^(rate t): a term of the series, or a closed one."""

    rate: Expr
    power: int
    frequency: Expr
    part: Term | Expr


def late_waves(expression: Expr, t: Symbol) -> Waves | None:
    """The expression after the last switch, as waves in time."""
    switches = {node: ONE for node in expression.atoms(sp.Heaviside) if node.has(t)}
    waves = waves_of(expression.xreplace(switches), t)
    return waves and waves.with_exponentials().without_shifts()


def tendencies_of(series: Series, spectrum: Spectrum, assumptions: Assumptions) -> list[Tendency] | None:
    """The parts that do not vanish; two members stand for a decaying family. None if they are not all waves in time."""
    t = series.reduced.time
    closed = late_waves(series.closed, t)
    amplitudes: dict[Term, Waves] = {}
    for term in series.terms:
        time = late_waves(term.time, t)
        if time is None:
            return None
        mode = replace(term, coefficient=ONE, time=ONE)
        amplitudes[mode] = amplitudes.get(mode, Waves({})) + time.scaled(Held(term.coefficient))
    if closed is None:
        return None
    found = []
    for (kernel, power), weight in closed.terms.items():
        if series.closed.has(sp.Heaviside):
            waves, rest = closed_and_rest(loosened(weight), series.reduced.axis.variable)
            weight = waves.tidied().written(series.reduced.axis.variable) + rest
        part = weight if (kernel, power) == (FLAT, 0) else Held(weight) * t**power * kernel.written(t)
        found += [] if assumptions.is_zero(weight) else [Tendency(kernel.rates[0], power, kernel.rates[1], part)]
    for mode, amplitude in amplitudes.items():
        for (kernel, power), weight in amplitude.terms.items():
            term = replace(
                mode,
                coefficient=weight.args[0] if isinstance(weight, Held) else weight,
                time=t**power * kernel.written(t),
            )
            rate, frequency = kernel.rates
            if series.speed != 0 and mode.eigenvalue != 0:
                frequency = _frequency_at_rest(frequency, series, spectrum)
            if term.range is None:
                found += [] if _vanishing(weight, [], assumptions)() else [Tendency(rate, power, frequency, term)]
            elif assumptions.is_zero(weight):
                continue
            elif rate.has(term.range.index):
                members = islice(_members(term, assumptions), 2)
                found += [Tendency(rate.xreplace(at), power, frequency, member) for at, member in members]
            else:
                found.append(Tendency(rate, power, frequency, term))
    return found


def _frequency_at_rest(frequency: Expr, series: Series, spectrum: Spectrum) -> Expr:
    """What a frequency in the moving frame is for an observer at rest: that of the source, or of a free wave."""
    driven = (late_waves(forcing.strength, series.reduced.time) or Waves({}) for forcing in series.forcing)
    lasting = [kernel.rates[1] for waves in driven for kernel, _ in waves.terms if kernel.rates[0] == 0]
    if frequency != 0 or lasting:
        return next((rate for rate in lasting if rate != 0), ZERO)
    return series.speed * spectrum.families[0].member(1).wavenumber


def _members(family: Term, assumptions: Assumptions) -> Iterator[tuple[dict[Expr, Expr], Term]]:
    """The first members of a family whose coefficients do not vanish, and then the rest of it as one."""
    assert family.range is not None
    n, last = family.range.index, _INTEGRALS_SEARCHED if family.coefficient.has(Definite) else _MEMBERS_SEARCHED
    vanishes = _vanishing(family.coefficient, [n], assumptions)
    for number in range(family.range.first, last):
        if number not in family.range.skipped and not vanishes(number):
            at = {n: sp.Integer(number)}
            yield at, replace(family.map(methodcaller("xreplace", at)), range=None)
    yield {n: sp.Integer(last)}, replace(family, range=replace(family.range, first=last))


def _vanishing(coefficient: Expr, indices: list[Symbol], assumptions: Assumptions) -> Callable[..., bool]:
    return (lambda *numbers: False) if coefficient.has(AppliedUndef) else assumptions.zero_test(coefficient, indices)

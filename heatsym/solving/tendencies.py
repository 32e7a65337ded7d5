"""The parts of a solution at late times, each with the rate at which it grows or decays."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import islice, product

import sympy as sp
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from heatsym.algebra.assumptions import Assumptions
from heatsym.algebra.substitution import with_indices
from heatsym.algebra.waves import FLAT, ONE, ZERO, Waves, closed_and_rest, waves_of
from heatsym.model.forms import Definite, Held, loosened
from heatsym.model.modes import Spectrum
from heatsym.model.series import Series, Term

_MEMBERS_SEARCHED, _INTEGRALS_SEARCHED = 600, 12
# In a double sum: how far each index is searched, and how many modes are kept, since several may decay alike.
_SIDE_SEARCHED, _PAIRS_KEPT = 10, 5
# The numbers of a member of a sum; where the search ends, also the rest of the sum, for which that member stands.
_Found = tuple[dict[Expr, Expr], Term | None]


@dataclass(frozen=True)
class Tendency:
    """A part of the solution of size t^power e^(rate t): a term of the series, or a closed one."""

    rate: Expr
    power: int
    frequency: Expr
    source: Term | Expr
    # The numbers of its indices, if it is one member of a sum.
    at: dict[Expr, Expr] = field(default_factory=dict)

    @cached_property
    def part(self) -> Term | Expr:
        if not self.at:
            return self.source
        return replace(self.source.map(partial(with_indices, at=self.at)), range=None, inner=None)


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
                members = (
                    islice(_pairs(term, assumptions), _PAIRS_KEPT)
                    if term.inner
                    else islice(_members(term, assumptions), 2)
                )
                found += [
                    Tendency(with_indices(rate, at), power, frequency, *((rest,) if rest else (term, at)))
                    for at, rest in members
                ]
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


def _members(family: Term, assumptions: Assumptions) -> Iterator[_Found]:
    """The first members of a family whose coefficients do not vanish, and then the rest of it as one."""
    assert family.range is not None
    n, last = family.range.index, _INTEGRALS_SEARCHED if family.coefficient.has(Definite) else _MEMBERS_SEARCHED
    vanishes = _vanishing(family.coefficient, [n], assumptions)
    for number in range(family.range.first, last):
        if number not in family.range.skipped and not vanishes(number):
            at = {n: sp.Integer(number)}
            yield at, None
    yield {n: sp.Integer(last)}, replace(family, range=replace(family.range, first=last))


def _pairs(family: Term, assumptions: Assumptions) -> Iterator[_Found]:
    """The members of a double sum whose coefficients do not vanish, by rising eigenvalue; then the rest as one."""
    m, n = indices = [span.index for span in family.ranges]
    rows, columns = (
        [j for j in range(1, _SIDE_SEARCHED + 1 + len(s.skipped)) if j not in s.skipped] for s in family.ranges
    )
    vanishes = _vanishing(family.coefficient, indices, assumptions)

    def at(pair: tuple[int, int]) -> dict[Expr, Expr]:
        return {m: sp.Integer(pair[0]), n: sp.Integer(pair[1])}

    # The eigenvalue is a function of one index plus a function of the other.
    eigenvalue = assumptions.function(family.eigenvalue, indices)
    across, down = ({i: eigenvalue(i, 1) for i in rows}, {j: eigenvalue(1, j) for j in columns})
    for pair in sorted(product(rows, columns), key=lambda pair: across[pair[0]] + down[pair[1]]):
        if pair[0] == rows[-1] or pair[1] == columns[-1]:
            yield at(pair), family
            return
        if not vanishes(*pair):
            yield at(pair), None


def is_double_integral(expression: Expr) -> bool:
    """Whether it holds one, which is too slow to be tested for zero."""
    return any(integral.args[0].has(Definite) for integral in expression.atoms(Definite))


def _vanishing(coefficient: Expr, indices: list[Symbol], assumptions: Assumptions) -> Callable[..., bool]:
    untested = coefficient.has(AppliedUndef) or is_double_integral(coefficient)
    return (lambda *numbers: False) if untested else assumptions.zero_test(coefficient, indices)

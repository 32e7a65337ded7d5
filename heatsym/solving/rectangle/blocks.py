"""The products of two directions' modes, in blocks of which each has one formula."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from heatsym.algebra.context import Context
from heatsym.algebra.tidy import tidy
from heatsym.algebra.waves import ONE, ZERO
from heatsym.model.forms import Definite, Held, Index, Plus, Ref, Times, loosened
from heatsym.model.modes import Mode
from heatsym.model.series import Range, Term
from heatsym.model.steps import Statement, label
from heatsym.solving.coefficients import range_of
from heatsym.solving.rectangle.separation import Direction, ExpandedFactor
from heatsym.spectrum.special import member_with

_MOST_MODES_SEARCHED = 200


class Member(NamedTuple):
    """A single mode, or a family without those members that are taken apart."""

    # Its place among the modes of the spectrum.
    place: int
    mode: Mode
    range: Range | None
    index: Index
    # Whether it is a sine of a periodic direction, whose coefficients need a letter of their own.
    second: bool


@dataclass(frozen=True)
class Block:
    members: tuple[Member, Member]

    @cached_property
    def shape(self) -> Expr:
        return Times(*(Held(member.mode.shape) for member in self.members))

    @cached_property
    def eigenvalue(self) -> Expr:
        """Minus the Laplacian of the shape, over the shape."""
        parts = [member.mode.eigenvalue for member in self.members]
        if ZERO in parts or not any(part.has(Index, Ref) for part in parts):
            return tidy(sp.Add(*parts), single_fraction=True) if ZERO not in parts else sp.Add(*parts)
        common = sp.pi**2 if all(not (part / sp.pi**2).has(sp.pi, Ref) for part in parts) else ONE
        scales = {(part / common).as_independent(Index, as_Add=False)[0] for part in parts}
        common *= scales.pop() if len(scales) == 1 and common != 1 else ONE
        return common * Held(Plus(*(part / common for part in parts)))

    @property
    def skipped(self) -> list[Statement]:
        return [label(m.index, "!=", number) for m in self.members if m.range for number in m.range.skipped]

    @property
    def numbers(self) -> list[Statement]:
        return [label(member.index, member.mode.subscript) for member in self.members if not member.range]

    def named(self, role: str, context: Context, *first: int) -> Ref:
        kinds = "".join(f" sine {number}" for number, member in enumerate(self.members) if member.second)
        return context.letters.ref(role + kinds, *first, *(member.mode.subscript for member in self.members))

    def term(self, coefficient: Expr, time: Expr) -> Term:
        outer, inner, *_ = *(member.range for member in self.members if member.range), None, None
        return Term(coefficient, self.shape, time, self.eigenvalue, outer, inner=inner)

    def as_mode(self) -> Mode:
        """The block as one mode, for what does not care that it is a product."""
        modes = sorted((member.mode for member in self.members), key=lambda mode: not mode.is_family)
        sums = [factor for factor in sp.Mul.make_args(self.eigenvalue) if isinstance(factor, Held)]
        count = sums[0] if sums and self.eigenvalue.has(Index, Ref) else modes[0].count
        rule = modes[0].root_rule or modes[1].root_rule
        return Mode(
            modes[0].subscript, sp.sqrt(self.eigenvalue), self.eigenvalue, self.shape, False, count, root_rule=rule
        )

    def total(self, parts: Sequence[Expr], context: Context) -> Expr:
        value = sp.Add(*parts)
        if not value.has(Index, Ref, Definite):
            value = tidy(value)
        return ZERO if context.assumptions.is_zero(value) else value


def blocks_of(
    directions: Sequence[Direction],
    factors: Sequence[Sequence[ExpandedFactor]] = ((), ()),
    resonant: Sequence[dict[int, Expr]] = ({}, {}),
) -> list[Block]:
    """Every product of modes, with the members apart that are special for some factor, or that resonate."""
    across, down = map(_members, directions, factors, resonant)
    blocks = (Block(pair) for pair in product(across, down))
    return sorted(blocks, key=lambda block: sum(member.mode.is_family for member in block.members))


def _members(direction: Direction, factors: Sequence[ExpandedFactor], resonant: dict[int, Expr]) -> Iterator[Member]:
    index = direction.context.letters.index()
    for place, mode in enumerate(direction.spectrum.modes):
        second = direction.axis.periodic and not mode.cosine
        special = {n: m.wavenumber for factor in factors for n, (m, _) in factor.coefficients[place].special.items()}
        apart = dict(sorted((special | resonant).items())) if mode.is_family else {}
        yield from (Member(place, mode.member(n, wavenumber), None, index, second) for n, wavenumber in apart.items())
        yield Member(place, mode, range_of(mode, tuple(apart)), index, second)


def resonant_members(eigenvalues: Sequence[Expr], directions: Sequence[Direction]) -> list[dict[int, Expr]]:
    """For each direction, the numbers and wave numbers of the members in a product with one of these eigenvalues."""
    found: list[dict[int, Expr]] = [{}, {}]
    assumptions = directions[0].context.assumptions
    for eigenvalue, (own, other) in product(dict.fromkeys(eigenvalues), ((0, 1), (1, 0))):
        spectrum, context = directions[other].spectrum, directions[other].context
        for mode in _known(directions[own]):
            if assumptions.value(eigenvalue - mode.eigenvalue) <= 0:
                break
            rate = assumptions.square_root(loosened(tidy(eigenvalue - mode.eigenvalue, single_fraction=True)))
            if partner := member_with(rate, spectrum.families[0], spectrum, context):
                found[other][int(partner.subscript)] = partner.wavenumber
                found[own] |= {int(mode.subscript): mode.wavenumber} if mode.subscript > 0 else {}
    return found


def _known(direction: Direction) -> Iterator[Mode]:
    """The modes whose eigenvalues have a formula, from the lowest up."""
    spectrum = direction.spectrum
    yield from (mode for mode in spectrum.modes if not mode.is_family and mode.count is None)
    if not spectrum.roots:
        yield from map(spectrum.families[0].member, range(1, _MOST_MODES_SEARCHED))

"""A function's coefficients in all the modes: read off where it is made of modes, else integrated."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import sympy as sp
from sympy import Expr

from heatsym.algebra.context import Context
from heatsym.algebra.pieces import Profile, split
from heatsym.algebra.tidy import size, tidy
from heatsym.algebra.waves import ONE, ZERO, Waves, closed_and_rest, waves_of
from heatsym.integrals.parity import Halved, halved
from heatsym.integrals.projection import Integrand, project
from heatsym.model.forms import Cases, Definite, Held, Plus, Ref, Times, loosened
from heatsym.model.modes import Mode, Spectrum
from heatsym.model.series import Range
from heatsym.model.steps import Statement, Step, claim, define, label, step
from heatsym.solving.separation import range_of
from heatsym.spectrum.norms import scale_of
from heatsym.spectrum.special import member_with, special_members

_LONGEST_INTEGRAND_SHOWN = 16


@dataclass(frozen=True)
class Coefficients:
    """The coefficient of one mode; or of a family, with the members that the general formula does not cover."""

    mode: Mode
    general: Expr
    special: dict[int, tuple[Mode, Expr]] = field(default_factory=dict)
    halved: Halved | None = None

    def nonzero(self) -> list[tuple[Mode, Expr, Range | None]]:
        """Each mode or family that is present, with its coefficient and its range."""
        pairs = [*self.special.values(), (self.mode, self.general)]
        return [(mode, value, range_of(mode, tuple(self.special))) for mode, value in pairs if value != 0]

    def of(self, member: Mode) -> Expr:
        """The coefficient of the mode itself, or of one member of the family."""
        if member.subscript == self.mode.subscript:
            return self.general
        if int(member.subscript) in self.special:
            return self.special[int(member.subscript)][1]
        change = {self.mode.subscript: member.subscript}
        return tidy(
            self.general.xreplace(change | ({self.mode.count: member.wavenumber} if self.mode.root_rule else {}))
        )


class Expansion:
    """The expansion of one function: `coefficients` for each mode of the spectrum, and the step that finds them."""

    def __init__(
        self, data: Expr, spectrum: Spectrum, name: Callable[[Mode], Ref], alias: Callable[[], Ref], context: Context
    ):
        self.spectrum, self.name, self.context = spectrum, name, context
        axis, x = spectrum.axis, spectrum.axis.variable
        self.profile = profile = split(data, x, axis.start, axis.end, context.assumptions)
        self.present, rest = self._modes_present()
        rewritten = profile.collected().written() if _has_trigonometric_product(data, x) else profile.written()
        self.needs_integrals = not rest.is_zero
        naming = None
        shown = rest.written() if self.present else data
        if self.needs_integrals and (rest.written().has(Cases) or size(shown) > _LONGEST_INTEGRAND_SHOWN):
            shown = alias().at(x)
            naming = define(shown, rest.written())
        self.integrand = Integrand(rest.collected() if _has_trigonometric_product(data, x) else rest, shown)
        found = [self._coefficients(mode) for mode in spectrum.modes]
        self.coefficients = [coefficients for coefficients, _ in found]
        modes = Plus(*(Times(Held(weight), Held(mode.shape)) for mode, weight in self.present))
        regrouped = Plus(modes, rest.written()) if self.present else rewritten
        self.step = step(
            "expansion",
            data=data,
            zero=profile.is_zero,
            identity=claim(data, regrouped) if loosened(regrouped) != loosened(data) and not data.has(Cases) else None,
            pieces=len(profile.pieces) > 1,
            modes=modes if self.present else None,
            how_many=len(self.present),
            rest=rest.written() if self.present and self.needs_integrals else None,
            naming=naming,
            read_off=[] if self.needs_integrals else [define(name(mode), weight) for mode, weight in self.present],
            others=[] if self.needs_integrals else self._vanishing(),
            worked=[worked for _, steps in found for worked in steps],
        )

    def _vanishing(self) -> list[Statement]:
        present = {self.name(mode) for mode, _ in self.present}
        return [define(self.name(mode), 0) for mode in self.spectrum.modes if self.name(mode) not in present]

    def _modes_present(self) -> tuple[list[tuple[Mode, Expr]], Profile]:
        """The terms of the data that are multiples of modes, and the rest of it."""
        profile, x = self.profile, self.profile.variable
        if not profile.is_smooth:
            return [], profile
        closed, other = closed_and_rest(profile.pieces[0].value, x)
        remaining, present = closed.without_shifts().tidied(), []
        singles = [mode for mode in self.spectrum.modes if not mode.is_family and mode.count is None]
        frequencies = dict.fromkeys(kernel.wave.rate for kernel, _ in remaining.terms if kernel.wave)
        members = [
            member_with(rate, family, self.spectrum, self.context)
            for rate in frequencies
            for family in self.spectrum.families
        ]
        for mode in (*sorted(filter(None, members), key=lambda member: member.subscript), *singles):
            if (
                mode in singles
                and mode.wavenumber == 0
                and (other != 0 or not self._multiple(remaining, mode, whole=True))
            ):
                continue  # A constant is worth reading off only if nothing is left to integrate.
            if match := self._multiple(remaining, mode):
                present.append((mode, match[0]))
                remaining = match[1]
        if not present:
            return [], profile
        present.sort(key=lambda item: item[0].subscript)
        return present, profile.mapped(lambda _: remaining.written(x) + other)

    def _multiple(self, data: Waves, mode: Mode, whole: bool = False) -> tuple[Expr, Waves] | None:
        """The multiple of the mode that the data holds term for term, and the data without it."""
        shape = (waves_of(loosened(mode.shape), self.profile.variable) or Waves({})).without_shifts()
        if not shape.terms.keys() <= data.terms.keys() or (whole and len(shape.terms) < len(data.terms)):
            return None
        ratios = [data.terms[key] / weight for key, weight in shape.terms.items()]
        if not all(self.context.assumptions.is_zero(ratio - ratios[0]) for ratio in ratios[1:]):
            return None
        return tidy(ratios[0]), Waves({key: weight for key, weight in data.terms.items() if key not in shape.terms})

    def _coefficients(self, mode: Mode) -> tuple[Coefficients, list[Step]]:
        own = [
            (m, weight)
            for m, weight in self.present
            if m.cosine == mode.cosine and (m == mode or (mode.is_family and m.subscript > 0))
        ]
        extra = {int(member.subscript): (member, weight) for member, weight in own}
        if not self.needs_integrals:
            return Coefficients(mode, ZERO, extra) if mode.is_family else Coefficients(
                mode, sum(w for _, w in own) + ZERO
            ), []
        if not mode.is_family:
            value, worked = self._single(mode, own[0][1] if own else ZERO, "single")
            return Coefficients(mode, value), [worked]
        if self._is_odd_against(mode):
            integral = Definite(
                Times(Held(self.integrand.shown), mode.shape),
                self.profile.variable,
                self.spectrum.axis.start,
                self.spectrum.axis.end,
            )
            chain = define(self.name(mode), Times(scale_of(mode, self.spectrum, self.context).shown, integral), 0)
            plain = [
                step("special.only", number=label(mode.subscript, n), result=define(self.name(m), w))
                for n, (m, w) in extra.items()
            ]
            skipped = [label(mode.subscript, "!=", number) for number in extra]
            return Coefficients(mode, ZERO, extra), [
                step("family.symmetric", skipped=skipped, chain=chain, even=not mode.cosine),
                *plain,
            ]
        resonant = special_members(self._frequencies(), mode, self.spectrum, self.context)
        members = dict(sorted(({number: member for number, (member, _) in extra.items()} | resonant).items()))
        general, worked = project(
            self.name(mode), self.integrand, mode, scale_of(mode, self.spectrum, self.context), self.context
        )
        half = halved(general, mode.subscript, self.context.letters.index("other index"), self.context.assumptions)
        steps = [
            step(
                "family",
                skipped=[label(mode.subscript, "!=", number) for number in members],
                resonant=[label(mode.subscript, number) for number in resonant],
                integral=worked,
                parity=half and self._parity(mode, general, half),
            )
        ]
        special = {}
        for number, member in members.items():
            weight = extra.get(number, (member, ZERO))[1]
            if number in resonant:
                value, apart = self._single(member, weight, "special")
            else:
                rest = Coefficients(mode, general).of(member)
                value = tidy(weight + rest)
                apart = step(
                    "special.added",
                    number=label(mode.subscript, number),
                    result=define(self.name(member), Plus(weight, rest), value),
                )
            special[number] = member, value
            steps.append(apart)
        return Coefficients(mode, general, special, half), steps

    def _single(self, mode: Mode, present: Expr, kind: str) -> tuple[Expr, Step]:
        """The coefficient of one mode, to which a term read off from the data may add."""
        name = self.name(mode) if present == 0 else self.context.letters.numbered("integral")
        value, worked = project(name, self.integrand, mode, scale_of(mode, self.spectrum, self.context), self.context)
        total = None if present == 0 else define(self.name(mode), Plus(present, name), tidy(present + value))
        number = label(self.context.letters.index(), mode.subscript)
        return value if total is None else total.sides[-1], step(
            kind, number=number, shape=mode.shape, integral=worked, total=total
        )

    def _frequencies(self) -> Iterator[Expr]:
        for piece in self.integrand.profile.pieces:
            closed, _ = closed_and_rest(piece.value, self.profile.variable)
            yield from (kernel.wave.rate for kernel, _ in closed.terms if kernel.wave and not kernel.growth)

    def _is_odd_against(self, mode: Mode) -> bool:
        """Whether the rod is centred on the origin, and data times mode is plainly an odd function."""
        axis, x, profile = self.spectrum.axis, self.profile.variable, self.integrand.profile
        if not axis.periodic or axis.start + axis.end != 0 or profile.impulses:
            return False
        sign = ONE if mode.cosine else -ONE
        mirrored = zip(profile.pieces, reversed(profile.pieces), strict=True)
        differences = ((a.start + b.end, a.value + sign * b.value.xreplace({x: -x})) for a, b in mirrored)
        return all(
            gap == 0 and Profile(x, (profile.pieces[0]._replace(value=odd),)).collected().is_zero
            for gap, odd in differences
        )

    def _parity(self, mode: Mode, general: Expr, half: Halved) -> Step:
        n, m = mode.subscript, self.context.letters.index("other index")
        name = self.name(mode)
        vanishing = 2 * m if half.odd else Held(2 * m - 1)
        return step(
            "parity",
            odd=half.odd,
            index=n,
            vanishing=claim(name.xreplace({n: vanishing}), 0),
            number=label(n, half.number),
            remaining=claim(name.xreplace({n: half.number}), half.coefficient),
        )


def _has_trigonometric_product(data: Expr, x: sp.Symbol) -> bool:
    """Whether the data holds a power or a product of sines and cosines, which is first written as a sum."""

    def waves_in(node: Expr) -> int:
        if node.is_Pow and node.exp.is_Integer and node.exp > 0:
            return int(node.exp) * waves_in(node.base)
        if node.is_Mul:
            return sum(map(waves_in, node.args))
        if isinstance(node, sp.sin | sp.cos):
            return int(node.has(x))
        return max(map(waves_in, node.args), default=0) if isinstance(node, sp.Add | sp.Abs | Cases | sp.Tuple) else 0

    return waves_in(data) > 1

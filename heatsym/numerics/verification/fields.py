"""A function of place and time as numbers: its smooth products, its breaks and its deltas.

The evaluator has a reading of its own. This one is kept apart, so that a fault in either shows as a disagreement.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from itertools import combinations, pairwise, product
from typing import NamedTuple

import sympy as sp
from sympy import Expr, Symbol

from heatsym.algebra.numeric import Formula, Sources, compiled
from heatsym.model.forms import Cases, Definite, loosened
from heatsym.numerics.verification.gauss import resolving

Function = Callable[..., float]
_ALL_TIMES = [0.0, *(10.0 ** (power / 8) for power in range(-120, 121))]


def trusted(formula: Formula, tried: Sequence[tuple[float, ...]], sources: Sources | None = None) -> Function:
    """The formula in plain floats if they do at the points tried, else in higher precision, and nan if that fails."""
    rough = [formula.ball(*point) for point in tried]
    largest = max(abs(ball.value) for ball in rough)
    if not formula.has_integral and all(ball.error <= 2e-11 * largest < math.inf for ball in rough):
        return compiled(formula.expression, formula.symbols, {name: at(15) for name, at in (sources or {}).items()})
    negligible = 1e-13 * max(abs(formula.sharp(*point).value) for point in tried)

    def careful(*point: float) -> float:
        ball = formula.sharp(*point, negligible=negligible)
        return float(ball.value) if ball.is_within(1e-10, max(1e3 * negligible, 1e-100)) else math.nan

    return careful


class Product(NamedTuple):
    """strength(t) * profile(x, t). The profile depends on time only if it `moves`."""

    strength: Function
    profile: Function
    moves: bool


class Field:
    """`times` are typical of those at which it will be wanted."""

    def __init__(
        self, expression: Expr, variables: Sequence[Symbol], span: tuple[float, float], times: Sequence[float]
    ) -> None:
        self._x, self._t = self._variables = variables
        self._span, self._times, self._whole = span, times, loosened(expression)
        self.is_steady = self._t not in self._whole.free_symbols
        lasting, kicks = _without_deltas(self._whole, self._t)
        self._regular, spots = _without_deltas(lasting, self._x)
        self.kicks = [(time, Field(weight, variables, span, [time])) for time, weight in kicks if time >= 0]
        self.spots = [(x, compiled(weight, variables)) for x, weight in spots if span[0] <= x <= span[1]]

    @cached_property
    def products(self) -> list[Product]:
        (x, t), (start, end) = self._variables, self._span
        profiles: dict[Expr, Expr] = {}
        for strength, profile in _separated(self._regular, x, t):
            profiles[strength] = profiles.get(strength, sp.S.Zero) + profile
        places = [start + share * (end - start) for share in (0.013, 0.29, 0.61, 0.97)]
        return [
            Product(
                trusted(Formula(strength, [t]), [(time,) for time in self._times]),
                trusted(Formula(profile, [x, t]), [(place, self._times[-1]) for place in places]),
                t in profile.free_symbols,
            )
            for strength, profile in profiles.items()
            if profile != 0
        ]

    def value(self, x: float, t: float) -> float:
        return sum(part.strength(t) * part.profile(x, t) for part in self.products)

    @cached_property
    def edges(self) -> list[float]:
        """The ends, and the places between them where it jumps, bends or has a delta."""
        start, end = self._span
        found = self._sign_changes(self._x, [start + (end - start) * j / 257 for j in range(258)])
        return merged(start, end, found)

    @cached_property
    def switches(self) -> list[float]:
        found = [*self._sign_changes(self._t, _ALL_TIMES), *(time for time, _ in self.kicks)]
        return sorted(time for time in found if time > _ALL_TIMES[1])

    @cached_property
    def resolution(self) -> tuple[list[float], float]:
        """Cuts for integrals along the axis, and the relative error that such integrals may still have."""
        if any(marker.free_symbols >= set(self._variables) for marker in _markers(self._whole)):
            return self.edges, math.inf  # No fixed cuts can follow a break that moves.
        parts = [
            resolving(partial(_at_time, part.profile, time), self.edges)
            for part in self.products
            for time in (self._times if part.moves else self._times[:1])
        ] + [kick.resolution for _, kick in self.kicks]
        cuts = sorted(set(self.edges).union(*(cuts for cuts, _ in parts)))
        return cuts, sum(missed for _, missed in parts)

    @property
    def half_waves(self) -> float:
        """A bound on how many half-waves of its fastest ripple would fit on the axis."""
        cuts, found = self.resolution[0], 0.0
        for a, b in pairwise(self.edges):
            widest = max(right - left for left, right in pairwise(cuts) if a <= left < b)
            found = max(found, 6 * (self._span[1] - self._span[0]) * (1 / widest - 1 / (b - a)))
        return found

    def panels_in_time(self, first: float, last: float) -> int:
        """How many Gauss panels its course in time needs."""
        x = self._span[0] + 0.61 * (self._span[1] - self._span[0])
        courses = (lambda t, p=p: p.strength(t) * p.profile(x, t) for p in self.products)
        found = (resolving(course, [first, last]) for course in courses)
        return max((len(cuts) - 1 if missed < math.inf else 1000 for cuts, missed in found), default=1)

    def _sign_changes(self, variable: Symbol, grid: Sequence[float]) -> Iterator[float]:
        for marker in _markers(self._whole):
            if marker.free_symbols == {variable}:
                height = compiled(marker, [variable])
                for (a, before), (b, after) in pairwise((point, height(point) > 0) for point in grid):
                    if before != after:
                        while a < (middle := (a + b) / 2) < b:
                            a, b = (middle, b) if (height(middle) > 0) == before else (a, middle)
                        yield min(a, b, key=lambda point: abs(height(point)))


def _at_time(profile: Function, t: float, x: float) -> float:
    return profile(x, t)


def merged(start: float, end: float, inner: Iterator[float] | Sequence[float]) -> list[float]:
    """The ends with the points between them, in order, counting those that differ only by rounding as one."""
    kept = [start]
    for point in sorted(inner):
        if min(point - kept[-1], end - point) > 64 * math.ulp(max(abs(start), abs(point))) and point > 1e-300 + start:
            kept.append(point)
    return [*kept, end]


def _separated(node: Expr, x: Symbol, t: Symbol) -> list[tuple[Expr, Expr]]:
    """Pairs of a strength and a profile whose products add up to the node. What will not separate is a profile."""
    if not node.free_symbols >= {x, t}:
        return [(node, sp.S.One) if t in node.free_symbols else (sp.S.One, node)]
    if node.is_Add:
        return [pair for term in node.args for pair in _separated(term, x, t)]
    if node.is_Mul:
        choices = product(*(_separated(factor, x, t) for factor in node.args))
        return [(sp.Mul(*(pair[0] for pair in pairs)), sp.Mul(*(pair[1] for pair in pairs))) for pairs in choices]
    if isinstance(node, Cases):
        for side, other in enumerate((x, t)):
            if not any(condition.has(other) for _, condition in node.args):
                return [
                    (_only(node, j, strength), profile) if side == 0 else (strength, _only(node, j, profile))
                    for j, (value, _) in enumerate(node.args)
                    for strength, profile in _separated(value, x, t)
                    if value != 0
                ]
    return [(sp.S.One, node)]


def _only(cases: Cases, chosen: int, value: Expr) -> Expr:
    return Cases(*(sp.Tuple(value if j == chosen else 0, case[1]) for j, case in enumerate(cases.args)))


def _markers(expression: Expr) -> set[Expr]:
    found = {node.args[0] for node in expression.atoms(sp.Heaviside, sp.DiracDelta, sp.Abs, sp.sign)}
    found |= {a - b for node in expression.atoms(sp.Rel, sp.Min, sp.Max) for a, b in combinations(node.args, 2)}
    # An integral up to x bends where its integrand jumps.
    for body, bound, *limits in (integral.args for integral in expression.atoms(Definite)):
        found |= {marker.xreplace({bound: limit}) for marker in _markers(body) for limit in limits}
    return found


def _without_deltas(expression: Expr, variable: Symbol) -> tuple[Expr, list[tuple[float, Expr]]]:
    """The rest, and the place and weight of each delta. The expression is linear in them."""
    deltas = sorted((delta for delta in expression.atoms(sp.DiracDelta) if delta.has(variable)), key=str)
    off = dict.fromkeys(deltas, sp.S.Zero)
    rest, found = expression.xreplace(off), []
    for delta in deltas:
        slope = delta.args[0].diff(variable)
        place = compiled(-delta.args[0].xreplace({variable: sp.S.Zero}) / slope, [])()
        found.append((place, (expression.xreplace(off | {delta: sp.S.One}) - rest) / abs(slope)))
    return rest, found

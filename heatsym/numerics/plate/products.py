"""The solution as a sum of products of two flows, one along each axis, which converges everywhere and at all times.

Initial data f(x) g(y) becomes such a product. A source f(x) g(y) c(t), or data along an edge, gives its time integral.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from heatsym.algebra.arithmetic import reals
from heatsym.algebra.assumptions import Assumptions
from heatsym.algebra.balls import Ball, balls
from heatsym.algebra.context import Context
from heatsym.algebra.numeric import value_of
from heatsym.model.conventions import Conventions
from heatsym.model.forms import loosened
from heatsym.model.letters import Letters
from heatsym.model.problem import Problem
from heatsym.numerics.data import ZERO, Data
from heatsym.numerics.plate.flows import EndFlow, Flow
from heatsym.numerics.plate.rods import rod_along
from heatsym.numerics.plate.unparted import Unparted
from heatsym.solving.products import products_of

_exp = reals().function("exp")


class NoProductsError(Exception):
    """The source, or initial data with a delta in it, is not a sum of products."""


class Part(NamedTuple):
    flows: tuple[Flow, Flow]
    # None for initial data.
    strength: Data | None


class Products:
    def __init__(self, problem: Problem) -> None:
        self._problem, self.loss = problem, float(value_of(problem.loss))
        self._flow = cache(lambda axis, profile: Flow(rod_along(problem, axis, profile)))
        letters = Letters(problem, Conventions().coefficient_letters)
        self._context = Context(Assumptions((), ()), letters, Conventions())
        sources, (starts, rest) = list(self._sources()), products_of(problem.initial, problem.axes, self._context)
        if rest.has(sp.DiracDelta):
            raise NoProductsError
        self.unparted = Unparted(problem, rest) if rest != 0 else None
        self.parts = [Part(self._flows(f, g), None) for f, g in starts]
        self.parts += [self._lasting(self._flows(f, g), c) for f, g, c in sources]
        self.parts += self._edges()

    def _flows(self, f: Expr, g: Expr) -> tuple[Flow, Flow]:
        first, second = map(self._flow, self._problem.axes, (f, g))
        return first, second

    @staticmethod
    def _lasting(flows: tuple[Flow, Flow], strength: Expr) -> Part:
        return Part(flows, flows[0].rod.data(strength))

    def _edges(self) -> Iterator[Part]:
        problem = self._problem
        for across, along in (problem.axes, problem.axes[::-1]):
            for _, edge, outward in across.sides:
                if edge.value != 0:
                    scale = edge.p if value_of(edge.q) == 0 else outward * edge.q
                    flows = EndFlow(rod_along(problem, across), outward), self._flow(along, edge.value / scale)
                    yield self._lasting(flows if across is problem.axes[0] else flows[::-1], sp.S.One)

    def _sources(self) -> Iterator[tuple[Expr, Expr, Expr]]:
        """Each product in the source, as its factors in x, y and t."""
        problem = self._problem
        x, y, t = problem.variables
        profiles: dict[Expr, Expr] = {}
        data = loosened(problem.source)
        for term in sp.Add.make_args(sp.expand_mul(sp.expand_power_exp(data)) if data.has(t) else data):
            profile, strength = term.as_independent(t, as_Add=False)
            profiles[strength] = profiles.get(strength, sp.S.Zero) + profile
        for strength, profile in profiles.items():
            if profile != 0:
                products, rest = products_of(profile, problem.axes, self._context)
                if rest != 0 or strength.has(x, y):
                    raise NoProductsError
                yield from ((f, g, strength) for f, g in products)

    def value(self, x: float, y: float, t: float) -> Ball:
        rest = self.unparted.value(x, y, t) * balls().lift(_exp(-self.loss * t)) if self.unparted else ZERO
        return sum((self._part(part, x, y, t) for part in self.parts), rest)

    def _part(self, part: Part, x: float, y: float, t: float) -> Ball:
        # An edge's flow is cheap, and often zero.
        pairs = sorted(zip(part.flows, (x, y), strict=True), key=lambda pair: not isinstance(pair[0], EndFlow))
        (first, here), (second, there) = pairs

        def product(age: float) -> Ball:
            one = first.at(here, age)
            return one if one is ZERO else one * second.at(there, age) * balls().lift(_exp(-self.loss * age))

        if part.strength is None:
            return product(t)
        # Each flow changes its ways at the age when heat from an edge, or from a jump in the data, arrives.
        gaps = [abs(place - edge) for flow, place in pairs for edge in flow.rod.initial.edges(0.0) if edge != place]
        youngest = max(min(gaps) ** 2 / (16 * first.rod.diffusivity), 1e-280)
        if not isinstance(first, EndFlow):
            youngest = max(youngest, 1e-8 * min(t, max(gaps) ** 2 / first.rod.diffusivity))
        ages = [youngest * 30.0**power for power in range(math.ceil(math.log(t, 30) - math.log(youngest, 30)))]
        return part.strength.history(lambda data, time, age: data.regular.sharp(x, time) * product(age), x, t, t, ages)

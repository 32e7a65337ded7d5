"""Numbers for the constants, at which two formulas are compared."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from heatsym.algebra.arithmetic import FLOAT_BITS
from heatsym.algebra.balls import Ball, balls
from heatsym.algebra.numeric import Formula, Sources, compiled
from heatsym.algebra.substitution import with_functions
from heatsym.model.answer import Rounded
from heatsym.model.forms import loosened
from heatsym.solving import Derivation

FEWEST_DIGITS_ROUNDED = 3
_ATTEMPTS = 200


@dataclass(frozen=True, eq=False)
class Trial:
    """A value for every constant, the roots that go with them, and the decimals of an answer with their leeway."""

    constants: Mapping[Symbol, Expr]
    sources: Sources
    decimals: Mapping[Symbol, Rounded] = field(default_factory=dict)
    lenient: bool = False
    _formulas: dict[tuple[Expr, tuple[Symbol, ...]], Formula] = field(default_factory=dict, init=False)
    _arguments: dict[int, list[Ball]] = field(default_factory=dict, init=False)

    def ball(self, expression: Expr, at: Mapping[Symbol, Any] | None = None, bits: int = FLOAT_BITS) -> Ball:
        """The value with a bound on its error, for numbers given to the other symbols."""
        at, numbers = at or {}, balls(bits)
        key = expression, tuple(at)
        if key not in self._formulas:
            self._formulas[key] = Formula(expression, [*self.constants, *self.decimals, *at], self.sources)
        if bits not in self._arguments:
            exact = [Formula(value, ()).ball(bits=bits) for value in self.constants.values()]
            rounded = [
                Formula(decimal.value, ()).ball(bits=bits).widened(leeway(decimal) if self.lenient else 0)
                for decimal in self.decimals.values()
            ]
            self._arguments[bits] = [*exact, *rounded]
        return self._formulas[key].ball(*self._arguments[bits], *map(numbers.lift, at.values()), bits=bits)

    def number(self, expression: Expr, at: Mapping[Symbol, Any] | None = None) -> float:
        return float(self.ball(expression, at).value)

    @cached_property
    def values(self) -> dict[Symbol, Expr]:
        return {**self.constants, **{symbol: decimal.value for symbol, decimal in self.decimals.items()}}


def trials_for(derivation: Derivation) -> Iterator[Trial]:
    """Generic values that meet the derivation's assumptions; after the first, of either sign where those allow."""
    assumptions = derivation.assumptions
    yield Trial(assumptions.witness, assumptions.roots_for(assumptions.witness))
    symbols, centre = list(assumptions.witness), [float(value) for value in assumptions.witness.values()]
    conditions = [compiled(positive, symbols) for positive in assumptions.record]
    generator = random.Random(0)
    for number in range(1, 1000 if symbols else 0):
        values = list(centre)
        for attempt in range(_ATTEMPTS):
            # One constant at a time, so that a chain of inequalities is never broken all at once.
            place, trial = attempt % len(symbols), list(values)
            negative = number == 1 or (number > 2 and generator.random() < 0.5)
            size = abs(centre[place]) * math.exp(generator.uniform(-1, 1) * (1 if number < 3 else 2.5))
            for trial[place] in (-size, size) if negative else (size, -size):
                if all(condition(*trial) > 1e-9 for condition in conditions):
                    values = trial
                    break
        constants = dict(zip(symbols, map(sp.Rational, values), strict=True))
        yield Trial(constants, assumptions.roots_for(constants))


def with_decimals_named(formulas: Sequence[Expr]) -> tuple[list[Expr], dict[Symbol, Rounded]]:
    """The formulas with a symbol for each decimal that may have been rounded, and what those symbols stand for."""
    found = {node for formula in formulas for node in formula.atoms(Rounded) if node.digits >= FEWEST_DIGITS_ROUNDED}
    names = {node: Symbol(f"decimal {place}") for place, node in enumerate(sorted(found, key=lambda node: node.args))}
    return [formula.xreplace(names) for formula in formulas], {symbol: node for node, symbol in names.items()}


def with_sample_functions(formula: Expr) -> Expr:
    """With a function of no symmetry, and with closed-form integrals, for each that the problem leaves open."""

    def sample(call: Expr) -> Expr:
        salt = sp.Rational(sum(map(ord, call.func.__name__)) % 89 + 11, 97)
        factors = (
            salt + place + sp.Rational(3, 7) * y - sp.Rational(2, 11) * y**2 + sp.exp(-salt * y / (place + 2))
            for place, y in enumerate(map(loosened, call.args))
        )
        return sp.Mul(*factors) + salt * sp.Add(*map(loosened, call.args))

    return with_functions(formula, sample)


def leeway(decimal: Rounded) -> float:
    """Half a unit in the last place."""
    if not decimal.value:
        return 0.0
    return float(0.5000001 * 10.0 ** (math.floor(math.log10(abs(decimal.value))) + 1 - decimal.digits))

"""A solved problem, and what can be done with it."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property, lru_cache
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sympy import Expr, Symbol

from heatsym.api.files import write_file
from heatsym.api.problems import by_symbol, exact, listed, read, with_values
from heatsym.api.rendering import conventions_from, format_of, rendered, require_format
from heatsym.api.results import Time, Verification, on_its_own
from heatsym.errors import HeatsymError
from heatsym.model.conventions import Conventions
from heatsym.model.forms import plain
from heatsym.model.problem import Problem
from heatsym.model.steps import Step
from heatsym.solving import Derivation, derive
from heatsym.writing.formats import text
from heatsym.writing.notation import to_ascii, to_unicode
from heatsym.writing.prose.timing import NO_ESTIMATE

if TYPE_CHECKING:
    from heatsym.numerics.evaluator import Evaluator
    from heatsym.numerics.instances import Instance
    from heatsym.numerics.timing import Timing

Given = tuple[tuple[Symbol, Expr], ...]


def solve(problem: str | Problem, /, **constants: object) -> Solution:
    """Solve a heat-conduction problem. Constants given by keyword are put in first.

    >>> solve("u_t = u_xx; u(0,t) = u(pi,t) = 0; u(x,0) = 3 sin 2x").expr
    3*exp(-4*t)*sin(2*x)
    """
    return Solution(derive(read(problem, **constants)))


class Solution:
    """The answer to a problem, with its derivation. Get one from `heatsym.solve`."""

    def __init__(self, derivation: Derivation) -> None:
        self._derivation = derivation
        # Solving afresh for given constants is what keeps values right where a general formula fails.
        self._derived = lru_cache(maxsize=32)(self._derive)
        self._evaluator = lru_cache(maxsize=32)(self._new_evaluator)
        self._verified = lru_cache(maxsize=32)(self._verify)
        self._verification: Verification | None = None

    @property
    def problem(self) -> Problem:
        return self._derivation.problem

    @cached_property
    def expr(self) -> Expr:
        """The answer as printed. Roots that have no formula stand in it as an indexed symbol, such as mu[n]."""
        return plain(self._derivation.answer)

    @property
    def steady_state(self) -> Expr | None:
        """The limit of the temperature as time goes on, or None where there is none or it cannot be known."""
        limit = self._derivation.steady_state
        return None if limit is None else plain(limit)

    @property
    def eigenvalues(self) -> tuple[Expr, ...]:
        """The lambda in X'' + lambda X = 0 for each of `eigenfunctions`."""
        return tuple(plain(mode.eigenvalue) for mode in self._derivation.spectrum.modes)

    @property
    def eigenfunctions(self) -> tuple[Expr, ...]:
        """Single modes, lowest first, and then each family as a formula in n = 1, 2, 3, ..."""
        return tuple(plain(mode.shape) for mode in self._derivation.spectrum.modes)

    @property
    def coefficients(self) -> dict[str, Expr]:
        """The coefficients at t = 0 by name, as in {"b_n": ..., "b_3": ...}. A special n overrides the formula."""
        found, in_full = {}, self._derivation.assumptions.in_full
        for name, coefficients in self._derivation.coefficients:
            found[f"{name.name}_{name.subscripts[0]}"] = plain(in_full(coefficients.general))
            found |= {
                f"{name.name}_{number}": plain(in_full(value)) for number, (_, value) in coefficients.special.items()
            }
        return found

    @property
    def steps(self) -> tuple[Step, ...]:
        """The derivation as data. Each step has a `kind` and `substeps`; its other contents are internal."""
        return self._derivation.steps

    def evaluate(self, /, **values: Any) -> Any:
        """The temperature, for a value of each variable and constant: a float, or an array for numpy arrays."""
        problem = self.problem
        given = by_symbol(values, (*problem.variables, *problem.constants))
        self._require_numbers(given, (*problem.variables, *problem.constants))
        if any(_is_array(given[constant]) for constant in problem.constants):
            import numpy as np

            return np.vectorize(self.evaluate, otypes=[float])(**values)
        constants = self._exact({constant: given[constant] for constant in problem.constants})
        point = [given[variable] for variable in problem.variables]
        if any(map(_is_array, point)):
            return self._evaluator(constants).values(*map(_real_array, problem.variables, point))
        coordinates = (self._coordinate(v, value, constants) for v, value in zip(problem.variables, point, strict=True))
        return self._evaluator(constants).value(*coordinates)

    def partial_sum(self, terms: int, /, **constants: object) -> Expr:
        """The answer with each sum cut off after the index `terms`, and with numbers for any roots."""
        from heatsym.numerics.partial_sums import partial_sum

        if not isinstance(terms, numbers.Integral) or terms < 0:
            raise HeatsymError(f"The number of terms must be a whole number, not {terms!r}.")
        derivation = self._derived(self._exact(by_symbol(constants, self.problem.constants)))
        return partial_sum(derivation.problem, derivation.series, int(terms))

    def verify(self, /, **constants: object) -> Verification:
        """Check the answer by substitution, against the initial data, and against a numerical solution.

        Constants that are not given, and unspecified functions, take sample values. From now on the worked solution
        ends with the report, unless it is rendered with verify=False.
        """
        self._verification = self._verified(self._exact(by_symbol(constants, self.problem.constants)))
        return self._verification

    def time_until(self, temperature: object, /, **values: object) -> Time:
        """The first time at which the temperature reaches this value: at the place given, or at the hottest point.

        Every constant needs a value. If the temperature never gets there, the error says what it does instead.

        >>> round(solve("u_t = u_xx; u(0,t) = u(pi,t) = 0; u(x,0) = 2 sin x").time_until(1, x="pi/2"), 6)
        0.693147
        """
        crossing, estimate, section = self._timing(temperature, values)
        if crossing.outcome in ("never", "undecided"):
            sentence = text.render(on_its_own(Step("time until.outcome", section.facts), self.problem.variables), 999)
            raise HeatsymError(sentence.strip())
        cause = section["estimate"].facts.get("reason") if section["estimate"] else crossing.outcome
        return Time(crossing.time, crossing.place, estimate, NO_ESTIMATE.get(cause))

    def render(self, format: str = "text", **options: Any) -> str:
        """The worked solution as "text", "latex", "markdown" or "json". See docs/python.md for the options."""
        require_format(format)
        conventions, layout, extras = conventions_from(options)
        derivation, at, added = self._derived((), conventions), extras.at or {}, []
        verification = None if extras.verify is False else self._verification
        if extras.time_until is not None:
            added.append(self._timing(extras.time_until, at).step)
        if extras.verify:
            places = () if extras.time_until is None else self.problem.variables
            constants = self._exact(by_symbol(at, (*places, *self.problem.constants)))
            verification = self._verified(constants) if constants or verification is None else verification
        added += [] if verification is None else [verification._section]
        return rendered(replace(derivation, steps=(*derivation.steps, *added)), format, conventions, layout)

    def save(self, path: str | PathLike[str], **options: Any) -> None:
        """Write the worked solution to a file, in the format that its suffix names."""
        write_file(Path(path), self.render(format_of(Path(path)), **options))

    def __repr__(self) -> str:
        return f"<Solution {self.problem.unknown} = {to_ascii(self._derivation.answer, self.problem.variables)}>"

    def __str__(self) -> str:
        return self.render("text")

    def __reduce__(self) -> tuple[Any, ...]:
        return solve, (self.problem,)

    def _repr_markdown_(self) -> str:
        return self.render("markdown")

    def _derive(self, constants: Given, conventions: Conventions | None = None) -> Derivation:
        if not constants and conventions in (None, Conventions()):
            return self._derivation
        return derive(with_values(self.problem, dict(constants)), conventions)

    def _new_evaluator(self, constants: Given) -> Evaluator:
        from heatsym.numerics.evaluator import Evaluator

        derivation = self._derived(constants)
        return Evaluator(derivation.problem, derivation.series)

    def _instance(self, constants: Given) -> Instance:
        """The printed answer with these values if it covers them, and otherwise the answer derived for them."""
        from heatsym.numerics.instances import Instance, values_for

        given = dict(constants)
        with_values(self.problem, given)
        for symbol, value in constants:
            if value.free_symbols:
                raise HeatsymError(f"The value of {symbol} must be a number, not {to_ascii(value)}.")
        if (values := values_for(self._derivation, given)) is not None:
            return Instance(self._derivation, values, given)
        derivation = self._derived(constants)
        return Instance(derivation, {**(values_for(derivation, {}) or {}), **given}, given, afresh=True)

    def _verify(self, constants: Given) -> Verification:
        from heatsym.numerics.verification import verify

        return Verification(*verify(self._instance(constants)), self.problem.variables)

    def _timing(self, temperature: object, values: Mapping[str, object]) -> Timing:
        from heatsym.numerics.timing import time_until

        problem, x = self.problem, self.problem.axis.variable
        if problem.time.name in values:
            raise HeatsymError(f"The time {problem.time} is what is sought, so it takes no value. Leave it out.")
        given = by_symbol(values, (x, *problem.constants))
        self._require_numbers(given, problem.constants)
        constants = self._exact(given)
        instance = self._instance(constants)
        target, place = exact("the temperature", temperature, problem), None
        self._coordinate(Symbol("the temperature"), target, constants)
        if x in given:
            place = exact(x.name, given[x], problem)
            self._coordinate(x, place, constants)
        return time_until(instance, self._derived(constants), self._evaluator(constants), target, place)

    def _exact(self, constants: Mapping[Symbol, object]) -> Given:
        return tuple((s, exact(s.name, constants[s], self.problem)) for s in self.problem.constants if s in constants)

    def _require_numbers(self, given: Mapping[Symbol, object], needed: tuple[Symbol, ...]) -> None:
        if functions := [to_unicode(function) for function in self.problem.functions]:
            raise HeatsymError(
                f"The problem leaves {listed(functions)} unspecified, so it has no numerical value. "
                f"Define it in the problem, as in {functions[0]} = 1."
            )
        if missing := [symbol for symbol in needed if symbol not in given]:
            raise HeatsymError(f"A value is needed for {listed(missing)}, as in {missing[0]}=1.")

    def _coordinate(self, variable: Symbol, value: object, constants: Given) -> float:
        if isinstance(value, float):
            return value
        number = exact(variable.name, value, self.problem).xreplace(dict(constants))
        if number.free_symbols:
            raise HeatsymError(f"The value of {variable} must be a number, not {to_ascii(number)}.")
        return float(number)


def _is_array(value: object) -> bool:
    return isinstance(value, list | tuple | range) or (
        hasattr(value, "__array__") and not isinstance(value, numbers.Number)
    )


def _real_array(variable: Symbol, value: Any) -> Any:
    import numpy as np

    try:
        if np.iscomplexobj(value):
            raise TypeError
        return np.asarray(value, float)
    except (TypeError, ValueError):
        raise HeatsymError(f"The values of {variable} must be real numbers.") from None

"""Distinct versions of a sheet, drawn reproducibly from the values that its problems list."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, product
from typing import TypeVar

from sympy import Expr, Symbol

from heatsym.api.problems import with_values
from heatsym.errors import HeatsymError
from heatsym.model.problem import Problem
from heatsym.sheets.sheet import Exercise, Sheet, blaming
from heatsym.writing.notation import to_ascii

# With more combinations than this they are drawn at random, and not listed first.
_MOST_LISTED = 20_000
Item = TypeVar("Item")


@dataclass(frozen=True)
class Draw:
    """An exercise with values for its constants. Two draws are the same if they pose the same problem."""

    problem: Problem
    exercise: Exercise = field(compare=False)
    values: dict[Symbol, Expr] = field(compare=False)

    @property
    def place(self) -> str:
        return _place(self.exercise, self.values)


def first_version(sheet: Sheet) -> tuple[Draw, ...]:
    return tuple(_draw(exercise, [values[0] for values in exercise.choices.values()]) for exercise in sheet.exercises)


def drawn_versions(sheet: Sheet, count: int, seed: int) -> list[tuple[Draw, ...]]:
    """No two are the same, and each problem runs through its forms before it repeats one, as far as that allows."""
    # Only random() is promised to give the same numbers in every version of Python.
    generator = random.Random(seed)
    pools = [list(islice(_forms(exercise, generator), count)) for exercise in sheet.exercises]
    if (possible := math.prod(map(len, pools))) < count:
        raise HeatsymError(
            f"The values listed give only {possible} different version{'s' * (possible > 1)}, not {count}. "
            "List more values, as in values = { L = [10, 20, 50] }, or ask for fewer variants."
        )
    columns = [list(islice(_dealt(pool, generator), count)) for pool in pools]
    versions = dict.fromkeys(zip(*columns, strict=True))
    spare = (version for version in product(*pools) if version not in versions)
    return [*versions, *islice(spare, count - len(versions))]


def _forms(exercise: Exercise, generator: random.Random) -> Iterator[Draw]:
    lists = list(exercise.choices.values())
    if math.prod(map(len, lists)) <= _MOST_LISTED:
        picks = iter(_shuffled(list(product(*lists)), generator))
    else:
        picks = (tuple(values[int(generator.random() * len(values))] for values in lists) for _ in range(_MOST_LISTED))
    seen = set()
    for pick in picks:
        if (draw := _draw(exercise, pick)) not in seen:
            seen.add(draw)
            yield draw


def _draw(exercise: Exercise, pick: Sequence[Expr]) -> Draw:
    values = dict(zip(exercise.choices, pick, strict=True))
    with blaming(_place(exercise, values)):
        return Draw(with_values(exercise.problem, values), exercise, values)


def _place(exercise: Exercise, values: dict[Symbol, Expr]) -> str:
    given = ", ".join(f"{symbol} = {to_ascii(value)}" for symbol, value in values.items())
    return f"Problem {exercise.number}" + (f" (with {given})" if given else "")


def _dealt(pool: list[Draw], generator: random.Random) -> Iterator[Draw]:
    """The pool again and again, shuffled each time."""
    return chain.from_iterable(iter(lambda: _shuffled(pool, generator), None))


def _shuffled(items: list[Item], generator: random.Random) -> list[Item]:
    return sorted(items, key=lambda _: generator.random())

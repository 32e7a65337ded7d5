"""The numbers behind a name such as z_n, which an answer defines as the positive roots of its own equation."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import islice
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from heatsym.algebra.arithmetic import FLOAT_BITS, reals
from heatsym.algebra.numeric import Sources, compiled
from heatsym.checking.trials import Trial
from heatsym.model.answer import Root
from heatsym.model.forms import Index, Ref, loosened

_ROOTS_SCANNED = 16
_MOST_STEPS = 6000
_PHASE_STEP = 0.15
_Z = Symbol("root")
_QUOTIENTS = {
    sp.tan: (sp.sin, sp.cos),
    sp.cot: (sp.cos, sp.sin),
    sp.tanh: (sp.sinh, sp.cosh),
    sp.coth: (sp.cosh, sp.sinh),
}

# The wave number of the problem's n-th mode, to a number of bits.
Wavenumber = Callable[[int, int], Any]


def sources_for(roots: Sequence[Root], trial: Trial, wavenumber: Wavenumber) -> Sources:
    """A source of numbers for each name. One with a fixed subscript, such as mu_-1, is its equation's first root."""
    by_name: dict[str, dict[int | None, _Equation]] = {}
    for root in roots:
        fixed = root.name.subscripts and not isinstance(root.name.subscripts[0], Index)
        by_name.setdefault(root.name.name, {})[int(root.name.subscripts[0]) if fixed else None] = _Equation(
            root, trial, wavenumber
        )

    def source(name: str, digits: int) -> Callable[..., Any]:
        equations, bits = by_name[name], FLOAT_BITS if digits <= 15 else math.ceil(digits * 3.33) + 32

        def number(subscript: int | None = None) -> Any:
            if subscript is not None and int(subscript) in equations:
                return equations[int(subscript)].root(0, bits)
            if None not in equations or (subscript is not None and subscript < equations[None].first):
                return trial.sources[name](digits)(subscript) if name in trial.sources and subscript else math.nan
            return equations[None].root(0 if subscript is None else int(subscript) - equations[None].first, bits)

        return number

    return {name: cache(lambda digits, name=name: source(name, digits)) for name in by_name}


class _Equation:
    def __init__(self, root: Root, trial: Trial, wavenumber: Wavenumber) -> None:
        self.first, self._wavenumber = 1 if root.first is None else root.first, wavenumber
        gap = loosened(root.equation.lhs - root.equation.rhs).xreplace({root.name: _Z}).xreplace(trial.values)
        if gap.has(Ref) or gap.free_symbols != {_Z}:
            gap = sp.S.One
        # Without poles, a change of sign is a root, however close to a pole it lay.
        for quotient, (top, bottom) in _QUOTIENTS.items():
            gap = gap.replace(quotient, lambda angle, top=top, bottom=bottom: top(angle) / bottom(angle))
        self._gap = gap.as_numer_denom()[0]
        waves = self._gap.atoms(sp.sin, sp.cos, sp.besselj, sp.bessely)
        self._phases = [compiled(wave.args[-1], [_Z]) for wave in waves if wave.has(_Z)]
        self._function = cache(lambda bits: compiled(self._gap, [_Z], bits=bits))
        self._low = list(islice(self._scan(), _ROOTS_SCANNED))
        self._law = self._matching_law()
        self.root = cache(self._root)

    def _scan(self) -> Iterator[float]:
        function, z = self._function(FLOAT_BITS), 1e-7
        before = function(z)
        for _ in range(_MOST_STEPS):
            step = 0.3 * z
            turn = max((abs(phase(z + step) - phase(z)) for phase in self._phases), default=0.0)
            step *= min(1.0, _PHASE_STEP / turn) if turn > 0 else 1.0
            after = function(z + step)
            if not math.isfinite(after) or z > 1e15:
                return
            # Next to zero, a function that vanishes there to high order changes sign by rounding alone.
            if before * after < 0 and (z > 1e-3 or self._function(256)(z) * self._function(256)(z + step) < 0):
                yield self._bisected(z, z + step, before)
            z, before = z + step, after or before

    def _bisected(self, low: float, high: float, at_low: float) -> float:
        function = self._function(FLOAT_BITS)
        while low < (middle := (low + high) / 2) < high:
            low, high = (middle, high) if function(middle) * at_low > 0 else (low, middle)
        return low

    def _matching_law(self) -> tuple[int, int, int] | None:
        """The (power, stride, start) for which root j is a multiple of wavenumber(start + stride j)^power."""
        if len(self._low) == _ROOTS_SCANNED:
            for power, stride, start in ((p, s, first) for p in (1, 2) for s in (1, 2) for first in (1, 2)):
                ratios = [
                    z / self._wavenumber(start + stride * j, FLOAT_BITS) ** power for j, z in enumerate(self._low)
                ]
                if all(abs(ratio / ratios[-1] - 1) < 1e-6 for ratio in ratios):
                    return power, stride, start
        return None

    def _root(self, rank: int, bits: int) -> Any:
        """Beyond those scanned, roots are known only where they follow the problem's own."""
        if rank < len(self._low):
            guess = self._low[rank]
        elif self._law:
            power, stride, start = self._law
            last, working = len(self._low) - 1, max(bits, 128)
            ratio = self._wavenumber(start + stride * rank, working) / self._wavenumber(start + stride * last, working)
            guess = self.root(last, working) * ratio**power
        else:
            return math.nan
        working = max(bits, 128) + 64
        function, convert = self._function(working), reals(working).convert
        z, other = convert(guess), convert(guess) * (1 + convert(2) ** -60)
        for _ in range(16):
            if z == other or (change := function(z) - function(other)) == 0:
                break
            z, other = z - function(z) * (z - other) / change, z
        return reals(bits).convert(z)


def implied_sources(names: set[str], trial: Trial, own: str, squared: bool) -> Sources:
    """For names that an answer never defines: the problem's own roots, or their squares."""

    def source(digits: int) -> Callable[[int], Any]:
        root = trial.sources[own](digits)
        return (lambda n: root(n) ** 2 * (1 if n > 0 else -1)) if squared else root

    return dict.fromkeys(names, source)


def is_indexed_name(name: Expr) -> bool:
    return isinstance(name, Ref) and len(name.subscripts) == 1 and not name.arguments

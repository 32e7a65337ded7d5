"""The odd-only or even-only form of a coefficient of which half the values vanish."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from heatsym.algebra.assumptions import Assumptions
from heatsym.algebra.substitution import replaced
from heatsym.algebra.tidy import tidy
from heatsym.integrals.ends import at_multiple
from heatsym.model.forms import Held, Index, Ref


@dataclass(frozen=True)
class Halved:
    """The values that remain of a coefficient in n: those at n = 2m - 1, or those at n = 2m."""

    index: Index
    odd: bool
    # 2m - 1 or 2m.
    number: Expr
    coefficient: Expr


def halved(coefficient: Expr, n: Index, m: Index, assumptions: Assumptions) -> Halved | None:
    waves = [node for node in coefficient.atoms(sp.sin, sp.cos) if node.has(n)]
    signs = [node for node in coefficient.atoms(sp.Pow) if node.base == -1 and node.has(n)]
    vanishing = assumptions.vanishing_parity(coefficient, n) if waves or signs else None
    if vanishing is None:
        return None
    odd = vanishing == 0
    number = Held(2 * m - 1) if odd else 2 * m
    if coefficient.has(Ref):
        return Halved(n, odd, number, replaced(coefficient, {n: number}))
    count = number if odd else m
    change = {sign: sp.Pow(-1, sign.exp.xreplace({n: sp.Integer(2 - odd)})) for sign in signs}
    for wave in waves:
        multiple = wave.args[0].xreplace({n: number}) / (count * sp.pi)
        if multiple.is_Rational:
            change[wave] = at_multiple(wave.func, multiple, count, fold=True)
    return Halved(n, odd, number, tidy(replaced(coefficient, change | {n: number}), count))

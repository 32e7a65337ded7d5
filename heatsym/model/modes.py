"""The eigenvalues and eigenfunctions of one axis."""

from __future__ import annotations

from dataclasses import dataclass, replace

import sympy as sp
from sympy import Expr

from heatsym.model.forms import Index
from heatsym.model.problem import Axis
from heatsym.model.series import Roots
from heatsym.model.steps import Statement


@dataclass(frozen=True)
class Mode:
    """One eigenfunction, or a family of them if the subscript is an index, which then runs from 1.

    The shape X solves X'' + eigenvalue X = 0, and the eigenvalue is plus or minus the square of the wave number.
    """

    subscript: Expr
    wavenumber: Expr
    eigenvalue: Expr
    shape: Expr
    # Whether its coefficient takes the cosine's letter, a, or the sine's, b.
    cosine: bool
    # What the wave number is a multiple of: n, (2n - 1) or mu_n. None for a known number.
    count: Expr | None = None
    # The integral of the shape's square.
    norm: Expr = sp.S.NaN
    # The root equation, solved for one function of mu L in terms of the other.
    root_rule: tuple[Expr, Expr] | None = None
    # The equation whose one positive root is the wave number of a growing mode.
    equation: Statement | None = None

    @property
    def is_family(self) -> bool:
        return isinstance(self.subscript, Index)

    def member(self, number: int, wavenumber: Expr | None = None) -> Mode:
        """One mode of the family. Give the wave number if it is a root that happens to have a formula."""
        change = {self.subscript: sp.Integer(number)}
        if wavenumber is not None and self.root_rule:
            change[self.wavenumber] = wavenumber
        unknown = self.root_rule is not None and wavenumber is None
        parts = {name: getattr(self, name).xreplace(change) for name in ("wavenumber", "eigenvalue", "shape", "norm")}
        rule = tuple(side.xreplace(change) for side in self.root_rule) if self.root_rule and unknown else None
        count = parts["wavenumber"] if unknown else None
        return replace(self, subscript=sp.Integer(number), count=count, root_rule=rule, **parts)


@dataclass(frozen=True)
class Spectrum:
    """The modes of an axis: single ones by rising eigenvalue, then the families (two on a ring)."""

    axis: Axis
    modes: tuple[Mode, ...]
    roots: Roots | None = None
    root_equation: Statement | None = None

    @property
    def families(self) -> tuple[Mode, ...]:
        return tuple(mode for mode in self.modes if mode.is_family)

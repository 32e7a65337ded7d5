"""Boundary conditions with their values taken away."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from heatsym.algebra.tidy import tidy
from heatsym.model.problem import Axis, Boundary


def homogeneous(end: Boundary) -> Boundary:
    """The condition with value zero, scaled to X = 0 or to X' + p X = 0."""
    zero, one = sp.S.Zero, sp.S.One
    return Boundary(one, zero, zero) if end.q == 0 else Boundary(tidy(end.p / end.q), one, zero)


def with_homogeneous_ends(axis: Axis) -> Axis:
    return replace(axis, left=axis.left and homogeneous(axis.left), right=axis.right and homogeneous(axis.right))

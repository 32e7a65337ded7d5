"""A heat-conduction problem, as read."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

import sympy as sp
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

Change = Callable[[Expr], Expr]


@dataclass(frozen=True)
class Boundary:
    """The condition p u + q u_x = value at one end. The value may depend on time or, on an edge, on place."""

    p: Expr
    q: Expr
    value: Expr

    def map(self, change: Change) -> Boundary:
        return Boundary(change(self.p), change(self.q), change(self.value))


@dataclass(frozen=True)
class Axis:
    """A space variable with its interval, its weight, and a condition at each end.

    A ring has neither condition. A radius that starts from the centre has none there, where u need only be bounded.
    """

    variable: Symbol
    start: Expr
    end: Expr
    left: Boundary | None
    right: Boundary | None
    # The weight is the variable to this power: 1 for the radius of a cylinder, and 2 for that of a sphere.
    power: int = 0

    @property
    def weight(self) -> Expr:
        return self.variable**self.power

    @property
    def has_centre(self) -> bool:
        return self.left is None and self.right is not None

    @property
    def periodic(self) -> bool:
        return self.left is None and self.right is None

    @property
    def length(self) -> Expr:
        return self.end - self.start

    @property
    def ends(self) -> tuple[tuple[Expr, Boundary], ...]:
        """Each end that has a condition, with its place."""
        return tuple((place, end) for place, end in ((self.start, self.left), (self.end, self.right)) if end)

    @property
    def sides(self) -> tuple[tuple[Expr, Boundary, int], ...]:
        """Each end that has a condition, with its place and its outward direction."""
        both = ((self.start, self.left, -1), (self.end, self.right, 1))
        return tuple((place, end, outward) for place, end, outward in both if end)

    def map(self, change: Change) -> Axis:
        left, right = (end and end.map(change) for end in (self.left, self.right))
        return Axis(self.variable, change(self.start), change(self.end), left, right, self.power)


@dataclass(frozen=True)
class Problem:
    """u_t = diffusivity (Laplacian of u) + drift u_x - loss u + source, with conditions at the ends and at t = 0.

    Get one from `heatsym.read` or `Solution.problem`, and pass it wherever a problem is wanted.
    Its fields are internal.
    """

    unknown: str
    time: Symbol
    axes: tuple[Axis, ...]
    diffusivity: Expr
    initial: Expr
    drift: Expr = sp.S.Zero
    loss: Expr = sp.S.Zero
    source: Expr = sp.S.Zero
    # Inequalities between constants that the problem itself states, such as h < 0.
    stated: tuple[sp.Rel, ...] = ()
    # Sentences that say which reading was taken where the text allowed two.
    notes: tuple[str, ...] = field(default=(), compare=False)
    # Constants and functions that have been replaced by their values, and that a caption or an answer may still name.
    given: tuple[tuple[Symbol, Expr], ...] = field(default=(), compare=False)

    @property
    def axis(self) -> Axis:
        (only,) = self.axes
        return only

    @property
    def body(self) -> str:
        """One of rod, ring, cylinder, annulus, sphere, shell and rectangle."""
        if len(self.axes) > 1:
            return "rectangle"
        axis = self.axis
        names = {0: ("rod", "ring"), 1: ("annulus", "cylinder"), 2: ("shell", "sphere")}[axis.power]
        return names[axis.left is None]

    @property
    def variables(self) -> tuple[Symbol, ...]:
        """The space variables, then time."""
        return (*(axis.variable for axis in self.axes), self.time)

    @property
    def constants(self) -> tuple[Symbol, ...]:
        """The symbolic constants, by name."""
        found = set().union(*(part.free_symbols for part in self.expressions()))
        return tuple(sorted(found - set(self.variables), key=lambda symbol: symbol.name))

    @property
    def functions(self) -> tuple[Expr, ...]:
        """The functions left unspecified, such as f(x)."""
        return tuple(sorted(set().union(*(part.atoms(AppliedUndef) for part in self.expressions())), key=str))

    def expressions(self) -> Iterator[Expr]:
        yield from (self.diffusivity, self.drift, self.loss, self.source, self.initial)
        for axis in self.axes:
            yield from (axis.start, axis.end)
            for _, end in axis.ends:
                yield from (end.p, end.q, end.value)

    def map(self, change: Change) -> Problem:
        """The problem with every coefficient and all its data changed alike."""
        names = ("diffusivity", "initial", "drift", "loss", "source")
        changed = {name: change(getattr(self, name)) for name in names}
        return replace(self, axes=tuple(axis.map(change) for axis in self.axes), **changed)

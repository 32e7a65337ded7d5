"""Duhamel's integral with the sum over modes inside it, for a source that is not a sum of products.

The series itself needs a double integral for every mode. In this order the modes share one integral over time, and
the older the heat, the fewer modes still hold any of it.
"""

from __future__ import annotations

import math
from dataclasses import replace

import sympy as sp

from heatsym.algebra.arithmetic import reals
from heatsym.algebra.balls import Ball, balls
from heatsym.algebra.numeric import Sources
from heatsym.model.series import Forcing
from heatsym.numerics.conductor import Conductor
from heatsym.numerics.data import ZERO, Data
from heatsym.numerics.modes import Modes

# A mode that has faded by e to this power is below the rounding of the others.
_FORGOTTEN = 33
_exp = reals().function("exp")


class Duhamel:
    def __init__(self, forcing: Forcing, conductor: Conductor, sources: Sources) -> None:
        self._conductor, self._profile, self._strength = (
            conductor,
            conductor.data(forcing.profile),
            conductor.data(forcing.strength),
        )
        terms = (replace(term, coefficient=sp.S.One, time=term.coefficient) for term in forcing.expansion)
        self._modes = Modes(terms, conductor.variables, sources, singles_first=False)
        self.applies = not self._profile.kicks

    def older_than(self, span: float, x: float, t: float) -> Ball:
        """What is left of the heat that the source gave more than `span` ago."""
        conductor, modes = self._conductor, self._modes

        def effect(strength: Data, time: float, age: float) -> Ball:
            if age <= span:
                return ZERO
            count = modes.count(_FORGOTTEN / (conductor.diffusivity * age) + (7 / conductor.length) ** 2)
            rates = [conductor.diffusivity * eigenvalue + conductor.loss for eigenvalue in modes.eigenvalues[:count]]
            parts = zip(
                modes.amplitudes(time, count), modes.shapes(x + conductor.drift * age, count), rates, strict=True
            )
            total = sum((a * shape * balls().lift(_exp(-rate * age)) for a, shape, rate in parts), ZERO)
            return total * strength.regular.sharp(x, time)

        moments = (time for end in (conductor.start, conductor.end) for time in self._profile.moments(end, 0.0, t))
        ages = [span * 6.0**power for power in range(math.ceil(math.log(t / span, 6)))]
        return self._strength.history(effect, x, t, t, [*ages, *(t - time for time in moments)])

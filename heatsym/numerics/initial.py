"""The temperature at the start."""

from __future__ import annotations

import math

from heatsym.algebra.arithmetic import is_finite
from heatsym.errors import HeatsymError
from heatsym.numerics.conductor import Conductor


def initial_value(conductor: Conductor, x: float) -> float:
    """The initial data or, at a single point that its formula leaves open, the mean of the two sides."""
    data, name = conductor.initial, conductor.variables[0].name
    later = f"Take a time after the start, or another {name}."
    if any(abs(place(0.0) - x) <= 4 * math.ulp(x) for place, _ in data.spots):
        raise HeatsymError(f"The initial data has a Dirac delta at {name} = {x:.15g}, so no value there. {later}")
    rough = data.regular.ball(x, 0.0)
    if is_finite(rough.value) and is_finite(rough.error):
        # Only floats see that 0.1 is the break point 1/10, so they decide which case holds.
        sharp = data.regular.sharp(x, 0.0)
        value = float(sharp.value if abs(sharp.value - rough.value) <= rough.error + sharp.error else rough.value)
        # The sine is zero at math.pi, for all that a float can tell.
        rounding = abs(data.regular.sharp(math.nextafter(x, 0), 0.0).value - value)
        return 0.0 if abs(value) <= rounding and rounding < 1e-14 * conductor.initial_size else value
    step = 16 * math.ulp(x) if x else 1e-40 * conductor.length
    sides = [side for side in (-step, step) if conductor.start < x + side < conductor.end]
    near, far = ([data.regular.sharp(x + n * side, 0.0).value for side in sides] for n in (1, 4))
    tolerance = 1e-9 * max(conductor.initial_size, *map(abs, far))
    if not all(abs(a - b) <= tolerance < math.inf for a, b in zip(near, far, strict=True)):
        raise HeatsymError(f"The initial data has no finite value at {name} = {x:.15g}. {later}")
    mean = float(sum(near) / len(near))
    return mean if abs(mean) > 1e-4 * tolerance else 0.0

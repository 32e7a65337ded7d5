"""A line of the benchmark's table, and the clock."""

import gc
import time
from typing import NamedTuple

from sympy.core.cache import clear_cache


class Row(NamedTuple):
    measure: str
    ours: str
    baseline: str = ""
    result: str = ""
    target: str = ""
    met: bool = True


def seconds(job, *arguments, **keywords):
    """The time on the wall for one call, starting with SymPy's cache empty."""
    clear_cache()
    gc.collect()
    start = time.perf_counter()
    job(*arguments, **keywords)
    return time.perf_counter() - start


def shown(duration):
    return f"{1000 * duration:.0f} ms" if duration < 1 else f"{duration:.2f} s"

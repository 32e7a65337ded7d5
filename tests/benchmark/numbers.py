"""Grids of temperatures, and how the time grows with the size of a job."""

import io
import tempfile
from contextlib import redirect_stderr, redirect_stdout

import numpy as np

import heatsym
from heatsym.cli import main
from tests.benchmark.derivations import derive
from tests.benchmark.teaching import ROD, grade_arguments
from tests.benchmark.timing import Row, seconds, shown

GRIDS = {
    "uniform rod": ROD,
    "convective rod": "u_t = u_xx; u(0,t) = 0; u_x(1,t) + 2 u(1,t) = 0; u(x,0) = x",
    "forced rod": "u_t = u_xx; u(0,t) = sin(10 t); u(1,t) = 0; u(x,0) = 0",
    "sphere": "u_t = u_rr + (2/r) u_r; u(1,t) = 100; u(r,0) = 20",
    "cylinder": "u_t = u_rr + (1/r) u_r; u(1,t) = 100; u(r,0) = 20",
    "plate, at one time": "u_t = u_xx + u_yy; u(0,y,t) = u(1,y,t) = 0; u(x,0,t) = u(x,1,t) = 0; u(x,y,0) = 20",
}


def grids():
    side = np.linspace(0, 1, 200)
    heatsym.solve("u_t = u_xx; u(0,t) = u_x(2,t) = 0; u(x,0) = x").evaluate(x=side, t=0.1)
    for name, problem in GRIDS.items():
        solution = heatsym.solve(problem)
        first, second, *time = (variable.name for variable in solution.problem.variables)
        duration = seconds(solution.evaluate, **{first: side, second: side[:, None]}, **dict.fromkeys(time, 0.01))
        yield Row(f"200 × 200 grid: {name}", shown(duration), target="200 ms", met=duration < 0.2)


def in_pieces(count):
    pieces = "; ".join(f"{j % 7 + 1} + {j % 3} x for {j} <= x < {j + 1}" for j in range(count))
    return f"u_t = u_xx; u(0,t) = u({count},t) = 0; u(x,0) = {{{pieces}}}"


def grading(count, folder):
    return seconds(main, grade_arguments(count, folder), standalone_mode=False)


def scaling():
    derive(in_pieces(3))
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        grading(2, folder)
        jobs = {
            "100 pieces, against 10": [seconds(derive, in_pieces(count)) for count in (10, 100)],
            "Grading 200 answers, against 20": [grading(count, folder) for count in (20, 200)],
        }
    for name, (small, large) in jobs.items():
        yield Row(name, shown(large), shown(small), f"{large / small:.1f} times", "15", large <= 15 * small)

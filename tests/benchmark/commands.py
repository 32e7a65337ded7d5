"""Whole commands against `python -c "import sympy"`, and the page in a browser."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

from tests.benchmark.derivations import PROBLEMS, text_of
from tests.benchmark.timing import Row, shown

HEATSYM = str(Path(sys.executable).with_name("heatsym"))
RUNS = 11
# A process inherits its parent's peak memory, so a small one starts each command and reports on it.
LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], capture_output=True, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


def run(command):
    """The seconds and the peak megabytes. Bytecode is kept, as it is after an installation."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    return tuple(
        map(float, subprocess.check_output([sys.executable, "-c", LAUNCHER, *command], env=environment).split())
    )


def rows():
    uniform = text_of(*PROBLEMS["uniform"])
    commands = [sys.executable, "-c", "import sympy"], [HEATSYM, "solve", uniform], [HEATSYM, "--help"]
    rounds = [[run(command) for command in commands] for _ in range(RUNS)]
    sympy, solve, usage = (median(duration for duration, _ in runs) for runs in zip(*rounds, strict=True))
    memory = max(runs[1][1] for runs in rounds)
    yield Row("`heatsym solve`", shown(solve), shown(sympy), f"{solve / sympy:.2f} times", "1.8", solve <= 1.8 * sympy)
    yield Row("`heatsym solve`, memory", f"{memory:.0f} MB", target="120 MB", met=memory < 120)
    yield Row("`heatsym --help`", shown(usage), shown(sympy), f"{usage / sympy:.2f} times", "0.5", usage < sympy / 2)


def page():
    from playwright.sync_api import sync_playwright

    command, durations = [HEATSYM, "serve", "--port", "0", "--no-browser"], []
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
        try:
            address = next(word for word in server.stdout.readline().split() if word.startswith("http"))
            tab = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            for problem in PROBLEMS.values():
                tab.goto(address)
                tab.fill("#problem", text_of(*problem))
                tab.wait_for_selector("#reading math")
                start = time.perf_counter()
                tab.press("#problem", "Control+Enter")
                tab.wait_for_function("() => document.querySelector('#solution .boxed')?.offsetHeight")
                durations.append(time.perf_counter() - start)
                tab.wait_for_selector("#graph .curve", state="attached")
        finally:
            server.terminate()
    slowest = max(durations)
    yield Row("The page, slowest of the dozen", shown(slowest), target="500 ms", met=slowest < 0.5)

"""Checking answers, grading a class, and making a sheet in many versions."""

import csv
import tempfile
from pathlib import Path
from statistics import median

import heatsym
from tests.benchmark.commands import HEATSYM, run
from tests.benchmark.derivations import HELD, INSULATED, PROBLEMS, text_of
from tests.benchmark.timing import Row, seconds, shown

ROD = "u_t = u_xx; u(0,t) = u(1,t) = 0; u(x,0) = 20"


def grade_arguments(count, folder):
    """A command that grades so many different answers, of which every other one is right."""
    responses = Path(folder) / f"{count}.csv"
    tops = (f"{40 * j + j % 2 * j // 3}/{j}" for j in range(count, 2 * count))
    answers = (f"sum_{{n=1}}^oo ({top}) (1 - (-1)^n)/(n pi) sin(n pi x) e^(-n^2 pi^2 t)" for top in tops)
    with responses.open("w", newline="") as file:
        csv.writer(file).writerows([("student", "answer"), *enumerate(answers)])
    return ["grade", ROD, str(responses), "-o", str(responses.with_suffix(".grades.csv"))]


def sheet_arguments(folder):
    sheet = Path(folder) / "sheet.toml"
    problems = [(HELD, "a"), (HELD, "a x"), (HELD, "a x (L - x)"), (INSULATED, "a x^2"), (INSULATED, "a + x")]
    values = "values = { a = [2, 3, 5, 8, 10, 20], L = [1, 2, 3, 4, 6, 10] }"
    tables = (
        f'[[problems]]\nproblem = "u_t = u_xx; {e[0].format("L")}; u(x,0) = {f}"\n{values}\n' for e, f in problems
    )
    sheet.write_text('title = "Heat"\n' + "".join(tables))
    return ["sheet", str(sheet), "-o", str(Path(folder) / "out"), "--variants", "30", "--seed", "1"]


def rows():
    solutions = [heatsym.solve(text_of(*problem)) for problem in PROBLEMS.values()]
    typical = median(seconds(heatsym.check, s, f"{factor}*({s.expr})") for s in solutions for factor in (1, 2))
    yield Row("The median check of an answer", shown(typical), target="100 ms", met=typical < 0.1)
    with tempfile.TemporaryDirectory() as folder:
        (grading, memory), (sheet, _) = (
            run([HEATSYM, *a]) for a in (grade_arguments(1000, folder), sheet_arguments(folder))
        )
    met = grading < 60 and memory < 300
    yield Row("Grading 1,000 answers", f"{shown(grading)}, {memory:.0f} MB", target="60 s, 300 MB", met=met)
    yield Row("30 variants of a sheet of 5 problems", shown(sheet), target="60 s", met=sheet < 60)

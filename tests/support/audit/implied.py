"""What a step of a rectangle's derivation asserts in labels or in words, as statements that can be checked."""

from dataclasses import replace

from heatsym.model.forms import Held, Plus, Times
from heatsym.model.steps import claim
from tests.support.audit.calculus import derivative


def implied(step, problem):
    if step.kind == "double separation":
        for statement in (step["inserted"], step["ratios"], *step["constants"], step["time_equation"]):
            yield replace(statement, role="condition")
    if step.kind == "double superposition":
        shape, places = step["shape"], problem.variables[:-1]
        laplacian = Plus(*(derivative(derivative(shape, place, None), place, None) for place in places))
        yield claim(laplacian, Times(Held(step["eigenvalue"]), shape))
        if factor := step["factor"]:
            name = factor.sides[0]
            yield claim(name.at(0), 1)
            change = Plus(Times(problem.diffusivity, Held(laplacian)), Times(-problem.loss, shape))
            yield claim(Times(name.by(problem.time), shape), Times(Held(change), name))

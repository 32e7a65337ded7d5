"""Sentences for the student. They say where an answer goes wrong, but not what it should be."""

from __future__ import annotations

from collections.abc import Iterator

from heatsym.checking.findings import Findings
from heatsym.checking.reference import Reference
from heatsym.model.words import listed

_SLIPS = {
    "scale": "All the coefficients are off by one and the same factor. Check the factor in front of the coefficient "
    "integral, which is one over the integral of the eigenfunction's square.",
    "sign": "All the coefficients have the wrong sign. Check the signs in the antiderivative, and that you subtracted "
    "the lower limit from the upper.",
    "steady_state": "The steady or constant part is missing or wrong. It must meet the equation and the boundary "
    "conditions by itself.",
    "decay": "The shapes are right, but the time factor is not. Put one mode into the equation to find its rate.",
    "eigenfunctions": "The shapes, or their wave numbers, do not fit the boundary conditions. Put the general solution "
    "into each condition again.",
    "missing_mode": "What you have is right, but a mode is missing. Check where the sum starts, any n for which the "
    "general formula divides by zero, and the zero and negative eigenvalues.",
    "truncated": "The terms that you have are right, but the series does not stop: give the general term, summed to "
    "infinity.",
    "coefficient": "The coefficients are wrong. Work the coefficient integral again, and test it for the first values "
    "of n.",
    "other": "It does not have the form of this problem's solution: eigenfunctions, each with its time factor.",
}
# Where the line at fault is only a part of the work.
_SLIPS_IN_PARTS = {
    ("eigenvalues", "eigenfunctions"): "These are not the problem's eigenvalues. Put the general solution into each "
    "boundary condition again, and check where the index starts.",
    ("eigenfunctions", "eigenfunctions"): "These are not the problem's eigenfunctions. Test them in each boundary "
    "condition, and check that none is left out.",
    ("eigenfunctions", "missing_mode"): "On a ring, each positive eigenvalue has both a sine and a cosine.",
    ("time_factors", "decay"): "The rate is wrong. Put one mode into the equation to find it.",
    ("coefficients", "missing_mode"): "A coefficient that you make zero, or leave out, does not vanish.",
    ("coefficients", "steady_state"): "The coefficient for the eigenvalue zero is wrong.",
}
_CONDITIONS = {
    "equation": "the equation",
    "initial": "the initial data",
    "ring": "the conditions that join the ends",
    "centre": "the condition of boundedness at the centre",
}
PART_NAMES = {
    "eigenvalues": "eigenvalues",
    "eigenfunctions": "eigenfunctions",
    "steady_state": "steady state",
    "coefficients": "coefficients",
    "time_factors": "time factors",
    "transient": "transient",
    "solution": "solution",
}


def on_a_mistake(part: str, findings: Findings, reference: Reference, reveal: bool) -> Iterator[str]:
    if findings.only_for_other_constants:
        yield "It is right for some values of the constants, but not for all."
    holding, failing = (
        [_CONDITIONS.get(name, f"the condition at {name}") for name, holds in findings.holds.items() if holds is wanted]
        for wanted in (True, False)
    )
    if failing:
        missed = listed(failing, "or")
        yield f"It meets {listed(holding)}, but not {missed}." if holding else f"It does not meet {missed}."
    if findings.mode is not None and findings.mistake not in ("steady_state", "other"):
        undefined = "; your formula is undefined there" if findings.undefined else ""
        yield f"The first mode that differs is {_mode_name(findings.mode, reference)}{undefined}."
    yield _SLIPS_IN_PARTS.get((part, findings.mistake), _SLIPS[findings.mistake])
    yield from _hints(findings.mistake, reference)
    if reveal and findings.mistake == "scale" and findings.factor:
        yield f"Yours are about {findings.factor:.4g} times the right ones."


def _mode_name(numbers: tuple[int, ...], reference: Reference) -> str:
    if len(numbers) == 1:
        return f"number {numbers[0]}, counting the positive eigenvalues from the lowest"
    pairs = [f"{number} in {place}" for number, place in zip(numbers, reference.places, strict=True)]
    return f"number {listed(pairs)}, counting each direction's positive eigenvalues from the lowest"


def _hints(mistake: str, reference: Reference) -> Iterator[str]:
    """Slips that only some problems invite."""
    problem, series = reference.problem, reference.derivation.series
    if mistake == "steady_state" and all(any(m.wavenumber == 0 for m in s.modes) for s in reference.spectra):
        yield "Its level comes from the initial data; check whether your a₀ has to be halved."
    if mistake == "decay" and problem.loss == 0 and problem.drift == 0:
        yield "That is the diffusivity times the eigenvalue, which is the square of the wave number."
    if mistake in ("sign", "scale", "coefficient") and series.closed != 0:
        yield "It is the initial data less the steady or known part that has to be expanded."
    if mistake in ("scale", "coefficient") and problem.axes[0].power:
        yield f"Both integrals carry the weight {reference.places[0]}{'²' if problem.axes[0].power == 2 else ''}."

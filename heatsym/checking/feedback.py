"""Sentences for the student. They say where an answer goes wrong, but not what it should be."""

from __future__ import annotations

from collections.abc import Sequence

from heatsym.checking.diagnosis import Findings

_SLIPS = {
    "scale": "All the coefficients are off by one and the same factor. Check the factor in front of the coefficient "
    "integral, which is one over the integral of the eigenfunction's square.",
    "sign": "All the coefficients have the wrong sign. Check the signs in the antiderivative, and that you subtracted "
    "the lower limit from the upper, and the steady state from the initial data.",
    "steady_state": "The steady or constant part is missing or wrong. It must meet the end conditions by itself; and a "
    "constant term is the mean, so check whether your a₀ has to be halved.",
    "decay": "The shapes are right, but the time factor is not. Each mode decays at the rate of the diffusivity times "
    "its eigenvalue, and the eigenvalue is the square of the wave number.",
    "eigenfunctions": "The shapes, or their wave numbers, do not fit the end conditions. Put the general solution into "
    "both conditions again.",
    "missing_mode": "What you have is right, but a mode is missing. Check where the sum starts, any n for which the "
    "general formula divides by zero, and the zero and negative eigenvalues.",
    "truncated": "The terms that you have are right, but the series does not stop: give the general term, summed to "
    "infinity.",
    "coefficient": "The coefficients are wrong. Work the coefficient integral again, and test it for the first values "
    "of n.",
    "other": "It does not have the form of this problem's solution: a series of eigenfunctions, each with its time "
    "factor.",
}
PART_NAMES = {
    "eigenvalues": "eigenvalues",
    "eigenfunctions": "eigenfunctions",
    "steady_state": "steady state",
    "coefficients": "coefficients",
    "time_factors": "time factors",
    "solution": "solution",
}


def listed(items: Sequence[str], word: str = "and") -> str:
    return f"{', '.join(items[:-1])} {word} {items[-1]}" if len(items) > 1 else items[0]


def on_a_mistake(findings: Findings, reveal: bool) -> list[str]:
    sentences = []
    if findings.only_for_other_constants:
        sentences.append("It is right for some values of the constants, but not for all.")
    holding, failing = (
        [_condition(name) for name, holds in findings.holds.items() if holds is wanted] for wanted in (True, False)
    )
    if holding:
        sentences.append(f"It meets {listed(holding)}" + (f", but not {listed(failing, 'or')}." if failing else "."))
    elif failing:
        sentences.append(f"It does not meet {listed(failing, 'or')}.")
    if findings.mode is not None and findings.mistake not in ("steady_state", "other"):
        number = f"number {findings.mode[0]}" if len(findings.mode) == 1 else str(findings.mode)
        undefined = ", where your formula is undefined" if findings.undefined else ""
        sentences.append(
            f"The first mode that differs is {number}, counting the eigenfunctions from 1 upwards{undefined}."
        )
    sentences.append(_SLIPS[findings.mistake])
    if reveal and findings.mistake == "scale" and findings.factor:
        sentences.append(f"Yours are about {findings.factor:.4g} times the right ones.")
    return sentences


def _condition(name: str) -> str:
    fixed = {"equation": "the equation", "initial": "the initial data", "ring": "the conditions that join the ends"}
    return fixed.get(name, f"the condition at {name}")

"""The problem as it was read, and what it means."""

from __future__ import annotations

from heatsym.model.steps import Step
from heatsym.writing.prose.page import Page, Tellers

TELLERS = tells = Tellers()


def state_problem(page: Page, step: Step) -> None:
    """The equation with its domain, then the conditions."""
    page.show(step["equation"], "for", step["domain"], end=",")
    page.show(step["ends"], end=",")
    page.show(step["initial"])


@tells("question")
def question(page: Page, step: Step) -> None:
    """The problem as it is set, with nothing that would give the answer away."""
    page.say("Solve")
    state_problem(page, step)
    if step["assumptions"]:
        page.say("Take {assumptions}.")


@tells("problem")
def problem(page: Page, step: Step) -> None:
    page.section("Problem", numbered=False)
    page.say("Solve")
    state_problem(page, step)
    for note in step["notes"]:
        page.say("{note}", note=note)
    page.say("A thin ring of circumference {length}" if step["ring"] else "A rod of length {length}")
    if step["uniform"] is None:
        page.say("starts at the given temperature")
    else:
        page.say("starts at the uniform temperature {uniform}")
    _ends(page, step)
    body = "ring" if step["ring"] else "rod"
    if step["source"]:
        page.say(f"Heat is also supplied or drawn off inside the {body}, at the rate that the source term gives.")
    if step["loss"]:
        effect = "loses heat through its side" if step["loss"] > 0 else "generates heat"
        page.say(f"The {body} {effect} in proportion to its temperature.")
    if step["drift"]:
        page.say(f"A flow carries heat along the {body}, towards the {'left' if step['drift'] > 0 else 'right'}.")
    if "loss" in step["unsigned"]:
        page.say(f"The {body} loses or gains heat in proportion to its temperature.")
    if "drift" in step["unsigned"]:
        page.say(f"A flow carries heat along the {body}.")
    if step["assumptions"]:
        page.say("We take {assumptions}.")


def _ends(page: Page, step: Step) -> None:
    if step["ring"]:
        page.say(". Its two ends are one point, so the temperature and the heat flux match there.")
        return
    left, right = step["meanings"]
    alike = left.kind == right.kind and all(left[name] == right[name] for name in left.facts if name != "place")
    if alike and left.kind == "end.temperature" and not left["moving"]:
        page.say(", and from then on both ends are held at {value}.", value=left["value"])
    elif left.kind == right.kind == "end.temperature" and left["moving"] and right["moving"]:
        page.say(", and from then on each end follows a given temperature.")
    elif alike and left.kind == "end.flux" and left["inflow"] == 0:
        page.say(", and both ends are insulated.")
    elif alike and left.kind == "end.flux" and left["inflow"] is None:
        page.say(". From then on heat flows through each end at a given rate.")
    elif alike and left.kind == "end.exchange":
        page.say(". From then on each end " + _exchange(left) + ".", surroundings=left["surroundings"])
    else:
        page.say(". From then on")
        page.tell(left)
        page.say(", and")
        page.tell(right)
        page.say(".")


@tells("end.temperature")
def temperature(page: Page, step: Step) -> None:
    page.say("the end {place} " + ("follows a given temperature" if step["moving"] else "is held at {value}"))


@tells("end.flux")
def flux(page: Page, step: Step) -> None:
    phrases = {
        0: "the end {place} is insulated",
        1: "heat flows in through the end {place} at a constant rate",
        -1: "heat flows out through the end {place} at a constant rate",
        None: "heat flows through the end {place} at a given rate",
    }
    page.say(phrases[step["inflow"]])


@tells("end.exchange")
def exchange(page: Page, step: Step) -> None:
    page.say("the end {place} " + _exchange(step))


def _exchange(step: Step) -> str:
    if step["cooling"] == -1:
        return "takes in more heat the warmer it is"
    return "exchanges heat with surroundings at {surroundings}"

"""The problem as it was read, and what it means."""

from __future__ import annotations

from collections.abc import Sequence

from heatsym.model.steps import Step
from heatsym.writing.prose.page import Page, Tellers

TELLERS = tells = Tellers()
_BODIES = {
    "rod": "A rod of length {lengths}",
    "ring": "A thin ring of circumference {lengths}",
    "cylinder": "A disk or long cylinder of radius {outer}",
    "annulus": "An annulus or long pipe with radii {inner} and {outer}",
    "sphere": "A sphere of radius {outer}",
    "shell": "A spherical shell with radii {inner} and {outer}",
    "rectangle": "A rectangular plate with sides {lengths}",
}
_NAMES = {"rectangle": "plate"}
# For each body: one part of its boundary, and all parts together.
_PARTS = {"rod": ("end", "both ends"), "rectangle": ("edge", "all edges")}
_SIDES = {"rod": " through its side", "ring": " through its side", "plate": " through its faces"}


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
    (inner, outer), body = step["radii"], _NAMES.get(step["body"], step["body"])
    page.say(_BODIES[step["body"]], inner=inner, outer=outer)
    if step["uniform"] is None:
        page.say("starts at the given temperature")
    else:
        page.say("starts at the uniform temperature {uniform}")
    _ends(page, step)
    if step["source"]:
        page.say(f"Heat is also supplied or drawn off inside the {body}, at the rate that the source term gives.")
    if step["loss"]:
        effect = "loses heat" + _SIDES.get(body, "") + "" if step["loss"] > 0 else "generates heat"
        page.say(f"The {body} {effect} in proportion to its temperature.")
    if step["drift"]:
        page.say(f"A flow carries heat along the {body}, towards the {'left' if step['drift'] > 0 else 'right'}.")
    if "loss" in step["unsigned"]:
        page.say(f"The {body} loses or gains heat in proportion to its temperature.")
    if "drift" in step["unsigned"]:
        page.say(f"A flow carries heat along the {body}.")
    if step["assumptions"]:
        page.say("We take {assumptions}.")


def _part(page: Page) -> tuple[str, str]:
    return _PARTS.get(page.fact("body"), ("surface", "both surfaces"))


def _ends(page: Page, step: Step) -> None:
    if step["body"] == "ring":
        page.say(". Its two ends are one point, so the temperature and the heat flux match there.")
        return
    if step["meanings"]:
        _conditions(page, step["meanings"], together=not step["periodic"])
    else:
        page.say(".")
    for variable in step["periodic"]:
        page.say("The temperature is periodic in {variable}.", variable=variable)


def _conditions(page: Page, meanings: Sequence[Step], together: bool) -> None:
    (part, every), (first, *others) = _part(page), meanings
    alike = together and bool(others) and len(set(map(_without_place, meanings))) == 1
    if alike and first.kind == "end.temperature" and not first["moving"]:
        page.say(f", and from then on {every} are held at {{value}}.", value=first["value"])
    elif together and others and all(end.kind == "end.temperature" and end["moving"] for end in meanings):
        page.say(f", and from then on each {part} follows a given temperature.")
    elif alike and first.kind == "end.flux" and first["inflow"] == 0:
        page.say(f", and {every} are insulated.")
    elif alike and first.kind == "end.flux" and first["inflow"] is None:
        page.say(f". From then on heat flows through each {part} at a given rate.")
    elif alike and first.kind == "end.exchange":
        page.say(f". From then on each {part} {_exchange(first)}.", surroundings=first["surroundings"])
    else:
        page.say(". From then on")
        groups: dict[object, list[Step]] = {}
        for meaning in meanings:
            groups.setdefault(_without_place(meaning), []).append(meaning)
        for number, group in enumerate(groups.values(), start=1):
            _describe(page, group)
            page.say("." if number == len(groups) else ", and" if number == len(groups) - 1 else ",")


def _without_place(meaning: Step) -> object:
    return meaning.kind, *(fact for name, fact in meaning.facts.items() if name != "place")


def _describe(page: Page, group: Sequence[Step]) -> None:
    """What happens at one end, or at several that are alike."""
    end, several = group[0], len(group) > 1
    where = f"the {_part(page)[0]}{'s' * several} {{places}}"
    subject, be = ("each of " * several + where, "are" if several else "is")
    if end.kind == "end.temperature":
        phrase = f"{subject} follows a given temperature" if end["moving"] else f"{where} {be} held at {{value}}"
    elif end.kind == "end.flux":
        phrase = {
            0: f"{where} {be} insulated",
            1: f"heat flows in through {where} at a constant rate",
            -1: f"heat flows out through {where} at a constant rate",
            None: f"heat flows through {where} at a given rate",
        }[end["inflow"]]
    else:
        phrase = f"{subject} {_exchange(end)}"
    page.say(phrase, places=[meaning["place"] for meaning in group], **end.facts)


def _exchange(step: Step) -> str:
    if step["cooling"] == -1:
        return "takes in more heat the warmer it is"
    return "exchanges heat with surroundings at {surroundings}"

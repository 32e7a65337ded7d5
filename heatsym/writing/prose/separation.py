"""Separating the variables, and superposing."""

from __future__ import annotations

from heatsym.model.steps import Step
from heatsym.writing.prose.page import Page, Tellers

TELLERS = tells = Tellers()


@tells("separation")
def separation(page: Page, step: Step) -> None:
    page.section("Separate the variables")
    if step["forced"]:
        page.say(
            "We shall expand {unknown} in the modes that it would have without the source. To find them, leave the "
            "source out and look for products {product}."
        )
    elif page.brief:
        page.say("We look for products {product}.")
    else:
        page.say(
            "The equation and the {boundary} conditions are linear and homogeneous, so we look for products {product}."
        )
    if page.brief:
        page.say("With the separation constant {constant},")
    else:
        page.say("Then {inserted}, and dividing by {divisor} gives")
        page.show(step["ratios"])
        page.say(
            "The left side depends only on {time} and the middle only on {place}, so both equal a constant, written "
            "{constant}."
        )
        sign_of_constant(page, step)
        page.say("The surface condition reads" if step["centre"] else "The {boundary} conditions read")
        page.say("{at_ends}. If {time_factor} were always zero, {unknown} would be too, so")
    page.show(step["space_equation"], step["ends"], step["time_equation"])
    if step["centre"]:
        page.say("In place of a second condition, {space_factor} must stay bounded at the centre.")


def sign_of_constant(page: Page, step: Step) -> None:
    if step["unsafe"]:
        page.say(
            "We do not write it as minus a square, because with {boundary} conditions like these it might be positive."
        )
    if step["energy"]:
        page.say("Writing it so assumes that it is not positive. That is safe: it has the sign of")
        page.show(step["energy"], end=",")
        page.say("where we have integrated by parts, and the {boundary} conditions make the bracket")
        page.say("zero or negative." if step["exchange"] else "vanish.")
        page.paragraph()


@tells("superposition")
def superposition(page: Page, step: Step) -> None:
    page.section("Solve for the time factor, and superpose")
    if page.full:
        page.say(
            "The equation {equation} can be written {slope}. Integrating gives {logarithm}, up to a constant that only "
            "scales the solution. So"
        )
        page.show(step["factor"])
    else:
        page.say("The equation {equation} gives {factor}.")
    if step["others"]:
        page.say("In the same way, {others}.")
    if step["grows"]:
        page.say(f"A mode with a {page.growing} eigenvalue grows with time.")
    page.say(
        "Any sum of the products"
        + (" {products}" if step["products"] is not None else "")
        + " meets the equation and the {boundary} conditions:"
    )
    page.show(step["series"])

"""A series may converge slowly, or not at all. Its integrals against smooth bumps converge fast."""

import sympy as sp

from heatsym.model.forms import Binder, Definite, Held, Plus, Ref, Times, Total

# One for each space variable of a rectangle.
FREQUENCIES = (sp.Dummy("frequency"), sp.Dummy("second_frequency"))


class At(Binder):
    """At(body, variable, value): the body, with the variable at that value."""


def against_bumps(side, axes, names, used, is_plane):
    """The integral of the side against a bump in each variable. The definitions gone through are added to `used`."""
    bumps = {}
    for (place, axis), frequency in zip(axes.items(), FREQUENCIES, strict=False):
        angle = sp.pi * Held(place - axis.start) / Held(axis.length)
        bumps[place] = sp.sin(angle) ** 10 * sp.cos(frequency * angle + 1)

    def whole(node, places):
        for place in places:
            node = Definite(Times(Held(node), bumps[place]), place, axes[place].start, axes[place].end)
        return node

    def within(node, places):
        return tuple(place for place in places if place in names.reach(node).symbols)

    def termwise(node, places):
        """A double integral of a double sum is too large an array, so sums and products are taken apart."""
        own = within(node, places)
        if own != places:
            return Times(termwise(node, own), *(whole(sp.S.One, [place]) for place in places if place not in own))
        if not places or (len(places) == 1 and not names.reach(node).series):
            return whole(node, places)
        match node:
            case sp.Add() | Plus() | Held():
                return Plus(*(termwise(part, places) for part in node.args))
            case Total():
                return Total(termwise(node.args[0], places), *node.args[1:])
            case sp.Mul() | Times():
                groups = {}
                for factor in factors_of(node):
                    groups.setdefault(within(factor, places), []).append(factor)
                alone = len(groups.get(places, ())) == 1 and set(groups) <= {(), places}
                if alone or places not in groups:
                    return Times(*(termwise(Times(*factors), own) for own, factors in groups.items()))
            case Ref() if all(subscript.is_Integer for subscript in node.subscripts):
                definition = names.matching(node)[-1]
                fixed = [
                    pair for pair in zip(definition.parameters, node.arguments, strict=False) if pair[0] != pair[1]
                ]
                if definition.name.subscripts == node.subscripts and not any(within(v, places) for _, v in fixed):
                    used.add(definition)
                    body = termwise(names.body(definition, node.differentiated_by), places)
                    for parameter, value in fixed:
                        body = At(body, parameter, value)
                    return body
        return whole(node, places)

    return (termwise if is_plane else whole)(side, tuple(axes))


def factors_of(node):
    is_product = isinstance(node, sp.Mul | Times)
    return [factor for part in node.args for factor in factors_of(part)] if is_product else [node]

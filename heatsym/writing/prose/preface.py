"""Where the equation comes from, and what the end conditions mean."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from heatsym.algebra.assumptions import Assumptions
from heatsym.model.conventions import Conventions
from heatsym.model.forms import Field, Held, Over, Plus, Times
from heatsym.model.letters import Letters
from heatsym.model.problem import Boundary, Problem
from heatsym.model.statements import end_side, problem_facts
from heatsym.model.steps import label
from heatsym.writing.document import Block, Figure
from heatsym.writing.figures.bodies import Segment, body
from heatsym.writing.prose.page import Page

# For each quantity, the letters that textbooks use, best first.
_LETTERS = {
    "density": ("rho", "sigma", "D"),
    "specific heat": ("c", "s", "C"),
    "conductivity": ("K", "kappa", "Lambda"),
    "area": ("A", "S", "Sigma"),
    "flux": ("q", "phi", "J"),
    "supply": ("Q", "G", "F"),
    "side loss": ("H", "beta", "gamma"),
    "velocity": ("V", "U", "W"),
}


def preface(problem: Problem) -> tuple[Block, ...]:
    writer = _Preface(problem)
    return (*writer.setting(), writer.diagram(), *writer.equation(), *writer.ends())


class _Preface:
    def __init__(self, problem: Problem) -> None:
        self.problem, letters = problem, Letters(problem)
        symbols = [sp.Symbol(letters.name(role, *wishes)) for role, wishes in _LETTERS.items()]
        self.rho, self.c, self.K, self.A, flux, self.Q, self.H, self.V = symbols
        self.x, self.t = problem.variables
        self.u, self.q = Field.named(problem.unknown), Field.named(flux.name)
        self.dx = Times(sp.Symbol(letters.name("increment", "Delta", "delta")), self.x)
        self.faces = (self.x, Plus(self.x, self.dx))
        self.fluxes = (self.q.at(self.x, self.t), self.q.at(self.faces[1], self.t))
        self.capacity = Times(self.c, self.rho)
        self.body = "ring" if problem.axis.periodic else "rod"
        self.heated, self.leaks, self.flows = (part != 0 for part in (problem.source, problem.loss, problem.drift))
        self.sign = Assumptions(problem.constants, problem.stated).certain_sign

    def setting(self) -> tuple[Block, ...]:
        page = _page("Where the equation comes from")
        page.say(
            f"Take a uniform {self.body} with cross-section {{A}}, density {{rho}} and specific heat {{c}}, so thin "
            "that its temperature {u} is the same all over each cross-section.",
            A=self.A,
            rho=self.rho,
            c=self.c,
            u=self.u.at(self.x, self.t),
        )
        if self.problem.axis.periodic:
            page.say("Here {x} is the distance along the ring.", x=self.x)
        if not self.leaks or self.sign(self.problem.loss) == -1:
            page.say("Its side is insulated, so heat moves only along it.")
        page.say(
            "Let {q} be the heat flux: the heat that crosses unit area in unit time, in the direction of "
            "increasing {x}.",
            q=self.fluxes[0],
            x=self.x,
        )
        return page.finished()

    def diagram(self) -> Figure:
        loses_heat = self.leaks and self.sign(self.problem.loss) != -1
        segment = Segment(self.faces, self.fluxes, self.A, self.Q if self.heated else None, loses_heat)
        caption = (f"A short segment of the {self.body}, and the heat that flows through its two faces.",)
        return Figure(self.body, body(self.problem, segment), caption)

    def equation(self) -> tuple[Block, ...]:
        page = Page({}, Conventions(), {})
        inside = self._balance(page)
        self._fourier(page, inside)
        return page.finished()

    def _balance(self, page: Page) -> list[Expr]:
        """Returns the heat gained by unit volume in unit time, other than through the faces."""
        u, volume, inside = self.u, Times(self.A, self.dx), []
        page.lead("Heat balance.")
        page.say(
            "The segment between {faces} has mass {mass}, so it takes heat {heat} to warm it by one degree. "
            "Heat enters through one face at the rate {enters}, and leaves through the other at the rate {leaves}.",
            faces=self.faces,
            mass=Times(self.rho, volume),
            heat=Times(self.capacity, volume),
            enters=Times(self.A, self.fluxes[0]),
            leaves=Times(self.A, self.fluxes[1]),
        )
        if self.heated:
            page.say("Sources supply heat {Q} to unit volume in unit time.", Q=self.Q)
            inside.append(self.Q)
        if self.leaks:
            sign, rate = self.sign(self.problem.loss), Times(self.H, u)
            if sign == -1:
                page.say("Unit volume generates heat in proportion to its temperature, at the rate {r}.", r=rate)
            else:
                page.say("By Newton's law of cooling, unit volume loses heat through the side at the rate {r}", r=rate)
                page.say("." if sign else ", which is a gain if {negative}.", negative=label(self.H, "<", 0))
            inside.append(rate if sign == -1 else -rate)
        page.say("Energy is conserved, so the segment stores what it gains:")
        through = (Times(self.A, self.fluxes[0]), -Times(self.A, self.fluxes[1]))
        within = [-Times(-part, volume) if part.could_extract_minus_sign() else Times(part, volume) for part in inside]
        page.show(label(Times(self.capacity, u.by(self.t), volume), "~", Plus(*through, *within)))
        page.say(
            "Divide by {volume} and let {limit}. The difference of the two fluxes becomes a derivative, and the "
            "balance becomes exact:",
            volume=volume,
            limit=label(self.dx, "->", 0),
        )
        page.show(label(Times(self.capacity, u.by(self.t)), Plus(-self.q.by(self.x), *inside)))
        return inside

    def _fourier(self, page: Page, inside: list[Expr]) -> None:
        problem, u, x, capacity = self.problem, self.u, self.x, self.capacity
        page.lead("Fourier's law.")
        page.say("Heat flows from hot to cold, at a rate proportional to the slope of the temperature.")
        carried = Times(capacity, self.V, u) if self.flows else sp.S.Zero
        if self.flows:
            page.say("The material also moves with velocity {V}, and carries its heat along.", V=self.V)
        page.say("With {K} for the thermal conductivity,", K=self.K)
        page.show(label(self.q, Plus(-Times(self.K, u.by(x)), carried)))
        page.say("Put this into the balance and divide by {capacity}:", capacity=capacity)
        diffusivity, exchange, supply = (Over(top, capacity) for top in (self.K, self.H, self.Q))
        terms, matches = [Times(diffusivity, u.by(x, x))], [label(diffusivity, problem.diffusivity)]
        if self.flows:
            terms.append(-Times(self.V, u.by(x)))
            matches.append(label(self.V, -problem.drift))
        if self.leaks:
            gains = not inside[-1].could_extract_minus_sign()
            terms.append(Times(exchange, u) if gains else -Times(exchange, u))
            matches.append(label(exchange, -problem.loss if gains else problem.loss))
        if self.heated:
            terms.append(supply)
            matches.append(label(supply, problem.source))
        page.show(label(u.by(self.t), Plus(*terms)))
        page.say("This is the heat equation, and the coefficient of {uxx} is the diffusivity.", uxx=u.by(x, x))
        page.say("In our problem")
        page.show(matches)

    def ends(self) -> tuple[Block, ...]:
        page, axis = _page("What the end conditions mean"), self.problem.axis
        if axis.periodic:
            page.say(
                "A ring has no ends: {places} are the same cross-section. It has one temperature, and the heat that "
                "leaves one side of it enters the other. By Fourier's law the slopes then agree too:",
                places=[label(self.x, axis.start), label(self.x, axis.end)],
            )
            page.show(problem_facts(self.problem)["ends"])
            return page.finished()
        (start, left), (end, right) = axis.ends
        if left == right and (left.q == 0 or left.p == left.value == 0):
            self._end(page, [start, end], left, 1)
        else:
            self._end(page, [start], left, -1)
            self._end(page, [end], right, 1)
        return page.finished()

    def _end(self, page: Page, places: list[Expr], end: Boundary, outward: int) -> None:
        u, x, t = self.u, self.x, self.t
        page.lead("At {places}.", places=[label(x, place) for place in places])
        sides = [end_side(u, x, end, place, t) for place in places]
        page.say("The condition {condition}", condition=label(*sides, end.value))
        which = "each end" if len(places) > 1 else "the end"
        conducted = Times(self.K, u.by(x).at(places[0], t))
        if end.q == 0:
            bath = "whose temperature is controlled" if end.value.has(t) else "kept at that temperature"
            page.say(
                f"prescribes the temperature, as if {which} touched a large bath {bath}. The bath gives or takes "
                "whatever heat this needs."
            )
        elif end.p == 0 and end.value == 0:
            page.say(f"says, by Fourier's law, that no heat is conducted through {which}")
            page.say(", though the flow carries heat across it." if self.flows else ": it is insulated.")
        elif end.p == 0:
            inflow = outward * end.value / end.q
            leaves = not inflow.has(t) and self.sign(inflow) == -1
            page.say(f"prescribes the flux. By Fourier's law, heat is conducted {'out' if leaves else 'in'} through")
            page.say("unit area of the end at the rate")
            side = -conducted if (outward < 0) != leaves else conducted
            page.show(label(side, self.K * Held(-inflow if leaves else inflow)))
        else:
            transfer, ambient = outward * end.p / end.q, end.value / end.p
            way = -1 if self.sign(transfer) == -1 else 1
            page.say("ties the flux to the temperature. By Fourier's law, heat is conducted")
            page.say(f"{'out' if way > 0 else 'in'} through unit area of the end at the rate")
            excess = Held(Plus(u.at(places[0], t), -ambient))
            page.show(label(-conducted if outward == way else conducted, self.K * Held(way * transfer) * excess))
            self._exchange(page, transfer, ambient)

    def _exchange(self, page: Page, transfer: Expr, ambient: Expr) -> None:
        sign = self.sign(transfer)
        if sign == -1:
            page.say("The warmer the end, the more heat it takes in: the reverse of cooling, which needs a heater.")
            return
        page.say("This is" if sign else "If {positive}, this is", positive=label(transfer, ">", 0))
        page.say(
            "Newton's law of cooling: the end loses heat in proportion to how much warmer it is than its "
            "surroundings, which are at {ambient}.",
            ambient=ambient,
        )


def _page(title: str) -> Page:
    page = Page({}, Conventions(), {})
    page.section(title, numbered=False)
    return page

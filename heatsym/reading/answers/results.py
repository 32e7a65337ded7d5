"""The lines as trees to an Answer: each value as written and in full, the roots, and the names left undefined."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import sympy as sp
from sympy import Expr

from heatsym.model.answer import Answer, Line, Root
from heatsym.model.forms import Index, Ref
from heatsym.model.problem import Problem
from heatsym.reading.answers.drafts import Draft
from heatsym.reading.answers.grammar import free_names
from heatsym.reading.answers.meanings import Meanings
from heatsym.reading.relations import Guard
from heatsym.reading.tree import Node
from heatsym.reading.values import infinity


def answer_of(drafts: list[Draft], meanings: Meanings, problem: Problem) -> Answer:
    for draft in drafts:
        draft.pieces[0].guard = _without_domain(draft.guard, meanings, problem)
    stated = [draft for draft in drafts if draft.subject]
    # The exact pass comes first even where decimals stay marked: it is the one in which the limits see their size.
    written = in_full = _values(stated, meanings, expands=bool(meanings.lines), rounds=False)
    rounds = any(node.kind == "number" and "." in node.text for draft in stated for node in draft.value.walk())
    if rounds:
        written = in_full = _values(stated, meanings, expands=bool(meanings.lines), rounds=True)
    if meanings.lines:
        written = _values(stated, meanings, expands=False, rounds=rounds)
    lines = [_line(*parts, meanings) for parts in zip(stated, written, in_full, strict=True)]
    meanings.expands, meanings.rounds = True, False
    roots = [_root(draft, lines, meanings) for draft in drafts if not draft.subject]
    roots += meanings.bessel_roots.values()
    undefined = _undefined(lines, roots, {*problem.constants, *problem.variables})
    ordered = sorted(set(undefined), key=sp.default_sort_key)
    return Answer(tuple(lines), tuple(roots), tuple(ordered), tuple(meanings.source.notes))


def _values(drafts: list[Draft], meanings: Meanings, expands: bool, rounds: bool) -> list[Expr]:
    meanings.expands, meanings.rounds, meanings.parts = expands, rounds, 0
    return [meanings.checked(meanings.value(draft.value, {}), draft.value) for draft in drafts]


def _without_domain(guard: Guard, meanings: Meanings, problem: Problem) -> Guard:
    """The conditions, but for those that the problem itself makes: 0 < x < L, t > 0, k > 0."""
    always = {(sp.S.Zero, symbol) for symbol in (problem.time, *problem.constants)}
    always |= {pair for axis in problem.axes for pair in ((axis.start, axis.variable), (axis.variable, axis.end))}

    def is_idle(link: Node) -> bool:
        if link.kind != "relation" or link.text[0] not in "<>" or any(map(infinity, link.args)):
            return False
        test = meanings.condition(link, {})
        return bool(test.args) and (test.lts, test.gts) in always

    expands, meanings.expands = meanings.expands, True
    alternatives = [[link for link in links if not is_idle(link)] for links in guard.alternatives]
    meanings.expands = expands
    return Guard(alternatives if all(alternatives) else [])


def _line(draft: Draft, value: Expr, in_full: Expr, meanings: Meanings) -> Line:
    assert draft.subject
    name = None
    if draft.head and draft.name:
        name = Ref.named(draft.name.text, *(meanings.exact(part, {}) for part in draft.name.args))
        arguments = draft.head.args[1:] if draft.head.kind == "called" else ()
        name = name.at(*(meanings.letter(part.text) for part in arguments if part.kind == "name"))
    condition = meanings.condition(draft.guard.tree(), {}) if draft.guard.alternatives else sp.true
    return Line(draft.subject, name, value, in_full, condition, (draft.start, draft.value.end))


def _root(draft: Draft, lines: list[Line], meanings: Meanings) -> Root:
    """The roots are what the sentence names; or else the one name in the equation that has no other meaning."""
    source, equation = meanings.source, draft.value
    # In 'alpha_n are the roots of tan(alpha) = 1', alpha is not the alpha that the problem gave a value.
    counted_here = {node.text for node in equation.walk() if node.kind == "counted"}
    own = {draft.head.text} if draft.head else {name.name for line in lines for name in line.in_full.atoms(Ref)}
    scope = {name: partial(sp.Symbol, name) for name in own & meanings.given.keys() - counted_here}
    sides = sp.Tuple(*(meanings.exact(side, scope) for side in equation.args))
    strangers = {symbol for symbol in sides.free_symbols if symbol.name not in meanings.symbols}
    strangers = {symbol for symbol in strangers if not isinstance(symbol, Index)} or strangers
    names = sides.atoms(Ref)
    if draft.head:
        names = {Ref.named(draft.head.text, *(meanings.exact(part, {}) for part in draft.head.args))}
    elif not names:
        used = {name for line in lines for name in line.in_full.atoms(Ref) if name.free_symbols}
        counted = {Ref.named(name.name, Index("n")) for name in used if sp.Symbol(name.name) in strangers}
        names = counted or {Ref.named(symbol.name) for symbol in strangers if not isinstance(symbol, Index)}
    if len(names) != 1:
        reason = "This equation defines nothing. Give one name a value, as in b_n = ..., or name its roots, as in "
        raise source.error(reason + "z_n tan z_n = 1.", equation)
    (name,) = names
    if not sides.has(name):
        letters = [symbol for symbol in strangers if symbol.name == name.name] or list(strangers)
        letters = letters or [symbol for symbol in sides.free_symbols if symbol.name in meanings.roles.variables]
        if len(letters) != 1:
            raise source.error(f"Write this equation in terms of {name.name}.", equation)
        sides = sides.xreplace({letters[0]: name})
    if any(symbol.name in meanings.roles.variables for symbol in sides.free_symbols):
        reason = "This is neither the solution nor a definition. Put one name on the left, as in u = ... or b_n = ..."
        raise source.error(reason, equation)
    root = Root(name, sp.Eq(*sides, evaluate=False), span=(draft.start, equation.end))
    for link in (link for links in draft.guard.alternatives for link in links):
        test = meanings.condition(link, scope)
        if free_names(link) == {name.name} and isinstance(test, sp.Gt | sp.Lt) and test.lts == 0:
            continue
        if not (isinstance(test, sp.Ge | sp.Le) and isinstance(test.gts, Index) and test.lts.is_Integer):
            raise source.error("The roots are counted in order. Give their range as n = 1, 2, 3, ...", link)
        root = replace(root, first=int(test.lts))
    return root


def _undefined(lines: list[Line], roots: list[Root], known: set[Expr]) -> Iterator[Expr]:
    names = {root.name for root in roots}
    families = {(name.name, len(name.subscripts)) for name in names if _is_counted(name)}
    parts = [(line.in_full, line.name, line.subject in ("solution", "steady state")) for line in lines]
    for value, name, is_whole in [*parts, *((root.equation, root.name, False) for root in roots)]:
        own = name.free_symbols if name is not None else set()
        for symbol in value.free_symbols - known - own:
            # A part may be a formula in n with no n on its left, as lambda = (n pi)^2 is.
            if (symbol.name, 0) not in families and (is_whole or own & value.atoms(Index) or type(symbol) is not Index):
                yield symbol
        for reference in value.atoms(Ref) - names:
            if not (_is_counted(reference) and (reference.name, len(reference.subscripts)) in families):
                yield reference


def _is_counted(name: Ref) -> bool:
    """A name such as mu_-1 stands apart from the family mu_n."""
    return not any(part.is_negative for part in name.subscripts)

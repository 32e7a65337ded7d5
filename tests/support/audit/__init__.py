"""Checks every statement of a derivation by numbers, going by its role alone (see `heatsym.model.steps`).

`walk` turns the steps into checks, `judge` samples each one, and `evaluator` gives the numbers.
"""

from typing import NamedTuple

from heatsym.model.steps import Statement
from heatsym.writing.notation import to_unicode
from tests.support.audit.choices import constants_for, meeting, rewritten, with_stand_ins
from tests.support.audit.evaluator import Evaluator
from tests.support.audit.judge import Judge, highest_subscript
from tests.support.audit.tables import table_claims
from tests.support.audit.walk import Check, Site, Walk, statements_of

_TERMS = 48


class Fault(NamedTuple):
    site: Site
    reason: str

    def __repr__(self):
        return f"{' > '.join(self.site.path)}: {to_unicode(self.site.statement)}\n    {self.reason}"


def faults(derivation, seed=0, suspect: Statement | None = None):
    """Yields each statement that is false, or that nothing checks. A suspect is looked at first.

    Each seed gives other values for the constants.
    """
    problem, steps = derivation.problem, derivation.steps
    if problem.functions:
        steps, suspect = rewritten((steps, suspect), with_stand_ins)
    statements = [statement for step in steps for statement in statements_of(step)]
    constants = constants_for(statements, derivation.assumptions.witness, seed)
    walk, highest = Walk(steps, problem), highest_subscript(statements)

    def judge_with(values):
        evaluator = Evaluator(values, problem.time, problem.axes[0].length, _TERMS + highest)
        return Judge(evaluator, problem, walk.coordinates, highest)

    judges = {None: judge_with(constants)}
    checks = [(check, None) for check in walk.checks()]
    for step in steps:
        for statement, path, setting in table_claims(step, set(judges[None].axes)):
            left, right = statement.sides
            checks.append((Check(Site(statement, path), left, statement.signs[0], right, walk.names), setting))
    # Statements about the whole series cost the most, and they name a fault least exactly.
    checks.sort(key=lambda pair: (pair[0].site.statement != suspect, pair[0].site.path[0] == steps[0].kind))
    for check, setting in checks:
        if setting not in judges:
            judges[setting] = judge_with(meeting(setting, constants))
        if reason := judges[setting].objection(check):
            yield Fault(check.site, f"{to_unicode(check.left)} {check.sign} {to_unicode(check.right)} is {reason}")
    for definition, site in walk.defined_at.items():
        if len(site.statement.sides) == 2 and definition not in judges[None].evaluator.used:
            yield Fault(site, "unchecked: no check depends on this definition")

"""What would lift an object to a better area, and what would the plan give up to pay for it?"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from matrixapp.questions.base import Finding, Question, Setting
from matrixapp.questions.why import Outcome, WhatIf, check_place
from matrixapp.questions.why_wording import what_if_sentence
from matrixapp.study.actions.nudging import Nudge
from matrixapp.study.answer import Answer
from matrixapp.study.errors import StudyError
from matrixapp.study.model.options import Options
from matrixapp.study.plan.lifting import Lift, Prospects, better_areas
from matrixapp.study.wording.actions import changes_words
from matrixapp.study.wording.direction import isolated
from solver.analysis.effort import portion
from solver.clock import Clock


class Sacrifices(Finding):
    """The best plan that takes the object to each better area that it can reach."""

    outcomes: dict[str, Outcome]


class WhatWouldLift(Question, frozen=True):
    object: str

    def check(self, options: Options) -> None:
        if options.study.matrix is None:
            raise StudyError("This question is about positions on a matrix, and the study has none.")
        check_place(options, self.object, None)

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Sacrifices]:
        options = setting.compiled.options
        better = better_areas(options.study, options.study.objects[options.object_number[self.object]])
        areas = [area for area in better if options.find([(self.object, area)])[0] >= 0]
        outcomes: dict[str, Outcome] = {}
        for done, area in enumerate(areas):
            for outcome in WhatIf(self.object, area, True).ask(
                setting, portion(clock, 1 / (len(areas) - done))
            ):
                outcomes = outcomes | {area: outcome}
                yield Sacrifices(outcomes)
        exact = len(outcomes) == len(areas) and all(each.exact for each in outcomes.values())
        yield Sacrifices(outcomes, exact=exact)


class Reply(NamedTuple):
    """For one better area."""

    lift: Lift
    outcome: Outcome | None
    sacrifice: str  # what the plan would give up, once that is known

    @property
    def least_change(self) -> str:
        return changes_words(self.lift.nudge.changes) if self.lift.nudge else ""


def replies(options: Options, own: Prospects, found: Sacrifices | None, usual: Answer) -> list[Reply]:
    listed = []
    for lift in own.lifts:
        outcome = found.outcomes.get(lift.area) if found else None
        question = WhatIf(own.item.name, lift.area, True)
        listed.append(
            Reply(lift, outcome, what_if_sentence(question, outcome, options, usual) if outcome else "")
        )
    return listed


def slip_sentence(slip: Nudge) -> str:
    start = "It only just holds its area. " if slip.is_slight else ""
    return f"{start}The least slip that takes it to {isolated(slip.area)} is {changes_words(slip.changes)}."


def _changes(changes: list[Any]) -> list[dict[str, object]]:
    return [{"name": each.name, "from": each.before, "to": each.after} for each in changes]


def _slip_fields(slip: Nudge | None) -> dict[str, object] | None:
    return slip and {"area": slip.area, "changes": _changes(slip.changes), "only_just": slip.is_slight}


def _lift_fields(options: Options, lift: Lift, outcome: Outcome | None) -> dict[str, object]:
    plan = outcome.plan if outcome else None
    actions = [
        {
            "action": d.action,
            "times": d.times,
            "shared": d.is_shared,
            "cost": d.cost,
            "changes": _changes(d.changes),
        }
        for d in lift.deeds
    ]
    return {
        "area": lift.area,
        "actions": actions or None,
        "cost": lift.cost if actions else None,
        "least_change": lift.nudge and _changes(lift.nudge.changes),
        "best_plan": plan
        and {"value": plan.value, "cost": plan.cost, "proven": plan.proven, **plan.fields(options)},
        "conflict": outcome.limits + outcome.rules if outcome and outcome.impossible else None,
    }


def lift_fields(options: Options, own: Prospects, found: Sacrifices | None) -> dict[str, object]:
    """For the command line's JSON and for the API."""
    outcomes = found.outcomes if found else {}
    return {
        "object": own.item.name,
        "area": own.today,
        "exact": bool(found and found.exact),
        "lifts": [_lift_fields(options, lift, outcomes.get(lift.area)) for lift in own.lifts],
        "slip": _slip_fields(own.slip),
        "planned_slip": _slip_fields(own.planned_slip),
    }

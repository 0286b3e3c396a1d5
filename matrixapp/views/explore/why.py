"""Why this move, and why not that one?"""

from dataclasses import dataclass

from django.http import HttpRequest, QueryDict

from matrixapp.models import Run, Scenario
from matrixapp.questions.why import WhatIf
from matrixapp.questions.why_wording import what_if_sentence
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.errors import StudyError
from matrixapp.study.plan.moves import PlannedMove, choices_for
from matrixapp.views.explore.frame import Context, exploring, named
from matrixapp.views.explore.other_plan import OtherPlan, other_plan
from matrixapp.views.explore.picking import picked, picker_of
from matrixapp.views.inquiries import Panel


@dataclass(frozen=True)
class Choices:
    """All that the object may do, and where it is today and in the plan."""

    listed: list[PlannedMove]
    today: str | None
    planned: str | None
    is_must_have: bool


@dataclass(frozen=True)
class Reply:
    question: WhatIf
    panel: Panel
    sentence: str = ""
    other: OtherPlan | None = None


def _question(given: QueryDict, unpacked: UnpackedRun) -> WhatIf:
    """About `object` and `area` (blank for outside); against the plan, unless `must` is given."""
    plan = unpacked.plan or {}
    name = picked(given, unpacked, unpacked.planned_moves[0].object if unpacked.planned_moves else "")
    area = named(given.get("area", ""), unpacked.options.area_number) or None
    must = given["must"] == "1" if "must" in given else plan.get(name) != area
    return WhatIf(name, area, must)


def _choices(unpacked: UnpackedRun, name: str) -> list[PlannedMove]:
    """Each by its cheapest way, but the plan's by the plan's own."""
    played = unpacked.played
    listed = choices_for(unpacked.options, name, played.steps if played else None)
    own = {move.to: move for move in unpacked.planned_moves if move.object == name}
    return [own.get(choice.to, choice) for choice in listed]


def _reply(run: Run, unpacked: UnpackedRun, question: WhatIf) -> Reply:
    panel = Panel.of(run, question)
    if not (panel.found and unpacked.result):
        return Reply(question, panel)
    sentence = what_if_sentence(question, panel.found, unpacked.options, unpacked.result)
    other = other_plan(unpacked, panel.found.plan) if panel.found.plan else None
    return Reply(question, panel, sentence, other)


@exploring("explore/why.html")
def why(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    options, plan = unpacked.options, unpacked.plan or {}
    question = _question(request.GET, unpacked)
    name = question.object
    picker = picker_of(request.GET, unpacked, name)
    try:
        question.check(options)
    except StudyError as error:
        return {"picker": picker, "fault": str(error) if plan else ""}
    is_must_have = unpacked.content.objects[options.object_number[name]].required
    return {
        "picker": picker,
        "choices": Choices(_choices(unpacked, name), options.today[name], plan[name], is_must_have),
        "reply": _reply(run, unpacked, question) if "area" in request.GET else None,
    }

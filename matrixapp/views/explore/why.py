"""Why this move, and why not that one?"""

from dataclasses import dataclass

from django.http import HttpRequest, QueryDict

from matrixapp.models import Run, Scenario
from matrixapp.questions.endings import Ending, endings, planned_ending
from matrixapp.questions.why import WhatIf
from matrixapp.questions.why_wording import what_if_sentence
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.errors import StudyError
from matrixapp.study.plan.moves import PlannedMove, choices_for
from matrixapp.views.explore.frame import Context, exploring, named
from matrixapp.views.explore.other_plan import OtherPlan, other_plan
from matrixapp.views.explore.picking import picked, picker_of
from matrixapp.views.explore.sooner import listed_steps, sooner_reply
from matrixapp.views.inquiries import Panel


@dataclass(frozen=True)
class Choices:
    """All that the object may do, and where it is today and in the plan."""

    listed: list[PlannedMove] | list[Ending]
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


def _choices(unpacked: UnpackedRun, name: str) -> list[PlannedMove] | list[Ending]:
    """Each by its cheapest way, or with periods by its best; but the plan's by the plan's own."""
    played = unpacked.played
    if played and played.roadmap:
        planned = planned_ending(played, name)
        return [planned if each.to == planned.to else each for each in endings(unpacked.options, name)]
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
    sooner = sooner_reply(request.GET, run, unpacked, name) if "sooner" in request.GET else None
    return {
        "picker": picker,
        "sooner": sooner,
        "own_steps": listed_steps(unpacked, name, sooner),
        "choices": Choices(_choices(unpacked, name), options.today[name], plan[name], is_must_have),
        "reply": _reply(run, unpacked, question) if "area" in request.GET and not sooner else None,
    }

"""Why this move, and why not that one?"""

from collections.abc import Iterable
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
from matrixapp.views.inquiries import Panel

LISTED = 300  # names to pick from; a search finds the rest
FEW = 20  # with no more objects, there is no search


@dataclass(frozen=True)
class Picker:
    name: str  # of the object that is asked about
    names: list[str]
    is_searchable: bool
    query: str  # what was searched for, unless that is a whole name
    matches: int
    areas: list[str | None]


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


def _matches(names: Iterable[str], query: str) -> list[str]:
    """Those that hold the query, and first one that is no more than it."""
    folded = query.strip().casefold()
    found = [name for name in names if folded in name.casefold()]
    return sorted(found, key=lambda name: name.casefold() != folded)


def _picker(given: QueryDict, unpacked: UnpackedRun, name: str) -> Picker:
    """After a search that found several, it offers those."""
    plan = unpacked.plan or {}
    query = "" if given.get("object") == name else given.get("object", "")
    found = _matches(plan, query) if query else []
    names = found if len(found) > 1 else list(plan)
    return Picker(name, names[:LISTED], len(plan) > FEW, query, len(found), unpacked.options.area_names)


def _question(given: QueryDict, unpacked: UnpackedRun) -> WhatIf:
    """About `object` and `area` (blank for outside); against the plan, unless `must` is given."""
    plan = unpacked.plan or {}
    first = unpacked.planned_moves[0].object if unpacked.planned_moves else next(iter(plan), "")
    name = named(given.get("object", first), plan)
    if name not in plan:
        name = name.strip()
    if name not in plan and "area" not in given:  # it was typed into the search
        name = next(iter(_matches(plan, name)), name)
    area = named(given.get("area", ""), unpacked.options.area_number) or None
    must = given["must"] == "1" if "must" in given else plan.get(name) != area
    return WhatIf(name, area, must)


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
    picker = _picker(request.GET, unpacked, name)
    try:
        question.check(options)
    except StudyError as error:
        return {"picker": picker, "fault": str(error) if plan else ""}
    is_must_have = unpacked.content.objects[options.object_number[name]].required
    return {
        "picker": picker,
        "choices": Choices(choices_for(options, name), options.today[name], plan[name], is_must_have),
        "reply": _reply(run, unpacked, question) if "area" in request.GET else None,
    }

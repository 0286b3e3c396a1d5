"""What would lift it?"""

from itertools import islice

from django.http import HttpRequest

from matrixapp.models import Run, Scenario
from matrixapp.questions.lifting import WhatWouldLift, replies, slip_sentence
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.actions.nudging import Nudges
from matrixapp.study.errors import StudyError
from matrixapp.study.plan.lifting import better_areas, prospects
from matrixapp.study.schema import Study
from matrixapp.views.explore.frame import Context, exploring
from matrixapp.views.explore.picking import picked, picker_of
from matrixapp.views.inquiries import Panel

EXAMINED = 300  # objects, for the list of those that only just hold their areas
LISTED = 12


def _left_behind(unpacked: UnpackedRun) -> str:
    """The first object that could be lifted, but that the plan leaves where it is."""
    study, plan, today = unpacked.content, unpacked.plan or {}, unpacked.options.today
    stayers = (item for item in study.objects[:EXAMINED] if plan[item.name] == today[item.name])
    return next((item.name for item in stayers if item.x is not None and better_areas(study, item)), "")


def _only_just(study: Study) -> list[str]:
    nudges = Nudges(study)
    slips = ((item.name, nudges.slip(item)) for item in study.objects[:EXAMINED])
    return list(islice((name for name, slip in slips if slip and slip.is_slight), LISTED))


@exploring("explore/lifting.html")
def lifting(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    options, result = unpacked.options, unpacked.result
    question = WhatWouldLift(picked(request.GET, unpacked, _left_behind(unpacked)))
    picker = picker_of(request.GET, unpacked, question.object)
    try:
        question.check(options)
    except StudyError as error:
        return {"picker": picker, "fault": str(error) if unpacked.plan else ""}
    assert result is not None and unpacked.plan is not None  # the page needs a plan
    own = prospects(options, question.object, unpacked.played)
    panel = Panel.of(run, question) if own.lifts else None
    return {
        "picker": picker,
        "own": own,
        "planned": unpacked.plan[question.object],
        "panel": panel,
        "is_sharing": any(deed.is_shared and not deed.cost for lift in own.lifts for deed in lift.deeds),
        "replies": replies(options, own, panel.found if panel else None, result),
        "slip": own.slip and slip_sentence(own.slip),
        "planned_slip": own.planned_slip and slip_sentence(own.planned_slip),
        "only_just": _only_just(unpacked.content),
        "has_more": len(unpacked.plan) > EXAMINED,
        "examined": EXAMINED,
    }

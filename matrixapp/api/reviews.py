"""Reviewing the first period of an accepted roadmap, and planning the rest."""

from typing import Any, Literal

from django.http import HttpRequest, HttpResponse
from ninja import Query, Router, Status
from ninja.errors import HttpError

from matrixapp.api.runs import _run
from matrixapp.api.studies import Listed, _listed, caller, json_response, sent_file
from matrixapp.services.accounts.access import Right, fetch
from matrixapp.services.reviews import comparison_of, import_actuals, plan_the_rest, planned_outcome
from matrixapp.services.runs.unpacked import unpack_run
from matrixapp.services.studies import unused_study_name
from matrixapp.sheets.review.writing import review_workbook
from matrixapp.study.errors import StudyError
from matrixapp.study.format.sizes import LONGEST_NAME
from matrixapp.study.review.actuals import StepActual
from matrixapp.study.review.differences import differences
from matrixapp.study.review.remaining import name_after

router = Router(tags=["Reviews"])
FILE = {
    "requestBody": {
        "required": True,
        "description": "What happened: JSON, a spreadsheet or CSV.",
        "content": {"application/json": {"schema": {"type": "object"}}, "application/octet-stream": {}},
    }
}


@router.get("/runs/{int:id}/review", url_name="review")
def get_review(request: HttpRequest, id: int, format: Literal["json", "xlsx"] = "json") -> HttpResponse:
    """Planned against actual in the first period of an accepted run, or the workbook to fill in."""
    comparison = comparison_of(_run(request, id, Right.SEE))
    if format == "xlsx":
        return HttpResponse(review_workbook(comparison), content_type="application/octet-stream")
    return json_response(comparison.fields())


@router.put("/runs/{int:id}/review", url_name="review", openapi_extra=FILE)
def put_review(request: HttpRequest, id: int) -> HttpResponse:
    """JSON replaces what has been entered, and a table adds to it. `notes` say what was left out."""
    run = _run(request, id, Right.EDIT)
    notes = import_actuals(run=run, author=caller(request), data=sent_file(request))
    return json_response(comparison_of(run).fields() | {"notes": notes})


@router.post("/runs/{int:id}/replan", response={201: Listed})
def replan(request: HttpRequest, id: int, name: str = Query("", max_length=LONGEST_NAME)) -> Any:
    """Store the study of the remaining periods, shared with the same people. Solve it like any other."""
    run = _run(request, id, Right.EDIT)
    name = name or unused_study_name(run.scenario.study.owner, name_after(planned_outcome(run).study))
    made = plan_the_rest(run=run, author=caller(request), name=name)
    return Status(201, _listed(fetch(caller(request), made.pk, Right.SEE)))


@router.get("/runs/{int:id}/differences")
def get_differences(request: HttpRequest, id: int) -> HttpResponse:
    """How the run's plan differs from the roadmap that was accepted before its study's review."""
    unpacked = unpack_run(_run(request, id, Right.SEE))
    if unpacked.result is None or unpacked.plan is None:
        raise HttpError(409, "This run has no plan.")
    if unpacked.content.accepted is None:
        raise StudyError("This study does not follow a review, so it has no earlier roadmap to differ from.")
    found = differences(unpacked.content, unpacked.result.steps or [])
    return json_response(
        [{"kind": each.kind, "step": StepActual.of(each.key), "words": each.words} for each in found]
    )

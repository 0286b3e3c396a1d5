"""The first period of an accepted roadmap: planned against actual, and entering what happened."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.models import Run, Scenario
from matrixapp.services.accounts.access import scenarios_of
from matrixapp.services.reviews import comparison_of, review_of, save_review
from matrixapp.sheets.review.writing import review_workbook
from matrixapp.study.errors import StudyError
from matrixapp.study.review.editing import edited
from matrixapp.study.review.remaining import periods_left
from matrixapp.views.export.downloads import attachment
from matrixapp.views.plan.runs import is_local
from matrixapp.views.review.boxes import Boxes
from matrixapp.views.review.chart import review_chart
from matrixapp.views.review.opening import of_accepted_roadmap
from matrixapp.views.review.tables import ROWS, Tables
from matrixapp.views.workspace import page, paged, user_of

SUGGESTED = 1000  # the most names that are offered while one is typed


def _save(request: HttpRequest, run: Run, boxes: Boxes) -> HttpResponse:
    edits = boxes.edits()
    save_review(run=run, author=user_of(request), change=lambda setting, old: edited(setting, old, edits))
    then = request.POST.get("next", "")
    if is_local(then):
        return redirect(then)
    messages.success(request, "The review is saved.")
    return redirect(request.get_full_path())


@of_accepted_roadmap
def review(request: HttpRequest, scenario: Scenario, run: Run) -> HttpResponse:
    """With `download` in the query, it is the workbook to fill in."""
    comparison, faults = comparison_of(run), []
    content, boxes = comparison.study, Boxes(comparison.actual, request.POST)
    try:
        if request.method == "POST":
            return _save(request, run, boxes)
        if "download" in request.GET:
            return attachment(review_workbook(comparison), f"{content.name} {comparison.period}", "xlsx")
    except StudyError as error:
        faults = error.faults
    stored, tables = review_of(run), Tables(request, comparison, boxes)
    follow_up = stored and stored.follow_up_id
    context = {
        "run": run,
        "content": content,
        "stored": stored,
        "follow_up": follow_up and scenarios_of(user_of(request)).filter(study=follow_up).first(),
        "comparison": comparison,
        "left": periods_left(content),
        "chart": review_chart(comparison),
        "tables": tables,
        "limits": paged(request, comparison.limits, ROWS, "limits"),
        "addable": boxes.addable,
        "names": [item.name for item in content.objects] if len(content.objects) <= SUGGESTED else [],
        "faults": faults,
    }
    return page(request, scenario, "review/page.html", "plan", **context)

"""Bringing a table of what happened."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.models import Run, Scenario
from matrixapp.services.reviews import import_actuals, planned_outcome
from matrixapp.study.errors import StudyError
from matrixapp.views.fields import content_of
from matrixapp.views.review.opening import of_accepted_roadmap
from matrixapp.views.workspace import page, user_of


@of_accepted_roadmap
def import_review(request: HttpRequest, scenario: Scenario, run: Run) -> HttpResponse:
    pasted, upload, faults = request.POST.get("cells", ""), request.FILES.get("file"), []
    setting = planned_outcome(run).setting
    if request.method == "POST":
        try:
            if not upload and not pasted.strip():
                raise StudyError("Choose a file, or paste its cells.")
            data = content_of(upload) if upload else pasted.encode()
            notes = import_actuals(run=run, author=user_of(request), data=data)
        except StudyError as error:
            faults = error.faults
        else:
            messages.success(request, "The table has been read into the review.")
            if notes:
                messages.warning(request, " ".join(notes))
            return redirect("review", scenario.pk, run.pk)
    context = {
        "run": run,
        "period": setting.period,
        "content": setting.study,
        "pasted": pasted,
        "faults": faults,
    }
    return page(request, scenario, "review/import.html", "plan", **context)

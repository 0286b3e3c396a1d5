"""What the review's pages share: a run that can be reviewed."""

from collections.abc import Callable
from functools import wraps

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.models import Run, Scenario
from matrixapp.services.reviews import planned_outcome
from matrixapp.study.errors import StudyError
from matrixapp.views.plan.runs import numbered_run
from matrixapp.views.workspace import open_scenario


def of_accepted_roadmap(
    view: Callable[[HttpRequest, Scenario, Run], HttpResponse],
) -> Callable[..., HttpResponse]:
    """Any other run leads back to its plan, with the reason."""

    @wraps(view)
    def opened(request: HttpRequest, key: int, number: int) -> HttpResponse:
        scenario = open_scenario(request, key)
        run = numbered_run(scenario, number)
        try:
            planned_outcome(run)
        except StudyError as error:
            messages.error(request, str(error))
            return redirect("run", key, number)
        return view(request, scenario, run)

    return opened

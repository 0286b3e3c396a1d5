"""Making the study of the remaining periods, and solving it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.models import Run, Scenario
from matrixapp.services.reviews import plan_the_rest, planned_outcome
from matrixapp.services.runs.lifecycle import start_run
from matrixapp.services.studies import unused_study_name
from matrixapp.study.errors import StudyError
from matrixapp.study.review.remaining import name_after, periods_left
from matrixapp.views.plan.runs import launch
from matrixapp.views.review.opening import of_accepted_roadmap
from matrixapp.views.workspace import naming, user_of


@of_accepted_roadmap
def replan(request: HttpRequest, scenario: Scenario, run: Run) -> HttpResponse:
    setting, user = planned_outcome(run).setting, user_of(request)
    if not (left := periods_left(setting.study)):
        messages.error(request, f"{setting.period} is the last period, so nothing is left to plan.")
        return redirect("review", scenario.pk, run.pk)

    def save(name: str) -> HttpResponse:
        made = plan_the_rest(run=run, author=user, name=name)
        try:
            return launch(start_run(scenario=made, author=user))
        except StudyError as error:
            messages.error(request, f"This is the new study, but it is not solved yet. {error}")
            return redirect("plan", made.pk)

    detail = (
        f"This makes a new study that starts from what happened in {setting.period}, and solves it. Steps "
        "under way stay committed, and what was not spent carries over where its limit allows. The new plan "
        "lists each difference from the accepted roadmap, which stays as it is. The same people have access."
    )
    if not run.is_of(scenario):
        detail += " This study has changed since that roadmap, and the new one will not have those changes."
    name = unused_study_name(scenario.study.owner, name_after(setting.study))
    return naming(request, scenario, save, name, f"Plan {left} again", detail, "Create and solve")

"""Making, stopping and accepting runs. A new run waits until it is submitted to the queue."""

from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from matrixapp.models import Run, Scenario
from matrixapp.services.loading import load_study
from matrixapp.study.errors import StudyError
from matrixapp.study.exchange import check_output
from matrixapp.study.packing import packed, unpacked_answer

LONGER = 6  # each "keep searching" gets this many times the time before
LONGEST_SECONDS = 3600


@transaction.atomic
def _record(scenario: Scenario, author: User, **fields: Any) -> Run:
    """A scenario has one search at a time: the newest."""
    stop_runs(runs=scenario.runs.all())
    revisions = {"study_revision": scenario.study.revision, "scenario_revision": scenario.revision}
    return scenario.runs.create(author=author, **revisions, **fields)


def start_run(*, scenario: Scenario, author: User) -> Run:
    frozen = packed(load_study(scenario))
    return _record(scenario, author, study_file=frozen, time_limit=settings.TIME_LIMIT_SECONDS)


def continue_run(*, scenario: Scenario, run: Run, author: User) -> Run:
    """A longer search of the same study that starts from the run's plan, and proves the cheapest tie too."""
    if not run.is_of(scenario):
        return start_run(scenario=scenario, author=author)
    seconds = min(max(run.time_limit, settings.TIME_LIMIT_SECONDS) * LONGER, LONGEST_SECONDS)
    return _record(
        scenario, author, study_file=run.study_file, result=run.result, time_limit=seconds, thorough=True
    )


@transaction.atomic
def stop_runs(*, runs: QuerySet[Run]) -> None:
    """Each keeps its best plan so far."""
    runs.filter(state=Run.State.QUEUED).update(state=Run.State.DONE, stop_requested=True)
    runs.filter(state=Run.State.RUNNING).update(stop_requested=True)


def record_gusek_plan(*, scenario: Scenario, author: User, output: bytes) -> Run:
    """Check GUSEK's output against the scenario as it is now, and store its plan as a run."""
    content = load_study(scenario)
    result = check_output(content, output)
    if result.plan is None:
        raise StudyError("This output holds no plan: GUSEK found none, or was stopped before it did.")
    return _record(scenario, author, study_file=packed(content), result=packed(result), state=Run.State.DONE)


@transaction.atomic
def accept_run(*, run: Run, user: User) -> None:
    scenario = Scenario.objects.select_related("study").get(pk=run.scenario_id)
    if run.is_active:
        raise StudyError("The search is still going. Stop it, then accept its plan.")
    if run.result is None or unpacked_answer(run.result).plan is None:
        raise StudyError("This run has no plan to accept.")
    if not run.is_of(scenario):
        raise StudyError("The study has changed since this plan was made. Solve it again, then accept.")
    Run.objects.filter(pk=run.pk, accepted=None).update(accepted=timezone.now(), accepted_by=user)

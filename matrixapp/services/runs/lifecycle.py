"""Making, stopping and accepting runs. A new run waits until it is submitted to the queue."""

from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils import timezone

from matrixapp.models import Inquiry, Job, Run, Scenario
from matrixapp.services.history import journal
from matrixapp.services.locks import lock, locked
from matrixapp.services.runs.unpacked import BLOBS, best_run, read_scenario, unpack_run
from matrixapp.services.store.loading import load_study
from matrixapp.services.store.turns import writing
from matrixapp.study.answer import answer, result_of
from matrixapp.study.errors import StudyError
from matrixapp.study.format.packing import packed, unpacked_answer
from matrixapp.study.model.exchange import check_output
from matrixapp.study.model.obstacles import check_solvable
from matrixapp.study.model.options import Options
from matrixapp.study.model.totals import Totals
from matrixapp.study.plan.moves import Places
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Study
from matrixapp.study.wording.differences import what_changed
from solver.solve import assess

LONGER = 6  # each "keep searching" gets this many times the time before
LONGEST_SECONDS = 3600
MOST_ACTIVE = 10  # runs for each user, and as many inquiries


class BusyError(StudyError):
    """The user has too many searches waiting or going."""


def check_load(kind: type[Run] | type[Inquiry], author: User | None) -> None:
    active = kind.objects.filter(author=author, state__in=Job.ACTIVE, stop_requested=False)
    if author and active.count() >= MOST_ACTIVE:
        raise BusyError(f"You have {MOST_ACTIVE} searches waiting or going. Stop one, or wait for it to end.")


def longer(seconds: float) -> float:
    return min(max(seconds, settings.TIME_LIMIT_SECONDS) * LONGER, LONGEST_SECONDS)


def _frozen(scenario: Scenario, content: Study) -> dict[str, Any]:
    """A new run's copy of the study, and how that differs from the last run's."""
    last = scenario.runs.defer(*BLOBS).first()
    changes = what_changed(unpack_run(last).content, content) if last and not last.is_of(scenario) else []
    return {"study_file": packed(content), "changes": changes}


def _record(scenario: Scenario, author: User, **fields: Any) -> Run:
    """A scenario has one search at a time: the newest."""
    revisions = {"study_revision": scenario.study.revision, "scenario_revision": scenario.revision}
    with lock(scenario.study_id, recorded=False):
        stop_runs(runs=scenario.runs.all())
        check_load(Run, author)
        Inquiry.objects.filter(run__scenario=scenario, run__accepted=None).defer(*BLOBS).delete()
        return scenario.runs.create(author=author, **revisions, **fields)


def start_run(*, scenario: Scenario, author: User, time_limit: float | None = None) -> Run:
    content = load_study(scenario)
    check_solvable(Options(content))
    frozen = _frozen(scenario, content)
    return _record(scenario, author, **frozen, time_limit=time_limit or settings.TIME_LIMIT_SECONDS)


def continue_run(*, scenario: Scenario, run: Run, author: User) -> Run:
    """A longer search of the same study that starts from the run's plan, and proves the cheapest tie too."""
    if not run.is_of(scenario):
        return start_run(scenario=scenario, author=author)
    earlier = {"study_file": run.study_file, "result": run.result}
    return _record(scenario, author, **earlier, time_limit=longer(run.time_limit), thorough=True)


@writing()
def stop_runs(*, runs: QuerySet[Run] | QuerySet[Inquiry]) -> None:
    """Each keeps its best result so far."""
    runs.filter(state=Job.State.QUEUED).update(state=Job.State.DONE, stop_requested=True)
    runs.filter(state=Job.State.RUNNING).update(stop_requested=True)


def record_gusek_plan(*, scenario: Scenario, author: User, output: bytes) -> Run:
    """Check GUSEK's output against the scenario as it is now, and store its plan as a run."""
    content = load_study(scenario)
    result = check_output(content, output)
    if result.plan is None:
        raise StudyError("This output holds no plan: GUSEK found none, or was stopped before it did.")
    return _record(
        scenario, author, **_frozen(scenario, content), result=packed(result), state=Job.State.DONE
    )


def record_chosen_plan(*, scenario: Scenario, author: User, places: Places | PlayedPlan) -> Run:
    """Check a plan that the user chose against the scenario as it is now, and store it as a run."""
    compiled = read_scenario(scenario)
    best = best_run(scenario)
    known = unpack_run(best).result if best else None
    totals = Totals(compiled, places)
    if totals.faults:
        raise StudyError(*totals.faults)
    result = assess(compiled.problem, totals.choice, "chosen", result_of(compiled, known) if known else None)
    frozen = _frozen(scenario, compiled.study)
    return _record(scenario, author, **frozen, result=packed(answer(compiled, result)), state=Job.State.DONE)


def check_current(run: Run, scenario: Scenario) -> None:
    if not run.is_of(scenario):
        raise StudyError("The study has changed since this plan was made. Solve it again first.")


@locked
def accept_run(*, run: Run, user: User, note: str = "") -> None:
    """A run is accepted once: its note, like its plan, then never changes."""
    if run.is_active:
        raise StudyError("The search is still going. Stop it, then accept its plan.")
    if run.result is None or unpacked_answer(run.result).plan is None:
        raise StudyError("This run has no plan to accept.")
    check_current(run, Scenario.objects.select_related("study").get(pk=run.scenario_id))
    if not Run.objects.filter(pk=run.pk, accepted=None).update(
        accepted=timezone.now(), accepted_by=user, note=note
    ):
        raise StudyError("This plan has been accepted already.")
    text = f"Accepted a plan: {note}" if note else "Accepted a plan"
    journal.note(run.scenario.study, f"Scenario {run.scenario.name}", text)

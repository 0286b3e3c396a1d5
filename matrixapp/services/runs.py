"""Making, reading and accepting runs."""

import zlib

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from matrixapp.models import Run, Scenario
from matrixapp.services.loading import load_study
from matrixapp.study.answer import Answer, answer, read_answer
from matrixapp.study.compile import Compiled
from matrixapp.study.errors import StudyError
from matrixapp.study.exchange import check_output
from matrixapp.study.files import read_frozen, to_json
from matrixapp.study.schema import Study
from solver.solve import solve


def packed(value: Study | Answer) -> bytes:
    return zlib.compress(to_json(value), 1)


def frozen_study(run: Run) -> Study:
    return read_frozen(zlib.decompress(run.study_file))


def result_of(run: Run) -> Answer | None:
    return None if run.result is None else read_answer(zlib.decompress(run.result))


def _record(scenario: Scenario, author: User, content: Study, result: Answer) -> Run:
    return scenario.runs.create(
        author=author,
        study_revision=scenario.study.revision,
        scenario_revision=scenario.revision,
        study_file=packed(content),
        result=packed(result),
    )


def start_run(*, scenario: Scenario, author: User) -> Run:
    compiled = Compiled(load_study(scenario))
    return _record(scenario, author, compiled.study, answer(compiled, solve(compiled.problem)))


def record_gusek_plan(*, scenario: Scenario, author: User, output: bytes) -> Run:
    """Check GUSEK's output against the scenario as it is now, and store its plan as a run."""
    content = load_study(scenario)
    result = check_output(content, output)
    if result.plan is None:
        raise StudyError("This output holds no plan: GUSEK found none, or was stopped before it did.")
    return _record(scenario, author, content, result)


@transaction.atomic
def accept_run(*, run: Run, user: User) -> None:
    scenario, result = Scenario.objects.select_related("study").get(pk=run.scenario_id), result_of(run)
    if result is None or result.plan is None:
        raise StudyError("This run has no plan to accept.")
    if not run.is_of(scenario):
        raise StudyError("The study has changed since this plan was made. Solve it again, then accept.")
    Run.objects.filter(pk=run.pk, accepted=None).update(accepted=timezone.now(), accepted_by=user)

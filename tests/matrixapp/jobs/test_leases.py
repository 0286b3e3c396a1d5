from datetime import timedelta

import pytest
from django.utils import timezone

from matrixapp.jobs.queue import recover, submit
from matrixapp.models import Run
from matrixapp.services.runs import leases
from matrixapp.services.runs.lifecycle import accept_run, continue_run, start_run, stop_runs
from matrixapp.services.runs.unpacked import unpack_run
from matrixapp.study.errors import StudyError
from tests.support.runs import solved_run


@pytest.fixture
def run(scenario, owner):
    return start_run(scenario=scenario, author=owner)


def state(run):
    run.refresh_from_db()
    return run.state


def let_the_worker_die():
    Run.objects.update(heartbeat=timezone.now() - timedelta(minutes=1))


def test_a_run_is_claimed_once(run):
    assert leases.claim(run.pk) is not None
    assert leases.claim(run.pk) is None
    assert state(run) == "running"


def test_a_dead_workers_run_is_solved_by_another_and_the_dead_one_cannot_write(run):
    held = leases.claim(run.pk)
    let_the_worker_die()
    recover()
    assert (state(run), unpack_run(run).result.value) == ("done", 38)
    assert not leases.renew(held, "", b"late")
    assert Run.objects.get().result == run.result


def test_a_run_that_keeps_killing_workers_ends(run):
    for _ in range(leases.ATTEMPTS):
        leases.claim(run.pk)
        let_the_worker_die()
        leases.expire()
    assert state(run) == "interrupted"


def test_a_stopped_run_that_never_began_stays_stopped(run):
    stop_runs(runs=Run.objects.all())
    submit(run)
    assert (state(run), run.result) == ("done", None)


def test_a_new_run_stops_the_one_before(run, scenario, owner):
    held = leases.claim(run.pk)
    start_run(scenario=scenario, author=owner)
    assert not leases.renew(held, "", None)


def test_an_active_run_cannot_be_accepted(run, owner):
    with pytest.raises(StudyError, match="still going"):
        accept_run(run=run, user=owner)


def test_keep_searching_starts_from_the_plan_and_leaves_the_old_run(scenario, owner):
    first = solved_run(scenario)
    second = continue_run(scenario=scenario, run=first, author=owner)
    assert (unpack_run(second).result.value, second.time_limit) == (38, 60)
    submit(second)
    assert (state(second), unpack_run(second).result.cheapest) == ("done", True)
    assert Run.objects.get(pk=first.pk).result == first.result

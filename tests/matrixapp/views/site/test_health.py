import sqlite3
import time
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.db import OperationalError, connection
from django.utils import timezone
from huey.storage import MemoryStorage

from matrixapp.jobs import pulse
from matrixapp.models import Run
from matrixapp.services.runs import leases
from matrixapp.services.runs.lifecycle import start_run
from matrixapp.services.upkeep import health
from tests.support.databases import sqlite_only
from tests.support.runs import solved_run


@pytest.fixture
def clock(monkeypatch):
    """The time by which signs of life are given and judged, in a store of this test's own."""
    clock = SimpleNamespace(now=time.time(), beat=pulse._beat)
    monkeypatch.setattr(pulse, "time", SimpleNamespace(time=lambda: clock.now, monotonic=lambda: clock.now))
    monkeypatch.setattr(pulse, "_store", MemoryStorage("workers"))
    return clock


def report(client, query=""):
    answer = client.get(f"/health/{query}")
    return answer.status_code, answer.json()["status"]


def test_it_reports_the_queue_and_a_lost_database(client, scenario, monkeypatch):
    Run.objects.filter(pk=solved_run(scenario).pk).update(state="queued")
    figures = client.get("/health/?only=server").json()
    assert figures.items() >= {"status": "ok", "queued": 1, "running": 0}.items()

    def lost(**_):
        raise OperationalError

    monkeypatch.setattr(Run.objects, "filter", lost)
    assert report(client) == (503, "no database")


@pytest.mark.django_db
def test_a_worker_that_falls_silent_is_dead(client, clock):
    clock.beat()
    assert report(client) == (200, "ok")
    clock.now += 9
    assert report(client) == (503, "no worker")


def test_a_worker_that_is_missed_keeps_its_run_for_a_moment_and_no_longer(scenario, owner, clock):
    run = start_run(scenario=scenario, author=owner)
    with pulse.holding(leases.claim(run.pk)):
        clock.beat()
    Run.objects.update(heartbeat=timezone.now() - timedelta(hours=1))
    states = []
    for seconds in (7, 600, 2, 1):
        clock.now += seconds
        leases.expire(pulse.living_holds)
        states.append(Run.objects.get().state)
    assert states == ["running", "running", "running", "queued"]


@sqlite_only
@pytest.mark.django_db
def test_a_lock_is_unhealthy_once_it_is_held_for_a_minute_with_nothing_written(client, tmp_path, monkeypatch):
    holder, other = (sqlite3.connect(tmp_path / "locked", timeout=0) for _ in range(2))
    holder.execute("BEGIN IMMEDIATE")
    monkeypatch.setattr(health, "_write_to_sqlite", lambda: locked_write(other))
    statuses = []
    for seconds, written in ((0, "a"), (59, "a"), (100, "b"), (161, "b")):
        monkeypatch.setattr(health, "time", SimpleNamespace(monotonic=lambda now=seconds: now))
        monkeypatch.setattr(health, "_files_state", lambda state=written: state)
        statuses.append(report(client, "?only=server")[1])
    assert statuses == ["ok", "ok", "ok", "locked"]


def locked_write(database):
    with connection.wrap_database_errors:
        database.execute("BEGIN IMMEDIATE")

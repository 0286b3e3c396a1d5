import gzip
import shutil
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest

from matrixapp.services.upkeep import backups, daily_backups
from matrixapp.study.errors import StudyError
from tests.support.databases import sqlite_only
from tests.support.studies import ROOT

pytestmark = sqlite_only


@pytest.fixture
def site(tmp_path, settings, monkeypatch):
    """A data folder whose date the test sets."""
    settings.DATA_DIR, settings.DAILY_BACKUPS = tmp_path, 3
    site = SimpleNamespace(live=tmp_path / "live", now=datetime(2027, 3, 1, 9, tzinfo=UTC), has_users=True)
    site.live.write_bytes(gzip.decompress((ROOT / "tests/releases/0.1.0/database.sqlite3.gz").read_bytes()))
    for module in (backups, daily_backups):
        monkeypatch.setattr(module, "live_file", lambda: site.live)
    monkeypatch.setattr("django.utils.timezone.now", lambda: site.now)
    monkeypatch.setattr(daily_backups.User.objects, "exists", lambda: site.has_users)
    return site


def days():
    return sorted(int(path.name[6:8]) for path in backups.backups_folder().glob("2027*-daily.*"))


def pass_days(site, count):
    for _ in range(count):
        site.now += timedelta(days=1)
        daily_backups.take_if_due()


def test_one_is_taken_a_day_however_many_try(site):
    with ThreadPoolExecutor(4) as pool:
        tries = [pool.submit(daily_backups.take_if_due) for _ in range(4)]
    site.now += timedelta(hours=14)
    assert (sum(bool(each.result()) for each in tries), daily_backups.take_if_due()) == (1, None)
    site.now += timedelta(hours=1)
    assert daily_backups.take_if_due()
    assert days() == [1, 2]


def test_only_its_own_old_backups_and_leftovers_are_pruned(site):
    others = {backups.back_up(), backups.back_up(reason="before-upgrade")}
    others.add(backups.back_up(backups.backups_folder() / "my-daily.sqlite3"))
    (backups.backups_folder() / "20270228-090000-000000-daily.sqlite3.unfinished").write_text("cut short")
    pass_days(site, 5)
    assert days() == [4, 5, 6]
    assert all(path.exists() for path in others)
    site.now += timedelta(days=20)  # it is by number, so a long stop loses no more than one
    daily_backups.take_if_due()
    assert days() == [5, 6, 26]


@pytest.mark.parametrize("mishap", ["MB free", "is damaged"])
def test_a_backup_that_fails_prunes_nothing(site, monkeypatch, mishap):
    pass_days(site, 3)
    if mishap == "MB free":
        monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=site.live.stat().st_size))
    else:
        site.live.write_bytes(site.live.read_bytes()[:100_000])
    with pytest.raises(StudyError, match=mishap):
        pass_days(site, 1)
    assert days() == [2, 3, 4]


def test_a_database_with_no_accounts_pushes_no_backup_out(site):
    pass_days(site, 3)
    site.has_users = False
    pass_days(site, 3)
    assert days() == [2, 3, 4]

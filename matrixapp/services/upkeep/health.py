"""Whether the database takes writes, found out without waiting for a long save to end."""

import time
from pathlib import Path

from django.db import OperationalError, connection, transaction

from matrixapp.database import LOCK_SECONDS
from matrixapp.models import Run
from matrixapp.services.upkeep.outages import Outage, impatiently, outage_of

_lock_met: dict[str, float] = {}  # when the write lock was first found taken, by the files' state at the time


def _files_state() -> str:
    path = connection.settings_dict["NAME"]
    written = [Path(f"{path}{ending}") for ending in ("", "-wal")]
    return str([(file.stat().st_mtime_ns, file.stat().st_size) for file in written if file.exists()])


def _lock_is_stuck() -> bool:
    """Whether it has been held, with nothing written, for as long as any other writer would wait."""
    state, now = _files_state(), time.monotonic()
    since = _lock_met.get(state, now)
    _lock_met.clear()
    _lock_met[state] = since
    return now - since >= LOCK_SECONDS


def _write_to_sqlite() -> None:
    with impatiently(), transaction.atomic(), connection.cursor() as cursor:
        [version] = cursor.execute("PRAGMA user_version").fetchone()
        cursor.execute(f"PRAGMA user_version = {version}")  # writes a page, and changes nothing


def try_writing() -> None:
    """Raises the database's error if it takes no writes."""
    if connection.vendor != "sqlite":
        Run.objects.filter(pk=0).update(progress="")  # no such row, but a read-only server refuses
        return
    try:
        _write_to_sqlite()
    except OperationalError as error:
        if outage_of(error) is not Outage.LOCKED or _lock_is_stuck():
            raise
    else:
        _lock_met.clear()

"""The backup that a server takes each day, and the pruning of earlier ones."""

import logging
import re
import shutil
from datetime import UTC, datetime
from pathlib import Path

from django.conf import settings
from django.contrib.auth.models import User
from django.utils import timezone

from matrixapp import sqlite_files
from matrixapp.database import taking_turns
from matrixapp.services.upkeep.backups import MOMENT, UNFINISHED, back_up, backups_folder, live_file
from matrixapp.study.errors import StudyError

_DAILY = r"\d{8}-\d{6}-\d{6}-daily\.sqlite3"

log = logging.getLogger(__name__)


def _named(pattern: str) -> list[Path]:
    """Oldest first."""
    return sorted(path for path in backups_folder().glob("*") if re.fullmatch(pattern, path.name))


def _taken(backup: Path) -> datetime:
    return datetime.strptime(backup.name.removesuffix("-daily.sqlite3"), MOMENT).replace(tzinfo=UTC)


def last_taken() -> datetime | None:
    return max(map(_taken, _named(_DAILY)), default=None)


def _check_room() -> None:
    """A backup must not fill the disk that the database is on."""
    needed = 2 * sum(part.stat().st_size for part in sqlite_files.parts_of(live_file()))
    folder = backups_folder() if backups_folder().exists() else settings.DATA_DIR
    if (free := shutil.disk_usage(folder).free) < needed:
        raise StudyError(f"{folder} has {free / 2**20:,.1f} MB free, and needs {needed / 2**20:,.1f} MB.")


def take_if_due() -> Path | None:
    """Today's backup, unless some process has taken it. Old ones go only once a new one is sound."""
    with taking_turns(settings.DATA_DIR / "backup.lock"):
        earlier, today = _named(_DAILY), timezone.now().date()
        if any(_taken(backup).date() == today for backup in earlier):
            return None
        if (
            not User.objects.exists()
        ):  # a new database, perhaps in a lost one's place, must not push those out
            return None
        for leftover in _named(f"{_DAILY}{re.escape(UNFINISHED)}.*"):
            leftover.unlink()
        _check_room()
        taken = back_up(reason="daily")
        log.info("The daily backup is in %s", taken)
        for backup in earlier[::-1][settings.DAILY_BACKUPS - 1 :]:
            backup.unlink(missing_ok=True)
        return taken

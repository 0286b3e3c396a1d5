"""Copies of the SQLite database. SQLite's own backup makes them whole even while a server is writing."""

import sqlite3
from contextlib import closing
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from matrixapp.locations import private_file
from matrixapp.study.errors import StudyError


def _live() -> Path:
    if connection.vendor != "sqlite":
        raise StudyError("With DATABASE_URL, use PostgreSQL's own pg_dump and pg_restore.")
    return Path(connection.settings_dict["NAME"])


def _copy(source: Path, target: Path, *, portable: bool = False) -> None:
    with (
        closing(sqlite3.connect(source, timeout=60)) as old,
        closing(sqlite3.connect(target, timeout=60)) as new,
    ):
        old.backup(new)
        if portable:  # one file, with no log beside it
            new.execute("PRAGMA journal_mode=DELETE")


def back_up(target: Path | None = None, reason: str = "backup") -> Path:
    """To a new file; by default one in the data folder that is named for the time and the reason."""
    live = _live()
    if target is None:
        (folder := settings.DATA_DIR / "backups").mkdir(mode=0o700, exist_ok=True)
        target = folder / f"{timezone.now():%Y%m%d-%H%M%S-%f}-{reason}.sqlite3"
    if target.exists():
        raise StudyError(f"{target} exists already. Choose a new name.")
    try:
        _copy(live, private_file(target), portable=True)
    except (OSError, sqlite3.Error) as error:
        if target.is_file():
            target.unlink()
        raise StudyError(f"Cannot write {target}: {getattr(error, 'strerror', error)}.") from None
    return target


def _check(source: Path) -> None:
    if not source.is_file():
        raise StudyError(f"There is no file {source}.")
    try:
        with closing(sqlite3.connect(f"{source.resolve().as_uri()}?mode=ro", uri=True)) as backup:
            sound = backup.execute("PRAGMA quick_check").fetchone() == ("ok",)
            applied = set(backup.execute("SELECT app, name FROM django_migrations WHERE app = 'matrixapp'"))
    except sqlite3.Error:
        sound, applied = False, set()
    if not (sound and applied):
        raise StudyError(f"{source} is not a backup of Stratmatrix, or it is damaged. Nothing was changed.")
    if applied - MigrationLoader(None).disk_migrations.keys():
        raise StudyError(f"{source} was made by a later version of Stratmatrix. Upgrade first.")


def restore(source: Path) -> Path:
    """Put the backup in the database's place. Returns a backup of what was there."""
    live = _live()
    _check(source)
    if source.samefile(live):
        raise StudyError(f"{source} is the database itself.")
    before = back_up(reason="before-restore")
    _copy(source, live)
    return before

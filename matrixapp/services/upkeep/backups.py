"""Copies of the SQLite database. A copy is read through before it is trusted, on the way out and back in."""

import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from django.conf import settings
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from matrixapp import sqlite_files
from matrixapp.locations import private_file
from matrixapp.study.errors import StudyError

MOMENT = "%Y%m%d-%H%M%S-%f"  # begins the name of each backup in the data folder, in UTC
UNFINISHED = ".unfinished"
COUNTERS = "SELECT name, seq FROM sqlite_sequence WHERE name LIKE 'matrixapp%'"
KEYS_SKIPPED = 1_000_000  # where the live database is too damaged to tell how far its keys had got


@dataclass(frozen=True)
class Replaced:
    """Where the database that a restore replaced now is, and what was wrong with it."""

    place: Path | None = None
    fault: str = ""


def live_file() -> Path:
    if connection.vendor != "sqlite":
        raise StudyError("With DATABASE_URL, use PostgreSQL's own pg_dump and pg_restore.")
    return Path(connection.settings_dict["NAME"])


def backups_folder() -> Path:
    return Path(settings.DATA_DIR) / "backups"


def newest_backup() -> Path | None:
    return max(backups_folder().glob("[0-9]*.sqlite3"), default=None)


def restoring_advice() -> str:
    if newest := newest_backup():
        return f"`stratmatrix restore {newest}` puts the newest backup in its place."
    return "`stratmatrix restore BACKUP` puts a backup in its place."


def _new_name(ending: str) -> Path:
    backups_folder().mkdir(mode=0o700, exist_ok=True)
    return backups_folder() / f"{timezone.now():{MOMENT}}-{ending}"


def _cause(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error)


def _migrations_in(path: Path) -> set[tuple[str, str]]:
    with sqlite_files.reading(path) as database:
        if not database.execute("SELECT 1 FROM sqlite_master WHERE name = 'django_migrations'").fetchall():
            return set()
        return set(database.execute("SELECT app, name FROM django_migrations WHERE app = 'matrixapp'"))


def _fault_of(path: Path) -> str:
    """Why the file is not a sound database of Stratmatrix's, or nothing if it is."""
    if not sqlite_files.has_content(path):
        return "it is empty"
    return sqlite_files.damage_in(path) or ("" if _migrations_in(path) else "it holds no data of Stratmatrix")


def _check_live(live: Path) -> None:
    if sqlite_files.has_content(live) and (damage := sqlite_files.damage_in(live)):
        raise StudyError(f"{live} is damaged ({damage}), so no backup was made. {restoring_advice()}")
    if not (sqlite_files.has_content(live) and _migrations_in(live)):
        raise StudyError(f"There is no database in {live.parent} to back up. Is STRATMATRIX_DATA_DIR right?")


def _write(live: Path, target: Path) -> None:
    """The copy gets its name only once it is whole and checked."""
    draft = target.with_name(target.name + UNFINISHED)
    try:
        sqlite_files.delete(draft)
        sqlite_files.copy(live, private_file(draft), portable=True)
        if fault := _fault_of(draft):
            raise StudyError(f"The copy for {target} did not pass its check ({fault}), and was not kept.")
        draft.rename(target)
    finally:
        with suppress(OSError):
            sqlite_files.delete(draft)


def back_up(target: Path | None = None, reason: str = "backup") -> Path:
    """To a new file; by default one in the data folder that is named for the time and the reason."""
    live = live_file()
    if target and target.exists():
        raise StudyError(f"{target} exists already. Choose a new name.")
    try:
        _check_live(live)
        target = target or _new_name(f"{reason}.sqlite3")
        _write(live, target)
    except (OSError, sqlite3.Error) as error:
        raise StudyError(f"Cannot write {target or backups_folder()}: {_cause(error)}.") from None
    return target


def _check_backup(source: Path, live: Path) -> None:
    if not source.is_file():
        raise StudyError(f"There is no file {source}.")
    if live.exists() and source.samefile(live):
        raise StudyError(f"{source} is the database itself.")
    with source.open("rb") as file:
        if file.read(2) in (b"\x1f\x8b", b"PK"):
            raise StudyError(f"{source} is compressed. Unpack it first, and restore the database in it.")
    if fault := _fault_of(source):
        raise StudyError(
            f"{source} is not a backup of Stratmatrix, or it is damaged ({fault}). Nothing was changed."
        )
    if _migrations_in(source) - MigrationLoader(None).disk_migrations.keys():
        raise StudyError(f"{source} was made by a later version of Stratmatrix. Upgrade first.")


def _replace_unsound(source: Path, live: Path) -> Path | None:
    """Returns the folder that keeps the old file and its log, if they held anything at all."""
    (aside := _new_name("damaged")).mkdir(mode=0o700)
    cleared = False
    try:
        sqlite_files.move(live, aside)
        cleared = True
        sqlite_files.copy(source, private_file(live))
    except BaseException:
        if cleared:
            sqlite_files.delete(live)
        sqlite_files.move(aside / live.name, live.parent)
        aside.rmdir()
        raise
    if any(map(sqlite_files.has_content, aside.iterdir())):
        return aside
    shutil.rmtree(aside)
    return None


@contextmanager
def _with_unused_keys(source: Path, live: Path, *, is_sound: bool) -> Iterator[Path]:
    """A copy of the backup that gives out no key that the live database has.

    A page that is still open would otherwise save into whatever new row took its study's key.
    """
    with TemporaryDirectory(prefix="unfinished-", dir=live.parent) as folder:
        sqlite_files.copy(source, ready := private_file(Path(folder, live.name)), portable=True)
        with closing(sqlite3.connect(ready)) as copy, copy:
            counters = dict(copy.execute(COUNTERS))
            if is_sound:
                with sqlite_files.reading(live) as present:
                    counters |= {name: max(n, counters.get(name, 0)) for name, n in present.execute(COUNTERS)}
            elif sqlite_files.has_content(live):
                counters = {name: number + KEYS_SKIPPED for name, number in counters.items()}
            copy.executemany("DELETE FROM sqlite_sequence WHERE name = ?", ([name] for name in counters))
            copy.executemany("INSERT INTO sqlite_sequence VALUES (?, ?)", counters.items())
        yield ready


def restore(source: Path) -> Replaced:
    """Put the backup in the database's place. What was there is kept, whatever state it is in."""
    live = live_file()
    try:
        _check_backup(source, live)
        fault = _fault_of(live)
        with _with_unused_keys(source, live, is_sound=not fault) as ready:
            if fault:
                return Replaced(_replace_unsound(ready, live), fault)
            before = back_up(reason="before-restore")
            sqlite_files.copy(ready, live)
    except (OSError, sqlite3.Error) as error:
        # Windows does not move a file that is open.
        advice = " If a server is running, stop it first." if isinstance(error, PermissionError) else ""
        raise StudyError(f"Cannot restore {source}: {_cause(error)}. Nothing was changed.{advice}") from None
    return Replaced(before)

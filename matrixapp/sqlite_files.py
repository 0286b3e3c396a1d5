"""SQLite databases as files: checking one, copying one, and moving one with its log."""

import sqlite3
from contextlib import closing
from pathlib import Path

from matrixapp.database import LOCK_SECONDS, sqlite_uri

_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)  # the last: an unknown format


def reading(path: Path) -> closing[sqlite3.Connection]:
    """A connection that neither creates the file nor folds its log into it."""
    return closing(sqlite3.connect(sqlite_uri(path, "ro"), uri=True, timeout=LOCK_SECONDS))


def has_content(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > 0


def primary_code(error: BaseException) -> int:
    """SQLite's result code without its refinement, or 0 for an error that is not SQLite's."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def damage_in(path: Path) -> str:
    """SQLite's words for what is wrong with the file, after reading all of it. Nothing if it is sound."""
    try:
        with reading(path) as database:
            database.text_factory = lambda text: text.decode(errors="replace")
            [verdict] = database.execute("PRAGMA integrity_check(1)").fetchone()
    except UnicodeDecodeError:  # the error quotes a garbled schema
        return "malformed database schema"
    except sqlite3.Error as error:
        if primary_code(error) not in _DAMAGE and error.sqlite_errorcode != sqlite3.SQLITE_IOERR_READ:
            raise  # the file is locked or forbidden, or the disk is full
        return str(error)
    return "" if verdict == "ok" else str(verdict).splitlines()[-1]


def copy(source: Path, target: Path, *, portable: bool = False) -> None:
    """One moment of the source, even while it is being written. The target changes wholly or not at all."""
    with reading(source) as old, closing(sqlite3.connect(target, timeout=LOCK_SECONDS)) as new:
        old.backup(new)
        if portable:  # one file, with no log beside it
            new.execute("PRAGMA journal_mode=DELETE")


def parts_of(path: Path) -> list[Path]:
    """The files that make up the database. It comes last, since SQLite deletes a log that it finds alone."""
    names = [path.with_name(path.name + ending) for ending in ("-wal", "-shm", "-journal", "")]
    return [name for name in names if name.exists()]


def move(path: Path, folder: Path) -> None:
    for part in parts_of(path):
        part.rename(folder / part.name)


def delete(path: Path) -> None:
    for part in parts_of(path):
        part.unlink(missing_ok=True)


def identity(path: Path) -> tuple[int, int] | None:
    """It changes when another file takes this one's name."""
    try:
        found = path.stat()
    except OSError:
        return None
    return found.st_dev, found.st_ino

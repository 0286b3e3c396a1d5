"""Telling a database that cannot be used just now from a fault in the program, and outlasting it."""

import logging
import sqlite3
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Any, TypeVar

from django.db import connection

from matrixapp import sqlite_files

T = TypeVar("T")
RETRY_SECONDS = 0.5
BRIEF_MILLISECONDS = 20

log = logging.getLogger(__name__)


class Outage(StrEnum):
    AWAY = "no database"
    UNWRITABLE = "cannot write"
    LOCKED = "locked"


_SQLITE = {
    sqlite3.SQLITE_BUSY: Outage.LOCKED,
    sqlite3.SQLITE_CANTOPEN: Outage.AWAY,
    sqlite3.SQLITE_CORRUPT: Outage.AWAY,
    sqlite3.SQLITE_NOTADB: Outage.AWAY,
    sqlite3.SQLITE_FULL: Outage.UNWRITABLE,
    sqlite3.SQLITE_IOERR: Outage.UNWRITABLE,
    sqlite3.SQLITE_READONLY: Outage.UNWRITABLE,
}
_POSTGRES = {  # by how the SQLSTATE begins
    "08": Outage.AWAY,  # the connection failed
    "57P": Outage.AWAY,  # the server is stopping or starting
    "53300": Outage.AWAY,  # it has too many connections
    "53100": Outage.UNWRITABLE,  # its disk is full
    "25006": Outage.UNWRITABLE,  # it is read-only
}


def _file_is_lost() -> bool:
    """Any command leaves an empty file where it finds no database."""
    try:
        with sqlite_files.reading(Path(connection.settings_dict["NAME"])) as database:
            return not database.execute("SELECT 1 FROM sqlite_master").fetchone()
    except sqlite3.Error:
        return True


def _sqlite_outage(error: sqlite3.Error) -> Outage | None:
    if str(error).startswith("no such table") and not connection.is_in_memory_db():  # type: ignore[attr-defined]
        return Outage.AWAY if _file_is_lost() else None
    return _SQLITE.get(sqlite_files.primary_code(error))


def outage_of(error: BaseException | None) -> Outage | None:
    """From a driver's error, as the queue raises it, or from Django's wrapping of one."""
    psycopg = sys.modules.get("psycopg")
    while error is not None:
        if isinstance(error, sqlite3.Error):
            return _sqlite_outage(error)
        if psycopg and isinstance(error, psycopg.Error):
            if error.sqlstate is None:  # the server said nothing
                return Outage.AWAY if isinstance(error, psycopg.OperationalError) else None
            return next((kind for start, kind in _POSTGRES.items() if error.sqlstate.startswith(start)), None)
        error = error.__cause__
    return None


def disconnect() -> None:
    """The next query connects afresh, and so finds whichever host now takes writes."""
    if not connection.in_atomic_block:
        connection.close()


def patiently(step: Callable[[], T]) -> T:
    """Try the step until the database lets it through. It must be safe to repeat."""
    warned = False
    while True:
        try:
            leave_stale_connection()
            return step()
        except Exception as error:
            if outage_of(error) is None or connection.in_atomic_block:
                raise
            if not warned:
                log.warning("Waiting for the database: %s", error)
            warned = True
            disconnect()
            time.sleep(RETRY_SECONDS)


@contextmanager
def impatiently() -> Iterator[None]:
    """A write inside gives up almost at once if SQLite's write lock is taken."""
    if connection.vendor != "sqlite":
        yield
        return
    connection.ensure_connection()
    database = connection.connection
    [usual] = database.execute("PRAGMA busy_timeout").fetchone()
    database.execute(f"PRAGMA busy_timeout = {BRIEF_MILLISECONDS}")
    try:
        yield
    finally:
        database.execute(f"PRAGMA busy_timeout = {usual}")


def note_file(connection: Any, **_: Any) -> None:
    if connection.vendor == "sqlite":
        connection.opened_file = sqlite_files.identity(Path(connection.settings_dict["NAME"]))


def leave_stale_connection(**_: Any) -> None:
    """A SQLite connection follows its file when that is set aside or deleted, and would write on in it."""
    opened = getattr(connection, "opened_file", None)
    if opened and opened != sqlite_files.identity(Path(connection.settings_dict["NAME"])):
        disconnect()

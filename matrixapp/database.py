"""What differs between SQLite and PostgreSQL before Django is running."""

import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from matrixapp import postgres
from matrixapp.locations import private_file
from matrixapp.study.errors import StudyError

SQLITE_FILE = "stratmatrix.sqlite3"
LOCK_SECONDS = 60  # that a writer waits for SQLite's write lock
_START_UP = 0x5354_524D  # any number, as long as every process uses the same one
_SECRET_TABLE = "CREATE TABLE IF NOT EXISTS stratmatrix_secret (key text NOT NULL)"


def sqlite_uri(path: Path, mode: str) -> str:
    uri = path.resolve().as_uri()
    if not uri.startswith("file:///"):  # a Windows share, whose server SQLite wants in the path
        uri = uri.replace("file://", "file:////", 1)
    return f"{uri}?mode={mode}"


class _NeverCreating(sqlite3.Connection):
    """In place of a file that has gone, SQLite would make an empty one, and delete the old one's log."""

    def __init__(self, database: str | Path, **options: Any) -> None:
        is_ours = Path(database).name == SQLITE_FILE  # and not a test's, which Django makes by connecting
        super().__init__(sqlite_uri(Path(database), "rw") if is_ours else database, **options)


def database_settings(url: str, folder: Path) -> dict[str, Any]:
    if not url:
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": private_file(folder / SQLITE_FILE),
            # A transaction takes the write lock at once, so writers queue instead of failing half-way.
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": LOCK_SECONDS,
                "init_command": "PRAGMA journal_mode=WAL",
                "factory": _NeverCreating,
            },
            "CONN_MAX_AGE": 600,
        }
    if not url.startswith(postgres.SCHEMES):
        raise StudyError("DATABASE_URL must begin with postgresql://. Leave it unset to use SQLite.")
    options = postgres.parameters(url)
    named = {key.upper(): options.pop(key, "") for key in ("user", "password", "host", "port")}
    return {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": options.pop("dbname", ""),
        **named,
        "OPTIONS": options,
        "CONN_MAX_AGE": 600,
        "CONN_HEALTH_CHECKS": True,
    }


@contextmanager
def _postgres(url: str) -> Iterator[Any]:
    """A connection that holds the start-up lock."""
    with postgres.connect(url) as connection:
        connection.execute("SELECT pg_advisory_lock(%s)", [_START_UP])
        yield connection


@contextmanager
def taking_turns(lock: Path) -> Iterator[None]:
    """A lock between processes, which ends with the process that holds it."""
    with closing(sqlite3.connect(private_file(lock), timeout=600)) as turn:
        turn.execute("PRAGMA journal_mode=MEMORY")  # so that it works on a full disk
        turn.execute("BEGIN EXCLUSIVE")
        yield


@contextmanager
def starting_alone(url: str, folder: Path) -> Iterator[None]:
    """Processes that start together take turns, so that only one of them migrates."""
    with _postgres(url) if url else taking_turns(folder / "start-up.lock"):
        yield


def shared_secret_key(url: str) -> str:
    """Machines that share only the database find their common key in it."""
    with _postgres(url) as connection:
        try:
            connection.execute(_SECRET_TABLE)
        except postgres.driver().Error as error:
            cause = str(error).splitlines()[0]
            raise StudyError(f"Cannot write to the database of DATABASE_URL: {cause}.") from None
        first = "INSERT INTO stratmatrix_secret SELECT %s WHERE NOT EXISTS (SELECT FROM stratmatrix_secret)"
        connection.execute(first, [secrets.token_urlsafe(50)])
        return str(connection.execute("SELECT key FROM stratmatrix_secret").fetchone()[0])


def replace_shared_secret_key(cursor: Any, key: str) -> None:
    cursor.execute(_SECRET_TABLE)
    cursor.execute("DELETE FROM stratmatrix_secret")
    cursor.execute("INSERT INTO stratmatrix_secret VALUES (%s)", [key])

"""What differs between SQLite and PostgreSQL before Django is running."""

import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

from matrixapp.locations import private_file
from matrixapp.study.errors import StudyError

_START_UP = 0x5354_524D  # any number, as long as every process uses the same one


def database_settings(url: str, folder: Path) -> dict[str, Any]:
    if not url:
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": private_file(folder / "stratmatrix.sqlite3"),
            # A transaction takes the write lock at once, so writers queue instead of failing half-way.
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 60,
                "init_command": "PRAGMA journal_mode=WAL",
            },
            "CONN_MAX_AGE": 600,
        }
    if not url.startswith(("postgres://", "postgresql://")):
        raise StudyError("DATABASE_URL must begin with postgresql://. Leave it unset to use SQLite.")
    try:
        return dict(import_module("dj_database_url").parse(url, conn_max_age=600, conn_health_checks=True))
    except ValueError:
        raise StudyError(
            "DATABASE_URL is not a valid address. Percent-encode any signs in its password."
        ) from None


@contextmanager
def _postgres(url: str) -> Iterator[Any]:
    """A connection that holds the start-up lock."""
    psycopg = import_module("psycopg")
    try:
        connection = psycopg.connect(url, autocommit=True, connect_timeout=10)
    except psycopg.Error as error:
        raise StudyError(f"Cannot reach the database of DATABASE_URL: {str(error).splitlines()[0]}") from None
    with connection:
        connection.execute("SELECT pg_advisory_lock(%s)", [_START_UP])
        yield connection


@contextmanager
def starting_alone(url: str, folder: Path) -> Iterator[None]:
    """Processes that start together take turns, so that only one of them migrates."""
    if url:
        with _postgres(url):
            yield
    else:
        with closing(sqlite3.connect(private_file(folder / "start-up.lock"), timeout=600)) as turn:
            turn.execute("BEGIN EXCLUSIVE")
            yield


def shared_secret_key(url: str) -> str:
    """Machines that share only the database find their common key in it."""
    with _postgres(url) as connection:
        connection.execute("CREATE TABLE IF NOT EXISTS stratmatrix_secret (key text NOT NULL)")
        first = "INSERT INTO stratmatrix_secret SELECT %s WHERE NOT EXISTS (SELECT FROM stratmatrix_secret)"
        connection.execute(first, [secrets.token_urlsafe(50)])
        return str(connection.execute("SELECT key FROM stratmatrix_secret").fetchone()[0])

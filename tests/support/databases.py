"""Installations of the tests' own. With DATABASE_URL set, each gets a new database on that server."""

import os
import secrets
import sqlite3
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from matrixapp import postgres

SERVER = os.environ.get("DATABASE_URL", "")
sqlite_only = pytest.mark.skipif(bool(SERVER), reason="is about SQLite")
postgres_only = pytest.mark.skipif(not SERVER, reason="needs PostgreSQL: run it with .ci/postgres")


def on_sqlite(folder):
    """The environment for the processes of an installation in that folder, whatever DATABASE_URL says."""
    own = {"DJANGO_SETTINGS_MODULE": "matrixapp.settings", "STRATMATRIX_DATA_DIR": str(folder)}
    return {name: value for name, value in os.environ.items() if name != "DATABASE_URL"} | own


def on_server(statement):
    with postgres.connect(SERVER) as server:
        server.execute(statement)


@contextmanager
def installation(folder):
    """The environment for its processes."""
    if not SERVER:
        yield on_sqlite(folder)
        return
    name = f"test_{secrets.token_hex(8)}"
    on_server(f"CREATE DATABASE {name}")
    try:
        yield on_sqlite(folder) | {"DATABASE_URL": urlsplit(SERVER)._replace(path=f"/{name}").geturl()}
    finally:
        on_server(f"DROP DATABASE {name} WITH (FORCE)")


def sqlite_file(env):
    return Path(env["STRATMATRIX_DATA_DIR"]) / "stratmatrix.sqlite3"


def sql(env, statement):
    """The rows, if it gives any."""
    url = env.get("DATABASE_URL")
    connection = postgres.connect(url) if url else sqlite3.connect(sqlite_file(env), timeout=60)
    with closing(connection), connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else []

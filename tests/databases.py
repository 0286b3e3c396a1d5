"""Installations of the tests' own. With DATABASE_URL set, each gets a new database on that server."""

import os
import secrets
import sqlite3
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

import psycopg
import pytest

SERVER = os.environ.get("DATABASE_URL", "")
sqlite_only = pytest.mark.skipif(bool(SERVER), reason="is about SQLite")


@contextmanager
def installation(folder):
    """The environment for its processes."""
    env = os.environ | {"DJANGO_SETTINGS_MODULE": "matrixapp.settings", "STRATMATRIX_DATA_DIR": str(folder)}
    if not SERVER:
        yield env
        return
    name = f"test_{secrets.token_hex(8)}"
    with psycopg.connect(SERVER, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield env | {"DATABASE_URL": urlsplit(SERVER)._replace(path=f"/{name}").geturl()}
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


def sql(env, statement):
    """The rows, if it gives any."""
    path = f"{env['STRATMATRIX_DATA_DIR']}/stratmatrix.sqlite3"
    connection = psycopg.connect(env["DATABASE_URL"]) if SERVER else sqlite3.connect(path, timeout=60)
    with closing(connection), connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else []

"""Having the database tell how each row was before a transaction first wrote to it.

Triggers see every write, whether it is a service's, the admin's, a cascade or a bulk statement, at a cost
that follows the rows written. They do nothing until `watch` switches them on for one transaction.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import msgspec
from django.db import connection, connections

from matrixapp.services.history.tables import TABLES, Row

Touched = dict[str, dict[int, Row | None]]
"""By the table's name and the row's primary key. None for a row that was not there."""

_touched: ContextVar[Touched] = ContextVar("touched")


@contextmanager
def watch() -> Iterator[None]:
    """Within a transaction. If the block fails or is rolled back, so is the switch."""
    token = _touched.set({})
    try:
        _switch(on=True)
        yield
        if not connection.needs_rollback:
            _switch(on=False)
    finally:
        _touched.reset(token)


def touched() -> Touched:
    """Since `watch` began. It may list rows whose writes have been rolled back."""
    if connection.vendor == "postgresql":
        _collect_from_postgresql()
    return _touched.get()


def _remember(name: str, key: int, *values: Any) -> None:
    """Only a row's first write counts. `values` are its fields before that, if it was there."""
    rows = _touched.get().setdefault(name, {})
    if key not in rows:
        rows[key] = TABLES[name].row(values) if values else None


def _switch(*, on: bool) -> None:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT set_config('stratmatrix.watching', %s, true)", ["on" if on else ""])
        return
    with connection.wrap_database_errors:
        database: sqlite3.Connection = connection.connection
        if on and not database.execute("SELECT 1 FROM sqlite_temp_master LIMIT 1").fetchall():
            _install_in_sqlite(database)
        database.execute("INSERT INTO temp.watching VALUES (1)" if on else "DELETE FROM temp.watching")


# On SQLite the triggers are temporary ones, because a migration that rebuilds a table drops any others.


def prepare_connection(connection: Any, **_: Any) -> None:
    """Receives Django's `connection_created`."""
    if connection.vendor == "sqlite":
        connection.connection.create_function("remember", -1, _remember)


def _install_in_sqlite(database: sqlite3.Connection) -> None:
    database.execute("CREATE TEMP TABLE watching (is_on)")
    for name, table in TABLES.items():
        columns = [f'"{field.column}"' for field in table.fields.values()]
        old = ", ".join(f"OLD.{column}" for column in ["id", *columns])
        events = {"INSERT": "NEW.id", f"UPDATE OF {', '.join(columns)}": old, "DELETE": old}
        for number, (event, values) in enumerate(events.items()):
            database.execute(
                f"CREATE TEMP TRIGGER {name}_{number} AFTER {event} ON main.{table.model._meta.db_table} "
                f"WHEN EXISTS (SELECT 1 FROM watching) BEGIN SELECT remember('{name}', {values}); END"
            )


# On PostgreSQL they write to one table. A transaction sees only its own rows there, and removes them.

_POSTGRESQL = """
CREATE UNLOGGED TABLE IF NOT EXISTS stratmatrix_touched (turn bigserial, part text, key bigint, was text);
CREATE OR REPLACE FUNCTION stratmatrix_remember() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO stratmatrix_touched (part, key, was)
    VALUES (TG_ARGV[0], coalesce(OLD.id, NEW.id), CASE WHEN TG_OP <> 'INSERT' THEN row_to_json(OLD) END);
    RETURN NULL;
END $$;
"""
_TRIGGER = """
CREATE OR REPLACE TRIGGER remember AFTER INSERT OR UPDATE OR DELETE ON {table} FOR EACH ROW
WHEN (current_setting('stratmatrix.watching', true) = 'on') EXECUTE FUNCTION stratmatrix_remember('{name}')
"""


def install_in_postgresql(using: str, **_: Any) -> None:
    """Receives Django's `post_migrate`, so a new table is covered as soon as it is made."""
    if (database := connections[using]).vendor == "postgresql":
        present = database.introspection.table_names()
        with database.cursor() as cursor:
            cursor.execute(_POSTGRESQL)
            for name, table in TABLES.items():
                if (stored := table.model._meta.db_table) in present:
                    cursor.execute(_TRIGGER.format(table=stored, name=name))


def _collect_from_postgresql() -> None:
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM stratmatrix_touched RETURNING turn, part, key, was")
        for _, name, key, was in sorted(cursor.fetchall()):
            if was is None:
                _remember(name, key)
            else:
                columns = msgspec.json.decode(was)
                _remember(name, key, *(columns[field.column] for field in TABLES[name].fields.values()))

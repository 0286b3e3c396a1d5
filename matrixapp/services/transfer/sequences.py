"""The counters that give out primary keys. A deleted row's key must never be given out again."""

from typing import Any

from django.db import connections, models


def _sequence(cursor: Any, model: type[models.Model]) -> str:
    table = cursor.db.ops.quote_name(model._meta.db_table)
    cursor.execute("SELECT pg_get_serial_sequence(%s, %s)", [table, model._meta.pk.column])
    return str(cursor.fetchone()[0])


def _last_key(model: type[models.Model], alias: str) -> int:
    with connections[alias].cursor() as cursor:
        if cursor.db.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        else:
            cursor.execute(f"SELECT last_value - (NOT is_called)::int FROM {_sequence(cursor, model)}")
        counted = cursor.fetchone()[0]
    highest = model._base_manager.using(alias).aggregate(key=models.Max("pk"))["key"]
    return max(counted or 0, highest or 0)


def continue_sequence(model: type[models.Model], source: str, target: str) -> None:
    if model._meta.auto_field is None or model._meta.auto_field.model is not model:
        return
    last, table = _last_key(model, source), model._meta.db_table
    with connections[target].cursor() as cursor:
        if cursor.db.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last])
        else:  # unlike setval(), this is rolled back with the transaction
            cursor.execute(f"ALTER SEQUENCE {_sequence(cursor, model)} RESTART WITH {last + 1}")

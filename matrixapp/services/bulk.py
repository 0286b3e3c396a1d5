"""Many rows in one statement. On SQLite the ORM's own bulk calls need a query for every hundred rows."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.db import connection
from django.db.models import Field, Model

from matrixapp.models.fields import ExactField


def _fields(model: type[Model], names: Sequence[str]) -> list[Field]:
    by_name = {field.name: field for field in model._meta.concrete_fields}
    return [by_name[name] for name in names]


def _execute(sql: str, fields: list[Field], rows: Iterable[Sequence[Any]]) -> None:
    columns = [list(column) for column in zip(*rows, strict=True)]
    if not columns:
        return
    for k, field in enumerate(fields):
        if isinstance(field, ExactField):
            columns[k] = list(map(field.stored, columns[k]))
    with connection.cursor() as cursor:
        cursor.executemany(sql, list(zip(*columns, strict=True)))


def insert(model: type[Model], names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Each row gives the named fields, with a primary key for a foreign key. No default is applied."""
    quote, fields = connection.ops.quote_name, _fields(model, names)
    columns, marks = ", ".join(quote(str(f.column)) for f in fields), ", ".join(["%s"] * len(fields))
    _execute(f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({marks})", fields, rows)


def update(model: type[Model], names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Each row gives the named fields, then its primary key."""
    quote, fields = connection.ops.quote_name, _fields(model, names)
    columns = ", ".join(f"{quote(str(field.column))} = %s" for field in fields)
    _execute(f"UPDATE {quote(model._meta.db_table)} SET {columns} WHERE id = %s", fields, rows)


def delete(model: type[Model], keys: Iterable[int]) -> None:
    """Nothing cascades: the caller deletes what refers to these rows."""
    table = connection.ops.quote_name(model._meta.db_table)
    _execute(f"DELETE FROM {table} WHERE id = %s", [], ((key,) for key in keys))


def replace_cells(model: type[Model], column: str, given: Mapping[tuple[int, int], Any]) -> None:
    """Set the `value` for each pair of an object and a `column`. None clears it."""
    stored = model._default_manager.filter(object__in={key for key, _ in given}).values_list(
        "pk", "object", column
    )
    delete(model, [key for key, *cell in stored if tuple(cell) in given])
    insert(model, ["object", column, "value"], ((*cell, v) for cell, v in given.items() if v is not None))

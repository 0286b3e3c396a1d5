"""Many rows in one statement. On SQLite the ORM's own bulk calls need a query for every hundred rows."""

from collections import deque
from collections.abc import Collection, Iterable, Sequence
from contextlib import nullcontext
from itertools import islice
from typing import Any

from django.db import connection
from django.db.models import CASCADE, Field, Model

from matrixapp.models.fields import ExactField
from matrixapp.services.store.turns import writing

BATCH = 20_000  # rows in one statement
CHUNK = 10_000  # keys in one query


def _fields(model: type[Model], names: Sequence[str]) -> list[Field]:
    by_name = {field.name: field for field in model._meta.concrete_fields}
    return [by_name[name] for name in names]


def _execute(sql: str, fields: list[Field], rows: Iterable[Sequence[Any]]) -> None:
    """Outside a transaction, each batch is one of its own, and other writers get in between."""
    remaining = iter(rows)
    while columns := [list(column) for column in zip(*islice(remaining, BATCH), strict=True)]:
        for k, field in enumerate(fields):
            if isinstance(field, ExactField):
                columns[k] = list(map(field.stored, columns[k]))
        batch = list(zip(*columns, strict=True))
        with nullcontext() if connection.in_atomic_block else writing(), connection.cursor() as cursor:
            cursor.executemany(sql, batch)


def insert(
    model: type[Model], names: Sequence[str], rows: Iterable[Sequence[Any]], *, as_stored: bool = False
) -> None:
    """Each row gives the named fields, with a primary key for a foreign key. No default is applied.

    With `as_stored`, amounts are given as the text that the database holds.
    """
    quote = connection.ops.quote_name
    fields = _fields(model, names)
    columns = ", ".join(quote(str(field.column)) for field in fields)
    marks = ", ".join(["%s"] * len(fields))
    sql = f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({marks})"
    _execute(sql, [] if as_stored else fields, rows)


def update(
    model: type[Model], names: Sequence[str], rows: Iterable[Sequence[Any]], *, as_stored: bool = False
) -> None:
    """Each row gives the named fields, then its primary key."""
    quote = connection.ops.quote_name
    fields = _fields(model, names)
    columns = ", ".join(f"{quote(str(field.column))} = %s" for field in fields)
    sql = f"UPDATE {quote(model._meta.db_table)} SET {columns} WHERE id = %s"
    _execute(sql, [] if as_stored else fields, rows)


def delete(model: type[Model], keys: Iterable[int]) -> None:
    """Nothing cascades: the caller deletes what refers to these rows."""
    execute_for(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)} WHERE id", keys)


def execute_for(start: str, keys: Iterable[int]) -> list[Any]:
    """The statement that begins so, and ends with "IN" the keys. Returns its rows, if it gives any."""
    listed = sorted(keys)
    rows: list[Any] = []
    for first in range(0, len(listed), CHUNK):
        with connection.cursor() as cursor:
            cursor.execute(f"{start} IN ({','.join(map('{:d}'.format, listed[first : first + CHUNK]))})")
            rows += cursor.fetchall() if cursor.description else []
    return rows


def references_to(model: type[Model], on_delete: Any = CASCADE) -> list[Field]:
    """The foreign keys that point at the model, and do this when a row of it is deleted."""
    links: list[Any] = list(model._meta.get_fields(include_hidden=True))
    return [link.field for link in links if link.one_to_many and link.on_delete is on_delete]


def dependants(model: type[Model], keys: Collection[int]) -> dict[type[Model], set[int]]:
    """The rows that go when these do. Django's own cascade would load each of them whole."""
    found: dict[type[Model], set[int]] = {}
    unfollowed = deque([(model, set(keys))] if keys else [])
    while unfollowed:
        parent, parents = unfollowed.popleft()
        for field in references_to(parent):
            table, column = map(connection.ops.quote_name, (field.model._meta.db_table, str(field.column)))
            direct = {key for (key,) in execute_for(f"SELECT id FROM {table} WHERE {column}", parents)}
            if new := direct - found.get(field.model, set()):
                found.setdefault(field.model, set()).update(new)
                unfollowed.append((field.model, new))
    return found


def delete_with_dependants(model: type[Model], keys: Collection[int]) -> None:
    """A reference that does not cascade is the caller's to mend, before the transaction ends."""
    for kind, doomed in reversed([(model, keys), *dependants(model, keys).items()]):
        delete(kind, doomed)

"""Many rows in one statement. On SQLite the ORM's own bulk calls need a query for every hundred rows."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from django.db import connection
from django.db.models import CASCADE, Field, Model

from matrixapp.models.fields import ExactField

CHUNK = 10_000  # keys in one query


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


def insert(
    model: type[Model], names: Sequence[str], rows: Iterable[Sequence[Any]], *, as_stored: bool = False
) -> None:
    """Each row gives the named fields, with a primary key for a foreign key. No default is applied.

    With `as_stored`, amounts are given as the text that the database holds.
    """
    quote, fields = connection.ops.quote_name, _fields(model, names)
    columns, marks = ", ".join(quote(str(f.column)) for f in fields), ", ".join(["%s"] * len(fields))
    sql = f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({marks})"
    _execute(sql, [] if as_stored else fields, rows)


def update(
    model: type[Model], names: Sequence[str], rows: Iterable[Sequence[Any]], *, as_stored: bool = False
) -> None:
    """Each row gives the named fields, then its primary key."""
    quote, fields = connection.ops.quote_name, _fields(model, names)
    columns = ", ".join(f"{quote(str(field.column))} = %s" for field in fields)
    sql = f"UPDATE {quote(model._meta.db_table)} SET {columns} WHERE id = %s"
    _execute(sql, [] if as_stored else fields, rows)


def delete(model: type[Model], keys: Iterable[int]) -> None:
    """Nothing cascades: the caller deletes what refers to these rows."""
    table = connection.ops.quote_name(model._meta.db_table)
    _execute(f"DELETE FROM {table} WHERE id = %s", [], ((key,) for key in keys))


def chunks(keys: Iterable[int]) -> Iterator[list[int]]:
    listed = sorted(keys)
    return (listed[start : start + CHUNK] for start in range(0, len(listed), CHUNK))


def references_to(model: type[Model], on_delete: Any = CASCADE) -> list[Field]:
    """The foreign keys that point at the model, and do this when a row of it is deleted."""
    links: list[Any] = list(model._meta.get_fields(include_hidden=True))
    return [link.field for link in links if link.one_to_many and link.on_delete is on_delete]


def dependants(model: type[Model], keys: Collection[int]) -> dict[type[Model], set[int]]:
    """The rows that go when these do. Django's own cascade would load each of them whole."""
    found: dict[type[Model], set[int]] = {}
    for field in references_to(model) if keys else ():
        rows = field.model._default_manager.order_by().values_list("pk", flat=True)
        direct = {key for chunk in chunks(keys) for key in rows.filter(**{f"{field.name}__in": chunk})}
        for kind, more in [(field.model, direct), *dependants(field.model, direct).items()]:
            if more:
                found.setdefault(kind, set()).update(more)
    return found


def delete_with_dependants(model: type[Model], keys: Collection[int]) -> None:
    """A reference that does not cascade is the caller's to mend, before the transaction ends."""
    for kind, doomed in [*dependants(model, keys).items(), (model, keys)]:
        delete(kind, doomed)

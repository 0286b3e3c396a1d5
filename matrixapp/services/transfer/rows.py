"""Copying one model's rows as they are stored, in batches, and checking that they arrived."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from itertools import islice
from typing import Any

from django.db import DatabaseError, DataError, IntegrityError, connections, models, transaction
from django.db.models.functions import Cast

from matrixapp.study.errors import StudyError

BATCH = 2000
BLOB_BATCH = 20  # a run of a large study is many megabytes
_AS_TEXT = ("TextField", "JSONField")  # untouched by their field, for which JSON's null and SQL's are one

Row = tuple[Any, ...]


@dataclass
class Tally:
    """A count and a checksum, which the order of the rows does not change."""

    rows: int = 0
    checksum: int = 0


def _plain(value: Any) -> Any:
    """The same from either database."""
    if isinstance(value, memoryview | bytes):
        return hashlib.sha256(value).digest()
    if isinstance(value, datetime):
        return value.isoformat()
    return value + 0.0 if isinstance(value, float) else value  # SQLite has no -0.0


def _plain_json(text: str) -> str:
    """PostgreSQL orders the keys and writes the numbers in its own way."""
    value = json.loads(text, parse_float=Decimal, parse_int=Decimal)
    return json.dumps(value, sort_keys=True, default=lambda number: {"": number.as_integer_ratio()})


class Table:
    def __init__(self, model: type[models.Model]) -> None:
        self.model, self.name = model, model._meta.db_table
        self.fields = [field for field in model._meta.local_concrete_fields if not field.generated]
        self.kinds = [field.get_internal_type() for field in self.fields]

    def _batches(self, alias: str) -> Iterator[list[Row]]:
        columns = [
            Cast(field.attname, models.TextField()) if kind in _AS_TEXT else field.attname
            for field, kind in zip(self.fields, self.kinds, strict=True)
        ]
        size = BLOB_BATCH if "BinaryField" in self.kinds else BATCH
        rows = self.model._base_manager.using(alias).order_by("pk").values_list(*columns).iterator(size)
        while batch := list(islice(rows, size)):
            yield batch

    def _count(self, batch: list[Row], tally: Tally) -> None:
        for row in batch:
            plain = [
                _plain_json(value) if kind == "JSONField" and value is not None else _plain(value)
                for value, kind in zip(row, self.kinds, strict=True)
            ]
            tally.checksum += int.from_bytes(hashlib.sha256(repr(plain).encode()).digest())
        tally.rows += len(batch)

    def _insert(self, batch: list[Row], alias: str) -> None:
        """By SQL, since saving a model would stamp it with the time."""
        database = connections[alias]
        quote = database.ops.quote_name
        into = f"{quote(self.name)} ({', '.join(quote(str(field.column)) for field in self.fields)})"
        rows = [
            [
                value if kind in _AS_TEXT else field.get_db_prep_save(value, database)
                for value, field, kind in zip(row, self.fields, self.kinds, strict=True)
            ]
            for row in batch
        ]
        with transaction.atomic(alias), database.cursor() as cursor:
            if database.vendor == "sqlite":
                cursor.executemany(
                    f"INSERT INTO {into} VALUES ({', '.join(['%s'] * len(self.fields))})", rows
                )
                return
            with database.wrap_database_errors, cursor.copy(f"COPY {into} FROM STDIN") as stream:
                for row in rows:
                    stream.write_row(row)

    def _insert_singly(self, batch: list[Row], alias: str) -> None:
        """To name the row that a batch failed on."""
        place = self.fields.index(self.model._meta.pk)
        for row in batch:
            try:
                self._insert([row], alias)
            except DatabaseError as error:
                cause = str(error).splitlines()[0]
                raise StudyError(f"The target refuses row {row[place]} of {self.name}: {cause}.") from None

    def copy(self, source: str, target: str) -> Tally:
        """Returns the tally of what was read."""
        tally = Tally()
        for batch in self._batches(source):
            self._count(batch, tally)
            try:
                self._insert(batch, target)
            except (DataError, IntegrityError):
                self._insert_singly(batch, target)
        return tally

    def tally(self, alias: str) -> Tally:
        tally = Tally()
        for batch in self._batches(alias):
            self._count(batch, tally)
        return tally

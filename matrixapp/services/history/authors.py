"""Finding who last changed something, so that a clash can name them."""

from collections.abc import Collection
from typing import Any

from django.db.models import Model

from matrixapp.models import Change
from matrixapp.services.history import deltas
from matrixapp.services.history.deltas import Delta
from matrixapp.services.history.journal import author
from matrixapp.services.history.tables import TABLE_OF, Row
from matrixapp.study.errors import quoted

SEARCHED = 200  # changes, from the latest


class Spot:
    """Rows of one table, and some of their `fields`, or else all. "id" means only that a row came or went.

    The rows are given by `id`, or by a reference and any other fields: each a value, or a list of values.
    """

    def __init__(self, model: type[Model], *fields: str, **where: Any) -> None:
        self.table = TABLE_OF[model]
        self.fields = set(fields)
        self.where = {name: keys if isinstance(keys, Collection) else [keys] for name, keys in where.items()}

    def keys(self) -> set[int]:
        """Of the rows that are there now, or were given by `id`."""
        name, keys = next(iter(self.where.items()))
        if name == "id":
            return set(keys)
        return {key for key, row in self.table.read(keys, by=name).items() if self._holds(row)}

    def _holds(self, row: Row) -> bool:
        return all(row.get(name, 0) in keys for name, keys in self.where.items())

    def is_changed_by(self, delta: Delta, present: set[int]) -> bool:
        for key, (before, after) in delta.get(self.table.name, {}).items():
            if before and after:
                if key in present and (not self.fields or self.fields & after.keys()):
                    return True
            elif key in present or self._holds(before or {}):
                return True
        return False


class Authors:
    """Of a study's latest changes. Each delta is read once, however many clashes there are."""

    def __init__(self, study: int) -> None:
        latest = Change.objects.filter(study=study).values_list("pk", "author", "author__username")
        self._latest = latest[:SEARCHED]
        self._deltas: dict[int, Delta] = {}

    def has_just(self, *spots: Spot) -> str:
        """The beginning of a sentence, such as "anna has just"."""
        present = [spot.keys() for spot in spots]
        for key, user, username in self._latest:
            delta = self._deltas[key] = self._deltas.get(key) or deltas.of_change(key)
            if any(spot.is_changed_by(delta, keys) for spot, keys in zip(spots, present, strict=True)):
                if (reader := author()) and reader.pk == user:
                    return "Elsewhere, you have just"
                return f"{username or 'Someone'} has just"
        return "Someone has just"


def who_has_just(study: int, *spots: Spot) -> str:
    return Authors(study).has_just(*spots)


def changed_meanwhile(study: int, row: Model, field: str, stored: str) -> str:
    """For the form of a row whose field now holds `stored`."""
    who = who_has_just(study, Spot(type(row), field, id=row.pk))
    return f"{who} changed this to {quoted(stored)}. Save again to use yours."


def deleted_meanwhile(study: int, model: type[Model], key: int) -> str:
    """For the form of a row that has gone."""
    who = who_has_just(study, Spot(model, "id", id=key))
    kind = model._meta.verbose_name
    return f"{who} deleted this {kind}. Save again to add it anew, or bring it back from History."

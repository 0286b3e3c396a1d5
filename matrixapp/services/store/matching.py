"""Making stored rows match a list, by writing only those that differ.

A row that stays keeps its primary key, so open pages still find it and History holds only what changed.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from django.db.models import Model, QuerySet

from matrixapp.services.store import bulk

Key = tuple[Any, ...]


def match(
    stored: QuerySet[Any],
    keys: Sequence[str],
    values: Sequence[str],
    wanted: Iterable[Sequence[Any]],
    *,
    only: Callable[[Key], bool] | None = None,
    in_order: bool = False,
) -> None:
    """Each wanted row gives the fields `keys`, which identify it, and then `values`.

    A stored row that is not wanted is deleted with all that depends on it. One whose key fails `only` is
    left alone. Without `in_order`, rows keep their places in the list and new ones go last.
    """
    model = stored.model
    width = len(keys)
    names = [*keys, *values]
    bookkeeping = ["sort_key", "pk"] if in_order else ["pk"]
    present: dict[Key, tuple[Any, ...]] = {}
    repeated = []
    for row in stored.order_by().values_list(*names, *bookkeeping):
        key = row[:width]
        if (only is None or only(key)) and present.setdefault(key, row) is not row:
            repeated.append(row[-1])
    if not present:
        bulk.insert(model, names, wanted)
        return
    rows = [tuple(row) for row in wanted]
    found = [present.pop(row[:width], None) for row in rows]
    if in_order:
        places = _sort_keys([old and old[-2:] for old in found])
        rows = [(*row, place) for row, place in zip(rows, places, strict=True)]
        names.append("sort_key")
    bulk.delete_with_dependants(model, [*repeated, *(old[-1] for old in present.values())])
    pairs = list(zip(rows, found, strict=True))
    bulk.update(
        model, names[width:], ((*row[width:], old[-1]) for row, old in pairs if old and old[:-1] != row)
    )
    bulk.insert(model, names, (row for row, old in pairs if not old))


def match_cells(model: type[Model], column: str, given: Mapping[tuple[int, int], Any]) -> None:
    """Set the `value` for each pair of an object and a `column`. None clears it."""
    stored = model._default_manager.filter(object__in={key for key, _ in given})
    wanted = ((*cell, value) for cell, value in given.items() if value is not None)
    match(stored, ["object", column], ["value"], wanted, only=given.__contains__)


def _sort_keys(rows: Sequence[Any]) -> list[float | None]:
    """Sort keys that put the rows in this order, and change as few as can be.

    Each row is its present sort key and its primary key, or None if it is new. No key given out reaches the
    next primary key, so that rows added later still come last.
    """
    places = {k: row[1] if row[0] is None else row[0] for k, row in enumerate(rows) if row}
    keys: list[float | None] = [row[0] if row else None for row in rows]
    if not places:
        return keys
    end = max(places) + 1  # new rows after this are in order by their primary keys
    for left, right in pairwise([-1, *_longest_rise(places), end]):
        if right - left > 1:
            low = places[left] if left >= 0 else places[right] - 1
            high = places[right] if right < end else math.floor(low) + 1
            between = [low + (high - low) * step / (right - left) for step in range(1, right - left)]
            if len({low, *between, high}) < len(between) + 2:  # no floats are left between them
                return [float(k - len(rows)) for k in range(len(rows))]
            keys[left + 1 : right] = between
    return keys


def _longest_rise(places: dict[int, float]) -> list[int]:
    """The most indexes whose places are already in order."""
    ends: list[float] = []  # the least place on which a rise of each length can end
    last: list[int] = []
    before: dict[int, int | None] = {}
    for index, place in places.items():
        length = bisect_left(ends, place)
        before[index] = last[length - 1] if length else None
        ends[length : length + 1], last[length : length + 1] = [place], [index]
    rise = [last[-1]]
    while (earlier := before[rise[-1]]) is not None:
        rise.append(earlier)
    return rise[::-1]

"""What a change did, as the rows that it added, altered and deleted. Its size is that of the change."""

import zlib
from collections.abc import Iterable

import msgspec

from matrixapp.models import Change
from matrixapp.services.history.tables import TABLES, Row

Step = tuple[Row | None, Row | None]
"""A row before and after; None where it is absent. If it is there in both, only the fields that differ."""

Delta = dict[str, dict[int, Step]]
"""By the table's name and the row's primary key."""

_decoder = msgspec.json.Decoder(Delta)


def packed(delta: Delta) -> bytes:
    return zlib.compress(msgspec.json.encode(delta))


def of_change(key: int) -> Delta:
    """Fetched on its own, so that a long history is never in memory all at once."""
    return _decoder.decode(zlib.decompress(Change.objects.values_list("delta", flat=True).get(pk=key)))


def step(before: Row | None, after: Row | None) -> Step | None:
    """None if nothing differs."""
    if before == after:
        return None
    if before is None or after is None:
        return before, after
    differing = [name for name in before if name in after and before[name] != after[name]]
    if not differing:
        return None
    return {name: before[name] for name in differing}, {name: after[name] for name in differing}


def combined(deltas: Iterable[Delta]) -> Delta:
    """What the changes did together. The oldest comes first."""
    ends: Delta = {}
    for delta in deltas:
        for table, steps in delta.items():
            known = ends.setdefault(table, {})
            for key, later in steps.items():
                known[key] = _joined(known[key], later) if key in known else later
    net: dict[str, dict[int, Step | None]] = {}
    for table, rows in ends.items():
        net[table] = {key: step(*both) for key, both in rows.items()}
    return tidied(net)


def _joined(earlier: Step, later: Step) -> Step:
    """A field that only one of the two steps changed has both its ends from that step."""
    first, between = earlier
    untouched, last = later
    before = first and (untouched or {}) | first
    after = last and (between or {}) | last
    return before, after


def tidied(steps: dict[str, dict[int, Step | None]]) -> Delta:
    """In the tables' order, without the rows and tables in which nothing differs."""
    delta: Delta = {}
    for name in TABLES:
        if rows := {key: each for key, each in steps.get(name, {}).items() if each}:
            delta[name] = rows
    return delta


def of_facts(delta: Delta) -> bool:
    return any(TABLES[name].is_fact for name in delta)

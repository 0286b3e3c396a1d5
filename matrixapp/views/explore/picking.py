"""Choosing the object that a page asks about."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.http import QueryDict

from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.views.explore.frame import named

LISTED = 300  # names to pick from; a search finds the rest
FEW = 20  # with no more objects, there is no search


@dataclass(frozen=True)
class Picker:
    name: str  # of the object that is asked about
    names: list[str]
    is_searchable: bool
    query: str  # what was searched for, unless that is a whole name
    matches: int
    areas: list[str | None]


def _matches(names: Iterable[str], query: str) -> list[str]:
    """Those that hold the query, and first one that is no more than it."""
    folded = query.strip().casefold()
    found = [name for name in names if folded in name.casefold()]
    return sorted(found, key=lambda name: name.casefold() != folded)


def picker_of(given: QueryDict, unpacked: UnpackedRun, name: str) -> Picker:
    """After a search that found several, it offers those."""
    plan = unpacked.plan or {}
    query = "" if given.get("object") == name else given.get("object", "")
    found = _matches(plan, query) if query else []
    names = found if len(found) > 1 else list(plan)
    return Picker(name, names[:LISTED], len(plan) > FEW, query, len(found), unpacked.options.area_names)


def picked(given: QueryDict, unpacked: UnpackedRun, usual: str) -> str:
    """The `object`, or the first that matches it if it was typed into the search."""
    plan = unpacked.plan or {}
    name = named(given.get("object", usual or next(iter(plan), "")), plan)
    if name not in plan:
        name = name.strip()
    if name not in plan and "area" not in given:
        name = next(iter(_matches(plan, name)), name)
    return name

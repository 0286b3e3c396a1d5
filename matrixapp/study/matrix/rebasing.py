"""Joining a matrix that is being edited with the one that someone else has saved meanwhile."""

from copy import deepcopy
from typing import Any

from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.matrix.draft import Draft

Fields = dict[tuple[str, str], tuple[Any, str]]
"""By a part's key and a field's name: the part, and what the field is called."""


def _fields(draft: Draft) -> Fields:
    found: Fields = {}
    for area in draft.areas:
        found[f"area {area.key}", "name"] = area, f"the name of {quoted(area.name)}"
        found[f"area {area.key}", "rank"] = area, f"the rank of {quoted(area.name)}"
    for axis in draft.axes:
        for field in ("name", "scale", "reversed"):
            found[axis.key, field] = axis, f"the axis {quoted(axis.name)}"
        for band in axis.bands:
            for field in ("label", "threshold", "margin"):
                found[f"band {band.key}", field] = band, f"a {field} of {quoted(axis.name)}"
    return found


def _values(draft: Draft) -> dict[tuple[str, str], Any]:
    return {key: getattr(part, key[1]) for key, (part, _) in _fields(draft).items()}


def _shape(draft: Draft) -> tuple[Any, ...]:
    return set(_fields(draft)), draft.cells


def rebased(mine: Draft, original: Draft, theirs: Draft) -> tuple[Draft, list[str]]:
    """The changes that both have made to the original. Where they clash, mine stands.

    With it comes what they did in each clash, such as "changed the rank of “Stars” to “9”".
    """
    if _shape(mine) != _shape(original) != _shape(theirs):
        raise StudyError("Both have changed the areas, the bands or the cells.")
    joined = deepcopy(theirs if _shape(mine) == _shape(original) else mine)
    joined.basis = theirs.basis
    parts = _fields(joined)
    clashes = []
    was, my, their = _values(original), _values(mine), _values(theirs)
    for key, (_, called) in _fields(original).items():
        is_mine = my.get(key, was[key]) != was[key]
        if key in parts:
            part, _ = parts[key]
            _, field = key
            setattr(part, field, my[key] if is_mine else their[key])
        if is_mine and key not in their:
            clashes.append(f"removed {called}, which you had made {quoted(my[key])}")
        elif is_mine and their[key] not in (was[key], my[key]):
            clashes.append(f"changed {called} to {quoted(their[key])}")
    return joined, clashes

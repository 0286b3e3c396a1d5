"""What a limit adds up."""

from typing import NamedTuple

from matrixapp.study.schema import Limit


class OfActions(NamedTuple):
    """The part of a measure that some actions bring. Of `count`, it is the times that they are taken."""

    name: str
    actions: frozenset[str]


Measure = str | OfActions
"""A built-in measure or a resource, by name; or a part of one."""


def measure_of(limit: Limit) -> Measure:
    return limit.measure if limit.actions is None else OfActions(limit.measure, frozenset(limit.actions))


def name_of(measure: Measure) -> str:
    return measure if isinstance(measure, str) else measure.name


def is_on_the_whole(limit: Limit) -> bool:
    """Whether it also counts what belongs to no object or area: shared actions and bonuses."""
    return all(each is None for each in (limit.objects, limit.groups, limit.areas, limit.moves, limit.per))

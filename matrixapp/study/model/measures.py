"""What a limit adds up."""

from typing import NamedTuple

from matrixapp.study.periods.spans import Span
from matrixapp.study.schema import Limit


class OfActions(NamedTuple):
    """The part of a measure that some actions bring. Of `count`, it is the times that they are taken."""

    name: str
    actions: frozenset[str]


class Booked(NamedTuple):
    """With periods, a measure entry by entry: an option may add to it in several periods and areas."""

    measure: str | OfActions
    is_weighted: bool = False  # by the periods, which only a score can be


Measure = str | OfActions | Booked
"""A built-in measure or a resource, by name; or a part of one; or its entries."""


def measure_of(limit: Limit) -> Measure:
    measure = limit.measure if limit.actions is None else OfActions(limit.measure, frozenset(limit.actions))
    if isinstance(limit, Span) and limit.periods is not None:
        return Booked(measure, measure == "value" and not limit.is_dated)
    return measure


def name_of(measure: Measure) -> str:
    if isinstance(measure, Booked):
        return name_of(measure.measure)
    return measure if isinstance(measure, str) else measure.name


def is_on_the_whole(limit: Limit) -> bool:
    """Whether it also counts what belongs to no object or area: shared actions and bonuses."""
    return all(each is None for each in (limit.objects, limit.groups, limit.areas, limit.moves, limit.per))

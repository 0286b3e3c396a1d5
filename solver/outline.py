"""A hint for problems in which some objects only spell out how others get to their options."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from solver.arrays import Index, Ints

NO_DETAIL = -1


class Sketches(NamedTuple):
    """Ways to take each kind of option, sorted by kind. A kind that has none cannot be taken.

    Whatever details go with an option, one of its kind's sketches has no more of any burden up to any stage.
    """

    kind: Index
    least: Ints  # (sketches, burdens, stages): running totals


class Schedules(NamedTuple):
    """Ways to take the details of one kind. Any other way has no less of any burden in any stage than one."""

    totals: Ints  # (schedules, burdens, stages): running totals
    barred: Callable[[int], Index]  # the details that do not go with a schedule


class Outline(NamedTuple):
    """The rows imply all of it. Each array has an entry for each option."""

    detail_of: Index  # the object that it is a detail of, or NO_DETAIL
    kind: Index  # ascending with the objects; options of one object that are much alike share one
    stage: Index  # of a detail
    burdens: list[Ints]  # never negative, and 0 but for details
    sketches: Callable[[Sequence[int]], Sketches]  # given the option of each switch
    # Given a kind, the switches' options, and the most of each running total. None if they are too many.
    schedules: Callable[[int, Sequence[int], Ints], Schedules | None]

"""How large a study may be, and the model that it stands for. docs/sizes.md states these."""

from typing import NamedTuple

from matrixapp.study.errors import StudyError, quoted

MOST_OBJECTS = 500_000
MOST_MOVES = 5_000_000
MOST_SPREAD = 3_000_000  # moves, from a table of projects that each fit every pot
MOST_TIMES = 1_000_000  # that an object takes one action
MOST_SHARED_TIMES = 100
MOST_PERIODS = 60
MOST_MEMBERS = 200  # of a panel
MOST_OFFERS = 10_000_000  # pairs of an object and an action that it may take
MOST_BUNDLES = 120_000_000  # combinations of actions that are tried, for all objects together
MOST_BUNDLES_AT_ONCE = 3_000_000  # likewise, for one object in one step
LONGEST_NAME = 600  # characters; PostgreSQL indexes up to 2,700 bytes
LONGEST_TEXT = 32_767  # characters in a spreadsheet's cell

MOST_POINTS = 36_000_000  # of a model that is solved; a point takes about 50 bytes
MOST_POINTS_EXPORTED = 20_000_000
MOST_POINTS_LISTED = 18_000_000  # of the sums alone, in a result that a server stores and shows
POINTS_FOR_A_MOVE = 15  # so that a file is never refused for what it spells out
# Points for each.
OPTION = 3
WAY = 8  # a bundle of actions
STAGE = 3  # one period of a route
STEERED_STAGE = 12  # likewise, of an object with actions
ACTOR = 1800  # one period of an object with actions, for the time that it takes to build
DETAIL = 40  # an option that says how often an action is taken in a period, or what follows from that
TERM = 2
SUM = 3
ROUGH_SUM = 5
ROW = 1
WRITTEN_ROW = 12
LONG = 2.5  # times the points, where numbers are too long for a machine's integers
BYTES_A_POINT = 30  # of the names in a result
LOOKS_A_POINT = 40  # options that a limit's filters have to look at


class TooLargeError(StudyError):
    """The study is valid, but stands for more than can be worked with."""


class Part(NamedTuple):
    """Some of a model's size. `cause` says what it consists of, and what would make it smaller."""

    points: float
    cause: str


def check_counts(objects: int, moves: int = 0) -> None:
    for count, most, what in ((objects, MOST_OBJECTS, "objects"), (moves, MOST_MOVES, "moves")):
        if count > most:
            raise StudyError(f"That would be {count:,} {what}, and a study holds at most {most:,}.")


def check_spread(projects: int, pots: int) -> None:
    """Before each project of a table is given a move into each pot."""
    if pots > 1 and projects * pots > MOST_SPREAD:
        raise TooLargeError(
            f"{projects:,} projects in {pots:,} pots would be {projects * pots:,} moves, and a table may "
            f"give at most {MOST_SPREAD:,}. Use fewer pots, or split the list."
        )


def length_fault(name: str) -> str:
    return f"{quoted(name)} is longer than {LONGEST_NAME} characters." if len(name) > LONGEST_NAME else ""


def check_name(name: str) -> None:
    if fault := length_fault(name):
        raise StudyError(fault)


def clipped(name: str, ending: str = "") -> str:
    """A name that the product makes from others, cut so that it fits with its ending."""
    room = LONGEST_NAME - len(ending)
    return (name if len(name) <= room else f"{name[: room - 1]}…") + ending


def allowed_points(moves: int, most: int | None = None) -> int:
    """For a study that lists so many moves. `most` is that of solving, unless it is given."""
    return (most or MOST_POINTS) + POINTS_FOR_A_MOVE * moves


def check_points(parts: list[Part], allowed: int, purpose: str = "to solve") -> None:
    if (points := sum(part.points for part in parts)) > allowed:
        raise TooLargeError(
            f"This study is too large {purpose}. {max(parts).cause} "
            f"Its model comes to {int(points):,} points or more, and the most is {allowed:,}."
        )

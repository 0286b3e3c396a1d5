"""Headers that speak of time: an amount in one year, a start, a deadline or a duration."""

from collections.abc import Sequence

from matrixapp.sheets.languages.vocabulary import meaning
from matrixapp.sheets.table.headings import meaning_of_header
from matrixapp.sheets.table.roles import DEADLINE, LATEST, START
from matrixapp.sheets.table.table import Column
from matrixapp.sheets.values.periods import Stamp, stamp_in

_OF_TIME = frozenset(
    {"begin", "deadline", "at_latest", "year", "month", "date", "day", "filler", "thing", "upfront", "must"}
    | {"to", "budget"}  # "Target end date", "Requested start"
)
PER_YEAR = {"years": 1, "months": 12, "weeks": 52}


def stamp_above(column: Column, periods: Sequence[str]) -> Stamp | None:
    return stamp_in(column.heading.title, periods)


def window_role(title: str) -> str:
    """START, LATEST, DEADLINE or nothing. "Earliest finish" is none of them."""
    said = meaning_of_header(title)
    if said.besides(_OF_TIME) or (said.has("begin") and said.has("deadline")):
        return ""
    if said.has("deadline"):
        return DEADLINE
    if said.has("at_latest"):
        return LATEST
    return START if said.has("begin") else ""


def unit_in(text: str) -> int | None:
    """How many of the unit of time that the text names make a year."""
    said = meaning(text)
    units = {
        "years": said.has("years", "year"),
        "months": said.has("months", "month"),
        "weeks": said.has("weeks"),
    }
    return next((PER_YEAR[unit] for unit, is_said in units.items() if is_said), None)

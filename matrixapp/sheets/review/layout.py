"""The headers and words of a table of what happened."""

from matrixapp.sheets.cells import folded
from matrixapp.study.review.actuals import Status
from matrixapp.study.review.editing import (
    SPENT,
    STATUS,
    TIMES,
    TO_PAY,
    Field,
    object_fields,
    step_fields,
    title_of,
)
from matrixapp.study.schema import Study

NAME, STEP, PLANNED = Field("name"), Field("step"), Field("planned")
WHOLE_PERIOD = "The whole period"  # in place of a step, for the totals

_PREFIXES = {"used": "Used", "ratings": "Rating", "x": "x", "y": "y"}
_OTHER_HEADERS = {
    NAME: "name, object, project, product, project name, product name",
    STEP: "step, action, move, pot",
    STATUS: "state, progress",
    TIMES: "times",
    SPENT: "actual, actuals, actual cost, actual spend, amount spent, spend, paid",
    TO_PAY: "to pay, remaining cost, cost to complete",
}
_STATUS_WORDS: dict[Status, str] = {
    "done": "done, finished, complete, completed, delivered",
    "under way": "under way, underway, in progress, started, ongoing",
    "not started": "not started, not done, missed, postponed",
}
STATUSES = {word: status for status, words in _STATUS_WORDS.items() for word in words.split(", ")}


def header_of(study: Study, field: Field) -> str:
    """A user's own name has a word before it, so that it is never taken for another column."""
    title = title_of(study, field)
    return f"{_PREFIXES[field.attribute]}: {title}" if field.attribute in _PREFIXES else title


def known_headers(study: Study) -> dict[str, Field]:
    """Folded. Later entries win, so the headers that are written here always read back."""
    fields = [*step_fields(study), *object_fields(study)]
    known = {header: field for field, headers in _OTHER_HEADERS.items() for header in headers.split(", ")}
    known |= dict.fromkeys(map(folded, (study.noun.one, study.noun.many)), NAME)
    known |= {key: Field(key) for key in study.axes()}
    known |= {folded(title_of(study, field)): field for field in fields}
    return known | {folded(header_of(study, field)): field for field in fields} | {"name": NAME, "step": STEP}

"""Writing the sheets that only a study with periods gets."""

from collections.abc import Iterator

from msgspec import UNSET

from matrixapp.sheets.actions.columns import Column, title_of
from matrixapp.sheets.workbook import layout as at
from matrixapp.sheets.workbook.layout import HEADERS, area_cell, phase_title
from matrixapp.sheets.workbook.output_sheet import Row, Value, Writer
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.schema import Adds, Move, Step, Study

OFFERED = 20_000  # with no more moves than this, those with no timing have a row to be filled in


def _later_titles(study: Study) -> list[str]:
    return [phase_title(number) for number in range(2, len(study.periods) + 1)]


def _periods(out: Writer, study: Study) -> None:
    hint = "In order. A period's closing score counts by its weight, which is 1 if it is blank."
    out.sheet(at.PERIODS, hint, HEADERS[at.PERIODS], ([p.name, p.weight] for p in study.periods), "tn")


def _bounds(out: Writer, study: Study) -> None:
    names = study.period_names()
    rows: list[list[Value]] = [
        [limit.name, title, *map(bound.get, names)]
        for limit in study.limits
        for side, title in at.SIDES.items()
        if isinstance(bound := getattr(limit, side), dict)
    ]
    hint = f"For a limit whose bound on the sheet Limits is “{at.BY_PERIOD}”. A blank period has no bound."
    out.sheet(at.BOUNDS, hint, [*HEADERS[at.BOUNDS], *names], rows, "ttn")


def _timing(out: Writer, study: Study) -> None:
    today = {item.name: area_of(study.matrix, item) for item in study.objects}

    def has_row(move: Move) -> bool:
        is_offered = len(study.moves) <= OFFERED and move.allowed and move.to != today[move.object]
        return bool(is_offered or move.earliest or move.latest or move.later)

    def row(move: Move) -> list[Value]:
        costs = [phase.cost for phase in move.later or ()]
        return [move.object, area_cell(move.to), move.earliest, move.latest, *costs]

    hint = (
        "When each move may start, and its cost in each further period that it takes. "
        "The cost of its first is on the sheet Move costs."
    )
    header = [*HEADERS[at.TIMING], *_later_titles(study)]
    out.sheet(at.TIMING, hint, header, map(row, filter(has_row, study.moves)), "ttttn")


def _use_rows(move: Move) -> Iterator[list[Value]]:
    later = move.later or []
    for name in dict.fromkeys(name for phase in later for name in phase.uses):
        yield [move.object, area_cell(move.to), name, *(phase.uses.get(name) for phase in later)]


def _later_uses(out: Writer, study: Study) -> None:
    hint = "What a move uses of a resource in each further period that it takes."
    rows = (row for move in study.moves for row in _use_rows(move))
    out.sheet(at.LATER_USES, hint, [*HEADERS[at.LATER_USES], *_later_titles(study)], rows, "tttn")


def _drift(out: Writer, study: Study) -> None:
    ratings = {each.name: k for k, each in enumerate(study.criteria(), 3)}

    def row(name: str, drift: Adds | None) -> Row:
        if drift is None:
            return [name]
        rated = {ratings[criterion]: amount for criterion, amount in drift.ratings.items()}
        return {0: name, 1: drift.x, 2: drift.y, **rated}

    columns = [Column("x"), Column("y"), *(Column("ratings", name) for name in ratings)]
    hint = "What is added to an object in every period, whatever is done. A market that slows is negative."
    rows = (row(item.name, item.drift) for item in study.objects)
    out.sheet(at.DRIFT, hint, [at.NAME, *map(title_of, columns)], rows, "tn")


def _step_row(step: Step) -> list[Value]:
    to = None if step.to is UNSET else area_cell(step.to)
    period, action, times = (None if it is UNSET else it for it in (step.period, step.action, step.times))
    return [period, step.object, to, action, times]


def _accepted(out: Writer, study: Study) -> None:
    hint = "The steps of an earlier roadmap, by when they start. Of equal plans, the nearest to it is taken."
    out.sheet(at.ACCEPTED, hint, HEADERS[at.ACCEPTED], map(_step_row, study.accepted or ()), "ttttn")


WRITERS = {
    at.PERIODS: _periods,
    at.BOUNDS: _bounds,
    at.TIMING: _timing,
    at.LATER_USES: _later_uses,
    at.DRIFT: _drift,
    at.ACCEPTED: _accepted,
}


def period_sheets(study: Study) -> list[str]:
    """The names of those that the study gets."""
    if not study.periods:
        return []
    is_wanted = {
        at.LATER_USES: bool(study.resource_names()),
        at.DRIFT: study.matrix is not None,
        at.ACCEPTED: study.accepted is not None,
    }
    return [name for name in WRITERS if is_wanted.get(name, True)]


def write_periods(out: Writer, study: Study) -> None:
    for name in period_sheets(study):
        WRITERS[name](out, study)

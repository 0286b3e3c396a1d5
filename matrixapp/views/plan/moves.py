"""The plan's moves, a page at a time."""

from collections import Counter
from dataclasses import dataclass

from django.core.paginator import Page
from django.http import HttpRequest, HttpResponse

from matrixapp.services.runs.unpacked import unpack_run
from matrixapp.study.plan.moves import PlannedMove
from matrixapp.study.wording.results import place
from matrixapp.views.plan.runs import latest_run, numbered_run
from matrixapp.views.workspace import open_scenario, page, paged

ROWS = 25
FLOWS = 100


@dataclass(frozen=True)
class Flow:
    origin: str | None
    to: str | None
    count: int


@dataclass(frozen=True)
class MovesTable:
    listed: Page  # of the moves, and of the stays that have a price


@dataclass(frozen=True)
class Moves:
    table: MovesTable
    flows: list[Flow]  # the largest, if they sum up more than a page of moves


def moves_of(request: HttpRequest, planned: list[PlannedMove]) -> Moves:
    counts = Counter((move.origin, move.to) for move in planned if move.origin != move.to)
    flows = []
    if len(planned) > ROWS and len(counts) > 1:
        flows = [Flow(origin, to, count) for (origin, to), count in counts.most_common(FLOWS)]
    return Moves(MovesTable(paged(request, planned, ROWS)), flows)


def _searched_text(move: PlannedMove, kind: str) -> str:
    return f"{move.object}\n{place(move.origin, kind)}\n{place(move.to, kind)}".casefold()


def moves_table(request: HttpRequest, key: int, number: int) -> HttpResponse:
    """One page of a run's moves, found by name or area."""
    scenario = open_scenario(request, key)
    run = numbered_run(scenario, number)
    unpacked = unpack_run(run)
    planned = unpacked.planned_moves
    if query := request.GET.get("q", "").strip().casefold():
        planned = [move for move in planned if query in _searched_text(move, scenario.study.kind)]
    table = MovesTable(paged(request, planned, ROWS))
    is_latest = run == latest_run(scenario)
    return page(
        request,
        scenario,
        "plan/moves.html",
        "",
        content=unpacked.content,
        run=run,
        earlier=None if is_latest else run,  # to which comments and questions lead
        table=table,
    )

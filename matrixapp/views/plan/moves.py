"""The plan's moves, a page at a time."""

from collections import Counter
from dataclasses import dataclass

from django.core.paginator import Page
from django.http import HttpRequest, HttpResponse

from matrixapp.services.runs.unpacked import unpack_run
from matrixapp.study.numbers.exact import shown
from matrixapp.study.plan.moves import PlannedMove
from matrixapp.study.wording.results import OUTSIDE
from matrixapp.views.plan.runs import current_run, numbered_run
from matrixapp.views.workspace import open_scenario, page, paged

ROWS = 25
FLOWS = 100
LONG = 16  # characters of a gain and a cost together, past which a name has little room beside them


@dataclass(frozen=True)
class Flow:
    origin: str | None
    to: str | None
    count: int


@dataclass(frozen=True)
class MovesTable:
    listed: Page  # of the moves, and of the stays that have a price

    @property
    def has_long_amounts(self) -> bool:
        return any(len(shown(move.gain)) + len(shown(move.cost)) > LONG for move in self.listed)


@dataclass(frozen=True)
class Moves:
    table: MovesTable
    count: int  # of the objects that change area
    flows: list[Flow]  # the largest, if they sum up more than a page of moves


def moves_of(request: HttpRequest, planned: list[PlannedMove]) -> Moves:
    counts = Counter((move.origin, move.to) for move in planned if move.origin != move.to)
    flows = []
    if len(planned) > ROWS and len(counts) > 1:
        flows = [Flow(origin, to, count) for (origin, to), count in counts.most_common(FLOWS)]
    return Moves(MovesTable(paged(request, planned, ROWS)), counts.total(), flows)


def _searched_text(move: PlannedMove) -> str:
    return f"{move.object}\n{move.origin or OUTSIDE}\n{move.to or OUTSIDE}".casefold()


def moves_table(request: HttpRequest, key: int, number: int) -> HttpResponse:
    """One page of a run's moves, found by name or area."""
    scenario = open_scenario(request, key)
    run = numbered_run(scenario, number)
    planned = unpack_run(run).planned_moves
    if query := request.GET.get("q", "").strip().casefold():
        planned = [move for move in planned if query in _searched_text(move)]
    table = MovesTable(paged(request, planned, ROWS))
    askable = run == current_run(scenario)
    return page(request, scenario, "plan/moves.html", "", run=run, table=table, askable=askable)

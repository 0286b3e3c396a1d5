"""The grid of when each move may start, and what it costs or uses in each of its periods.

In a matrix a row is a priced move. In a list it is a project, and a cell holds for every pot.
"""

from collections.abc import Collection
from copy import deepcopy
from functools import partial
from typing import Any

from django.db.models import F, Q, QuerySet

from matrixapp import models
from matrixapp.services.grids.cells import (
    Cells,
    Edit,
    Outcome,
    Shown,
    amount_cell,
    by_row,
    set_cells,
)
from matrixapp.services.grids.moves import MoveGrid, Place
from matrixapp.services.grids.periods import period_named, window_fault
from matrixapp.services.grids.timed_rows import edit_rows
from matrixapp.services.locks import locked
from matrixapp.services.store.names import Names
from matrixapp.services.store.periods import SIDES, Timing, load_timings, store_timings
from matrixapp.study.errors import StudyError
from matrixapp.study.schema import Phase
from matrixapp.study.wording.results import counted, place
from matrixapp.study.wording.timing import period_word

LENGTH = "length"  # the column that only shows how long it takes


def phase_column(position: int) -> str:
    """0 is the period in which the move starts."""
    return f"phase-{position}"


def priced_moves(study: models.Study) -> QuerySet[models.Move]:
    """Those that lead elsewhere. Staying has no start."""
    stays = Q(to=F("object__area"), to__isnull=False, object__area__isnull=False) | Q(
        to=None, object__area=None
    )
    return models.Move.objects.filter(object__study=study, allowed=True).exclude(stays)


class TimingGrid:
    """Of the rows with these keys. Its amounts are costs, or else those of the `resource`."""

    def __init__(
        self, scenario: models.Scenario, resource: models.Resource | None, keys: Collection[int]
    ) -> None:
        study = scenario.study
        self.names, self.resource = Names(study), resource
        self.is_list = study.kind == models.Study.Kind.SELECTION
        self.periods = list(self.names.period_keys)
        self.rows: dict[int, tuple[models.Object, list[int | None]]]
        if self.is_list:
            pots: list[int | None] = [key for key in self.names.areas if key]
            self.rows = {item.pk: (item, pots) for item in study.object_set.filter(pk__in=keys)}
        else:
            moves = models.Move.objects.filter(object__study=study, pk__in=keys).select_related("object")
            self.rows = {move.pk: (move.object, [move.to_id]) for move in moves}
        self.objects = {item.pk for item, _ in self.rows.values()}
        self.first = MoveGrid(scenario, resource or "cost", self.objects)
        stored = load_timings(self.names, self.objects)
        self.timings = {
            place: stored[move.pk] for place, move in self.first.moves.items() if move.pk in stored
        }
        self.columns = {phase_column(k): k for k in range(len(self.periods))}

    def places(self, key: int) -> list[Place]:
        item, areas = self.rows[key]
        return [(item.pk, area) for area in areas]

    def title(self, key: int) -> str:
        item, areas = self.rows[key]
        return item.name if self.is_list else f"{item.name} to {place(self.names.areas[areas[0]])}"

    def _length(self, timing: Timing) -> Shown:
        length = len(timing.later) + 1
        words = counted(length, period_word(self.periods))
        is_too_late = self.periods.index(timing.earliest or self.periods[0]) + length > len(self.periods)
        return Shown(f"{words}: cannot end in time" if is_too_late else words)

    def _cells(self, item: models.Object, area: int | None) -> Cells:
        timing = self.timings.get((item.pk, area), Timing())
        cells = dict.fromkeys(self.columns, Shown()) | {phase_column(0): self.first.cell(item, area)}
        for k, phase in enumerate(timing.later, 1):
            if self.resource:
                cells[phase_column(k)] = amount_cell(phase.uses.get(self.resource.name), 0)
            else:
                cells[phase_column(k)] = amount_cell(phase.cost, cents=self.first.cents)
        starts = {side: Shown(getattr(timing, side) or "", "any") for side in SIDES}
        is_possible = self.first.is_possible(item, area)
        return starts | cells | {LENGTH: self._length(timing) if is_possible else Shown(hint="not possible")}

    def cells(self, key: int) -> Cells:
        item, areas = self.rows[key]
        first, *others = (self._cells(item, area) for area in areas)
        return {
            column: cell if all(other[column] == cell for other in others) else Shown(hint="by pot")
            for column, cell in first.items()
        }

    def _set_later(self, timing: Timing, position: int, text: str) -> None:
        text = text if text.strip("-–— ") else ""
        amount: Any = self.first.use(text) if self.resource else self.first.cost(text)
        if amount is not None:
            timing.later += [Phase() for _ in range(position - len(timing.later))]
        elif position > len(timing.later):
            return
        phase = timing.later[position - 1]
        if self.resource is None:
            phase.cost = amount or 0
        elif amount is None:
            phase.uses.pop(self.resource.name, None)
        else:
            phase.uses[self.resource.name] = amount

    def _set(self, item: models.Object, area: int | None, timing: Timing, column: str, text: str) -> None:
        if column in SIDES:
            setattr(timing, column, period_named(text, self.names))
        elif column not in self.columns:
            raise StudyError("The plan no longer has that many periods. Load the page again.")
        elif self.columns[column]:
            self._set_later(timing, self.columns[column], text)
        else:
            self.first.set(item, area, text)

    def set(self, key: int, texts: dict[str, str]) -> dict[str, str]:
        """Change a row in memory. Returns the fault of each column that is left as it was."""
        item, areas = self.rows[key]
        texts = {column: text for column, text in texts.items() if column != LENGTH}
        cleared = {self.columns.get(column) for column, text in texts.items() if not text.strip("-–— ")}
        faults: dict[str, str] = {}
        for area in areas:
            old = self.timings.get((item.pk, area), Timing())
            timing = self.timings[item.pk, area] = deepcopy(old)
            self.first.moves.setdefault((item.pk, area), models.Move(object_id=item.pk, to_id=area))
            faults |= set_cells(texts, partial(self._set, item, area, timing))
            if fault := window_fault(self.names, timing):
                timing.earliest, timing.latest = old.earliest, old.latest
                faults |= {side: faults.get(side, fault) for side in SIDES if side in texts}
            while len(timing.later) in cleared - {0} and timing.later[-1] == Phase():
                timing.later.pop()
        return faults

    def has(self, key: int) -> bool:
        return key in self.rows and bool(self.periods)

    def save(self, keys: Collection[int]) -> None:
        places = {place: self.timings[place] for key in keys for place in self.places(key)}
        # A row of a matrix is its move, which therefore stays even if it has nothing left to say.
        self.first.save(places, {p for p, timing in places.items() if timing != Timing() or not self.is_list})
        stored = models.Move.objects.filter(object__in=self.objects).values_list("pk", "object", "to")
        timings = {key: places[owner, to] for key, owner, to in stored if (owner, to) in places}
        store_timings(self.names, timings, self.objects)


@locked
def edit_timing(*, scenario: models.Scenario, resource: models.Resource | None, edits: list[Edit]) -> Outcome:
    rows = by_row(edits)
    grid = TimingGrid(scenario, resource, [int(row) for row in rows if row.isdecimal()])
    return edit_rows(scenario.study, grid, rows)

"""The grids of a study with periods, as `saving.save_grid` takes them."""

from functools import partial

from matrixapp import models
from matrixapp.services.grids.cells import Edit
from matrixapp.services.grids.drift import DriftGrid, edit_drift
from matrixapp.services.grids.periods import edit_periods, period_cells
from matrixapp.services.grids.saving import Grid, Rows
from matrixapp.services.grids.staying import edit_staying, staying_cells
from matrixapp.services.grids.timing import TimingGrid, edit_timing, phase_column
from matrixapp.services.history.authors import Spot
from matrixapp.services.store.loading import load_choices
from matrixapp.services.store.periods import SIDES
from matrixapp.study.wording.timing import ordinal, period_word


def periods(scenario: models.Scenario) -> Grid:
    def read(_: list[int]) -> Rows:
        choices = load_choices(scenario)
        return {
            str(each.pk): (each.name, period_cells(choices, each)) for each in scenario.study.periods.all()
        }

    def spots(edit: Edit) -> list[Spot] | None:
        return [Spot(models.LimitBound, period=int(edit.row))] if edit.column == "budget" else None

    save = partial(edit_periods, scenario=scenario)
    return Grid(scenario.study, "Periods", save, read, model=models.Period, spots=spots)


def timing(scenario: models.Scenario, resource: models.Resource | None) -> Grid:
    study = scenario.study
    is_list = study.kind == models.Study.Kind.SELECTION

    def read(keys: list[int]) -> Rows:
        grid = TimingGrid(scenario, resource, keys)
        return {str(key): (grid.title(key), grid.cells(key) if grid.periods else {}) for key in grid.rows}

    def labels() -> dict[str, str]:
        names = list(study.periods.values_list("name", flat=True))
        what, word = resource.name if resource else "cost", period_word(names)
        phases = {phase_column(k): f"{what} in its {ordinal(k + 1)} {word}" for k in range(len(names))}
        return {side: f"{side} start" for side in SIDES} | phases

    def spots(edit: Edit) -> list[Spot]:
        moves = Spot(models.Move, **{"object" if is_list else "id": int(edit.row)})
        if edit.column in SIDES:
            return [Spot(models.MoveStart, move=moves.keys())]
        phases = Spot(models.Phase, move=moves.keys())
        uses = Spot(models.Use, move=moves.keys()), Spot(models.PhaseUse, phase=phases.keys())
        return [moves, phases, *uses]

    save = partial(edit_timing, scenario=scenario, resource=resource)
    return Grid(study, "Timing", save, read, labels, models.Object if is_list else models.Move, spots)


def drift(study: models.Study) -> Grid:
    def read(keys: list[int]) -> Rows:
        grid = DriftGrid(study, keys)
        return {str(key): (item.name, grid.cells(key)) for key, item in grid.items.items()}

    def spots(edit: Edit) -> list[Spot]:
        return [Spot(model, object=int(edit.row)) for model in (models.Drift, models.RatingDrift)]

    save = partial(edit_drift, study=study)
    return Grid(study, "Drift", save, read, lambda: DriftGrid(study, []).labels, spots=spots)


def staying(study: models.Study) -> Grid:
    def read(_: list[int]) -> Rows:
        cells = staying_cells(study)
        return {str(area.pk): (area.name, cells[str(area.pk)]) for area in study.areas.all()}

    def spots(edit: Edit) -> list[Spot]:
        return [Spot(models.DefaultCost, edit.column, origin=int(edit.row), to=int(edit.row))]

    labels = {"cost": "cost of staying", "cost_per_size": "cost of staying for each unit of size"}
    return Grid(
        study, "Staying", partial(edit_staying, study=study), read, lambda: labels, models.Area, spots
    )

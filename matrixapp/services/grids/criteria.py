"""The grids of criteria and of ratings, and the scores that follow from them."""

from collections.abc import Collection, Mapping
from functools import partial

from matrixapp import models
from matrixapp.services.grids.cells import (
    DELETE,
    Cells,
    Edit,
    Fault,
    Outcome,
    Row,
    Shown,
    amount_cell,
    by_row,
    held_back,
    set_cells,
)
from matrixapp.services.history.journal import note
from matrixapp.services.locks import locked
from matrixapp.services.matrix.layout import Layout
from matrixapp.services.store import bulk
from matrixapp.services.store.matching import match_cells
from matrixapp.services.store.names import Names
from matrixapp.services.store.revisions import facts_changed
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.matrix.criteria import rescaled
from matrixapp.study.numbers.exact import Number
from matrixapp.study.numbers.numerals import typed
from matrixapp.study.numbers.thirds import as_fraction, typed_weight

ENDS = ("min", "max")  # of a criterion's scale


def criterion_cells(criterion: models.Criterion) -> Cells:
    weight = as_fraction(criterion.weight) or criterion.weight or None
    return {"name": Shown(criterion.name), "weight": amount_cell(weight, 0)} | {
        end: amount_cell(getattr(criterion, end)) for end in ENDS
    }


def rescore(study: models.Study, objects: Collection[int] | None = None) -> None:
    layout = Layout(study)
    layout.score_objects(objects)
    layout.place_objects(objects)
    facts_changed(study)


def store_judgements(
    study: models.Study, weights: Mapping[str, Number], ratings: Mapping[str, Mapping[str, Number]]
) -> None:
    """Under the study's lock. Weights are by criterion, and ratings by object and then by criterion."""
    names = Names(study)
    criteria = names.criterion_keys
    bulk.update(models.Criterion, ["weight"], ((weight, criteria[name]) for name, weight in weights.items()))
    cells = {
        (names.object_keys[name], criteria[criterion]): rating
        for name, own in ratings.items()
        for criterion, rating in own.items()
    }
    match_cells(models.Rating, "criterion", cells)
    rescore(study)


def set_end(criterion: models.Criterion, column: str, text: str) -> None:
    ends = {end: getattr(criterion, end) for end in ENDS} | {column: typed(text) if text else None}
    bottom, top = ends["min"], ends["max"]
    if bottom is not None and top is not None and bottom > top:
        raise StudyError("The bottom of the scale would be above its top.")
    setattr(criterion, column, ends[column])


def _set(criterion: models.Criterion, column: str, text: str) -> None:
    if column == "weight":
        criterion.weight = typed_weight(text or "0")
    elif column in ENDS:
        set_end(criterion, column, text)
    elif column == "name":
        if not text:
            raise StudyError("A name is needed. To remove the row, use its delete button.")
        others = models.Criterion.objects.filter(axis__study=criterion.axis.study_id).exclude(pk=criterion.pk)
        if others.filter(name=text).exists():
            raise StudyError(f"There is a criterion called {quoted(text)} already.")
        criterion.name = text


@locked
def edit_criteria(*, axis: models.Axis, edits: list[Edit]) -> Outcome:
    """Add, change and delete an axis's criteria. A row is saved whole or not at all."""
    outcome = Outcome()
    stored = {str(criterion.pk): criterion for criterion in axis.criteria.all()}
    for row, texts in by_row(edits).items():
        if DELETE in texts:
            if row in stored:
                stored[row].delete()
            outcome.rows[row] = Row(None)
            continue
        criterion = stored[row] if row.isdecimal() else models.Criterion(axis=axis)
        faults = set_cells(texts, partial(_set, criterion))
        if faults or not criterion.name:
            waiting = "Saved once the row has a name and a weight that are right."
            outcome.faults += held_back(row, texts, faults, waiting)
            continue
        criterion.save()
        outcome.rows[row] = Row(criterion.pk, criterion_cells(criterion))
    if outcome.rows:
        rescore(axis.study)
    return outcome


@locked
def rescale_weights(*, axis: models.Axis) -> None:
    weights = dict(axis.criteria.values_list("pk", "weight"))
    bulk.update(models.Criterion, ["weight"], zip(rescaled(list(weights.values())), weights, strict=True))
    note(axis.study, "Criteria", f"Rescaled the weights of {axis.name}")
    rescore(axis.study)


class RatingGrid:
    """One axis's ratings of some objects, with a last column for the score."""

    SCORE = "score"

    def __init__(self, axis: models.Axis, objects: Collection[int]) -> None:
        layout = Layout(axis.study)
        self.criteria = layout.criteria[axis.key]
        self.ratings = layout.ratings(objects)
        self.score = partial(layout.score, axis.key)

    def cells(self, key: int) -> Cells:
        given = self.ratings.get(key, {})
        rated = sum(criterion.name in given for criterion in self.criteria)
        cells = {str(criterion.pk): amount_cell(given.get(criterion.name)) for criterion in self.criteria}
        return cells | {self.SCORE: amount_cell(self.score(given), f"{rated} of {len(self.criteria)} rated")}


@locked
def edit_ratings(*, axis: models.Axis, edits: list[Edit]) -> Outcome:
    study = axis.study
    outcome = Outcome()
    edited = study.object_set.filter(pk__in={edit.row for edit in edits if edit.row.isdecimal()})
    objects = {str(key) for key in edited.values_list("pk", flat=True)}
    criteria = {str(key) for key in axis.criteria.values_list("pk", flat=True)}
    given: dict[tuple[int, int], Number | None] = {}
    for edit in edits:
        try:
            if edit.row not in objects or edit.column not in criteria:
                raise StudyError("This row or column has been deleted. Load the page again.")
            given[int(edit.row), int(edit.column)] = typed(edit.text) if edit.text.strip() else None
        except StudyError as error:
            outcome.faults.append(Fault(edit.row, edit.column, str(error)))
    if changed := {key for key, _ in given}:
        match_cells(models.Rating, "criterion", given)
        rescore(study, changed)
        grid = RatingGrid(axis, changed)
        outcome.rows = {str(key): Row(key, grid.cells(key)) for key in changed}
    return outcome

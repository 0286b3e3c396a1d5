"""A cost for one more point on each criterion. Each is stored as an action that may be repeated."""

from functools import partial

from msgspec.structs import replace

from matrixapp import models
from matrixapp.services.grids.cells import Cells, Edit, Fault, Outcome, Row, amount_cell, by_row, set_cells
from matrixapp.services.grids.criteria import rescore, set_end
from matrixapp.services.locks import locked
from matrixapp.services.store.actions import load_actions, store_actions
from matrixapp.services.store.loading import load_words
from matrixapp.services.store.names import Names
from matrixapp.study import schema
from matrixapp.study.actions.points import RAISE, is_one_more_point, points_on, scale_of
from matrixapp.study.errors import StudyError
from matrixapp.study.format.sizes import MOST_TIMES
from matrixapp.study.numbers.exact import Number
from matrixapp.study.uncertain import typed_amount
from matrixapp.study.wording.results import unused_name


class PointCosts:
    def __init__(self, study: models.Study) -> None:
        self.study = study
        criteria = models.Criterion.objects.filter(axis__study=study).select_related("axis")
        self.criteria = {each.pk: each for each in sorted(criteria, key=lambda each: each.axis.key)}
        self._actions = load_actions(Names(study))
        self._ratings: dict[int, list[Number]] = {}  # the distinct ones, by axis
        stored = models.Rating.objects.filter(criterion__in=self.criteria).order_by()
        for axis, rating in stored.values_list("criterion__axis", "value").distinct():
            self._ratings.setdefault(axis, []).append(rating)

    def action_key(self, criterion: models.Criterion) -> int:
        """0 if it has no cost yet."""
        return next(
            (key for key, each in self._actions.items() if is_one_more_point(each, criterion.name)), 0
        )

    def _scale(self, criterion: models.Criterion) -> tuple[Number, Number]:
        ratings = self._ratings.get(criterion.axis_id, [5])
        return scale_of(schema.Criterion("", 0, criterion.min, criterion.max), min(ratings), max(ratings))

    def cells(self, criterion: models.Criterion) -> Cells:
        action = self._actions.get(self.action_key(criterion))
        _, top = self._scale(criterion)
        return {
            "cost": amount_cell(action.cost if action else None, "no price"),
            "max": amount_cell(criterion.max, top),
        }

    def _store(self, criterion: models.Criterion, action: schema.Action) -> None:
        """Without a top, points could be bought for ever, so the criterion gets the one that was shown."""
        scale = self._scale(criterion)
        criterion.max = scale[1]
        action = replace(action, times=min(points_on(scale), MOST_TIMES))
        self._actions[store_actions(self.study, [action])[action.name]] = action

    def set(self, criterion: models.Criterion, column: str, text: str) -> None:
        key = self.action_key(criterion)
        if column == "max":
            set_end(criterion, column, text)
            if key:
                self._store(criterion, self._actions[key])
        elif column != "cost":
            raise StudyError("This column has been deleted. Load the page again.")
        elif text.strip("-–—xX "):
            name = unused_name(RAISE + criterion.name, {each.name for each in self._actions.values()})
            action = self._actions.get(key) or schema.Action(name, schema.Adds(ratings={criterion.name: 1}))
            self._store(criterion, replace(action, cost=typed_amount(text, load_words(self.study))))
        elif key:
            self.study.actions.filter(pk=key).delete()
            del self._actions[key]


@locked
def edit_point_costs(*, study: models.Study, edits: list[Edit]) -> Outcome:
    outcome, grid = Outcome(), PointCosts(study)
    is_cut = False
    for row, texts in by_row(edits).items():
        if (criterion := grid.criteria.get(int(row) if row.isdecimal() else 0)) is None:
            outcome.faults += [Fault(row, column, "There is no such criterion.") for column in texts]
            continue
        faults = set_cells(texts, partial(grid.set, criterion))
        outcome.faults += [Fault(row, column, fault) for column, fault in faults.items()]
        if len(faults) < len(texts):
            criterion.save(update_fields=["max"])
            is_cut |= "max" in texts
            outcome.rows[row] = Row(criterion.pk, grid.cells(criterion))
    if outcome.rows:
        rescore(study, None if is_cut else [])
    return outcome

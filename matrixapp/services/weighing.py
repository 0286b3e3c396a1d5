"""Storing the weights or the ranks that one person's comparisons give."""

from collections.abc import Mapping

from matrixapp import models
from matrixapp.services.grids.criteria import store_judgements
from matrixapp.services.history.journal import note
from matrixapp.services.locks import locked
from matrixapp.services.store.revisions import choices_changed
from matrixapp.services.store.storing import store_ranks
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Method
from matrixapp.study.wording.comparisons import METHODS


def _check(what: str, new: Mapping[str, Number], present: Mapping[str, Number]) -> None:
    if new.keys() != present.keys():
        raise StudyError(f"The study has changed, so these {what} no longer fit it.")
    if new == present:
        raise StudyError(f"These {what} are in use already.")


@locked
def use_weights(*, axis: models.Axis, weights: Mapping[str, Number], method: Method) -> None:
    """`weights` has each of the axis's criteria, by name."""
    _check("weights", weights, dict(axis.criteria.values_list("name", "weight")))
    store_judgements(axis.study, weights, {})
    note(axis.study, "Criteria", f"Weighed the criteria of {axis.name} by comparison ({METHODS[method]})")


@locked
def use_ranks(*, scenario: models.Scenario, ranks: Mapping[str, Number], method: Method) -> None:
    """`ranks` has each of the study's areas, by name."""
    keys = dict(scenario.study.areas.values_list("name", "pk"))
    stored = dict(scenario.ranks.values_list("area", "value"))
    _check("ranks", ranks, {name: stored.get(key, 0) for name, key in keys.items()})
    store_ranks(scenario, {keys[name]: rank for name, rank in ranks.items()})
    choices_changed(scenario)
    note(scenario.study, f"Scenario {scenario.name}", f"Ranked the areas by comparison ({METHODS[method]})")

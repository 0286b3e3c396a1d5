"""Copying, renaming and deleting scenarios, and starting a new study from one."""

from django.contrib.auth.models import User

from matrixapp import models
from matrixapp.services.history.journal import note
from matrixapp.services.limits import store_limits, store_rules
from matrixapp.services.locks import locked
from matrixapp.services.matrix.layout import flag_for_review
from matrixapp.services.runs.unpacked import unpack_run
from matrixapp.services.store import bulk
from matrixapp.services.store.loading import load_limits, load_rules, load_study
from matrixapp.services.store.names import Names
from matrixapp.services.studies import create_study, unused_study_name
from matrixapp.study.derived.from_scores import Scores, against_column, as_values, on_axis
from matrixapp.study.derived.next_period import next_period
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.validate import validate
from matrixapp.study.plan.moves import differences


def _check_name(study: models.Study, name: str, key: int = 0) -> None:
    if not name:
        raise StudyError("Give the scenario a name.")
    if study.scenarios.filter(name=name).exclude(pk=key).exists():
        raise StudyError(f"This study has a scenario called {quoted(name)} already.")


@locked
def copy_scenario(*, scenario: models.Scenario, name: str) -> models.Scenario:
    """A scenario with the same ranks, limits and rules, and no runs."""
    _check_name(scenario.study, name)
    copy = scenario.study.scenarios.create(name=name, confidence=scenario.confidence)
    names = Names(scenario.study)
    ranks = ((copy.pk, *row) for row in scenario.ranks.values_list("area", "value"))
    bulk.insert(models.AreaRank, ["scenario", "area", "value"], ranks)
    store_limits(copy, list(load_limits(scenario, names).values()), names)
    store_rules(copy, list(load_rules(scenario, names).values()), names)
    note(scenario.study, f"Scenario {name}", f"Copied from {scenario.name}")
    return copy


@locked
def rename_scenario(*, scenario: models.Scenario, name: str) -> None:
    _check_name(scenario.study, name, scenario.pk)
    if scenario.study.scenarios.filter(pk=scenario.pk).exclude(name=name).update(name=name):
        note(scenario.study, f"Scenario {name}", f"Renamed {scenario.name} to {name}")


def check_deletable(scenario: models.Scenario) -> None:
    if scenario.runs.exclude(accepted=None).exists():
        raise StudyError(f"{quoted(scenario.name)} holds an accepted plan, so it is kept.")
    if scenario.study.scenarios.count() == 1:
        raise StudyError("A study needs one scenario. To delete the whole study, go to Settings.")


@locked
def delete_scenario(*, scenario: models.Scenario) -> None:
    check_deletable(scenario)
    scenario.delete()
    note(scenario.study, f"Scenario {scenario.name}", "Deleted")


def start_next_period(*, run: models.Run, owner: User, name: str) -> models.Scenario:
    """A new study in which today is the run's plan. The move costs of those that moved are flagged."""
    unpacked = unpack_run(run)
    if unpacked.played is None:
        raise StudyError("This run has no plan to start from.")
    if not name:
        raise StudyError("Give the new study a name.")
    scenario = create_study(
        owner=owner, content=next_period(unpacked.content, unpacked.played.places, name, unpacked.played)
    )
    if unpacked.content.kind == "matrix":
        keys = Names(scenario.study).object_keys
        flag_for_review(
            scenario.study,
            [keys[each] for each in differences(unpacked.options.today, unpacked.played.places)],
        )
    return scenario


def start_from_scores(
    *, scenario: models.Scenario, owner: User, scores: Scores, title: str, use: str, column: str
) -> models.Scenario:
    """A new study with the scores as its values, or as the axis `use`. See `from_scores.py` for `column`."""
    old = load_study(scenario)
    if use == "value":
        content = as_values(old, scores, column)
    elif old.matrix:
        content = on_axis(old, scores, title, "y" if use == "y" else "x")
    else:
        content = against_column(old, scores, title, column)
    content.name = unused_study_name(owner, f"{old.name}, by efficiency")
    validate(content)
    made = create_study(owner=owner, content=content)
    if use != "value":
        before = dict(scenario.study.object_set.values_list("name", "area__name"))
        placed = made.study.object_set.values_list("pk", "name", "area__name")
        flag_for_review(made.study, [key for key, name, area in placed if area != before[name]])
    return made

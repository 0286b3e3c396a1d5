"""Copying, renaming and deleting scenarios, and starting the next period from a plan."""

from django.contrib.auth.models import User
from django.db import transaction

from matrixapp import models
from matrixapp.services import bulk
from matrixapp.services.layout import flag_for_review
from matrixapp.services.limits import store_limits, store_rules
from matrixapp.services.loading import load_limits, load_rules
from matrixapp.services.names import Names
from matrixapp.services.readings import read_run
from matrixapp.services.studies import create_study
from matrixapp.study.changes import differences
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.periods import next_period


def _check_name(study: models.Study, name: str, key: int = 0) -> None:
    if not name:
        raise StudyError("Give the scenario a name.")
    if study.scenarios.filter(name=name).exclude(pk=key).exists():
        raise StudyError(f"This study has a scenario called {quoted(name)} already.")


@transaction.atomic
def copy_scenario(*, scenario: models.Scenario, name: str) -> models.Scenario:
    """A scenario with the same ranks, limits and rules, and no runs."""
    _check_name(scenario.study, name)
    copy, names = (
        scenario.study.scenarios.create(name=name, confidence=scenario.confidence),
        Names(scenario.study),
    )
    ranks = ((copy.pk, *row) for row in scenario.ranks.values_list("area", "value"))
    bulk.insert(models.AreaRank, ["scenario", "area", "value"], ranks)
    store_limits(copy, list(load_limits(scenario, names).values()), names)
    store_rules(copy, list(load_rules(scenario, names).values()), names)
    return copy


@transaction.atomic
def rename_scenario(*, scenario: models.Scenario, name: str) -> None:
    _check_name(scenario.study, name, scenario.pk)
    scenario.study.scenarios.filter(pk=scenario.pk).update(name=name)


def check_deletable(scenario: models.Scenario) -> None:
    if scenario.runs.exclude(accepted=None).exists():
        raise StudyError(f"{quoted(scenario.name)} holds an accepted plan, so it is kept.")
    if scenario.study.scenarios.count() == 1:
        raise StudyError("A study needs one scenario. To delete the whole study, go to Settings.")


@transaction.atomic
def delete_scenario(*, scenario: models.Scenario) -> None:
    check_deletable(scenario)
    scenario.delete()


@transaction.atomic
def start_next_period(*, run: models.Run, owner: User, name: str) -> models.Scenario:
    """A new study in which today is the run's plan. The move costs of those that moved are flagged."""
    reading = read_run(run)
    if reading.plan is None:
        raise StudyError("This run has no plan to start from.")
    if not name:
        raise StudyError("Give the new study a name.")
    scenario = create_study(owner=owner, content=next_period(reading.content, reading.plan, name))
    keys = Names(scenario.study).object_keys
    flag_for_review(scenario.study, [keys[each] for each in differences(reading.options.today, reading.plan)])
    return scenario

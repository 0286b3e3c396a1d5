"""Giving a study periods, and taking them away again."""

from dataclasses import dataclass

from msgspec.structs import replace

from matrixapp import models
from matrixapp.services.history.journal import note
from matrixapp.services.limits import store_limits, store_rules
from matrixapp.services.locks import locked
from matrixapp.services.store.loading import load_choices, load_study
from matrixapp.services.store.names import Names
from matrixapp.services.store.periods import store_periods
from matrixapp.services.store.revisions import facts_changed
from matrixapp.services.store.storing import store_moves
from matrixapp.study import schema
from matrixapp.study.derived.one_period import limit_at_once, moves_at_once
from matrixapp.study.derived.spreading import whole_budget
from matrixapp.study.model.obstacles import check_solvable
from matrixapp.study.model.options import Options
from matrixapp.study.wording.differences import changes_of_choices
from matrixapp.study.wording.listing import names_of


@locked
def store_spread(*, scenario: models.Scenario, content: schema.Study) -> None:
    """`content` is what `spread` made of the scenario under the same lock. Others keep their limits."""
    check_solvable(Options(content))
    study, before = scenario.study, load_choices(scenario)
    store_periods(study, content.periods)
    names = Names(study)
    old, new = whole_budget(before), whole_budget(content, by_period=True)
    if old and new:  # it may have a new name, and is still the same row
        scenario.limits.filter(name=old.name).update(name=new.name)
    store_limits(scenario, content.limits, names, whole=True)
    store_rules(scenario, content.rules, names, whole=True)
    spread = f"Spread over {names_of(content.period_names(), 'and')}"
    note(study, "Periods", spread, *changes_of_choices(before, content))
    facts_changed(study)


@dataclass(frozen=True)
class Flattened:
    """One scenario's limits without periods."""

    scenario: models.Scenario
    outline: schema.Study
    limits: list[tuple[schema.Limit, schema.Limit | None]]  # each as it is, and as it would be


def flattened(study: models.Study) -> list[Flattened]:
    outlines = [(scenario, load_choices(scenario)) for scenario in study.scenarios.all()]
    return [
        Flattened(scenario, outline, [(limit, limit_at_once(outline, limit)) for limit in outline.limits])
        for scenario, outline in outlines
    ]


@locked
def remove_periods(*, scenario: models.Scenario) -> None:
    """From the study, and so from every scenario."""
    study, content = scenario.study, load_study(scenario)
    if not content.periods:
        return
    scenarios = flattened(study)
    store_periods(study, [])
    store_moves(study, replace(content, periods=[]), moves_at_once(content))
    models.Study.objects.filter(pk=study.pk).update(has_accepted_steps=False)
    models.Rule.objects.filter(scenario__study=study, before=True).update(before=False)
    names = Names(study)
    for each in scenarios:
        store_limits(each.scenario, [limit for _, limit in each.limits if limit], names, whole=True)
    note(study, "Periods", "Went back to one period")
    facts_changed(study)

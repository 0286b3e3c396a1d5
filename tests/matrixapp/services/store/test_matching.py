"""Replacing a study writes only what differs, and keeps the file's order."""

import random

import pytest
from msgspec.structs import replace

from matrixapp.services.grids import saving
from matrixapp.services.grids.cells import Edit
from matrixapp.services.history.deltas import of_change
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study, replace_study
from matrixapp.study.schema import Object
from tests.support.studies import portfolio, random_study, university


def rows_changed(study):
    return sum(map(len, of_change(study.changes.first().pk).values()))


@pytest.mark.parametrize("seed", range(8))
def test_any_study_replaces_any_other_exactly(owner, seed):
    draw, scenario = random.Random(seed), create_study(owner=owner, content=university())
    for _ in range(3):
        content = random_study(draw.randrange(1000), extras=True)
        for part in (content.objects, content.moves, content.areas, content.limits, content.default_costs):
            draw.shuffle(part)
        replace_study(scenario=scenario, content=content)
        assert load_study(scenario) == load_study(create_study(owner=owner, content=content))


def test_history_grows_with_the_change_and_not_with_the_study(owner):
    scenario = create_study(owner=owner, content=(content := portfolio(1500)))
    content.moves[700] = replace(content.moves[700], cost=123)
    content.objects.insert(0, Object("First"))
    content.objects.append(content.objects.pop(40))
    replace_study(scenario=scenario, content=content)
    assert load_study(scenario) == content
    assert rows_changed(scenario.study) == 3
    assert len(scenario.study.changes.get().delta) < 500


def test_the_same_study_again_is_no_change(scenario):
    replace_study(scenario=scenario, content=university())
    assert (scenario.study.revision, scenario.study.changes.count()) == (0, 0)


def test_the_order_holds_however_often_one_gap_is_filled(scenario):
    content = university()
    for number in range(70):
        content.objects.insert(2, Object(f"Wedged {number}"))
        replace_study(scenario=scenario, content=content)
    saving.save_grid(saving.objects(scenario.study), [Edit("new1", "name", "Typed")])
    assert load_study(scenario).objects == [*content.objects, Object("Typed")]

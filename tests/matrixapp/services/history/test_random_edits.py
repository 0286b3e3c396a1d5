"""Whatever is done to a study, each earlier state can be had again."""

import random

import pytest
from django.db import connection

from matrixapp.services.history.describing import Description
from matrixapp.services.history.going_back import go_back
from matrixapp.services.history.tables import TABLES
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.study.errors import StudyError
from matrixapp.study.format.files import write_study
from matrixapp.study.format.validate import validate
from matrixapp.study.matrix.placement import area_of
from tests.support.edits import Editor
from tests.support.period_edits import PeriodEditor
from tests.support.stored_periods import faculties
from tests.support.studies import rough_study

SEEDS = range(5)
WITH_PERIODS = pytest.mark.parametrize("has_periods", [False, True])


def state(study):
    """Each scenario's study file, and every stored row, read without History's own code."""
    files = {each.name: write_study(load_study(each)) for each in study.scenarios.all()}
    rows = {
        name: sorted(
            table.model.objects.filter(**{table.owner: study.pk}).values_list("pk", *table.fields), key=repr
        )
        for name, table in TABLES.items()
    }
    return files, rows


def edited(owner, seed, edits, has_periods):
    """The study, and the state before each of its changes."""
    study = create_study(owner=owner, content=faculties() if has_periods else rough_study(3 * seed)).study
    editor, before = (PeriodEditor if has_periods else Editor)(study, random.Random(seed)), {}
    for _ in range(edits):
        then = state(study)
        name = editor.edit()
        for scenario in study.scenarios.all():
            validate(load_study(scenario))
        new = [change for change in study.changes.order_by("pk") if change not in before]
        assert new or state(study) == then, name
        before |= {change: None if k else then for k, change in enumerate(new)}
    return study, {change: then for change, then in before.items() if then}


@WITH_PERIODS
@pytest.mark.parametrize("seed", SEEDS)
def test_each_earlier_state_comes_back_exactly(owner, seed, has_periods):
    study, before = edited(owner, seed, 25, has_periods)
    assert len(before) > 5
    for change, then in random.Random(seed).sample(list(before.items()), len(before)):
        if (left := state(study)) != then:
            go_back(change=change, alone=False)
            assert state(study) == then
    go_back(change=study.changes.first(), alone=True)
    assert state(study) == left
    connection.check_constraints()
    for change in study.changes.all():
        told = Description.of(change)
        assert told.summary()
        assert not any("a former" in line.sentence for line in told[:200])


@WITH_PERIODS
@pytest.mark.parametrize("seed", SEEDS)
def test_undoing_any_one_change_gives_a_sound_study_or_changes_nothing(owner, seed, has_periods):
    study, before = edited(owner, 100 + seed, 15, has_periods)
    undone = 0
    for change in random.Random(seed).sample(list(before), len(before)):
        then = state(study)
        try:
            go_back(change=change, alone=True)
        except StudyError:
            assert state(study) == then
            continue
        undone += 1
        connection.check_constraints()
        for scenario in study.scenarios.all():
            validate(content := load_study(scenario))
            today = {item.name: area_of(content.matrix, item) for item in content.objects}
            assert dict(study.object_set.values_list("name", "area__name")) == today
    assert undone

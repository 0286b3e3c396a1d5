from decimal import Decimal

import pytest
from django.apps import apps
from django.db import IntegrityError, connection

from matrixapp import models
from matrixapp.services.store import bulk
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import UNFINISHED, create_study, delete_study
from matrixapp.study.format.examples import EXAMPLES, example
from matrixapp.study.format.files import write_study
from matrixapp.study.format.validate import validate
from matrixapp.study.matrix.presets import PRESETS, custom_grid
from tests.support.databases import sqlite_only
from tests.support.studies import AWKWARD, portfolio, random_study, take_or_leave


@pytest.mark.parametrize("seed", range(40))
def test_a_stored_study_loads_equal(owner, seed):
    study = random_study(seed, extreme=seed % 2, extras=seed % 3 == 0)
    assert load_study(create_study(owner=owner, content=study)) == study


@pytest.mark.parametrize("key", EXAMPLES)
def test_an_example_downloads_as_it_was_uploaded(owner, key):
    assert write_study(load_study(create_study(owner=owner, content=example(key)))) == write_study(
        example(key)
    )


def test_awkward_names_and_long_numbers_are_kept(owner):
    study = take_or_leave([(name, Decimal("123456789012345.123456789"), 10**25) for name in AWKWARD], 1)
    assert load_study(create_study(owner=owner, content=study)) == study


@pytest.mark.parametrize(
    "preset", [*PRESETS.values(), custom_grid(1, 1), custom_grid(12, 12)], ids=lambda p: p.title
)
def test_templates_are_valid_and_stored_whole(owner, preset):
    study = preset.study("New")
    validate(study)
    assert load_study(create_study(owner=owner, content=study)) == study


def test_deleting_leaves_nothing(owner):
    delete_study(study=create_study(owner=owner, content=example("bcg")).study)
    assert [model for model in apps.get_app_config("matrixapp").get_models() if model.objects.exists()] == []


@pytest.mark.parametrize(
    "spoil",
    [
        lambda: models.Object.objects.filter(name="W1").update(name="W2"),
        lambda: models.Object.objects.update(x_band=models.Band.objects.first()),
        lambda: models.Limit.objects.update(max=None),
        lambda: models.Move.objects.update(to=None),
    ],
)
def test_the_database_holds_the_invariants(scenario, spoil):
    with pytest.raises(IntegrityError):
        spoil()


@sqlite_only
def test_a_large_study_is_stored_in_stages_and_appears_whole_or_not_at_all(
    transactional_db, owner, monkeypatch
):
    monkeypatch.setattr(bulk, "BATCH", 50)
    content, statements = portfolio(100), []
    connection.connection.set_trace_callback(statements.append)
    assert load_study(create_study(owner=owner, content=content)) == content
    connection.connection.set_trace_callback(None)
    assert statements.count("BEGIN IMMEDIATE") > len(content.moves) / 50
    left = models.Study.objects.create(owner=owner, name="By a process that died", deleted=UNFINISHED)
    models.Study.objects.filter(pk=left.pk).update(created=UNFINISHED)
    content.limits[0].objects = ["Not there"]
    with pytest.raises(KeyError):
        create_study(owner=owner, content=content)
    assert (models.Study.objects.count(), models.Object.objects.count()) == (1, 100)

"""Whatever clashes, the message names who made the other change, and what was typed is kept."""

import json

import pytest
from django.test import Client
from django.urls import reverse
from msgspec.structs import replace

from matrixapp.models import Move
from matrixapp.services.matrix.drafts import draft_of
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.study.format.examples import example
from tests.support.studies import rated_faculties, take_or_leave


@pytest.fixture
def people(dairy, django_user_model):
    clients = {name: Client() for name in ("owner", "analyst", "partner")}
    for name, client in clients.items():
        client.force_login(django_user_model.objects.get(username=name))
    return clients


def shared(dairy, content):
    scenario = create_study(owner=dairy.study.owner, content=content)
    for member in dairy.study.members.all():
        scenario.study.members.create(user=member.user, role=member.role)
    return scenario


def url(name, scenario, *more):
    return reverse(name, args=[scenario.pk, *more])


def edit(client, page, row, column, text, was=None):
    sent = [{"row": str(row), "column": str(column), "text": text, "was": was}]
    faults = client.post(page, json.dumps(sent), content_type="application/json").json()["faults"]
    return faults[0]["message"] if faults else ""


def cells(dairy):
    """For each kind of cell: its page, two rows, and its column."""
    study, rated = dairy.study, shared(dairy, rated_faculties())
    listed = shared(dairy, replace(take_or_leave([("Quay", 40, 70), ("Road", 30, 50)], 60), kind="selection"))
    listed.study.areas.create(name="Reserve")
    study.words.create(name="high", amount=9)
    staff, area = study.resources.create(name="Hours").pk, study.areas.last().pk

    def two(rows):
        return [each.pk for each in rows.all()[:2]]

    objects, criteria = two(study.object_set), two(rated.study.axes.get(key="x").criteria)
    yield url("objects", dairy), objects, "size"
    yield url("objects", dairy), objects, "x"
    for sheet in ("cost", "value", staff):
        yield f"{url('moves', dairy)}?sheet={sheet}", objects, area
    yield url("default-costs", dairy), two(study.areas), "out"
    yield url("words", dairy), two(study.words), "amount"
    yield url("figures", dairy), objects, f"figure-{study.indicators.get().pk}"
    yield url("weights", rated, "x"), criteria, "weight"
    yield url("ratings", rated, "x"), two(rated.study.object_set), criteria[0]
    yield url("projects", listed), two(listed.study.object_set), "cost"
    yield url("pots", listed), two(listed.study.areas), "capacity"


def test_a_clash_in_any_grid_names_who_changed_that_very_cell(dairy, people):
    for page, (row, other), column in cells(dairy):
        assert not edit(people["analyst"], page, row, column, "77")
        assert not edit(people["partner"], page, other, column, "66")
        assert (
            edit(people["owner"], page, row, column, "88", "55") == "analyst has just changed this to “77”."
        ), page
    assert edit(people["analyst"], page, row, column, "88", "55").startswith("Elsewhere, you have just")


def test_editing_a_deleted_criterion_word_or_pot_says_so_and_adds_none(dairy, people):
    for page, (_, row), column in cells(dairy):
        if column in ("amount", "weight", "capacity"):
            assert not edit(people["analyst"], page, row, "delete", "")
            for cell in ((column, "0.5"), ("name", "Again")):
                assert edit(people["owner"], page, row, *cell).startswith("analyst has just deleted this row")


def matrix_form(client, scenario):
    editor = client.get(url("matrix", scenario)).context["editor"]
    form = {"draft": editor.state, "original": editor.original, "action": "save"}
    return form | {f"axis-reversed-{axis.key}": "on" for axis in editor.draft.axes if axis.reversed}


def test_two_edits_of_the_matrix_are_joined_and_a_clash_comes_back_once(dairy, people):
    page, form = url("matrix", dairy), matrix_form(people["owner"], dairy)
    first, second = draft_of(dairy).areas[:2]
    people["analyst"].post(page, form | {f"area-rank-{first.key}": "20"})
    people["owner"].post(page, form | {f"area-name-{second.key}": "Milk"})
    assert [(area.name, area.rank) for area in draft_of(dairy).areas[:2]] == [
        (first.name, "20"),
        ("Milk", second.rank),
    ]
    form = matrix_form(people["owner"], dairy)
    people["analyst"].post(page, form | {f"area-rank-{first.key}": "30"})
    told = people["owner"].post(page, form | {f"area-rank-{first.key}": "40"}).context
    assert told["hint"].startswith(f"analyst has just changed the rank of “{first.name}” to “30”.")
    assert draft_of(dairy).areas[0].rank == "30"
    people["owner"].post(page, form | {"draft": told["editor"].state, "original": told["editor"].original})
    assert draft_of(dairy).areas[0].rank == "40"


def test_a_new_rank_of_a_matrix_in_thirds_changes_no_fact(dairy, people):
    scenario = shared(dairy, example("ge"))
    rank = {f"area-rank-{draft_of(scenario).areas[0].key}": "20"}
    people["owner"].post(url("matrix", scenario), matrix_form(people["owner"], scenario) | rank)
    assert not scenario.study.changes.get().of_facts


def test_a_threshold_is_not_overwritten(dairy, people):
    page, seen = url("thresholds", dairy), {"was-value": "1", "was-margin": "", "margin": ""}
    people["analyst"].post(page, seen | {"value": "2"})
    assert "analyst has just changed this to 2." in people["owner"].post(page, seen | {"value": "3"}).text
    people["owner"].post(page, seen | {"value": "1", "margin": "0.5"})
    axis = load_study(dairy).matrix.x
    assert (axis.thresholds, axis.margins) == ([2], [0.5])


def test_a_resource_that_is_renamed_or_deleted_meanwhile(dairy, people):
    resource = dairy.study.resources.create(name="Hours")
    page, seen = (
        url("resource", dairy, resource.pk),
        {"initial-name": "Hours", "initial-unit": "", "name": "Hours"},
    )
    people["analyst"].post(page, seen | {"name": "Days"})
    people["owner"].post(page, seen | {"unit": "d"})
    assert dairy.study.resources.filter(name="Days", unit="d").exists()
    people["analyst"].post(url("delete-resource", dairy, resource.pk))
    told = people["owner"].post(page, seen | {"name": "Weeks"}).text
    assert "analyst has just deleted this resource" in told
    assert 'value="Weeks"' in told
    people["owner"].post(page, seen | {"name": "Weeks", "anew": "yes"})
    assert dairy.study.resources.filter(name="Weeks").exists()


def test_a_columns_new_role_does_not_undo_its_new_name(dairy, people):
    page = url("indicator", dairy, dairy.study.indicators.get().pk)
    seen = {"was-name": "Staff", "name": "Staff", "was-role": "input", "role": "input"}
    people["analyst"].post(page, seen | {"name": "People"})
    people["owner"].post(page, seen | {"role": "output"})
    assert (
        "analyst has just changed" in people["owner"].post(page, seen | {"name": "Heads"}, follow=True).text
    )
    assert list(dairy.study.indicators.values_list("name", "role")) == [("People", "output")]


def test_the_confidence_slider_does_not_overwrite(dairy, people):
    Move.objects.update(cost="low")
    page = url("solve", dairy)
    people["owner"].post(page)
    seen = {"was-confidence": people["owner"].get(url("plan", dairy)).context["limits"].confidence.level}
    people["analyst"].post(page, seen | {"confidence": "0.9"})
    told = people["owner"].post(page, seen | {"confidence": "0.2"}).context["limits"].confidence
    assert told.clash.startswith("analyst has just changed this")
    assert (told.level, str(load_study(dairy).confidence)) == ("0.2", "0.9")
    people["owner"].post(page, {"was-confidence": told.was, "confidence": "0.2"})
    assert str(load_study(dairy).confidence) == "0.2"


def test_a_scenarios_new_name_is_not_overwritten(dairy, people):
    page = url("rename-scenario", dairy)
    people["analyst"].post(page, {"was": "Base", "name": "Austerity"})
    people["owner"].post(page, {"was": "Base", "name": "Base"})
    told = people["owner"].post(page, {"was": "Base", "name": "Growth"}).context
    assert (told["fault"][:40], told["name"]) == ("analyst has just renamed it “Austerity”.", "Growth")
    people["owner"].post(page, {"was": told["was"], "name": "Growth"})
    assert dairy.study.scenarios.first().name == "Growth"

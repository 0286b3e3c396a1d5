"""Two people in one study."""

import json

import pytest
from django.test import Client
from django.urls import reverse

from matrixapp.services.accounts.people import share
from matrixapp.services.grids.moves import column_of
from matrixapp.services.store.loading import load_study
from tests.support.runs import solved_run


@pytest.fixture
def colleague(scenario, django_user_model):
    (client := Client()).force_login(django_user_model.objects.create_user("anna"))
    share(study=scenario.study, username="anna", role="analyst")
    return client


def url(name, scenario, *more):
    return reverse(name, args=[scenario.pk, *more])


def edit(client, page, row, column, text, was):
    sent = [{"row": str(row.pk), "column": column, "text": text, "was": was}]
    return client.post(page, json.dumps(sent), content_type="application/json").json()["faults"]


def journal(client, scenario):
    entries = client.get(url("journal", scenario)).context["listed"]
    return [(entry.author.username, entry.place, entry.text) for entry in entries if entry.author]


def test_the_second_edit_of_a_cell_is_told_and_other_cells_land(visitor, colleague, scenario):
    item, page = scenario.study.object_set.get(name="W1"), url("objects", scenario)
    assert edit(visitor, page, item, "group", "North", "") == []
    [fault] = edit(colleague, page, item, "group", "South", "")
    assert (fault["message"], fault["theirs"]) == ("owner has just changed this to “North”.", "North")
    assert edit(colleague, page, item, "name", "Law", "W1") == []
    assert edit(colleague, page, item, "group", "North", "") == []  # both want the same
    item.refresh_from_db()
    assert (item.name, item.group) == ("Law", "North")
    assert edit(colleague, page, item, "group", "South", "North") == []
    assert journal(visitor, scenario) == [
        ("anna", "Faculties", "Law, group: North → South"),
        ("anna", "Faculties", "W1, name: W1 → Law"),
        ("owner", "Faculties", "W1, group: blank → North"),
    ]


def test_a_move_cost_is_not_overwritten(visitor, colleague, scenario):
    move = scenario.study.object_set.get(name="W1").moves.exclude(to=None).first()
    page, column, was = url("moves", scenario), column_of(move.to_id), str(move.cost)
    assert edit(visitor, page, move.object, column, "77", was) == []
    assert edit(colleague, page, move.object, column, "88", was)[0]["theirs"] == "77"
    move.refresh_from_db()
    assert move.cost == 77


def test_a_row_that_someone_deleted_is_not_brought_back(visitor, colleague, scenario):
    item, page = scenario.study.object_set.get(name="W1"), url("objects", scenario)
    edit(visitor, page, item, "delete", "", None)
    assert "deleted" in edit(colleague, page, item, "group", "South", "")[0]["message"]
    assert journal(visitor, scenario) == [("owner", "Faculties", "Deleted W1")]


def test_a_number_beside_the_plan_is_not_overwritten(visitor, colleague, scenario):
    solved_run(scenario)
    field = f"max-{scenario.limits.first().pk}"
    visitor.post(url("solve", scenario), {field: "90", f"was-{field}": "120"})
    page = colleague.post(url("solve", scenario), {field: "60", f"was-{field}": "120"}).text
    assert "owner has just changed this to 90" in page
    assert 'value="60"' in page
    assert load_study(scenario).limits[0].max == 90
    colleague.post(url("solve", scenario), {field: "60", f"was-{field}": "90"})
    assert load_study(scenario).limits[0].max == 60
    assert [(who, "60" in what) for who, _, what in journal(visitor, scenario)] == [
        ("anna", True),
        ("owner", False),
    ]


def test_a_limits_form_comes_back_once(visitor, colleague, scenario):
    page = url("limit", scenario, scenario.limits.first().pk)
    form = {"name": "Total budget", "measure": "cost", "basis": visitor.get(page).context["form"].basis}
    visitor.post(page, form | {"max": "90"})
    answer = colleague.post(page, form | {"max": "60"})
    assert "owner has just changed this" in answer.text
    assert (answer.context["form"]["max"].value(), load_study(scenario).limits[0].max) == ("60", 90)
    colleague.post(page, form | {"max": "60", "basis": answer.context["form"].basis})
    assert load_study(scenario).limits[0].max == 60


def test_settings_merge_by_field(visitor, colleague, scenario):
    page = url("settings", scenario)
    seen = {name: value for name, value in visitor.get(page).context["form"].initial.items() if value}
    seen |= {f"initial-{name}": value for name, value in seen.items()}
    visitor.post(page, seen | {"name": "Mine"})
    colleague.post(page, seen | {"currency": "CHF"})
    assert "owner has just changed this to “Mine”" in colleague.post(page, seen | {"name": "Hers"}).text
    scenario.study.refresh_from_db()
    assert (scenario.study.name, scenario.study.currency) == ("Mine", "CHF")


def test_a_decision_maker_may_change_ranks_and_nothing_else_of_the_matrix(colleague, scenario):
    share(study=scenario.study, username="anna", role="decider")
    editor = colleague.get(page := url("matrix", scenario)).context["editor"]
    form, key = {"draft": editor.state, "action": "save"}, editor.draft.areas[0].key
    assert "but nothing else" in colleague.post(page, form | {f"area-name-{key}": "Mine"}).text
    colleague.post(page, form | {f"area-rank-{key}": "2"})
    area = load_study(scenario).areas[0]
    assert (area.name, area.value) == ("Area 1", 2)

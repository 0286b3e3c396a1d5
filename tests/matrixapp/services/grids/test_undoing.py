import random
from decimal import Decimal

import pytest
from django.urls import reverse
from msgspec.structs import replace

from matrixapp.models import Scenario
from matrixapp.services.grids import saving
from matrixapp.services.grids.cells import Edit, Row, Shown, Undo, amount_cell
from matrixapp.services.grids.undoing import NOT_YOURS, undo_save
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.study.numbers.styles import COMMA, in_style
from tests.support.studies import rated_faculties, take_or_leave, university

PROJECTS = [("Quay", 4, 5), ("Shed", 3, 2), ("Crane", 6, 7), ("Gate", 1, 1)]
TEXTS = ["", "1", "2.5", "1,905,043.27", "x", "10/20/30", "yes", "North", "lots"]


def stored(scenario):
    scenario.study.refresh_from_db()
    return load_study(scenario)


def key_of(scenario, name):
    return str(scenario.study.object_set.get(name=name).pk)


def grids_of(scenario):
    study = scenario.study
    if study.kind == "selection":
        return [saving.projects(scenario), saving.pots(scenario), saving.words(study)]
    axis = study.axes.filter(criteria__isnull=False).first()
    return [
        saving.objects(study),
        saving.moves(scenario, "cost"),
        saving.moves(scenario, "value"),
        saving.defaults(study, "cost"),
        saving.figures(study),
        *([saving.criteria(axis), saving.ratings(axis)] if axis else []),
    ]


def random_edits(grid, draw, name):
    rows = grid.read(list(grid.study.object_set.values_list("pk", flat=True)))
    if not rows:
        return [Edit("new1", "name", name), Edit("new1", "amount", "1/2/3")]
    row = draw.choice(list(rows))
    columns = list(rows[row][1])
    if "name" in columns and draw.random() < 0.4:
        return [draw.choice([Edit(row, "delete", ""), Edit("new1", "name", name)])]
    return [Edit(row, column, draw.choice(TEXTS)) for column in draw.sample(columns, min(2, len(columns)))]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(9))
def test_any_edits_of_any_grid_are_undone_and_redone_exactly(owner, seed):
    draw = random.Random(seed)
    content = [university(), rated_faculties(), replace(take_or_leave(PROJECTS, 9), kind="selection")][
        seed % 3
    ]
    scenario = create_study(owner=owner, content=content)
    steps = []
    for number in range(14):
        grid, before = draw.choice(grids_of(scenario)), stored(scenario)
        if change := saving.save_grid(grid, random_edits(grid, draw, f"added {number}")).change:
            steps.append((grid, change, before))
    assert steps
    for _ in ("undo", "redo"):
        opposites = []
        for grid, change, wanted in reversed(steps):
            now, outcome = stored(scenario), undo_save(grid, Undo(change, []))
            assert (outcome.refusal, outcome.effects, stored(scenario)) == ("", [], wanted)
            opposites.append((grid, outcome.change, now))
        steps = opposites


def test_an_undo_tells_which_rows_are_gone_and_what_the_others_hold(scenario):
    grid, first = saving.objects(scenario.study), key_of(scenario, "W1")
    change = saving.save_grid(grid, [Edit(first, "short_name", "One"), Edit("new1", "name", "W8")]).change
    assert stored(scenario).objects[0].short_name == "One"
    added = key_of(scenario, "W8")
    rows = undo_save(grid, Undo(change, [first, added])).rows
    assert (rows[first].cells["short_name"], rows[added]) == (Shown(), Row(None))


def test_a_save_that_changes_nothing_names_no_change(scenario):
    grid, row = saving.objects(scenario.study), key_of(scenario, "W1")
    assert saving.save_grid(grid, [Edit(row, "group", "North")]).change
    assert saving.save_grid(grid, [Edit(row, "group", "North")]).change is None
    assert saving.save_grid(grid, [Edit(row, "delete", "")], dry_run=True).change is None


def test_only_ones_own_change_in_this_study_can_be_undone(scenario, owner, visitor):
    url, edits = f"/scenarios/{scenario.pk}/objects/", [Edit(key_of(scenario, "W1"), "group", "North")]
    anothers = saving.save_grid(saving.objects(scenario.study), edits).change
    other = create_study(owner=owner, content=university())
    added = [{"row": "new1", "column": "name", "text": "W8"}]
    elsewhere = visitor.post(f"/scenarios/{other.pk}/objects/", added, "application/json").json()["change"]
    for change in (anothers, elsewhere):
        outcome = visitor.post(url, {"change": change, "rows": []}, "application/json").json()
        assert (outcome["refusal"], outcome["change"]) == (NOT_YOURS, None)
    assert visitor.post(url, {"change": 10**30, "rows": []}, "application/json").status_code == 400


def test_a_number_sent_again_without_its_separators_is_no_clash(scenario):
    grid, edit = saving.objects(scenario.study), Edit(key_of(scenario, "W1"), "size", "130000", was="")
    assert [saving.save_grid(grid, [edit]).faults for _ in range(2)] == [[], []]


def test_a_cell_keeps_its_exact_text_beside_the_rounded_one():
    assert amount_cell(Decimal("1905043.2")) == Shown("1,905,043.20", "", "1,905,043")
    assert amount_cell(40, "free") == Shown("40", "free")
    assert amount_cell(None, Decimal("3.14159"), label="default ").face == "default 3.142"
    with in_style(COMMA):
        assert amount_cell([900, 420_000, 1_850_000]).face == "900/420\u00a0k/1,85\u00a0m"


@pytest.mark.parametrize(
    ("template", "route", "column"), [("bcg", "objects", "size"), ("selection", "projects", "cost")]
)
def test_the_first_row_of_a_new_study_is_undone_step_by_step(visitor, template, route, column):
    visitor.post(reverse("new-study"), {"name": "New", "template": template})
    scenario = Scenario.objects.get(study__name="New")

    def post(body):
        return visitor.post(reverse(route, args=[scenario.pk]), body, "application/json").json()

    added = post([{"row": "new1", "column": "name", "text": "Law"}])
    edited = post([{"row": key_of(scenario, "Law"), "column": column, "text": "5"}])
    assert [post({"change": each["change"], "rows": []})["refusal"] for each in (edited, added)] == ["", ""]
    assert not scenario.study.object_set.exists()


def test_a_cost_that_differed_by_pot_differs_again(owner):
    scenario = create_study(owner=owner, content=replace(take_or_leave(PROJECTS, 9), kind="selection"))
    row = key_of(scenario, "Quay")
    pot = saving.save_grid(saving.pots(scenario), [Edit("new1", "name", "Reserve")]).rows["new1"].key
    saving.save_grid(saving.moves(scenario, "cost"), [Edit(row, str(pot), "7")])
    before, grid = stored(scenario), saving.projects(scenario)
    outcome = undo_save(grid, Undo(saving.save_grid(grid, [Edit(row, "cost", "1")]).change, [row]))
    assert (outcome.rows[row].cells["cost"].hint, stored(scenario)) == ("by pot", before)

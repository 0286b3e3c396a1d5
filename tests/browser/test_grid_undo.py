"""Undo and redo in the grids: each action is one step, and nothing is lost by taking it back."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.grid_steps import add_column, cells, enter, home_of, keys, stored_texts, texts, type_row
from tests.browser.steps import open_university, paste, saved, upload
from tests.support.studies import university

UNDO, REDO = "Control+z", "Control+y"
NAMES = [f"W{number}" for number in range(1, 8)]


@pytest.fixture
def home(page):
    open_university(page)
    home = page.url
    page.goto(f"{home}objects/")
    return home


def whole_study(page, home):
    return json.loads(page.request.get(f"{home}export/json/").body())


@pytest.mark.parametrize(
    ("undo", "redo"), [(UNDO, "Control+Shift+z"), (UNDO, REDO), ("Meta+z", "Meta+Shift+z")]
)
def test_steps_go_back_and_forth_in_their_order(page, home, undo, redo):
    for text in ("1", "2", "3"):
        enter(cells(page, "x").first, text)
    keys(page, undo, undo)
    assert stored_texts(page, "x")[0] == "1"
    keys(page, redo)
    assert stored_texts(page, "x")[0] == "2"
    enter(cells(page, "x").first, "4")
    saved(page)
    expect(page.get_by_role("button", name="Redo")).to_be_disabled()
    for text in ("2", "1"):
        page.get_by_role("button", name="Undo").click()
        expect(cells(page, "x").first).to_have_value(text)
    page.get_by_role("button", name="Redo").click()
    assert stored_texts(page, "x")[0] == "2"


def test_edits_that_wait_for_a_slow_server_are_still_a_step_each(page, home):
    before, held = whole_study(page, home), []
    with page.expect_request("**/objects/"):
        page.route("**/objects/", lambda route: held.append(route), times=1)
        cells(page, "name").first.click()
        type_row(page, "Law", "1", "2")
    keys(page, UNDO)
    held[0].continue_()
    saved(page)
    assert [texts(page, column)[0] for column in ("name", "x", "y")] == ["Law", "1", "3.46"]
    keys(page, UNDO, UNDO)
    saved(page)
    assert whole_study(page, home) == before


def test_a_deleted_row_comes_back_in_its_place_with_its_costs_and_limits(page, home):
    before = whole_study(page, home)
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_label("Delete this row").nth(1).click()
    assert "W2" not in stored_texts(page, "name")
    keys(page, UNDO)
    saved(page)
    assert (texts(page, "name"), whole_study(page, home)) == ([*NAMES, ""], before)
    keys(page, REDO)
    assert "W2" not in stored_texts(page, "name")
    keys(page, UNDO)
    saved(page)
    enter(cells(page, "name").nth(1), "Law")
    assert stored_texts(page, "name")[:3] == ["W1", "Law", "W3"]


def test_pasted_rows_are_one_step_with_their_refused_cells(page, home):
    cells(page, "name").last.click()
    paste(page, "Law\t1\t2\nW1\t3\t4\nArts\t5\t6\n")
    expect(page.get_by_text("“W1” is in the list already")).to_be_visible()
    keys(page, UNDO)
    assert stored_texts(page, "name") == texts(page, "name") == [*NAMES, ""]
    keys(page, REDO)
    expect(page.get_by_text("“W1” is in the list already")).to_be_visible()
    assert texts(page, "name") == [*NAMES, "Law", "W1", "Arts", ""]
    enter(cells(page, "name").nth(8), "Music")
    assert stored_texts(page, "name")[7:] == ["Law", "Arts", "Music", ""]


def test_undoing_a_new_row_asks_before_it_takes_later_work_along(page, home):
    enter(cells(page, "name").last, "Law")
    saved(page)
    with page.context.new_page() as other:
        other.goto(f"{home}moves/")
        enter(other.get_by_label("Law to Area 4"), "12")
        saved(other)
    priced, asked = whole_study(page, home), []
    page.once("dialog", lambda dialog: (asked.append(dialog.message), dialog.dismiss()))
    keys(page, UNDO)
    assert "Law" in stored_texts(page, "name")
    assert "later work" in asked[0]
    page.once("dialog", lambda dialog: dialog.accept())
    keys(page, UNDO)
    assert "Law" not in stored_texts(page, "name")
    keys(page, REDO)
    saved(page)
    assert whole_study(page, home) == priced


def test_undo_leaves_what_someone_else_has_typed_since(page, home):
    enter(cells(page, "x").first, "1")
    saved(page)
    with page.context.new_page() as other:
        other.goto(page.url)
        enter(cells(other, "x").first, "2")
        saved(other)
    keys(page, UNDO)
    expect(page.locator("#trouble")).to_contain_text("Left as it is, because of a later change")
    expect(cells(page, "x").first).to_have_value("2")


def test_undo_brings_back_an_area_that_coordinates_replaced(page):
    upload(page, university(objects=[{"name": "Law", "area": "Area 4"}], moves=[], limits=[]))
    page.goto(f"{home_of(page)}objects/")
    cells(page, "x").first.click()
    type_row(page, "1", "1")
    assert stored_texts(page, "area")[0] == ""
    keys(page, UNDO)
    assert stored_texts(page, "area") == texts(page, "area") == ["Area 4", ""]
    assert texts(page, "x")[0] == ""


def test_undo_while_typing_drops_the_typing_and_redo_brings_it_back(page, home):
    add_column(page, "Group")
    page.keyboard.type("North")
    keys(page, UNDO)
    expect(cells(page, "group").first).to_have_value("")
    keys(page, REDO)
    assert stored_texts(page, "group")[0] == "North"


def test_a_step_is_kept_while_the_server_is_away(page, home):
    enter(cells(page, "name").first, "Law")
    saved(page)
    page.route("**/objects/", lambda route: route.abort(), times=1)
    keys(page, UNDO)
    expect(page.get_by_text("The server cannot be reached")).to_be_visible()
    page.troubles.clear()
    keys(page, UNDO)
    assert stored_texts(page, "name")[0] == "W1"


def test_each_grid_of_a_page_has_its_own_steps(page, home):
    page.goto(f"{home}criteria/")
    before = whole_study(page, home)
    first, second = page.locator("[data-grid]").all()
    for grid, name in ((second, "Reach"), (first, "Margin")):
        enter(cells(grid, "name").last, name)
        saved(grid)
    keys(page, UNDO)
    saved(first)
    assert [texts(first, "name"), texts(second, "name")] == [[""], ["Reach", ""]]
    second.get_by_role("button", name="Undo").click()
    saved(second)
    assert whole_study(page, home) == before

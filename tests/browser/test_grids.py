"""A grid as a spreadsheet: selecting, filling and copying, and what it shows of long names and numbers."""

from decimal import Decimal

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.grid_steps import (
    add_column,
    cells,
    copied,
    drag,
    enter,
    face,
    home_of,
    keys,
    stored_texts,
    texts,
)
from tests.browser.steps import bring, paste, press, saved, upload
from tests.support.studies import university

LONG = "Faculty of Electrical Engineering, Computer Science and Applied Mathematics"
ROWS = 40


@pytest.fixture
def home(page):
    objects = [{"name": f"{LONG} {k}", "x": k, "y": 100 + k} for k in range(ROWS)]
    objects[0] |= {"x": Decimal("1905043.27"), "y": Decimal("3.14159265")}
    upload(page, university(objects=objects, moves=[], limits=[]))
    home = home_of(page)
    page.goto(f"{home}objects/")
    return home


def test_few_digits_are_shown_but_every_digit_is_edited_copied_and_filled(page, home):
    x, y = cells(page, "x").first, cells(page, "y").first
    assert [face(x), face(y)] == ["1,905,043", "3.142"]
    expect(y.locator("..")).to_have_attribute("title", "3.14159265")
    y.click()
    assert y.evaluate("cell => [cell.value, cell.scrollWidth <= cell.clientWidth]") == ["3.14159265", True]
    keys(page, "Shift+ArrowLeft")
    assert copied(page) == "1905043.27\t3.14159265"
    keys(page, "Shift+ArrowDown", "Control+d")
    assert stored_texts(page, "x")[:3] == ["1,905,043.27", "1,905,043.27", "2"]
    assert face(cells(page, "y").nth(1)) == "3.142"
    keys(page, "Control+z")
    assert [stored_texts(page, column)[1] for column in "xy"] == ["1", "101"]


def test_deleting_a_digit_does_not_turn_a_separator_into_a_decimal_mark(page, home):
    cell = cells(page, "x").nth(1)
    enter(cell, "130k")
    expect(cell).to_have_value("130,000")
    cell.click()
    keys(page, "F2", "Backspace", "Enter")
    assert stored_texts(page, "x")[1] == "13,000"


def test_typing_after_a_click_replaces_even_the_active_cell_and_a_double_click_edits_it(page, home):
    x = cells(page, "x")
    enter(x.nth(1), "548000")
    expect(x.nth(2)).to_be_focused()
    x.nth(2).click()
    page.keyboard.type("600000\n")
    x.nth(4).dblclick()
    page.keyboard.type("5\n")
    assert stored_texts(page, "x")[1:5] == ["548,000", "600,000", "3", "45"]


def test_the_mouse_selects_a_block_to_cut_and_paste(page, home):
    cells(page, "x").nth(1).click()  # a drag may start from the active cell too
    drag(page, cells(page, "x").nth(1), cells(page, "y").nth(2))
    expect(page.locator("[data-selection]")).to_have_text("2 rows by 2 columns selected")
    block = copied(page, "cut")
    assert block == "1\t101\n2\t102\n"
    assert stored_texts(page, "y")[1:4] == ["", "", "103"]
    cells(page, "x").nth(1).click()
    cells(page, "y").nth(4).click(modifiers=["Shift"])
    paste(page, block)
    assert stored_texts(page, "y")[1:6] == ["101", "102", "101", "102", "105"]
    keys(page, "Control+z", "Control+z")
    assert stored_texts(page, "y")[1:5] == ["101", "102", "103", "104"]


def test_the_corner_the_button_and_a_heading_fill_down(page, home):
    x = cells(page, "x")
    x.nth(1).click()
    drag(page, page.locator(".fill-handle"), x.nth(3))
    assert stored_texts(page, "x")[1:5] == ["1", "1", "1", "4"]
    x.nth(4).click()
    page.get_by_role("button", name="Fill down").click()
    assert stored_texts(page, "x")[3:6] == ["1", "1", "5"]
    add_column(page, "Must-have")
    keys(page, "Space")
    page.get_by_role("columnheader", name="Must-have").click()
    keys(page, "Control+d")
    saved(page)
    page.reload()
    expect(page.locator("[data-column=required]:checked")).to_have_count(ROWS)


def test_keys_reach_the_edges_and_fill_or_clear_all_between(page, home):
    add_column(page, "Group")
    keys(page, "Control+Shift+ArrowDown")
    page.keyboard.type("North")
    keys(page, "Control+Enter")
    assert stored_texts(page, "group") == ["North"] * ROWS + [""]
    keys(page, "ArrowDown", "Control+Space", "Delete")
    assert not any(stored_texts(page, "group"))
    keys(page, "Control+End")
    expect(cells(page, "group").nth(ROWS - 1)).to_be_focused()
    keys(page, "Control+Home", "Control+a")
    assert len(copied(page).splitlines()) == ROWS


def test_an_empty_optional_column_waits_to_be_asked_for_or_pasted_into(page, home):
    headings = page.locator("[data-grid]").get_by_role("columnheader")
    expect(headings).to_have_count(4)
    add_column(page, "Short name")
    page.keyboard.type("EECS\n")
    cells(page, "name").last.click()
    paste(page, "Law\t1\t2\t\t30\tNorth\n")
    saved(page)
    page.reload()
    assert headings.all_inner_texts()[4:] == ["Size", "Group", "Short name"]
    assert [texts(page, column)[ROWS] for column in ("size", "group", "short_name")] == ["30", "North", ""]
    page.get_by_role("link", name=f"Open {LONG} 0").click()
    expect(page.get_by_role("row", name="Short name")).to_contain_text("EECS")


IS_CUT = "cell => (cell = cell.parentElement).scrollWidth > cell.clientWidth + 1"
IS_ON_TOP = """cell => {
    const {x, y, width, height} = cell.getBoundingClientRect();
    return cell.contains(document.elementFromPoint(x + width / 2, y + height / 2));
}"""


@pytest.mark.parametrize("path", ["objects/", "moves/"])
def test_on_a_phone_nothing_is_cut_and_the_header_and_names_stay_in_view(page, home, path):
    page.set_viewport_size({"width": 390, "height": 720})
    page.goto(home + path)
    inputs = page.locator("[data-grid] [data-column]:visible")
    assert not inputs.evaluate_all(f"all => all.some({IS_CUT})")
    inputs.first.click()
    keys(page, "Control+End")
    row = page.locator("tr:focus-within")
    assert page.locator(".sheet").evaluate("box => box.scrollTop > 0 && box.scrollLeft > 0")
    for part in (page.locator(".sheet th").first, row.get_by_role("rowheader"), row.locator(":focus")):
        assert part.evaluate(IS_ON_TOP)


def test_a_selection_a_fault_and_the_menu_raise_no_barrier(page, home):
    enter(cells(page, "x").first, "lots")
    expect(page.get_by_text("“lots” is not a number")).to_be_visible()
    keys(page, "Shift+ArrowDown", "Shift+ArrowRight")
    page.get_by_text("Add a column").click()
    found = Axe().run(page, context="[data-grid]").response["violations"]
    assert [(each["id"], each["nodes"][0]["html"]) for each in found if each["impact"] != "minor"] == []


def test_a_single_pot_is_just_a_budget_until_another_is_asked_for(page):
    bring(page, "table.csv", b"Project,Cost,Value\nQuay,4,9\nShed,3,2\n")
    press(page, "Confirm")
    page.goto(f"{home_of(page)}projects/")
    pots = page.get_by_role("region", name="Pots")
    enter(cells(pots, "capacity").first, "9")
    saved(pots)
    expect(pots.get_by_role("textbox")).to_have_count(1)
    pots.get_by_role("button", name="Add a pot").click()
    enter(cells(pots, "name").last, "Reserve")
    saved(pots)
    page.reload()
    expect(pots.get_by_role("textbox")).to_have_count(6)

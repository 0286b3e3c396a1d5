import itertools

import pytest
from playwright.sync_api import expect

from tests.browser.steps import accept, open_university, paste, press, saved, tab, upload
from tests.support.glpk import run_gmpl
from tests.support.studies import study_of, university, university_data


def test_the_first_link_lands_on_the_solved_university_and_works_once(page, site):
    page.goto(site.landing)
    score = page.get_by_label("Score")
    for words in ("22 → 38 of 56", "39% → 68%", "cost 45", "Proven best"):
        expect(score).to_contain_text(words)
    assert page.request.get(site.link).status == 410


def add_limit(page, kind, most, *ticks):
    page.get_by_role("link", name=kind).first.click()
    page.get_by_label("At most").fill(str(most))
    for label in ticks:
        page.get_by_label(label, exact=True).check()
    expect(page.locator("#sentence")).to_contain_text(f"at most {most}")
    press(page, "Save the limit")


def test_the_university_from_nothing(page):
    study, keys = university(), page.keyboard
    page.get_by_role("link", name="New study").click()
    page.get_by_label("Name of the study").fill("Faculties by hand")
    page.get_by_text("Custom grid").click()
    press(page, "Create the study")

    page.get_by_label("Name of the x axis").fill("Profitability")
    page.get_by_label("Threshold of x band 2").fill("80")
    page.get_by_label("Threshold of y band 2").fill("3,5")
    for number, area in enumerate(study.areas, 1):
        page.get_by_label(f"Rank of area {number}").fill(str(area.value))
    expect(page.locator("#preview")).to_contain_text("rank 8")
    press(page, "Save the matrix")

    tab(page, "Objects")
    page.get_by_placeholder("Add a name").click()
    for item in study.objects:
        for text, key in ((item.name, "Tab"), (item.x, "Tab"), (item.y, "Enter")):
            keys.type(str(text))
            keys.press(key)
    saved(page)
    expect(page.locator(".today-score")).to_have_text("Score 22 of an ideal 56 (39%)")

    tab(page, "Move costs")
    for move in study.moves:
        page.get_by_label(f"{move.object} to {move.to}").click()
        keys.type(str(move.cost))
        keys.press("Enter")

    tab(page, "Limits")
    add_limit(page, "Total budget", 120)
    add_limit(page, "Budget for ticked moves", 90, *(f"W{w} to Area {a}" for w in (1, 2) for a in (3, 4)))
    for area, room in (("Area 2", 3), ("Area 3", 2), ("Area 4", 2)):
        add_limit(page, "Room in an area", room, area)
    press(page, "Find the best plan")
    expect(page.locator("[data-value]")).to_have_text("38")
    expect(page.locator("[data-cost]")).to_have_text("45")
    expect(page.locator("[data-chart] .marker")).to_have_count(10)  # seven planned, three origins

    page.get_by_label("Total budget, at most").fill("20")
    keys.press("Enter")
    expect(page.locator("[data-value]")).to_have_text("30")
    accept(page)
    expect(page.get_by_label("Score")).to_contain_text("Accepted by dean")


def test_typing_on_through_the_limits_loses_nothing(page):
    open_university(page)
    page.get_by_label("Room in area 2, at most").focus()
    for digit in "431":
        page.keyboard.press("Control+a")
        page.keyboard.type(digit)
        page.wait_for_timeout(150)  # the previous box's answer arrives meanwhile
        page.keyboard.press("Tab")
    expect(page.locator("[data-value]")).to_have_text("35")
    tab(page, "Limits")
    for words in ("4 faculties in Area 2", "3 faculties in Area 3", "1 faculty in Area 4"):
        expect(page.get_by_role("main")).to_contain_text(words)


def test_undoing_a_name_never_deletes_a_stored_row(page):
    open_university(page)
    tab(page, "Faculties")
    name = page.get_by_label("Name", exact=True).nth(2)
    for text in ("", "Physics"):
        name.fill(text)
        page.keyboard.press("Enter")
    saved(page)
    page.keyboard.press("Control+z")
    page.keyboard.press("Control+z")
    saved(page)
    expect(name).to_have_value("W3")


def test_the_grid_pastes_keeps_a_bad_cell_and_undoes(page):
    open_university(page)
    tab(page, "Move costs")
    first, bad = page.get_by_label("W1 to Area 3"), page.get_by_label("W2 to Area 4")
    first.click()
    paste(page, "1,5\tx\r\n7\tlots\r\n")
    expect(page.get_by_role("alert")).to_contain_text("“lots” is not a number")
    expect(first).to_have_value("1.5")
    expect(bad).to_have_value("lots")
    page.keyboard.press("Control+z")
    saved(page)
    page.keyboard.press("ArrowDown")
    page.keyboard.press("ArrowRight")
    expect(bad).to_be_focused()
    page.reload()
    expect(first).to_have_value("40")
    expect(bad).to_have_value("30")
    tab(page, "Plan")
    expect(page.get_by_text("out of date")).to_be_visible()


def test_objects_by_category_and_merged_cells(page):
    page.get_by_role("link", name="New study").click()
    page.get_by_label("Name of the study").fill("Growth")
    page.get_by_text("Ansoff").click()
    press(page, "Create the study")
    page.get_by_placeholder("Add a name").click()
    paste(
        page,
        "Export\texisting product\tNew market\nGadget\tNew product\tExisting market\n"
        "Mistake\tNew product\tNew market",
    )
    saved(page)
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_label("Delete this row").nth(2).click()
    expect(page.locator(".today-score")).to_contain_text("Score 4 of an ideal 6")
    tab(page, "Matrix")
    page.get_by_label("Market development").check()
    page.get_by_label("Diversification").check()
    press(page, "Merge")
    press(page, "Save the matrix")
    expect(page.get_by_label("Market development")).to_have_count(2)
    expect(page.locator(".today-score")).to_contain_text("Score 4 of an ideal 4")


def test_the_round_trip_through_gusek(page, tmp_path):
    open_university(page)
    page.get_by_text("Export", exact=True).click()
    page.get_by_role("link", name="Solve in GUSEK").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the GMPL model").click()
    screen, _ = run_gmpl(download.value.path().read_bytes(), tmp_path)
    page.get_by_label("Paste the whole output pane").fill(screen.decode())
    press(page, "Check and show the plan")
    expect(page.locator("[data-value]")).to_have_text("38")
    expect(page.get_by_label("Score")).to_contain_text("from GUSEK")


@pytest.mark.parametrize("width", [1280, 390])
def test_labels_are_text_and_never_overlap(page, width):
    data = university_data()
    data["objects"] += [{"name": f"<b>Crowd</b> {k}", "x": 60 + k % 5, "y": 3.2 + k / 500} for k in range(30)]
    page.set_viewport_size({"width": width, "height": 720})
    upload(page, study_of(data))
    expect(page.locator("[data-drawn]")).to_contain_text("<b>Crowd</b>")
    boxes = page.locator("[data-chart] text").evaluate_all(
        "all => all.map(text => text.getBoundingClientRect())"
    )
    assert len(boxes) > 10
    for a, b in itertools.combinations(boxes, 2):
        assert (
            min(
                a["right"] - b["left"], b["right"] - a["left"], a["bottom"] - b["top"], b["bottom"] - a["top"]
            )
            < 1
        )
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_an_edit_while_the_chart_is_loading_is_drawn_with_no_error(page):
    open_university(page)
    held = []
    page.route("**/today/", lambda route: route.continue_() if held else held.append(route))
    tab(page, "Faculties")
    page.get_by_label("Name", exact=True).first.fill("Physics")
    page.keyboard.press("Enter")
    saved(page)
    page.wait_for_timeout(400)  # past the delay before the chart is asked for again
    held[0].continue_()
    expect(page.locator("[data-drawn]")).to_contain_text("Physics")

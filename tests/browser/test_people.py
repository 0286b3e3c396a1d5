"""Several people, each in a browser of their own."""

from playwright.sync_api import expect

from tests.browser.grid_steps import add_column
from tests.browser.steps import accept, colleague, open_university, press, saved, tab, upload
from tests.support.studies import HOSTILE, hostile_study


def type_group(page, row, text):
    (cell := page.locator("[data-column=group]").nth(row)).fill(text)
    cell.press("Enter")
    return cell


def test_the_second_editor_of_a_cell_is_told_and_keeps_their_text(page, browser):
    open_university(page)
    anna = colleague(page, browser, "anna", "Analyst")
    for each in (page, anna):
        tab(each, "Faculties")
        add_column(each, "Group")
    for row in (0, 1):
        type_group(page, row, "North")
        saved(page)
    type_group(anna, 2, "East")
    saved(anna)
    for row, choice in enumerate(("Use mine", "Keep theirs")):
        cell = type_group(anna, row, "South")
        expect(anna.get_by_text("dean has just changed this to “North”.")).to_be_visible()
        expect(cell).to_have_value("South")
        anna.get_by_role("button", name=choice).click()
        saved(anna)
    page.reload()
    groups = page.locator("[data-column=group]").evaluate_all("all => all.map(cell => cell.value)")
    assert groups[:3] == ["South", "North", "East"]
    tab(page, "History")
    page.get_by_role("link", name="Every change").click()
    expect(page.get_by_role("row").filter(has_text="W1, group: North → South")).to_contain_text("anna")


def test_a_role_is_offered_only_what_it_may_do(page, browser):
    open_university(page)
    viewer = colleague(page, browser, "auditor", "Viewer")
    expect(viewer.locator("[data-value]")).to_have_text("38")
    expect(viewer.get_by_role("button", name="Accept…")).to_have_count(0)
    rector = colleague(page, browser, "rector", "Decision maker")
    accept(rector, "Agreed")
    tab(rector, "Move costs")
    expect(rector.locator("[data-column]").first).not_to_be_editable()
    tab(rector, "Matrix")
    expect(rector.get_by_label("Name of area 1")).not_to_be_editable()
    rector.get_by_label("Rank of area 4").fill("9")
    press(rector, "Save the matrix")
    expect(rector.get_by_text("Matrix saved.")).to_be_visible()
    viewer.reload()
    expect(viewer.get_by_text("For a new one, ask dean")).to_be_visible()


def test_a_name_that_looks_like_markup_is_drawn_as_text(page):
    upload(page, hostile_study())
    page.get_by_role("button", name="Find the best plan").click()
    expect(page.locator("[data-value]")).to_have_text("38")
    chart = page.locator("[data-chart]").first
    expect(chart.locator("text").filter(has_text="<b>").first).to_be_visible()
    assert page.locator("blink, [data-chart] a[*|href]").count() == 0
    expect(page.get_by_role("heading", level=1)).to_contain_text(HOSTILE)

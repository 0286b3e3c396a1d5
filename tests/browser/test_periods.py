"""From a study of one period to a roadmap, and keeping it."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import OBJECTS, open_university, press, saved, tab, upload
from tests.support.stored_periods import projects


def type_in(page, label, text):
    page.get_by_label(label, exact=True).click()
    page.keyboard.type(text)
    page.keyboard.press("Enter")


@pytest.fixture
def spread_list(page):
    upload(page, projects())
    tab(page, "Limits")
    page.get_by_role("link", name="Spread over years").click()
    page.get_by_label("First year").fill("2031")
    page.get_by_label("Number of years").fill("2")
    expect(page.get_by_label("Budget in 2032")).to_have_value("50")
    expect(page.get_by_label("Budget in 2033")).to_have_count(0)
    page.get_by_label("Budget in 2031").fill("70")
    expect(page.locator("#sum")).to_contain_text("€120 in all")
    press(page, "Plan the years")
    expect(page.locator(".verdict")).to_contain_text("Proven best")


@pytest.mark.usefixtures("spread_list")
def test_a_list_is_spread_timed_and_given_another_year(page):
    expect(page.locator("[data-value]")).to_have_text("25")  # 11 in 2031, and all 14 in 2032
    tab(page, OBJECTS)
    tab(page, "Timing")
    type_in(page, "Shop: Its 2nd year", "10")
    expect(page.get_by_label("Shop: Takes")).to_have_value("2 years")
    type_in(page, "Shop: Earliest start", "2040")
    expect(page.get_by_text("There is no period “2040”. Type 2031 or 2032.")).to_be_visible()
    type_in(page, "Shop: Earliest start", "2032")
    expect(page.get_by_label("Shop: Takes")).to_have_value("2 years: cannot end in time")
    tab(page, "Periods")
    page.get_by_placeholder("Add a name…").click()
    page.keyboard.type("2033\n")
    saved(page)
    expect(page.locator("[data-column=budget]").nth(2)).to_have_value("50")
    press(page, "Find the best plan")
    expect(page.locator("[data-value]")).to_have_text("36")  # Shop counts only in 2033

    tab(page, "Periods")
    page.get_by_role("link", name="Go back to one period…").click()
    expect(page.locator(".effects")).to_contain_text("Spend at most €170 in total")
    press(page, "Remove the periods")
    expect(page.get_by_role("link", name="Spread over years")).to_be_visible()


def test_a_matrix_gets_income_and_drift_which_can_be_undone(page):
    open_university(page)
    page.get_by_role("link", name="Spread over years").click()
    press(page, "Plan the years")
    tab(page, "Staying")
    type_in(page, "Area 1: Cost a year", "-1250000")
    saved(page)
    page.reload()
    expect(page.get_by_label("Area 1: Cost a year")).to_have_value("-1,250,000")
    tab(page, "Drift")
    row = page.locator("tbody tr").first
    row.locator("[data-column=x]").click()
    page.keyboard.type("-30\n")
    expect(row.locator("[data-column=end]")).to_have_value("Area 2 → Area 1")
    page.keyboard.press("Control+z")
    expect(row.locator("[data-column=end]")).to_have_value("")

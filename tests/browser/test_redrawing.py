"""A part of a form that is drawn again follows what was typed, whenever that was, and loses none of it."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import tab, upload
from tests.support.stored_periods import projects


@pytest.fixture(autouse=True)
def spread_form(page):
    upload(page, projects())
    tab(page, "Limits")
    with page.expect_navigation():
        page.get_by_role("link", name="Spread over years").click()


def test_a_year_typed_before_the_script_has_loaded_names_the_budgets(page):
    scripts = []
    page.route("**/site/preview.js", scripts.append, times=1)
    with page.expect_request("**/site/preview.js"):
        page.reload(wait_until="commit")
    page.get_by_label("First year").fill("2001")
    scripts[0].continue_()
    expect(page.get_by_label("Budget in 2003")).to_be_visible()


def test_typing_goes_on_in_a_box_that_is_drawn_again(page):
    page.get_by_label("First year").fill("2001")
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    page.keyboard.type("1000")
    page.keyboard.press("Home")
    page.keyboard.press("ArrowRight")
    expect(page.get_by_label("Budget in 2001")).to_be_focused()
    page.keyboard.type("250")
    expect(page.get_by_label("Budget in 2001")).to_have_value("1250000")


def test_a_draft_comes_back_with_all_its_years_and_can_be_edited(page):
    page.get_by_label("First year").fill("2001")
    page.get_by_label("Number of years").fill("4")
    page.get_by_label("Budget in 2004").fill("1000")
    expect(page.locator("#sum")).to_contain_text("€1,075 in all")
    page.route("**/ready/*", lambda route: route.abort())
    page.get_by_role("button", name="Plan the years").click()
    expect(page.get_by_text("The server cannot be reached")).to_be_visible()
    page.reload()
    expect(page.get_by_label("Budget in 2004")).to_have_value("1000")
    page.get_by_label("Budget in 2004").fill("2000")
    expect(page.locator("#sum")).to_contain_text("€2,075 in all")
    page.troubles[:] = [each for each in page.troubles if not each.startswith("Failed to load resource")]

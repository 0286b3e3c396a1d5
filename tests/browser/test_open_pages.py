"""Pages that stay open while the study changes, or that fill in after they have come."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import press, upload
from tests.support.studies import portfolio, university


@pytest.mark.parametrize("where", ["beside the plan", "in the limit's form"])
def test_a_number_keeps_its_meaning_when_the_decimal_mark_changes_meanwhile(page, where):
    upload(page, university(number_style="point"))
    home = page.url
    if where == "in the limit's form":
        page.goto(f"{home}limits/")
        page.get_by_role("link", name="Total budget").first.click()
    (other := page.context.new_page()).goto(f"{home}settings/")
    other.get_by_label("Decimal mark").select_option("comma")
    press(other, "Save")
    other.close()
    page.get_by_label("at most").first.fill("260,000")
    with page.expect_navigation() if where == "in the limit's form" else page.expect_response("**/solve/"):
        page.keyboard.press("Enter")
    assert page.request.get(f"{home}export/json/").json()["limits"][0]["max"] == 260_000


def test_large_scenarios_get_their_charts_after_the_page(page):
    upload(page, portfolio(2100, groups=0))
    home = page.url
    page.get_by_role("button", name="Find the best plan").click()
    expect(page.get_by_role("button", name="Accept…")).to_be_visible()
    page.goto(f"{home}scenario/copy/")
    press(page, "Copy")
    assert "data-chart" not in page.request.get(f"{home}compare/").text()
    page.goto(f"{home}compare/")
    expect(page.locator("[data-drawn]")).to_have_count(2)

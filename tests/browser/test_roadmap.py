"""From a spreadsheet to a roadmap, and through the review of each year to a new one."""

from playwright.sync_api import expect

from tests.browser.steps import accept, bring, press
from tests.support.spreadsheets import rows_by_sheet
from tests.support.studies import ROOT

FILE, BUDGET = ROOT / "tests" / "files" / "sixty-projects.xlsx", 3_500_000
YEARS = ["2027", "2028", "2029"]


def follow(page, name):
    with page.expect_navigation():
        page.get_by_role("link", name=name, exact=True).click()


def spread_sixty_projects(page):
    bring(page, FILE.name, FILE.read_bytes())
    page.get_by_label("Budget (€)").fill("10,000,000")
    press(page, "Confirm")
    page.get_by_role("link", name="Spread over years").last.click()
    page.get_by_label("First year").fill(YEARS[0])
    for year in YEARS:
        page.get_by_label(f"Budget in {year}").fill(f"{BUDGET:,}")
    page.get_by_label("Unspent money carries over").check()
    press(page, "Plan the years")
    expect(page.locator(".verdict")).to_contain_text("Proven best")


def review(page, year):
    accept(page)
    follow(page, f"Review {year}")
    expect(page.get_by_role("heading", name=f"What happened in {year}?")).to_be_visible()


def plan_again(page, years):
    """The new plan's differences from the accepted one."""
    press(page, f"Save and plan {years} again")
    press(page, "Create and solve")
    expect(page.locator(".verdict")).to_contain_text("Proven best")
    return page.get_by_role("region", name="Against the accepted roadmap")


def accepted_timeline(page, review_address):
    page.goto(review_address)
    follow(page, "the accepted roadmap")
    text = page.locator("#timeline").inner_text()
    page.goto(review_address)
    return text


def costs_in_the_file():
    rows = next(iter(rows_by_sheet(FILE.read_bytes()).values()))[1:]
    return {name: int(cost) for name, cost, *_ in rows}


def test_sixty_projects_over_three_years_with_a_review_of_each(page):
    spread_sixty_projects(page)
    timeline, costs = page.locator("#timeline"), costs_in_the_file()
    review(page, "2027")
    first_review, accepted = page.url, accepted_timeline(page, page.url)

    started = page.get_by_role("region", name="Steps").get_by_role("rowheader").all_inner_texts()
    missed, late, dear = started[:3]
    page.get_by_label(f"Status of {missed}").select_option(label="Not started")
    page.get_by_label(f"Status of {late}").select_option(label="Under way")
    page.get_by_label(f"Spent of {late}").fill("50k")
    page.get_by_label(f"Spent of {dear}").fill(f"{costs[dear] + 90_000:,}")
    with page.expect_navigation():  # which saves first
        page.get_by_label("Only what differs from the plan").check()
    expect(page.get_by_role("region", name="Steps").get_by_role("rowheader")).to_have_count(3)
    saved = costs[missed] + costs[late] - 50_000 - 90_000
    headline = f"In 2027, 2 steps did not go as planned and spending was €{saved:,} under the plan"
    expect(page.get_by_role("heading", name=headline)).to_be_visible()
    unspent = BUDGET - sum(costs[name] for name in started) + saved
    expect(page.get_by_role("region", name="Limits")).to_contain_text(f"{unspent:,} carries over")

    differences = plan_again(page, "2028 and 2029")
    expect(differences.get_by_role("row", name=missed)).to_contain_text("Missed in 2027")
    expect(differences.get_by_role("row", name=late)).to_contain_text("Ends in 2028 instead of 2027")
    expect(page.locator("#pins")).to_contain_text(f"Under way: {late}")
    expect(page.get_by_label("Budget in 2028, at most")).to_have_value(f"{BUDGET + unspent:,}")
    expect(timeline).not_to_contain_text(dear)

    review(page, "2028")
    expect(plan_again(page, "2029")).to_contain_text("No step differs from the accepted roadmap")
    review(page, "2029")
    press(page, "Save the review")
    expect(page.get_by_role("heading", name="2029 went as planned")).to_be_visible()

    assert accepted_timeline(page, first_review) == accepted
    assert all(name in accepted for name in started)

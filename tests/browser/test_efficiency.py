"""The models of the scores page, and the best combination with least totals and over a range."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.steps import bring, press
from tests.support.spreadsheets import rows_by_sheet

SIZES = b"Unit,Input: staff,Output: loans\nSmall,2,1\nMiddle,4,8\nLarge,10,12\nHigh,8,9\n"
FIVE = b"Unit,Input: staff,Output: loans,Output: visits\nA,2,8,2\n<i>B</i>,2,2,8\nC,3,9,9\nD,3,6,6\nE,4,4,9\n"


def follow(page, name):
    with page.expect_navigation():
        page.get_by_role("link", name=name, exact=True).first.click()


def test_the_model_and_the_orientation_reach_the_targets_the_spreadsheet_and_a_new_study(page):
    bring(page, "table.csv", SIZES)
    press(page, "Confirm")
    follow(page, "Make more")
    follow(page, "Only scaled down (DRS)")
    follow(page, "High")
    expect(page.get_by_label("Targets")).to_contain_text("High 0.8438")
    expect(page.get_by_label("Targets")).to_contain_text("18.5% more of every output")
    follow(page, "Middle")
    expect(page.get_by_label("Targets")).to_contain_text("1.6667 is against 0.4 × Large")
    with page.expect_download() as download:
        page.get_by_role("link", name="Save as a spreadsheet").click()
    hint, *_, high = rows_by_sheet(download.value.path().read_bytes())["DRS"]
    assert hint[0].startswith("Output-oriented")
    assert high[:2] == ["High", 0.84375]
    press(page, "Place them")
    expect(page.locator("input[value='Efficiency (DRS, output-oriented)']")).to_be_visible()


def test_a_negative_input_is_scored_by_raising_the_outputs(page):
    bring(page, "table.csv", b"Unit,Input: debt,Output: loans\nA,-2,2\nB,2,6\nC,0,1\n")
    press(page, "Confirm")
    expect(page.get_by_label("Targets")).to_contain_text("C 0.2500")
    expect(page.get_by_text("only by raising the outputs")).to_be_visible()


def test_a_name_with_a_comma_is_set_off_and_a_total_out_of_reach_is_named(page):
    bring(page, "table.csv", FIVE.replace(b"\nC,", b'\n"Leeds, North",'))
    press(page, "Confirm")
    expect(page.get_by_role("rowheader", name='"Leeds, North"').first).to_be_visible()
    follow(page, "Best combination")
    page.get_by_label("staff, at most").fill("5")
    press(page, "Search")
    best = page.get_by_label("The best combination")
    expect(best).to_contain_text('2 chosen: A, "Leeds, North"')
    page.get_by_text("Least totals").click()
    page.get_by_label("visits, at least").fill("18")
    press(page, "Search")
    expect(best).to_contain_text("visits (18)")


def test_a_least_total_then_a_range_of_budgets(page):
    bring(page, "table.csv", FIVE)
    press(page, "Confirm")
    follow(page, "Best combination")
    page.get_by_label("staff, at most").fill("5")
    page.get_by_text("Least totals").click()
    page.get_by_label("visits, at least").fill("12")
    press(page, "Search")
    best = page.get_by_label("The best combination")
    expect(best).to_contain_text("2 chosen: <i>B</i>, C")
    expect(best).to_contain_text("Every combination that competes was scored")
    expect(best).to_contain_text("Cook and Green's choice is the same")
    page.get_by_label("A", exact=True).check()
    expect(page.locator("#ticked")).to_contain_text("Short of the least total")

    page.get_by_text("A range of budgets").click()
    expect(page.get_by_label("Step", exact=True)).to_be_visible()
    page.get_by_label("From", exact=True).fill("9")
    page.get_by_label("To", exact=True).fill("7")
    press(page, "Try each budget")
    expect(page.get_by_text("up to a larger amount")).to_be_visible()
    page.get_by_label("From", exact=True).fill("3")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    budgets = page.get_by_label("The best at each budget")
    expect(budgets).to_contain_text("cannot be compared with one another")
    expect(budgets.locator("tbody tr")).to_contain_text(["nothing fits"] * 2 + ["proven by"] * 3)
    expect(budgets.locator("[data-drawn] .point")).to_have_count(6)
    assert Axe().run(page).violations_count == 0
    follow(page, "5")
    expect(best).to_contain_text("2 chosen: <i>B</i>, C")

"""A selection and an efficiency study, from upload to result."""

from playwright.sync_api import expect

from tests.browser.grid_steps import add_column
from tests.browser.steps import bring, paste, press, previewed, tab

LIST = "Project;Cost;Value\nAtrium;1;2\nBridge;10;10\nCanteen;5;4\nDepot;4;3\n"
UNITS = "Branch,Staff,Rent,Loans\nA,1,4,1\nB,2,2,1\nC,4,1,1\nD,4,3,1\n"


def correct(page, label, value):
    with previewed(page):
        page.get_by_label(label).select_option(value)


def test_a_list_from_upload_to_the_best_choice_and_the_other_methods(page):
    bring(page, "table.csv", LIST.encode())
    page.get_by_label("Budget").fill("10")
    press(page, "Confirm")
    expect(page.locator("[data-value]")).to_have_text("10")
    with page.expect_download() as download:
        page.get_by_role("link", name="a spreadsheet", exact=True).click()
    assert download.value.suggested_filename == "table-plan.xlsx"
    tab(page, "Explore")
    page.get_by_role("link", name="Compare methods").click()
    expect(page.get_by_role("row", name="Value-for-money")).to_contain_text("1 (10%)")
    expect(page.get_by_role("row", name="Multiple-choice greedy")).to_contain_text("8 (80%)")
    expect(page.locator("[data-plain-chart][data-drawn]")).to_contain_text("The optimum, 10")
    tab(page, "Projects")
    add_column(page, "Never")
    page.get_by_label("Never").nth(1).check()
    press(page, "Find the best choice")
    expect(page.locator("[data-value]")).to_have_text("9")


def test_a_list_typed_from_nothing_with_two_pots(page):
    page.get_by_role("link", name="New study").click()
    page.get_by_label("Name of the study").fill("Breaks")
    page.get_by_text("Choose projects").click()
    press(page, "Create the study")
    page.get_by_label("Name", exact=True).focus()
    paste(page, "Soap\t30\t9\nCars\t45\t12\nBank\t15\t4")
    page.get_by_role("button", name="Add a pot").click()
    paste(page, "Morning\t30\nEvening\t45")
    press(page, "Find the best choice")
    expect(page.locator("[data-value]")).to_have_text("21")
    expect(page.get_by_label("Budget for Evening, at most")).to_have_value("45")


def test_a_price_history_asks_about_its_dates_and_says_what_it_drops(page):
    bring(page, "table.csv", b"Date,Up,Down\n1/9/2008,10,5\n2/9/2008,11,4\n")
    page.get_by_role("button", name="1 September 2008").click()
    expect(page.get_by_label("Dropped shares")).to_contain_text("not positive")
    page.get_by_label("Budget").fill("20")
    press(page, "Confirm")
    expect(page.locator("[data-value]")).to_have_text("0.1")
    expect(page.get_by_text("extrapolates the past and ignores risk")).to_be_visible()
    tab(page, "Shares")
    page.get_by_role("link", name="Monthly means").click()
    expect(page.get_by_role("row", name="2008")).to_contain_text("10.0000")


def test_a_loss_is_scored_by_bcc_alone(page):
    bring(page, "table.csv", b"Unit,Input: staff,Output: profit\nA,2,3\nB,4,5\nC,5,-2")
    press(page, "Confirm")
    expect(page.get_by_label("Targets")).to_contain_text("C 0.4000")
    expect(page.get_by_text("which only BCC can score")).to_be_visible()


def test_efficiency_from_upload_to_targets_and_a_combination(page):
    bring(page, "table.csv", UNITS.encode())
    correct(page, "Make it", "efficiency")
    for letter, role in (("B", "input"), ("C", "input"), ("D", "output")):
        correct(page, f"Column {letter} holds", role)
    press(page, "Confirm")
    expect(page.get_by_label("Targets")).to_contain_text("D 0.6000")
    expect(page.get_by_label("Targets")).to_contain_text("0.8 × B + 0.2 × C")
    expect(page.get_by_label("The scores as bars").get_by_role("listitem")).to_have_count(4)
    page.get_by_role("link", name="Inputs and outputs").click()
    with page.expect_navigation():
        page.get_by_label("Role of Rent").select_option("")
    page.get_by_role("link", name="Best combination").click()
    page.get_by_label("Staff, at most").fill("4")
    press(page, "Search")
    expect(page.get_by_label("The best combination")).to_contain_text("Proven most efficient")
    expect(page.locator("[data-best]")).to_have_text("2.6667")
    page.get_by_label("C", exact=True).check()
    expect(page.locator("[data-ticked]")).to_have_text("0.2500")

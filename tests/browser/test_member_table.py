"""An editor hands out a member's questions as a workbook, and brings their answers back."""

from playwright.sync_api import expect

from tests.browser.panel_steps import follow, start_panel
from tests.browser.steps import press, upload
from tests.support.panels import MEMBERS, STRENGTH, rated_study
from tests.support.spreadsheets import rows_by_sheet, xlsx


def bring_answers(page, sheets):
    file = {"name": "answers.xlsx", "mimeType": "application/octet-stream", "buffer": xlsx(**sheets)}
    page.get_by_label("Spreadsheet or CSV file").set_input_files(file)
    press(page, "Import")


def test_a_workbook_goes_out_blank_and_comes_back_filled_in(page):
    upload(page, rated_study())
    start_panel(page, MEMBERS)
    page.goto(page.url)
    page.get_by_label(f"Options for {MEMBERS[0]}").click()
    follow(page, "Import their answers…")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download their questions").click()
    sheets = rows_by_sheet(download.value.path().read_bytes())
    law = next(row for row in sheets["Ratings"] if row[0] == "Law")
    next(row for row in sheets["Comparisons 2"] if row[0] == STRENGTH[0])[2] = "1/3"

    law[1:3] = [7, "?"]
    bring_answers(page, sheets)
    expect(page.get_by_role("alert")).to_contain_text("(“Law” on “Student demand”): “7” is off the scale")

    law[1] = 4
    bring_answers(page, sheets)
    expect(page.get_by_text(f"Imported 1 comparison and 2 ratings of {MEMBERS[0]}.")).to_be_visible()

"""docs/tutorial.md, step by step, with the figures that it gives."""

import re

from playwright.sync_api import expect
from pptx import Presentation

from tests.browser.steps import accept, is_a_change, press
from tests.browser.test_timeline import drag, expect_order
from tests.support.studies import ROOT

TEXT = " ".join((ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8").split())


def test_from_a_messy_spreadsheet_to_an_accepted_plan_and_its_slides(page):
    page.get_by_role("link", name="Import a file").click()
    page.get_by_label("Choose a file").set_input_files(ROOT / "docs" / "products.csv")
    expect(page.get_by_label("Skipped rows")).to_contain_text("Total")
    today = re.search(r"scores (\d+) of (\d+)", TEXT).expand(r"Score \1 of an ideal \2")
    expect(page.locator(".today-score")).to_contain_text(today)
    page.get_by_label("Budget", exact=True).fill("170")
    press(page, "Confirm")

    for origin, to, cost in re.findall(r"\| ([\w ]+) \| ([\w ]+) \| ([\d.]+) \|", TEXT):
        page.get_by_label(f"{origin} to {to}, for each unit").fill(cost)
        with page.expect_response(is_a_change):
            page.keyboard.press("Enter")

    page.get_by_role("button", name="Find the best plan").click()
    first, second = re.findall(r"score of (\d+) at a cost of (\d+)", TEXT)
    figures = page.locator("[data-value], [data-cost]")
    expect(figures).to_have_text(list(first))
    expect(page.locator(".headline")).to_have_text(re.search(r"> (.*?) They are", TEXT)[1])
    page.get_by_label("Total budget, at most").fill("240")
    page.keyboard.press("Enter")
    expect(figures).to_have_text(list(second))

    accept(page, "Agreed on Friday")
    page.locator("summary", has_text="Export").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Slides .pptx").click()
    slides = Presentation(download.value.path()).slides
    said = " ".join(
        shape.text_frame.text for slide in slides for shape in slide.shapes if shape.has_text_frame
    )
    assert "Agreed on Friday" in said
    assert "Oat drink" in said

    spread_over_years_and_pin(page)


def spread_over_years_and_pin(page):
    page.get_by_role("link", name="Spread over years").last.click()
    page.get_by_label("First year").fill("2027")
    expect(page.get_by_label("Budget in 2029")).to_have_value(re.search(r"get (\d+) each", TEXT)[1])
    page.get_by_label("Unspent money carries over").check()
    press(page, "Plan the years")
    score, idle = re.search(r"together score (\d+), against (\d+)", TEXT).groups()
    expect(page.locator(".answer")).to_contain_text(f"Score {score} over 3 years Doing nothing {idle}")
    expect_order(
        page, *re.search(r"timeline has (.*?) in 2027, (.*?) in 2028 and (.*?) in 2029", TEXT).groups()
    )

    drag(page, "Oat drink", -2)
    expect(page.locator("[data-value]")).to_have_text(re.search(r"score falls to (\d+)", TEXT)[1])
    expect_order(page, "Oat drink", "Processed cheese", "Cream")

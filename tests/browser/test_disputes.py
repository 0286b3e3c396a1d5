"""Reading which steps a large panel disputes, and tracing the rest."""

import pytest
from playwright.sync_api import expect

from benchmarks.panels import panel
from tests.browser.steps import press, tab, upload


def test_a_dean_reads_the_disputes_and_has_every_dissent_traced(page):
    upload(page, panel("moves", objects=45))
    tab(page, "Does it matter?")
    if page.get_by_role("button", name="Find the best plan").count():
        press(page, "Find the best plan")
    expect(page.locator("#losses tbody tr")).to_have_count(15)
    step = page.locator("#disputed-steps [data-step]").first
    step.get_by_text("Member by member").press("Enter")
    expect(step.locator(".voices")).to_be_visible()

    page.get_by_role("button", name="Trace every dissent").click()
    expect(page.locator("#disputes :is(button, .searching)")).to_have_count(0)
    expect(page.locator("#agenda li")).to_have_count(5)
    page.set_viewport_size({"width": 375, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


@pytest.mark.slow
def test_a_long_tracing_is_stopped_and_what_it_has_found_stays(page):
    upload(page, panel("actions", objects=120))
    tab(page, "Does it matter?")
    press(page, "Find the best plan")
    page.get_by_role("button", name="Trace every dissent").click()
    searching = page.locator("#disputes .searching")
    expect(searching).to_contain_text("Finding what each dispute turns on")
    expect(page.locator("#agenda")).to_contain_text("Still searching")  # where the button was
    searching.get_by_role("button", name="Stop").click()
    expect(searching).to_have_count(0)
    expect(page.get_by_role("button", name="Trace every dissent")).to_be_visible()  # some are left
    expect(page.locator("#losses tbody tr")).to_have_count(15)
    expect(page.locator("#agenda li")).to_have_count(5)

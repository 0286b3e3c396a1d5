"""How the Plan and Explore pages read with long names, large amounts, or no plan."""

from decimal import Decimal

import pytest
from playwright.sync_api import expect

from matrixapp.study.schema import Limit
from tests.browser.steps import tab, upload
from tests.support.studies import take_or_leave

NAMES = ["Telecommunications Infrastructure Modernisation", "Pharmaceutical Laboratories", "Unbroken" * 15]
BROKEN_WORDS = """cells => cells.flatMap((cell) => {
    const text = cell.firstChild;
    return [...text.data.matchAll(/\\S+/g)].filter(({ 0: word, index }) => {
        const range = new Range();
        range.setStart(text, index);
        range.setEnd(text, index + word.length);
        return range.getClientRects().length > 1;
    }).map(([word]) => word);
})"""


def solve(page, study):
    upload(page, study)
    page.get_by_role("button", name="Find the best plan").click()
    expect(page.locator(".grounds")).to_be_visible()


@pytest.mark.parametrize("width", [1280, 390])
def test_only_a_name_without_spaces_breaks_and_the_page_never_scrolls_sideways(page, width):
    solve(
        page, take_or_leave([(name, Decimal("1234567.89"), Decimal("7654321.01")) for name in NAMES], 10**7)
    )
    page.set_viewport_size({"width": width, "height": 720})
    names = page.locator("#moves tbody th")
    expect(names).to_have_count(len(NAMES))
    assert names.evaluate_all(BROKEN_WORDS) == NAMES[-1:]
    assert page.evaluate("document.documentElement.scrollWidth") == width
    assert page.locator("#moves .scroll").evaluate("box => box.scrollWidth <= box.clientWidth")


def test_a_bound_and_a_step_are_worded_for_whether_there_is_a_plan(page):
    study = take_or_leave([("A", 6, 7), ("B", 5, 5)], 5)
    study.objects[0].required = True
    solve(page, study)
    expect(page.locator(".bounds")).to_have_text("at most")
    page.get_by_label("Budget, at most").fill("12")
    page.keyboard.press("Enter")
    expect(page.locator(".bounds")).to_have_text("of")
    tab(page, "Explore")
    expect(page.get_by_text("Click a step")).to_be_visible()

    study.limits.append(Limit("Too many", "count", min=3))
    page.goto("/")
    solve(page, study)
    tab(page, "Explore")
    expect(page.get_by_text("No amount gives a plan")).to_be_visible()
    expect(page.get_by_text("Click a step")).to_be_hidden()

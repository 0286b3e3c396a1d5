"""What a user does while a page's scripts are still arriving counts."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import open_university, upload
from tests.support.studies import university


@pytest.mark.parametrize("first", ["script", "server"])
def test_a_budget_entered_before_the_plans_script_has_loaded_is_solved(page, first):
    open_university(page)
    scripts = []
    page.route("**/plan/page.js", scripts.append, times=1)
    # The check that comes before any form is sent waits here.
    page.add_init_script(
        """const send = fetch, gate = new Promise((open) => (window.letThrough = open));
        window.fetch = async (url, ...rest) => {
            if (url.startsWith("/ready/")) window.isChecking = true, await gate;
            return send(url, ...rest);
        };"""
    )
    page.reload(wait_until="commit")
    page.wait_for_function("() => window.htmx && import('/static/site/page.js').then(() => true)")
    page.get_by_label("Total budget, at most").fill("30")
    page.keyboard.press("Enter")
    page.wait_for_function("() => window.isChecking")
    if first == "script":
        scripts[0].continue_()
        page.wait_for_load_state()
    page.evaluate("() => letThrough()")
    expect(page.locator("[data-value]")).to_have_text("30")
    if first == "script":
        # Leaving the box must not solve again: the new plan would close the menu that is being opened.
        box = page.get_by_label("Total budget, at most")
        box.evaluate("box => box.addEventListener('change', () => (window.isSentAgain = true))")
        box.blur()
        assert not page.evaluate("() => window.isSentAgain")


def test_a_budget_typed_before_the_plans_script_has_loaded_and_entered_after_is_solved_once(page):
    open_university(page)
    scripts, solves = [], []
    page.route("**/plan/page.js", scripts.append, times=1)
    page.on("request", lambda request: request.url.endswith("/solve/") and solves.append(request))
    with page.expect_request("**/plan/page.js"):
        page.reload(wait_until="commit")
    page.get_by_label("Total budget, at most").fill("30")
    scripts[0].continue_()
    page.wait_for_load_state()
    page.keyboard.press("Enter")
    expect(page.locator("[data-value]")).to_have_text("30")
    expect(page.locator("#plan")).to_have_attribute("aria-busy", "false")
    assert len(solves) == 1


def test_a_plan_asked_for_before_the_plans_script_has_loaded_is_found(page):
    upload(page, university())
    page.route(
        "**/plan/page.js", lambda route: route.fulfill(body="", content_type="text/javascript"), times=1
    )
    page.reload()
    page.get_by_role("button", name="Find the best plan").click()
    expect(page.locator("[data-value]")).to_have_text("38")

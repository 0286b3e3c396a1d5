"""The board's questions, put by clicks and keys."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import accept, open_university, press, tab, upload
from tests.browser.test_accessibility import barriers
from tests.support.studies import portfolio


def score(page):
    return page.get_by_label("Score", exact=True)


def set_limit(page, name, amount):
    with page.expect_response("**/solve/"):
        page.get_by_label(f"{name}, at most").fill(amount)
        page.keyboard.press("Enter")


def drag(page, name, area):
    page.get_by_role("button", name=name).first.drag_to(page.get_by_role("group", name=area), steps=4)
    expect(page.get_by_role("group", name=area).get_by_label(f"Undo the choice for {name}")).to_be_visible()


def test_a_click_on_the_frontier_shows_that_plan_and_sets_the_limit(page):
    open_university(page)
    tab(page, "Explore")
    expect(page.get_by_label("Frontier")).to_contain_text("Exact: 5 steps")
    expect(page.get_by_label("What holds the plan back")).to_contain_text(
        "Raised from 2 to 3: the score rises to 42"
    )
    page.locator("[data-frontier][data-drawn] .trace .point").nth(2).click(force=True)
    expect(page.get_by_label("The chosen step")).to_contain_text("20 buys a score of 30")
    press(page, "Set to 20: Total budget")
    expect(page.locator("[data-value]")).to_have_text("30")
    expect(page.get_by_label("Total budget, at most")).to_have_value("20")


def test_why_and_pinning_the_answer(page):
    open_university(page)
    page.get_by_role("link", name="Why W3?").click()
    expect(page.get_by_label("Answer")).to_contain_text("scores the same and costs 15 more")
    page.get_by_role("link", name="Why not Area 1?").click()
    expect(page.get_by_label("Answer")).to_contain_text("scores 4 less")
    assert not barriers(page, 1280)
    press(page, "Pin it as a limit")
    expect(page.locator("[data-value]")).to_have_text("34")
    expect(page.get_by_label("W3 must end in Area 1, at least")).to_have_value("1")


def test_a_conflict_is_named_and_repaired_in_one_click(page):
    open_university(page)
    set_limit(page, "Total budget", "5")
    set_limit(page, "Room in area 2", "2")
    expect(score(page)).to_contain_text("“Total budget” and “Room in area 2” cannot both hold")
    expect(page.get_by_label("Repairs").get_by_role("button")).to_have_text(["Set to 10", "Set to 3"])
    press(page, "Set to 10: Total budget")
    expect(page.locator("[data-value]")).to_have_text("26")


def test_dragging_the_papers_plan_shows_38_for_105_against_45(page):
    open_university(page)
    tab(page, "What about my plan?")
    drag(page, "W2", "Area 3")
    expect(score(page)).to_contain_text("breaks the limit “Room in area 3”")
    drag(page, "W3", "Area 4")
    drag(page, "W5", "Area 4")
    expect(score(page)).to_contain_text("My plan scores 38 for a cost of 105")
    expect(score(page)).to_contain_text("The best plan scores 38 for 45")
    tab(page, "More money")
    expect(page.locator("[data-frontier]").get_by_text("My plan: 38 for 105")).to_be_visible()


def test_the_keyboard_places_one_and_the_optimiser_the_rest(page):
    open_university(page)
    tab(page, "What about my plan?")
    page.get_by_role("button", name="W5").focus()
    for key in ("Enter", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(score(page)).to_contain_text("My plan scores 25 for a cost of 60")
    expect(page.get_by_role("button", name="W5 from Area 3")).to_be_focused()
    press(page, "Keep these and optimise the rest")
    expect(score(page)).to_contain_text("My plan scores 38 for a cost of 100")
    press(page, "Use as the plan")
    expect(score(page)).to_contain_text("chosen by hand")


def test_plans_that_differ_are_asked_for_and_one_is_taken(page):
    open_university(page)
    tab(page, "What else is as good?")
    page.get_by_label("that differ in at least").fill("5")
    press(page, "Show")
    with page.expect_navigation():
        page.get_by_role("link", name="3", exact=True).click()
    expect(page.get_by_label("The best plans")).to_contain_text("in at least 5 faculties")
    expect(page.get_by_text("Proven:")).to_be_visible()
    score = page.locator(".total td").nth(1).inner_text()
    press(page, "Use plan 2")
    expect(page.locator("[data-value]")).to_have_text(score)


def test_another_plan_is_taken_accepted_and_carried_into_the_next_period(page):
    open_university(page)
    tab(page, "What else is as good?")
    expect(page.get_by_label("The best plans")).to_contain_text("All 5 tie")
    press(page, "Use plan 2")
    expect(page.locator("[data-cost]")).to_have_text("55")
    accept(page, "Fewer moves")
    page.get_by_role("link", name="Report", exact=True).click()
    expect(page.get_by_role("main")).to_contain_text("Fewer moves")
    with page.expect_download() as download:
        page.get_by_role("link", name="Slides").click()
    assert download.value.suggested_filename.endswith("-plan.pptx")
    page.get_by_role("link", name="Back to the plan").click()
    page.get_by_role("link", name="Start the next period").click()
    press(page, "Create the study")
    expect(page.locator(".today-score")).to_contain_text("Score 38")


def test_a_scenario_is_copied_changed_and_compared(page):
    open_university(page)
    page.get_by_text("Scenario:").click()
    page.get_by_role("link", name="Copy this scenario").click()
    page.get_by_label("Name").fill("Lean")
    press(page, "Copy")
    set_limit(page, "Total budget", "20")
    expect(page.locator("[data-value]")).to_have_text("30")
    tab(page, "History")
    expect(page.get_by_role("row").nth(1)).to_contain_text("Total budget: at most 120 → 20")
    page.get_by_text("Scenario:").click()
    page.get_by_role("link", name="Compare scenarios").click()
    expect(page.locator("[data-chart][data-drawn]")).to_have_count(2)
    lean = page.get_by_role("region", name="Lean")
    expect(lean).to_contain_text("Against “Base”, it scores 8 less and costs 25 less")
    expect(page.get_by_role("region", name="Base").get_by_role("listitem")).to_contain_text(["W3"])
    assert not barriers(page, 1280)
    expect(page.get_by_role("row", name="Cost").get_by_role("cell")).to_have_text(["45", "20"])
    expect(page.get_by_role("row", name="W3").get_by_role("cell")).to_have_text(["→ Area 4", "Stays"])


def reload_frontier(page):
    """As when its search has found something new."""
    page.evaluate("""() => new Promise((done) => {
        const part = document.querySelector("#frontier");
        part.addEventListener("htmx:afterRequest", (event) => event.target === part && done());
        htmx.trigger(part, "answered");
    })""")


def click_stop_across_a_reload(page):
    page.locator("#frontier").get_by_role("button", name="Stop").hover()
    page.mouse.down()
    reload_frontier(page)
    page.mouse.up()


def enter_stop_after_a_reload(page):
    page.evaluate("document.querySelector('#frontier .searching button').focus()")
    reload_frontier(page)
    page.keyboard.press("Enter")


@pytest.mark.parametrize("stop", [click_stop_across_a_reload, enter_stop_after_a_reload])
def test_a_long_frontier_shows_its_progress_and_is_labelled_when_stopped(page, stop):
    upload(page, portfolio(20_000, groups=0, by_size=1))
    tab(page, "Explore")
    press(page, "Find the best plan")
    frontier = page.get_by_label("Frontier")
    expect(frontier).to_contain_text("steps so far")
    expect(frontier.locator("[data-drawn]")).to_be_visible()
    with page.expect_request("**/stop/"):
        stop(page)
    expect(frontier).to_contain_text("Sampled")
    expect(frontier.get_by_role("button", name="Search for longer")).to_be_visible()

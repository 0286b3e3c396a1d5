import pytest
from playwright.sync_api import expect

from tests.browser.steps import colleague, press, tab, upload
from tests.browser.test_accessibility import barriers
from tests.support.panels import STRENGTH, rated_study

RESEARCH, TEACHING, REPUTATION = STRENGTH


def follow(page, name):
    with page.expect_navigation():
        page.get_by_role("link", name=name).first.click()


@pytest.mark.parametrize("width", [1280, 390])
def test_an_editor_weighs_goes_back_takes_what_fits_and_uses_the_weights(page, width):
    upload(page, rated_study())
    tab(page, "Criteria")
    page.set_viewport_size({"width": width, "height": 800})
    follow(page, "Help me weigh these")
    press(page, f"{RESEARCH}: Much more")
    follow(page, "Back")
    expect(page.locator(".pair [aria-current]")).to_have_text(f"{RESEARCH}: Much more")
    press(page, f"{RESEARCH}: Clearly more")
    page.reload()
    expect(page.get_by_role("heading", name="Question 2 of 3")).to_be_focused()
    found = barriers(page, width)
    press(page, f"{TEACHING}: Clearly more")
    press(page, f"{REPUTATION}: Vastly more")
    expect(page.get_by_text("Some answers clash")).to_be_visible()
    expect(page.get_by_role("button", name="Use these weights")).to_be_enabled()
    assert not found + barriers(page, width)
    with page.expect_navigation():
        page.locator(".entries li", has_text=f"You said: {REPUTATION}").get_by_role(
            "link", name="Take this"
        ).click()
    expect(page.get_by_text("The answers fit together")).to_be_visible()
    follow(page, "Eigenvector")
    expect(page.get_by_text("By the eigenvector method")).to_be_visible()
    press(page, "Use these weights")
    weights = page.get_by_role("table", name="Criteria of Strength").locator("[data-column=weight]")
    assert [weights.nth(k).input_value() for k in range(3)] == ["0.6923", "0.2308", "0.0769"]


def test_the_offers_appear_as_criteria_are_named(page):
    study = rated_study()
    study.matrix.x.criteria, study.matrix.y.criteria = [], []
    for item in study.objects:
        item.ratings = None
    upload(page, study)
    tab(page, "Criteria")
    panel, weigh = (
        page.get_by_role("main").get_by_role("link", name=name) for name in ("Ask a panel", "Help me")
    )
    expect(panel).to_have_count(0)
    names = page.get_by_role("table", name="Criteria of Strength").locator("[data-column=name]")
    for number, name in enumerate((RESEARCH, TEACHING)):
        expect(weigh).to_have_count(0)
        names.nth(number).fill(name)
        names.nth(number).press("Enter")
        expect(panel).to_be_visible()
    follow(page, "Help me weigh these")
    expect(page.get_by_role("heading", name="Question 1 of 1")).to_be_visible()


def test_a_decision_maker_ranks_the_areas_once_no_edit_is_unsaved(page, browser):
    upload(page, rated_study())
    decider = colleague(page, browser, "rector", "Decision maker")
    tab(decider, "Criteria")
    expect(decider.get_by_role("link", name="Help me weigh these")).to_have_count(0)
    tab(decider, "Matrix")
    decider.get_by_label("Rank of area 1").fill("8")
    expect(decider.get_by_text("first save or discard your changes")).to_be_visible()
    expect(decider.get_by_role("link", name="Help me rank these")).to_be_hidden()
    press(decider, "Save the matrix")
    follow(decider, "Help me rank these")
    for choice in ("Invest: A little more", "About the same", "I can’t judge"):
        press(decider, choice)
    press(decider, "Use these ranks")
    assert [decider.get_by_label(f"Rank of area {k}").input_value() for k in (1, 2, 3)] == ["8", "4", "4"]
    decider.close()

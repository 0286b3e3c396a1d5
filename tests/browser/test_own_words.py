"""Rules, repairs and names, as a list of projects or a right-to-left study shows them."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import press, tab, upload
from tests.browser.test_accessibility import barriers
from tests.support.lists import project_list
from tests.support.studies import study_of

DOGS, STARS = "כלבים", "כוכבים"
LONG = "Faculty of Electrical Engineering, Computer Science and Telecommunications"
LEFT_EDGES = """(element, words) => {
  const text = element.firstChild, range = new Range();
  return words.map((word) => {
    range.setStart(text, text.data.indexOf(word));
    range.setEnd(text, text.data.indexOf(word) + word.length);
    return range.getBoundingClientRect().left;
  });
}"""


def solve_one_move(page, name, origin, to):
    study = study_of(
        {
            "format": 1,
            "name": "One move",
            "areas": [{"name": origin}, {"name": to, "value": 8}],
            "objects": [{"name": name, "area": origin}],
            "moves": [{"object": name, "to": to, "cost": 10}],
        }
    )
    upload(page, study)
    page.get_by_role("button", name="Find the best plan").click()
    expect(page.locator("[data-value]")).to_have_text("8")


def test_a_rule_that_the_must_haves_break_is_repaired_in_one_click(page):
    upload(page, project_list(must_haves=["Audit", "Archive"]))
    tab(page, "Limits")
    page.get_by_role("link", name="Add a rule").click()
    page.get_by_label("Project", exact=True).fill("Audit")
    page.get_by_label("Rule", exact=True).select_option("excludes")
    page.get_by_label("Other project").fill("Archive")
    expect(page.locator("#sentence")).to_have_text("Audit excludes Archive")
    assert not barriers(page, 1280)
    press(page, "Save the rule")
    press(page, "Find the best plan")
    repairs = page.get_by_label("Repairs")
    expect(repairs.get_by_role("button")).to_have_text(["Switch off", "Make optional", "Make optional"])
    offer = repairs.get_by_role("listitem").filter(has=page.get_by_label("Make optional: Audit"))
    expect(offer).to_contain_text("Then the plan is worth 16 for €1,000")
    offer.get_by_text("See that plan").click()
    expect(offer.get_by_role("listitem")).to_have_text(["Portal", "Platform", "Archive"])
    assert not barriers(page, 1280)
    press(page, "Make optional: Audit")
    expect(page.locator("[data-value]")).to_have_text("16")


def test_the_arrow_points_from_one_right_to_left_name_to_the_other(page):
    solve_one_move(page, "תיק", DOGS, STARS)
    tab(page, "Safe bets")
    move = page.get_by_label("Safe bets").locator("tbody th span").first
    origin, arrow, end = move.evaluate(LEFT_EDGES, [DOGS, "→", STARS])
    assert origin < arrow < end


@pytest.mark.parametrize("width", [1280, 390])
def test_a_long_name_is_whole_where_it_is_picked_and_placed(page, width):
    solve_one_move(page, LONG, "Hold", "Invest")
    for question, holder in (("Why", ".picker summary b"), ("What about my plan?", ".grip")):
        page.set_viewport_size({"width": 1280, "height": 720})
        tab(page, question)
        page.set_viewport_size({"width": width, "height": 720})
        name = page.locator(holder)
        expect(name).to_have_text(LONG)
        assert name.evaluate(
            "(e) => e.scrollWidth <= e.clientWidth && e.getBoundingClientRect().right < innerWidth"
        )

import pytest
from playwright.sync_api import expect

from tests.browser.steps import colleague, press, upload
from tests.browser.test_accessibility import barriers
from tests.support.panels import MEMBERS, panel_study


def disputed_study():
    study = panel_study()
    for member, rating in zip(study.panel.members, (1, 5, None), strict=True):
        member.ratings["Law"]["Teaching quality"] = rating
    study.panel.members[2].note = "The figures on <b>employment</b> are old."
    return study


@pytest.mark.parametrize("width", [1280, 390])
def test_an_editor_reads_the_spread_sees_the_places_and_applies_the_result(page, width):
    upload(page, disputed_study())
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(f"{page.url}panel/result/")
    expect(page.get_by_text("The figures on <b>employment</b> are old.")).to_be_visible()
    page.get_by_role("button", name="1 to 5").first.press("Enter")
    said = page.locator(":popover-open")
    expect(said.get_by_role("heading")).to_have_text("Law: Teaching quality")
    expect(said.locator("dd")).to_have_text([MEMBERS[1], MEMBERS[0], MEMBERS[2]])
    page.keyboard.press("Escape")
    page.evaluate("document.querySelectorAll('main details').forEach((each) => (each.open = true))")
    found = barriers(page, width)

    page.get_by_role("link", name="Law", exact=True).click()
    chart = page.locator("[data-chart][data-drawn]")
    for word in ("The panel", "Finance", "Vice-Rector", "Innovation"):
        expect(chart).to_contain_text(word)
    expect(page.get_by_role("rowheader")).to_have_count(4)
    assert not found + barriers(page, width)

    page.get_by_role("link", name="The panel’s result").click()
    press(page, "Apply the result")
    expect(page.get_by_text("The result is applied")).to_be_visible()


def test_a_viewer_reads_the_result_and_cannot_apply_it(page, browser):
    upload(page, disputed_study())
    viewer = colleague(page, browser, "trustee", "Viewer")
    viewer.goto(f"{page.url}panel/result/")
    expect(viewer.get_by_text("until an owner or an analyst applies it")).to_be_visible()
    expect(viewer.get_by_role("button", name="Apply the result")).to_have_count(0)
    viewer.locator(".far-apart").first.click()
    expect(viewer.locator(":popover-open")).to_contain_text("Could not judge")
    viewer.close()

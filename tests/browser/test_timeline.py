"""Pinning steps on the timeline, and stepping the matrix through the years."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import upload
from tests.browser.test_accessibility import barriers
from tests.support.roadmap_pages import coached, products, works


def solve(page, study):
    upload(page, study)
    page.get_by_role("button", name="Find the best plan").click()
    expect(page.locator(".verdict")).to_contain_text("Proven best")


def lane(page, name):
    return page.locator(".lane", has=page.locator("b", has_text=name))


def expect_order(page, *names):
    expect(page.locator(".lane b")).to_have_text(names)
    expect(page.locator("#plan")).to_have_attribute("data-progress", "")


def drag(page, name, periods):
    bar = lane(page, name).locator(".step-bar")
    bar.hover()
    box = bar.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * (periods + 0.5), box["y"] + 5, steps=4)
    page.mouse.up()


def test_a_dragged_bar_is_pinned_and_the_rest_is_planned_around_it(page):
    solve(page, works())
    expect_order(page, "Quay", "Shed", "Gate")
    drag(page, "Gate", -2)
    expect_order(page, "Gate", "Quay", "Shed")
    expect(lane(page, "Gate")).to_contain_text("pinned")
    expect(page.locator(".lane details[open]")).to_have_count(0)

    drag(page, "Quay", -1)
    expect(page.locator("#verdict")).to_contain_text("“Budget” in 2027")
    page.locator(".pins").get_by_role("button", name="Unpin: Gate must be finished in 2027").click()
    expect_order(page, "Quay", "Shed", "Gate")


def test_a_step_is_pinned_from_the_keyboard_and_keeps_the_focus(page):
    solve(page, works())
    track = lane(page, "Quay").locator("summary")
    track.press("ArrowRight")
    track.press("Escape")
    expect(page.locator(".moved")).to_have_count(0)
    for _ in range(3):
        track.press("ArrowRight")
    expect(page.locator("#pin-status")).to_contain_text("Start in 2029")
    track.press("Enter")
    expect_order(page, "Shed", "Gate", "Quay")
    expect(track).to_be_focused()

    page.keyboard.press("Enter")
    lane(page, "Quay").get_by_role("button", name="Unpin").press("Enter")
    expect_order(page, "Quay", "Shed", "Gate")


def test_the_form_pins_without_any_script(page, browser, site):
    solve(page, works())
    plain = browser.new_context(storage_state=site.cookies, java_script_enabled=False).new_page()
    plain.goto(page.url)
    lane(plain, "Gate").locator("summary").click()
    lane(plain, "Gate").get_by_label("Start in").select_option(label="2027")
    lane(plain, "Gate").get_by_role("button", name="Pin", exact=True).click()
    expect(plain.locator(".pins")).to_contain_text("Gate must be finished in 2027")
    plain.context.close()


def test_one_year_s_budget_is_changed_in_place(page):
    solve(page, works())
    box = page.get_by_label("Budget in 2027, at most")
    box.fill("200")
    box.press("Enter")
    expect(lane(page, "Shed")).to_contain_text("in 2027")
    expect(box).to_be_focused()


def test_the_matrix_steps_through_the_years(page):
    solve(page, products())
    chart = page.locator("[data-chart]")
    expect(chart).to_have_attribute("data-period", "2")
    page.get_by_role("radio", name="Today").check()
    expect(chart).to_have_attribute("data-drawn", "today")
    page.keyboard.press("ArrowRight")
    expect(chart).to_have_attribute("data-period", "0")
    chart.locator("text", has_text="Phones").hover()
    expect(page.locator(".chart-tip")).to_contain_text("On its way to Stars, due in 2028")

    drag(page, "Phones", 0.5)
    expect(lane(page, "Phones")).to_contain_text("from 2028 to 2029")
    expect(chart).to_have_attribute("data-period", "0")


@pytest.mark.parametrize("width", [1280, 390])
def test_a_roadmap_has_no_serious_barrier_and_fits_the_screen(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    found = []
    for study in (products(), coached(), works([f"Project {k}" for k in range(30)], budget=1_000_000)):
        page.goto("/")
        solve(page, study)
        page.locator(".lane summary").first.click()
        found += barriers(page, width)
        page.get_by_role("button", name="Pin", exact=True).first.click()
        expect(page.locator("#plan[data-progress=''][aria-busy=false] .is-pinned")).to_be_visible()
        page.wait_for_timeout(500)  # the cards fade back in
        found += barriers(page, width)
    assert not found, "\n".join(map(str, found))


def test_the_bars_keep_their_colour_on_paper(page):
    solve(page, products())
    page.emulate_media(media="print")
    for bar in (".step-bar", ".years .columns .spent"):
        expect(page.locator(bar).first).to_have_css("print-color-adjust", "exact")
    expect(page.get_by_role("link", name="Why Phones?")).to_be_hidden()


def test_with_few_years_a_long_name_has_one_line(page):
    name = "Warehouse automation compliance upgrade"
    solve(page, works([name, "Shed"]))
    long, short = (lane(page, each).locator("b").bounding_box() for each in (name, "Shed"))
    assert long["height"] == short["height"]

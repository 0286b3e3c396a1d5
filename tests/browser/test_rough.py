from playwright.sync_api import expect

from tests.browser.steps import open_university, press, saved, tab


def test_a_range_is_typed_and_the_control_moved(page):
    open_university(page)
    expect(page.get_by_role("slider")).to_have_count(0)
    tab(page, "Move costs")
    cell = page.get_by_label("W3 to Area 4")
    cell.fill("125/25/20")
    cell.press("Enter")
    expect(page.get_by_role("alert").filter(has_text="out of order")).to_be_visible()
    cell.fill("20/25/125")
    cell.press("Enter")
    saved(page)
    tab(page, "Plan")
    press(page, "Solve again")
    expect(page.get_by_label("Score", exact=True)).to_contain_text("cost 45 (40 to 145)")
    page.get_by_role("link", name="Will it hold?").click()
    expect(page.locator("[data-chance]")).to_have_text("6%")
    expect(page.get_by_label("What caution costs")).to_contain_text("Each point is proven best")
    page.get_by_role("link", name="Safe bets").click()
    expect(page.get_by_label("Ranks", exact=True)).to_contain_text("Exact")
    tab(page, "Plan")
    page.get_by_role("slider").press("End")
    expect(page.locator("[data-cost]")).to_have_text("60")
    expect(page.locator("#caution")).to_contain_text("Worst case")


def test_a_threshold_is_dragged_softened_and_saved(page):
    open_university(page)
    tab(page, "Matrix")
    page.get_by_role("link", name="Drag or soften a threshold of the x axis").click()
    plot = page.locator("[data-sweep][data-drawn] .nsewdrag").first.bounding_box()
    page.mouse.move(plot["x"] + plot["width"] * 0.5, plot["y"] + 50)
    page.mouse.down()
    page.mouse.move(plot["x"] + plot["width"] * 0.62, plot["y"] + 50, steps=3)
    page.mouse.up()
    expect(page.get_by_label("Preview")).to_contain_text(
        "1 changes area: W4 → Area 1. Today's score goes from 22 to 18"
    )
    page.get_by_role("textbox", name="Threshold").fill("80")
    page.get_by_label("Soft margin").fill("10")
    expect(page.get_by_label("Preview")).to_contain_text("Nothing changes area")
    page.get_by_label("Soft margin").fill("11")
    expect(page.get_by_label("Preview")).to_contain_text("W4 (95% Area 2, 5% Area 1)")
    press(page, "Save this threshold")
    expect(page.locator(".today-score")).to_contain_text("Score 21.8")

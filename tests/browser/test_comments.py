"""A viewer questions a step, and the owner answers it."""

from playwright.sync_api import expect

from tests.browser.steps import colleague, open_university, press


def test_a_viewers_comment_on_a_step_outlives_a_new_solve_and_is_settled(page, browser):
    open_university(page)
    viewer = colleague(page, browser, "vera", "Viewer")
    viewer.locator(".comment-link").first.click()
    viewer.get_by_label("Your comment").fill("Why this <year>?")
    press(viewer, "Add the comment")
    expect(viewer.locator(".comment-link").first).to_have_text("1")
    viewer.close()

    page.get_by_label("Total budget, at most").fill("0")
    page.keyboard.press("Enter")
    card = page.get_by_role("region", name="Comments")
    expect(card).to_contain_text("not in this plan")
    expect(card).to_contain_text("Why this <year>?")
    press(page, "Mark settled")
    expect(card).to_be_hidden()
    page.get_by_role("link", name="Comments", exact=True).click()
    page.get_by_text("1 settled").click()
    expect(page.get_by_text("Settled by dean")).to_be_visible()

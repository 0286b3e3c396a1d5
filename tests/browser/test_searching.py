import re

from playwright.sync_api import expect

from tests.browser.steps import upload
from tests.support.studies import hard_study


def test_watching_a_hard_run_and_stopping_it(page):
    def score():
        return int(page.locator("[data-value]").inner_text().replace(",", ""))

    upload(page, hard_study())
    card = page.get_by_label("Score")
    card.get_by_role("button", name="Find the best plan").click()
    expect(card).to_contain_text(re.compile(r"Best so far [\d,]+, within 0\.\d+% of the best possible"))
    expect(card.get_by_role("button", name="Accept")).to_have_count(0)
    seen = score()
    card.get_by_role("button", name="Stop").click()
    expect(card).to_contain_text("not yet proven")
    kept = score()
    assert kept >= seen
    expect(page.locator("[data-drawn=both] canvas").first).to_be_attached()  # WebGL
    expect(page.get_by_text("Between areas", exact=True)).to_be_visible()

    card.get_by_role("button", name="Keep searching").click()
    card.get_by_role("button", name="Stop").click()
    expect(card.get_by_role("button", name="Accept")).to_be_visible()
    assert score() >= kept
    name = page.locator("#moves tbody th").nth(3).inner_text()
    page.get_by_label("Find in the plan").fill(name)
    expect(page.locator("#moves tbody tr").first).to_contain_text(name)

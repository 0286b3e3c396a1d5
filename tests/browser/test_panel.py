"""From a dean's spreadsheet, by way of three phones, to the one step that the committee has to discuss."""

import pytest
from playwright.sync_api import expect

from tests.browser.panel_steps import all_saved, fits, follow, phone, rate, start_panel
from tests.browser.steps import press, tab
from tests.browser.test_journeys import User, confirm_twelve_faculties, rows_of

MEMBERS = ["Vice-Rector for Education", "Dean of Research and Innovation", "Head of Finance"]
FAVOURITE = "Student demand"  # matters twice as much as any other, to every member
# With weights of 1/2, 1/4 and 1/4 this takes the faculty from 2 to 2.5, over the line at 7/3, so that for
# this member it needs no move. The mean of the three ratings leaves it below the line.
DISSENTER, DISPUTED, HER_RATING = "Head of Finance", "Engineering and Architecture", 3
SHARED = [
    "Medicine and Health Sciences",
    "Business and Economics",
    "Computer and Data Science",
    "Music and Performing Arts",
]


def bring_and_price(page):
    user = User(page)
    user.bring("twelve-faculties.xlsx")
    confirm_twelve_faculties(user, page)
    user.type("Harvest or leave to Be selective, flat", "280,000")
    user.type("Be selective to Invest, flat", "450,000")
    user.press("Find the best plan")
    expect(page.locator(".verdict")).to_contain_text("Proven best")


def weigh(page):
    follow(page, "Start")
    for number in range(1, 20):  # 3 pairs of three criteria, and 16 of eight
        expect(page.get_by_text(f"Pair {number} of 19")).to_be_visible()
        assert fits(page)
        has_favourite = FAVOURITE in page.locator("#pair-first, #pair-second").all_inner_texts()
        press(page, f"{FAVOURITE}: A little more" if has_favourite else "About the same")
    expect(page.get_by_role("row", name=FAVOURITE)).to_contain_text("50%")


def rate_all(page, member):
    header, *rows = rows_of("twelve-faculties.xlsx", first=0)
    follow(page, "Continue")
    for row in rows:
        faculty, ratings = row[0], dict(zip(header[1:], map(int, row[1:]), strict=True))
        if (member, faculty) == (DISSENTER, DISPUTED):
            ratings[FAVOURITE] = HER_RATING
        expect(page.get_by_role("heading", name=faculty, exact=True)).to_be_visible()
        for criterion, rating in ratings.items():
            rate(page, criterion, rating)
        all_saved(page)
        assert fits(page)
        press(page, "Done" if row is rows[-1] else "Next faculty")
    expect(page.get_by_text("You have finished")).to_be_visible()


@pytest.mark.slow
def test_three_members_answer_on_their_phones_and_one_step_is_disputed(page, browser, site):
    bring_and_price(page)
    for member, link in zip(MEMBERS, start_panel(page, MEMBERS), strict=True):
        with phone(browser, link) as own:
            expect(own.get_by_role("heading", name=member)).to_be_visible()
            weigh(own)
            rate_all(own, member)
            secret = link.partition("#")[2]
            assert secret not in "".join([own.url, *own.requests, site.log.read_text()])

    expect(page.get_by_role("heading", name="3 of 3 members have finished")).to_be_visible()  # by itself
    follow(page, "Close the panel…")
    press(page, "Close the panel")
    press(page, "Apply the result")
    tab(page, "Plan")
    page.get_by_role("button", name="Solve again").click()
    expect(page.locator("[data-cost]")).to_have_text("1,400,000")

    tab(page, "Does it matter?")
    disputed = page.locator("#disputed-steps [data-step]")
    expect(disputed).to_have_count(1)
    for words in (DISPUTED, DISSENTER):
        expect(disputed).to_contain_text(words)
    for words in (DISPUTED, FAVOURITE):
        expect(page.locator("#agenda")).to_contain_text(words)
    for faculty in SHARED:
        expect(page.locator("#shared-steps")).to_contain_text(faculty)
    expect(page.locator("#shared-steps")).not_to_contain_text(DISPUTED)

"""Three real-looking files, from the home page to the right plan in at most 15 clicks."""

from bisect import bisect_right
from fractions import Fraction
from itertools import combinations

import pytest
from playwright.sync_api import expect

from tests.browser.steps import previewed
from tests.support.spreadsheets import rows_by_sheet
from tests.support.studies import ROOT

FILES = ROOT / "tests" / "files"


class User:
    """Counts clicks. Picking a file, or an entry of a list, takes two."""

    def __init__(self, page):
        self.page, self.clicks = page, 0

    def click(self, target, **how):
        self.clicks += 1
        target.click(**how)

    def type(self, label, text):
        self.click(self.page.get_by_label(label, exact=True))
        self.page.keyboard.type(text)

    def press(self, name):
        with self.page.expect_navigation():
            self.click(self.page.get_by_role("button", name=name, exact=True))

    def bring(self, name):
        self.click(self.page.get_by_role("link", name="Import a file"))
        self.clicks += 2
        with previewed(self.page):
            self.page.get_by_label("Choose a file").set_input_files(FILES / name)

    def sees(self, value, cost):
        expect(self.page.locator("[data-value], [data-cost]")).to_have_text([value, cost])
        expect(self.page.locator(".verdict")).to_contain_text("Proven best")
        assert self.clicks <= 15


@pytest.fixture
def user(page):
    return User(page)


def rows_of(name, first=1):
    rows, *_ = rows_by_sheet((FILES / name).read_bytes()).values()
    return rows[first:]


def best(moves, budget):
    """The gain and the cost of the best set of moves, by trying every set."""
    sets = (each for count in range(len(moves) + 1) for each in combinations(moves, count))
    totals = ((sum(gain for gain, _ in each), sum(cost for _, cost in each)) for each in sets)
    return max((each for each in totals if each[1] <= budget), key=lambda each: (each[0], -each[1]))


def ge_rank(*axes):
    means = (Fraction(int(sum(ratings)), len(ratings)) for ratings in axes)
    return [0, 0, 4, 8, 8][sum(bisect_right([Fraction(7, 3), Fraction(11, 3)], mean) for mean in means)]


def confirm_twelve_faculties(user, page):
    """From the preview of their file, with eight criteria on one axis and a budget."""
    user.click(page.get_by_label("Tick Competition"))
    user.click(page.get_by_label("Tick International appeal"), modifiers=["Shift"])
    user.clicks += 2
    with previewed(page):
        page.get_by_label("Make the ticked columns").select_option(label="Rates Competitive position")
    user.type("Budget", "1.5m")
    user.press("Confirm")


def test_twelve_faculties(user, page):
    user.bring("twelve-faculties.xlsx")
    expect(page.get_by_label("Make it")).to_have_value("ge")
    confirm_twelve_faculties(user, page)
    user.type("Harvest or leave to Be selective, flat", "280,000")
    user.type("Be selective to Invest, flat", "€450k")
    user.press("Find the best plan")

    ranks = [ge_rank(row[1:4], row[4:]) for row in rows_of("twelve-faculties.xlsx")]
    gain, cost = best([(4, 450_000 if rank else 280_000) for rank in ranks if rank < 8], 1_500_000)
    user.sees(str(sum(ranks) + gain), f"{cost:,}")


def test_eighteen_products(user, page):
    user.bring("eighteen-products.xlsx")
    with previewed(page):
        user.click(page.get_by_label("Weight the score by “Sales (€)”"))
    user.type("Budget (€)", "6,000,000")
    user.press("Confirm")
    user.type("Question marks to Stars, for each unit", "8%")
    user.type("Dogs to Cash cows, for each unit", "5%")
    user.press("Find the best plan")

    today, moves = 0, []
    for _, sales, own, rival, growth in rows_of("eighteen-products.xlsx"):
        sales, is_growing = int(sales), growth >= 0.1
        today += sales * [[0, 3], [6, 8]][own >= rival][is_growing]
        moves += [(5 * sales, sales * 8 // 100) if is_growing else (6 * sales, sales // 20)] * (own < rival)
    gain, cost = best(moves, 6_000_000)
    user.sees(f"{(today + gain) / 10**9:.4g} bn", f"€{cost:,}")
    expect(page.locator("[data-value] [title]")).to_have_attribute("title", f"{today + gain:,}")


def test_sixty_projects(user, page):
    user.bring("sixty-projects.xlsx")
    expect(page.get_by_label("What was understood")).to_contain_text("“Depends on” gives 20 new rules")
    expect(page.get_by_label("Analyst days", exact=True)).to_be_visible()
    user.type("Budget (€)", "10,000,000")
    user.type("Developer days", "18k")
    user.press("Confirm")
    expect(page.locator("[data-value]")).to_have_text("26,524,000")
    expect(page.get_by_label("Developer days, at most")).to_have_value("18,000")
    assert user.clicks <= 15

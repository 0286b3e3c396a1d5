"""From ratings and a cost for each point to a deck that says what to do. And the tutorial's second part."""

import re

from playwright.sync_api import expect
from pptx import Presentation

from tests.browser.steps import press, saved, tab
from tests.browser.test_journeys import User, confirm_twelve_faculties, ge_rank, rows_of
from tests.browser.test_tutorial import TEXT

BUDGET = 1_500_000


def slide_tables(page):
    page.locator("summary", has_text="Export").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Slides .pptx").click()
    slides = Presentation(download.value.path()).slides
    tables = (shape.table for slide in slides for shape in slide.shapes if shape.has_table)
    return [[[cell.text for cell in row.cells] for row in table.rows] for table in tables]


def ways_up(ratings, costs):
    """For each number of points added to an axis, its ratings and their cost, cheapest points first."""
    points = sorted(cost for rating, cost in zip(ratings, costs, strict=True) for _ in range(5 - int(rating)))
    return [([ratings[0] + k, *ratings[1:]], sum(points[:k])) for k in range(len(points) + 1)]


def best_plan(rows, costs):
    """The score and the cost, by dynamic programming over the faculties."""
    least = {0: 0}
    for row in rows:
        across, up = ways_up(row[1:4], costs[:3]), ways_up(row[4:], costs[3:])
        ways = {(ge_rank(x, y), a + b) for x, a in across for y, b in up}
        totals = {(score + rank, spent + cost) for score, spent in least.items() for rank, cost in ways}
        least = dict(sorted((each for each in totals if each[1] <= BUDGET), reverse=True))
    return max(least.items())


def test_from_twelve_faculties_to_a_deck_that_says_what_each_should_do(page):
    user, rows = User(page), rows_of("twelve-faculties.xlsx")
    user.bring("twelve-faculties.xlsx")
    confirm_twelve_faculties(user, page)
    page.get_by_role("link", name="Give a cost for one more point").click()
    header = rows_of("twelve-faculties.xlsx", first=0)[0][1:]
    costs = {criterion: 60_000 + 10_000 * (7 * k % 13) for k, criterion in enumerate(header)}
    for criterion, cost in costs.items():
        user.type(f"Cost of one more point of {criterion}", f"{cost:,}")
    user.press("Find the best plan")

    score, cost = best_plan(rows, list(costs.values()))
    expect(page.locator("[data-value], [data-cost]")).to_have_text([str(score), f"{cost:,}"])
    expect(page.locator(".verdict")).to_contain_text("Proven best")

    ratings = {row[0]: dict(zip(header, row[1:], strict=True)) for row in rows}
    listed = [row for table in slide_tables(page) if table[0][1:2] == ["What to do"] for row in table[1:]]
    spent = 0
    for faculty, action, change, price in (row for row in listed if row[0] != "Total"):
        criterion, (before, after) = action.removeprefix("Raise "), map(int, change.split(" → "))
        assert ratings[faculty][criterion] == before < after <= 5
        assert price == f"{(after - before) * costs[criterion]:,}"
        ratings[faculty][criterion], spent = after, spent + (after - before) * costs[criterion]
    then = [list(each.values()) for each in ratings.values()]
    assert (sum(ge_rank(each[:3], each[3:]) for each in then), spent) == (score, cost)


def test_the_second_part_of_the_tutorial(page):
    with page.expect_navigation():
        page.get_by_role("button", name="Northfield University").click()
    first, second = re.findall(r"scores (\d+) for (€[\d,]+\d)", TEXT)
    figures = page.locator("[data-value], [data-cost]")
    expect(figures).to_have_text(list(first))
    expect(page.locator("main")).to_contain_text(re.search(r"“(Hire two professors: .*?)”", TEXT)[1])

    tab(page, "Actions")
    name, adds, cost = re.search(r"name it \*\*(.*?)\*\*, and type `(.*?)` and `(.*?)`", TEXT).groups()
    page.get_by_placeholder("Add a name…").click()
    for text in (name, adds, cost):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    saved(page)
    tab(page, "Limits")
    press(page, "Find the best plan")
    expect(figures).to_have_text(list(second))
    expect(page.locator("main")).to_contain_text(name)

    tab(page, "What would lift it?")
    page.locator(".picker summary").click()
    page.get_by_role("link", name="Agriculture and Food").first.click()
    expect(page.get_by_label("Answer")).to_contain_text("must end in Invest")

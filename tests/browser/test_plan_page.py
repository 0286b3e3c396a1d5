"""The Plan page on a projector and on a phone."""

from decimal import Decimal

import pytest
from playwright.sync_api import expect

from tests.browser.steps import colleague, open_university, tab, upload
from tests.support.studies import study_of, take_or_leave, university_data

FACULTIES = ["Electrical Engineering and Computer Science", "Theology and Religious Studies"]
CODE = "CAPEX_2027_Northern_Region_Warehouse_Automation_And_Cold_Storage_Extension_Phase_01"
STICKING_OUT = """card => [...card.querySelectorAll("*")].filter(each => {
    const [inner, outer] = [each.getBoundingClientRect(), card.getBoundingClientRect()];
    const isCut = each.matches("input") && each.scrollWidth > each.clientWidth;
    return each.checkVisibility() && !each.closest(".unseen") && (isCut || inner.right > outer.right);
}).map(each => each.outerHTML.slice(0, 80))"""


def with_large_amounts():
    """The university, with long names and a budget of eight figures."""
    data = university_data() | {"currency": "€"}
    names = {item["name"]: f"{FACULTIES[k % 2]} {k}" for k, item in enumerate(data["objects"])}
    for item in data["objects"]:
        item["name"] = names[item["name"]]
    for move in data["moves"]:
        move.update(object=names[move["object"]], cost=move["cost"] * 123_456)
    budget = {"name": "Development budget for 2027 to 2030", "measure": "cost", "max": 12_500_000}
    return study_of(data | {"limits": [budget, *data["limits"][2:]]})


def solve(page, study):
    upload(page, study)
    page.get_by_role("button", name="Find the best plan").click()
    expect(page.locator(".verdict")).to_contain_text("Proven best")


def bottom(locator):
    box = locator.bounding_box()
    return box["y"] + box["height"]


def test_the_answer_the_budget_accept_and_the_first_moves_fit_a_projector(page):
    solve(page, with_large_amounts())
    chart = page.locator("[data-chart]")
    for part in (
        page.locator(".headline"),
        page.get_by_label("Development budget for 2027 to 2030, at most"),
        page.get_by_role("button", name="Accept…"),
        page.locator("#moves tbody th").nth(1),
    ):
        assert bottom(part) <= 720
    assert chart.bounding_box()["width"] > 1280 / 2
    assert page.get_by_text("Development budget for").first.bounding_box()["height"] < 25  # one line


def test_on_a_phone_the_sentence_comes_before_the_matrix(page):
    open_university(page)
    page.set_viewport_size({"width": 390, "height": 720})
    assert bottom(page.locator(".headline")) < page.locator("#chart").bounding_box()["y"] < 720 / 2


@pytest.mark.parametrize(
    "study",
    [
        with_large_amounts(),
        take_or_leave([(CODE, Decimal(1) / 3, Decimal(2) / 3), ("B", 10**12, 10**15)], 10**13),
    ],
    ids=["long names", "many digits"],
)
def test_no_name_or_amount_is_cut_or_sticks_out(page, study):
    solve(page, study)
    for width in (1280, 390):
        page.set_viewport_size({"width": width, "height": 720})
        for card in page.locator(".split.plan > .stack .card").all():
            assert card.evaluate(STICKING_OUT) == []


@pytest.mark.parametrize("width", [1280, 390])
def test_every_page_is_reached_from_the_header_and_its_menus_fit_the_screen(page, width):
    open_university(page)
    page.set_viewport_size({"width": width, "height": 720})
    for name in ("Criteria", "Best combination", "Words", "Safe bets", "History", "Settings", "Costs"):
        tab(page, name)
    for menu in page.get_by_role("banner").locator(".menu").all():
        menu.locator("summary").click()
        box = menu.locator("> div").bounding_box()
        assert 0 <= box["x"] <= width - box["width"]
        page.keyboard.press("Escape")


def test_a_long_username_and_a_role_leave_room_for_the_study_s_name(page, browser):
    open_university(page)
    rector = colleague(page, browser, "rector.of.the.university", "Decision maker")
    for width in (1280, 1201, 901, 800, 390):
        rector.set_viewport_size({"width": width, "height": 720})
        assert rector.get_by_role("heading", level=1).bounding_box()["height"] < 45, width  # two lines
        assert rector.evaluate("document.documentElement.scrollWidth") == width
    rector.close()

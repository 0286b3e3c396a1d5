"""The main chart as the browser really draws it, and what a user can do on it."""

from itertools import combinations

import pytest
from playwright.sync_api import expect

from matrixapp.study.format.files import write_study
from matrixapp.study.matrix.presets import PRESETS
from matrixapp.study.schema import DefaultCost, Limit, Object
from tests.browser.steps import bring, open_university, upload
from tests.support.crowds import crowded_matrix
from tests.support.legibility import squashed
from tests.support.studies import take_or_leave

MEASURED = """chart => {
    const box = (element) => element.getBoundingClientRect().toJSON();
    const texts = [...chart.querySelectorAll("text")].map((one) => ({ ...box(one), words: one.textContent }));
    return { texts, svg: box(chart.querySelector("svg")), card: box(chart.closest(".card")) };
}"""


def settled(page):
    """The chart, once it has been drawn for the width that it has now."""
    chart = page.locator("[data-chart][data-drawn]")
    expect(chart).to_be_visible()
    page.wait_for_function(
        """() => {
            const chart = document.querySelector("[data-chart][data-drawn]");
            const spare = chart?.clientWidth - chart?.querySelector("svg").viewBox.baseVal.width;
            return spare > -1 && spare < 20;
        }"""
    )
    return chart


def check_legible(page, study):
    chart = settled(page)
    if page.get_by_role("button", name="Show the key").count():
        page.get_by_role("button", name="Show the key").click()
        expect(page.get_by_role("button", name="Hide the key")).to_be_visible()
    measured = chart.evaluate(MEASURED)
    texts, svg = measured["texts"], measured["svg"]
    for a, b in combinations(texts, 2):
        shared = (
            a["right"] - b["left"],
            b["right"] - a["left"],
            a["bottom"] - b["top"],
            b["bottom"] - a["top"],
        )
        assert min(shared) < 1, (a, b)
    for text in texts:
        assert all(text[edge] > svg[edge] - 1 for edge in ("left", "top")), text
        assert all(text[edge] < svg[edge] + 1 for edge in ("right", "bottom")), text
    written = [squashed(text["words"]) for text in texts]
    assert [item.name for item in study.objects if written.count(squashed(item.name)) != 1] == []
    assert svg["bottom"] <= measured["card"]["bottom"]
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize(("seed", "count"), [(1, 12), (4, 25), (5, 60)])
def test_rendered_text_is_whole_and_never_overlaps(page, seed, count):
    study, _ = crowded_matrix(seed, count)
    study.default_costs = [
        DefaultCost(area.name, "Invest", 1) for area in study.areas if area.name != "Invest"
    ]
    study.limits = [Limit("Budget", "cost", max=5)]
    bring(page, "study.json", write_study(study))
    check_legible(page, study)
    page.get_by_role("button", name="Confirm", exact=True).click()
    page.get_by_role("button", name="Find the best plan").click()
    expect(page.locator("[data-drawn=both]")).to_be_visible()
    for width in (1280, 390, 1900):
        page.set_viewport_size({"width": width, "height": 720})
        check_legible(page, study)


def test_on_a_phone_a_long_key_is_folded_so_that_the_limits_are_near(page):
    study = take_or_leave([(f"Refurbishment of lecture hall {k}", k, k * 7 % 31) for k in range(1, 61)], 99)
    upload(page, study)
    page.set_viewport_size({"width": 390, "height": 720})
    chart, limits = settled(page), page.locator(".gauges")

    def distance():
        return limits.bounding_box()["y"] - chart.bounding_box()["y"]

    assert distance() < 560
    check_legible(page, study)
    assert distance() > 900
    page.get_by_role("button", name="Hide the key").press("Enter")
    expect(page.get_by_role("button", name="Show the key")).to_be_focused()
    assert distance() < 560
    page.set_viewport_size({"width": 1280, "height": 720})
    expect(page.locator(".chart-key")).to_have_count(0)


def test_text_in_a_wider_font_is_squeezed_into_its_room(page):
    study, _ = crowded_matrix(4, 25)
    upload(page, study)
    page.add_style_tag(content="[data-chart] text { font-family: monospace; letter-spacing: 1px; }")
    page.set_viewport_size({"width": 1100, "height": 720})
    check_legible(page, study)


def test_views_and_hover(page):
    open_university(page)
    markers = page.locator("[data-chart] .marker")
    expect(markers).to_have_count(10)  # seven planned, three origins
    page.get_by_role("radiogroup", name="Show").get_by_text("Today").click()
    expect(page.locator("[data-drawn=today] .marker[fill='#ffffff']")).to_have_count(7)
    markers.first.hover(force=True)
    expect(page.locator(".chart-tip b")).to_have_text(markers.first.get_attribute("data-name"))


def test_a_crowd_is_named_by_search_and_by_zoom(page):
    study = PRESETS["bcg"].study("Cheeses")
    study.objects = [Object(f"Cheese {k:03}", 1.3 ** (k % 20 - 10), k // 20 * 2) for k in range(200)]
    upload(page, study)
    chart, names = settled(page), page.locator("[data-chart] text[data-name]")
    expect(chart.locator("canvas")).to_be_attached()
    expect(names).to_have_count(0)

    page.get_by_label("Find on the chart").fill("cheese 107")
    expect(names).to_have_text(["Cheese 107"])
    expect(chart.locator(".ring.found")).to_have_count(1)
    page.get_by_label("Find on the chart").fill("")
    expect(names).to_have_count(0)

    box = chart.bounding_box()
    page.mouse.move(box["x"] + 150, box["y"] + 70)
    page.mouse.down()
    page.mouse.move(box["x"] + 300, box["y"] + 200)
    page.mouse.up()
    expect(chart).to_contain_text("Double-click to zoom out")
    assert 0 < chart.locator(".marker").count() <= 60
    page.mouse.dblclick(box["x"] + 200, box["y"] + 100)
    expect(names).to_have_count(0)


def test_a_chart_that_cannot_be_fetched_says_so_and_comes_later(page):
    page.route("**/chart/", lambda route: route.abort())
    open_university(page)
    expect(page.get_by_text("The chart cannot be drawn just now.")).to_be_visible()
    page.unroute("**/chart/")
    expect(page.locator("[data-drawn=both] .marker")).to_have_count(10)
    page.troubles.clear()

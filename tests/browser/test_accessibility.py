import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from matrixapp.study.selection.pots import random_selection
from tests.browser.steps import accept, bring, open_university, press, previewed, upload
from tests.support.panels import panel_study
from tests.support.stored_periods import faculties

GENERAL = "/ /studies/new/ /studies/import/ /people/ /tokens/ /sign-in/"
OF_A_STUDY = """./ objects/ matrix/ matrix/thresholds/ criteria/ moves/ moves/defaults/ moves/words/
    resources/new/ limits/ limits/new/ rules/new/ explore/ explore/why/ explore/own/ explore/others/
    explore/risk/ explore/bets/ efficiency/ efficiency/figures/ history/ history/changes/ compare/ report/
    gusek/ settings/ share/ comments/ comments/?object=W1 slide-template/ periods/spread/"""
OF_ACTIONS = "./ actions/ actions/points/ limits/ bonuses/new/ explore/lift/ explore/why/ report/"
OF_PERIODS = """periods/ periods/timing/ periods/staying/ periods/drift/ periods/remove/ limits/
    limits/new/?kind=period-budget rules/new/"""
OF_A_PANEL = """criteria/ criteria/x/weigh/ matrix/ranks/weigh/ panel/ panel/result/ panel/places/
    explore/panel/ report/"""
OF_A_LIST = "./ projects/ limits/ explore/why/ explore/own/"


def barriers(page, width):
    serious = (
        each for each in Axe().run(page).response["violations"] if each["impact"] in ("serious", "critical")
    )
    found = [(page.url, each["id"], each["nodes"][0]["html"][:150]) for each in serious]
    is_too_wide = page.evaluate("document.documentElement.scrollWidth") > width
    return found + [(page.url, "wider than the screen")] * is_too_wide


@pytest.mark.parametrize("width", [1280, 390])
def test_the_main_pages_have_no_serious_barrier_and_fit_the_screen(page, width):
    open_university(page)
    page.set_viewport_size({"width": width, "height": 800})
    found = []
    for url in [*GENERAL.split(), *(page.url + path for path in OF_A_STUDY.split())]:
        assert page.goto(url, wait_until="networkidle").ok
        found += barriers(page, width)
    assert not found, "\n".join(map(str, found))


@pytest.mark.parametrize("width", [1280, 390])
def test_nor_have_the_preview_and_the_account_of_an_import(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    header = "Project,Labour cost,Material cost,Value,Days,Quantity"
    bring(page, "plan.csv", f"{header}\nQuay,4,1,9,3,2\nShed,3,2,?!,5,7\nTotal,7,3".encode())
    found = barriers(page, width)
    for name in ("Their sum", "Skip the row"):
        with previewed(page):
            page.get_by_role("button", name=name).click()
    page.get_by_label("Budget").fill("6")
    press(page, "Confirm")
    found += barriers(page, width)
    assert page.goto(f"{page.url}history/imports/").ok
    assert not found + barriers(page, width)


@pytest.mark.parametrize("width", [1280, 390])
def test_nor_has_the_preview_of_a_list_by_year(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    bring(page, "plan.csv", b"Project,Cost 2026,Cost 2027,Value\nQuay,4,1,9\nShed,3,,5\nBudget,4,4")
    found = barriers(page, width)
    with previewed(page):
        page.get_by_role("button", name="Let each start later").click()
    found += barriers(page, width)
    press(page, "Confirm")
    assert not found + barriers(page, width)


@pytest.mark.parametrize("width", [1280, 390])
def test_nor_have_the_pages_of_actions_and_bonuses(page, width):
    with page.expect_navigation():
        page.get_by_role("button", name="Northfield University").click()
    expect(page.locator(".verdict")).to_contain_text("Proven best")
    page.set_viewport_size({"width": width, "height": 800})
    found = []
    for url in [page.url + path for path in OF_ACTIONS.split()]:
        assert page.goto(url, wait_until="networkidle").ok
        found += barriers(page, width)
    assert not found, "\n".join(map(str, found))


@pytest.mark.parametrize("width", [1280, 390])
def test_nor_have_the_pages_that_edit_periods(page, width):
    upload(page, faculties())
    page.set_viewport_size({"width": width, "height": 800})
    found = []
    for url in [page.url + path for path in OF_PERIODS.split()]:
        assert page.goto(url, wait_until="networkidle").ok
        found += barriers(page, width)
    assert not found, "\n".join(map(str, found))


@pytest.mark.parametrize("width", [1280, 390])
def test_nor_have_a_change_and_its_undoing(page, width):
    open_university(page)
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(f"{(home := page.url)}limits/new/")
    page.get_by_label("At most").fill("1250000")
    press(page, "Save the limit")
    page.goto(f"{home}history/changes/")
    found = barriers(page, width)
    with page.expect_navigation():
        page.get_by_role("link", name="Details").click()
    found += barriers(page, width)
    press(page, "Undo this change…")
    assert not found + barriers(page, width)


@pytest.mark.parametrize("width", [1280, 390])
def test_nor_have_the_pages_of_a_list_and_the_open_menus(page, width):
    upload(page, random_selection("Works", 90, seed=1))
    page.get_by_role("button", name="Find the best plan").click()
    expect(page.locator(".verdict")).to_contain_text("Proven best")
    page.set_viewport_size({"width": width, "height": 800})
    home, found = page.url, []
    for path in OF_A_LIST.split():
        assert page.goto(home + path, wait_until="networkidle").ok
        found += barriers(page, width)
    for path, menu in (("./", "Export"), ("./", "Accept…"), ("projects/", "More")):
        page.goto(home + path, wait_until="networkidle")
        page.locator("summary", has_text=menu).first.click()
        found += barriers(page, width)
    assert not found, "\n".join(map(str, found))


@pytest.mark.parametrize("width", [1280, 390])
def test_nor_has_the_review_from_its_import_to_the_new_plan(page, width):
    with page.expect_navigation():
        page.get_by_role("button", name="Kitchen appliances").click()
    accept(page)
    page.set_viewport_size({"width": width, "height": 800})
    page.get_by_role("link", name="Review 2027").click()
    page.get_by_role("link", name="Import a table").click()
    page.get_by_label("Or paste").fill("Product,Status,Spent\nMilk frothers,under way,1900000")
    found = barriers(page, width)
    for button in ("Import", "Save and plan 2028 to 2031 again", "Create and solve"):
        press(page, button)
        page.wait_for_load_state("networkidle")
        found += barriers(page, width)
    assert not found, "\n".join(map(str, found))


@pytest.mark.parametrize("width", [1280, 390])
def test_nor_have_the_pages_of_weighing_and_of_a_closed_panel(page, width):
    upload(page, panel_study())
    page.get_by_role("button", name="Find the best plan").click()
    expect(page.locator(".verdict")).to_contain_text("Proven best")
    page.set_viewport_size({"width": width, "height": 800})
    home, found = page.url, []
    for path in OF_A_PANEL.split():
        assert page.goto(home + path, wait_until="networkidle").ok
        found += barriers(page, width)
    page.goto(f"{home}panel/")
    assert page.goto(page.get_by_text("Import their answers…").first.get_attribute("href")).ok
    assert not found + barriers(page, width)

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.browser.steps import open_university

GENERAL = "/ /studies/new/ /studies/import/ /people/ /tokens/ /sign-in/"
OF_A_STUDY = """./ objects/ matrix/ matrix/thresholds/ criteria/ moves/ moves/defaults/ limits/ limits/new/
    rules/new/ explore/ explore/why/ explore/own/ explore/others/ explore/bets/ efficiency/ history/
    history/changes/ compare/ report/ gusek/ settings/ share/"""


@pytest.mark.parametrize("width", [1280, 390])
def test_the_main_pages_have_no_serious_barrier_and_fit_the_screen(page, width):
    open_university(page)
    page.set_viewport_size({"width": width, "height": 800})
    found = []
    for url in [*GENERAL.split(), *(page.url + path for path in OF_A_STUDY.split())]:
        assert page.goto(url, wait_until="networkidle").ok
        for each in Axe().run(page).response["violations"]:
            if each["impact"] in ("serious", "critical"):
                found.append((url, each["id"], each["nodes"][0]["html"][:150]))
        if page.evaluate("document.documentElement.scrollWidth") > width:
            found.append((url, "wider than the screen"))
    assert not found, "\n".join(map(str, found))

"""Deleting by mistake, and saving what was not touched."""

import json
import re

from playwright.sync_api import expect

from matrixapp.study.format.files import to_json
from tests.browser.steps import press, tab, upload
from tests.support.studies import rated_faculties, study_of, university


def test_a_delete_says_what_it_will_change_and_history_undoes_it(page):
    upload(page, rated_faculties())
    tab(page, "Criteria")
    asked = []
    page.once("dialog", lambda dialog: (asked.append(dialog.message), dialog.accept()))
    page.get_by_role("button", name="Delete this row").first.click()
    expect(page.get_by_text("The weights add up to 0.5")).to_be_visible()
    assert "Puts 2 faculties in another area: Law (Invest → Hold) and Medicine" in asked[0]
    tab(page, "History")
    page.get_by_role("link", name="Every change").click()
    press(page, "Undo: Deleted Research")
    expect(page.get_by_text("Brings back 1 criterion: Research")).to_be_visible()
    press(page, "Undo it")
    tab(page, "Criteria")
    expect(page.get_by_text("The weights add up to 1")).to_be_visible()


def with_line_breaks():
    data = json.loads(to_json(university()))
    data |= {"description": "\nTwo\r\nlines ", "resources": [{"name": "Staff", "unit": "full\ntime"}]}
    data |= {"indicators": [{"name": "Beds", "role": "input"}], "currency": " zł"}
    data["objects"][0] |= {"group": "North"}
    chosen = {"groups": ["North"], "objects": ["W2", "W1"], "areas": ["Area 2", "Area 1"]}
    data["limits"] = [{"name": "Cap", "measure": "Staff", "max": 3, **chosen}]
    side = {"areas": ["Area 2", "Area 1"]}
    data["rules"] = [{"name": "Pair", "if": {"object": "W1", **side}, "then": {"object": "W2", **side}}]
    text = json.dumps(data)
    for name in (
        "University faculties",
        "Attractiveness",
        "Area 1",
        "W1",
        "Staff",
        "Beds",
        "North",
        "Cap",
        "Pair",
    ):
        text = text.replace(f'"{name}"', f'"{name}\\nof old "')
    return study_of(json.loads(text))


def test_saving_untouched_pages_changes_nothing(page):
    upload(page, with_line_breaks())
    home = re.match(r".*/scenarios/\d+/", page.url)[0]
    before = page.request.get(f"{home}export/json/").text()
    for path, links, button in (
        ("settings/", [], "Save"),
        ("matrix/", [], "Save the matrix"),
        ("matrix/thresholds/", [], "Save this threshold"),
        ("limits/", ["Edit Cap"], "Save the limit"),
        ("limits/", ["Edit Pair"], "Save the rule"),
        ("moves/", ["Staff", "Rename or delete"], "Save"),
        ("scenario/rename/", [], "Rename"),
    ):
        page.goto(home + path)
        for link in links:
            page.get_by_role("link", name=link).first.click()
        press(page, button)
        expect(page.locator(".errorlist, .notice.bad:visible")).to_have_count(0)
    page.goto(f"{home}efficiency/figures/")
    with page.expect_navigation():
        page.get_by_label("Name of the column").press("Enter")
    page.goto("/admin/matrixapp/study/")
    page.get_by_role("link", name="of old").first.click()
    press(page, "Save")
    expect(page.get_by_text("was changed successfully")).to_be_visible()
    assert page.request.get(f"{home}export/json/").text() == before
    page.goto(f"{home}history/changes/")
    expect(page.get_by_role("link", name="Details")).to_have_count(0)

"""What was typed survives a lapsed sign-in, a server that is down, a slow script and other people."""

import pytest
from playwright.sync_api import expect

from tests.browser.grid_steps import add_column
from tests.browser.steps import colleague, open_university, paste, press, saved, tab

# How to reach each form, a box in it, what is typed there, and the button that saves it.
FORMS = {
    "settings": ("settings/", "Description", "Figures from the 2026 audit", "Save"),
    "matrix": ("matrix/", "Name of area 1", "Restructure or close", "Save the matrix"),
    "limit": ("limits/new/", "At most", "1250000", "Save the limit"),
    "resource": ("resources/new/", "Name", "Lecture halls", "Save"),
    "scenario": ("scenario/rename/", "Name", "Austerity", "Rename"),
}
each_form = pytest.mark.parametrize("form", FORMS)


@pytest.fixture
def home(page):
    open_university(page)
    yield page.url
    page.troubles[:] = [each for each in page.troubles if not each.startswith("Failed to load resource")]


def fill(page, home, form):
    path, label, text, _ = FORMS[form]
    page.goto(home + path)
    (box := page.get_by_label(label, exact=True)).fill(text)
    return box, text


def save(page, form):
    page.get_by_role("button", name=FORMS[form][3], exact=True).click()


def assert_saved(page, home, form):
    page.goto(f"{home}history/changes/")
    said = FORMS[form][2].replace("1250000", "1,250,000")
    expect(page.get_by_role("row").nth(1)).to_contain_text(said)


def sign_in(page):
    page.get_by_label("Username").fill("dean")
    page.get_by_label("Password").fill("plum-orchard-9")
    press(page, "Sign in")


def lapse(page):
    page.context.clear_cookies(name="stratmatrix_session")


@each_form
def test_a_form_is_saved_after_signing_in_again_in_another_tab(page, home, form):
    box, text = fill(page, home, form)
    lapse(page)
    save(page, form)
    with page.context.expect_page() as opened:
        page.get_by_role("alert").get_by_role("link", name="Sign in").click()
    expect(box).to_have_value(text)
    sign_in(opened.value)
    press(page, FORMS[form][3])
    assert_saved(page, home, form)


def test_a_form_that_could_not_be_sent_outlasts_a_reload_though_its_preview_works_again(page, home):
    box, _ = fill(page, home, "limit")
    page.route("**/ready/*", lambda route: route.abort())
    with page.expect_event("requestfailed"):
        save(page, "limit")
    box.fill("1300000")
    expect(page.get_by_role("main")).to_contain_text("1,300,000")
    expect(page.get_by_text("The server cannot be reached")).to_be_hidden()
    page.reload()
    expect(box).to_have_value("1300000")


@each_form
def test_a_form_outlasts_a_server_that_is_down_and_a_reload(page, home, form):
    box, text = fill(page, home, form)
    page.context.set_offline(True)
    save(page, form)
    expect(page.get_by_text("The server cannot be reached")).to_be_visible()
    expect(box).to_have_value(text)
    page.context.set_offline(False)
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    expect(page.get_by_text("This is what you typed before")).to_be_visible()
    expect(box).to_have_value(text)
    press(page, FORMS[form][3])
    assert_saved(page, home, form)
    page.goto(home + FORMS[form][0])
    expect(page.get_by_text("This is what you typed before")).to_have_count(0)


def test_a_form_comes_back_when_the_sign_in_lapses_just_as_it_is_sent(page, home):
    box, text = fill(page, home, "settings")
    page.route("**/ready/*", lambda route: route.fulfill(status=204), times=1)
    lapse(page)
    press(page, "Save")
    sign_in(page)
    expect(box).to_have_value(text)
    page.get_by_role("button", name="Discard it").click()
    expect(box).not_to_have_value(text)


def test_a_switch_and_the_admin_work_after_signing_in_again(page, home):
    page.goto(f"{home}limits/")
    (admin := page.context.new_page()).goto("/admin/matrixapp/scenario/")
    admin.get_by_role("link", name="University faculties").last.click()
    admin.get_by_label("Name").fill("Austerity")
    lapse(page)
    (switch := page.get_by_role("switch").first).click()
    admin.get_by_role("button", name="Save", exact=True).click()
    for each in (page, admin):
        expect(each.get_by_text("You are signed out")).to_be_visible()
    expect(switch).to_be_checked()
    (other := page.context.new_page()).goto("/sign-in/")
    sign_in(other)
    with page.expect_response(lambda response: response.status == 204):
        switch.click()
    press(admin, "Save")
    expect(admin.get_by_text("was changed successfully")).to_be_visible()


def test_a_limit_that_someone_deletes_meanwhile_can_be_added_anew(page, home, browser):
    anna = colleague(page, browser, "anna", "Analyst")
    for each, link in ((page, "Edit"), (anna, "Delete")):
        tab(each, "Limits")
        each.get_by_role("link", name=f"{link} Total budget").click()
    page.get_by_label("At most").fill("1250000")
    press(anna, "Delete")
    press(page, "Save the limit")
    expect(page.get_by_text("anna has just deleted this limit")).to_be_visible()
    expect(page.get_by_label("At most")).to_have_value("1250000")
    press(page, "Save the limit")
    expect(page.get_by_text("1,250,000")).to_be_visible()


def test_cells_outlast_a_server_that_is_down_and_a_reload(page, home):
    tab(page, "Faculties")
    page.get_by_placeholder("Add a name").wait_for()
    add_column(page, "Group")
    page.context.route(
        "**/objects/", lambda route: route.abort() if route.request.method == "POST" else route.fallback()
    )
    page.locator("[data-column=group]").first.fill("North")
    page.get_by_placeholder("Add a name").first.fill("Veterinary Medicine")
    page.keyboard.press("Enter")
    expect(page.locator("[data-status]")).to_have_text("2 cells not saved")
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    page.context.unroute("**/objects/")
    saved(page)
    page.reload()
    expect(page.locator("[data-column=group]").first).to_have_value("North")
    expect(page.locator("[data-column=name]").nth(7)).to_have_value("Veterinary Medicine")


def test_what_is_typed_pasted_and_clicked_before_the_grid_has_loaded_counts(page, home):
    held = []
    page.route("**/grid.js", held.append, times=1)
    page.goto(f"{home}objects/?column=group", wait_until="commit")
    groups = page.locator("[data-column=group]")
    groups.first.click()
    page.keyboard.type("North\nSouth\n")
    paste(page, "East\nWest")
    page.get_by_role("link", name="Limits", exact=True).click()
    with page.expect_navigation(url="**/limits/"):
        held[0].continue_()
    page.goto(f"{home}objects/")
    assert groups.evaluate_all("all => all.map(cell => cell.value)")[:4] == ["North", "South", "East", "West"]


def test_a_number_beside_the_plan_is_sent_again_and_leaves_anothers_alone(page, home):
    (other := page.context.new_page()).goto(home)
    with other.expect_response("**/solve/"):
        other.get_by_label("Total budget, at most").fill("30")
        other.keyboard.press("Enter")
    expect(other.locator("[data-value]")).to_have_text("30")
    page.route("**/solve/", lambda route: route.abort(), times=1)
    page.locator(".gauges input.number").last.fill("4")
    page.keyboard.press("Enter")
    expect(page.get_by_text("The server cannot be reached")).to_be_visible()
    page.keyboard.press("Enter")
    expect(page.get_by_label("Total budget, at most")).to_have_value("30")


@pytest.mark.parametrize(
    ("path", "label", "text"),
    [
        ("settings/", "Description", "Figures from the 2026 audit"),
        ("import/", "Or paste cells", "Name\tSize\nW1\t4"),
    ],
)
def test_text_outlasts_a_reload_that_first_shows_the_sign_in_has_lapsed(page, home, path, label, text):
    page.goto(home + path)
    (box := page.get_by_label(label)).fill(text)
    lapse(page)
    page.reload()
    sign_in(page)
    expect(box).to_have_value(text)


def test_text_that_is_left_on_purpose_does_not_come_back(page, home):
    box, text = fill(page, home, "settings")
    tab(page, "Limits")
    page.wait_for_load_state()
    page.goto(f"{home}settings/")
    expect(box).not_to_have_value(text)


def test_a_number_that_is_back_can_be_saved_and_a_note_outlasts_the_new_plan(page, home):
    lapse(page)
    page.get_by_label("Total budget, at most").fill("30")
    page.reload()
    sign_in(page)
    page.get_by_role("button", name="Accept…").click()
    page.get_by_label("Reason").fill("Agreed by the senate")
    page.get_by_role("button", name="Save it").click()
    expect(page.locator("[data-value]")).to_have_text("30")
    expect(page.get_by_text("This is what you typed before")).to_have_count(0)
    expect(page.get_by_label("Reason")).to_have_value("Agreed by the senate")

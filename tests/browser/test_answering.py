"""A member's phone: a bad connection, a slow script, and links that have ended."""

import pytest
from playwright.sync_api import expect

from tests.browser.panel_steps import PHONE, all_saved, follow, phone, rate, start_panel
from tests.browser.steps import press, upload
from tests.browser.test_accessibility import barriers
from tests.support.panels import MARKET, MEMBERS, STRENGTH, rated_study

DEMAND, EMPLOYMENT, *_ = MARKET


@pytest.fixture
def links(page):
    upload(page, rated_study(objects=2))
    return start_panel(page, MEMBERS, "Only rate")


def chosen(page):
    """What the server has."""
    page.reload()
    return [each.input_value() for each in page.locator(".rating input:checked").all()]


def options(page, member, name):
    page.get_by_label(f"Options for {member}").click()
    with page.expect_navigation():
        page.locator(".menu[open]").get_by_text(name).click()


def test_an_answer_is_saved_at_once_and_can_be_changed(browser, links):
    with phone(browser, links[0]) as own:
        follow(own, "Start")
        for rating in (2, 5, 4):
            rate(own, DEMAND, rating)
        own.get_by_role("button", name="I can’t judge the rest").click()
        all_saved(own)
        assert chosen(own) == ["4", *"??????"]


def test_answers_wait_out_a_lost_connection_and_so_does_the_next_page(browser, links):
    with phone(browser, links[0]) as own:
        follow(own, "Start")
        first = own.url
        own.context.set_offline(True)
        rate(own, DEMAND, 2)
        rate(own, EMPLOYMENT, 3)
        expect(own.locator("#trouble")).to_contain_text("cannot be reached")
        own.get_by_role("button", name="Next faculty").click()
        with own.expect_navigation():
            own.context.set_offline(False)
        own.goto(first)
        assert chosen(own) == ["2", "3"]


def test_a_pair_waits_out_a_lost_connection_and_the_last_choice_counts(page, browser):
    upload(page, rated_study(objects=1))
    with phone(browser, *start_panel(page, MEMBERS[:1])) as own:
        follow(own, "Start")
        own.context.set_offline(True)
        own.get_by_role("button", name="About the same").click()
        expect(own.locator("#trouble")).to_contain_text("cannot be reached")
        own.get_by_role("button", name=f"{DEMAND}: Much more", exact=True).click()
        with own.expect_navigation():
            own.context.set_offline(False)
        follow(own, "← Previous")
        expect(own.locator(".pair [aria-current]")).to_have_text(f"{DEMAND}: Much more")


def test_a_tap_that_was_meant_for_the_page_before_answers_nothing(browser, links):
    with phone(browser, links[0]) as own:
        follow(own, "Start")
        box = own.locator(".rating label").first.bounding_box()
        # A page's first moment, held still.
        own.evaluate("""() => document.querySelectorAll(".rating").forEach((row) => {
            row.replaceWith((row = row.cloneNode(true)));
            row.getAnimations().forEach((each) => each.pause());
        })""")
        own.touchscreen.tap(box["x"] + 20, box["y"] + 20)
        expect(own.locator(".rating input:checked")).to_have_count(0)


def test_an_answer_given_before_the_script_has_loaded_is_saved(browser, links):
    with phone(browser, links[0]) as own:
        held = []
        own.get_by_role("link", name="Start").wait_for()
        own.wait_for_load_state()
        own.route("**/panel/answering.js", lambda route: held.append(route))
        with own.expect_request("**/panel/answering.js"):
            own.get_by_role("link", name="Start").click(no_wait_after=True)
        rate(own, DEMAND, 5)
        held.pop().continue_()
        all_saved(own)
        own.unroute("**/panel/answering.js")
        assert chosen(own) == ["5"]


def test_a_long_scale_is_typed_and_a_wrong_rating_says_why(page, browser):
    study = rated_study(objects=1)
    study.matrix.y.criteria[0].min, study.matrix.y.criteria[0].max = 0, 100
    upload(page, study)
    with phone(browser, *start_panel(page, MEMBERS[:1], "Only rate")) as own:
        follow(own, "Start")
        box, row = own.get_by_label(f"{DEMAND}, from 0 to 100"), own.get_by_role("group", name=DEMAND)
        box.fill("120")
        box.blur()
        expect(row).to_contain_text("is rated from 0 to 100, not 120")
        box.fill("72.5")
        box.blur()
        all_saved(own)
        own.reload()
        expect(box).to_have_value("72.5")
        row.get_by_label("I can’t judge").check()
        all_saved(own)
        expect(box).to_have_value("")
        assert chosen(own) == ["?"]


def test_one_browser_holds_the_links_of_two_members_apart(browser, links):
    with phone(browser, links[0]) as first:
        follow(first, "Start")
        second = first.context.new_page()
        second.goto(links[1])
        follow(second, "Start")
        rate(first, DEMAND, 1)
        all_saved(first)
        assert (chosen(first), chosen(second)) == (["1"], [])


def test_a_link_that_has_ended_says_so_and_a_new_one_works_in_the_same_tab(page, browser, links):
    with phone(browser, links[0]) as own:
        follow(own, "Start")
        options(page, MEMBERS[0], "Replace the link")
        new = page.get_by_label(MEMBERS[0], exact=True).input_value()
        page.reload()  # sends nothing again, so the new link lives on
        rate(own, DEMAND, 1)
        expect(own.get_by_role("group", name=DEMAND)).to_contain_text(
            "Not saved. This link has been withdrawn"
        )
        own.goto(links[0])
        expect(own.get_by_role("heading", name="This link has been withdrawn")).to_be_visible()
        own.goto(new)
        expect(own.get_by_role("heading", name=MEMBERS[0])).to_be_visible()
        follow(page, "Close the panel…")
        press(page, "Close the panel")
        own.goto(new)
        expect(own.get_by_role("heading", name="The panel has closed")).to_be_visible()


def test_the_link_can_be_pasted_where_no_script_runs(browser, links):
    own = browser.new_context(java_script_enabled=False, **PHONE).new_page()
    own.goto(links[0])
    own.get_by_label("The link that you were sent").fill(links[0])
    press(own, "Open my questions")
    follow(own, "Start")
    rate(own, DEMAND, 4)
    press(own, "Next faculty")
    follow(own, "← Previous")
    assert chosen(own) == ["4"]
    own.context.close()


def test_an_editor_copies_the_links_and_types_for_a_member(page, links):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.get_by_role("button", name="Copy all").click()
    expect(page.locator("[data-copied]")).to_have_text("Copied")
    lines = page.evaluate("navigator.clipboard.readText()").splitlines()
    assert [line.split("\t") for line in lines] == [list(each) for each in zip(MEMBERS, links, strict=True)]
    options(page, MEMBERS[2], "Type their answers")
    follow(page, "Start")
    rate(page, STRENGTH[0], 2)
    press(page, "Next faculty")
    follow(page, "Back to the panel")
    expect(page.get_by_role("listitem").filter(has_text=MEMBERS[2])).to_contain_text("1 of 14 ratings")


def test_the_pages_of_a_panel_have_no_serious_barrier_and_fit_a_phone(page, browser):
    upload(page, rated_study(objects=2))
    home, width = page.url, PHONE["viewport"]["width"]
    links = start_panel(page, MEMBERS)
    page.set_viewport_size(PHONE["viewport"])
    page.get_by_label(f"Options for {MEMBERS[0]}").click()
    found = barriers(page, width)
    with phone(browser, links[0]) as own:
        follow(own, "Start")
        found += barriers(own, width)
        for _ in range(9):
            with own.expect_navigation():
                own.locator("[value='first:7']").click()
        expect(own.get_by_text("Some answers clash").first).to_be_visible()
        own.locator("summary").first.click()
        found += barriers(own, width)
        follow(own, "Continue")
        rate(own, DEMAND, 3)
        found += barriers(own, width)
    for path in ("panel/settings/", "panel/close/"):
        page.goto(home + path)
        found += barriers(page, width)
    assert not found, "\n".join(map(str, found))

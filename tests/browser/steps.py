"""Things that a user does on several pages."""

from contextlib import contextmanager

from playwright.sync_api import expect

from matrixapp.study.format.files import write_study

# The page that holds each of the others. The second tab has the study's own noun for a name.
OBJECTS = "the second tab"
HELD_BY = {
    name: holder
    for holder, names in {
        OBJECTS: "List, Matrix, Criteria, Panel, Thresholds, Drift, Efficiency, Monthly means, "
        "Costs by pot, Values by pot",
        "Efficiency": "Scores, Inputs and outputs, Best combination",
        "Costs": "Move costs, Default costs, Actions, Values, Words, Add a resource, "
        "Staying, Timing, Periods",
        "Actions": "All actions, Cost per point",
        "Why": "What would lift it?",
        "Explore": "More money, Why, Other plans, Risk, Does it matter?",
        "Other plans": "What else is as good?, What about my plan?",
        "Risk": "Will it hold?, Safe bets",
    }.items()
    for name in names.split(", ")
}


def tab(page, name):
    """To any page that the header leads to, by way of those that hold it and of "More"."""
    header, tabs = page.get_by_role("banner"), page.get_by_role("navigation", name="Study", exact=True)
    expect(tabs).to_be_visible()
    page.wait_for_load_state("domcontentloaded")
    link = header.get_by_role("link", name=name, exact=True, include_hidden=True)
    if name == OBJECTS or (name == "Costs" and not link.count()):
        link = tabs.get_by_role("link").nth(1)
    elif name in HELD_BY and not link.count():
        tab(page, HELD_BY[name])
    if not link.is_visible():
        header.locator("summary", has_text="More").click()
    with page.expect_navigation():
        link.click()
    expect(link).to_have_attribute("aria-current", "page")


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def accept(page, note=""):
    page.get_by_role("button", name="Accept…").click()
    page.get_by_label("Reason").fill(note)
    press(page, "Accept the plan")


def open_university(page):
    with page.expect_navigation():
        page.get_by_role("button", name="University faculties").click()
    expect(page.locator("[data-value]")).to_have_text("38")


def is_a_change(response):
    """A chart is drawn by a POST too."""
    return response.request.method == "POST" and not response.url.endswith("/chart/")


@contextmanager
def previewed(page):
    """Waits for the import's preview that the steps within ask for."""
    with page.expect_response(is_a_change):
        yield
    expect(page.locator("#preview")).to_have_attribute("aria-busy", "false")


def bring(page, name, content):
    """From the home page to the import's preview."""
    page.get_by_role("link", name="Import a file").click()
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.get_by_label("Choose a file").set_input_files(file)
    expect(page.locator("#preview")).to_have_attribute("aria-busy", "false")


def upload(page, study):
    bring(page, "study.json", write_study(study))
    press(page, "Confirm")


def saved(page):
    expect(page.locator("[data-status]")).to_have_text("✓ Saved")


def paste(page, text):
    page.evaluate(
        """text => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            const event = new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true});
            document.activeElement.dispatchEvent(event);
        }""",
        text,
    )


def colleague(page, browser, name, role):
    """Invited, signed in by the link, and given that role in the study that `page` shows."""
    study = page.url
    page.goto("/people/")
    page.get_by_label("A new username").fill(name)
    press(page, "Invite")
    other = browser.new_page()
    other.goto(page.locator("#link").input_value())
    for box in other.locator("[type=password]").all():
        box.fill("pear-orchard-7")
    with other.expect_navigation():
        other.keyboard.press("Enter")
    page.goto(f"{study}share/")
    page.get_by_label("Username").fill(name)
    page.get_by_label("Role", exact=True).select_option(label=role)
    press(page, "Share")
    page.goto(study)
    other.goto(study)
    return other

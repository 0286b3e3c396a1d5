"""Things that a user does on several pages."""

from contextlib import contextmanager

from playwright.sync_api import expect

from matrixapp.study.format.files import write_study


def tab(page, name):
    page.get_by_role("navigation", name="Study").get_by_role("link", name=name, exact=True).click()
    expect(page.locator("[aria-current=page]")).to_have_text(name)


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def accept(page, note=""):
    page.get_by_role("button", name="Accept…").click()
    page.get_by_label("Note").fill(note)
    press(page, "Accept the plan")


def open_university(page):
    with page.expect_navigation():
        page.get_by_role("button", name="University faculties").click()
    expect(page.locator("[data-value]")).to_have_text("38")


@contextmanager
def previewed(page):
    """Waits for the import's preview that the steps within ask for."""
    with page.expect_response(lambda response: response.request.method == "POST"):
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

"""What an editor and a member of a panel do."""

from contextlib import contextmanager

from playwright.sync_api import expect

from tests.browser.steps import press, tab

PHONE = {"viewport": {"width": 375, "height": 667}, "is_mobile": True, "has_touch": True}


def start_panel(page, names, task="Compare criteria, and rate"):
    """The link of each member."""
    tab(page, "Panel")
    press(page, "Start a panel")
    page.get_by_label("Members, one on each line").fill("\n".join(names))
    page.get_by_label("Ask them to").select_option(label=task)
    press(page, "Invite")
    return [page.get_by_label(name, exact=True).input_value() for name in names]


@contextmanager
def phone(browser, link):
    """With no account. `requests` has the address and the referrer of each."""
    context = browser.new_context(**PHONE)
    page, errors = context.new_page(), []
    page.requests = []
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("request", lambda each: page.requests.append(f"{each.url} {each.headers.get('referer')}"))
    page.goto(link)
    yield page
    context.close()
    assert errors == []


def follow(page, name):
    with page.expect_navigation():
        page.get_by_role("link", name=name, exact=True).click()


def rate(page, criterion, rating):
    page.get_by_role("group", name=criterion, exact=True).get_by_label(str(rating), exact=True).check()


def all_saved(page):
    expect(page.locator("[data-saved]")).to_have_text("✓ Saved")


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"]

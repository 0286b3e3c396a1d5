"""One server and one Chromium for all browser tests. Any console error or foreign request fails a test."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.server import Server

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("The browser tests need Chromium on PATH.")
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--enable-unsafe-swiftshader"]
        yield playwright.chromium.launch(executable_path=path, args=flags)


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    """A new installation whose first administrator has followed the start-up link."""
    server = Server(tmp_path_factory.mktemp("site"))
    try:
        server.link, context = server.setup_link(), browser.new_context()
        page = context.new_page()
        page.goto(server.link)
        page.get_by_label("Username").fill("dean")
        page.get_by_label("Password", exact=True).fill("plum-orchard-9")
        page.get_by_label("Password again").fill("plum-orchard-9")
        page.get_by_role("button", name="Create the account").click()
        page.wait_for_url("**/scenarios/*/")
        server.landing, server.cookies = page.url, context.storage_state()
        context.close()
        yield server
    finally:
        server.stop()
    assert "Traceback" not in server.log.read_text()


@pytest.fixture
def page(browser, site):
    context = browser.new_context(
        storage_state=site.cookies, base_url=site.url, viewport={"width": 1280, "height": 720}
    )
    page, troubles = context.new_page(), []
    page.on("console", lambda message: message.type == "error" and troubles.append(message.text))
    page.on("pageerror", lambda error: troubles.append(str(error)))
    page.on("request", lambda r: r.url.startswith((site.url, "blob:", "data:")) or troubles.append(r.url))
    page.goto("/")
    page.troubles = troubles  # a test that breaks the connection on purpose clears them
    yield page
    context.close()
    assert troubles == []

"""Opening the product's pages in headless Chromium."""

import os
import shutil
from importlib.util import find_spec

import pytest

DESKTOP, PHONE = 1280, 360
DEAD_LINKS = """[...document.links].map(link => link.getAttribute("href"))
    .filter(target => !document.getElementById(target.slice(1)))"""


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None or find_spec("playwright") is None:
        reason = "Playwright is not installed" if program else "Chromium is not on the PATH"
        (pytest.fail if os.environ.get("QORACLE_REQUIRE_SUBJECTS") == "1" else pytest.skip)(reason)
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=program)
        yield chromium
        chromium.close()


@pytest.fixture
def open_page(browser):
    """Opens a file, holds it to what every page must meet, and returns it at phone width."""
    context = browser.new_context(offline=True)
    context.set_default_timeout(120_000)

    def open_file(path):
        page, complaints, requests = context.new_page(), [], []
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        for width in (DESKTOP, PHONE):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert complaints == []
        assert requests == [path.as_uri()]
        assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
        assert page.evaluate(DEAD_LINKS) == []
        return page

    yield open_file
    context.close()

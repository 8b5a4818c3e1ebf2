"""Opening the product's pages in headless Chromium."""

import shutil

import pytest

DESKTOP, PHONE = 1280, 360


@pytest.fixture
def open_page():
    """Opens a file, holds it to what every page must meet, and returns it at phone width."""
    sync_api = pytest.importorskip("playwright.sync_api")
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        pytest.skip("Chromium is not installed")

    def open_file(path):
        page, complaints, requests = browser.new_page(), [], []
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
        dead_links = """[...document.links].map(link => link.getAttribute("href"))
            .filter(target => !document.getElementById(target.slice(1)))"""
        assert page.evaluate(dead_links) == []
        return page

    with sync_api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        yield open_file
        browser.close()

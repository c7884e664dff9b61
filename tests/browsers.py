"""Headless Chromium, and what tests read from the page. Importing this skips a module where there is no browser."""

import shutil

import pytest

playwright = pytest.importorskip("playwright.sync_api", reason="needs playwright")
expect = playwright.expect

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
if CHROMIUM is None:
    pytest.skip("needs Chromium on the PATH", allow_module_level=True)


@pytest.fixture(scope="module", name="browser")
def chromium():
    with playwright.sync_playwright() as driver:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        yield driver.chromium.launch(executable_path=CHROMIUM, args=quiet)


def rows(page):
    return page.locator("#tree .title").all_text_contents()


def selected(page):
    return page.locator('#tree [aria-selected="true"] .title').text_content()


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)

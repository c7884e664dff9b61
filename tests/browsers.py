"""Headless browsers, and what tests read from the page. A test is skipped where its browser is missing.

Tests run in Chromium, and those marked `also_in_firefox` in both. XEXPLAIN_BROWSER=firefox runs all in Firefox.
"""

import os
import shutil
from functools import cache

import pytest

playwright = pytest.importorskip("playwright.sync_api", reason="needs playwright")
expect = playwright.expect
expect.set_options(timeout=20_000)

DESKTOP, PHONE = {"width": 1280, "height": 800}, {"width": 390, "height": 664}
DEFAULT = os.environ.get("XEXPLAIN_BROWSER", "chromium")
PROGRAMS = {"chromium": ("chromium", "chromium-browser", "google-chrome"), "firefox": ("firefox-esr", "firefox")}

LOAN = """score(bo,590). pin(7).
%!trace_rule {"your loan is approved"}.
approved :- score(bo,S), S >= 620, pin(_).
%!trace_rule {"your loan is refused"}.
refused :- not approved.
%!trace {score(P,S), "a score of %", S}.
%!input {score(bo,300..850)}.
%!mute {pin(N)}.
#show approved/0. #show refused/0. #show score/2.
"""

also_in_firefox = pytest.mark.parametrize("window", sorted({DEFAULT, "firefox"}), indirect=True)
only_in_chromium = pytest.mark.skipif(DEFAULT != "chromium", reason="Playwright cannot emulate this in Firefox")


@pytest.fixture(scope="module")
def windows():
    """Starts each browser once. To start a tab costs more than most tests, so those are used again too."""

    @cache
    def window(name):
        if not (path := next(filter(None, map(shutil.which, PROGRAMS[name])), None)):
            return f"needs {name} on the PATH"
        quiet = ["--disable-background-networking", "--disable-component-update"]
        more = {"args": quiet} if name == "chromium" else {"channel": "moz-firefox"}
        browser = getattr(driver, name).launch(executable_path=path, **more)
        try:
            return browser.new_context(viewport=DESKTOP)
        except playwright.Error as error:
            if "unknown command" not in str(error):
                raise
            return f"this Playwright cannot drive this {name}: it needs the version of the test extra"

    with playwright.sync_playwright() as driver:
        yield window


@pytest.fixture
def window(windows, request):
    found = windows(getattr(request, "param", DEFAULT))
    return pytest.skip(found) if isinstance(found, str) else found


@pytest.fixture
def tab(window):
    """Opens a link in a further tab. Any error in a page, or request to another place, fails the test."""
    faults, used, allowed = [], [], []
    listeners = {
        "pageerror": lambda error: faults.append(error),
        "console": lambda message: "status of 4" in message.text or "ERR_" in message.text or faults.append(message),
        "request": lambda request: request.url.startswith(tuple(allowed)) or faults.append(request.url),
    }

    def tab(link, size=DESKTOP):
        page = next((each for each in window.pages if each not in used), None) or window.new_page()
        used.append(page)
        allowed.append(link.partition("?")[0].partition("#")[0])
        for event, listener in listeners.items():
            page.on(event, listener)
        page.set_viewport_size(size)
        page.goto(link)
        return page

    yield tab
    for page in used:
        for event, listener in listeners.items():
            page.remove_listener(event, listener)
        page.goto("about:blank")
        if window.browser.browser_type.name == "chromium":
            page.emulate_media(media="screen", color_scheme="light")
    assert not faults, list(map(str, faults))


def rows(page):
    return page.locator("#tree .title").all_text_contents()


def selected(page):
    return page.locator('#tree [aria-selected="true"] .title').text_content()


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def search(page, text):
    page.fill("#search", text)
    press(page, "Enter")


def row(page, words):
    return page.locator(".row", has=page.get_by_text(words, exact=True))


def current_tab(page):
    return page.locator('#questions [aria-current="true"]')

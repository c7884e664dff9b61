"""The live page, used as a person would use it, in headless Chromium."""

import signal

import pytest
from browsers import chromium, expect, press, rows  # noqa: F401
from servers import HARD, PROGRAM, served


@pytest.fixture
def tab(browser):
    """Opens a link in a new tab. Any error in a page, or request to another place, fails the test."""
    context, faults = browser.new_context(viewport={"width": 1280, "height": 800}), []
    context.set_default_timeout(15_000)
    expect.set_options(timeout=15_000)

    def tab(link):
        page, own = context.new_page(), link.partition("?")[0]
        page.on("pageerror", faults.append)
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.goto(link)
        return page

    yield tab
    context.close()
    assert faults == []


def ask(page, button, text):
    page.fill("#goal", text)
    page.locator("#asking").get_by_role("button", name=button, exact=True).click()


def row(page, words):
    return page.locator(".row", has=page.get_by_text(words, exact=True))


def test_asks_edits_reloads_and_saves(tab, tmp_path):
    (path := tmp_path / "a.lp").write_text(PROGRAM)
    with served(path) as (link, _):
        page = tab(link)
        expect(row(page, "bell").locator(".tag")).to_have_text(["choice", "cheaper"])
        row(page, "disc").click()
        page.get_by_role("button", name="Why this?").click()
        expect(page.locator("#title")).to_have_text("disc is forced:")
        expect(page.locator("#source mark")).to_have_text(":- want(motor), not motor.")
        page.get_by_role("button", name="Next step").click()
        expect(page.locator("#source mark")).to_have_text(":- motor, not disc.")

        page.get_by_role("button", name="Cost", exact=True).click()
        expect(page.locator(".row:has(.share)")).to_contain_text("5: :~ disc.")
        ask(page, "What would change it", "disc")
        expect(page.locator("#tree")).to_contain_text("want(motor)")
        ask(page, "Why", "p(")
        expect(page.locator("#message")).to_contain_text("bad pattern")

        page.fill("#search", "budget")  # a hidden atom, which no proof has
        page.get_by_role("option", name="budget(9)").click()
        page.get_by_role("button", name="Edit").click()
        page.get_by_label("The edited fact").fill("budget(11)")
        press(page, "Enter")
        expect(page.locator(".atom.added")).to_have_text("+ rich")
        page.click("#undo")
        expect(page.locator("#questions")).to_contain_text("Why disc")

        with page.expect_download() as download:
            page.click("#save")
        download.value.save_as(tmp_path / "saved.html")
        path.write_text(PROGRAM + ":- bell.")
        page.click("#reload")
        expect(page.locator("#answers")).to_contain_text("cost 8")
        ask(page, "Assume", "not disc")
        expect(page.locator("#tour")).to_contain_text("3 steps")
    saved = tab((tmp_path / "saved.html").as_uri())
    expect(saved.locator("#questions button")).to_have_text(["Why", "Why disc", "Cost", "Proof budget(9)"])
    assert "connect-src" not in saved.locator("meta[http-equiv]").get_attribute("content")


def test_two_tabs_share_the_program_and_a_question_is_cancelled_alone(tab, tmp_path):
    (path := tmp_path / "a.lp").write_text(HARD + "\nn(1..6000). m(X) :- n(X), X < 50. #show m/1.")
    with served(path, "--budget=0") as (link, process):
        one, other = tab(link), tab(link)
        expect(one.locator("#tree .title")).to_have_text(["easy", "m · 49"])
        ask(one, "Why not", "hard")
        expect(one.locator("#jobs")).to_contain_text("why not hard")

        row(other, "m · 49").locator(".twisty").click()
        row(other, "m(2)").locator(".twisty").click()
        expect(row(other, "n(2)")).to_be_visible()
        assert rows(other)[2:6] == ["m(1)", "m(2)", "n(2)", "m(3)"]
        ask(other, "Why", "m(3)")
        expect(one.locator("#questions")).to_contain_text("Why m(3)")
        expect(other.locator("#jobs")).to_contain_text("why not hard")

        one.get_by_role("button", name="Cancel").click()
        expect(one.locator("#message")).to_contain_text("Cancelled: why not hard")
        expect(other.locator("#jobs")).to_be_empty()
        ask(other, "What if", "not easy")
        expect(one.locator(".atom.removed")).to_have_text("easy")
        process.send_signal(signal.SIGINT)
        expect(one.locator("#gone")).to_be_visible()
        process.wait(30)


def test_the_menu_has_the_questions_of_the_table(tab, tmp_path):
    (path := tmp_path / "a.lp").write_text("a. b. c :- a. c :- b. #show c/0.")
    with served(path) as (link, _):
        page = tab(link)
        expect(row(page, "c")).to_be_visible()
        page.select_option("#further", "count")
        expect(page.locator("#message")).to_contain_text("Explanations: 2")
        page.fill("#goal", "c")
        page.select_option("#further", "reasons")
        expect(page.locator("#title")).to_contain_text("Reasons: c")

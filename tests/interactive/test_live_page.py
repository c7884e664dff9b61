"""The live page, used as a person would use it, in a headless browser."""

# ruff: noqa: F811
import re
import signal
from contextlib import closing
from urllib.parse import urlsplit

import pytest
from browsers import LOAN, PHONE, also_in_firefox, current_tab, expect, press, row, rows, tab, window, windows  # noqa: F401
from servers import HARD, PROGRAM, served

httpx = pytest.importorskip("httpx")


class Server:
    """One server for most tests. Each has it read a program of its own."""

    def __init__(self, path, link):
        self.path, self.link, parts = path, link, urlsplit(link)
        headers = {"Authorization": f"Bearer {parts.query.removeprefix('token=')}"}
        self.client = httpx.Client(base_url=f"http://{parts.netloc}", headers=headers, trust_env=False, timeout=70)

    def state(self):
        return self.client.get("/state").json()

    def do(self, route, kind, **more):
        job = self.client.post(route, json={"kind": kind, **more}).json()
        assert self.client.get(f"/jobs/{job['id']}", params={"wait": 60}).json()["status"] == "done"

    def of(self, program):
        for _ in self.state()["changes"]:
            self.do("/changes", "undo")
        self.path.write_text(program)
        self.do("/changes", "reload")
        return self.link


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    (path := tmp_path_factory.mktemp("live") / "a.lp").write_text("")
    with served(path, "--budget=0") as (link, _), closing((server := Server(path, link)).client):
        yield server


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def more(page, words):
    page.click("#further summary")
    page.locator("#further").get_by_role("button", name=words).click()


def held(page):
    """Keeps the page waiting for its next question, as if that were slow. Returns what lets it go on."""
    page.evaluate("""() => {
      const send = fetch;
      window.fetch = async (path, options) => {
        const reply = await send(path, options);
        if (path === "/questions") await new Promise((resume) => (window.resume = resume));
        return reply;
      };
    }""")

    def release(meanwhile):
        while not page.evaluate("Boolean(window.resume)"):
            page.wait_for_timeout(20)
        meanwhile()
        page.evaluate("resume()")

    return release


def ask(page, button, text):
    page.fill("#goal", text)
    page.locator("#asking").get_by_role("button", name=button, exact=True).click()


def test_asks_edits_reloads_and_saves(tab, server, tmp_path):
    link, path = server.of(PROGRAM), server.path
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

    (tmp_path / "saved.html").write_bytes(server.client.get(page.get_attribute("#save", "href")).content)
    path.write_text(PROGRAM + ":- bell.")
    page.click("#reload")
    expect(page.locator("#answers")).to_contain_text("cost 8")
    ask(page, "Assume", "not disc")
    expect(page.locator("#tour")).to_contain_text("3 steps")
    saved = tab((tmp_path / "saved.html").as_uri())
    expect(saved.locator("#questions button")).to_have_text(
        ["Why", "Why disc", "Cost", "Proof budget(9)", "How not disc"]
    )
    assert "connect-src" not in saved.locator("meta[http-equiv]").get_attribute("content")


def test_two_tabs_share_the_program_and_a_question_is_cancelled_alone(tab, server):
    link = server.of(HARD + "\nn(1..6000). m(X) :- n(X), X < 50. #show m/1.")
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


def test_the_menu_has_the_questions_of_the_table_and_arrows_only_move_in_it(tab, server):
    page = tab(server.of("a. b. c :- a. c :- b. #show c/0."))
    row(page, "c").click()
    page.focus("#further summary")
    press(page, *["ArrowDown"] * 7, "ArrowUp", "Escape")
    more(page, "Count its explanations")
    expect(page.locator("#message")).to_contain_text("Explanations: 2")
    assert {each["kind"] for each in server.state()["findings"]} == {"explain", "count"}
    more(page, "Which inputs are enough")
    expect(page.locator("#title")).to_contain_text("Reasons: c")
    page.fill("#goal", "a")
    more(page, "Name it as an input")
    button(page, "Remove the input a").click()
    expect(page.locator("#inputs")).to_be_empty()
    assert server.state()["inputs"] == []


@also_in_firefox
def test_a_way_is_tried_once_leads_the_saved_page_and_may_then_be_made_in_the_file(tab, server, tmp_path):
    page = tab(server.of(LOAN))
    expect(page.locator("#letter-text")).to_contain_text("Your loan is refused")
    assert "SATISFIABLE" not in page.inner_text("body")
    ask(page, "What would change it", "approved")
    button(page, "Try").dblclick()
    expect(page.locator(".atom.added")).to_have_text(["+ score(bo,620)", "+ approved"])
    expect(current_tab(page)).to_have_text("Why")
    (tmp_path / "saved.html").write_bytes(server.client.get("/saved").content)
    for each in (tab((tmp_path / "saved.html").as_uri()), page):
        each.bring_to_front()
        assert re.match("This is not the actual .*: a score of 620 instead of a score of 590", each.inner_text("body"))
    expect(page.locator("#message")).to_be_empty()
    assert server.path.read_text() == LOAN and len(server.state()["changes"]) == 1
    server.path.write_text(LOAN.replace("590", "620"))
    page.click("#reload")
    expect(page.locator("#message")).to_contain_text("No longer in force")
    expect(page.locator("#in-force")).to_be_hidden()


@pytest.mark.parametrize("question", ["Repairs", "Find a fix"])
def test_a_repair_or_a_fix_is_tried_with_one_button(tab, server, question):
    program = "n(1..2). { p(X) } :- n(X). :- n(X), not p(X).\n:- p(2).\n"
    page = tab(server.of(program))
    expect(page.locator("#ending")).to_have_text("UNSATISFIABLE")
    more(page, question)
    button(page, "Try").first.click()
    expect(page.locator("#ending")).to_have_text("SATISFIABLE")
    expect(page.locator("#in-force")).to_contain_text("given up: :- " if question == "Repairs" else "a.lp:")
    assert server.path.read_text() == program


@also_in_firefox
def test_a_change_starts_from_the_answer_in_view_and_undo_returns_to_its_tab_and_row(tab, server):
    page = tab(server.of("1 { p(1..3) } 1. a. b :- a. c :- a, b. #show p/1. #show c/0. #show z/0. #defined z/0."))
    for number in (2, 3):
        button(page, "Next answer").click()
        expect(page.locator("#answers")).to_contain_text(f"Answer {number}")
    button(page, "Previous answer").click()
    ask(page, "What if", "z")
    expect(page.locator(".atom.added, .atom.removed")).to_have_text(["+ z"])
    assert server.client.get("/answers/1").json()["before"]["number"] == 2
    page.click("#undo")
    expect(page.locator("#answers")).to_contain_text("Answer 2")
    before = page.locator(".atom").all_text_contents()

    button(page, "Answer").click()
    row(page, "c").locator(".twisty").click()
    row(page, "b").locator(".twisty").click()
    row(page, "a").last.click()
    place = rows(page), page.get_attribute("#tree", "aria-activedescendant")
    ask(page, "Assume", "c")
    expect(page.locator("#in-force")).to_contain_text("assumed: c")
    expect(page.locator(".atom.added, .atom.removed")).to_have_count(0)
    ask(page, "What if", "z")
    expect(page.locator(".atom.added")).to_have_text("+ z")
    page.locator("#undo").dblclick()
    expect(page.locator("#in-force .change")).to_have_text(["assumed: c"])
    button(page, "Why").last.click()
    page.click("#undo")
    expect(page.locator("#in-force")).to_be_hidden()
    expect(current_tab(page)).to_have_text("Answer")
    expect(page.locator("#message")).to_be_empty()
    assert (rows(page), page.get_attribute("#tree", "aria-activedescendant")) == place
    assert page.locator(".atom").all_text_contents() == before


def test_an_arriving_finding_leaves_the_edit_form_alone(tab, server):
    page = tab(server.of(PROGRAM))
    expect(row(page, "bell").locator(".tag")).to_have_text(["choice", "cheaper"])
    page.fill("#search", "budget")
    page.get_by_role("option", name="budget(9)").click()
    expect(button(page, "Edit")).to_be_visible()
    release = held(page)
    button(page, "Cost").click()
    button(page, "Edit").click()
    page.get_by_label("The edited fact").fill("budget(1")
    release(lambda: server.do("/questions", "why", value="disc"))
    expect(page.locator("#questions")).to_contain_text("Why disc")
    page.keyboard.type("1)")
    press(page, "Enter")
    expect(page.locator("#in-force")).to_contain_text("budget(11) instead of budget(9)")


def test_why_asks_about_the_atom_that_was_clicked_in_the_letter(tab, server):
    page = tab(server.of(LOAN))
    for atom in ("refused", "score(bo,590)"):
        page.click("#letter")
        expect(page.locator("body")).to_have_attribute("data-wording", "letter")
        page.locator("#answer-atoms").get_by_text(atom).click()
        page.click("#asking .first")
        expect(current_tab(page)).to_have_text(f"Why {atom}")
        page.locator("#questions button").first.click()


def test_an_overtaken_question_says_so(tab, server):
    page = tab(server.of(PROGRAM))
    expect(row(page, "disc")).to_be_visible()
    release = held(page)
    ask(page, "Why", "disc")
    release(lambda: server.do("/changes", "what_if", value="not want(motor)"))
    expect(page.locator("#message")).to_contain_text("The program was changed meanwhile")


def test_on_a_phone_the_proof_and_its_source_are_in_sight_and_controls_fit_a_finger(tab, server):
    page = tab(server.of("a.\n" + "%\n" * 60 + "b :- a.\n" + "%\n" * 60 + "c :- b. #show c/0."), PHONE)
    ask(page, "Assume", "c")
    page.locator("#undo").wait_for()
    expect(current_tab(page)).to_have_text("Why")
    expect(row(page, "c")).to_be_in_viewport(ratio=1)
    assert page.evaluate("scrollY") == 0 and page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    for atom, rule in (("b", "b :- a."), ("a", "a.")):
        row(page, atom).click()
        expect(page.locator("#source mark")).to_have_text(rule)
        expect(page.locator("#source mark")).to_be_in_viewport(ratio=1)
    controls = page.locator("#app :is(button, input, select, summary, a, .row):visible")
    assert min(controls.evaluate_all("all => all.map((each) => each.offsetHeight)")) >= 44


def test_opens_on_what_the_command_asked_and_looks_dead_once_it_is_out_of_date(tab, tmp_path):
    (path := tmp_path / "a.lp").write_text(PROGRAM)
    with served(path, "--what-if=not want(motor)", "--why-not=disc", "--cost") as (link, process):
        page = tab(link)
        expect(page.locator("#title")).to_have_text("Why not disc")
        expect(page.locator("#questions")).to_contain_text("Cost")
        expect(page.locator("#in-force")).to_contain_text("dropped: want(motor)")
        alive = page.locator("#asking button:enabled, #undo:enabled, .actions button:enabled")
        path.write_text(PROGRAM + "p(.")
        page.click("#reload")
        expect(page.locator("#files-changed")).to_contain_text("a.lp:9")
        expect(page.locator("#ending")).to_have_text("Out of date")
        expect(alive).to_have_count(0)
        path.write_text(PROGRAM)
        page.click("#reload")
        expect(page.locator("#ending")).to_have_text("OPTIMUM FOUND")
        expect(page.locator("#title")).to_have_text("Why not disc")
        expect(page.locator("#undo")).to_be_enabled()
        process.send_signal(signal.SIGINT)
        expect(page.locator("#gone")).to_be_visible()
        page.locator(".row").first.click()
        expect(page.locator("#ending")).to_have_text("Out of date")
        expect(alive).to_have_count(0)
        process.wait(30)

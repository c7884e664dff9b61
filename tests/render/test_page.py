"""The html format, used as a reader would use it, in a headless browser."""

# ruff: noqa: F811
import re

import clingo
import pytest
from browsers import LOAN, current_tab, expect, only_in_chromium, press, rows, search, selected, tab, window, windows  # noqa: F401
from support import ROOT, explainer_of, pigeons, run

from xexplain import Explainer
from xexplain._render import writer_for
from xexplain._render.formats import html_blocks
from xexplain._render.outline import Outline, Step
from xexplain._render.writer import Heading, Page, Summary

GRASS = """name("é€"). rain(mon). pin(7).
cloud(D) :- rain(D), pin(_).
%!trace_rule {"the grass is wet on %", D}.
wet(D) :- cloud(D),
          not roof.  dry :- roof.
slip :- wet(mon).
%!trace {rain(D), "it rains on %", D}.
%!trace {pin(N), "the pin is %", N}.
%!trace_not {roof, "there is no roof"}.
%!mute {pin(N)}.
"""
HOSTILE = '</script><script>document.title="ran"</script><!-- <img src=x> \\ \\n {digest} ${x} &amp; \x1b[31m'


@pytest.fixture
def show(tab, tmp_path):
    """Open a document."""

    def show(html, place="", **more):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.html"
        path.write_text(html, encoding="utf-8")
        return tab(path.as_uri() + place, **more)

    return show


@pytest.fixture
def explore(show, tmp_path):
    """Open the command's page for a program in the file a.lp."""

    def explore(program, *args, name="a.lp"):
        (tmp_path / name).write_text(program, encoding="utf-8")
        process = run(name, "--format=html", *args, cwd=tmp_path)
        assert process.returncode in (10, 20, 30), process.stderr
        assert "\x1b" not in process.stdout
        return show(process.stdout, "#wording=sentences")

    return explore


def marks(page):
    marked = page.locator(".row:has(.change)").all()
    return {row.locator(".title").text_content(): row.locator(".change").text_content() for row in marked}


def columns(page):
    return [column.locator(".box").all_text_contents() for column in page.locator(".column").all()]


def test_proof_folds_by_mouse_and_keyboard(explore):
    page = explore("p. q :- p. r :- q.", "--explain=r")
    assert rows(page) == ["r", "q", "p"]
    page.locator(".twisty").nth(1).click()
    assert rows(page) == ["r", "q"]
    press(page, "ArrowRight", "ArrowRight")
    assert selected(page) == "p"
    press(page, "ArrowLeft", "ArrowUp", "Enter")
    assert rows(page) == ["r"]
    press(page, "+")
    assert rows(page) == ["r", "q", "p"]
    page.get_by_role("button", name="Fold all", exact=True).click()
    assert rows(page) == ["r"]


def test_depth_only_sets_how_far_it_starts_unfolded(explore):
    page = explore("p. q :- p. r :- q.", "--explain=r", "--depth=2")
    assert rows(page) == ["r", "q"]
    press(page, "+")
    assert rows(page) == ["r", "q", "p"]


def test_switches_between_sentences_and_atoms(explore):
    page = explore(GRASS, "--explain=slip")
    assert rows(page) == ["slip", "the grass is wet on mon", "it rains on mon"]
    expect(page.locator("#tree .note")).to_have_text("there is no roof")
    press(page, "ArrowDown", "s")
    assert sorted(rows(page)) == ["cloud(mon)", "rain(mon)", "slip", "wet(mon)"]
    assert selected(page) == "wet(mon)"
    expect(page.locator("#tree .note")).to_have_text("not roof")


def test_source_marks_the_rule_and_gives_its_bindings(explore):
    page = explore(GRASS, "--explain=slip")
    press(page, "ArrowDown")
    assert page.locator("#source mark").all_text_contents() == ["wet(D) :- cloud(D),", "not roof."]
    assert page.locator("#bindings .binding").all_text_contents() == ["D = mon"]
    press(page, "ArrowDown")
    assert page.locator("#source mark").all_text_contents() == ["rain(mon)."]


def test_source_follows_the_step_into_another_file(explore, tmp_path):
    (tmp_path / "b.lp").write_text("% filler\n" * 900 + "p.\n")
    page = explore('#include "b.lp".\nq :- p.', "--explain=q")
    press(page, "ArrowDown")
    expect(page.locator("#files")).to_have_value("b.lp")
    expect(page.locator("#source .current")).to_have_attribute("data-line", "901")
    expect(page.locator("#source mark")).to_be_in_viewport()


def test_step_lists_an_aggregates_elements(explore):
    page = explore("w(a,3). w(b,3). w(c,4). heavy :- #sum { W : w(_,W) } >= 5.", "--explain=heavy")
    expect(page.locator("#step")).to_contain_text("#sum is 7, >= 5")
    assert sorted(page.locator("#step li").all_text_contents()) == [
        "3 : w(a,3) (shared tuple, counts once)",
        "3 : w(b,3) (shared tuple, counts once)",
        "4 : w(c,4)",
    ]


def test_surroundings_follow_the_selection_and_lead_on(explore):
    page = explore("a. b :- a. c :- b. d :- c. e :- d.", "--explain=e")
    search(page, "c")
    assert columns(page) == [["b"], ["c"], ["d"]]
    expect(page.locator("#surroundings path")).to_have_count(2)
    page.locator(".box", has_text="b").click()
    assert selected(page) == "b"
    assert columns(page) == [["a"], ["b"], ["c"]]


def test_search_finds_sentences_and_hidden_atoms(explore):
    page = explore(GRASS, "--explain=slip")
    search(page, "It Rains")
    assert selected(page) == "it rains on mon"
    search(page, "cloud")
    assert selected(page) == "cloud(mon)"
    expect(page.locator("#atoms")).to_have_attribute("aria-pressed", "true")
    search(page, "snow")
    expect(page.locator("#matches")).to_have_text("Nothing on this page matches.")


def test_shows_what_depends_on_a_step(explore):
    page = explore("a. x. b :- a. y :- x. c :- b, y.", "--explain=c")
    search(page, "a")
    page.get_by_role("button", name="What depends on this").click()
    assert rows(page) == ["a", "b", "c"]
    expect(page.locator("#remarks")).to_have_text("2 steps here depend on it, 1 directly.")
    press(page, "Escape")
    assert sorted(rows(page)) == ["a", "b", "c", "x", "y"]


def test_marks_what_changed_between_explanations(explore):
    page = explore("a. b.\nc :- a.\nc :- b.\nd :- c.", "--explain=d", "-x0")
    first = rows(page)[2]
    assert marks(page) == {}
    press(page, ".")
    expect(page.locator("#explanations output")).to_have_text("Explanation 2 of 2")
    assert marks(page) == {"c": "changed", "b" if first == "a" else "a": "new"}
    expect(page.locator("#remarks")).to_have_text(
        f"Compared with explanation 1: 1 step new, 1 changed, 1 gone ({first})."
    )


def test_marks_what_changed_between_answers(explore):
    page = explore("1 { a; b } 1. c :- a. c :- b.", "--explain=c", "-n0")
    old = rows(page)[1]
    new = "b" if old == "a" else "a"
    page.get_by_role("button", name="Next answer").click()
    assert marks(page) == {"c": "changed", new: "new"}
    expect(page.locator(".atom.added")).to_have_text(f"+ {new}")
    expect(page.locator(".atom.removed")).to_have_text(old)
    press(page, "]", "[")
    expect(page.locator("#answers output")).to_have_text("Answer 1 of 2")


def test_a_cycle_unfolds_once(explore):
    page = explore("a :- b. b :- a. :- not a.", "--semantics=supported", "--explain=a")
    press(page, "+")
    assert rows(page) == ["a", "b", "a"]
    expect(page.locator(".row").last).to_contain_text("loops back")


def test_why_not_leads_to_the_blocked_rule(explore):
    page = explore("earns(bo,2500).\npoor(P) :- earns(P,I), I < 1000.\nloan(P) :- poor(P).", "--why-not=loan(bo)")
    expect(page.locator("#title")).to_have_text("Why not loan(bo)")
    expect(page.locator("#remarks")).to_contain_text("No answer set has it")
    page.locator(".row", has_text="2500 < 1000").click()
    expect(page.locator("#source mark")).to_have_text("poor(P) :- earns(P,I), I < 1000.")
    assert "I = 2500" in page.locator("#bindings .binding").all_text_contents()


def test_conflict_lists_its_requirements_and_their_facts(explore):
    page = explore('big. {a}.\n%!trace_rule {"a is needed"}.\n:- not a.\n:- a, big.')
    expect(page.locator("#ending")).to_have_text("No outcome is possible")
    press(page, "+")
    assert rows(page)[0] == "these 2 requirements cannot hold together" and {"a is needed", "big"} < set(rows(page))
    press(page, "ArrowDown")
    expect(page.locator("#source mark")).to_have_text(":- not a.")


def test_says_when_no_queried_atom_holds(explore):
    page = explore("p. {q}. :- q.", "--explain=q")
    press(page, "ArrowDown", "+", "-", "d", "s", "w", ".", "]")
    expect(page.locator("#remarks")).to_contain_text("--why-not")


def test_keeps_text_as_text(explore):
    atom = f"p({clingo.String(HOSTILE)})"
    name = "<!--<b>\"'\\{\x1b.lp"
    page = explore(f'{atom}. % <!-- <script>\n%!trace {{p(X), "%", X}}.', "--explain=p/1", name=name)

    def spelled(text):
        return text.replace("\x1b", "\\x1b")

    assert rows(page) == [spelled(HOSTILE)]
    assert page.locator("#source .current").text_content() == spelled(f"{atom}. % <!-- <script>")
    assert page.locator("#files").text_content() == spelled(name)
    press(page, "s")
    assert rows(page) == [spelled(atom)]
    assert page.title().startswith("Why p(")
    expect(page.locator("img, b")).to_have_count(0)


@pytest.mark.parametrize(
    "program",
    ["n(1). n(X+1) :- n(X), X < 19999. top :- n(19999).", "n(1..19999). top :- n(X) : n(X)."],
    ids=["deep", "wide"],
)
def test_20000_steps_stay_a_small_document(explore, program):
    page = explore(program, "--explain=top")
    press(page, "+", "End")
    assert int(page.locator('.row[aria-selected="true"]').get_attribute("id").removeprefix("row-")) == 19_999
    search(page, "n(10000)")
    assert selected(page) == "n(10000)"
    expect(page.locator('.row[aria-selected="true"]')).to_be_in_viewport()
    assert page.locator("*").count() < 4000
    last = rows(page)[-1]
    page.locator("#tree").evaluate("tree => { tree.scrollTop = tree.scrollHeight; }")
    expect(page.locator("#tree .title").last).not_to_have_text(last)


@only_in_chromium
def test_follows_the_systems_theme_and_switches(explore):
    page = explore("p.", "--explain=p")
    light = page.locator("body").evaluate("body => getComputedStyle(body).backgroundColor")
    page.emulate_media(color_scheme="dark")
    expect(page.locator("body")).not_to_have_css("background-color", light)
    press(page, "t")
    expect(page.locator("body")).to_have_css("background-color", light)


def test_shows_a_python_result_without_an_answer_around_it(show):
    explainer = Explainer()
    explainer.add("p. q :- p.")
    page = show(next(iter(explainer.solve())).explain("q").render("html"))
    assert rows(page) == ["q", "p"]
    expect(page.locator("#answers")).to_be_hidden()


def test_conflict_goes_on_into_the_atom_that_breaks_it(explore):
    page = explore("ok :- zebra. :- not ok.")
    assert rows(page)[1:] == [":- not ok.", "ok :- zebra."]
    expect(page.locator("#tree .note").first).to_contain_text("zebra")


def test_shows_outlines_of_unknown_kinds_for_an_answer_and_for_the_program(show, monkeypatch):
    monkeypatch.setattr(html_blocks, "outline_of", lambda outline: outline)
    pieces = []
    writer = writer_for("html", pieces.append, Page())
    writer.begin_answer(Heading(1, ["p"]))
    writer.result(Outline("What it costs", [Step("3 for p", [Step("see there", kind="unheard-of")])]))
    writer.end_answer()
    writer.result(Outline("Two ways", [Step("add q")], topic="How", subject="r"))
    writer.result(Outline("No hints"))
    writer.finish(Summary("SATISFIABLE", 1))
    page = show("".join(pieces))
    assert rows(page) == ["3 for p", "see there"]
    expect(page.locator("#answers")).to_contain_text("Answer 1 of at least 1")
    assert page.locator("#questions button").all_text_contents() == ["What it costs", "How r", "No hints"]
    press(page, "w")
    assert rows(page) == ["add q"]


TRIP = """road(home,(a;b;c)). road((a;b;c),goal). road(a,b).
1 { weather(sun;rain;snow) } 1.
closed(c) :- weather(snow).
reach(home).
reach(Y) :- reach(X), road(X,Y), not closed(Y).
ok :- reach(goal), weather(W).
#show ok/0. #show weather/1.
%!show_trace {ok}.
"""


def test_the_place_survives_a_reload_and_back_returns_to_the_one_before(explore):
    page = explore(TRIP, "-n2", "-x3")
    press(page, ".", ".", "]")
    assert list(marks(page).values()) == ["changed", "new"]  # ok, and its weather
    expect(page.locator("#answers output")).to_have_text("Answer 2 of at least 2")
    press(page, ".", "t", "End")
    step = selected(page)
    page.reload()
    expect(page.locator(".stepper output:visible")).to_have_text(["Answer 2 of at least 2", "Explanation 2 of 3"])
    assert (selected(page), page.locator("html").get_attribute("data-theme")) == (step, "dark")
    page.go_back()
    page.go_back()
    expect(page.locator(".stepper output:visible")).to_have_text(["Answer 1 of at least 2", "Explanation 3 of 3"])
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    page.get_by_role("button", name="Previous explanation").click()
    press(page, "Home", "ArrowDown", "ArrowLeft")
    folded = rows(page)
    press(page, "d", "Escape")
    assert rows(page) == folded and len(folded) == 3


@only_in_chromium
def test_a_program_with_sentences_opens_as_its_letter_even_without_javascript(show, window):
    benefits = ROOT / "examples" / "benefits.lp"
    plain, page = run(benefits, "--format=plain").stdout.split(), show(run(benefits, "--format=html").stdout)
    assert " ".join(page.locator("#letter-text span").all_text_contents()).split() == plain
    with window.browser.new_context(java_script_enabled=False) as context:
        (preview := context.new_page()).goto(page.url)
        assert preview.locator("body").inner_text().split() == plain
    page.emulate_media(media="print")
    assert page.locator("body").inner_text().split() == plain
    page.emulate_media(media="screen")

    search(page, "cyd")
    assert selected(page) == "cyd is refused because of savings"
    assert not re.search(r"#sum|>=|\(ana", page.locator("#proof-pane").inner_text())
    search(page, "adult ana")
    assert selected(page) == "ana is an adult, aged 34"
    search(page, "1150 <= 1600")
    assert selected(page).startswith("ana has a low income")

    page.set_viewport_size({"width": 380, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 380
    expect(page.locator("#source mark").first).to_be_visible()


def test_marks_only_its_own_requirement_on_a_shared_line(explore):
    page = explore("{a;b}. n(1). :- not a. :- a, n(X), not b. :- b, n(X), X < 2.")
    marked = []
    for _ in range(3):
        press(page, "n")
        marked.append(page.locator("#source mark").text_content())
    assert sorted(marked) == [":- a, n(X), not b.", ":- b, n(X), X < 2.", ":- not a."]


def test_many_alike_requirements_are_one_step_of_the_walk(explore):
    page = explore(pigeons(5))
    expect(page.locator("#tour output")).to_have_text("Walk through 7 steps")  # six pigeons, and one constraint
    assert len(rows(page)) == 3 + 8  # the shortage comes first


def test_small_things_of_reading(explore):
    levels = "".join(f":~ top. [1000000@{level}]" for level in range(9))
    program = f'p("a   b"). q :- p(_). r :- q. top :- q, r. other. {levels}'
    page = explore(program, "--explain=top", "--count", "--why-not=no")
    expect(page.locator("#remarks")).not_to_contain_text("in all")
    press(page, "w")
    expect(page.locator("#remarks")).to_contain_text("1 explanation in all")
    assert 'p("a   b")' in page.locator("#tree").inner_text()
    page.get_by_role("link", name="see above").click()
    expect(page.locator('.row[aria-selected="true"]')).to_have_attribute("aria-expanded", "true")
    search(page, "other")
    expect(page.locator(".atom.sought")).to_have_text("other")
    page.set_viewport_size({"width": 340, "height": 700})
    box = page.get_by_role("button", name="Next answer").bounding_box()
    assert box["x"] + box["width"] <= 340


@only_in_chromium
def test_a_what_if_leads_every_view_and_the_print(explore, tmp_path):
    page = explore(LOAN, "--what-if=score(bo,620), pin(918273)")
    lead = "This is not the actual outcome. It supposes these changes: a score of 620 instead of a score of 590"
    for key in ("l", "w", "w", "l"):
        press(page, key)
        assert page.locator("body").inner_text().startswith(lead)
    assert "your loan is approved" in rows(page) and "918273" not in page.content()
    expect(page.locator("#ending")).to_be_hidden()
    page.emulate_media(media="print")
    assert page.locator("body").inner_text().startswith(lead) and "SATISFIABLE" not in page.inner_text("body")
    page.emulate_media(media="screen")
    press(page, "s")
    expect(page.locator("#in-force")).to_contain_text("score(bo,620) instead of score(bo,590)")
    expect(page.locator("#ending")).to_have_text("SATISFIABLE")
    still = " ".join(re.findall(r"<p [^>]*>(?:- )?(.*?)</p>", next(tmp_path.glob("*.html")).read_text()))
    assert still.startswith(lead) and "Your loan is approved" in still and "another possible" not in still


@pytest.mark.parametrize(
    ("program", "asked", "title"),
    [
        (LOAN, {"how": "approved"}, "How: approved"),
        ("a. b :- a.", {"reasons": "b"}, "Reasons: b"),
        ("a.", {"conflicts": 0}, "The program has no conflict."),
        ("{a}. :- a. :- not a.", {"check": True}, "No hints"),
    ],
    ids=["how", "reasons", "conflicts", "check"],
)
def test_opens_on_the_question_that_was_asked(show, program, asked, title):
    explain = "refused" if program == LOAN else ()
    page = show(explainer_of(program, explain=explain).render("html", **asked), "#wording=atoms")
    expect(page.locator("#title")).to_contain_text(title)


def test_a_conflicts_step_link_leads_to_the_requirement_that_the_letter_tells(show):
    rules = [("it is asked", "not a"), ("it is asked", "a, not b"), ("note", "b, not c"), ("note: c is out", "c")]
    for order in (rules, rules[::-1]):
        program = "{a;b;c}.\n" + "".join(f'%!trace_rule {{"{words}"}}.\n:- {body}.\n' for words, body in order)
        page = show(explainer_of(program).render("html"), "#wording=sentences")
        walk = {}
        for _ in rules:
            press(page, "n")
            code = page.locator("#source mark").text_content()
            walk.setdefault(next(words for words, body in rules if code == f":- {body}."), code)
        for words, code in walk.items():
            page.click("#letter")
            page.locator("#letter-text p", has_text=re.compile(rf"{words}\.", re.I)).get_by_role("button").click()
            expect(page.locator("#source mark")).to_have_text(code)


def test_marks_of_a_cost_follow_its_statements_and_not_their_places(show):
    program = """1 { a; b } 1. c.
    :~ a. [5,a]
    :~ c. [3,c]
    :~ b. [1,b]
    :~ b. [4,d]
    """
    page = show(explainer_of(program, "0", "--opt-mode=optN").render("html", cost=True), "#answer=2")
    new = page.locator(".atom.added").text_content().removeprefix("+ ")
    expected = {"a": ["5: :~ a. [5,a]"], "b": ["4: :~ b. [4,d]", "1: :~ b. [1,b]"]}[new]
    bars = {words: mark for words, mark in marks(page).items() if ":~" in words}
    assert bars == dict.fromkeys(expected, "new")
    page.locator(".row", has_text="3: :~ c.").click()
    press(page, "[")
    assert selected(page) == "3: :~ c. [3,c]"


def test_back_keeps_a_wording_and_a_theme_that_were_chosen_since(show):
    page = show(explainer_of(LOAN, explain="refused").render("html", how="approved"))
    press(page, "w", "t")
    page.click("#atoms")
    page.go_back()
    expect(current_tab(page)).to_have_text("How approved")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    expect(page.locator("#atoms")).to_have_attribute("aria-pressed", "true")


def test_search_puts_exact_matches_first_and_covers_every_tab(show):
    program = """unreached(1..50). reached(1). key("A"). key("a"). wet. wetter. far. rich :- far, gold.
    top :- unreached(X) : unreached(X); reached(1), key("a"), key("A"), wetter, wet. #show top/0.
    %!trace {wetter, "it rains hard"}.
    %!trace {wet, "it rains"}.
    """
    page = show(explainer_of(program, explain="top").render("html", why_not="rich", reasons="far"))
    for typed, first in [
        ("reached", "reached(1)"),
        ("it rains", "wet"),
        ('key("a")', 'key("a")'),
        ('key( "A")', 'key("A")'),
    ]:
        page.fill("#search", typed)
        expect(page.locator("#match-0 .code")).to_have_text(first)
    for typed, name in [("reached(1)", "Why"), ("gold", "Why not rich"), ("holds because", "Reasons far")]:
        search(page, typed)
        expect(current_tab(page)).to_have_text(name)


@only_in_chromium
def test_prints_every_row_and_atom(show):
    page = show(explainer_of("n(1..600). top :- n(X) : n(X).", explain="top").render("html"))
    page.emulate_media(media="print")
    expect(page.locator(".row")).to_have_count(601)
    expect(page.locator(".atom:visible")).to_have_count(601)
    page.emulate_media(media="screen")
    expect(page.locator(".row")).to_have_count(240)

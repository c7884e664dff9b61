"""What a person reads."""

import re

import pytest
from support import answer_of, explainer_of


def text(program, *atoms, **options):
    return str(answer_of(program).explain(*atoms, **options)).replace("<string-1>", "a")


def test_a_step_has_its_rule_its_kind_and_its_side_conditions():
    program = "age(kim,30).\n#external open. [true]\n{ asked }. :- not asked.\n%!label adult\n"
    program += "in(P) :- age(P,A), open, asked, A >= 18, not banned(P)."
    assert text(program, "in(kim)").splitlines() == [
        "in(kim)  [adult, a:5]",
        "├─ age(kim,30)  [fact, a:1]",
        "├─ open  [assumed external, a:2]",
        "├─ asked  [choice, a:3]",
        "├─ 30 >= 18",
        "└─ not banned(kim)",
    ]


def test_an_aggregate_shows_its_value_and_shared_tuples():
    assert text("w(a,3). w(b,3). w(c,4).\nheavy :- #sum { W : w(_,W) } >= 5.", "heavy").splitlines()[1:] == [
        "└─ #sum is 7, >= 5",
        "   ├─ 3 (shared tuple, counts once): w(a,3)  [fact, a:1]",
        "   ├─ 3 (shared tuple, counts once): w(b,3)  [fact, a:1]",
        "   └─ 4: w(c,4)  [fact, a:1]",
    ]


def test_a_shared_subproof_is_told_once():
    printed = text("f(0). f(1). f(N) :- f(N-1), f(N-2), N = 2..60.", "f(60)")
    assert len(printed.splitlines()) < 250 and "(see above)" in printed
    assert all(f"f({n})  [" in printed for n in range(61))


def test_a_fact_gets_a_tree_only_if_asked_for():
    assert text("p. r. q :- p.") == "q  [a:1]\n└─ p  [fact, a:1]"
    assert text("p. r. q :- p.", "r") == "r  [fact, a:1]"


def test_a_deep_proof_stays_narrow_and_whole():
    lines = text("n(0). n(X+1) :- n(X), X < 20000.", "n(20000)").splitlines()
    assert max(map(len, lines)) < 90 and len(lines) < 3 * 20000
    assert len({match for line in lines for match in re.findall(r"n\(\d+\)", line)}) == 20001


def test_depth_cuts_and_marks():
    assert text("a. b :- a. c :- b, not x. d :- c.", "d", depth=2).splitlines() == [
        "d  [a:1]",
        "└─ c  [a:1] ... (cut)",
        "   └─ not x",
    ]


def test_a_step_that_was_cut_is_told_where_it_has_room():
    assert "a  [fact" in text("a. b :- a. c :- b. d :- c, b.", "d", depth=3)


def test_a_cycle_is_marked():
    answers = explainer_of("a :- b. b :- a. :- not a.", semantics="supported").solve()
    assert str(next(answers).explain("a")).endswith("(cycle)")


def test_a_circular_step_says_so():
    assert "no proof without a cycle" in text("p :- #sum { 1 : p; -1 : q } >= 0. p :- q. q :- p.", "p")


@pytest.mark.parametrize("format", ["text", "xclingo"])
def test_terminal_escapes_are_spelled_out(format):
    answer = answer_of('p("\x1b[2J\x07").\n%!trace {p(X), "% \x9b", X}.\nq :- p(X), X = 1.')
    printed = answer.render(format, "p/1", why_not="q", auto_tracing="all")
    assert "\\x1b[2J" in printed and not re.search("[\x1b\x07\x9b]", printed)


@pytest.mark.parametrize("annotation, options", [("%!mute {score(_,_)}.", {}), ("", {"mute": "score/2"})])
def test_an_answers_line_leaves_out_muted_atoms(annotation, options):
    answer = answer_of(f"person(bo). score(bo,93). ok(P) :- score(P,_).\n{annotation}", **options)
    assert set(answer.render("text").splitlines()[1].split()) == {"person(bo)", "ok(bo)", "..."}
    assert "93" not in answer.render("text") and "score(" not in answer._repr_html_()
    assert "score(bo,93)" in answer.render("json")


def test_who_asks_why_is_not_pointed_to_it():
    answer = answer_of("{a}. :- not a.")
    assert "--why='a'" in answer.render("text")
    assert "--why" not in answer.render("text", "a", why="a")


def test_one_empty_line_parts_a_why_not_from_its_conflict():
    printed = str(answer_of("{a}. :- a.").why_not("a"))
    assert "\n\nWith a, " in printed and "\n\n\n" not in printed

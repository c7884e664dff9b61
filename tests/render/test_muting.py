"""What is left of a result, and of a page's sources, once the muted atoms and their values are taken out."""

import json
import re
import shutil

import pytest
from support import answer_of, explainer_of, run

PAY = "%!mute {pay(_,_)}.\npay(bo,7777). who(bo). base(3).\n"


def lines(result):
    return [re.sub(r"  \[.*\]$", "", line) for line in str(result).splitlines()]


def sources(page):
    return dict(json.loads(re.search(r'data-kind="run">(.*?)</script>', page)[1])["sources"])


@pytest.mark.parametrize(
    ("body", "told"),
    [
        ("pay(P,S), S > 5000", ["└─ … > 5000"]),
        ("pay(P,S), base(B), C = B+1, S > C", ["├─ base(3)", "├─ 4 = 3+1", "└─ … > 4"]),
        ("who(P), #sum { S : pay(P,S); 2 : who(P) } > 5", ["└─ #sum is muted, > 5", "   └─ 2: who(bo)"]),
        ("pay(P,S), #count { Q : who(Q) } < S", ["└─ #count is 1, < …", "   └─ bo: who(bo)"]),
        ("pay(P,S), not banned(S), not banned(P), not pay(P,1)", ["└─ not banned(bo)"]),
    ],
)
def test_a_step_keeps_all_that_is_not_muted(body, told):
    answer = answer_of(f"{PAY}ok(P) :- {body}.")
    assert lines(answer.explain("ok(bo)")) == ["ok(bo)", *told]
    assert "7777" in answer.explain("ok(bo)").render("json")
    assert "7777" in answer.explain("ok(bo)").render("facts")
    assert "pay(bo,7777)" in str(answer.explain("ok(bo)", unmute=True))
    assert "7777" not in str(answer.explain("ok(bo)"))


def test_a_derived_atom_keeps_its_own_arguments():
    answer = answer_of(f"{PAY}total(T) :- T = #sum {{ S : pay(_,S) }}.")
    assert lines(answer.explain("total(_)")) == ["total(7777)", "└─ #sum is 7777"]


def test_a_choice_keeps_its_muted_bound_and_options_to_itself():
    answer = answer_of(f"{PAY}1 {{ take; rate(S); rest }} S :- pay(_,S). :- rate(_). :- rest.")
    assert lines(answer.explain("take"))[1] == "└─ a choice of at least 1 and at most …; not chosen: rest and others"


def test_a_cost_has_no_muted_weight():
    cost = answer_of(f"{PAY}:~ who(P), pay(P,S). [S,P]\n:~ base(B). [B]").cost_items
    assert "7777" not in str(cost) and "7780 in all" in str(cost) and "3  base(3)" in str(cost)


@pytest.mark.parametrize(
    ("written", "left"),
    [
        ("who(bo). pay(bo,7777). base(3).", "who(bo). ...           base(3)."),
        ('pay("é",1; al,2). base(3).', "...                base(3)."),
        ("pay(bo,\n 1..2). base(3).", "...    \n        base(3)."),
        ("pay(bo,7777). % was 6666", "...           % ...     "),
        ("#const n=7777. pay(bo,n).", "#const n=...   ...       "),
        ("ok :- not pay(al,1), pay(P,S), S > 5.", "ok :- not ...      , pay(P,S), S > 5."),
        ("% pay(bo,6666). was last year's", "% ...         . was last year's"),
        ('%!trace {pay(bo,7777), "bo has 7777"}.', "%!trace ...                           "),
        ("%!mute_body.\nok :- pin(12). pin(12). #show ok/0.", "%!mute_body.\nok :- ...    . ...      #show ok/0."),
    ],
)
def test_the_page_blanks_muted_source_text_in_place(written, left):
    explainer = explainer_of(written, mute="pay/2")
    assert sources(explainer.render("html")) == {"<string-1>": left}
    assert sources(explainer.render("html", unmute=True)) == {"<string-1>": written}


def test_the_page_keeps_the_facts_that_a_condition_on_facts_does_not_mute():
    page = explainer_of("vip(bo). pay(al,1). pay(bo,2).\n%!mute {pay(P,S)} :- vip(P).").render("html")
    assert sources(page)["<string-1>"].split("\n")[0] == "vip(bo). pay(al,1). ...       "


def test_the_command_unmutes():
    program = f"{PAY}ok :- pay(_,S), S > 5."
    for options in ((), ("--format=xclingo", "--print-models")):
        assert "7777" not in run(*options, stdin=program).stdout
        assert "pay(bo,7777)" in run("--unmute", *options, stdin=program).stdout


def test_the_author_is_told_of_a_sentence_that_gives_a_value_away():
    rule = "score(P,T) :- who(P), T = #sum { S : pay(P,S) }."
    (hint,) = explainer_of(f'{PAY}%!trace_rule {{"% has %", P, T}}.\n{rule}').check()
    assert (hint.kind, hint.line, hint.subject, hint.other) == ("muted", 4, "T", "pay/2")
    assert not explainer_of(f'{PAY}%!trace_rule {{"% is paid", P}}.\npaid(P) :- pay(P,_).').check()


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz's dot on the PATH")
def test_a_picture_has_no_muted_value_and_can_show_a_lone_bracket():
    assert "7777" not in answer_of(f"{PAY}ok :- pay(_,S), S > 5.").explain("ok").render("svg")
    assert ">]</text>" in answer_of('p.\n%!trace {u,"]"}.\nu :- p.').explain("u").render("svg")

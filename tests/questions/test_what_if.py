"""The edited program, from Python and from the command."""

import clingo
import pytest
from support import document, explainer_of, refusal, run

from xexplain import Document, Explainer, InputError


def atoms(explainer):
    return " ".join(sorted(map(str, next(explainer.solve()).atoms)))


@pytest.mark.parametrize(
    "program, edits, expected",
    [
        ("p(1..3).", "not p(2)", "p(1) p(3)"),
        ("p(1;2). p(2). q. #defined r/0.", "not p(2), r", "p(1) q r"),
        ("#const k=2. p(k). p(k+1). p(7).", "not p(2), not p(3)", "p(7)"),
        ("p(1). p(2). q.", "not p(_)", "q"),
        ('p("a. % b"). -q(1).', 'not p("a. % b"), not -q(1), -q(2)', "-q(2)"),
        ("%!input {s(_,0..9)}.\ns(a,1). s(b,2).", "s(a,30)", "s(a,30) s(b,2)"),
        ("s(a,1).", "s(a,3)", "s(a,1) s(a,3)"),
        ("%!input {s(0..9)}.\ns(1;2).", "s(5), not s(2)", "s(1) s(5)"),
        ("#external a. #external b. [true]", "a, not b", "a"),
        ("#include <incmode>. n(1). #program check(t). :- query(t), n(N), t < N. #show query/1.", "n(2)", "query(2)"),
    ],
)
def test_edits(program, edits, expected):
    assert atoms(explainer_of(program).what_if(edits)) == expected


def test_rules_keep_their_lines_and_their_sentences():
    edited = explainer_of('%!trace_rule {"p"}.\np(1,\n2).\nq :- not p(1,2).').what_if("not p(1,2)")
    node = next(edited.solve()).explain("q")["q"]
    assert (node.file, node.line, node.text) == ("<string-1>", 4, ())


def test_edits_stack_and_leave_each_explainer_as_it_was():
    first = explainer_of("#external e. a. c :- a, b, e. #defined d/0.")
    second = first.what_if("b, e")
    third = second.what_if("not b, d")
    assert [atoms(each) for each in (first, second, third)] == ["a", "a b c e", "a d e"]
    assert [each.atom for each in second.effect().gained] == [each.atom for each in third.effect().lost] == ["c"]
    assert str(next(third.how("c", inputs="b"))) == "b"


def test_the_users_own_control_and_context():
    class Context:
        def double(self, number):
            return clingo.Number(2 * number.number)

    explainer = Explainer(control=clingo.Control(["-c", "k=5"]))
    explainer.add("p(1). q(k). r(@double(X)) :- p(X).")
    explainer.ground(context=Context())
    assert atoms(explainer.what_if("not p(1), p(4)")) == "p(4) q(5) r(8)"


@pytest.mark.parametrize(
    "edits, message",
    [
        ("not d", "matches no fact or external"),
        ("s(_)", "give each argument a value"),
        ("s(1), not s(1)", "both add and drop"),
        ("s(5)", r"could replace s\(1\), s\(2\)"),
        ("s(", "bad pattern"),
    ],
)
def test_bad_edits(edits, message):
    with pytest.raises(InputError, match=message):
        explainer_of("s(1;2). d :- s(1).", inputs="s(0..9)").what_if(edits)


def test_the_command(write):
    write("data.lp", "score(bo,590). late(bo).\n")
    write("rules.lp", '#include "data.lp".\nok(P) :- score(P,S), S >= min, not late(P).\nno :- not ok(bo).\n')
    words = ["rules.lp", "-c", "min=620", "--input=score(bo,300..850)", "--what-if=score(bo,620), not late(bo)"]
    found = Document.model_validate(document(*words, "--explain=ok(bo)"))
    effect, nodes = found.what_if, found.answers[0].explanations[0].nodes
    assert (effect.gained, effect.lost, effect.remove) == (["ok(bo)"], ["no"], ["late(bo)"])
    assert [(each.atom, each.file, each.line) for each in nodes] == [
        ("score(bo,620)", "data.lp", 1),
        ("ok(bo)", "rules.lp", 2),
    ]
    assert "matches no fact" in refusal("rules.lp", "--what-if=not ok(bo)")


def test_the_command_says_that_the_answer_set_is_gone():
    process = run("--what-if=b", stdin="a. :- a, b. #defined b/0.")
    assert process.returncode == 20 and process.stdout.startswith("What if: b\nThere is no longer an answer set.")

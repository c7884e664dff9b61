"""A choice's step says what else could have been chosen, and text points to --why once."""

import pytest
from support import document, run

from xexplain import Explainer


def text(program, atom, **options):
    explainer = Explainer()
    explainer.add(program)
    return str(next(explainer.solve()).explain(atom, **options)) + "\n"


@pytest.mark.parametrize(
    ("choice", "words"),
    [
        ("{ p(1..3) } = 1.", "a choice of exactly 1 of 3; not chosen: p(2), p(3)"),
        ("1 { p(1); p(2) } 1.", "a choice of exactly 1 of 2; not chosen: p(2)"),
        ("#const k=2. 1 { p(X) : X = 1..3 } k. p(2).", "a choice of 1 to 2 of 3; also chosen: p(2); not chosen: p(3)"),
        ("{ p(1..900) } < 2.", "a choice of fewer than 2 of 900; not chosen: p(2), p(3), p(4) and 896 more"),
        ("{ p(1..3000) } = 1.", "a choice of exactly 1; not chosen: p(2), p(3), p(4) and 1,996 or more"),
        ("{ p(1); q }. :- q.", "a choice of any of 2; not chosen: q"),
        ("#sum { 2 : p(1); 3 : q } <= 2.", "the choice's #sum is at most 2; not chosen: q"),
        ("n(1,1;2,0). { p(N); q(N) } = K :- n(N,K).", "a choice of exactly 1 of 2; not chosen: q(1)"),
        (
            "{ o(2;3) }. :- not o(2). :- o(3). { p(1); p(X) : o(X) } = 1.",
            "a choice of exactly 1 of 2; not chosen: p(2)",
        ),
    ],
)
def test_a_choice_has_its_bounds_and_its_other_atoms(choice, words):
    assert f"─ {words}\n" in text(choice + " :- not p(1).", "p(1)")


def test_a_lone_choice_has_nothing_to_add():
    assert "a choice of" not in text("{ a }. :- not a.", "a")


def test_full_lists_them_all():
    assert "p(2999), p(3000)\n" in text("{ p(1..3000) } = 1. :- not p(1).", "p(1)", full=True)


def test_alternatives_have_sentences_and_are_muted():
    program = '%!trace {"room %", X} p(X).\n{ p(1..3) } = 1. :- not p(1).'
    assert 'not chosen: "room 2", "room 3"\n' in text(program, "p(1)")
    assert 'a choice of exactly 1; not chosen: "room 3" and others\n' in text(program, "p(1)", mute="p(2)")


def test_only_the_first_proofs_that_end_in_a_choice_point_to_why():
    assert run("0", stdin="{ a; b } = 1.").stdout.count("--why='") == 1
    assert "--why" not in run("--explain=c", stdin="{ a }. b. c :- b.").stdout


def test_json_has_them_beside_the_explanations():
    (answer,) = document(stdin="{ a; b; c } = 2. :- c.")["answers"]
    found = answer["alternatives"]["a"]
    assert (found["bounds"], found["chosen"], found["others"], found["complete"]) == (["= 2"], ["b"], ["c"], True)

"""The step checker accepts right explanations and rejects forged ones."""

from copy import deepcopy

import pytest

from . import replay
from .source import Source
from .steps import BadStep, Checker

PROGRAM = """\
#const least = 2.
item(1..3). spare(7).
{ take(X) : item(X), X != 3 }.
enough :- #count { X : take(X) } >= least, not banned.
left ; right :- enough.
left :- right. right :- left.
next(X+1) :- take(X), X < 2.
"""
MODEL = "item(1) item(2) item(3) spare(7) take(1) take(2) enough left right next(2)".split()  # noqa: SIM905


def node(atom, kind, line, premises=(), column=1, conditions=(), **bindings):
    return {
        "atom": atom,
        "kind": kind,
        "file": "<string-1>",
        "line": line,
        "column": column,
        "instance": atom,
        "premises": list(premises),
        "conditions": list(conditions),
        "bindings": bindings,
    }


RIGHT = {
    "roots": ["right", "next(2)"],
    "nodes": [
        node("item(1)", "fact", 2),
        node("item(2)", "fact", 2),
        node("take(1)", "choice", 3, ["item(1)"], conditions=["1!=3"], X="1"),
        node("take(2)", "choice", 3, ["item(2)"], conditions=["2!=3"], X="2"),
        node("enough", "rule", 4, ["take(1)", "take(2)"], conditions=["not banned"]),
        node("left", "disjunction", 5, ["enough"]),
        node("right", "rule", 6, ["left"], column=16),
        node("next(2)", "rule", 7, ["take(1)"], conditions=["1<2"], X="1"),
    ],
}


def test_accepts_a_right_explanation():
    checker = replay.checker(Source(text=PROGRAM), [], MODEL)
    checker.check(RIGHT)
    assert all(checker.step(step)[0] for step in RIGHT["nodes"])


@pytest.mark.parametrize(
    ("atom", "forged", "complaint"),
    [
        ("item(1)", {"column": 13}, "head does not match"),
        ("item(1)", {"column": 2}, "no rule starts there"),
        ("item(1)", {"file": "other.lp"}, "no rule starts there"),
        ("item(1)", {"atom": "item(4)"}, "atom is false"),
        ("take(1)", {"kind": "fact"}, "another kind"),
        ("take(1)", {"kind": "circular"}, "another kind"),
        ("take(1)", {"bindings": {"X": "2"}}, "head does not match"),
        ("take(1)", {"bindings": {}}, "bindings"),
        ("take(1)", {"bindings": {"X": "1", "Y": "1"}}, "bindings"),
        ("take(1)", {"premises": []}, "premises"),
        ("take(1)", {"premises": ["item(2)"]}, "premises"),
        ("take(1)", {"premises": ["item(1)", "item(2)"]}, "premises"),
        ("take(1)", {"premises": ["item(1)", "item(1)"]}, "repeated"),
        ("take(2)", {"instance": "take(1)"}, "used twice"),
        ("enough", {"premises": ["take(1)"]}, "premises"),
        ("enough", {"conditions": []}, "condition is missing"),
        ("enough", {"conditions": ["not banned", "not spare(7)"]}, "condition is false"),
        ("next(2)", {"conditions": ["3<2"]}, "condition is false"),
        ("next(2)", {"bindings": {"X": "2"}}, "head does not match"),
        ("left", {"kind": "rule", "line": 6, "premises": ["right"]}, "no earlier step"),
        ("right", {"kind": "disjunction", "line": 5, "column": 1, "premises": ["enough"]}, "gives two atoms"),
        ("right", {"atom": "left"}, "two steps"),
    ],
)
def test_rejects_a_forged_step(atom, forged, complaint):
    explanation = deepcopy(RIGHT)
    next(step for step in explanation["nodes"] if step["atom"] == atom).update(forged)
    with pytest.raises(BadStep, match=complaint):
        Checker(Source(text=PROGRAM), MODEL).check(explanation)


@pytest.mark.parametrize(
    ("text", "arguments", "model"),
    [
        (PROGRAM, ["-c", "least=3"], MODEL),
        (PROGRAM.replace("X < 2", "X > 2"), [], MODEL),
        (PROGRAM.replace("not banned", "not spare(_)"), [], MODEL),
    ],
)
def test_rejects_a_step_whose_body_is_false(text, arguments, model):
    with pytest.raises(BadStep, match="body is false"):
        Checker(Source(text=text, arguments=arguments), model).check(RIGHT)


def test_rejects_a_needless_node():
    with pytest.raises(BadStep, match="roots reach"):
        Checker(Source(text=PROGRAM), MODEL).check({**RIGHT, "roots": ["right"]})


@pytest.mark.parametrize("model", [MODEL[:-1], [*MODEL, "banned"], [*MODEL, "take(3)"]])
def test_rejects_what_is_no_answer_set(model):
    with pytest.raises(AssertionError, match="not an answer set"):
        replay.checker(Source(text=PROGRAM), [], model)

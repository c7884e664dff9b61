"""The JSON document: its schema, reading it back, and `--verify`."""

import json

import jsonschema
import pytest
from support import ROOT, document, refusal, run

from xexplain import Document

PROGRAM = """n(1..2). k.
p(X) :- n(X), not q(X).
a ; b.
b ; c.
total(S) :- S = #sum { X : p(X) }, k.
x :- y. y :- x. x :- k.
:- b.
:~ a. [3]
#show total/1. #show a/0. #show c/0. #show y/0.
"""


def test_the_published_schema_is_the_models():
    assert json.loads(run("--schema").stdout) == json.loads((ROOT / "docs" / "schema.json").read_text())


@pytest.mark.parametrize(
    "arguments",
    [
        ["benefits.lp", "--explain-all", "--count", "--why-not=granted(bo)", "--why-not=granted(ana)"],
        ["diagnosis.lp", "--why-not=broken(main_fuse)", "--why-not=broken(kettle)", "--prefer=size"],
        ["timetable.lp", "timetable-week.lp", "timetable-mistake.lp"],
        ["paper/supported.lp", "--semantics=supported", "0"],
    ],
    ids=lambda arguments: arguments[0],
)
def test_what_is_written_is_what_the_models_define(arguments):
    found = document(*arguments, cwd=ROOT / "examples")
    jsonschema.validate(found, Document.model_json_schema())
    model = Document.model_validate(found)
    assert model.model_dump(exclude_unset=True) == found
    stack = [model]
    while stack:
        record = stack.pop()
        assert not record.model_extra
        values = [each for _, value in record for each in (value if isinstance(value, list) else [value])]
        stack += [each for each in values if hasattr(each, "model_extra")]


@pytest.fixture
def saved(write):
    return document(write("a.lp", PROGRAM))


def step(saved, atom):
    return next(node for node in saved["answers"][0]["explanations"][0]["nodes"] if node["atom"] == atom)


def test_a_true_document_verifies(saved, write):
    process = run("a.lp", f"--verify={write('d.json', json.dumps(saved))}")
    assert (process.returncode, process.stdout) == (0, "VERIFIED: 1 answer, 1 explanation, 10 steps\n")
    assert run("../a.lp", "--verify=../d.json", cwd=write("sub/x", "").partition("/")[0]).returncode == 0


@pytest.mark.parametrize(
    ("atom", "changes", "expected"),
    [
        (
            "p(2)",
            {"premises": ["n(1)"]},
            "a.lp:2: error: answer 1, explanation 1: bad step for p(2): the document has the premises [n(1)]",
        ),
        ("p(1)", {"premises": []}, "bad step for p(1)"),
        ("p(1)", {"kind": "fact"}, "the kind [fact]"),
        ("p(1)", {"line": 5}, "no rule there"),
        ("p(1)", {"bindings": {"X": "2"}}, "the bindings [X = 2]"),
        ("p(1)", {"conditions": []}, "the conditions []"),
        ("p(1)", {"text": ["trust me"]}, "the text [trust me]"),
        ("total(3)", {"premises": ["k", "p(1)"]}, "bad step for total(3)"),
        ("k", {"atom": "b"}, "the atom is not true"),
        ("x", {"premises": ["y"], "column": 1, "instance": "a.lp:6:1"}, "cycle"),
        ("y", {"kind": "circular"}, "the kind [circular]"),
    ],
)
def test_a_forged_step_is_named(saved, write, atom, changes, expected):
    step(saved, atom).update(changes)
    assert expected in refusal("a.lp", f"--verify={write('d.json', json.dumps(saved))}")


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"cost": [0]}, "the cost [3]"),
        ({"atoms": ["total(3)", "y"], "explanations": []}, "no model"),
        ({"atoms": ["total(3)", "y", "a", "c", "z"]}, "z has no support"),
        ({"atoms": ["@f()"]}, "no ground atom"),
    ],
)
def test_a_forged_answer(saved, write, changes, expected):
    saved["answers"][0].update(changes)
    assert expected in refusal("a.lp", f"--verify={write('d.json', json.dumps(saved))}")


def test_a_label_supports_one_atom(write):
    found = document(write("a.lp", "a ; b.\na :- b.\nb :- a."), "-x0")
    one, other = found["answers"][0]["explanations"]
    one["nodes"][1] = other["nodes"][0]
    assert "already used" in refusal("a.lp", f"--verify={write('d.json', json.dumps(found))}")


def test_a_changed_rule_is_caught(saved, write):
    write("a.lp", PROGRAM.replace("n(X), not", "n(X), k, not"))
    assert "a.lp:2: error: answer 1, explanation 1: bad step for p(1)" in refusal(
        "a.lp", f"--verify={write('d.json', json.dumps(saved))}"
    )


def test_a_conflict_is_checked(write):
    found = document(write("a.lp", "{a}.\n:- a.\n:- not a."))
    assert run("a.lp", f"--verify={write('d.json', json.dumps(found))}").returncode == 0
    assert "has an answer set" in refusal(write("b.lp", "{a}."), "--verify=d.json")
    found["conflict"].pop()
    assert "can all hold" in refusal("a.lp", f"--verify={write('d.json', json.dumps(found))}")


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda text: text[: len(text) // 2], "truncated"),
        (lambda text: "", "truncated"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "needs a newer xexplain"),
        (lambda text: "[1]", "no xexplain document"),
        (lambda text: "[" * 100_000, "JSON"),
        (lambda text: text.replace('"premises": []', '"premises": 7'), "nodes.0.premises"),
    ],
)
def test_a_damaged_document(saved, write, change, expected):
    assert expected in refusal("a.lp", f"--verify={write('d.json', change(json.dumps(saved)))}")

"""A resumed batch decides anew just those cases that have changed."""

from pathlib import Path

import pytest
from support import run

from xexplain import explain_batch


@pytest.fixture(autouse=True)
def encoding(write):
    write("enc.lp", "adult :- age(A), A >= 18. #show adult/0.")


def resumed(cases):
    found = explain_batch("enc.lp", cases, results="r.jsonl", workers=1)
    return {each.case: each.answers[0].atoms if each.answers else each.status for each in found}


def test_a_case_is_run_again_when_it_or_its_include_changes(write):
    cases = ["a.lp", "b.lp", ("c", "age(1).")]
    write("a.lp", "age(10).")
    write("b.lp", '#include "age.lp".')
    assert resumed(cases) == {"a.lp": [], "b.lp": "error", "c": []}
    write("a.lp", "age(30).")
    write("age.lp", "age(10).")
    assert resumed(["./a.lp", *cases[1:]]) == {"./a.lp": ["adult"], "b.lp": []}
    write("a.lp", "age(10).")
    write("age.lp", "age(30).")
    cases[2] = "c", "age(40)."
    assert resumed(cases) == {"a.lp": [], "b.lp": ["adult"], "c": ["adult"]}
    assert resumed(cases) == {}


def test_the_command_counts_a_changed_case_once_and_finds_upper_case_endings(write):
    Path("cases").mkdir()
    write("cases/b.lp", "age(5).")
    for text in ("age(", "age(30)."):
        write("cases/A.LP", text)
        process = run("enc.lp", "--batch=cases", "--results=r.jsonl", "--workers=1")
    assert process.returncode == 0 and "2 cases: 2 ok, 0 timed out, 0 failed, 1 of them" in process.stderr
    assert '"adult"' in Path("r.jsonl").read_text().splitlines()[-1]

"""Unless the user says what to explain, an answer's text fits a screen."""

import re

import pytest
from support import explainer_of, run

MANY = "n(1..200). { pick(X) : n(X) } = 100. twice(X*2) :- pick(X). #show pick/1. #show twice/1."
DEEP = "n(0). n(X+1) :- n(X), X < 99. top :- n(99). #show top/0."
WIDE = "n(1..99). top :- #count { X : n(X) } = 99. #show top/0."
KINDS = "a. " + " ".join(f"p{k}(1..3) :- a." for k in range(40))


@pytest.mark.parametrize("program", [MANY, DEEP, WIDE, KINDS])
def test_it_fits_and_says_how_to_get_the_rest(program):
    text = explainer_of(program).render("text")
    assert text.count("\n") <= 60 < explainer_of(program).render("text", full=True).count("\n")
    atom = re.search(r"--explain='(.*?)' gives one whole proof", text)[1]
    whole = str(next(explainer_of(program).solve()).explain(atom))
    assert whole.startswith(atom) and "..." not in whole


def test_each_kind_has_a_proof_and_the_count_is_that_of_the_others():
    text = explainer_of(MANY).render("text")
    told = [set(re.findall(rf"(?m)^[│├└─ ]*{name}\(\d+\)  \[", text)) for name in ("twice", "pick")]
    assert all(told)
    assert f"{100 - len(told[0])} of twice/1" in text and f"{100 - len(told[1])} of pick/1" in text


def test_what_the_user_names_is_whole():
    assert explainer_of(DEEP, explain="top").render("text").count("\n") > 200
    assert explainer_of(DEEP + "\n%!show_trace {top}.").render("text").count("\n") > 200


def test_an_included_file_is_named_without_detours(tmp_path):
    (tmp_path / "m").mkdir()
    (tmp_path / "m" / "main.lp").write_text('#include "./../input.lp".')
    (tmp_path / "input.lp").write_text("a. b :- a.")
    assert "b  [input.lp:1]" in run("m/main.lp", cwd=tmp_path).stdout
    (tmp_path / "far").mkdir()
    (tmp_path / "far" / "input.lp").write_text("wrong.")
    (tmp_path / "far" / "link").symlink_to(tmp_path / "m")
    assert "\na b\n" in run("link/main.lp", cwd=tmp_path / "far").stdout

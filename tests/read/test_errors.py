"""A program that clingo refuses gets the cause of each error, and patches that plain clingo accepts."""

import json
import pickle

import clingo
import pytest
from support import explainer_of, run

from xexplain import Document, Explainer, InputError, explain_batch

HIVES = "hive(north). week(1..3). seen(north,1).\n"
STEPS = "#include <incmode>.\n#program step(t).\n{ pump(t) }.\n"


def refused(program, *arguments):
    with pytest.raises(InputError) as caught:
        list(explainer_of(program, *arguments).solve())
    return caught.value


def mended(text, errors):
    """The text after the patches, applied as an editor would: by lines and byte columns."""
    lines = text.encode().split(b"\n")
    for patch in sorted((p for error in errors for p in error.patches), key=lambda p: (-p.line, -p.column)):
        before, after = lines[patch.line - 1][: patch.column - 1], lines[patch.end_line - 1][patch.end_column - 1 :]
        lines[patch.line - 1 : patch.end_line] = [before + patch.text.encode() + after]
    return b"\n".join(lines).decode()


@pytest.mark.parametrize(
    ("program", "cause", "expected"),
    [
        ("a(1)\n\n% b\n1 { c(X) : a(X) } 1.", "no final period", "a(1).\n\n% b\n1 { c(X) : a(X) } 1."),
        ("p(X) :- q(X)\n    r(X).", "a comma is missing", "p(X) :- q(X),\n    r(X)."),
        ("p(X) :- q(X),\nr(Y) :- s(Y).", "a comma stands where a period", "p(X) :- q(X).\nr(Y) :- s(Y)."),
        ("h(X) :- a(X). b(X), c(X).", "ends the statement too early", "h(X) :- a(X), b(X), c(X)."),
        ("q(1).\np(X) :- q(X, r(X).", "`(` is never closed", "q(1).\np(X) :- q(X), r(X)."),
        ("1 { a(X) : b(X) 1.\nb(1).", "`{` is never closed", "1 { a(X) : b(X)} 1.\nb(1)."),
        (":~ a(X). [X@1\nb.", "`[` is never closed", ":~ a(X). [X@1]\nb."),
        ('name("Bob).', "string is never closed", 'name("Bob").'),
        ("p(a)\u00a0.\nq(1", "no-break space", "p(a) .\nq(1)."),
        ("q(1\nq(2).", "never closed; the statement has no final period", "q(1).\nq(2)."),
        ("parent(Tom,bob).", "write tom for a constant", "parent(tom,bob)."),
        ("#const N = 3.\np(1..N).", "starts with a capital", "#const n = 3.\np(1..n)."),
        ("p(Person) :- q(Persn).", "Persn is probably meant to be Person", "p(Person) :- q(Person)."),
        ("p(X) :- q(x).", "x in lower case", "p(X) :- q(X)."),
        (
            HIVES + ":- not seen(Hive,Week).",
            "unsafe variables Hive and Week: they occur only under `not`",
            HIVES + ":- not seen(Hive,Week), hive(Hive), week(Week).",
        ),
        (
            "1 { bake(L,O) : oven(O) } 1 :- loaf(L), not cold(O).",
            "oven(O) binds O only inside the braces, and not cold(O) uses it outside",
            "1 { bake(L,O) : oven(O), not cold(O) } 1 :- loaf(L).",
        ),
        ("load([H|T]) :- p(H,T).", "no Prolog lists", "load(cons(H,T)) :- p(H,T)."),
        ("p(W) :- q(A), W is A+1, \\+ r(W).", "Prolog's `\\+`", "p(W) :- q(A), W = A+1, not r(W)."),
        ("a :- b && !c.", "a comma for `&&`", "a :- b, not c."),
        ("// One. Two.\na.\n/* x. y\n*/", "comment starts with `%`", "% One. Two.\na.\n%* x. y\n*%"),
        ("e(X) :- n(X), X % 2 == 0.", "the remainder", "e(X) :- n(X), X \\ 2 == 0."),
        ('p("é",2X) :- q(X), X ≤ 3.', "`<=` for `≤`", 'p("é",2*X) :- q(X), X <= 3.'),
        ('%!trace_rule {"%",X}\np(X) :- q(X)\nr.', "no final period", '%!trace_rule {"%",X}\np(X) :- q(X).\nr.'),
        ("a\n#program s(t).\np(X) :- q(X,t-1) r.", "no final period", "a.\n#program s(t).\np(X) :- q(X,t-1), r."),
    ],
)
def test_the_cause_and_the_patch(program, cause, expected):
    error = refused(program)
    assert cause in error.errors[0].text and error.errors[0].text in str(error)
    assert mended(program, error.errors) == expected
    control = clingo.Control(["--warn=none"])
    control.add(expected)
    control.ground([])


@pytest.mark.parametrize(
    ("program", "cause"),
    [
        ("a :- b || c.", "a rule for each alternative"),
        ("price(1.5).", "only whole numbers"),
        ("a :- b, !, c.", "no cut"),
        ("p(X) :- not q(X).", "only under `not`"),
        ("p(X).", "no positive body literal"),
        ("p(_) :- q.", "any value"),
    ],
)
def test_no_patch_is_offered_that_would_change_the_meaning(program, cause):
    (error,) = refused(program).errors
    assert cause in error.text and not error.patches


def test_safety_is_judged_under_the_constants_of_the_run():
    errors = refused("p(X,Y) :- q(X+n).\nr(X) :- q(X*n).", "-c", "n=2").errors
    assert [(error.kind, error.line) for error in errors] == [("unsafe", 1)]


def test_an_atom_that_a_later_step_defines_again():
    program = STEPS + "pumped :- pump(t).\n#program check(t).\n:- query(t), not pumped, t > 0.\n#show pump/1."
    (error,) = refused(program, "-c", "imin=4").errors
    assert (error.kind, error.line) == ("redefinition", 4)
    assert error.text == "pumped lacks the parameter t, so step 2 defines it again after step 1 did"
    assert mended(program, [error]) == program.replace("pumped", "pumped(t)")
    assert list(explainer_of(mended(program, [error]), "-c", "imin=4").solve())


def test_a_redefinition_gets_no_patch_if_base_reads_the_atom():
    (error,) = refused("ok :- pumped.\n" + STEPS + "pumped :- pump(t).", "-c", "imin=4").errors
    assert error.line == 5 and not error.patches


def test_all_errors_of_all_files_are_in_the_document(write):
    write("part.lp", "q(1).\nr(Y) :- q(X).")
    process = run(write("a.lp", '#include "part.lp".\na\nb.'), write("b.lp", "c :- d,, e."), "--format=json")
    assert process.returncode == 65 and process.stderr.count("error: syntax error") == 2
    errors = Document.load(write("out.json", process.stdout)).errors
    assert [(e.file, e.line, e.kind) for e in errors] == [
        ("a.lp", 2, "syntax"),
        ("b.lp", 1, "syntax"),
        ("part.lp", 2, "unsafe"),
    ]
    patch = {"file": "a.lp", "line": 2, "column": 2, "end_line": 2, "end_column": 2, "text": "."}
    assert json.loads(process.stdout)["errors"][0]["patches"] == [patch]


def test_a_batch_and_the_shell_give_the_same_message(write):
    write("rules.lp", "a.")
    explainer = Explainer()
    with pytest.raises(InputError) as caught:
        explainer.load(write("case.lp", "b\nc."))
    (result,) = explain_batch("rules.lp", ["case.lp"], workers=1)
    assert result.error == str(caught.value) and result.errors[0].patches[0].text == "."
    assert caught.value.message in run("case.lp", "--shell").stderr


def test_every_input_error_has_errors_and_they_pickle():
    assert [(each.kind, each.line, each.text) for each in InputError("no", "a.lp", 3).errors] == [("input", 3, "no")]
    error = refused("a\nb.")
    copy = pickle.loads(pickle.dumps(error))
    assert copy.errors == error.errors and copy.errors[0].patches and str(copy) == str(error)


def test_a_very_broken_file_gets_a_screenful():
    error = refused("".join(f"edge({number},1)\n" for number in range(500)))
    assert [each.line for each in error.errors] == list(range(1, 51))
    assert str(error).count("\n") < 60 and "42 more errors" in str(error) and "there may be more" in str(error)


def test_errors_without_a_patch_leave_work_for_the_later_ones():
    rule = "p(X) :- " + ", ".join(f"not q(X,{number})" for number in range(6)) + ".\n"
    assert [each.line for each in refused(rule * 30).errors] == list(range(1, 31))


def test_a_refused_step_leaves_no_verdict_in_the_document(write):
    program = write("a.lp", STEPS + "pumped :- pump(t).\n#program check(t).\n:- query(t).")
    found = json.loads(run(program, "--format=json").stdout)
    assert (found["result"], found["errors"][0]["kind"]) == ("UNKNOWN", "redefinition")

"""`--verify` on forged findings, on theory atoms, and what its verdict says that it did not check."""

import json

import pytest
from support import document, explainer_of, refusal, run

from xexplain import Document, VerificationError

BIKE = """want(motor). want(light). part(disc;rim;dynamo).
{ has(P) : part(P) }.
%!trace_rule {"a motor needs discs"}.
:- want(motor), not has(disc).
:- not has(rim), not has(dynamo).
spare :- has(rim), has(dynamo).
:~ has(rim). [2@1,rim]
:~ has(dynamo). [3@1,dynamo]
#show has/1. #show brakes(P) : has(P), P != dynamo.
"""
CLASH = 'age(ann,17). limit(18). minor(P) :- age(P,A), limit(L), A < L.\n%!trace_rule {"% is young", P}.\n:- minor(P).'
LOAN = """%!input {score(300..850)}.
%!input {job}.
%!input {debt}.
score(500). job. debt.
ok :- score(S), S >= 620, job.
ok :- job, not debt.
known :- job. known :- debt.
"""
THEORY = "#theory t { e { + : 1, binary, left; * : 2, binary, left }; &s/0 : e, {>}, e, body; &b/1 : e, any }.\n"


def at(found, path):
    for key in path.split():
        found = found[int(key) if key.lstrip("-").isdigit() else key]
    return found


@pytest.mark.parametrize(
    ("program", "asked", "path", "changes", "expected"),
    [
        (CLASH, {}, "conflict 0 facts 0", {"atom": "age(bob,3)"}, "is not stated there"),
        (CLASH, {}, "conflict 0", {"facts": []}, "with only the facts that they list"),
        (CLASH, {}, "conflict 0", {"bindings": {"P": "bob"}}, "that the program has not"),
        (CLASH, {}, "conflict 0", {"atoms": ["x"]}, "the atoms"),
        (CLASH, {}, "conflict 0", {"text": ["bob is young"]}, "the text"),
        (CLASH, {}, "conflict 0", {"text": []}, "the text"),
        (CLASH, {}, "conflict_steps -1", {"members": []}, "does not follow"),
        (CLASH, {}, "conflict_rules 0", {"text": ["trust me"]}, "no annotation of the program gives"),
        ("{a;b}. :- a. :- not a.\n:- b.", {"repairs": 1}, "", {"repairs": [[]]}, "no answer set without"),
        (BIKE, {}, "answers -1", {"cost": []}, "has the cost"),
        (BIKE, {}, "answers -1 shown_terms nodes -1", {"conditions": []}, "the conditions"),
        (BIKE, {"why": "has(disc)"}, "answers -1 why 0", {"standing": "free"}, "is forced"),
        (BIKE, {"why": "has(rim)"}, "answers -1 why 0", {"standing": "free"}, "is not free"),
        (BIKE, {"why_not": "spare"}, "answers -1 why_not 0 best", {"cost": [4]}, "it costs"),
        (BIKE, {"why_not": "spare"}, "answers -1 why_not 0 best", {"cost_changes": []}, "is not listed"),
        (BIKE, {"why_not": "spare"}, "answers -1 why_not 0 witness", {"add": ["spare"], "choices": []}, "no answer"),
        (BIKE, {"why_not": "spare"}, "answers -1 why_not 0 blocked 0", {"bindings": {"X": "1"}}, "no variable X"),
        (BIKE, {"cost": True}, "answers -1 cost_items 0", {"terms": ["dynamo"]}, "does not count"),
        (BIKE, {"rule": "<string-1>:6"}, "answers -1 rules 0", {"fires": True}, "does not fire"),
        (BIKE, {"compare": True}, "", {"varies": ["has(rim)"]}, "a further shown atom varies"),
        ("{a;b}.", {"compare": True}, "answers 1 difference", {"add": []}, "the atoms to add"),
        (LOAN, {"how": "ok"}, "how ways 0", {"remove": ["job"], "set": []}, "no answer set meets the goal"),
        (
            LOAN,
            {"how": "ok"},
            "how ways 0",
            {"remove": [], "set": [{"from": "score(500)", "to": "score(619)"}]},
            "no a",
        ),
        (LOAN, {"reasons": "known"}, "reasons", {"sets": [[], ["job"], ["debt"]]}, "other inputs edited"),
    ],
    ids=lambda each: each if isinstance(each, str) and "." not in each else "",
)
def test_a_forged_finding(program, asked, path, changes, expected):
    explainer = explainer_of(program, "2" if program == "{a;b}." else "--opt-mode=opt")
    saved = json.loads(explainer.render("json", **asked))
    explainer.verify(Document.model_validate(saved))
    at(saved, path).update(changes)
    with pytest.raises(VerificationError, match=expected):
        explainer.verify(Document.model_validate(saved))


def test_an_answer_that_is_not_optimal():
    explainer = explainer_of("{a}. :~ not a. [1]", "--opt-mode=enum", "0")
    saved = json.loads(explainer.render("json"))
    dearest = max(saved["answers"], key=lambda answer: answer["cost"])
    saved.update(answers=[{**dearest, "number": 1}], result="OPTIMUM FOUND")
    with pytest.raises(VerificationError, match="some answer set is cheaper"):
        explainer.verify(Document.model_validate(saved))


@pytest.mark.parametrize(
    "program",
    [
        THEORY + "q(X) :- &b(1;2){ X }, X=1..2. :- not q(1).",
        THEORY + "{a}. p :- &s { 1 : a } > 0. :- not p. #show t : &s { 1 : a } > 0.",
        "s(1..2,1500000000). t(S) :- S = #sum { V,I : s(I,V) } > 0. up :- #sum { V,I : s(I,V) } > 0.",
        "n(2). #external e(X*X) : n(X). [true] #external f(X+1) : n(X). [true] g :- e(4), f(3).",
        "#const n = 3. n. p(n,n()). q(X) :- p(X,n()), n.",
        "{a}. p :- a. -p :- a. :- not a.",
    ],
)
def test_a_true_document_verifies(program):
    explainer = explainer_of(program)
    explainer.verify(Document.loads(explainer.render("json")))


def test_a_theory_atom_that_is_false_is_not_taken_for_one_that_reads_alike():
    explainer = explainer_of(
        THEORY + "hot :- &s { 2*(x+y) } > 5.\nhot :- &s { 2*x+y } > 5.\n:- &s { 2*(x+y) } > 5. :- not hot."
    )
    text = explainer.render("json")
    explainer.verify(Document.loads(text))
    forged = text.replace('"line": 3', '"line": 2').replace(">:3", ">:2")
    with pytest.raises(VerificationError, match="its theory atoms are not true"):
        explainer.verify(Document.loads(forged))


def test_a_result_that_was_rendered_alone_verifies():
    explainer = explainer_of(BIKE)
    answer = list(explainer.solve())[-1]
    for result in (answer.explain("has(rim)"), answer.why_not("spare")):
        explainer.verify(Document.loads(result.render("json")))
    with pytest.raises(VerificationError, match="bad step for part"):
        explainer.verify(Document.loads(answer.explain("has(rim)").render("json").replace('"line": 1', '"line": 2')))


def test_a_conflict_of_release_1_has_a_member_for_each_match_of_its_anonymous_variables():
    member = {"kind": "constraint", "file": "<string-1>", "line": 2, "bindings": {}, "text": [], "atoms": []}
    facts = [{"atom": atom, "file": "<string-1>", "line": 1} for atom in ("p(1)", "q(2)")]
    conflict = {"conflict": [{**member, "rule": ":- p(1), q(2).", "facts": facts, "why_not": []}]}
    ending = {"conflict_minimal": True, "conflict_note": None, "exhausted": True, "interrupted": False}
    saved = {"version": 1, "semantics": "stable", "answers": [], "result": "UNSATISFIABLE", **conflict, **ending}
    explainer_of("p(1). q(2).\n:- p(_), q(_).").verify(Document.model_validate(saved))


@pytest.mark.parametrize("goal", ["not has(disc)", "spare, not has(rim)", "has(_), spare", "not spare"])
def test_the_why_not_of_any_goal_verifies(goal):
    explainer = explainer_of(BIKE)
    explainer.verify(Document.loads(explainer.render("json", why_not=goal)))


def test_the_verdict_says_what_was_not_checked(write):
    saved = {**document(write("a.lp", "{a}. b :- a."), "0", "--count"), "from_a_later_release": 1}
    assert run("a.lp", f"--verify={write('d.json', json.dumps(saved))}").stdout.splitlines() == [
        "VERIFIED: 2 answers, 2 explanations, 2 steps",
        "  not checked: the number of explanations",
        "  not checked: that there are no further answers",
        "  not checked: fields that this release does not know: from_a_later_release",
    ]


def test_deleted_fields_are_refused(write):
    saved = document(write("a.lp", "n(1). ok(X) :- n(X), not barred(X), #count{Y:n(Y)} > 0."))
    del saved["answers"][0]["explanations"][0]["nodes"][-1]["aggregates"]
    assert "the document has the aggregates []" in refusal("a.lp", f"--verify={write('d.json', json.dumps(saved))}")


@pytest.mark.parametrize("rule", ["{ r(0..Y) : e(Y) }.", "r(0..Y) :- e(Y), Y < 3+(5..6)*2."])
def test_an_interval_does_not_excuse_an_invented_instance(rule):
    explainer = explainer_of(f"e(1). {rule} :- not r(1).", explain="r(1)")
    found = json.loads(explainer.render("json"))
    explainer.verify(Document.loads(json.dumps(found)))
    (node,) = [each for each in at(found, "answers 0 explanations 0 nodes") if each["atom"] == "r(1)"]
    node["instance"] = node["instance"].replace("r(1)", "r(77,1)")
    with pytest.raises(VerificationError, match="the instance"):
        explainer.verify(Document.loads(json.dumps(found)))


def test_overlapping_disjuncts_verify_only_while_one_gives_all_their_atoms():
    explainer = explainer_of("p(1..2) : t ; p(2..3) : t.\nt. { p(1..3) }.\n:- X = 1..3, not p(X).")
    found = json.loads(explainer.render("json", explanations=0))
    explainer.verify(Document.loads(json.dumps(found)))
    explanations = at(found, "answers 0 explanations")
    nodes = {node["atom"]: node for each in explanations for node in each["nodes"] if node["kind"] != "choice"}
    explanations[0]["nodes"] = [nodes[atom] for atom in ("t", "p(1)", "p(2)", "p(3)")]
    with pytest.raises(VerificationError, match="its ground rule is already used"):
        explainer.verify(Document.loads(json.dumps(found)))


@pytest.mark.parametrize(("more", "said"), [("", False), ("p(3) :- q.", True)])
def test_the_verdict_says_when_recursive_elements_were_left_out(more, said):
    explainer = explainer_of(f"p(1..2). q :- #count {{ X : p(X) }} >= 2. {more}", explain="q")
    verdict = explainer.verify(Document.loads(explainer.render("json")))
    assert ("are recursive" in verdict) == said


@pytest.mark.parametrize("rule", ["x :- not x, not a, f.", "x : y :- not a, f.", "x :- #count{1:x} = 0, not a, f."])
def test_a_conflict_may_rest_on_a_fact_of_a_rule_that_forbids(rule):
    explainer = explainer_of(f"{{a}}. f. other.\n{rule}\n:- a.")
    found = json.loads(explainer.render("json"))
    (fact,) = at(found, "conflict 0 facts")
    assert fact["atom"] == "f"
    assert "the conflict is one" in explainer.verify(Document.loads(json.dumps(found)))
    at(found, "conflict 0 facts").append({**fact, "atom": "other"})
    with pytest.raises(VerificationError, match="no member depends on the fact other"):
        explainer.verify(Document.loads(json.dumps(found)))


def test_a_conflict_beside_an_odd_loop_verifies_without_it():
    explainer = explainer_of("f. x :- not x.\n:- f.")
    found = json.loads(explainer.render("json", conflicts=0))
    found["conflicts"] = [each for each in found["conflicts"] if each[0]["kind"] == "constraint"]
    assert len(found["conflicts"]) == 1
    assert "no conflict or repair is missing" in explainer.verify(Document.loads(json.dumps(found)))


TRUE_DOCUMENTS = {
    "a circular step under a shown term": (
        "q(2). s. p((X+1)\\4) :- p(X); s. p(X) :- q(X); p(X) : p(_). #show. #show t : p(2)."
    ),
    "a last switch that can never be on": (
        ":- g, not g.\nf; g :- not s.\n{ f; s } :- g.\ns :- f.\nf :- not s.\n:- g.\nf :- not f, s.\ng :- g."
    ),
}


@pytest.mark.parametrize("program", TRUE_DOCUMENTS.values(), ids=TRUE_DOCUMENTS)
def test_true_documents_of_odd_programs_verify(program):
    explainer = explainer_of(program)
    assert "not checked" in explainer.verify(Document.loads(explainer.render("json", repairs=1)))

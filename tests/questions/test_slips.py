"""Hints name slips at their columns, with patches that plain clingo accepts, and lead the findings."""

import json
import re
from itertools import permutations

import pytest
from judges.solver import answer_sets
from support import answer_of, applied, document

from xexplain import Explainer, InputError


def loaded(*texts, arguments=()):
    explainer = Explainer(list(arguments), logger=lambda *_: None)
    for text in texts:
        explainer.add(text)
    return explainer


# The kind, and the program with [slip|repair] at each place that the patches change. The hint is at the first.
PATCHED = [
    ("singleton", "n(a,b). at(a,1).\n:- n(T,Other), at(T,S),\n   at([Ohter|Other],S)."),
    ("singleton", 'p("é",2). q(Person) :- p(Person,Age), p([Persn|Person],_).'),
    ("lowercase", "loan(a,30). late([book|Book]) :- loan(Book,D), D > 21. r(B) :- late(B)."),
    ("lowercase", "loan(a,30). late(B) :- loan(B,Days), [days|Days] > 21."),
    ("lowercase", "man(s). mortal([x|X]) :- man([x|X])."),
    ("lowercase", "t(1..3). h(a,1). h(F,T) :- h(F,[t|T]-1), t(T)."),
    ("constant", "s(well). c([wel|well],pond). w(P) :- s(P). w(B) :- w(A), c(A,B)."),
    ("constant", "light(green;red). go :- light([gren|green])."),
    ("constant", "light(green;red). go :- light(C), C != [grene|green]."),
    ("constant", "room(kitchen;hall). i(at(r,[kitchn|kitchen])). h(F) :- i(F). ok :- h(at(r,P)), room(P)."),
    ("constant", "day(monday;tuesday). open(X) :- day(X), not shut(X). shut([tuseday|tuesday])."),
    ("constant", 'city("Rome"). hotel(h,["rome"|"Rome"]). s(H) :- hotel(H,C), city(C).'),
    ("constant", "#const horizon=3. t(1..[horizn|horizon])."),
    ("misspelt", "parent(a,b). k(X) :- [parnet|parent](X,_), [parnet|parent](_, Y), parent(_,_). % parnet(a,b)"),
    ("arity", "{ at(1,2) }. #show [at/1|at/2]."),
    ("string", 'city(rome). ok :- [city( "rome" )|city(rome)].'),
    ("swapped", "likes(bo,tea). t(P) :- [likes(tea, P)|likes(P,tea)]."),
    ("no_instance", "e(1). n(1..2). s(X) :- n(X), [-e|not e](X)."),
    ("collapse", "c(a,5). c(b,5). { in(a;b) }. #minimize { [C@2|C@2,I] : in(I), c(I,C) }."),
    ("global", "r(a;b). 1 { lane(R,[L|1..3]) } 1 :- r(R)[, L = 1..3|]."),
    ("global", "r(a;b). l(1..3). 1 { lane(R,[L)|L) : l(L)] } 1 :- r(R)[, l(L)|]."),
    ("global", "v(1..4). 2 { sel([A)|A) : v(A)] } 2[ :- v(A)|]."),
    ("global", "n(1..3). { in(X) } :- n(X). :- n(X), #count { [X|X2] : in([X|X2]) } > 1."),
    ("symmetric", "{ in(1..3) }. :- in(X), in(Y), X != Y, not e(X,Y).\n[e(1,2).|e(1,2). e(B,A) :- e(A,B).]"),
]  # fmt: skip
SLIP = re.compile(r"\[([^|\]]*)\|([^\]]*)\]")


@pytest.mark.parametrize(("kind", "marked"), PATCHED)
def test_a_slip_is_marked_and_patched(kind, marked):
    program, before = SLIP.sub(r"\1", marked), marked[: marked.index("[")].split("\n")
    (hint,) = json.loads(loaded(program).check().render("json"))["hints"]
    assert (hint["kind"], hint["line"], hint["column"]) == (kind, len(before), len(before[-1].encode()) + 1)
    assert applied(program, hint["patches"]) == SLIP.sub(r"\2", marked)
    assert answer_sets(SLIP.sub(r"\2", marked), 1) is not None and not loaded(SLIP.sub(r"\2", marked)).check()


@pytest.mark.parametrize(
    "program",
    [
        "m(a;b). 0 { in(M) } 1 :- m(M). { out(M) } 1 :- m(M).",
        "p(1,2). q(PosX) :- p(PosX,_), p(PosY,_). r(Slot) :- p(Slot,_), p(Slot2,_). s(Item) :- p(Items,Item).",
        "book(a). kind(Book,book) :- book(Book).",
        "line(1,2). mark(x;o). wins(x) :- line(X,_). :- wins(M), not mark(M).",
        "person(ann;anna;dan;dana). likes(ann,tea). d(P) :- person(P), likes(P,_).",
        "male(jan). female(jane). person(X) :- male(X). person(X) :- female(X).",
        "p(eric,bob). p(erica,bob). p(bob,cy). p(eric,di). a(X,Y) :- p(X,Y). a(X,Z) :- p(X,Y), a(Y,Z).",
        "in(a,roomA). in(b,roomB). in(c,roomB). s(latin_i,1). s(latin_ii,1). s(latin_i,2).",
        "n(1..3). e(1,2). { in(X) } :- n(X). :- in(X), in(Y), X != Y, not e(X,Y), not e(Y,X).",
        "n(1..3). e(1,2). { in(X) } :- n(X). :- in(X), in(Y), X < Y, not e(X,Y).",
        "s(1..2,1500000000). t(P,S) :- s(P,_), S = #sum { V : s(P,V) }.",
        "s(1,2147483646). s(2,1). t(S) :- S = #sum { V,P : s(P,V) }.",
    ],
)
def test_what_only_looks_like_a_slip_gets_no_hint(program):
    assert not loaded(program).check(), str(loaded(program).check())


def test_no_change_is_advised_that_makes_a_rule_unsafe():
    (hint,) = loaded("n(1..3). { a }. :- n(X), #count { X : a } > 1.").check()
    assert (hint.kind, hint.patches) == ("global", ()) and "write" not in hint.text
    (hint,) = loaded("e(1). n(1). s :- n(1), -e(X).").check()
    assert (hint.kind, hint.patches) == ("no_instance", ())


def test_a_word_list_is_not_proofread_and_a_patch_is_small():
    words = ["".join(letters) for letters in permutations("aeinst")]
    program = "".join(f"w({word},{number}). egde({number},1).\n" for number, word in enumerate(words))
    hints = loaded(program + "edge(1,2). p(X) :- edge(X,_), w(_,X).").check()
    assert [(hint.kind, hint.patches) for hint in hints] == [("misspelt", ())]


def test_hints_and_patches_reach_across_files():
    rules = "may(P) :- employee(P), certify(P). lift(P) :- employee(P), in(P,kitchen)."
    hints = loaded(rules, "employee(ann). in(ann,kitchn). in(bo,kitchen).").check()
    assert [(hint.kind, hint.file) for hint in hints] == [("no_instance", "<string-1>"), ("constant", "<string-2>")]
    assert [(each.file, each.text) for each in hints[1].patches] == [("<string-2>", "kitchen")]
    (hint,) = loaded("big(X) :- n(X), X > 5. #show big/1.", "n(1..3).").check()
    assert "no values meet n(X), X > 5" in hint.text


@pytest.mark.parametrize("facts", ["s(1..2,1500000000).", "s(1..3000,1000000).", "s(1..3,-1000000000)."])
def test_a_sum_that_overflows(facts):
    (hint,) = loaded(program := facts + "t(S) :- S = #sum { V,P : s(P,V) }.").check()
    assert hint.kind == "overflow" and "3,000,000,000" in hint.text
    assert "3000000000" not in str(answer_sets(program, 1))


def test_a_heuristic_is_ignored_without_its_option():
    program = "1 { brew(a;b) } 1. { other }.\n#heuristic other. [1,true]\n#heuristic brew(b). [9,true]"
    assert [(hint.kind, hint.line) for hint in loaded(program).check()] == [("heuristic", 2)]
    assert not loaded(program, arguments=["--heuristic=Domain"]).check()
    answer = answer_of(program)
    (hint,) = answer.why_not("brew(b)" if "brew(a)" in answer.atoms else "brew(a)").hints
    assert (hint.line, "--heuristic=Domain" in hint.text) == (3, True)


@pytest.mark.parametrize(
    ("program", "lines"),
    [
        ("%!no_hint {undefined}.\n\np(1/0).\nq(1/0).", [4]),
        ("p(1/0). %!no_hint.\nq(1/0).", [2]),
        ("%!no_hint {arity, part}.\np(1/0).", [2]),
        ("%!no_hint {singleton}.\np(Task) :- q(Task),\n  q(Tsak).\nq(1).", []),
        ("edge(1,2).\n%!no_hint {misspelt}.\negde(2,3).\np(X) :- edge(X,_).", []),
        ("%!no_hint {part}.\n#program idle. a.", []),
    ],
)
def test_a_comment_silences_one_hint(program, lines):
    assert [hint.line for hint in loaded(program).check()] == lines


def test_a_comment_silences_the_hint_of_a_proof_and_names_a_real_kind():
    assert not answer_of('age("7").\n%!no_hint {comparison}.\nold :- age(A), A > 65.').explain("old").hints
    with pytest.raises(InputError, match="'typo' is no kind of hint") as caught:
        loaded("a.\n%!no_hint {typo}.\nb.")
    assert caught.value.line == 2


@pytest.mark.parametrize(
    ("program", "secret"),
    [
        ("s(well). secret(wel,pond). w(P) :- s(P). w(B) :- w(A), secret(A,B).", "wel"),
        ("secret(kitchen,1). room(kitchn). ok :- room(P), secret(P,_).", "kitchen"),
        ("secret(a,7/0).", "7"),
        ("secret(a,77). secret(b,77). { in(a;b) }. t(S) :- S = #sum { W : in(G), secret(G,W) }.", "77"),
        ("secret(1..2,1500000000). t(S) :- S = #sum { V,P : secret(P,V) }.", "3,000"),
        ("n(x;zed). secret(x,zed). { in(X) } :- n(X). :- in(X), in(Y), X != Y, not secret(X,Y).", "zed"),
        ('secret("zed",1). ok :- secret(zed,1).', "zed"),
    ],
)
def test_a_hint_gives_no_muted_value_away(program, secret):
    assert secret in str(loaded(program).check())
    hints = loaded(program).check(mute="secret/2")
    assert hints and secret not in str(hints).replace(hints[0].place, "")


@pytest.mark.parametrize(("given", "typed"), [("well", "wel"), ("bern", "born")])
def test_a_misspelt_constant_leads_and_no_loop_is_blamed(given, typed):
    program = f"s(a). c(a,{given}).\nc({typed},pond). c(pond,end).\nj(A,B) :- c(A,B). j(A,B) :- c(B,A).\n"
    found = answer_of(program + "wet(P) :- s(P). wet(B) :- wet(A), j(A,B).").why_not("wet(end)")
    assert (found.hints[0].kind, found.hints[0].line) == ("constant", 2)
    assert f"{typed} may be a slip for {given}" in str(found).split("\n")[2] and "loop" not in str(found)


def test_a_relation_is_needed_both_ways_only_where_that_helps():
    program = "e(1,2). e(3,2). n(1..3).\nr(1). r(Y) :- r(X), e(X,Y).\n"
    (hint,) = document(stdin=(broken := program + ":- n(X), not r(X)."))["hints"]
    assert "no e(2,3)" in hint["text"] and answer_sets(applied(broken, hint["patches"]), 1)
    assert [hint.kind for hint in answer_of(program).why_not("r(3)").hints] == ["symmetric"]
    assert "symmetric" not in [hint.kind for hint in answer_of(program + "e(4,5).").why_not("r(4)").hints]


def test_a_relation_is_not_tried_both_ways_if_grounding_would_not_end():
    found = answer_of("e(a,b). e(c,b). d(a,0). d(Y,D+1) :- d(X,D), e(X,Y).").why_not("d(c,2)")
    assert not any(hint.patches for hint in found.hints)


def test_why_allowed_looks_through_derived_atoms():
    program = "g(a,4). g(b,4). pack(a;b).\nw(S) :- S = #sum { W : pack(G), g(G,W) }.\n:- w(S), S > 6.\n:- g(_,0)."
    checks = answer_of(program).why_allowed("pack(_)")
    assert [(each.line, each.through) for each in checks] == [(3, ("w/1",))]
    assert [(hint.kind, hint.line) for hint in checks.hints] == [("collapse", 2)] and "write W,G" in str(checks)
    checks = answer_of("at(a,1). at(b,2).\nc(A) :- at(A,T), at(B,T), A < B.\nbad :- c(_).\n:- bad.").why_allowed(
        "at(a,1)"
    )
    assert [(each.line, each.kind) for each in checks] == [(4, "constraint"), (2, "rule")]
    assert "no at(b,1); there is at(b,2)" in str(checks)


@pytest.mark.parametrize(
    ("bound", "words"), [("> 2", "more than 2"), ("<= 1", "at most 1"), ("!= 2", "anything but 2")]
)
def test_why_allowed_says_what_is_allowed_the_right_way_round(bound, words):
    checks = answer_of(f"a(1;2). :- #count {{ X : a(X) }} {bound}.").why_allowed("a(_)")
    ending = f", and 2 is allowed: it takes {words} to be rejected"
    assert str(checks).endswith(ending) and checks.nearest[0].failed[0].reading == "the count is 2" + ending


def test_a_failed_comparison_shows_its_expression():
    answer = answer_of("day(14). w(a,7). c(B,D) :- day(D), w(B,W), D \\ 7 = W. small :- day(D), D < 3.")
    assert "0 = 7 is false (D \\ 7 = W, where 14 \\ 7 is 0)" in str(answer.why_not("c(a,14)"))
    assert "14 < 3 is false  [" in str(answer.why_not("small"))

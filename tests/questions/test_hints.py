"""Each kind of hint comes for its mistake, at its line, and not for correct programs that look alike."""

import json
import pickle

import pytest
from clingo import Number
from support import document, run

from xexplain import Explainer, InputError

# The program, and of its one hint the kind, the line and a piece of the text.
MISTAKES = [
    ("parent(a,b).\nanc(X,Y) :- parent(X,Y).\nanc(X,Z) :- parnet(X,Y), anc(Y,Z).", "misspelt", 3, "mean parent/2"),
    (
        "node(1). colour(r).\n{ on(N,C) : color(C) } :- node(N).",
        "misspelt",
        2,
        "colour/1 (<string-1>:1), which",
    ),
    ("node(1). {hit(1)}.\n:- node(N), not hti(N).", "misspelt", 2, "mean hit/1"),
    ("e(1,2). reached(1).\nreachde(Y) :- reached(X), e(X,Y).", "misspelt", 2, "reachde/1 is derived, but never"),
    ("a.\n{ quene(1) }.\n:- queen(2).\n:- queen(3).", "misspelt", 2, "queen/1 (<string-1>:3), which is used"),
    ("edge(1,2).\negde(2,3).\np(X) :- edge(X,_).", "misspelt", 2, "mean edge/2"),
    ("is_red(1).\np(X) :- isRed(X).", "misspelt", 2, "mean is_red/1"),
    ("{ assign(1) }.\n#show asign/1.", "misspelt", 2, "mean assign/1"),
    ("{ late(1) }.\n:~ ltae(X). [1,X]", "misspelt", 2, "mean late/1"),
    ("{ late(1) }.\n#heuristic ltae(1). [1,true] %!no_hint {heuristic}.", "misspelt", 2, "mean late/1"),
    ("room(r,1,x).\nr(R) :- room(R,_).", "arity", 2, "There is room/3 (<string-1>:1)"),
    ("{ at(1,2) }.\n#show at/1.", "arity", 2, "There is at/2"),
    ("edge(1,2).\nedge(2,3,4).\np(X) :- edge(X,_).", "arity", 2, "edge/3 is derived, but never used"),
    ("done(1).\nok :- done.", "arity", 2, "There is done/1"),
    ("person(bo). lives(bo,rome).\nin(C) :- person(P), lives(C,P).", "swapped", 2, "there is lives(bo,rome)"),
    ("d(f,on). { -h(F,V,0) } :- d(F,V).\nh(F,V,0) :- d(F,V), not -h(V,F,0).", "swapped", 2, "-h(F,V,0) does"),
    ("likes(bo,tea).\nt(P) :- likes(tea,P).", "swapped", 2, "likes(P,tea) does"),
    ("n(1;2). c(r). {on(N,C)} :- n(N), c(C).\n:- n(N), c(C), not on(C,N).", "swapped", 2, "on(N,C) does"),
    ("n(1;2). c(r). {on(N,C)} :- n(N), c(C).\n:- n(N), #count{C : on(C,N)} > 1.", "swapped", 2, "on(N,C) does"),
    ('person(bo). age("bo",20).\nold(P) :- person(P), age(P,A).', "string", 2, 'there is age("bo",20)'),
    ('person("bo"). age(bo,20).\nold(P) :- person(P), age(P,A).', "string", 2, "string equals no"),
    ('city(rome).\nok :- city("rome").', "string", 2, "there is city(rome)"),
    ('year("2020"). {a}.\n:- a, not year(2020).', "string", 2, 'there is year("2020")'),
    ("p(1..3).\nq(X) :- p(X), X > 5.\nr(X) :- q(X).", "no_instance", 2, "no values meet p(X), X > 5"),
    ("{p(1..2)}.\n#minimize{ X : p(X); 1,Y : p(Y), Y > 5 }.", "no_instance", 2, "An element of this rule has no"),
    ("p(1,2). e(3).\nq(Y) : e(Y), Y > 5 :- p(X,(1;2)), X < 4.", "no_instance", 2, "An element of this rule has no"),
    ("p(1). r(2).\nq(X) :- p(X), r(X).", "no_instance", 2, "no values meet p(X), r(X)"),
    ("light(red).\ngo :- light(green).", "no_instance", 2, "matches light(green)"),
    ("{ p(1..3) }.\n:- p(X), p(Y), X < Y, Y < X.", "no_instance", 2, "X < Y, Y < X"),
    ("p(1).\nq(X) :- p(X), licensed(X).", "no_instance", 2, "licensed/1 is used, but no rule"),
    ("e(1,2).\nreach(Y) :- reach(X), e(X,Y).", "no_instance", 2, "reach"),
    ("#const n=0.\nstep(1..n).", "no_instance", 2, "1..0"),
    ("a.\n#program extra.\nb :- a.", "part", 2, "The part extra is never"),
    ("#include <incmode>.\n#program setp(t).\np(t).", "part", 2, "Did you mean step/1?"),
    ("bird(a). fish(b).\n:- 2 { bird(A); fish(A) }.", "local", 2, "A is local to each element"),
    ("{ has(1..2,1..3) }.\n:- #count { T : has(W,T) } > 2.", "local", 2, "W in has(W,T) is local"),
    ("n(1..3). { in(X) } :- n(X).\n:- n(X), #count { X : in(X) } > 1.", "global", 2, "X also occurs outside"),
    ("n(1..3). { in(X) } :- n(X).\n:- n(X), 2 { in(X) }.", "global", 2, "at most one element"),
    ("c(r;g).\n{ use(C) : c(C) } = 1 :- c(C).", "global", 2, "C also occurs outside"),
    ("n(1..3). {d(X)} :- n(X).\nall :- n(X), d(X) : n(X).", "global", 2, "takes one value"),
    ("item(a,5). item(b,5).\nt(T) :- T = #sum { W : item(I,W) }.", "collapse", 2, "item(a,5) and item(b,5)"),
    ("w(a,5). w(b,5). {in(a;b)}.\n:- #sum { W : in(I), w(I,W) } > 7.", "collapse", 2, "Add I to the tuple W"),
    ("c(a,5). c(b,5). {in(a;b)}.\n#minimize { C@2 : in(I), c(I,C) }.", "collapse", 2, "the same tuple 5@2"),
    ("{ late(1..2) }.\n:~ late(X). [1]", "collapse", 2, "late(1) and late(2)"),
    ("{ a; b }.\n:~ a. [1]\n:~ b. [1]", "collapse", 3, "here and at <string-1>:2"),
    ("{ p(1..3) }.\n:- #count { 1 : p(X) } > 1.", "collapse", 2, "only once in the #count"),
    ("age(bo,7).\nold(P) :- age(P,A), n > 65.", "comparison", 2, "n > 65 compares a number with a symbol"),
    ('age(bo,"7").\nold(P) :- age(P,A), A > 65.', "comparison", 2, 'A = "7", from age(bo,"7")'),
    ("age(bo,7). age(cy,unknown).\nold(P) :- age(P,A), A > 65.", "comparison", 2, "A = unknown"),
    ("t(1..3).\nearly(T) :- t(T), T < horizon.", "comparison", 2, "a symbol, horizon"),
    ("t(1..3).\nlast(T) :- t(T), T = horizon.", "comparison", 2, "never equal"),
    ("{ p(1..3) }.\n:- #count { X : p(X) } > k.", "comparison", 2, "#count{...} > k"),
    ("n(0..1).\ninverse(6/X) :- n(X).", "undefined", 2, "6/X is undefined for X = 0, from n(0)"),
    ("p(a).\nq(Y) :- p(X), Y = X+1.", "undefined", 2, "X+1 is undefined for X = a"),
    ("a.\nstep(1..n).", "undefined", 2, "1..n is undefined"),
    ("{ item(1) }.\nt(M+1) :- M = #max { I : item(I) }.", "undefined", 2, "M is then #inf"),
    ("w(a,5). w(b,6).\nt(T) :- T = #sum { I,W : w(I,W) }.", "undefined", 2, "I, is no number for I = a"),
    ("{ p(a) }.\n#minimize { X : p(X) }.", "undefined", 2, "ignores its tuple"),
]

CORRECT = [
    "node(1..3). edge(1,2). c(r;g). { on(N,C) : c(C) } = 1 :- node(N). :- edge(X,Y), on(X,C), on(Y,C). #show on/2.",
    "{ move(1) }. moved :- move(_). moves(N) :- N = #count { X : move(X) }.",
    "pos_x(1). pos_y(2). p1(1). p2(X) :- p1(X), pos_x(X).",
    "#defined reptile/1. bird(a). animal(X) :- bird(X). animal(X) :- reptile(X).",
    "bird(a). flies(X) :- bird(X), not abnormal(X).",
    "{ p(1) }. -p(X) :- not p(X), X = 1..2.",
    "edge(1,2). :- edge(X,X).",
    "w(a,5). w(b,5). t(T) :- T = #sum { W,I : w(I,W) }. kinds(N) :- N = #count { W : w(_,W) }.",
    "{ on(1..2,r) }. #minimize { 1,C : on(N,C) }.",
    "{ a; b }. :~ a. [1@1] :~ b. [1@2]",
    "v(1;a). less(X,Y) :- v(X), v(Y), X < Y.",
    "age(bo,70). age(cy,unknown). old(P) :- age(P,A), A != unknown, A > 65.",
    "#const k=2. { p(1..3) }. :- #count { X : p(X) } > k.",
    "{ p(1..3) }. low(M) :- M = #min { X : p(X) }, M < #sup.",
    "w(1..2). { has(W,1..3) } :- w(W). :- w(W), #count { T : has(W,T) } > 2.",
    "a(1). { b(X); c(X) } = 1 :- a(X). :- a(X), 2 { b(X); c(X) }.",
    "n(0). n(X+1) :- n(X), X < 5.",
    "n(0). stop(9). n(X+1) :- n(X), not stop(X).",
    "p(1;7). q(X) :- p(X), X = 1..1000000000.",
    "#include <incmode>. p(0). #program step(t). p(t) :- p(t-1), t > 5. #program check(t). :- query(t), not p(t).",
    '#script (python)\ndef main(prg):\n    prg.ground([("more", [])])\n#end.\n#program more. a.',
    "#script (python)\ndef same(x):\n    return x\n#end.\np(@same(1)). q(X) :- p(X), X = @same(1).",
    "",
]


def loaded(program, **options):
    explainer = Explainer(logger=lambda *_: None, **options)
    explainer.add(program)
    return explainer


@pytest.mark.parametrize(("program", "kind", "line", "words"), MISTAKES)
def test_a_mistake_gets_one_hint(program, kind, line, words):
    hints = loaded(program).check()
    assert [(hint.kind, hint.line) for hint in hints] == [(kind, line)], str(hints)
    assert words in hints[0].text


@pytest.mark.parametrize("program", CORRECT)
def test_a_correct_program_gets_none(program):
    hints = loaded(program).check()
    assert not hints, str(hints)
    assert hints.complete


def test_an_encoding_may_have_rules_that_its_data_does_not_need():
    explainer = loaded("heavy(X) :- weight(X,W), W > 100. fragile(X) :- weight(X,0). log :- debug.")
    explainer.add("weight(a,3).")
    assert not explainer.check()


def test_checking_leaves_the_control_as_it_is():
    explainer = loaded("p(n).\n#program step(t).\nq(t).")
    assert [hint.kind for hint in explainer.check()] == ["part"]
    explainer.add("#const n=1.")
    explainer.ground([("base", []), ("step", [Number(2)])])
    assert not explainer.check()
    assert set(next(explainer.solve())) == {"p(1)", "q(2)"}


def test_a_program_with_a_theory_is_checked():
    pytest.importorskip("clingodl")
    hints = loaded("t(1). &diff { s(X)-0 } <= 3 :- t(X).\nq(1/0).", theory="clingo-dl").check()
    assert [(hint.kind, hint.line) for hint in hints] == [("undefined", 2)]


def test_an_error_is_no_hint():
    with pytest.raises(InputError, match=r"unsafe variable X") as caught:
        loaded("a.\n:- not p(X).").check()
    assert caught.value.line == 2


def test_examples_have_their_sentences_and_are_muted():
    program = '%!trace {"% is %", P, A} age(P,A).\nage(bo,"7").\nold(P) :- age(P,A), A > 65.'
    assert 'age(bo,"7") (bo is 7)' in loaded(program).check()[0].text
    for hints in loaded(program).check(mute="age/2"), loaded("%!mute {age(P,A)}.\n" + program).check():
        assert hints[0].kind == "comparison"
        assert not any(word in hints.render(format) for word in ("bo,", "bo is", '7"') for format in ("text", "json"))


def test_the_command_exits_by_the_hints_and_does_not_solve():
    found = run("--check", "--format=json", stdin="p(1). :- p(1).\nq(X) :- p(X,_).")
    (hint,) = json.loads(found.stdout)["hints"]
    assert (found.returncode, hint["kind"], hint["line"], list(hint)) == (
        1,
        "arity",
        2,
        ["kind", "file", "line", "column", "patches", "text"],
    )
    assert run("--check", stdin="{ a }. :- a. :- not a.").returncode == 0


def test_many_hints_fit_a_screen_and_pickle():
    program = "".join(f"p{n}(X/0) :- X = 1.\n" for n in range(100)) + "#program idle. a."
    hints = pickle.loads(pickle.dumps(loaded(program).check()))
    lines = str(hints).split("\n")
    assert (len(hints), lines[0]) == (101, "101 hints:")
    assert len(lines) <= 50 and "part idle" in lines[-3] and "61 more hints" in lines[-1]
    assert len(str(loaded(program).check(full=True)).split("\n")) == 102


@pytest.mark.parametrize(
    ("program", "goal", "kind"),
    [
        ("parent(a,b). kin(X) :- parnet(X,_). ok :- kin(a).\nother(1/0).", "ok", "misspelt"),
        ("likes(bo,tea).", "likes(tea,bo)", "swapped"),
        ('city("rome").', "city(rome)", "string"),
        ("a. #program extra. b :- a.", "b", "part"),
        ("{ item(1) }. t(M+1) :- M = #max { I : item(I) }. :- item(1).", "t(_)", "undefined"),
        ("item(a,5). item(b,5). t(T) :- T = #sum { W : item(I,W) }.", "t(10)", "collapse"),
    ],
)
def test_why_not_has_the_hints_that_bear_on_it(program, goal, kind):
    found = next(loaded(program).solve()).why_not(goal)
    assert [hint.kind for hint in found.hints] == [kind]
    assert found.hints[0].text in str(found)


def test_a_conflict_has_the_hints_that_bear_on_it():
    program = "room(r,1,x). other(1/0).\nr(R) :- room(R,_).\n1 { use(R) : r(R) } 1."
    assert [(hint["kind"], hint["line"]) for hint in document(stdin=program)["hints"]] == [("arity", 2)]


def test_a_proof_has_the_hints_of_its_own_comparisons():
    answer = next(loaded('age(bo,"7"). v(1;a).\nold(P) :- age(P,A), A > 65.\nless(X,Y) :- v(X), v(Y), X < Y.').solve())
    (hint,) = answer.explain().hints
    assert (hint.kind, hint.line, hint.values) == ("comparison", 2, (("A", '"7"'),))
    assert hint.text in str(answer.explain("old(bo)"))
    assert answer.explain("less/2").hints == ()


ENDLESS = "tick(0..3). level(5,0). n(0).\nn(X+1) :- n(X), X < 9.\nlevel(V,T+1) :- level(V,T), not tick(-T-1)."


def test_a_time_limit_names_what_was_growing():
    found = json.loads(run("--time-limit=1", "--format=json", stdin=ENDLESS).stdout)
    (hint,) = found["hints"]
    assert (found["interrupted"], hint["kind"], hint["line"]) == (True, "growing", 3)
    assert "level/2" in hint["text"] and "T+1" in hint["text"]


@pytest.mark.parametrize(
    "rule",
    [
        "f(v(X)) :- f(v(X,_)).",
        "f(v(X+1,0)) :- f(v(X,_)), X < 900.",
        "f(v((X+1)\\900,0)) :- f(v(X,_)).",
        "f(w(X)) :- f(v(X,0)).",
    ],
)
def test_a_large_recursive_predicate_is_not_called_endless(rule, monkeypatch):
    monkeypatch.setattr("xexplain._questions.hints.growth.MOST_ATOMS", 50)
    assert not loaded(f"f(v(1..200,0)). {rule}").check()


def test_a_check_ends_though_grounding_would_not(monkeypatch):
    monkeypatch.setattr("xexplain._questions.hints.growth.MOST_ATOMS", 500)
    hints = loaded(ENDLESS).check()
    assert ([(hint.kind, hint.line) for hint in hints], hints.complete) == ([("growing", 3)], False)
    assert [hint.subject for hint in loaded("nat(z). nat(s(X)) :- nat(X).").check()] == ["nat/1"]

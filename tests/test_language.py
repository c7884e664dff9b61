"""The corners of clingo's language: every atom gets a proof, which survives the audit, and every question an answer."""

import json
from itertools import islice

import clingo
import pytest
from judges.solver import answer_sets
from support import answer_of, explainer_of

from xexplain import Document

PROGRAMS = (
    r"""
p(X) :- 1 < X < 4. q(X,Y) :- 0 < X, X < Y, Y < 3. r :- not 1 < 2 < 1. s(X) :- p(X), not X != 2.
p(X) :- X+1 = 3. q(Y) :- p(2*Y). r(Z) :- p(-Z). s(X) :- p(3-X). t(X) :- f(X,b) = f(a,b).
p((1,2);(3,);()). q(X) :- p((X,_)). r(-X) :- p(X). s(X) :- r(-X).
p(-a). p(-f(1)). q(X) :- p(-X). -r(X) :- q(X). -s. t :- -s, not s.
p(#inf;#sup;"a\"b\\c\n"). m(M) :- M = #min { X : p(X) }. e(M) :- M = #max { X : none(X) }.
p(7/2;-7/2;7\-2;2**3;2**-1;|-3|;~1;5&3;5?2;5^1;1/0). q(X) :- p(X), X > 0. r(0x1F;0b11;0o7).
p(2147483647+1). q(X-1) :- p(X). r(65536*65536).
#const a=b. #const b=3. #const f=1. p(a). f(f). a. q(f(a)) :- p(b), a. r(-a).
#const n=f(2). p(n). q(X) :- p(f(X)). n :- q(2). #show n/0. #show q/1.
#const s="x;y". #const t=(1,2). p(s,t). q(A) :- p(s,(A,_)). r :- p(s,t).
n(1..3). 1 #sum { X,a : p(X) : n(X); -1 : q } 2. r :- p(_).
n(1..3). #min { X : p(X) : n(X) } = 2. #max { X : q(X) : n(X) } 1. #count { X : r(X) : n(X) } = 1.
n(1..2). { p(X) : n(X); not q; 1 < 2 } = 3. { q }.
n(2). X { p(1..3) } X :- n(X). N { q(1;2) } :- N = #count { Y : p(Y) }.
a. b ; not a :- a. c ; #false. d ; #true. e ; 1 > 2. not not a.
n(1..2). p(X) : n(X) ; q(X,1..2) : n(X). r(1..2) ; s.
n(1..2). a :- p(X) : n(X). p(1..2). b :- not p(X) : n(X), X > 5. c :- X < 3 : n(X). d :- #false : none. e :- p(1..3) : a.
p(1..2). a :- 2 { p(1..3) }. b :- not 3 { p(X) }. c :- not not { p(_) } 2. d :- 1 { not p(3); 1 < 2 }. e :- {}.
p(a,1;b,2). s(S) :- S = #sum { X : p(X,_); Y : p(_,Y) }. t(S) :- S = #sum+ { -1; 2 }. u(N) :- N = #count { : p(_,_) }.
p(1..3). a(N) :- N+1 = #count { X : p(X) }. b(X,Y) :- X = #count { Z : p(Z) } = Y. c :- (1;3) = { p(_) }. d :- 1..3 > { p(1) }.
o(a,b,60). o(b,c,30). o(a,c,30). k(a;b;c). c(X,Y) :- k(X), k(Y), X != Y, #sum { S : o(X,Y,S); S,Z : c(X,Z), o(Z,Y,S) } > 50.
e(1,2;2,3;1,3). n(1..3). d(1,0). d(Y,M+1) :- n(Y), Y > 1, M = #max { D : d(X,D), e(X,Y) }, M > #inf, M < 5.
#external e(1..2). [true] #external f(X) : e(X). [free] g(X) :- f(X). #external -h. [true] i :- -h.
#external e. [true] e :- f. { f }. g :- e.
#external a. [release] #external b : a. [true] c :- b, not a.
p(1). q :- p(_), not r(_,_), not not p(_). s(X) :- p(X), not t(f(_),X). u :- not v(1..2).
a' :- _b. _b. __c'(X', _Y) :- p(X',_Y). p(1,2). not_a. nota :- not_a.
a :- . b :- #true, not #false. c() :- a(). d(()) :- b. e :- a; b.
{ a }. #heuristic a. [1,true] #project a/0. #defined z/1. #edge (1,2;2,3) : a. b :- a.
p(1..2). #show. #show X : p(X). #show (X,Y) : p(X), p(Y). #show "s". q :- p(1).
p(1). #program other(k). q(k). #program base. r :- p(1), not q(1).
p(1). % a. b :- c.⏎q :- %* x *% p(1)⏎  , p(  1 ) . r("%"). s(".") :- r("%").
p(X) :- X = (1..2, a). q(X) :- p((X,a)), X = 1..1. r((1..2)+(1..2)). s(X) :- X = (1;2)*2.
p(0..2). q(X/2) :- p(X). r(X) :- p(X), q(X\2), p(X*X). s(Y) :- p(X), p(Z), Y = X+Z, p(Y). t(X) :- p(|X|), X = -1..1.
#theory t { x { + : 1, binary, left; - : 2, unary }; &a/1 : x, {<=}, x, any; &b/0 : x, head }. n(1). &b { X : n(X) } :- n(1). p(X) :- n(X), &a(X+1) { X+1, -y : n(X); [1,2]; {z} } <= (X,2).
#theory t { x { }; &a/0 : x, any }. { q }. &a { 1 : q } :- r. r. p :- &a { 1 : q }.
#script (python)⏎import clingo⏎def f(x): return [clingo.Number(x.number+i) for i in (1,2)]⏎def g(): return clingo.String("s")⏎#end.⏎p(@f(1)). q(X,@g) :- p(X), p(@f(X)). { r(@f(0)) }. s :- #count { @f(X) : p(X) } > 1, not p(@f(5)).
a ; b. a :- b. b :- a. c : a ; d : b. :- not c.
p :- not not p. q :- p : p. r :- #count { 1 : r } != 5. s :- #sum { 1 : s; 1 : p } >= 1.
""".replace("⏎", "\r")
    .strip()
    .split("\n")
)


@pytest.mark.parametrize("program", [each.replace("\r", "\n") for each in PROGRAMS], ids=lambda text: text[:50])
@pytest.mark.parametrize("guard_from", [400, 0])
def test_a_corner(program, guard_from, monkeypatch):
    monkeypatch.setattr("xexplain._trace.tracer.GUARD_FROM", guard_from)
    explainer = explainer_of(program, "0")
    models = [frozenset(answer.model) for answer in explainer.solve()]
    assert models and ("#script" in program or set(models) == set(answer_sets(program)))
    for answer in list(islice(explainer.solve(), 4)):
        for atom in answer.model:
            assert answer.explain(atom) == answer.explain(atom, engine="asp")
        listed = list(islice(answer.explanations(explain_all=True), 50))
        assert len(listed) == len(set(listed)) == min(answer.count(explain_all=True), 50)
        for atom in set().union(*models) - set(answer.model):
            finding = answer.why_not(clingo.parse_term(atom))
            assert finding.blocked and finding.possible and str(finding)
        saved = json.loads(answer.render("json", explain_all=True, explanations=3))
        if "#theory" not in program:
            explainer.verify(Document.model_validate(saved))
            assert set(explainer.feed(answer.model if "#show." not in program else [*answer.atoms]).model) == set(
                answer.model
            )
    atom = min(set().union(*models))
    conflict = explainer_of(f"{program}\n#program base.\n:- {atom}.\n:- not {atom}.").conflict()
    assert conflict and str(conflict)
    for semantics in ("justified", "supported"):
        wider = [frozenset(a.model) for a in explainer_of(program, "0", semantics=semantics).solve() if a.stable]
        assert "#project" in program or set(wider) == set(models)


def test_an_anonymous_disjunct_derives_nothing():
    assert answer_of("p(1). s ; p(_).").count("p(1)") == 1

"""Join plans and the grounder's tracing give the same first explanation and the same supports."""

from itertools import islice
from pathlib import Path
from random import Random

import pytest
from judges.random_ground import ground_program, recursive_program
from judges.random_variables import variable_program
from judges.samples import samples
from support import explainer_of

from xexplain._base.options import Options
from xexplain._search.prover import Prover
from xexplain._trace.planned import Planned
from xexplain._trace.tables import Tables
from xexplain._trace.tracer import Tracer

CORNERS = (Path(__file__).parent.parent / "trace" / "corners.txt").read_text().strip().split("\n\n")
SHAPES = [
    "o(10;9;1;f;f(1)). o(X) :- s(X). s(0;2). t(X) :- s(X). p :- o(_), t(_), o(Y). q(A) :- o(A), t(B), p.",
    "e(1..9,a;b,c). r(1). r(X+1) :- r(X), e(X,_), r(_), r(_). w :- r(_), r(9), e(_,c).",
    "e(X,X+1) :- X = 1..11. p(X,Y) :- e(X,Y). p(X,Z) :- p(X,Y), p(Y,Z). g :- p(1,12). p(3,9) :- p(3,4).",
    "n(1..12). h(1). h(Z) :- h(X), h(Y), Z = X+Y, n(Z). h(Z) :- h(X), h(Y), Z = X-Y, n(Z). d(X/2) :- h(X).",
    'k(f(1,"a,b"),(2,)). k(f(3,g),()). m(A,B) :- k(f(A,B),_). m(A+1,x) :- m(A,_), A < 5, not k(f(A+1,_),_).',
    "v(1..3,1..2). u(X,Y) :- v(X,Y). s(X,S) :- v(X,_), S = #sum { Y,X : u(X,Y); 1 : not w }. a :- u(X,1) : v(X,2).",
    "s(1..2,1500000000). t(S) :- S = #sum { V,P : s(P,V) }. u(P) :- s(P,_). w :- u(1), u(2). x :- w.",
    "d(1..2). p(X) :- d(X). s. p(1) :- s. p(X) :- p(X). q :- p(2). r :- p(1).",
    "#external x(1..2). [true] y(X) :- x(X). y(1). a(X) ; b(X) :- y(X). c :- a(_). c :- b(_). c :- c.",
]


def compare(text, monkeypatch):
    """How many queries the plans answered, of those on the first answers of a program."""
    planned, base, random = 0, None, Random(text)
    monkeypatch.setattr("xexplain._search.prover.PLANS_FROM", 0)
    monkeypatch.setattr("xexplain._search.prover.MOSTLY_PLAIN", float("inf"))
    for answer in islice(explainer_of(text, "0").solve(), 3):
        answer_set = answer._set
        quick, slow, atoms = Prover(answer_set, base=base), Prover(answer_set), answer_set.texts
        slow._levels, base = None, base or quick
        for roots in [*[[atom] for atom in random.sample(atoms, min(len(atoms), 6))], atoms[-2:], atoms]:
            assert quick.first(roots, Options()).nodes == slow.first(roots, Options()).nodes, (text, roots)
            planned += quick.labels(roots) is quick._levels
        if not answer_set.staged:
            ours, theirs = Planned(Tables(answer_set), Tracer(answer_set)).of(atoms), slow.supports(atoms)
            for atom in atoms:
                nodes = [sorted(map(repr, map(slow.node, each[atom]))) for each in (ours, theirs)]
                assert nodes[0] == nodes[1], text
    return planned


@pytest.mark.parametrize(("maker", "number"), [(ground_program, 20), (recursive_program, 10), (variable_program, 30)])
@pytest.mark.usefixtures("all_seeds")
def test_random_programs(maker, number, monkeypatch):
    assert sum(compare(sample.text, monkeypatch) for sample in samples(maker, number))


def test_the_corners_of_the_language(monkeypatch):
    assert sum(bool(compare(text, monkeypatch)) for text in CORNERS) > len(CORNERS) / 2


@pytest.mark.parametrize("text", SHAPES, ids=lambda text: text[:30])
def test_shapes_that_plans_must_cover(text, monkeypatch):
    assert compare(text, monkeypatch) >= 2

"""What only large programs meet: shared data, budgets, and the shapes that once cost far too much."""

import json
from itertools import islice

import pytest
from support import answer_of, document, explainer_of, run

from xexplain import Interrupted
from xexplain._base.options import Options
from xexplain._search.prover import Prover

GRID = "c(1..9,1..9). r(1,1). r(X+A,Y+B) :- r(X,Y), (A,B)=(0,1;1,0;0,-1;-1,0), c(X+A,Y+B). g :- r(9,9). #show g/0."
CLIQUE = "n(1..40). r(1). r(Y) :- r(X), n(Y), X != Y. g :- r(40). #show g/0."
COVER = """e(1..150). s(1..60). in(E,S) :- e(E), s(S), (E*E*S*7+S*S*13+E*3)\\31 < 3. t(S) :- s(S).
covered(E) :- t(S), in(E,S). #show covered/1."""


def test_later_answers_share_data_but_not_what_varies():
    program = "{ a(1..2) }. e(1..1500). f(X) :- e(X), a(1). f(0) :- a(2). h(0) :- a(1). h(X) :- e(X). h(1501) :- a(2)."
    program += "b(X) :- a(X), e(X), h(X). c :- f(7). #show b/1. #show c/0."
    answers = list(explainer_of(program, "0").solve())
    assert len(answers) == 4
    for answer in answers:
        found = answer._set
        assert dict(found.atoms) == dict(zip(found.texts, found.handles)) and len(found.atoms) == len(found.texts)
        assert [atom for predicate in found.spans for atom in found.of(predicate)] == found.texts
        assert ("a(1)" in found.atoms) == ("f(7)" in found.atoms) == ("c" in answer.atoms)
        hidden = {atom for atom in found.texts if atom[0] in "af"} | {"h(0)", "h(1501)"}.intersection(found.texts)
        assert set(json.loads(answer.render("json"))["answers"][0]["hidden"]) == hidden
        traced = Prover(found)
        traced._levels = None
        assert answer.explain() == traced.first(answer.explain().roots, Options())


def test_anonymous_variables_are_not_multiplied():
    program = "o(1..3000,a). s(1..3000,a). t(1..3000,a). open(S) :- o(_,S), s(_,S), t(_,S)."
    assert answer_of(program).explain("open(a)")["open(a)"].premises == ("o(1,a)", "s(1,a)", "t(1,a)")


@pytest.mark.parametrize(
    "rules",
    [
        "q(X" + "+1" * 250 + "-250) :- n(X).",
        "q(X) :- n(X)" + "".join(f", n(X+{i})" for i in range(50)) + ".",
        "q(X0) :- " + ", ".join(f"s(X{i},X{i + 1})" for i in range(25)) + ".",
        "q(X) :- 0 < X < 3, n(1).",
    ],
    ids=["deep term", "long body", "many loops", "bounds only"],
)
def test_what_plans_cannot_do_is_traced(rules):
    answer = answer_of(f"n(1..150). s(X,X+1) :- n(X). {rules}")
    assert answer.explain("q(1)")["q(1)"].kind == "rule" and len(list(answer.explanations("q(1)"))) == 1


def test_many_declarations_keep_their_order():
    externals = "".join(f"#external e({i},f(a)). [true]\n" for i in range(12))
    traces = "".join(f'%!trace {{e({i},f(a)), "only {i}"}}.\n' for i in range(12))
    answer = answer_of(f'{externals}%!trace {{e(X,_), "any %", X}}.\n{traces}%!trace {{e(X,f(a)), "last"}}.\n')
    node = answer.explain("e(7,f(a))")["e(7,f(a))"]
    assert (node.line, node.text) == (8, ("any 7", "only 7", "last"))


def test_the_smallest_proof_in_a_grid_is_a_shortest_path():
    found = list(islice(answer_of(GRID).explanations(prefer="size"), 3))
    assert len(set(found)) == 3 and {(len(each), each.cost, each.proven) for each in found} == {(34, (34,), True)}


def test_a_preference_gives_the_best_so_far_when_the_budget_ends():
    (answer,) = document("--prefer=size", "--budget=0.001", "-x", "2", stdin=COVER)["answers"]
    (found,) = answer["explanations"]
    assert found["proven"] is False and found["cost"] == [len(found["nodes"])]
    assert "within the budget" in str(answer_of(COVER).explain(prefer="size", budget=0.001))


def test_a_count_gives_bounds_when_the_budget_cannot_be_enough():
    paths, each = 0, 1
    for inner in range(39):  # the simple paths between two nodes of a complete graph
        paths, each = paths + each, each * (38 - inner)
    (answer,) = document("--count", stdin=CLIQUE)["answers"]
    assert answer["count"] is None and 10**9 < int(answer["count_at_least"]) <= paths <= int(answer["count_at_most"])
    assert f"Explanations: at least {answer['count_at_least']} and at most" in run("--count", stdin=CLIQUE).stdout
    with pytest.raises(Interrupted, match="at least"):
        answer_of(CLIQUE).count(budget=5)


def test_two_diverse_explanations_cover_eight_alternatives():
    program = "n(1..8). a(X) :- n(X). b(X) :- n(X). c(X) :- a(X). c(X) :- b(X). #show c/1."
    first, second = answer_of(program).explanations(diverse=True)
    assert all(f"a({i})" in first and f"b({i})" in second for i in range(1, 9))

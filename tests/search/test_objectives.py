"""Extensions of `repairs.lp`, `edits.lp` and `nearest.lp` reorder results, and never change which there are."""

import pytest
from support import answer_of, explainer_of

from xexplain import InputError

CLASH = """{ a; b }.
%!label law
:- a.
:- not a, not b.
:- b.
:- a, b.
"""
LOAN = "price(bond,1). price(car,9). #external own(bond;car). ok :- own(_). %!input {own(_)}."
SHOP = "1 { pick(a;b;c) } 1. far(a,1; b,7; c,3). :- not pick(a), not other. { other }."


def lines(repairs):
    return [[member.line for member in each] for each in repairs]


@pytest.mark.parametrize(
    ("extension", "last"),
    [
        ('#minimize { 1,R : broken(R), name(R,"law") }.', [3]),
        ("#minimize { L,R : broken(R), source(R,_,L) }.", [5]),
        ("late :- broken(R), source(R,_,4), kind(R,constraint). #minimize { 1 : late }.", [4]),
        ("#maximize { 1,R : broken(R) }. #minimize { 5@1,R : broken(R), source(R,_,5) }.", [5]),
    ],
)
def test_repairs_are_reordered_and_stay_minimal(write, extension, last):
    found = lines(explainer_of(CLASH).repairs(extensions=write("x.lp", f"#program repairs. {extension}")))
    assert sorted(found) == [[3], [4], [5]] and found[-1] == last


def test_a_repair_can_be_ranked_by_its_values_and_the_facts(write):
    program = "rank(1,5; 2,1; 3,9). { p(1..3) } 2. :- rank(X,_), not p(X)."
    extension = write("x.lp", '#program repairs. #minimize { W,R : broken(R), binding(R,"X",X), fact(rank(X,W)) }.')
    found = [each[0].bindings.get("X") for each in explainer_of(program).repairs(extensions=extension)]
    assert found == [None, "2", "1", "3"]


@pytest.mark.parametrize("numbers", ["", "age(3). %!input {age(0..9)}.\nok :- age(A), A > 100."])
@pytest.mark.parametrize(("sign", "order"), [("", ["own(bond)", "own(car)"]), ("10-", ["own(car)", "own(bond)"])])
def test_ways_come_in_the_order_of_the_extension(write, numbers, sign, order):
    weights = f"#program edits. #minimize {{ {sign}W,I : edited(I), atom(I,own(X)), fact(price(X,W)) }}."
    found = explainer_of(f"{LOAN}\n{numbers}").how("ok", extensions=write("x.lp", weights)).result()
    assert [str(way) for way in found.ways] == order and found.complete


@pytest.mark.parametrize(("sign", "picked"), [("", "pick(c)"), ("10-", "pick(b)")])
def test_the_nearest_answer_follows_the_extension(write, sign, picked):
    weights = f"#program nearest. #minimize {{ {sign}W,X : changed(pick(X)), as(far(X,W)) }}."
    answer = explainer_of(SHOP).feed(next(explainer_of(SHOP).solve(["pick(a)"])).model)
    found = answer.why_not("not pick(a)", extensions=write("x.lp", weights))
    assert picked in found.best.add and picked in found.witness.add
    assert not found.best.nearest and "perhaps not the fewest" in str(found)
    assert answer.why_not("not pick(a)").best.nearest


@pytest.mark.parametrize("rule", [":- broken(0).", "{ x }.", "x :- broken(0), not x.", "-x."])
def test_an_objective_cannot_rule_a_result_out(write, rule):
    with pytest.raises(InputError, match="can only rank") as raised:
        list(explainer_of(CLASH).repairs(extensions=write("x.lp", f"#program repairs.\n{rule}")))
    assert (raised.value.file, raised.value.line) == ("x.lp", 2)


def test_an_objective_leaves_explanations_alone(write):
    extension = write("x.lp", "#program nearest. #minimize { 1,A : changed(A) }.")
    assert answer_of("a. b :- a. b.").count("b", extensions=extension) == 2

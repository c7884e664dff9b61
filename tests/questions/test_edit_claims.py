"""Ways, reasons and what-ifs where a plausible claim would be false: two stretches, costs, steps, and other answers."""

import json

import pytest
from support import document, explainer_of, refusal, run, run_clingo

from xexplain import InputError

DISCOUNT = '%!trace {age(A), "an age of %", A}.\nage(45). discount :- age(A), A < 18. discount :- age(A), A >= 65.'
OFFERS = """offer(north,100). offer(south,140). approved(north).
1 { buy(S) : offer(S,_), approved(S) } 1. #minimize { P,S : buy(S), offer(S,P) }."""
WALK = """#include <incmode>. at(0,0). goal(2).
#program step(t). at(X+1,t) :- at(X,t-1).
#program check(t). :- query(t), goal(G), not at(G,t)."""
ROOMS = """room(red; blue; green). meeting(budget; hiring). #defined closed/1.
1 { in(M,R) : room(R) } 1 :- meeting(M). :- in(M,R), in(N,R), M < N. :- in(M,R), closed(R). #show in/2."""


def test_a_number_that_works_on_both_sides_gives_both_ways():
    how = explainer_of(DISCOUNT).how("discount", inputs="age(0..120)")
    assert str(how).splitlines() == [
        "discount needs any one of these:",
        "├─ an age of at least 65 (now 45)",
        "└─ an age of at most 17 (now 45)",
    ]


def test_nothing_is_needed_while_values_are_untried():
    how = explainer_of(DISCOUNT).how("discount", inputs="age(0..100000000)", budget=3)
    assert not how.complete and "can be reached with" in str(how)


def test_ranges_that_are_told_together_work_together():
    explainer = explainer_of("s(1). t(1). ok :- s(S), t(T), S >= 3, T >= 3, S+T <= 8.")
    ways = [
        [(e.number.value, e.number.until) for e in way] for way in explainer.how("ok", inputs=["s(0..5)", "t(0..5)"])
    ]
    assert ways == [[(3, 5), (3, None)], [(3, 4), (4, None)], [(3, None), (5, None)]]


def test_only_an_optimal_answer_set_counts():
    def ways(*arguments, **options):
        return list(map(str, explainer_of(OFFERS, *arguments).how("buy(south)", **options)))

    assert ways(inputs="approved(south)") == []
    assert ways("--opt-mode=ignore", inputs="approved(south)") == ["approved(south)"]
    assert ways(inputs="approved(south;north)") == ["approved(south), not approved(north)"]
    assert ways(inputs=["approved(south)", "offer(south,95..140)"]) == [
        "approved(south), offer(south,100), not offer(south,140)"
    ]
    reasons = explainer_of(OFFERS).reasons("buy(north)", inputs="approved(south;north)")
    assert sorted(map(str, reasons)) == ["approved(north)", "not approved(south)"]


def test_to_give_up_an_assumption_is_not_to_assume_its_opposite():
    explainer = explainer_of("{ a; b }. :~ not a. [1,a] :~ not b. [1,b]")
    list(explainer.solve(["a", "not b"]))
    assert [way.remove for way in explainer.how("b")] == [("not b",)]
    assert list(explainer.how("not a")) == []


def test_an_incremental_program_takes_its_steps_again():
    (way,) = how = explainer_of(WALK).how("at(3,3)", inputs="goal(0..5)").result()
    assert how.complete and (way.edits[0].number.value, way.edits[0].number.relation) == (3, ">=")
    (way,) = explainer_of(WALK).how("not at(2,2)", inputs="goal(0..5)")
    assert (way.edits[0].number.value, way.edits[0].number.relation) == (1, "<=")


@pytest.mark.parametrize("program, inputs", [(WALK, "goal(-1..2)"), (WALK + "#program base. x(1..9).", "x/1")])
def test_a_verdict_is_limited_to_the_steps_that_were_searched(program, inputs):
    how = explainer_of(program).how("at(3,3)", inputs=inputs).result()
    assert (how.ways, how.complete, how.coverage.gap) == ((), False, "steps")
    assert "No edit" not in str(how) and "steps" in str(how) and "steps" in how.render("plain")


@pytest.mark.parametrize(
    "program, options",
    [
        (OFFERS + "approved(south).", ["--how=buy(south)", "--reasons=buy(north)", "--input=approved/1"]),
        (WALK, ["--how=at(3,3)", "--reasons=at(2,2)", "--input=goal(0..5)"]),
    ],
)
def test_the_audit_accepts_true_ways_and_rejects_false_ones(program, options, tmp_path):
    source, saved = tmp_path / "program.lp", tmp_path / "saved.json"
    source.write_text(program)
    found = document(source, *options)
    saved.write_text(json.dumps(found))
    assert "VERIFIED" in run(source, f"--verify={saved}").stdout
    found["how"]["ways"][0].update({"add": ["approved(west)"], "remove": [], "set": []})
    saved.write_text(json.dumps(found))
    assert "meets the goal after these edits" in refusal(source, f"--verify={saved}")


def test_a_what_if_starts_from_the_answer_that_the_command_prints():
    def answer(found):
        return set(found["answers"][0]["atoms"])

    old = answer(document(stdin=ROOMS))
    for room in ("red", "blue", "green"):
        found = document(f"--what-if=closed({room})", stdin=ROOMS)
        moved = {each for each in old if room in each}
        assert set(found["what_if"]["lost"]) == old - answer(found) == moved
        assert set(found["what_if"]["gained"]) == answer(found) - old


def test_stacked_what_ifs_start_from_the_nearest_answer_and_lose_no_other():
    explainer = explainer_of(ROOMS + "room(1..2).", "0")
    for room, count in (("red", 12), ("blue", 6), ("1", 2)):
        old = set(map(str, next(explainer.solve()).atoms))
        explainer = explainer.what_if(f"closed({room})")
        answers = [frozenset(map(str, each.atoms)) for each in explainer.solve()]
        assert len(answers) == len(set(answers)) == count
        moved = {each for each in old if each.endswith(f",{room})")}
        assert old - answers[0] == moved == {each.atom for each in explainer.effect().lost}


def test_a_what_if_says_what_it_did():
    text = str(explainer_of("score(bo,590). score(al,600).").what_if("score(bo,700)").effect())
    assert "score(bo,700) as well as score(bo,590)" in text and "add 'not score(bo,590)'" in text
    assert "the same" not in text
    assert "is(bo,wed) as well as is(bo,single)" in str(explainer_of("is(bo,single).").what_if("is(bo,wed)").effect())


def test_an_atom_that_the_program_never_mentions_is_refused():
    with pytest.raises(InputError, match="no predicate scor/2; did you mean score/2"):
        explainer_of("score(bo,590).").what_if("scor(bo,700)")
    with pytest.raises(InputError, match="no predicate score/1"):
        explainer_of("score(bo,590).").what_if("score(700)")
    assert explainer_of("{ a }. :~ a, fee(X). [X]").what_if("fee(-2)").effect().costs[1] == (-2,)


@pytest.mark.parametrize("mode", ["opt", "enum"])
@pytest.mark.parametrize("bound", [99, 100, 120, 139, 140])
def test_a_way_keeps_to_the_bound_on_the_cost(mode, bound):
    """The judge is clingo with the same option, on the program with each price."""

    def works(price):
        program = OFFERS.replace("south,140", f"south,{price}").replace("approved(north)", "approved(south)")
        return "buy(south)" in run_clingo(f"--opt-mode={mode},{bound}", stdin=program).stdout

    program = OFFERS.replace("south,140", "south,150").replace("approved(north)", "approved(south)")
    ways = list(explainer_of(program, f"--opt-mode={mode},{bound}").how("buy(south)", inputs="offer(south,100..150)"))
    if not works(100):
        assert not ways
    else:
        ((edit,),) = ways
        assert works(edit.number.value) and not works(edit.number.value + 1)


def test_an_added_fact_keeps_to_the_bound_on_the_cost():
    def ways(bound):
        explainer = explainer_of(OFFERS, f"--opt-mode=enum,{bound}")
        return list(map(str, explainer.how("buy(south)", inputs="approved(south)")))

    assert (ways(139), ways(140)) == ([], ["approved(south)"])

"""The answers of small programs against brute force, of the kinds on which plain clingo's can be wrong."""

from random import Random

import pytest
from clingo import Control
from judges.ground import Head, Literal, Rule, text
from judges.models import stable_models
from judges.random_ground import Maker
from judges.samples import seeds
from support import explainer_of, run

from xexplain import XexplainError

CLINGO_ERRS = {
    "b :- not not c. c :- not a. a :- b, c. c :- a, b. c :- a.": [],
    "c :- b. {b} :- not not b. b :- a, not not a. a :- not not c.": ["", "abc"],
    "b :- a, not #count{ 0:a; 1:a } < 2. a :- b, b. a :- not b.": [],
    "b :- not #sum{ 1,0:b; 2,1 } >= 3. a :- b. b :- a, not #sum{ 1,0:not b; 1,1:a; 1,2:b } < 2.": [],
    "{b;c}. a :- b. #edge (2,1) : b. #edge (1,2) : a, not not a.": ["", "c"],
    "{c} :- b, not not d. b;c. {e;c} :- not not d, b. b;e;a :- not b, c. c;e;d :- a, b.": ["ac", "b", "ce"],
    "1{b;a} :- b. a;b. a;c.": ["a", "bc"],
    ":- {d;b}0. 1{c;a} :- not a. e :- not not a. d|b. :- not a. a :- not not d.": ["ade"],
    "c,a,e. :- {b;d}0. d,b :- not not a. :- not not d.": ["ab"],
    "b;a :- not e, e. b;e :- not not e, d. {e;d}. c :- d, e. #show c/0.": ["", "cde", "d", "e"],
}


def clingos(program, *arguments):
    control = Control(["0", "--warn=none", *arguments])
    control.add(program)
    control.ground([("base", [])])
    with control.solve(yield_=True) as found:
        return sorted("".join(sorted(map(str, each.symbols(atoms=True)))) for each in found)


def models(program, *arguments):
    return sorted("".join(sorted(each.model)) for each in explainer_of(program, *arguments).solve())


@pytest.mark.parametrize("mode", [(), ("--single-shot",)])
@pytest.mark.parametrize("program", CLINGO_ERRS)
def test_the_answers_are_right_where_clingos_are_not(program, mode):
    assert clingos(program) != CLINGO_ERRS[program]
    assert models(program, "0", *mode) == CLINGO_ERRS[program]


def test_an_answer_that_clingo_repeats_is_given_and_counted_once():
    program = ":- a. a;d :- not a. d;b;c :- not not c."
    assert clingos(program, "--eq=0") == ["d", "d"]
    assert models(program, "0") == ["d"]
    assert not explainer_of(program).varies().hidden
    assert len(set(models(program + "{x;y}.", "4"))) == 4


def test_a_hidden_atom_is_right_in_a_solve_call_of_ones_own():
    explainer = explainer_of([*CLINGO_ERRS][-1], "0")
    control = explainer.control
    explainer.ground()
    with control.solve(yield_=True) as found:
        assert not any("a" in explainer.answer(model) for model in found)


def test_a_program_without_a_disjunction_keeps_clingos_settings():
    explainer = explainer_of('p(1;2). q(f(X),"a;b") :- p(X). { r(X) : p(X) }. |X| > 0 :- r(X).')
    next(explainer.solve())
    assert explainer.control.configuration.asp.eq == "3"


def test_a_question_is_right_about_edges_that_come_after_an_earlier_question():
    explainer = explainer_of("{b;c}. a :- b. #program more. #edge (2,1) : b. #edge (1,2) : a, not not a.")
    assert "b" in explainer.varies()
    explainer.ground([("more", [])])
    assert list(explainer.varies()) == ["c"]


MISGROUNDED = "s. s;s:r(1,X).\np(3) :- r(1,2) : {}; s.\n{{ r(U,Z) : p(U) }} :- Z = 1."


@pytest.mark.parametrize("question", [(), ("--why=s",), ("0", "--format=json")])
def test_a_model_in_which_the_grounder_fired_a_rule_without_its_body_is_refused(question):
    assert "p(3)s" in clingos(MISGROUNDED.format("s"), "--eq=0")
    result = run(*question, stdin=MISGROUNDED.format("s"))
    assert "-:2: error: clingo's model is no answer set" in result.stderr and "p(3)" not in result.stdout
    assert models(MISGROUNDED.format("not not s"), "0") == ["s"]


def test_in_a_large_program_the_proof_of_such_an_atom_cites_the_rule():
    answer = next(explainer_of(MISGROUNDED.format("s") + " n(1..6000).").solve())
    with pytest.raises(XexplainError, match=":2: clingo's model is no answer set"):
        answer.explain("p(3)")


def test_a_recursion_over_time_through_an_aggregate_keeps_clingos_settings():
    explainer = explainer_of("{ p(0) }. p(T+1) :- T = 0..3, not 1 { p(T) }. a :- not b. b :- not a.")
    next(explainer.solve())
    assert explainer.control.configuration.asp.eq == "3"


@pytest.mark.parametrize("size", [1, 6000])
def test_a_disjunction_that_the_grounder_makes_is_noticed_at_any_size(size):
    explainer = explainer_of(f"n(1..{size}). {{c}}. a :- b : a. b :- a, c.")
    next(explainer.solve())
    assert explainer.control.configuration.asp.eq == "0"


@pytest.mark.parametrize("rule", ["#show t(X) : e(_,X).", "t(X) :- e(_,X).", "t(X) :- e(_,X). #show t/1. #show e/2."])
def test_what_is_shown_varies_also_where_clingos_consequences_lack_it(rule):
    explainer = explainer_of("{ e(3,3) }. a; b :- c. " + rule)
    assert list(explainer.varies()) == ["e(3,3)", "t(3)"]
    assert [each.status for each in explainer.available("t/1")] == ["open"]


def dense_program(seed):
    """Few atoms in many heads. clingo gets about one such program in a thousand wrong."""
    random = Random(f"dense {seed}")
    atoms = "abcde"[: random.randint(3, 5)]

    def rule(kind, *sizes, guards=()):
        head = tuple(Head((atom,)) for atom in random.sample(atoms, random.choice(sizes)))
        body = [Literal(random.choice(atoms), random.choice([0, 0, 1, 2])) for _ in range(random.choice([0, 0, 1, 2]))]
        return Rule(kind, head, tuple(body), guards)

    rules = [rule("disjunction", 2, 2, 3) for _ in range(random.randint(2, 3))]
    rules += [rule("choice", 1, 2, guards=((">=", 1),)) for _ in range(random.randint(1, 2))]
    return random.sample(rules, len(rules))


def program_with_edges(seed):
    """Conditions whose literals are often equivalent. clingo gets about one such program in 16 wrong."""
    random = Random(f"edges {seed}")

    def body(*sizes):
        return tuple(Literal(random.choice("abc"), random.choice([0, 0, 1, 2])) for _ in range(random.choice(sizes)))

    rules = [Rule("choice", (Head(("b",)), Head(("c",))), ()), Rule("rule", (Head(("a",)),), body(1, 1, 2))]
    return rules + [Rule("edge", (), body(1, 2, 2), detail=ends) for ends in ((1, 2), (2, 1), (1, 2))]


def mixed_program(seed):
    return Maker(Random(seed), {"negation", "constraint", "choice", "bounds", "disjunction", "complement"}).program()


def assert_right(program, seed):
    source, expected = text(program) + "#show." * (seed % 2), sorted(map(sorted, stable_models(program)))
    found = explainer_of(source, str(len(expected) * (seed % 3 == 0))).solve()
    assert sorted(sorted(each.model) for each in found) == expected, f"{seed}:\n{source}"


@pytest.mark.parametrize("maker", [dense_program, program_with_edges, mixed_program])
def test_the_answers_are_those_of_the_definition(maker):
    for seed in seeds(150):
        assert_right(maker(seed), seed)

"""All the questions, asked of the same random programs, agree with each other and with plain clingo."""

from itertools import islice
from random import Random
from typing import NamedTuple

import pytest
from clingo import Control, Number
from judges.samples import seeds

from xexplain import Explainer

OPEN = ["a", "b", "c", "d", "f"]


class Functions:
    def double(self, number):
        return Number(2 * number.number)


class Program(NamedTuple):
    lines: list

    def numbered(self, start):
        return [number for number, line in enumerate(self.lines, 1) if line.startswith(start)]

    def explainer(self, extra="", **options):
        explainer = Explainer(["0", "--opt-mode=enum", "--warn=none"], **options)
        explainer.add("\n".join([*self.lines, extra]))
        explainer.ground(context=Functions())
        return explainer

    def answer_sets(self):
        """By plain clingo, what each shows, with its cost."""
        control = Control(["0", "--opt-mode=enum", "--warn=none"])
        control.add("\n".join(self.lines))
        control.ground([("base", [])], Functions())
        with control.solve(yield_=True) as models:
            return {frozenset(map(str, each.symbols(shown=True))): tuple(each.cost) for each in models}


def program(seed):
    random = Random(seed)

    def body(predicates):
        tests = ["@double(X) > 2", "@double(X) = (2;4)", "e(X)", "not e(X)", "secret(X,_)", "X = (1;3)"]
        atoms = [
            random.choice(["", "", "not "]) + f"{random.choice(predicates)}(X)" for _ in range(random.randint(1, 2))
        ]
        return ", ".join(["n(X)", *atoms, *random.sample(tests, random.randint(0, 1))])

    lines = ["n(1;2;3).", "secret(1,7701; 3,7703).", f"#external e(1..2). [{random.choice(['true', 'false'])}]"]
    lines += ["a(X) :- n(X), X < 3, not b(X).", "b(X) :- n(X), not a(X).", f"{{ c(X) }} :- {body(OPEN[:2])}."]
    lines += [f"d(X) :- {body(OPEN[:3])}.", f"f(X) :- {body(OPEN[:4])}.", f"f(X) :- {body(OPEN[:4])}."]
    lines += [f":- {body(OPEN)}, X = {random.randint(1, 2)}, a(X)." for _ in range(random.randint(0, 2))]
    lines += [f":~ {body(OPEN)}. [@double(X)@{random.randint(0, 1)},X,w{tag}]" for tag in range(2)]
    lines += [f"#show t(@double(X)) : {body(OPEN)}.", *[f"#show {name}/1." for name in OPEN]]
    return Program(lines)


def answers(made):
    return list(islice(made.explainer().solve(), 2))


@pytest.mark.parametrize("seed", seeds(25))
def test_rules_fire_where_costs_proofs_and_shown_terms_say_so(seed):
    made = program(seed)
    for answer in answers(made):
        for line in made.numbered(":~"):
            charged = {each.atoms[0] for item in answer.cost_items for each in item.sources if each.line == line}
            (check,) = answer.rule(f"<string-1>:{line}")
            assert {f"n({each.bindings['X']})" for each in check.fired} == charged and check.fires == bool(charged)
        (check,) = answer.rule(f"<string-1>:{made.numbered('#show t')[0]}")
        assert {f"t({2 * int(each.bindings['X'])})" for each in check.fired} == {x for x in answer if x[0] == "t"}
        for node in answer.explain(explain_all=True):
            if node.kind == "rule":
                assert node.atom in [each.derives for each in answer.rule(f"<string-1>:{node.line}")[0].fired]


@pytest.mark.parametrize("seed", seeds(25))
def test_why_agrees_with_why_not_and_with_what_varies(seed):
    made = program(seed)
    costs, varies = made.answer_sets(), set(made.explainer().varies())
    assert varies == frozenset.union(*costs) - frozenset.intersection(*costs)
    candidates = [f"{name}({x})" for name in OPEN for x in (1, 2, 3)] + ["t(2)", "t(4)", "t(6)"]
    first, *others = answers(made)
    for atom in Random(seed).sample(candidates, 6):
        why, holds = first.why(atom), atom in first.atoms
        other = first.why_not(f"not {atom}" if holds else atom)
        assert why.holds == holds and other.possible == (atom in varies)
        if other.possible:
            assert other.best.cost == min(cost for shown, cost in costs.items() if (atom in shown) != holds)
        if holds and other.possible:
            assert why.best.cost == other.best.cost and why.standing != "forced"
            assert (why.standing == "cheaper") == (other.best.cost > first.cost) or first.cost != min(costs.values())
        elif holds:
            assert why.standing == "forced"
    for other in others:
        changes = first.compare(other)
        assert {*changes.add, *changes.remove} == {x for x in {*first} ^ {*other} if x[0] != "t"} <= varies


@pytest.mark.parametrize("seed", seeds(15))
def test_every_question_mutes_the_same_atoms(seed):
    made, random = program(seed), Random(seed)
    muted = f"{random.choice(OPEN[:4])}({random.randint(1, 2)})"
    annotations = f"%!mute {{secret(_,_)}}.\n%!mute {{{muted}}}."
    explainer = made.explainer(annotations, full=True)
    answer, *others = islice(explainer.solve(), 2)
    results = [answer.cost_items, *map(answer.compare, others), explainer.varies(), answer.why_allowed("a(_), b(_)")]
    results += [answer.rule(f"<string-1>:{line}") for line in range(4, made.numbered("#show t")[0] + 1)]
    results += [answer.explain("f(_)")] if "f(1)" in answer else []
    results += [ask(f"f({x})") for ask in (answer.why, answer.why_not) for x in (1, 2, 3)]
    results.append(made.explainer(f"{annotations}\n:- secret(X,S), a(X). :- secret(X,S), b(X).", full=True).conflict())
    for result in results:
        for format in ("text", "plain"):
            told = result.render(format)
            assert not any(word in told for word in (muted, "secret(1", "secret(3", "770")), "\n".join(made.lines)

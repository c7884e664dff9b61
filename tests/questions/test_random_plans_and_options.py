"""The nearest answer to a plan, each option's status, and a goal beside a conflict, against brute force."""

from itertools import combinations
from random import Random

import pytest
from clingo import Function, Number
from judges.samples import seeds
from judges.solver import answer_sets
from support import explainer_of

CHOSEN = [f"p({n})" for n in range(1, 5)] + ["q(1)", "q(2)"]
DERIVED = ["r(1)", "r(2)", "p(5)"]
INPUTS = [f"in({n})" for n in range(1, 4)]


def program(random, inputs=(), most=5):
    """Rules, and constraints with one to a line. The grounder keeps every rule."""

    def body(pool, *sizes):
        return ", ".join("not " * (random.random() < 0.35) + each for each in random.sample(pool, random.choice(sizes)))

    rules = ["{ p(1..4) }.", random.choice(["{ q(1..2) }.", "q(1); q(2).", "q(1) :- not q(2). q(2) :- not q(1)."])]
    rules += [f"{head} :- {body([*CHOSEN, *inputs], 1, 2)}." for head in (*DERIVED, random.choice(DERIVED))]
    constraints = [
        f":- {body([*CHOSEN, *DERIVED, *inputs, *inputs], 1, 2, 2, 3)}." for _ in range(random.randint(1, most))
    ]
    constraints += [":- #count { X : p(X) } > 2.", ":- #count { X : p(X) } < 2."][: random.randint(0, 2)]
    return " ".join(rules), constraints


class Judge:
    """All answer sets of the rules, each with the lines of the constraints that it breaks."""

    def __init__(self, rules, constraints):
        self.text, self.lines = "\n".join([rules, *constraints]), set(range(2, len(constraints) + 2))
        marked = [f"broken({line}) {each}" for line, each in enumerate(constraints, 2)]
        self._models = answer_sets("\n".join([rules, *marked]))

    def models(self, literals=(), lines=None):
        broken = {f"broken({line})" for line in (self.lines if lines is None else lines)}
        return [model for model in self._models if broken.isdisjoint(model) and all(holds(x, model) for x in literals)]


def holds(literal, model):
    return (literal.removeprefix("not ") in model) != literal.startswith("not ")


def is_minimal(items, can_hold):
    return not can_hold(items) and all(can_hold([x for x in items if x != each]) for each in items)


def lines_of(conflict):
    return [member.line for member in conflict]


@pytest.mark.parametrize("seed", seeds(40))
def test_the_nearest_answer_and_the_reason_for_each_change(seed):
    random = Random(seed)
    judge = Judge(*program(random))
    weights = [{atom: random.randint(-3, 3) for atom in random.sample(CHOSEN, 3)} for _ in range(seed % 3)]
    weak = [
        f":~ {atom}. [{weight}@{-level},{atom}]" for level, each in enumerate(weights) for atom, weight in each.items()
    ]
    as_terms = seed % 4 == 3
    shows = (
        "#show. #show t(X) : p(X). #show (X,X) : q(X)." if as_terms else random.choice(["", "#show p/1. #show q/1."])
    )
    if in_part := seed % 8 == 6:
        shows = "#show q/1. #show p(X) : p(X), X != 2."
    explainer = explainer_of("\n".join([judge.text, *weak, shows]), *["--opt-strategy=usc"] * (seed % 2))
    spelt = {atom: atom for atom in (*CHOSEN, *DERIVED, "p(9)")}
    if in_part:
        spelt = {atom: atom for atom in spelt if atom != "p(2)" and atom[0] != "r"}
    if as_terms:
        spelt = {a: f"t{a[1:]}" if a[0] == "p" else f"({a[2]},{a[2]})" for a in spelt if a[0] != "r"}
    meant = {text: atom for atom, text in spelt.items()}

    def cost(model):
        return tuple(sum(weight for atom, weight in each.items() if atom in model) for each in weights)

    for _ in range(2):
        plan = set(random.sample(sorted(spelt), random.randint(1, 4)))
        compared = {atom for atom in spelt if atom[0] in {each[0] for each in plan}}
        answer = explainer.near([spelt[atom] for atom in plan])
        if not judge.models():
            assert answer is None
            continue
        model, found = frozenset(answer.model), answer.difference
        best = min((len((each ^ plan) & compared), cost(each)) for each in judge.models())
        assert model in judge.models() and (len((model ^ plan) & compared), answer.cost) == best
        assert {meant[each] for each in found.add} == (model - plan) & compared
        assert {meant[each] for each in found.remove} == plan - model
        assert found.nearest and found.proven and found.cost == answer.cost

        state, left = set(plan), (model ^ plan) & compared
        for step in found.steps:
            own = {meant[each] for each in (*step.add, *step.remove)}
            assert own and own <= left
            fixed = [each if each in state else f"not {each}" for each in (compared - left) | own]
            assert not judge.models(fixed, lines_of(step.conflict))
            state, left = state ^ own, left - own
        assert not left
        exactly = [each if each in plan else f"not {each}" for each in compared]
        if judge.models(exactly, ()):
            sets = (some for size in range(9) for some in combinations(judge.lines, size))
            fewest = next(some for some in sets if judge.models(exactly, judge.lines - {*some}))
            assert len(found.breaks) == len(fewest) and judge.models(exactly, judge.lines - {*lines_of(found.breaks)})


@pytest.mark.parametrize("seed", seeds(40))
def test_each_status_and_that_its_reasons_are_minimal(seed):
    random, as_facts = Random(seed), seed % 3 == 0
    rules, constraints = program(random, INPUTS)
    judge = Judge(rules + " { in(1..3) }.", constraints)
    true = set(random.sample(INPUTS, random.randint(0, 3)))
    declared = "".join(f"{atom}." for atom in true) + "#defined in/1." if as_facts else "#external in(1..3)."
    text = "\n".join([f"{rules} {declared}", *constraints, ":~ p(X). [X]"])
    explainer = explainer_of(text, inputs=INPUTS if as_facts else ())
    explainer.ground()
    asked = []
    for _ in range(2):
        if not as_facts:
            true = set(random.sample(INPUTS, random.randint(0, 3)))
            for number, atom in enumerate(INPUTS, 1):
                explainer.control.assign_external(Function("in", [Number(number)]), atom in true)
        assumed = ["not " * random.randint(0, 1) + each for each in random.sample(CHOSEN, random.randint(0, 2))]
        given = [*assumed, *[atom if atom in true else f"not {atom}" for atom in INPUTS]]
        asked.append((given, explainer.available("p/1", assumed)))
    for given, found in asked:  # the reasons are read after the externals have changed
        models = judge.models(given)
        assert [each.atom for each in found] == [f"p({n})" for n in range(1, 6)]
        assert (found.clash is None) == bool(models)
        for option in found:
            having = sum(option.atom in model for model in models)
            assert option.status == ("excluded" if not having else "forced" if having == len(models) else "open")
            if option.status == "open":
                assert not option.because and not option.conflict
                continue
            goal = "not " * (option.status == "forced") + option.atom
            assert option.minimal and set(option.because) <= set(given)
            assert is_minimal(option.because, lambda some, goal=goal: judge.models([goal, *some]))
            literals = [goal, *option.because]
            assert is_minimal(lines_of(option.conflict), lambda some, literals=literals: judge.models(literals, some))


@pytest.mark.parametrize("seed", seeds(12))
def test_what_a_conflict_has_to_do_with_a_goal(seed):
    random = Random(seed)
    while (judge := Judge(*program(random, most=9))).models():
        pass
    explainer = explainer_of(judge.text)
    for atom in random.sample([*CHOSEN, *DERIVED, "p(9)"], 3):
        goal, opposite = random.sample([atom, f"not {atom}"], 2)
        found = explainer.why_not(goal)
        lines = lines_of(found.conflict)
        assert found.derivable == bool(judge.models([goal], ()))
        if not found.derivable:
            assert found.why_not.roots
            continue
        for part, literal in ((found.demands, opposite), (found.forbids, goal)):
            some = lines if part is None else [lines[index] for index in part]
            assert is_minimal(some, lambda some, literal=literal: judge.models([literal], some))
        assert (found.give_up is None) == (not judge.models([goal], judge.lines - {*lines})) == bool(found.further)
        if found.further:
            assert is_minimal(lines_of(found.further), lambda some, goal=goal: judge.models([goal], some))
            assert found.further_needs_goal == bool(judge.models((), lines_of(found.further)))
        else:
            off = [lines[index] for index in found.give_up]
            assert is_minimal(off, lambda some, goal=goal: not judge.models([goal], judge.lines - {*some}))

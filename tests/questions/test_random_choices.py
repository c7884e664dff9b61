"""`why`, the best answer of `why_not`, cost items, differences and what varies, against brute force."""

import subprocess
from functools import cache
from itertools import islice
from random import Random
from typing import NamedTuple

import pytest
from judges.ground import Literal, all_hold, head_atoms, listed, positive
from judges.random_ground import constrained_program, ground_program
from judges.samples import sample, seeds
from judges.solver import answer_sets
from support import explainer_of, run_clingo

MODES = [(), ("--opt-strategy=usc",), ("0", "--opt-mode=enum"), ("0", "--opt-mode=optN", "--opt-strategy=usc,11")]


class Weak(NamedTuple):
    priority: int
    weight: int
    term: str
    body: tuple
    line: int


class Case(NamedTuple):
    text: str
    models: list
    weak: list
    chosen: frozenset | None
    """None where only the grounder could tell what a choice can derive."""

    def items(self, model):
        """The lines and atoms of each tuple that counts."""
        found = {}
        for each in self.weak:
            if all_hold(each.body, model):
                found.setdefault((each.priority, each.weight, (each.term,)), set()).add((each.line, true(each.body)))
        return found

    def cost(self, model):
        return tuple(sum(w for p, w, _ in self.items(model) if p == priority) for priority in self.priorities)

    @property
    def priorities(self):
        return sorted({each.priority for each in self.weak}, reverse=True)


def true(body):
    return positive(body) | {each.atom for each in body if each.nots == 2}


def priced(text, atoms, random, chosen=None):
    """The program with weak constraints on up to three levels. Their tuples are often shared."""
    lines, weak = text.strip().split("\n"), []
    scale = random.choice([1] * 9 + [400_000_003])
    for priority in random.sample([-1, 0, 2, 5], random.choice([0, 1, 1, 2, 3, 3])):
        for index in range(random.randint(2, 6)):
            body = tuple(
                Literal(random.choice(atoms), random.choice([0, 0, 1, 2])) for _ in range(index and 1 + index % 2)
            )
            weight, term = (
                index and random.choice([-2, -1, 1, 1, 1, 2, 3]) * (scale + index * (scale > 1)),
                random.choice("uvw"),
            )
            weak.append(Weak(priority, weight, term, body, len(lines) + 1))
            forms = [f":~ {listed(body)}. [{weight}@{priority},{term}]"]
            forms += [f"#maximize {{ {-weight}@{priority},{term} : {listed(body) or '#true'} }}."]
            lines.append(random.choice(forms))
    return Case("\n".join(lines), answer_sets(text), weak, chosen)


def configurator(seed):
    """Choices, a disjunction, an even loop and a free external, each of whose atoms the grounder keeps open."""
    random = Random(f"configurator {seed}")
    free, guessed, derived = ["a", "b", "p(1)", "x"], ["d", "e", "q(1)"], ["f", "g", "h", "i"]
    atoms = free + guessed + derived

    def body(pool, *sizes):
        return listed([Literal(atom, random.choice([0, 0, 1])) for atom in random.sample(pool, random.choice(sizes))])

    lines = [
        random.choice(["{ a; b; p(1) }.", "1 { a; b; p(1) } 2.", "{ a; b; p(1) } = 1."]),
        "#external x. [free]",
        f"d; e :- {body(free, 0, 1)}.",
        f"{{ q(X) : X = 1 }} :- {body(free, 0, 1, 2)}.",
        f"f :- not g, {body(free, 1)}.  g :- not f.",
        *[f"{random.choice(['h', 'h', 'i', 'i', 'd', 'q(1)'])} :- {body(atoms, 1, 2)}." for _ in range(4)],
        *[f":- {body(atoms, 2, 2, 3)}." for _ in range(random.randint(0, 5))],
    ]
    return priced("\n".join(lines), atoms, random, frozenset(free + guessed))


def any_program(seed):
    made = sample([ground_program, constrained_program][seed % 2], seed)
    return made and priced(made.text, sorted(head_atoms(made.program)) or ["a"], Random(seed))


@cache
def clingo_solves(text, mode):
    """Plain clingo refuses a few programs for their weights, and on a few its `usc` loops without end."""
    try:
        return "weight too large" not in run_clingo(*mode, stdin=text, timeout=20).stderr
    except subprocess.TimeoutExpired:
        return False


def cases(maker, number):
    for seed in seeds(number):
        case = maker(seed)
        if case and case.models and clingo_solves(case.text, MODES[seed % len(MODES)]):
            explainer = explainer_of(case.text, *MODES[seed % len(MODES)])
            answers = list(islice(explainer.solve(), 3))
            yield f"{maker.__name__}({seed}):\n{case.text}", case, explainer, answers


def assert_changes(case, changes, here, name):
    """The changes lead to an answer set, which is returned, and say all that happens to the cost."""
    there = here - set(changes.remove) | set(changes.add)
    assert there in case.models and (set(changes.add), set(changes.remove)) == (there - here, here - there), name
    assert tuple(changes.cost) == case.cost(there), name
    before, after = case.items(here).keys(), case.items(there).keys()
    expected = [*(after - before), *[(priority, -weight, terms) for priority, weight, terms in before - after]]
    assert sorted(item[:3] for item in changes.cost_changes) == sorted(expected), name
    assert case.chosen is None or set(changes.choices) == (here ^ there) & case.chosen, name
    return there


def assert_best(case, best, here, candidates, name):
    def rank(model):
        changed = here ^ model
        return case.cost(model), *(() if case.chosen is None else (len(changed & case.chosen), len(changed)))

    there = assert_changes(case, best, here, name)
    assert there in candidates and rank(there) == min(map(rank, candidates)) and best.proven and best.nearest, name


def standing(case, atom):
    costs = [case.cost(model) for model in case.models if atom not in model]
    return "forced" if not costs else "cheaper" if min(costs) > min(map(case.cost, case.models)) else "free"


@pytest.mark.parametrize(("maker", "number"), [(configurator, 36), (any_program, 30)])
@pytest.mark.usefixtures("all_seeds")
def test_why(maker, number):
    seen = set()
    for name, case, _, answers in cases(maker, number):
        here = frozenset(answers[-1].model)
        for atom in sorted(here)[:4]:
            why, lacking = answers[-1].why(atom), [model for model in case.models if atom not in model]
            assert why.standing == standing(case, atom), f"{atom} in {name}"
            seen.add(why.standing)
            assert all(each.standing == standing(case, each.atom) for each in why.choices), f"{atom} in {name}"
            chosen = {node.atom for node in why.proof if node.kind in ("choice", "disjunction")}
            assert chosen <= {each.atom for each in why.choices} <= {node.atom for node in why.proof}, name
            if lacking:
                assert_best(case, why.best, here, lacking, f"{atom} in {name}")
            if why.standing != "free":
                assert why.given is None and (why.best is None) == (not lacking), name
            elif why.given is not None:
                given = set(why.given)
                assert given <= here & (case.chosen or here) - {atom}, name
                assert not any(given <= model for model in lacking), name
                assert all(any(given - {each} <= model for model in lacking) for each in given), name
                seen.add("given")
            elif case.chosen:
                assert any(here & case.chosen - {atom} <= model for model in lacking), name
    assert seen == {"forced", "cheaper", "free", "given"}


def test_the_best_answer_with_a_goal():
    obstacles = 0
    for name, case, _, answers in cases(configurator, 36):
        here = frozenset(answers[-1].model)
        for atom in Random(name).sample(sorted(frozenset().union(*case.models) - here) or [None], 1):
            if atom:
                found, having = answers[-1].why_not(atom), [model for model in case.models if atom in model]
                assert_best(case, found.best, here, having, f"{atom} in {name}")
                assert len(found.witness.add + found.witness.remove) == min(len(here ^ model) for model in having), name
                for literals, _ in found.best.obstacles:
                    body = [Literal(each.removeprefix("not "), each.startswith("not ")) for each in literals]
                    assert all_hold(body, here) and not any(all_hold(body, model) for model in having), name
                    obstacles += 1
    assert obstacles


@pytest.mark.parametrize("maker", [configurator, any_program])
def test_cost_items_differences_and_what_varies(maker):
    for name, case, explainer, answers in cases(maker, 40):
        for answer in answers:
            here = frozenset(answer.model)
            items = {
                item[:3]: {(each.line, frozenset(each.atoms)) for each in item.sources} for item in answer.cost_items
            }
            assert items == case.items(here) and len(items) == len(answer.cost_items), name
            assert answer.cost_items.cost == case.cost(here) and answer.cost_items.complete, name
            assert assert_changes(case, answers[0].compare(answer), frozenset(answers[0].model), name) == here
        varying = frozenset().union(*case.models) - frozenset.intersection(*case.models)
        assert sorted(explainer.varies()) == sorted(varying), name

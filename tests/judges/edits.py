"""Ways and reasons by brute force: each combination of edits is written out and solved by plain clingo."""

import random
from functools import partial
from itertools import combinations, product
from typing import NamedTuple

from clingo import Control

from .solver import answer_sets


class Input(NamedTuple):
    pattern: str
    now: object
    """A number, or whether the atom is true."""
    values: tuple
    form: str
    """The atom, with `{}` for a number."""
    external: bool = False

    @property
    def atom(self):
        return self.form.format(self.now)

    @property
    def literal(self):
        return "not " * (self.now is False) + self.atom

    def text(self, value):
        if self.external:
            return f"#external {self.form}. [{str(value).lower()}]"
        return "" if value is False else self.form.format(value) + "."


class Case(NamedTuple):
    rules: str
    inputs: tuple
    goal: tuple
    """Pairs of an atom and its truth."""

    def text(self, values=None):
        values = values or [each.now for each in self.inputs]
        return " ".join(each.text(value) for each, value in zip(self.inputs, values)) + "\n" + self.rules


_NUMERIC = [
    "n(a,X), X > {k}",
    "n(a,X), X = {k}",
    "n(_,X), {k} <= X, X <= {k}+1",
    "m(X), X \\ 2 = 0",
    "m(X), n(a,Y), X*Y >= 2*{k}",
    "not m({k})",
    "not n(a,{k})",
    "total(T), T/2 = {k}",
    "total(T), m(X), T > X+{k}",
    "#sum {{ X,K : n(K,X); 1,p : p }} >= {k}+2",
    "#count {{ X : m(X); X : n(_,X) }} = 2",
    "#max {{ X : m(X); 2 : q }} < {k}",
    "step({k})",
    "X < {k} : n(_,X)",
    "m(X), band(X)",
]
_HELPERS = """
total(T) :- T = #sum { X,K : n(K,X); 2,q : q }.
step(0). step(X+1) :- step(X), m(M), X < M.
n(b,1). band(1;4). #defined m/1. #defined p/0. #defined q/0. #defined r/1. #defined e/0.
"""


def random_case(seed, numbers=False):
    """A program with negation, aggregates, choices and loops over some of: two numbers, three facts and an external.

    With `numbers` it has both numbers, and its goal `g` rests on each.
    """
    rng = random.Random(seed)
    inputs = [Input(name, rng.random() < 0.5, (False, True), name) for name in ("p", "q", "r(1)")]
    inputs.append(Input("e", rng.random() < 0.5, (False, True), "e", True))
    for form in ("n(a,{})", "m({})"):
        low, now = rng.randint(0, 1), rng.randint(0, 5)
        values = range(low, low + rng.randint(2, 5))
        inputs.append(Input(form.format(f"{values[0]}..{values[-1]}"), now, tuple({*values, now}), form))
    inputs = [rng.choice(inputs[:4]), *inputs[4:]] if numbers else rng.sample(inputs, rng.randint(3, 5))
    atoms = ["a", "b", "c", "g", *["-a"] * (rng.random() < 0.2)]

    def literal():
        if rng.random() < 0.4:
            return rng.choice(_NUMERIC).format(k=rng.randint(1, 4))
        return rng.choice(["", "", "not "]) + rng.choice([*atoms, "p", "q", "r(1)", "e"])

    def head():
        one, other = rng.sample(atoms, 2)
        return rng.choices([one, f"{{ {one} }}", f"{one}; {other}", f"1 {{ {one}; {other} }} 1", ""], [12, 2, 1, 1, 1])[
            0
        ]

    heads = ["g", *[head() for _ in range(rng.randint(3, 6))]]
    rules = [f"{each} :- {'; '.join(literal() for _ in range(rng.randint(1, 3)))}." for each in heads]
    if numbers:
        tests = [
            rng.choice(["X > {}", "X < {}", "|X-{}| > 1", "X \\ 2 = {} \\ 2"]).format(rng.randint(1, 3)) for _ in "nm"
        ]
        both = rng.choice(["", ", n(a,X), m(Y), X+Y < 7", ", not b"])
        rules[0] = f"g :- nk, mk{both}. nk :- n(a,X), {tests[0]}. mk :- m(X), {tests[1]}."
    goal = [("g", rng.random() < 0.7), *[(rng.choice("abc"), rng.random() < 0.5)] * (rng.random() < 0.3)]
    return Case("\n".join(rules) + _HELPERS, tuple(inputs), tuple(goal))


def with_costs(case, seed):
    """The case with more choices, and with costs that depend on them and on the inputs."""
    rng = random.Random(seed)
    rules = [rng.choice(["{ a; b }.", "1 { a; c } 1.", "{ a; g } :- not p.", "1 { a; b; g }."])]
    for number in range(rng.randint(2, 4)):
        weight, body = rng.choice([("X-2", "m(X)"), ("X", "n(a,X)"), ("2", "q"), ("-1", "not e"), ("3", "#true")])
        rules.append(
            f":~ {rng.choice(['', 'not '])}{rng.choice('aabcg')}, {body}. [{weight}@{rng.randint(0, 1)},{number}]"
        )
    return case._replace(rules="\n".join([case.rules, *rules, ""]))


def optimal_answer_sets(text, mode="opt"):
    """Every answer set within the bound of an `--opt-mode` is listed with its cost. `opt` keeps the cheapest.

    The bound is applied here, since clingo 5.8 loses answer sets where a lower level always exceeds its part of it.
    """
    control = Control(["0", "--opt-mode=enum"], logger=lambda *_: None)
    control.add(text)
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        found = [(model.cost, frozenset(map(str, model.symbols(atoms=True)))) for model in models]
    bound = list(map(int, mode.split(",")[1:]))
    found = [(cost, atoms) for cost, atoms in found if cost[: len(bound)] <= bound[: len(cost)]]
    return [atoms for cost, atoms in found if "enum" in mode or cost == min(each for each, _ in found)]


class Table:
    """The answer sets of a case, or its `optimal` ones, under every combination of values."""

    def __init__(self, case, optimal=False, mode="opt"):
        solve = partial(optimal_answer_sets, mode=mode) if optimal else answer_sets
        self.inputs = case.inputs
        self.now = tuple(each.now for each in case.inputs)
        self.models = {row: solve(case.text(row)) for row in product(*[each.values for each in case.inputs])}

    def meets(self, row, goal):
        return any(all((atom in model) == true for atom, true in goal) for model in self.models[tuple(row)])

    def edited(self, row):
        return frozenset(each for each, value in zip(self.inputs, row) if value != each.now)

    def ways(self, goal):
        """The minimal sets of inputs whose edits can meet the goal."""
        return minimal({self.edited(row) for row in self.models if self.meets(row, goal)})

    def reasons(self, goal):
        """The minimal sets of inputs that, left as they are, let no answer set meet the goal."""
        meeting = {self.edited(row) for row in self.models if self.meets(row, goal)}
        return minimal({kept for kept in subsets(self.inputs) if not any(map(kept.isdisjoint, meeting))})


def subsets(items):
    return [frozenset(each) for size in range(len(items) + 1) for each in combinations(items, size)]


def minimal(sets):
    return {each for each in sets if not any(other < each for other in sets)}


def hitting_sets(sets):
    return minimal({each for each in subsets(set().union(*sets)) if all(each & other for other in sets)})

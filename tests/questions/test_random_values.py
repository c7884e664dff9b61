"""Seeded programs over three variables. Brute force judges limits and costs, and the plain solver judges chains."""

import random
from itertools import islice, product

import pytest
from clingo import Control, ast
from judges.samples import seeds
from support import explainer_of

clingcon = pytest.importorskip("clingcon")
clingodl = pytest.importorskip("clingodl")

THEORIES = ["clingo-dl", "clingcon"]
NAMES = ["x(1)", "x(2)", "x(3)"]
VALUES = range(-1, 5)
DOMAINS = {
    "clingo-dl": "&diff{ x(V)-0 } <= 4 :- v(V).\n&diff{ 0-x(V) } <= 1 :- v(V).",
    "clingcon": "&dom{ -1..4 } = x(V) :- v(V).",
}
CHOICES = [set(each) for each in ("", "a", "b", "ab")]


def constraint(theory, pick):
    """A theory atom, and its meaning as a test of the values."""
    one, other = pick([(1, 2), (2, 3), (1, 3), (3, 2), (2, 1)])
    relation, bound, factor = pick(["<=", "<=", "<", ">=", "!="]), pick([-2, -1, -1, 0, 1, 2]), pick([1, -1, -1, 2])
    if pick([0, 0, 1]):
        text, meaning = f"x({one})-0", f"x[{one - 1}]"
    elif theory == "clingo-dl":
        text, meaning = f"x({one})-x({other})", f"x[{one - 1}]-x[{other - 1}]"
    else:
        text, meaning = f"x({one}); {factor}*x({other})", f"x[{one - 1}]+{factor}*x[{other - 1}]"
    name = "diff" if theory == "clingo-dl" else "sum"
    return f"&{name}{{ {text} }} {relation} {bound}", eval(f"lambda x: {meaning} {relation} {bound}")


class Sample:
    """`p` follows from a theory atom, and may be forbidden or required. `a` and `b` are chosen."""

    def __init__(self, theory, seed):
        pick = random.Random(seed).choice
        self.theory, self.pick = theory, pick
        self.heads = [(*constraint(theory, pick), pick(["a", "b", "v(1)"])) for _ in range(4)]
        (self.tested, self.test), self.wants_p = constraint(theory, pick), pick([None, None, True, False])
        self.rules = f"v(1..3). {{a;b}}. p :- {self.tested}.\n"
        lines = [DOMAINS[theory], *[f"{atom} :- {body}." for atom, _, body in self.heads]]
        lines += [] if self.wants_p is None else [f":- a, {'not ' * self.wants_p}p."]
        self.text = self.rules + "\n".join(lines)

    def solutions(self, chosen):
        tests = [test for _, test, body in self.heads if body in {*chosen, "v(1)"}]
        if "a" in chosen and self.wants_p is not None:
            tests.append(lambda x: self.test(x) == self.wants_p)
        return [x for x in product(VALUES, repeat=3) if all(test(x) for test in tests)]

    def can_hold(self, lines):
        """Whether the plain solver finds an answer set of the rules and some further lines."""
        control, theory = (
            Control(),
            clingodl.ClingoDLTheory() if self.theory == "clingo-dl" else clingcon.ClingconTheory(),
        )
        for key, value in [("min-int", "-200"), ("max-int", "200")] * (self.theory == "clingcon"):
            theory.configure(key, value)
        theory.register(control)
        with ast.ProgramBuilder(control) as builder:
            ast.parse_string(self.rules + "\n".join(lines), lambda each: theory.rewrite_ast(each, builder.add))
        control.ground([("base", [])])
        theory.prepare(control)
        return control.solve().satisfiable

    def check_chain(self, chain, chosen, refuted):
        """The links, as they are printed, rule something out under the choices, and each is needed for that."""
        given = [refuted, *[f":- {'not ' * (each in chosen)}{each}." for each in "ab"]]
        links = [each.requirement.rule for each in chain.links]
        assert not self.can_hold([*given, *links]), self.text
        for index in range(len(links)) if chain.minimal else ():
            assert self.can_hold([*given, *links[:index], *links[index + 1 :]]), self.text


def chosen_in(answer):
    return set(map(str, answer.model)) & set("ab")


@pytest.mark.parametrize("theory", THEORIES)
def test_limits_and_their_chains(theory):
    links, atom = 0, "diff" if theory == "clingo-dl" else "sum"
    for seed in seeds(8):
        sample = Sample(theory, seed)
        for answer in islice(explainer_of(sample.text, "0", theory=theory).solve(), 0, 8, 7):
            chosen, place = chosen_in(answer), sample.pick(range(3))
            solutions, name = sample.solutions(chosen), NAMES[place]
            found, values = answer.why(name).variable, [x[place] for x in solutions]
            assert (found.value, found.least, found.greatest) == (answer.assignment[name], min(values), max(values))
            for chain, relation, limit in ((found.lower, "<", found.least), (found.upper, ">", found.greatest)):
                sample.check_chain(chain, chosen, f"&{atom}{{ {name}-0 }} {relation} {limit}.")
                there = {name: limit} | {n: v for link in chain.links for n, v in link.values.items()}
                assert there[name] == limit, sample.text
                assert any(all(x[NAMES.index(n)] == v for n, v in there.items()) for x in solutions), sample.text
                links += len(chain.links)
            if "p" in map(str, answer.model):
                (condition,) = answer.explain("p").theory_conditions
                assert condition.forced == all(map(sample.test, solutions)), sample.text
                if condition.forced:
                    sample.check_chain(condition.chain, chosen, ":- p.")
    assert links


@pytest.mark.parametrize("theory", ["clingcon", clingcon.ClingconTheory])
def test_a_head_that_always_holds_does_not_force_its_body(theory):
    """clingcon's own command finds only the answer sets with a."""
    text = """v(1..3). {a;b}. &dom{ -1..4 } = x(V) :- v(V). &sum{ x(3); 1*x(2) } <= -2 :- a.
        &sum{ x(2); 2*x(3) } < -2 :- v(1). &sum{ x(3)-0 } <= 0 :- v(1)."""
    answers = list(explainer_of(text, "0", theory=theory).solve())
    assert {frozenset(chosen_in(each)) for each in answers} == set(map(frozenset, CHOICES))
    assert next(each for each in answers if "a" in each).why("a").standing == "free"


@pytest.mark.parametrize("theory", THEORIES)
def test_goals_and_the_solvers_own_objective(theory):
    asked = 0
    for seed in seeds(10):
        sample = Sample(theory, seed)
        weights = (0, 0, 1) if theory == "clingo-dl" else (sample.pick([1, 2]), sample.pick([0, -1]), 1)
        terms = "; ".join(f"{weight}*{name}" for weight, name in zip(weights, NAMES))
        price = sample.pick([0, 0, 1])
        text = sample.text + f"\n&minimize{{ {terms} }}." * (theory == "clingcon")
        options = {"minimize_variable": "x(3)"} if theory == "clingo-dl" else {}
        text += "\n:~ not b. [1]" * (price := price and theory == "clingo-dl")
        models = [
            (chosen, x, (sum(map(int.__mul__, weights, x)), *[int("b" not in chosen)] * price))
            for chosen in CHOICES
            for x in sample.solutions(chosen)
        ]
        answers = list(explainer_of(text, theory=theory, **options).solve())
        assert len(answers) == bool(models), text
        for answer in answers:
            optimum = min(cost for _, _, cost in models)
            assert (answer.cost_items.theory_cost, *answer.cost) == optimum, text
            assert sum(each.weight for each in answer.cost_items.theory_items) == optimum[0]
            for atom in chosen_in(answer):
                without = [cost for chosen, _, cost in models if atom not in chosen]
                standing = "forced" if not without else "cheaper" if min(without) > optimum else "free"
                assert answer.why(atom).standing == standing, text
            place, relation, number = (
                sample.pick(range(3)),
                sample.pick(["<", ">", "=", "!=", ">="]),
                sample.pick(VALUES),
            )
            also, meets = (
                sample.pick(["", "", "a"]),
                eval(f"lambda v: v {relation.replace('=', '==', relation == '=')} {number}"),
            )
            found = answer.why_not(f"{NAMES[place]} {relation} {number}" + ", a" * bool(also))
            costs = [cost for chosen, x, cost in models if meets(x[place]) and set(also) <= chosen]
            assert found.holds == (meets(answer.assignment[NAMES[place]]) and set(also) <= chosen_in(answer))
            assert found.possible == bool(costs), text
            if found.best:
                assert (found.best.theory_cost.after, *found.best.cost) == min(costs), text
                assert meets(found.best.assignment[NAMES[place]])
                asked += 1
    assert asked


@pytest.mark.parametrize("theory", THEORIES)
def test_versions_are_the_same_only_if_the_solvers_own_costs_are(theory):
    verdicts = set()
    for seed in seeds(15):
        best, explainers = [], []
        for sample in (Sample(theory, seed), Sample(theory, seed)):
            text, weights = sample.text + "\n#show a/0. #show b/0.", (0, 0, 1)
            if explainers:
                atom, test = constraint(theory, sample.pick)
                sample.heads.append((atom, test, body := sample.pick("ab")))
                text += f"\n{atom} :- {body}."
            if theory == "clingcon":
                weights = (1, sample.pick([0, 0, 0, -1]) * len(explainers), 1)
                text += f"\n&minimize{{ {'; '.join(f'{w}*{name}' for w, name in zip(weights, NAMES))} }}."
            costs = {
                tuple(sorted(c)): [sum(map(int.__mul__, weights, x)) for x in sample.solutions(c)] for c in CHOICES
            }
            best.append({chosen: min(each) for chosen, each in costs.items() if each})
            options = {"minimize_variable": "x(3)"} if theory == "clingo-dl" else {}
            explainers.append(explainer_of(text, theory=theory, **options))
        found = explainers[0].against(explainers[1])
        assert found.same == (best[0] == best[1]) == str(found).lstrip().startswith("SAME"), text
        assert bool(found.costs) == any(best[0][each] != best[1][each] for each in best[0].keys() & best[1]), text
        if found.costs:
            assert found.costs[1:] == tuple((each[found.costs.atoms],) for each in best), text
        assert "not on the values of the theory's variables" in str(found)
        verdicts.add((found.same, bool(found.costs)))
    assert len(verdicts) > 1


@pytest.mark.parametrize("theory", THEORIES)
def test_the_nearest_answer_is_the_least_by_the_solvers_own_objective(theory):
    asked = 0
    for seed in seeds(15):
        sample = Sample(theory, seed)
        plan, price, most = sample.pick(["a", "b", "ab"]), sample.pick([0, 1]), sample.pick([None, None, 0, 2])
        text, weights, options = sample.text + "\n:- a, b." * sample.pick([0, 1]), (0, 0, 1), {}
        if theory == "clingcon":
            weights, most, price, text = (2, -1, 1), None, 0, text + "\n&minimize{ 2*x(1); -x(2); x(3) }."
        else:
            options = {"minimize_variable": "x(3)" if most is None else f"x(3),{most}"}
        text += "\n:~ not b. [1]" * price

        def rank(chosen, cost):
            return len(set(plan) - chosen), cost, *[int("b" not in chosen)] * price  # noqa: B023

        ranks = [
            rank(chosen, sum(map(int.__mul__, weights, x)))
            for chosen in CHOICES
            for x in sample.solutions(chosen)
            if (most is None or x[2] <= most) and not (len(chosen) == 2 and ":- a, b." in text)
        ]
        answer = explainer_of(text, theory=theory, **options).near(list(plan))
        assert (answer is None) == (not ranks), text
        if answer is not None:
            cost = sum(weight * answer.assignment[name] for weight, name in zip(weights, NAMES))
            assert rank(chosen_in(answer), cost) == min(ranks), text
            assert f"Cost: {cost}\n" in answer.render() and "as near costs less" in str(answer.difference), text
            asked += 1
    assert asked

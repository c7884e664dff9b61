"""Seeded programs with difference and linear constraints, judged by trying every assignment of their variables."""

import random
from itertools import islice, product

import pytest
from judges.samples import seeds
from support import explainer_of

VALUES = range(3)
BOUNDS = {
    "clingo-dl": "v(1..2). #const top=2. &diff{ x(V)-0 } <= top :- v(V). &diff{ 0-x(V) } <= 0 :- v(V).",
    "clingcon": "v(1..2). #const top=2. &dom{ 0..top } = x(V) :- v(V).",
}


def constraint(theory, pick):
    """A theory atom, the body that binds its variables, and its meaning as a test of (x1, x2)."""
    bound, relation = pick([-2, -1, 0, 1, 2]), pick(["<=", ">=", "<", ">"])
    forms = [
        ("&diff{ x(1)-x(2) }", "x1-x2"),
        ("&diff{ x(2)-x(I) }", "x2-x1"),
        ("&diff{ x(I)-0 }", "x1"),
        ("&diff{ 0-x(2) }", "-x2"),
    ]
    if theory == "clingcon":
        forms = [
            ("&sum{ x(1); x(1) }", "2*x1"),
            ("&sum{ 2*(x(1)-x(2)) }", "2*(x1-x2)"),
            ("&sum{ 2*x(I)-x(2) }", "2*x1-x2"),
            ("&sum{ x(V) : v(V); -top }", "x1+x2-2"),
            ("&sum{ 1 : v(V); -x(2) }", "2-x2"),
        ]
    text, meaning = pick(forms)
    return f"{text} {relation} K", f"K = {bound}, I = 1", f"{meaning} {relation} {bound}"


def program(theory, seed):
    """Line n+2 is rule n: its head (None for a theory atom), its choice, and the test of its theory atom."""
    pick, rules, lines = random.Random(seed).choice, [], [BOUNDS[theory] + " {a;b}."]
    for _ in range(5):
        (atom, body, meaning), head, choice = constraint(theory, pick), pick(["p", "p", "q", None]), pick("ab")
        sign = pick(["", "not "]) if head else ""
        rules.append((head, choice, f"{sign}({meaning})"))
        lines.append(f"{head} :- {choice}, {sign}{atom}, {body}." if head else f"{atom} :- {choice}, {body}.")
    return "\n".join(lines), rules


def holds(rule, chosen, x1, x2):
    return rule[1] in chosen and eval(rule[2], {"x1": x1, "x2": x2})


def models(rules, in_force):
    """The atoms of each model, where only the theory heads of some lines are required."""
    for chosen, x1, x2 in product(["", "a", "b", "ab"], VALUES, VALUES):
        required = [
            each for line, each in enumerate(rules, 2) if not each[0] and each[1] in chosen and line in in_force
        ]
        if all(holds(each, chosen, x1, x2) for each in required):
            yield {*chosen, *[each[0] for each in rules if each[0] and holds(each, chosen, x1, x2)]}


@pytest.mark.parametrize("theory", BOUNDS)
def test_proofs_and_why_not(theory):
    pytest.importorskip(theory.replace("-", ""))
    proofs = 0
    for seed in seeds(4):
        text, rules = program(theory, seed)
        possible = set().union(*models(rules, range(7)))
        for number, answer in enumerate(islice(explainer_of(text, "0", theory=theory).solve(), 0, None, 3)):
            atoms, values = set(map(str, answer.model)), [answer.assignment.get(f"x({n})", 0) for n in (1, 2)]
            for atom in "pq":
                lines = [n for n, rule in enumerate(rules, 2) if rule[0] == atom and holds(rule, atoms, *values)]
                assert bool(lines) == (atom in atoms), text
                if lines:
                    assert sorted(each[atom].line for each in answer.explanations(atom)) == lines, text
                    proofs += 1
            for atom in [] if number else sorted({"a", "b", "p", "q"} - atoms):
                found = answer.why_not(atom)
                assert found.possible == (atom in possible), text
                if not found.possible and theory == "clingcon" and (blamed := {each.line for each in found.conflict}):
                    assert not any(atom in each for each in models(rules, blamed)), text
    assert proofs

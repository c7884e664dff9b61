"""What tests and comparisons of versions must say, from all the answer sets that plain clingo lists."""

from random import Random

from .ground import head_atoms
from .random_ground import constrained_program, disjunctive_program, ground_program, negating_program
from .solver import answer_sets

MAKERS = ground_program, constrained_program, constrained_program, negating_program, disjunctive_program


def random_program(seed):
    """A generator for further choices, some ground rules, and their atoms."""
    program = MAKERS[seed % len(MAKERS)](seed)
    return Random(f"outcomes {seed}"), program, head_atoms(program) or ["a"]


def random_weights(random, atoms):
    """Weak constraints, as an atom, a weight and a priority each."""
    return [(random.choice(atoms), random.randint(-1, 3), random.randint(1, 2)) for _ in range(random.randint(0, 3))]


def weak_text(weights):
    """Both levels are always there."""
    lines = [f":~ {atom}. [{weight}@{level},{at}]" for at, (atom, weight, level) in enumerate(weights)]
    return "\n".join([*lines, "#minimize { 0@1; 0@2 }."]) + "\n" if weights else ""


def cost(model, weights):
    return [sum(weight for atom, weight, at in weights if at == level and atom in model) for level in (2, 1)]


def best_costs(text, observed, weights):
    """The least cost of each answer set, cut down to the observed atoms."""
    found = {}
    for model in answer_sets(text):
        found.setdefault(model & observed, []).append(cost(model, weights))
    return {atoms: min(costs) for atoms, costs in found.items()}


def meets(model, goal):
    return all((literal.removeprefix("not ") in model) != literal.startswith("not ") for literal in goal)


def offenders(kind, items, models, weights):
    """The answer sets that an expectation rules out, or None if it fails for want of one."""
    if kind == "impossible":
        return [model for model in models if meets(model, items)]
    if kind == "possible" or not models:
        return [] if any(meets(model, items) for model in models) else None
    least = min(cost(model, weights) for model in models)
    among = [model for model in models if kind == "always" or cost(model, weights) == least]
    if kind == "cost":
        return [] if list(map(int, items)) == least else among
    return [model for model in among if not meets(model, items)]

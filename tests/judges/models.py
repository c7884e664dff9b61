"""The classical and stable models of a ground program, by trying every interpretation."""

from itertools import chain, combinations

from .ground import all_hold, head_atoms


def subsets(items):
    items = list(items)
    return map(frozenset, chain.from_iterable(combinations(items, size) for size in range(len(items) + 1)))


def reachable(starts, successors):
    """The starts, and all that `successors`, a mapping, leads to from them."""
    seen, stack = set(starts), list(starts)
    while stack:
        fresh = set(successors.get(stack.pop(), ())) - seen
        seen |= fresh
        stack += fresh
    return seen


def deriving(program):
    """The statements that can make an atom true."""
    return [rule for rule in program if rule.kind not in ("constraint", "edge")]


def requirements(program):
    """What can only exclude models, each as its kind with its rule, or with the atom of a complementary pair."""
    atoms = head_atoms(program)
    return (
        [(rule.kind, rule) for rule in program if rule.kind in ("constraint", "edge")]
        + [("bound", rule) for rule in program if rule.guards]
        + [("complement", atom) for atom in atoms if f"-{atom}" in atoms]
    )


def meets(model, required):
    edges = {}
    for kind, what in required:
        if kind == "constraint" and all_hold(what.body, model):
            return False
        if kind == "bound" and not what.keeps_bounds(model):
            return False
        if kind == "complement" and {what, f"-{what}"} <= model:
            return False
        if kind == "edge" and all_hold(what.body, model):
            edges.setdefault(what.detail[0], set()).add(what.detail[1])
    return not any(node in reachable(targets, edges) for node, targets in edges.items())


def classical_models(program):
    rules, required = deriving(program), requirements(program)
    return [m for m in subsets(head_atoms(program)) if all(rule.holds(m) for rule in rules) and meets(m, required)]


def is_minimal(model, rules):
    """Whether no proper subset of the model satisfies the reduct of the rules."""
    return not any(here != model and all(rule.holds(model, here) for rule in rules) for here in subsets(model))


def stable_models(program):
    rules = deriving(program)
    return [model for model in classical_models(program) if is_minimal(model, rules)]

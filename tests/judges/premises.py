"""Which sets of premises a true ground body allows, through conditional literals and aggregates."""

from itertools import product

from .evaluation import HeldAggregate, HeldConditional, accumulate, positive_atoms, total


def all_premises(held):
    """Every positive atom that the body rests on: its edges in the graph of true supports."""
    atoms = set(positive_atoms(held))
    for part in held:
        if isinstance(part, HeldConditional):
            atoms.update(*(literal | condition for literal, condition in part.instances))
        elif isinstance(part, HeldAggregate) and not part.nots:
            atoms.update(*(element[1] for element in part.elements))
    return atoms


def allows(held, claimed, is_recursive):
    """Whether the claimed premises are exactly one of the body's alternatives."""
    fixed, options = set(positive_atoms(held)), []
    for part in held:
        if isinstance(part, HeldConditional):
            for literal, condition in part.instances:
                fixed |= literal if any(map(is_recursive, literal | condition)) else literal | condition
        elif isinstance(part, HeldAggregate) and not part.nots:
            recursive = frozenset(element for element in part.elements if any(map(is_recursive, element[1])))
            fixed.update(*(element[1] for element in part.elements - recursive))
            options.append(_minimal_sufficient(part, recursive, claimed))
    return any(fixed.union(*(e[1] for some in picked for e in some)) == claimed for picked in product(*options))


def _is_sufficient(aggregate, taken):
    """Whether every set between these elements and all true ones satisfies the aggregate."""
    tuples = {element[0] for element in taken}
    reached = {total(aggregate.function, tuples)}
    for terms in {element[0] for element in aggregate.elements} - tuples:
        reached |= {accumulate(aggregate.function, value, terms) for value in reached}
    return all(map(aggregate.accepts, reached))


def _minimal_sufficient(aggregate, recursive, claimed):
    """The minimal sufficient sets of recursive elements, among those whose atoms are all claimed."""
    others = aggregate.elements - recursive
    start = frozenset(element for element in recursive if element[1] <= claimed)
    stack = [start] if _is_sufficient(aggregate, others | start) else []
    seen, minimal = set(stack), []
    while stack:
        some = stack.pop()
        smaller = {some - {element} for element in some if _is_sufficient(aggregate, others | (some - {element}))}
        if not smaller:
            minimal.append(some)
        stack += smaller - seen
        seen |= smaller
    return minimal

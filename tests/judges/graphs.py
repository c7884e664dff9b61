"""The support graphs of a model (the paper's Definition 1), by trying every labelling."""

from itertools import product
from typing import NamedTuple

from .ground import Aggregate, Conditional, all_hold, positive
from .models import classical_models, reachable, subsets


class TooMany(Exception):
    """There are too many labellings to try."""


class Step(NamedTuple):
    """An atom with a label that supports it. A graph is a frozenset of steps."""

    atom: str
    label: tuple
    premises: frozenset
    kind: str
    line: int
    bindings: tuple
    """Those of the global variables."""


def _firings(program, model):
    """Each true head atom, with its label, a rule whose body is true, and the head's element that has the atom."""
    for position, rule in enumerate(program):
        if all_hold(rule.body, model):
            for element in rule.head:
                if element.is_true(model):
                    label = (position, rule.head.index(element) if rule.kind == "choice" else 0)
                    for atom in element.atoms:
                        yield atom, label, rule, element


def _conditional_premises(part, model, recursive):
    if not all_hold(part.condition, model):
        return {frozenset()}
    atoms = positive(part.literals())
    return {positive([part.literal]) if atoms & recursive else atoms}


def _aggregate_premises(part, model, recursive):
    true = part.true_elements(model)
    inner = {element for element in true if positive(element.condition) & recursive}
    if len(inner) > 8:
        raise TooMany
    accepted = {some: part.accepts((true - inner) | some) for some in subsets(inner)}
    sufficient = [some for some in accepted if all(accepted[some | more] for more in subsets(inner - some))]
    return {
        frozenset().union(*(positive(element.condition) for element in (true - inner) | some))
        for some in sufficient
        if not any(other < some for other in sufficient)
    }


def _premise_sets(rule, element, model, recursive):
    """The alternative sets of premises, given the atoms of the head's component."""
    options = [{positive(rule.body) | positive(element.condition)}]
    for part in rule.body:
        if isinstance(part, Conditional):
            options.append(_conditional_premises(part, model, recursive))
        elif isinstance(part, Aggregate) and not part.nots:
            options.append(_aggregate_premises(part, model, recursive))
    return {frozenset().union(*picked) for picked in product(*options)}


def supports(program, model):
    """For each true atom its possible steps, each with the head elements that it can stand for, by disjunct."""
    firings = list(_firings(program, model))
    below = {atom: set() for atom in model}
    for atom, _, rule, element in firings:
        below[atom].update(*_premise_sets(rule, element, model, frozenset()))
    reach = {atom: reachable([atom], below) for atom in model}
    steps = {atom: {} for atom in model}
    for atom, label, rule, element in firings:
        component = frozenset(other for other in reach[atom] if atom in reach[other])
        for premises in _premise_sets(rule, element, model, component):
            disjunct = element if len(element.atoms) > 1 else element.atoms
            step = Step(atom, label, premises, rule.kind, rule.line, rule.bindings)
            steps[atom].setdefault(step, {})[disjunct] = element
    return steps


def graphs(program, model, query=None, cyclic=False, limit=3000):
    """Every labelling of the atoms that the query reaches. The default query is the whole model.

    If the whole model has graphs, only their parts count: another may use up a disjunction that the rest needs.
    """
    steps = supports(program, model)
    found = list(_labellings(steps, {}, {}, frozenset(model if query is None else query), cyclic, limit))
    if query is not None and any(step.kind == "disjunction" for chosen, _ in found for step in chosen.values()):
        rest = frozenset(model).difference
        found = [each for each in found if any(_labellings(steps, *each, rest(each[0]), cyclic, limit))] or found
    return {frozenset(chosen.values()) for chosen, _ in found}


def _labellings(steps, chosen, fired, waiting, cyclic, limit):
    """Each way to go on until no atom waits: the step of each atom, and the disjuncts left to each label."""
    stack, tries = [(chosen, fired, waiting)], 0
    while stack:
        chosen, fired, waiting = stack.pop()
        if not waiting:
            yield chosen, fired
            continue
        atom = min(waiting, key=lambda atom: (len(steps[atom]), atom))
        edges = {step.atom: step.premises for step in chosen.values()}
        for step, disjuncts in steps[atom].items():
            tries += 1
            if tries > limit:
                raise TooMany
            left = disjuncts.keys() & fired.get(step.label, disjuncts)
            if left and (cyclic or atom not in reachable(step.premises, edges)):
                more = {**chosen, atom: step}
                stack.append((more, {**fired, step.label: left}, (waiting | step.premises).difference(more)))


def part(graph, query):
    """The part of a graph that the query reaches."""
    atoms = reachable(query, {step.atom: step.premises for step in graph})
    return frozenset(step for step in graph if step.atom in atoms)


def justified_models(program):
    return [model for model in classical_models(program) if graphs(program, model)]


def supported_models(program):
    return [model for model in classical_models(program) if graphs(program, model, cyclic=True)]


def depth(graph):
    """The number of nodes on the longest path of an acyclic graph."""
    levels, proved = 0, set()
    while len(proved) < len(graph):
        proved = {step.atom for step in graph if step.premises <= proved}
        levels += 1
    return levels


MEASURES = {
    "size": len,
    "depth": depth,
    "facts": lambda graph: sum(step.kind == "fact" for step in graph),
    "choices": lambda graph: sum(step.kind in ("choice", "disjunction") for step in graph),
}

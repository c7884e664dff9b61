"""Confirm each step of an explanation, as the JSON document gives it, against the source and the model."""

from functools import cached_property
from typing import NamedTuple

from clingo import parse_term

from .evaluation import Held, World, signature, solutions
from .models import reachable
from .premises import all_premises, allows
from .source import Aggregate, Atom, Element, Source
from .terms import binds, match, named, values, variables


class BadStep(AssertionError):
    """A step of an explanation does not hold."""


class Call(NamedTuple):
    """One grounding of a `#program` part, with the true atoms that it can see."""

    part: str
    arguments: tuple
    world: World


def _atoms_in(part):
    if isinstance(part, Aggregate):
        return [atom for element in part.elements for atom in _atoms_in(element)]
    if isinstance(part, Element):
        return [literal for literal in (part.literal, *part.condition) if isinstance(literal, Atom)]
    return [part] if isinstance(part, Atom) else []


def _heads(variant):
    return [element for element in variant.head if isinstance(element.literal, Atom) and not element.literal.nots]


def _assign(options):
    """Whether each list of options can get one of its own, by augmenting paths."""
    owner = {}

    def place(index, tried):
        for option in options[index]:
            if option not in tried:
                tried.add(option)
                if option not in owner or place(owner[option], tried):
                    owner[option] = index
                    return True
        return False

    return all(place(index, set()) for index in range(len(options)))


class Checker:
    """Checks explanations of one model. `calls` is for a program that is grounded in several steps."""

    def __init__(self, source, model, calls=None, outside=()):
        self.source = source
        self.world = World(map(parse_term, model))
        self.calls = calls or [Call("base", (), self.world)]
        self.outside = set(outside)
        """True externals that no statement of the source declares."""
        self._supports = {}
        self._traced = set()
        self._reach = {}
        self._conditions = {}

    def check(self, explanation):
        """Raise BadStep unless this is an acyclic, injective graph of right steps, all reached from its roots."""
        nodes, proved = explanation["nodes"], {}
        instances, disjunctive = {}, []
        for node in nodes:
            try:
                self._require(node["atom"] not in proved, "the atom has two steps")
                self._require(all(p in proved for p in node["premises"]), "a premise has no earlier step")
                labels, shares = self.step(node)
                if node["instance"] in instances:
                    self._require(shares and instances[node["instance"]], "its label is used twice")
            except BadStep as error:
                raise BadStep(f"{error}: {node}") from None
            proved[node["atom"]] = node["premises"]
            instances[node["instance"]] = shares
            if node["kind"] == "disjunction":
                disjunctive.append(labels)
        self._require(_assign(disjunctive), "one instance of a disjunction gives two atoms")
        self._require(reachable(explanation["roots"], proved) == set(proved), "the nodes are not what the roots reach")

    @staticmethod
    def _require(condition, complaint):
        if not condition:
            raise BadStep(complaint)

    def step(self, node):
        """Check one node. Return the ground instances that it can stand for, and whether one gives several atoms."""
        atom, premises = parse_term(node["atom"]), {parse_term(premise) for premise in node["premises"]}
        self._require(atom in self.world.atoms, "the atom is false")
        self._require(len(premises) == len(node["premises"]), "a premise is repeated")
        if node["atom"] in self.outside:
            self._require(node["kind"] == "external" and not premises, "it is an external")
            return [], False
        place = node["file"], node["line"], node["column"]
        self._require(place in self.source.statements, "no rule starts there")
        statement = self.source.statements[place]
        claimed = {name: parse_term(value) for name, value in node["bindings"].items()}
        complaints, labels, shares = ["that rule is of another kind, or was not grounded"], [], False
        for call, parameters in self._calls(statement):
            if any(str(parameters.get(f"#{name}")) != value for name, value in node.get("parameters", {}).items()):
                continue
            for variant in statement.variants:
                for element in _heads(variant) if variant.kind == node["kind"] else ():
                    found = self._instances(node, atom, premises, variant, element, {**parameters, **claimed}, call)
                    if isinstance(found, str):
                        complaints.append(found)
                    else:
                        shares |= bool(element.group)
                        labels += [(place, call.arguments, label, atom if element.group else None) for label in found]
        self._require(labels, ", or ".join(sorted(set(complaints[1:] or complaints))))
        return labels, shares

    def _calls(self, statement):
        for call in self.calls:
            if call.part == statement.part and len(call.arguments) == len(statement.parameters):
                yield call, {f"#{name}": value for name, value in zip(statement.parameters, call.arguments)}

    def _instances(self, node, atom, premises, variant, element, bindings, call):
        """The instances of one head element that fit the node, or else a complaint."""
        if element.literal.signature != signature(atom):
            return "the head does not match"
        if named(bindings) != variant.globals | named(variables(*element.terms())):
            return "the bindings are not those of the rule's variables"
        if binds(element.literal.term, set(bindings)) is None or match(element.literal.term, atom, bindings) is None:
            return "the head does not match"
        if variant.kind == "external":
            return "an external has no premises" if premises else [()]
        if not all(set(values(other.term, bindings)) <= self.world.atoms for other in element.group):
            return "not all atoms of the disjunct are true"
        if not all(self._is_true(condition, call.world) for condition in node["conditions"]):
            return "a side condition is false"
        outer = {name: value for name, value in bindings.items() if name in variant.globals or name.startswith("#")}
        complaint, found = "the body is false", []
        for _, condition in solutions(element.condition, bindings, call.world):
            for _, body in solutions(variant.body, outer, call.world, variant.globals):
                negations = {part.text for part in body + condition if isinstance(part, Held) and part.is_negation}
                if not allows(body + condition, premises, lambda other: self._is_recursive(atom, other)):
                    complaint = "the premises are not the body's"
                elif not negations <= set(node["conditions"]):
                    complaint = "a side condition is missing"
                else:
                    found += [
                        (frozenset(outer.items()), body, head) for head in self._ground(variant, atom, element, outer)
                    ]
        return found or complaint

    @staticmethod
    def _ground(variant, atom, chosen, bindings):
        """The ground forms of the plain disjuncts, when the chosen element gives the atom."""
        heads = [()]
        for element in _heads(variant) if variant.kind == "disjunction" else ():
            if not element.condition:
                atoms = [atom] if element is chosen else values(element.literal.term, bindings)
                heads = [(*head, other) for head in heads for other in atoms]
        return heads

    def _is_true(self, condition, world):
        """Whether a side condition holds. Only literals and comparisons are evaluated."""
        if any(mark in condition for mark in "{&:"):
            return True
        if (condition, world) not in self._conditions:
            (statement,) = Source(text=f":- {condition}.").statements.values()
            self._conditions[condition, world] = any(solutions(statement.variants[0].body, {}, world))
        return self._conditions[condition, world]

    # The graph of true supports, built only for predicates that recurse.

    @cached_property
    def _rules(self):
        """For each predicate, the head elements that can give it."""
        rules = {}
        for statement in self.source.statements.values():
            for variant in statement.variants:
                for element in _heads(variant) if variant.kind != "external" else ():
                    rules.setdefault(element.literal.signature, []).append((statement, variant, element))
        return rules

    @cached_property
    def _predicates_below(self):
        uses = {
            predicate: {
                atom.signature
                for _, variant, element in rules
                for part in variant.body + element.condition
                for atom in _atoms_in(part)
                if not atom.nots
            }
            for predicate, rules in self._rules.items()
        }
        return {predicate: reachable([predicate], uses) for predicate in uses}

    def _is_recursive(self, head, premise):
        """Whether a premise of the head leads back to it."""
        target = signature(head)
        if target not in self._predicates_below.get(signature(premise), ()):
            return False
        if premise not in self._reach:
            for predicate in self._predicates_below[target] - self._traced:
                if target in self._predicates_below.get(predicate, ()):
                    self._trace(predicate)
            self._reach[premise] = reachable([premise], self._supports)
        return head in self._reach[premise]

    def _trace(self, predicate):
        self._traced.add(predicate)
        for statement, variant, element in self._rules[predicate]:
            for call, parameters in self._calls(statement):
                for bindings, body in solutions(variant.body, parameters, call.world, variant.globals):
                    for local, (head, *condition) in solutions(
                        (element.literal, *element.condition), bindings, call.world
                    ):
                        if all(set(values(other.term, local)) <= self.world.atoms for other in element.group):
                            self._supports.setdefault(head.atom, set()).update(all_premises((*body, *condition)))

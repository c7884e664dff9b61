"""A switch of a variant in, its requirement's record out: its place, its values and the facts that it rests on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

from ..._base.options import Options
from ..._base.records import NamedTuple
from ..._base.terms import natural, parse
from ..._findings.conflict import Requirement
from ..._graph import Node
from ..._program.answer_set import AnswerSet
from ..._program.rule_index import Placed, place
from ..._read.printer import Printer
from ..._read.syntax import (
    Aggregate,
    Atom,
    Comparison,
    Conditional,
    Disjunction,
    Literal,
    Rule,
    Simple,
    Term,
    head_elements,
    positive,
    replace,
    rewrite,
    substitute,
)
from ..._search.prover import Prover
from ..._semantics.aggregates import gives_premises
from ..._semantics.body import Evaluator
from ..._semantics.clauses import intervals
from ..._semantics.failures import Join
from ..._semantics.requirements import guarded
from ..._semantics.terms import Bindings
from ..._variants.variant import Switch, Variant
from ..absence.blocked import Blocking
from ..absence.descent import Descent

MOST_ATOMS = 500
"""The most atoms that are taken from one requirement's head or aggregates."""
DEPTH = 4
"""The depth to which the atoms of a member are explained, unless `--depth` says otherwise."""


class GroundRequirement(NamedTuple):
    """A ground requirement that is written in the source."""

    kind: str
    placed: Placed
    """Where it was grounded. Its rule has a variable for each of `bindings`."""
    bindings: Bindings
    ranges: Mapping[Term, Term]
    """The intervals that some of those variables stand for."""


def requirement_of(switch: Switch, variant: Variant) -> GroundRequirement | None:
    """The requirement behind a switch. None for an atom and its classical negation, which no statement requires."""
    if switch.site is None:
        return None
    statement, block, requirement = switch.site
    requirement = requirement or guarded(statement.rules[0], False)
    assert requirement
    groundings = variant.rule_index.groundings_of(block)
    grounding = next((g for g in groundings if list(g.parameters.values()) == switch.parameters), groundings[0])
    placed = place(statement, grounding)[0]
    placed = placed._replace(rule=substitute(requirement.rule, placed.values))
    ranges = {name: replace(each, placed.values) for name, each in intervals(requirement.equations).items()}
    return GroundRequirement(requirement.kind, placed, dict(zip(requirement.variables, switch.values)), ranges)


def true_atoms(evaluator: Evaluator, body: Iterable[Literal], bindings: Bindings) -> list[str]:
    """The positive atoms of a ground body that hold: its premises, if it all holds."""
    pairs: list[tuple[Sequence[Simple | None], Bindings]] = []
    for literal in body:
        if isinstance(literal, Atom):
            pairs.append(([literal], bindings))
        elif isinstance(literal, Aggregate) and gives_premises(literal, violated=True):
            members = islice(evaluator.members(literal, bindings), MOST_ATOMS)
            pairs += [([element.literal, *element.condition], local) for _, element, local in members]
        elif isinstance(literal, Conditional):
            instances = islice(evaluator.solutions(literal.condition, bindings), MOST_ATOMS)
            pairs += [([*literal.condition, *literal.literals], local) for local in instances]
    found = [o.atom for atoms, local in pairs for atom in positive(atoms) for o in evaluator.matches(atom, local)]
    return [atom for atom in dict.fromkeys(found) if atom]


class Members:
    """Describes the members of one conflict: the ground requirements that cannot hold together."""

    def __init__(self, variant: Variant, options: Options) -> None:
        self._variant, self._options = variant, options
        self._provers: dict[int, Prover] = {}
        self._blank = AnswerSet(variant.rule_index, variant.spell, [])

    def describe(
        self, literal: int, model: AnswerSet | None = None, example: bool = False, alone: bool = False
    ) -> Requirement:
        """The record of the member that a literal switches. Without a model it has no facts, which is quick.

        `example` says that the model breaks just this member, and `alone` that it is the only member.
        """
        model = model or self._blank
        switch = self._variant.switch(literal)
        member, prover = requirement_of(switch, self._variant), self._prover(model)
        if member is None:
            pair = (switch.values[0], f"-{switch.values[0]}")
            facts = self._facts(prover, pair, example)
            return Requirement("complement", None, None, None, {}, ":- {}, {}.".format(*pair), (), pair, facts)
        kind, (statement, rule, call, _, values, parameters), bindings, ranges = member
        evaluator = Evaluator(model, call)
        named = {name: value for name, value in bindings.items() if name[0] != "#"}
        options = list(islice(_head_atoms(evaluator, rule, bindings), MOST_ATOMS))
        conditions = [Conditional((), condition) for _, condition in head_elements(rule.head) if condition]
        rests_on = true_atoms(evaluator, [*rule.body, *conditions], bindings)
        literals = [(each.sign, evaluator.atom(each, bindings)) for each in rule.body if isinstance(each, Atom)]
        mentioned = options if kind == "bound" else [*options, *[atom for _, atom in literals], *rests_on]
        told = [
            atom
            for sign, atom in (literals if example and kind == "constraint" else ())
            if (sign == 1 and self._impossible(atom)) or (alone and (sign == 1 or _derived(prover, atom)))
        ]
        options_below = self._options._replace(depth=self._options.depth or DEPTH)
        return Requirement(
            kind,
            statement.source.name,
            statement.line,
            statement.end_line,
            {**parameters, **named},
            _filled(evaluator, rule, bindings, ranges),
            tuple(dict.fromkeys(prover.sentences.of_rule(statement, values, named))),
            tuple([atom for atom in dict.fromkeys(mentioned) if kind == "bound" or not self._settled(atom)]),
            self._facts(prover, [*rests_on, *_exclusions(model, call, rule, bindings)], example),
            tuple(Descent(prover).why_not(atom, options_below) for atom in told),
        )

    def _prover(self, model: AnswerSet) -> Prover:
        if id(model) not in self._provers:
            base = next(iter(self._provers.values()), None) if self._variant.rule_index.calls == 1 else None
            self._provers[id(model)] = Prover(model, base=base)
        return self._provers[id(model)]

    def _settled(self, atom: str) -> bool:
        """Whether the grounder made the atom a fact."""
        symbol = parse(atom)
        found = self._variant.control.symbolic_atoms[self._variant.inner(symbol)] if symbol is not None else None
        return bool(found and found.is_fact)

    def _impossible(self, atom: str) -> bool:
        symbol = parse(atom)
        return symbol is not None and not self._variant.literal(symbol)

    def _facts(self, prover: Prover, atoms: Iterable[str], example: bool) -> tuple[Node, ...]:
        """The facts and externals in the atoms' proofs, above any choice. Only in an example do open atoms count."""
        true = prover.answer.atoms
        stack = [atom for atom in dict.fromkeys(atoms) if atom in true and (example or self._settled(atom))]
        labels, seen, facts = prover.labels(list(stack)), set(stack), []
        stack.reverse()
        while stack:
            support = labels[stack.pop()]
            if support.origin.kind in ("fact", "external"):
                facts.append(prover.node(support))
            elif support.origin.kind == "rule":
                stack += [premise for premise in reversed(support.premises) if premise not in seen]
                seen.update(support.premises)
        return tuple(map(prover.muting(self._options), facts))


def _derived(prover: Prover, atom: str) -> bool:
    return atom in prover.answer.atoms and prover.labels([atom])[atom].origin.kind == "rule"


def _head_atoms(evaluator: Evaluator, rule: Rule, bindings: Bindings) -> Iterator[str]:
    for atom, condition in head_elements(rule.head):
        instances = islice(evaluator.solutions(condition, bindings), MOST_ATOMS)
        found = {evaluator.atom(each, local) for local in instances for each in evaluator.spread(atom, local)}
        yield from sorted(found, key=natural)


def _exclusions(model: AnswerSet, call: int, rule: Rule, bindings: Bindings) -> Iterator[str]:
    """The true atoms that keep further elements out of a head: under `not` in their conditions, or one rule below."""
    joining = Join(model, call)
    for _, condition in head_elements(rule.head):
        failures = [f for each in islice(joining.instances(condition, bindings), MOST_ATOMS) for _, f in each.failed]
        for atom in positive(condition):
            blocked = Blocking(model).of(joining.atom(atom, bindings))[0]
            failures += [each.failed[0] for each in blocked if len(each.failed) == 1]
        yield from (atom for each in failures if each.literal.startswith("not ") for atom in each.present)


def _filled(evaluator: Evaluator, rule: Rule, bindings: Bindings, ranges: Mapping[Term, Term]) -> str:
    """The rule with its values. A comparison keeps its arithmetic, which shows where its sides come from."""

    def fill(node: Literal | Disjunction) -> Literal | Disjunction:
        return rewrite(node, lambda term: value(term, not isinstance(node, Comparison)))

    def value(term: Term, evaluate: bool = True) -> Term:
        return evaluator.filled(term if evaluate else replace(term, ranges), bindings, evaluate, blank=False)

    ground = Rule(rule.kind, fill(rule.head), tuple(map(fill, rule.body)), tuple(map(value, rule.extra)))  # type: ignore[arg-type]
    return Printer().rule(ground)

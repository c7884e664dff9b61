"""Lists the bounds and the other atoms of each choice in a proof."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

from .._base.records import NamedTuple
from .._base.terms import natural, signature
from .._graph import ELIDED, Choice, Node
from .._program.answer_set import AnswerSet
from .._program.rules import Placed, place
from .._read.syntax import AggregateLiteral, atoms_of, global_variables, head_elements, names
from .body import Evaluator
from .terms import Bindings
from .voice import SaidRule, Voice

MOST_ATOMS = 2000
"""How many atoms are listed for all the choices of one explanation. Further choices have only their bounds."""
MOST_SEARCHED = 5000
"""How many true atoms may be indexed for a condition, unless the user asked for these atoms."""


def rules_of(node: Node, answer: AnswerSet) -> list[Placed]:
    """The rules of the statement that a step is an instance of, with the values of the step's parameters."""
    index = answer.rules
    found = [*index.general_deriving(signature(node.atom))]
    found += [
        each for statement, grounding, _ in index.plain.get(node.atom, ()) for each in place(statement, grounding)
    ]
    return [each for each in found if _is_at(each, node) and each.parameters == node.parameters]


def _is_at(placed: Placed, node: Node) -> bool:
    statement, source = placed.statement, placed.statement.source
    return (source.name, statement.line, source.column(statement.start, statement.line)) == (
        node.file,
        node.line,
        node.column,
    )


class _Head(NamedTuple):
    """The atoms of one instance of a choice rule whose conditions hold, and are not muted."""

    atoms: Sequence[str] = ()
    complete: bool = False
    text: Mapping[str, tuple[str, ...]] = {}


class Alternatives:
    """Lists what else each choice could have chosen, for a bounded amount of work. With `full` it is not bounded."""

    def __init__(self, answer: AnswerSet, voice: Voice, asked: bool, full: bool) -> None:
        self._answer, self._voice = answer, voice
        self._left = None if full else MOST_ATOMS
        self._searched = max(MOST_SEARCHED, len(self._answer.handles) // (1 if full else 2) * (asked or full))
        self._heads: dict[object, _Head] = {}

    def of(self, nodes: Iterable[Node]) -> dict[str, Choice]:
        """The choices that have a bound or another atom."""
        found = {node.atom: self._choice(node) for node in nodes if not (node.muted or node.muted_body)}
        return {atom: each for atom, each in found.items() if each and (each.bounds or each.chosen or each.others)}

    def _choice(self, node: Node) -> Choice | None:
        plain = [each[0].code[:-1].partition(":-")[0] for each in self._answer.rules.plain.get(node.atom, ())]
        general = node.atom.partition("(")[0].removeprefix("-") in self._answer.rules.general
        if not general and not any(re.search(r";.*\}|\S\s*\{|\}\s*\S", head, re.S) for head in plain):
            return None  # `{ a }` has neither, and need not be parsed
        for placed in rules_of(node, self._answer):
            head, evaluator = placed.rule.head, Evaluator(self._answer, placed.call)
            if isinstance(head, AggregateLiteral):
                outer = global_variables(placed.rule.body)
                bindings = {name: value for name, value in node.bindings.items() if name in outer}
                said = SaidRule(variables=tuple(bindings.keys() - node.for_people().bindings.keys()))
                key = id(placed), said, *bindings.values()
                if key not in self._heads:
                    self._heads[key] = self._listed(placed, evaluator, head, bindings, said)
                atoms, complete, text = self._heads[key]
                if node.atom in atoms or not complete:
                    values = [
                        (relation, [ELIDED] if said.hides(names([term])) else evaluator.known(term, bindings) or ())
                        for relation, term in head.guards
                    ]
                    bounds = tuple([f"{relation} {each[0]}" for relation, each in values if len(each) == 1])
                    true, function = self._answer.atoms, "" if head.function == "#count" else head.function
                    chosen = tuple([atom for atom in atoms if atom in true and atom != node.atom])
                    return Choice(bounds, function, chosen, tuple([a for a in atoms if a not in true]), complete, text)
        return None

    def _listed(
        self, placed: Placed, evaluator: Evaluator, head: AggregateLiteral, bindings: Bindings, outer: SaidRule
    ) -> _Head:
        tested = [atom for each in head.elements for literal in each.condition for atom in atoms_of(literal)]
        if self._left == 0 or any(self._answer.size(atom.signature) > self._searched for atom in tested):
            return _Head()
        found = list(islice(_atoms(evaluator, head, bindings), self._left))
        if self._left is not None:
            self._left -= len(found)
        voice, instances, text = self._voice, dict(found), {}
        private = {atom for atom in voice.offered(placed, outer, bindings) if atom not in self._answer.atoms}
        atoms = [atom for atom in sorted(instances, key=natural) if not (voice.muted(atom) or atom in private)]
        for atom in atoms if voice.concerns_atoms or placed.statement.sentence else ():
            if said := [*voice.of_rule(placed.statement.sentence, placed.values, instances[atom]), *voice.text(atom)]:
                text[atom] = tuple(dict.fromkeys(said))
        return _Head(atoms, self._left != 0 and len(atoms) == len(instances), text)


def _atoms(evaluator: Evaluator, head: AggregateLiteral, bindings: Bindings) -> Iterator[tuple[str, Bindings]]:
    for atom, condition in head_elements(head):
        for local in evaluator.solutions(condition, bindings):
            yield from ((evaluator.atom(each, local), local) for each in evaluator.spread(atom, local))

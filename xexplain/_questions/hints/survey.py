"""A program in, what every check looks at out: its statements as rules, its predicates, and what it can ground."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from clingo import Control

from ..._base import deadline
from ..._base.components import components
from ..._base.records import NamedTuple
from ..._base.terms import NAME, STRING, Signature, signature
from ..._findings.hints import Hint
from ..._program.answer_set import AnswerSet, Spelling
from ..._program.rule_index import RuleIndex
from ..._program.theory import TheoryLink
from ..._read.directives import named_predicate, show_rules, shows_term
from ..._read.objective import weak_constraints
from ..._read.parser import parse_rules
from ..._read.plain import plain_rule
from ..._read.source import Block, Statement
from ..._read.syntax import (
    FALSE,
    Aggregate,
    Atom,
    Conditional,
    Disjunction,
    Element,
    Rule,
    Simple,
    Theory,
    atoms_of,
    head_elements,
    substitute,
)
from .grounding import Possible, splitter
from .join import Joiner, joined

Place = tuple[str, int]
_MOST_GROUNDINGS = 4


class Suspicion(NamedTuple):
    """A hint as a check finds it."""

    hint: Hint
    sure: bool = True
    """Whether correct programs seldom have it. If not, it is given only with a finding that it bears on."""
    predicates: tuple[Signature, ...] = ()
    """The predicates that the mistake would spoil, beside those that its statement derives."""


class Written:
    """One statement, with its rules as they are written, and the predicates that they derive and use."""

    def __init__(self, statement: Statement, block: Block) -> None:
        self.statement, self.block = statement, block
        self.place: Place = statement.source.name, statement.line
        self.rules = _rules(statement)
        self.derives: dict[Signature, None] = {}
        self.uses: dict[Signature, None] = {}
        for rule in self.rules:
            heads = [atom for atom, _ in head_elements(rule.head)]
            self.derives.update(dict.fromkeys(atom.signature for atom in heads))
            atoms = [*[atom for each in rule.body for atom in atoms_of(each)], *atoms_of(rule.head)]
            for atom in heads:
                atoms.remove(atom)
            self.uses.update(dict.fromkeys(atom.signature for atom in atoms))


class Survey:
    """All of it is worked out when a check first needs it. `first` says that the program has not been grounded."""

    def __init__(self, rule_index: RuleIndex, first: bool = False) -> None:
        self.rule_index, self.program, self._first = rule_index, rule_index.program, first
        self.blocks = self.program.blocks[: self.program.calls[rule_index.calls - 1].blocks] if rule_index.calls else []
        self.grounded = {each.block for each in rule_index.groundings}
        self.statements: list[Written] = []
        self.deriving: dict[Signature, list[Written]] = {}
        self.using: dict[Signature, list[Written]] = {}
        self.named: dict[str, dict[Signature, Place]] = {"show": {}, "defined": {}, "project": {}}
        """The predicates that these directives name."""
        self.facts: dict[Signature, list[str]] = {}
        self._positions: dict[str, int] = {}
        self.found: dict[Written, list[Suspicion]] = {}
        """What the checks have found in each statement so far."""
        for block in self.blocks:
            self._read(block)

    def _read(self, block: Block) -> None:
        self._positions.update(block.facts)
        predicate: Signature | None = None
        for atom in block.facts:
            if not (predicate and splitter(predicate)(atom)):
                predicate = signature(atom)
            self.facts.setdefault(predicate, []).append(atom)
        for statement in block.statements:
            deadline.check()
            written = Written(statement, block)
            if predicate := named_predicate(statement):
                self.named[statement.kind].setdefault(predicate, written.place)
            self.statements.append(written)
            for predicate in written.derives:
                self.deriving.setdefault(predicate, []).append(written)
            for predicate in written.uses:
                self.using.setdefault(predicate, []).append(written)

    @cached_property
    def foreign(self) -> set[Signature]:
        """The predicates of the atoms that others added to the Control."""
        return {signature(str(symbol)) for call in self.program.calls for symbol, _ in call.foreign}

    @cached_property
    def scripted(self) -> set[str]:
        """The names in the program's scripts, which can add atoms and ground parts."""
        return {name for s in self.program.sources for each in s.scripts for name in re.findall(NAME, each.code)}

    @cached_property
    def guessed(self) -> set[Signature]:
        """The predicates that depend on a choice, a disjunction or an external."""
        stack = [each for each in self.statements if any(not isinstance(r.head, Atom) or r.extra for r in each.rules)]
        found: set[Signature] = set()
        while stack:
            new = stack.pop().derives.keys() - found
            found |= new
            stack += [user for predicate in new for user in self.using.get(predicate, ())]
        return found

    @cached_property
    def loops(self) -> list[list[Signature]]:
        """The predicates, in groups that depend on each other."""
        return components(self.deriving, lambda one: [p for each in self.deriving.get(one, ()) for p in each.uses])

    @property
    def holds_its_data(self) -> bool:
        """Whether it is one text. An encoding that is kept apart from its data has rules that some data never needs."""
        return (
            len(self.program.sources) == 1
            and not self.program.shared
            and all(b.part.name == "base" for b in self.blocks)
        )

    def is_derived(self, predicate: Signature) -> bool:
        """Whether a fact, a rule or an `#external` has the predicate in its head, or something else may add it."""
        written = predicate in self.facts or predicate in self.deriving
        incremental = predicate == ("query", 1) and self.program.incmode
        return written or incremental or predicate in self.foreign or predicate[0] in self.scripted

    def origin(self, predicate: Signature, atom: str = "") -> Place | None:
        """Where the atom is stated, or else where the predicate is first derived."""
        if atom not in self._positions and predicate in self.deriving:
            return self.deriving[predicate][0].place
        if predicate not in self.facts:
            return None
        position = self._positions.get(atom, self._positions[self.facts[predicate][0]])
        source = self.rule_index.source_at(position)
        return source.name, source.line(position - source.base)

    def grounded_rules(self, written: Written) -> list[Rule]:
        """The statement's rules with the values of constants, as the last few ground calls of its part saw them."""
        values = [each.values() for each in self.rule_index.groundings_of(written.block)[::-1][:_MOST_GROUNDINGS]]
        return list(dict.fromkeys([substitute(rule, each) for each in values for rule in written.rules]))

    def stand_in(self) -> AnswerSet:
        """What stands for an answer set where annotations test one: the atoms that can be grounded, if it has any."""
        spell, joiner = Spelling(), vars(self).get("joiner")
        patterns = [each for kind in self.rule_index.annotations.values() for some in kind.values() for each in some]
        tested = {atom.signature for each in patterns for literal in each.condition for atom in atoms_of(literal)}
        handles = [atom for each in sorted(tested) for atom in joiner.possible.handles(each)] if joiner else []
        return AnswerSet(self.rule_index, spell, handles)

    @cached_property
    def joiner(self) -> Joiner | None:
        """None if the program cannot be grounded outside its own Control. Raises `InputError` for a faulty one."""
        program = self.program
        try:
            return Joiner(Possible(self.rule_index, self._first), program.functions.results)
        except RuntimeError:
            if program.functions.failure:
                raise program.functions.failure from None
            if self._first and not (program.shared or program.theory.rewrite):
                logger = program.messages.errors_only
                checker = TheoryLink(Control(logger=logger), logger, program.theory.kind)
                program.feed(checker, program.blocks)
                program.run(checker.control, [], None)
            return None


def groups(rule: Rule) -> Iterator[tuple[Aggregate | Conditional | Theory, Sequence[Element]]]:
    """The parts of a rule that have local variables, each with its elements. A literal is kept only in a body."""
    for node in (*(rule.head.elements if isinstance(rule.head, Disjunction) else [rule.head]), *rule.body):
        in_head = not any(node is each for each in rule.body)
        if isinstance(node, Aggregate | Theory):
            yield node, [each._replace(literal=None) if in_head else each for each in node.elements]
        elif isinstance(node, Conditional) and node.condition:
            yield node, [Element((), None, node.condition)]


def scopes(rule: Rule) -> Iterator[tuple[list[Simple], list[Simple]]]:
    """The rule's body, then each element: the literals that are joined before it, and its own simple literals."""
    yield [], [each for each in rule.body if not isinstance(each, Aggregate | Conditional | Theory)]
    for _, elements in groups(rule):
        for _, literal, condition in elements:
            yield joined(rule.body), [*([literal] if literal else []), *condition]


def _rules(statement: Statement) -> list[Rule]:
    """The rules of any statement. Those of a directive derive nothing, and its terms are their `extra`."""
    if statement.is_traced:
        plain = statement.kind == "rule" and "{" not in statement.code and plain_rule(statement.code, {})
        return [plain.rule()] if plain else statement.rules
    if shows_term(statement):
        return [Rule("show", FALSE, rule.body, atoms_of(rule.head)[0].arguments) for rule in show_rules(statement)]
    if statement.kind == "optimise":
        return [rule._replace(kind="cost") for each in weak_constraints(statement) for rule in each.rules]
    if statement.kind in ("heuristic", "project") and not named_predicate(statement):
        atom_and_body = re.sub(rf"\[(?:{STRING}|[^\]\"])*\]$", "", statement.code[len(statement.kind) + 1 :])
        text = re.sub(rf'^((?:{STRING}|[^":])*):(?!\s*\.)', r"\1;", atom_and_body)
        text = re.sub(r":\s*\.\s*$", ".", text)
        return [
            each._replace(kind=statement.kind)
            for each in parse_rules(f":- {text}", statement.source.name, statement.line)
        ]
    return []

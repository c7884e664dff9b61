"""Holds what every check looks at: the statements as rules, the predicates, and what can be grounded."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import Any

from ..._base import deadline
from ..._base.records import NamedTuple
from ..._base.terms import NAME, Signature, is_number, signature, splitter
from ..._base.work import OutOfWork, Work
from ..._findings.hints import Hint
from ..._program.answer_set import AnswerSet, Spelling
from ..._program.atoms import Atoms
from ..._program.rules import Rules, place
from ..._read.rules import named_predicate
from ..._read.source import Block, Statement
from ..._read.syntax import (
    ANONYMOUS,
    AggregateElement,
    AggregateLiteral,
    Atom,
    Comparison,
    Conditional,
    Disjunction,
    Literal,
    Operation,
    Rule,
    Simple,
    Term,
    Theory,
    atoms_of,
    head_elements,
    positive,
)
from ..._semantics.join import Instance
from ..._semantics.possible import DomainEvaluator
from ..._semantics.predicates import Predicates
from ..._semantics.terms import Bindings
from ..._variants.grounding import DryRun
from .passages import Passage, Remedy, passage_of

Place = tuple[str, int]
_MOST_GROUNDINGS = 4


EFFORT = 10_000
"""The work of one join."""
_WIDEST = 2_000


class Suspicion(NamedTuple):
    """A hint as a check finds it."""

    hint: Hint
    sure: bool = True
    """Whether correct programs seldom have it. If not, it is given only with a finding that it bears on."""
    predicates: tuple[Signature, ...] = ()
    """The predicates that the mistake would spoil, beside those that its statement derives."""
    fixes: Sequence[Remedy] = ()
    """The hint gets the first of these that clingo accepts."""
    at: Passage | None = None
    """The place to mark, if that is not where its statement has its subject."""
    statement: Statement | None = None
    """The statement that it is about, where its line may have others."""
    needs_fix: bool = False
    """Whether it is dropped if clingo accepts none of its fixes, since its words advise that change."""
    evidence: Sequence[str] = ()
    """The atoms that its words take values from, beside its examples."""
    others: Sequence[Passage] = ()
    """The further places that they take values from."""


class ParsedStatement:
    """One statement, with its rules as they are written, and the predicates that they derive and use."""

    def __init__(self, statement: Statement, block: Block) -> None:
        self.statement, self.block = statement, block
        self.place: Place = statement.source.name, statement.line
        self.rules, self.passage = statement.rules, passage_of(statement)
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

    def __init__(self, rules: Rules, first: bool = False) -> None:
        self.rules, self.program, self._first = rules, rules.program, first
        self.blocks, self.predicates = rules.blocks, Predicates(rules)
        self.grounded = {each.block for each in rules.groundings}
        self.statements: list[ParsedStatement] = []
        self.deriving: dict[Signature, list[ParsedStatement]] = {}
        self.using: dict[Signature, list[ParsedStatement]] = {}
        self.named: dict[str, dict[Signature, Place]] = {"show": {}, "defined": {}, "project": {}}
        """The predicates that these directives name."""
        self.facts: dict[Signature, list[str]] = {}
        self._positions: dict[str, int] = {}
        self.found: dict[ParsedStatement, list[Suspicion]] = {}
        """What the checks have found in each statement so far."""
        self.kept: dict[object, Any] = {}
        """What the checks have worked out about the whole program."""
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
            written = ParsedStatement(statement, block)
            if predicate := named_predicate(statement.code):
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
    def loops(self) -> list[Sequence[Signature]]:
        """The derived predicates, in groups that depend on each other."""
        return list({id(group): group for group in map(self.predicates.component, self.deriving)}.values())

    @property
    def holds_its_data(self) -> bool:
        """Whether it is one text. An encoding that is kept apart from its data has rules that some data never needs."""
        return (
            len(self.program.sources) == 1
            and not self.program.shared
            and all(b.part.name == "base" for b in self.blocks)
        )

    def is_needed(self, written: ParsedStatement) -> bool:
        """Whether the statement's lack of instances is no mere spare case: it holds its data, or the output suffers."""
        return self.holds_its_data or any(each in self.named["show"] for each in written.derives)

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
        source = self.rules.source_at(position)
        return source.name, source.line(position - source.base)

    def grounded_rules(self, written: ParsedStatement) -> list[Rule]:
        """The statement's rules as the last few ground calls of its part saw them."""
        groundings = self.rules.groundings_of(written.block)[::-1][:_MOST_GROUNDINGS]
        return list(dict.fromkeys([placed.rule for each in groundings for placed in place(written.statement, each)]))

    def stand_in(self) -> Atoms:
        """What stands for an answer set where annotations test one: the atoms that can be grounded, if it has any."""
        joiner: Joiner | None = vars(self).get("joiner")
        return joiner.atoms if joiner else AnswerSet(self.rules, Spelling(), [])

    @cached_property
    def joiner(self) -> Joiner | None:
        """None if the program cannot be grounded outside its own Control. Raises `InputError` for a faulty one.

        If it has not been grounded before, its @-functions are called and not replayed, and every statement is checked.
        """
        program, functions = self.program, self.program.functions
        grounded = DryRun(self.rules, lambda each: each.ground_code if self._first or _tells_hints(each) else "")
        try:
            grounded.ground(partial(functions.recorder, None) if self._first else functions.replayer)
        except RuntimeError:
            if functions.failure:
                raise functions.failure from None
            if self._first and not (program.shared or program.theory.rewrite):
                program.check()
            return None
        return Joiner(grounded)


def groups(rule: Rule) -> Iterator[tuple[AggregateLiteral | Conditional | Theory, Sequence[AggregateElement]]]:
    """The parts of a rule that have local variables, each with its elements. A literal is kept only in a body."""
    for node in (*(rule.head.elements if isinstance(rule.head, Disjunction) else [rule.head]), *rule.body):
        in_head = not any(node is each for each in rule.body)
        if isinstance(node, AggregateLiteral | Theory):
            yield node, [each._replace(literal=None) if in_head else each for each in node.elements]
        elif isinstance(node, Conditional) and node.condition:
            yield node, [AggregateElement((), None, node.condition)]


def scopes(rule: Rule) -> Iterator[tuple[list[Simple], list[Simple]]]:
    """The rule's body, then each element: the literals that are joined before it, and its own simple literals."""
    yield [], [each for each in rule.body if not isinstance(each, AggregateLiteral | Conditional | Theory)]
    for _, elements in groups(rule):
        for _, literal, condition in elements:
            yield joined(rule.body), [*([literal] if literal else []), *condition]


def _tells_hints(statement: Statement) -> bool:
    """Whether to ground the statement again can derive an atom, or show that its arithmetic is undefined."""
    if statement.kind in ("constraint", "show"):
        return bool(re.search(r"[+*/\\&?^~|]|(?<!:)-|\.\.|#sum", statement.code))
    return statement.kind not in ("optimise", "heuristic", "project")


def joined(literals: Sequence[Literal | None]) -> list[Simple]:
    """The literals that decide which instances there are: positive atoms and comparisons."""
    return [x for x in literals if isinstance(x, Comparison) or (isinstance(x, Atom) and not x.sign)]


def sort_of(value: str) -> str:
    """`number`, `string`, or `symbol` for any other value."""
    return "number" if is_number(value) else "string" if value[0] == '"' else "symbol"


class Joiner(DomainEvaluator):
    """A comparison whose variables nothing here binds is taken to hold, so "no instance" is never said wrongly."""

    def __init__(self, grounded: DryRun) -> None:
        super().__init__(grounded.domain)
        self.complaints = grounded.complaints

    def values(self, term: Term, bindings: Bindings) -> list[str]:
        if isinstance(term, Operation) and term.operator[0] == "@":
            raise OutOfWork  # only the calls that the grounder made have results
        if isinstance(term, Operation) and term.operator == "..":
            ends = [int(end) for each in term.arguments for end in self.values(each, bindings) if is_number(end)]
            if ends and max(ends) - min(ends) > _WIDEST:
                raise OutOfWork
        return super().values(term, bindings)

    def estimate(self, name: str, terms: Sequence[Term]) -> int:
        """The names of functions count too, since the checks join every rule, and many with no value to start from."""
        return len(self.candidates(name, terms))

    def first(self, literals: Sequence[Simple], bindings: Bindings | None = None) -> Instance | None:
        """Some instance. Raises `OutOfWork`."""
        return next(self.each(literals, bindings), None)

    def each(self, literals: Sequence[Simple], bindings: Bindings | None = None) -> Iterator[Instance]:
        """Every instance, one by one. Raises `OutOfWork`."""
        return self.instances(literals, bindings or {}, Work(EFFORT))


def term_values(joiner: Joiner, term: Term, literals: Sequence[Simple]) -> list[str]:
    """A constant itself, or the values that a term has in every atom of which it is a whole argument."""
    if isinstance(term, str) or term == ANONYMOUS:
        return [term] if isinstance(term, str) else []
    places = [(atom.signature, i) for atom in positive(literals) for i, t in enumerate(atom.arguments) if t == term]
    columns = [joiner.atoms.column(*place) for place in places]
    return [value for value in columns[0] if all(value in each for each in columns[1:])] if columns else []

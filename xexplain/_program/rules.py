"""Gives the rules of any statement as each ground call saw them, and finds those that derive an atom."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from clingo import Number

from .._base.records import NamedTuple
from .._base.terms import NAME, STRING, Signature, signature
from .._read.plain import GroundClause, plain_rule, with_constants
from .._read.source import Block, Source, Statement
from .._read.syntax import Atom, Operation, Rule, Term, derived, mentioned, substitute, subterms, terms_of
from .functions import recorded_name
from .program import Call, Grounding, Parts, Program

if TYPE_CHECKING:
    from .._read.annotations import Pattern


PREVIEWED_STEPS = 2
"""How many steps of `#include <incmode>.` a preview has."""


class Placed(NamedTuple):
    """One rule of a statement, with the constants and parameters of one ground call filled in."""

    statement: Statement
    rule: Rule
    call: int
    variant: int
    values: Mapping[Term, Term]
    parameters: Mapping[str, str]
    """The `#program` parameters that the rule uses, with their values."""


class Rules:
    """The paper's program P after its first `calls` ground calls: finds the facts and rules that derive an atom."""

    def __init__(self, program: Program, calls: int) -> None:
        self.program = program
        self.calls = calls
        self.origins, self.shared = program.origins, program.shared
        self.functions = program.functions
        self.groundings = [grounding for call in program.calls[:calls] for grounding in call.groundings]
        self.facts: dict[str, int] = {}
        """The position of each plain fact, and in `repeats` its further ones."""
        self.repeats: dict[str, list[int]] = {}
        self.plain: dict[str, list[tuple[Statement, Grounding, GroundClause]]] = {}
        """The variable-free rules, which need no grounder, under each atom of their heads."""
        self.general: dict[str, list[tuple[Statement, Grounding]]] = {}
        """The other statements, under each name in their heads, without its `-`."""
        self.kept: dict[object, Any] = {}
        """Indexes of the rules, which later stages keep here."""
        self._sources = list(program.sources)
        self._bases = [source.base for source in self._sources]
        self.blocks = program.blocks[: program.calls[calls - 1].blocks] if calls else []
        """The blocks that had been added by then, whether their parts were grounded or not."""
        self._deriving: dict[Signature, list[Placed]] = {}
        indexed: set[Block] = set()
        for grounding in self.groundings:
            if grounding.block not in indexed:
                indexed.add(grounding.block)
                self._index_facts(grounding)
            self._index_rules(grounding)

    def _index_facts(self, grounding: Grounding) -> None:
        block, constants = grounding.block, grounding.constants
        facts, repeats = block.facts, block.repeats
        if constants and facts:
            mention = re.compile("|".join(map(re.escape, constants))).search
            pairs = [(with_constants(a, constants) if mention(a) else a, at) for a, at in (*facts.items(), *repeats)]
            facts = dict(reversed(pairs))
            repeats = [(atom, at) for atom, at in dict.fromkeys(pairs) if facts[atom] != at]
        for atom in self.facts.keys() & facts.keys():
            self.repeats.setdefault(atom, []).append(self.facts[atom])
        for atom, position in repeats:
            self.repeats.setdefault(atom, []).append(position)
        self.facts.update(facts)

    def _index_rules(self, grounding: Grounding) -> None:
        block, constants = grounding.block, grounding.constants
        key = "rules", tuple(sorted(constants.items()))
        if key not in block.kept:
            block.kept[key] = [(s, _classify(s, constants, block)) for s in block.statements if s.is_traced]
        for statement, kind in block.kept[key]:
            if isinstance(kind, GroundClause):
                for head in kind.heads:
                    self.plain.setdefault(head, []).append((statement, grounding, kind))
            else:
                for name in kind:
                    self.general.setdefault(name, []).append((statement, grounding))

    def groundings_of(self, block: Block) -> list[Grounding]:
        return [each for each in self.groundings if each.block is block]

    def source_at(self, position: int) -> Source:
        return self._sources[bisect_right(self._bases, position) - 1]

    def of(self, statement: Statement, block: Block) -> list[Placed]:
        """The rules of a statement of any kind, for each ground call that instantiated its block."""
        return [placed for grounding in self.groundings_of(block) for placed in place(statement, grounding)]

    def deriving(self, predicate: Signature) -> list[Placed]:
        """The rules and externals with the predicate in their head. Plain facts are not among them."""
        plain = [placed for atom in self.plain_heads.get(predicate, ()) for placed, _ in self.plain_deriving(atom)]
        return [*self.general_deriving(predicate), *plain]

    def general_deriving(self, predicate: Signature) -> list[Placed]:
        """Those of them that only the grounder can instantiate."""
        if predicate not in self._deriving:
            self._deriving[predicate] = [
                placed
                for statement, grounding in self.general.get(predicate[0].removeprefix("-"), ())
                for placed in place(statement, grounding)
                if predicate in derived(placed.rule)
            ]
        return self._deriving[predicate]

    def plain_deriving(self, atom: str) -> Iterator[tuple[Placed, str]]:
        """The variable-free rules with the atom in their head, each with its kind. They are not parsed again."""
        for statement, grounding, ground in self.plain.get(atom, ()):
            yield Placed(statement, ground.rule(), grounding.call, 0, grounding.values(), {}), ground.kind

    def statements(self) -> Iterator[tuple[Statement, Grounding]]:
        """Every statement but the plain facts, once for each time that it was grounded."""
        return ((statement, each) for each in self.groundings for statement in each.block.statements)

    def has(self, kind: str) -> bool:
        """Whether a statement of some kind, such as `optimise`, was grounded."""
        return any(statement.kind == kind for statement, _ in self.statements())

    @cached_property
    def prefix(self) -> str:
        """A start for our own predicates and constants that the sources never use."""
        prefix = "_x"
        while any(prefix in source.code for source in self._sources):
            prefix += "x"
        return prefix

    @cached_property
    def constants(self) -> dict[str, str]:
        return {name: value for each in self.groundings for name, value in each.constants.items()}

    def is_data(self, name: str) -> bool:
        """Whether the atoms with this name can only be plain facts."""
        return not (self.shared or name.removeprefix("-") in self.general or name in self._plain_names)

    def has_only_facts(self, name: str) -> bool:
        """The same, where facts may also have intervals and pools."""
        general = self.general.get(name.removeprefix("-"), ())
        return not (self.shared or name in self._plain_names) and all(each.states_facts for each, _ in general)

    @cached_property
    def _plain_names(self) -> set[str]:
        return {atom.partition("(")[0] for atom in self.plain}

    @cached_property
    def plain_heads(self) -> dict[Signature, list[str]]:
        heads: dict[Signature, list[str]] = {}
        for atom in self.plain:
            heads.setdefault(signature(atom), []).append(atom)
        return heads

    @cached_property
    def plain_predicates(self) -> set[Signature]:
        """The predicates that plain rules derive."""
        return {signature(atom) for atom, rules in self.plain.items() if any(r[2].kind != "fact" for r in rules)}

    @cached_property
    def predicates(self) -> set[Signature]:
        """Every predicate that the grounded rules mention."""
        found = {signature(atom) for atom in self.facts}
        for statement, grounding in self.statements():
            plain = statement.is_rule and plain_rule(statement.code, grounding.constants)
            if plain:
                found.update(map(signature, (*plain.heads, *plain.positive, *[atom for _, atom in plain.negative])))
            elif statement.is_traced:
                for rule in statement.rules:
                    found.update(mentioned(rule))
        return found

    @cached_property
    def annotations(self) -> Mapping[str, Mapping[Signature, Sequence[Pattern]]]:
        """The patterns of the free-standing annotations, by kind and predicate."""
        found: dict[str, dict[Signature, list[Pattern]]] = {}
        for block, constants in zip(self.blocks, self.program.constants):
            for annotation in block.annotations:
                # An annotation holds once, or if it uses its part's parameters, once for each of their values.
                used = {term for pattern in annotation.patterns for term in _leaves(pattern.rule)}
                once = [Grounding(block, 0, constants, {})]
                for grounding in once if used.isdisjoint(block.part.parameters) else self.groundings_of(block):
                    for pattern in annotation.patterns:
                        _, atom, condition, terms = substitute(pattern.rule, grounding.values())
                        assert isinstance(atom, Atom)
                        patterns = found.setdefault(annotation.kind, {}).setdefault(atom.signature, [])
                        patterns.append(pattern._replace(atom=atom, condition=condition, terms=terms))
        return found

    @cached_property
    def annotations_test_answer(self) -> bool:
        """Whether one ground rule can have other sentences in another answer."""
        attached = [
            each for block in self.blocks for s in block.statements for each in (s.sentence, s.mute_body) if each
        ]
        patterns = [pattern for annotation in attached for pattern in annotation.patterns]
        patterns += [pattern for each in self.annotations.get("trace_not", {}).values() for pattern in each]
        return any(pattern.condition for pattern in patterns)

    @cached_property
    def has_shows(self) -> bool:
        """Whether the sources have a `#show`."""
        return any("#show" in source.code for source in self._sources)

    @cached_property
    def has_sentences(self) -> bool:
        """Whether a proof can have a sentence. The sentences of constraints appear only in conflicts."""
        statements = (statement for block in self.blocks for statement in block.statements)
        return "trace" in self.annotations or any(s.sentence and s.kind != "constraint" for s in statements)


def _classify(statement: Statement, constants: Mapping[str, str], block: Block) -> GroundClause | set[str]:
    """The statement as a plain rule, or else the names that its head might derive."""
    code = statement.code
    if statement.kind in ("constraint", "edge"):
        return set()
    plain = None if block.part.parameters else plain_rule(code, constants)
    return plain or set(re.findall(NAME, (re.sub(STRING, "", code) if '"' in code else code).partition(":-")[0]))


def _leaves(rule: Rule) -> list[Term]:
    terms = [*rule.extra, *[term for node in (rule.head, *rule.body) for term in terms_of(node)]]
    return [t.operator if isinstance(t, Operation) else t for t in subterms(terms) if isinstance(t, str | Operation)]


def place(statement: Statement, grounding: Grounding) -> list[Placed]:
    """A statement's rules as one ground call saw them."""
    values = grounding.values()
    key = "placed", grounding.call, tuple(values.items())
    if key not in statement.kept:
        placed = []
        for variant, rule in enumerate(statement.rules):
            leaves = _leaves(rule) if grounding.parameters or "@" in statement.code else []
            for leaf in leaves:
                if isinstance(leaf, str) and leaf[0] == "@":
                    values[leaf] = "@" + recorded_name(leaf[1:], statement, grounding.call)
            used = {name: str(value) for name, value in grounding.parameters.items() if name in leaves}
            placed.append(Placed(statement, substitute(rule, values), grounding.call, variant, values, used))
        statement.kept[key] = placed
    result: list[Placed] = statement.kept[key]
    return result


def preview(program: Program, calls: Sequence[Parts] = ()) -> Rules:
    """The rules that some ground calls would instantiate, by default clingo's own. The program is left as it is."""
    import copy

    if not calls and program.incmode:
        steps = [[("step", [Number(step)]), ("check", [Number(step)])] for step in range(1, PREVIEWED_STEPS + 1)]
        calls = [[("base", ()), ("check", [Number(0)])], *steps]
    twin = copy.copy(program)
    twin.calls, twin.constants, twin.functions = [], list(program.constants), copy.copy(program.functions)
    twin.functions.results = {}
    for parts in calls or [[("base", ())]]:
        twin.calls.append(Call(parts, len(twin.blocks), twin.groundings(parts)))
    return Rules(twin, len(twin.calls))

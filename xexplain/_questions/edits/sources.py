"""A program and what becomes of some of its facts in; the same program with edited sources, not yet grounded, out.

A source keeps its name, and each statement its line. Only the copies in memory change.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from clingo import Symbol

from ..._base.terms import split
from ..._program.loader import Loader
from ..._program.program import Program
from ..._read import lexer
from ..._read.plain import plain_facts
from ..._read.printer import Coder
from ..._read.source import Block, Include, Part, Source, Statement
from ..._read.syntax import Atom, Comparison, Function, Rule
from ..._semantics.clauses import Hoister
from .facts import Facts, Stated
from .inputs import ADDED

Replaced = Mapping[str, str | None]
"""For some facts, the atom that takes the place of each, or None."""


class Copy:
    """A program as it stood when this was made: enough to load it again, with edits, into another Control.

    With `stepwise` the ground calls are repeated too, and the externals are left as they were.
    """

    def __init__(self, program: Program, externals: Mapping[Symbol, bool | None], stepwise: bool) -> None:
        self._sources, self._blocks = list(program.sources), list(program.blocks)
        self._seen, self._base = program._seen, program._base
        calls = enumerate(program.calls if stepwise else ())
        self._calls = [(call.blocks, call.parts, program.functions.contexts.get(number)) for number, call in calls]
        self._assigned = dict(externals if stepwise else program.assigned)

    def load(
        self,
        program: Program,
        edited: Mapping[Source, Source] = {},
        added: Sequence[str] | None = None,
        assigned: Mapping[Symbol, bool] = {},
    ) -> None:
        """Put the sources into a new program."""
        blocks = {old: new for each in edited.items() for old, new in zip(*map(_blocks, each))}
        loader = Loader(self._seen, self._base, None)
        loader.sources = [edited.get(each, each) for each in self._sources]
        if added is not None:
            number = 1 + sum(each.name.startswith(ADDED) for each in self._sources)
            loader.add(ADDED + f"-{number}" * (number > 1) + ">", "\n".join(f"{atom}." for atom in added), Part())
        extra, done = loader.blocks, 0
        program.assigned = {**self._assigned, **assigned}
        for end, parts, context in [*self._calls, (len(self._blocks), None, None)]:
            loader.blocks, done = [blocks.get(each, each) for each in self._blocks[done:end]] + extra, end
            program.accept(loader)
            loader.sources, extra = [], []
            if parts is not None:
                program.ground(parts, context)
        if self._calls:
            program.assigned = {}


def _blocks(source: Source) -> list[Block]:
    return [each for each in source.items if isinstance(each, Block)]


def edited_sources(facts: Facts, replaced: Replaced) -> dict[Source, Source]:
    """A new source for each that states one of the facts."""
    statements: dict[Source, dict[int, dict[str, Stated]]] = {}
    for atom in replaced:
        for stated in facts.places[atom]:
            statements.setdefault(stated.block.source, {}).setdefault(stated.position, {})[atom] = stated
    return {source: _edited(source, places, facts, replaced) for source, places in statements.items()}


def _edited(source: Source, places: Mapping[int, Mapping[str, Stated]], facts: Facts, replaced: Replaced) -> Source:
    pieces: list[str] = []
    done = 0
    for position in sorted(places):
        start = position - source.base
        end = lexer.end_of_statement(source.code, start)
        old, statement = source.code[start:end], next(iter(places[position].values())).written
        if not isinstance(statement, Statement):
            written = {each.written: replaced[atom] for atom, each in places[position].items()}
            new = _pooled([written.get(atom, atom) for atom in plain_facts(old)])
        elif any(each.parameters for each in places[position].values()):
            new = _guarded(statement, places[position], replaced)
        else:
            atoms = [replaced.get(atom, atom) for atom, _ in facts.of_statement[statement]]
            new = _pooled(atoms) or "#true."  # an annotation must not pass on to the next rule
        first, *others = lexer.spaces(old).split("\n")
        pieces += source.text[done:start], "\n".join([new.ljust(len(first)), *others])
        done = end
    after = [each for before, each in zip(source.items, source.items[1:]) if isinstance(before, Include)]
    part, resume = source.items[0].part, after[0].part if after else Part()
    return Source(source.name, "".join([*pieces, source.text[done:]]), part, resume, source.base)


def _pooled(atoms: Sequence[str | None]) -> str:
    """One statement for some atoms with the same name, or nothing for none."""
    parts = [split(atom) for atom in dict.fromkeys(atoms) if atom]
    arguments = ";".join(",".join(each) for _, each in parts)
    return parts[0][0] + f"({arguments})" * bool(arguments) + "." if parts else ""


def _guarded(statement: Statement, places: Mapping[str, Stated], replaced: Replaced) -> str:
    """A fact with a `#program` parameter stands for others too, which must stay."""
    rules = []
    for rule in statement.rules:
        assert isinstance(rule.head, Atom)
        hoister = Hoister()
        head = hoister.literal(rule.head)
        others = [Comparison(0, (Function(head.name, head.arguments), atom), ("!=",)) for atom in places]
        rules.append(Coder().rule(Rule("rule", head, (*hoister.equations, *others))))
    new = [(replaced[atom], stated.guards) for atom, stated in places.items() if replaced[atom]]
    return " ".join([*rules, *[f"{atom} :- {', '.join(guards)}." for atom, guards in new]])

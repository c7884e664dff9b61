"""Finds the places where a program states its facts, and writes the patches that change them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence

from ..._base.records import NamedTuple
from ..._base.terms import NAME, split
from ..._findings.patch import Patch
from ..._program.functions import Results
from ..._program.program import Grounding
from ..._program.rules import Rules, place
from ..._read import lexer
from ..._read.plain import plain_facts, with_constants
from ..._read.printer import Coder
from ..._read.source import Block, Statement
from ..._read.syntax import Atom, Comparison, Function, Rule, Term
from ..._semantics.clauses import Hoister
from ..._semantics.terms import Terms

Replaced = Mapping[str, str | None]
"""For some facts, the atom that takes the place of each, or None."""


class Stated(NamedTuple):
    """One place that states a fact."""

    block: Block
    position: int
    written: str | Statement
    """A plain fact as it is written, or a statement with intervals, arithmetic, parameters or an annotation."""
    parameters: Mapping[str, Term] = {}
    """The values of the `#program` parameters under which it states the fact."""

    @property
    def place(self) -> tuple[str, int]:
        """Its file and line."""
        source = self.block.source
        return source.name, source.line(self.position - source.base)

    @property
    def guards(self) -> list[str]:
        """The comparisons that hold only for its values of the parameters."""
        return [f"{name}={value}" for name, value in self.parameters.items() if isinstance(value, str)]


class StatedFacts:
    """The facts that some groundings state. With `names`, it need only have those of these predicates."""

    def __init__(self, groundings: Iterable[Grounding], results: Results, names: Collection[str] | None = None) -> None:
        self.places: dict[str, list[Stated]] = {}
        self.of_statement: dict[Statement, list[tuple[str, Stated]]] = {}
        """All the facts of each statement that is no plain fact."""
        self._names, terms = names, Terms(results)
        for grounding in groundings:
            block, constants = grounding.block, grounding.constants
            for written, position in (*block.facts.items(), *block.repeats):
                if names is None or written.partition("(")[0] in names:
                    atom = with_constants(written, constants) if constants else written
                    self.places.setdefault(atom or written, []).append(Stated(block, position, written))
            for statement in block.statements:
                if statement.kind == "rule" and (names is None or any(n.lstrip("-") in statement.code for n in names)):
                    stated = Stated(block, statement.position, statement, grounding.parameters)
                    for atom in _facts_of(statement, grounding, terms):
                        self.places.setdefault(atom, []).append(stated)
                        self.of_statement.setdefault(statement, []).append((atom, stated))

    def under(self, rules: Rules) -> StatedFacts:
        """Those of the same predicates, in the program with other constants."""
        return StatedFacts(rules.groundings, rules.functions.results, self._names)


def _facts_of(statement: Statement, grounding: Grounding, terms: Terms) -> list[str]:
    heads = [each.rule.head for each in place(statement, grounding)] if statement.states_facts else []
    atoms = [terms.known(Function(h.name, h.arguments), {}) or () for h in heads if isinstance(h, Atom)]
    return list(dict.fromkeys([atom for each in atoms for atom in each]))


def may_move(atom: str, rules: Rules) -> bool:
    """Whether other constants may decide if the atom is a fact: some fact of that name is written with a constant."""
    if "facts with constants" not in rules.kept:
        blocks = [each.block for each in rules.groundings if each.constants]
        texts = [text for b in blocks for text in (*b.facts, *[s.code for s in b.statements if s.states_facts])]
        names = [re.findall(NAME, text) for text in texts]
        rules.kept["facts with constants"] = {each[0] for each in names if rules.constants.keys() & each[1:]}
    return re.findall(NAME, atom)[0] in rules.kept["facts with constants"]


def fact_patches(facts: StatedFacts, replaced: Replaced) -> list[Patch]:
    """A patch for each statement that states one of the facts. Each statement keeps its line."""
    statements: dict[int, dict[str, Stated]] = {}
    for atom in replaced:
        for stated in facts.places[atom]:
            statements.setdefault(stated.position, {})[atom] = stated
    return [_patch(places, facts, replaced) for places in statements.values()]


def _patch(places: Mapping[str, Stated], facts: StatedFacts, replaced: Replaced) -> Patch:
    block, position, statement, _ = next(iter(places.values()))
    source = block.source
    start = position - source.base
    end = lexer.end_of_statement(source.code, start)
    old = source.code[start:end]
    if not isinstance(statement, Statement):
        written = {each.written: replaced[atom] for atom, each in places.items()}
        new = _pooled([written.get(atom, atom) for atom in plain_facts(old)])
    elif any(each.parameters for each in places.values()):
        new = _guarded(statement, places, replaced)
    else:
        atoms = [replaced.get(atom, atom) for atom, _ in facts.of_statement[statement]]
        new = _pooled(atoms) or "#true."  # an annotation must not pass on to the next rule
    first, *others = lexer.spaces(old).split("\n")
    return Patch(source.name, start, end, "\n".join([new.ljust(len(first)), *others]))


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

"""Finds the statements at a place or about some atoms, each with the bodies under which it fires."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence

from ..._base.records import NamedTuple
from ..._base.terms import signature
from ..._base.words import listed
from ..._errors import InputError
from ..._program.answer_set import AnswerSet
from ..._program.rules import Placed, Rules
from ..._read.plain import pattern_of
from ..._read.source import Block, Source, Statement
from ..._read.syntax import (
    FALSE,
    AggregateLiteral,
    Atom,
    Disjunction,
    Literal,
    Rule,
    Theory,
    atoms_of,
    global_variables,
)
from ..._semantics.body import Evaluator
from ..._semantics.clauses import Hoister, head_match
from ..._semantics.requirements import guarded, head_fails
from ..._semantics.terms import Bindings

MOST_SEEDS = 40


class Trigger(NamedTuple):
    """One rule of a statement, as one ground call saw it. It fires where `body` holds."""

    kind: str
    placed: Placed
    body: tuple[Literal, ...]
    head: Atom | None = None
    """The atom that it then derives, if it is an ordinary rule."""


def statements_at(text: str, rules: Rules) -> list[tuple[Statement, Block]]:
    """The statements that `FILE:LINE` lies in. Plain facts are made statements here."""
    name, _, number = text.rpartition(":")
    if not (name and number.isascii() and number.isdigit() and len(number) < 10):
        raise InputError(f"a statement is named as FILE:LINE, such as encoding.lp:12, not as '{text}'")
    source, line = _source(name, rules.program.sources), int(number)
    blocks = [block for block in rules.program.blocks if block.source is source]
    written = [(each, block) for block in blocks for each in block.statements if _has_body(each)]
    facts = [(at - source.base, atom, block) for block in blocks for atom, at in (*block.facts.items(), *block.repeats)]
    found = [(each, block) for each, block in written if each.line <= line <= each.end_line]
    for start, atom, block in facts:
        if source.line(start) == line:
            found.append((Statement(source, start, start), block))
            found[-1][0].code = f"{atom}."
    if not found:
        lines = {*[each.line for each, _ in written], *[source.line(start) for start, _, _ in facts]}
        near = f"; the nearest is at line {min(sorted(lines), key=lambda each: abs(each - line))}" if lines else ""
        raise InputError(f"there is no rule, fact or constraint on this line{near}", source.name, line)
    return sorted(found, key=lambda each: each[0].start)


def _has_body(statement: Statement) -> bool:
    return statement.is_traced or statement.kind == "optimise" or statement.shows_term


def _source(name: str, sources: Sequence[Source]) -> Source:
    """The source of that name or path, or else the only one whose path ends so."""
    tests: tuple[Callable[[str], bool], ...] = (
        lambda each: each == name or each == f"<{name}>" or (name == "-" and each == "<stdin>"),
        lambda each: os.path.abspath(each) == os.path.abspath(name),
        lambda each: os.path.normpath(each).endswith(os.sep + os.path.normpath(name)),
    )
    for test in tests:
        found = [each for each in sources if test(each.name)]
        if len({each.name for each in found}) > 1:
            raise InputError(f"'{name}' could be any of {listed([each.name for each in found])}")
        if found:
            return found[0]
    raise InputError(f"the program has no file '{name}': its files are {listed([each.name for each in sources])}")


def triggers(statement: Statement, block: Block, rules: Rules, bounds: bool = False) -> Iterator[Trigger]:
    """What makes the statement fire. With `bounds`, only its requirements: a choice fires by breaking its bounds."""
    for placed in rules.of(statement, block):
        requirement = (
            guarded(placed.rule, False) if statement.is_rule and not isinstance(placed.rule.head, Theory) else None
        )
        if requirement and (bounds or requirement.kind == "constraint"):
            rule = requirement.rule
            yield Trigger(requirement.kind, placed, (*rule.body, *requirement.equations, *head_fails(rule.head)))
        elif not bounds:
            yield _deriving(placed)


def _deriving(placed: Placed) -> Trigger:
    hoister, rule = Hoister(1000), placed.rule
    body = hoister.body(rule.body)
    head = hoister.literal(rule.head) if isinstance(rule.head, Atom) else None
    defined = hoister.defined(head.arguments if head else rule.extra * (rule.head == FALSE))
    kind = _kind(rule) if placed.statement.is_rule else placed.statement.kind
    return Trigger(kind, placed, (*body, *hoister.equations, *defined), head if kind in ("rule", "fact") else None)


def _kind(rule: Rule) -> str:
    if isinstance(rule.head, AggregateLiteral | Disjunction):
        return "choice" if isinstance(rule.head, AggregateLiteral) else "disjunction"
    return "rule" if rule.body else "fact"


def requirements_on(atoms: Sequence[str], rules: Rules) -> list[tuple[Statement, Block]]:
    """The statements that may be constraints or bounds on the atoms, as far as their text shows."""
    mention = re.compile("|".join({re.escape(signature(atom)[0].lstrip("-")) for atom in atoms})).search
    found = {statement: each.block for statement, each in rules.statements() if statement.is_rule}
    return [(statement, block) for statement, block in found.items() if mention(statement.code)]


def seeds(trigger: Trigger, atoms: Sequence[str], answer: AnswerSet) -> list[Bindings]:
    """For each way in which the trigger mentions one of the atoms, the values that this gives its variables."""
    terms, outer = Evaluator(answer), global_variables(trigger.body)
    written = [atom for literal in trigger.body for atom in atoms_of(literal)]
    found: list[Bindings] = []
    for goal in map(pattern_of, atoms):
        for atom in written:
            if match := head_match(terms, atom, goal):
                seed = {name: value for name, value in match[0].items() if name in outer}
                found += [] if seed in found else [seed]
        if len(found) >= MOST_SEEDS:
            break
    return found

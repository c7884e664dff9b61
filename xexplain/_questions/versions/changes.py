"""Finds the statements that only one version has, and traces the atoms in which two answer sets differ to them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence

from ..._base import deadline
from ..._base.components import components
from ..._base.terms import NAME, STRING, Signature, natural, signature, slashed
from ..._findings.versions import Differing, Shift
from ..._graph import Node
from ..._program.answer_set import AnswerSet
from ..._read.source import Statement
from ..._read.syntax import derived, mentioned
from ..._semantics.voice import Voice
from ..context import Context
from ..terms import proofs_of
from .search import predicate_of

MOST_TRACED = 200
"""For each predicate, so many atoms that differ are followed down."""

Sided = tuple[int, str]
"""An atom that only one answer set has: 0 is this version's, and 1 the other's."""

_TOKENS = re.compile(rf"{STRING}|[\w']+|\S").findall


class StatementDiff:
    """The statements and facts of each version that the other lacks, whatever their layout and order."""

    def __init__(self, contexts: Sequence[Context]) -> None:
        self._rules = rules = [each.state.rules for each in contexts]
        self._voices = [Voice(each.state.no_atoms(), each.options.muting) for each in contexts]
        self._written = [
            {each: (block.part, *_TOKENS(each.code)) for block in own.blocks for each in block.statements}
            for own in rules
        ]
        keys = [set(each.values()) for each in self._written]
        self._own = [[s for s, key in self._written[side].items() if key not in keys[1 - side]] for side in (0, 1)]
        self._facts = [{atom for block in own.blocks for atom in block.facts} for own in rules]
        self._at = [{(*s.place[:2], s.source.column(s.start, s.line)): s for s in each} for each in self._written]
        values = [each.constants for each in rules]
        self._constants = {name for each in values for name in each if values[0].get(name) != values[1].get(name)}

    def all(self) -> Iterator[Differing]:
        for side, rules in enumerate(self._rules):
            yield from (self._record(side, each) for each in self._own[side])
            for block in rules.blocks:
                for atom in [each for each in block.facts if each not in self._facts[1 - side]]:
                    line = block.source.line(block.facts[atom] - block.source.base)
                    yield Differing(block.source.name, line, not side, f"{atom}.", self._mutes(atom))

    def _mutes(self, atom: str) -> bool:
        return any(each.muted(atom) for each in self._voices)

    def _record(self, side: int, statement: Statement) -> Differing:
        muted = any(each.may_mute(statement) for each in self._voices)
        return Differing(*statement.place[:2], not side, statement.one_line, muted)

    def statement(self, side: int, node: Node) -> Statement | None:
        """That of a step. A plain fact has none."""
        return self._at[side].get((node.file or "", node.line or 0, node.column or 0))

    def causes(self, side: int, node: Node) -> list[Differing]:
        """What sets a step apart from the other version's rules: its statement, or the constants in that."""
        statement = self.statement(side, node)
        code = statement.code if statement else self._rules[side].program.texts.get(node.file or "", "")
        if statement is None:
            code = code.split("\n")[(node.line or 1) - 1]
        names = self._constants.intersection(re.findall(NAME, code))
        found = [each for each in self._own[side] if each is statement or (names and _subject(each) & names)]
        if names and not found:  # its constants are defined by others
            found = [each for each in self._own[side] if each.kind == "const"]
        if not found and statement is None and node.file and node.line:
            return [Differing(node.file, node.line, not side, f"{node.atom}.", self._mutes(node.atom))]
        return [self._newest(side, each) for each in found]

    def _newest(self, side: int, statement: Statement) -> Differing:
        """For a statement of the other version, the one that has taken its place here, if that is clear."""
        subject = _subject(statement)
        heirs = [each for each in self._own[0] if subject and _subject(each) == subject] if side else []
        return self._record(0, heirs[0]) if len(heirs) == 1 else self._record(side, statement)


def _subject(statement: Statement) -> set[object]:
    """What a statement defines."""
    if statement.kind == "const":
        return {statement.subject}
    return {each for rule in statement.rules for each in derived(rule)} if statement.is_rule else set()


def shifts(
    diff: StatementDiff, contexts: Sequence[Context], observed: Sequence[Collection[str]], muted: Collection[str]
) -> Iterator[Shift]:
    """How two answer sets differ in each observed predicate. `contexts` are about them, and `observed` their atoms."""
    only = [sorted(set(observed[side]).difference(observed[1 - side]), key=natural) for side in (0, 1)]
    for predicate in sorted({predicate_of(atom) for each in only for atom in each}):
        gained, lost = (tuple([atom for atom in each if predicate_of(atom) == predicate]) for each in only)
        causes, through = _traced(diff, contexts, [(0, atom) for atom in gained] + [(1, atom) for atom in lost])
        yield Shift(
            change="change" if gained and lost else "gain" if gained else "lose",
            predicate=spelled(predicate),
            gained=gained,
            lost=lost,
            by=tuple(causes),
            through=tuple([spelled(each) for each in through if each != predicate]),
            muted=all(atom in muted for atom in (*gained, *lost)),
        )


def spelled(predicate: Signature) -> str:
    return slashed(predicate) if predicate[0] else "other terms"


def _traced(
    diff: StatementDiff, contexts: Sequence[Context], starts: Sequence[Sided]
) -> tuple[list[Differing], list[Signature]]:
    """The causes below some atoms, and the predicates on the way to them. It follows only atoms that one side lacks."""
    above: dict[Sided, list[Sided]] = {each: [] for each in starts[:MOST_TRACED]}
    queue, causes, leading = list(above), set[Differing](), list[Sided]()
    nodes: list[dict[str, Node]] = [{}, {}]
    for side, atom in queue:
        deadline.check()
        if atom not in nodes[side]:
            nodes[side].update({each.atom: each for each in proofs_of(contexts[side], [atom])})
        if (node := nodes[side].get(atom)) is None:
            continue
        if own := diff.causes(side, node):
            causes.update(own)
            leading.append((side, atom))
        ours, theirs = contexts[side].answer, contexts[1 - side].answer
        negated = [each.literal.removeprefix("not ") for each in node.conditions]
        below = [(side, each) for each in node.premises if each not in theirs.atoms]
        below += [(1 - side, each) for each in negated if each in theirs.atoms and each not in ours.atoms]
        if not (below or own) and node.kind != "choice":
            below = [(1 - side, each) for each in _further(diff.statement(side, node), ours, theirs)]
        for each in below:
            queue += [each] * (each not in above and len(queue) < 2 * MOST_TRACED)
            above.setdefault(each, []).append((side, atom))
    between = {each for group in components(leading, above.__getitem__) for each in group}
    public = [atom for side, atom in queue if (side, atom) in between and not contexts[side].voice.muted(atom)]
    return sorted(causes), list(dict.fromkeys(map(signature, public)))


def _further(statement: Statement | None, ours: AnswerSet, theirs: AnswerSet) -> list[str]:
    """The atoms that only they have, of the predicates that a statement reads. An aggregate may count them."""
    rules = statement.rules if statement else ()
    read = {each for rule in rules for each in mentioned(rule)}.difference(*map(derived, rules))
    return [atom for predicate in sorted(read) for atom in theirs.of(predicate) if atom not in ours.atoms]

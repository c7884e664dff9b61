"""Turns rewritings of the heaviest statements into advice: patches that were checked, with the size that they save."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from itertools import count
from typing import Any

from ..._base import deadline
from ..._base.forked import Forked, Overran
from ..._base.records import NamedTuple
from ..._base.terms import Signature
from ..._errors import XexplainError
from ..._findings.patch import Patch
from ..._findings.profile import Saving, StatementLoad
from ..._program.answer_set import ProgramState
from ..._program.patching import Original, patched_state
from ..._read.printer import Printer
from ..._read.source import Statement
from ..._read.syntax import Atom, Rule, atoms_of, derived, mentioned
from ..._semantics.predicates import Predicates
from ..._semantics.shown import showing
from ..._variants.drafts import Draft
from ..context import Context
from ..hints import passage_of
from ..versions import VersionPair
from .reading import LARGE, MOST_EXPLAINED, ForkedReading, Reading, size_of
from .rewritings import rewritings, unfolded
from .spread import assignments

_LEAST_SHARE = 0.1
"""A statement with less of the ground program gets no advice."""
_MOST_LEFT = 0.75
"""Nor is a rewriting advised that leaves more than this of the size."""


class Proposal(NamedTuple):
    """A rewriting, as the new text of each statement that it changes."""

    kind: str
    subject: str
    texts: Mapping[Statement, str]
    dropped: Signature | None = None
    """The predicate that it does away with."""


class Adviser:
    """`propose` needs the first reading's atoms, and `advice` is best left until that has been closed."""

    def __init__(self, context: Context, reading: Reading, functions: Callable[[int], Any]) -> None:
        self._context, self._state, self._voice, self._functions = context, reading.state, reading.voice, functions
        self._rules = rules = reading.rules
        self._placed = {each.position: (each, grounding) for each, grounding in rules.statements()}
        self._predicates = Predicates(rules)
        self._loads: Mapping[int, StatementLoad] = {}
        self._proposals: list[tuple[Statement, Proposal, dict[str, bool]]] = []
        self._unfinished: StatementLoad | None = None

    def propose(self, copy: ForkedReading, unfinished: StatementLoad | None) -> None:
        self._loads, self._unfinished = copy.call("counts"), unfinished
        least = max(LARGE, _LEAST_SHARE * sum(map(size_of, self._loads.values())))
        for position, load in list(self._loads.items())[:MOST_EXPLAINED]:
            if (size_of(load) >= least or load == unfinished) and position in self._placed:
                for each in self._proposals_for(statement := self._placed[position][0]):
                    deadline.check()
                    if sample := copy.call("sample", [it.position for it in each.texts], each.dropped):
                        self._proposals.append((statement, each, sample))

    def _is_plain(self, statement: Statement) -> bool:
        calls = "&" in statement.code or re.search(r"@\s*[a-z_][\w']*\s*\(", statement.code)
        return len(statement.rules) == 1 and not (calls or self._voice.may_mute(statement))

    def _is_recursive(self, rule: Rule) -> bool:
        used, recursive = [atom.signature for each in rule.body for atom in atoms_of(each)], self._predicates.recursive
        return any(recursive(head, each) for head in derived(rule) for each in used)

    def _proposals_for(self, statement: Statement) -> Iterator[Proposal]:
        if not (statement.is_rule and self._is_plain(statement)):
            return
        rule, sources, passage = statement.rules[0], self._rules.program.sources, passage_of(statement)
        for name in dict.fromkeys([*derived(rule), *[each.signature for x in rule.body for each in atoms_of(x)]]):
            yield from self._without(name)
        stem = f"{(mentioned(rule) or [('part', 0)])[-1][0].lstrip('-')}_part"
        names = (f"{stem}{number or ''}" for number in count(len(self._proposals)))
        fresh = next(name for name in names if not any(name in each.code for each in sources))
        parameters = self._placed[statement.position][1].block.part.parameters
        for each in rewritings(rule, fresh, self._is_recursive(rule)):
            if len(each.rules) == 1 or not parameters:  # a new predicate would be defined again in each step
                edits = [patch for old, new in each.retyped for patch in passage.replacing(old, new)]
                text = passage.fix(edits).quote if edits else ""
                yield Proposal(each.kind, each.subject, {statement: text or _text(each.rules)})

    def _without(self, predicate: Signature) -> Iterator[Proposal]:
        """Do away with `total(S) :- S = #sum {...}.`, if it is not shown and all that read it can do without."""
        defining = [each.statement for each in self._rules.deriving(predicate)]
        if len(defining) != 1 or not self._is_plain(definition := defining[0]) or showing(self._rules, predicate):
            return
        rule = definition.rules[0]
        name = next((name for _, name in assignments(rule)), None)
        stated = any(atom.partition("(")[0] == predicate[0] for atom in self._rules.facts) if name else False
        if name and definition.is_rule and isinstance(rule.head, Atom) and not (stated or self._is_recursive(rule)):
            naming = [each for each, _ in self._placed.values() if predicate[0] in each.code and each is not definition]
            users = [each for each in naming if any(predicate in mentioned(it) for it in each.rules)]
            fit = all((each.is_rule or each.kind == "optimise") and self._is_plain(each) for each in users)
            new = {each: unfolded(each.rules[0], rule) for each in users if fit}
            if new and all(own and all(predicate not in mentioned(it) for it in own) for own in new.values()):
                texts = {definition: "", **{each: _text(own) for each, own in new.items()}}
                yield Proposal("aggregate", name, texts, predicate)

    def advice(self) -> Iterator[Saving]:
        """For each statement, the first proposal that saves enough and passes the check."""
        done: set[Statement] = set()
        for statement, proposal, sample in self._proposals:
            deadline.check()
            if done.isdisjoint(proposal.texts):
                with suppress(XexplainError, Overran):
                    if (saving := self._measured(statement, proposal)) and self._is_same(proposal, sample):
                        done.update(proposal.texts)
                        yield saving._replace(checked_on=len(sample))

    def _measured(self, heavy: Statement, proposal: Proposal) -> Saving | None:
        """Ground the new statements, with only the rules that they rest on."""
        patches = [passage_of(each).becomes(text) for each, text in proposal.texts.items()]
        state = patched_state(self._state, patches)
        new = _written_by(patches, state)
        below = Predicates(state.rules).below([name for each in new for rule in each.rules for name in mentioned(rule)])
        kept = {*new, *[placed.statement for each in below for placed in state.rules.deriving(each)]}
        reading = Reading(
            state, None, self._functions, lambda x: x in kept or x.kind in ("const", "theory"), solves=False
        )
        with closing(ForkedReading(reading)) as copy:
            if copy.profile(0, explains=False).stopped:
                return None
            counts = copy.call("counts")
        old, now = [self._loads[each.position] for each in proposal.texts], [counts[each.position] for each in new]
        if self._unfinished not in old and sum(map(size_of, now)) > _MOST_LEFT * sum(map(size_of, old)):
            return None
        rules = sum(each.rules for each in old), sum(each.rules for each in now)
        literals = sum(each.literals for each in old), sum(each.literals for each in now)
        after = "\n".join(filter(None, proposal.texts.values()))
        return Saving(proposal.kind, *heavy.place[:2], proposal.subject, after, tuple(patches), rules, literals)

    def _is_same(self, proposal: Proposal, sample: Mapping[str, bool]) -> bool:
        with closing(Forked(self)) as copy:
            texts = "\n".join(each.code for each in proposal.texts), "\n".join(proposal.texts.values())
            return bool(copy.call("compare", texts, next(iter(proposal.texts)).position, sample))

    def compare(self, texts: Sequence[str], position: int, sample: Mapping[str, bool]) -> bool | None:
        """Whether two texts are the same version, as `--against` has it, if the sample's guessed atoms are free."""
        given = "".join(f"{atom}.\n" if fact else f"{{ {atom} }}.\n" for atom, fact in sample.items())
        constants = {**self._rules.constants, **{k: str(v) for k, v in self._placed[position][1].parameters.items()}}
        empty = Draft(self._rules.program, Original([], [], (set(), 0), (), {}), constants)
        drafts = [empty._replace(patches=(Patch("<advice>", 0, 0, given + text),)) for text in texts]
        return VersionPair(list(map(self._context.of, drafts)), ()).apart(0).same


def _text(rules: Sequence[Rule]) -> str:
    printer, lines = Printer(), []
    for rule in rules:
        terms = list(map(printer.term, rule.extra))
        weak = terms and f":~ {printer.body(rule.body)}. [{terms[0]}@{','.join(terms[1:])}]"
        lines.append(weak or printer.rule(rule))
    return "\n".join(lines)


def _written_by(patches: Sequence[Patch], state: ProgramState) -> list[Statement]:
    """The statements of a patched program that lie in the patches' text."""
    spans = []
    for patch in patches:
        earlier = [each for each in patches if each.file == patch.file and each.start < patch.start]
        start = patch.start + sum(len(each.text) - (each.end - each.start) for each in earlier)
        spans.append((patch.file, range(start, start + len(patch.text))))
    statements = dict.fromkeys(each for each, _ in state.rules.statements())
    return [each for each in statements if any(each.source.name == file and each.start in span for file, span in spans)]

"""Makes the records that name inputs, their new values and goals, with the program's sentences."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cached_property

from ..._base.terms import NAME
from ..._findings.edits import Claim, Edit, Number
from ..._program.answer_set import AnswerSet, ProgramState
from ..._program.constants import definitions, outside_constants
from ..._read.annotations import SETTING
from ..._read.source import Statement
from ..._search.prover import Prover
from ..._semantics.redaction import public_sources
from ..._semantics.voice import Voice
from .facts import StatedFacts
from .inputs import Input, answer_of, atoms_after, with_argument
from .numbers import Tightened, beyond

MOST_TRACED = 50
_MARK = "1987654320"
"""Stands in for a number, to find its place in a sentence."""


class Claims:
    """Says things of atoms in the words that they have in one answer set, or else among the facts."""

    def __init__(
        self, state: ProgramState, mute: Sequence[str] | None, facts: StatedFacts | None, answer: AnswerSet | None
    ) -> None:
        index, self._is_model = state.rules, answer is not None and answer.stable is not False
        guessed = answer is None
        if answer is None:
            tests = any(p.condition for kind in index.annotations.values() for each in kind.values() for p in each)
            answer = answer_of({*index.facts, *(facts.places if facts else ())} if tests else (), state)
        self._state, self._facts, self._answer, self._mute = state, facts, answer, mute
        self._voice = Voice(answer, mute).for_any_answer() if guessed else Voice(answer, mute)

    def claim(self, atom: str, true: bool = True) -> Claim:
        if setting := SETTING.fullmatch(atom):
            return self._constant(atom, setting[1])
        places = self._facts.places.get(atom, ()) if self._facts else ()
        told = [*self._voice.text(atom)]
        for block, _, written, _ in places:
            if isinstance(written, Statement) and written.sentence:
                values = self._state.rules.groundings_of(block)[0].values()
                told = [*self._voice.of_rule(written.sentence, values, {}), *told]
        both = self._voice.text(atom, False), tuple(dict.fromkeys(told))
        file, line = places[0].place if places else (None, None)
        return Claim(atom, true, both[true], both[not true], self._voice.muted(atom), file, line)

    def _constant(self, setting: str, name: str) -> Claim:
        """A constant is muted if it stands anywhere that is muted in the sources."""
        program = self._state.rules.program
        stated = None if name in outside_constants(program) else definitions(program.blocks).get(name)
        file, line = stated.place[:2] if stated else (None, None)
        uses = [re.findall(NAME, " ".join(each.values())).count(name) for each in (self._public, program.texts)]
        return Claim(setting, True, self._text(setting), (), uses[0] != uses[1], file, line)

    @cached_property
    def _public(self) -> Mapping[str, str]:
        return public_sources(self._state.rules.program, self._mute)

    def _text(self, atom: str) -> tuple[str, ...]:
        setting = SETTING.fullmatch(atom)
        return self._voice.text(f"{setting[1]}=({setting[2]})" if setting else atom)

    def derived(self, atom: str, true: bool = True) -> Claim:
        """The same, with the sentence of a rule that derives the atom in this answer set."""
        claim = self.claim(atom, true)
        if not (self._prover and atom in self._answer.atoms):
            return claim
        supports = self._prover.supports([atom]).get(atom, ())
        said = [text for support in supports[:1] for text in self._prover.node(support).text]
        return claim._replace(rule_text=tuple(text for text in said if text not in claim.text + claim.opposite))

    def of_all(self, atoms: Sequence[str]) -> tuple[Claim, ...]:
        """Of shown atoms and terms. Only the first few are traced to their rules."""
        return (*map(self.derived, atoms[:MOST_TRACED]), *map(self.claim, atoms[MOST_TRACED:]))

    @cached_property
    def _prover(self) -> Prover | None:
        return Prover(self._answer) if self._is_model and self._state.rules.has_sentences else None

    def phrase(self, atom: str, path: tuple[int, ...], value: int) -> tuple[str, str] | None:
        """The atom's sentence before and after one of its numbers."""
        marked = self._text(with_argument(atom, path, _MARK))
        said = self._text(atom)
        pieces = [text.split(_MARK) for text in marked]
        return next(((each[0], each[1]) for each in pieces if len(each) == 2 and str(value).join(each) in said), None)


def edits_of(found: Tightened, order: Sequence[Input], now: Claims, then: Claims) -> tuple[Edit, ...]:
    """The edits of a way. `now` speaks of the program as it is, and `then` of the edited one."""
    after, edits = atoms_after(found.values), []
    for each in filter(found.values.__contains__, order):
        before = now.claim(each.atom, each.true)
        if not each.path:
            edits.append(Edit(each.edit, before, then.claim(each.atom, not each.true), each.kind))
        elif atom := after[each.atom]:
            edits.append(Edit("set", before, then.claim(atom), each.kind, _number(each, atom, found, then)))
    return tuple(edits)


def _number(each: Input, atom: str, found: Tightened, claims: Claims) -> Number:
    value, until = found.values[each], found.until.get(each)
    further = beyond(each, value)
    if until is None or until == value:
        relation, until = "=", None
    elif until != further[-1] or until not in (each.ranges[0][0], each.ranges[-1][-1]):
        relation = ".."
    else:
        relation = ">=" if value > each.now else "<="
    start, _, end = with_argument(atom, each.path, "\n").partition("\n")
    phrase = claims.phrase(atom, each.path, value)
    return Number(each.now, value, (start, end), phrase, relation, until, each not in found.unproven)

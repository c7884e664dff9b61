"""Turns edits, as the user writes them, into patches, and says what they change in the answer."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from ..._base.options import Options
from ..._base.records import NamedTuple
from ..._base.terms import NAME, is_number, natural, parse, signature, split, split_list
from ..._base.words import listed
from ..._errors import InputError
from ..._findings.edits import Claim, Edit, Way, WhatIf
from ..._findings.patch import Patch
from ..._graph import View
from ..._program.answer_set import AnswerSet, ProgramState
from ..._program.constants import definitions, redefined
from ..._program.patching import load_patched, original, patched_state, with_followers
from ..._program.program import Program
from ..._read.annotations import SETTING
from ..._read.plain import pattern_of
from ..._read.syntax import ANONYMOUS, subterms
from ..._semantics.goals import Goal, goal_of
from ..._semantics.terms import fits
from ..context import Context
from .claims import Claims
from .facts import StatedFacts, fact_patches
from .inputs import ADDED, Input, Inputs, argument, value_of, with_argument

Solved = tuple[str, AnswerSet | None]
"""clingo's word for a program, and its first answer."""


class SupposeQuestion(NamedTuple):
    """What some edits would do to the program's sources. Raises `InputError` for one that cannot be made."""

    edits: str
    stepwise: bool = False
    """Whether the user made the ground calls, so that the edited program must repeat them."""
    exact: bool = False
    """Whether an atom replaces only a fact that the edits drop."""

    def ask(self, context: Context) -> Iterator[Supposition]:
        state = context.state
        program = state.rules.program
        if state.scenario.opaque or any(call.foreign for call in program.calls):
            cause = state.scenario.opaque or "some of its atoms did not go through the explainer"
            raise InputError(f"this program cannot be edited: {cause}")
        settings, others = split_edits(self.edits)
        constants = _constants(settings, state)
        literals = goal_of(others, state) if others.strip() else ()
        inputs = Inputs(state, context.options.inputs, by_default=False)
        yield Supposition(state, constants, literals, inputs, self.stepwise, self.exact)


def split_edits(edits: str) -> tuple[list[tuple[str, str]], str]:
    """The constants that some edits set, each with its value as it is written, and the text of the other edits."""
    pieces = [(each, SETTING.fullmatch(each)) for each in split_list(edits)]
    return [(match[1], match[2]) for _, match in pieces if match], ",".join(x for x, match in pieces if not match)


def _constants(settings: Sequence[tuple[str, str]], state: ProgramState) -> dict[str, str]:
    """Each value as clingo spells it. One that is written with constants has their old values."""
    found: dict[str, str] = {}
    for name, text in settings:
        subject = f"the edit '{name}={text}'"
        value_of(name, state.rules.program, subject)
        values = []
        with suppress(InputError):
            values = split(goal_of(f"value(({text}))", state)[0].atom)[1] if text else []
        if len(values) != 1 or parse(values[0]) is None:
            raise InputError(f"{subject} must give the constant one value, as in {name}=14")
        if found.setdefault(name, values[0]) != values[0]:
            raise InputError(f"the edits give {name} two values")
    return found


class Supposition:
    """Some edits of one program: which facts go or are replaced, which are added, and which externals are flipped.

    The constants change first, so the other edits are of the facts that the program has with their new values.
    """

    def __init__(
        self,
        state: ProgramState,
        constants: Mapping[str, str],
        literals: Goal,
        inputs: Inputs,
        stepwise: bool,
        exact: bool,
    ) -> None:
        self.unedited, self._state, self._inputs = original(state, stepwise), state, inputs
        self._constants = constants
        self.freed = with_followers(state.rules, constants).keys() if state.rules.program.shared else constants.keys()
        """The constants for which the edited program's Control must have no `-c`."""
        index = (patched_state(state, (), constants) if constants else state).rules
        self._facts = StatedFacts(
            index.groundings, index.functions.results, {signature(each.atom)[0] for each in literals}
        )
        self._replaced: dict[str, str | None] = {}
        self._added: list[str] = []
        self._flipped: dict[str, bool] = {}
        wanted = [each.atom for each in literals if each.true]
        for atom in [atom for each in literals if not each.true for atom in self._matches(each.atom)]:
            if atom in wanted:
                raise InputError(f"the edits both add and drop {atom}")
            self._drop(atom)
        for atom in wanted:
            self._add(atom, wanted, exact)

    def load(self, program: Program) -> None:
        """Put the edited sources into a new program."""
        assigned = {self._inputs.externals[atom]: value for atom, value in self._flipped.items()}
        number = 1 + sum(each.name.startswith(ADDED) for each in self.unedited.sources)
        name = f"{ADDED}-{number}>" if number > 1 else f"{ADDED}>"
        stated, lines = definitions(self.unedited.blocks), [f"{atom}." for atom in self._added]
        lines += [f"#const {each}={value}." for each, value in self._constants.items() if each not in stated]
        patches = [redefined(stated[each], value) for each, value in self._constants.items() if each in stated]
        patches += [*fact_patches(self._facts, self._replaced), Patch(name, 0, 0, "\n".join(lines))]
        load_patched(program, self.unedited, patches, assigned)

    def effect(self, before: Solved, after: Solved, options: Options) -> WhatIf:
        """How the edited program's answer differs from the one that there was."""
        (_, old), (_, new) = before, after
        now = Claims(self._state, options.muting, self._facts, old)
        then = Claims(new.state if new else self._state, options.muting, self._facts, new)
        edits = [
            Edit("set", now.claim(f"{name}={own}"), now.claim(f"{name}={value}"), "constant")
            for name, value in self._constants.items()
            if value != (own := self._state.rules.program.constant(name))
        ]
        edits += [
            Edit("set" if atom else "remove", now.claim(was), then.claim(atom or was, bool(atom)))
            for was, atom in self._replaced.items()
        ]
        for atom, true in (*dict.fromkeys(self._added, True).items(), *self._flipped.items()):
            kind = "external" if atom in self._flipped else "fact"
            edit = Edit("add" if true else "remove", now.claim(atom, not true), then.claim(atom, true), kind)
            like = self._beside(atom) if kind == "fact" else None
            edits.append(edit._replace(beside=now.claim(like)) if like else edit)
        edited = {claim.atom for edit in edits for claim in (edit.before, edit.after)}
        was, is_ = (set(old.shown), set(new.shown)) if old and new else (set(), set())
        gained, lost = (sorted(each - edited, key=natural) for each in (is_ - was, was - is_))
        costs = tuple(old.cost) if old else (), tuple(new.cost) if new else ()
        beside = tuple(dict.fromkeys(edit.beside for edit in edits if edit.beside))
        found = (*then.of_all(gained), *_values(new, old)), (*now.of_all(lost), *_values(old, new)), costs, beside
        shown = not edited.isdisjoint(was ^ is_)
        return WhatIf(Way(tuple(edits)), before[0], after[0], *found, View(full=options.full), shown)

    def _matches(self, text: str) -> list[str]:
        """The facts and externals that `not` can drop."""
        pattern = pattern_of(text)
        atoms = [
            each for each in (*self._facts.places, *self._inputs.externals) if signature(each) == pattern.signature
        ]
        found = [each for each in atoms if fits(pattern, each)]
        if not found and all(each.atom != text for each in self._inputs.all):
            there = f"the program has {listed(atoms, 3)}" if atoms else "only those can be dropped"
            raise InputError(f"the edit 'not {text}' matches no fact or external: {there}")
        return found

    def _drop(self, atom: str) -> None:
        if atom in self._facts.places:
            self._replaced[atom] = None
        elif self._state.scenario.externals[self._inputs.externals[atom]]:
            self._flipped[atom] = False

    def _add(self, atom: str, wanted: Sequence[str], exact: bool) -> None:
        pattern = pattern_of(atom)
        if ANONYMOUS in subterms(pattern.arguments) or parse(atom) is None:
            raise InputError(f"the edit '{atom}' cannot be added: give each argument a value")
        if atom in self._facts.places:
            return
        if atom in self._inputs.externals:
            self._flipped.update({} if self._state.scenario.externals[self._inputs.externals[atom]] else {atom: True})
            return
        if pattern.signature not in self._inputs.predicates and not self._is_named_elsewhere(pattern.name):
            raise InputError(f"the edit '{atom}' cannot be added: {self._inputs.why_nothing(pattern)}")
        ranged = [each for each in self._ranged_over(atom) if each not in wanted and not self._replaced.get(each)]
        old = [each for each in ranged if each in self._replaced] or ([] if exact else ranged)
        if len(old) > 1 and old[0] not in self._replaced:
            raise InputError(
                f"the edit '{atom}' could replace {listed(old, 3)}: say which, as in '{atom}, not {old[0]}'"
            )
        if old:
            self._replaced[old[0]] = atom
        else:
            self._added.append(atom)

    def _is_named_elsewhere(self, name: str) -> bool:
        """Whether no grounded rule has the name, but a directive or a part that is yet to be grounded does."""
        if any(name == other for other, _ in self._inputs.predicates):
            return False
        blocks = self.unedited.blocks
        texts = [text for block in blocks for text in (*block.facts, *[each.code for each in block.statements])]
        return any(name.lstrip("-") in re.findall(NAME, text) for text in texts if name.lstrip("-") in text)

    def _ranged_over(self, atom: str) -> list[str]:
        """The facts that differ from the atom only in arguments that have a range."""
        numbers: dict[str, list[Input]] = {}
        for each in self._inputs.all:
            if each.path and each.atom in self._facts.places and _shape(each.atom) == _shape(atom):
                numbers.setdefault(each.atom, []).append(each)
        found = []
        for old, inputs in numbers.items():
            new = old
            for each in inputs:
                new = with_argument(new, each.path, argument(atom, each.path))
            found += [old] * (new == atom)
        return found

    def _beside(self, atom: str) -> str | None:
        """The fact that an added atom may have been meant to replace.

        It is the only one that differs from it in just its numbers, or else in just the last argument.
        """
        arguments = split(atom)[1]
        facts = [each for each in self._facts.places if signature(each) == signature(atom)]
        same_shape = [each for each in facts if _shape(each) == _shape(atom)]
        same_start = [each for each in facts if split(each)[1][:-1] == arguments[:-1]]
        like = next((each[0] for each in (same_shape, same_start) if len(each) == 1), None)
        return None if like in self._replaced else like


def _values(one: AnswerSet | None, other: AnswerSet | None) -> list[Claim]:
    """The values that a theory gives its variables in one answer, and not in the other."""
    own, others = ((each and each.theory_model and each.theory_model.assignment) or {} for each in (one, other))
    return [Claim(f"{name}={value}") for name, value in own.items() if other and others.get(name) != value]


def _shape(term: str) -> str:
    """The term with all its numbers alike."""
    name, arguments = split(term)
    return "0" if is_number(term) else f"{name}({','.join(map(_shape, arguments))})"

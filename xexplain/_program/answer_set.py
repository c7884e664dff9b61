"""An answer set as a snapshot: nothing that later happens to the Control changes it."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import chain, filterfalse

from clingo import Symbol

from .._base import native
from .._base.native import Handle
from .._base.records import NamedTuple
from .._base.terms import Signature, signature
from .atoms import Atoms
from .rules import Rules

LARGE = 1000
"""A predicate with so many true atoms is worth sharing between answer sets."""


Spell = Callable[[Sequence[Handle]], list[str]]
"""Prints symbols as clingo does."""


class Overlap(NamedTuple):
    """A later answer set, as the stretches of its atoms that an earlier one has too, and the gaps between them.

    Most of a large model is data, and the same in every answer. A later answer neither prints nor indexes it again.
    """

    shared: Mapping[Signature, slice]
    gaps: Sequence[slice]
    own: Sequence[Handle]
    """The atoms in the gaps."""
    atoms: Mapping[str, Handle]


class _SharedAtoms(Mapping[str, Handle]):
    """An answer set's own atoms, and those of an earlier one but for the `dropped`."""

    def __init__(self, own: Mapping[str, Handle], earlier: Mapping[str, Handle], dropped: set[str]) -> None:
        self._own, self._earlier, self._dropped = own, earlier, dropped

    def __contains__(self, atom: object) -> bool:
        return atom in self._own or (atom in self._earlier and atom not in self._dropped)

    def __getitem__(self, atom: str) -> Handle:
        return self._own[atom] if atom in self._own or atom in self._dropped else self._earlier[atom]

    def __iter__(self) -> Iterator[str]:
        return chain(filterfalse(self._dropped.__contains__, self._earlier), self._own)

    def __len__(self) -> int:
        return len(self._own) + len(self._earlier) - len(self._dropped)


def overlap(
    handles: Sequence[Handle],
    spans: Mapping[Signature, slice],
    earlier: Sequence[Handle],
    atoms: Mapping[str, Handle],
    spell: Callable[[Sequence[Handle]], list[str]],
    large: int,
) -> Overlap | None:
    """What some atoms share with `earlier` ones, which have those `spans` and `atoms`. None if that is under half."""
    shared: dict[Signature, slice] = {}
    gaps, dropped, start = [], list[Handle](), 0
    for predicate, span in spans.items():
        theirs = earlier[span]
        with suppress(ValueError):
            at = handles.index(theirs[0], start) if len(theirs) >= large else None
            if at is not None and handles[at : at + len(theirs)] == theirs:
                end = at + len(theirs)
                beside = [*handles[max(at - 1, 0) : at], *handles[end : end + 1]]
                if predicate not in map(signature, spell(beside)):
                    gaps.append(slice(start, at))
                    shared[predicate], start = slice(at, end), end
                    continue
        dropped += theirs
    gaps.append(slice(start, len(handles)))
    own = [each for gap in gaps for each in handles[gap]]
    if 2 * len(own) > len(handles):
        return None
    return Overlap(shared, gaps, own, _SharedAtoms(dict(zip(spell(own), own)), atoms, set(spell(dropped))))


class Spelling:
    """Prints each symbol once for all the answers of a program."""

    def __init__(self) -> None:
        self._known: dict[Handle, str] = {}
        self._first: tuple[Sequence[Handle], list[str]] | None = None
        """The first call's symbols, which join the others only when further calls have made that worth it."""
        self._spared = 0

    def __call__(self, handles: Sequence[Handle]) -> list[str]:
        known, first = self._known, self._first
        if first is not None and 10 * len(handles) < len(first[0]) and self._spared < len(first[0]):
            self._spared += len(handles)  # to print a few again is quicker than to index the many
            return list(chain.from_iterable(native.spell(handles)))
        if first is None and not known:
            texts = list(chain.from_iterable(native.spell(handles)))
            self._first = handles[:], texts[:]
            return texts
        if first is not None:
            known.update(zip(*first))
            self._first = None
        new = [handle for handle in handles if handle not in known] if known else handles
        texts = list(chain.from_iterable(native.spell(new)))
        known.update(zip(new, texts))
        return texts if len(new) == len(handles) else [known[handle] for handle in handles]


class Scenario(NamedTuple):
    """What a solve call was given beside the rules."""

    externals: Mapping[Symbol, bool | None] = {}
    """Each atom that is or was external; None if it is free."""
    assumptions: Sequence[tuple[Symbol, bool]] = ()
    opaque: str | None = None
    """Why a second Control cannot repeat the call, if it cannot."""


class ProgramState(NamedTuple):
    """The program as it stood for one solve call: all that a second Control needs to repeat the call."""

    rules: Rules
    scenario: Scenario
    spell: Spell

    def no_atoms(self) -> AnswerSet:
        """What stands for an answer set where only the rules matter."""
        return AnswerSet(self.rules, self.spell, [])


class Plan(NamedTuple):
    """The atoms that an answer set was sought near, and how far that search came."""

    atoms: frozenset[Handle]
    chosen: Collection[Handle]
    """The atoms that the program's choices can derive."""
    nearest: bool
    cheapest: bool
    """Whether no answer set that is as near costs less."""
    as_terms: Collection[Signature] = ()
    """The hidden predicates of which it has only what `#show p(X) : ...` can print. It says nothing of the rest."""


class AnswerSet(Atoms):
    """The paper's model I: its true atoms, and which ground call made each."""

    def __init__(self, rules: Rules, spell: Spell, handles: Sequence[Handle]) -> None:
        super().__init__(rules)
        self.spell = spell
        self.handles = handles
        self.shown_handles = handles
        self.cost: Sequence[int] = ()
        self.optimal = False
        """Whether the solver has proven that no answer set costs less."""
        self.scenario = Scenario()
        self.is_fact: Mapping[Handle, bool] = {}
        """Whether the grounder knew each atom to be a fact; kept only where `hidden` needs it."""
        self.stable: bool | None = None
        self.call = 1
        self.plan: Plan | None = None
        self.earlier: AnswerSet | None = None
        """An answer set of the same program. What it has worked out for the large predicates of both is used again."""
        self._of_facts: dict[Signature, bool] = {}

    @property
    def state(self) -> ProgramState:
        return ProgramState(self.rules, self.scenario, self.spell)

    @cached_property
    def texts(self) -> list[str]:
        return self.spell(self.handles)

    @cached_property
    def atoms(self) -> Mapping[str, Handle]:
        return self._overlap.atoms if self._overlap else dict(zip(self.texts, self.handles))

    @cached_property
    def _overlap(self) -> Overlap | None:
        if self.earlier is None or len(self.handles) < LARGE:
            return None

        return overlap(self.handles, self.earlier.spans, self.earlier.handles, self.earlier.atoms, self.spell, LARGE)

    @property
    def own_handles(self) -> Sequence[Handle]:
        """The true atoms, less those of the large predicates that it shares with the earlier answer set."""
        return self._overlap.own if self._overlap else self.handles

    @cached_property
    def shown(self) -> list[str]:
        return self.texts if self.shown_handles == self.handles else self.spell(self.shown_handles)

    @property
    def hidden(self) -> list[str]:
        """The true atoms that neither `shown` nor the grounder's facts tell."""
        if self.shown_handles == self.handles:
            return []
        shown, handles = set(self.shown_handles), self.handles
        if self.earlier and self._overlap and all(map(self.earlier._only_facts, self._overlap.shared)):
            handles = self._overlap.own
        return self.spell([each for each in filterfalse(self.is_fact.get, handles) if each not in shown])

    def _only_facts(self, predicate: Signature) -> bool:
        if predicate not in self._of_facts:
            self._of_facts[predicate] = all(map(self.is_fact.get, self.handles_of(predicate)))
        return self._of_facts[predicate]

    @cached_property
    def externals(self) -> set[str]:
        """The true externals."""
        candidates = (str(atom) for atom, value in self.scenario.externals.items() if value is not False)
        return {atom for atom in candidates if atom in self.atoms}

    @cached_property
    def spans(self) -> dict[Signature, slice]:
        """Where each predicate's atoms lie in `texts`."""
        if not self._overlap:
            return _spans(self.texts, 0)
        spans = dict(self._overlap.shared)
        for gap in self._overlap.gaps:
            spans.update(_spans(self.spell(self.handles[gap]), gap.start))
        return dict(sorted(spans.items(), key=lambda each: each[1].start))

    def of(self, predicate: Signature) -> list[str]:
        if self.earlier and self._overlap:
            shared = predicate in self._overlap.shared
            return self.earlier.of(predicate) if shared else self.spell(self.handles_of(predicate))
        return self.texts[self.spans.get(predicate, slice(0))]

    def handles_of(self, predicate: Signature) -> Sequence[Handle]:
        return self.handles[self.spans.get(predicate, slice(0))]

    def shares(self, predicate: Signature, other: AnswerSet) -> bool:
        """Whether another answer set has the same atoms of a predicate."""
        if other is self.earlier and self._overlap and predicate in self._overlap.shared:
            return True
        return self.handles_of(predicate) == other.handles_of(predicate)

    def size(self, predicate: Signature) -> int:
        span = self.spans.get(predicate)
        return span.stop - span.start if span else 0

    @cached_property
    def staged(self) -> bool:
        """Whether some true atom came after the first ground call, so that not every rule saw it."""
        return (self.rules.calls > 1 or self.rules.shared) and any(map(self.first_call, self.handles))

    def first_call(self, handle: Handle) -> int:
        """The first ground call that saw the atom. One that is not listed came with the last call, or after it."""
        return self.rules.origins.calls.get(handle, self.rules.calls - (not self.rules.shared))

    def truth(self, atom: str, call: int | None = None) -> bool:
        return atom in self.atoms and (call is None or not self.staged or self.first_call(self.atoms[atom]) <= call)

    def foreign(self, atom: str) -> bool:
        """Whether the atom was made outside our ground calls."""
        handle, origins = self.atoms[atom], self.rules.origins
        return self.rules.shared and (handle in origins.foreign or handle not in origins.calls)


def _spans(texts: Sequence[str], offset: int) -> dict[Signature, slice]:
    """A model lists the atoms of a predicate together, so a few probes find their end."""
    spans, start = {}, 0
    while start < len(texts):
        predicate, step = signature(texts[start]), 1
        while start + step < len(texts) and signature(texts[start + step]) == predicate:
            step *= 2
        low, high = start + step // 2 + 1, min(start + step, len(texts))
        end = bisect_right(texts, False, low, high, key=lambda text: signature(text) != predicate)
        spans[predicate] = slice(offset + start, offset + end)
        start = end
    return spans

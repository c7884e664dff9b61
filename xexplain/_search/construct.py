"""Theorem 1's construction, breadth first: fire each rule as soon as its premises are proved.

It takes linear time, and without disjunction gives every atom its least depth. Ties go to the earlier rule,
then to the smaller bindings, so the result does not depend on the order of grounding.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import itemgetter
from typing import TYPE_CHECKING

from .._base import deadline
from .._trace.support import Key, Support, SupportMap

if TYPE_CHECKING:
    from .recursion import Recursive

RANK = itemgetter(0, 1)
_TIES = itemgetter(0, 1, 2)


class Construction:
    """Builds the labelling λ above some atoms whose depths are `known`. Unprovable atoms stay out of `labels`."""

    def __init__(
        self,
        atoms: Sequence[str],
        supports: SupportMap,
        recursive: Mapping[Key, Recursive],
        known: Mapping[str, int],
        exclusive: bool = True,
    ) -> None:
        self.labels: dict[str, Support] = {}
        self.depths: dict[str, int] = {}
        self.disjunctive = False
        self._recursive = recursive
        self._exclusive = exclusive
        self._fired: dict[str, str] = {}
        self._waiting: dict[str, list[Support]] = defaultdict(list)
        self._remaining: dict[Key, Iterator[str]] = {}
        self._watching: dict[str, list[Recursive]] = defaultdict(list)
        self._stirred: dict[Key, Recursive] = {}
        self._ready: list[Support] = []
        self._on_facts: list[Support] = []
        """Supports whose premises are all plain facts, and which therefore come second."""
        self._due = sorted([(depth, atom) for atom, depth in known.items()], reverse=True)
        waiting, ready = self._waiting, self._ready
        for atom in atoms:
            for support in supports[atom]:
                waits = support.waits
                if len(waits) > 8 or (recursive and support.key in recursive):
                    self._begin_long(support)
                elif waits:
                    waiting[waits[0]].append(support)
                else:
                    (self._on_facts if support.premises else ready).append(support)

    def after(self, fired: Iterable[Support]) -> Construction:
        """Begin where these supports have been fired, so that no other disjunct takes their labels."""
        for support in fired:
            if support.origin.kind == "disjunction":
                self._claim(support)
        return self

    def run(self) -> Construction:
        labels, depths, due, depth = self.labels, self.depths, self._due, 0
        while (busy := self._ready or self._stirred or self._on_facts) or due:
            depth = depth + 1 if busy else due[-1][0]
            if not depth % 64 or len(self._ready) > 1000:
                deadline.check()
            ready, self._ready, self._on_facts = self._ready, self._on_facts, []
            if self._stirred:
                ready += filter(None, [each.met_by(depths) for each in self._stirred.values()])
                self._stirred.clear()
            if len(ready) > 1:
                ready.sort(key=_TIES)
            fresh = []
            for support in ready:
                head = support.head
                if head not in depths and (support.origin.kind != "disjunction" or self._claim(support)):
                    labels[head] = support
                    depths[head] = depth
                    fresh.append(head)
            while due and due[-1][0] == depth:
                fresh.append(due.pop()[1])
                depths[fresh[-1]] = depth
            self._wake(fresh)
        return self

    def free(self, support: Support) -> bool:
        """Whether λ stays injective with the support: its label has not been fired for another disjunct."""
        if support.origin.kind != "disjunction":
            return True
        branch = support.origin.branch(support)
        return self._fired.get(support.origin.label(support), branch) == branch

    def _claim(self, support: Support) -> bool:
        self.disjunctive = True
        branch = support.origin.branch(support)
        return not self._exclusive or self._fired.setdefault(support.origin.label(support), branch) == branch

    def _wake(self, atoms: list[str]) -> None:
        """Advance the supports that waited for these atoms. Each waits for one unproved premise at a time."""
        waiting, depths, ready, remaining = self._waiting, self.depths, self._ready, self._remaining
        for atom in atoms:
            for support in waiting.pop(atom, ()):
                if support.head in depths:
                    continue
                if remaining and support.key in remaining:
                    self._advance(support)
                    continue
                for premise in support.waits:
                    if premise not in depths:
                        waiting[premise].append(support)
                        break
                else:
                    ready.append(support)
            if self._watching:
                for each in self._watching.pop(atom, ()):
                    if each.support.head not in depths:
                        self._stirred[each.support.key] = each

    def _begin_long(self, support: Support) -> None:
        recursive = self._recursive.get(support.key)
        self._remaining[support.key] = iter(recursive.required if recursive else support.waits)
        self._advance(support)

    def _advance(self, support: Support) -> None:
        for premise in self._remaining[support.key]:
            if premise not in self.depths:
                self._waiting[premise].append(support)
                return
        recursive = self._recursive.get(support.key)
        if recursive is None:
            self._ready.append(support)
            return
        self._stirred[support.key] = recursive
        for premise in support.premises:
            self._watching[premise].append(recursive)

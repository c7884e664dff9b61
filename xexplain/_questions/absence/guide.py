"""Where a descent should look: at the atoms that a better answer set changes, and at what could undo a true atom."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterable

from ..._base.terms import NAME, STRING, Signature, signature
from ..._findings.why_not import Link
from ..._graph import Explanation
from ..._program.answer_set import AnswerSet
from ..._program.atoms import Atoms
from ..._read.plain import pattern_of
from ..._semantics.terms import fits

MOST_FOOTING = 4
MOST_PROOF_STEPS = 500
DERIVED = "rule", "show"

_NEGATED_ATOM = re.compile(rf"not (-?{NAME}(?:\((?:{STRING}|[^<>=.\"])*\))?)").fullmatch


class Guide(Atoms):
    """An answer set that meets the goal, given by the atoms in which it differs. It is false if none is known."""

    def __init__(self, changes: Iterable[str], answer: AnswerSet) -> None:
        super().__init__(answer.rules)
        self._answer, self._changes = answer, dict.fromkeys(changes)
        self._changed: dict[Signature, list[str]] = {}
        for atom in self._changes:
            self._changed.setdefault(signature(atom), []).append(atom)
        self._patterns: dict[str, bool] = {}

    def __bool__(self) -> bool:
        return bool(self._changes)

    def changes(self, atom: str) -> bool:
        """Whether the two answer sets differ in the atom, or in some match of it if it has `_`."""
        if atom in self._changes or not (self._changes and "_" in atom):
            return atom in self._changes
        if atom not in self._patterns:
            pattern = pattern_of(atom)
            self._patterns[atom] = any(fits(pattern, each) for each in self._changed.get(pattern.signature, ()))
        return self._patterns[atom]

    def of(self, predicate: Signature) -> list[str]:
        added = [atom for atom in self._changed.get(predicate, ()) if atom not in self._answer.atoms]
        return added + [atom for atom in self._answer.of(predicate) if atom not in self._changes]

    def truth(self, atom: str, call: int | None = None) -> bool:
        return (atom in self._answer.atoms) != (atom in self._changes)


def footing(atom: str, proofs: Explanation, guide: Guide) -> list[Link]:
    """What could undo a true atom: the nearest choices of its proof, and the false atoms that it has under `not`."""
    nodes, queue, seen = proofs._by_atom, deque([atom]), {atom}
    wanted = guide.changes if guide.changes(atom) else bool
    found: dict[Link, None] = {}
    while queue and len(found) < MOST_FOOTING and len(seen) < MOST_PROOF_STEPS:
        node = nodes[queue.popleft()]
        if node.muted or (node.kind in DERIVED and node.muted_body):
            continue
        if node.kind in ("choice", "disjunction", "external"):
            found[Link(node.atom, True)] = None
        elif node.kind in DERIVED:
            negated = [match[1] for each in node.for_people().conditions if (match := _NEGATED_ATOM(each.literal))]
            found.update(dict.fromkeys(map(Link, filter(wanted, negated))))
            queue += [each for each in node.premises if each not in seen and wanted(each)]
            seen.update(node.premises)
    return [each for each in found if each.atom != atom][:MOST_FOOTING]

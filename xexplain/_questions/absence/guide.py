"""Where a descent should look: at the atoms that a better answer set changes, and at what could undo a true atom."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterable

from ..._base.terms import NAME, STRING, Signature, split
from ..._findings.why_not import Link
from ..._graph import Explanation
from ..._program.answer_set import AnswerSet
from ..._read.plain import pattern_of
from ..._read.syntax import Atom
from ..._semantics.terms import Terms

MOST_FOOTING = 4
MOST_PROOF_STEPS = 500
DERIVED = "rule", "show"

_NEGATED_ATOM = re.compile(rf"not (-?{NAME}(?:\((?:{STRING}|[^<>=.\"])*\))?)").fullmatch


class Guide:
    """The atoms in which an answer set that meets the goal differs from this one. It is false if none is known."""

    def __init__(self, changes: Iterable[str], answer: AnswerSet) -> None:
        self._answer = answer
        self._known = dict.fromkeys(changes, True)
        self._rows: dict[Signature, list[list[str]]] = {}
        self._added: dict[Signature, list[list[str]]] = {}
        for atom in self._known:
            name, arguments = split(atom)
            for rows in [self._rows] if atom in answer.atoms else [self._rows, self._added]:
                rows.setdefault((name, len(arguments)), []).append(arguments)

    def __bool__(self) -> bool:
        return bool(self._rows)

    def changes(self, atom: str) -> bool:
        """Whether the atom is among them, or some match of it if it has `_`."""
        if atom not in self._known and self._rows and "_" in atom:
            pattern, terms = pattern_of(atom), Terms({})
            rows = self._rows.get(pattern.signature, ())
            self._known[atom] = any(terms.match_all(pattern.arguments, row, {}, []) for row in rows)
        return self._known.get(atom, False)

    def rows(self, pattern: Atom) -> list[list[str]]:
        """The arguments of that answer set's atoms that have the pattern's ground arguments."""
        known = [term if isinstance(term, str) else None for term in pattern.arguments]
        added = self._added.get(pattern.signature, ())
        found = [row for row in added if all(value in (None, other) for value, other in zip(known, row))]
        return found + [row for atom, row in self._answer.lookup(pattern.signature, known) if atom not in self._known]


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
            negated = [match[1] for each in node.conditions if (match := _NEGATED_ATOM(each.literal))]
            found.update(dict.fromkeys(map(Link, filter(wanted, negated))))
            queue += [each for each in node.premises if each not in seen and wanted(each)]
            seen.update(node.premises)
    return [each for each in found if each.atom != atom][:MOST_FOOTING]

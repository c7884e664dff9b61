"""Follows a false atom down: why-not for each atom that is missing, a proof for each that is in the way."""

from __future__ import annotations

import re
from collections import deque
from functools import cached_property

from ..._base.components import components
from ..._base.options import Options
from ..._base.terms import split
from ..._findings.absence import Absence
from ..._findings.why_not import WhyNot
from ..._search.prover import Prover
from ..._semantics.body import Evaluator
from ..._semantics.patterns import nearest, pattern_of, unknown
from .blocked import Blocking

MOST_ATOMS = 20_000
MOST_STEPS = 400_000
"""Past so many false atoms, or so many steps of their joins, the rest are marked as cut."""
MOST_STRANGE = 20
"""A rule such as `n(X+1) :- n(X)` can be followed down for ever. Unless `--depth` is given, the descent stops after
this many atoms in a row whose arguments occur neither in the answer nor in the source."""


class Descent:
    """Follows false atoms of one answer set down to where their derivations fail."""

    def __init__(self, prover: Prover) -> None:
        self._prover = prover
        self._answer = prover.answer

    def why_not(self, atom: str, options: Options) -> WhyNot:
        """What this answer set alone tells of the atom. Whether another one has it is left open."""
        answer = self._answer
        true = [each.atom for each in Evaluator(answer).matches(pattern_of(atom), {}) if each.atom]
        absences = {} if true else self._absences(atom, options.depth)
        blocked = [each for absence in absences.values() for each in absence.blocked]
        present = [a for each in blocked for atoms in (*[f.present for f in each.failed], each.instead) for a in atoms]
        roots = list(dict.fromkeys(true + present))
        finding = WhyNot(atom, bool(true), self._prover.first(roots, options))
        finding.absences = absences
        waits = {name: list(filter(absences.__contains__, _missing(absence))) for name, absence in absences.items()}
        groups = components(waits, waits.__getitem__)
        finding.loops = tuple([tuple(each) for each in reversed(groups) if len(each) > 1 or each[0] in waits[each[0]]])
        if not true and not blocked and unknown(atom, answer):
            finding.suggestion = nearest(pattern_of(atom).signature, answer)
        return finding

    def _absences(self, start: str, depth: int | None) -> dict[str, Absence]:
        blocking, sentences = Blocking(self._answer), self._prover.sentences
        absences = {start: Absence(start)}
        queue = deque([(start, 1, 0)])
        while queue:
            atom, level, strange = queue.popleft()
            text = sentences.of_false(atom)
            if depth is None and level > MOST_STRANGE:
                strange = 0 if self._familiar(atom) else strange + 1
            too_much = len(absences) - len(queue) > MOST_ATOMS or blocking.steps > MOST_STEPS or atom.count("(") > 200
            if (depth is not None and level > depth) or strange > MOST_STRANGE or (too_much and level > 1):
                absences[atom] = Absence(atom, text=text, cut=True)
                continue
            blocked, omitted = blocking.of(atom)
            absences[atom] = Absence(atom, tuple(blocked), text, omitted)
            for other in _missing(absences[atom]):
                if other not in absences:
                    absences[other] = Absence(other)
                    queue.append((other, level + 1, strange))
        return absences

    def _familiar(self, atom: str) -> bool:
        return atom in self._answer.rule_index.plain or self._values.issuperset(split(atom)[1])

    @cached_property
    def _values(self) -> set[str]:
        values = {"_", *[value for atom in self._answer.texts for value in split(atom)[1]]}
        for source in self._answer.rule_index.program.sources:
            values.update(re.findall(r"[\w']+", source.code))
        return values


def _missing(absence: Absence) -> list[str]:
    return [atom for each in absence.blocked for failure in each.failed for atom in failure.missing]

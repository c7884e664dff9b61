"""The lines of a why-not finding and of a conflict."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from .._base.words import printable
from .._findings import Absence, Blocked, Conflict, Requirement, WhyNot
from .._graph import Node
from . import captions
from .proof_text import ProofText
from .tree import Branch, Forest, Style, group

MOST_ALIKE = 3
"""Of the instances of one rule that fail in the same way, only the first few are told."""


class WhyNotText:
    def __init__(self, finding: WhyNot, style: Style) -> None:
        self._finding, self._style = finding, style
        self._proofs = ProofText(finding.proofs, style)
        self._loops = {atom: loop for loop in finding.loops for atom in loop}

    def lines(self) -> Iterator[str]:
        finding, style = self._finding, self._style
        forest = Forest(style, finding.proofs._view.depth)
        remarks = map(printable, captions.why_not_remarks(finding))
        yield style.strong(f"Why not {finding.atom}?")
        if finding.holds:
            yield from remarks
            for root in self._proofs.steps(finding.proofs.roots):
                yield from forest.lines(root)
            return
        yield from forest.lines(self.absence(finding.atom))
        yield ""
        yield from remarks
        if finding.conflict:
            yield printable(f"With {finding.atom}, {captions.conflict(finding.conflict)}:")
            yield from conflict_lines(finding.conflict, style)

    def absence(self, atom: str) -> Branch:
        absence = self._finding.absences[atom]
        line = self._style.bad("; ".join(absence.text) or captions.absent(atom))
        if absence.text:
            line += "  " + self._style.faint(f"[{captions.absent(atom)}]")
        if absence.blocked or absence.omitted:
            return Branch(line, self._unfold, absence, f"#{atom}")
        return Branch(line + self._style.faint(": " + captions.absence_notes(absence, ())[0]), key=f"#{atom}")

    def _unfold(self, absence: Absence) -> Sequence[Branch]:
        branches: list[Branch] = []
        alike: dict[object, list[Blocked]] = {}
        for each in absence.blocked:
            shape = tuple([_shape(failure.literal) for failure in each.failed])
            alike.setdefault((each.file, each.line, each.reason, shape), []).append(each)
        for instances in alike.values():
            told = instances if len(instances) == MOST_ALIKE + 1 else instances[:MOST_ALIKE]
            branches += map(self._blocked, told)
            if len(told) < len(instances):
                more = captions.counted(len(instances) - len(told), "more instance")
                branches.append(Branch(self._style.faint(f"... and {more} of {instances[0].label}, alike")))
        loop = self._loops.get(absence.atom, ())
        notes = captions.absence_notes(absence, loop if loop[:1] == (absence.atom,) else ())
        return branches + [Branch(self._style.faint(note)) for note in notes]

    def _blocked(self, blocked: Blocked) -> Branch:
        place = f"{blocked.file}:{blocked.line}"
        place = place if blocked.label == place else f"{blocked.label}, {place}"
        values = ", ".join(f"{name} = {value}" for name, value in blocked.bindings.items())
        line = self._style.faint(f"[{place}{', with ' * bool(values)}{values}] ")
        line += printable(captions.blocked(blocked, self._finding.proofs))
        missing = [atom for failure in blocked.failed for atom in failure.missing if atom in self._finding.absences]
        present = [*[atom for failure in blocked.failed for atom in failure.present], *blocked.instead]
        below = [*map(self.absence, dict.fromkeys(missing)), *self._proofs.steps(dict.fromkeys(present))]
        if len(below) > 12:
            below[10:] = [Branch(self._style.faint(f"... and {len(below) - 10:,} more"))]
        return group(line, below)


def _shape(literal: str) -> str:
    """What failures that differ only in their values share."""
    name, bracket, _ = literal.partition("(")
    return name if bracket else "".join(filter("<>=!".__contains__, literal)) or literal


def conflict_lines(conflict: Conflict, style: Style) -> Iterator[str]:
    """The members under the source statements that they are instances of."""
    for (kind, file, line), members in groupby(conflict, lambda each: (each.kind, each.file, each.line)):
        branches = [_requirement(each, style) for each in members]
        title = {"bound": "bounds of the choice", "complement": "an atom and its negation"}.get(kind, kind)
        title += f" at {file}:{line}" if file else ""
        title += f", {len(branches):,} times" if len(branches) > 1 else ""
        yield ""
        yield from Forest(style, None).lines(group(style.strong(title), branches))


def _requirement(member: Requirement, style: Style) -> Branch:
    below = [Branch(style.faint(member.rule))] if member.text else []
    if member.kind == "bound":
        options = captions.listed(member.atoms, 12) or "nothing"
        below.append(Branch(style.side(f"can choose from: {options}")))
    places: dict[str, list[Node]] = {}
    for fact in member.facts:
        if not fact.muted:
            places.setdefault(fact.file or "outside the explainer", []).append(fact)
    below += [Branch(style.kind("fact", f"given {_facts(file, facts)}")) for file, facts in places.items()]
    for each in member.why_not:
        below += (
            ProofText(each.proofs, style).steps([each.atom])
            if each.holds
            else [WhyNotText(each, style).absence(each.atom)]
        )
    return group(printable("; ".join(member.text) or captions.requirement(member)), below)


def _facts(file: str, facts: Sequence[Node]) -> str:
    lines = sorted({fact.line for fact in facts if fact.line})
    place = file + ":" * bool(lines) + ",".join(map(str, lines[:6])) + ",..." * (len(lines) > 6)
    return f"{captions.listed([fact.atom for fact in facts], 12)}  [{place}]"

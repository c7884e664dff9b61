"""Tells the grounds of an outcome in a letter: all that stands against a goal, or what an approval has met."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import chain

from .._findings.absence import Blocked
from .._findings.grounds import Derivation
from .._findings.why_not import WhyNot
from .._graph import Explanation, Node
from .circumstances import CaseFile, below, definite, public
from .letter import Letter, Point, bulleted
from .refusals import DEEPEST, Ground, Refusal

MOST_LISTS = 100
"""Past so many lists, one that comes again is only referred to. Rules can share their parts at every level."""

_TOGETHER = {
    True: "These stand in the way only together, so a change in one would do:",
    False: "These stand in the way together:",
}
_LEADS = {
    ("all", "goal"): "All of these stand in the way, and each would have to change:",
    ("all", "sentence"): "To change that, all of these would have to change:",
    ("all", "list"): "This one is blocked by all of these:",
    ("all", "prose"): "One way to it is blocked by all of these:",
    ("any", "goal"): "Any one of these ways would do, but each is blocked:",
    ("any", "sentence"): "To change that, any one of these ways would do, but each is blocked:",
    ("any", "list"): "For this point any one of these ways would do, but each is blocked:",
}
"""The words before a list of grounds, by their relation and by what the list stands under."""


class Grounds:
    """Words the atoms of one answer set. What has been told is not told at length again."""

    def __init__(self, letter: Letter) -> None:
        self._letter, self._case = letter, CaseFile(letter)
        self._told: set[Hashable] = set()
        self._lists = 0

    def refuses(self, atom: str) -> bool:
        """Whether a true atom says that something is refused."""
        return bool(self._case.of(atom, "").refusal)

    def conclusion(self, graph: Explanation, atom: str) -> Point:
        """A true atom above its reasons: those of its proof or, if it is a refusal, all that it has."""
        self._case.graph, node = graph, graph[atom]
        if node.muted or atom in self._told:
            return Point(())
        if self.refuses(atom):
            return self.unwanted(graph, atom)
        if node.text and self._case.of(atom, "").refusal is None:
            self._letter.warn(f"{node.file}:{node.line}: info: if this outcome is a refusal, name it in a %!refusal")
        head = self._own(node, False)
        reasons = list(self._reasons(graph, node))
        if len(reasons) == 1 and isinstance(only := reasons[0], Node) and self.refuses(only.atom):
            return bulleted(head.sentences, [self.unwanted(graph, only.atom)], "")
        points = [
            point
            for each in reasons
            for point in (
                [self._proved(graph, each, len(reasons) == 1)] if isinstance(each, Node) else self._absent(each)
            )
        ]
        point = bulleted(head.sentences, points, "This rests on all of these:", relation="all")
        return point._replace(literals=[*head.literals, *point.literals])

    def _own(self, node: Node, covered: bool) -> Point:
        self._told.add(node.atom)
        if not node.text and node.kind in ("fact", "external"):
            self._letter.lacks_atom(node.atom)
        elif not node.text:
            self._letter.lacks_rule(node.file, node.line)
        texts, literals = self._case.stated(node.atom, node.text, (node.file, node.line), covered)
        sentences = self._letter.new(texts)
        return Point(sentences, literals=literals if sentences else ())

    def _reasons(self, graph: Explanation, node: Node) -> Iterator[Node | str]:
        """The nearest steps below a node that have a sentence, and the atoms under `not` on the way to them."""
        stack: list[Node | str] = below(graph, node)[::-1]
        while stack:
            each = stack.pop()
            if isinstance(each, str) or each.text:
                yield each
            elif each.atom not in self._told:
                self._own(each, True)
                stack += below(graph, each)[::-1]

    def _proved(self, graph: Explanation, top: Node, alone: bool) -> Point:
        """A proof as running sentences, the nearest steps first, so that only details are cut."""
        points: list[Point] = []
        queue: list[Node | str] = [top]
        for each in queue:
            if isinstance(each, str):
                points += self._absent(each, True)
            elif each.atom not in self._told:
                points.append(self._own(each, each is not top))
                queue += below(graph, each)
        return self._letter.joined(points, alone)

    def _absent(self, atom: str, covered: bool = False, depth: int = 0) -> Iterator[Point]:
        """A false atom as a condition that is met: its sentence, or else the first thing that stops each rule."""
        if f"not {atom}" in self._told:
            return
        self._told.add(f"not {atom}")
        found = self._case.of(atom)
        if not (found.muted or definite(found.text)) and depth < DEEPEST:
            found = self._case.of(atom, atom)
        if found.muted:
            return
        if texts := definite(found.text):
            yield Point(self._letter.new(texts), literals=[f"not {atom}"])
            return
        if not found.derivations:
            self._letter.lacks_atom(atom, False)
        for blocked in [each.blocked for each in found.derivations]:
            for failure in [each for each in blocked.failed[:1] if not each.muted]:
                for missing in failure.missing if failure.kind == "missing" else ():
                    yield from self._absent(missing, covered, depth + 1)
                said = [self._case.own(each, True) for each in public(failure, blocked)]
                yield self._letter.joined(
                    [Point(self._letter.new(texts), literals=literals) for texts, literals in said]
                )

    def unwanted(self, graph: Explanation, atom: str) -> Point:
        """A true atom, above all that keeps it true. If that is only the lack of another, the grounds of that one."""
        self._case.graph, goal = graph, f"not {atom}"
        found = self._case.of(atom, goal)
        if found.muted or atom in self._told:
            return Point(())
        self._told.add(atom)
        several = len({each.blocked.text for each in found.derivations}) > 1
        texts, literals = (found.text, [atom]) if several else self._case.own(atom, False)
        head = self._letter.again(texts)
        if denied := self._denied(found.derivations):
            point = self.false(graph, denied, None, named=bool(head))
            if head and point.below:
                return point._replace(sentences=head)
            return point._replace(sentences=[*head, *point.sentences], literals=[*literals, *point.literals])
        if not (head or found.derivations):
            self._letter.lacks_atom(atom)
        head = head or ["There is more than one ground for this outcome."] * several
        ground = Refusal(self._letter, self._case, goal).inside(atom, True, False, True)
        return self._above(Point(head, literals=literals), ground, "goal")

    def _denied(self, derivations: Sequence[Derivation]) -> str | None:
        """The `granted` of `refused :- applicant, not granted.`, if the other literals say nothing against the case."""
        failed = derivations[0].blocked.failed if len(derivations) == 1 else ()
        missing = [atom for each in failed if each.kind == "missing" for atom in each.missing]
        if len(missing) != 1 or any(each.muted or each.kind not in ("missing", "present") for each in failed):
            return None
        found = self._case.of(missing[0], missing[0])
        met = {atom for each in found.derivations for atom in each.blocked.given}
        others = [(x.subject, self._case.of(x.subject, x.subject)) for x in failed if x.kind == "present"]
        if any(atom not in met and (each.text or each.derivations) for atom, each in others):
            return None
        for atom in [atom for atom, each in others if not (each.text or each.derivations)]:
            self._letter.lacks_atom(atom)
        return missing[0]

    def false(self, graph: Explanation, atom: str, finding: WhyNot | None, named: bool = False) -> Point:
        """A goal that is false, above all that stands in its way. `finding` is what is known without the answer set.

        If the goal is `named` by the sentence before, it needs none of its own.
        """
        self._case.graph, self._case.absences = graph, finding.absences if finding else self._case.absences
        found = self._case.of(atom, atom)
        if f"not {atom}" in self._told:
            return Point(())
        self._told.add(f"not {atom}")
        head = self._letter.again(definite(found.text))
        if not (head or found.muted or named):
            self._letter.lacks_atom(atom, False)
        ground = Refusal(self._letter, self._case, atom).inside(atom, False, False, True)
        return self._above(Point(head, literals=[f"not {atom}"] * bool(head and not found.muted)), ground, "goal")

    def ways(self, head: Sequence[str], blocked: Sequence[Blocked]) -> Point:
        """Some instances of a rule, with all that stops each."""
        ground = Refusal(self._letter, self._case, "").ways([Derivation(each) for each in blocked], False, False)
        return self._above(Point(head), ground, "prose")

    def _above(self, point: Point, ground: Ground | None, under: str) -> Point:
        """A point with a ground under it. Only a ground that is sure gets a relation, and a lead that claims one."""
        if ground is None:
            return point
        if not ground.relation:
            return point._replace(below=[self._point(ground)], relation="all" if ground.sure else None)
        self._lists += 1
        if ground.key in self._told and self._lists > MOST_LISTS:
            return point._replace(sentences=[*point.sentences, "The same stands in the way here as above."])
        self._told.add(ground.key)
        listed = ground.sure and not ground.prose
        points = [self._point(each, "list" if listed else "prose") for each in ground.parts]
        if listed:
            lead = _LEADS.get((ground.relation, "prose" if ground.partial else under))
            lead = lead or _LEADS[ground.relation, "list" if under == "prose" else under]
        elif ground.relation == "some":
            lead = "Each of these could add to it:"
        else:
            runs_on = point.sentences and sum(map(_has_list, points)) < 2 and (ground.prose or under != "goal")
            points.sort(key=lambda each: bool(runs_on) and _has_list(each))
            lead = "" if runs_on else _TOGETHER[ground.sure] if ground.prose else "These stand in the way:"
        return point._replace(lead=lead, below=points, relation=ground.relation if ground.sure else None)

    def _point(self, ground: Ground, under: str = "prose") -> Point:
        if ground.relation:
            return self._above(Point(()), ground, under)
        sentences = [*ground.sentences]
        self._letter.again(sentences)
        if ground.key in self._told:
            return Point(sentences, literals=ground.literals)
        self._told.update([ground.key, *ground.literals])
        point = self._letter.joined(
            chain([Point(sentences, literals=ground.literals)], self._case.details(ground.details))
        )
        return self._above(point, ground.parts[0] if ground.parts else None, "sentence")


def _has_list(point: Point) -> bool:
    return bool(point.lead) or any(map(_has_list, point.below))

"""Tells the grounds of an atom in a letter. A proof goes on through `not`, into why that atom is false."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from .._base.terms import is_number, split
from .._findings.absence import Absence, Blocked, Failure
from .._findings.why_not import WhyNot
from .._graph import Explanation, Node
from .letter import Letter, Point, bulleted

DEEPEST = 30
"""Below so many false atoms and proofs in turn, only their own sentences are told."""

ALL_HOLD = "This follows from all of these together:"
_ALL_FAIL = "All of these stand in the way, and each would have to change:"
_ALL_FAIL_HERE = "One way to it is blocked by all of these:"
_ANY_WAY = "Any one of these ways would do, but each is blocked:"
_LIMITS = {">=": "At least {} is needed.", ">": "More than {} is needed.", "=": "Exactly {} is needed."}
_LIMITS |= {"<=": "At most {} is allowed.", "<": "It must be below {}.", "!=": "It must not be {}."}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
_VALUES = {"#count": "number", "#min": "least", "#max": "greatest"}


class Grounds:
    """Words the atoms of one answer set. Each is told once: where it comes again, it gives nothing."""

    def __init__(self, letter: Letter) -> None:
        self._letter = letter
        self._told: set[tuple[str, bool]] = set()
        self._depth = 0

    def conclusion(self, graph: Explanation, atom: str) -> Point:
        """A true atom, above its reasons. If that is one false atom, the grounds of that one take its place."""
        node = graph[atom]
        if node.muted or (atom, True) in self._told:
            return Point(())
        head = self._own(node)
        reasons = list(self._reasons(graph, node))
        if len(reasons) == 1 and isinstance(false := reasons[0], str):
            point = self.false(graph, false, None, _said_of(graph, false), needs_words=not head)
            own = [*point.sentences] if not (head and point.below) else []
            return point._replace(sentences=[*head, *own])
        points = [
            self.true(graph, each.atom) if isinstance(each, Node) else self._negated(graph, each) for each in reasons
        ]
        return bulleted(head, points, ALL_HOLD)

    def _own(self, node: Node) -> list[str]:
        self._told.add((node.atom, True))
        if not node.text and node.kind in ("fact", "external"):
            self._letter.lacks_atom(node.atom)
        elif not node.text:
            self._letter.lacks_rule(node.file, node.line)
        return self._letter.new(node.text)

    def _reasons(self, graph: Explanation, node: Node) -> Iterator[Node | str]:
        """The nearest steps below a node that have a sentence, and the atoms under `not` on the way to them."""
        stack: list[Node | str] = _below(graph, node)[::-1]
        while stack:
            each = stack.pop()
            if isinstance(each, str) or each.text:
                yield each
            elif (each.atom, True) not in self._told:
                self._own(each)
                stack += _below(graph, each)[::-1]

    def true(self, graph: Explanation, atom: str) -> Point:
        """A true atom's proof as running sentences. A false atom in it that has several grounds gets a list."""
        sentences: list[str] = []
        lists: list[Point] = []
        queue: list[Node | str] = [graph[atom]] if atom in graph and not graph[atom].muted else []
        for each in queue:  # the nearest steps first, so that only details are cut
            if isinstance(each, str):
                point = self._negated(graph, each)
                lists += [point] * bool(point.below)
                sentences += () if point.below else point.sentences
            elif (each.atom, True) not in self._told:
                sentences += self._own(each)
                queue += _below(graph, each)
        return bulleted(sentences, lists, "It also rests on all of these:")

    def _negated(self, graph: Explanation, atom: str) -> Point:
        return self.false(graph, atom, None, _said_of(graph, atom))

    def false(
        self, graph: Explanation, atom: str, finding: WhyNot | None, text: Sequence[str] = (), needs_words: bool = True
    ) -> Point:
        """A false atom, above what blocks each way to derive it. `finding` may have examined it already."""
        if (atom, False) in self._told:
            return Point(())
        self._told.add((atom, False))
        if (finding is None or atom not in finding.absences or finding.absences[atom].cut) and self._depth < DEEPEST:
            finding = (graph._why_false and graph._why_false(atom)) or finding
        absence = (finding and finding.absences.get(atom)) or Absence(atom, text=tuple(text), cut=True)
        if absence.muted:
            return Point(())
        if needs_words and not absence.text:
            self._letter.lacks_atom(atom, False)
        head = self._letter.new(absence.text)
        if finding is None or self._depth >= DEEPEST:
            return Point(head)
        self._depth += 1
        try:
            return self.ways(head, absence.blocked, finding.proofs, finding, bool(absence.omitted))
        finally:
            self._depth -= 1

    def ways(
        self, head: Sequence[str], blocked: Sequence[Blocked], proofs: Explanation, finding: WhyNot | None, more: bool
    ) -> Point:
        """Rule instances of which any one would do, each with all that stops it. `more` says that there are others."""
        ways = [list(filter(None, self._stops(each, proofs, finding))) for each in blocked]
        told = list(filter(None, ways))
        if len(told) == 1:
            return bulleted(head, told[0], _ALL_FAIL_HERE if more or len(ways) > 1 else _ALL_FAIL)
        return bulleted(head, [bulleted((), way, "This one is blocked by all of these:") for way in told], _ANY_WAY)

    def _stops(self, blocked: Blocked, proofs: Explanation, finding: WhyNot | None) -> Iterator[Point]:
        if blocked.instead:
            chosen = _joined(self._true(proofs, atom, blocked) for atom in blocked.instead)
            yield chosen._replace(sentences=["Instead:", *chosen.sentences]) if chosen.sentences else chosen
        for failure in blocked.failed:
            if failure.muted:
                continue
            present = [self._true(proofs, atom, blocked) for atom in failure.sources or failure.present]
            missing = [
                self.false(proofs, atom, finding, blocked.sentences.get(atom, ()))
                for atom in failure.missing
                if atom not in blocked.muted
            ]
            if failure.kind == "aggregate":
                yield _aggregate(failure, present, missing)
            elif failure.kind == "comparison":
                point = _joined(present)
                yield point._replace(sentences=[*point.sentences[:1], *_limit(failure, proofs), *point.sentences[1:]])
            else:
                yield _joined([*present, *missing])

    def _true(self, proofs: Explanation, atom: str, blocked: Blocked) -> Point:
        if atom in blocked.muted:
            return Point(())
        return self.true(proofs, atom) if atom in proofs else Point(self._letter.new(blocked.sentences.get(atom, ())))


def _below(graph: Explanation, node: Node) -> list[Node | str]:
    """A step's premises that are not muted, and then the atoms that it negates."""
    if node.muted_body:
        return []
    literals = [each.literal for each in node.for_people().conditions]
    negated = [each[4:] for each in literals if each.startswith("not ") and (each[4].islower() or each[4] in "_-")]
    atoms = [each for each in negated if not each.startswith("not ") and not {"<", ">", "="} & set(each.split('"')[0])]
    return [*[graph[atom] for atom in node.premises if not graph[atom].muted], *atoms]


def _said_of(graph: Explanation, atom: str) -> Sequence[str]:
    """The sentences that a graph's side conditions have for a false atom, if it cannot ask its answer set."""
    found = () if graph._why_false else (c.text for node in graph for c in node.conditions if c.literal[4:] == atom)
    return next(iter(found), ())


def _joined(points: Iterable[Point]) -> Point:
    """Several points as one, with the lists that they have under it."""
    every = list(points)
    sentences = [text for each in every if not each.below for text in each.sentences]
    return bulleted(sentences, [each for each in every if each.below], "It also rests on all of these:")


def _limit(failure: Failure, proofs: Explanation) -> list[str]:
    """What a comparison asks of a number, if a sentence has just said that number and no other side comes from one."""
    for relation in (">=", "<=", "!=", "<", ">", "="):
        left, found, right = failure.literal.partition(relation)
        if found:
            break
    said = [atom for atom in failure.sources if atom in proofs and proofs[atom].text]
    if not (is_number(left) and is_number(right) and said):
        return []
    ours = split(said[0])[1]
    if left in ours:
        return [_LIMITS[relation].format(right)]
    return [_LIMITS[_MIRRORED.get(relation, relation)].format(left)] if right in ours else []


def _aggregate(failure: Failure, present: Sequence[Point], missing: Sequence[Point]) -> Point:
    """A count or a sum that misses its bound, with what it has and what could add to it."""
    has, lacks = _joined(present), list(filter(None, missing))
    if not (has or lacks):
        return has
    numbers = is_number(failure.value or "") and not failure.negated
    limits = [_LIMITS[relation].format(bound) for relation, bound in failure.bounds if numbers and is_number(bound)]
    value = [f"The {_VALUES.get(failure.function, 'total')} that counts here is {failure.value}."] * bool(limits)
    return Point(
        [*has.sentences, *value, *limits], "Each of these could add to it:" if lacks else has.lead, lacks or has.below
    )

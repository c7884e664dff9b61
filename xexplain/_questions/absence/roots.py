"""Finds the few atoms where a goal's failure starts, each with one path from the goal.

The descent is an and/or graph: any instance would derive an atom, but only once all its failures are mended. Each kind
of root has a weight, and the lightest derivation is the one that comes nearest (Knuth's generalisation of Dijkstra's
algorithm). Its roots come first, then those of the other derivations that are not much heavier.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from heapq import heapify, heappop, heappush
from itertools import count

from ..._base.records import NamedTuple
from ..._base.terms import signature
from ..._findings.absence import Absence, Blocked, Failure
from ..._findings.why_not import Link, Path, WhyNot
from .examiner import Examined
from .guide import DERIVED, Guide, footing
from .scope import Scope

MOST_ROOTS = 8
MOST_ALIKE = 3
"""Of the nearest derivation's roots that differ only in their values, so many are given. Other derivations give one."""

_WEIGHTS = dict.fromkeys(("not_chosen", "other_disjunct", "external", "assumed", "chosen"), 1.0)
_WEIGHTS |= {"part": 1.5, "undefined": 1.5, "late": 1.5, "comparison": 2, "aggregate": 2, "theory": 2}
_WEIGHTS |= {"missing": 3, "present": 3, "loop": 3.4, "beyond": 6, "cut": 20, "muted": 7}
_STEP = 0.01
"""The weight of each rule on the way, so that of equal roots the closer one comes first."""
_DETOUR = 2.0
_UNGUIDED = 1000.0
"""Added where an answer set that meets the goal is known, and leaves the atom as it is."""
_LAST_RESORT = 15.0
"""For an aggregate or an atom of the goal, which is a root only if there is nothing better below it."""
_NEAR = 4.5
"""How much heavier than the lightest another derivation may be."""

_Node = Link | tuple[str, int, int]
"""An atom, or a failure by its atom, instance and index."""


class _Way(NamedTuple):
    """One way to mend a node: a root, or some other nodes that must all be mended."""

    weight: float
    link: Link | None = None
    below: Sequence[_Node] = ()
    root: Path | None = None


class _Trail(NamedTuple):
    """A path, from its end backwards."""

    link: Link | None
    before: _Trail | None


class Roots:
    """Picks the roots of one finding."""

    def __init__(self, finding: WhyNot, examined: Mapping[str, Examined], scope: Scope, guide: Guide) -> None:
        self._absences, self._proofs = finding.absences, finding.proofs
        self._examined, self._scope, self._guide = examined, scope, guide
        self._loops = {atom: loop[0] for loop in finding.loops for atom in loop}
        self._goal: set[_Node] = set()
        self._ways: dict[_Node, list[_Way]] = {}
        self._best: dict[_Node, tuple[float, _Way]] = {}

    def of(self, lacking: Sequence[str], unwanted: Sequence[str]) -> tuple[tuple[Path, ...], int]:
        """The paths from the goal's false and true atoms, and how many roots of the nearest derivation are left out."""
        tops = [*map(Link, lacking), *[Link(atom, True) for atom in unwanted]]
        self._goal = set(tops)
        self._weigh(tops)
        found: dict[str, Path] = {}
        alike: Counter[Hashable] = Counter()
        seen: set[_Node] = set()
        order, omitted = count(), set()
        pending: list[tuple[float, int, _Way, _Trail | None]] = [(-1, next(order), _Way(0, None, tops), None)]
        for _ in range(200):
            if not pending or len(found) >= MOST_ROOTS:
                break
            extra, _, first, start = heappop(pending)
            stack = [(first, start)]
            while stack:
                way, trail = stack.pop()
                trail = _Trail(way.link, trail)
                if way.root and way.root.root not in found:
                    key = self._likeness(way.root)
                    alike[key] += 1
                    if len(found) < MOST_ROOTS and alike[key] <= (MOST_ALIKE if extra < 0 else 1):
                        main = extra < 0 or way.root.kind == "loop"
                        found[way.root.root] = self._placed(way.root._replace(links=_links(trail), main=main))
                    elif extra < 0:
                        omitted.add(way.root.root)
                below = [node for node in way.below if node not in seen]
                seen.update(below)
                stack += [(self._best[node][1], trail) for node in reversed(below)]
                for more, other in [pair for node in below for pair in self._others(node)]:
                    further = more if extra < 0 else extra + more + 1
                    if further <= _NEAR:
                        heappush(pending, (further, next(order), other, trail))
        return tuple(sorted(found.values(), key=lambda path: (path.kind == "muted", not path.main))), len(omitted)

    def _others(self, node: _Node) -> Iterator[tuple[float, _Way]]:
        """The other ways to mend a node, each with how much heavier it is than the best."""
        least, best = self._best[node]
        for way in self._ways[node]:
            if way is not best:
                more = way.weight + sum([self._best[each][0] for each in way.below]) - least
                yield 0 if best.root and best.root.kind == "present" and way.below else max(more, 0), way

    def _weigh(self, tops: Sequence[_Node]) -> None:
        users: dict[_Node, list[tuple[_Node, _Way, list[float]]]] = {}
        order, stack = count(), list(tops)
        heap: list[tuple[float, int, int, _Node, _Way]] = []
        while stack:
            node = stack.pop()
            if node not in self._ways:
                self._ways[node] = list(self._ways_of(node))
                for place, way in enumerate(self._ways[node]):
                    state = [way.weight, len(way.below), place]
                    heap += [] if way.below else [(way.weight, place, next(order), node, way)]
                    for each in way.below:
                        users.setdefault(each, []).append((node, way, state))
                    stack += way.below
        heapify(heap)
        while heap:
            weight, _, _, node, way = heappop(heap)
            if node not in self._best:
                self._best[node] = weight, way
                for user, its_way, state in users.get(node, ()):
                    state[0] += weight
                    state[1] -= 1
                    if not state[1]:
                        heappush(heap, (min(state[0], 1e9), int(state[2]), next(order), user, its_way))

    def _ways_of(self, node: _Node) -> Iterator[_Way]:
        if not isinstance(node, Link):
            blocked = self._absences[node[0]].blocked[node[1]]
            return self._of_failure(blocked, blocked.failed[node[2]])
        return self._of_true(node) if node.holds else self._of_false(self._absences[node.atom])

    def _of_false(self, absence: Absence) -> Iterator[_Way]:
        atom, link = absence.atom, Link(absence.atom)
        if absence.muted or absence.assumed:
            yield _root(atom, "muted" if absence.muted else "assumed", link)
            return
        yield from (_root(atom, "part", link, each.file, each.line) for each in absence.ungrounded[:1])
        yield from (_root(atom, "beyond", link, each.file, each.line) for each in absence.beyond[:1])
        if atom in self._loops:
            yield _root(atom, "loop", link)._replace(weight=_WEIGHTS["loop"] + self._against_guide(""))
        for index, blocked in enumerate(absence.blocked):
            through = Link(atom, False, index)
            if blocked.reason != "body":
                yield _root(atom, "external" if blocked.external else blocked.reason, through, *blocked[:2])
            elif below := [(atom, index, place) for place, each in enumerate(blocked.failed) if each.decisive]:
                yield _Way(_STEP + _DETOUR * self._examined[atom].detours[index], through, below)
        if not (absence.blocked or absence.beyond or absence.ungrounded):
            yield _root(atom, "cut" if absence.cut or absence.omitted else "missing", link)

    def _of_failure(self, blocked: Blocked, failure: Failure) -> Iterator[_Way]:
        missing = [atom for atom in failure.missing if failure.kind == "missing" or atom not in blocked.muted]
        if failure.muted:
            yield _root(failure.subject, "muted", None, blocked.file, blocked.line)
        elif failure.kind == "present":
            yield _Way(self._against_guide(failure.subject), None, [Link(failure.subject, True)])
        elif failure.kind == "missing" and not missing:  # it has variables, so there is no one atom to follow
            yield _root(failure.subject, "missing", None, blocked.file, blocked.line)
        else:
            yield from (_Way(self._against_guide(atom), None, [Link(atom)]) for atom in missing)
            if failure.kind != "missing":
                root = Path(failure.literal, failure.kind, (), blocked.file, blocked.line, failure)
                against = min(map(self._against_guide, failure.present), default=self._against_guide(""))
                far = 0.5 - 5 / (10 + (failure.gap or 0))  # of two comparisons, the one that misses by less
                yield _Way(_WEIGHTS[failure.kind] + far + against + _LAST_RESORT * bool(missing), root=root)

    def _against_guide(self, atom: str) -> float:
        return _UNGUIDED if self._guide and not self._guide.changes(atom) else 0

    def _of_true(self, link: Link) -> Iterator[_Way]:
        node = self._proofs[link.atom]
        if node.muted and link not in self._goal:
            yield _root(link.atom, "muted", link)
            return
        below = [x for x in footing(link.atom, self._proofs, self._guide) if x.holds or x.atom in self._absences]
        own = _root(link.atom, "present", link, node.file, node.line)
        if node.kind not in DERIVED:
            yield own if node.kind == "fact" else own._replace(weight=_WEIGHTS["chosen"])
        elif link in self._goal or not self._scope.predicates.settled(signature(link.atom)):
            yield own._replace(weight=_LAST_RESORT if link in self._goal and below else 2 * own.weight)
            yield from (_Way(_STEP * place, link, [each]) for place, each in enumerate(below, 1))
        else:
            yield own
            yield from (_Way(own.weight, link, [each]) for each in below)

    def _likeness(self, path: Path) -> Hashable:
        """What roots share that differ only in their values."""
        if path.kind == "loop":
            return self._loops[path.root]
        return path.kind, *((path.file, path.line) if path.failure else signature(path.root))

    def _placed(self, path: Path) -> Path:
        """A root that has no statement of its own is placed in the rule that waits for it."""
        last = path.links[-2] if len(path.links) > 1 else None
        if path.file or not last or last.blocked is None:
            return path
        blocked = self._absences[last.atom].blocked[last.blocked]
        return path._replace(file=blocked.file, line=blocked.line)


def _root(name: str, kind: str, link: Link | None, file: str | None = None, line: int | None = None) -> _Way:
    return _Way(_WEIGHTS[kind], link, (), Path(name, kind, (), file, line))


def _links(trail: _Trail | None) -> tuple[Link, ...]:
    links = []
    while trail:
        links += [trail.link] if trail.link else []
        trail = trail.before
    return tuple(reversed(links))

"""Works out all the grounds against a goal, and which of them count together.

To lift a false atom takes any one of its blocked instances, and in that all the literals that fail. To lift a true one
takes all its supports, and in each any one literal. That gives a formula, which is flattened where it has no sentences.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence

from .._base.records import NamedTuple
from .._base.terms import OPPOSITE, is_number, signature
from .._findings.absence import Failure
from .._findings.grounds import Circumstances, Derivation
from .circumstances import CaseFile, definite, public
from .letter import UNNAMED, Letter, sentence

DEEPEST = 40
MOST_ATOMS = 1000
"""Below so many atoms in turn, and after so many in all, only an atom's own sentences are told."""


class Ground(NamedTuple):
    """Something that stands in the way. It has words of its own, or else is its `parts` under a `relation`."""

    key: Hashable
    sentences: Sequence[str] = ()
    literals: Sequence[str] = ()
    parts: Sequence[Ground] = ()
    """Under words of its own, at most one: what it comes down to."""
    relation: str = ""
    sure: bool = True
    """Whether to lift it as it is told is known to be enough, and to harm no other condition of the goal."""
    details: Sequence[str] = ()
    """True atoms that say where its figures come from."""
    prose: bool = False
    """Whether its parts are the literals of a rule that holds. Those read better as running text."""
    partial: bool = False
    """Whether it is one way among others, which have no sentences."""
    muted: bool = False

    @property
    def named(self) -> bool:
        return any(each.named for each in self.parts) if self.relation else UNNAMED not in self.sentences


def combined(relation: str, grounds: Iterable[Ground | None], prose: bool = False) -> Ground | None:
    """The grounds under `all` or `any`, each once, and without those that another makes needless."""
    given = list(filter(None, grounds))
    flat = {part.key: part for each in given for part in (each.parts if each.relation == relation else [each])}
    inner = {key: {part.key for part in each.parts} if each.relation else {key} for key, each in flat.items()}
    parts = [
        each
        for key, each in flat.items()
        if not (each.relation and any(other < inner[key] for other in inner.values()))
    ]
    parts.sort(key=lambda each: not each.named)
    sure = all(each.sure for each in given)
    silent = [each for each in parts if not each.named]
    if (
        relation == "any" and len(parts) > 1 and (len(silent) > 1 or any(each.relation for each in silent))
    ):  # one point stands for them all
        keys = frozenset([each.key for each in silent])
        parts[-len(silent) :] = [_unnamed(keys, sure, any(each.muted for each in silent))]
    if len(parts) < 2:
        return parts[0]._replace(sure=sure) if parts else None
    key = relation, frozenset([each.key for each in parts])
    return Ground(key, parts=parts, relation=relation, sure=sure, prose=prose)


def _unnamed(key: Hashable, sure: bool = True, muted: bool = False) -> Ground:
    return Ground(("unnamed", key), [UNNAMED], sure=sure, muted=muted)


class Refusal:
    """The grounds against one goal. A ground is *covered* if a sentence above it, other than the goal's, names it."""

    def __init__(self, letter: Letter, case: CaseFile, goal: str) -> None:
        self._letter, self._case, self._goal = letter, case, goal
        self._path: list[str] = []
        self._known: dict[tuple[str, bool], Ground | None] = {}
        self._loops = self._visits = 0
        self._met: set[str] = set()
        """The conditions that hold. Where a bar rests on one of them too, that is still no ground."""

    def inside(self, atom: str, true: bool, covered: bool, head: bool) -> Ground | None:
        """What an atom's truth or falsity comes down to. `head` says whether the atom has words of its own."""
        found = self._case.of(atom, self._goal)
        self._visits += 1
        if len(self._path) >= DEEPEST or self._visits > MOST_ATOMS:
            self._letter.warn("info: the grounds go further than a letter can follow")
            return _unnamed("further", False)
        self._path.append(atom)
        derivations = [each for each in found.derivations if not self._is_circular(each, true)]
        if true:
            ground = self._supports(atom, found, derivations, covered)
        else:
            ground = self.ways(derivations, covered, counted=not (head and covered))
        self._path.pop()
        if ground and not found.complete and self._letter.examine:
            ground = combined("all" if true else "any", [ground, _unnamed("further", False)])
        return ground

    def _is_circular(self, derivation: Derivation, true: bool) -> bool:
        """Whether the instance needs the very atom that it is to derive, so that it can neither give nor keep that."""
        kind = "present" if true else "missing"
        circular = any(each.kind == kind and each.subject in self._path for each in derivation.blocked.failed)
        self._loops += circular
        return circular

    def ways(self, derivations: Sequence[Derivation], covered: bool, counted: bool) -> Ground | None:
        """Blocked instances, of which any one would do. Unless `counted`, those without a sentence are left out."""
        self._met.update([atom for each in derivations for atom in each.blocked.given])
        ways = []
        for each in derivations:
            grounds = [ground for failure in each.blocked.failed for ground in self._failure(failure, each, covered)]
            way = combined("all", [*grounds, self._instead(each, covered)])
            ways += [way._replace(sure=way.sure and each.decided)] if way else []
        told = [each for each in ways if counted or each.named]
        ground = combined("any", told)
        return ground and ground._replace(partial=len(told) < len(derivations))

    def _instead(self, derivation: Derivation, covered: bool) -> Ground | None:
        blocked = derivation.blocked
        self._case.sentences.update(blocked.sentences)
        said = [self._case.own(atom, covered) for atom in blocked.instead if atom not in blocked.muted]
        sentences = self._worded([text for texts, _ in said for text in texts])
        literals = [atom for _, atoms in said for atom in atoms]
        return Ground(tuple(sentences), ["Instead:", *sentences], literals, sure=False) if sentences else None

    def _supports(
        self, atom: str, found: Circumstances, derivations: Sequence[Derivation], covered: bool
    ) -> Ground | None:
        """The instances that hold, all of which would have to fall. Those with the same sentence stand under it."""
        groups: dict[tuple[str, ...], list[Derivation]] = {}
        literals: dict[tuple[str, ...], list[str]] = {}
        for each in derivations:
            texts, stated = self._case.stated(atom, each.blocked.text, each.blocked[:2], covered)
            groups.setdefault(tuple(texts), []).append(each)
            literals[tuple(texts)] = stated
            if not (each.blocked.text or found.text or each.blocked.muted):
                self._letter.lacks_rule(*each.blocked[:2])
        is_outcome = len(self._path) == 1 and len(groups) == 1
        grounds = []
        for said, some in groups.items():
            under = covered or bool(said and not is_outcome)
            inner = combined("all", [self._holding(atom, each, under) for each in some])
            grounds.append(
                self._named(said, literals[said], inner, found.harmless) if said and not is_outcome else inner
            )
        return combined("all", grounds)

    def _holding(self, atom: str, derivation: Derivation, covered: bool) -> Ground:
        """The literals of an instance that holds. An atom that only gives a comparison its value is told with that."""
        failed = derivation.blocked.failed
        compared = {source for each in failed if each.kind == "comparison" for source in each.sources}
        failures = [
            each
            for each in failed
            if not (each.kind == "present" and each.subject in compared)
            and not (each.kind == "aggregate" and each.negated and any(relation == "=" for relation, _ in each.bounds))
        ]
        failures = [each for each in failures if each.kind != "present" or each.subject not in self._met] or failures
        grounds = [ground for each in failures for ground in self._failure(each, derivation, covered)]
        if not any(each.named for each in grounds):
            unnamed = [each for each in grounds if each.muted] or grounds
            key = derivation.blocked[:2] if len(failures) > 1 or not unnamed else unnamed[0].key
            return _unnamed(key, any(each.sure for each in unnamed), any(each.muted for each in grounds))
        return combined("any", [each for each in grounds if each.named or each.muted], prose=True) or _unnamed(atom)

    def _failure(self, failure: Failure, derivation: Derivation, covered: bool) -> Iterator[Ground]:
        blocked = derivation.blocked
        self._case.sentences.update(blocked.sentences)
        if failure.muted:
            about = failure.subject if failure.kind in ("missing", "present") else None
            yield _unnamed(signature(about) if about and not derivation.muted_body else blocked[:2], muted=True)
        elif failure.kind == "present" or (not failure.kind and failure.present):
            atoms = [atom for atom in failure.present if atom not in failure.sources]
            yield from filter(None, [self._atom(atom, True, covered) for atom in atoms])
        elif failure.kind in ("missing", "") and failure.missing:
            yield from filter(None, [self._atom(atom, False, covered) for atom in failure.missing])
        elif failure.kind == "comparison":
            yield self._comparison(failure, derivation, covered)
        elif failure.kind == "aggregate":
            yield self._aggregate(failure, derivation, covered)
        else:
            yield _unnamed((blocked[:2], failure.kind), False)

    def _atom(self, atom: str, true: bool, covered: bool) -> Ground | None:
        if (atom, covered) in self._known:
            return self._known[atom, covered]
        found, loops = self._case.of(atom, self._goal), self._loops
        if found.muted:
            return _unnamed(signature(atom), muted=True)
        if true:
            place = next((each.blocked[:2] for each in found.derivations), ())
            texts, literals = self._case.stated(atom, found.text, place, covered)
        else:
            texts, literals = definite(found.text), [f"not {atom}"]
        if atom in self._path:  # a loop through `not`
            self._loops += 1
            return self._named(texts, literals, None, False) if texts else _unnamed(atom, False)
        ground = self.inside(atom, true, covered or bool(texts), bool(texts))
        if texts:
            ground = self._named(texts, literals, ground, found.harmless)
        elif ground is None:
            self._letter.lacks_atom(atom, true)
            ground = _unnamed(atom, found.harmless)
        if loops == self._loops:
            self._known[atom, covered] = ground
        return ground

    def _named(self, texts: Iterable[str], literals: Sequence[str], inner: Ground | None, sure: bool) -> Ground:
        sentences = self._worded(texts)
        parts = [inner] if inner and inner.named else []
        return Ground((*sentences, *literals), sentences, literals, parts, sure=sure)

    def _worded(self, texts: Iterable[str]) -> list[str]:
        return [each for each in dict.fromkeys(map(sentence, map(self._letter.translated, texts))) if each]

    def _comparison(self, failure: Failure, derivation: Derivation, covered: bool) -> Ground:
        """The figures that are compared. A bound comes with its figure, unless it has a sentence of its own."""
        atoms = public(failure, derivation.blocked)
        said = {atom: self._case.own(atom, covered) for atom in atoms if atom in failure.sources}
        silent = [atom for atom, (texts, _) in said.items() if not texts]
        limit = derivation.limits.get(failure.literal)
        if (
            limit
            and limit.atom
            and (limit.said not in said.get(limit.atom, ((), ()))[0] or (len(said) > 1 and not silent))
        ):
            limit = None
        if not limit and (silent or not said):
            for atom in [each for each in silent if not self._case.of(each).private]:
                self._letter.lacks_atom(atom)
            return _unnamed((derivation.blocked[:2], failure.literal))
        if limit and not limit.atom and not self._is_total_told(atoms, False):
            return _unnamed((derivation.blocked[:2], failure.literal))
        texts = [text for each, _ in said.values() for text in each if not (limit and text == limit.said)]
        sentences = [*([self._case.limit(limit)] if limit else ()), *self._worded(texts)]
        literals = [atom for _, stated in said.values() for atom in stated]
        return Ground(tuple(sentences), sentences, literals, details=atoms)

    def _is_total_told(self, atoms: Sequence[str], worded: bool) -> bool:
        """A total needs some sentence to say what it is of, and no part that comes from a muted atom."""
        if any(self._case.of(atom).private for atom in atoms):
            return False
        return worded or any(self._case.own(atom, True)[0] for atom in atoms)

    def _aggregate(self, failure: Failure, derivation: Derivation, covered: bool) -> Ground:
        """A count or a sum that misses its bound, with what it has and what could add to it."""
        blocked, value = derivation.blocked, failure.value or ""
        atoms = public(failure, blocked)
        lacking = [self._atom(atom, False, True) for atom in failure.missing if atom not in blocked.muted]
        more = [each for each in lacking if each and each.named]
        bounds = [(OPPOSITE[relation] if failure.negated else relation, bound) for relation, bound in failure.bounds]
        worded = self._is_total_told(atoms, bool(more))
        if not (worded and len(bounds) == 1 and is_number(value) and is_number(bounds[0][1])):
            return _unnamed((blocked[:2], failure.literal))
        sentences = [self._case.total(failure.function, value, *bounds[0])]
        parts = [Ground(failure.literal, parts=more, relation="some", sure=False)] * bool(more)
        return Ground((*sentences, failure.literal), sentences, parts=parts, details=atoms)

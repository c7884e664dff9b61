"""Gives a letter the circumstances and sentences of atoms: from the answer set, or else from what a result holds."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from .._base.language import ANYTHING, Sentence
from .._base.terms import Signature, is_atom, signature
from .._findings.absence import Absence, Blocked, Failure
from .._findings.grounds import Circumstances, Derivation, Limit
from .._graph import Explanation, Node
from .letter import Letter, Point

LEVELS_OF_DETAIL = 2
"""How many sentences deep a letter says where a figure comes from, unless the view is full."""

_NEEDS = {
    ">=": "{0}, but at least {1} is needed.",
    ">": "{0}, but more than {1} is needed.",
    "=": "{0}, but exactly {1} is needed.",
    "<=": "{0}, but at most {1} is allowed.",
    "<": "{0}, but it must be below {1}.",
    "!=": "{0}, but it must not be {1}.",
}
_DATES = {
    ">=": "{0}, but the date must be {1} or later.",
    ">": "{0}, but the date must be after {1}.",
    "<=": "{0}, but the date must be {1} or earlier.",
    "<": "{0}, but the date must be before {1}.",
}
_MUTUAL = {
    ">=": "{0}, which is below {1}.",
    ">": "{0}, which is not above {1}.",
    "=": "{0}, which differs from {1}.",
    "<=": "{0}, which is above {1}.",
    "<": "{0}, which is not below {1}.",
    "!=": "{0}, which equals {1}.",
}
_VALUES = {
    "#count": "The number that counts here is {0}",
    "#min": "The least value that counts here is {0}",
    "#max": "The greatest value that counts here is {0}",
}


class CaseFile:
    """What one letter knows of atoms. A result that was pickled has only its own proofs and absences."""

    def __init__(self, letter: Letter) -> None:
        self._letter = letter
        self._known: dict[tuple[str, str | None], Circumstances] = {}
        self._private: dict[Signature, frozenset[tuple[str, int]]] = {}
        self.graph = Explanation((), ())
        self.absences: Mapping[str, Absence] = {}
        self.sentences: dict[str, Sequence[str]] = {}
        """Those of atoms that only a blocked instance names."""

    def of(self, atom: str, goal: str | None = None) -> Circumstances:
        """`goal` is as for `Inquiry.of`."""
        if self._letter.examine is None:
            return self._stored(atom)
        if (atom, goal) not in self._known:
            self._known[atom, goal] = self._letter.examine(atom, goal)
        return self._known[atom, goal]

    def _stored(self, atom: str) -> Circumstances:
        if absence := self.absences.get(atom):
            return Circumstances(absence.text, absence.muted, tuple(map(Derivation, absence.blocked)))
        if atom not in self.graph:
            said = (c.text for node in self.graph for c in node.conditions if c.literal == f"not {atom}")
            return Circumstances(tuple(self.sentences.get(atom) or next(said, ())))
        node = self.graph[atom]
        failed = [
            Failure(x, "", (x,), kind="missing", subject=x)
            if isinstance(x, str)
            else Failure(x.atom, "", present=(x.atom,), kind="present", subject=x.atom)
            for x in below(self.graph, node)
        ]
        blocked = Blocked(node.file or "", node.line or 0, 0, "", {}, "body", tuple(failed))
        return Circumstances(node.text, node.muted, (Derivation(blocked),) * bool(failed))

    def stated(
        self, atom: str, texts: Iterable[str], place: Sequence[object], covered: bool
    ) -> tuple[list[str], list[str]]:
        """The sentences of a true atom that the rule at `place` gave, and the atom as their literal.

        One that may hold a muted value is left out if it is `covered`: a sentence above it names the point already.
        """
        said = list(texts)
        if said and signature(atom) not in self._private:
            self._private[signature(atom)] = self.of(atom).private
        if not said or place not in self._private[signature(atom)]:
            return said, [atom] * bool(said)
        safe = [each for each in said if not (isinstance(each, Sentence) and each.values)]
        if not covered and safe != said:
            self._letter.warn("{}:{}: warning: this rule's sentence may tell a muted value".format(*place))
        return safe if covered else said, []

    def own(self, atom: str, covered: bool) -> tuple[list[str], list[str]]:
        """The same, by the first rule that gives the atom."""
        found = self.of(atom, atom)
        first = [each.blocked for each in found.derivations[:1]]
        texts = () if found.muted else dict.fromkeys([*[text for each in first for text in each.text], *found.text])
        return self.stated(atom, texts, first[0][:2] if first else (), covered)

    def details(self, atoms: Sequence[str]) -> Iterator[Point]:
        """What has not been said yet of some true atoms, and of the true atoms that they come from."""
        seen = set(atoms)
        queue = [(atom, 0) for atom in atoms]
        for atom, level in queue:
            found, (texts, own) = self.of(atom, atom), self.own(atom, True)
            yield Point(self._letter.new(texts), literals=own)
            if found.muted or not (self._letter.full or (level < LEVELS_OF_DETAIL and len(queue) < 100)):
                continue
            for blocked in [each.blocked for each in found.derivations[:1]]:
                under = [
                    x
                    for x in dict.fromkeys(a for each in blocked.failed for a in public(each, blocked))
                    if x not in seen
                ]
                seen.update(under)
                queue += [(each, level + 1) for each in under]

    def limit(self, limit: Limit) -> str:
        """A number's sentence, together with what is asked of the number."""
        language, said = self._letter.language, limit.said
        pieces = language.pieces(said.template, len(said.values))
        at = [index for index, each in enumerate(pieces) if each in limit.places]
        bound = language.joined(pieces[at[0] : at[-1] + 1], limit.values) if at else ""
        unit = str(pieces[-1]).rstrip(".") if at and at[-1] == len(pieces) - 2 else ""
        if limit.kind == "scaled" and len(unit.split()) == 1:
            bound += unit
        if limit.kind.startswith("#"):
            return self.total(limit.kind, str(said), limit.relation, bound)
        table = _MUTUAL if limit.mutual else _NEEDS | _DATES if limit.kind == "date" else _NEEDS
        own = self._letter.again([said])[0].removesuffix(".")
        return language.words(table[limit.relation], own, bound)

    def total(self, function: str, value: str, relation: str, bound: str) -> str:
        """The same for the value of an aggregate."""
        words = self._letter.words
        return words(_NEEDS[relation], words(_VALUES.get(function, "The total that counts here is {0}"), value), bound)


def public(failure: Failure, blocked: Blocked) -> list[str]:
    """The true atoms of a failure that may be told."""
    return [] if failure.muted else [atom for atom in failure.present if atom not in blocked.muted]


def definite(texts: Iterable[str]) -> list[str]:
    """The sentences of a false atom, less those in which an argument has no value."""
    return [each for each in texts if not (isinstance(each, Sentence) and ANYTHING in each.values)]


def below(graph: Explanation, node: Node) -> list[Node | str]:
    """A step's premises that are not muted, and then the atoms that it negates."""
    if node.muted_body:
        return []
    literals = [each.literal for each in node.for_people().conditions]
    negated = [each[4:] for each in literals if each.startswith("not ") and is_atom(each[4:])]
    atoms = [each for each in negated if not each.startswith("not ") and not {"<", ">", "="} & set(each.split('"')[0])]
    return [*[graph[atom] for atom in node.premises if not graph[atom].muted], *atoms]

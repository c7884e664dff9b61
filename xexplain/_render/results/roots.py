"""Gives each root of a why-not a line, and prints a tree that has only the paths to them.

The steps of that tree have the keys of `absence.steps`, so a graph can show all that the text leaves out.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._base.words import counted
from ..._findings.absence import Absence, Blocked, Place
from ..._findings.readings import reading
from ..._findings.why_not import Link, Path, WhyNot
from ..._graph import Explanation, premises_first
from ..outline import Item, Note, Proofs, Step
from . import absence as words

LONGEST = 5
"""Of a longer stretch of a path that does not branch, only the first and the last two atoms are told."""
MOST_PROOFS = 4
"""How many true atoms are told under one blocked instance."""
MOST_PROOF_LINES = 8

_Tree = dict[Link | int, "_Tree"]
"""Paths, merged where they start alike. A number stands for so many atoms that are left out."""


def listing(finding: WhyNot) -> Iterator[Note]:
    """The roots, one to a line."""
    main = list(dict.fromkeys([_root(path, finding) for path in finding.paths if path.main]))
    others = list(dict.fromkeys([_root(path, finding) for path in finding.paths if not path.main]))
    main += [f"... and {finding.roots_omitted:,} more"] * bool(finding.roots_omitted)
    for lead, lines in (("It fails here because", main), ("Other ways fail because", others)):
        if len(lines) > 1:
            yield Note(f"{lead}:")
        yield from (Note(f"  {line}" if len(lines) > 1 else f"{lead}: {line}") for line in lines)


def _root(path: Path, finding: WhyNot) -> str:
    last, place = path.links[-1], f"{path.file}:{path.line}" if path.file else ""
    if path.kind == "muted" or (last.holds and finding.proofs[last.atom].muted):
        return words.MUTED
    if last.holds:
        node = finding.proofs[last.atom]
        how = {"fact": "is a fact", "rule": "holds", "show": "is shown", "external": "is an external that is true"}.get(
            node.kind, "was chosen"
        )
        said = "; ".join(node.text) or f"{last.atom} {how}"
    else:
        absence = finding.absences[last.atom]
        said = _false_root(path, absence, finding)
        place = words.places(absence.beyond) if path.kind == "beyond" else "" if path.kind == "part" else place
    return f"{said}  [{place}]" if place else said


def _false_root(path: Path, absence: Absence, finding: WhyNot) -> str:
    index, sentence = path.links[-1].blocked, "; ".join(absence.text)
    name = f"{sentence}: it" if sentence else absence.atom
    if index is not None:
        blocked = absence.blocked[index]
        if path.failure:
            return reading(path.failure, words.sentences_of(blocked, finding.proofs))
        if path.kind == "not_chosen":
            return f"{name} {words.obstacle(blocked, finding.proofs)}"
        return f"{sentence or words.false_name(absence.atom)}: {words.obstacle(blocked, finding.proofs)}"
    if path.kind == "missing":
        return sentence or f"there is no {absence.atom}"
    if path.kind == "part":
        return f"{sentence or words.false_name(absence.atom)}: {words.part_words(absence.ungrounded[0])}"
    if path.kind == "loop":
        return f"{name} {_loop(absence.atom, finding)}"
    if path.kind == "beyond":
        return f"{name} {words.beyond_words(absence)}"
    return f"{name} is assumed false" if path.kind == "assumed" else f"{name} is false, and was not followed further"


def _loop(atom: str, finding: WhyNot) -> str:
    loop = next(each for each in finding.loops if atom in each)
    others = ["; ".join(finding.absences[a].text) or a for a in loop if a != atom and not finding.absences[a].muted]
    if len(loop) == 1:
        return "is in a loop: it waits for itself"
    company = f", among them {', '.join(others[:3])}" if others else ""
    return f"is in a loop that nothing starts: {len(loop):,} atoms wait for each other{company}"


def trees(finding: WhyNot, room: int) -> list[Item]:
    """The paths to as many of the roots as fit into so many lines, and at least that to the first."""
    paths = list(finding.paths)
    if all(_says_all(path, finding) for path in paths):
        return []  # their lines in the listing say it all
    while len(paths) > 1 and _Pruned(finding, paths, 0).lines > room:
        paths.pop()
    pruned = _Pruned(finding, paths, room - _Pruned(finding, paths, 0).lines)
    left = len(finding.paths) - len(paths)
    return [*pruned.items, *[Note(f"--full gives the paths to {counted(left, 'more root')}.", "faint")] * bool(left)]


def _says_all(path: Path, finding: WhyNot) -> bool:
    """Whether the root is an atom of the goal, and its tree would only repeat its line."""
    (atom, holds, index), *rest = path.links
    if rest or holds or path.failure or path.kind in ("missing", "muted", "other_disjunct"):
        return False
    return index is None or len(finding.absences[atom].blocked) == 1


class _Pruned:
    """The steps of some paths, and the number of their lines. Proofs unfold as far as `spare` further lines allow."""

    def __init__(self, finding: WhyNot, paths: Sequence[Path], spare: int) -> None:
        self._finding, self._spare = finding, spare
        self._present = {path.root for path in paths if path.kind == "present"}
        self._loops = {path.root for path in paths if path.kind == "loop"}
        rules = [finding.absences[atom].blocked[i] for path in paths for atom, _, i in path.links if i is not None]
        self._cited = {Place(each.file, each.line) for each in rules}
        self.lines = 0
        tree: _Tree = {}
        for path in paths:
            links: list[Link | int] = list(path.links)
            if (path.kind == "muted" and path.links[-1].blocked is None) or _named_above(path, finding):
                links.pop()
            branch = tree
            for link in links:
                branch = branch.setdefault(link, {})
        self.items = self._items(_shortened(tree))

    def _items(self, tree: _Tree) -> list[Item]:
        items: list[Item] = []
        false: dict[str, dict[int | None, _Tree]] = {}
        for link, below in tree.items():
            if isinstance(link, Link) and not link.holds:
                false.setdefault(link.atom, {})[link.blocked] = below
        for link, below in tree.items():
            if isinstance(link, int):
                self.lines += 1
                items.append(Step(f"... by way of {counted(link, 'more atom')}", self._items(below)))
            elif link.holds:
                items.append(self._true(link.atom, below))
            elif link.atom in false:
                items.append(self._false(self._finding.absences[link.atom], false.pop(link.atom)))
        return items

    def _false(self, absence: Absence, ways: dict[int | None, _Tree]) -> Step:
        indexes = sorted([index for index in ways if index is not None])
        below: list[Item] = [self._blocked(absence, index, ways[index]) for index in indexes]
        notes = list(words.notes(absence._replace(omitted=0))) if not absence.omitted or absence.blocked else []
        if absence.atom in self._loops:
            notes.append(Note("it is in that loop", "faint", "beside"))
        rest = [each for index, each in enumerate(absence.blocked) if index not in ways]
        if indexes and (left := len(rest) + absence.omitted):
            new = [each for each in dict.fromkeys([Place(x.file, x.line) for x in rest]) if each not in self._cited]
            self._cited.update(new)
            more = counted(left, "more blocked instance")
            if new:
                notes.append(Note(f"... and {more}  [{words.places(new)}]", "faint"))
            elif not any(note.in_text == "beside" for note in notes):
                notes.append(Note(f"{len(indexes)} of {left + len(indexes):,} blocked instances", "faint", "beside"))
        self.lines += 1 + sum([note.in_text == "below" for note in notes])
        return words.false_step(absence, [*below, *notes], self._finding.proofs._view)._replace(shared=False)

    def _blocked(self, absence: Absence, index: int, tree: _Tree) -> Step:
        blocked: Blocked = absence.blocked[index]
        below = self._items(tree)
        true = [atom for atom in words.true_causes(blocked) if Link(atom, True) not in tree]
        true = [] if blocked.reason == "not_chosen" else true  # its own line has them
        told = true if len(true) == MOST_PROOFS + 1 else true[:MOST_PROOFS]
        below += [self._true(atom, {}) for atom in told]
        if len(told) < len(true):
            below.append(Note(f"... and {counted(len(true) - len(told), 'more true atom')}", "faint"))
        self.lines += 1 + (len(told) < len(true))
        step = words.blocked_step(blocked, below, self._finding.proofs, f"#blocked {index} {absence.atom}")
        return step._replace(alike=None, most=None)

    def _true(self, atom: str, tree: _Tree) -> Item:
        """A true atom above the paths from it, or above its proof if that is short. A root has its premises."""
        proofs = self._finding.proofs
        node = proofs[atom]
        if node.muted:
            return Proofs(proofs, [])
        self.lines += 1
        size = 0 if tree or self._spare <= 0 else proof_lines(proofs, atom)
        if not tree and self._spare > 0 and size <= min(self._spare, MOST_PROOF_LINES):
            self._spare -= size
            return Proofs(proofs, [atom])
        if tree or (atom in self._present and self._spare > MOST_PROOFS and not node.muted_body):
            spare, self._spare = self._spare - (not tree) * MOST_PROOFS, 0  # its premises get a line each
            true = [each for each in node.premises if Link(each, True) not in tree and not proofs[each].muted]
            below = [self._true(each, {}) for each in true[:MOST_PROOFS]]
            self._spare = spare
            below += self._items(tree)
            origin = ", ".join(dict.fromkeys([node.label, f"{node.file}:{node.line}"]))
            wording = [("", "; ".join(node.text) or f"{atom} holds"), ("faint", f"  [{origin}]")]
            return Step(
                atom, below, "step", node.text, node.label, node.file, node.line, key=f"#true {atom}", wording=wording
            )
        return Proofs(Explanation([atom], [node._replace(premises=(), muted_body=True)], view=proofs._view), [atom])


def _named_above(path: Path, finding: WhyNot) -> bool:
    """Whether the root is an atom without rules, which the line of the instance that lacks it already names."""
    if path.kind != "missing" or len(path.links) < 2 or (index := path.links[-2].blocked) is None:
        return False
    failed = finding.absences[path.links[-2].atom].blocked[index].failed
    return any(each.subject == path.root for each in failed[: words.MOST_FAILURES])


def _shortened(tree: _Tree) -> _Tree:
    """The tree with the middle of each long stretch left out."""
    short: _Tree = {}
    for link, below in tree.items():
        stretch = [link]
        while len(below) == 1:
            ((link, below),) = below.items()
            stretch.append(link)
        if len(stretch) > LONGEST:
            stretch[1:-2] = [len(stretch) - 3]
        branch = short
        for link in stretch:
            branch = branch.setdefault(link, {})
        branch.update(_shortened(below))
    return short


def proof_lines(proofs: Explanation, atom: str) -> int:
    """About the number of lines under the first one of a proof."""
    nodes = premises_first([atom], proofs._by_atom).values()
    elements = [2 + len(each.conditions) for node in nodes for total in node.aggregates for each in total.elements]
    return (
        sum([len(node.premises) + len(node.conditions) + len(node.aggregates) for node in nodes]) + sum(elements) // 2
    )

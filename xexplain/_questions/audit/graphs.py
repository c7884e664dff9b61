"""Checks that steps which are each true form a support graph together: the paper's Definition 1."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence

from ..._base.components import components
from ..._errors import VerificationError
from .steps import Match, bad_step
from .verdict import Record

Late = Callable[[Sequence[str], str], Sequence[str] | None]
"""From a graph's roots and one of its atoms, the premises that its circular step need not wait for, if it has one."""


def check_graph(
    roots: Sequence[str], nodes: Sequence[Record], found: Sequence[Sequence[Match] | str], where: str, late: Late | None
) -> None:
    """Raise at the first bad step, in the document's order. Without `late` the graph may have cycles."""
    listed = {node["atom"]: node for node in nodes}
    waits: dict[str, Sequence[str]] = {}
    named: dict[str, str] = {}
    labels, ordered = _Labels(), True
    for node, matches in zip(nodes, found):
        atom, premises = node["atom"], node["premises"]
        if isinstance(matches, str) or atom in waits:
            raise bad_step(node, where, matches if isinstance(matches, str) else "it has two steps")
        for premise in premises:
            if premise not in waits:
                ordered = False
                if premise not in listed:
                    raise bad_step(node, where, f"its premise {premise} has no step")
        other = labels.take(atom, matches) if node["kind"] == "disjunction" and matches else None
        other = other or (atom if node["kind"] == "show" else named.setdefault(node["instance"], atom))
        if other != atom:
            problem = f"its ground rule is already used for {other}, and a label supports only one atom"
            raise bad_step(node, where, problem)
        waits[atom] = premises
        if node["kind"] == "circular":
            spared = late(_true_roots(roots, listed), atom) if late else None
            if spared is None:
                raise bad_step(node, where, "the document has the kind [circular], but the atom has a proof")
            waits[atom] = [premise for premise in premises if premise not in spared]
    for root in roots:
        if root not in listed:
            raise VerificationError(f"{where}: the root {root} has no step")
    for each in components(waits, waits.__getitem__) if late and not ordered else ():
        if len(each) > 1 or each[0] in waits[each[0]]:
            first = next(node for node in nodes if node["atom"] in each)
            raise bad_step(first, where, f"it lies on a cycle, through {', '.join(each[:8])}")
    reached, stack = set(roots), list(roots)
    while stack:
        new = [premise for premise in listed[stack.pop()]["premises"] if premise not in reached]
        reached.update(new)
        stack += new
    for node in nodes:
        if node["atom"] not in reached:
            raise bad_step(node, where, "no root rests on it")


def _true_roots(roots: Sequence[str], listed: Mapping[str, Record]) -> list[str]:
    """The roots that are atoms, and then the premises of those that are shown terms."""
    terms = {root: listed[root] for root in roots if root in listed and listed[root]["kind"] == "show"}
    atoms = [root for root in roots if root not in terms]
    return list(dict.fromkeys([*atoms, *[premise for node in terms.values() for premise in node["premises"]]]))


class _Labels:
    """Gives each ground disjunction to one disjunct. A step may fit several, so this is a matching."""

    def __init__(self) -> None:
        self._options: dict[str, dict[Hashable, list[Hashable]]] = {}
        """For each atom the labels that fit, each with its disjuncts that give the atom."""
        self._owners: dict[Hashable, list[str]] = {}

    def take(self, atom: str, matches: Sequence[Match]) -> str | None:
        """Find a label for the atom. If there is none left, the result is an atom that is in the way."""
        options = self._options[atom] = {}
        for label, disjunct in [_label(atom, each) for each in matches]:
            options.setdefault(label, []).append(disjunct)
        return None if self._place(atom, set()) else self._owners[next(iter(options))][0]

    def _place(self, atom: str, tried: set[Hashable]) -> bool:
        for label, disjuncts in self._options[atom].items():
            if label in tried:
                continue
            tried.add(label)
            owners = self._owners.setdefault(label, [])
            in_the_way = [[each for each in owners if one not in self._options[each][label]] for one in disjuncts]
            for rivals in sorted(in_the_way, key=len):
                for rival in filter(owners.__contains__, rivals):
                    if not self._place(rival, tried):
                        break
                    owners.remove(rival)
                else:
                    owners.append(atom)
                    return True
        return False


def _label(atom: str, match: Match) -> tuple[Hashable, Hashable]:
    """What identifies a ground disjunction, and which of its disjuncts gives the atom."""
    claim, instance = match
    probe = instance.probe
    values = dict(zip(probe.names, instance.values))
    used = [(name, value) for name, value in claim.grounding.parameters.items() if name in probe.words]
    guards = [guard for bag in instance.bags for guard in bag.guards]
    label = claim.place, *used, *[values[name] for name in probe.shared_names], *instance.shared, *guards
    joint = probe.derivation.joint
    return label, atom if joint is None else (joint, *instance.values[: len(probe.names)], *instance.premises)

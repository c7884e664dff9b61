"""Ground requirements in; the same folded by source rule, and the few objects that they are about, out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ..._base.terms import Signature, natural, signature, split
from ..._findings.conflict import Alike, Objects
from ..._read.syntax import Variable, positive, substitute
from .members import GroundRequirement, Members

MOST_OBJECTS = 6


def folded(members: Members, switches: Sequence[int]) -> tuple[Alike, ...]:
    """One record for each source rule. Its `members` are indexes into the switches."""
    groups: dict[int, list[int]] = {}
    for index, switch in enumerate(switches):
        groups.setdefault(id(members.switch(switch).site), []).append(index)
    return tuple(_alike(members, [switches[each] for each in indexes], tuple(indexes)) for indexes in groups.values())


def _alike(members: Members, switches: Sequence[int], indexes: tuple[int, ...]) -> Alike:
    instances = [each for each in map(members.ground, switches) if each]
    if not instances:
        atoms = [members.switch(each).values[0] for each in switches]
        told = tuple(atom for atom in atoms if not members.voice.muted(atom) and not members.voice.muted(f"-{atom}"))
        return Alike("complement", None, None, None, indexes, ":- A, -A.", {"A": told})
    first, statement = instances[0], instances[0].placed.statement
    saids = [members.voice.written(each.placed, each.bindings)[0] for each in instances]
    hidden = {name for said in saids for name in said.variables}
    rows = [{**each.placed.parameters, **each.bindings} for each in instances]
    columns = {name: sorted({row[name] for row in rows}, key=_order) for name in rows[0] if name not in hidden}
    shared = {name: values[0] for name, values in columns.items() if len(values) == 1}
    varying = {name: tuple(values) for name, values in columns.items() if len(values) > 1 and name[0] != "#"}
    site = members.switch(switches[0]).site
    if site and site.requirement and not varying.keys().isdisjoint(first.placed.parameters):
        fixed = {name: value for name, value in first.placed.values.items() if name not in varying}
        first = first._replace(placed=first.placed._replace(rule=substitute(site.requirement.rule, fixed)))
    place = statement.place
    return Alike(first.kind, *place, indexes, members.shown(first._replace(bindings=shared)), varying)


def _order(value: str) -> tuple[int, str]:
    return (int(value), "") if value[0] == "-" and value[1:].isdecimal() else (0, natural(value))


def objects_of(members: Members, switches: Iterable[int], given: Iterable[str]) -> tuple[Objects, ...]:
    """The kinds of object of which few matter. `given` are all the settled atoms that the conflict rests on.

    A kind is a predicate in a member's body whose first argument is a variable there, and tells its atoms apart.
    """
    kinds = dict.fromkeys(kind for each in filter(None, map(members.ground, switches)) for kind in _kinds(each))
    atoms: dict[Signature, list[str]] = {kind: [] for kind in kinds}
    for atom in given:
        atoms.get(signature(atom), []).append(atom)
    found: dict[tuple[str, ...], Objects] = {}
    for kind in sorted(kinds, key=lambda each: each[1]):
        values = tuple(sorted({split(atom)[1][0] for atom in atoms[kind]}, key=_order))
        if 0 < len(values) <= MOST_OBJECTS and not any(map(members.voice.muted, atoms[kind])):
            every = members.domain.of(kind)
            if len(values) < len(every) == len({split(a)[1][0] for a in every if members.domain.literal(a) < 0}):
                found.setdefault(values, Objects(kind[0], values, len(every)))
    return tuple(sorted(found.values(), key=lambda each: len(each.values) / each.total))


def _kinds(member: GroundRequirement) -> Iterator[Signature]:
    atoms = [] if member.placed.statement.mute_body else positive(member.placed.rule.body)
    return (atom.signature for atom in atoms if atom.arguments and isinstance(atom.arguments[0], Variable))

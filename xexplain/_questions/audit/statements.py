"""Checks what a document says that statements do in one model: its cost items, and the rules that fire."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..._base.terms import is_number, split
from ..._program.answer_set import AnswerSet
from .absences import check_blocked
from .audit import Audit
from .places import StatementStart
from .probes import ProbedRule
from .truth import holds
from .verdict import Record, confirm, differs, require

Key = tuple[int, int, tuple[str, ...]]
"""A tuple that counts: its priority, weight and terms."""
Tuples = dict[Key, list[tuple[StatementStart, ProbedRule]]]


def _firing(
    places: Iterable[StatementStart], answer: AnswerSet, audit: Audit
) -> list[tuple[StatementStart, ProbedRule]]:
    return audit.instances.firing(answer, [(each, g) for each in places for g in audit.places.groundings[each.block]])


def cost_tuples(answer: AnswerSet, audit: Audit) -> Tuples:
    """The tuples of the model's cost, each with the instances that give it."""
    statements = {statement: each.block for statement, each in audit.state.rules.statements()}
    places = [StatementStart(block, each.start, each) for each, block in statements.items() if each.kind == "optimise"]
    found: Tuples = {}
    for place, instance in _firing(places, answer, audit) if answer.cost else ():
        priority, weight, *terms = split(instance.head)[1]
        if is_number(priority) and is_number(weight):
            found.setdefault((int(priority), int(weight), tuple(terms)), []).append((place, instance))
    return found


def changed_tuples(before: AnswerSet, after: AnswerSet, audit: Audit) -> Tuples:
    """The tuples that come, and with their weight negated those that go."""
    old, new = cost_tuples(before, audit), cost_tuples(after, audit)
    changes = {key: each for key, each in new.items() if key not in old}
    for (priority, weight, terms), each in old.items():
        if (priority, weight, terms) not in new:
            changes[priority, -weight, terms] = changes.get((priority, -weight, terms), []) + each
    return changes


def check_cost_items(items: Sequence[Record], real: Tuples, audit: Audit, where: str) -> None:
    """They are just these tuples, and each source is an instance of its statement."""
    if any(instance.probe.derivation.body.theories for each in real.values() for _, instance in each):
        audit.unchecked.add("cost items with theory atoms")
        return
    listed: dict[Key, list[Record]] = {}
    for item in items:
        confirm(item["sources"], where, f"the cost item {item['weight']}@{item['priority']} has no source")
        listed.setdefault((item["priority"], item["weight"], tuple(item["terms"])), []).extend(item["sources"])
    for key in sorted(listed.keys() | real.keys()):
        here = f"{where}: the tuple {','.join([f'{key[1]}@{key[0]}', *key[2]])}"
        confirm(key in listed or not key[1], here, "it counts, but is not listed")
        confirm(key in real, here, "it is listed, but does not count")
        for source in listed.get(key, ()):
            places = audit.places.on(source["file"], source["line"])
            gives = any(place in places and _is_source(source, each) for place, each in real[key])
            confirm(gives, here, f"no instance there gives it by {', '.join(source['atoms']) or 'no atom'}", source)
    twice = len(items) - len(listed) - sum((p, -w, t) in real for p, w, t in listed)
    confirm(twice <= 0, where, "a tuple is listed twice")


def _is_source(source: Record, instance: ProbedRule) -> bool:
    atoms, conditions = source["atoms"], source.get("conditions", ())
    if not all(each in instance.conditions or ".." in each for each in conditions):
        return False
    inner = [atom for bag in instance.bags for each in bag.elements for atom in (*each.atoms, *each.conditions)]
    doubled = [each.removeprefix("not not ") for each in (*instance.conditions, *inner)]
    anonymous = any("_" in each for each in doubled)
    return set(instance.premises) <= set(atoms) and (anonymous or set(atoms) <= {*instance.premises, *doubled})


def check_rule(check: Record, answer: AnswerSet, audit: Audit, where: str) -> None:
    """Whether a statement fires, and what stops its nearest instances."""
    require(check, "fires nearest", where)
    where = f"{where}, the statement at line {check['line']}"
    if check.get("part"):
        confirm(not check["fires"], where, "it fires, but its part was not grounded", check)
        return
    places = audit.places.on(check["file"], check["line"])
    confirm(places, where, "no statement starts there", check)
    codes = {each: " ".join(each.statement.code.split()) for each in places if each.statement}
    named = [each for each in places if codes.get(each, check.get("rule")) == check.get("rule", codes.get(each))]
    confirm(named, where, differs("rule", check.get("rule"), list(codes.values())), check)
    exact = [each for each in named if each in codes] or named
    if check.get("kind") in ("constraint", "bound"):
        confirm(not check["fires"], where, "a model breaks no constraint and no bound", check)
    elif check["fires"] is not None:
        probes = [probe for each in exact for probe in audit.instances.probes(each).all]
        plain = all(p.derivation.kind in ("fact", "rule", "show", "cost") for p in probes)
        fires = bool(_firing(exact, answer, audit)) if plain else None
        if not (probes and plain) or any(probe.derivation.body.theories for probe in probes):
            audit.unchecked.add("whether choices, disjunctions and rules with theory atoms fire")
        else:
            confirm(fires == check["fires"], where, f"it {'fires' if fires else 'does not fire'}", check)
    for blocked in check["nearest"]:
        check_blocked(blocked, answer, audit, f"{where}: an instance", False)
        audit.unchecked.add("that the instances of a statement are the nearest, with the right bindings")
    for atom in (atom for each in check.get("fired", ()) for atom in each.get("given", ())):
        confirm(atom in answer.atoms, where, f"{atom} is false in the model", check)


def check_alternatives(alternatives: Record, answer: AnswerSet, audit: Audit, where: str) -> None:
    """The other atoms of a choice are true or false as it says."""
    for atom, choice in alternatives.items():
        for literal in (atom, *choice["chosen"], *[f"not {each}" for each in choice["others"]]):
            confirm(holds(literal, answer) is not False, f"{where}, the choice of {atom}", f"{literal} does not hold")
        audit.unchecked.add("that a choice lists all its alternatives, and its bounds")

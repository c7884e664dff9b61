"""Has clingo confirm a saved conflict, or a list of conflicts or of repairs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..._base import native
from ..._base.terms import split_list
from ..._program.answer_set import AnswerSet
from ..._semantics.goals import GoalLiteral
from ..._variants.goals import goal_rewrites
from ..._variants.rewrites import AddedFacts
from ..._variants.variant import Rewrite
from .absences import check_absences, claimed_in, proofs_of
from .audit import Audit, claimed_by
from .fed import parse_atoms
from .members import EachMatch, NoFacts, Switches, check_facts
from .truth import EFFORT, opposite
from .verdict import ASSUMED, TOO_LONG, Record, confirm, require

MOST_CALLS = 60
"""That no member is needless takes a solve call for each. With more members than this it is not checked."""
NOT_AT_ALL = ("a conflict" + TOO_LONG, ASSUMED)
"""What a verdict says if a conflict was passed over."""


def is_qualified(record: Record) -> bool:
    """Whether a finding says that it holds only under assumptions, which an audit does not have."""
    return any("assum" in (record.get(key) or "") for key in ("note", "conflict_note"))


def check_conflict(record: Record, goal: Sequence[str], audit: Audit, where: str) -> None:
    """Check the keys that hold a conflict, in a document or a finding: its members, and the steps that tell it."""
    members = record.get("conflict") or []
    told = not record.keys().isdisjoint(("conflict_steps", "conflict_rules", "conflict_summary"))
    require(record, "conflict_steps conflict_rules" * told, where)
    if not (members or record.get("conflict_steps")):
        return
    if is_qualified(record) or are_inputs([members]):
        audit.unchecked.add(ASSUMED)
        return
    minimal = record.get("conflict_minimal", False)
    confirm(not (told and minimal) or record["conflict_steps"], where, "it has no steps")
    with audit.unchecked.unless_quick("a conflict"):
        switches = Switches(members, audit, False, *_terms(goal, audit), *([] if told else [EachMatch()]))
        each = _check_members(members, goal, switches, audit, where, minimal)
        _check_steps(record.get("conflict_steps") or [], goal, each, switches, where)
        if cause := (record.get("conflict_summary") or {}).get("cause"):
            _check_cause(cause, each, switches, audit, f"{where}, the cause")
        if members and told and minimal and audit.state.rules.calls == 1 and all(m["kind"] != "rule" for m in members):
            _check_enough_facts(members, goal, audit, where)
        elif members:
            audit.unchecked.add("that a conflict lists all the facts that it rests on")
    for rule in record.get("conflict_rules") or ():
        confirm(audit.places.on(rule["file"], rule["line"]), where, "no rule starts there", rule)
        audit.unchecked.add("that a conflict needs each of its facts and rules, and its summary")


def are_inputs(sets: Iterable[Iterable[Record]]) -> bool:
    """Whether some conflicts or repairs are made of inputs, and not of requirements."""
    return any(member["kind"] == "input" for each in sets for member in each)


def _check_enough_facts(members: Sequence[Record], goal: Sequence[str], audit: Audit, where: str) -> None:
    """With only the facts that they list, the members are still there, and still conflict."""
    listed = parse_atoms(dict.fromkeys(fact["atom"] for member in members for fact in member["facts"]))
    facts = AddedFacts(native.handles([atom for atom in listed if atom not in audit.state.scenario.externals]))
    switches = Switches(members, audit, False, NoFacts(), facts, *_terms(goal, audit))
    can_hold = switches.oracle.possible(goal, _flat(map(switches.find, members)))
    confirm(not can_hold, where, "with only the facts that they list, its members can all hold together")


def _terms(goal: Sequence[str], audit: Audit) -> Sequence[Rewrite]:
    """What makes atoms of the shown terms that a goal names."""
    return goal_rewrites(tuple([GoalLiteral(each.removeprefix("not ")) for each in goal]), audit.state)


def _flat(switches: Iterable[Sequence[int]]) -> list[int]:
    return [literal for each in switches for literal in each]


def _check_members(
    members: Sequence[Record], goal: Sequence[str], switches: Switches, audit: Audit, where: str, minimal: bool
) -> list[list[int]]:
    """Raise unless they are a conflict. The result has each member's switches."""
    each, oracle = [switches.of(member, where) for member in members], switches.oracle
    confirm(not oracle.possible(goal, _flat(each)), where, "the members of the conflict can all hold together")
    check_facts(members, audit, where, goal)
    given, index = {fact["atom"] for member in members for fact in member["facts"]}, audit.state.rules
    for member in members if minimal else ():
        body = member["rule"].partition(":- ")[2][:-1]
        for atom in [] if "{" in body or ":" in body else map(str.strip, split_list(body)):
            confirm(
                atom in given or atom not in index.facts or not index.is_data(atom.partition("(")[0]),
                where,
                f"it rests on {atom}, which is not among its facts",
                member,
            )
    for at, member in enumerate(members):
        for account in member["why_not"]:
            _check_account(account, _flat(each[:at] + each[at + 1 :]), switches, audit, where)
    if minimal and (len(members) > MOST_CALLS or any(len(alike) > 1 for alike in each)):
        audit.unchecked.add("that a large conflict is minimal")
    elif minimal:
        with audit.unchecked.unless_quick("that a conflict is minimal"):
            for at, member in enumerate(members):
                needed = oracle.possible(goal, _flat(each[:at] + each[at + 1 :]), effort=EFFORT)
                confirm(needed, where, f"the conflict is not minimal: it does without {member['rule']}", member)
    return each


def _check_steps(
    steps: Sequence[Record], goal: Sequence[str], each: Sequence[Sequence[int]], switches: Switches, where: str
) -> None:
    """Each step follows from what is known before it, and the last one ends the argument."""
    known: dict[tuple[str, ...], set[str]] = {(): set(goal)}
    for number, step in enumerate(steps, 1):
        here = f"{where}, step {number}"
        require(step, "suppose from members derives", here)
        suppose, derives = tuple(step["suppose"]), step["derives"]
        at_hand = set(suppose).union(*[known.get(suppose[:end], ()) for end in range(len(suppose) + 1)])
        for literal in step["from"]:
            confirm(literal in at_hand, here, f"nothing before it gives {literal}")
        confirm(all(0 <= index < len(each) for index in step["members"]), here, "the conflict has no such member")
        literals = [*step["from"], *([] if derives is None else [opposite(derives)])]
        follows = not switches.oracle.possible(literals, _flat(each[index] for index in step["members"]))
        confirm(follows, here, f"{'a contradiction' if derives is None else derives} does not follow")
        if derives is not None:
            known.setdefault(suppose, set()).add(derives)
        elif suppose:
            known.setdefault(suppose[:-1], set()).add(opposite(suppose[-1]))
    ended = not steps or (steps[-1]["derives"] is None and not steps[-1]["suppose"])
    confirm(ended, where, "its steps do not end in a contradiction")


def _check_cause(cause: Record, each: Sequence[Sequence[int]], switches: Switches, audit: Audit, where: str) -> None:
    """Some answer set meets the other members and has the cause's literals and proof, and all have what is forced."""
    require(cause, "member kind test file line given path forced proof", where)
    at, oracle, test = cause["member"], switches.oracle, cause["test"]
    confirm(0 <= at < len(each), where, "the conflict has no such member")
    confirm(audit.places.on(cause["file"], cause["line"]), where, "no rule starts there", cause)
    others = [] if cause["kind"] == "closest" else _flat([*each[:at], *each[at + 1 :]])
    literals = oracle.assumed([*cause["path"], *cause["given"], *claimed_by(cause["proof"])])
    example = switches.variant.some_answer([*others, *literals])
    confirm(example is not None, where, "no answer set that meets the other members has its atoms")
    assert example is not None
    audit.check_graphs([(where, cause["given"], cause["proof"])], example, partial=True)
    confirm(cause["kind"] != "missing" or not oracle.possible([test]), where, f"{test} can be true")
    for atom in cause["forced"] or ():
        confirm(not oracle.possible([opposite(atom)], others), where, f"the other members do not force {atom}")


def _check_account(account: Record, others: list[int], switches: Switches, audit: Audit, where: str) -> None:
    """A member's account of an atom is about some model that breaks only that member. The document has not got it."""
    where = f"{where}, the account of {account['atom']}"
    literals = switches.oracle.assumed(claimed_in(account))
    example = switches.variant.some_answer([*others, *literals]) or switches.variant.some_answer(literals)
    confirm(isinstance(example, AnswerSet), where, "its atoms cannot be true and false as it says")
    assert isinstance(example, AnswerSet)
    audit.check_graphs([proofs_of(account, where)], example, partial=True)
    check_absences(account, example, audit, where, partial=True)


def check_conflicts(conflicts: Sequence[Sequence[Record]], audit: Audit) -> None:
    """Check what `--conflicts` lists."""
    members = [member for each in conflicts for member in each]
    if members:
        audit.unchecked.add("that no conflict or repair is missing")
        with audit.unchecked.unless_quick("the list of conflicts"):
            switches = Switches(members, audit)
            if not switches.oracle.possible():  # the rules conflict by themselves, so the list treats them as members
                switches = Switches(members, audit, rules=True)
            for number, each in enumerate(conflicts, 1):
                _check_members(each, (), switches, audit, f"conflict {number}", True)


def check_repairs(repairs: Sequence[Sequence[Record]], audit: Audit) -> None:
    """Without a repair's members there is an answer set, and each of them has to go."""
    members = [member for each in repairs for member in each]
    if not repairs:
        return
    audit.unchecked.add("that no conflict or repair is missing")
    with audit.unchecked.unless_quick("the list of repairs"):
        switches = Switches(members, audit, whole=True)
        for number, repair in enumerate(repairs, 1):
            where, oracle = f"repair {number}", switches.oracle
            each = [switches.of(member, where) for member in repair]
            check_facts(repair, audit, where, ())
            kept = list(switches.variant.switches.keys() - _flat(each))
            confirm(oracle.possible(also=kept), where, "there is no answer set without its members either")
            with audit.unchecked.unless_quick("that a repair is minimal"):
                for member, own in zip(repair, each):
                    needless = oracle.possible(also=[*kept, *own], effort=EFFORT)
                    confirm(not needless, where, f"it is not minimal: {member['rule']} can stay", member)

"""Turns any result into the values that the JSON document stores.

A record's own fields are its keys. The tables here say only where the stored format, which `_document/` defines,
differs from that. Records are named by their classes, so that none has to be imported.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from .._base.records import NamedTuple
from .._graph import Count, Explanation, Node, premises_first

if TYPE_CHECKING:
    from .._findings.available import OptionStatus
    from .._findings.best import Obstacle
    from .._findings.conflict import Conflict, Requirement, Requirements
    from .._findings.cost import CostItems
    from .._findings.edits import Claim, Edit, How, Reasons, Way, WhatIf
    from .._findings.goal_in_conflict import GoalInConflict
    from .._findings.near import PlanStep
    from .._findings.testing import Diagnosis, Unmet
    from .._findings.why import Why
    from .._findings.why_not import WhyNot

Keys = Mapping[str, object]


class Rows(list[object]):
    """A list that is written with one item to a line."""


class StoredNode(NamedTuple):
    """A node as explanations have it, with further keys. The writer spells it, since it can do that quickly."""

    node: Node
    more: Mapping[str, object] = MappingProxyType({})


class Differs(NamedTuple):
    """How the stored keys of one class of records differ from its fields."""

    omitted: str = ""
    """The names of the fields that are not stored, or not as they are."""
    more: Callable[[Any], Keys] | None = None


def document_keys(result: object) -> Keys:
    """The keys that a result adds to its answer or to the document. By default there is one, named after its class."""
    name = type(result).__name__
    if name in _IN_DOCUMENT:
        return _stored_keys(_IN_DOCUMENT[name](result))
    return _stored_keys({re.sub(r"(?<=.)(?=[A-Z])", "_", name).lower(): result})


def stored(value: Any) -> Any:
    """A value with each record in it as a dict."""
    if value is None or isinstance(value, str | int | float | StoredNode):
        return value
    if isinstance(value, Node):
        return StoredNode(value)
    if isinstance(value, Mapping):
        return {key: each if isinstance(each, str) else stored(each) for key, each in value.items()}
    if isinstance(value, Explanation):
        return Rows(map(StoredNode, value))
    if type(value).__module__ == "builtins":
        return sorted(value) if isinstance(value, frozenset) else list(map(stored, value))
    return value if isinstance(value, Rows) else _stored_keys(_fields(value))


def _fields(record: Any) -> dict[str, Any]:
    omitted, more = _DIFFERS.get(type(record).__name__, _SAME)
    names = getattr(record, "_fields", None) or [*getattr(record, "__dict__", ()), *_declared(record.__class__)]
    left_out = omitted.split()
    found = {name: getattr(record, name) for name in names if name[0] != "_" and name not in left_out}
    return {**found, **more(record)} if more else found


@cache
def _declared(cls: type) -> list[str]:
    return [name for each in cls.__mro__ for name in vars(each).get("__annotations__", ())]


def _stored_keys(fields: Keys) -> dict[str, Any]:
    found = {key: stored(value) for key, value in fields.items()}
    for key in _ONE_TO_A_LINE.intersection(found):
        if isinstance(found[key], list):
            found[key] = Rows(found[key])
    return found


def _conflict(conflict: Conflict) -> Keys:
    """A conflict has no object of its own: its keys stand in the document, or in the finding that has it."""
    names = "alike", "objects", "lacks", "settled", "sentences", "cause", "constants"
    summary = {name: getattr(conflict, name) for name in names}
    parts = {name: getattr(conflict, name) for name in ("minimal", "note", "steps", "rules")} | {"summary": summary}
    return {"conflict": conflict.requirements, **{f"conflict_{name}": each for name, each in parts.items()}}


def _why_not(finding: WhyNot) -> Keys:
    own = finding.absences.get(finding.atom)
    causes = [each for atom, each in finding.absences.items() if atom != finding.atom]
    return {
        **(_fields(own) if own else {"blocked": finding.blocked}),
        "holds": finding.holds,
        "unmet": finding.unmet,
        "roots": finding.roots,
        "causes": [*causes, *[StoredNode(node, {"holds": True}) for node in finding.proofs]],
        **_conflict(finding.conflict),
    }


def _why(finding: Why) -> Keys:
    whole = finding.why_not or finding
    return {
        **_conflict(whole.conflict),
        "best": whole.best,
        "choices": [{"atom": each.atom, "standing": each.standing} for each in finding.choices],
        "forced_choices": [
            _stored_keys({"atom": each.atom, **_conflict(each.conflict)}) for each in finding.choices if each.conflict
        ],
        "proof": finding.proof if finding.proved else (),
    }


def _members(conflict: Conflict) -> list[Keys]:
    names = "kind", "file", "line", "bindings", "text", "rule"
    return [{name: getattr(each, name) for name in names} for each in conflict]


def _obstacle(obstacle: Obstacle | PlanStep | GoalInConflict) -> Keys:
    return {"conflict": _members(obstacle.conflict)}


def _status(option: OptionStatus) -> Keys:
    sentences = {each: text for each, text in option.conflict.sentences.items() if each in option.because}
    found = {"because": option.because, "conflict": _members(option.conflict)}
    return {**found, "minimal": option.minimal, "sentences": sentences}


def _facts(member: Requirement) -> Keys:
    return {
        "facts": [{"atom": each.atom, "file": each.file, "line": each.line, "text": each.text} for each in member.facts]
    }


def _edit(edit: Edit) -> Keys:
    from .edit_words import changed

    return {"text": changed(edit)}


def _way(way: Way) -> Keys:
    return {"add": way.add, "remove": way.remove, "set": [{"from": old, "to": new} for old, new in way.set]}


def _sentences(claims: Iterable[Claim]) -> Keys:
    return {"sentences": {str(each): each.text or each.rule_text for each in claims if each.text or each.rule_text}}


def _how(how: How) -> Keys:
    return {"goal": ", ".join(map(str, how.goal)), "complete": how.complete, **_sentences(how.goal)}


def _reasons(reasons: Reasons) -> Keys:
    claims = [reasons.subject, *[each for reason in reasons for each in reason.inputs], *reasons.unused]
    found = {"sets": list(map(list, reasons)), "irrelevant": reasons.irrelevant}
    return {"atom": reasons.subject.atom, "complete": reasons.complete, **found, **_sentences(claims)}


def _what_if(found: WhatIf) -> Keys:
    atoms = {name: [each.atom for each in getattr(found, name)] for name in ("gained", "lost", "beside")}
    costs = {"cost_before": found.costs[0], "cost_after": found.costs[1]}
    return {**_fields(found.edits), **costs, **atoms, **_sentences([*found.gained, *found.lost])}


def _changes(found: Any) -> Keys:
    from .change_words import change_words

    return {"changes": [{"code": change_words(each, False), "text": change_words(each)} for each in found.changes]}


def _listing(key: str, found: Iterable[Requirements], complete: bool, stopped: str | None) -> Keys:
    sets = list(map(_rows, found))
    return {key: sets, f"{key}_complete": complete, f"{key}_stopped": stopped}


def _asked_why_not(finding: WhyNot | None) -> Keys:
    return {"why_not": [_stored_keys({**_fields(finding), "best": finding.best})]} if finding else {}


def _diagnosis(found: Diagnosis) -> Keys:
    conflict = {} if found.conflict is None else _conflict(found.conflict)
    return {**conflict, "why_not": _rows(found.why_not), "proof": found.proof or (), "rules": found.rules}


def _unmet(unmet: Unmet) -> Keys:
    from .expectation_words import sentence

    return {"text": sentence(unmet._replace(muted=frozenset()))}


def _rows(records: Iterable[object]) -> Rows:
    return Rows(map(stored, records))


def _theory_cost(items: CostItems) -> Keys:
    return (
        {}
        if items.theory_cost is None
        else {"theory_cost_items": items.theory_items, "theory_cost_variable": items.variable}
    )


def _count(count: Count) -> Keys:
    bounds = {} if count.at_least is None else {"count_at_least": count.at_least, "count_at_most": count.at_most}
    return {"count": count.digits, **bounds}


def extras_keys(explanation: Explanation, answer: Keys) -> Keys:
    """What is printed with an explanation, added to that of the answer's earlier ones."""
    extras, keys = explanation._extras, dict[str, object]()
    if extras.with_terms is not None and "shown_terms" not in answer:
        nodes = extras.with_terms._by_atom
        roots = [root for root in extras.with_terms.roots if nodes[root].kind == "show"]
        keys["shown_terms"] = {"roots": roots, "nodes": Rows(map(StoredNode, premises_first(roots, nodes).values()))}
    if extras.theory_conditions and "theory_conditions" not in answer:
        keys["theory_conditions"] = _rows(extras.theory_conditions)
    if extras.choices:
        known: Any = answer.get("alternatives", {})
        keys["alternatives"] = {
            **known,
            **{atom: stored(each) for atom, each in extras.choices.items() if atom not in known},
        }
    return keys


_SAME = Differs()
_DIFFERS = {
    "Absence": Differs("", lambda _: {"holds": False}),
    "Against": Differs("view"),
    "Alike": Differs("end_line"),
    "Availability": Differs("muted full"),
    "Blocked": Differs("end_line", lambda it: {"failed": [each.literal for each in it.failed], "failures": it.failed}),
    "CaseOutcome": Differs("view", lambda it: {"passed": it.passed, "failures": _rows(it.failures)}),
    "Cause": Differs("written main muted"),
    "ChainLink": Differs(
        "requirement",
        lambda it: {name: getattr(it.requirement, name) for name in ("file", "line", "rule", "bindings", "text")},
    ),
    "ConflictRule": Differs("end_line"),
    "ConflictStep": Differs("from_", lambda it: {"from": it.from_}),
    "CostSource": Differs("facts muted muted_weight"),
    "Diagnosis": Differs("conflict", _diagnosis),
    "Difference": Differs("from_first goal hidden muted full"),
    "Edit": Differs("", _edit),
    "Failure": Differs(
        "subject sources conditional function negated gap expression rejects",
        lambda it: {"bounds": list(map(" ".join, it.bounds))},
    ),
    "Fix": Differs("edits", lambda it: {"text": it.text}),
    "Fixes": Differs("full"),
    "GoalInConflict": Differs(
        "full why_not", lambda it: {**_obstacle(it), "further": _members(it.further), **_asked_why_not(it.why_not)}
    ),
    "Hint": Differs("form subject other see atoms values sentences advice", lambda it: {"text": it.text}),
    "How": Differs("view ranked", _how),
    "Lack": Differs("muted expression"),
    "Number": Differs("around phrase"),
    "Obstacle": Differs("", _obstacle),
    "OptionStatus": Differs("", _status),
    "PlanStep": Differs("", _obstacle),
    "PredicateLoad": Differs("muted"),
    "Profile": Differs("hints full"),
    "Reasons": Differs("subject unused view", _reasons),
    "Replanned": Differs(
        "from_first goal has_theory_cost hidden muted full", lambda it: {"breaks": _members(it.breaks)}
    ),
    "Requirement": Differs("end_line redacted muted_body muted reading", _facts),
    "Patch": Differs("start end"),
    "Retyped": Differs("muted"),
    "Share": Differs("end_line"),
    "Shortage": Differs("muted"),
    "SuspectLine": Differs("muted"),
    "TheoryCondition": Differs("reading"),
    "Unmet": Differs("", _unmet),
    "Varies": Differs("satisfiable costs has_values muted full"),
    "Way": Differs("", _way),
    "WhatIf": Differs("costs view", _what_if),
    "Why": Differs("why_not text muted", _why),
    "WhyNot": Differs("proofs absences best hints", _why_not),
}
_IN_DOCUMENT: dict[str, Callable[[Any], Keys]] = {
    "Availability": lambda it: {"available": list(it), "available_details": [it]},
    "CaseOutcome": lambda it: {"tests": _rows([it])},
    "ChangesInForce": _changes,
    "Conflict": lambda it: {**({"shortage": it.shortage} if it.shortage else {}), **_conflict(it)},
    "Conflicts": lambda it: _listing("conflicts", it.found, it.complete, it.stopped),
    "CostItems": lambda it: {"cost_items": list(it), "cost_items_complete": it.complete, **_theory_cost(it)},
    "Count": _count,
    "Dropped": lambda it: {"dropped": it.questions},
    "Excluded": lambda _: {},
    "Fixes": lambda it: {"fix": it},
    "GoalInConflict": lambda it: {"goals": [it]},
    "Hints": lambda it: {"hints": list(dict.fromkeys(it)), **({} if it.complete else {"hints_complete": False})},
    "InputError": lambda it: {"errors": Rows(map(stored, it.errors))},
    "Repair": lambda it: _listing("repairs", [it], False, None),
    "Repairs": lambda it: _listing("repairs", it.found, it.complete, it.stopped),
    "Replanned": lambda it: {"difference": it},
    "RuleChecks": lambda it: {"rules": [{**_fields(each), "asked": it.subject} for each in it]},
    "Standings": lambda it: {"standings": it.standings},
    "SuiteResult": lambda it: {"tests": _rows(it), "coverage": _rows(it.coverage)},
    "Varies": lambda it: {"varies": list(it), "varies_details": it},
    "Why": lambda it: {"why": [it], **_asked_why_not(it.why_not)},
    "WhyNot": _asked_why_not,
}
GATHERED = frozenset({"available", "available_details", "goals", "rules", "why", "why_not"})
"""The lists that each further result extends. Of any other key, the last result's value counts."""

_ONE_TO_A_LINE = GATHERED | {
    "causes",
    "conflict",
    "conflict_rules",
    "conflict_steps",
    "conflicts",
    "cost_changes",
    "cost_items",
}
_ONE_TO_A_LINE |= {"forced_choices", "hints", "obstacles", "paths", "repairs", "sets", "ways"}

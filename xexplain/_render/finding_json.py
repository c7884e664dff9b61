"""The JSON of why-not findings and conflicts."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from json import dumps

from .._findings import Absence, Blocked, Conflict, Requirement, WhyNot
from .json import node_json


def _lines(items: Iterable[str]) -> str:
    return "[" + ",".join([f"\n   {item}" for item in items]) + "]"


def _blocked(blocked: Sequence[Blocked]) -> list[dict[str, object]]:
    return [
        {
            "file": each.file,
            "line": each.line,
            "label": each.label,
            "bindings": dict(each.bindings),
            "reason": each.reason,
            "failed": [failure.literal for failure in each.failed],
            "given": each.given,
            "instead": each.instead,
        }
        for each in blocked
    ]


def _absence(absence: Absence) -> dict[str, object]:
    return {**absence._asdict(), "holds": False, "blocked": _blocked(absence.blocked)}


def why_not_json(finding: WhyNot) -> str:
    fields: dict[str, object] = (
        {"atom": finding.atom, "blocked": []} if finding.holds else _absence(finding.absences[finding.atom])
    )
    fields |= {"holds": finding.holds, "possible": finding.possible, "loops": finding.loops}
    fields |= {"witness": finding.witness and finding.witness._asdict()}
    fields |= {"suggestion": finding.suggestion, "note": finding.note}
    causes = [dumps(_absence(each)) for atom, each in finding.absences.items() if atom != finding.atom]
    causes += [f'{node_json(node)[:-1]}, "holds": true}}' for node in finding.proofs]
    return f'{dumps(fields)[:-1]}, "causes": {_lines(causes)}, {conflict_json(finding.conflict)}}}'


def conflict_json(conflict: Conflict) -> str:
    about = dumps({"conflict_minimal": conflict.minimal, "conflict_note": conflict.note})
    return f'"conflict": {_lines(map(_requirement, conflict))}, {about[1:-1]}'


def _requirement(member: Requirement) -> str:
    fields = {name: getattr(member, name) for name in ("kind", "file", "line", "bindings", "text", "rule", "atoms")}
    fields["facts"] = [{"atom": fact.atom, "file": fact.file, "line": fact.line} for fact in member.facts]
    return f'{dumps(fields)[:-1]}, "why_not": {_lines(map(why_not_json, member.why_not))}}}'

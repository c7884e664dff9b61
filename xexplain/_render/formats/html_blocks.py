"""Makes the data from which the page draws a result. The saved page inlines it, and the live one fetches it."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from ..._base.records import NamedTuple
from ..._errors import Interrupted
from ..diagram import Diagram, Vertex, diagram_of
from ..outline import Note, Outline, Step
from ..results import outline_of
from ..writer import Heading, Page
from .plain import PlainWriter

_ENTRY = re.compile(r"( *)(?:(\d+\.|[a-z]\)|-) )?(.*)")


class PageBlock(NamedTuple):
    """What the page knows of one result."""

    kind: str
    """`explanation`, `remark`, or the topic of a finding."""
    content: Any


def heading_content(heading: Heading) -> dict[str, Any]:
    atoms = [atom for atom in heading.atoms if atom not in heading.muted]
    return {"number": heading.number, "atoms": atoms, "traits": heading.traits()}


def block_of(result: Any, in_answer: bool) -> PageBlock:
    """A graph of steps, and where the result has sentences also its letter."""
    outline, shares = outline_of(result), dict[str, float]()
    if in_answer and not (outline.parts or outline.topic):
        return PageBlock("remark", outline.title)
    if type(result).__name__ == "CostItems":
        outline, shares = _with_bars(outline, result)
    diagram = diagram_of(outline, whole=True)
    worded = any(step.text or any(note.text for note in step.notes) for step in diagram.steps.values())
    more: dict[str, object] = {"atom": outline.subject, "shares": shares, "standings": _standings(result)}
    more |= {"weights": _weights(result) if type(result).__name__ == "Profile" else None}
    more |= {"letter": _letter(result) if worded else None}
    kind = "explanation" if in_answer and outline.series else outline.topic.lower().replace(" ", "-") or "finding"
    return PageBlock(kind, {**{name: value for name, value in more.items() if value}, **_graph(diagram)})


def _letter(result: object) -> Sequence[tuple[int, str, str]]:
    """The lines of `--format=plain`: each one's level, which is 0 for a paragraph, its number and its words."""
    pieces: list[str] = []
    with suppress(Interrupted):
        PlainWriter(pieces.append, Page(warn=lambda message: None)).result(result)
        entries = [_ENTRY.findall(line)[0] for line in "".join(pieces).split("\n") if line]
        return [(len(indent) // 3 + bool(mark), mark, words) for indent, mark, words in entries]
    return ()


def _weights(profile: Any) -> list[tuple[str, int, int, float]]:
    """The file, first and last line of each statement that weighs anything, with its weight beside the heaviest."""
    found = {
        (*each[:2], each.end_line): max(each.weight, each.search * (profile.stage == "solving"))
        for each in profile.statements[::-1]
    }
    most = max(found.values(), default=0)
    return [(*place, round(weight / most, 2)) for place, weight in found.items() if weight > most / 50]


def _standings(result: Any) -> dict[str, str]:
    if type(result).__name__ != "Why":
        return {}
    return {
        each.atom: each.standing
        for each in (*result.choices, result)
        if each.standing and each.atom not in result.muted
    }


def _with_bars(outline: Outline, items: Any) -> tuple[Outline, dict[str, float]]:
    """A cost with a step for every statement, and by the keys of those steps the share of each in its level."""
    from ..results.cost import amount, level

    levels: dict[int, dict[object, list[Any]]] = {}
    for item in [each for each in items if each.weight]:
        first = item.sources[0]
        levels.setdefault(item.priority, {}).setdefault((first.file, first.line, first.rule), []).append(item)
    steps, shares = [], dict[str, float]()
    for priority, statements in levels.items():
        sums = [(sum(item.weight for item in group), group) for group in statements.values()]
        whole, below = sum(abs(total) for total, _ in sums) or 1, []
        for total, group in sorted(sums, key=lambda pair: -abs(pair[0])):
            key = f"#bar {len(shares)}"
            below.append(level(amount(group), group, 40, items.full)._replace(key=key))
            shares[key] = 0 if any(item.muted for _, each in sums for item in each) else total / whole
        steps.append(Step(f"priority {priority} costs {sum(total for total, _ in sums)}", below))
    notes = [part for part in outline.parts if isinstance(part, Note) and part.tone != "faint"]
    return outline._replace(parts=[*steps, *notes]), shares


def _graph(diagram: Diagram) -> dict[str, object]:
    numbers = {key: number for number, key in enumerate(diagram.steps)}
    return {
        "title": diagram.title,
        "remarks": diagram.remarks,
        "view": {name: value for name, value in diagram.view._asdict().items() if name != "mutes"},
        "roots": [numbers[root] for root in diagram.roots],
        "steps": [_step(key, step, numbers) for key, step in diagram.steps.items()],
    }


def _step(key: str, step: Vertex, numbers: Mapping[str, int]) -> dict[str, object]:
    """The step's fields, less those that the page can fill in."""
    fields = step._asdict()
    fields["below"] = [numbers[below] for below in step.below]
    fields["bindings"] = list(step.bindings.items())
    fields["key"] = None if key == step.name else key
    fields["end_line"] = None if step.end_line == step.line else step.end_line
    return {name: value for name, value in fields.items() if value}

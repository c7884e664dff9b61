"""Makes the data from which the page draws a result. The saved page inlines it, and the live one fetches it."""

from __future__ import annotations

import re
from collections.abc import Container, Mapping, Sequence
from contextlib import suppress
from itertools import count
from typing import TYPE_CHECKING, Any
from zlib import crc32

from ..._base.language import ENGLISH, Language
from ..._base.records import NamedTuple
from ..._errors import Interrupted
from ..diagram import Diagram, Vertex, diagram_of
from ..outline import Note, Outline, Step
from ..results import letter_of, outline_of
from ..writer import Heading, Page

if TYPE_CHECKING:
    from ..._findings.changes import ChangeInForce

_POSITION = re.compile(r"(#|#.*(?:requirement|alike) )\d+")


class PageBlock(NamedTuple):
    """What the page knows of one result."""

    kind: str
    """`explanation`, `remark`, or the topic of a finding."""
    content: Any


def heading_content(heading: Heading) -> dict[str, Any]:
    atoms = [atom for atom in heading.atoms if atom not in heading.muted]
    return {"number": heading.number, "atoms": atoms, "traits": heading.traits()}


def change_content(change: ChangeInForce, language: Language = ENGLISH) -> dict[str, list[str]]:
    from ..change_words import change_words

    return {"code": change_words(change, False), "text": change_words(change, True, language)}


def changes_of(result: Any, page: Page) -> list[dict[str, list[str]]]:
    """The changes that a `ChangesInForce` or a `WhatIf` says are in force."""
    from ..._findings.changes import ChangeInForce, ChangesInForce, paired
    from ..change_words import unless_blanked

    if isinstance(result, ChangesInForce):
        return [change_content(each, page.language) for each in result.changes]
    texts = page.sources, page.public_sources()
    edits = tuple(unless_blanked(x, x.after.atom, *texts) if x.kind != "remove" else x for x in paired(result.edits))
    return [change_content(ChangeInForce(edits), page.language)] * bool(edits)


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
    with suppress(Interrupted):
        return list(letter_of(result, lambda message: None).lines())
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
            step = level(amount(group), group, 40, items.full)
            key = _free("#bar ", (priority, step.place(), step.name.partition(": ")[2]), shares)
            below.append(step._replace(key=key))
            shares[key] = 0 if any(item.muted for _, each in sums for item in each) else total / whole
        name = f"priority {priority} costs {sum(total for total, _ in sums)}"
        steps.append(Step(name, below, key=f"#level {priority}"))
    notes = [part for part in outline.parts if isinstance(part, Note) and part.tone != "faint"]
    return outline._replace(parts=[*steps, *notes]), shares


def _free(start: str, identity: object, taken: Container[str]) -> str:
    """A key that is the same wherever the identity is."""
    return next(key for n in count(crc32(ascii(identity).encode())) if (key := f"{start}{n}") not in taken)


def _lasting_keys(diagram: Diagram) -> dict[str, str]:
    """For each key that only counts positions, one made of what the step says: the page compares steps by key."""
    keys: dict[str, str] = {}
    above: dict[str, str] = {}
    taken: set[str] = set()
    for key, step in diagram.steps.items():
        if key[0] == "#":
            if position := _POSITION.fullmatch(key):
                parent = above.get(key) if position[1] == "#" else None
                keys[key] = _free(position[1], (parent, step.name, step.file, step.line, dict(step.bindings)), taken)
                taken.add(keys[key])
            for below in step.below:
                above.setdefault(below, keys.get(key, key))
    return keys


def _graph(diagram: Diagram) -> dict[str, object]:
    numbers = {key: number for number, key in enumerate(diagram.steps)}
    keys = _lasting_keys(diagram)
    return {
        "title": diagram.title,
        "remarks": diagram.remarks,
        "view": {name: value for name, value in diagram.view._asdict().items() if name != "mutes"},
        "roots": [numbers[root] for root in diagram.roots],
        "steps": [_step(keys.get(key, key), step, numbers) for key, step in diagram.steps.items()],
    }


def _step(key: str, step: Vertex, numbers: Mapping[str, int]) -> dict[str, object]:
    """The step's fields, less those that the page can fill in."""
    fields = step._asdict()
    fields["below"] = [numbers[below] for below in step.below]
    fields["bindings"] = list(step.bindings.items())
    fields["key"] = None if key == step.name else key
    fields["end_line"] = None if step.end_line == step.line else step.end_line
    return {name: value for name, value in fields.items() if value}

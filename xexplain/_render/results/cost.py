"""Words a cost by level, statement and tuple."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from ..._base.words import counted, listed
from ..._findings.cost import CostItem, CostItems, CostSource, totals
from ..._graph import ELIDED, View
from ..letter import Letter, Point, bulleted, sentence
from ..outline import Fold, Item, Note, Outline, Step
from . import Kind, values

_ROOM = 44
_WIDEST = 180
_FEW = 8


def _outline(items: CostItems) -> Outline:
    sums, whole = totals(items), 10**9 if items.full else _ROOM
    levels = {priority: [item for item in items if item.priority == priority and item.weight] for priority in sums}
    told = list(levels)[: whole // 3]
    rooms = _shares([len(levels[each]) + _FEW for each in told], whole)
    headings = [
        f"priority {each} costs {sums[each]}" if len(items.cost) > 1 else f"{sums[each]} in all" for each in told
    ]
    parts: list[Item] = [level(*each, items.full) for each in zip(headings, levels.values(), rooms)]
    if len(told) < len(levels):
        rest = [f"{sums[each]} at priority {each}" for each in levels if each not in told]
        parts.append(Note(f"Lower levels cost {listed(rest, 4)}. --full itemises them.", "faint"))
    if (free := items.cost.count(0)) and sums:
        parts.append(Note(f"The other {'level costs' if free == 1 else f'{free:,} levels cost'} nothing."))
    if not items.complete:
        parts.append(Note("These do not add up to the cost: a part of the objective did not go through the explainer."))
    if items.theory_cost is not None:
        parts[:0] = _theory_items(items)
    return Outline(_verdict(items), parts, View(full=items.full), topic="Cost")


def _theory_items(items: CostItems) -> Iterator[Item]:
    """The terms of the theory solver's own objective, and if that is one variable, what sets it."""
    steps = []
    for term, weight, own in [each for each in items.theory_items if each.weight]:
        named = "" if term in own else ", with " * bool(own) + listed([f"{name} = {own[name]}" for name in own], 4)
        steps.append(Step(f"{weight}: {term}{named}", wording=[("strong", str(weight)), ("", f"  {term}{named}")]))
    if items.theory_places:
        places = listed([f"{file}:{line}" for file, line in items.theory_places], 3)
        yield Step(f"{items.theory_cost} from the theory solver's own objective, at {places}", steps, most=_ROOM // 2)
    if items.variable:
        yield Step(values.verdict(items.variable), list(values.items(items.variable, items.full)))


def _verdict(items: CostItems) -> str:
    cost, sums = items.cost, totals(items)
    if items.theory_cost is not None:
        below = f", and {' '.join(map(str, cost))} by the program's" * bool(cost)
        return f"This answer costs {items.theory_cost} by the theory solver's objective{below}."
    if not cost:
        return "This answer has no cost: no weak constraint or #minimize is in force."
    if not any(cost):
        return "This answer costs nothing" + (f" at any of its {len(cost)} levels." if len(cost) > 1 else ".")
    if len(cost) == 1 or not items.complete:
        return f"This answer costs {' '.join(map(str, cost))}."
    return f"This answer costs {listed([f'{value} at priority {each}' for each, value in sums.items()], 4)}."


def _shares(needs: Sequence[int], room: int) -> list[int]:
    """The room divided evenly, with what one does not need given to the others."""
    shares = [0] * len(needs)
    for done, index in enumerate(sorted(range(len(needs)), key=needs.__getitem__)):
        shares[index] = min(needs[index], max(room // (len(needs) - done), 2))
        room -= shares[index]
    return shares


def level(heading: str, items: Sequence[CostItem], room: int, full: bool, signed: bool = False) -> Step:
    """The items of one level under their statements, in about so many lines of text."""
    statements: dict[object, list[CostItem]] = {}
    for item in items:
        first = item.sources[0]
        statements.setdefault((first.file, first.line, first.rule), []).append(item)
    groups = sorted(statements.values(), key=lambda group: -abs(_sum(group)))
    if len(groups) == 1:
        return _statement(f"{heading}: ", items, room - 1, full, signed)
    least = accumulate([1 if len(group) == 1 else 3 for group in groups])
    most = len(groups) if full else max(sum(lines <= room - 2 for lines in least), 1)
    rooms = _shares([len(group) + (len(group) > 1) for group in groups[:most]], room - 1 - (len(groups) > most))
    rooms += [2] * len(groups[most:])
    steps = [
        _statement(f"{amount(group, signed)} from ", group, lines - 1, full, signed)
        if len(group) > 1
        else _alone(group[0], full, signed)
        for group, lines in zip(groups, rooms)
    ]
    return Step(heading, [*steps[:most], *_rest(steps[most:], groups[most:], "statement", signed)])


def _alone(item: CostItem, full: bool, signed: bool) -> Step:
    """The only item of a statement, on one line with the statement's label and place."""
    step, label = _tuple(item, 0, full, signed), item.sources[0].label or ""
    origin = ", ".join(filter(None, [label, step.place()]))
    return step._replace(label=label, wording=[*step.wording, ("faint", f"  [{origin}]")])


def _statement(lead: str, items: Sequence[CostItem], room: int, full: bool, signed: bool) -> Step:
    source = items[0].sources[0]
    private = any(each.muted for item in items for each in item.sources)
    name = lead + (source.label or ("a weak constraint" if private else _short(source.rule, full)))
    kinds = {} if full or private or len(items) <= min(room, _FEW) else _kinds(items, room)
    below: list[Item] = []
    for (term, group), lines in zip(kinds.items(), _shares([len(each) + 1 for each in kinds.values()], room)):
        heading = f"{amount(group, signed)} for {term}, in {counted(len(group), 'tuple')}"
        below.append(Step(heading, _tuples(group, lines - 1, full, signed)))
    return Step(name, below or _tuples(items, room, full, signed), file=source.file, line=source.line)


def _kinds(items: Sequence[CostItem], room: int) -> dict[str, list[CostItem]]:
    """The items by the term that has the fewest values, if that sorts them into a few kinds."""
    columns = [Counter(column) for column in zip(*[item.terms for item in items])]
    places = [i for i, column in enumerate(columns) if 1 < len(column) <= min(_FEW, room // 3, len(items) // 2)]
    kinds: dict[str, list[CostItem]] = {}
    for item in items if places else ():
        kinds.setdefault(item.terms[min(places, key=lambda place: len(columns[place]))], []).append(item)
    return dict(sorted(kinds.items(), key=lambda pair: -abs(_sum(pair[1]))))


def _tuples(items: Sequence[CostItem], room: int, full: bool, signed: bool) -> list[Item]:
    """If there is no room for all, the heaviest."""
    most = len(items) if full or len(items) <= room else max(room - 1, 0)
    heaviest = set(sorted(range(len(items)), key=lambda index: -abs(items[index].weight))[:most])
    width = max([len(amount([items[index]], signed)) for index in heaviest], default=0)
    told = [_tuple(item, width, full, signed) for index, item in enumerate(items) if index in heaviest]
    left = [item for index, item in enumerate(items) if index not in heaviest]
    return [*told, *_rest([_tuple(item, 0, full, signed) for item in left], [[each] for each in left], "tuple", signed)]


def _rest(steps: Sequence[Step], groups: Sequence[Sequence[CostItem]], noun: str, signed: bool) -> list[Fold]:
    left = [item for group in groups for item in group]
    words = f"... and {amount(left, signed)} from {counted(len(groups), f'more {noun}')}"
    return [Fold([[("faint", words)]], steps)] if steps else []


def _tuple(item: CostItem, width: int, full: bool, signed: bool) -> Step:
    first, number = item.sources[0], amount([item], signed)
    said = list(dict.fromkeys([_instance(each, full) for each in item.sources]))
    words = "; ".join(said if full else said[:3]) + ("; ..." if len(said) > 3 and not full else "")
    private, worded = (
        any(each.muted for each in item.sources),
        all(each.text or each.sentences for each in item.sources),
    )
    if not (private or worded or all(term in words for term in item.terms)):
        words = ": ".join(filter(None, [",".join(item.terms), words]))
    words = words or "whatever is chosen"
    places = dict.fromkeys([f"{each.file}:{each.line}" for each in item.sources])
    remark = (
        f" ({len(item.sources):,} instances{f' at {listed(list(places), 3)}' * (len(places) > 1)} share this tuple, "
    )
    below = [Note(f"{remark[2:]}so it counts once", "bad", "omitted")] if len(item.sources) > 1 else []
    wording = [("strong", number.rjust(width)), ("", f"  {words}"), *[("bad", f" ({each.words})") for each in below]]
    text = tuple([f"{number}: {each}" for each in first.text])
    return Step(f"{number}: {words}", below, text=text, file=first.file, line=first.line, wording=wording)


def _instance(source: CostSource, full: bool) -> str:
    """Its sentence, or else what was decided of its body: input facts are named only if there is nothing else."""
    if source.text:
        return "; ".join(source.text)
    body = (*source.atoms, *source.conditions)
    told = [each for each in body if each not in source.muted]
    decided = [each for each in told if each in source.sentences] or [each for each in told if each not in source.facts]
    names = ["; ".join(source.sentences.get(each, [each])) for each in decided or ([] if source.muted else told)]
    return listed(names, len(names) if full else 4) or "(muted)" * bool(source.muted)


def _short(code: str, full: bool) -> str:
    return code if full or len(code) <= _WIDEST else code[: _WIDEST - 4] + " ..."


def _sum(items: Iterable[CostItem]) -> int:
    return sum(item.weight for item in items)


def amount(items: Sequence[CostItem], signed: bool = False) -> str:
    """What some items weigh together, unless the weight of one is muted."""
    if any(item.muted for item in items):
        return ELIDED
    return f"{_sum(items):+}" if signed else str(_sum(items))


def _letter(items: CostItems, letter: Letter) -> Iterator[Point]:
    """The cost at each level where there is one, the most important first, with what it is made of."""
    levels = totals(items)
    if items.theory_cost is not None:
        first = "The cost that comes before all others is {0}." if levels else "The cost is {0}."
        yield Point([letter.words(first, items.theory_cost)])
    for place, (priority, total) in enumerate(levels.items()):
        ranked = "The cost that matters next is {0}." if place else "The cost that matters most is {0}."
        parts = [_item_point(each, letter) for each in items if each.priority == priority and each.weight]
        lead = "It is made up of these:" if all(parts) else "These are part of it:"
        yield bulleted([letter.words(ranked if len(levels) > 1 else "The cost is {0}.", total)], parts, lead)
    if not levels and items.theory_cost is None:
        yield Point(["There is no cost."])


def _item_point(item: CostItem, letter: Letter) -> Point:
    """An item by its statement's sentence, or else by those of the atoms that it is paid for."""
    sources = [each for each in item.sources if not each.muted]
    texts = [text for each in item.sources for text in each.text]
    for each in [] if texts else sources:
        texts += [
            t
            for atom in (*each.atoms, *each.conditions)
            if atom not in each.facts
            for t in each.sentences.get(atom, ())
        ]
    if sources and not texts:
        letter.lacks_rule(sources[0].file, sources[0].line)
    weight = letter.words("an amount that is not named here") if item.muted else item.weight
    return Point([sentence(f"{'; '.join(dict.fromkeys(map(letter.translated, texts)))}: {weight}")] * bool(texts))


KINDS = {CostItems: Kind(_outline, _letter)}

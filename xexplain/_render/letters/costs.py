"""Costs and the differences between answer sets in; the paragraphs of a letter out."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from ..._findings.best import Difference
from ..._findings.compare import Varies
from ..._findings.cost import CostItem, CostItems, totals
from .letter import Letter, Point, listing, sentence


def said(
    atoms: Iterable[str], sentences: Mapping[str, Sequence[str]], muted: Collection[str], letter: Letter, lead: str = ""
) -> list[Point]:
    """A point for each of the atoms that has a sentence and is not muted."""
    points = []
    for atom in [each for each in atoms if each not in muted]:
        if not sentences.get(atom):
            letter.lacks_atom(atom)
        points += [Point([sentence(lead + text)]) for text in sentences.get(atom, ())]
    return list({tuple(each.sentences): each for each in points}.values())


def alternative(other: Difference, letter: Letter, verdict: str = "") -> Point:
    """What another answer set costs, and the choices in which it differs."""
    head = [verdict] * bool(verdict)
    levels = [pair for pair in zip(other.cost, other.cost_before) if pair[0] != pair[1]]
    if levels:
        which = "The best such alternative" if verdict and other.proven else "One alternative"
        head.append("{} costs {} instead of {}.".format(which if verdict else "This outcome", *levels[0]))
    elif other.cost:
        head.append("There is an alternative that costs the same." if verdict else "This outcome costs the same.")
    chosen = set(other.choices) or {*other.add, *other.remove} - other.hidden
    changes = said(filter(chosen.__contains__, other.add), other.sentences, other.muted, letter, "New: ")
    changes += said(filter(chosen.__contains__, other.remove), other.sentences, other.muted, letter, "No longer: ")
    return listing(head, changes, "It differs in all of these:", "It differs in this:")


def difference(other: Difference, letter: Letter) -> Iterator[Point]:
    yield alternative(other, letter)


def cost_items(items: CostItems, letter: Letter) -> Iterator[Point]:
    """The cost at each level where there is one, the most important first, with what it is made of."""
    levels = totals(items)
    for place, (priority, total) in enumerate(levels.items()):
        rank = "" if len(levels) == 1 else " that matters most" if not place else " that matters next"
        parts = [_item(each, letter) for each in items if each.priority == priority and each.weight]
        lead = "It is made up of these:" if all(parts) else "These are part of it:"
        yield listing([f"The cost{rank} is {total}."], parts, lead)
    if not levels:
        yield Point(["There is no cost."])


def _item(item: CostItem, letter: Letter) -> Point:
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
    return Point([sentence(f"{'; '.join(dict.fromkeys(texts))}: {item.weight}")] * bool(texts))


def varies(found: Varies, letter: Letter) -> Iterator[Point]:
    points = said(found, found.sentences, found.muted, letter)
    verdict = "The outcomes differ." if found else "All outcomes say the same." if found.complete else ""
    yield listing([verdict] * bool(verdict and found.satisfiable), points, "Each of these holds in only some of them:")

"""A conflict's steps in, a numbered list out. Like `conflict_text.py` it is a part of `conflict.py`, and no kind."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from ..._base.records import NamedTuple
from ..._base.words import listed
from ..._findings.conflict import Conflict, ConflictStep, Requirement
from ..outline import Line

WIDEST = 220
"""The characters of a rule after which it is cut, unless the view is full."""


class Told(NamedTuple):
    """One line of the list."""

    indent: str
    number: int
    """0 for a line that opens a case."""
    words: str
    origin: str = ""
    members: Sequence[int] = ()
    uses: Sequence[int] = ()
    """The numbers of the lines that it follows from."""

    def line(self) -> Line:
        lead = f"{self.indent}{self.number}. " if self.number else self.indent
        return [("", lead + self.words), *([("faint", f"  [{self.origin}]")] if self.origin else [])]


def spoken(conflict: Conflict, literal: str) -> str:
    """A literal by its sentence, if it has one."""
    atom, sentences = literal.removeprefix("not "), conflict.sentences
    if atom in conflict.muted:
        return "a muted atom" if atom == literal else "a muted atom is false"
    if literal not in sentences and atom in sentences:
        return f"it is not so that {'; '.join(sentences[atom])}"
    return "; ".join(sentences.get(literal, ())) or literal


def stated(member: Requirement, full: bool = True) -> str:
    """A member as code, with its values."""
    if member.kind == "complement":
        return f"{' and '.join(member.atoms) if not member.redacted else 'an atom and its negation'} cannot both hold"
    return shortened(member.redacted or member.rule, full)


def shortened(code: str, full: bool) -> str:
    return code if full or len(code) <= WIDEST else code[: WIDEST - 1] + "…"


def told(conflict: Conflict, forwards: bool = False) -> Iterator[Told]:
    """Steps in a row that have the same members are one line. With `forwards`, the last derives the goal's opposite."""
    numbers: dict[str, int] = {}
    case: tuple[str, ...] = ()
    runs = groupby(conflict.steps, lambda step: (step.suppose, step.members, step.derives is None))
    for number, ((suppose, members, ends), run) in enumerate(runs, 1):
        steps = list(run)
        for depth, literal in enumerate(suppose):
            if case[: depth + 1] != suppose[: depth + 1]:
                numbers.pop(literal, None)
                yield Told("   " * depth, 0, f"Suppose {spoken(conflict, literal)}:")
        case = suppose[:-1] if ends else suppose
        uses = sorted({numbers[each] for step in steps for each in step.from_ if each in numbers} - {number})
        derived = [_opposite(suppose[-1])] if ends and suppose else [s.derives for s in steps if s.derives]
        numbers.update(dict.fromkeys(derived, number))
        places = dict.fromkeys(f"{conflict[i].file}:{conflict[i].line}" for i in members if conflict[i].file)
        by = [f"by {listed(list(map(str, uses)))}"] if uses and uses != [number - 1] else []
        words = _words(conflict, steps[-1], derived, forwards)
        yield Told("   " * len(suppose), number, words, ", ".join([*places, *by]), members, uses)


def _words(conflict: Conflict, step: ConflictStep, derived: Sequence[str], forwards: bool) -> str:
    members = [conflict[index] for index in step.members]
    reasons = ["; ".join(each.text) or stated(each, conflict.view.full) for each in members] or ["the rules apply"]
    reason = reasons[0]
    for other in reasons[1:]:
        reason += f"{_pause(reason)}and {other}"
    asked = [each for each in step.from_ if each in conflict.goal[:1]]
    if derived and step.derives:
        return f"{reason}{_pause(reason)}so {_each(conflict, derived)}"
    if forwards and asked and not step.suppose:
        sentence = members and all(each.text for each in members)
        return reason if sentence else f"{reason}{_pause(reason)}so {spoken(conflict, _opposite(asked[0]))}"
    ending = f"; so {_each(conflict, derived)}" if derived else ""
    if not step.from_:
        return f"{reason}{_pause(reason)}which cannot hold{ending}"
    link = "but" if _pause(reason) == ", " else "which cannot hold with"
    return f"{reason}{_pause(reason)}{link} {_each(conflict, step.from_)}{ending}"


def _pause(words: str) -> str:
    return "  " if words.endswith((".", "…")) else ", "


def _each(conflict: Conflict, literals: Iterable[str]) -> str:
    words = list(dict.fromkeys(spoken(conflict, each) for each in literals))
    if len(words) > 4 and not conflict.view.full:
        return listed(words, 3)
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _opposite(literal: str) -> str:
    return literal.removeprefix("not ") if literal.startswith("not ") else f"not {literal}"

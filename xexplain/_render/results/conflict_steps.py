"""Tells a conflict as numbered steps, and says what it lacks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from ..._base.records import NamedTuple
from ..._base.words import listed
from ..._findings.conflict import Conflict, ConflictStep, Lack, Requirement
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
    return shortened(member.redacted or member.reading or member.rule, full)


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
        return f"{reason}{_pause(reason)}so {each_of(conflict, derived)}"
    if forwards and asked and not step.suppose:
        sentence = members and all(each.text for each in members)
        return reason if sentence else f"{reason}{_pause(reason)}so {spoken(conflict, _opposite(asked[0]))}"
    ending = f"; so {each_of(conflict, derived)}" if derived else ""
    if not step.from_:
        return f"{reason}{_pause(reason)}which cannot hold{ending}"
    link = "but" if _pause(reason) == ", " else "which cannot hold with"
    return f"{reason}{_pause(reason)}{link} {each_of(conflict, step.from_)}{ending}"


def _pause(words: str) -> str:
    return "  " if words.endswith((".", "…")) else ", "


def each_of(conflict: Conflict, literals: Iterable[str]) -> str:
    """Some literals as a list in words, which is cut if it is long."""
    words = list(dict.fromkeys(spoken(conflict, each) for each in literals))
    if len(words) > 4 and not conflict.view.full:
        return listed(words, 3)
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _opposite(literal: str) -> str:
    return literal.removeprefix("not ") if literal.startswith("not ") else f"not {literal}"


def lacks_of(conflict: Conflict) -> Iterator[str]:
    """A line for each atom that nothing can derive, and further ones for what its rule lacks in turn."""
    for chain in conflict.lacks:
        for depth, lack in enumerate(chain):
            if lack.atom in conflict.muted:
                break
            if lack.file or not depth:
                yield "  " * depth + _lack(conflict, lack, chain[depth + 1 : depth + 2], depth)
            if lack.muted:
                break
        if (head := chain[0].empties) and chain[0].atom not in conflict.muted:
            body = f" for {each_of(conflict, head.body)}" if head.body else ""
            yield f"  so the head at {head.file}:{head.line} is empty{body}, and that rule acts as a constraint"


def _lack(conflict: Conflict, lack: Lack, following: Sequence[Lack], depth: int) -> str:
    words = f"{lack.atom} cannot be derived{' whatever is chosen' * (not depth)}"
    if sentences := conflict.sentences.get(f"not {lack.atom}"):
        words = f"{'; '.join(sentences)}{', whatever is chosen' * (not depth)}"
    if not lack.file:
        return f"{'; '.join(sentences) if sentences else f'there is no {lack.atom}'}{_instead(conflict, lack)}"
    obstacle, worked = lack.obstacle or "", f" ({lack.expression})" if lack.expression else ""
    if not obstacle or lack.muted or not conflict.muted.isdisjoint([obstacle.removeprefix("not "), *lack.given]):
        cause = "does not apply"
    elif obstacle.startswith("not "):
        cause = f"is stopped by {spoken(conflict, obstacle.removeprefix('not '))}"
    elif lack.given:
        given = listed([spoken(conflict, atom) for atom in lack.given], 3)
        return f"{words}: {lack.file}:{lack.line} has {given}, but needs {obstacle}{worked}"
    else:
        cause = f"needs {spoken(conflict, obstacle)}{worked}"
    told = [each for each in following if not (each.file or lack.muted or each.atom in conflict.muted)]
    leaf = "".join(f", and there is none{_instead(conflict, each)}" for each in told)
    return f"{words}: {lack.file}:{lack.line} {cause}{leaf or _instead(conflict, lack) * (not following)}"


def _instead(conflict: Conflict, lack: Lack) -> str:
    if lack.similar:
        return f", though {listed(lack.similar)} exists"
    near = lack.nearest and lack.nearest not in conflict.muted
    return f"; the nearest is {spoken(conflict, lack.nearest)}" if lack.nearest and near else ""

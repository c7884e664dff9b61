"""Words the values that a theory solver's variables can take, and the chains of constraints that set them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from ..._base.words import counted, listed
from ..._findings.values import Chain, ChainLink, TheoryCondition, VariableRange
from ..._findings.why_not import WhyNot
from ..._graph import ELIDED
from ..letter import Letter, Point, bulleted
from ..outline import Fold, Item, Note, Step
from .conflict_steps import stated

_MOST_LINKS = 16


def verdict(found: VariableRange) -> str:
    """`s(b) is 3, the least that this answer's choices allow.`"""
    if found.value is None:
        return f"{found.name} has no value in this answer: no constraint on it is in force."
    ends = [word for word, limit in (("least", found.least), ("greatest", found.greatest)) if limit == found.value]
    which = "only value" if len(ends) == 2 else "".join(ends)
    return f"{found.name} is {found.value}" + (f", the {which} that this answer's choices allow." if ends else ".")


def items(found: VariableRange, full: bool) -> Iterator[Item]:
    """Each limit with its chain."""
    if found.value is None:
        return
    lead = (
        "Under these choices it" if found.value in (found.least, found.greatest) else "Under this answer's choices it"
    )
    if found.least is not None:
        yield _limit(f"{lead} is at least", found.least, found.lower, found, full)
    elif found.least_from_zero is not None:
        yield Step(f"{lead} has no lower limit, but clingo-dl starts its variables at 0.")
        yield _limit("With none below 0 it is at least", found.least_from_zero, found.lower, found, full)
    elif not found.note:
        yield Step(f"{lead} has no lower limit.")
    if found.greatest is not None:
        yield _limit("It is at most", found.greatest, found.upper, found, full)
    elif not found.note:
        yield Step("It has no upper limit.")
    yield from [Note(found.note)] if found.note else []


def compared(finding: WhyNot) -> Iterator[Item]:
    """The variables of a goal's comparisons. Their chains are left out where a conflict tells the same."""
    for each in finding.variables:
        if finding.best and each.name in finding.best.assignment:
            same = "" if finding.best.add or finding.best.remove else "No atom has to change. "
            yield Note(f"{same}There, {each.name} is {finding.best.assignment[each.name]}.")
        lead = "Here, " * (not finding.holds)
        below = [] if finding.conflict else items(each, finding.proofs._view.full)
        yield Step(lead + verdict(each), [item for item in below if item != Note(finding.note or "")])


def _is_private(limit: float, chain: Chain | None, found: VariableRange) -> bool:
    """Whether a limit may come from muted atoms, and is not the value that the answer prints anyway."""
    return limit != found.value and (
        chain is None
        or any(each.requirement.redacted for each in chain.links)
        or any(each.rule == ELIDED for each in chain.rules)
    )


def _limit(lead: str, limit: float, chain: Chain | None, found: VariableRange, full: bool) -> Step:
    private = _is_private(limit, chain, found)
    below = list(_links(chain, full, private)) if chain else []
    return Step(f"{lead} {ELIDED if private else limit}{':' if below else '.'}", below)


def conditions(found: Iterable[TheoryCondition], full: bool) -> Iterator[Item]:
    """Each theory atom of a proof with its values, and with what forces it."""
    for each in found:
        holds = f"{each.reading} holds" + f" with {_values(each.values, full)}" * bool(each.values)
        if each.forced is False:
            yield Step(f"{holds}, but this answer's choices allow other values too.")
        else:
            below = list(_links(each.chain, full, False)) if each.chain else []
            yield Step(f"{holds}, as it must under this answer's choices:" if below else f"{holds}.", below)


def _values(values: Mapping[str, object], full: bool) -> str:
    return listed([f"{name} = {value}" for name, value in values.items()], len(values) if full else 4)


def _links(chain: Chain, full: bool, private: bool) -> Iterator[Item]:
    """A long chain keeps its two ends."""
    steps, half = [_link(each, private) for each in chain.links], _MOST_LINKS // 2
    if full or len(steps) <= _MOST_LINKS + 1:
        yield from steps
    else:
        middle = steps[half:-half]
        words = f"... {counted(len(middle), 'more constraint')}; --full prints them"
        yield from steps[:half]
        yield Fold([[("faint", words)]], middle)
        yield from steps[-half:]
    if chain.choices:
        yield Note(f"given {listed(chain.choices, 6)}")
    for each in chain.rules:
        yield Step(f"which depends on {each.rule}", file=each.file, line=each.line, end_line=each.end_line)
    if chain.products:
        yield Note("The program's &nsum constraints always hold, and may take part.", "faint")
    if not chain.minimal:
        yield Note("It was not checked that each of these is needed.", "faint")


def _link(link: ChainLink, private: bool) -> Step:
    member = link.requirement
    values = {link.variable: link.values[link.variable]} if link.variable else link.values
    lead = f"{_values(values, False)}: " if values and not (private or member.redacted) else ""
    step = Step(lead + stated(member), kind="requirement", file=member.file, line=member.line, end_line=member.end_line)
    wording = [("strong", lead), ("", "; ".join(member.text) or stated(member)), ("faint", f"  [{step.place()}]")]
    return step._replace(text=tuple([lead + each for each in member.text]), wording=wording)


def letter_of(found: VariableRange, letter: Letter) -> Iterator[Point]:
    """The value, and each limit with the sentences of its constraints."""
    value = "The value of {0} is not set." if found.value is None else "The value of {0} is {1}."
    yield Point([letter.words(value, found.name, found.value)])
    for words, limit, chain in (
        ("With the choices that were made, it cannot be less than {0}.", found.least, found.lower),
        ("With the choices that were made, it cannot be more than {0}.", found.greatest, found.upper),
    ):
        if limit is not None and chain and not _is_private(limit, chain, found):
            members = [each.requirement for each in chain.links]
            for member in [each for each in members if not each.text]:
                letter.lacks_rule(member.file, member.line)
            points = [Point(letter.again(each.text)) for each in members]
            lead = "That follows from these together:" if all(points) else "These are part of the reason:"
            yield bulleted([letter.words(words, limit)], points, lead)

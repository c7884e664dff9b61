"""Words whether an atom is forced, cheaper or free."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from ..._base.words import counted
from ..._findings.conflict import Conflict
from ..._findings.why import Choice, Standings, Why
from ..._graph import Explanation
from ..grounds import Grounds
from ..letter import Letter, Point, bulleted
from ..outline import Fold, Item, Note, Outline, Proofs, Step
from . import Kind, best, conflict, values, why_not
from .best import named

_MOST_CHOICES = 6
_PROOF_LINES = 30
_FOLLOWING = 15
"""The lines that the steps of all forced choices share."""
_ORDER = ("forced", "cheaper", "free", None)


def _outline(finding: Why) -> Outline:
    if finding.why_not is not None:
        return why_not.KINDS[type(finding.why_not)].outline(finding.why_not)
    view = finding.proof._view._replace(asked=True)
    if found := finding.variable:
        return Outline(
            values.verdict(found), list(values.items(found, view.full)), view, topic="Why", subject=found.name
        )
    subject = "The muted atom" if finding.atom in finding.muted else finding.atom
    parts: list[Item] = []
    if finding.proved:
        parts.append(Proofs(finding.proof, [finding.atom]))
        view = view._replace(depth=view.depth or (None if view.full else _depth(finding.proof)))
    elif finding.standing == "forced" and not _chains_tell(finding):
        parts += _steps(finding.conflict, "#", 20)
        parts += [] if finding.conflict else _rules(finding.conflict, view.full)
    if finding.best:
        parts += [*_given(finding, view.full), *best.items(finding.best, view.full)]
    parts += values.conditions(finding.theory_conditions, view.full)
    parts += _choices(finding, view.full)
    parts += [Note(finding.note)] if finding.note and finding.note != finding.conflict.note else []
    said = f" ({'; '.join(finding.text)})" if finding.text and subject == finding.atom else ""
    lead = {"atom": "The atom ", "term": "The shown term "}.get(finding.meant or "", "") * (subject == finding.atom)
    return Outline(f"{lead}{subject}{said} {_verdict(finding)}", parts, view, topic="Why", subject=subject)


def _chains_tell(finding: Why) -> bool:
    """Whether the chains of its theory atoms have all the requirements that force it."""
    links = [link for each in finding.theory_conditions if each.chain for link in each.chain.links]
    return bool(finding.conflict) and {each.rule for each in finding.conflict} <= {x.requirement.rule for x in links}


def _depth(proof: Explanation) -> int | None:
    """How many levels of a proof fit on a screen, or None if all do."""
    level, lines, depth = list(proof.roots), 0, 0
    while level and (lines := lines + sum(1 + len(proof[each].conditions) for each in level)) <= _PROOF_LINES:
        level, depth = [premise for each in level for premise in proof[each].premises], depth + 1
    return max(depth, 1) if level else None


def _rules(forcing: Conflict, full: bool) -> list[Item]:
    steps = [
        Step(each.rule, (), "requirement", each.text, file=each.file, line=each.line, end_line=each.end_line)
        for each in forcing.rules
    ]
    return [Step("These rules take part:", steps, most=8)] if steps else []


def _verdict(finding: Why) -> str:
    without, forcing = finding.best, finding.conflict
    if finding.standing == "forced":
        kinds = {finding.proof[each].kind for each in finding.proof.roots}
        if forcing:
            return "is forced:"
        if forcing.goal[1:]:
            return f"is forced by assuming {named(forcing.goal[1:], {}, forcing.muted, 6)}."
        if not forcing.minimal or "show" in kinds:
            return "is forced: every answer set has it."
        if finding.proved:
            return "is forced: " + ("it is given." if kinds <= {"fact", "external"} else "the rules alone derive it.")
        return "is forced: the rules alone leave no answer set without it, whatever is chosen."
    if without is None:
        return "is true, but whether it has to be was not decided."
    if without.margin:
        return f"is {finding.standing or 'not forced'}: {best.against(without, False)}."
    if finding.standing == "cheaper":
        return (
            f"is cheaper: the best answer without it{'' if without.proven else ' found in time'} {best.price(without)}."
        )
    if finding.standing == "free":
        return "is free: " + (
            f"an answer without it {best.price(without)}."
            if without.cost or without.theory_cost
            else "another answer set lacks it."
        )
    return f"is not forced, but the best answer without it found in time {best.price(without)}."


def _steps(forcing: Conflict, scope: str, room: int) -> list[Item]:
    return [*conflict.steps(forcing, scope, True, room), *conflict.notes(forcing)]


def _given(finding: Why, full: bool) -> Iterator[Item]:
    if finding.given:
        names = named(finding.given, finding.sentences, finding.muted, len(finding.given) if full else 6)
        yield Note(f"Given {names}, it had to hold.")
    elif finding.standing == "free" and finding.given_known and finding.choices:
        yield Note("No other choice of this answer requires it.")


def _choices(finding: Why, full: bool) -> Iterator[Item]:
    """The other choices of its proof, and the steps that force the forced ones."""
    others = [each for each in finding.choices if each.atom != finding.atom and each.atom not in finding.muted]
    if not others:
        return
    others.sort(key=lambda each: (not each.conflict, _ORDER.index(each.standing)))
    steps = [_choice(each, finding) for each in others]
    most = len(steps) if full or len(steps) <= _MOST_CHOICES + 1 else _MOST_CHOICES
    left = Counter([each.standing or "undecided" for each in others[most:]])
    words = ", ".join([f"{number:,} {standing}" for standing, number in left.items()])
    followed = [(index, each.conflict) for index, each in enumerate(others[:most]) if each.conflict]
    for index, forcing in followed:
        told = _steps(forcing, f"#choice {index} ", _FOLLOWING // len(followed))
        steps[index] = steps[index]._replace(below=list(map(_unindented, told)))
    rest = [Fold([[("faint", f"... and {len(steps) - most:,} more: {words}")]], steps[most:])] if left else []
    other = "other " * any(each.atom == finding.atom for each in finding.choices)
    yield Step(f"In this answer it rests on {counted(len(others), other + 'choice')}:", [*steps[:most], *rest])


def _unindented(item: Item) -> Item:
    """Lines that are to stand under a step, whose tree indents them."""
    if not isinstance(item, Fold):
        return item
    lines = [[(line[0][0], line[0][1].removeprefix("  ")), *line[1:]] for line in item.lines if line]
    return item._replace(lines=lines)


def _choice(choice: Choice, finding: Why) -> Step:
    name, standing = named([choice.atom], finding.sentences, (), 1), f" is {choice.standing or 'undecided'}"
    wording = [("", name + standing + ":" * bool(choice.conflict))]
    if name == choice.atom:
        return Step(name + standing, wording=wording)
    return Step(choice.atom + standing, text=(name + standing,), wording=[*wording, ("faint", f"  [{choice.atom}]")])


def _letter(finding: Why, letter: Letter) -> Iterator[Point]:
    """An atom, and whether it could have been otherwise."""
    if finding.variable:
        yield from values.letter_of(finding.variable, letter)
        return
    if finding.why_not:
        yield from why_not.letter_of(finding.why_not, letter)
    if not finding.holds or finding.atom in finding.muted:
        return
    yield Grounds(letter).conclusion(finding.proof, finding.atom)
    if finding.standing == "forced":
        yield from conflict.clash(finding.conflict, letter, "It could not have been otherwise.", forces=True)
    elif finding.best:
        cheaper = "Every best outcome has it." if finding.best.margin else "Every alternative costs more."
        verdict = cheaper if finding.standing == "cheaper" else "It could have been otherwise."
        yield best.alternative(finding.best, letter, verdict)
        if finding.given:
            said = best.points_of(finding.given, finding.sentences, finding.muted, letter)
            yield bulleted(
                (), said, "It was needed only because of all of these together:", "It was needed only for this:"
            )
    elif finding.standing is None:
        yield Point(["Whether it could have been otherwise has not been decided."])


def _standings(found: Standings) -> Outline:
    steps = [
        Step(f"{named([atom], found.sentences, (), 1)} is {standing}")
        for atom, standing in found.standings.items()
        if atom not in found.muted
    ]
    return Outline(
        f"{counted(len(steps), 'choice')} of its proofs {'is' if len(steps) == 1 else 'are'} rated.",
        steps,
        topic="Standings",
    )


def _standings_letter(found: Standings, letter: Letter) -> Iterator[Point]:
    leads = {
        "forced": ("Each of these could not have been otherwise:", "This could not have been otherwise:"),
        "cheaper": ("Each of these is part of every best outcome:", "This is part of every best outcome:"),
        "free": ("Each of these could have been otherwise:", "This could have been otherwise:"),
    }
    for standing, lead in leads.items():
        atoms = [atom for atom, its in found.standings.items() if its == standing]
        yield bulleted((), best.points_of(atoms, found.sentences, found.muted, letter), *lead)


KINDS = {Why: Kind(_outline, _letter), Standings: Kind(_standings, _standings_letter)}

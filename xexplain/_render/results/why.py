"""Whether an atom is forced, cheaper or free in; its outline and its JSON out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from ..._base.words import counted
from ..._findings.conflict import Conflict
from ..._findings.why import Choice, Why
from ..outline import Fold, Item, Note, Outline, Proofs, Step
from . import Kind, NodeRecord, Record, Rows, best, conflict, why_not

_MOST_CHOICES = 6
_ORDER = ("forced", "cheaper", "free", None)


def _outline(finding: Why) -> Outline:
    if finding.why_not is not None:
        return why_not.KINDS[type(finding.why_not)].outline(finding.why_not)
    view = finding.proof._view._replace(asked=True)
    subject = "The muted atom" if finding.atom in finding.muted else finding.atom
    parts: list[Item] = []
    if finding.standing == "forced" and finding.conflict.minimal and not finding.conflict:
        parts.append(Proofs(finding.proof, [finding.atom]))
        view = view._replace(depth=view.depth or (3 if len(finding.proof) > 20 and not view.full else None))
    elif finding.standing == "forced":
        parts += _steps(finding.conflict, "#", 20)
    if finding.best:
        parts += [*_given(finding, view.full), *best.items(finding.best, view.full)]
    parts += _choices(finding, view.full)
    parts += [Note(finding.note)] if finding.note and finding.note != finding.conflict.note else []
    said = f" ({'; '.join(finding.text)})" if finding.text and subject == finding.atom else ""
    return Outline(f"{subject}{said} {_verdict(finding)}", parts, view, topic="Why", subject=subject)


def _verdict(finding: Why) -> str:
    without = finding.best
    if finding.standing == "forced":
        if finding.conflict or not finding.conflict.minimal:
            return "is forced:" if finding.conflict else "is forced."
        return "is forced: no constraint is needed, since the rules alone derive it."
    if without is None:
        return "is true, but whether it has to be was not decided."
    if finding.standing == "cheaper":
        return (
            f"is cheaper: the best answer without it{'' if without.proven else ' found in time'} {best.price(without)}."
        )
    if finding.standing == "free":
        return "is free: " + (
            f"an answer without it {best.price(without)}." if without.cost else "another answer set lacks it."
        )
    return f"is not forced, but the best answer without it found in time {best.price(without)}."


def _steps(forcing: Conflict, scope: str, room: int) -> list[Item]:
    return [*conflict.steps(forcing, scope, True, room), *conflict.notes(forcing)]


def _given(finding: Why, full: bool) -> Iterator[Item]:
    if finding.given:
        names = best.named(finding.given, finding.sentences, finding.muted, len(finding.given) if full else 6)
        yield Note(f"Given {names}, it had to hold.")
    elif finding.standing == "free" and finding.given_known:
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
    for index, each in enumerate(others[:most]):
        if each.conflict:
            steps[index] = steps[index]._replace(below=_steps(each.conflict, f"#choice {index} ", 4))
    rest = [Fold([[("faint", f"... and {len(steps) - most:,} more: {words}")]], steps[most:])] if left else []
    other = "other " * any(each.atom == finding.atom for each in finding.choices)
    yield Step(f"In this answer it rests on {counted(len(others), other + 'choice')}:", [*steps[:most], *rest])


def _choice(choice: Choice, finding: Why) -> Step:
    name = f"{choice.atom} is {choice.standing or 'undecided'}"
    text = finding.sentences.get(choice.atom, ())
    said = f"{choice.atom} ({'; '.join(text)}) is {choice.standing or 'undecided'}" if text else name
    return Step(name, text=(said,) if text else (), wording=[("", said + ":" * bool(choice.conflict))])


def _record(finding: Why) -> Record:
    false = finding.why_not
    entry = {
        **{key: getattr(finding, key) for key in ("atom", "holds", "standing", "given", "given_known", "note")},
        **conflict.record(false.conflict if false else finding.conflict),
        "best": best.record(getattr(false, "best", None) if false else finding.best),
        "choices": [{"atom": each.atom, "standing": each.standing} for each in finding.choices],
        "forced_choices": Rows(
            [{"atom": each.atom, **conflict.record(each.conflict)} for each in finding.choices if each.conflict]
        ),
        "proof": Rows(
            [NodeRecord(node, {}) for node in finding.proof if finding.standing == "forced" and not finding.conflict]
        ),
        "sentences": finding.sentences,
    }
    return {"why": Rows([entry]), **(why_not.KINDS[type(false)].record(false) if false else {})}


KINDS = {Why: Kind(_outline, _record, appends=True)}

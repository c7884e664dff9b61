"""Words whether some statements fire, with the instances that do or that come nearest."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from ..._base.words import counted, listed
from ..._findings.absence import Blocked
from ..._findings.readings import value_words
from ..._findings.rules import Fired, RuleCheck, RuleChecks
from ..._graph import Explanation, View
from ..grounds import Grounds
from ..letter import Letter, Point
from ..outline import Fold, Item, Note, Outline, Step
from . import Kind, absence
from .hints import hint_items

ROOM = 44
MOST_INSTANCES = 5
MOST_CODE = 200
"""The lines for all statements, the instances that are told of one, and the characters that are quoted of it."""

_NOUNS = {"bound": "the bounds of the choice", "optimise": "the weak constraint", "show": "the #show"}
_NOUNS |= {"external": "the #external", "edge": "the #edge"}


def _outline(checks: RuleChecks) -> Outline:
    subject, view = checks.subject, checks._view
    title = f"Why is {subject} allowed" if checks._of_atoms else f"Does {subject} fire"
    told = checks.checks if view.full else checks.checks[: ROOM // 6]
    each = max(min(ROOM // max(len(told), 1) - 5, MOST_INSTANCES), 1) if not view.full else None
    parts: list[Item] = [Note(words) for words in _verdict(checks)]
    parts += hint_items(checks.hints, view.full)
    for number, check in enumerate(told):
        parts += [Fold([[]]), check_step(check, each, view, f"#statement {number}")]
    if rest := checks.checks[len(told) :]:
        where = listed(list(dict.fromkeys([f"{check.file}:{check.line}" for check in rest])), 4)
        parts.append(Note(f"... and {counted(len(rest), 'more statement')}: {where}. --full prints them.", "faint"))
    return Outline(title, parts, view, [("strong", f"{title}?")], "Allowed" if checks._of_atoms else "Rule", subject)


def _verdict(checks: RuleChecks) -> list[str]:
    if not checks._of_atoms:
        if checks.fires is None:
            return ["That was not decided: the budget was used up."]
        firing = sum([bool(each.fires) for each in checks])
        if len(checks) > 1:
            return [
                f"{firing or 'None'} of the {len(checks)} statements there fire{'s' * (firing < 2)} in this answer."
            ]
        return ["Yes, it fires in this answer." if firing else "No, it does not fire in this answer."]
    names = [f'"{"; ".join(text)}"' if (text := checks.sentences.get(atom)) else atom for atom in checks.atoms]
    atoms = listed([*names, *checks.absent], 4) or "these atoms"
    found = [each for each in checks if each.kind != "rule"]
    direct = not any(each.through for each in found)
    if not found:
        lines = [f"No constraint or bound mentions {atoms}, and none was found on what follows from that."]
    elif len(found) == 1:
        verb = "mentions" if direct else "depends on"
        lines = [f"One constraint or bound {verb} {atoms}, and it rejects nothing in this answer."]
    else:
        verb = "mention" if direct else "depend on"
        lines = [f"{len(found):,} constraints and bounds {verb} {atoms}, and none rejects this answer."]
    if checks.absent:
        lines.append(f"No true atom matches {listed(checks.absent)}{f': {checks.note}' if checks.note else '.'}")
    return lines


def check_step(check: RuleCheck, most: int | None, view: View, key: str) -> Step:
    noun, place = _NOUNS.get(check.kind, f"the {check.kind}"), f"{check.file}:{check.line}"
    if check.fires and check.kind == "fact":
        verdict = "holds"
    elif check.fires:
        verdict = f"fires for {'' if check.complete else 'at least '}{counted(check.instances, 'instance')}"
    elif check.part:
        verdict = f"does not fire: its part {check.part} was not grounded"
    else:
        verdict = (
            "are met" if check.kind == "bound" else "may or may not fire" if check.fires is None else "does not fire"
        )
    code = check.rule if view.full or len(check.rule) <= MOST_CODE else check.rule[:MOST_CODE] + " ..."
    below: list[Item] = [] if check.muted else [Note(code, "faint")]
    check = check._replace(fired=(), instances=0) if check.kind == "fact" and check.instances == 1 else check
    below += [_nearest(each, view, f"{key} {index}") for index, each in enumerate(check.nearest[:most])]
    below += [_fired(each, check, view, f"{key} {index}") for index, each in enumerate(check.fired[:most])]
    left = check.instances - len(check.fired[:most]) + len(check.nearest) - len(check.nearest[:most])
    more = [f"... and {counted(left, 'more instance')}"] * bool(left)
    more += ["the search was cut short, so others may come nearer"] * (not check.complete and not check.fires)
    below += [Note("; ".join(more), "faint")] * bool(more)
    wording = [("strong", f"{noun} at {', '.join(dict.fromkeys([place, check.label]))}"), ("", f" {verdict}")]
    if check.through:
        wording.append(("faint", f"  [through {', then '.join(check.through)}]"))
    return Step(f"{noun} {verdict}", below, "requirement", (), check.label, *check[:3], key=key, wording=wording)


def _told(atoms: Iterable[str], sentences: Mapping[str, Sequence[str]], muted: Sequence[str]) -> str:
    return listed(["; ".join(sentences.get(atom, ())) or atom for atom in atoms if atom not in muted], 6)


def _nearest(blocked: Blocked, view: View, key: str) -> Step:
    """`moored(ada,1,port), but no moored(bea,1,port); there is moored(bea,1,starboard)`."""
    blank, first = Explanation((), (), view=view), blocked.failed[0]
    stop = absence.obstacle(blocked, blank)
    alone = len(blocked.failed) == 1 and not first.muted
    if alone and first.kind == "present" and not (first.conditional or first.subject in blocked.sentences):
        stop = f"{first.subject} holds"
    elif alone and first.negated:
        stop = f"{value_words(first)}, which meets {' and '.join(map(' '.join, first.bounds))}"
    given = [atom for atom in blocked.given if not any(atom in each.sources for each in blocked.failed)]
    counts = [atom for each in blocked.failed if each.kind == "aggregate" and not each.muted for atom in each.present]
    shown = () if any(each.muted for each in blocked.failed) else blocked.instead
    lead, members, near = (_told(atoms, blocked.sentences, blocked.muted) for atoms in (given, counts, shown))
    if members and alone and first.rejects and not first.negated:
        stop, members = stop.replace(value_words(first), f"{value_words(first)} (from {members})", 1), ""
    words = (f"{lead}{': ' if first.kind == 'aggregate' else ', but '}" if lead else "") + stop
    words += (f" (from {members})" if members else "") + (f"; there is {near}" if near else "")
    return _instance(absence.blocked_step(blocked, (), blank, key, words), view)


def _fired(fired: Fired, check: RuleCheck, view: View, key: str) -> Step:
    head, given = (_told(atoms, fired.sentences, fired.muted) for atoms in (filter(None, [fired.derives]), fired.given))
    name = f"{head}, from {given}" if head and given else head or given or "its body holds"
    bindings = {variable: value for variable, value in fired.bindings.items() if variable not in fired.muted}
    return _instance(Step(name, (), "step", fired.text, check.label, *check[:3], bindings, key), view)


def _instance(step: Step, view: View) -> Step:
    """The step, worded without the place, which the line above it has."""
    values = ", ".join(f"{name} = {value}" for name, value in step.bindings.items())
    tail = [("faint", f"  [{values}]")] if values and view.auto_tracing == "all" else []
    return step._replace(wording=[("", "; ".join(step.text) or step.name), *tail], alike=None)


def _letter(checks: RuleChecks, letter: Letter) -> Iterator[Point]:
    """Whether some rules apply, and if not, what stops the case that comes nearest."""
    grounds = Grounds(letter)
    for check in [each for each in checks if not each.muted]:
        texts = [each.text for each in (check.fired if check.fires else check.nearest) if each.text]
        if not texts:
            letter.lacks_rule(check.file, check.line)
        elif check.fires:
            yield Point(letter.new(text for each in texts for text in each))
        else:
            verdict = letter.words("This is met" if check.kind in ("constraint", "bound") else "This does not apply")
            form = "{0}: {1}" if check.fires is False else "{0} as far as was checked: {1}"
            head = letter.new([letter.words(form, verdict, letter.translated(texts[0][0]))])
            yield grounds.ways(
                head,
                check.nearest[:1],
            )


KINDS = {RuleChecks: Kind(_outline, _letter)}

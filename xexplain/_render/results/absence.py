"""Words the false atoms of a why-not, with the rule instances that failed to derive them.

This is no kind of its own. It is the part that a why-not finding shares with the members of a conflict.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from ..._base.words import counted, listed
from ..._findings.absence import Absence, Blocked, Place
from ..._findings.readings import reading
from ..._findings.why_not import WhyNot
from ..._graph import Explanation, View
from ..outline import Group, Item, Note, Proofs, Step
from . import Fact, TermText, origin

MOST_CAUSES = 12
"""How many lines text prints under one blocked instance."""
MOST_FAILURES = 6
"""How many failed literals it tells on the instance's own line."""
MUTED = "a muted condition fails"

_UNMATCHED = re.compile(r"[(,]_[,)]")


def steps(finding: WhyNot, scope: str = "#") -> dict[str, Step]:
    """A step for each false atom, above its blocked instances. Their keys start with `scope`.

    No step leads to a muted atom, or to one whose values come from a muted atom.
    """
    proofs = finding.proofs
    below: dict[str, list[Item]] = {atom: [] for atom in finding.absences}  # filled afterwards, since they can loop
    false = {atom: false_step(each, below[atom], proofs._view, scope) for atom, each in finding.absences.items()}
    resting = footings(finding, false)
    loops = {atom: loop for loop in finding.loops for atom in loop}
    for atom, absence in finding.absences.items():
        for index, blocked in enumerate(absence.blocked):
            missing = [each for failure in blocked.failed if not failure.muted for each in failure.missing]
            causes: list[Item] = [false[a] for a in dict.fromkeys(missing) if a in false and a not in blocked.muted]
            true = true_causes(blocked)
            causes += [Proofs(proofs, true), *[resting[each] for each in true if each in resting]]
            below[atom].append(blocked_step(blocked, causes, proofs, f"{scope}blocked {index} {atom}"))
        below[atom] += notes(absence, [each for each in loops.get(atom, ())[:9] if not finding.absences[each].muted])
    return false


def footings(finding: WhyNot, false: Mapping[str, Step]) -> dict[str, Group]:
    """For the true atoms on the paths, the steps of the false atoms that the paths go on to."""
    below: dict[str, dict[str, Step]] = {}
    for link, following in (pair for path in finding.paths for pair in pairwise(path.links)):
        if (
            link.holds
            and not following.holds
            and not (finding.absences[following.atom].muted or finding.proofs[link.atom].muted)
        ):
            below.setdefault(link.atom, {})[following.atom] = false[following.atom]
    names = {atom: "; ".join(finding.proofs[atom].text) or atom for atom in below}
    return {atom: Group([("faint", f"{names[atom]} rests on:")], [*below[atom].values()]) for atom in below}


def true_causes(blocked: Blocked) -> list[str]:
    """The true atoms that stop an instance, less what is muted."""
    atoms = [*(atom for failure in blocked.failed if not failure.muted for atom in failure.present), *blocked.instead]
    return [atom for atom in dict.fromkeys(atoms) if atom not in blocked.muted]


def false_name(atom: str) -> str:
    return f"nothing matches {atom}" if _UNMATCHED.search(atom) else f"{atom} is false"


def false_step(absence: Absence, below: Sequence[Item], view: View, scope: str = "#") -> Step:
    """The step that says that an atom is false."""
    name = false_name(absence.atom)
    wording = [("bad", "; ".join(absence.text) or name)]
    if absence.text and view.auto_tracing == "all":
        wording.append(("faint", f"  [{name}]"))
    return Step(name, below, "false", absence.text, key=f"{scope}false {absence.atom}", shared=True, wording=wording)


def beyond_words(absence: Absence) -> str:
    """Why the rules of an atom outside the grounding were not followed."""
    if not absence.nearest:
        return "cannot be derived whatever is chosen: nothing starts its recursion"
    nearest = f"{'is' if len(absence.nearest) == 1 else 'are'} {' and '.join(absence.nearest)}"
    return f"cannot be derived whatever is chosen; the nearest that can be derived {nearest}"


def part_words(place: Place) -> str:
    return f"{place.file}:{place.line} could derive it, but its part {place.part} was not grounded"


def places(found: Sequence[Place]) -> str:
    """`a.lp:3,4, b.lp:9`."""
    files: dict[str, list[str]] = {}
    for file, line, _ in found:
        files.setdefault(file, []).append(str(line))
    return ", ".join(f"{file}:{','.join(lines[:8])}{',...' * (len(lines) > 8)}" for file, lines in files.items())


def notes(absence: Absence, loop: Sequence[str] = ()) -> Iterator[Note]:
    """What is said of a false atom beside its blocked instances. `loop` has the first atoms of its loop."""
    leaf = not absence.blocked and not absence.omitted
    if loop:
        others = [atom for atom in loop if atom != absence.atom]
        words = f"in a loop with {', '.join(others[:4])}{', ...' * (len(others) > 4)}"
        first = loop[0] == absence.atom and not leaf
        yield Note(words if others else "in a loop: it waits for itself", "faint", "below" if first else "omitted")
    if absence.assumed:
        yield Note("it is assumed false", "faint", "beside")
    yield from (Note(part_words(each), "faint") for each in absence.ungrounded[:3])
    if absence.beyond:
        yield Note(f"it {beyond_words(absence)}  [{places(absence.beyond)}]", "faint", "beside")
    elif absence.cut:
        yield Note("… cut here: its rules were not examined", "faint", "beside" if leaf else "below")
    elif leaf and not absence.ungrounded:
        yield Note("no rule or fact can derive it", "faint", "beside")
    if absence.omitted:
        yield Note(f"… and {counted(absence.omitted, 'more blocked instance')}", "faint")


def blocked_step(blocked: Blocked, below: Sequence[Item], proofs: Explanation, key: str, words: str = "") -> Step:
    """The step that says what stopped a rule instance. `words` replace the usual ones."""
    if given := [atom for atom in blocked.given if atom not in blocked.muted]:
        below = [*below, Note(f"given {listed(given)}", in_text="omitted")]
    name = words or obstacle(blocked, proofs)
    text = (f'"{"; ".join(blocked.text)}" does not apply: {name}',) if blocked.text else ()
    bindings = {variable: value for variable, value in blocked.bindings.items() if variable not in blocked.muted}
    step = Step(
        name, below, "blocked", text, blocked.label, blocked.file, blocked.line, blocked.end_line, bindings, key
    )
    origin = (step if proofs._view.auto_tracing == "all" else step._replace(bindings={})).origin()
    alike = (blocked.file, blocked.line, blocked.reason, *[_shape(failure.literal) for failure in blocked.failed])
    return step._replace(
        wording=[("faint", f"[{origin}] "), ("", "".join(text) or name)], alike=alike, most=MOST_CAUSES
    )


def obstacle(blocked: Blocked, proofs: Explanation) -> str:
    """What stopped a rule instance. A missing atom that was not followed is only counted."""
    sentences = sentences_of(blocked, proofs)
    instead = ["; ".join(sentences.get(atom, ())) or atom for atom in blocked.instead if atom not in blocked.muted]
    if blocked.external and not blocked.failed:
        return "the external is not set to true"
    if blocked.reason == "not_chosen":
        return "could be chosen, but was not" + (f"; chosen: {listed(instead, 4)}" if instead else "")
    if blocked.reason == "other_disjunct":
        return f"the disjunction already has {listed(instead, 4) or 'another true atom'}"
    told = [each for each in blocked.failed if each.decisive or each.missing or each.kind != "missing"]
    told = told or list(blocked.failed)
    words = list(dict.fromkeys([MUTED if each.muted else reading(each, sentences) for each in told]))
    left = len(blocked.failed) - len(told) + len(words[MOST_FAILURES:])
    return (
        "; ".join([*words[:MOST_FAILURES], *[f"{counted(left, 'more literal')} fail{'s' * (left == 1)}"] * bool(left)])
        or "the body is false"
    )


def sentences_of(blocked: Blocked, proofs: Explanation) -> Mapping[str, Sequence[str]]:
    """The sentences of the atoms that an instance names. A true one also has that of the rule that derived it."""
    nodes = proofs._by_atom
    return {**blocked.sentences, **{a: nodes[a].text for a in true_causes(blocked) if a in nodes and nodes[a].text}}


def _shape(literal: str) -> str:
    """What failures that differ only in their values share."""
    name, bracket, _ = literal.partition("(")
    return name if bracket else "".join(filter("<>=!".__contains__, literal)) or literal


def facts(absence: Absence, numbers: Iterator[int]) -> Iterator[Fact]:
    """A false atom and its blocked instances, each of which takes the next of the `numbers`."""
    atom = TermText(absence.atom)
    yield "absent", atom
    yield from (("sentence", atom, sentence) for sentence in absence.text)
    if absence.cut:
        yield "cut", atom
    if absence.omitted:
        yield "omitted", atom, absence.omitted
    for blocked, number in zip(absence.blocked, numbers):
        yield "blocked", number, atom, TermText(blocked.reason)
        yield "label", number, blocked.label
        yield from origin(number, blocked.file, blocked.line, blocked.bindings)
        yield from (("given", number, TermText(each)) for each in blocked.given)
        yield from (("instead", number, TermText(each)) for each in blocked.instead)
        for failure in blocked.failed:
            yield "failed", number, failure.literal
            yield from (("missing", number, TermText(each)) for each in failure.missing)
            yield from (("present", number, TermText(each)) for each in failure.present)

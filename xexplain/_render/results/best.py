"""Words how another answer set differs from this one, and what that does to the cost."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from ..._base.words import counted, listed
from ..._findings.best import Difference, Obstacle, Witness
from ..._findings.conflict import Requirement
from ..._findings.cost import totals
from ..._graph import View
from ..letter import Letter, Point, bulleted, sentence
from ..outline import Fold, Item, Note, Outline, Step
from ..writer import cost_words
from . import Kind, cost

_WIDTH = 100
_WORD = re.compile(r"[A-Za-z][\w-]*")


_MOST_LEVELS = 3
_ROOM = 10
_MERGED = "--project counts the two as one answer, since they agree on the atoms that it looks at"


def changed_atoms(changes: Difference, full: bool, lead: str) -> Iterator[Item]:
    """The choices, and then what follows from them. Hidden atoms are only counted, unless there is nothing else."""
    chosen, sentences = set(changes.choices), changes.sentences
    every = [atom for atom in (*changes.add, *changes.remove) if atom not in changes.muted]
    told = {atom for atom in every if full or atom in chosen or atom not in changes.hidden or atom in sentences}
    told = told or set(every)
    untold = len(changes.add) + len(changes.remove) - len(told)

    def among(atoms: Sequence[str], some: Collection[str]) -> list[str]:
        found = [atom for atom in atoms if atom in some]
        return found if full or len(found) <= 3 else _telling_first(found, changes)

    first, then = told & chosen, told - chosen
    if first:
        groups = {"choose": among(changes.add, first), "give up": among(changes.remove, first)}
        yield _changes(lead, groups, sentences, 0, 0 if full else 3)
    if then:
        groups = {"add": among(changes.add, then), "remove": among(changes.remove, then)}
        yield _changes("What follows" if first else lead, groups, sentences, untold, 0 if full else 1 if first else 3)
    elif untold:
        yield Note(f"What {'follows' if first else 'changes'}: {counted(untold, 'hidden atom')}.", "faint")


def _telling_first(atoms: Sequence[str], changes: Difference) -> list[str]:
    """Shown atoms first, and of those the ones that share rare words with the goal and with what is paid for."""
    highest = next(iter(totals(changes.cost_changes)), None)
    paid = [term for item in changes.cost_changes if item.priority == highest and item.weight for term in item.terms]
    focus = set(_WORD.findall(" ".join([*changes.goal, *paid])))
    shared = {atom: focus.intersection(_WORD.findall(atom)) for atom in atoms}
    often = Counter([word for words in shared.values() for word in words])
    rarest = {atom: min([often[word] for word in words], default=len(atoms)) for atom, words in shared.items()}
    return sorted(atoms, key=lambda a: (a not in changes.goal, a in changes.hidden, rarest[a], a.count(",")))


def _changes(
    heading: str, groups: Mapping[str, Sequence[str]], sentences: Mapping[str, Sequence[str]], untold: int, most: int
) -> Step:
    """On one line if that is short, else with at most so many lines for each verb."""
    rest = [f"{counted(untold, 'hidden atom')} too"] if untold else []
    line = "; ".join([*[f"{verb} {', '.join(atoms)}" for verb, atoms in groups.items() if atoms], *rest])
    if len(line) <= _WIDTH and not any(atom in sentences for atoms in groups.values() for atom in atoms):
        return Step(f"{heading}: {line}.")
    below = [step for verb, atoms in groups.items() for step in _rows(verb, atoms, sentences, most)]
    return Step(f"{heading}:", [*below, *[Note(words, "faint") for words in rest]])


def _rows(verb: str, atoms: Sequence[str], sentences: Mapping[str, Sequence[str]], most: int) -> Iterator[Item]:
    """An atom with a sentence has a line of its own, and the others share lines. 0 is no limit on the lines."""
    rows: list[list[str]] = []
    for atom in atoms:
        if rows and not (atom in sentences or rows[-1][0] in sentences) and len(", ".join([*rows[-1], atom])) <= _WIDTH:
            rows[-1].append(atom)
        elif most and len(rows) > most:
            break
        else:
            rows.append([atom])
    rows = rows if sum(map(len, rows)) == len(atoms) else rows[:most]
    for row in rows:
        text = tuple([f"{verb}: {each}" for each in sentences.get(row[0], ())])
        wording = [("", "; ".join(text)), ("faint", f"  [{row[0]}]")] if text else []
        yield Step(f"{verb} {', '.join(row)}", text=text, wording=wording)
    if left := len(atoms) - sum(map(len, rows)):
        yield Note(f"... and {verb} {left:,} more", "faint")


def named(
    literals: Sequence[str],
    sentences: Mapping[str, Sequence[str]],
    muted: Collection[str],
    most: int,
    last: str = "and",
) -> str:
    """Some literals within a sentence, each as its own sentence in quotes if it has one."""
    told = [each for each in literals if each.removeprefix("not ") not in muted]
    names = [f'"{"; ".join(sentences[each])}"' if each in sentences else each for each in told]
    names += [counted(len(literals) - len(told), "muted atom")] * (len(told) < len(literals))
    return f"{', '.join(names[:-1])} {last} {names[-1]}" if 1 < len(names) <= most else listed(names, most)


def _outline(changes: Difference) -> Outline:
    chosen, others = len(changes.choices), len(changes.add) + len(changes.remove) - len(changes.choices)
    kinds = {"choice": chosen, "other atom" if chosen else "atom": others}
    counts = [counted(number, noun) for noun, number in kinds.items() if number]
    start = " from the first answer" * changes.from_first
    title = f"It differs{start} in {' and '.join(counts)}" if counts else f"It does not differ{start} in any atom"
    title += f", and {price(changes)}." if changes.cost or changes.theory_cost else "."
    parts = [*changed_atoms(changes, changes.full, "Changes"), *_levels(changes, changes.full, 16)]
    return Outline(title, parts, View(full=changes.full), topic="Difference")


def price(changes: Difference) -> str:
    """`costs 1550, not 1110, at priority 2`: the highest level at which the other answer set differs."""
    differing, theirs = _differing(changes), changes.theory_cost
    if theirs and theirs.before != theirs.after:
        return f"costs {theirs.after}, not {theirs.before}, in {theirs.objective}"
    if theirs and not changes.cost:
        return f"also costs {theirs.after} in {theirs.objective}"
    if not differing:
        return f"also costs {changes.cost[0]}" if len(changes.cost) == 1 else "costs the same at every level"
    priority, before, after = differing[0]
    return f"costs {after}, not {before}" + (f", at priority {priority}" if len(changes.cost) > 1 else "")


def against(best: Difference, having: bool) -> str:
    """`the best answer with it costs 108, and the best without it 105`, for an answer that is neither of those."""
    margin = best.margin
    assert margin
    own, other = ("with", "without") if having else ("without", "with")
    found = " found in time" * (not (best.proven and margin.proven))
    differing = _differing(margin)
    if not differing:
        same = f"both cost {margin.cost[0]}" if len(margin.cost) == 1 else "cost the same at every level"
        return f"the best answers with and without it{found} {same}"
    priority, before, after = differing[0]
    where = f", at priority {priority}" * (len(margin.cost) > 1)
    return f"the best answer {own} it{found} costs {after}, and the best {other} it {before}{where}"


def _gap(best: Difference, margin: Difference) -> Note:
    """How much of this answer's cost has nothing to do with the goal."""
    own, least = best.cost_before, margin.cost_before
    optimal = best.proven and margin.proven and least <= best.cost
    measure = "the optimum" if optimal else "it needs to"
    if len(own) == 1:
        return Note(f"This answer costs {own[0]}, which for another reason is {own[0] - least[0]} more than {measure}.")
    own_text, least_text = (" ".join(map(str, each)) for each in (own, least))
    return Note(f"This answer costs {own_text}, which for another reason is more than {measure}: {least_text}.")


def verdict(best: Difference) -> str:
    """What it takes to meet a goal, as one sentence."""
    if not (best.cost or best.theory_cost):
        return "It is possible: another answer set has it."
    if margin := best.margin:
        worth = ", but dearer" if margin.cost > margin.cost_before else ", and better"
        worth = ", and equally good" if margin.cost == margin.cost_before else worth
        return f"It is possible{worth * (best.proven and margin.proven)}: {against(best, True)}."
    _, paid, to_pay = best.theory_cost or ("", 0, 0)
    if (to_pay, best.cost) == (paid, best.cost_before):
        return f"It is possible, and equally good: an answer with it {price(best)}."
    if (to_pay, best.cost) < (paid, best.cost_before):
        return f"It is possible, and better: an answer with it {price(best)}."
    return f"It is possible, but the best such answer{'' if best.proven else ' found in time'} {price(best)}."


def items(best: Difference, full: bool) -> list[Item]:
    """What the best answer set pays, what it changes, and which requirements make it change that."""
    lead = (
        f"Fewest changes{' at that cost' * bool(best.cost or best.theory_cost)}"
        if best.nearest
        else "Changes (perhaps not the fewest)"
    )
    changes = list(changed_atoms(best, full, lead))
    if changes and not full and not best.margin and _all_priced(best):
        changes[0] = Fold([], changes[:1])
    gap = [_gap(best, best.margin)] if best.margin and best.margin.cost_before < best.cost_before else []
    parts = [*_levels(best.margin or best, full, _ROOM), *gap, *changes]
    if best.fewest:
        few = [*_levels(best.fewest, full, _ROOM // 2), *changed_atoms(best.fewest, full, "Changes")]
        parts = [*(parts if full else gap), *_saving(best, best.fewest), *few]
    parts += _obstacles(best, full)
    if not (best.proven and (best.margin or best).proven):
        parts.append(Note("The search was cut short, so a cheaper one may exist. --budget gives it more time."))
    if best.theory_objective:
        parts.append(Note("The theory solver's own objective was not considered."))
    if best.merged:
        ignored = [atom for atom in (*best.add, *best.remove) if atom[0] == "_" and atom not in best.hidden]
        parts.append(Note(_MERGED + ": it leaves out shown atoms whose names start with _" * bool(ignored) + "."))
    return parts


def _saving(best: Difference, fewest: Difference) -> Iterator[Note]:
    """What the best answer set's many changes are worth, against the one with the fewest."""
    level, (more, less) = next((n, x) for n, x in enumerate(zip(fewest.cost, best.cost)) if x[0] != x[1])
    where = f" at level {level + 1} of {len(best.cost)}" * (len(best.cost) > 1)
    perhaps = "" if best.nearest else " (perhaps not the fewest)"
    yield Note(f"That one changes {counted(len(best.choices), 'choice')}{perhaps}, which saves {more - less}{where}.")
    which = "The nearest answer with it" + " that was found" * (not (fewest.nearest and fewest.proven))
    yield Note(f"{which} changes only {len(fewest.choices):,}, and {price(fewest)}:")


def _all_priced(best: Difference) -> bool:
    """Whether the cost items that text tells have already named every choice that changes."""
    highest = next(iter(totals(best.cost_changes)), None)
    told = [item for item in best.cost_changes if item.priority == highest and item.weight]
    atoms = {atom for item in told for atom in item.sources[0].atoms}
    return best.nearest and bool(best.choices) and len(told) <= _ROOM // 2 and atoms.issuperset(best.choices)


def _differing(changes: Difference) -> list[tuple[int, int, int]]:
    """The priority of each level that differs, highest first, with its cost before and after."""
    pairs = [pair for pair in zip(changes.cost_before, changes.cost) if pair[0] != pair[1]]
    return [(priority, *pair) for priority, pair in zip(totals(changes.cost_changes), pairs)]


def _levels(changes: Difference, full: bool, room: int) -> Iterator[Item]:
    """The highest level that differs has its items told. Lower ones are only summed up, unless all is asked for."""
    lower: list[Step] = []
    differing = _differing(changes)
    for index, (priority, before, after) in enumerate(differing):
        own = [item for item in changes.cost_changes if item.priority == priority and item.weight]
        heading = f"{after - before:+}" + f" at priority {priority}" * (len(changes.cost) > 1)
        step = cost.level(heading, own, room, full, signed=True)
        if full or not index:
            yield step
        else:
            lower.append(step)
    if lower:
        sums = [f"{after - before:+} at priority {priority}" for priority, before, after in differing[1:]]
        yield Fold([[("faint", f"Below that: {listed(sums, _MOST_LEVELS)}.")]], lower)


def _obstacles(best: Difference, full: bool) -> Iterator[Step]:
    """The smallest first, and only those that name a further constraint. Bounds are named if no constraint is."""
    smallest = sorted(best.obstacles, key=lambda each: len(each.conflict))
    told: set[object] = set()
    telling = []
    for each in smallest:
        new = {member[:3] for member in each.conflict if member.kind not in ("bound", "rule")} - told
        telling += [each] * bool(new)
        told |= new
    bounds = [each for each in smallest if any(member.kind == "bound" for member in each.conflict)]
    unnamed = [each for each in smallest if not (each.conflict or each.conflict.minimal)]
    for each in smallest if full else (telling or unnamed[:1] or bounds)[:2]:
        yield _obstacle(each, best, full)


def _obstacle(obstacle: Obstacle, best: Difference, full: bool) -> Step:
    literals, conflict = obstacle
    most = len(literals) if full else 3
    true = [each for each in literals if not each.startswith("not ")]
    false = [each.removeprefix("not ") for each in literals if each not in true]
    kept, needed = named(true, best.sentences, best.muted, most), named(false, best.sentences, best.muted, most, "or")
    said = f"It rules out {'having ' * (len(true) > 1)}{kept}{' together' * (len(true) > 1)}"
    said = (f"Beside {kept}, it needs {needed}" if true else f"It needs {needed}") if false else said
    steps = member_steps(sorted(conflict, key=lambda each: each.kind == "bound"))
    return Step(said + (":" if steps else "."), steps, most=4)


def rarest_first(members: Collection[Requirement]) -> list[Requirement]:
    """For a list that may be cut: the one budget says more than the tenth pair of parts that clash."""
    alike = Counter(each[:3] for each in members)
    return sorted(members, key=lambda each: (alike[each[:3]] > 2, each.kind == "bound"))


def member_steps(members: Iterable[Requirement]) -> list[Step]:
    """A line for each requirement."""
    steps = []
    for member in members:
        name = member.redacted or member.rule
        where = [("faint", f"  [{member.file}:{member.line}]")] if member.file else []
        step = Step(name, (), "requirement", member.text, "", member.file, member.line, member.end_line)
        steps.append(step._replace(wording=[("", "; ".join(member.text) or name), *where]))
    return steps


def witness_notes(witness: Witness) -> Iterator[Note]:
    """The changes that reach a nearest answer set."""
    chosen = set(witness.choices)

    def changes(choices: bool, add: str, remove: str) -> str:
        groups = ((add, witness.add), (remove, witness.remove))
        parts = ((verb, [atom for atom in atoms if (atom in chosen) == choices]) for verb, atoms in groups)
        return "; ".join(f"{verb} {listed(atoms)}" for verb, atoms in parts if atoms)

    first, then = changes(True, "choose", "give up"), changes(False, "add", "remove")
    lead = "Fewest changes" if witness.nearest else "Changes (perhaps not the fewest)"
    yield Note(f"{lead}: {first or then}.")
    if first and then:
        yield Note(f"What follows: {then}.")
    if witness.cost:
        yield Note(f"That answer set has {cost_words(witness.cost)}.")


def points_of(
    atoms: Iterable[str],
    sentences: Mapping[str, Sequence[str]],
    muted: Collection[str],
    letter: Letter,
    lead: str = "{0}",
) -> list[Point]:
    """A point for each of the atoms that has a sentence and is not muted."""
    points = []
    for atom in [each for each in atoms if each not in muted]:
        if not sentences.get(atom):
            letter.lacks_atom(atom)
        points += [Point([sentence(letter.words(lead, letter.translated(text)))]) for text in sentences.get(atom, ())]
    return list({tuple(each.sentences): each for each in points}.values())


def alternative(other: Difference, letter: Letter, verdict: str = "") -> Point:
    """What another answer set costs, and the choices in which it differs."""
    head = [verdict] * bool(verdict)
    levels = [pair for pair in zip(other.cost, other.cost_before) if pair[0] != pair[1]]
    if margin := other.margin:
        head += _margin_sentences(other, margin, letter)
    elif levels:
        which = "The best such alternative" if verdict and other.proven else "One alternative"
        head.append(
            letter.words(
                "{0} costs {1} instead of {2}.", letter.words(which if verdict else "This outcome"), *levels[0]
            )
        )
    elif other.cost:
        head.append("There is an alternative that costs the same." if verdict else "This outcome costs the same.")
    chosen = set(other.choices) or {*other.add, *other.remove} - other.hidden
    changes = points_of(filter(chosen.__contains__, other.add), other.sentences, other.muted, letter, "New: {0}")
    changes += points_of(
        filter(chosen.__contains__, other.remove), other.sentences, other.muted, letter, "No longer: {0}"
    )
    return bulleted(head, changes, "It differs in all of these:", "It differs in this:")


def _margin_sentences(other: Difference, margin: Difference, letter: Letter) -> list[str]:
    form = "The best such alternative costs {0} the best outcome that is like this one in that respect."
    if not (other.proven and margin.proven):
        form = "The best known such alternative costs {0} the best known outcome that is like this one in that respect."
    levels = [pair for pair in zip(margin.cost, margin.cost_before) if pair[0] != pair[1]]
    price = letter.words("{0}, against {1} for", *levels[0]) if levels else letter.words("the same as")
    gap = ["This outcome costs more than that for another reason."] * (margin.cost_before < other.cost_before)
    return [letter.words(form, price), *gap]


def _letter(other: Difference, letter: Letter) -> Iterator[Point]:
    yield alternative(other, letter)


KINDS = {Difference: Kind(_outline, _letter)}

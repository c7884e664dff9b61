"""The atoms in which two answer sets differ in; a few lines that name the most telling of them out."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence

from ..._base.words import counted, listed
from ..._findings.best import Difference
from ..._findings.cost import totals
from ..outline import Item, Note, Step

_WIDTH = 100
_WORD = re.compile(r"[A-Za-z][\w-]*")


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

"""Folds the text of a conflict to fit the room that there is."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from ..._base.terms import STRING, is_number, natural, signature, slashed, split
from ..._base.words import counted, listed
from ..._findings.conflict import Alike, Conflict, ConflictRule, Requirement
from ..._graph import Node
from ..outline import Line
from .conflict_cause import cause_lines, cause_of, cause_proofs
from .conflict_steps import lacks_of, shortened, spoken, stated, told

MOST_RULES = 10
"""How many of the rules in between are printed."""
MOST_INSTANCES = 3
"""More instances of one rule are folded into it."""
MOST_ITEMS = 12
"""How many atoms or values one line lists."""
MANY_FACTS = 200
ALL = 10**9

_WORDS = re.compile(rf"{STRING}|\b[a-z]\w*(?![\w(])").findall
_TITLES = {"bound": "bounds of the choice", "complement": "an atom and its negation", "theory": "theory constraint"}
_ROLES = {
    "carries": "It runs through these rules:",
    "gives": "These rules lead to it from the facts:",
    "lacking": "These rules could derive more, but do not:",
}


def paragraphs(conflict: Conflict, room: int, full: bool) -> list[list[Line]]:
    """The requirements with their cause, what they lack, the facts and the rules, in about so many lines."""
    room = ALL if full else room
    lacks = _cut(
        [_plain(words) for words in (*objects(conflict), *lacks_of(conflict), *constants(conflict))], room // 6
    )
    given, most = _given(conflict, room // 6), ALL if full else min(MOST_RULES, room * 3 // 10)
    if (cause := cause_of(conflict)) and not full and (facts := len(_facts(conflict))) > MANY_FACTS:
        given = [[("faint", f"--full lists the {facts:,} facts that can bear on it.")]]
        most = min(most, sum(rule[:2] in cause.places for rule in conflict.rules) or most)
    told = [[], *map(_plain, cause_lines(conflict))] if cause else []
    if cause_proofs(conflict):
        told += [[], _plain("In such an example:" if full else "The main steps, in such an example:")]
    rest = [each for each in (lacks, given, _rules(conflict.rules, most, full)) if each]
    left = room - 1 - len(told) - sum(len(each) + 1 for each in rest)
    steps = step_lines(conflict, full) if _steps_say_more(conflict) else []
    if full:
        return [each for each in ([*member_lines(conflict, left, full), *told], steps, *rest) if each]
    return [[*(steps if 0 < len(steps) <= left else member_lines(conflict, left, full)), *told], *rest]


def _steps_say_more(conflict: Conflict) -> bool:
    """Not so if each but the last only restates a member, as "not a" does `:- a.`"""
    earlier = conflict.steps[:-1]
    restates = (not step.from_ and all(len(conflict[i].atoms) == 1 for i in step.members) for step in earlier)
    return not all(restates) or (bool(earlier) and len(conflict) <= MOST_INSTANCES)


def step_lines(conflict: Conflict, full: bool, forwards: bool = False) -> list[Line]:
    """The numbered steps. A choice is followed by its options where it first comes."""
    lines: list[Line] = []
    seen: set[int] = set()
    for each in told(conflict, forwards):
        lines.append([("", "  "), *each.line()])
        bounds = [
            conflict[i]
            for i in each.members
            if i not in seen and _hides_options(conflict, conflict[i]) and not forwards
        ]
        lines += [[("side", f"     {each.indent}{options(conflict, member, full)}")] for member in bounds]
        seen.update(each.members)
    return lines


def _hides_options(conflict: Conflict, member: Requirement) -> bool:
    """Whether it is a choice whose own text does not tell what it can choose from."""
    plain = [a in member.rule and a not in conflict.sentences and a not in conflict.settled for a in member.atoms]
    return member.kind == "bound" and (bool(member.text) or not plain or not all(plain))


def member_lines(conflict: Conflict, room: int, full: bool) -> list[Line]:
    """The members under their source rules: with fewer of their instances, and then fewer rules, as room is short."""
    few = 2 * MOST_INSTANCES if len(conflict) <= MOST_ITEMS else MOST_INSTANCES
    for most in (ALL if full else few, MOST_INSTANCES, 1):
        groups = [list(_group(conflict, each, most, full)) for each in conflict.alike or _unfolded(conflict)]
        if sum(map(len, groups)) <= room:
            return [line for group in groups for line in group]
    return short_lines(conflict, room)


def short_lines(conflict: Conflict, room: int) -> list[Line]:
    """A line for each member with its place, or if those are too many, for each source rule."""
    lines: list[Line] = []
    for group in conflict.alike or _unfolded(conflict):
        place: Line = [("faint", f"  [{group.file}:{group.line}]")] if group.file else []
        if len(conflict) <= room or len(group.members) == 1:
            members = [conflict[index] for index in group.members]
            lines += [[("", f"  {'; '.join(each.text) or stated(each, room == ALL)}"), *place] for each in members]
        else:
            values = f"  {len(group.members):,} times" + f", for {ranges(group)}" * bool(group.values)
            lines.append([("", f"  {shortened(group.rule, False)}"), ("side", values), *place])
    return _cut(lines, room)


def _unfolded(conflict: Conflict) -> Iterator[Alike]:
    """For a conflict that was saved without its folding."""
    for (kind, file, line, end_line), pairs in groupby(enumerate(conflict), lambda pair: pair[1][:4]):
        indexes = tuple(index for index, _ in pairs)
        yield Alike(kind, file, line, end_line, indexes, conflict[indexes[0]].rule)


def title(group: Alike) -> str:
    words = _TITLES.get(group.kind, group.kind) + (f" at {group.file}:{group.line}" if group.file else "")
    return f"{words}, {len(group.members):,} times" if len(group.members) > 1 else words


def _group(conflict: Conflict, group: Alike, most: int, full: bool) -> Iterator[Line]:
    yield [("strong", title(group))]
    members = [conflict[index] for index in group.members]
    if 0 < len(members) <= most:
        for member in members:
            yield _plain(f"  {'; '.join(member.text) or stated(member, full)}")
            yield from [[("faint", f"    {stated(member, full)}")]] if member.text else []
            yield from [[("side", f"    {options(conflict, member, full)}")]] if member.kind == "bound" else []
        return
    yield _plain(f"  {shortened(group.rule, full)}")
    if group.values:
        yield [("side", f"    for {ranges(group)}")]
    if sentences := list(dict.fromkeys("; ".join(member.text) for member in members if member.text)):
        yield _plain(f"    {'such as: ' * (len(sentences) > 1)}{sentences[0]}")


def ranges(group: Alike) -> str:
    """`C in a, b; T in 1..9`."""
    return "; ".join(f"{name} in {_range(values)}" for name, values in group.values.items())


def _range(values: Sequence[str]) -> str:
    if not all(map(is_number, values)):
        return listed(values, 6 if len(values) <= 6 else 4) or "muted atoms"
    runs = [[v for _, v in run] for _, run in groupby(enumerate(values), lambda pair: int(pair[1]) - pair[0])]
    pieces = [piece for run in runs for piece in ([f"{run[0]}..{run[-1]}"] if len(run) > 2 else run)]
    return ", ".join(pieces) if len(pieces) <= 6 else f"{len(values):,} values from {values[0]} to {values[-1]}"


def options(conflict: Conflict, member: Requirement, full: bool) -> str:
    """What a choice can choose from, and which of its atoms it cannot do without."""

    def words(atoms: Sequence[str]) -> str:
        shown = [spoken(conflict, atom) for atom in atoms if atom not in conflict.muted]
        shown += [counted(len(atoms) - len(shown), "muted atom")] * (len(shown) < len(atoms))
        return listed(shown, ALL if full else 8 if sum(map(len, shown[:8])) < 120 else 4)

    free = words([atom for atom in member.atoms if atom not in conflict.settled])
    settled = words([atom for atom in member.atoms if atom in conflict.settled])
    return f"can choose from: {free or 'nothing'}" + (f"; true whatever is chosen: {settled}" if settled else "")


def objects(conflict: Conflict) -> Iterator[str]:
    """`Only course c1 matters, of 79.` One member shows its objects by itself."""
    for each in conflict.objects[:2] if len(conflict) > MOST_INSTANCES else ():
        if len(each.values) == 1:
            yield f"Only {each.predicate} {each.values[0]} matters, of {each.total:,}."
        else:
            yield f"Of {each.total:,} values of {each.predicate}, only {_range(each.values)} matter."


def constants(conflict: Conflict) -> Iterator[str]:
    """`Its statements use the constant horizon = 5, which may be too tight.`"""
    if pairs := [f"{name} = {value}" for name, value in conflict.constants.items()]:
        yield f"Its statements use the constant{'s' * (len(pairs) > 1)} {listed(pairs, 4)}, which may be too tight."


def _given(conflict: Conflict, room: int) -> list[Line]:
    """One line for each file, or if that has many facts, for each predicate. The nearest facts come first."""
    files: dict[str, dict[str, Node]] = {}
    for fact in _most_telling(conflict):
        files.setdefault(fact.file or "outside the explainer", {}).setdefault(fact.atom, fact)
    groups: list[tuple[str, list[Node]]] = []
    for file, facts in files.items():
        predicates: dict[object, list[Node]] = {}
        for atom, fact in facts.items():
            predicates.setdefault(signature(atom), []).append(fact)
        together = [[fact for each in predicates.values() for fact in each]]
        groups += [(file, each) for each in (together if len(facts) <= MOST_ITEMS else predicates.values())]
    if len(groups) > len(files) and sum(len(facts) for _, facts in groups) <= MANY_FACTS:
        groups.sort(key=lambda group: all(signature(fact.atom)[1] == 1 for fact in group[1]))  # domains say least
    kept = groups if len(groups) <= room else groups[: max(room - 1, 1)]
    lines = [_given_line(file, facts, ALL if room > MOST_ITEMS**2 else MOST_ITEMS) for file, facts in kept]
    if left := [fact for _, facts in groups[len(kept) :] for fact in facts]:
        names = list(dict.fromkeys(slashed(signature(facts[0].atom)) for _, facts in groups[len(kept) :]))
        lines.append([("faint", f"... and {counted(len(left), 'more fact')}, of {listed(names, 6)}")])
    return lines


def _facts(conflict: Conflict) -> list[Node]:
    return list({fact.atom: fact for member in conflict for fact in member.facts if not fact.muted}.values())


def _most_telling(conflict: Conflict) -> list[Node]:
    """The facts, with the cause's first. Of very many, those come first that share rare values with the members."""
    facts, cause = _facts(conflict), cause_of(conflict)
    if len(facts) <= MANY_FACTS:
        return sorted(facts, key=lambda fact: fact.atom not in cause.given) if cause else facts
    own = {word for member in conflict for value in member.bindings.values() for word in _WORDS(value)}
    shared = [own.intersection(_WORDS(fact.atom)) for fact in facts]
    counts = Counter(word for words in shared for word in words)
    weights = [sum(1 / counts[word] for word in words) for words in shared]
    return [facts[index] for index in sorted(range(len(facts)), key=lambda index: -weights[index])]


def _given_line(file: str, facts: Sequence[Node], most: int) -> Line:
    name, numbers = split(facts[0].atom)[0], [fact.atom[:-1].partition("(")[2] for fact in facts]
    alike = all(fact.atom.startswith(f"{name}(") and fact.line == facts[0].line and not fact.text for fact in facts)
    if alike and len(facts) > 4 and most < ALL and all(map(is_number, numbers)):
        low, high = min(map(int, numbers)), max(map(int, numbers))
        if high - low + 1 == len(facts):
            facts = [facts[0]._replace(atom=f"{name}({low}..{high})")]
    width = sum(len(fact.atom) for fact in facts[:most]) / len(facts[:most])
    shown = (
        facts if len(facts) <= most and (most == ALL or width * len(facts) < 200) else facts[: int(100 // width) + 1]
    )
    shown = sorted(shown, key=lambda fact: (fact.line or 0, fact.column or 0, natural(fact.atom)))
    lines = sorted({fact.line for fact in shown if fact.line})
    place = file + ":" * bool(lines) + ",".join(map(str, lines[:most]))
    sentences = any(fact.text for fact in shown)
    words = ("; " if sentences else ", ").join("; ".join(fact.text) or fact.atom for fact in shown)
    more = f" and {len(facts) - len(shown):,} more" if len(shown) < len(facts) else ""
    return [("fact", f"given{':' * sentences} {words}{more}  [{place}]")]


def _rules(rules: Sequence[ConflictRule], most: int, full: bool) -> list[Line]:
    """The nearest rules, under their roles and in source order."""
    lines: list[Line] = []
    for role, heading in _ROLES.items():
        own = sorted([each for each in rules[:most] if each.role == role], key=lambda each: each[:2])
        lines += [[("strong", heading)]] * bool(own)
        for each in own:
            sentence = f"{'; '.join(each.text)}  " if each.text else ""
            code = "faint" if each.text else "", shortened(each.rule, full)
            lines.append([("", f"  {sentence}"), code, ("faint", f"  [{each.file}:{each.line}]")])
    if len(rules) > most:
        places = _places([each[:2] for each in rules[most : most + MOST_ITEMS]])
        among = "at" if len(rules) <= most + MOST_ITEMS else "the nearest at"
        lines.append([("faint", f"  ... and {counted(len(rules) - most, 'more rule')}, {among} {places}")])
    return lines


def _places(places: Iterable[tuple[str, int]]) -> str:
    """`a.lp:3,7, b.lp:1`."""
    files = groupby(sorted(set(places)), lambda place: place[0])
    return ", ".join(f"{file}:{','.join(str(line) for _, line in own)}" for file, own in files)


def _cut(lines: Iterable[Line], room: int) -> list[Line]:
    every, kept = list(lines), max(room - 1, 1)
    if len(every) <= kept + 1:
        return every
    return [*every[:kept], [("faint", f"... and {counted(len(every) - kept, 'more line')}")]]


def _plain(words: str) -> Line:
    return [("", words)]

"""The checks of names: predicates and variables that are spelt nearly alike, and parts that are not grounded."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ..._base.terms import Signature, slashed, split
from ..._findings.hints import Hint
from ..._read.rough import TOKEN, is_variable
from ..._read.source import Block
from ..._read.syntax import atoms_of, positive, variables
from ..._semantics.predicates import complement
from ..._variants.solver_options import is_steered
from .passages import Remedy, whole
from .survey import ParsedStatement, Survey, Suspicion, sort_of

_PREFIXES = ("n", "un", "in", "no", "re", "de", "co")


def slips(one: str, other: str) -> int | None:
    """How many slips of the pen turn one name into the other, if they are few enough for that to be the cause."""
    shorter, longer = sorted((one, other), key=len)
    most = 2 if len(shorter) >= 8 else 1
    if len(longer) - len(shorter) > 2 or len(longer) < 3 or len(set(one.lower()) ^ set(other.lower())) > 2 * most:
        return None
    if _stem(one) == _stem(other) or longer.removesuffix(shorter) in _PREFIXES:
        return None
    if (one[0] == "-", one[-1] == "_") != (other[0] == "-", other[-1] == "_"):
        return None
    if one.lower().replace("_", "") == other.lower().replace("_", ""):
        return 0
    distance = _distance(one, other)
    return distance if distance <= most else None


def _stem(name: str) -> str:
    """The name without what tells relatives apart on purpose, as in `p1`, `p'` and `p_`."""
    return re.sub(r"[\d']", "", name).strip("_")


def related(one: str, other: str) -> bool:
    """Whether two near names may well be two words: `move` and `moved`, `left` and `lift`, `pos_x` and `pos_y`."""
    shorter, longer = sorted((one, other), key=len)
    if len(one) != len(other):
        return len(shorter) < 4 or longer.removeprefix(shorter) in ("s", "d", "es", "ed")
    different = [index for index, pair in enumerate(zip(one.lower(), other.lower())) if pair[0] != pair[1]]
    inner = len(one) >= 6 and len(different) == 1 and 0 < different[0] < len(one) - 1
    return bool(different) and sorted(one) != sorted(other) and not inner


def _distance(one: str, other: str) -> int:
    """The edit distance, where two neighbours that change places are one edit."""
    rows = [list(range(len(other) + 1))]
    for i, letter in enumerate(one, 1):
        row = [i]
        for j, theirs in enumerate(other, 1):
            row.append(min(rows[-1][j] + 1, row[-1] + 1, rows[-1][j - 1] + (letter != theirs)))
            if i > 1 and j > 1 and letter == other[j - 2] and theirs == one[i - 2]:
                row[-1] = min(row[-1], rows[-2][j - 2] + 1)
        rows.append(row)
    return rows[-1][-1]


def twin(predicate: Signature, others: Iterable[Signature], most: int = 2) -> Signature | None:
    """The predicate that was most likely meant: one of the same name or arity, within `most` slips."""
    name, arity = predicate
    ranked = []
    for other in others:
        if other[0] == name and other != predicate:
            ranked.append((abs(other[1] - arity) + 0.5, other))
        elif other[0] != name and other[1] == arity and (count := slips(name, other[0])) is not None and count <= most:
            ranked.append((count, other))
    return min(ranked, key=lambda each: each[0])[1] if ranked else None


def predicates(survey: Survey) -> Iterator[Suspicion]:
    """Predicates that are used but never derived, or derived but never used."""
    named = survey.named
    derived = [*survey.facts, *[each for each in survey.deriving if each not in survey.facts]]
    unused = [
        each for each in derived if not (each in survey.using or each in named["show"] or each in named["project"])
    ]
    unused = [each for each in unused if each[0] not in survey.scripted and not _annotated(survey, each)]
    paired: set[Signature] = set()
    for predicate in {**survey.using, **named["show"]}:
        if not survey.is_derived(predicate) and predicate not in named["defined"]:
            meant = twin(predicate, unused) or twin(predicate, derived, 1)
            paired.update([meant] if meant else [])
            yield from _underived(survey, predicate, meant, meant in unused)
    used = [each for each in derived if each not in unused]
    for predicate in unused:
        if predicate not in paired and (meant := twin(predicate, used, 1)) and _strays(survey, predicate, meant, used):
            yield from _unused(survey, predicate, meant)


def _strays(survey: Survey, predicate: Signature, meant: Signature, used: Sequence[Signature]) -> bool:
    """Whether a predicate that nothing uses looks like a slip for the other, and not like output or spare input."""
    stated = predicate in survey.facts and meant in survey.facts
    if predicate[0] != meant[0]:
        return not related(predicate[0], meant[0]) or (stated and meant[0] in (predicate[0] + "s", predicate[0][:-1]))
    if not (predicate[1] and meant[1]):
        return False
    if stated:
        ours, theirs = (split(survey.facts[each][0])[1][0] for each in (predicate, meant))
        return sort_of(ours) == sort_of(theirs)
    overloaded = sum(name == predicate[0] for name, _ in used) > 1
    sums_up = not survey.named["show"] and any(meant in each.uses for each in survey.deriving.get(predicate, ()))
    return meant in survey.named["show"] or not (overloaded or sums_up)


def _annotated(survey: Survey, predicate: Signature) -> bool:
    return any(predicate in patterns for patterns in survey.rules.annotations.values())


def _underived(survey: Survey, predicate: Signature, meant: Signature | None, lonely: bool) -> Iterator[Suspicion]:
    """`lonely` says that nothing uses the twin. The slip is then taken to be in the one that is written less often."""
    users = [each for each in survey.using.get(predicate, ()) if each.block in survey.grounded]
    if not users and predicate not in survey.named["show"]:
        return
    place = users[0].place if users else survey.named["show"][predicate]
    if meant is None:
        needed = any(predicate in [a.signature for a in positive(rule.body)] for each in users for rule in each.rules)
        hint = Hint("no_instance", *place, "underived", slashed(predicate))
        switch = not predicate[1] and not any(map(survey.is_needed, users))  # as `debug`, which a run may add
        fixes: list[Remedy] = []
        if predicate[0][0] == "-" and survey.is_derived(complement(predicate)):
            places = [at for each in users for at in each.passage.naming(predicate)]
            hint = hint._replace(form="negated", other=slashed(complement(predicate)))
            fixes = [Remedy([at.becomes(f"not {predicate[0][1:]}") for at in places])]
        yield Suspicion(hint, needed and not switch, (predicate,), fixes)
        return
    kind = "arity" if meant[0] == predicate[0] else "misspelt"
    heads = survey.deriving.get(meant, [])
    if lonely and meant not in survey.facts and len(heads) < len(users):
        hint = Hint(kind, *heads[0].place, "needed", slashed(meant), slashed(predicate), see=place)
        yield Suspicion(hint, True, (predicate,), _renamed(survey, meant, predicate))
        return
    hint = Hint(kind, *place, "neither" if lonely else "underived", slashed(predicate), slashed(meant))
    fixes = _renamed(survey, predicate, meant)
    if kind == "arity" and not users:
        shows = [each for source in survey.program.sources for each in whole(source).find(slashed(predicate))]
        fixes = [Remedy([each.becomes(slashed(meant)) for each in shows])]
    yield Suspicion(hint._replace(see=survey.origin(meant)), True, (predicate,), fixes)


def _renamed(survey: Survey, slip: Signature, meant: Signature) -> list[Remedy]:
    if slip[0] == meant[0]:
        return []
    return [
        Remedy([each.becomes(meant[0]) for source in survey.program.sources for each in whole(source).naming(slip)])
    ]


def _unused(survey: Survey, predicate: Signature, meant: Signature) -> Iterator[Suspicion]:
    if place := survey.origin(predicate):
        kind = "arity" if meant[0] == predicate[0] else "misspelt"
        hint = Hint(kind, *place, "unused", slashed(predicate), slashed(meant), survey.origin(meant))
        yield Suspicion(hint, True, (meant,), _renamed(survey, predicate, meant))


def loops(survey: Survey) -> Iterator[Suspicion]:
    """Recursive predicates without a base case: each of their rules needs an atom of the same loop."""
    for loop in survey.loops:
        written = [each for predicate in loop for each in survey.deriving.get(predicate, ())]
        rules = [rule for each in written for rule in each.rules]
        given = any(each in survey.facts or each in survey.foreign or each[0] in survey.scripted for each in loop)
        if rules and not given and all(any(a.signature in loop for a in positive(rule.body)) for rule in rules):
            hint = Hint("no_instance", *written[0].place, "loop", ", ".join(map(slashed, loop)))
            optional = any(each in survey.named["defined"] for each in loop)
            yield Suspicion(hint, any(map(survey.is_needed, written)) and not optional, tuple(loop))


def singletons(written: ParsedStatement) -> Iterator[Suspicion]:
    """Variables that occur once, beside one that is spelt nearly alike. If both occur once, the later is the slip."""
    counts = Counter(filter(is_variable, TOKEN.findall(written.statement.code) if written.rules else ()))
    atoms = [atom for rule in written.rules[:1] for node in (rule.head, *rule.body) for atom in atoms_of(node)]
    paired = set()
    for name in [each for each in reversed(counts) if counts[each] == 1 and each[0] != "_"]:
        beside = variables(*[atom for atom in atoms if name in variables(atom)])
        for other in sorted(counts, key=counts.__getitem__):
            if name not in paired and other not in (name, *beside) and other[0] != "_" and _mistyped(name, other):
                paired |= {name, other}
                hint = Hint("singleton", *written.place, "both" if counts[other] == 1 else "", name, other)
                yield Suspicion(hint, fixes=[Remedy(written.passage.replacing(name, other))], needs_fix=True)


def _mistyped(one: str, other: str) -> bool:
    """Whether two variables differ by a slip. Short ones with one other letter, as `Row` and `Low`, do not."""
    if one.lower() == other.lower():
        return len(one) > 2
    short = len(one) == len(other) < 4 and sorted(one) != sorted(other)
    return slips(one, other) == 1 and not (short or marked(one, other))


def marked(one: str, other: str) -> bool:
    """Whether two names differ in a mark that tells relatives apart: `PosX` and `PosY`, `room_a` and `room_b`."""
    words = [re.findall(r"[A-Z]?[a-z]+|[A-Z]|\d+", each) for each in (one, other)]
    different = set(words[0]) ^ set(words[1])
    return all(re.fullmatch(r".|\d+|[iv]+", word) for word in different)


def parts(survey: Survey) -> Iterator[Suspicion]:
    """The program parts with facts or rules that no ground call has named."""
    idle: dict[tuple[str, int], list[Block]] = {}
    grounded = {(each.part.name, len(each.part.parameters)) for each in survey.grounded}
    for block in survey.blocks:
        key = block.part.name, len(block.part.parameters)
        if key not in grounded and (block.facts or any(s.is_traced or s.kind == "optimise" for s in block.statements)):
            idle.setdefault(key, []).append(block)
    asked = {(name, len(values)) for call in survey.program.calls for name, values in call.parts}
    for key, blocks in idle.items():
        source, (name, parameters) = blocks[0].source, blocks[0].part
        derives = [each for written in survey.statements if written.block in blocks for each in written.derives]
        derives += [
            each for each, atoms in survey.facts.items() if any(not b.facts.keys().isdisjoint(atoms) for b in blocks)
        ]
        meant = twin(key, sorted(asked))
        subject = f"{name}({','.join(parameters)})" if parameters else name
        hint = Hint("part", source.name, source.line(blocks[0].start), "", subject, slashed(meant) if meant else "")
        later = name in survey.scripted or (survey.program.incmode and key in (("step", 1), ("check", 1)))
        yield Suspicion(hint, not later, tuple(derives))


def heuristics(survey: Survey) -> Iterator[Suspicion]:
    """The `#heuristic` statements, if the solver ignores them. Only the first is sure, since one option serves all."""
    written = [
        each for each in survey.statements if each.statement.kind == "heuristic" and each.block in survey.grounded
    ]
    if written and "heuristic" not in survey.scripted and not is_steered(survey.program):
        for each in written:
            hint = Hint("heuristic", *each.place)
            yield Suspicion(hint, each is written[0], tuple(each.uses)[:1], statement=each.statement)

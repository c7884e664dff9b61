"""The checks of sums: instances that were meant to add up but give one tuple, and totals that overflow."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

from ..._base.records import NamedTuple
from ..._base.terms import is_number
from ..._base.work import OutOfWork, Work
from ..._findings.hints import Hint
from ..._read.printer import Printer
from ..._read.syntax import AggregateLiteral, Simple, Term, global_variables, names, positive, variables
from ..._semantics.join import Instance
from .passages import Remedy
from .scoping import needs_several
from .survey import EFFORT, Joiner, ParsedStatement, Survey, Suspicion, joined

_MOST_INSTANCES = 500
"""How many instances of each element are compared."""
_LARGEST = 2**31 - 1
_MOST_SUMMANDS = 200_000
"""clingo's greatest number, and how many instances are added up if the first ones are heavy enough to pass it."""


class _Summand(NamedTuple):
    """An element of a sum, or a weak constraint."""

    written: ParsedStatement
    terms: tuple[Term, ...]
    """Its weight comes first."""
    condition: Sequence[Simple]
    body: Sequence[Simple] = ()
    outer: Sequence[str] = ()
    """The global variables. Each of their values has a sum of its own."""


def in_aggregates(survey: Survey, joiner: Joiner, written: ParsedStatement) -> Iterator[Suspicion]:
    for rule in survey.grounded_rules(written)[:1]:
        body, outer = joined(rule.body), global_variables(rule.body)
        for node in (rule.head, *rule.body):
            if (
                isinstance(node, AggregateLiteral)
                and node.function in ("#sum", "#sum+", "#count")
                and needs_several(node)
            ):
                own = [name for name in outer if name in variables(node._replace(guards=()))]
                summands = [_Summand(written, t, joined([x, *c]), body, own) for t, x, c in node.elements if t]
                if node.function == "#count":
                    summands = [each for each in summands if not names(each.terms)]
                yield from _collapsed(joiner, summands, node.function)
                if node.function != "#count":
                    yield from _overflow(joiner, summands)


def in_costs(survey: Survey, joiner: Joiner) -> Iterator[Suspicion]:
    """All weak constraints and `#minimize` statements share one set of tuples."""
    costs = [each for each in survey.statements if each.statement.kind == "optimise"]
    rules = [(each, rule) for each in costs for rule in survey.grounded_rules(each)]
    yield from _collapsed(joiner, [_Summand(each, rule.extra, joined(rule.body)) for each, rule in rules], "cost")


def _collapsed(joiner: Joiner, summands: Sequence[_Summand], form: str) -> Iterator[Suspicion]:
    seen: dict[object, tuple[_Summand, tuple[str, ...]]] = {}
    told: set[ParsedStatement] = set()
    for summand in summands:
        with suppress(OutOfWork):
            for instance in islice(joiner.each([*summand.body, *summand.condition]), _MOST_INSTANCES):
                values = [joiner.known(term, instance.bindings) or () for term in summand.terms]
                groups = [instance.bindings.get(name) for name in summand.outer]
                if any(len(each) != 1 for each in values) or None in groups or "0" in values[0]:
                    continue
                terms, atoms = tuple(chain.from_iterable(values)), _own_atoms(summand, instance)
                earlier, theirs = seen.setdefault((terms, *groups), (summand, atoms))
                if set(atoms) != set(theirs) and atoms and theirs and summand.written not in told:
                    told.add(summand.written)
                    found = _suspicion(joiner, form, (earlier, summand), (theirs, atoms), terms)
                    totals = _totals(joiner, summand, instance) if form[:4] == "#sum" and len(summands) == 1 else ()
                    yield found._replace(hint=found.hint._replace(values=(*found.hint.values, *totals)))
                    break


def _totals(joiner: Joiner, summand: _Summand, instance: Instance) -> tuple[tuple[str, str], ...]:
    """What the positive weights of that instance's sum add up to in all, and with each tuple counted once."""
    outer, tuples = {name: instance.bindings[name] for name in summand.outer}, {}
    with suppress(OutOfWork):
        for each in joiner.each(summand.condition, outer):
            values = [joiner.known(term, each.bindings) or () for term in summand.terms]
            tuples[tuple(each.atoms)] = terms = tuple(chain.from_iterable(values))
            if any(len(value) != 1 for value in values) or not terms[0].isdecimal():
                return ()
        total, distinct = (sum(int(each[0]) for each in some) for some in (tuples.values(), set(tuples.values())))
        return (("total", f"{total:,}"), ("distinct", f"{distinct:,}")) if total > distinct else ()
    return ()


def _overflow(joiner: Joiner, summands: Sequence[_Summand]) -> Iterator[Suspicion]:
    """Weights of one sign that add up to more than 32 bits hold."""
    totals: Counter[object] = Counter()
    seen: set[object] = set()
    heaviest, work = 0, Work(EFFORT)
    for summand in summands:
        with suppress(OutOfWork):
            for instance in joiner.instances([*summand.body, *summand.condition], {}, work):
                values = tuple([tuple(joiner.known(term, instance.bindings) or ()) for term in summand.terms])
                group = tuple([instance.bindings.get(name) for name in summand.outer])
                if None in group or (values, group) in seen or not all(values) or not is_number(values[0][0]):
                    continue
                seen.add((values, group))
                weight = int(values[0][0])
                totals[group, weight < 0] += weight
                heaviest = max(heaviest, abs(weight))
                if heaviest * _MOST_SUMMANDS > _LARGEST:
                    work.limit = 3 * _MOST_SUMMANDS
                elif len(seen) > _MOST_INSTANCES:
                    break
    for total in [each for each in totals.values() if not -_LARGEST - 1 <= each <= _LARGEST][:1]:
        hint = Hint("overflow", *summands[0].written.place, "", "#sum", values=(("", f"{total:,}"),))
        yield Suspicion(hint)


def _own_atoms(summand: _Summand, instance: Instance) -> tuple[str, ...]:
    """The atoms of the instance that the condition matched, in its order."""
    own = [atom.name for atom in positive(summand.condition)]
    atoms = [atom for atom in instance.atoms if atom.partition("(")[0] in own]
    return tuple(sorted(atoms, key=lambda atom: own.index(atom.partition("(")[0])))


def _suspicion(
    joiner: Joiner, form: str, pair: tuple[_Summand, _Summand], atoms: Sequence[Sequence[str]], terms: Sequence[str]
) -> Suspicion:
    earlier, summand = pair
    examples = [next((a for a in one if a not in other), one[0]) for one, other in (atoms, atoms[::-1])]
    named = {*names(summand.terms), *summand.outer}
    left_out = [name for name in variables(*positive(summand.condition)) if name not in named and name[0] != "#"]
    only_weight = set(names(summand.terms[1:])) <= {*summand.outer} and earlier.terms[1:] == summand.terms[1:]
    weighed = bool(names(summand.terms[:1])) and all(map(joiner.atoms.truth, (*atoms[0], *atoms[1])))
    written, value = [Printer().term(term) for term in summand.terms], list(terms)
    for each in (written, value) if form == "cost" else ():
        each[:2] = [each[0] if each[1] == "0" else f"{each[0]}@{each[1]}"]
    see = earlier.written.place if earlier.written is not summand.written else None
    hint = Hint(
        "collapse", *summand.written.place, form, ",".join(written), ", ".join(left_out) * (earlier is summand), see
    )
    hint = hint._replace(atoms=tuple(examples), values=(("", ",".join(value)),))
    tuples = [*summand.written.passage.find(hint.subject, r"(?=\s*(?::(?![-~])|\]))")]
    tuples = [
        each for each in tuples if each.source.code[summand.written.passage.start : each.start].rstrip()[-1] in "{[;"
    ]
    added = "".join(f",{name}" for name in left_out)
    fixes = [Remedy([tuples[0].followed_by(added)], hint.subject + added)] if hint.other and len(tuples) == 1 else []
    return Suspicion(hint, only_weight or weighed, fixes=fixes, at=tuples[0] if tuples else None)

"""The checks of what a rule can match: whether it has an instance, and if not, which small change would give it one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations

from ..._base.terms import Signature, quote, unquote
from ..._base.work import OutOfWork
from ..._findings.hints import Hint
from ..._read.printer import Printer
from ..._read.syntax import Atom, Comparison, Operation, Rule, Simple, Variable, equation, positive, variables
from ..._semantics.join import Instance
from .names import slips
from .passages import Remedy, whole
from .survey import Joiner, ParsedStatement, Survey, Suspicion, joined, scopes, sort_of, term_values

Change = tuple[Atom, list[Comparison], bool]
"""A changed atom, equations that go with it, and whether correct programs seldom gain an instance by it."""

_PRINTER = Printer()
_MOST_ARGUMENTS = 6
"""The arguments of a longer atom are not tried in other orders."""
_MOST_VALUES = 5


def instances(survey: Survey, joiner: Joiner, written: ParsedStatement) -> Iterator[Suspicion]:
    """What is wrong with every one of the rules that the statement's pools give."""
    if written.statement.kind in ("heuristic", "project"):
        return
    found = []
    for rule in survey.grounded_rules(written):
        found.append(list(_of_rule(survey, joiner, written, rule)))
        if not found[-1] and rule.kind != "optimise":
            return
    partly = [each for each in found if not any(map(_denies_every_instance, each))]
    for each in next(filter(None, [*partly, *found]), ()):
        if partly and _denies_every_instance(each):  # each element of a `#minimize` is a rule
            each = each._replace(hint=each.hint._replace(form="element"))
        stepwise = each.hint.kind == "no_instance" and written.block.part.name != "base"
        if not (stepwise and len(survey.rules.groundings_of(written.block)) > len(found)):
            yield each._replace(sure=each.sure and not stepwise)


def _denies_every_instance(suspicion: Suspicion) -> bool:
    return suspicion.hint.kind == "no_instance" and suspicion.hint.form != "element"


def _of_rule(survey: Survey, joiner: Joiner, written: ParsedStatement, rule: Rule) -> Iterator[Suspicion]:
    if interval := _empty_interval(joiner, rule):
        yield Suspicion(Hint("no_instance", *written.place, "interval", interval), survey.holds_its_data)
    for number, (outer, own) in enumerate(scopes(rule)):
        with suppress(OutOfWork):
            literals = [*outer, *joined(own)]
            if joiner.first(literals) is None:
                yield from _dead(survey, joiner, written, literals, bool(number))
                if not number:
                    return
                continue
            for atom in [each for each in own if isinstance(each, Atom) and each.sign]:
                tested = [*literals, atom._replace(sign=0)]
                if joiner.atoms.size(atom.signature) and joiner.first(tested) is None:
                    yield from _near_miss(survey, joiner, written, tested, _core(joiner, tested))


def _empty_interval(joiner: Joiner, rule: Rule) -> str | None:
    """The interval that leaves the predicate of a head such as `step(1..0)` without atoms."""
    if isinstance(rule.head, Atom) and not variables(rule.head):
        for term in [each for each in rule.head.arguments if isinstance(each, Operation) and each.operator == ".."]:
            with suppress(OutOfWork):
                if not joiner.known(term, {}) and not joiner.atoms.size(rule.head.signature):
                    return _PRINTER.term(term)
    return None


def _is_root(joiner: Joiner, literals: Sequence[Simple]) -> bool:
    """Whether the lack of instances starts here, and does not follow from a predicate without atoms."""
    return all(joiner.atoms.size(atom.signature) for atom in positive(literals))


def _core(joiner: Joiner, literals: Sequence[Simple]) -> list[Simple]:
    """A minimal subset of the literals that has no instance either."""
    core = list(literals)
    for literal in reversed(literals):
        with suppress(OutOfWork):
            if joiner.first(rest := [each for each in core if each is not literal]) is None:
                core = rest
    return core


def _dead(
    survey: Survey, joiner: Joiner, written: ParsedStatement, literals: Sequence[Simple], element: bool
) -> Iterator[Suspicion]:
    if not _is_root(joiner, literals) or (not variables(*literals) and not positive(literals)):
        return
    core = _core(joiner, literals)
    near = list(_near_miss(survey, joiner, written, literals, core))
    yield from near
    if not any(each.sure for each in near):
        form = "element" if element else "atom" if len(core) == 1 and positive(core) else "join"
        barren = bool(written.derives) and not any(joiner.atoms.size(each) for each in written.derives)
        tests_data = written.statement.kind == "constraint" and all(
            survey.predicates.settled(a.signature) for a in positive(literals)
        )
        matters = barren or form == "join" or (form == "atom" and not written.derives)
        sure = (survey.holds_its_data or (barren and survey.is_needed(written))) and matters and not tests_data
        yield Suspicion(Hint("no_instance", *written.place, form, _PRINTER.conjunction(core)), sure)


def _near_miss(
    survey: Survey, joiner: Joiner, written: ParsedStatement, literals: Sequence[Simple], core: Sequence[Simple]
) -> Iterator[Suspicion]:
    """The first atom of the core that would match with other quotes, or with its arguments in another order.

    No order is tried where a comparison fails, since any symbol in a number's place would pass it.
    """
    atoms = positive(core)[::-1]
    changes = [("string", requoted), ("swapped", _misplaced)]
    ordered = any(isinstance(each, Comparison) and each.operators != ("=",) for each in core)
    tries = [(kind, atom, change) for kind, change in changes[: 2 - ordered] for atom in atoms]
    for kind, atom, change in tries:
        others = [each for each in literals if each is not atom]
        for changed, equations, sure in change(joiner, atom, others):
            with suppress(OutOfWork):
                if instance := joiner.first([*others, *equations, changed]):
                    there = _matched(joiner, changed, instance)
                    meant = _PRINTER.atom(changed) if kind == "swapped" else ""
                    hint = Hint(kind, *written.place, "literal", _PRINTER.atom(atom), meant, atoms=(there,))
                    hint = hint._replace(see=survey.origin(atom.signature, there))
                    patches = [] if equations else written.passage.replacing(hint.subject, _PRINTER.atom(changed))
                    yield Suspicion(hint, sure, (atom.signature,), [Remedy(patches[-1:])])
                    return


def _matched(joiner: Joiner, atom: Atom, instance: Instance) -> str:
    rows = joiner.each([atom], instance.bindings)
    return next(each.atoms[0] for each in rows if each.atoms[0] in instance.atoms)


def swaps(atom: Atom) -> Iterator[tuple[Atom, int, int]]:
    """The atom with two of its arguments exchanged, and their places."""
    for i, j in combinations(range(len(atom.arguments) * (len(atom.arguments) <= _MOST_ARGUMENTS)), 2):
        arguments = list(atom.arguments)
        arguments[i], arguments[j] = arguments[j], arguments[i]
        if arguments[i] != arguments[j]:
            yield atom._replace(arguments=tuple(arguments)), i, j


def _misplaced(joiner: Joiner, atom: Atom, others: Sequence[Simple]) -> Iterator[Change]:
    """The swaps of two arguments that hold different things, where what the rule puts there fits neither place."""
    typed = {each.arguments[0] for each in positive(others) if len(each.arguments) == 1}
    if any(each.signature == atom.signature for each in positive(others)):
        return
    for changed, i, j in swaps(atom):
        columns = [joiner.atoms.column(atom.signature, place) for place in (i, j)]
        sorts, pair = [set(map(sort_of, each)) for each in columns], (atom.arguments[i], atom.arguments[j])
        given = [term_values(joiner, term, others) for term in pair]
        misfits = all(column.keys().isdisjoint(values) for column, values in zip(columns, given))
        if misfits and sorts != [{"number"}] * 2 and (all(given) or differ(joiner, atom.signature, i, j)):
            fixed = any(isinstance(term, str) or (term in typed and len(atom.arguments) == 2) for term in pair)
            sure = sorts[0].isdisjoint(sorts[1]) or fixed or all(given)
            if sure or len(atom.arguments) == 2:
                yield changed, [], sure


def differ(joiner: Joiner, predicate: Signature, i: int, j: int) -> bool:
    return joiner.atoms.column(predicate, i).keys().isdisjoint(joiner.atoms.column(predicate, j))


def _quoted_or_not(value: str) -> str:
    """A string as the constant or number that it spells, and any other value as a string."""
    return unquote(value) if value[0] == '"' else quote(value)


def requoted(joiner: Joiner, atom: Atom, others: Sequence[Simple]) -> Iterator[Change]:
    """The atom with one argument as a string where it was none, or the reverse, and what its variable is then."""
    for place, term in enumerate(atom.arguments):
        column = joiner.atoms.column(atom.signature, place)
        pairs: list[tuple[str, list[Comparison]]] = []
        if isinstance(term, str):
            pairs = [(_quoted_or_not(term), [])]
        elif isinstance(term, Variable):
            values = term_values(joiner, term, others)
            pairs = [(each, [equation(term, v)]) for v in values if (each := _quoted_or_not(v)) in column]
        for value, equations in pairs[:_MOST_VALUES]:
            if value in column:
                yield (
                    atom._replace(arguments=(*atom.arguments[:place], value, *atom.arguments[place + 1 :])),
                    equations,
                    True,
                )


def missing(survey: Survey, joiner: Joiner, atom: Atom) -> Iterator[Suspicion]:
    """For an atom that cannot be grounded, one that can, and differs only in quotes, order or a slip of the pen."""
    if joiner.first([atom]):
        return
    tries = [("string", changed, True) for changed, _, _ in requoted(joiner, atom, [])]
    for changed, i, j in swaps(atom):
        values = [each for each in (atom.arguments[i], atom.arguments[j]) if isinstance(each, str)]
        sorts = {sort_of(value) for place in (i, j) for value in joiner.atoms.column(atom.signature, place)}
        if (len(values) == 2 or len(atom.arguments) == 2) and sorts != {"number"}:
            tries.append(("swapped", changed, differ(joiner, atom.signature, i, j)))
    tries += [("constant", changed, True) for changed in _respelt(survey, joiner, atom)]
    for kind, changed, telling in tries:
        for there in instance.atoms if (instance := joiner.first([changed])) else ():
            if (telling or joiner.atoms.truth(there)) and (place := survey.origin(atom.signature, there)):
                yield Suspicion(
                    Hint(kind, *place, "missing", _PRINTER.atom(atom), atoms=(there,)),
                    False,
                    evidence=[_PRINTER.atom(atom)],
                )
                return


def _respelt(survey: Survey, joiner: Joiner, atom: Atom) -> Iterator[Atom]:
    """The atom with a like value for one that the program has nowhere, so that the slip is in the question."""
    for place, term in enumerate(atom.arguments):
        if isinstance(term, str) and sort_of(term) != "number" and term[-1] != ")":
            like = [
                v for v in joiner.atoms.column(atom.signature, place) if slips(unquote(term), unquote(v)) is not None
            ]
            if like and not any(next(whole(each).find(term), None) for each in survey.program.sources):
                yield atom._replace(arguments=(*atom.arguments[:place], like[0], *atom.arguments[place + 1 :]))

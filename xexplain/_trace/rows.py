"""Reads the atoms that tracing rules derive back into supports."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import chain, groupby, repeat
from operator import itemgetter

from .._program.answer_set import AnswerSet
from .._read.syntax import AggregateLiteral, Atom, Conditional
from .._semantics.aggregates import gives_premises
from .._semantics.body import Evaluator
from .._semantics.terms import Bindings
from .rules import FIELDS, NAME_LENGTH, row_numbers
from .support import Bag, Support, TrueElement, defaults
from .template import VALUES, Form, Template

_SUPPORT = partial(tuple.__new__, Support)
_ELEMENT = partial(tuple.__new__, TrueElement)
_FORM, _DETAIL, _LAST = itemgetter(3), itemgetter(4), itemgetter(-1)


class _Interned(dict[str, str]):
    """Each true atom's one string. Rows that share it take less memory, and are quicker to look up."""

    def __missing__(self, atom: str) -> str:
        return atom


class RowReader:
    """Reads rows, the printed atoms of tracing rules, and holds their supports until a query asks for them."""

    def __init__(self, answer: AnswerSet) -> None:
        self._answer = answer
        self._name = itemgetter(slice(len(answer.rules.prefix), len(answer.rules.prefix) + NAME_LENGTH))
        self._atoms = _Interned()
        self._keys: dict[Template, int] = {}
        self._members: dict[tuple[int, int, str], list[tuple[str, ...]]] = defaultdict(list)
        self.found: dict[str, list[Support]] = defaultdict(list)
        """Supports by head. Those of a template with aggregates or theory atoms still need `complete`."""

    def key(self, template: Template) -> int:
        """The number under which a template's rows come back."""
        return self._keys.setdefault(template, len(self._keys))

    def read(self, rows: list[str]) -> None:
        """Turn rows into supports. Those of one predicate come together, and are split by columns, for speed."""
        if len(rows) > 100 and not self._atoms:
            self._atoms.update(zip(self._answer.texts, self._answer.texts))
        templates = list(self._keys)
        for name, group in groupby(rows, self._name):
            alike = list(group)
            fields = FIELDS.join(alike).split(FIELDS)
            width = len(fields) // len(alike)
            columns = [fields[place::width] for place in range(1, width - 1)]
            key, part, _ = row_numbers(name)
            if part:
                for row in zip(*columns):
                    self._members[key, part - 1, row[0]].append(row)
            else:
                self._read_supports(templates[key], *columns)

    def _read_supports(self, template: Template, details: list[str], *atoms: list[str]) -> None:
        heads, *columns = [list(map(self._atoms.__getitem__, column)) for column in atoms]
        is_data = self._answer.rules.is_data
        derived = [column for column, atom in zip(columns, template.premises) if not is_data(atom.name)]
        premises = list(zip(*columns)) if columns else [()] * len(heads)
        if len({atom.signature for atom in template.premises}) < len(columns):
            premises = list(map(tuple, map(dict.fromkeys, premises)))
        waits = premises if len(derived) == len(columns) else zip(*derived) if derived else repeat(())
        rest = map(repeat, (template, *defaults(Support, "bags")))
        supports = map(_SUPPORT, zip(repeat(template.order), details, heads, premises, waits, *rest))
        deque(map(list.append, map(self.found.__getitem__, heads), supports), 0)

    def complete(self, support: Support) -> Support | None:
        """The support with its aggregates' atoms as premises, or None if a theory atom fails it."""
        template = support.origin
        if not isinstance(template, Template) or not (template.groups or template.theories):
            return support
        evaluator, values = Evaluator(self._answer, template.placed.call), template.values(support.detail)
        if not all((atom.sign != 1) in evaluator.theory(atom, values)[1] for atom in template.theories):
            return None
        members = []
        for number, (group, forms) in enumerate(zip(template.groups, template.forms)):
            rows = self._members.get((self._keys[template], number, support.detail), ())
            found = [_ELEMENT((terms[2:-1], atoms, atoms, int(index), own)) for _, index, terms, own, *atoms in rows]
            members.append(("", in_order([member(group, forms[each.form], each, evaluator, values) for each in found])))
        return with_elements(support, template, members, evaluator)


def with_elements(
    support: Support, template: Template, members: Iterable[tuple[str, Sequence[TrueElement]]], evaluator: Evaluator
) -> Support:
    """The support with the true elements of each of its groups, and their atoms as premises.

    Each group comes with its value, or an empty one.
    """
    bags, values = [], template.values(support.detail)
    for group, (value, ordered) in zip(template.groups, members):
        if isinstance(group, Conditional):
            bags.append(Bag("all", 0, (), ordered, gives_premises(group)))
        else:
            guards = [(operator, evaluator.values(term, values)[0]) for operator, term in group.guards]
            bags.append(Bag(group.function, group.sign, guards, ordered, gives_premises(group), value))
    premises = [atom for bag in bags if bag.gives_premises for member in bag.members for atom in member.atoms]
    premises = list(dict.fromkeys([*support.premises, *premises]))
    derived = not all(map(evaluator.atoms.rules.is_data, template.inner_names))
    waits, direct = premises if derived else support.waits, len(support.premises)
    return _SUPPORT((*support[:3], premises, waits, template, bags, direct, derived, None))


def in_order(members: list[TrueElement]) -> list[TrueElement]:
    """The elements sorted by their variables' values. Shorter values come first, which puts numbers in order."""
    if len(members) < 2:
        return members
    if len(set(map(_FORM, members))) > 1:
        return sorted(members, key=lambda each: (*[(len(v), v) for v in each.detail.split(VALUES)], (each.form, "")))
    values = VALUES.join(map(_DETAIL, members)).split(VALUES)
    keys = iter(chain.from_iterable(zip(map(len, values), values)))
    return list(map(_LAST, sorted(zip(*repeat(keys, 2 * len(values) // len(members)), members))))


def member(
    group: AggregateLiteral | Conditional, form: Form, found: TrueElement, evaluator: Evaluator, values: Bindings
) -> TrueElement:
    """An element as it counts. A literal in plain braces is its own tuple, and a conditional's literal comes last."""
    literal, atoms = form.literal, found.atoms
    if literal is None:
        return found
    is_atom = isinstance(literal, Atom) and not literal.sign
    if isinstance(group, Conditional):
        return _ELEMENT((found.terms, [*atoms[is_atom:], *atoms[:is_atom]], atoms[:is_atom], *found[3:]))
    terms = (
        atoms[0] if is_atom else evaluator.set_tuple(literal, found.form, Template.local(values, form, found.detail))
    )
    return _ELEMENT((terms, *found[1:]))

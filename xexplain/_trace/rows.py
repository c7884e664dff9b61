"""The grounder's rows in, supports out."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from operator import itemgetter

from .._evaluate.body import Evaluator
from .._program.answer_set import AnswerSet
from .._read.syntax import Aggregate, Atom, Conditional, positive
from .rules import FIELDS
from .support import Bag, Member, Support
from .template import VALUES, Form, Template

Picker = Callable[[list[str]], Sequence[str]]


def _picker(places: Sequence[int]) -> Picker:
    if len(places) > 1:
        return itemgetter(*places)
    return itemgetter(slice(places[0], places[0] + 1) if places else slice(0))


class Rows:
    """Holds what has been traced until a query asks for it."""

    def __init__(self, answer: AnswerSet) -> None:
        self._answer = answer
        self._keys: dict[Template, int] = {}
        self._templates: dict[str, tuple[Template, int, Picker | None, bool]] = {}
        self._over_data: set[Template] = set()
        """The templates whose aggregates and conditional literals range over plain facts alone."""
        self._members: dict[tuple[str, str], list[list[str]]] = defaultdict(list)
        self.found: dict[str, list[Support]] = defaultdict(list)
        """Supports by head. Those of a template with aggregates or theory atoms still need `complete`."""

    def key(self, template: Template) -> int:
        """The number under which a template's rows come back."""
        key = self._keys.setdefault(template, len(self._keys))
        is_data, premises = self._answer.rulebook.is_data, template.premises
        derived = [place for place, atom in enumerate(premises) if not is_data(atom.name)]
        repeats = len({atom.signature for atom in premises}) < len(premises)
        waits = None if len(derived) == len(premises) else _picker(derived)
        self._templates[f"({key}"] = template, template.order, waits, repeats
        inner = [atom for forms in template.forms for form in forms for atom in positive(form.literals)]
        if all(is_data(atom.name) for atom in inner):
            self._over_data.add(template)
        return key

    def read(self, rows: Iterable[str]) -> None:
        templates, found, new = self._templates, self.found, tuple.__new__
        for row in rows:
            fields = row[:-1].split(FIELDS)
            known = templates.get(fields[0])
            if known is None:
                self._members[fields[0], fields[1]].append(fields)
                continue
            template, order, pick, repeats = known
            head, premises = fields[2], fields[3:]
            waits = pick(premises) if pick else premises
            if repeats and len(set(premises)) < len(premises):
                premises = list(dict.fromkeys(premises))
            found[head].append(new(Support, (order, fields[1], head, premises, waits, template, (), 0, None)))

    def complete(self, support: Support) -> Support | None:
        """The support with its aggregates' atoms as premises, or None if a theory atom fails it."""
        template = support.origin
        if not isinstance(template, Template) or not (template.groups or template.theories):
            return support
        evaluator, values = Evaluator(self._answer, template.placed.call), template.values(support.detail)
        if not all((atom.sign != 1) in evaluator.theory(atom, values)[1] for atom in template.theories):
            return None
        bags, premises = [], list(support.premises)
        for number, (group, forms) in enumerate(zip(template.groups, template.forms)):
            rows = self._members.get((f"(e({self._keys[template]},{number})", support.detail), ())
            members = {(row[2], row[4]): _member(group, forms, row, evaluator, values) for row in rows}
            ordered = sorted(members.values(), key=_place)
            if isinstance(group, Conditional):
                bags.append(Bag("all", 0, (), ordered))
            else:
                guards = [(operator, evaluator.values(term, values)[0]) for operator, term in group.guards]
                bags.append(Bag(group.function, group.sign, guards, ordered))
            if not bags[-1].sign:
                premises += [atom for member in ordered for atom in member.atoms]
        premises = list(dict.fromkeys(premises))
        waits = support.waits if template in self._over_data else premises
        return support._replace(premises=premises, waits=waits, bags=bags, plain=len(support.premises))


def _place(member: Member) -> tuple[object, ...]:
    """Shorter values first, which puts numbers in order."""
    return *[(len(value), value) for value in member.detail.split(VALUES)], (member.form, "")


def _member(
    group: Aggregate | Conditional, forms: list[Form], row: list[str], evaluator: Evaluator, values: dict[str, str]
) -> Member:
    _, _, index, terms, detail, *atoms = row
    form, terms = forms[int(index)], terms[2:-1]
    literal = form.literal
    is_atom = isinstance(literal, Atom) and not literal.sign
    if isinstance(group, Conditional):
        return Member(terms, [*atoms[is_atom:], *atoms[:is_atom]], atoms[:is_atom], int(index), detail)
    if literal is not None:
        terms = atoms[0] if is_atom else evaluator.set_tuple(literal, int(index), Template.local(values, form, detail))
    return tuple.__new__(Member, (terms, atoms, atoms, int(index), detail))

"""The grounder's rows in, supports out."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from .._evaluate.body import Evaluator
from .._program.answer_set import AnswerSet
from .._read.syntax import Aggregate, Atom, Conditional
from .._terms import natural
from .rules import FIELDS
from .support import Bag, Member, Support
from .template import Form, Template


class Rows:
    """Holds what has been traced until a query asks for it."""

    def __init__(self, answer: AnswerSet) -> None:
        self._answer = answer
        self._keys: dict[Template, int] = {}
        self._templates: dict[str, Template] = {}
        self._members: dict[tuple[str, str], list[list[str]]] = defaultdict(list)
        self.found: dict[str, list[Support]] = defaultdict(list)
        """Supports by head. Those of a template with aggregates or theory atoms still need `complete`."""

    def key(self, template: Template) -> int:
        """The number under which a template's rows come back."""
        key = self._keys.setdefault(template, len(self._keys))
        self._templates[f"({key}"] = template
        return key

    def read(self, rows: Iterable[str]) -> None:
        templates, found, new = self._templates, self.found, tuple.__new__
        for row in rows:
            key, detail, head, *premises = row[:-1].split(FIELDS)
            template = templates.get(key)
            if template is None:
                self._members[key, detail].append([head, *premises])
            else:
                if len(premises) > 1:
                    premises = list(dict.fromkeys(premises))
                found[head].append(new(Support, (template.order, detail, head, premises, template, (), 0, None)))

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
            members = {(m.form, m.detail): m for row in rows if (m := _member(group, forms, row, evaluator, values))}
            ordered = sorted(members.values(), key=lambda member: (natural(member.detail), member.form))
            if isinstance(group, Conditional):
                bags.append(Bag("all", 0, (), ordered))
            else:
                guards = [(operator, evaluator.values(term, values)[0]) for operator, term in group.guards]
                bags.append(Bag(group.function, group.sign, guards, ordered))
            if not bags[-1].sign:
                premises += [atom for member in ordered for atom in member.atoms]
        return support._replace(premises=list(dict.fromkeys(premises)), bags=bags, plain=len(support.premises))


def _member(
    group: Aggregate | Conditional, forms: list[Form], row: list[str], evaluator: Evaluator, values: dict[str, str]
) -> Member:
    index, terms, detail, *atoms = row
    form, terms = forms[int(index)], terms[2:-1]
    literal = form.literal
    is_atom = isinstance(literal, Atom) and not literal.sign
    if isinstance(group, Conditional):
        return Member(terms, [*atoms[is_atom:], *atoms[:is_atom]], atoms[:is_atom], int(index), detail)
    if literal is not None:
        terms = atoms[0] if is_atom else evaluator.set_tuple(literal, int(index), Template.local(values, form, detail))
    return Member(terms, atoms, atoms, int(index), detail)

"""A clause as the origin of supports: turns the values that the grounder found into labels and nodes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import repeat

from .._base.records import NamedTuple
from .._base.terms import Signature, is_number
from .._graph import Aggregate as AggregateValue
from .._graph import Condition, Node, Particulars
from .._graph import Element as ElementValue
from .._program.rules import Placed, Rules
from .._read.syntax import (
    NOTS,
    AggregateLiteral,
    Atom,
    Comparison,
    Conditional,
    Literal,
    Simple,
    Term,
    Theory,
    Variable,
    atoms_of,
    global_variables,
    positive,
    replace,
    rewrite,
    variables,
)
from .._semantics.aggregates import gives_premises, value_of
from .._semantics.body import Evaluator
from .._semantics.clauses import Clause, Hoister, clauses, intervals
from .._semantics.terms import Bindings, Terms, word
from .._semantics.voice import SaidRule, Voice
from .simple import annotated, place_of
from .support import Bag, Origin, Support, defaults, rank

VALUES = ",\n\n,"
"""Stands between the values in a support's `detail`."""
_UNANNOTATED = defaults(Node, "text")


class Form(NamedTuple):
    """One element of an aggregate, or one literal of a conditional, with fresh variables like a clause's."""

    terms: tuple[Term, ...]
    literal: Simple | None
    condition: tuple[Simple, ...]
    equations: tuple[Comparison, ...]
    variables: tuple[str, ...]
    """The variables that are local to the element."""

    @property
    def literals(self) -> tuple[Simple, ...]:
        return (self.literal, *self.condition) if self.literal else self.condition


def templates(placed: Placed) -> list[Template]:
    """The rule's templates, which its statement keeps."""
    key = "templates", id(placed)
    if key not in placed.statement.kept:
        found = list(clauses(placed.rule)) if placed.rule.kind == "rule" else []
        made = [Template(placed, clause, index, len(found) > 1) for index, clause in enumerate(found)]
        placed.statement.kept[key] = placed, made
    result: list[Template] = placed.statement.kept[key][1]
    return result


def templates_of(rules: Rules, predicate: Signature) -> list[Template]:
    """The templates that derive a predicate."""
    found = [each for placed in rules.general_deriving(predicate) for each in templates(placed)]
    return [each for each in found if each.clause.head.signature == predicate]


class Template(Origin):
    """One clause of a source rule. Its ground instances with a true body are supports, and it names and shows them."""

    def __init__(self, placed: Placed, clause: Clause, index: int, siblings: bool) -> None:
        self.placed = placed
        self.clause = clause
        self.kind = clause.kind
        self.order = rank(placed.statement.position, (placed.variant % 4096) << 12 | index % 4096)
        outer = dict.fromkeys([*variables(clause.head), *global_variables((*clause.body, *clause.checks))])
        self.variables = tuple(sorted(outer, key=lambda name: name[0] == "#"))
        self.premises = positive(clause.body)
        self.groups = [each for each in clause.body if isinstance(each, AggregateLiteral | Conditional)]
        self.theories = [each for each in clause.body if isinstance(each, Theory)]
        self.forms = [self._forms(group) for group in self.groups]
        giving = [form for group, forms in zip(self.groups, self.forms) if gives_premises(group) for form in forms]
        self.inner = [atom for form in giving for atom in positive(form.literals)]
        """The atoms in its aggregates and conditional literals that can be premises."""
        self._names = [name.rstrip("#") for name in self.variables if name[0] != "#"]
        self._hidden = len(self._names) < len(self.variables)
        self._alike = self._hidden or len(placed.statement.rules) > 1 or (siblings and self.kind == "choice")
        """Whether two instances can have the same bindings."""
        self._place = place_of(placed.statement)
        parameters = "".join(f" {name}={value}" for name, value in placed.parameters.items())
        self._site = "{}:{}:{}".format(*self._place[1:4]) + parameters
        self._sides = self._side_conditions(clause.body, clause.checks)
        self._terms = Terms({})
        self._annotated = bool(placed.statement.sentence or placed.statement.mute_body)
        elaborate = self._sides or self.groups or self.theories or self._annotated or self.kind == "disjunction"
        self._bare = not elaborate
        """Whether its nodes have nothing but premises and bindings, as most of a large proof's do."""

    @cached_property
    def _inner_sides(self) -> list[list[list[Simple]]]:
        return [[self._side_conditions(form.literals, form.equations) for form in forms] for forms in self.forms]

    @cached_property
    def mentioned(self) -> set[tuple[str, int]]:
        """The predicates whose true atoms the grounder needs in order to trace the clause."""
        nodes = [*self.clause.body, *self.clause.checks, *([] if self.kind in ("rule", "fact") else [self.clause.head])]
        return {atom.signature for node in nodes for atom in atoms_of(node)}

    @cached_property
    def needed(self) -> set[tuple[str, int]]:
        """The predicates that premises can have."""
        return {atom.signature for atom in (*self.premises, *self.inner)}

    @cached_property
    def inner_names(self) -> set[str]:
        """The names of the positive atoms in its aggregates and conditional literals."""
        return {atom.name for forms in self.forms for form in forms for atom in positive(form.literals)}

    def _forms(self, group: AggregateLiteral | Conditional) -> list[Form]:
        forms = []
        each = (
            group.elements
            if isinstance(group, AggregateLiteral)
            else [((), one, group.condition) for one in group.literals]
        )
        for terms, literal, condition in each:
            hoister = Hoister(10**6)
            condition = hoister.each(condition)
            if isinstance(group, Conditional):
                terms = tuple([Variable(name) for name in variables(*condition) if name not in self.variables])
            literal, terms = literal and hoister.literal(literal), tuple([hoister.term(term) for term in terms])
            mentioned = variables(*condition, *hoister.equations, *([literal] if literal else []))
            own = tuple([name for name in mentioned if name not in self.variables])
            forms.append(Form(terms, literal, condition, tuple(hoister.equations), own))
        return forms

    @staticmethod
    def _side_conditions(literals: Iterable[Literal], equations: Sequence[Literal]) -> list[Simple]:
        """The literals that are no edges. A comparison gets its intervals back: `2 = 1..3` says more than `2 = 2`."""
        ranges = intervals(equations)
        return [
            rewrite(each, lambda term: replace(term, ranges)) if isinstance(each, Comparison) else each
            for each in literals
            if (isinstance(each, Atom) and each.sign) or (isinstance(each, Comparison) and each.terms)
        ]

    def values(self, detail: str) -> dict[str, str]:
        return dict(zip(self.variables, detail.split(VALUES)))

    def label(self, support: Support) -> str:
        disjunction = self.kind == "disjunction"
        if not self._alike and not disjunction:
            return f"{self._site} {support.detail.replace(VALUES, ',')}" if self.variables else self._site
        if self.kind == "fact" and not self._names:
            return f"{self._site} {support.head}"
        values = self.values(support.detail)
        # Every disjunct, and every alternative of a pool, must give the same text for the same instance.
        named = sorted([name for name in self.variables if name[0] != "#" and not (disjunction and name[-1] == "#")])
        words = [",".join([values[name] for name in named])]
        shown = self.clause.shared if disjunction else (self.clause.head, *self.clause.body)
        words += [self._terms.literal(each, values)[0] for each in shown if isinstance(each, Atom | Comparison)]
        words += [f"{operator}{value}" for bag in support.bags for operator, value in bag.guards]
        return " ".join([self._site, *filter(None, words)])

    def branch(self, support: Support) -> str:
        if self.clause.joint is None:
            return support.head
        values = self.values(support.detail)
        return ",".join([str(self.clause.branch), *[values[name] for name in self.clause.joint]])

    def node(self, support: Support, voice: Voice) -> Node:
        premises, simple = tuple(support.premises), not (self._sides or self.groups or self.theories)
        conditions, aggregates = ((), ()) if simple else self._particulars(support, voice)
        bindings = dict(zip(self._names, support.detail.split(VALUES)))
        label = self.label(support) + ("" if self.clause.joint is None else f" {support.head}")
        kind = self.kind if support.circular is None else "circular"
        own = label, premises, bindings, conditions, aggregates, self.placed.parameters
        node = tuple.__new__(Node, (support.head, kind, *self._place, *own, *_UNANNOTATED))
        return annotated(node, self.placed.statement, voice, self.placed.values) if self._annotated else node

    def nodes(self, supports: Sequence[Support], voice: Voice) -> Iterable[Node]:
        if not self._bare or len(supports) < 4 or any(support.circular is not None for support in supports):
            return super().nodes(supports, voice)
        _, details, heads, premises, *_ = zip(*supports)
        if self.variables and not self._alike:
            labels: Iterable[str] = [f"{self._site} {detail.replace(VALUES, ',')}" for detail in details]
        else:
            labels = map(self.label, supports)
        if len(self._names) == len(self.variables) == 1:
            bindings: Iterable[dict[str, str]] = [{self._names[0]: detail} for detail in details]
        else:
            bindings = map(dict, map(zip, repeat(self._names), map(str.split, details, repeat(VALUES))))
        before, after = map(repeat, (self.kind, *self._place)), map(repeat, ((), (), self.placed.parameters))
        columns = heads, *before, labels, map(tuple, premises), bindings, *after, *map(repeat, _UNANNOTATED)
        return map(tuple.__new__, repeat(Node), zip(*columns))

    def _particulars(self, support: Support, voice: Voice) -> tuple[tuple[Condition, ...], tuple[AggregateValue, ...]]:
        values = self.values(support.detail)
        conditions = self._conditions(values, voice)
        aggregates = []
        for bag, forms, sides in zip(support.bags, self.forms, self._inner_sides):
            inner = [
                [self._condition(each, self.local(values, forms[form], detail), voice) for each in sides[form]]
                for _, _, _, form, detail in (bag.members if any(sides) else ())
            ]
            if bag.function == "all":
                conditions += [condition for each in inner for condition in each]
                continue
            aggregates.append(value := _aggregate(bag, inner, support))
            if bag.sign:
                text = f"{NOTS[bag.sign]}{value.function}{{{';'.join(e.terms for e in value.elements)}}}"
                text += ",".join([operator + bound for operator, bound in bag.guards])
                conditions.append(Condition(text, text))
        return tuple(dict.fromkeys(conditions)), tuple(aggregates)

    def _conditions(self, values: Bindings, voice: Voice) -> list[Condition]:
        conditions = [self._condition(each, values, voice) for each in self._sides]
        for atom in self.theories:
            evaluator = Evaluator(voice.atoms, self.placed.call)
            text, reading = [NOTS[atom.sign] + evaluator.theory(atom, values, plain)[0] for plain in (False, True)]
            conditions.append(Condition(text, reading))
        return conditions

    def public(self, node: Node, support: Support, voice: Voice) -> Particulars | None:
        if not voice.may_mute(self.placed.statement):
            return None
        clause, values = self.clause, self.values(support.detail)
        sides = list(zip([*self._sides, *self.theories], self._conditions(values, voice)))
        shown = [(each, self._terms.literal(each, values)[0]) for each in self.premises]
        false = [each.literal[len(NOTS[literal.sign]) :] for literal, each in sides if isinstance(literal, Atom)]
        head, body = [(clause.head, node.atom)], (*clause.body, *clause.checks)
        said = voice.instance(self.placed, values, shown, false, head, body)
        if node.muted_body:
            return Particulars(said.public(node.bindings))
        conditions, aggregates, records = said.conditions(sides, values), [], iter(node.aggregates)
        for group, bag, forms, inner in zip(self.groups, support.bags, self.forms, self._inner_sides):
            members = [
                self._public_member(said, values, forms[each.form], inner[each.form], each.detail, voice)
                for each in bag.members
            ]
            if isinstance(group, Conditional):
                conditions += [condition for _, own in members for condition in own]
                continue
            record = next(records)
            elements = [
                told.element(element, forms[member.form].terms, own)
                for (told, own), element, member in zip(members, record.elements, bag.members)
            ]
            aggregates.append(said.aggregate(group, record, elements))
        return Particulars(said.public(node.bindings), tuple(dict.fromkeys(conditions)), tuple(aggregates))

    def _public_member(
        self, said: SaidRule, values: Bindings, form: Form, sides: Sequence[Simple], detail: str, voice: Voice
    ) -> tuple[SaidRule, list[Condition]]:
        local = self.local(values, form, detail)
        told = voice.inside(said, values, (*form.literals, *form.equations), local)
        return told, told.conditions([(each, self._condition(each, local, voice)) for each in sides], local)

    @staticmethod
    def local(values: Bindings, form: Form, detail: str) -> dict[str, str]:
        return {**values, **dict(zip(form.variables, detail.split(VALUES)))}

    def _condition(self, literal: Simple, values: Bindings, voice: Voice) -> Condition:
        text, reading = self._terms.literal(literal, values)
        false = isinstance(literal, Atom) and literal.sign == 1
        return Condition(text, reading, voice.text(text[4:], False) if false else ())


def _aggregate(bag: Bag, conditions: Sequence[Sequence[Condition]], support: Support) -> AggregateValue:
    """`conditions` are those of each element, unless none has any."""
    terms, atoms, *_ = zip(*bag.members) if bag.members else ((), ())
    literals = [tuple([each.literal for each in own]) for own in conditions] or repeat(())
    some_unneeded = bag.gives_premises and support.may_recurse
    used = map(set(support.premises).issuperset, atoms) if some_unneeded else repeat(bag.gives_premises)
    elements = map(tuple.__new__, repeat(ElementValue), zip(terms, map(tuple, atoms), literals, used))
    value = bag.value or value_of(bag.function, terms)
    if is_number(value) and ("=", word(int(value))) in bag.guards:
        value = word(int(value))  # the grounder cuts a sum to 32 bits when it assigns it
    bounds = tuple([f"{operator} {bound}" for operator, bound in bag.guards])
    return AggregateValue(bag.function or "#count", value, bounds, tuple(elements), NOTS[bag.sign].strip())

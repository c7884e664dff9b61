"""Describes the ground requirements behind a variant's switches, and folds those of one source rule."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import islice

from ..._base.options import Options
from ..._base.records import NamedTuple
from ..._base.terms import Signature, natural, quote, signature, split
from ..._findings.conflict import Alike, Objects, Requirement
from ..._program.rules import Placed, place
from ..._read.printer import Printer
from ..._read.syntax import (
    FALSE,
    AggregateLiteral,
    Atom,
    Comparison,
    Conditional,
    Disjunction,
    Literal,
    Rule,
    Simple,
    Term,
    Variable,
    head_elements,
    positive,
    replace,
    rewrite,
    substitute,
    variables,
)
from ..._search.extensions import Extensions
from ..._semantics.aggregates import gives_premises
from ..._semantics.body import Evaluator
from ..._semantics.clauses import intervals
from ..._semantics.possible import DomainEvaluator
from ..._semantics.requirements import guarded
from ..._semantics.terms import Bindings
from ..._semantics.voice import Voice
from ..._variants.domain import Settled
from ..._variants.objectives import Objective, ObjectiveEncoding, numbered
from ..._variants.variant import Switch, Variant

MOST_ATOMS = 500
"""The most atoms that are taken from one requirement's head or aggregates."""


MOST_OBJECTS = 6


class GroundRequirement(NamedTuple):
    """A ground requirement that is written in the source."""

    kind: str
    placed: Placed
    """Where it was grounded. Its rule has a variable for each of `bindings`."""
    bindings: Bindings
    ranges: Mapping[Term, Term]
    """The intervals that some of those variables stand for."""


def requirement_of(switch: Switch, variant: Variant) -> GroundRequirement | None:
    """The requirement behind a switch. None for an atom and its classical negation, which no statement requires."""
    if switch.site is None:
        return None
    statement, block, requirement = switch.site
    requirement = requirement or guarded(statement.rules[0], False)
    assert requirement
    groundings = variant.rules.groundings_of(block)
    grounding = next((g for g in groundings if list(g.parameters.values()) == switch.parameters), groundings[0])
    placed = place(statement, grounding)[0]
    placed = placed._replace(rule=substitute(requirement.rule, placed.values))
    ranges = {name: replace(each, placed.values) for name, each in intervals(requirement.equations).items()}
    return GroundRequirement(requirement.kind, placed, dict(zip(requirement.variables, switch.values)), ranges)


def true_atoms(evaluator: Evaluator, body: Iterable[Literal], bindings: Bindings) -> list[str]:
    """The positive atoms of a ground body that hold: its premises, if it all holds."""
    pairs: list[tuple[Sequence[Simple | None], Bindings]] = []
    for literal in body:
        if isinstance(literal, Atom):
            pairs.append(([literal], bindings))
        elif isinstance(literal, AggregateLiteral) and gives_premises(literal, violated=True):
            members = islice(evaluator.members(literal, bindings), MOST_ATOMS)
            pairs += [([element.literal, *element.condition], local) for _, element, local in members]
        elif isinstance(literal, Conditional):
            instances = islice(evaluator.solutions(literal.condition, bindings), MOST_ATOMS)
            pairs += [([*literal.condition, *literal.literals], local) for local in instances]
    found = [o.atom for atoms, local in pairs for atom in positive(atoms) for o in evaluator.matches(atom, local)]
    return [atom for atom in dict.fromkeys(found) if atom]


class Members:
    """Describes the ground requirements of one variant, by what holds whatever is chosen."""

    def __init__(self, variant: Variant, options: Options) -> None:
        self.variant, self.domain = variant, variant.domain
        self._evaluator = DomainEvaluator(self.domain)
        self.voice = Voice(Settled(self.domain), options.muting, self.domain)
        self.switch, self.ground = cache(variant.switch), cache(self._ground)
        self._forms: dict[int, str | None] = {}
        self._templates: dict[tuple[object, ...], GroundRequirement | None] = {}

    def _ground(self, literal: int) -> GroundRequirement | None:
        """The requirement that a literal switches, as `requirement_of` gives it."""
        switch = self.switch(literal)
        key = id(switch.site), *switch.parameters
        if key not in self._templates:
            self._templates[key] = requirement_of(switch, self.variant)
        found = self._templates[key]
        return found and found._replace(bindings=dict(zip(found.bindings, switch.values)))

    def in_order(self, literals: Iterable[int]) -> list[int]:
        """By their place in the source, and then by their values."""

        def key(literal: int) -> tuple[float, list[str]]:
            site, parameters, values = self.switch(literal)
            return site.statement.position if site else float("inf"), list(map(natural, (*parameters, *values)))

        return sorted(literals, key=key)

    def describe(self, literal: int) -> Requirement:
        """The record of the requirement that a literal switches, without its facts."""
        member = self.ground(literal)
        if member is None:
            atom = self.switch(literal).values[0]
            pair, hidden = (atom, f"-{atom}"), self.voice.muted(atom) or self.voice.muted(f"-{atom}")
            text = ":- {}, {}.".format(*pair)
            return Requirement(
                "complement", None, None, None, {}, text, (), pair, redacted=":- …, -…." * hidden or None
            )
        kind, (statement, rule, _, _, _, parameters), bindings, _ = member
        named = {name: value for name, value in bindings.items() if name[0] != "#"}
        atoms = list(islice(self._head_atoms(rule, bindings), MOST_ATOMS))
        if kind != "bound":
            literals = [
                (each.sign, self._evaluator.atom(each, bindings)) for each in rule.body if isinstance(each, Atom)
            ]
            atoms += [atom for sign, atom in literals if sign or self.domain.literal(atom)]
            atoms = [atom for atom in atoms if self.domain.literal(atom) >= 0]
        said, _ = self.voice.written(member.placed, bindings)
        return Requirement(
            kind,
            *statement.place,
            bindings={**parameters, **named},
            rule=form.format_map(bindings) if (form := self._form(member)) else self._filled(member),
            text=said.text,
            atoms=tuple(dict.fromkeys(atoms)),
            redacted=self.redacted(member),
            muted_body=said.body_muted,
            muted=tuple(self.voice.offered(member.placed, said, bindings)),
            reading=f"for {values}: {self.shown(member)}" if (values := _intervals_kept(member)[1]) else None,
        )

    def plain_atoms(self, member: GroundRequirement) -> list[str] | None:
        """The atoms of a constraint that has only atoms and comparisons of plain values. Such needs no join."""
        if not self._form(member):
            return None
        return [self._evaluator.atom(each, member.bindings) for each in positive(member.placed.rule.body)]

    def _form(self, member: GroundRequirement) -> str | None:
        """The text of such a constraint, with a field for each variable. A conflict can have thousands of instances."""
        rule = member.placed.rule
        if id(rule) not in self._forms:
            fields: dict[Term, Term] = {Variable(x): f"{{{x}}}" for x in member.bindings if x.isidentifier()}
            plain = member.kind == "constraint" and rule.head == FALSE and all(_is_flat(x, fields) for x in rule.body)
            self._forms[id(rule)] = Printer().rule(substitute(rule, fields)) if plain else None
        return self._forms[id(rule)]

    def redacted(self, member: GroundRequirement) -> str | None:
        """If something in it is muted, the rule with its values, less the muted atoms and their values."""
        said, rule = self.voice.written(member.placed, member.bindings)
        if not (said.atoms or said.body_muted):
            return None
        bindings = {name: value for name, value in member.bindings.items() if name not in said.variables}
        return self._filled(member._replace(placed=member.placed._replace(rule=rule), bindings=bindings))

    def shown(self, member: GroundRequirement) -> str:
        """The rule with those of its values that people may see."""
        return self.redacted(member) or self._filled(_intervals_kept(member)[0])

    def _head_atoms(self, rule: Rule, bindings: Bindings) -> Iterator[str]:
        evaluator = self._evaluator
        for atom, condition in head_elements(rule.head):
            ways = islice((way for way in evaluator.ways(condition, bindings) if not way.obstacle), MOST_ATOMS)
            yield from sorted({each for way in ways for each in evaluator.named(atom, way.bindings)}, key=natural)

    def _filled(self, member: GroundRequirement) -> str:
        """The rule with its values. A comparison keeps its arithmetic, which shows where its sides come from."""
        rule, bindings = member.placed.rule, member.bindings
        open_ranges = {name: each for name, each in member.ranges.items() if name[0] not in bindings}

        def fill(node: Literal | Disjunction) -> Literal | Disjunction:
            return rewrite(node, lambda term: value(term, not isinstance(node, Comparison)))

        def value(term: Term, evaluate: bool = True) -> Term:
            term = replace(term, open_ranges if evaluate else member.ranges) if member.ranges else term
            return self._evaluator.filled(term, bindings, evaluate, blank=False)

        ground = Rule(rule.kind, fill(rule.head), tuple(map(fill, rule.body)), tuple(map(value, rule.extra)))  # type: ignore[arg-type]
        return Printer().rule(ground)


def _intervals_kept(member: GroundRequirement) -> tuple[GroundRequirement, str]:
    """The member with each `L = 1..3` safe from being filled in as `1 = 1..3`, and the values of those variables."""
    body, values = list(member.placed.rule.body), []
    for at, each in enumerate(body if member.ranges else ()):
        if isinstance(each, Comparison) and any(term in member.ranges for term in each.terms):
            own = [name for name in variables(each) if name[0] != "#" and name in member.bindings]
            body[at] = rewrite(each, partial(replace, leaves={Variable(name): name for name in own}))
            values += [f"{name} = {member.bindings[name]}" for name in own]
    rule = member.placed.rule._replace(body=tuple(body))
    return member._replace(placed=member.placed._replace(rule=rule)), ", ".join(dict.fromkeys(values))


def _is_flat(literal: Literal, variables: Collection[Term]) -> bool:
    """Whether it is a positive atom or a comparison, and each of its terms is a variable, a name or a number."""
    if not isinstance(literal, Atom | Comparison) or literal.sign:
        return False
    terms = literal.arguments if isinstance(literal, Atom) else literal.terms
    return all(each in variables or (isinstance(each, str) and each.isalnum()) for each in terms)


def repair_objective(variant: Variant, switches: Sequence[int], extensions: tuple[Extensions, str] | None) -> Objective:
    """`encodings/repairs.lp` over some switches."""
    ranking, broken = ObjectiveEncoding("repairs", extensions), numbered([-each for each in switches])
    ranking.state("requirement", broken)
    if ranking.mentions("fact"):
        ranking.state("fact", variant.domain.facts)
    if ranking.mentions("kind", "name", "source", "binding"):
        members = [requirement_of(variant.switch(each), variant) for each in switches]
        ranking.state_rows("kind", 2, enumerate([each.kind if each else "complement" for each in members]))
        written = [(number, each, each.placed.statement) for number, each in enumerate(members) if each]
        ranking.state_rows("name", 2, [(number, quote(at.label)) for number, _, at in written])
        ranking.state_rows("source", 3, [(number, quote(at.source.name), at.line) for number, _, at in written])
        values = [(number, {**each.placed.parameters, **each.bindings}) for number, each, _ in written]
        ranking.state_rows("binding", 3, [(n, quote(x), v) for n, own in values for x, v in own.items() if x[0] != "#"])
    return ranking.ground(variant, "broken", broken)


def folded(members: Members, switches: Sequence[int]) -> tuple[Alike, ...]:
    """One record for each source rule. Its `members` are indexes into the switches."""
    groups: dict[int, list[int]] = {}
    for index, switch in enumerate(switches):
        groups.setdefault(id(members.switch(switch).site), []).append(index)
    return tuple(_alike(members, [switches[each] for each in indexes], tuple(indexes)) for indexes in groups.values())


def _alike(members: Members, switches: Sequence[int], indexes: tuple[int, ...]) -> Alike:
    instances = [each for each in map(members.ground, switches) if each]
    if not instances:
        atoms = [members.switch(each).values[0] for each in switches]
        told = tuple(atom for atom in atoms if not members.voice.muted(atom) and not members.voice.muted(f"-{atom}"))
        return Alike("complement", None, None, None, indexes, ":- A, -A.", {"A": told})
    first, statement = instances[0], instances[0].placed.statement
    saids = [members.voice.written(each.placed, each.bindings)[0] for each in instances]
    hidden = {name for said in saids for name in said.variables}
    rows = [{**each.placed.parameters, **each.bindings} for each in instances]
    columns = {name: sorted({row[name] for row in rows}, key=_order) for name in rows[0] if name not in hidden}
    shared = {name: values[0] for name, values in columns.items() if len(values) == 1}
    varying = {name: tuple(values) for name, values in columns.items() if len(values) > 1 and name[0] != "#"}
    site = members.switch(switches[0]).site
    if site and site.requirement and not varying.keys().isdisjoint(first.placed.parameters):
        fixed = {name: value for name, value in first.placed.values.items() if name not in varying}
        first = first._replace(placed=first.placed._replace(rule=substitute(site.requirement.rule, fixed)))
    place = statement.place
    return Alike(first.kind, *place, indexes, members.shown(first._replace(bindings=shared)), varying)


def _order(value: str) -> tuple[int, str]:
    return (int(value), "") if value[0] == "-" and value[1:].isdecimal() else (0, natural(value))


def objects_of(members: Members, switches: Iterable[int], given: Iterable[str]) -> tuple[Objects, ...]:
    """The kinds of object of which few matter. `given` are all the settled atoms that the conflict rests on.

    A kind is a predicate in a member's body whose first argument is a variable there, and tells its atoms apart.
    """
    kinds = dict.fromkeys(kind for each in filter(None, map(members.ground, switches)) for kind in _kinds(each))
    atoms: dict[Signature, list[str]] = {kind: [] for kind in kinds}
    for atom in given:
        atoms.get(signature(atom), []).append(atom)
    found: dict[tuple[str, ...], Objects] = {}
    for kind in sorted(kinds, key=lambda each: each[1]):
        values = tuple(sorted({split(atom)[1][0] for atom in atoms[kind]}, key=_order))
        if 0 < len(values) <= MOST_OBJECTS and not any(map(members.voice.muted, atoms[kind])):
            every = members.domain.of(kind)
            if len(values) < len(every) == len({split(a)[1][0] for a in every if members.domain.literal(a) < 0}):
                found.setdefault(values, Objects(kind[0], values, len(every)))
    return tuple(sorted(found.values(), key=lambda each: len(each.values) / each.total))


def _kinds(member: GroundRequirement) -> Iterator[Signature]:
    atoms = [] if member.placed.statement.mute_body else positive(member.placed.rule.body)
    return (atom.signature for atom in atoms if atom.arguments and isinstance(atom.arguments[0], Variable))

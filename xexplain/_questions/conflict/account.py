"""Completes the record of a conflict with its facts, its rules, what it lacks, and its steps."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from ..._base import deadline
from ..._base.terms import NAME, Signature, is_number, signature
from ..._errors import Interrupted
from ..._findings.conflict import Cause, Conflict, ConflictRule
from ..._findings.why_not import WhyNot
from ..._graph import ELIDED, Node, View
from ..._program.program import Program
from ..._read.plain import as_atom, pattern_of
from ..._read.source import Statement
from ..._read.syntax import Atom, Conditional, Literal, Theory, atoms_of, derived, is_fact
from ..._search.prover import Prover
from ..._semantics.goals import Goal
from ..._semantics.possible import DomainEvaluator
from ..._semantics.terms import Bindings
from ..._variants.goals import literals_of
from ..absence import Descent
from ..context import Context
from .causes import CauseFinder, plain_values
from .cone import WORK, Cone, Needs
from .givens import add_odd_loops, facts_by_member
from .lacks import empty_heads, lacking, lacks_of
from .members import MOST_ATOMS, GroundRequirement, Members, folded, objects_of
from .steps import one_step, steps_of

MOST_EXPLAINED = 25
"""The members of a larger conflict get no why-not of their own."""
MOST_SUSPECTED = 30
FEW = 3
DEPTH = 4
"""The depth of that why-not, unless `--depth` says otherwise."""
STEP_WORK = 40_000_000
MOST_CALLS = 2_000
"""The search for steps gets as many solve calls as the program's atoms go into `STEP_WORK`, but at most so many."""


_NOTE = "The bounds that &dom gives always hold, as facts do."
_NOTE_ON_PRODUCTS = "clingcon cannot switch &nsum off reliably, so it always holds here: see {}."


def brief_conflict(members: Members, switches: Iterable[int], goal: Goal, minimal: bool, full: bool) -> Conflict:
    """The members alone, in source order and folded, and one step."""
    switches, described = members.in_order(switches), []
    for each in switches:
        deadline.check()
        described.append(members.describe(each))
    conflict = Conflict(described, minimal)
    conflict.alike, conflict.view = folded(members, switches), View(full=full)
    options = [atom for member in conflict if member.kind == "bound" for atom in member.atoms]
    conflict.settled = frozenset(atom for atom in options if members.domain.literal(atom) < 0)
    conflict.goal = tuple(map(str, goal))
    conflict.steps = one_step(len(conflict), conflict.goal)
    add_sentences(conflict, members)
    return conflict


def add_sentences(conflict: Conflict, members: Members, cone: Cone | None = None) -> None:
    """An open atom without a sentence of its own takes the one that all its rules agree on."""
    lacks = [each for chain in conflict.lacks for each in chain]
    literals = [
        *conflict.goal,
        *[atom for member in conflict for atom in member.atoms],
        *[each for step in conflict.steps for each in (*step.suppose, *step.from_, step.derives) if each],
        *[each for lack in lacks for each in (lack.atom, lack.nearest, lack.obstacle, *lack.given) if each],
        *[atom for lack in lacks if lack.empties for atom in lack.empties.body],
        *(_named_by(conflict.cause) if conflict.cause and not conflict.cause.muted else ()),
    ]
    atoms, voice = dict.fromkeys(each.removeprefix("not ") for each in literals), members.voice
    conflict.muted, found = frozenset(filter(voice.muted, atoms)) | _only_in_muted_bodies(conflict), {}
    conflict.muted |= {atom for member in conflict for atom in member.muted}
    for atom in atoms.keys() - conflict.muted:
        instances = cone.derivations.get(atom, ()) if cone else ()
        ruled = {voice.of_rule(placed.statement.sentence, placed.values, bindings) for placed, bindings in instances}
        found[atom] = voice.text(atom) or (ruled.pop() if len(ruled) == 1 else ())
        found[f"not {atom}"] = voice.text(atom, False)
    conflict.sentences = {literal: text for literal, text in sorted(found.items()) if text}


def _named_by(cause: Cause) -> list[str]:
    return [*cause.path, *cause.given, *(cause.forced or ()), *[cause.test] * (cause.kind == "missing")]


def _only_in_muted_bodies(conflict: Conflict) -> set[str]:
    private = [each for each in conflict if each.muted_body and each.kind != "bound"]
    public = (
        [*conflict.goal, *[atom for each in conflict if each not in private for atom in each.atoms]] if private else []
    )
    return {atom for each in private for atom in each.atoms}.difference(each.removeprefix("not ") for each in public)


class Account:
    """Adds all the rest to a brief conflict. What it has added stays if it is interrupted."""

    def __init__(
        self, conflict: Conflict, members: Members, switches: Iterable[int], goal: Goal, context: Context
    ) -> None:
        self._conflict, self._members, self._goal, self._context = conflict, members, goal, context
        self._atoms = [each for each in goal if not each.compared]
        self._switches, self._variant = members.in_order(switches), members.variant
        self._ground = list(map(members.ground, self._switches))
        self._cone = Cone(members.domain, context.state.scenario)
        self._roots: list[Needs] = []

    def complete(self) -> bool:
        """Whether it has found all the facts. The steps come last, since one step is true too."""
        try:
            with deadline.limit(self._context.budget):
                self._find_cone()
                self._add_facts()
                self._add_rules()
                self._add_objects()
        except Interrupted:
            return False
        with suppress(Interrupted), deadline.limit(self._context.budget):
            self._add_why_nots()
            self._add_steps()
            self._add_cause()
            self._add_constants()
        add_sentences(self._conflict, self._members, self._cone)
        told = [each for step in self._conflict.steps for each in (*step.suppose, step.derives) if each]
        self._conflict.muted |= {x for each in told if signature(x := each.removeprefix("not ")) in self._hidden}
        return True

    @cached_property
    def _predicates(self) -> list[Signature]:
        """Those of the members and of the goal."""
        own = [atom.signature for body, _ in self._bodies() for each in body for atom in atoms_of(each)]
        return [*own, *[signature(each.atom) for each in self._atoms]]

    @cached_property
    def _hidden(self) -> set[Signature]:
        voice, rules = self._members.voice, self._members.domain.rules
        below = self._cone.predicates.below(self._predicates) if voice.mutes else ()
        deriving = {head: [(each.statement, each.rule) for each in rules.deriving(head)] for head in below}
        return voice.only_below_muted(self._predicates, deriving)

    def _bodies(self) -> Iterator[tuple[Sequence[Literal], Bindings]]:
        """For each member, literals that have all its atoms."""
        for record, member in zip(self._conflict, self._ground):
            if member is None:
                yield list(map(as_atom, record.atoms)), {}
                continue
            rule = member.placed.rule
            if isinstance(rule.head, Theory) or record.kind == "bound":
                yield [*rule.body, rule.head], member.bindings  # type: ignore[list-item]
            else:
                heads = getattr(rule.head, "elements", None) or [Conditional((rule.head,), ())]  # type: ignore[arg-type]
                yield [*rule.body, *heads], member.bindings

    def _find_cone(self) -> None:
        cone = self._cone
        for member, body in zip(self._ground, self._bodies()):
            atoms = self._members.plain_atoms(member) if member and len(self._ground) > MOST_ATOMS else None
            self._roots.append(cone.needs(*body) if atoms is None else Needs(dict.fromkeys(atoms), {}))
        asked = cone.needs([Conditional((pattern_of(each.atom),), ()) for each in self._atoms], {})
        for needs in (*self._roots, asked):
            cone.add(needs)
        cone.grow()
        if self._conflict and all(member.kind != "rule" for member in self._conflict):
            add_odd_loops(cone, self._variant, self._switches, self._goal)
        self._add_lacks()
        cone.finish()

    @cached_property
    def _prover(self) -> Prover:
        """That of some answer set of the rules alone, if possible one that meets the goal."""
        variant = self._variant
        model = variant.some_answer(literals_of(variant, self._goal).values()) or variant.some_answer()
        model = model or self._context.state.no_atoms()
        model.scenario = self._context.state.scenario
        return Prover(model)

    def _add_facts(self) -> None:
        cone, domain, nodes = self._cone, self._members.domain, dict[str, Node]()
        if cone.facts and self._conflict:
            prover = self._prover
            atoms, mute = (
                list(filter(prover.answer.atoms.__contains__, cone.facts)),
                prover.muting(self._context.options),
            )
            supports = prover.supports(atoms)
            for atom in atoms:
                stated = [each for each in supports[atom] if each.origin.kind in ("fact", "external")]
                nodes.update({atom: mute(prover.node(min(stated)))} if stated else {})
        described = []
        for member, needs, facts in zip(self._conflict, self._roots, facts_by_member(cone, self._roots)):
            open_ = [] if member.kind == "bound" else [atom for atom in needs.kept if domain.literal(atom) > 0]
            atoms = list(dict.fromkeys([*member.atoms, *open_[:MOST_ATOMS]]))
            hidden = {a for a in facts if member.muted_body or (self._hidden and signature(a) in self._hidden)}
            given = [nodes[a]._replace(muted=True) if a in hidden else nodes[a] for a in facts if a in nodes]
            described.append(member._replace(atoms=tuple(atoms), facts=tuple(given)))
        self._conflict.requirements = tuple(described)

    def _add_rules(self) -> None:
        conflict, members = self._conflict, self._members
        own, rules = {member.placed.statement for member in self._ground if member}, []
        for statement, (role, placed) in self._cone.nearest_rules(self._predicates):
            if statement not in own:
                text = members.redacted(GroundRequirement("rule", placed, {}, {})) or statement.one_line
                sentences = members.voice.of_rule(statement.sentence, placed.values, {})
                if not self._hidden.isdisjoint(derived(placed.rule)):
                    text, sentences = ELIDED, ()
                rules.append(ConflictRule(*statement.place, text, role, sentences))
        conflict.rules = tuple(rules)

    def _add_lacks(self) -> None:
        conflict, cone, members = self._conflict, self._cone, self._members
        evaluator = DomainEvaluator(members.domain)
        absent = [each.atom for each in self._atoms if each.true and not evaluator.has_match(pattern_of(each.atom), {})]
        for needs, body in zip(self._roots, self._bodies()):
            # In a long conflict, a constraint on choices such as `:- move(C,D), not next(C,D).` is just doing its job.
            routine = len(conflict) > FEW and any(members.domain.literal(atom) > 0 for atom in needs.kept)
            absent += [a for a in lacking(evaluator, *body) if not (routine and self._is_background(signature(a)))]
        conflict.lacks = lacks_of(
            cone, absent, empty_heads(cone, filter(None, self._ground), members.voice), members.voice
        )
        for lack in (lack for chain in conflict.lacks for lack in chain if lack.file):
            cone.follow(lack.atom)
        cone.grow(WORK // 4)

    def _is_background(self, predicate: Signature) -> bool:
        return self._cone.predicates.settled(predicate) and bool(self._members.domain.of(predicate))

    def _add_objects(self) -> None:
        conflict, cone, members = self._conflict, self._cone, self._members
        if not cone.whole:
            given = [atom for atom in cone.below if members.domain.literal(atom) < 0]
            conflict.objects = objects_of(members, self._switches, given)

    def _add_why_nots(self) -> None:
        if len(self._conflict) <= MOST_EXPLAINED:
            pairs = zip(self._conflict, self._ground)
            self._conflict.requirements = tuple(r._replace(why_not=tuple(self._why_nots(m))) for r, m in pairs)

    def _why_nots(self, member: GroundRequirement | None) -> Iterator[WhyNot]:
        """For each atom that breaks a constraint whatever is chosen. All do, if it is the only member."""
        options, alone = self._context.options, len(self._conflict) == 1
        options = options._replace(depth=options.depth or DEPTH, annotated_only=False)
        for literal in member.placed.rule.body if member and member.kind == "constraint" else ():
            if member and isinstance(literal, Atom):
                atom = self._cone.evaluator.atom(literal, member.bindings)
                impossible = "_" not in atom and not self._members.domain.literal(atom)
                if (alone or impossible) if literal.sign == 1 else (alone and self._derived(atom)):
                    yield Descent(self._prover, lambda: self._variant.domain).why_not(atom, options)

    def _derived(self, atom: str) -> bool:
        return atom in self._prover.answer.atoms and self._prover.labels([atom])[atom].origin.kind == "rule"

    def _add_steps(self) -> None:
        variant, literal = self._variant, self._members.domain.literal
        atoms = [{literal(a): a for a in needs.kept if literal(a) > 0} for needs in self._roots]
        goal = {number: str(each) for each, number in literals_of(variant, self._goal).items()}
        calls = min(MOST_CALLS, STEP_WORK // (variant.domain.count + 1))
        if self._conflict.minimal and self._conflict:
            self._conflict.steps = steps_of(variant, dict(zip(self._switches, atoms)), goal, calls)

    def _add_cause(self) -> None:
        """A why-not has roots of its own, a lack is a cause already, and where rules are broken nothing has a proof.

        The cause's rules become the nearest.
        """
        conflict = self._conflict
        if self._goal or conflict.lacks or any(each.kind == "rule" for each in conflict):
            return
        finder = CauseFinder(conflict, self._members, self._switches, self._context.options)
        conflict.cause = cause = finder.closest(lambda: self._prover) or (
            finder.by_example() if conflict.minimal else None
        )
        if cause and not cause.muted:
            conflict.rules = tuple(sorted(conflict.rules, key=lambda rule: rule[:2] not in cause.places))

    def _add_constants(self) -> None:
        """For want of a cause, the numbers that its statements have by name, such as a horizon. One may be muted."""
        conflict, cone, rules = self._conflict, self._cone, self._members.domain.rules
        numbers = {name: value for name, value in rules.constants.items() if is_number(value)}
        if numbers and not (self._goal or conflict.cause or self._members.voice.mutes):
            stating = [each for given in {*map(signature, cone.facts)} for each in rules.general_deriving(given)]
            placed = [*[each.placed for each in self._ground if each], *[x for x in stating if is_fact(x.rule)]]
            code = " ".join([each.code for each in (*cone.rules, *[each.statement for each in placed])])
            names = plain_values([code])
            conflict.constants = {name: value for name, value in sorted(numbers.items()) if name in names}


def suspected(conflict: Conflict) -> tuple[list[tuple[str, int]], list[str]]:
    """The places and the missing atoms that its hints may be about. Of very many rules, only the nearest count."""
    cause = conflict.cause if conflict.cause and not conflict.cause.muted else None
    rules = [(each.file, each.line) for each in conflict.rules]
    if cause and len(rules) > MOST_SUSPECTED:
        rules = [each for each in rules if each in cause.places]
    places = [(each.file, each.line) for each in conflict.alike if each.file and each.line]
    missing = [lack.atom for chain in conflict.lacks for lack in chain[::-1]]
    return places + rules[:MOST_SUSPECTED], [cause.test] if cause and cause.kind == "missing" else missing


def add_domains(conflict: Conflict, program: Program) -> None:
    """Add to its rules each `&nsum`, and each `&dom` whose variable it mentions. If it mentions none, all."""
    statements = [each for block in program.blocks for each in block.statements if "&" in each.code]
    if products := [each for each in statements if re.match(r"&\s*nsum\b", each.code)]:
        _add_in_force(conflict, products, _NOTE_ON_PRODUCTS)
    domains = [each for each in statements if re.match(r"&\s*dom\b", each.code)]
    texts = [each.rule for each in conflict.alike] + [each.rule for each in conflict.rules]
    texts = [each for each in texts if "&" in each]
    if not texts and len(conflict) and not any(re.search(":-", each.code) for each in domains):
        return
    names = set(re.findall(NAME, " ".join(texts)))
    variables = [re.search(rf"\}}\s*=\s*({NAME})?", each.code) for each in domains]
    found = [x for x, named in zip(domains, variables) if not (texts and named and named[1]) or named[1] in names]
    if found:
        _add_in_force(
            conflict, found, _NOTE if len(conflict) else "No values within the bounds of &dom allow it: see {}."
        )


def _add_in_force(conflict: Conflict, statements: Sequence[Statement], note: str) -> None:
    """List statements among its rules. The note may have a gap for their places."""
    listed = {(each.file, each.line, each.rule) for each in conflict.rules}
    found = [ConflictRule(*each.place, each.one_line) for each in statements]
    conflict.rules += tuple([each for each in found if (each.file, each.line, each.rule) not in listed])
    places = list(dict.fromkeys([f"{each.file}:{each.line}" for each in found]))
    where = ", ".join(places[:5]) + ", ..." * (len(places) > 5)
    conflict.note = " ".join(filter(None, [conflict.note, note.format(where)]))

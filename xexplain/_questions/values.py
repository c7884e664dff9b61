"""Finds how far a theory solver's variable could move under an answer's choices, and the constraints that stop it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, cached_property

from .._base import deadline, progress
from .._base.deadline import GRACE_SECONDS
from .._base.native import Handle
from .._base.terms import Signature, signature
from .._errors import Interrupted
from .._findings.conflict import ConflictRule
from .._findings.values import Chain, ChainLink, TheoryCondition, VariableRange
from .._findings.why_not import WhyNot
from .._graph import ELIDED, Explanation
from .._program.theory import Value
from .._read.source import Block, Statement
from .._read.syntax import Atom, Rule, Theory, derived, mentioned
from .._semantics.body import Evaluator
from .._semantics.goals import Goal, goal_text
from .._semantics.predicates import Predicates
from .._semantics.requirements import breaking, guarded, remainder
from .._semantics.variables import values_of, variables_in
from .._variants.cycles import largest_factor
from .._variants.solver import Core, Undecided
from .._variants.subsets import Shrunk, SubsetTest, shrink
from .._variants.switches import OnlySuspects
from .._variants.values import beyond, constraint, enforcing, extreme, holding
from .._variants.variant import Opaque, Site, Variant
from .best import AnswerSpace, share, space_of
from .conflict import Members
from .context import Context, undecided

_MOST_CONDITIONS = 4
"""So many theory atoms of a proof get their chain, unless all is asked for."""
_LARGE_FACTOR = 10
"""With such coefficients, as in SEND + MORE = MONEY, clingcon may never come back from a trial without a `&dom`."""
_EFFORT = 1000
"""The conflicts for a trial without some links. Without a `&dom`, clingcon may try 2^31 values one by one."""


def range_of(name: str, context: Context) -> VariableRange:
    """A variable's value, its limits, and their chains. What is not found within the budget is left out."""
    values = values_of(context.answer)
    found = VariableRange(name, value := values.get(name))
    if value is None:
        return found
    try:
        with _under_choices(context, context.budget) as fixed:
            if isinstance(value, str) or abs(value) == float("inf"):
                raise Opaque("its value is no finite number")
            (low, at_low), floor = fixed.limit(name, 1), list[str]()
            found = found._replace(least=low)
            if low is None and (floor := fixed.floor()):
                low, at_low = fixed.limit(name, 1, floor)
                found = found._replace(least_from_zero=low)
            if low is not None:
                found = found._replace(lower=fixed.chain(fixed.stopping(name, low, 1, floor), [name], at_low))
            high, at_high = fixed.limit(name, -1)
            if high is not None:
                found = found._replace(greatest=high)
                found = found._replace(upper=fixed.chain(fixed.stopping(name, high, -1), [name], at_high))
    except (Opaque, Interrupted) as error:
        return found._replace(note=undecided(error))
    return found


def add_comparisons(finding: WhyNot, goal: Goal, context: Context) -> None:
    """Make the why-not of a goal's atoms that of the whole goal, with the variables of the comparisons that matter."""
    unmet = [each for each in goal if each.compared and not each.holds(context.answer)]
    finding.atom, finding.unmet = goal_text(goal), (*finding.unmet, *map(str, unmet))
    if unmet and finding.holds:
        finding.holds, finding.possible, finding.proofs = False, None, Explanation((), (), view=finding.proofs._view)
    names = [each.compared.variable for each in (goal if finding.holds else unmet) if each.compared]
    finding.variables = tuple([range_of(name, context) for name in dict.fromkeys(names)])


def conditions_in(proof: Explanation, context: Context) -> tuple[TheoryCondition, ...]:
    """The theory atoms of the steps that people see, those nearest to the roots first, each with what forces it."""
    values, order = values_of(context.answer), list(dict.fromkeys(proof.roots))
    found: dict[str, TheoryCondition] = {}
    seen = set(order)
    for node in (proof[atom].for_people() for atom in order):
        if not (node.muted or node.muted_body):
            order += [each for each in dict.fromkeys(node.premises) if each not in seen]
            seen.update(node.premises)
            for literal, reading, _ in node.conditions:
                if re.match(r"(not )*&", literal):
                    own = {name: values[name] for name in variables_in(reading) if name in values}
                    found.setdefault(literal, TheoryCondition(literal, reading, own))
    told = list(found.values())[: None if context.options.full else _MOST_CONDITIONS]
    if told and context.answer.stable is not False:
        with suppress(Opaque, Interrupted), _under_choices(context, share(context.budget)) as fixed:
            for index, each in enumerate(told):
                told[index] = fixed.explained(each)
    return tuple(told)


@contextmanager
def _under_choices(context: Context, seconds: float) -> Iterator[_FixedChoices]:
    with progress.stage("values"), space_of(context) as space, ExitStack() as variants, deadline.limit(seconds):
        space.check(costs=False)
        try:
            yield _FixedChoices(space, context, variants)
        except RuntimeError as error:  # as when a sum overflows once its `&dom` is off
            raise Opaque(f"the theory solver failed: {error}") from None


def _is_domain(rule: Rule) -> bool:
    return isinstance(rule.head, Theory) and rule.head.name.name == "dom"


class _SwitchedDomains(OnlySuspects):
    """`&dom` gets a switch too, since that is where most chains of clingcon start.

    With `only_named` the switch does nothing, as clingcon may never come back from `&distinct` over all its numbers.
    """

    def __init__(self, suspects: Iterable[Statement], only_named: bool) -> None:
        super().__init__(suspects)
        self.only_named = only_named

    def rules(self, variant: Variant, rule: Rule, statement: Statement, block: Block) -> Iterable[Rule]:
        if not _is_domain(rule):
            return super().rules(variant, rule, statement, block)
        requirement = guarded(rule, False, in_force=())
        assert requirement
        broken = variant.add_switch(Site(statement, block, requirement), requirement.variables)
        return filter(
            None, [breaking(requirement, broken), rule if self.only_named else remainder(requirement, broken)]
        )


class _FixedChoices:
    """The answer sets that differ from one only in the values of variables, and in what rules derive from those.

    Limits are sought with all requirements in force. A chain is shrunk in a second variant, where those that a theory
    atom has a say in can be broken.
    """

    def __init__(self, space: AnswerSpace, context: Context, variants: ExitStack) -> None:
        self._space, self._context, self._variants = space, context, variants
        self._answer, self._values = context.answer, values_of(context.answer)
        rules = self._answer.rules
        self._with_theory = list(dict.fromkeys([s for s, _ in rules.statements() if s.is_traced and "&" in s.code]))
        self._testing = {
            each: [
                head for rule in each.rules if any(isinstance(x, Theory) for x in rule.body) for head in derived(rule)
            ]
            for each in self._with_theory
        }
        """What each statement derives from a theory atom in its body."""
        self._predicates = Predicates(rules)
        self._dependent = self._predicates.above([each for heads in self._testing.values() for each in heads])
        atoms = space.variant.domain.members
        self._open = {atom for each in self._dependent for atom in atoms(each)}
        self._guessed = [
            *space.chosen,
            *[atom for each in self._dependent if self._loops(each) for atom in atoms(each)],
        ]
        self._is_clingcon = bool(rules.program.theory.solver and rules.program.theory.solver.walks)
        self._only_named = any(re.search(r"&\s*(distinct|disjoint|nsum)\b", each.code) for each in self._with_theory)
        self._variables = cache(lambda switch: variables_in(self._text(switch)))
        self._here = space.as_here(self._fixed(space.variant)) + space.as_here(self._chosen(space.variant))

    def _loops(self, predicate: Signature) -> bool:
        """Whether it is guessed without a choice rule, by a loop through `not`."""
        return any(
            self._predicates.recursive(predicate, head)
            for _, rule in self._predicates.mentioning(predicate)
            if any(isinstance(each, Atom) and each.sign and each.signature == predicate for each in rule.body)
            for head in derived(rule)
        )

    def _fixed(self, variant: Variant) -> dict[Handle, int]:
        """The atoms that no theory atom has a say in."""
        return {atom: literal for atom, literal in variant.domain.literals.items() if atom not in self._open}

    def _chosen(self, variant: Variant) -> dict[Handle, int]:
        """Those of the other atoms that are chosen."""
        literals = variant.domain.literals
        return {atom: literals.get(atom, 0) for atom in self._guessed if atom in self._open}

    def limit(self, name: str, sign: int, floor: Sequence[str] = ()) -> tuple[int | float | None, Mapping[str, Value]]:
        """The least value or, if the sign is -1, the greatest, with the values of all variables there."""
        variant = self._space.variant
        found = extreme(variant, [name], [*self._here, enforcing(variant, floor)], self._values, sign)
        if found.stopped:
            raise found.stopped
        return found.value, found.values

    def floor(self) -> list[str]:
        """The theory atoms that keep the variables of clingo-dl from falling below 0, if none is below it here."""
        variant, values = self._space.variant, self._values
        if self._is_clingcon or any(float(each) < 0 for each in values.values()):
            return []
        return [constraint(variant, [name], ">=", 0) for name in values]

    @cached_property
    def _members(self) -> Members:
        suspects = {*self._with_theory, *[s for each in self._dependent for s, _ in self._predicates.mentioning(each)]}
        return Members(
            self._variants.enter_context(self._context.variant(_SwitchedDomains(suspects, self._only_named))),
            self._context.options,
        )

    @cached_property
    def _choices(self) -> dict[int, Handle]:
        chosen = {atom: literal for atom, literal in self._chosen(self._members.variant).items() if literal > 0}
        return dict(zip(self._space.as_here(chosen), chosen))

    def _refuting(self, goal: Sequence[int], names: Sequence[str], items: Sequence[int] | None = None) -> Shrunk | None:
        """A minimal set of switches and choices that rules out a goal on the named variables. None if there is none."""
        variant, domains = self._members.variant, self._domains
        variant.prefer_true()  # so that what is not assumed is broken, and makes no trial hard
        given, unsure = [*self._space.as_here(self._fixed(variant)), *goal], list[Sequence[int]]()

        def core(some: Sequence[int], effort: int = _EFFORT) -> list[int] | None:
            """Domains are assumed first, so that no constraint is propagated before its variables have bounds."""
            try:
                found = variant.solve([*filter(domains.__contains__, some), *given, *some], effort=effort)
            except Undecided:
                unsure.append(some)
                return None
            return list(filter(set(found.literals).__contains__, some)) if isinstance(found, Core) else None

        def within_domains(some: Sequence[int]) -> list[int] | None:
            return core([*domains, *some])

        left = core([*variant.switches, *self._choices], 0) if items is None else core(items)
        if left is None or self._is_one_cycle(left, names):
            return None if left is None else Shrunk(left, True)
        links = shrink([each for each in left if each not in domains], SubsetTest(within_domains))
        if self._only_named:
            used = {
                *names,
                *[name for each in links.items if each not in self._choices for name in self._variables(each)],
            }
            named = [each for each in domains if not used.isdisjoint(self._variables(each))]
            return Shrunk([*named, *links.items], links.minimal and not (named and links.items))
        if links.stopped:
            return Shrunk(left, False)
        needed = Shrunk([each for each in core([*domains, *links.items], 0) or () if each in domains], False)
        if not needed.items or self._settles(links.items):
            needed = shrink(needed.items, SubsetTest(lambda some: core([*some, *links.items])))
        return Shrunk([*needed.items, *links.items], links.minimal and needed.minimal and not unsure)

    @cached_property
    def _domains(self) -> dict[int, None]:
        """The switches of `&dom`."""
        switches = self._members.variant.switches if self._is_clingcon else ()
        return {
            x: None
            for x in switches
            if (site := self._members.switch(x).site) and site.requirement and _is_domain(site.requirement.rule)
        }

    def _settles(self, links: Sequence[int]) -> bool:
        """Whether clingcon can be left alone with these constraints, and without some `&dom`."""
        texts = [self._text(each) for each in links if each not in self._choices]
        one_bound = len(texts) == 1 and bool(re.search(r"\} [<>]", texts[0]))
        return one_bound or all(largest_factor(each) < _LARGE_FACTOR for each in texts)

    def _is_one_cycle(self, items: Sequence[int], names: Sequence[str]) -> bool:
        """Whether difference constraints form a simple cycle with the goal. Any part of that has a solution."""
        members = self._members
        if self._is_clingcon or any(each in self._choices for each in items):
            return False
        if any((member := members.ground(each)) is None or member.kind != "theory" for each in items):
            return False
        variables = {each: self._variables(each) for each in items}
        degrees = Counter([name for own in (names, *variables.values()) for name in own])
        return set(degrees.values()) == {2} and all(name for _, name in _in_order(variables, names))

    def stopping(self, name: str, limit: float, sign: int, floor: Sequence[str] = ()) -> Shrunk | None:
        """What keeps a variable from going beyond a limit."""
        variant = self._members.variant
        return self._refuting([beyond(variant, [name], limit, sign), enforcing(variant, floor)], [name])

    def explained(self, condition: TheoryCondition) -> TheoryCondition:
        """If the chain that sets one variable's value is enough for the condition, it is preferred to any other."""
        opposite, found = [-holding(self._members.variant, condition.literal)], None
        names = variables_in(condition.reading)
        for name, value in condition.values.items() if len(condition.values) == 1 else ():
            for sign in (1, -1):
                if not found and not isinstance(value, str) and (critical := self.stopping(name, value, sign)):
                    found = self._refuting(opposite, names, critical.items)
        found = found or self._refuting(opposite, names)
        return condition._replace(forced=bool(found), chain=self.chain(found, names, self._values))

    def chain(self, found: Shrunk | None, names: Sequence[str], values: Mapping[str, Value]) -> Chain | None:
        """The record of some switches and choices, whose links lead up to the named variables."""
        if found is None:
            return None
        members, choices = self._members, self._choices
        with deadline.grace(GRACE_SECONDS):
            switches = members.in_order([each for each in found.items if each not in choices])
            mentioned_in = {each: [name for name in self._variables(each) if name in values] for each in switches}
            links = [
                ChainLink(members.describe(each), name, {other: values[other] for other in mentioned_in[each]})
                for each, name in _in_order(mentioned_in, names)
            ]
        chosen = {each: self._answer.spell([choices[each]])[0] for each in found.items if each in choices}
        voice = self._context.voice
        told = tuple(["not " * (each < 0) + atom for each, atom in chosen.items() if not voice.muted(atom)])
        used = [p for each in filter(None, map(members.ground, switches)) for p in mentioned(each.placed.rule)]
        below = self._predicates.below([*used, *map(signature, chosen.values())]).keys()
        through = [each for each, heads in self._testing.items() if not below.isdisjoint(heads)]
        rules = [ConflictRule(*each.place, ELIDED if voice.may_mute(each) else each.one_line) for each in through]
        products = any(re.match(r"&\s*nsum\b", each.code) for each in self._with_theory)
        return Chain(tuple(links), told, tuple(rules), found.minimal, products)

    def _text(self, switch: int) -> str:
        """The theory atoms of a requirement, with all their elements."""
        member = self._members.ground(switch)
        assert member
        evaluator, rule = Evaluator(self._answer, member.placed.call), member.placed.rule
        atoms = [each for each in (rule.head, *rule.body) if isinstance(each, Theory)]
        return " ".join([evaluator.theory(each, member.bindings, True)[0] for each in atoms])


def _in_order(variables: Mapping[int, Sequence[str]], names: Sequence[str]) -> list[tuple[int, str | None]]:
    """Walk from the named variables through the constraints. Each limits the variable by which it was reached."""
    mentioning: dict[str, list[int]] = {}
    for switch, own in variables.items():
        for name in own:
            mentioning.setdefault(name, []).append(switch)
    reached: dict[int, str | None] = {}
    stack = [(switch, name) for name in names[:1] for switch in mentioning.pop(name, ())]
    while stack:
        switch, name = stack.pop()
        if switch not in reached:
            reached[switch] = name
            stack += [(each, other) for other in variables[switch] for each in mentioning.pop(other, ())]
    return [*[(each, None) for each in variables if each not in reached], *reversed(reached.items())]

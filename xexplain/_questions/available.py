"""Answers `--available`: which atoms are forced, open or excluded, and by which inputs and requirements.

The inputs are left to the solver and then assumed, so one grounding serves every setting of them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, suppress
from functools import partial
from typing import TypeVar

from clingo import Symbol

from .._base import deadline, progress, stack
from .._base.records import NamedTuple
from .._base.terms import parse
from .._errors import InputError, Interrupted
from .._findings.available import Availability, OptionStatus
from .._findings.conflict import Conflict
from .._program.answer_set import AnswerSet, Scenario
from .._semantics.goals import Goal, GoalLiteral, goal_of
from .._semantics.patterns import patterns_of, select, unknown
from .._semantics.shown import showing
from .._semantics.voice import Voice
from .._variants.consequences import consequences
from .._variants.domain import Settled
from .._variants.goals import TermsAsAtoms, goal_literals
from .._variants.rewrites import TooLarge
from .._variants.switches import Breakable
from .._variants.variant import Opaque, Rewrite, Variant
from .conflict import OWN_CONTROL, clashing, described, forbidding
from .context import Context, undecided
from .edits import Inputs, are_named, externals, switched_facts

T = TypeVar("T")


class AvailableQuestion(NamedTuple):
    """The status of each atom or shown term that matches a pattern, whatever the cost."""

    pattern: str
    assumptions: Sequence[tuple[Symbol, bool]] = ()
    lazy: bool = False
    """Whether each reason is sought only when it is read, with a budget of its own. If not, all share one."""

    def ask(self, context: Context) -> Iterator[Availability]:
        context.options.need_answer_sets("--available")
        context.snapshotter.ground_once("--available")
        try:
            with progress.stage("available"):
                found = _Configurator(context, self).availability()
        except (Opaque, Interrupted) as error:
            found = Availability(self.pattern, ())
            found.complete, found.note = False, undecided(error)
        except TooLarge:
            deadline.check()
            raise InputError("the program grows too large if all these inputs may change: name fewer") from None
        yield found


class _Options(TermsAsAtoms):
    """The atoms and the shown terms of some predicates are all that is shown."""

    def before(self, variant: Variant) -> Iterable[str]:
        return [f"#show {name}/{arity}." for name, arity in self.predicates]


class _Configurator:
    """Holds the inputs and assumptions as they stood for one question, which may be read after they have changed."""

    def __init__(self, context: Context, question: AvailableQuestion) -> None:
        state, self._question = context.state, question
        self._externals, facts = externals(state), dict[str, bool]()
        self._rewrites: list[Rewrite] = [_Options(each.atom.signature for each in patterns_of(question.pattern))]
        if are_named(state, context.options.inputs):
            inputs = Inputs(state, context.options.inputs)
            self._externals = {each.atom: self._externals[each.atom] for each in inputs.all if each.kind == "external"}
            facts = {each.atom: each.true for each in inputs.all if each.kind == "fact"}
            self._rewrites += switched_facts(inputs, list(facts))
        values = state.scenario.externals
        self._facts = {atom: f"{state.rules.prefix}on({number})" for number, atom in enumerate(facts)}
        self._assumed = [GoalLiteral(str(atom), true) for atom, true in question.assumptions]
        given = {**facts, **{atom: bool(values[symbol]) for atom, symbol in self._externals.items()}}
        self._inputs = sorted([GoalLiteral(*each) for each in given.items()], key=lambda each: not each.true)
        scenario = Scenario({**values, **dict.fromkeys(self._externals.values())}, (), state.scenario.opaque)
        self._context = context.at(state._replace(scenario=scenario))
        self._settings: dict[Variant, dict[GoalLiteral, int]] = {}

    def _variant(self, *more: Rewrite) -> AbstractContextManager[Variant]:
        return self._context.variant(*more, *self._rewrites)

    def _literals(self, variant: Variant) -> dict[GoalLiteral, int]:
        """What to assume for each assumption and input, in the order in which `because` prefers them."""
        if variant not in self._settings:
            known = variant.kept.setdefault(_Configurator, {})
            for atom in self._externals.keys() - known.keys():
                known[atom] = variant.external(self._externals[atom])
            known = {**known, **{atom: variant.domain.literal(own) for atom, own in self._facts.items()}}
            pairs = [(each, abs(variant.domain.literal(each.atom))) for each in self._assumed]
            pairs += [(each, known[each.atom]) for each in self._inputs if known[each.atom]]
            self._settings[variant] = {each: x if each.true else -x for each, x in pairs if x or each.true}
        return self._settings[variant]

    def availability(self) -> Availability:
        context, pattern, note = self._context, self._question.pattern, None
        with self._variant() as variant:
            assumed = list(self._literals(variant).values())
            atoms = _matching(pattern, variant, context)
            with deadline.limit(context.budget):
                some = variant.some_answer(assumed)
            status: dict[str, str | None] = dict.fromkeys(atoms, None if some else "excluded")
            if some and not _decide(status, variant, assumed, some, context.budget):
                note = "The search was cut short, so some are undecided. --budget gives it more time."
            voice = Voice(some or Settled(variant.domain), context.options.muting, variant.domain)
            sentences, muted = voice.literals(atoms)
        found = Availability(pattern, [self._option(*each) for each in status.items()])
        found.complete = note is None
        found.clash = None if some else self._decided("", None, ())
        found.sentences, found.muted, found.full = sentences, muted, context.options.full
        found.note = " ".join(filter(None, [note, OWN_CONTROL * context.state.rules.program.shared])) or None
        with deadline.limit(context.budget):
            for each in () if self._question.lazy else filter(None, [found.clash, *found]):
                _ = each.conflict
        return found

    def _option(self, atom: str, status: str | None) -> OptionStatus:
        if status in ("open", None):
            return OptionStatus(atom, status)
        return self._decided(atom, status, (GoalLiteral(atom, status == "excluded"),))

    def _decided(self, atom: str, status: str | None, goal: Goal) -> OptionStatus:
        """For a goal that no answer set meets."""
        searches = partial(self._because, goal), partial(self._conflict, goal)
        return OptionStatus(atom, status, *[partial(self._when_read, each) for each in searches])  # type: ignore[arg-type]

    def _when_read(self, search: Callable[..., T], *arguments: object) -> T:
        if not self._question.lazy:
            return search(*arguments)
        with deadline.limit(self._context.options.time_limit), deadline.limit(self._context.budget), stack.room():
            return search(*arguments)

    def _because(self, goal: Goal) -> tuple[tuple[str, ...], bool]:
        with suppress(Interrupted), self._variant() as variant:
            settings = {literal: each for each, literal in self._literals(variant).items()}
            if found := clashing(variant, goal_literals(variant, goal), list(settings)):
                return tuple([str(settings[each]) for each in found.items]), found.minimal
        return tuple(dict.fromkeys(map(str, (*self._assumed, *self._inputs)))), False

    def _conflict(self, goal: Goal, because: Sequence[str]) -> Conflict:
        settings = tuple([GoalLiteral(each.removeprefix("not "), not each.startswith("not ")) for each in because])
        with suppress(Interrupted, Opaque, TooLarge):
            deadline.check()
            with self._variant(Breakable()) as variant:
                given = [*goal_literals(variant, goal), *[self._literals(variant).get(each) for each in settings]]
                if found := forbidding(variant, [each for each in given if each is not None]):
                    return described(variant, found.items, (*goal, *settings), self._context.options, found.minimal)
        return Conflict((), False)


def _matching(pattern: str, variant: Variant, context: Context) -> Sequence[str]:
    """The atoms that can be grounded. An atom that is spelt out is there even if it cannot."""
    state, predicates = context.state, dict.fromkeys(each.atom.signature for each in patterns_of(pattern))
    domain = AnswerSet(state.rules, state.spell, [atom for each in predicates for atom in variant.domain.members(each)])
    if found := select(domain, [pattern], False).roots:
        return found
    if not any(showing(state.rules, each) for each in predicates) and (hint := unknown(pattern, domain)):
        raise InputError(f"nothing matches '{pattern}': {hint}")
    with suppress(InputError):
        return [each.atom for each in goal_of(pattern, state) if parse(each.atom) is not None]
    return []


def _decide(
    status: dict[str, str | None], variant: Variant, assumed: Sequence[int], some: AnswerSet, seconds: float
) -> bool:
    """Fill in the statuses from the cautious and the brave consequences. Returns whether the time was enough."""
    facts = {atom for atom in status if variant.domain.literal(atom) < 0}
    for kind, decided, own in (("cautious", "forced", True), ("brave", "excluded", False)):
        atoms = [atom for atom in status if (atom in some.atoms) == own]
        estimate, complete = consequences(variant, kind, some, seconds / 2, assumed)
        found = facts.union(variant.spell(list(estimate)))  # clingo 5.8 leaves facts out on a few disjunctive programs
        status |= {atom: "open" if (atom in found) != own else decided if complete else None for atom in atoms}
    return None not in status.values()

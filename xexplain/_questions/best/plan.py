"""Answers `--near`: finds the answer set that is nearest to a plan, and says why each change is needed."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from clingo import Symbol

from ..._base import deadline, native, progress
from ..._base.deadline import GRACE_SECONDS
from ..._base.native import Handle
from ..._base.records import NamedTuple
from ..._base.terms import Signature, natural, signature, slashed
from ..._base.words import listed
from ..._errors import InputError, Interrupted
from ..._findings.conflict import Conflict
from ..._findings.near import PlanStep, Replanned
from ..._program.answer_set import AnswerSet, Plan, ProgramState
from ..._semantics.shown import shows_terms
from ..._semantics.variables import theory_cost, values_of
from ..._semantics.voice import Voice
from ..._variants.goals import term_rules
from ..._variants.objectives import Objective
from ..._variants.solver import Core, TooHeavy
from ..._variants.switches import Breakable
from ..._variants.values import UNBOUNDED, at_most_cost, extreme
from ..._variants.variant import Opaque, Rewrite, Variant
from ..audit import Shows, read_models, split_assignment
from ..conflict import OWN_CONTROL, clashing, described, forbidding, members_of
from ..context import Context
from .changes import add_sentences_of
from .search import fewest_changes, keeping, nearest, share
from .space import OF_CHOICES, AnswerSpace, Searchable


class _Terms(Rewrite):
    """Each shown term is the argument of an atom of our own, since a plan may have such terms."""

    def after(self, variant: Variant) -> Iterable[str]:
        return term_rules(variant, f"{variant.prefix}term")


def _rewrites(state: ProgramState) -> list[Rewrite]:
    return [_Terms()] * shows_terms(state.rules)


def _terms(variant: Variant, predicates: Collection[Signature]) -> dict[Signature, dict[Handle, int]]:
    """The shown terms of the predicates that can hold, each with its literal as `Domain` gives one."""
    marks, found = variant.domain.members((f"{variant.prefix}term", 1)), dict[Signature, dict[Handle, int]]()
    terms = native.handles([native.symbol(each).arguments[0] for each in marks])
    for term, text, literal in zip(terms, variant.spell(terms), marks.values()):
        if signature(text) in predicates:
            found.setdefault(signature(text), {})[term] = literal
    return found


def _literals(
    variant: Variant, predicates: Collection[Signature], as_terms: Collection[Signature]
) -> dict[Handle, int]:
    """The same with their atoms, except for those of the predicates that count only `as_terms`."""
    domain = variant.domain
    as_atoms = [each for each in domain.predicates if each in predicates and each not in as_terms]
    found = {atom: x for each in as_atoms for atom, x in domain.members(each).items()}
    for terms in _terms(variant, predicates).values():
        for term, literal in terms.items():
            both = found.get(term, literal), literal
            found[term] = min(both) if min(both) < 0 or both[0] == literal else variant.either([[x] for x in both])
    return found


class _PlanSpace(AnswerSpace):
    """The answer sets, seen from a plan that need not be one. Its predicates count as the chosen atoms do elsewhere."""

    def __init__(self, variant: Variant, context: Context) -> None:
        predicates, domain, shows = set(context.answer.spans), variant.domain, Shows(variant.rules)
        self.as_terms = frozenset(
            each
            for each, terms in _terms(variant, predicates).items()
            if each in domain.predicates
            and each not in shows
            and (domain.members(each).keys() - terms).isdisjoint(context.answer.handles)
        )
        self.planned = _literals(variant, predicates, self.as_terms)
        shown = [each for each in domain.predicates if each in shows and each not in predicates]
        self.others = {x: domain.literals[x] for each in shown for x in domain.members(each) if x in domain.literals}
        """The other shown atoms, which the plan says are false. It says nothing of the hidden ones."""
        super().__init__(variant, context)
        if context.state.rules.program.solve_option("opt_mode") != "ignore":
            self.levels = self.objective
        terms = [x for term, x in self.planned.items() if x > 0 and variant.domain.literals.get(term) != x]
        self.derived = [*self.nearness.derived, *terms]

    @cached_property
    def nearness(self) -> Objective:
        return self.ranked({**self.others, **self.planned}, self.planned)


class ReplanQuestion(NamedTuple):
    """The answer set with the fewest changes among a plan's predicates, and then the least cost. None if there is none.

    It takes as long as it must to find one. Each search for a better one then keeps to the budget.
    """

    plan: Sequence[str | Symbol]
    """Its atoms, or the paths of files whose last models have them."""
    assumptions: Sequence[tuple[Symbol, bool]] = ()

    def ask(self, context: Context) -> Iterator[AnswerSet]:
        context.options.need_answer_sets("--near")
        context.snapshotter.ground_once("--near")
        state = context.snapshotter.state()
        origin = AnswerSet(state.rules, state.spell, _read(self.plan, state))
        origin.scenario = state.scenario._replace(assumptions=self.assumptions)
        context = context.about(origin)
        try:
            with progress.stage("nearest"), context.variant(Searchable(), *_rewrites(state)) as variant:
                found = _replanned(_PlanSpace(variant, context), context.budget)
        except Opaque as error:
            raise InputError(f"the answer set nearest to a plan cannot be found: {error}") from None
        yield from filter(None, [found])


def _read(plan: Sequence[str | Symbol], state: ProgramState) -> list[Handle]:
    rules, symbols = state.rules, list[Symbol]()
    for each in plan:
        symbols += [each] if isinstance(each, Symbol) else read_models(each, rules.program.library, hidden=False)[-1]
    names = {name for name, _ in rules.predicates}
    atoms = list(dict.fromkeys(native.handles(split_assignment(symbols, names.__contains__)[0])))
    predicates = dict(zip(atoms, map(signature, state.spell(atoms))))
    if not shows_terms(rules) and (strange := set(predicates.values()).difference(rules.predicates)):
        rules.program.messages.warn(f"warning: the plan has {listed(_named(strange))}, which the program does not")
    return sorted(atoms, key=predicates.__getitem__)


def _named(predicates: Iterable[Signature]) -> tuple[str, ...]:
    return tuple(map(slashed, sorted(predicates)))


def _replanned(space: _PlanSpace, budget: float) -> AnswerSet | None:
    variant, minimized = space.variant, space.variant.theory.minimized
    held = [*variant.within_bound(), *at_most_cost(variant, minimized and minimized.initial)]
    found = keeping(space, held, space.as_here(space.planned))
    if isinstance(found, Core):
        return None
    found, is_nearest, is_cheapest = fewest_changes(space, held, found, budget)
    changes = [level for priority, level in space.nearness.levels.items() if priority >= OF_CHOICES]
    if theory_cost(found.answer) is not None:  # that ranks between the changes and the cost
        is_cheapest = False
        with suppress(TooHeavy):
            as_near = [*held, *variant.at_most(changes, [space.value(level, found) for level in changes])]
            with deadline.limit(budget):
                least = extreme(variant, variant.theory.objective, as_near, values_of(found.answer))
            if least.value is None:
                raise Opaque(UNBOUNDED)
            held += at_most_cost(variant, least.value)
            start = space.solve([*as_near, *held])
            assert not isinstance(start, Core)
            found, _, proven = fewest_changes(space, held, start, budget)
            is_cheapest = proven and not least.stopped
    if space.nearness.extended or space.others:
        with suppress(TooHeavy):
            values = [*[space.value(level, found) for level in changes], *found.cost]
            held += variant.at_most([*changes, *space.levels], values)
            found, _ = nearest(space, held, found, list(space.nearness.levels.values())[len(changes) :], share(budget))
    answer = found.answer
    if answer.theory_model:
        answer.theory_model = answer.theory_model._replace(cost=theory_cost(answer))
    answer.plan = Plan(
        space.true, space.chosen.keys(), is_nearest and not space.nearness.extended, is_cheapest, space.as_terms
    )
    if answer.rules.calls == 1:
        answer.is_fact = {atom: variant.domain.literals.get(atom, 0) < 0 for atom in answer.handles}
    return answer


class PlanChangesQuestion(NamedTuple):
    """How the answer differs from the plan that it was found for, what the plan breaks, and why each change is made."""

    def ask(self, context: Context) -> Iterator[Replanned]:
        answer, plan = context.answer, context.answer.plan
        if plan is None:
            raise InputError("this answer was not sought near a plan: give --near=FILE, or in the shell `near FILE`")
        predicates = set(map(signature, answer.spell(list(plan.atoms))))
        here = set(answer.handles).difference(*map(answer.handles_of, plan.as_terms)).union(answer.shown_handles)
        new, gone = list(here - plan.atoms), list(plan.atoms - here)
        add = {text: each for each, text in zip(new, answer.spell(new)) if signature(text) in predicates}
        remove = dict(zip(answer.spell(gone), gone))
        found = Replanned(tuple(sorted(add, key=natural)), tuple(sorted(remove, key=natural)), ())
        found.cost, found.nearest, found.proven = tuple(answer.cost), plan.nearest, plan.cheapest
        found.predicates, found.full = _named(predicates), context.options.full
        found.has_theory_cost = theory_cost(answer) is not None
        notes = [OWN_CONTROL * answer.rules.program.shared]
        if changes := {**{remove[text]: text for text in found.remove}, **{add[text]: text for text in found.add}}:
            found.choices = tuple([text for atom, text in changes.items() if atom in plan.chosen])
            try:
                with progress.stage("plan"), deadline.limit(context.budget):
                    variant = Variant(answer.state, Breakable(), *_rewrites(answer.state))
                    _Repairing(variant, _literals(variant, predicates, plan.as_terms), changes, context).tell(found)
                if answer.rules.program.cost_bound and answer.cost:
                    notes.append("Any change without a reason keeps to the bound on the cost that --opt-mode sets.")
                elif (minimized := answer.rules.program.theory.minimized) and minimized.initial is not None:
                    notes.append("Any change without a reason keeps to the initial bound of --minimize-variable.")
            except Interrupted:
                notes.append("The search for the reasons was cut short. --budget gives it more time.")
            with deadline.grace(GRACE_SECONDS):
                found.sentences, found.muted = Voice(answer, context.options.muting).literals(changes.values())
                bare = [atom for atom in found.add if atom in answer.atoms and atom not in found.sentences]
                add_sentences_of(found, bare, answer, context)
        found.note = " ".join(filter(None, notes)) or None
        yield found


class _Repairing:
    """Makes the changes one after another, each to mend something that the plan then breaks.

    The atoms that do not change are fixed for good, so the variant is of no use afterwards.
    """

    def __init__(self, variant: Variant, literals: dict[Handle, int], changes: dict[Handle, str], context: Context):
        assert context.answer.plan
        self._variant, self._options, planned = variant, context.options, context.answer.plan.atoms
        as_planned = {atom: x if atom in planned else -x for atom, x in literals.items() if x > 0}
        variant.require([x for atom, x in as_planned.items() if atom not in changes])
        self._waiting = {as_planned[atom]: text for atom, text in changes.items() if atom in as_planned}
        """The changes that are yet to be made, under the literals that hold until then."""
        self._settled = [text for atom, text in changes.items() if atom not in as_planned]
        """The changes that the grounder has made."""

    def tell(self, found: Replanned) -> None:
        """What has been added to the result stays if this is interrupted."""
        added, made = set(found.add), dict[int, int]()

        def step(atoms: Sequence[str], conflict: Conflict, after: Iterable[int] = ()) -> None:
            add, remove = ([atom for atom in atoms if (atom in added) == each] for each in (True, False))
            found.steps += (PlanStep(tuple(add), tuple(remove), conflict, tuple(sorted(set(after)))),)

        if self._settled:
            step(self._settled, Conflict(()))
        found.breaks = self._broken()
        waiting = dict(self._waiting)
        while waiting and (broken := forbidding(self._variant, [*made, *waiting])):
            causes = members_of(clashing(self._variant, members_of(broken), [*made, *waiting]))
            changed = [each for each in causes if each in waiting]
            conflict = described(self._variant, broken.items, (), self._options)
            step([waiting.pop(each) for each in changed], conflict, [made[each] for each in causes if each in made])
            made |= {-each: len(found.steps) - 1 for each in changed}
            if not changed:
                return

    def _broken(self) -> Conflict:
        """The fewest requirements that the plan breaks, once those of its changes are left open that rules refuse."""
        variant, waiting = self._variant, set(self._waiting)
        while refused := members_of(clashing(variant, (), sorted(waiting))):
            waiting -= set(refused)
        off = [-each for each in variant.switches]
        best = variant.best([[(each, 1) for each in off]], sorted(waiting), off)
        return described(variant, [-each for each in best.true] if best else (), (), self._options)

"""Finds the rule instances that could have derived a false atom, and what stopped each."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence

from ..._base import deadline
from ..._base.records import NamedTuple
from ..._findings.absence import Blocked
from ..._program.answer_set import AnswerSet
from ..._program.rules import Placed
from ..._read.plain import pattern_of
from ..._read.syntax import TRUE, Atom, Conditional, Literal, head_elements, variables
from ..._semantics.body import Evaluator
from ..._semantics.clauses import Clause, Hoister, clauses, clauses_deriving, head_match
from ..._semantics.failures import MOST_BLAMED, FailureFinder
from ..._semantics.join import Instance
from ..._semantics.terms import Bindings, unify
from ..._semantics.voice import Voice, asked_part

MOST_LISTED = 200
"""The most instances of one rule that are listed as blocked for one reason. The rest are counted."""
MOST_STEPS = 50_000
"""The most steps that the join of one rule's body may take."""
MOST_STEPS_AGAIN = 1_000
"""The same for a further join of it."""

_REASONS = {"choice": "not_chosen", "external": "not_chosen", "disjunction": "other_disjunct"}


class Attempt(NamedTuple):
    """A blocked instance, with the syntax that it came from. `literals` has the literal of each of its failures."""

    placed: Placed
    head: Atom | None
    instance: Instance
    literals: tuple[Literal, ...]
    blocked: Blocked
    clause: Clause | None = None


class Blocking:
    """Finds the ground rules that have an atom in their head but did not derive it in an answer set."""

    def __init__(self, answer: AnswerSet) -> None:
        self._answer = answer
        self.steps = 0.0

    def attempts(self, atom: str, more: Iterable[Placed] = ()) -> tuple[list[Attempt], int]:
        """The blocked instances in source order, and how many more there are. `more` are `#show` statements to try."""
        goal, found, omitted = pattern_of(atom), [], 0
        rules = [
            *clauses_deriving(atom, self._answer.rules),
            *[(placed, each) for placed in more for each in clauses(placed.rule)],
        ]
        deadline.check()
        self.steps += len(rules) // 8
        for placed, clause in rules:
            finder = FailureFinder(self._answer, placed.call, MOST_STEPS)
            listed, left = self._listed(finder, placed, clause, instances_for(finder, clause, goal, {}), MOST_LISTED)
            found += listed
            omitted += left + finder.work.exhausted
        return distinct(found), omitted

    def again(self, first: Attempt, goal: Atom, seed: Bindings, last: Sequence[Literal] = ()) -> list[Attempt]:
        """Other instances of the same rule: those with the seed's values, with some literals joined last."""
        assert first.clause
        finder = FailureFinder(self._answer, first.placed.call, MOST_STEPS_AGAIN)
        instances = instances_for(finder, first.clause, goal, seed, last)
        return self._listed(finder, first.placed, first.clause, instances, MOST_BLAMED)[0]

    def _listed(
        self, finder: FailureFinder, placed: Placed, clause: Clause, instances: Iterable[Instance], most: int
    ) -> tuple[list[Attempt], int]:
        """The first instances for each reason, and how many are left. The one that misses by least is among them."""
        kept: dict[str, list[Instance]] = {}
        omitted = 0
        for instance in instances:
            reason = "body" if instance.stops else _REASONS.get(clause.kind)
            if reason and len(kept.setdefault(reason, [])) < most:
                kept[reason].append(instance)
            elif reason:
                omitted += 1
                kept[reason][-1] = min(kept[reason][-1], instance, key=_distance)
        found = []
        for reason, instance in [(reason, each) for reason, some in kept.items() for each in some]:
            each = attempt(placed, clause.head, clause.body, instance)
            instead = () if instance.stops else _true_heads(finder, placed, instance)
            blocked = each.blocked._replace(reason=reason, instead=instead, external=clause.kind == "external")
            found.append(each._replace(blocked=blocked, clause=clause))
        self.steps += finder.work.done
        return found, omitted


def identity(blocked: Blocked) -> Hashable:
    """What two records of the same instance share."""
    return blocked.file, blocked.line, blocked.reason, frozenset(blocked.bindings.items()), *blocked.failed


def distinct(attempts: Iterable[Attempt]) -> list[Attempt]:
    """Each instance once, in source order."""
    found: dict[Hashable, Attempt] = {}
    for each in attempts:
        found.setdefault(identity(each.blocked), each)
    return sorted(found.values(), key=lambda each: each.placed.statement.position)


def _distance(instance: Instance) -> tuple[int, float]:
    return len(instance.failed), sum([float("inf") if each.gap is None else each.gap for _, each in instance.failed])


def instances_for(
    finder: FailureFinder,
    clause: Clause,
    goal: Atom,
    seed: Bindings,
    last: Sequence[Literal] = (),
    failing: bool = True,
) -> Iterator[Instance]:
    """The instances of a clause whose head can be the goal. `last` and `failing` are as for `FailureFinder`."""
    match = head_match(finder, clause.head, goal, seed)
    if match is None:
        return
    (bindings, equations), pairs = match, zip(clause.head.arguments, goal.arguments)
    checks = [each for each in clause.checks if not isinstance(each, Conditional)]  # those speak of other disjuncts
    fixed = [each for each in checks if all(name[0] == "#" for name in variables(each))]
    bound = [each for each in fixed if any(name in bindings for name in variables(each))]
    if next(finder.instances(bound, bindings, failing=False), None) is None:
        return
    open_ = [(head, wanted) for head, wanted in pairs if not isinstance(wanted, str)]
    checks += Hoister(2 * 10**6).defined([head for head, _ in open_])
    body = [*clause.body, *checks, *equations]
    for instance in finder.instances(body, bindings, failing, last):
        if all(unify(finder, finder.filled(head, instance.bindings), wanted, {}, []) for head, wanted in open_):
            yield instance


def attempt(placed: Placed, head: Atom | None, body: Sequence[Literal], instance: Instance) -> Attempt:
    """The record of an instance of a body, with its failures in the order of the source."""
    statement = placed.statement
    order = {id(literal): place for place, literal in enumerate(body)}
    in_order = sorted(instance.failed, key=lambda each: order.get(id(each[0]), len(order)))
    failed = {failure: literal for literal, failure in in_order}
    named = {name.rstrip("#"): value for name, value in instance.bindings.items() if name[0] != "#"}
    blocked = Blocked(
        statement.source.name,
        statement.line,
        statement.end_line,
        statement.label,
        {**placed.parameters, **named},
        "body",
        tuple(failed),
        tuple(dict.fromkeys(instance.atoms)),
    )
    return Attempt(placed, head, instance, tuple(failed.values()), blocked)


def worded(attempt: Attempt, voice: Voice, goal: str = "") -> Blocked:
    """The instance's record, with the sentences of its rule and atoms, and with what is muted marked."""
    blocked, instance = attempt.blocked, attempt.instance
    if not voice.concerns(attempt.placed.statement):
        return blocked
    named = [
        [*[each.subject] * (each.kind in ("missing", "late")), *each.missing, *each.present] for each in blocked.failed
    ]
    head = [(asked_part(attempt.head, goal), "")] if attempt.head and goal else []
    others = [atom for atoms in named for atom in atoms]
    said = voice.instance(
        attempt.placed, instance.bindings, instance.given, others, [*head, *[(TRUE, atom) for atom in blocked.instead]]
    )
    failed = [
        failure._replace(muted=said.gives_away(literal, failure.present if failure.kind == "aggregate" else atoms))
        for literal, failure, atoms in zip(attempt.literals, blocked.failed, named)
    ]
    atoms = dict.fromkeys([*blocked.given, *blocked.instead, *others])
    return blocked._replace(
        failed=tuple(failed),
        text=said.text,
        sentences={atom: text for atom in atoms if (text := voice.atom(atom).text)},
        muted=(*said.atoms, *[name for name in blocked.bindings if name in said.variables]),
    )


def _true_heads(evaluator: Evaluator, placed: Placed, instance: Instance) -> tuple[str, ...]:
    outer = {name: value for name, value in instance.bindings.items() if "#" not in name}
    atoms = [
        outcome.atom
        for atom, condition in head_elements(placed.rule.head)
        for outcome in evaluator.matches(atom, outer)
        if outcome.atom and evaluator.holds([*outcome.pending, *condition], outcome.bindings)
    ]
    return tuple(dict.fromkeys(atoms))[:MOST_BLAMED]

"""Answers `--rule` and `--why-allowed`: whether each statement fires, and what comes nearest."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from ..._base import deadline, progress
from ..._base.records import NamedTuple
from ..._base.terms import natural, term_of
from ..._errors import Interrupted
from ..._findings.absence import Blocked
from ..._findings.hints import Hint
from ..._findings.readings import reading
from ..._findings.rules import Fired, RuleCheck, RuleChecks
from ..._read.source import Block, Statement
from ..._semantics.body import Evaluator
from ..._semantics.failures import FailureFinder
from ..._semantics.goals import written_literals
from ..._semantics.join import Instance
from ..._semantics.patterns import resolved, select, unknown
from ..._semantics.terms import Bindings
from ..absence import Attempt, attempt, worded
from ..context import Context
from ..hints import hints_on
from .feeding import Feed, feeds
from .near_misses import NearMiss, NearMisses
from .statements import Trigger, requirements_on, seeds, statements_at, triggers

MOST_NEAREST = 10
MOST_FIRED = 10
MOST_COUNTED = 1000
"""How many of a statement's instances are kept if it does not fire and if it does, and how many are counted."""
MOST_ATOMS = 2000
"""How many of the atoms that match a pattern are looked for in the statements."""
MOST_STATEMENTS = 20
"""Once so many statements have been found, derived atoms are not followed any further."""


class WhyAllowedQuestion(NamedTuple):
    """Why no constraint or bound rejects the atoms that match a pattern, or one of several: `a(1), b(_)`."""

    pattern: str

    def ask(self, context: Context) -> Iterator[RuleChecks]:
        answer, prover = context.answer, context.prover()
        texts = [self.pattern] if self.pattern in answer.atoms else [x.atom for x in written_literals(self.pattern)]
        true: list[str] = []
        false: list[str] = []
        for text in texts:
            matches = select(prover.answer, [text], False).roots
            true += matches
            patterns = () if matches else resolved(text, answer.rules.constants)
            false += [Evaluator(answer).atom(each.atom, {}) for each in patterns]
        atoms, checker = [*true[:MOST_ATOMS], *false], _Checker(context, true)
        with progress.stage("why allowed"), deadline.limit(context.budget):
            checks = checker.on_atoms(atoms)
            with suppress(Interrupted):
                for level in feeds(atoms, answer):
                    checks += checker.on_derived(level, checks)
                    if len(checks) >= MOST_STATEMENTS:
                        break
        result = RuleChecks(self.pattern, checks, prover.view(context.options), True)
        result.hints = _hints(checks, context)
        result.atoms = tuple([atom for atom in true if not context.voice.muted(atom)])
        result.sentences = {atom: context.voice.text(atom) for atom in result.atoms[:MOST_NEAREST]}
        result.absent, result.note = tuple(false), next(filter(None, [unknown(text, answer) for text in texts]), None)
        yield result


def _hints(checks: Sequence[RuleCheck], context: Context) -> tuple[Hint, ...]:
    """The hints about the statements, and about the atoms for want of which they stay silent.

    That a statement has no instance is left out, since its nearest one says more.
    """
    failures = [each for check in checks for blocked in check.nearest for each in blocked.failed if not each.muted]
    missing = [each.subject for each in failures if each.kind == "missing"]
    found = hints_on(context, [(each.file, each.line) for each in checks], missing, idle=False) if checks else ()
    return tuple([each for each in found if each.kind != "heuristic" and each.form not in ("atom", "join")])


class RuleQuestion(NamedTuple):
    """Whether the statements at `FILE:LINE` fire."""

    place: str

    def ask(self, context: Context) -> Iterator[RuleChecks]:
        statements, checker = statements_at(self.place, context.answer.rules), _Checker(context, ())
        with progress.stage("rule"), deadline.limit(context.budget):
            checks = [checker.of_statement(*each) for each in statements]
        yield RuleChecks(self.place, checks, context.prover().view(context.options))


class _Checker:
    """Checks statements against one answer set. Where time runs out, it gives what it has."""

    def __init__(self, context: Context, asked: Sequence[str]) -> None:
        self._answer, self._asked = context.answer, set(asked)
        self._voice = context.voice

    def of_statement(self, statement: Statement, block: Block) -> RuleCheck:
        all_ = list(triggers(statement, block, self._answer.rules))
        check = self._blank(statement, all_)
        if not self._answer.rules.groundings_of(block):
            return check._replace(part=term_of(block.part.name, list(block.part.parameters)))
        fired: list[tuple[Trigger, Instance]] = []
        try:
            for each in all_ if check.kind != "constraint" else ():  # an answer set breaks no constraint
                instances = FailureFinder(self._answer, each.placed.call).instances(each.body, {}, failing=False)
                fired.extend((each, instance) for instance in islice(instances, MOST_COUNTED - len(fired)))
        except Interrupted:
            check = check._replace(fires=None, complete=False)
        if not fired:
            return self._with_nearest(check, [(each, [{}]) for each in all_])[1]
        with deadline.grace(1):
            shown = tuple([self._fired(*each) for each in fired[:MOST_FIRED]])
        complete = check.complete and len(fired) < MOST_COUNTED
        return check._replace(fires=True, fired=shown, instances=len(fired), complete=complete)

    def on_atoms(self, atoms: Sequence[str], known: Collection[tuple[str, int, str]] = ()) -> list[RuleCheck]:
        """The constraints and bounds that mention the atoms and are not `known`, those first that come nearest."""
        answer, found = self._answer, []
        for statement, block in requirements_on(atoms, answer.rules):
            if (*statement.place[:2], statement.one_line) not in known:
                all_ = triggers(statement, block, answer.rules, bounds=True)
                if seeded := [(each, values) for each in all_ if (values := seeds(each, atoms, answer))]:
                    distance, check = self._with_nearest(self._blank(statement, [each for each, _ in seeded]), seeded)
                    found.append(((*distance[:3], check.kind == "bound", *distance[3:4]), check))
        return [check for _, check in sorted(found, key=lambda each: each[0])]

    def on_derived(self, level: Sequence[Feed], earlier: Sequence[RuleCheck]) -> list[RuleCheck]:
        """The further requirements on what some rules derive, each with the rule on the way that stays silent."""
        found: list[RuleCheck] = []
        for feed in level:
            known = {(each.file, each.line, each.rule) for each in (*earlier, *found)}
            self._asked.update(feed.atoms)
            checks = self.on_atoms(feed.atoms, known)
            found += [each._replace(through=feed.through) for each in checks]
            for trigger, values in feed.silent if checks else ():
                statement = trigger.placed.statement
                if (*statement.place[:2], statement.one_line) not in known:
                    _, check = self._with_nearest(self._blank(statement, [trigger]), [(trigger, values)])
                    found.append(check._replace(nearest=tuple(map(_as_allowed, check.nearest))))
        return found

    def _blank(self, statement: Statement, all_: Sequence[Trigger]) -> RuleCheck:
        kind = all_[0].kind if all_ else statement.kind
        return RuleCheck(
            *statement.place, statement.label, kind, statement.one_line, False, muted=self._voice.may_mute(statement)
        )

    def _with_nearest(
        self, check: RuleCheck, seeded: Sequence[tuple[Trigger, Sequence[Bindings]]]
    ) -> tuple[tuple[int, ...], RuleCheck]:
        misses: list[NearMiss] = []
        complete = check.complete
        try:
            for trigger, values in seeded:
                deadline.check()
                search = NearMisses(self._answer, trigger.placed, trigger.body, self._asked)
                misses.extend(search.from_seeds(values))
                complete &= search.complete
        except Interrupted:
            complete = False
        misses.sort(key=lambda each: (each.distance, natural(" ".join(each.attempt.blocked.given))))
        with deadline.grace(1):
            nearest = tuple([worded(each, self._voice) for each in islice(_distinct(misses), MOST_NEAREST)])
        if check.kind == "constraint":
            nearest = tuple(map(_as_allowed, nearest))
        return misses[0].distance if misses else (2,), check._replace(nearest=nearest, complete=complete)

    def _fired(self, trigger: Trigger, instance: Instance) -> Fired:
        atom = Evaluator(self._answer).atom(trigger.head, instance.bindings) if trigger.head else None
        muted = atom is not None and self._voice.muted(atom)
        tried = attempt(trigger.placed, None if muted else trigger.head, trigger.body, instance)
        told = worded(tried, self._voice, atom or "")
        sentences = {
            **told.sentences,
            **({atom: self._voice.text(atom)} if atom in self._answer.atoms and atom else {}),
        }
        hidden = (*told.muted, *([atom, *told.bindings] if atom and muted else []))
        return Fired(told.bindings, told.given, atom, () if muted else told.text, sentences, hidden)


def _as_allowed(blocked: Blocked) -> Blocked:
    """In a constraint, the bounds of an aggregate say what is rejected, and not what is allowed."""
    failed = [each._replace(rejects=True) for each in blocked.failed]
    return blocked._replace(failed=tuple([each._replace(reading=reading(each)) for each in failed]))


def _distinct(misses: Sequence[NearMiss]) -> Iterator[Attempt]:
    """Those that fail in as few literals as the first, less any that repeats another or only swaps its atoms' roles."""
    seen: set[Hashable] = set()
    for distance, each in misses:
        given, instead = each.blocked.given, each.blocked.instead
        keys = [frozenset([*given, *[failure.literal for failure in each.blocked.failed]])]
        keys += [frozenset([*given, *instead])] * bool(given and instead)
        if distance[:2] == misses[0].distance[:2] and seen.isdisjoint(keys):
            yield each
        seen.update(keys)

"""Has clingo ground the tracing rules against an answer set."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import groupby

from clingo import Control, Function

from .._base import deadline, native, progress
from .._base.native import Handle
from .._base.terms import Signature, term_of
from .._errors import XexplainError
from .._program.answer_set import AnswerSet
from .rows import RowReader
from .rules import TracingRules
from .support import Origin, Support
from .template import Template


class Grounder:
    """Grounds tracing rules against an answer set. An observer collects each shown atom once: that is a row."""

    def __init__(self, answer: AnswerSet) -> None:
        self._answer = answer
        errors: list[str] = []
        self._errors = errors
        self._rows: list[Handle] = []
        self._control = Control(["--warn=none"], logger=lambda _, message: errors.append(message))
        self._observer = native.ShownAtoms(self._control, self._rows)
        self._control.add("#show.")
        with self._observer:
            self._control.ground([("base", [])])
        self._loaded: set[Signature] = set()
        self._parts = 0

    def load(self, predicates: Iterable[Signature]) -> None:
        """Make the true atoms of the predicates facts."""
        new = sorted(set(predicates) - self._loaded)
        self._loaded.update(new)
        self.state([handle for predicate in new for handle in self._answer.handles_of(predicate)])

    def state(self, handles: Sequence[Handle]) -> None:
        if handles:
            with self._observer:
                native.add_facts(self._control, handles)

    def need(self, seeds: Mapping[str, Sequence[str]]) -> None:
        """Seed the guards: state the arguments of true atoms as facts of the named `need` predicates."""
        atoms = self._answer.atoms
        facts = [Function(name, native.symbol(atoms[atom]).arguments) for name, each in seeds.items() for atom in each]
        self.state(native.handles(facts))

    def run(self, rules: Iterable[str]) -> Iterator[list[str]]:
        """Ground the rules, and give the new rows as text, a chunk at a time."""
        functions, prefix = self._answer.rules.functions, self._answer.rules.prefix
        self._parts += 1
        part = f"part{self._parts}"
        try:
            self._control.add(part, [f"{prefix}f", f"{prefix}v"], "\n".join(rules))
            with self._observer:
                self._control.ground([(part, [Function("\n"), Function("\n\n")])], functions.replayer())
        except RuntimeError as error:
            raise XexplainError(
                f"internal error: the rules could not be traced: {error}\n{''.join(self._errors)}"
            ) from None
        rows = self._rows.copy()
        self._rows.clear()
        return native.spell(rows)


class Instantiator:
    """Has the grounder find all the instances of some templates, or only those that some atoms need."""

    def __init__(self, answer: AnswerSet) -> None:
        self.unguarded: set[Origin] = set()
        """The templates that were traced whole, and so passed no need on to their premises."""
        self._answer = answer
        self._rows = RowReader(answer)
        self._staged: set[Template] = set()
        self._numbers: dict[Signature, int] = {}
        self._last_round: list[str] = []
        self._rounds = 0
        self._elaborate = False
        self._latest: dict[Signature, int] = {}

    @cached_property
    def _grounder(self) -> Grounder:
        return Grounder(self._answer)

    def take(self, atom: str) -> list[Support]:
        """The supports that were found for an atom."""
        found = self._rows.found.pop(atom, None)
        if found is None:
            return []
        return list(filter(None, map(self._rows.complete, found))) if self._elaborate else found

    def can_guard(self, templates: Sequence[Template]) -> bool:
        return bool(templates) and all(map(self._settled, templates))

    def _settled(self, template: Template) -> bool:
        """Whether the rule saw every true atom that it mentions, so that the order of ground calls is of no account."""
        answer = self._answer
        if not answer.staged:
            return True
        for predicate in template.mentioned - self._latest.keys():
            self._latest[predicate] = max(map(answer.first_call, answer.handles_of(predicate)), default=0)
        return all(self._latest[predicate] <= template.placed.call for predicate in template.mentioned)

    def whole(self, templates: Sequence[Template]) -> None:
        """Trace every instance of the templates, with no guard."""
        self.unguarded.update(templates)
        settled = [template for template in templates if self._settled(template)]
        if settled:
            self._grounder.load(predicate for template in settled for predicate in template.mentioned)
            self._run(self._grounder, settled, {}, [])
        if len(settled) < len(templates):
            self._call_by_call([template for template in templates if not self._settled(template)])

    def _call_by_call(self, templates: list[Template]) -> None:
        """Repeat the ground calls in order, stating each atom only once it had been made."""
        answer, grounder = self._answer, Grounder(self._answer)
        predicates = sorted({predicate for template in templates for predicate in template.mentioned})
        handles = sorted(
            [h for each in predicates for h in answer.handles_of(each)], key=answer.first_call, reverse=True
        )
        for call, group in groupby(sorted(templates, key=lambda t: t.placed.call), lambda t: t.placed.call):
            seen = []
            while handles and answer.first_call(handles[-1]) <= call:
                seen.append(handles.pop())
            grounder.state(seen)
            self._run(grounder, list(group), {}, [])

    def guarded(self, reached: Mapping[Signature, Sequence[Template]], seeds: Mapping[Signature, list[str]]) -> None:
        """Trace the instances that the seeds need, through the reached predicates."""
        self._rounds += 1
        prefix, round = self._answer.rules.prefix, self._rounds
        needs = {predicate: self._numbers.setdefault(predicate, len(self._numbers)) for predicate in reached}
        templates = [template for each in reached.values() for template in each]
        self._grounder.load(predicate for template in templates for predicate in template.mentioned)
        self._grounder.need({f"{prefix}n{round}_{needs[predicate]}": atoms for predicate, atoms in seeds.items()})
        self._run(self._grounder, templates, needs, self._last_round)
        self._last_round = []
        for (_, arity), number in needs.items():  # what one round needed, later rounds need not again
            arguments = [f"X{i}" for i in range(arity)]
            old, new = term_of(f"{prefix}o{number}", arguments), term_of(f"{prefix}n{round}_{number}", arguments)
            self._last_round.append(f"{old} :- {new}.")

    def _run(
        self, grounder: Grounder, templates: Iterable[Template], needs: Mapping[Signature, int], first: list[str]
    ) -> None:
        rules, prefix = list(first), self._answer.rules.prefix
        for template in templates:
            kept = template.placed.statement.kept
            if (template, prefix) not in kept:
                kept[template, prefix] = TracingRules(template, prefix)
            text, key = kept[template, prefix], self._rows.key(template)
            if template not in self._staged:
                self._staged.add(template)
                rules.append(text.stage(key))
            rules += text.trace(key, self._rounds, needs)
            self._elaborate |= bool(template.groups or template.theories)
        for chunk in grounder.run(rules):
            deadline.check()
            progress.tally("trace", "ground rules and elements", len(chunk))
            self._rows.read(chunk)

"""A Control that only grounds: an answer set's atoms and tracing rules in, rows of text out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from clingo import Control, Function

from .._base import native
from .._base.native import Handle
from .._base.terms import Signature
from .._errors import XexplainError
from .._program.answer_set import AnswerSet


class Grounder:
    """Grounds tracing rules against an answer set. An observer collects each shown atom once: that is a row."""

    def __init__(self, answer: AnswerSet) -> None:
        self._answer = answer
        errors: list[str] = []
        self._errors = errors
        self._rows: list[Handle] = []
        self._control = Control(["--warn=none"], logger=lambda _, message: errors.append(message))
        self._observer = native.collect_shown(self._control, self._rows)
        self._control.add("#show.")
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
            native.add_facts(self._control, handles)

    def need(self, seeds: Mapping[str, Sequence[str]]) -> None:
        """Seed the guards: state the arguments of true atoms as facts of the named `need` predicates."""
        atoms = self._answer.atoms
        facts = [Function(name, native.symbol(atoms[atom]).arguments) for name, each in seeds.items() for atom in each]
        self.state(native.handles(facts))

    def run(self, rules: Iterable[str]) -> Iterator[list[str]]:
        """Ground the rules, and give the new rows as text, a chunk at a time."""
        functions, prefix = self._answer.rule_index.functions, self._answer.rule_index.prefix
        self._parts += 1
        part = f"part{self._parts}"
        try:
            self._control.add(part, [f"{prefix}f", f"{prefix}v"], "\n".join(rules))
            self._control.ground([(part, [Function("\n"), Function("\n\n")])], functions.replayer())
        except RuntimeError as error:
            raise XexplainError(
                f"internal error: the rules could not be traced: {error}\n{''.join(self._errors)}"
            ) from None
        rows = self._rows.copy()
        self._rows.clear()
        return native.spell(rows)

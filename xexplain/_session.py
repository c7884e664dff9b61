"""One program and one Control, with all that is kept between questions. Both fronts work through this."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from typing import TYPE_CHECKING

from clingo import Control

from ._base.deadline import Assumptions
from ._base.options import Options
from ._errors import InputError
from ._program.answer_set import AnswerSet
from ._program.messages import Logger
from ._program.program import Parts, Program
from ._program.snapshotter import Snapshotter
from ._program.solving import Increments, Selection, Snapshot
from ._search.prover import Prover

if TYPE_CHECKING:
    from ._findings import Conflict
    from ._questions.conflict.question import Diagnosis
    from ._search.extensions import Extensions


class Session:
    def __init__(self, program: Program, options: Options, logger: Logger | None = None) -> None:
        self.program = program
        self.monitor = program.monitor
        self.options = options
        self.snapshotter = Snapshotter(program)
        self.last_only = False
        """Whether only the last model of a solve call is an answer, as under `--quiet=1`."""
        self.selection: Selection | None = None
        """That of the latest solve call, which knows its verdict."""
        self.unsolved: Diagnosis | None = None
        """For the program as it stood at the latest solve call, where a script may have changed it since."""
        self._logger = logger
        self._extensions: dict[Sequence[str], tuple[Extensions, str]] = {}
        self._first: Prover | None = None
        self._diagnosis: Diagnosis | None = None

    @property
    def result(self) -> str:
        return self.selection.result if self.selection else "UNKNOWN"

    def ground(self, parts: Parts = (("base", ()),), context: object = None) -> None:
        self.program.ground(parts, context)
        self.snapshotter.grounded()

    def ground_once(self, purpose: str) -> None:
        """Ground `base`, unless the user has grounded."""
        if not self.program.calls:
            if self.program.incmode:
                raise InputError(f"{purpose} needs one ground program, which `#include <incmode>.` does not give")
            self.ground()

    def answer_sets(self, assumptions: Assumptions = ()) -> Generator[AnswerSet, None, None]:
        """Solve, after grounding as clingo would if the user has not."""
        control = self.program.control
        if self.options.semantics != "stable":
            from ._variants.justified import Wider

            self.ground_once(f"{self.options.semantics} semantics")
            wider = Wider(self.snapshotter, self.options.semantics)
            yield from self.select(wider.control, wider.snapshot).run(wider.control, self.monitor, assumptions)
        elif self.program.incmode and not self.program.calls:
            for _ in Increments(self.program, self.ground).steps(lambda: self.result):
                yield from self.select(control, self.snapshotter.snapshot).run(control, self.monitor, assumptions)
        else:
            selection = self.select(control, self.snapshotter.snapshot)
            self.ground_once("solving")
            yield from selection.run(control, self.monitor, assumptions)

    def select(self, control: Control, snapshot: Snapshot) -> Selection:
        self.selection = Selection(control, snapshot, self.last_only)
        return self.selection

    def explaining(self, answer: AnswerSet, options: Options) -> Prover:
        """The stages for an answer set. Those of the first lend it what does not vary."""
        first = self._first
        if first and first.answer.rule_index is answer.rule_index and answer.rule_index.calls == 1:
            alike = first.answer.scenario == answer.scenario and not self.program.shared
            return Prover(answer, options, self.extensions, first if alike else None)
        self._first = Prover(answer, options, self.extensions)
        return self._first

    def extensions(self, paths: Sequence[str]) -> tuple[Extensions, str]:
        """Extension files, read once, and the program's constants that they use."""
        if paths not in self._extensions:
            from ._search.extensions import Extensions

            extensions = Extensions(paths, self._logger, self.options.scripts, self.program.library)
            self._extensions[paths] = extensions, extensions.constants(self.program)
        return self._extensions[paths]

    def diagnosis(self, answer: AnswerSet | None = None) -> Diagnosis:
        """For the program as it stood for an answer, or as it stands."""
        from ._questions.conflict.question import Diagnosis

        rule_index = answer.rule_index if answer else self.snapshotter.rule_index
        scenario = answer.scenario if answer else self.snapshotter.scenario()
        known = self._diagnosis
        if known is None or known.rule_index is not rule_index or known.scenario != scenario:
            self._diagnosis = known = Diagnosis(rule_index, scenario, self.snapshotter.spell, self.options)
        return known

    def conflict(self) -> Conflict:
        """Why the latest solve call found nothing."""
        return (self.unsolved or self.diagnosis()).conflict()

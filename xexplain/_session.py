"""One program and its Control: solves it, runs each question, and keeps what later questions can use again."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Generator, Hashable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, TypeVar

from clingo import Control, Symbol

from ._base import deadline, stack
from ._base.deadline import Deadline
from ._base.language import ENGLISH, Language
from ._base.options import BUDGET, Options
from ._base.progress import Progress, Statistics
from ._base.solve_call import Assumptions, is_stuck
from ._base.terms import Signature
from ._errors import Interrupted, XexplainError
from ._graph import Background, Displayed
from ._program.answer_set import AnswerSet, ProgramState
from ._program.messages import Logger
from ._program.program import Parts, Program
from ._program.snapshotter import Snapshotter
from ._program.solving import Increments, Selection, Snapshot
from ._read.syntax import derived
from ._search.prover import Prover
from ._semantics import clingo_faults
from ._semantics.patterns import check_annotations
from ._semantics.voice import Voice

if TYPE_CHECKING:
    from ._findings.edits import WhatIf
    from ._findings.shortage import Shortage
    from ._questions.context import Question
    from ._search.extensions import Extensions
    from ._variants.drafts import Draft
    from ._variants.variant import Rewrite, Variant

T = TypeVar("T")
_MOST_REGROUNDED = 5000
_COUNTING_SECONDS = 2.5
"""After a time limit or an interrupt, the time that is left for finding a shortage."""


class KeptAnswer:
    """An answer set that questions are asked about, with its number. It keeps its prover for as long as it lives."""

    def __init__(self, answer_set: AnswerSet, number: int, first: AnswerSet | None = None) -> None:
        self.answer_set, self.number, self.first = answer_set, number, first
        self.prover: Prover | None = None


class _CheckingSnapshotter(Snapshotter):
    """After each ground call it refuses oversized annotations, and turns off preprocessing that could go wrong."""

    doubtful: Sequence[Signature] = ()
    """The predicates whose atoms the grounder may have derived wrongly. A large program is not searched for them."""

    def ground(self, parts: Parts = (("base", ()),), context: object = None) -> None:
        super().ground(parts, context)
        check_annotations(self.program)
        rules, small = self.rules, self.program.atom_count <= _MOST_REGROUNDED
        recursive = small and clingo_faults.may_get_auxiliary_cycle(rules)
        suspects = clingo_faults.with_recursive_conditions(rules) if recursive else ()
        self.doubtful = list(dict.fromkeys([head for s in suspects for rule in s.rules for head in derived(rule)]))
        asp: Any = self.program.control.configuration.asp
        if asp.eq != "0" and self._preprocessing_may_err(small, recursive):
            asp.eq = "0"
        if self.program.shared:  # its owner may solve without us
            self.seal()

    def _preprocessing_may_err(self, small: bool, recursive: bool) -> bool:
        """It takes a second grounding to tell what a recursion becomes, so a large program is judged by its text."""
        if clingo_faults.has_disjunction_or_edge(self.rules):
            return True
        if not small:
            return clingo_faults.may_get_disjunction(self.rules)
        if not recursive:
            return False
        from ._variants.preprocessing import endangers_preprocessing

        return endangers_preprocessing(self.state())


class Session:
    """Every front works through one of these: `answer_sets` solves, and `ask` runs a question.

    With `last_only`, only the last model of a solve call is an answer. `audits` says that answers must be able to list
    their hidden atoms. Threads may ask about answers at the same time; to change or solve the program is for one
    thread at a time.
    """

    def __init__(
        self,
        program: Program,
        options: Options,
        logger: Logger | None = None,
        *,
        last_only: bool = False,
        audits: bool = True,
        statistics: Statistics | None = None,
    ) -> None:
        self.program, self.options = program, options
        if options.minimize_variable is not None:
            from ._program.minimizing import minimized

            program.theory.minimize(minimized(str(options.minimize_variable), program.theory))
        self.snapshotter = _CheckingSnapshotter(program, audits)
        self.statistics = statistics or Statistics()
        self.selection: Selection | None = None
        """That of the latest solve call, which knows its verdict."""
        self.unsolved: ProgramState | None = None
        """The program as it stood at a solve call that found nothing, where a script may have changed it since."""
        self.solve_seconds = 0.0
        """How long the latest `answer_sets` has been grounding and solving."""
        self.out_of_time = False
        """Whether it was ended by the option `solve_time`."""
        self.what_if: Callable[[tuple[str, AnswerSet | None], Options], WhatIf] | None = None
        """If the program is an edited one: takes its verdict and first answer, and says what the edits changed."""
        self.near: Callable[[], AnswerSet | None] | None = None
        """If set, it gives an answer set of another program. The first answer here is then the nearest to that."""
        self.first: AnswerSet | None = None
        """The first answer of the latest `answer_sets`."""
        self._logger, self._last_only = logger, last_only
        self._caches = threading.RLock()
        self._extensions: dict[Sequence[str], tuple[Extensions, str]] = {}
        self._first: Prover | None = None
        self._idle: tuple[object, dict[Sequence[Rewrite], list[Variant]]] = None, {}
        self._memory: tuple[object, dict[Hashable, Any]] = None, {}
        self._languages = {"en": ENGLISH}
        program.functions.language = self.language(options)

    @property
    def result(self) -> str:
        """clingo's word for the latest solve call."""
        return self.selection.result if self.selection else "UNKNOWN"

    def answer_sets(
        self, assumptions: Assumptions = (), plan: Sequence[str | Symbol] | None = None
    ) -> Generator[AnswerSet, None, None]:
        """Solve, after grounding as clingo would if the user has not. At `solve_time` the best model so far is last.

        With a plan, by default that of the option `near`, the only answer is the nearest to it.
        """
        self.solve_seconds, self.out_of_time, self.selection = 0.0, False, None
        with closing(self._answer_sets(assumptions, (self.options.near or None) if plan is None else plan)) as found:
            spent = 0.0  # on solving alone
            self.first = own_first = None
            while True:
                start, most = time.monotonic(), self.options.solve_time
                if most and not self.program.incmode:
                    self.snapshotter.ground_once("solving")
                grounded = time.monotonic()
                try:
                    with deadline.limit(max(most - spent, 1e-9) if most else None):
                        answer = next(found, None)
                except Interrupted:
                    deadline.check()
                    answer, self.out_of_time = None, True
                except RuntimeError as error:
                    if not self.program.theory.solver or isinstance(error, RecursionError):
                        raise
                    from ._program.theory_fault import located

                    raise located(self.program, error) from error
                spent += time.monotonic() - grounded
                self.solve_seconds += time.monotonic() - start
                if answer is None:
                    return
                self._prove_doubtful(answer)
                if own_first is None:
                    own_first, answer = answer, self._nearest(answer)
                    self.first = answer
                elif self.first and self.first is not own_first and set(answer.handles) == set(self.first.handles):
                    answer = own_first  # the two change places
                yield answer

    def _prove_doubtful(self, answer: AnswerSet) -> None:
        """Raise `Unfounded`, and so give no answer, if the grounder has let a rule fire whose body is false."""
        atoms = [atom for predicate in self.snapshotter.doubtful for atom in answer.of(predicate)]
        if atoms and answer.stable is not False:
            with suppress(Interrupted), stack.room():
                Prover(answer).labels(atoms)

    def _nearest(self, answer: AnswerSet) -> AnswerSet:
        origin, setting = self.near() if self.near and not answer.plan else None, self.program.solve_option
        if origin is None or (setting("project") != "no" and setting("models") not in ("-1", "1")):
            return answer  # another answer set in its place could repeat a later projection
        from ._questions.best.near import NearestQuestion

        return next(self.ask(NearestQuestion(frozenset(origin.handles)), KeptAnswer(answer, 1)))

    def _answer_sets(
        self, assumptions: Assumptions, plan: Sequence[str | Symbol] | None
    ) -> Generator[AnswerSet, None, None]:
        control, snapshotter = self.program.control, self.snapshotter
        if plan is not None:
            from ._questions.best.plan import ReplanQuestion

            if nearest := next(self.ask(ReplanQuestion(plan, snapshotter.named(assumptions))), None):
                selection = self.select(control, snapshotter.snapshot)
                selection.result, selection.models, selection.solved = "SATISFIABLE", 1, nearest.state
                yield nearest
                return
        snapshotter.asked = [each for each in assumptions if not isinstance(each, int)]
        if self.options.semantics != "stable":
            from ._variants.justified import JustifiedModels

            snapshotter.ground_once(f"{self.options.semantics} semantics")
            models = JustifiedModels(snapshotter.state(), self.options.semantics)
            yield from self.select(models.control, models.snapshot).run(models.control, assumptions)
        elif self.program.incmode and not self.program.calls:
            for _ in Increments(self.program, snapshotter.ground).steps(lambda: self.result):
                snapshotter.seal()
                yield from self.select(control, snapshotter.snapshot).run(control, assumptions, self.program.theory)
        else:
            selection = self.select(control, snapshotter.snapshot)
            snapshotter.ground_once("solving")
            snapshotter.seal()
            yield from selection.run(control, assumptions, self.program.theory)

    def select(self, control: Control, snapshot: Snapshot) -> Selection:
        """Begin a solve call."""
        self.selection = Selection(control, snapshot, self._last_only, self.selection)
        return self.selection

    def shortage_after_stop(self, options: Options, hurry: bool, spent: Progress) -> Shortage | None:
        """A count that shows that there is no answer set, where solving ended without a verdict.

        A program that takes steps may have an answer set at a later one. In a `hurry`, one that was slow to ground is
        left alone, since nothing could stop the grounder.
        """
        from ._questions.conflict.question import ShortageQuestion

        program = self.program
        if not (self.selection and program.calls) or program.incmode or "main" in program.functions.namespace:
            return None
        if hurry and (spent.activity == "ground" or spent.statistics.seconds.get("ground", 0) > _COUNTING_SECONDS / 2):
            return None
        with suppress(XexplainError), deadline.grace(_COUNTING_SECONDS):
            options = options._replace(time_limit=_COUNTING_SECONDS) if hurry else options
            return next(self.ask(ShortageQuestion(), None, options), None)
        return None

    def sources(self, options: Options) -> Mapping[str, str]:
        """The text of each source, less what is muted."""
        from ._semantics.redaction import public_sources

        return public_sources(self.program, options.muting)

    def deadline(self, seconds: float | None = None) -> Deadline:
        """A deadline for one piece of work. It ends with the one that is active, if there is one."""
        outer = deadline.current()
        return Deadline(seconds, outer, None if outer else Progress(self.statistics))

    def ask(
        self,
        question: Question[T],
        answer: KeptAnswer | None = None,
        options: Options | None = None,
        own: Deadline | None = None,
    ) -> Generator[T, None, None]:
        """The question's results, each found when it is asked for, and each within the options' time limit.

        Without an answer it is about the program. Pass `own`, from `deadline`, to watch or cancel this question alone.
        """
        context = _Context(self, answer, options or self.options, own or self.deadline())
        results = iter(question.ask(context))
        while True:
            context.deadline.restart(context.options.time_limit)
            with context.deadline.active(), stack.room():
                result = next(results, None)
            if result is None:
                return
            yield self.linked(result, context.options, answer)

    def linked(self, result: T, options: Options, answer: KeptAnswer | None = None) -> T:
        """The result, with what its letter needs: the language, the logger, and an answer set that has sentences."""
        rules, examine = answer and answer.answer_set.rules, None
        if answer and rules and (rules.has_sentences or "trace_not" in rules.annotations):
            examine = partial(self._examine, answer, options, [])
        background = Background(self.language(options), self.program.messages.warn, examine)
        parts = [result, *[getattr(result, name, None) for name in ("proofs", "proof", "why_not", "conflict")]]
        for each in [each for each in parts if isinstance(each, Displayed)]:
            object.__setattr__(each, "_background", background)  # some results are frozen
        return result

    def _examine(self, answer: KeptAnswer, options: Options, kept: list[Any], atom: str, goal: str | None) -> object:
        from ._questions.absence.circumstances import Inquiry

        kept[:] = kept or [Inquiry(answer.answer_set, options.muting)]
        with self.deadline(options.time_limit).active(), stack.room():
            return kept[0].of(atom, goal)

    def language(self, options: Options) -> Language:
        """The language that the options name. A catalogue is read once."""
        if options.language not in self._languages:
            from ._read.catalogues import language_named

            library = self.program.library
            self._languages[options.language] = language_named(options.language, library.contents if library else {})
        return self._languages[options.language]

    def prover(self, answer: KeptAnswer) -> Prover:
        """The prover of the first answer lends later ones what does not vary."""
        with deadline.holding(self._caches):
            if answer.prover is None:
                ours, first = answer.answer_set, self._first
                if not (first and first.answer.rules is ours.rules and ours.rules.calls == 1):
                    first = None
                alike = first and first.answer.scenario == ours.scenario and not self.program.shared
                cyclic = self.options.semantics == "supported"
                answer.prover = Prover(ours, cyclic, self.extensions, first if alike else None)
                self._first = first or answer.prover
            return answer.prover

    def extensions(self, paths: Sequence[str]) -> tuple[Extensions, str]:
        """Extension files, read once, and the program's constants that they use."""
        with deadline.holding(self._caches):
            if paths not in self._extensions:
                from ._search.extensions import Extensions

                extensions = Extensions(paths, self._logger, self.options.scripts, self.program.library)
                self._extensions[paths] = extensions, extensions.constants(self.program)
            return self._extensions[paths]

    @contextmanager
    def variant(self, state: ProgramState, rewrites: Sequence[Rewrite]) -> Iterator[Variant]:
        """Lend a variant. If the one that was kept is in use, another is grounded, so no question waits for another."""
        from ._variants.variant import Variant

        with deadline.holding(self._caches):
            if self._idle[0] is not state.rules:
                self._idle = state.rules, {}
            idle = self._idle[1].setdefault(rewrites, [])
            variant = idle.pop() if idle else None
        variant = variant or Variant(state, *rewrites)
        try:
            variant.adopt(state.scenario)
            yield variant
        finally:
            if not is_stuck(variant.control):
                idle.append(variant)

    def memory(self, state: ProgramState) -> dict[Hashable, Any]:
        """What questions keep about the program in one state. Only the latest state's is kept."""
        with deadline.holding(self._caches):
            if self._memory[0] != state:
                self._memory = state, {}
            return self._memory[1]


class _Context:
    """The session as one question sees it. `_questions.context.Context` describes the members."""

    def __init__(self, session: Session, answer: KeptAnswer | None, options: Options, own: Deadline) -> None:
        self._session, self._answer = session, answer
        self._state: ProgramState | None = None
        self.options, self.deadline = options, own
        self.snapshotter: Snapshotter = session.snapshotter

    @property
    def answer(self) -> AnswerSet:
        assert self._answer, "this question is about an answer set"
        return self._answer.answer_set

    @property
    def state(self) -> ProgramState:
        if self._answer:
            return self.answer.state
        return self._state or self._session.unsolved or self.snapshotter.state()

    @property
    def has_answer(self) -> bool:
        selection, stable = self._session.selection, self._session.options.semantics == "stable"
        return stable and selection is not None and selection.solved == self.state

    @property
    def first(self) -> AnswerSet | None:
        return self._answer.first if self._answer else None

    @property
    def budget(self) -> float:
        return max(BUDGET, 5 * self._session.solve_seconds) if self.options.budget is None else self.options.budget

    @property
    def extensions(self) -> tuple[Extensions, str] | None:
        return self._session.extensions(self.options.extensions) if self.options.extensions else None

    @cached_property
    def voice(self) -> Voice:
        return Voice(self.answer, self.options.muting)

    def prover(self, model: AnswerSet | None = None) -> Prover:
        if self._answer and (model is None or model is self.answer):
            return self._session.prover(self._answer)
        return Prover(model or self.answer, False, self._session.extensions)

    def of(self, draft: Draft) -> _Context:
        program = draft.empty(self.options)
        session = Session(program, self.options, self._session._logger, audits=False)
        draft.load(program)
        if program.incmode and not program.calls:
            list(session.answer_sets())
        session.snapshotter.ground_once("this question")
        return _Context(session, None, self.options, self.deadline)

    def at(self, state: ProgramState) -> _Context:
        other = _Context(self._session, None, self.options, self.deadline)
        other._state = state
        return other

    def about(self, answer: AnswerSet) -> _Context:
        return _Context(self._session, KeptAnswer(answer, 1), self.options, self.deadline)

    def variant(self, *rewrites: Rewrite) -> Any:
        return self._session.variant(self.state, rewrites)

    def memory(self, key: Hashable, make: Callable[[], T]) -> T:
        kept = self._session.memory(self.state)
        found: T = kept[key] if key in kept else kept.setdefault(key, make())
        return found

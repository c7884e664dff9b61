"""Front: the Python interface to one program."""

from __future__ import annotations

import os
import re
import threading
from collections.abc import Collection, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import cache
from itertools import count
from typing import TYPE_CHECKING, Any, TypeVar, overload
from weakref import WeakSet

from clingo import Control, Model, ModelType, Symbol, SymbolType

from .._base import deadline, progress, stack
from .._base.options import Options, texts
from .._base.solve_call import is_stuck
from .._base.terms import parse, quiet
from .._errors import InputError, Interrupted
from .._program.answer_set import AnswerSet
from .._program.messages import Logger, Messages
from .._program.patching import load_patched
from .._program.program import Parts, Program, Rewrite, new_control, with_semantics_of
from .._read.source import Part
from .._report import Request, rendered
from .._session import Session
from .answer import Answer, Atoms

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from .._document import Document
    from .._findings.available import Availability
    from .._findings.compare import Varies
    from .._findings.conflict import Conflict
    from .._findings.edits import Way, WhatIf
    from .._findings.fix import Fixes
    from .._findings.goal_in_conflict import GoalInConflict
    from .._findings.hints import Hints
    from .._findings.listing import Repair
    from .._findings.profile import Profile
    from .._findings.shortage import Shortage
    from .._findings.testing import SuiteResult
    from .._findings.versions import Against
    from .._findings.why_not import WhyNot
    from .._questions.context import Question
    from .._variants.drafts import Draft
    from .edits import FoundReasons, FoundWays
    from .keywords import CommonOptions, DocumentOptions, ExplainerOptions, Path, QuestionOptions

T = TypeVar("T")
Assumption = int | str | Symbol | tuple[str | Symbol, bool]


class Explainer:
    """Loads, grounds and solves a program, and gives answers that can explain themselves.

    `arguments` are clingo's options. Or pass your own `control`, and send its programs and ground calls through the
    explainer. `rewrite` sees each statement on its way there, as a theory's `rewrite_ast` needs to.
    Threads may share an explainer: its calls take turns.
    """

    def __init__(
        self,
        arguments: Sequence[str] = (),
        *,
        control: Control | None = None,
        logger: Logger | None = None,
        rewrite: Rewrite | None = None,
        **options: Unpack[ExplainerOptions],
    ) -> None:
        if control is not None and arguments:
            raise InputError("give clingo's options to your Control, not to the explainer")
        chosen = Options().updated(options)
        self._arguments, self._logger, messages = texts(arguments), logger, Messages(logger)
        ours = control or new_control(self._arguments, messages)
        chosen = with_semantics_of(ours, chosen)
        program = Program(
            ours, messages, chosen.scripts, shared=ours is control, recover=True, rewrite=rewrite, theory=chosen.theory
        )
        program.arguments = self._arguments
        self._session = Session(program, chosen, logger)
        self._lock = threading.RLock()
        self._driven = control is not None
        """Whether the user decides what is grounded when."""
        self._solved = False
        self._loop: WeakSet[Generator[AnswerSet, None, None]] = WeakSet()

    @property
    def control(self) -> Control:
        """The Control, for externals, propagators and settings."""
        with self._turn(ends_loop=False):
            self._driven = True
            self._session.program.share()
            return self._session.program.control

    @property
    def result(self) -> str:
        """clingo's word for the latest `solve`, as far as it has come."""
        return self._session.result

    @property
    def statistics(self) -> dict[str, dict[str, float]]:
        """The CPU seconds that each stage has taken, and its sizes."""
        seconds, sizes = dict(self._session.statistics.seconds), self._session.statistics.sizes
        return {name: {"seconds": time, **sizes.get(name, {})} for name, time in seconds.items()}

    def load(self, *paths: Path) -> None:
        """Read files, as clingo does from its command line. After an error in them nothing has been added."""
        with self._turn():
            self._editable().load(texts(paths))

    @overload
    def add(self, program: str, /) -> None: ...

    @overload
    def add(self, name: str, parameters: Sequence[str], program: str, /) -> None: ...

    def add(self, name: str, parameters: Sequence[str] = (), program: str | None = None, /) -> None:
        """Add text to `base`, or as with `Control.add` to a named part."""
        part = Part() if program is None else Part(name, tuple(parameters))
        with self._turn():
            self._editable().add(name if program is None else program, part)

    def ground(self, parts: Parts = (("base", ()),), context: object = None) -> None:
        """As `Control.ground`. Without it, the first `solve` grounds what clingo would."""
        with self._turn():
            self._driven = True
            self._session.snapshotter.ground(parts, context)

    def solve(self, assumptions: Iterable[Assumption] = ()) -> Iterator[Answer]:
        """The answers, each found when it is asked for. The next call that changes the program ends the loop.

        An assumption is a literal such as `"a"` or `"not b"`, a pair of an atom and its truth, or a program literal.
        """
        with self._turn():
            session = self._solvable()
            loop = session.answer_sets(_assumptions(assumptions))
            self._loop.add(loop)
        return self._answers(session, loop)

    def answer(self, model: Model) -> Answer:
        """A snapshot of a model of your own solve call, to be taken while the model is valid."""
        if model.type != ModelType.StableModel:
            raise InputError("brave and cautious consequences are no answer sets, so they have no explanation")
        return Answer(self._session, self._session.snapshotter.snapshot(model), model.number)

    def conflict(self) -> Conflict | None:
        """Why there is no answer set, or None if there is one.

        It speaks of the externals as they stand, and of the latest solve call's assumptions.
        """
        from .._questions.conflict.question import ConflictQuestion

        with self._turn():
            if self._driven:
                self._session.snapshotter.ground_once("a conflict")
                return next(self._session.ask(ConflictQuestion(self._session.snapshotter.unsatisfiable())), None)
            if self.result == "UNKNOWN":
                try:
                    self._first()
                except Interrupted:
                    if (counted := self._counted(True)) is None:
                        raise
                    return counted
            if self.result == "UNKNOWN":
                return self._counted(False)
            return next(self._session.ask(ConflictQuestion())) if self.result == "UNSATISFIABLE" else None

    def _counted(self, hurry: bool) -> Conflict | None:
        """The conflict of a shortage, after solving was stopped."""
        from .._questions.conflict.question import conflict_of

        found = self._session.shortage_after_stop(self._session.options, hurry, progress.CURRENT.get())
        return conflict_of(found) if found else None

    def shortage(self, **options: Unpack[QuestionOptions]) -> Shortage | None:
        """A count that shows that there is no answer set, or None if none is found. It does not solve."""
        from .._questions.conflict.question import ShortageQuestion

        return next(self._ask(ShortageQuestion(), options), None)

    def conflicts(self, **options: Unpack[QuestionOptions]) -> Iterator[Conflict]:
        """Each minimal conflict, found when it is asked for. Raises `Interrupted` if one takes more than the budget."""
        from .._questions.conflict.listing import EachConflict

        return self._ask(EachConflict(), options)

    def repairs(self, **options: Unpack[QuestionOptions]) -> Iterator[Repair]:
        """Each minimal set of requirements without which there is an answer set, fewest members first."""
        from .._questions.conflict.listing import EachRepair

        return self._ask(EachRepair(), options)

    def varies(self, **options: Unpack[QuestionOptions]) -> Varies:
        """The shown atoms that some answer sets have and others lack, whatever those cost."""
        from .._questions.best.compare import VariesQuestion

        return next(self._ask(VariesQuestion(), options))

    def available(
        self, pattern: str | Symbol, assumptions: Iterable[Assumption] = (), **options: Unpack[QuestionOptions]
    ) -> Availability:
        """Whether each matching atom is forced, open or excluded, under the present externals and the assumptions.

        What decides an atom is found when it is read. A further call with other settings grounds nothing.
        """
        from .._questions.available import AvailableQuestion

        with self._turn(ends_loop=False):
            named = self._session.snapshotter.named(_assumptions(assumptions))
            return next(self._ask(AvailableQuestion(str(pattern), named, lazy=True), options))

    def near(self, model: Path | Iterable[str | Symbol], **options: Unpack[CommonOptions]) -> Answer | None:
        """The answer set that is nearest to a plan, which is given as to `feed`. None if there is no answer set.

        It has the fewest changed atoms among the plan's predicates, and then the least cost. See its `difference`.
        """
        from .._questions.audit.fed import parse_atoms
        from .._questions.best.plan import ReplanQuestion

        plan = texts(model) if isinstance(model, str | os.PathLike) else parse_atoms(texts(model))
        with self._turn():
            found = next(
                self._session.ask(ReplanQuestion(plan), None, self._session.options.updated(options, True)), None
            )
            return Answer(self._session, found, 1, options) if found else None

    def why_not(self, goal: Atoms, **options: Unpack[QuestionOptions]) -> WhyNot | GoalInConflict:
        """The first answer's why-not. If there is no answer set, what the conflict has to do with the goal."""
        from .._questions.goal_in_conflict import GoalInConflictQuestion

        with self._turn():
            _, first = self._first()
            if first:
                return Answer(self._session, first, 1).why_not(", ".join(texts(goal)), **options)
            return next(self._ask(GoalInConflictQuestion(", ".join(texts(goal))), options))

    def how(self, goal: Atoms, **options: Unpack[QuestionOptions]) -> FoundWays:
        """The minimal edits of the inputs after which some (optimal) answer set meets the goal, fewest first.

        They are found one by one, until the budget ends or there are as many as this call's `ways`.
        """
        from .._questions.edits.question import WaysQuestion
        from .edits import FoundWays

        results = self._ask(WaysQuestion(", ".join(texts(goal))), options)
        return FoundWays(results, options.get("ways", 0), options.get("ways", self._session.options.ways))

    def reasons(self, atom: str | Symbol, **options: Unpack[QuestionOptions]) -> FoundReasons:
        """Each minimal set of inputs that keeps the atom in every answer set, however the others are edited."""
        from .._questions.edits.question import EachReasonQuestion
        from .edits import FoundReasons

        return FoundReasons(self._ask(EachReasonQuestion(str(atom)), options))

    def what_if(self, edits: Atoms | Way, **options: Unpack[QuestionOptions]) -> Explainer:
        """A new explainer for the program with some edits, such as `"score(bo,620), not late(bo)"`, or with a way's.

        This one stays as it is. The new one has its options, and these.
        """
        from .._findings.edits import Way
        from .._questions.edits.what_if import Solved, SupposeQuestion

        exact = isinstance(edits, Way)
        question = SupposeQuestion(str(edits) if exact else ", ".join(texts(edits)), self._driven, exact)
        supposition = next(self._ask(question, options))
        edited, unedited = self._empty(options, freed=supposition.freed), self._empty(options, quiet)
        supposition.load(edited._session.program)

        seen, result, unedited._session.near = self._session.first, self.result, self._session.near
        current = seen and not seen.scenario.assumptions and seen.state == self._session.snapshotter.state()

        @cache
        def before() -> Solved:
            if current:
                return result, seen
            load_patched(unedited._session.program, supposition.unedited)
            return unedited._first()

        edited._session.what_if = lambda after, chosen: supposition.effect(before(), after, chosen)
        edited._session.near = lambda: before()[1]
        return edited

    def effect(self, **options: Unpack[QuestionOptions]) -> WhatIf:
        """For an explainer that `what_if` gave: solve, and say how the edits have changed the first answer."""
        if self._session.what_if is None:
            raise InputError("only an explainer that `what_if` gave has edits whose effect can be told")
        with self._turn():
            chosen = self._session.options.updated(options, one_question=True)
            return self._session.linked(self._session.what_if(self._first(), chosen), chosen)

    def check(self, **options: Unpack[QuestionOptions]) -> Hints:
        """The likely mistakes in the program. It needs no answer set, and leaves the Control as it is."""
        from .._questions.hints.question import CheckQuestion

        return self._ask_ungrounded(CheckQuestion(), options)

    def profile(self, **options: Unpack[QuestionOptions]) -> Profile:
        """Which statements make grounding and solving slow, with advice. It runs a copy for as long as the budget."""
        from .._questions.profile.question import ProfileQuestion

        return self._ask_ungrounded(ProfileQuestion(), options)

    def test(self, *paths: Path, **options: Unpack[QuestionOptions]) -> SuiteResult:
        """Run the cases of some test files, each on a copy of the program, and explain what fails."""
        from .._questions.testing.question import SuiteQuestion

        return self._ask_ungrounded(SuiteQuestion(texts(paths), self._driven), options)

    def against(self, other: Explainer, **options: Unpack[QuestionOptions]) -> Against:
        """Whether another version of the program has the same answer sets and costs, and if not, why.

        With `test`, the two are compared on each case of those files. With `inputs`, their edits are searched too.
        """
        from .._questions.versions.question import AgainstQuestion

        question = AgainstQuestion(_draft(other), self._driven)
        mute = *texts(options.get("mute", self._session.options.mute)), *other._session.options.mute
        return self._ask_ungrounded(question, {**options, "mute": mute})

    def fix(
        self,
        goal: Atoms | None = None,
        forbid: Atoms | None = None,
        tests: Path | Iterable[Path] = (),
        against: Explainer | None = None,
        **options: Unpack[CommonOptions],
    ) -> Fixes:
        """The likeliest small edits after which the program does all that is wanted, or else has an answer set.

        Some answer set is to meet the `goal`, none is to have all the first answer's atoms that match `forbid`, the
        `tests` are to pass, and the program is to be the same as `against`. No file is changed.
        """
        from .._questions.fix.question import FixQuestion

        other = None if against is None else _draft(against)
        goals, patterns = ([] if each is None else [", ".join(texts(each))] for each in (goal, forbid))
        keywords = {**options, "test": tests} if tests else options
        with self._turn():
            judged = other or tests or self._session.options.test or self._session.options.against
            result, first = self._first() if goals or patterns or not judged else (self.result, None)
            question = FixQuestion(goals, patterns, first, result == "UNSATISFIABLE", other, self._driven)
            return self._ask_ungrounded(question, keywords)

    def feed(self, model: Path | Iterable[str | Symbol]) -> Answer:
        """A model from elsewhere: atoms, or a file as `--feed-model` takes it, of which the last model counts.

        Raises `VerificationError` if it is no model, or has no explanation.
        """
        from .._questions.audit.fed import parse_atoms, read_models
        from .._questions.audit.model import FeedQuestion

        name = os.fsdecode(model) if isinstance(model, str | os.PathLike) else None
        with self._turn():
            atoms = parse_atoms(texts(model)) if name is None else read_models(name)[-1]
            return Answer(self._session, next(self._session.ask(FeedQuestion([atoms], name))), 1)

    def verify(self, document: Path | Document) -> str:
        """Check a saved JSON document against the program. Raises `VerificationError` at the first fault.

        The verdict says what was checked, and has a line for each kind of claim that was not.
        """
        from .._questions.audit.verify import VerifyQuestion

        with self._turn():
            return next(self._solvable().ask(VerifyQuestion(document)))

    def render(
        self,
        format: str = "text",
        *,
        explanations: int = 1,
        count: bool = False,
        why_not: Atoms = (),
        conflict: bool = True,
        print_models: bool = False,
        **options: Unpack[DocumentOptions],
    ) -> str:
        """Solve, and give the document that the command would write."""
        keywords: dict[str, Any] = {"count": count, "why_not": why_not, **options}
        keywords = {name: getattr(self._session.options, name) for name in ("test", "against", "near")} | keywords
        request = Request(format, explanations, conflict, print_models).asking(keywords)
        with self._turn():
            session = self._solvable()
            return rendered(session, session.options.updated(keywords, one_question=True), request)

    def _ask(self, question: Question[T], keywords: Mapping[str, object]) -> Iterator[T]:
        """The results of a question about the program, each found in a turn of its own."""
        with self._turn(ends_loop=False):
            options = self._session.options.updated(keywords, one_question=True)
            if self._session.program.incmode and not self._session.program.calls:
                with closing(self._solvable().answer_sets()) as answers:
                    next(answers, None)
            self._session.snapshotter.ground_once("this question")
            session = self._session
        return self._in_turns(session.ask(question, None, options, session.deadline()))

    def _ask_ungrounded(self, question: Question[T], keywords: Mapping[str, object]) -> T:
        """The result of a question that leaves the Control as it is."""
        with self._turn(ends_loop=False):
            return next(self._session.ask(question, None, self._session.options.updated(keywords, True)))

    def _empty(
        self, keywords: Mapping[str, object], logger: Logger | None = None, freed: Collection[str] = ()
    ) -> Explainer:
        """An explainer like this one, without a program. Of the user's own Control it gets the settings.

        It has no `-c` for the `freed` constants.
        """
        from .._program.constants import without_constants
        from .._variants.solver_options import tuning_of

        program, options, arguments = self._session.program, self._session.options, self._arguments
        if not program.own_logger:
            constants = self._session.snapshotter.rules.constants.items()
            arguments = (*tuning_of(program).arguments, *[f"--const={name}={value}" for name, value in constants])
        arguments = tuple(without_constants(arguments, freed))
        logger, rewrite = logger or self._logger, program.theory.rewrite
        new = Explainer(arguments, logger=logger, rewrite=rewrite, scripts=options.scripts, theory=options.theory)
        tuning_of(program).apply(new._session.program.control)
        new._session.options, new._driven = options.updated(keywords, one_question=True), self._driven
        return new

    def _copy(self) -> Explainer:
        """An explainer for the same sources, which is not yet grounded."""
        import copy

        new = copy.copy(self)
        new._lock, new._loop = threading.RLock(), WeakSet()
        new._renew()
        return new

    def _first(self) -> tuple[str, AnswerSet | None]:
        """Solve, for clingo's word and the first answer."""
        with closing(self._solvable().answer_sets()) as answers:
            first = next(answers, None)
        return self.result, first

    def _in_turns(self, results: Iterator[T]) -> Iterator[T]:
        from .._variants.variant import Opaque

        while True:
            with self._turn(ends_loop=False):
                try:
                    result = next(results, None)
                except Opaque as error:
                    raise InputError(str(error)) from None
            if result is None:
                return
            yield result

    def _answers(self, session: Session, loop: Generator[AnswerSet, None, None]) -> Iterator[Answer]:
        try:
            for number in count(1):
                with self._turn(ends_loop=False):
                    answer_set = next(loop, None)
                if answer_set is None:
                    return
                yield Answer(session, answer_set, number)
        finally:
            if loop.gi_frame:  # type: ignore[attr-defined]
                with self._lock:
                    loop.close()

    @contextmanager
    def _turn(self, ends_loop: bool = True) -> Iterator[None]:
        """One call's use of the Control. The time limit covers the wait for it."""
        own = self._session.deadline(self._session.options.time_limit)
        with own.active(), deadline.holding(self._lock), stack.room():
            for loop in list(self._loop) if ends_loop else ():
                loop.close()
            yield

    def _editable(self) -> Program:
        """Text that comes after solving makes a new program, unless the user grounds step by step."""
        if self._session.program.calls and not self._driven:
            self._renew()
        return self._session.program

    def _solvable(self) -> Session:
        """Steps that were taken by `#include <incmode>.`, and single-shot solving, cannot be run twice."""
        program = self._session.program
        spent = program.incmode or "--single-shot" in self._arguments or is_stuck(program.control)
        if self._solved and spent and not self._driven:
            self._renew()
        self._solved = True
        return self._session

    def _renew(self) -> None:
        old = self._session
        program = old.program.afresh(new_control(self._arguments, old.program.messages))
        self._session, self._solved = Session(program, old.options, self._logger, statistics=old.statistics), False
        self._session.what_if, self._session.near = old.what_if, old.near


def _draft(other: Explainer) -> Draft:
    """Another version of a program."""
    from .._variants.drafts import draft_of

    if not isinstance(other, Explainer):
        raise TypeError("the other version must be an Explainer")
    with other._turn(ends_loop=False):
        return draft_of(other._session.snapshotter.state(), other._session.options, other._driven)


def _assumptions(given: Iterable[Assumption]) -> list[int | tuple[Symbol, bool]]:
    return list(map(_assumption, [given] if isinstance(given, str) else given))


def _assumption(given: Assumption) -> int | tuple[Symbol, bool]:
    """An assumption as clingo takes it."""
    if isinstance(given, int):
        return given
    atom, true = (given, True) if isinstance(given, str | Symbol) else given
    if isinstance(atom, Symbol):
        return atom, true
    text, nots = re.subn(r"^\s*not\s+", "", atom)
    symbol = parse(text)
    if symbol is None or symbol.type != SymbolType.Function or not symbol.name:
        raise InputError(f"an assumption is a ground atom, perhaps after `not`, but one is '{atom}'")
    return symbol, bool(true) != bool(nots)

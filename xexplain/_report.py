"""Writes the document that a request asks for, as its results come. `Report.run` lists the stages."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from itertools import islice
from typing import TYPE_CHECKING, Any

from ._base import deadline, progress, stack
from ._base.deadline import GRACE_SECONDS
from ._base.options import Options, texts
from ._base.records import NamedTuple
from ._errors import InputError, Interrupted
from ._graph import Count, Excluded
from ._program.answer_set import AnswerSet
from ._questions.explain import ExplainQuestion
from ._questions.table import IN_DOCUMENT, question_named
from ._render import format_named, writer_for
from ._render.writer import Heading, Page, Summary
from ._semantics.patterns import patterns_of, unknown
from ._semantics.voice import Voice
from ._session import KeptAnswer, Session

if TYPE_CHECKING:
    from ._findings.hints import Hint, Hints
    from ._findings.profile import Profile
    from ._questions.context import Question


_WANTS = "why_not", "why_allowed", "test", "against"
"""With `--fix` these say what is wanted. A format for people then leads with the fix, and leaves their results out."""


class Request(NamedTuple):
    """What a document is to hold."""

    format: str = "text"
    explanations: int = 1
    conflict: bool = True
    print_models: bool = False
    asked: tuple[tuple[str, tuple[object, ...]], ...] = ()
    """The further questions: each one's name in the table of questions, and the arguments of its record."""

    def asking(self, keywords: dict[str, Any]) -> Request:
        """With the questions that some keywords name, such as `why_not=["p", "q"]`. They are taken out of the dict."""
        asked: list[tuple[str, tuple[object, ...]]] = []
        for name, kind in IN_DOCUMENT.items():
            value = keywords.get(name) if kind.reads_files else keywords.pop(name, None)
            if not kind.value or value is None or kind.reads_files:
                asked += [(name, ())] if value else []
            else:
                asked += [(name, (each,)) for each in ([value] if kind.value == "N" else texts(value))]
        if ("against", ()) in asked:  # the cases are then what the versions are compared on
            asked = [each for each in asked if each[0] != "test"]
        return self._replace(asked=tuple(asked))

    def questions(self, of_answer: bool) -> dict[str, Question[Any]]:
        """Those about each answer, or those about the program, under their spelling in the command."""
        told = _WANTS if self.fixes and not format_named(self.format).always_explains else ()
        records = [(IN_DOCUMENT[name], values) for name, values in self.asked if name not in told]
        return {
            kind.spelt(values): question_named(record, *values)
            for kind, values in records
            if (record := kind.of_answer if of_answer else kind.of_program)
        }

    @property
    def solves(self) -> bool:
        """Whether it needs answer sets. Hints, profiles, tests and a comparison of versions do not."""
        names = {name for name, _ in self.asked}
        judged = names & {"test", "against"}
        return not names or bool(names - {"check", "profile", *judged, *["fix"] * bool(judged)})

    @property
    def fixes(self) -> bool:
        return ("fix", ()) in self.asked

    def wants_explanations(self, options: Options) -> bool:
        """Who asks only other questions is not shown every proof, unless the format always has them."""
        names = {name for name, _ in self.asked}
        asked = options.explain or options.explain_all or self.explanations != 1 or "count" in names
        return bool(asked or not names or format_named(self.format).always_explains)

    def values(self, name: str) -> list[str]:
        """What one kind of question is asked about."""
        return [str(values[0]) for each, values in self.asked if each == name]

    def check(self, options: Options) -> None:
        """Raise `InputError` for a malformed pattern or goal, before any time is spent on solving."""
        for pattern in (*options.explain, *options.mute, *options.on):
            patterns_of(pattern)
        for pattern in options.inputs:
            patterns_of(pattern, constants=True)
        for name, values in self.asked:
            if IN_DOCUMENT[name].value == "GOAL" or (name == "why" and options.theory and ":" not in str(values[0])):
                from ._semantics.goals import written_literals

                written_literals(str(values[0]))
            elif IN_DOCUMENT[name].value in ("ATOM", "PATTERN"):
                patterns_of(values[0])


class Report:
    """Writes one document as its results come. Another thread may `finish` it at any time; what follows is dropped."""

    def __init__(
        self, session: Session, options: Options, request: Request, write: Callable[[str], object], page: Page
    ) -> None:
        if request.explanations < 0:
            raise InputError("the number of explanations must be at least 0")
        self._session, self._request, self._format = session, request, format_named(request.format)
        defaults: dict[str, Any] = {n: v for n, v in self._format.defaults.items() if getattr(options, n) is None}
        self._options = options._replace(annotated_only=self._format.like_xclingo, **defaults)
        page = page._replace(
            sources=session.program.texts, semantics=options.semantics, warn=session.program.messages.warn
        )
        page = page._replace(print_models=request.print_models, several=request.explanations != 1)
        page = page._replace(language=session.language(options))
        page = page._replace(bare=page.bare or not request.solves, public_sources=lambda: session.sources(options))
        self._writer = writer_for(request.format, write, page)
        self.answers = 0
        self.interrupted = False
        self.says_why_stopped = False
        """Whether an interrupted run is looked into, which takes a moment and is for a process that then ends."""
        self._lock = threading.RLock()
        self._open = False
        self._first: AnswerSet | None = None
        self._owed = dict.fromkeys([*request.questions(True), *request.questions(False)])
        """The questions that have had no result yet, for the latest answer or for the program."""
        self.checked: Hints | None = None
        """The result of `--check`."""
        self._verdicts: list[bool] = []
        self._hints: list[Hint] = []
        self._progress = progress.CURRENT.get()
        self._summary: Summary | None = None

    def run(self, answer_sets: Iterable[AnswerSet]) -> None:
        """Report answers until they end or the work is stopped. These are the stages:

        1. `_read/` has made labelled rules of the sources, and clingo, in `_program/`, gives each answer set.
        2. `_trace/` finds the ground rules that support the queried atoms in it: the paper's SUP(P,I,p).
        3. `_search/` picks one for each atom, by Theorem 1's construction or by solving x(P).
        4. The explanation becomes plain data (`_graph.py`), as does the result of every other question.
        5. `_render/` writes each result as it comes.

        Stages 2 to 4 run inside the questions, and only as far as those need.
        """
        try:
            for answer_set in answer_sets if self._request.solves else ():
                self.answer(self.keep(answer_set))
            if self._session.out_of_time:
                self._session.program.messages.warn("info: solving was stopped by --solve-time before it was complete")
            if self._session.result == "UNSATISFIABLE":
                self._say_why_there_is_none()
            elif not self.answers:
                self._say_what_changed(None)
            self._ask_each(self._of_program(), None)
        except Interrupted:
            self.interrupted = True

    def _of_program(self) -> dict[str, Question[Any]]:
        request, questions = self._request, self._request.questions(of_answer=False)
        if request.fixes:
            from ._questions.fix.question import FixQuestion

            wants = request.values("why_not"), request.values("why_allowed")
            questions["--fix"] = FixQuestion(*wants, self._first, self._session.result == "UNSATISFIABLE")
        return questions

    def keep(self, answer_set: AnswerSet) -> KeptAnswer:
        """The answer set as the document's next answer."""
        kept, self._first = KeptAnswer(answer_set, self.answers + 1, self._first), self._first or answer_set
        return kept

    def answer(self, answer: KeptAnswer) -> None:
        """Write one answer, with its explanations and the results of the other questions about it."""
        if not self.answers:
            self._say_what_changed(answer.answer_set)
        self._begin_answer(answer, self._format.audits)
        questions = self._request.questions(of_answer=True)
        if answer.answer_set.plan:
            questions = {"--near": question_named(IN_DOCUMENT["near"].of_answer), **questions}
        explains = self._request.wants_explanations(self._options)
        self._owed = dict.fromkeys([*["explanations"] * explains, *questions, *self._owed])
        with deadline.grace(GRACE_SECONDS):
            if explains:
                self._explain(answer)
            self._ask_each(questions, answer)
        self._end_answer()
        deadline.check()

    def _explain(self, answer: KeptAnswer) -> None:
        if self.answers == 1:
            for pattern in (*self._options.explain, *self._options.mute):
                if hint := unknown(pattern, answer.answer_set):
                    self._session.program.messages.warn(f"warning: nothing matches '{pattern}': {hint}")
        found = False
        question = ExplainQuestion(points_to_why=all(name != "why" for name, _ in self._request.asked))
        for explanation in islice(self._ask(question, answer), self._request.explanations or None):
            self._give("explanations", explanation)
            found = True
        if not found:
            self._give("explanations", Excluded())

    def _ask_each(self, questions: Mapping[str, Question[Any]], answer: KeptAnswer | None) -> None:
        for name, question in questions.items():
            for result in self._ask(question, answer):
                self._give(name, result)
                self.checked = result if name == "--check" else self.checked
                self._verdicts += [result.passed] if name in ("--test", "--against", "--fix") else []
            self._owed.pop(name, None)

    def _give(self, name: str, result: object) -> None:
        with self._lock:
            self._tell(self._writer.result, result)
            self._owed.pop(name, None)
            self._hints += getattr(result, "hints", ())

    @property
    def passed(self) -> bool:
        """Whether the tests have passed, or the versions are the same."""
        return bool(self._verdicts) and all(self._verdicts)

    @property
    def hints(self) -> int:
        """How many hints `--check` has found."""
        return len(self.checked or ())

    def _closing_results(self, verdict: str, solved: bool) -> Iterator[object]:
        """What the document must still say: what held up a stopped run, all its hints, and the questions left over."""
        counts = solved and verdict == "UNKNOWN" and self._request.conflict and self._request.solves
        if counts and (short := self._session.shortage_after_stop(self._options, self.interrupted, self._progress)):
            yield short
        if self.interrupted and self.says_why_stopped and (found := self._why_stopped()):
            yield found
            self._hints += found.hints
        if self._hints and self._format.gathers_hints:
            from ._findings.hints import Hints

            yield Hints(self._hints, self.checked is None or self.checked.complete)
        if self._owed and solved:
            from ._findings.dropped import Dropped

            cause = "unsatisfiable" if verdict == "UNSATISFIABLE" else "unsolved"
            yield Dropped(tuple(self._owed), "interrupted" if self.interrupted else cause)

    def _why_stopped(self) -> Profile | None:
        """If it was grounding, or searching for a first or a better answer."""
        session, seconds = self._session, self._progress.statistics.seconds
        grounding = self._progress.activity == "ground"
        if not (grounding or (session.selection and session.selection.cut_short and not session.out_of_time)):
            return None
        from ._questions.profile.stopped import why_stopped_run

        self._progress.switch(self._progress.activity)  # so that the time of a stage that goes on is counted
        state = None if grounding else session.snapshotter.state()
        return why_stopped_run(session.program, state, self._options, seconds)

    def _ask(self, question: Question[Any], answer: KeptAnswer | None = None) -> Iterator[Any]:
        return self._session.ask(question, answer, self._options)

    def _say_what_changed(self, first: AnswerSet | None) -> None:
        if self._session.what_if:
            result = "SATISFIABLE" if first and self._session.result == "UNKNOWN" else self._session.result
            with deadline.grace(GRACE_SECONDS):
                effect = self._session.what_if((result, first), self._options)
                self._give("--what-if", self._session.linked(effect, self._options))

    def _say_why_there_is_none(self) -> None:
        self._say_what_changed(None)
        self._tell(self._writer.verdict, self._session.result)
        replaced = any(IN_DOCUMENT[name].replaces_conflict for name, _ in self._request.asked)
        wanted = self._request.conflict and (self._format.always_explains or not replaced)
        if wanted and not (self._format.like_xclingo and self._show_violations()):
            from ._questions.conflict.question import ConflictQuestion

            self._owed["conflict"] = None
            self._ask_each({"conflict": ConflictQuestion()}, None)
            deadline.check()
        for name, values in self._request.asked:
            kind = IN_DOCUMENT[name]
            if kind.without_answer and (flag := kind.spelt(values)) in self._owed:
                self._ask_each({flag: question_named(kind.without_answer, *values)}, None)

    def _show_violations(self) -> bool:
        """xclingo's way: break as few constraints with a sentence as possible, and explain that."""
        from ._questions.conflict.violations import ViolationsQuestion

        for result in self._ask(ViolationsQuestion(self._request.explanations)):
            if isinstance(result, AnswerSet):
                self._end_answer()
                self._begin_answer(KeptAnswer(result, self.answers + 1), False)
            else:
                self._tell(self._writer.result, result)
        self._end_answer()
        return bool(self.answers)

    def refuse(self, error: InputError) -> None:
        """Put the errors that end the run into a JSON document, and complete it."""
        self._end_answer()
        self._tell(self._writer.result, error)
        self.interrupted = True
        self.finish(solved=self.answers > 0)

    def finish(self, solved: bool = True) -> Summary:
        """Complete the document, once. Unless it was `solved` for, the session's verdict is not about its answers."""
        with self._lock:
            if self._summary is None:
                self._end_answer()
                selection = self._session.selection if solved else None
                result = selection.result if selection else "SATISFIABLE" if self.answers else "UNKNOWN"
                for last in self._closing_results(result, solved):
                    self._writer.result(last)
                summary = Summary(result, self.answers, bool(selection and selection.exhausted), self.interrupted)
                models, calls = selection.models if selection else self.answers, selection.calls if selection else 1
                summary = summary._replace(models=max(models, self.answers * (result != "UNSATISFIABLE")), calls=calls)
                self._writer.finish(summary)
                self._summary = summary
            return self._summary

    def _begin_answer(self, answer: KeptAnswer, audits: bool) -> None:
        top = heading(answer, audits, self._options.muting)
        with self._lock:
            self._tell(self._writer.begin_answer, top)
            self._open, self.answers = True, self.answers + 1

    def _end_answer(self) -> None:
        with self._lock:
            if self._open:
                if "--count" in self._owed:
                    self._give("--count", Count(None))
                self._tell(self._writer.end_answer)
            self._open = False

    def _tell(self, method: Callable[..., None], *arguments: object) -> None:
        with progress.stage("write"), self._lock:
            if self._summary is None:
                method(*arguments)


def heading(answer: KeptAnswer, audits: bool = False, mute: Sequence[str] | None = ()) -> Heading:
    """What a document says of an answer set before its results. `audits` adds the hidden atoms."""
    found = answer.answer_set
    top = Heading(answer.number, found.shown, found.cost, found.stable, found.hidden if audits else (), found.call)
    if mute or "mute" in found.rules.annotations:
        top = top._replace(muted=frozenset(filter(Voice(found, mute).muted, top.atoms)))
    theory = found.theory_model
    return top._replace(assignment=theory.assignment, theory_cost=theory.cost) if theory else top


def rendered(session: Session, options: Options, request: Request, answer: KeptAnswer | None = None) -> str:
    """The document of one answer, or of a whole run."""
    pieces: list[str] = []
    report = Report(session, options, request, pieces.append, Page())
    with session.deadline(options.time_limit).active(), stack.room():
        if answer is None:
            with closing(session.answer_sets(plan=options.near or None)) as answer_sets:
                report.run(answer_sets)
        else:
            report.answer(answer)
    report.finish(solved=answer is None)
    return "".join(pieces)

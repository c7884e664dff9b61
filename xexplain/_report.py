"""A session and a request in, a document out. `Report.run` lists the stages."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any

from ._base import deadline, progress, stack
from ._base.deadline import GRACE_SECONDS
from ._base.options import Options, texts
from ._base.records import NamedTuple
from ._errors import InputError, Interrupted
from ._graph import Count, Excluded
from ._program.answer_set import AnswerSet
from ._questions.explain import CountQuestion, ExplainQuestion
from ._questions.table import KINDS
from ._render import format_named, writer_for
from ._render.writer import Heading, Page, Summary
from ._semantics.patterns import patterns_of, unknown
from ._session import KeptAnswer, Session

if TYPE_CHECKING:
    from ._questions.context import Question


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
        for name, kind in KINDS.items():
            value = keywords.pop(name, None)
            if not kind.value or value is None:
                asked += [(name, ())] if value else []
            else:
                asked += [(name, (each,)) for each in ([value] if kind.value == "N" else texts(value))]
        return self._replace(asked=tuple(asked))

    def questions(self, about: str) -> list[Question[Any]]:
        return [KINDS[name].question(*values) for name, values in self.asked if KINDS[name].about == about]

    def check(self, options: Options) -> None:
        """Raise `InputError` for a malformed pattern, before any time is spent on solving."""
        patterns = [values[0] for name, values in self.asked if KINDS[name].value in ("ATOM", "PATTERN")]
        for pattern in (*options.explain, *options.mute, *patterns):
            patterns_of(pattern)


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
        page = page._replace(sources=session.program.texts, semantics=options.semantics)
        page = page._replace(print_models=request.print_models, several=request.explanations != 1)
        self._writer = writer_for(request.format, write, page)
        self.answers = 0
        self.interrupted = False
        self._lock = threading.RLock()
        self._open = False
        self._owed: list[Question[Any]] = []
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
            for answer_set in answer_sets:
                self.answer(KeptAnswer(answer_set, self.answers + 1))
            if self._session.result == "UNSATISFIABLE":
                self._say_why_there_is_none()
            self._ask_each(self._request.questions("program"), None)
        except Interrupted:
            self.interrupted = True

    def answer(self, answer: KeptAnswer) -> None:
        """Write one answer, with its explanations and the results of the other questions about it."""
        self._begin_answer(answer, self._format.audits)
        questions = self._owed = self._request.questions("answer")
        with deadline.grace(GRACE_SECONDS):
            if self._wants_explanations():
                self._explain(answer)
            self._ask_each(questions, answer)
        self._end_answer()
        deadline.check()

    def _wants_explanations(self) -> bool:
        """Who asks only other questions is not shown every proof, unless the format always has them."""
        request, options, names = self._request, self._options, {name for name, _ in self._request.asked}
        asked = options.explain or options.explain_all or request.explanations != 1 or "count" in names
        return bool(asked or not names or self._format.always_explains)

    def _explain(self, answer: KeptAnswer) -> None:
        if self.answers == 1:
            for pattern in (*self._options.explain, *self._options.mute):
                if hint := unknown(pattern, answer.answer_set):
                    self._session.program.messages.warn(f"warning: nothing matches '{pattern}': {hint}")
        found = False
        for explanation in islice(self._ask(ExplainQuestion(), answer), self._request.explanations or None):
            self._tell(self._writer.result, explanation)
            found = True
        if not found:
            self._tell(self._writer.result, Excluded())

    def _ask_each(self, questions: list[Question[Any]], answer: KeptAnswer | None) -> None:
        for done, question in enumerate(questions, 1):
            for result in self._ask(question, answer):
                with self._lock:
                    self._tell(self._writer.result, result)
                    self._owed = questions[done:]

    def _ask(self, question: Question[Any], answer: KeptAnswer | None = None) -> Iterator[Any]:
        return self._session.ask(question, answer, self._options)

    def _say_why_there_is_none(self) -> None:
        self._tell(self._writer.verdict, self._session.result)
        if self._request.conflict and not (self._format.like_xclingo and self._show_violations()):
            from ._questions.conflict.question import ConflictQuestion

            self._ask_each([ConflictQuestion()], None)
            deadline.check()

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

    def finish(self, solved: bool = True) -> Summary:
        """Complete the document, once. Unless it was `solved` for, the session's verdict is not about its answers."""
        with self._lock:
            if self._summary is None:
                self._end_answer()
                selection = self._session.selection if solved else None
                result = selection.result if selection else "SATISFIABLE" if self.answers else "UNKNOWN"
                summary = Summary(result, self.answers, bool(selection and selection.exhausted), self.interrupted)
                self._writer.finish(summary)
                self._summary = summary
            return self._summary

    def _begin_answer(self, answer: KeptAnswer, audits: bool) -> None:
        top = heading(answer, audits)
        with self._lock:
            self._tell(self._writer.begin_answer, top)
            self._open, self.answers = True, self.answers + 1

    def _end_answer(self) -> None:
        with self._lock:
            if self._open:
                if any(isinstance(each, CountQuestion) for each in self._owed):
                    self._tell(self._writer.result, Count(None))
                self._tell(self._writer.end_answer)
            self._open, self._owed = False, []

    def _tell(self, method: Callable[..., None], *arguments: object) -> None:
        with progress.stage("write"), self._lock:
            if self._summary is None:
                method(*arguments)


def heading(answer: KeptAnswer, audits: bool = False) -> Heading:
    """What a document says of an answer set before its results. `audits` adds the hidden atoms."""
    found = answer.answer_set
    return Heading(answer.number, found.shown, found.cost, found.stable, found.hidden if audits else (), found.call)


def rendered(session: Session, options: Options, request: Request, answer: KeptAnswer | None = None) -> str:
    """The document of one answer, or of a whole run."""
    pieces: list[str] = []
    report = Report(session, options, request, pieces.append, Page())
    with session.deadline(options.time_limit).active(), stack.room():
        if answer is None:
            report.run(session.answer_sets())
        else:
            report.answer(answer)
    report.finish(solved=answer is None)
    return "".join(pieces)

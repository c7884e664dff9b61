"""Asks each answer what was requested, and hands the results to a writer as they come."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable
from itertools import islice

from ._api.answer import Answer
from ._base.deadline import GRACE_SECONDS
from ._base.options import Options
from ._base.records import NamedTuple
from ._base.terms import decimal
from ._errors import InputError, Interrupted
from ._program.answer_set import AnswerSet
from ._render import writer_for
from ._render.writer import Page, Summary
from ._semantics.patterns import unknown
from ._session import Session


class Request(NamedTuple):
    """What a document is to hold."""

    format: str = "text"
    explanations: int = 1
    counts: bool = False
    why_not: tuple[str, ...] = ()
    conflict: bool = True
    print_models: bool = False


class Report:
    """One document. Another thread may `finish` it at any time, and what comes after that is dropped."""

    def __init__(
        self, session: Session, options: Options, request: Request, write: Callable[[str], object], page: Page
    ) -> None:
        if request.explanations < 0:
            raise InputError("the number of explanations must be at least 0")
        self._session, self._request = session, request
        self._options = options.for_format(request.format)
        page = page._replace(sources=session.program.texts, semantics=options.semantics)
        page = page._replace(print_models=request.print_models, several=request.explanations != 1)
        self._writer = writer_for(request.format, write, page)
        self.audits = self._writer.audits
        self.answers = 0
        self.interrupted = False
        self._lock = threading.RLock()
        self._open = self._counting = False
        self._summary: Summary | None = None

    def run(self, answer_sets: Iterable[AnswerSet]) -> None:
        """Report answers until they end or the work is stopped."""
        try:
            for answer_set in answer_sets:
                self.answer(Answer(self._session, answer_set, self.answers + 1))
            self.diagnose()
        except Interrupted:
            self.interrupted = True

    def answer(self, answer: Answer) -> None:
        heading = answer._heading(self.audits)
        with self._lock:
            self._tell(self._writer.begin_answer, heading)
            self._open, self.answers = True, self.answers + 1
        with self._session.monitor.reprieve(GRACE_SECONDS):
            if self._wants_explanations():
                self._explain(answer)
            for atom in self._request.why_not:
                self._tell(self._writer.why_not, answer._why_not(atom, self._options))
        self._end_answer()
        self._session.monitor.check()

    def _wants_explanations(self) -> bool:
        """Who asks only why not is not shown every proof. JSON, which is for programs, always has them."""
        request, options = self._request, self._options
        asked = options.explain or options.explain_all or request.counts or request.explanations != 1
        return bool(asked or not request.why_not or request.format == "json")

    def _explain(self, answer: Answer) -> None:
        request, options = self._request, self._options
        if self.answers == 1:
            for pattern in (*options.explain, *options.mute):
                if hint := unknown(pattern, answer._set):
                    self._session.program.messages.warn(f"warning: nothing matches '{pattern}': {hint}")
        query = answer._query((), options, annotated_only=request.format == "xclingo")
        self._counting, found = request.counts, False
        for explanation in islice(answer._explanations(query, options), request.explanations or None):
            self._tell(self._writer.explanation, explanation)
            found = True
        if not found:
            self._tell(self._writer.no_explanation)
        if request.counts:
            count = decimal(answer._count(query, options))
            with self._lock:
                self._tell(self._writer.count, count)
                self._counting = False

    def diagnose(self) -> None:
        """Say why the last solve call found nothing, if so."""
        session, request = self._session, self._request
        if session.result != "UNSATISFIABLE":
            return
        self._tell(self._writer.verdict, session.result)
        if not request.conflict:
            return
        if request.format == "xclingo" and self._relax():
            return
        self._tell(self._writer.conflict, session.conflict())
        session.monitor.check()

    def _relax(self) -> bool:
        """xclingo's way: break as few constraints with a sentence as possible, and explain that."""
        from ._questions.conflict.violations import relaxed_answers

        for answer_set, explanations in relaxed_answers(self._session, self._options):
            with self._lock:
                self.answers += 1
                self._tell(self._writer.begin_answer, Answer(self._session, answer_set, self.answers)._heading(False))
                self._open = True
            for explanation in islice(explanations, self._request.explanations or None):
                self._tell(self._writer.explanation, explanation)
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

    def _end_answer(self) -> None:
        with self._lock:
            if self._open:
                if self._counting:
                    self._tell(self._writer.count, None)
                self._tell(self._writer.end_answer)
            self._open = self._counting = False

    def _tell(self, method: Callable[..., None], *arguments: object) -> None:
        with self._session.monitor.stage("write"), self._lock:
            if self._summary is None:
                method(*arguments)


def rendered(session: Session, options: Options, request: Request, answer: Answer | None = None) -> str:
    """The document of one answer, or of a whole run."""
    pieces: list[str] = []
    report = Report(session, options, request, pieces.append, Page())
    with session.monitor.limit(options.time_limit):
        if answer is None:
            report.run(session.answer_sets())
        else:
            report.answer(answer)
    report.finish(solved=answer is None)
    return "".join(pieces)

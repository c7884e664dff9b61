"""A program that stays solved while it is asked about, edited, and taken back."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from typing import Any

from .._api.explainer import Explainer
from .._base import deadline, stack
from .._base.options import Options
from .._base.records import NamedTuple
from .._base.terms import quote
from .._errors import InputError, Interrupted
from .._program.answer_set import AnswerSet
from .._program.loader import Loader
from .._questions.table import QUESTIONS, question_named
from .._read.source import Part
from .._render import format_named, writer_for
from .._render.writer import Page, Summary
from .._report import heading
from .._semantics.goals import goal_of
from .._session import KeptAnswer

_NUMBERS = count(1)


class Change(NamedTuple):
    """What leads from one version of the program to the next."""

    kind: str
    """`what if`, `assume` or `near`."""
    text: str

    def __str__(self) -> str:
        return f"{self.kind} {self.text}"


class Asked(NamedTuple):
    """A question as a front passes it on."""

    name: str
    """A name in the table of questions."""
    value: str | int | None = None


class Version:
    """The program after some changes, with the answers and the results that have been found for it."""

    def __init__(self, explainer: Explainer, change: Change | None = None) -> None:
        self.explainer, self.change, self.number = explainer, change, next(_NUMBERS)
        self.session = explainer._solvable()
        self.answers: list[KeptAnswer] = []
        self.results: dict[tuple[int, Asked], list[object]] = {}
        """By the number of the answer that they are about, which is 0 for the program."""
        self.exhausted = False
        self._found: Iterator[AnswerSet] = self.session.answer_sets()
        self._beyond = False

    @property
    def answer(self) -> KeptAnswer | None:
        """The answer that questions are about: the latest."""
        return self.answers[-1] if self.answers else None

    def numbered(self, number: int) -> KeptAnswer:
        if not 1 <= number <= len(self.answers):
            raise InputError(f"there is no answer {number}")
        return self.answers[number - 1]

    def advance(self) -> bool:
        """Solve for one more answer, and say whether there was one."""
        try:
            found = next(self._found, None)
            if found is None and self.answers and not self._beyond:
                self._found, self._beyond = self._further(), True
                found = next(self._found, None)
        except Interrupted:
            self._beyond = False  # a solve call that was cancelled cannot go on
            raise
        if found:
            first = self.answers[0].answer_set if self.answers else None
            self.answers.append(KeptAnswer(found, len(self.answers) + 1, first))
        self.exhausted = found is None
        return found is not None

    def _further(self) -> Iterator[AnswerSet]:
        """The answers beyond those that clingo's options asked for. Under optimisation, the other optimal ones."""
        session, seen = self.explainer._copy()._session, {frozenset(each.answer_set.handles) for each in self.answers}
        session.options = session.options._replace(near=())
        solve: Any = session.program.control.configuration.solve
        solve.models, solve.opt_mode = 0, "optN" if solve.opt_mode == "opt" else solve.opt_mode
        return (each for each in session.answer_sets() if frozenset(each.handles) not in seen)


class Workbench:
    """Keeps a stack of versions of one program. The latest is the one that is asked about.

    `load` makes an explainer from the files as they are now. Each method works under the deadline that is active, and
    changes nothing if it raises. Questions may run in several threads at once; changes take turns.
    """

    def __init__(self, load: Callable[[], Explainer]) -> None:
        self._load = load
        self._lock = threading.RLock()
        self.versions: list[Version] = []
        self.inputs: tuple[str, ...] = ()
        """Patterns that name inputs, beside those of the command line."""
        self._stamps: dict[str, int | None] = {}

    @property
    def version(self) -> Version:
        return self.versions[-1]

    @property
    def options(self) -> Options:
        options = self.version.session.options
        return options._replace(inputs=(*options.inputs, *self.inputs))

    @contextmanager
    def turn(self) -> Iterator[None]:
        """No other thread changes the workbench inside."""
        with deadline.holding(self._lock), stack.room():
            yield

    def reload(self) -> None:
        """Read the files, repeat the changes that are in force, and solve."""
        with self.turn():
            versions = [Version(self._load())]
            stamps = {path: _stamp(path) for path in versions[0].session.program.texts}
            for change in [each.change for each in self.versions if each.change]:
                versions.append(self._changed(versions[-1], change))
            versions[-1].advance()
            deadline.check()
            self.versions, self._stamps = versions, stamps

    def name_input(self, pattern: str) -> None:
        """Let the facts and externals that match be inputs of later questions. It is an error if none does."""
        from .._questions.edits.inputs import Inputs

        with self.turn():
            Inputs(self.version.session.snapshotter.state(), [pattern], by_default=False)
        self.inputs = tuple(dict.fromkeys([*self.inputs, pattern]))

    def sources(self) -> set[str]:
        """The files of the program and of its extensions, with those that they include."""
        loader = Loader(set(), 0, None)
        for path in self.options.extensions:
            with suppress(InputError):
                loader.load([path])
        return {*self._stamps, *self.version.session.program.texts, *loader.seen}

    def stale(self) -> list[str]:
        """The source files that have been saved since they were read."""
        return [path for path, stamp in self._stamps.items() if _stamp(path) != stamp]

    def change(self, change: Change) -> None:
        """Go on with a new version. The one before it is kept for `undo`."""
        with self.turn():
            version = self._changed(self.version, change)
            version.advance()
            deadline.check()
            self.versions.append(version)

    def _changed(self, old: Version, change: Change) -> Version:
        if change.kind == "what if":
            inputs = (*old.session.options.inputs, *self.inputs)
            return Version(old.explainer.what_if(change.text, inputs=inputs), change)
        explainer = old.explainer._copy()
        if change.kind == "near":
            explainer._session.options = old.session.options._replace(near=(change.text,))
            return Version(explainer, change)
        old.session.snapshotter.ground_once("assuming")
        rules = [
            f'%!trace_rule {{"you assumed %", {quote(str(each))}}}.\n:- {"not " * each.true}{each.atom}.'
            for each in goal_of(change.text, old.session.snapshotter.state())
        ]
        explainer._session.program.add("\n".join(rules), Part(), f"<assume-{len(old.session.program.sources)}>")
        return Version(explainer, change)

    def undo(self) -> Change:
        """Take back the latest change, and return it."""
        with self.turn():
            change = self.version.change
            if change is None:
                raise InputError("there is nothing to undo")
            before = self.versions[-2]
            if not before.answers and not before.exhausted:  # after `reload`, only the latest has been solved
                before.advance()
            self.versions.pop()
            return change

    def next(self) -> bool:
        """Go on to the next answer, and say whether there was one."""
        with self.turn():
            return self.version.advance()

    def ask(self, asked: Asked, full: bool = False) -> list[object]:
        """The results of one question about the latest answer or the program."""
        version = self.version
        return [each for some in self.results(asked, version, version.answer, full).values() for each in some]

    def results(
        self, asked: Asked, version: Version, answer: KeptAnswer | None, full: bool = False
    ) -> dict[int, list[object]]:
        """Those about the answer, under its number, and those about the program, under 0. `document` has them too."""
        options = self.options._replace(full=full or self.options.full)
        values, kind = () if asked.value is None else (asked.value,), QUESTIONS[asked.name]
        found: dict[int, list[object]] = {}
        if kind.without_answer and answer is None and version.session.result == "UNSATISFIABLE":
            found[0] = list(version.session.ask(question_named(kind.without_answer, *values), None, options))
        elif kind.of_answer:
            if answer is None:
                raise InputError("there is no answer set to ask about")
            found[answer.number] = list(version.session.ask(question_named(kind.of_answer, *values), answer, options))
        if kind.of_program and not (asked.name == "conflict" and version.answers):
            found[0] = list(version.session.ask(question_named(kind.of_program, *values), None, options))
        version.results.update({(number, asked): results for number, results in found.items()})
        return found

    def document(self, format: str) -> str:
        """All that has been found for the latest version, as the command would write it."""
        version, pieces = self.version, list[str]()
        session, audits = version.session, format_named(format).audits
        page = Page(session.program.texts, session.options.semantics, files=list(self._stamps))
        page = page._replace(public_sources=lambda: session.sources(session.options))
        writer = writer_for(format, pieces.append, page)
        about: dict[int, list[object]] = {}
        for (number, _), results in list(version.results.items()):
            about.setdefault(number, []).extend(results)
        for answer in version.answers:
            writer.begin_answer(heading(answer, audits, session.options.muting))
            for result in about.get(answer.number, ()):
                writer.result(result)
            writer.end_answer()
        if session.result == "UNSATISFIABLE":
            writer.verdict(session.result)
        for result in about.get(0, ()):
            writer.result(result)
        found = len(version.answers)
        writer.finish(
            Summary(session.result, found, bool(session.selection and session.selection.exhausted), models=found)
        )
        return "".join(pieces)


def _stamp(path: str) -> int | None:
    try:
        return os.stat(path).st_mtime_ns
    except OSError:
        return None

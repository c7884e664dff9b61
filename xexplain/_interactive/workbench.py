"""A program that stays solved while it is asked about, edited, and taken back."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from typing import Any

from .._api.explainer import Explainer
from .._base import deadline, stack
from .._base.options import Options
from .._base.records import NamedTuple
from .._errors import InputError, Interrupted
from .._findings.changes import ChangeInForce, ChangesInForce
from .._program.answer_set import AnswerSet
from .._program.loader import Loader
from .._questions.table import QUESTIONS, question_named
from .._render import format_named, writer_for
from .._render.change_words import change_words
from .._render.writer import Page, Summary
from .._report import _WANTS, Request, heading
from .._session import KeptAnswer
from .changes import Change, made, offered, public, repeated

_NUMBERS = count(1)
UNCHANGED = "That is so already, so nothing was changed."


class Asked(NamedTuple):
    """A question as a front passes it on."""

    name: str
    """A name in the table of questions."""
    value: str | int | None = None

    def __str__(self) -> str:
        return f"{self.name.replace('_', ' ')} {'' if self.value is None else self.value}".strip()


class Version:
    """The program after some changes, with the answers and the results that have been found for it."""

    def __init__(self, explainer: Explainer, changes: Sequence[Change] = (), origin: KeptAnswer | None = None) -> None:
        self.explainer, self.changes, self.number = explainer, changes, next(_NUMBERS)
        self.origin = origin
        """The answer that was in view when the latest change was made. The first one here is the nearest to it."""
        self.in_force: tuple[ChangeInForce, ...] = ()
        """The changes as they are told, once it has been solved."""
        self.session = explainer._solvable()
        if origin:
            self.session.near = lambda: origin.answer_set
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

    @property
    def supposed(self) -> tuple[ChangeInForce, ...]:
        """The changes that make it another program. To look for an answer near a plan is none."""
        return tuple(each for each in self.in_force if any(each))

    def numbered(self, number: int) -> KeptAnswer:
        if not 1 <= number <= len(self.answers):
            raise InputError(f"there is no answer {number}")
        return self.answers[number - 1]

    def start(self) -> None:
        """Solve, unless that has been done."""
        if not (self.answers or self.exhausted):
            self.advance()
        if self.changes and not self.in_force:
            muting = self.session.options.muting
            self.in_force = tuple(public(each.told, self.session.snapshotter.state(), muting) for each in self.changes)
        deadline.check()

    def changed(self, change: Change, origin: KeptAnswer | None = None) -> Version | None:
        """The version after one more change, not yet solved. None if that changes nothing."""
        found = made(change, self.explainer, self.changes)
        return found and Version(found[0], (*self.changes, found[1]), origin)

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

    `load` makes an explainer from the files as they are now. The options, the request and the edits are those of the
    command line. Each method works under the deadline that is active, and changes nothing if it raises. Questions may
    run in several threads at once; changes take turns.
    """

    def __init__(self, load: Callable[[], Explainer], options: Options, request: Request, edits: str = "") -> None:
        self._load, self.request, self._edits = load, request, edits
        self._lock = threading.RLock()
        self.versions: list[Version] = []
        self.inputs = tuple(options.inputs)
        """The patterns that name inputs."""
        self.unread: str | None = None
        """Why the latest `reload` failed, if it did."""
        self._stamps: dict[str, int | None] = {}

    @property
    def version(self) -> Version:
        return self.versions[-1]

    @property
    def options(self) -> Options:
        return self.version.session.options._replace(inputs=self.inputs)

    @property
    def opening(self) -> list[Asked]:
        """The questions of the command line. With `--fix`, those that say what is wanted are a part of it."""
        asked = [each for each in self.request.asked if not (self.request.fixes and each[0] in _WANTS)]
        return [Asked(name, *values) for name, values in asked]  # type: ignore[arg-type]

    @contextmanager
    def turn(self) -> Iterator[None]:
        """No other thread changes the workbench inside."""
        with deadline.holding(self._lock), stack.room():
            yield

    def reload(self) -> str:
        """Read the files, repeat the changes that are in force, and solve. Says which changes no longer apply."""
        with self.turn():
            try:
                versions = [Version(self._load())]
                stamps = {path: _stamp(path) for path in versions[0].session.program.texts}
                if self._edits and not self.versions:
                    versions += filter(None, [versions[0].changed(Change("what if", self._edits, inputs=self.inputs))])
                ended = self._repeat(versions)
                versions[-1].start()
            except InputError as error:
                self.unread = str(error)
                raise
            self.versions, self._stamps, self.unread = versions, stamps, None
            return f"No longer in force, since the files have changed there: {'; '.join(ended)}" * bool(ended)

    def _repeat(self, versions: list[Version]) -> list[str]:
        """Add a version for what is left of each change. Returns the words of the parts that are not."""
        ended: list[str] = []
        for was, old in zip(self.versions, self.versions[1:]):
            change, new = old.changes[-1], None
            with suppress(InputError):
                if left := repeated(change, was.session.program.texts, versions[-1].explainer):
                    new = versions[-1].changed(left)
            versions += filter(None, [new])
            told = self.version.in_force[len(old.changes) - 1]
            kept = {each.after.atom for each in new.changes[-1].told.edits} if new else set()
            gone = ChangeInForce(tuple(each for each in told.edits if each.after.atom not in kept))
            ended += change_words(gone if new else told, False)
        return ended

    def name_input(self, pattern: str) -> None:
        """Let the facts and externals that match be inputs of later questions. It is an error if none does."""
        from .._questions.edits.inputs import Inputs

        with self.turn():
            Inputs(self.version.session.snapshotter.state(), [pattern], by_default=False)
        self.inputs = tuple(dict.fromkeys([*self.inputs, pattern]))

    def remove_input(self, pattern: str) -> None:
        """Take back a pattern of `name_input` or of the command line."""
        left = tuple(each for each in self.inputs if each.replace(" ", "") != pattern.replace(" ", ""))
        if left == self.inputs:
            raise InputError(f"no input is named '{pattern}'; these are: {', '.join(self.inputs) or 'none'}")
        self.inputs = left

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

    def change(self, change: Change, answer: int | None = None) -> bool:
        """Go on with a new version, if it changes anything. `answer` is the one in view, by default the latest."""
        with self.turn():
            old = self.version
            version = old.changed(change._replace(inputs=self.inputs), old.numbered(answer) if answer else old.answer)
            if version:
                version.start()
                self.versions.append(version)
            return version is not None

    def offers(self, results: Iterable[object], version: Version) -> list[Change]:
        """The ways, repairs and fixes among some results. `change` tries one."""
        return [change for result in results for change in offered(result, version.explainer)]

    def undo(self) -> Change:
        """Take back the latest change, and return it."""
        with self.turn():
            if not self.version.changes:
                raise InputError("there is nothing to undo")
            self.versions[-2].start()  # after `reload`, only the latest has been solved
            return self.versions.pop().changes[-1]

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
        """Those about the answer, under its number, and those about the program, under 0.

        `document` has them too, unless they were cancelled and the question has been answered before.
        """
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
            question = question_named(kind.of_program, *values)
            if asked.name == "fix" and self.request.fixes:
                wants = self.request.values("why_not"), self.request.values("why_allowed")
                question = question_named(kind.of_program, *wants, answer and answer.answer_set)
            found[0] = list(version.session.ask(question, None, options))
        for number, results in found.items():
            if not (deadline.expired() and (number, asked) in version.results):
                version.results[number, asked] = results
        return found

    def document(self, format: str) -> str:
        """All that has been found for the latest version, as the command would write it."""
        version, pieces = self.version, list[str]()
        session, audits = version.session, format_named(format).audits
        page = Page(session.program.texts, session.options.semantics, files=list(self._stamps))
        page = page._replace(public_sources=lambda: session.sources(session.options))
        writer = writer_for(format, pieces.append, page)
        if version.supposed:
            writer.result(ChangesInForce(version.supposed))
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

"""Runs the live page's requests as jobs on a workbench, and keeps what they find. It knows nothing of HTTP."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from functools import partial
from itertools import count, pairwise
from typing import TypeVar

from .._base import deadline, stack
from .._base.records import NamedTuple
from .._errors import InputError, Interrupted, XexplainError
from .._questions.table import QUESTIONS
from .._questions.why import StandingsQuestion
from .._render import writer_for
from .._render.formats.html_blocks import PageBlock, block_of, change_content, heading_content
from .._render.writer import Page
from .._report import heading
from .._semantics.goals import written_literals
from .._session import KeptAnswer
from . import interface
from .changes import Change
from .jobs import Job
from .workbench import UNCHANGED, Asked, Version, Workbench

T = TypeVar("T")
MOST_RUNNING = 8
MOST_KEPT = 200
"""So many jobs can still be looked up."""
SMALL = 5000
"""An answer with no more true atoms gets its proofs and the standings of its choices without being asked."""
UNASKED_SECONDS = 3.0
"""The budget of those standings."""

Done = list[int] | str
"""The ids of what a question has found, or what a change has to say."""


class Refused(Exception):
    """A request that cannot be carried out now. `status` is HTTP's number for the cause."""

    def __init__(self, status: int, detail: str) -> None:
        super().__init__(detail)
        self.status = status


def _one_of(items: Sequence[T], index: int, noun: str) -> T:
    if not 0 <= index < len(items):
        raise Refused(404, f"there is no such {noun}")
    return items[index]


class KeptResults(NamedTuple):
    """The results of one question about one answer or the program, ready for the page."""

    listed: interface.Listed
    version: Version
    results: Sequence[object] = ()
    blocks: Sequence[PageBlock] = ()
    standings: dict[str, str] | None = None
    offers: Sequence[Change] = ()


class Desk:
    """Starts each question and change as a job, and keeps what it finds for as long as its version lives."""

    def __init__(self, workbench: Workbench) -> None:
        self.workbench = workbench
        self._jobs: dict[int, Job[Done]] = {}
        self._found: dict[tuple[int, int, Asked], KeptResults] = {}
        self._ids, self._lock = count(1), threading.RLock()
        self._unasked: dict[int, int] = {}
        """For each job that nobody asked for, the number of its version."""
        self._greeted: set[tuple[int, int]] = set()
        self._worded = False

    def version(self, number: int | None = None) -> Version:
        version = self.workbench.version
        if number not in (None, version.number):
            raise Refused(409, "the program has changed meanwhile, so please ask again")
        return version

    def state(self) -> interface.State:
        versions = self.workbench.versions[:]
        version = versions[-1]
        with self._lock:  # a job that has ended has listed its findings
            ours = {number for number, of in self._unasked.items() if of == version.number}
            jobs = [self.job(number) for number, job in self._jobs.items() if job.running or number in ours]
            findings = [each.listed for each in self._found.values() if each.version is version]
        in_force = [interface.ChangeWords(**change_content(each)) for each in version.in_force]
        return interface.State(
            version=version.number,
            result=version.session.result,
            semantics=version.session.options.semantics,
            answers=len(version.answers),
            exhausted=version.exhausted,
            changes=["; ".join(each.code) for each in in_force],
            in_force=in_force,
            earlier=[(old.number, new.origin.number if new.origin else 0) for old, new in pairwise(versions)],
            worded=self._worded,
            inputs=list(self.workbench.inputs),
            sources=list(version.session.program.texts),
            stale=self.workbench.stale(),
            unread=self.workbench.unread,
            findings=findings,
            jobs=[job for job in jobs if job.status in ("running", "failed")],
        )

    def answer(self, version: Version, number: int) -> interface.AnswerMessage:
        def told(answer: KeptAnswer) -> interface.AnswerMessage:
            with stack.room():
                return interface.AnswerMessage(**heading_content(heading(answer, mute=version.session.options.muting)))

        found = told(version.numbered(number))
        if number == 1 and version.origin:
            found.before = told(version.origin)
        return found

    def _kept(self, number: int) -> KeptResults:
        found = next((each for each in list(self._found.values()) if each.listed.id == number), None)
        if found is None:
            raise Refused(404, "there is no such finding")
        return found

    def finding(self, number: int) -> interface.Finding:
        found, pieces = self._kept(number), list[str]()
        writer = writer_for("text", pieces.append, Page(bare=True))
        with stack.room():
            for result in found.results:
                writer.result(result)
        more = {"text": "".join(pieces).strip("\n"), "standings": found.standings or {}, "blocks": list(found.blocks)}
        offers = [change_content(each.told) for each in found.offers]
        return interface.Finding.model_validate({**dict(found.listed), **more, "offers": offers})

    def running(self, number: int) -> Job[Done]:
        if (job := self._jobs.get(number)) is None:
            raise Refused(404, "there is no such job")
        return job

    def job(self, number: int) -> interface.JobMessage:
        job = self.running(number)
        told = interface.JobMessage(
            id=number, title=job.title, status="running", doing="", seconds=round(job.seconds, 3)
        )
        if job.running:
            told.doing = "stopping" if job.deadline.cancelled else job.deadline.progress.doing()
            return told
        told.status = "cancelled" if job.deadline.cancelled else "done"
        try:
            done = job.result()
            told.findings, told.note = ([], done) if isinstance(done, str) else (done, "")
        except XexplainError as error:
            if not (job.deadline.cancelled and isinstance(error, Interrupted)):
                told.status, told.error = "failed", str(error)
        return told

    def ask(self, question: interface.QuestionMessage) -> int:
        """Start a job, and return its id. A malformed question raises `InputError` at once."""
        version, kind = self.version(question.version), question.kind
        answer = version.numbered(question.answer) if question.answer else version.answer
        takes = "" if QUESTIONS[kind].value[:1] == "[" and not question.value else QUESTIONS[kind].value
        value: str | int | None = question.number if takes == "N" else None
        if takes == "FILE:LINE":
            value = f"{self.source(version, question.source)}:{question.number}"
        elif takes == "FILE":
            if question.value:
                raise InputError(f"a request cannot name a file: this takes the files of the command's --{kind}")
        elif takes not in ("", "N"):
            value = _literals(question.value)
        if kind == "standings":
            return self._start("rating the choices", partial(self._rate, version, answer, None))
        return self._start(str(Asked(kind, value)), partial(self._ask, version, answer, Asked(kind, value)))

    def source(self, version: Version, index: int) -> str:
        return _one_of(list(version.session.program.texts), index, "source")

    def change(self, change: interface.ChangeMessage) -> int:
        """Start a job, and return its id."""
        workbench, kind = self.workbench, change.kind.replace("_", " ")
        self.version(change.version)
        value = _literals(change.value, kind != "assume") if kind in ("what if", "assume", "input") else ""
        steps: dict[str, Callable[[], object]] = {"undo": workbench.undo, "next": workbench.next}
        steps |= {"reload": workbench.reload, "input": partial(workbench.name_input, value)}
        if kind == "remove input":
            steps[kind] = partial(workbench.remove_input, _one_of(workbench.inputs, change.number, "input"))
        wanted = self._offer(change) if kind == "try" else Change(kind, value)

        def work() -> Done:
            with workbench.turn():
                if change.version not in (None, workbench.version.number):
                    raise InputError("the program has changed meanwhile, so this was not done")
                done = steps[kind]() if kind in steps else workbench.change(wanted, change.answer) or UNCHANGED
            self.greet(kind == "reload")
            return done if isinstance(done, str) else ""

        return self._start(f"{kind} {value}".strip(), work)

    def _offer(self, message: interface.ChangeMessage) -> Change:
        found = self._kept(message.finding)
        self.version(found.version.number)
        return _one_of(found.offers, message.number, "offer")

    def greet(self, loaded: bool) -> None:
        """Start what a new answer, or the lack of one, is first shown with. Forget the versions that are gone.

        Files that have just been `loaded` are also asked the questions of the command line.
        """
        version, answer = self.workbench.version, self.workbench.version.answer
        if loaded:
            self._worded = self.workbench.versions[0].session.snapshotter.rules.has_sentences
        with self._lock:
            self._found = {key: each for key, each in self._found.items() if each.version in self.workbench.versions}
            if (version.number, len(version.answers)) in self._greeted:
                return
            self._greeted.add((version.number, len(version.answers)))
        for asked in self.workbench.opening if loaded else ():
            self._start(str(asked), partial(self._ask, version, answer, asked), False)
        if answer is None and version.session.result == "UNSATISFIABLE":
            self._start("why there is no answer set", partial(self._ask, version, None, Asked("conflict")), False)
        elif answer and (len(answer.answer_set.handles) <= SMALL or version.session.options.explain):
            self._start("explain", partial(self._ask, version, answer, Asked("explain")), False)

    def _start(self, title: str, work: Callable[[], Done], asked: bool = True) -> int:
        with self._lock:
            if asked and sum(job.running for job in self._jobs.values()) >= MOST_RUNNING:
                raise Refused(429, f"{MOST_RUNNING} questions are running already: cancel one, or wait")
            for old in [number for number, job in self._jobs.items() if not job.running][:-MOST_KEPT]:
                del self._jobs[old]
            number = next(self._ids)
            self._jobs[number] = Job(work, title)
            if not asked:
                self._unasked[number] = self.workbench.version.number
            return number

    def _ask(self, version: Version, answer: KeptAnswer | None, asked: Asked) -> list[int]:
        ids = []
        for number, results in self.workbench.results(asked, version, answer).items():
            if deadline.expired() and (version.number, number, asked) in self._found:
                continue  # what was found before is worth more than a part of it
            with stack.room():
                blocks = [block_of(each, bool(number)) for each in results]
            offers = self.workbench.offers(results, version)
            ids.append(self._keep(version, number, asked, results=results, blocks=blocks, offers=offers))
        small = answer and len(answer.answer_set.handles) <= SMALL
        if small and asked.name == "explain" and self._choices(version, answer):
            self._start("rating the choices", partial(self._rate, version, answer, UNASKED_SECONDS), False)
        return ids

    def _keep(self, version: Version, answer: int, asked: Asked, **content: object) -> int:
        with self._lock:
            value = "" if asked.value is None else str(asked.value)
            listed = interface.Listed(id=next(self._ids), answer=answer, kind=asked.name, value=value)
            listed.opening = next((at for at, each in enumerate(self.workbench.opening, 1) if each == asked), 0)
            self._found[version.number, answer, asked] = KeptResults(listed, version, **content)  # type: ignore[arg-type]
            return listed.id

    def _rated(self, version: Version, answer: KeptAnswer) -> dict[str, str]:
        found = self._found.get((version.number, answer.number, Asked("standings")))
        return (found.standings or {}) if found else {}

    def _choices(self, version: Version, answer: KeptAnswer | None) -> tuple[str, ...]:
        """The chosen atoms in the answer's findings whose standing is not known."""
        if answer is None:
            raise InputError("there is no answer set to ask about")
        ours = [each for key, each in list(self._found.items()) if key[:2] == (version.number, answer.number)]
        steps = [s for each in ours for block in each.blocks if block.kind != "remark" for s in block.content["steps"]]
        chosen = dict.fromkeys(step["name"] for step in steps if step["kind"] in ("choice", "disjunction"))
        rated = self._rated(version, answer)
        return tuple(atom for atom in chosen if atom in answer.answer_set.atoms and atom not in rated)

    def _rate(self, version: Version, answer: KeptAnswer | None, seconds: float | None) -> list[int]:
        question, options = StandingsQuestion(self._choices(version, answer)), self.workbench.options
        assert answer
        options = options._replace(budget=seconds or options.budget)
        found = next(version.session.ask(question, answer, options)).standings if question.atoms else {}
        with self._lock:
            standings = {**self._rated(version, answer), **found}
            return [self._keep(version, answer.number, Asked("standings"), standings=standings)]


def _literals(text: str, constants: bool = False) -> str:
    if not text:
        raise InputError("name an atom, such as p(a), or a goal, such as p(a), not q")
    written_literals(text, constants)
    return text

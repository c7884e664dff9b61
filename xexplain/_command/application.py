"""Runs the command as a clingo Application, and ends it with one of clingo's exit codes."""

from __future__ import annotations

import gc
import os
import re
import sys
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NoReturn

from clingo import Control, MessageCode
from clingo.application import Application, clingo_main

from .._base import progress
from .._base.deadline import Deadline
from .._base.progress import Progress
from .._base.version import VERSION
from .._errors import InputError, Interrupted, VerificationError, XexplainError
from .._program.answer_set import AnswerSet
from .._program.functions import Functions
from .._program.loader import Loader
from .._program.messages import Messages
from .._program.program import Program
from .._render import FORMATS
from .._render.writer import Page
from .._report import Report, Request
from .._session import Session
from .arguments import Arguments
from .streams import ERROR, Streams, check_streams, leave, say
from .supervisor import Supervisor
from .usage import FLAGS

BAD_OPTION = 1
NO_MEMORY = 33


def run(words: Sequence[str]) -> int:
    Functions.own_process = True
    code = ERROR
    try:
        check_streams()
        code = BAD_OPTION
        if any(word.startswith("--") and word[2:].partition("=")[0] not in FLAGS for word in words):
            from .clingo_options import spelled_out

            words = spelled_out(words)
        if any(re.fullmatch(r"--(?:help(?:=\d)?|version|schema)|-h\d?|-v", word) for word in words if word[:1] == "-"):
            from .usage import about

            return about(words)
        arguments = Arguments(words)
        arguments.request.check(arguments.options)
    except InputError as error:
        say(f"xexplain: error: {error}" + "\nTry 'xexplain --help' for usage." * (code == BAD_OPTION))
        return code
    if arguments.has("shell") or arguments.has("serve"):
        from .interactive import run_interactive

        return run_interactive(arguments)
    return Xexplain(arguments).run()


class Xexplain(Application):
    """clingo parses its own options and makes the Control. Everything that is printed comes from here."""

    program_name = "xexplain"
    version = VERSION

    def __init__(self, arguments: Arguments) -> None:
        self._arguments, self._clingo = arguments, arguments.clingo
        if arguments.has("what-if"):
            from .what_if import clingo_words

            self._clingo = clingo_words(arguments)
        self._for_people = FORMATS[arguments.request.format].for_people
        self._streams = Streams(self._for_people, arguments.stats)
        self._run = Deadline(progress=Progress(pause_collector=True))
        self._messages = Messages(self._say)
        self._messages.follow(arguments.clingo)
        self._functions = Functions(self._messages, arguments.options.scripts)
        self._supervisor = Supervisor(self._run, self._streams, arguments.time_limit)
        self._single = True
        self._fed_is_plan = False
        self._loader: Loader | None = None
        self._report: Report | None = None
        self._code: int | None = None

    def run(self) -> int:
        """Only in single-shot mode does an Application find clingo's own first answer.

        The mode is set before any file is read, so a program that turns out to need several calls starts again.
        """
        words = [word for word in self._clingo if word != "--single-shot"]
        words.append("--quiet" if self._arguments.stats else "--outf=3")
        single = self._arguments.options.theory is None or "--single-shot" in self._arguments.clingo
        code = clingo_main(self, words + ["--single-shot"] * single)  # the theory solvers' commands do not set it
        if not self._single:
            code = clingo_main(self, words)
        if self._code is None:
            return BAD_OPTION if code == BAD_OPTION else ERROR
        if self._arguments.stats and self._code != ERROR:
            from .usage import statistics

            text = self._streams.clingos_statistics() + statistics(self._run.progress.statistics)
            (self._streams.write if self._for_people else self._streams.say)(text)
        return self._code

    def _say(self, _code: MessageCode, message: str) -> None:
        self._streams.say(message)

    def logger(self, code: MessageCode, message: str) -> None:
        self._messages(code, message)

    def main(self, control: Control, files: Sequence[str]) -> None:
        """No exception may leave: clingo would print it with a traceback."""
        self._supervisor.take_signals()
        try:
            with self._run.active():
                self._code = self._work(control, list(files))
        except Interrupted:
            self._code = self._stopped()
        except MemoryError:
            self._code = self._failed("xexplain: error: out of memory", NO_MEMORY)
        except RecursionError:
            self._code = self._failed("xexplain: error: a term is nested too deep to be explained")
        except XexplainError as error:
            place = str(error).removesuffix(error.message) or "xexplain: "
            if isinstance(error, InputError) and self._report and self._arguments.request.format == "json":
                self._report.refuse(error)
            if isinstance(error, InputError) and self._arguments.request.format == "diff":
                self._streams.write(_diff_of(error))
            self._code = self._failed(f"{place}error: {error.message}")
        except BaseException as error:
            if os.environ.get("XEXPLAIN_DEBUG"):
                sys.excepthook(type(error), error, error.__traceback__)
            hint = "XEXPLAIN_DEBUG=1 shows where"
            self._code = self._failed(f"xexplain: internal error: {type(error).__name__}: {error} ({hint})")
        self._supervisor.on_stop = int
        self._streams.status("")
        scripts = self._loader and any(source.scripts for source in self._loader.sources)
        if self._code is not None and not (
            scripts or self._arguments.writes_at_end or os.environ.get("XEXPLAIN_DEBUG")
        ):
            leave(self._code)

    def _work(self, control: Control, files: list[str]) -> int | None:
        arguments = self._arguments
        for warning in arguments.warnings:
            self._messages.warn(f"xexplain: warning: {warning}")
        if arguments.has("batch"):
            gc.enable()
            from .batch import run_batch

            return run_batch(arguments, files, self._streams)
        program = Program(control, self._messages, arguments.options.scripts, theory=arguments.options.theory)
        program.functions, program.arguments = self._functions, self._clingo
        audits = FORMATS[arguments.request.format].audits
        session = Session(program, arguments.options, self._say, last_only=arguments.quiet == 1, audits=audits)
        if not arguments.has("verify"):
            self._begin(session, files or ["-"])
        with progress.stage("read"):
            if self._loader is None:
                self._loader = Loader(set(), 0, None)
                self._loader.load(files or ["-"])
                if self._takes_several_calls(self._loader):
                    self._single = False
                    return None
            if not arguments.has("what-if"):
                program.accept(self._loader)
        if arguments.has("what-if"):
            from .what_if import load_edited

            self._fed_is_plan = load_edited(session, self._loader, arguments, files)
        if arguments.options.extensions:
            session.extensions(arguments.options.extensions)
        return self._explain(session)

    def _takes_several_calls(self, loader: Loader) -> bool:
        """Only running the scripts tells whether they have a `main`. They are not run again."""
        scripts = [script for source in loader.sources for script in source.scripts]
        for step in (self._functions.check, self._functions.run):
            for script in scripts:
                step(script)
        return any(source.incmode for source in loader.sources) or callable(self._functions.namespace.get("main"))

    def _begin(self, session: Session, files: list[str]) -> None:
        arguments, streams = self._arguments, self._streams
        page = Page(colour=streams.colour, unicode=streams.unicode, atoms=arguments.quiet != 2, files=files)
        page = page._replace(clingo_keys=arguments.get("outf") == "2")
        self._report = Report(session, arguments.options, arguments.request, streams.write, page)
        self._report.says_why_stopped = True
        self._supervisor.give_up = self._give_up

    def _explain(self, session: Session) -> int:
        arguments, report = self._arguments, self._report
        main = session.program.functions.namespace.get("main")
        if callable(main) or arguments.has("feed-model") or not report:
            gc.enable()
        given = arguments.has("feed-model") or arguments.has("near")
        if callable(main) and (given or not report or arguments.options.semantics != "stable"):
            raise InputError(
                "--verify, --feed-model, --near and --semantics cannot follow the steps of a script's main"
            )
        if arguments.has("minimize-variable") and (callable(main) or "--single-shot" in arguments.clingo):
            raise InputError("--minimize-variable makes its own solve calls, so it excludes --single-shot and a main")
        if report is None:
            from .._questions.audit.verify import VerifyQuestion

            self._streams.write(f"VERIFIED: {next(session.ask(VerifyQuestion(arguments.get('verify'))))}\n")
            return 0
        if arguments.has("feed-model"):
            from .._questions.audit.fed import read_models
            from .._questions.audit.model import FeedQuestion

            path = arguments.get("feed-model")
            try:
                report.run(list(session.ask(FeedQuestion(read_models(path, session.program.library), path))))
            except VerificationError:
                if not self._fed_is_plan:
                    raise
                report.run(session.answer_sets(plan=[path]))
        elif callable(main) and arguments.request.solves:
            from .scripted import run_main

            self._supervisor.on_stop = session.program.control.interrupt
            run_main(main, session, report)
            report.run(())
        else:
            report.run(_collecting_later(session.answer_sets(), arguments.request))
        code = _exit_code(report)
        if arguments.has("test") or arguments.has("against"):
            return int(not report.passed or report.hints > 0)
        return int(report.hints > 0 or report.interrupted) if arguments.has("check") else code

    def _stopped(self) -> int:
        if self._report is None:
            self._streams.say("xexplain: interrupted")
            return 1
        self._report.interrupted = True
        return _exit_code(self._report)

    def _give_up(self) -> NoReturn:
        leave(self._stopped() if self._code is None else self._code)

    def _failed(self, message: str, code: int = ERROR) -> int:
        """A document that has been begun is completed, so that what it holds is not lost."""
        if self._report and self._streams.written and not self._for_people:
            self._stopped()
        self._streams.say(message)
        return code


def _diff_of(error: InputError) -> str:
    """The patches for a refused program. Standard input cannot be patched."""
    from .._read.diffs import unified_diff
    from .._read.text import read

    return unified_diff([patch for each in error.errors for patch in each.patches if os.path.isfile(patch.file)], read)


def _collecting_later(answers: Iterator[AnswerSet], request: Request) -> Iterator[AnswerSet]:
    """One explanation of one answer leaves no garbage worth a pass over millions of objects."""
    if request.explanations == 1 and ("count", ()) not in request.asked:
        yield from islice(answers, 1)
    for answer in answers:
        gc.enable()
        yield answer


def _exit_code(report: Report) -> int:
    """Complete the document, and give clingo's code for it."""
    summary = report.finish()
    if summary.result == "UNSATISFIABLE":
        return 20
    found = 0 if summary.result == "UNKNOWN" else 10
    return found + 1 if summary.interrupted else found + 20 * summary.exhausted

"""Runs cases in a process of its own: it reads a job and then cases, and writes a line for each.

It is a process of its own because only killing one stops a grounder, and so that a crash costs a single case.
"""

from __future__ import annotations

import os
import pickle
import queue
import sys
import threading
from contextlib import suppress
from typing import Any

from .._base import stack
from .._base.deadline import Deadline
from .._base.progress import Progress
from .._errors import InputError, XexplainError
from .._program.functions import Functions
from .._program.loader import Library
from .._program.messages import Messages
from .._program.program import Program, new_control
from .._render.writer import Page
from .._report import Report
from .._session import Session
from .job import BatchJob, Case
from .letters import ReportWithLetter


def explain_case(job: BatchJob, case: Case, shared: Library) -> str:
    """`shared` keeps the encoding's translation from one case to the next."""
    warnings: list[str] = []
    pieces: list[str] = []

    def logger(_code: object, message: str) -> None:
        warnings.append(message.strip())

    library = Library({**shared.contents, case.name: case.content})
    library.sources.update(shared.sources)
    try:
        messages = Messages(logger)
        single = [] if job.incremental or job.options.theory or b"incmode" in case.content else ["--single-shot"]
        control = new_control([*job.arguments, *single], messages)
        program = Program(control, messages, job.options.scripts, theory=job.options.theory, library=library)
        program.arguments = job.arguments
        session = Session(program, job.options, logger, last_only=job.last_only)
        report = (ReportWithLetter if job.request.format == "plain" else Report)(
            session, job.options, job.request, pieces.append, Page()
        )
        with Deadline(job.options.time_limit, progress=Progress(pause_collector=True)).active(), stack.room():
            program.load([*job.files, case.name])
            if callable(program.functions.namespace.get("main")):
                raise InputError("a batch cannot follow the steps of a script's main", case.name)
            report.run(session.answer_sets())
        late = report.finish().interrupted
    except InputError as error:
        return job.line(case.name, "error", str(error), warnings=warnings, errors=error.errors)
    except XexplainError as error:
        return job.line(case.name, "error", str(error), warnings=warnings)
    except Exception as error:
        return job.line(case.name, "error", f"{type(error).__name__}: {error}", warnings=warnings)
    shared.sources.update({key: source for key, source in library.sources.items() if key[0] in shared.contents})
    status, problem = ("timeout", "the time limit was reached") if late else ("ok", None)
    document = report.with_letter("".join(pieces)) if isinstance(report, ReportWithLetter) else "".join(pieces)
    return job.line(case.name, status, problem, document, warnings)


def _listen(inbox: queue.SimpleQueue[Any]) -> None:
    """When the pipe closes, nobody waits for a result any more."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            inbox.put(pickle.load(sys.stdin.buffer))
    os._exit(0)


def main() -> None:
    out = open(os.dup(1), "wb")  # noqa: SIM115
    os.dup2(2, 1)
    inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=[inbox], daemon=True).start()
    Functions.own_process = True
    job: BatchJob = inbox.get()
    shared, line = Library(job.contents), "ready"
    with suppress(BrokenPipeError):
        while True:
            out.write(line.encode() + b"\n")
            out.flush()
            line = explain_case(job, inbox.get(), shared)
            sys.stdout.flush()
    os._exit(0)

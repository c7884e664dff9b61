"""Hands cases to a `concurrent.futures.Executor`, and gives their lines as they end."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, suppress
from itertools import islice

from .._base import deadline
from .._errors import InputError, XexplainError
from .job import BatchJob, Case
from .results import Results
from .worker import release, run_case

Named = tuple[str, str | None]
"""A case's name, and its text unless the name is a file."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def dispatch(
    job: BatchJob, cases: Iterable[Named], executor: Executor | None, workers: int, results: Results | None
) -> Generator[str, None, None]:
    """By default each of `workers` threads drives a local process. Only a few cases are read ahead."""
    pending: dict[Future[str], tuple[str, str]] = {}
    waiting = _new(cases, job, results)
    with ExitStack() as stack:
        executor = executor or stack.enter_context(ThreadPoolExecutor(workers))
        stack.callback(release, job)
        stack.callback(_release_on_cluster, executor, job)
        stack.callback(lambda: [future.cancel() for future in pending])
        while True:
            for name, text in islice(waiting, 4 * workers - len(pending)):
                future, digest = _submit(executor, job, name, text)
                pending[future] = name, digest
            if not pending:
                return
            done, _ = wait(pending, 0.1, FIRST_COMPLETED)
            for future in [each for each in pending if each in done]:
                name, digest = pending.pop(future)
                line = job.stamped(_outcome(future, job, name), digest)
                if results:
                    results.add(line)
                yield line
            deadline.check()


def _release_on_cluster(executor: Executor, job: BatchJob) -> None:
    """Dask cannot stop a task that is running, so each of its workers is told to end the job's runners."""
    if type(executor).__module__.startswith("distributed."):
        with suppress(Exception):  # a cluster that has gone has no runners either
            executor._client.run(release, job._replace(contents={}), on_error="ignore", callback_timeout=5)  # type: ignore[attr-defined]


def _new(cases: Iterable[Named], job: BatchJob, results: Results | None) -> Iterator[Named]:
    seen = set(job.contents)
    for name, text in cases:
        if name in seen:
            raise InputError("this case has the name of another, or of a file of the encoding", name)
        seen.add(name)
        if not (results and results.status(name, text)):
            yield name, text


def _submit(executor: Executor, job: BatchJob, name: str, text: str | None) -> tuple[Future[str], str]:
    """The case's line to come, and its digest. A file that cannot be read has an empty one."""
    try:
        case = Case.read(name, text)
    except InputError as error:
        failed: Future[str] = Future()
        failed.set_result(job.line(name, "error", str(error)))
        return failed, ""
    digest = case.digest()  # before the runner reads the includes, so that no later change is missed
    return executor.submit(run_case, job, case), digest


def _outcome(future: Future[str], job: BatchJob, name: str) -> str:
    """A fault of the executor is not the case's: it is not recorded, so the next run takes the case up again."""
    try:
        return future.result()
    except Exception as error:
        if type(error).__name__ == "KilledWorker":  # Dask has tried it on several workers, and each died
            return job.line(name, "error", "every worker that took this case died")
        raise XexplainError(f"the executor failed: {type(error).__name__}: {error}", name) from error

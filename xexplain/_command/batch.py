"""`--batch`: finds the cases, shows progress, and says how the run went."""

from __future__ import annotations

import glob
import json
import os
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack, closing, contextmanager

from .._base import progress
from .._base.terms import natural
from .._base.words import counted
from .._batch.dispatch import cores, dispatch
from .._batch.job import make_job
from .._batch.results import Results
from .._errors import InputError, Interrupted
from .arguments import Arguments
from .streams import ERROR, Streams
from .verdicts import Verdicts

_BAR = 24


def run_batch(arguments: Arguments, files: Sequence[str], streams: Streams) -> int:
    """0 if every case has an explanation or a conflict, 65 if some failed, and 1 if the run was interrupted."""
    if not files:
        raise InputError("--batch needs the files of an encoding")
    options = arguments.options._replace(time_limit=arguments.number("case-time-limit", 0) or None)
    words = [word for word in arguments.clingo if word not in files]
    job = make_job(words, files, options, arguments.request, last_only=arguments.quiet == 1)
    encoding = {os.path.realpath(path) for path in job.contents}
    cases = [path for path in dict.fromkeys(_cases(arguments.all("batch"))) if os.path.realpath(path) not in encoding]
    workers = int(arguments.number("workers", cores(), whole=True))
    with ExitStack() as stack, progress.stage("batch", collect=True):
        results = executor = None
        if arguments.has("results"):
            results = stack.enter_context(closing(Results(arguments.get("results"), job, cases)))
        if arguments.has("scheduler"):
            executor, threads = stack.enter_context(_dask(arguments.get("scheduler")))
            workers = workers if arguments.has("workers") else max(threads, 1)
        kept = {case: results.status(case) for case in cases} if results else {}
        statuses = Counter(filter(None, kept.values()))
        earlier, verdicts = statuses.total(), Verdicts(options)
        lines = dispatch(job, [(case, None) for case in cases if not kept.get(case)], executor, workers, results)
        try:
            progress.report(_progress(statuses, len(cases)))
            for line in stack.enter_context(closing(lines)):
                if results is None:
                    streams.write(line + "\n")
                    verdicts.add(line)
                statuses[json.loads(line.partition(', "error": ')[0] + "}")["status"]] += 1
                progress.report(_progress(statuses, len(cases)))
        except Interrupted:
            pass
    verdicts.read(arguments.get("results"), cases)
    left = len(cases) - statuses.total()
    counts = [f"{statuses['ok']:,} ok", f"{statuses['timeout']:,} timed out", f"{statuses['error']:,} failed"]
    counts += [f"{earlier:,} of them from an earlier run"] * bool(earlier) + [f"{left:,} left: interrupted"] * bool(
        left
    )
    streams.say(f"xexplain: {counted(len(cases), 'case')}: {', '.join(counts)}")
    for line in verdicts.summary():
        streams.say(line)
    return 1 if left else int(verdicts.failed > 0) if statuses["ok"] == len(cases) else ERROR


def _cases(paths: Iterable[str]) -> Iterator[str]:
    for path in paths:
        pattern = os.path.join(glob.escape(path), "*.[lL][pP]") if os.path.isdir(path) else path
        found = [path] if os.path.isfile(path) else glob.glob(pattern, recursive=True)
        if not found:
            raise InputError("no case is there: give a file, a folder of .lp files, or a glob", path)
        yield from sorted(map(os.path.normpath, found), key=natural)


def _progress(statuses: Counter[str], total: int) -> str:
    done = statuses.total()
    filled = _BAR * done // max(total, 1)
    return f"[{'#' * filled}{'.' * (_BAR - filled)}] {done:,} of {total:,}, {done - statuses['ok']:,} failed"


@contextmanager
def _dask(address: str) -> Iterator[tuple[Executor, int]]:
    """An executor on a Dask cluster, and how many cases that can take at a time."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install xexplain with its `dask` extra") from None
    try:
        client = Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        yield client.get_executor(pure=False), sum(client.nthreads().values())

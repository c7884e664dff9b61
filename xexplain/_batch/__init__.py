"""Front: many cases with one encoding."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from typing import TYPE_CHECKING, Any, Literal

from .._base.options import Options, texts
from .._errors import InputError
from .._report import Request

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from .._api.answer import Atoms
    from .._api.keywords import BatchOptions, Path
    from .._document import CaseResult


def explain_batch(
    encoding: Path | Iterable[Path],
    cases: Iterable[Path | tuple[str, str]] | Mapping[str, str],
    *,
    arguments: Sequence[str] = (),
    explanations: int = 1,
    count: bool = False,
    why_not: Atoms = (),
    conflict: bool = True,
    format: Literal["json", "plain"] = "json",
    results: Path | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    **options: Unpack[BatchOptions],
) -> Iterator[CaseResult]:
    """Explain each case with the encoding's files, and give the results as they end.

    A case is a file, or a name with a text. `time_limit` holds for each. With `results`, each is appended to that file
    as a JSON line, and the cases that it already has are skipped. With the format `plain`, each has its `letter`.
    """
    from .._document import CaseResult
    from .dispatch import Named, cores, dispatch
    from .job import make_job
    from .results import Results

    if explanations < 0 or (workers is not None and workers < 1):
        raise InputError("explanations must be at least 0, and workers at least 1")
    if format not in ("json", "plain"):
        raise InputError(f"a batch's format is json, or plain to add letters, not {format!r}")
    keywords: dict[str, Any] = {"count": count, "why_not": why_not, **options}
    request = Request(format, explanations, conflict).asking(keywords)
    job = make_job(texts(arguments), texts(encoding), Options().updated(keywords), request)
    given = cases.items() if isinstance(cases, Mapping) else [cases] if isinstance(cases, str | os.PathLike) else cases
    named: Iterable[Named] = (case if isinstance(case, tuple) else (os.fsdecode(case), None) for case in given)
    named = list(named) if isinstance(given, Collection) else named
    names = [name for name, _ in named] if isinstance(named, list) else []

    def run() -> Iterator[CaseResult]:
        with ExitStack() as stack:
            file = None if results is None else stack.enter_context(closing(Results(os.fsdecode(results), job, names)))
            lines = dispatch(job, named, executor, workers or cores(), file)
            yield from map(CaseResult.model_validate_json, stack.enter_context(closing(lines)))

    return run()

"""What travels to a worker: the encoding with its options, and one case at a time. Neither needs a shared disk."""

from __future__ import annotations

import hashlib
import json
import uuid
from collections.abc import Sequence

from .._api.explainer import new_control
from .._base.deadline import Monitor
from .._base.options import Options
from .._base.records import NamedTuple
from .._base.terms import quiet
from .._base.version import FORMAT_VERSION
from .._errors import InputError
from .._program.loader import Library
from .._program.messages import Messages
from .._program.program import Program
from .._report import Request
from .._semantics.patterns import patterns_of
from .._session import Session


class Case(NamedTuple):
    name: str
    content: bytes


class Job(NamedTuple):
    arguments: tuple[str, ...]
    files: tuple[str, ...]
    contents: dict[str, bytes]
    """Of the files, those that they include, and the extensions."""
    options: Options
    request: Request
    incremental: bool
    digest: str
    """Equal for jobs that give equal results."""
    run: str
    """Different for each run."""

    def line(self, case: str, status: str, error: str | None, document: str = "", warnings: Sequence[str] = ()) -> str:
        """A case's line of JSON: its document, after what the batch adds."""
        start = json.dumps({"case": case, "status": status, "error": error, "warnings": warnings, "job": self.digest})
        nothing = {"version": FORMAT_VERSION, "result": "UNKNOWN", "interrupted": True, "answers": []}
        return f"{start[:-1]}, {(document or json.dumps(nothing))[1:]}".replace("\n", "")


def make_job(arguments: Sequence[str], files: Sequence[str], options: Options, request: Request) -> Job:
    """Raises `InputError` for a fault that every case would meet."""
    for pattern in (*options.explain, *options.mute, *request.why_not):
        patterns_of(pattern)
    messages = Messages(quiet)
    program = Program(new_control(arguments, messages), messages, Monitor(), options.scripts)
    program.library = library = Library({}, collecting=True)
    program.load(files)
    program.run(program.control, [], None)
    if callable(program.functions.namespace.get("main")):
        raise InputError("a batch cannot follow the steps of a script's main")
    if options.extensions:
        Session(program, options, quiet).extensions(options.extensions)
    same = repr(
        (tuple(arguments), tuple(files), sorted(library.contents.items()), options._replace(time_limit=None), request)
    )
    digest = hashlib.sha256(same.encode()).hexdigest()[:16]
    return Job(
        tuple(arguments), tuple(files), library.contents, options, request, program.incmode, digest, uuid.uuid4().hex
    )

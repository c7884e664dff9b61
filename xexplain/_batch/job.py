"""What travels to a worker: the encoding with its options, and one case at a time. Neither needs a shared disk."""

from __future__ import annotations

import hashlib
import json
import uuid
from collections.abc import Sequence

from .._base import stack
from .._base.options import BUDGET, Options
from .._base.records import NamedTuple
from .._base.terms import quiet
from .._base.version import FORMAT_VERSION
from .._errors import InputError
from .._program.loader import Library
from .._program.messages import Messages
from .._program.program import Program, new_control
from .._report import Request
from .._session import Session

_FIRST_OPTIONS = Options._fields[: Options._fields.index("scripts") + 1]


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
    messages, library = Messages(quiet), Library({}, collecting=True)
    program = Program(new_control(arguments, messages), messages, options.scripts, library=library)
    with stack.room():
        request.check(options)
        program.load(files)
    program.run(program.control, [], None)
    if callable(program.functions.namespace.get("main")):
        raise InputError("a batch cannot follow the steps of a script's main")
    if options.extensions:
        Session(program, options, quiet).extensions(options.extensions)
    same = (
        f"({tuple(arguments)!r}, {tuple(files)!r}, {sorted(library.contents.items())!r}, {_spelled(options, request)})"
    )
    digest = hashlib.sha256(same.encode()).hexdigest()[:16]
    return Job(
        tuple(arguments), tuple(files), library.contents, options, request, program.incmode, digest, uuid.uuid4().hex
    )


def _spelled(options: Options, request: Request) -> str:
    """The text behind a digest. It is release 1's, so that saved results resume: all that came later is added only
    where it is used."""
    values = options._replace(time_limit=None, budget=BUDGET if options.budget is None else options.budget)._asdict()
    defaults = Options._field_defaults
    fields = [
        f"{name}={value!r}" for name, value in values.items() if name in _FIRST_OPTIONS or value != defaults[name]
    ]
    why_not = tuple([value[0] for name, value in request.asked if name == "why_not"])
    later = [f", {name}={value!r}" for name, value in request.asked if name not in ("count", "why_not")]
    return (
        f"Options({', '.join(fields)}), Request(format={request.format!r}, explanations={request.explanations!r}, "
        f"counts={('count', ()) in request.asked}, why_not={why_not!r}, conflict={request.conflict!r}, "
        f"print_models={request.print_models!r}{''.join(later)})"
    )

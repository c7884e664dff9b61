"""What travels to a worker: the encoding with its options, and one case at a time. Neither needs a shared disk."""

from __future__ import annotations

import hashlib
import json
import os
import uuid
from collections.abc import Sequence
from contextlib import suppress

from .._base import stack
from .._base.options import BUDGET, Options
from .._base.records import NamedTuple
from .._base.terms import quiet
from .._base.version import FORMAT_VERSION
from .._errors import Diagnostic, InputError
from .._program.loader import Library, Loader
from .._program.messages import Messages
from .._program.program import Program, new_control, with_semantics_of
from .._read.catalogues import is_catalogue, language_named
from .._read.text import decode, read_bytes
from .._render.stored import stored
from .._report import Request
from .._session import Session

_FIRST_OPTIONS = Options._fields[: Options._fields.index("scripts") + 1]


class Case(NamedTuple):
    name: str
    content: bytes

    @classmethod
    def read(cls, name: str, text: str | None) -> Case:
        """The case with this text, or without one the file of this name."""
        return cls(name, read_bytes(name) if text is None else text.encode(errors="surrogatepass"))

    def digest(self) -> str:
        """It changes with the content of the case, and of the files that it includes."""
        library = Library({self.name: self.content}, collecting=True)
        with suppress(InputError), stack.room():  # the runner reports the fault, and what was read until then counts
            if "#include" in decode(self.content, self.name):
                Loader(set(), 0, library).load([self.name])
        return _digest(" ".join(hashlib.sha256(each).hexdigest() for each in library.contents.values()))


class BatchJob(NamedTuple):
    arguments: tuple[str, ...]
    files: tuple[str, ...]
    contents: dict[str, bytes]
    """Of the files, those that they include, the extensions and the catalogue."""
    options: Options
    request: Request
    incremental: bool
    digest: str
    """Equal for jobs that give equal results."""
    run: str
    """Different for each run."""
    older: frozenset[str] = frozenset()
    """The digests that release 1 gave this job, which depend on how its paths are spelt."""
    last_only: bool = False
    """Whether only the last model of a case is an answer."""

    def line(
        self,
        case: str,
        status: str,
        error: str | None,
        document: str = "",
        warnings: Sequence[str] = (),
        errors: Sequence[Diagnostic] = (),
    ) -> str:
        """A case's line of JSON: its document, after what the batch adds."""
        start = json.dumps({"case": case, "status": status, "error": error, "warnings": warnings, "job": self.digest})
        nothing = {"version": FORMAT_VERSION, "result": "UNKNOWN", "interrupted": True, "answers": []}
        nothing |= {"errors": stored(errors)} if errors else {}
        return f"{start[:-1]}, {(document or json.dumps(nothing))[1:]}".replace("\n", "")

    def stamped(self, line: str, digest: str) -> str:
        """The line with the digest of its case after that of the job."""
        before, job, after = line.partition(f'"job": "{self.digest}"')
        return f'{before}{job}, "digest": "{digest}"{after}'


def make_job(
    arguments: Sequence[str], files: Sequence[str], options: Options, request: Request, last_only: bool = False
) -> BatchJob:
    """Raises `InputError` for a fault that every case would meet."""
    messages, library = Messages(quiet), Library({}, collecting=True)
    control = new_control(arguments, messages)
    program = Program(control, messages, options.scripts, theory=options.theory, library=library)
    options = with_semantics_of(control, options)
    with stack.room():
        request.check(options)
        program.load(files)
    program.run(program.control, [], None)
    if callable(program.functions.namespace.get("main")):
        raise InputError("a batch cannot follow the steps of a script's main")
    if options.extensions:
        Session(program, options, quiet).extensions(options.extensions)
    for path in (*options.test, *options.against):
        Loader(set(), 0, library).load([path])
    library.contents |= {path: read_bytes(path) for path in options.near}
    if is_catalogue(options.language):
        library.contents[options.language] = read_bytes(options.language)
    language_named(options.language, library.contents)
    contents, asked = library.contents, _spelled(options, request) + ", last_only" * last_only
    rest = [word for word in arguments if word != "--single-shot"]  # a runner sets that where it can
    digest = _digest(f"{rest!r}, {[contents.get(path) for path in files]!r}, {sorted(contents.values())!r}, {asked}")
    older = set()
    for spell in (str, os.path.relpath, os.path.abspath, lambda path: os.path.join(".", os.path.relpath(path))):
        named = sorted([(spell(library.written.get(path, path)), content) for path, content in contents.items()])
        older.add(_digest(f"({tuple(arguments)!r}, {tuple(map(spell, files))!r}, {named!r}, {asked})"))
    work = tuple(rest), tuple(files), contents, options, request, program.incmode
    return BatchJob(*work, digest, uuid.uuid4().hex, frozenset(older), last_only)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _spelled(options: Options, request: Request) -> str:
    """The text behind a digest. It is release 1's, so that saved results resume: all that came later is added only
    where it is used."""
    values = options._replace(time_limit=None, budget=BUDGET if options.budget is None else options.budget)._asdict()
    if hasattr(options.theory, "__qualname__"):  # a function's own spelling has its address
        values["theory"] = options.theory.__qualname__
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

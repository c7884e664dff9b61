"""Runs `--what-if`: it loads the edited sources into the command's own Control."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing, suppress
from functools import partial

from .._base.terms import quiet
from .._errors import VerificationError
from .._program.answer_set import AnswerSet
from .._program.constants import without_constants
from .._program.loader import Library, Loader
from .._program.messages import Messages
from .._program.program import Program, new_control
from .._questions.edits.what_if import Solved, SupposeQuestion, split_edits
from .._read.text import read_bytes
from .._session import Session
from .arguments import Arguments


def clingo_words(arguments: Arguments) -> list[str]:
    """clingo's arguments for the edited program, which lack the `-c` of each constant that is edited."""
    return without_constants(arguments.clingo, dict(split_edits(", ".join(arguments.all("what-if")))[0]))


def load_edited(session: Session, loader: Loader, arguments: Arguments, files: Sequence[str]) -> bool:
    """The program as it is gets a Control of its own, to find its facts and the answer to compare with.

    Returns whether that answer is the fed model, which is then the plan to start from if the edits break it.
    """
    options, messages = arguments.options, Messages(quiet)
    scripted = callable(session.program.functions.namespace.get("main"))
    words = [word for word in arguments.clingo if word not in files and word != "--single-shot"]
    single = options.theory is None or "--single-shot" in arguments.clingo
    single &= not (scripted or any(source.incmode for source in loader.sources))
    control = new_control(words + ["--single-shot"] * single, messages)  # as a run without the edits has it
    program = Program(control, messages, options.scripts, theory=options.theory)
    program.arguments = words
    program.functions = session.program.functions.afresh()  # it has run the scripts, which must not run again
    unedited = Session(program, options, last_only=arguments.quiet == 1, audits=False)
    program.accept(loader)
    if plans := (*options.near, *arguments.all("feed-model")):  # both programs read them, and one may be a pipe
        program.library = session.program.library = Library({path: read_bytes(path) for path in plans})

    def solved() -> Solved:
        with closing(unedited.answer_sets()) as answers:
            first = next(answers, None) if arguments.request.solves and not scripted else None
        return unedited.result, first

    before = solved() if program.incmode else None
    if not program.calls:
        unedited.snapshotter.ground()
    program.messages = session.program.messages  # its warnings are now about the edits
    supposition = next(unedited.ask(SupposeQuestion(", ".join(arguments.all("what-if")))))
    supposition.load(session.program)
    fed = None if before or not arguments.has("feed-model") else _answer_set(unedited, arguments.get("feed-model"))
    old = before or (("SATISFIABLE", fed) if fed else solved())
    session.what_if, session.near = partial(supposition.effect, old), lambda: old[1]
    return fed is not None


def _answer_set(session: Session, path: str) -> AnswerSet | None:
    """The answer set that a file holds, if it holds just one model."""
    from .._questions.audit.fed import read_models
    from .._questions.audit.model import FeedQuestion

    models = read_models(path, session.program.library)
    with suppress(VerificationError):
        if len(models) == 1 and (found := next(session.ask(FeedQuestion(models, path)))).stable:
            return found
    return None

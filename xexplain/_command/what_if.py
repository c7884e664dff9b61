"""Runs `--what-if`: it loads the edited sources into the command's own Control."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing
from functools import partial

from .._base.terms import quiet
from .._program.constants import without_constants
from .._program.loader import Loader
from .._program.messages import Messages
from .._program.program import Program, new_control
from .._questions.edits.what_if import Solved, SupposeQuestion, split_edits
from .._session import Session
from .arguments import Arguments


def clingo_words(arguments: Arguments) -> list[str]:
    """clingo's arguments for the edited program, which lack the `-c` of each constant that is edited."""
    return without_constants(arguments.clingo, dict(split_edits(", ".join(arguments.all("what-if")))[0]))


def load_edited(session: Session, loader: Loader, arguments: Arguments, files: Sequence[str]) -> None:
    """The program as it is gets a Control of its own, to find its facts and the answer to compare with."""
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
    old = before or solved()
    session.what_if, session.near = partial(supposition.effect, old), lambda: old[1]

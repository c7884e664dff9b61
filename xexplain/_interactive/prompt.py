"""The shell's line editor in a terminal: history, and completion of commands and atoms."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from itertools import islice

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.history import FileHistory, History, InMemoryHistory

from .._base.terms import natural, split_list
from .._base.words import printable
from .._semantics.voice import Voice
from .commands import COMMANDS, command_of
from .workbench import Workbench

MOST_COMPLETIONS = 200


class ShellCompleter(Completer):
    """Completes a command, and then its atom: first the predicate, and after its bracket the true atoms."""

    def __init__(self, workbench: Workbench) -> None:
        self._workbench = workbench

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        line = document.text_before_cursor.lstrip()
        for each in COMMANDS:
            if each.words.startswith(line) and each.words != line:
                yield Completion(each.words + " " * bool(each.value), -len(line), display_meta=each.help)
        command, rest = command_of(line)
        if command is None or not (rest or line.endswith(" ")):
            return
        if command.words == "save":
            yield from PathCompleter(expanduser=True).get_completions(Document(rest), complete_event)
        elif command.value.strip("[]") not in ("", "N"):
            start = re.sub(r"^\s*(not\s+)?", "", split_list(rest)[-1])
            words = self._files(start) if command.words == "rule" else self._atoms(start)
            yield from (Completion(word, -len(start), printable(word)) for word in words)

    def _files(self, start: str) -> list[str]:
        return [f"{name}:" for name in self._workbench.version.session.program.texts if name.startswith(start)]

    def _atoms(self, start: str) -> list[str]:
        version = self._workbench.version
        answer = version.answer.answer_set if version.answer else None
        rules = answer.rules if answer else version.session.snapshotter.rules
        if "(" not in start:
            names = {name + "(" * bool(arity) for name, arity in rules.predicates}
            return sorted(name for name in names if name.startswith(start))
        atoms = dict.fromkeys([*answer.shown, *answer.texts]) if answer else rules.facts
        muted = Voice(answer or version.session.snapshotter.state().no_atoms(), version.session.options.muting).muted
        matches = (atom for atom in atoms if atom.startswith(start) and not muted(atom))
        return sorted(islice(matches, MOST_COMPLETIONS), key=natural)


def line_editor(workbench: Workbench) -> Callable[[str], str]:
    """A function that shows a prompt and returns the line. It raises `EOFError` and `KeyboardInterrupt`."""
    completer = ShellCompleter(workbench)
    return PromptSession[str](history=_history(), completer=completer, complete_while_typing=False).prompt


def _history() -> History:
    """Kept between runs where a file can be written. It may hold the user's data, so only they can read it."""
    folder = os.path.join(os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state"), "xexplain")
    try:
        os.makedirs(folder, exist_ok=True)
        os.close(os.open(os.path.join(folder, "history"), os.O_CREAT | os.O_APPEND | os.O_WRONLY, 0o600))
    except OSError:
        return InMemoryHistory()
    return FileHistory(os.path.join(folder, "history"))

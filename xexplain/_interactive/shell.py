"""Runs `--shell`: it takes commands from a terminal or a pipe, and prints their results."""

from __future__ import annotations

import io
import json
import os
import shlex
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial

from .._base.terms import natural
from .._base.words import counted, listed, printable
from .._errors import InputError, Interrupted, XexplainError
from .._findings.changes import ChangesInForce
from .._questions.table import QUESTIONS
from .._read.text import tidy
from .._render import FORMATS, writer_for
from .._render.change_words import change_words
from .._render.writer import Page
from .._report import heading
from .._session import KeptAnswer
from .changes import Change
from .commands import Command, help_text, parse
from .jobs import patiently
from .saving import REPLACE, SavedFiles
from .workbench import UNCHANGED, Asked, Workbench

MOST_ATOMS = 40
"""Of an answer's atoms, so many are listed until `more` is asked for."""

_ENDINGS = {".txt": "text", ".lp": "facts", ".htm": "html", ".gv": "dot"}


class Shell:
    """Runs commands on a workbench. `write` takes results, `say` errors, and `status` a line of progress."""

    def __init__(
        self,
        workbench: Workbench,
        page: Page,
        format: str,
        write: Callable[[str], object],
        say: Callable[[str], object],
        status: Callable[[str], object],
    ) -> None:
        self._workbench, self._page, self._format = workbench, page._replace(bare=True), format
        self._write, self._say, self._status = write, say, status
        self._more: Callable[[], str] | None = None
        self._offers: tuple[int, list[Change]] = 0, []
        """What the latest result with ways, repairs or fixes offers, and the number of its version."""
        self._saved = SavedFiles()
        self.failed = False
        """Whether some command could not be carried out."""

    def run(self) -> None:
        """Solve, and then take commands until they end. Raises if the program cannot be read."""
        self._show(self._reload)
        for asked in self._workbench.opening:
            if not QUESTIONS[asked.name].reads_files:  # those flags name the files for later commands
                with self._forgiving():
                    self._show(partial(self._ask, asked))
        for line in self._typed() if sys.stdin.isatty() else _piped():
            with self._forgiving():
                line = tidy(line, "-")
                if not line.strip() or line.lstrip().startswith("%"):
                    continue
                command, value = parse(line)
                if command.words == "quit":
                    return
                self._show(partial(self._carry_out, command, value))

    @contextmanager
    def _forgiving(self) -> Iterator[None]:
        try:
            yield
        except (Interrupted, KeyboardInterrupt) as stop:
            self._say("Cancelled." if "time limit" not in str(stop) else "The time limit was reached.")
        except XexplainError as error:
            self.failed = True
            self._say(f"error: {error}")

    def _show(self, work: Callable[[], str]) -> None:
        self._write(patiently(work, self._status).rstrip("\n") + "\n\n")

    def _typed(self) -> Iterator[str]:
        from .prompt import line_editor

        read, told = line_editor(self._workbench), list[str]()
        self._write("Type `help` for the commands. Tab completes.\n")
        while True:
            stale = self._workbench.stale()
            if stale and stale != told:
                self._say(f"{listed(stale)} changed on disk. `reload` reads it again.")
            told, changes = stale, len(self._workbench.versions) - 1
            try:
                yield read(f"xexplain ({counted(changes, 'change')})> " if changes else "xexplain> ")
            except KeyboardInterrupt:
                continue
            except EOFError:
                return

    def _carry_out(self, command: Command, value: str) -> str:
        """The text of one command's results."""
        workbench, before = self._workbench, self._workbench.version.answer
        if command.value == "[N]" and not (value or "0").isdecimal():
            raise InputError(f"`{command.words}` takes a whole number, not '{value}'")
        if command.words == "near" and value:
            workbench.change(Change("near", value))
            return self._ask(Asked("near")) if workbench.version.answer else self._arrival()
        if command.question:
            argument = (
                int(value or QUESTIONS[command.question].default or 0) if command.value == "[N]" else value or None
            )
            return self._ask(Asked(command.question, argument))
        if command.words in ("what if", "assume"):
            return self._arrival(before) if workbench.change(Change(command.words, value)) else UNCHANGED
        if command.words == "try":
            return self._try(value)
        if command.words == "undo":
            return printable(f"Undone: {workbench.undo()}") + "\n" + self._arrival(before)
        if command.words == "next":
            return self._arrival(before) if workbench.next() else "There is no further answer."
        if command.words in ("input", "remove input"):
            (workbench.name_input if command.words == "input" else workbench.remove_input)(value)
            return (
                f"The inputs are {printable(', '.join(workbench.inputs))}."
                if workbench.inputs
                else "No input is named now."
            )
        if command.words == "more":
            if self._more is None:
                raise InputError("nothing has been cut")
            return self._more()
        if command.words == "save":
            return self._save(value)
        return {"answer": self._answer, "reload": self._reload, "help": help_text}[command.words]()

    def _ask(self, asked: Asked, full: bool = False) -> str:
        version, results = self._workbench.version, self._workbench.ask(asked, full)
        self._more = lambda: self._ask(asked, True)
        if offers := self._workbench.offers(results, version):
            self._offers = version.number, offers
        return self._written(results) or ("There is an answer set." if asked.name == "conflict" else "Nothing matches.")

    def _written(self, results: Iterable[object]) -> str:
        pieces: list[str] = []
        writer = writer_for(self._format, pieces.append, self._page)
        for result in results:
            writer.result(result)
        return "".join(pieces).strip("\n")

    def _try(self, number: str) -> str:
        version, (of, offers) = self._workbench.version, self._offers
        if of != version.number:
            raise InputError("there is nothing to try: first ask `how`, `repairs` or `fix`")
        lines = [printable("; ".join(change_words(each.told))) for each in offers]
        if not number:
            return "".join(f"try {at}: {line}\n" for at, line in enumerate(lines, 1))
        if not 1 <= int(number) <= len(offers):
            raise InputError(f"`try` takes a number from 1 to {len(offers)}")
        changed = self._workbench.change(offers[int(number) - 1])
        return self._answer(version.answer) if changed else UNCHANGED

    def _reload(self) -> str:
        if ended := self._workbench.reload():
            self._say(printable(ended))
        return self._answer()

    def _answer(self, before: KeptAnswer | None = None) -> str:
        """The present answer, led by the changes that are in force."""
        changes = self._workbench.version.supposed
        return (self._written([ChangesInForce(changes)]) + "\n" if changes else "") + self._arrival(before)

    def _arrival(self, before: KeptAnswer | None = None, most: int = MOST_ATOMS) -> str:
        """The present answer, as its difference from the one before if there is one, or else why there is none."""
        version = self._workbench.version
        if version.answer is None:
            if version.session.result != "UNSATISFIABLE":
                return "No answer set has been found.\n"
            return "UNSATISFIABLE\n\n" + self._ask(Asked("conflict"))
        top = heading(version.answer, mute=self._workbench.options.muting)
        self._more = lambda: self._arrival(before, sys.maxsize)
        lines = [_some("", set(top.atoms) - top.muted, most) + " ..." * bool(top.muted) or "No atom is shown."]
        if before:
            old = heading(before, mute=self._workbench.options.muting)
            now, was = (set(each.atoms) - top.muted - old.muted for each in (top, old))
            same = "The shown atoms are the same as before."
            lines = list(filter(None, [_some("+ ", now - was, most), _some("- ", was - now, most)]))
            lines = lines or [same if set(top.atoms) == set(old.atoms) else "Only muted atoms change."]
        return "".join(f"{printable(line)}\n" for line in [top.title(), *lines])

    def _save(self, value: str) -> str:
        try:
            words = shlex.split(value)
        except ValueError:
            raise InputError("a quotation mark is not closed") from None
        path, *named = [word for word in words if word != REPLACE] or [""]
        path, ending = os.path.expanduser(path), os.path.splitext(path)[1].lower()
        format = " ".join(named) or _ENDINGS.get(ending, ending[1:])
        if format not in FORMATS:
            raise InputError(f"name the format after the file: one of {', '.join(FORMATS)}")
        self._saved.save(path, self._workbench.document(format), self._workbench.sources(), REPLACE in words)
        return f"Saved {printable(path)} as {format}.\n"


def _piped() -> Iterator[str]:
    """The lines of standard input as they come, in any encoding and with any line ends that a file may have."""
    stream = open(sys.stdin.fileno(), "rb", closefd=False)  # noqa: SIM115
    encoding = json.detect_encoding(stream.peek(4))
    return io.TextIOWrapper(stream, encoding, "surrogateescape" if encoding.startswith("utf-8") else "replace")


def _some(lead: str, atoms: Iterable[str], most: int) -> str:
    """The first of some atoms on a line, and how many are left."""
    ordered = sorted(atoms, key=natural)
    rest = f" ... and {len(ordered) - most:,} more (`more` lists them)" if len(ordered) > most else ""
    return lead + " ".join(ordered[:most]) + rest if ordered else ""

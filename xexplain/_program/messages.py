"""Passes on clingo's messages, with the user's own file names in them.

clingo calls every added string `<block>`. So each source is given a range of lines of its own, by leading
line breaks, and the range tells its name.
"""

from __future__ import annotations

import re
import sys
from bisect import bisect_left
from collections.abc import Callable, Sequence

from clingo import MessageCode

from .._base.words import printable
from .._errors import InputError
from .._read.source import Source
from .._read.syntax import CALL_SITE

Logger = Callable[[MessageCode, str], None]

_PLACE = r"<(?:block|string)>:(\d+):(\d+)(?:-(\d+):(\d+)|(-\d+))?"
_CLINGCON = ("sum", "nsum", "dom", "distinct", "disjoint", "minimize", "maximize", "show")
_WARNINGS = {
    "atom-undefined": MessageCode.AtomUndefined,
    "file-included": MessageCode.FileIncluded,
    "operation-undefined": MessageCode.OperationUndefined,
    "global-variable": MessageCode.GlobalVariable,
    "other": MessageCode.Other,
}


class Messages:
    """A logger for a Control: passes warnings on once each, and keeps errors for `error`."""

    shows: Sequence[str] = ()
    """The statements that clingo's `--show-preds` stands for."""

    def __init__(self, logger: Logger | None = None) -> None:
        self._logger = logger
        self._sources: list[Source] = []
        self._starts = [0]
        self._errors: list[str] = []
        self._said: set[str] = set()
        self._off: set[MessageCode] = set()

    def follow(self, arguments: Sequence[str]) -> None:
        """Have clingo's `--warn` options hold for the warnings that we give in its place, and note `--show-preds`."""
        if not any(word.startswith("-") for word in arguments):
            return
        named = re.findall(r"(?:^| )--sho[a-z-]*[= ](\S+)", " ".join(arguments))
        self.shows = [f"#show {each}." for some in named for each in some.split(",")]
        for name in re.findall(r"(?:^| )(?:-W ?|--w(?:a|ar|arn)?[= ])([a-z-]+)", " ".join(arguments)):
            codes = {code for each, code in _WARNINGS.items() if name.removeprefix("no-") in (each, "all", "none")}
            self._off = self._off | codes if name.startswith("no") else self._off - codes

    def register(self, source: Source) -> int:
        """Give the source its lines, and return how many come before them."""
        self._sources.append(source)
        self._starts.append(self._starts[-1] + source.line(len(source.code)) + 1)
        return self._starts[-2]

    def __call__(self, code: MessageCode, message: str) -> None:
        self.errors_only(code, message)
        if code != MessageCode.RuntimeError:
            self.warn(re.sub(_PLACE, self._rename, re.sub(CALL_SITE + r"\d+", "", message)), code)

    def errors_only(self, code: MessageCode, message: str) -> None:
        """The logger for a second Control over the same sources, whose warnings would repeat the first's."""
        if code == MessageCode.RuntimeError:
            self._errors.append(message)

    def warn(self, message: str, code: MessageCode = MessageCode.Other) -> None:
        if message not in self._said and code not in self._off:
            self._said.add(message)
            if self._logger:
                self._logger(code, message)
            else:
                print("\n".join(map(printable, message.rstrip().split("\n"))), file=sys.stderr)

    def error(self, failure: Exception) -> InputError:
        """The first error behind a failed call into clingo."""
        message = (self._errors[0] if self._errors else str(failure)).strip()
        self._errors.clear()
        place = re.match(_PLACE + ": (?:error: )?", message)
        if place is None or not self._sources:
            return InputError(message.replace("error: ", "", 1))
        source, line = self._find(int(place[1]))
        text = message[place.end() :]
        if text.startswith("unsafe variables"):
            names = list(dict.fromkeys(re.findall(r"note: '([^#\s]*)' is unsafe", re.sub(r"#Anon\d+", "_", text))))
            text = f"unsafe variable{'s' * (len(names) > 1)} {', '.join(names)}".rstrip()
            text += ": no positive body literal binds " + ("them" if len(names) > 1 else "it")
        elif atom := re.match(r"no definition found for theory atom:?\s*&?(\w+)", text):
            solver = "clingo-dl" if atom[1] == "diff" else "clingcon" if atom[1] in _CLINGCON else None
            text = f"no definition found for theory atom &{atom[1]}"
            text += f"; --theory={solver} runs the solver that has it" if solver else ""
        elif name := re.match(r"redefinition of theory:\s*(\w+)", text):
            text = f"the theory {name[1]} is defined twice; a solver that --theory runs brings its own definition"
        elif "\n" in text:
            return InputError(re.sub(_PLACE, self._rename, text), source.name, line, int(place[2]))
        excerpt = source.excerpt(line).strip()
        if excerpt:
            text += "\n  " + (excerpt if len(excerpt) <= 160 else excerpt[:157] + "...")
        return InputError(text, source.name, line, int(place[2]))

    def _find(self, line: int) -> tuple[Source, int]:
        index = min(bisect_left(self._starts, line), len(self._sources)) - 1
        return self._sources[index], line - self._starts[index]

    def _rename(self, place: re.Match[str]) -> str:
        if not self._sources:
            return place[0]
        source, line = self._find(int(place[1]))
        end = f"-{int(place[3]) - int(place[1]) + line}:{place[4]}" if place[3] else place[5] or ""
        return f"{source.name}:{line}:{place[2]}{end}"

"""Reads files and strings, with their includes, in the order in which clingo would."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence

from .._errors import InputError
from .._read import text as files
from .._read.source import Block, Include, Part, Source

INCLUDED = "warning: already included file:"
_SPAN = 2 * files.MAX_BYTES
"""Each source has this many positions, so that its own do not depend on the length of those before it."""


class Library:
    """Files that many programs share: each is read and translated once, and need not be on this machine."""

    def __init__(self, contents: dict[str, bytes], collecting: bool = False) -> None:
        self.contents = contents
        self.collecting = collecting
        """Whether it takes in every file that is read."""
        self.sources: dict[tuple[str, Part, int], Source] = {}
        self.written: dict[str, str] = {}
        """The path of each included file before `.` and `..` were taken out."""


class Loader:
    """Reads one `load` or `add`, includes and all. Nothing is recorded elsewhere, so a failure loses nothing."""

    def __init__(self, seen: set[str], base: int, library: Library | None) -> None:
        self.seen = set(seen)
        """The real paths of the files read so far."""
        self.base = base
        self.sources: list[Source] = []
        self.blocks: list[Block] = []
        self.warnings: list[str] = []
        self.pristine = True
        """Whether clingo could read every file by itself, to the same effect."""
        self._library = library or Library({})

    def load(self, paths: Sequence[str]) -> None:
        fresh = [path for path in paths if self._is_new(path, "<cmd>")]
        for source in reversed([self._read(path, Part()) for path in fresh]):  # clingo starts with the last
            self._expand(source)

    def add(self, name: str, text: str, part: Part) -> None:
        self._expand(self._keep(Source(name, files.tidy(text, name), part, part, self.base)))

    def _is_new(self, path: str, place: str) -> bool:
        real = path if path == "-" or "\0" in path else os.path.realpath(path)
        if real in self.seen:
            self.warnings.append(f"{place}: {INCLUDED}\n  {path}")
            return False
        self.seen.add(real)
        return True

    def _read(self, path: str, part: Part) -> Source:
        library, key = self._library, (path, part, self.base)
        if key in library.sources:
            return self._keep(library.sources[key])
        data = library.contents[path] if path in library.contents else files.read_bytes(path)
        text = files.decode(data, path)
        if text.startswith("asp 1 "):
            raise InputError("this is a ground program in aspif, which has no rules to cite: give its source", path, 1)
        self.pristine &= os.path.isfile(path) and data.isascii() and len(data) == len(text)
        source = Source(path, text, part, Part(), self.base)
        if library.collecting or path in library.contents:
            library.contents[path], library.sources[key] = data, source
        return self._keep(source)

    def _keep(self, source: Source) -> Source:
        self.base += _SPAN
        self.sources.append(source)
        self.warnings += source.warnings
        return source

    def _expand(self, source: Source) -> None:
        stack: list[tuple[Source, Iterator[Block | Include]]] = [(source, iter(source.items))]
        while stack:
            source, items = stack[-1]
            item = next(items, None)
            if item is None:
                stack.pop()
            elif isinstance(item, Block):
                self.blocks.append(item)
            elif self._is_new(path := self._resolve(item, source.name), f"{source.name}:{item.line}"):
                included = self._read(path, item.part)
                stack.append((included, iter(included.items)))

    def _resolve(self, include: Include, includer: str) -> str:
        """The path of an included file: in the working directory, beside the including file, or along CLINGOPATH."""
        folders = ["", os.path.dirname(includer), *filter(None, os.environ.get("CLINGOPATH", "").split(os.pathsep))]
        for folder in folders:
            path = os.path.join(folder, include.path)
            tidy = os.path.normpath(path)
            if path in self._library.contents or os.path.realpath(tidy) != os.path.realpath(path):
                tidy = path  # after a link, `..` leads elsewhere
            if tidy in self._library.contents or os.path.exists(path):
                self._library.written[tidy] = path
                return tidy
        raise InputError(f"file could not be opened: {include.path}", includer, include.line)

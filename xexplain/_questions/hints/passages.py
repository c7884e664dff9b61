"""Finds pieces of a statement in its source, for the column of a hint and for its patches."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence

from ..._base.records import NamedTuple
from ..._base.terms import STRING, Signature
from ..._findings.patch import Patch, patched
from ..._read import lexer
from ..._read.rough import TOKEN
from ..._read.source import Block, Source, Statement

_LONGEST_QUOTE = 200
"""A longer statement is not quoted in a hint."""


class Remedy(NamedTuple):
    """Patches that are applied together, and what a hint quotes of their outcome."""

    patches: Sequence[Patch]
    quote: str = ""


class Passage(NamedTuple):
    """A stretch of a source, such as one statement. Its comments and the inside of its strings are never matched."""

    source: Source
    start: int
    end: int

    @property
    def code(self) -> str:
        return self.source.code[self.start : self.end]

    def becomes(self, text: str) -> Patch:
        return self.source.patch(self.start, self.end, text)

    def followed_by(self, text: str) -> Patch:
        return self.source.patch(self.end, self.end, text)

    def find(self, text: str, after: str = r"(?!\s*\()") -> Iterator[Passage]:
        """Each place with the text's tokens, however they are spaced. By default `p` is not the start of `p(1)`."""
        tokens = r"\s*".join(map(re.escape, TOKEN.findall(text)))
        if tokens and self.source.code.find(TOKEN.findall(text)[0], self.start, self.end) >= 0:
            pattern = re.compile(rf"(?<![\w'#@&])({tokens})(?!(?<=[\w'])[\w']){after}|{STRING}")
            for match in pattern.finditer(self.source.code, self.start, self.end):
                if match[1]:
                    yield Passage(self.source, *match.span())

    def replacing(self, old: str, new: str) -> list[Patch]:
        return [each.becomes(new) for each in self.find(old)]

    def naming(self, predicate: Signature) -> Iterator[Passage]:
        """Each place with the predicate's name, in an atom of its arity or in `name/arity`."""
        name, arity = predicate
        for each in self.find(name, ""):
            rest = Passage(self.source, each.end, self.end)
            named = re.compile(r"\s*/\s*(\d+)|\s*(\()|").match(self.source.code, each.end)
            assert named
            if arity == (int(named[1]) if named[1] else len(rest.inside("(", ")").pieces(",", ";")) if named[2] else 0):
                yield each

    def inside(self, opening: str, closing: str) -> Passage:
        """What stands in the first pair of such brackets."""
        depth, start = 0, self.end
        for token in TOKEN.finditer(self.source.code, self.start, self.end):
            if token[0] == opening:
                depth, start = depth + 1, min(start, token.end())
            elif token[0] == closing and not (depth := depth - 1):
                return Passage(self.source, start, token.start())
        return Passage(self.source, start, self.end)

    def braces(self) -> Iterator[Passage]:
        """What stands in each pair of braces."""
        return (Passage(self.source, each.start, self.end).inside("{", "}") for each in self._signs("{"))

    def _signs(self, sign: str) -> Iterator[Passage]:
        tokens = TOKEN.finditer(self.source.code, self.start, self.end)
        return (Passage(self.source, *token.span()) for token in tokens if token[0] == sign)

    def pieces(self, separators: str, *stops: str) -> list[Passage]:
        """The stretches between the separators outside brackets, up to the first stop, without the space around."""
        found: list[Passage] = []
        depth, fresh = 0, True
        for token in TOKEN.finditer(self.source.code, self.start, self.end):
            depth += (token[0] in ("(", "{")) - (token[0] in (")", "}"))
            if not depth and token[0] in stops:
                break
            if not depth and token[0] in separators.split():
                fresh = True
            else:
                found.append(Passage(self.source, token.start() if fresh else found.pop().start, token.end()))
                fresh = False
        return found

    def after(self, patches: Sequence[Patch]) -> str:
        """Its code with those of the patches that lie in it."""
        own = [p for p in patches if p.file == self.source.name and self.start <= p.start <= p.end <= self.end]
        return patched(self.code, [p._replace(start=p.start - self.start, end=p.end - self.start) for p in own])

    def fix(self, patches: Sequence[Patch]) -> Remedy:
        """Some patches of this statement, with the statement as it then reads."""
        text = re.sub(rf"({STRING})|\s+", lambda match: match[1] or " ", self.after(patches))
        return Remedy(patches, text if len(text) <= _LONGEST_QUOTE else "")


def passage_of(statement: Statement) -> Passage:
    return Passage(statement.source, statement.start, statement.start + len(statement.code))


def whole(source: Source) -> Passage:
    return Passage(source, 0, len(source.code))


def statements_in(source: Source, start: int, end: int) -> list[tuple[Passage, Block]]:
    """The statements, plain facts among them, that reach from `start` to `end` or lie in between."""
    found = []
    for block in [each for each in source.items if isinstance(each, Block) and each.start <= end and start <= each.end]:
        if "starts" not in block.kept:
            facts = [at - source.base for at in (*block.facts.values(), *[at for _, at in block.repeats])]
            block.kept["starts"] = sorted({*facts, *[each.start for each in block.statements]})
        starts = block.kept["starts"]
        for at in starts[max(bisect_left(starts, start) - 1, 0) : bisect_right(starts, end)]:
            if (stop := lexer.end_of_statement(source.code, at)) >= start:
                found.append((Passage(source, at, stop), block))
    return found

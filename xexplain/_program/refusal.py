"""Turns the first error that clingo meets into all the errors of the program, with clingo as the judge of patches."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import islice

from clingo import Control, MessageCode

from .._base.terms import NAME, STRING
from .._base.work import OutOfWork
from .._errors import InputError, Interrupted
from .._read.diagnostics import ErrorSearch, Verdict
from .._read.error_words import gathered
from .._read.source import UNPARSED, Block, Part, Statement
from .theory import Kind, TheoryLink

_MOST_STATEMENTS = 20_000
"""In a program with more rules than this, only those from clingo's first error on are examined."""
_SAMPLE = 1_000
"""So many statements and as many facts tell what the program's names are."""


class Referee:
    """Asks clingo about one statement at a time, under the program's constants and theories."""

    def __init__(self, statements: Sequence[Statement], theory: Kind, constant: Callable[[str], str | None]) -> None:
        self._theory, self._constant = theory, constant
        self._constants: dict[str, str | None] = {}
        self._theories = ""
        for each in [each for each in statements if each.kind in ("const", "theory")][:_SAMPLE]:
            if each.kind == "theory":
                self._theories += each.one_line * (not self(each.code, ()))
            elif (match := re.fullmatch(rf"#const ({NAME}) ?=(.*)\.", each.one_line)) and not self(each.code, ()):
                self._constants[match[1]] = constant(match[1]) or match[2]

    def __call__(self, text: str, parameters: Sequence[str]) -> Verdict | None:
        messages: list[str] = []

        def logger(code: MessageCode, message: str) -> None:
            messages.extend([message] * (code == MessageCode.RuntimeError))

        # Nothing is included, and each character takes one byte.
        text = re.sub(rf"#include\s*{STRING}", lambda match: "#defined a/0".ljust(len(match[0])), text)
        text = re.sub(r"[^\x00-\x7f]", "$", text)
        link = TheoryLink(Control(logger=logger), logger, self._theory if "&" in text else None)
        try:
            link.add(Part("part", tuple(parameters)), f"{self._context(text)}\n{text}")
            link.control.ground([])
        except RuntimeError:
            return _verdict(text, messages)
        return None

    def _context(self, text: str) -> str:
        """Only arithmetic makes safety depend on a constant's value."""
        context = self._theories if "&" in text and "#theory" not in text else ""
        names = set(re.findall(NAME, text)) if re.search(r"(?<!:)[-+*/\\]", text) else set()
        for name in names - set(re.findall(rf"#const\s+({NAME})", text)):
            if name not in self._constants:
                self._constants[name] = self._constant(name)
            if value := self._constants[name]:
                context += f"#const {name}={value if re.fullmatch(r' ?-?[0-9]+ ?', value) else 1}."
        return context


def _verdict(text: str, messages: Sequence[str]) -> Verdict:
    place = re.match(r"<\w+>:(\d+):(\d+)\S* error: (.*)", messages[0]) if messages else None
    if not place:
        return Verdict("other", 0)
    before = text.split("\n")[: max(int(place[1]) - 2, 0)]
    at = min(sum(map(len, before)) + len(before) + int(place[2]) - 1, len(text))
    if place[3].startswith(UNPARSED):
        return Verdict("syntax", at)
    names = re.findall(r"note: '([^#\s]+)' is unsafe", re.sub(r"#Anon\d+", "_", messages[0]))
    names = sorted(set(names), key=lambda name: (re.search(rf"\b{name}(?!\w)|$", text) or place).start())
    return Verdict("unsafe", at, names) if names else Verdict("other", at)


def refusal(first: InputError, blocks: Sequence[Block], known: Sequence[Block], referee: Referee) -> InputError:
    """The errors of some blocks, in the order of their files. `known` has the whole program."""
    statements = [each.code for block in known for each in block.statements[:_SAMPLE] if len(each.code) < 500]
    facts = [f"{each}." for block in known for each in _spread(block) if len(each) < 100]
    diagnosis, complete = ErrorSearch(referee, statements[:_SAMPLE] + facts[:_SAMPLE]), True
    work = [(block, block.statements) for block in sorted(blocks, key=lambda each: (each.source.base, each.start))]
    if sum(len(each.statements) for each in blocks) > _MOST_STATEMENTS:
        start = (first.line or 0) - 1
        work = [(b, [s for s in own if s.end_line >= start]) for b, own in work if b.source.name == first.file]
        work, complete = [(block, own[:_MOST_STATEMENTS]) for block, own in work], False
    try:
        for block, own in work:
            diagnosis.search(block, own)
    except (OutOfWork, Interrupted):
        complete = False
    found = diagnosis.found
    if not found:
        return first
    if not first.message.startswith((*UNPARSED, "unsafe")) and all(first is not each.source.stray for each in blocks):
        found.insert(0, (first.errors[0], ""))
    return gathered(found, complete)


def _spread(block: Block) -> list[str]:
    return list(islice(block.facts, 0, None, 1 + len(block.facts) // 300))

"""Finds each statement that clingo refuses, and the likeliest small patch after which clingo accepts it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from math import inf

from .._base.records import NamedTuple
from .._base.terms import NAME, STRING
from .._base.work import OutOfWork, Work
from .._errors import Diagnostic, InputError
from .._findings.patch import Patch, patched
from . import lexer
from .error_words import WORDS, excerpt
from .rough import TOKEN, Vocabulary, is_variable, signatures, stretches
from .slips import Slip, edit, habits, occurrences, typing_slips
from .source import Block, Statement
from .text import MAX_BYTES, complaint
from .unbound import UnsafeVariables

MOST_ERRORS = 50
_WORK = 12_000
"""All checks together may take so much. A short statement counts as 1, and takes clingo about 0.2 ms."""
_SHARE = 0.2
"""The search for one statement's patch may take this part of what is left, so that later errors are still found."""
_MOST_COST = 6
"""Past this cost, edits make another statement rather than mend this one."""
_LONG = 1_000
"""A statement with more characters may be several that lack their periods."""
_LONGEST = 20_000
"""No patch is sought for a statement with more characters."""
_END = re.compile(
    STRING + r"|/\*[^*]{0,2000}\*/|(?://|# ).*|\.\.+(?!$)|(\.(?!\S)(?!\s*\[|[^.\[\n]*\] *$)|\](?= *$))",
    re.M,
)
"""Finds where a broken statement ends, whatever brackets are open: at a period before a space, or after a weight."""
_EMPTY = re.compile(r"[(,;:{]\s*[);}]|\(\s*,|:-?\s*(?:\.|:-)")
"""clingo takes an empty condition, body or tuple, but people seldom mean one."""


class Verdict(NamedTuple):
    """What clingo has against a text."""

    kind: str
    """`syntax`, `unsafe` or `other`."""
    at: int
    names: Sequence[str] = ()
    """The unsafe variables."""


Judge = Callable[[str, Sequence[str]], Verdict | None]
"""Has clingo parse a text and check its safety, in a part with some parameters."""


class Mending(NamedTuple):
    """Some slips undone in a stretch of a source. All places are the source's."""

    start: int
    end: int
    verdict: Verdict | None
    slips: Sequence[Slip] = ()
    cost: float = 0
    score: float = 0
    """The cost, and how odd the outcome looks."""

    @property
    def patches(self) -> list[Patch]:
        return sorted([patch for slip in self.slips for patch in slip.patches], key=lambda each: (each.start, each.end))


class ErrorSearch:
    """Collects the errors of a program in `found`, each with its excerpt."""

    def __init__(self, judge: Judge, sample: Sequence[str]) -> None:
        """`sample` has statements of the program, by which patches are ranked."""
        self._judge, self._sample, self._work = judge, sample, Work(_WORK)
        self.found: list[tuple[Diagnostic, str]] = []

    @cached_property
    def _vocabulary(self) -> Vocabulary:
        return Vocabulary(self._sample)

    def search(self, block: Block, statements: Sequence[Statement]) -> None:
        """Examine some statements of a block. Raises `OutOfWork` once enough has been tried or found."""
        self._block, self._source, self._parameters = block, block.source, block.part.parameters
        code, at = block.source.code, 0
        self._mended = block.start
        """Where the last error's statement ends."""
        for first in range(0, len(statements), 50):
            group = statements[first : first + 50]
            text = "\n".join(each.code for each in group)
            if len(text) < _LONGEST and text.isascii() and not self._judge(text, self._parameters):
                continue
            for statement in group:
                at, end = max(at, statement.start), statement.start + len(statement.code)
                while token := TOKEN.search(code, at, end):  # a lost period or brace joins many into one
                    at = self._examine(token.start())

    def _examine(self, start: int) -> int:
        """Check the statement that starts here, and say where the next one does."""
        code = self._source.code
        self._work.spend(0.1)
        if fact := re.compile(lexer.FLAT_ATOM + r"\.(?!\.)").match(code, start):
            return fact.end()
        end = self._end(start, _LONG)
        if end == start + _LONG and (first := self._first_of_many(start)):
            self._tell(first, "syntax")
            return first.end
        end = self._end(start)
        if re.search("&|#theory", code[start:end]):  # a period can be an operator there
            whole = lexer.end_of_statement(code, start)
            if not self._verdict(code[start:whole]):
                return whole
        verdict = self._verdict(code[start:end])
        if verdict and verdict.kind != "other":
            broken = Mending(start, end, verdict)
            best = self._mend(broken) if end - start < _LONGEST else broken
            self._tell(best, verdict.kind)
            end = best.end
        for match in re.finditer(rf"#program\s+{NAME}([^.\n]*)", code[start:end]):
            self._parameters = tuple(re.findall(NAME, match[1]))
        return end

    def _first_of_many(self, start: int) -> Mending | None:
        """A long text without a period may be many statements. This ends the first without reading them all."""
        verdict = self._verdict(self._source.code[start : start + _LONG])
        if verdict and verdict.kind == "syntax" and verdict.at < _LONG - 200:
            best = self._mend(broken := Mending(start, start + verdict.at + 200, verdict), cut_off=True)
            return best if best.end < broken.end and not best.verdict else None
        return None

    def _end(self, start: int, most: int = MAX_BYTES) -> int:
        """Where the statement ends, or the place so many characters on."""
        code, last = self._source.code, min(self._block.end, start + most)
        return next((match.end() for match in _END.finditer(code, start, last) if match[1]), last)

    def _verdict(self, text: str) -> Verdict | None:
        self._work.spend(1 + min(len(text), _LONGEST * 5) / 300)
        try:
            return self._judge(lexer.blank(text, "", check=False)[0], self._parameters)
        except InputError:  # an edit has opened a comment
            return Verdict("syntax", 0)

    def _text(self, attempt: Mending, written: bool = False) -> str:
        """The attempt's stretch after its patches, with or without the source's comments."""
        start, whole = attempt.start, self._source.text if written else self._source.code
        moved = [edit(each.start - start, each.end - start, each.text) for each in attempt.patches]
        text = patched(whole[start : attempt.end], moved)
        return text if written or "%" not in text else re.sub(STRING + r"|(%\*(?s:.*?)\*%|%.*)", _blanked, text)

    def _mend(self, broken: Mending, cut_off: bool = False) -> Mending:
        """A beam search: an edit is kept if clingo accepts the outcome, or at least gets further in it.

        A text that is `cut_off` must get a period. If nothing mends it, the result has only the habits that helped.
        """
        self._known = self._vocabulary.signatures - signatures(self._text(broken))
        self._names = {name for name, _, _ in self._known}
        beam, done = [broken], list[Mending]()
        limit, told = self._work.done + _SHARE * (_WORK - self._work.done), broken
        with suppress(OutOfWork):
            least = max(self._oddness(self._text(broken), broken.start) - (1 if cut_off else 3.5), 0)  # after any edit
            done += () if cut_off else self._joins(broken)
            while beam:
                further: list[Mending] = []
                for attempt in beam:
                    for slip in sorted(self._slips(attempt), key=lambda each: each.cost):
                        scores = [each.score for each in done] + [each.score + 3 for each in further]
                        bound = min(_MOST_COST, min(scores, default=inf) - least)
                        if attempt.cost + slip.cost >= bound or self._work.done > limit:
                            break
                        after = self._try(attempt, slip)
                        if after and not (cut_off and after.end == broken.end and slip.cost > 1):
                            (further if after.verdict and slip.patches else done).append(after)
                beam = sorted(further, key=lambda each: each.cost + each.score)[:2]
                told = beam[0] if beam and beam[0].cost < len(beam[0].slips) else told
        return min(done, key=lambda each: each.score, default=told)

    def _slips(self, attempt: Mending) -> Iterator[Slip]:
        text, verdict = self._text(attempt), attempt.verdict
        assert verdict
        self._work.spend(len(text) / 20)
        at = verdict.at if verdict.kind == "syntax" else None
        found = [*habits(text, self._text(attempt, written=True), at)]
        if at is not None:
            yield from [*found, *typing_slips(text, at, self._vocabulary)]
        elif verdict.kind == "unsafe" and len(text) < _LONGEST:
            unbound = UnsafeVariables(text, verdict.names, self._vocabulary)
            yield from unbound.slips()
            for slip in typing_slips(text, None, self._vocabulary):
                if slip.patches and _only_separates(text, slip.patches[0]):
                    found.append(slip._replace(cost=slip.cost + 0.5))
            yield from [slip._replace(words=unbound.told(slip.words)) for slip in found]

    def _try(self, attempt: Mending, slip: Slip) -> Mending | None:
        """The attempt with one more slip undone, unless that gets clingo no further."""
        old, place = attempt.verdict, partial(_in_source, attempt)
        assert old
        patches = [edit(place(each.start), place(each.end), each.text) for each in slip.patches]
        mark = (place(slip.mark[0]), place(slip.mark[1])) if slip.mark else None
        cost = attempt.cost + slip.cost
        new = attempt._replace(slips=[*attempt.slips, Slip(slip.cost, slip.words, patches, mark)], cost=cost)
        if any(one.end > other.start for one, other in zip(new.patches, new.patches[1:])):
            return None
        text = self._text(new)
        if len(_EMPTY.findall(text)) > len(_EMPTY.findall(self._text(attempt))):
            return None
        verdict = self._verdict(self._text(new, written=True)) if patches else old
        if verdict and patches:
            if verdict.kind == "syntax":
                further = old.kind == "syntax" and _advances(new.slips[-1], place(old.at), _in_source(new, verdict.at))
            else:
                further = verdict.kind == "unsafe" and (old.kind == "syntax" or set(verdict.names) < set(old.names))
            if not further:
                return None
        score = cost + self._oddness(text, new.start)
        if verdict and patches and patches[0].text == "." and patches[0].end >= new.patches[-1].end:
            rest = self._source.code[patches[0].end : attempt.end]
            if not rest.lstrip().startswith(("[", ".")):  # it is another statement, with an error of its own
                doubt = 1 if re.match(r" *\n", rest) else 2.5
                new, score = new._replace(end=patches[0].end, cost=cost + doubt), score + doubt
                verdict = self._verdict(self._text(new))
        return new._replace(verdict=verdict, score=score)

    def _joins(self, broken: Mending) -> Iterator[Mending]:
        """A period may stand for another sign, and have cut one statement in two."""
        code, start, end = self._source.code, broken.start, broken.end
        before = self._mended + len(code[self._mended : start].rstrip())
        earlier = [each.start for each in self._block.statements if each.start + len(each.code) == before]
        options = [(each, before, end, ",", 2.0) for each in earlier if before > self._mended]
        if end < (last := self._end(end, _LONGEST)) < start + _LONGEST:
            if self._verdict(code[end:last]):  # one slip is likelier than two
                options += [(start, end, last, sign, 0.5) for sign in (",", ":-", ";", ":", ")", "}", "..", "")]
            else:
                options.append((start, end, last, ",", 4.0 if "\n" in code[end:last] else 2.0))
        for first, cut, last, sign, cost in options:
            joined = Mending(first, last, None, [Slip(cost, WORDS["join"], [edit(cut - 1, cut, sign)])])
            if code[cut - 1] == "." and not _EMPTY.search(text := self._text(joined)) and not self._verdict(text):
                yield joined._replace(score=cost + self._oddness(text, first))

    def _oddness(self, text: str, start: int) -> float:
        """Counts what the program would not have otherwise: new names, lone variables, and lines against its layout."""
        self._work.spend(len(text) / 300)
        new = sum(2 if each[0] in self._names else 1.2 for each in signatures(text) if each not in self._known)
        lone = sum(0.5 for word, count in Counter(TOKEN.findall(text)).items() if count == 1 and is_variable(word))
        commas = sum(each.after == "," for each in stretches(text) if not (each.in_body or each.in_braces))
        indent = start - self._source.offset(self._source.line(start))
        breaks = re.findall(r"(\S)\s*\n([ \t]*)(?=[^\s}\[])", text)[:20]
        layout = sum(0.8 for last, space in breaks if (last in ".]") != (len(space) <= indent))
        return new + lone + min(commas, 1) + layout + bool(re.search(r"[\w)]\.\w", text))

    def _tell(self, attempt: Mending, kind: str) -> None:
        """Record an attempt as an error. It has patches only if clingo accepted it."""
        if len(self.found) == MOST_ERRORS:
            raise OutOfWork
        self._mended = attempt.end
        source, verdict, slips = self._source, attempt.verdict, list(attempt.slips)
        slips.sort(key=lambda each: (each.words.startswith("unsafe"), _marks(each)))
        if verdict and all(each.patches for each in slips):
            text = self._text(attempt)[: verdict.at + _LONGEST]
            token = TOKEN.search(text, verdict.at)
            if verdict.kind == "unsafe":
                words = UnsafeVariables(text, verdict.names, self._vocabulary).told()
                token = next(iter(occurrences(verdict.names[0], text)), token)
            elif token and not token[0][0].isascii():
                words = complaint(token[0][0])
            else:
                words = WORDS["unexpected"].format(old=token[0][:40]) if token else WORDS["unfinished"]
            start, end = token.span() if token else (len(text.rstrip()),) * 2
            slips.append(Slip(0, words, [], (_in_source(attempt, start), _in_source(attempt, end))))
        marks = [mark for each in slips for mark in _marks(each)]
        merged: list[Patch] = []
        for patch in attempt.patches if not verdict else ():
            if merged and merged[-1].end == patch.start:  # the order of two patches at one place would be unclear
                patch = edit(merged[-1].start, patch.end, merged.pop().text + patch.text)
            merged.append(source.patch(patch.start, patch.end, patch.text))
        words, line = "; ".join(dict.fromkeys(each.words for each in slips)), source.line(marks[0][0])
        words = words if kind == "unsafe" else WORDS["syntax"].format(words)
        error = Diagnostic(kind, source.name, line, source.column(marks[0][0], line), words, merged)
        self.found.append((error, excerpt(source, marks, error)))


def _advances(slip: Slip, before: int, after: int) -> bool:
    """Whether a slip's patches help, given where clingo stumbled before and after them."""
    _, start, end, text, *_ = slip.patches[0]
    if (slip.cost < 1 and start <= before < end) or (start == end and text in (")", "]", "}") and slip.cost == 1):
        return after >= start  # a habit or an open bracket at that very place, where a period may be lost too
    return after > before and (slip.cost < 1.5 or after > slip.patches[-1].end)


def _only_separates(text: str, patch: Patch) -> bool:
    """Other signs would make a statement safe by giving it another meaning, as `:-` before a fact does."""
    new, old = patch.text.strip(), text[patch.start : patch.end]
    if not patch.start:
        return new == ":-" and sum(each.after == "," and not each.in_braces for each in stretches(text)) > 0
    return new in (",", ":", ":-", ";", ".") and old in ("", ",", ":", ";", ".", "=")


def _in_source(attempt: Mending, at: int) -> int:
    """The place in the source of an offset in the attempt's patched text."""
    at += attempt.start
    for patch in attempt.patches:
        if at > patch.start or (at == patch.start and not patch.text):
            at = max(at - len(patch.text), patch.start) + patch.end - patch.start
        else:
            break
    return at


def _marks(slip: Slip) -> list[tuple[int, int]]:
    return [slip.mark] if slip.mark else [(each.start, each.end) for each in slip.patches]


def _blanked(match: re.Match[str]) -> str:
    return lexer.spaces(match[0]) if match[1] else match[0]

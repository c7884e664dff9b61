"""Cuts one source into blocks of facts and statements, with their places and annotations."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from .._base.records import NamedTuple
from .._base.terms import NAME, STRING, unquote
from .._errors import InputError
from . import lexer
from .plain import plain_facts
from .rules import atom_directive_rules, named_predicate, rules_of, show_rules
from .syntax import CALL_SITE, Rule, is_fact
from .text import legible

if TYPE_CHECKING:
    from .._findings.patch import Patch
    from .annotations import Annotation
    from .objective import WeakConstraint
_KINDS = {":-": "constraint", ":~": "optimise", "#minimi": "optimise", "#maximi": "optimise"}
_KINDS |= {f"#{name}": name for name in ("show", "const", "external", "edge", "heuristic", "project", "defined")}
_KINDS |= {f"#{name}": name for name in ("theory", "program", "include")}
_KIND = re.compile("|".join(_KINDS) + "|").match
UNPARSED = ("syntax error", "lexer error")
"""How clingo's messages start when it cannot parse a statement."""
_STREAK = 200
"""After so many flat facts, the next are likely to be more of them."""
_LONG = 3000
"""In a shorter source, to compile the patterns for flat rules would take longer than to parse them."""


class Part(NamedTuple):
    """The head of a `#program` directive."""

    name: str = "base"
    parameters: tuple[str, ...] = ()


class Statement:
    """Any statement but an unannotated plain fact. It is parsed when first needed."""

    name: str | None = None
    sentence: Annotation | None = None
    mute_body: Annotation | None = None
    """These three are what `%!label`, `%!trace_rule` and `%!mute_body` gave it."""
    remarks: Sequence[tuple[int, Annotation]] = ()
    """Of an optimisation statement: each `%!label` and `%!trace_rule`, with its offset in `code`, or 0 if before it."""

    def __init__(self, source: Source, start: int, end: int) -> None:
        self.source = source
        self.start = start
        self.code = source.code[start:end]
        self.kind: str = _KINDS.get(_KIND(self.code)[0], "rule")  # type: ignore[index]
        """`rule`, `constraint`, `optimise`, or the name of any other directive, such as `show`."""
        self.line = source.line(start)
        self.end_line = self.line + self.code.count("\n")
        self.kept: dict[object, Any] = {}
        """Translations of the statement, which later stages keep here."""

    @cached_property
    def rules(self) -> list[Rule]:
        """One rule for each way to resolve the statement's pools. A directive without a body has none."""
        file, line = self.source.name, self.line
        if self.is_traced:
            return rules_of(
                self.marked("") if self.marks_calls else self.code, file, line, len(self.source.code) > _LONG
            )
        if self.kind == "optimise":
            return [rule for each in self.weak_constraints for rule in each.rules]
        if self.shows_term:
            return show_rules(self.code, file, line)
        if self.kind in ("heuristic", "project") and not named_predicate(self.code):
            return atom_directive_rules(self.kind, self.code, file, line)
        return []

    @cached_property
    def weak_constraints(self) -> list[WeakConstraint]:
        """The elements of an optimisation statement, whose rules are its `rules` in turn."""
        from .objective import weak_constraints

        return weak_constraints(self.code, self.remarks, self.source.name, self.line)

    @property
    def shows_term(self) -> bool:
        """Whether it is `#show term.` or `#show term : body.`"""
        return self.kind == "show" and bool(self.code[5:-1].strip()) and not named_predicate(self.code)

    @property
    def states_facts(self) -> bool:
        """Whether it is only an atom, perhaps with intervals and pools."""
        if self.kind != "rule" or re.search(r"\{|:(?!-\s*\.$)", re.sub(STRING, "", self.code)):
            return False
        return all(map(is_fact, self.rules))

    @property
    def ground_code(self) -> str:
        """The code as a Control gets it, with its position in the name of each function that it calls."""
        return self.marked(f"{CALL_SITE}{self.position}") if self.marks_calls else self.code

    @property
    def subject(self) -> str:
        """The first name after a directive's keyword, such as the constant that a `#const` defines."""
        return "".join(re.findall(NAME, self.code)[1:2])

    @property
    def one_line(self) -> str:
        """The code as it is written, on one line."""
        return " ".join(self.code.split())

    @property
    def place(self) -> tuple[str, int, int]:
        """Its file, and its first and last line."""
        return self.source.name, self.line, self.end_line

    @property
    def marks_calls(self) -> bool:
        """Whether its @-calls are recorded apart from others'. In a theory atom `@` is an operator."""
        return "@" in self.code and self.is_traced and not re.search(r"&\s*[_a-z][^{]*\{", self.code)

    def marked(self, suffix: str) -> str:
        """The code with a suffix to the name of each function that it calls. Further calls of one are numbered."""
        seen: dict[str, int] = {}

        def mark(match: re.Match[str]) -> str:
            if not match[1]:
                return match[0]
            seen[match[1]] = number = seen.get(match[1], 0) + 1
            return match[0] + f"{CALL_SITE}{number}" * (number > 1) + suffix

        return re.sub(rf"{STRING}|@\s*({NAME})", mark, self.code)

    def annotate(self, annotation: Annotation) -> None:
        if annotation.kind == "label":
            self.name = annotation.name
        elif self.is_rule:
            try:
                if not self.source.stray:
                    annotation.check_variables(lambda: self.rules, self.line)
            except InputError as error:
                if not error.message.startswith(UNPARSED):  # the program tells that, with its other errors
                    raise
            setattr(self, "sentence" if annotation.kind == "trace_rule" else "mute_body", annotation)

    @property
    def position(self) -> int:
        """The statement's place in the whole program, by which ties are broken."""
        return self.source.base + self.start

    @property
    def label(self) -> str:
        return self.name or f"{self.source.name}:{self.line}"

    @property
    def is_traced(self) -> bool:
        """Whether it can derive an atom or rule out an answer."""
        return self.kind in ("rule", "constraint", "external", "edge")

    @property
    def is_rule(self) -> bool:
        """Whether it is a fact, a rule or a constraint, and no directive."""
        return self.kind in ("rule", "constraint")


class Block:
    """A stretch of a source within one program part. clingo is given one block at a time."""

    def __init__(self, source: Source, part: Part, start: int) -> None:
        self.source = source
        self.part = part
        self.start = start
        self.end = len(source.code)
        self.facts: dict[str, int] = {}
        """The position of each plain fact; `repeats` holds those of facts that were stated before."""
        self.repeats: list[tuple[str, int]] = []
        self.statements: list[Statement] = []
        self.annotations: list[Annotation] = []
        self.kept: dict[object, Any] = {}


class Include(NamedTuple):
    path: str
    line: int
    part: Part


class Script(NamedTuple):
    language: str
    code: str
    file: str
    line: int


class Source:
    """One file or string of the program. `items` holds its blocks and includes in order."""

    def __init__(self, name: str, text: str, part: Part, resume: Part, base: int = 0) -> None:
        """The source starts in `part`. After an `#include` clingo goes on in `resume`, whatever was open."""
        self.name = name
        self.base = base
        self.code, asides = lexer.blank(text, name, check=False)
        self.stray: InputError | None = None
        """A character that clingo must not be given. It is told with the program's other errors."""
        try:
            lexer.check_characters(self.code, name)
        except InputError as error:
            if legible(self.code) != self.code:
                raise
            self.stray = error
        self._saved, self.text = text, legible(text)
        self.items: list[Block | Include] = []
        self.scripts: list[Script] = []
        self.warnings: list[str] = []
        self.incmode = False
        self._lines = list(accumulate([len(line) + 1 for line in text.split("\n")], initial=0))
        self._cut(part, resume, self._read_asides(text, asides))

    def line(self, offset: int) -> int:
        return bisect_right(self._lines, offset)

    def offset(self, line: int) -> int:
        """Where a line starts."""
        return self._lines[line - 1]

    def excerpt(self, line: int) -> str:
        """The text of a line, or nothing if it is past the end."""
        return self.text[self._lines[line - 1] : self._lines[line] - 1] if 0 < line < len(self._lines) else ""

    def column(self, offset: int, line: int) -> int:
        """The column of an offset, in bytes from 1, as clingo counts."""
        start = self._lines[line - 1]
        if self.text.isascii():
            return offset - start + 1
        return len(self._saved[start:offset].encode(errors="replace")) + 1

    def line_and_column(self, offset: int) -> tuple[int, int]:
        line = bisect_right(self._lines, offset)
        return line, offset - self._lines[line - 1] + 1 if self.text.isascii() else self.column(offset, line)

    def patch(self, start: int, end: int, text: str) -> Patch:
        """A patch of this source, with its lines and columns."""
        from .._findings.patch import Patch

        return Patch(self.name, start, end, text, *self.line_and_column(start), *self.line_and_column(end))

    def _read_asides(self, text: str, asides: list[tuple[int, int]]) -> list[tuple[int, Annotation]]:
        annotations = []
        for start, end in asides:
            line = self.line(start)
            if text[start] == "%":
                from .annotations import parse_annotation

                annotation = parse_annotation(text[start:end], self.name, line, self.warnings, len(text) > _LONG)
                if annotation:
                    annotations.append((start, annotation))
            elif match := re.fullmatch(r"#script\s*\(\s*(\w+)\s*\)(.*)", self.text[start:end], re.S):
                self.scripts.append(Script(match[1], match[2], self.name, self.line(start + match.start(2))))
            else:
                raise InputError("syntax error: expected `#script (python)`", self.name, line)
        return annotations

    def _cut(self, part: Part, resume: Part, annotations: list[tuple[int, Annotation]]) -> None:
        block = self._open(part, 0)
        waiting: list[Annotation] = []
        annotations.reverse()
        statements, streak = lexer.statements(self.code), 0
        while found := next(statements, None):
            start, end, atom = found
            while annotations and annotations[-1][0] < start:
                annotation = annotations.pop()[1]
                (waiting if annotation.attaches else block.annotations).append(annotation)
            if not waiting and not part.parameters:
                if atom and atom not in block.facts:
                    block.facts[atom] = self.base + start
                    streak += 1
                    if not streak % _STREAK:
                        end = self._add_runs(block, end, annotations[-1][0] if annotations else len(self.code))
                        statements = lexer.statements(self.code, end)
                    continue
                if not self.stray and self._add_facts(block, start, end):
                    continue
            statement = Statement(self, start, end)
            lexer.check_nesting(statement.code, self.name, statement.line)
            directive = self._directive(statement, part) if statement.code[0] == "#" else None
            if directive is None:
                block.statements.append(statement)
                if statement.kind == "optimise":
                    remarks, waiting = [(0, each) for each in waiting], []
                    while annotations and annotations[-1][0] < end:  # those between the elements of a #minimize
                        at, annotation = annotations.pop()
                        if annotation.attaches:
                            remarks.append((at - start, annotation))
                        else:
                            block.annotations.append(annotation)
                    statement.remarks = remarks
                elif waiting and statement.is_rule:
                    while waiting:
                        statement.annotate(waiting.pop(0))
                continue
            block.end = start
            if isinstance(directive, Include):
                self.items.append(directive)
            part = resume if isinstance(directive, Include) else directive
            block = self._open(part, end)
        for _, annotation in reversed(annotations):
            (waiting if annotation.attaches else block.annotations).append(annotation)
        self.warnings += [f"{self.name}:{a.line}: warning: no rule follows this %!{a.kind}" for a in waiting]

    def _open(self, part: Part, start: int) -> Block:
        block = Block(self, part, start)
        self.items.append(block)
        return block

    def _add_runs(self, block: Block, at: int, end: int) -> int:
        """Take the flat facts from here on in bulk, and say where they end."""
        while True:
            atoms, starts, at = lexer.fact_run(self.code, at, end)
            if not atoms:
                return at
            run = dict(zip(atoms, map(self.base.__add__, starts)))
            if len(run) == len(atoms) and block.facts.keys().isdisjoint(run):
                block.facts.update(run)
                continue
            for atom, start in zip(atoms, starts):
                self._add_fact(block, atom, start)

    def _add_fact(self, block: Block, atom: str, start: int) -> None:
        if block.facts.setdefault(atom, self.base + start) != self.base + start:
            block.repeats.append((atom, self.base + start))

    def _add_facts(self, block: Block, start: int, end: int) -> bool:
        atoms = plain_facts(self.code[start:end])
        for atom in atoms:
            self._add_fact(block, atom, start)
        return bool(atoms)

    def _directive(self, statement: Statement, part: Part) -> Part | Include | None:
        """The part that a `#program` opens, or an `#include`. A malformed one is left for clingo to report."""
        code = statement.code
        if code.startswith("#program"):
            names = rf"(?:{NAME}(?:\s*,\s*{NAME})*)?"
            if match := re.fullmatch(rf"#program\s+({NAME})\s*(?:\(\s*({names})\s*\)\s*)?\.", code):
                return Part(match[1], tuple(re.findall(NAME, match[2] or "")))
        elif code.startswith("#include"):
            if match := re.fullmatch(rf"#include\s*({STRING})\s*\.", code):
                return Include(unquote(match[1]), statement.line, part)
            if re.fullmatch(r"#include\s*<\s*incmode\s*>\s*\.", code):
                self.incmode = True
                return part
        return None

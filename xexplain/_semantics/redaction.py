"""Blanks what is muted in a program's sources, for the page. Everything else keeps its line and column."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from .._base.terms import NAME, STRING, Signature, signature
from .._program.atoms import Atoms
from .._program.program import Program
from .._program.rules import Rules, preview
from .._read import lexer
from .._read.rules import named_predicate
from .._read.source import Block, Source, Statement
from .._read.syntax import Rule, atoms_of, derived
from .voice import Voice

Span = tuple[int, int]
_REMARK = re.compile(r"[ \t]*%(?![*!])(.*)").match


class _PlainFacts(Atoms):
    """The atoms that hold in every answer set, as far as that can be read off the sources."""

    @cached_property
    def _by_predicate(self) -> dict[Signature, list[str]]:
        found: dict[Signature, list[str]] = {}
        for atom in self.rules.facts:
            found.setdefault(signature(atom), []).append(atom)
        return found

    def of(self, predicate: Signature) -> Sequence[str]:
        return self._by_predicate.get(predicate, ())

    def truth(self, atom: str, call: int | None = None) -> bool:
        return atom in self.rules.facts


def public_sources(program: Program, mute: Sequence[str] | None) -> Mapping[str, str]:
    """The text of each source, without whatever some answer set may mute."""
    if mute is None or not (mute or any(re.search(r"%![ \t]*mute", text) for text in program.texts.values())):
        return program.texts
    rules = Rules(program, len(program.calls)) if program.grounded else preview(program)
    voice = Voice(_PlainFacts(rules), mute).for_any_answer()
    private = _private(program.blocks, voice)
    spans = {source: list(_muted_spans(source, voice, private)) for source in program.sources}
    hidden = [source.code[start:end] for source in spans for start, end in spans[source]]
    constants = set(re.findall(NAME, " ".join(hidden))) if rules.constants else set()
    for statement in [each for block in program.blocks for each in block.statements if each.kind == "const"]:
        if statement.subject in constants:
            spans[statement.source].append((statement.start + statement.code.index("=") + 1, _end(statement)))
    return {source.name: _blanked(source.text, spans[source]) for source in program.sources}


def _private(blocks: Sequence[Block], voice: Voice) -> set[Signature]:
    """The predicates that only muted rules lead to, from what is shown, is required, or is used by no rule."""
    statements, no_head = [each for block in blocks for each in block.statements], ("", 0)
    deriving: dict[Signature, list[tuple[Statement, Rule]]] = {}
    for statement, rule in [(each, rule) for each in statements for rule in each.rules]:
        for head in derived(rule) or [no_head]:
            deriving.setdefault(head, []).append((statement, rule))
    used = {atom.signature for each in statements for rule in each.rules for x in rule.body for atom in atoms_of(x)}
    shown = [named_predicate(each.code) for each in statements if each.kind == "show"]
    return voice.only_below_muted([*filter(None, shown), *deriving.keys() - used], deriving)


def _muted_spans(source: Source, voice: Voice, private: set[Signature]) -> Iterator[Span]:
    """The muted facts and bodies, the annotations about muted atoms, and wherever else such an atom is spelled."""
    text, spelled = source.text, list(voice.spelled(source.text))
    starts, lines = {start for start, _ in spelled}, {source.line(start) for start, _ in spelled}
    told: set[int] = set()
    for block in [each for each in source.items if isinstance(each, Block)]:
        for atom, position in (*block.facts.items(), *block.repeats):
            if (start := position - source.base) in starts or (private and signature(atom) in private):
                yield from _with_remark(source, start, lexer.end_of_statement(source.code, start))
        for statement in block.statements:
            if _states_muted(statement, starts, voice, private):
                told.update([statement.sentence.line] if statement.sentence else [])
                yield from _with_remark(source, statement.start, _end(statement))
            elif statement.mute_body and (neck := re.match(rf"(?:{STRING}|[^\"])*?:-", statement.code)):
                yield statement.start + neck.end(), _end(statement) - 1
    for match in re.finditer(r"%![ \t]*(mute_body|mute|trace\w*|input|show_trace)\b(.*)", text):
        line = source.line(match.start())
        if line in told or (match[1] == "mute" or (line in lines and match[1] != "trace_rule")):
            yield match.span(2)
    yield from spelled


def _with_remark(source: Source, start: int, end: int) -> Iterator[Span]:
    """A fact, and a comment that follows it on its line."""
    yield start, end
    if remark := _REMARK(source.text, end):
        yield remark.span(1)


def _states_muted(statement: Statement, starts: set[int], voice: Voice, private: set[Signature]) -> bool:
    """Whether it gives muted atoms out of nothing but its own text."""
    rules = statement.rules if statement.is_rule else []
    stated = [each for rule in rules if not rule.body for each in derived(rule)]
    if stated and (statement.start in starts or not private.isdisjoint(stated)):
        return True
    return any(map(voice.computes_muted, rules))


def _end(statement: Statement) -> int:
    return statement.start + len(statement.code)


def _blanked(text: str, spans: Sequence[Span]) -> str:
    """Each span becomes three dots and spaces. Columns count bytes."""
    pieces, done = list[str](), 0
    for start, end in sorted(spans, key=lambda span: (span[0], -span[1])):
        if end > done:
            start = max(start, done)
            start = end - len(text[start:end].lstrip())
            blank = lexer.spaces(text[start:end].encode(errors="replace").decode("latin-1"))
            pieces += text[done:start], re.sub("^ {1,3}", lambda match: "." * len(match[0]), blank)
            done = end
    return "".join([*pieces, text[done:]])

"""Makes hints of suspicions: places them, tests their patches, and leaves out what is silenced or muted."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from ..._findings.hints import Hint
from ..._findings.patch import Patch
from ..._program.program import Program
from ..._read.source import Source, Statement
from ..._semantics.voice import Voice
from .passages import Passage, Remedy, passage_of, statements_in
from .survey import Suspicion

_MOST_PATCHES = 100
"""A change at more places is no plain fix, and each place would cost a call of clingo."""
_OF_VALUES = ("constant", "lowercase", "string", "swapped")
"""These kinds quote constants of the atoms that they are about."""


def told(found: Iterable[Suspicion], program: Program, voice: Voice | None = None) -> tuple[Hint, ...]:
    """The hints, each once, and in their order."""
    teller, hints, voice = _Teller(program), [], voice and voice.for_any_answer()
    for each in found:
        passages = teller.passages(each)
        if not teller.silenced(each.hint, passages):
            hint = _placed(each, passages)
            if fix := next(filter(teller.accepts, each.fixes), None):
                hint = hint._replace(patches=tuple(fix.patches), advice=fix.quote)
            elif each.needs_fix:
                continue
            hints.append(voice.hint(_discreet(hint, each, passages, voice)) if voice else hint)
    return tuple(dict.fromkeys(hints))


class _Teller:
    """Looks at the sources of one program."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._sources = {source.name: source for source in program.sources}

    def passages(self, suspicion: Suspicion) -> list[Passage]:
        """The statement that a hint is about, or else all that its line has."""
        if suspicion.statement:
            return [passage_of(suspicion.statement)]
        source = self._sources.get(suspicion.hint.file)
        if source and suspicion.at:
            return [each for each, _ in statements_in(source, suspicion.at.start, suspicion.at.start)[-1:]]
        return _on_line(source, suspicion.hint.line) if source else []

    def silenced(self, hint: Hint, passages: Sequence[Passage]) -> bool:
        return any(
            kind in ("", hint.kind) and any(p.source is own.source and p.start <= own.start < p.end for own in passages)
            for p, kind in self._silenced
        )

    @cached_property
    def _silenced(self) -> list[tuple[Passage, str]]:
        """A `%!no_hint` is about the line that it ends, or else about the next statement."""
        found = []
        for block in self._program.blocks:
            for annotation in [each for each in block.annotations if each.kind == "no_hint"]:
                source, line = block.source, annotation.line
                passages = _on_line(source, line)
                if not passages and (code := re.compile(r"\S").search(source.code, source.offset(line))):
                    passages = _on_line(source, source.line(code.start()))[:1]
                found += [(each, kind) for each in passages for kind in annotation.name.split(",")]
        return found

    def accepts(self, fix: Remedy) -> bool:
        """Whether clingo parses each statement that the patches change, and finds it safe."""
        from ..._program.refusal import Referee

        if len(fix.patches) > _MOST_PATCHES:
            return False
        program = self._program
        directives = [each for block in program.blocks for each in block.statements]
        referee = Referee(directives, program.theory.kind, program.constant)
        changed = {pair: None for patch in fix.patches for pair in self._around(patch)}
        return bool(fix.patches) and not any(referee(p.after(fix.patches), names) for p, names in changed)

    def _around(self, patch: Patch) -> list[tuple[Passage, Sequence[str]]]:
        found = statements_in(self._sources[patch.file], patch.start, patch.start)
        return [(passage, block.part.parameters) for passage, block in found]


def _on_line(source: Source, line: int) -> list[Passage]:
    """The statements that have code on a line. A `#program` directive is none, and has the line for its passage."""
    start = source.offset(line)
    code = source.code[start : start + len(source.excerpt(line))]
    if not code.strip():
        return []
    start, end = start + len(code) - len(code.lstrip()), start + len(code.rstrip())
    found = [each for each, _ in statements_in(source, start, end - 1)]
    return [Passage(source, start, end)] if code.lstrip().startswith("#program") or not found else found


def _placed(suspicion: Suspicion, passages: Sequence[Passage]) -> Hint:
    """The hint, at the place where its subject is written, or else where its statement starts."""
    hint = suspicion.hint
    named = re.fullmatch(r"(-?[a-z_][\w']*)/(\d+)", hint.subject)
    places = [suspicion.at] if suspicion.at else []
    for passage in () if places or (hint.kind == "no_instance" and not named) else passages:
        places += passage.naming((named[1], int(named[2]))) if named else passage.find(hint.subject)
    for source, start, _ in [*places, *passages][:1]:
        line = source.line(start)
        return hint._replace(line=line, column=source.column(start, line))
    return hint


def _discreet(hint: Hint, suspicion: Suspicion, passages: Sequence[Passage], voice: Voice) -> Hint:
    """The hint without the evidence, advice and patches that would give a muted atom away."""
    muted = any(map(voice.muted, (*hint.atoms, *suspicion.evidence)))
    passages = [*passages, *[p for s, at, _ in suspicion.others[:1] for p, _ in statements_in(s, at, at)]]
    statements = [suspicion.statement] if suspicion.statement else [Statement(*each) for each in passages]
    private = [each for each in statements if voice.may_mute(each)]
    if not (muted or private):
        return hint
    quotes = hint.kind in _OF_VALUES or (
        hint.kind == "no_instance" and hint.form not in ("underived", "negated", "loop")
    )
    if quotes or (hint.kind not in ("misspelt", "arity", "symmetric") and any(each.states_facts for each in private)):
        return Hint(hint.kind, hint.file, hint.line, "muted", column=hint.column)
    return hint._replace(atoms=(), values=(), advice="" if private else hint.advice)

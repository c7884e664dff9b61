"""Loads a program into another Control, with patches to its sources. This is what "the edited program" means.

A source keeps its name, and only the copies in memory change.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from clingo import Symbol

from .._base.records import NamedTuple
from .._findings.patch import Patch, patched
from .._read.source import Block, Include, Part, Source
from .answer_set import ProgramState
from .loader import Loader
from .program import Parts, Program


class Original(NamedTuple):
    """A program as it stood at one moment: enough to load it again, whatever happens to it later."""

    sources: Sequence[Source]
    blocks: Sequence[Block]
    loader: tuple[set[str], int]
    """The files that it has read, and where the positions of a further source start."""
    calls: Sequence[tuple[int, Parts, object]]
    """The ground calls to repeat, each with the number of blocks before it and with its context."""
    externals: Mapping[Symbol, bool | None]


def original(state: ProgramState, stepwise: bool) -> Original:
    """With `stepwise` the ground calls are to be repeated too, and the externals left as they were."""
    program = state.rules.program
    made = enumerate(program.calls if stepwise else ())
    calls = [(call.blocks, call.parts, program.functions.contexts.get(number)) for number, call in made]
    externals = dict(state.scenario.externals if stepwise else program.assigned)
    return Original(list(program.sources), list(program.blocks), (program._seen, program._base), calls, externals)


def load_patched(
    program: Program, old: Original, patches: Sequence[Patch] = (), externals: Mapping[Symbol, bool] = {}
) -> None:
    """Put the patched sources into an empty program, and give some externals other values."""
    by_file: dict[str, list[Patch]] = {}
    for patch in patches:
        by_file.setdefault(patch.file, []).append(patch)
    edited = {each: _patched(each, by_file.pop(each.name)) for each in old.sources if each.name in by_file}
    blocks = {before: after for pair in edited.items() for before, after in zip(*map(_blocks, pair))}
    loader = Loader(*old.loader, None)
    loader.sources = [edited.get(each, each) for each in old.sources]
    for name, own in by_file.items():
        loader.add(name, "".join(each.text for each in own), Part())
    added, done = loader.blocks, 0
    program.assigned = {**old.externals, **externals}
    for end, parts, context in [*old.calls, (len(old.blocks), None, None)]:
        loader.blocks, done = [blocks.get(each, each) for each in old.blocks[done:end]] + added, end
        program.accept(loader)
        loader.sources, added = [], []
        if parts is not None:
            program.ground(parts, context)
    if old.calls:
        program.assigned = {}


def _patched(source: Source, patches: Sequence[Patch]) -> Source:
    resumed = [each for before, each in zip(source.items, source.items[1:]) if isinstance(before, Include)]
    part, resume = source.items[0].part, resumed[0].part if resumed else Part()
    new = Source(source.name, patched(source.text, patches), part, resume, source.base)
    assert len(new.items) == len(source.items), "a patch leaves each #program and #include where it is"
    return new


def _blocks(source: Source) -> list[Block]:
    return [each for each in source.items if isinstance(each, Block)]

"""Loads a program into another Control, with patches to its sources. This is what "the edited program" means.

A source keeps its name, and only the copies in memory change.
"""

from __future__ import annotations

import copy
import re
from collections.abc import Collection, Mapping, Sequence

from clingo import Control, Symbol

from .._base.records import NamedTuple
from .._base.terms import NAME, quiet
from .._errors import InputError
from .._findings.patch import Patch, patched
from .._read.source import Block, Include, Part, Source
from .answer_set import ProgramState
from .constants import definitions, outside_constants, overrides, redefined, value_span
from .loader import Library, Loader
from .program import Grounding, Parts, Program
from .rules import Rules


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


def with_files(old: Original, paths: Sequence[str], library: Library | None) -> Original:
    """The program in which the k-th path stands in for its k-th file. What it shares is not read again."""
    pairs = zip(old.blocks, old.blocks[1:])
    included = {b.source for a, b in pairs if b is b.source.items[0] and a is not a.source.items[-1]}
    given = [each for each in old.sources if each not in included]
    files = [each.name for each in given if not each.name.startswith("<")]
    if len(paths) > len(files):
        raise InputError("each --against stands in for one of the program's files, and there is none left", paths[-1])
    shared = Library({each.name: each.text.encode() for each in old.sources} | (library.contents if library else {}))
    shared.sources = library.sources if library else {}
    loader = Loader(set(), 0, shared)
    loader.load([*paths, *files[len(paths) :]])
    for each in given:
        if each.name not in files:
            loader.add(each.name, each.text, each.items[0].part)
    return Original(loader.sources, loader.blocks, (loader.seen, loader.base), (), old.externals)


def load_patched(
    program: Program,
    old: Original,
    patches: Sequence[Patch] = (),
    externals: Mapping[Symbol, bool | None] = {},
    constants: Mapping[str, str] = {},
) -> None:
    """Put the patched sources into an empty program, and give some externals and constants other values."""
    firm = {name: each for name, each in definitions(old.blocks).items() if name in constants and overrides(each)}
    patches = [*patches, *[redefined(each, constants[name]) for name, each in firm.items()]]
    if others := [f"#const {name} = {value}. [override]\n" for name, value in constants.items() if name not in firm]:
        patches.append(Patch("<constants>", 0, 0, "".join(others)))
    edited, blocks, by_file = _edited(old.sources, patches)
    loader = Loader(*old.loader, program.library)
    loader.sources = [edited.get(each, each) for each in old.sources]
    for name, own in by_file.items():
        loader.add(name, "".join(each.text for each in own), Part())
    first = [each for each in loader.blocks if each.source.name == "<constants>"]  # before any `#const` that uses them
    added, done = [each for each in loader.blocks if each not in first], 0
    program.assigned = {**old.externals, **externals}
    for end, parts, context in [*old.calls, (len(old.blocks), None, None)]:
        loader.blocks, done = first + [blocks.get(each, each) for each in old.blocks[done:end]] + added, end
        program.accept(loader)
        loader.sources, first, added = [], [], []
        if parts is not None:
            program.ground(parts, context)
    if old.calls:
        program.assigned = {}


def patched_state(state: ProgramState, patches: Sequence[Patch], constants: Mapping[str, str] = {}) -> ProgramState:
    """The state that the program would have with patches and other constants. Only a variant can ground it."""
    old = state.rules.program
    edited, blocks, _ = _edited(old.sources, patches)
    changes = with_followers(state.rules, constants) if constants else {}
    values = state.rules.constants | changes
    twin = copy.copy(old)
    twin.sources = [edited.get(each, each) for each in old.sources]
    twin.blocks = [blocks.get(each, each) for each in old.blocks]
    twin.constants = [
        values if block in blocks else {name: values.get(name, value) for name, value in own.items()}
        for block, own in zip(old.blocks, old.constants)
    ]
    for at, block in enumerate(old.blocks if changes else ()):
        twin.blocks[at] = blocks[block] = _undefined(twin.blocks[at], changes)
    of_block = dict(zip(twin.blocks, twin.constants))

    def moved(grounding: Grounding) -> Grounding:
        block = blocks.get(grounding.block, grounding.block)
        return grounding._replace(block=block, constants=of_block[block])

    twin.calls = [call._replace(groundings=list(map(moved, call.groundings))) for call in old.calls]
    return state._replace(rules=Rules(twin, state.rules.calls))


def with_followers(rules: Rules, changes: Mapping[str, str]) -> dict[str, str]:
    """New values of constants, with those of the constants that are defined by them.

    Raises `InputError` if an @-function computes one from them.
    """
    program = rules.program
    now = {name: value for own in program.constants for name, value in own.items()}
    terms = {name: each.code[slice(*value_span(each))] for name, each in definitions(rules.blocks).items()}
    terms |= outside_constants(program) if program.own_logger else {}
    uses = {name: now.keys() & re.findall(NAME, terms[name]) for name in terms.keys() & now.keys() - changes.keys()}
    following = [name for name in uses if uses[name] and "@" not in terms[name]]

    def under(values: Mapping[str, str], free: Collection[str]) -> dict[str, str]:
        control = Control(logger=quiet)
        control.add("".join(f"#const {name}={terms[name] if name in free else values[name]}." for name in values))
        return {name: str(control.get_const(name)) for name in values}

    new = under({**now, **changes}, [name for name in following if under(now, [name]) == now]) if following else changes
    changed = {name: value for name, value in new.items() if name in changes or value != now[name]}
    for name in [name for name in uses if "@" in terms[name] and uses[name] & changed.keys()]:
        raise InputError(f"{min(uses[name] & changed.keys())} cannot be changed: an @-function computes {name} from it")
    return changed


def _undefined(block: Block, names: Collection[str]) -> Block:
    """The block without an overriding `#const` for any of the names. Its other statements are the same objects."""
    gone = [each for name, each in definitions([block]).items() if name in names and overrides(each)]
    if gone:
        block = copy.copy(block)
        block.statements = [each for each in block.statements if each not in gone]
    return block


def _edited(
    sources: Sequence[Source], patches: Sequence[Patch]
) -> tuple[dict[Source, Source], dict[Block, Block], dict[str, list[Patch]]]:
    """What becomes of the sources and blocks that have patches, and the patches of the files that are to be added."""
    by_file: dict[str, list[Patch]] = {}
    for patch in patches:
        by_file.setdefault(patch.file, []).append(patch)
    edited = {each: _patched(each, by_file.pop(each.name)) for each in sources if each.name in by_file}
    return edited, {before: after for pair in edited.items() for before, after in zip(*map(_blocks, pair))}, by_file


def _patched(source: Source, patches: Sequence[Patch]) -> Source:
    resumed = [each for before, each in zip(source.items, source.items[1:]) if isinstance(before, Include)]
    part, resume = source.items[0].part, resumed[0].part if resumed else Part()
    new = Source(source.name, patched(source.text, patches), part, resume, source.base)
    assert len(new.items) == len(source.items), "a patch leaves each #program and #include where it is"
    return new


def _blocks(source: Source) -> list[Block]:
    return [each for each in source.items if isinstance(each, Block)]

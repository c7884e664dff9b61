"""Indexes the true atoms of each predicate for join plans."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby, repeat
from typing import Any

from .._base.records import NamedTuple
from .._base.terms import Signature, split
from .._program.answer_set import AnswerSet
from .._read.syntax import Term
from .code import NEVER, Code, Declined, Integers, Spellings, key_of, listed
from .template import VALUES

Row = tuple[str, ...]
"""An atom, and then its arguments, or in an index the values of its open variables."""
Index = dict[Any, list[Row]]
Step = Callable[[Iterable[Row], int], None]
"""What is done with the rows of some atoms that have just been proved, at a depth."""

_CHUNK = 4096
_MOST_PASSES, _MOST_ROWS = 100, 1_000_000
"""Each pattern costs a pass over its predicate. Past both of these, the grounder's indexes are quicker."""


class IndexShape(NamedTuple):
    """What a plan wants of an index: the atoms that match the pattern, by the values of the variables in `key`."""

    pattern: tuple[Term, ...]
    key: tuple[str, ...]
    open: tuple[str, ...]
    idle: int = 0
    """How many of the last open variables occur nowhere else. Only their least values can make a first explanation."""
    ending: str = ""
    """What follows the last of them in a support's `detail`."""


class Tables:
    """The indexes of one answer set, each built when a plan first asks for it."""

    def __init__(self, answer: AnswerSet) -> None:
        self.answer = answer
        self._numbers, self._spellings = Integers(), Spellings()
        self._indexes: dict[tuple[Signature, IndexShape], Index] = {}
        self._passes: Counter[Signature] = Counter()
        self._nested: dict[Signature, list[Row]] = {}

    def code(self) -> Code:
        return Code(self._numbers, self._spellings)

    def index(self, predicate: Signature, shape: IndexShape, depths: Mapping[str, int] | None = None) -> Index:
        """An index of all the true atoms. Where some variables are idle, `depths` says which atoms can be left out."""
        if shape.idle and depths is not None:
            index: Index = defaultdict(list)
            add = self.filler(shape, index)
            rows = sorted(self._rows(predicate), key=lambda row: depths.get(row[0], NEVER))
            for depth, level in groupby(rows, lambda row: depths.get(row[0], NEVER)):
                add(level, depth)
            return index
        if (predicate, shape) not in self._indexes:
            index = defaultdict(list)
            self.filler(shape, index)(self._rows(predicate), 1)
            self._indexes[predicate, shape] = index
        return self._indexes[predicate, shape]

    def filler(self, shape: IndexShape, index: Index) -> Step:
        """A function that adds rows to the index. It must get them by rising depth."""
        code = self.code()
        arguments = [code.fresh() for _ in shape.pattern]
        code.loop(listed(["atom", *arguments]), "rows")
        for term, argument in zip(shape.pattern, arguments):
            code.match(term, argument)
        key, values = key_of([code.bound[name] for name in shape.key]), [code.bound[name] for name in shape.open]
        if not shape.idle:
            code.line(f"{code.constant(index)}[{key}].append({listed(['atom', *values])})")
            return code.function("rows, depth")
        # An atom is of use only if it comes before all the shallower ones that differ from it in idle values alone.
        best, rivals = code.constant({}), code.let(listed([key, *values[: -shape.idle]]))
        rank = code.let(
            f"{code.constant(VALUES)}.join({listed(values[-shape.idle :])}) + {code.constant(shape.ending)}"
        )
        code.line(f"last = {best}.get({rivals})")
        code.unless(f"last and last[0] < {rank}")
        code.line(f"kept = {code.constant(index)}[{key}]")
        code.line("place = last[2] if last and last[1] == depth else len(kept)")
        code.line(f"kept[place : place + 1] = [{listed(['atom', *values])}]")
        code.line(f"{best}[{rivals}] = {rank}, depth, place")
        return code.function("rows, depth")

    def _rows(self, predicate: Signature) -> Iterable[Row]:
        atoms = self.answer.of(predicate)
        self._passes[predicate] += 1
        if self._passes[predicate] > _MOST_PASSES and self._passes[predicate] * len(atoms) > _MOST_ROWS:
            raise Declined
        if not predicate[1]:
            return zip(atoms)
        if predicate not in self._nested:
            text = "".join(atoms)
            if '"' not in text and text.count("(") == len(atoms):
                return _flat_rows(predicate, atoms)
            self._nested[predicate] = [(atom, *split(atom)[1]) for atom in atoms]
        return self._nested[predicate]


def _flat_rows(predicate: Signature, atoms: Sequence[str]) -> Iterable[Row]:
    """The rows of atoms whose arguments are all simple, split in bulk. Equal values share one string."""
    name, arity = predicate
    shared = {}.setdefault  # type: ignore[var-annotated]
    for start in range(0, len(atoms), _CHUNK):
        chunk = atoms[start : start + _CHUNK]
        values = "".join(chunk)[len(name) + 1 : -1].replace(f"){name}(", ",").split(",")
        yield from zip(chunk, *repeat(map(shared, values, values), arity))

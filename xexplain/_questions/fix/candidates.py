"""Gives the edits that may fix a program, the likeliest first. Each is weighed only once its turn is near."""

from __future__ import annotations

import heapq
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count

from ..._base import deadline
from ..._base.records import NamedTuple
from ..._base.terms import is_number
from ..._findings.hints import Hint
from ..._findings.patch import Patch
from ..._program.refusal import Referee
from ..._read.source import Source, Statement
from ..edits import Input, constant_input
from ..hints import statements_in
from .habits import Habits
from .pieces import Span, pieces_of
from .slips import Retyping, Slips


class Candidate(NamedTuple):
    """One edit: of a statement, of a name wherever it stands, or of a constant."""

    cost: float
    text: str
    spans: tuple[tuple[Statement, Span], ...] = ()
    constants: tuple[tuple[str, str], ...] = ()

    @property
    def patches(self) -> list[Patch]:
        return [s.source.patch(s.start + span.start, s.start + span.end, span.text) for s, span in self.spans]

    def clashes(self, other: Candidate) -> bool:
        """Whether the two touch the same text or the same constant."""
        ours, theirs = self.patches, other.patches
        same = any(a.file == b.file and a.start <= b.end and b.start <= a.end for a in ours for b in theirs)
        return same or not dict(self.constants).keys().isdisjoint(dict(other.constants))


def candidates(
    statements: Sequence[Statement],
    habits: Habits,
    remoteness: Callable[[Statement, Retyping | None], float],
    referee: Referee,
    given: Iterable[Candidate],
) -> Iterator[Candidate]:
    """`remoteness` is what an edit costs for being far from the failure. Without a slip it is the least of those."""
    order = count()
    heap: list[tuple[float, int, Statement, Retyping | Candidate | None]] = []
    oddness: dict[Statement, list[float]] = {}
    for statement in statements:
        deadline.check()
        oddness[statement] = sorted(habits.oddities(statement, statement.code), reverse=True)
        heap.append((2 + remoteness(statement, None) - sum(oddness[statement][:3]), next(order), statement, None))
    heap += [(each.cost, next(order), each.spans[0][0], each) for each in (*given, *_renamings(statements, habits))]
    heapq.heapify(heap)
    seen: set[tuple[tuple[Statement, str], ...]] = set()
    while heap:
        deadline.check()
        bound, _, statement, item = heapq.heappop(heap)
        if item is None:
            for slip in Slips(statement, habits):
                least = slip.cost + remoteness(statement, slip) - sum(oddness[statement][:3])
                heapq.heappush(heap, (least, next(order), statement, slip))
        elif isinstance(item, Retyping):
            code = item.applied(statement.code)
            cost = item.cost + remoteness(statement, item)
            if code and not item.adds:
                cost += sum(habits.oddities(statement, code)) - sum(oddness[statement])
            weighed = Candidate(max(cost, bound), item.text, tuple((statement, each) for each in item.spans))
            heapq.heappush(heap, (weighed.cost, next(order), statement, weighed))
        elif (outcome := tuple((each, retyped(each, [item])) for each in dict(item.spans))) not in seen:
            seen.add(outcome)
            if not any(referee(code, ()) for _, code in outcome):
                yield item


def retyped(statement: Statement, edits: Iterable[Candidate]) -> str:
    """The statement's code after some edits."""
    spans = tuple(span for each in edits for own, span in each.spans if own is statement)
    return Retyping(0, "", spans).applied(statement.code)


def hinted(hints: Iterable[Hint], statements: Sequence[Statement], sources: Sequence[Source]) -> Iterator[Candidate]:
    """The patches of hints, which also reach plain facts."""
    known, files = {(each.source, each.start): each for each in statements}, {each.name: each for each in sources}
    for hint in [each for each in hints if each.patches and all(p.file in files for p in each.patches)]:
        spans = []
        for file, start, end, text, *_ in hint.patches:
            for passage, _ in statements_in(files[file], start, start)[:1]:
                statement = known.setdefault(passage[:2], Statement(*passage))
                spans.append((statement, Span(start - statement.start, end - statement.start, text)))
        if len(spans) == len(hint.patches):
            old, new = files[file].code[start:end], " ".join(text.split())
            yield Candidate(2, f"write `{new}` for `{old}`" if old else f"add `{new}`", tuple(spans))


def _renamings(statements: Sequence[Statement], habits: Habits) -> Iterator[Candidate]:
    """A predicate that has the wrong name in several places: nothing derives it, or nothing uses it."""
    for predicate in sorted({*habits.using, *habits.deriving}):
        places = [(s, p) for s in statements if predicate[0] in s.code for p in pieces_of(s.code)]
        spans = [(statement, piece.name) for statement, piece in places if piece.predicate == predicate]
        underived = not habits.is_derived(predicate)
        wanted = habits.stated if underived else {each for each in habits.observed if not habits.is_derived(each)}
        for name, arity in sorted(wanted) if len(spans) > 1 and predicate not in habits.observed else ():
            if arity == predicate[1] and not habits.using.get((name, arity)):
                renamed = tuple((statement, span._replace(text=name)) for statement, span in spans)
                yield Candidate(2, f"write `{name}` for `{predicate[0]}` throughout", renamed)


class Dial(NamedTuple):
    """A number that sets the size of an instance: a constant, or the end of an interval in a fact."""

    name: str
    value: int
    bounds: bool
    """Whether it ends an interval, as a horizon does."""
    statement: Statement | None = None
    span: Span = Span(0, 0, "")

    def at(self, value: int) -> Candidate:
        """The edit that sets it to another value."""
        cost = 2 + 2 * (not self.bounds) + 3 * (value < self.value) + 0.2 * abs(value - self.value).bit_length()
        if self.statement is None:
            return Candidate(cost, f"set {self.name} to {value}", (), ((self.name, str(value)),))
        text = f"write `{value}` for `{self.value}` in `{self.name}`"
        return Candidate(cost + 2, text, ((self.statement, self.span._replace(text=str(value))),))

    def sides(self) -> list[Input]:
        """It as an input that may rise to some four times its value, and as one that may fall to half of it."""
        value = self.value
        ranges = range(value + 1, value + 3 * abs(value) + 9), range(max(min(value // 2, value - 2), 1), value)
        return [constant_input("dial", value, [each]) for each in ranges]


def dials(statements: Sequence[Statement], constants: Iterable[tuple[str, str]]) -> Iterator[Dial]:
    code = "\n".join(each.code for each in statements)
    for name, value in sorted(constants):
        if is_number(value):
            yield Dial(name, int(value), bool(re.search(rf"\.\.[\s(]*{name}(?![\w'])", code)))
    for statement in statements:
        if ".." in statement.code and statement.states_facts:
            for end in re.finditer(r"\.\.\s*(\d+)(?=\s*[,)])", statement.code):
                yield Dial(statement.one_line[:-1], int(end[1]), True, statement, Span(*end.span(1), end[1]))

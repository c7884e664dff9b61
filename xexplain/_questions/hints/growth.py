"""Finds the predicates that grow when a grounding does not end, and the rules that make them.

Nothing can look into a grounder at work. So the program is grounded a second time for a moment, with @-functions that
tell which statement is being instantiated, and which atoms the recursive predicates gain.
"""

from __future__ import annotations

import threading
import time
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress

from clingo import Number, Symbol, SymbolType

from ..._base.options import Options
from ..._base.records import NamedTuple
from ..._base.terms import Signature, term_of
from ..._errors import XexplainError
from ..._findings.hints import Hint, Hints
from ..._program.functions import GroundingContext
from ..._program.program import Program
from ..._program.rules import preview
from ..._read.printer import Printer
from ..._read.source import Statement
from ..._read.syntax import (
    Atom,
    Comparison,
    Function,
    Operation,
    Simple,
    Term,
    Variable,
    head_elements,
    names,
    positive,
    subterms,
    variables,
)
from ..._semantics.voice import Voice
from ..._variants.grounding import DryRun
from .names import spelled
from .survey import ParsedStatement, Survey, Suspicion, joined
from .telling import told

_SMALL_LOOP = 4
"""In a loop of more predicates, only a rule that feeds itself is taken to be unbounded."""


SECONDS = 0.7
"""How long the second grounding may take once a run has been stopped."""
MOST_ATOMS = 50_000
"""For `--check`: a predicate that nothing bounds is taken to be endless once it has this many atoms."""
_RECENT = 200


class Maker(NamedTuple):
    """A recursive rule that puts a term in its head which its body does not have."""

    written: ParsedStatement
    predicate: Signature
    endless: str
    """The term that takes a new value each time, if nothing in the rule bounds it."""
    held: bool
    """Whether atoms from outside the loop hold it to finitely many values, whatever the data is."""


def makers(survey: Survey) -> Iterator[Maker]:
    loops = {predicate: loop for loop in survey.loops for predicate in loop}
    for written in survey.statements:
        for rule in written.rules:
            for head, condition in head_elements(rule.head):
                body, loop = joined([*rule.body, *condition]), loops[head.signature]
                inner = [atom for atom in positive(body) if atom.signature in loop]
                if made := _made(head, inner, body):
                    bounded = _bounded(inner, body)
                    free = all(_is_free(*pair, inner, bounded) for pair in made.items())
                    feeds = len(loop) <= _SMALL_LOOP or any(_fits(head, atom) for atom in inner)
                    listed = set(variables(*[atom for atom in positive(body) if atom not in inner]))
                    held = not any(_is_free(*pair, inner, listed) for pair in made.items())
                    term = Printer().term(next(iter(made.values()))) * (free and feeds)
                    yield Maker(written, head.signature, term, held and "@" not in written.statement.code)


def may_run_away(survey: Survey, predicates: Iterable[Signature]) -> bool:
    """Whether further atoms of the predicates could close a cycle, along which a rule would be grounded for ever."""
    loose = {each.predicate for each in makers(survey) if not each.held}
    return bool(loose) and not loose.isdisjoint(survey.predicates.above(predicates))


def _equations(body: Sequence[Simple]) -> list[Comparison]:
    return [each for each in body if isinstance(each, Comparison) and each.operators == ("=",)]


def _made(head: Atom, inner: Sequence[Atom], body: Sequence[Simple]) -> dict[Term, Term]:
    """The head's arguments that are built from the recursive atoms' values, each with the term that builds it."""
    computed: dict[Term, Term] = {}
    for left, right in [each.terms for each in _equations(body)]:
        computed.update({one: other for one, other in ((left, right), (right, left)) if isinstance(one, Variable)})
    given, fed = {term for atom in inner for term in atom.arguments}, set(variables(*inner))
    made = {term: computed.get(term, term) for term in head.arguments if term not in given}
    return {term: source for term, source in made.items() if not fed.isdisjoint(names([source]))}


def _bounded(inner: Sequence[Atom], body: Sequence[Simple]) -> set[str]:
    """The variables that an interval, an inequality or an atom from outside the loop holds to finitely many values."""
    limits = [each for each in positive(body) if each not in inner]
    comparisons = [each for each in body if isinstance(each, Comparison)]
    orders = [x for x in comparisons if x.operators not in (("=",), ("!=",)) or any(t[0] == ".." for t in x.terms)]
    return set(variables(*limits, *orders))


def _is_free(term: Term, source: Term, inner: Sequence[Atom], bounded: set[str]) -> bool:
    """Whether a head's argument can be larger than what it is built from, and is not bounded."""
    given = [argument for atom in inner for argument in atom.arguments]
    fed = set(names([source])).intersection(names(given))
    if fed <= bounded or (isinstance(term, Variable) and term.name in bounded):
        return False
    if isinstance(source, Variable):
        return source.name in names([each for each in subterms(given) if isinstance(each, Operation)])
    operators = {each.operator for each in subterms([source]) if isinstance(each, Operation) and each.arguments[1:]}
    if operators:
        return operators <= {"+", "-", "*", "**"}
    return any(_depth(name, [source]) > _depth(name, given) for name in fed - bounded)


def _depth(name: str, terms: Sequence[Term]) -> int:
    """How deep a variable lies in some terms, at most."""
    level, deepest, depth = list(terms), 0, 0
    while level:
        deepest = depth if Variable(name) in level else deepest
        level, depth = [inner for term in level if isinstance(term, Function) for inner in term.arguments], depth + 1
    return deepest


def _fits(head: Atom, atom: Atom) -> bool:
    """Whether no constant or function name at the top of their arguments keeps the two atoms apart."""
    tags = [
        [t if isinstance(t, str) else t.name if isinstance(t, Function) else None for t in a.arguments]
        for a in (head, atom)
    ]
    return head.signature == atom.signature and all(None in pair or pair[0] == pair[1] for pair in zip(*tags))


class Watch:
    """The second grounding. Another thread may read how far it has come, and `stop` it."""

    def __init__(self, survey: Survey, watched: Sequence[Maker], most: float = float("inf")) -> None:
        self._survey, self._watched, self._limit, self._stopped = survey, watched, most, False
        self._predicates = list(dict.fromkeys(each.predicate for each in watched))
        self._statements: list[Statement] = []
        self._counts: Counter[int] = Counter()
        self._recent: deque[tuple[int, Symbol]] = deque(maxlen=_RECENT)
        self._last_atom = self._start = time.monotonic()
        self._entered: tuple[int, float] | None = None
        self.ended = False
        """Whether the grounding came to its end."""

    def run(self) -> None:
        prefix, watching = self._survey.rules.prefix, []
        for number, (name, arity) in enumerate(self._predicates):
            atom = term_of(name, [f"X{place}" for place in range(arity)])
            watching.append(f"{atom} :- {atom}, @{prefix}gained({number},{atom}) = 1.")

        def begin(_call: int) -> GroundingContext:
            self._start = time.monotonic()
            return GroundingContext(self._called(prefix))

        with suppress(RuntimeError):
            DryRun(self._survey.rules, self._text).ground(begin, " ".join(watching))
            self.ended = True

    def _text(self, statement: Statement) -> str:
        if not statement.is_rule or "&" in statement.code:
            return statement.code
        self._statements.append(statement)
        code, call = (
            statement.code[:-1].rstrip(),
            f"@{self._survey.rules.prefix}entered({len(self._statements) - 1}) = 0.",
        )
        return f"{code} {call}" if code.endswith(":-") else f"{code}; {call}" if ":-" in code else f"{code} :- {call}"

    def _called(self, prefix: str) -> Callable[..., Sequence[Symbol]]:
        """The user's own functions are not called: that could have effects."""

        def call(name: str, *arguments: Symbol) -> Sequence[Symbol]:
            if name == f"{prefix}entered":
                self._entered = arguments[0].number, time.monotonic()
            elif name == f"{prefix}gained":
                number, self._last_atom = arguments[0].number, time.monotonic()
                self._counts[number] += 1
                self._recent.append((number, arguments[1]))
                if self._stopped or self._counts[number] > self._limit:
                    raise RuntimeError("stopped")
            else:
                return []
            return [Number(0)]

        return call

    def stop(self) -> None:
        self._stopped = True

    def growing(self) -> Iterator[Hint]:
        """The rules of the predicates that gained atoms to the last."""
        full = any(count > self._limit for count in self._counts.copy().values())
        lately = full or time.monotonic() - self._last_atom < SECONDS / 3
        recent = dict(self._recent.copy()) if lately and not self.ended else {}
        latest = {self._predicates[number]: atom for number, atom in recent.items()}
        rules = [each for each in self._watched if each.predicate in latest]
        for each in [each for each in rules if each.endless] or rules:
            atom = latest[each.predicate]
            hint = Hint("growing", *each.written.place, "seen", spelled(each.predicate), each.endless)
            yield hint._replace(atoms=(str(atom),) if _is_shallow(atom, 4) else ())

    def stuck(self) -> Iterator[Hint]:
        """The statement that has taken most of the time, if the grounder is still at it."""
        now = time.monotonic()
        if self._entered and not self.ended and now - self._entered[1] > (now - self._start) / 2:
            statement = self._statements[self._entered[0]]
            written = next(each for each in self._survey.statements if each.statement is statement)
            yield Hint("growing", *written.place, "large", ", ".join(map(spelled, written.derives)))


def _is_shallow(symbol: Symbol, depth: int) -> bool:
    """Whether the symbol is fit to be printed. A growing one can be deep enough to crash the printer."""
    inside = symbol.arguments if symbol.type == SymbolType.Function else []
    return not inside or (depth > 1 and all(_is_shallow(each, depth - 1) for each in inside))


def endless(survey: Survey) -> list[Hint]:
    """The rules that nothing bounds, if a trial shows that their predicates grow very large."""
    suspects = [each for each in makers(survey) if each.endless and each.written.block in survey.grounded]
    if not suspects:
        return []
    watch = Watch(survey, suspects, MOST_ATOMS + 2 * len(survey.rules.facts))
    watch.run()
    return list(watch.growing())


def growing(program: Program, options: Options) -> Hints:
    """Why the grounding that another thread is stuck in has not ended, as far as a moment can tell.

    The second grounding may go on in the background, so this is for a process that is about to end.
    """
    ready: list[tuple[Survey, list[Maker], Watch]] = []

    def work() -> None:
        with suppress(XexplainError):  # the sources may have an error that the user's grounder has yet to meet
            survey = Survey(preview(program))
            rules = list(makers(survey))
            ready.append((survey, rules, watch := Watch(survey, rules)))
            if not program.calls:
                watch.run()

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    thread.join(SECONDS)
    if not ready:
        thread.join(SECONDS)  # a long program takes this long to read
    for survey, rules, watch in ready:
        watch.stop()
        suspects = [each for each in rules if each.endless and (program.calls or not watch.ended)]
        guesses = [Hint("growing", *each.written.place, "", spelled(each.predicate), each.endless) for each in suspects]
        hints = list(watch.growing()) or list(watch.stuck()) or guesses
        return Hints(told(map(Suspicion, hints), program, Voice(survey.stand_in(), options.muting)), full=options.full)
    return Hints(())

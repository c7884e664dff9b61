"""A program whose grounding does not end in, the predicates that grow and the rules that make them out.

Nothing can look into a grounder at work. So the program is grounded a second time for a moment, with @-functions that
tell which statement is being instantiated, and which atoms the recursive predicates gain.
"""

from __future__ import annotations

import threading
import time
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from clingo import Number, Symbol, SymbolType

from ..._base.options import Options
from ..._base.terms import term_of
from ..._errors import XexplainError
from ..._findings.hints import Hint, Hints
from ..._program.functions import Context
from ..._program.program import Program
from ..._program.rules import preview
from ..._read.source import Statement
from ..._semantics.voice import Voice
from ..._variants.grounding import DryRun
from . import checks
from .names import spelled
from .recursion import Maker, makers
from .survey import Survey

SECONDS = 0.7
"""How long the second grounding may take once a run has been stopped."""
MOST_ATOMS = 50_000
"""For `--check`: a predicate that nothing bounds is taken to be endless once it has this many atoms."""
_RECENT = 200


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

        def begin(_call: int) -> Context:
            self._start = time.monotonic()
            return Context(self._called(prefix))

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
        return Hints(checks.told(hints, Voice(survey.stand_in(), options.mute)), full=options.full)
    return Hints(())

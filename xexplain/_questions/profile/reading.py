"""Runs a meter for as long as it may, and turns its figures into a profile."""

from __future__ import annotations

import resource
import signal
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from math import inf
from typing import Any

from ..._base import deadline
from ..._base.deadline import Deadline
from ..._base.forked import Forked
from ..._base.terms import Signature, slashed
from ..._errors import XexplainError
from ..._findings.profile import PredicateLoad, Profile, StatementLoad
from ..._program.answer_set import ProgramState
from ..._program.rules import Placed
from ..._read.source import Statement
from ..._semantics.voice import Voice
from ..._variants.meter import Extent, Meter
from ..hints import still_growing
from .marks import marked, rebook
from .spread import sample_of, spread_of

MOST_MEMORY = 1 << 30
"""The bytes by which the process may grow while it grounds."""
MOST_QUOTED = 20
MOST_EXPLAINED = 3
"""So many of the heaviest statements are quoted, and so many are told why they are large."""
LARGE = 500
"""No statement with fewer rules and literals than this is worth a reason, or advice."""
_MOST_REBOOKED = 500_000
"""If grounding was stopped with more rules than this, there is no time to rebook the projections among them."""
_REPLY_SECONDS = 120
"""The seconds after which a copy that has not replied is given up."""
_PACE = 5e-6
"""The seconds that a rule or a literal takes to ground and count, generously."""
_NOISE = 0.02
"""So many seconds of a statement may be the machine's."""
_LULL = 0.4
"""A predicate that gains no atom for so many seconds is not growing."""


class Reading:
    """One run of a meter. `watch` it until it says why to stop, and then take the `profile`."""

    def __init__(
        self,
        state: ProgramState,
        muting: Sequence[str] | None,
        functions: Callable[[int], Any],
        keeps: Callable[[Statement], bool] = lambda _: True,
        **settings: Any,
    ) -> None:
        """Only the statements that it `keeps` are ground. The `settings` are the meter's."""
        self.state, self.rules, self._muting = state, state.rules, muting
        self.meter = Meter(state, lambda each, mark: marked(each, mark) if keeps(each) else "", functions, **settings)
        self._memory = 0
        self._loads: dict[Statement, StatementLoad] = {}

    def watch(self, seconds: float) -> str:
        """Start the meter or let it go on for a moment. The result is `end` or `memory`, or else its stage."""
        if not self._memory:
            self._memory = _peak_memory()
            threading.Thread(target=self._run, daemon=True).start()
        if self.meter.ended.wait(seconds):
            return "memory" if isinstance(self.meter.error, MemoryError) else "end"
        stage = self.meter.stage
        return "memory" if stage == "grounding" and _peak_memory() > self._memory + MOST_MEMORY else stage

    def _run(self) -> None:
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        self.meter.run()

    def ignore_signals(self) -> None:
        """In a forked copy: leave Ctrl-C to the process that asks, though clingo's application sets handlers."""
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM, signal.SIGHUP})

    @cached_property
    def voice(self) -> Voice:
        return Voice(self.state.no_atoms(), self._muting).for_any_answer()

    def profile(self, stopped: str | None, explains: bool = True) -> Profile:
        """Halt the meter, which has been `stopped` for some reason unless it has ended."""
        meter, growing = self.meter, dict[Signature, str]()
        if meter.error and stopped != "memory":
            self._raise(meter.error)
        if stopped and meter.solves and meter.stage == "grounding":
            growing = self._growing(0 if stopped == "memory" else _LULL)
        meter.halt()
        stopped = stopped if meter.stage or meter.error or not meter.ended.is_set() else None
        stage = meter.stage or ("grounding" if stopped else max(meter.seconds, key=meter.seconds.__getitem__))
        ledger, unfinished = meter.ledger, bool(stopped) and stage == "grounding"
        if meter.has_begun and not (unfinished and len(ledger) > _MOST_REBOOKED):
            rebook(meter)
        heat = meter.heat() if meter.stage == "solving" or meter.conflicts else {}
        facts, self._loads = list(self._facts()), self._measured(ledger.busy(heat) if heat else {})
        whole = sum(map(_cost, [*facts, *self._loads.values()])) or 1

        def weighed(load: StatementLoad) -> StatementLoad:
            return load._replace(weight=round(_cost(load) / whole, 4))

        def lightness(load: StatementLoad) -> float:
            return -max(_cost(load) / whole, load.search * (stage == "solving"))

        self._loads = {each: weighed(it) for each, it in sorted(self._loads.items(), key=lambda it: lightness(it[1]))}
        current = meter.statements[ledger.current] if unfinished and ledger.current >= 0 else None
        if explains:
            self._explain(current)
        return Profile(
            stage,
            tuple(sorted([*self._loads.values(), *map(weighed, facts)], key=lightness)),
            self.predicates(sizes := meter.extents(), heat),
            tuple(meter.bounds),
            result=meter.result,
            grounding_seconds=round(meter.seconds["grounding"], 3),
            solving_seconds=round(meter.seconds["solving"], 3),
            conflicts=meter.conflicts,
            stopped=stopped,
            current=self._loads[current] if current else None,
            hints=still_growing(self.rules, {each: sizes[each].latest for each in growing if unfinished}, self.voice),
        )

    def _growing(self, seconds: float) -> dict[Signature, str]:
        before, end = self.meter.extents(), time.monotonic() + seconds
        while True:
            time.sleep(0.05)
            if (found := grown(before, self.meter.extents())) or time.monotonic() > end:
                return found

    def _measured(self, busy: Mapping[int, float]) -> dict[Statement, StatementLoad]:
        ledger, whole = self.meter.ledger, sum(busy.values()) or 1
        return {
            each: StatementLoad(
                *each.place[:2],
                rules=ledger.rules[number],
                literals=ledger.literals[number],
                seconds=round(max(ledger.seconds[number], 0), 4),
                search=round(busy.get(number, 0) / whole, 4),
                end_line=each.end_line,
            )
            for number, each in enumerate(self.meter.statements)
            if each.is_traced or each.kind in ("optimise", "heuristic") or each.shows_term
        }

    def _raise(self, error: BaseException) -> None:
        program = self.rules.program
        if failure := program.functions.failure:
            raise failure
        if isinstance(error, RuntimeError):
            raise Ungroundable(f"the program cannot be profiled: {error}")
        raise error

    def code(self, statement: Statement) -> str:
        """The statement, unless it may have a muted atom, or state facts that only muted atoms rest on."""
        private = self.voice.may_mute(statement) or (self.voice.mutes and statement.states_facts)
        return "" if private else statement.one_line

    def _explain(self, current: Statement | None) -> None:
        """Quote the statements that a reader will see, and say why the first few are large."""
        loads, sizes = self._loads, self.meter.extents()
        heavy, busy = (sorted(loads, key=lambda each: -getattr(loads[each], by)) for by in ("weight", "search"))
        for each in filter(None, {*heavy[:MOST_QUOTED], *busy[:MOST_QUOTED], current}):
            loads[each] = loads[each]._replace(code=self.code(each))
        for each in heavy[:MOST_EXPLAINED]:
            if loads[each].code and _cost(loads[each]) >= LARGE * _PACE:
                counted = None if each is current else loads[each].rules
                spread = spread_of(self._placed(each), self.meter.domain, sizes, counted)
                loads[each] = loads[each]._replace(spread=spread)

    def _placed(self, statement: Statement) -> list[Placed]:
        block = next(each for each in self.rules.blocks if statement in each.statements)
        return self.rules.of(statement, block)

    def _facts(self) -> Iterator[StatementLoad]:
        groups: dict[tuple[Any, str], list[int]] = {}
        for block in dict.fromkeys(each.block for each in self.rules.groundings):
            for atom, position in block.facts.items():
                groups.setdefault((block.source, atom.partition("(")[0]), []).append(position)
        for (source, name), positions in groups.items():
            line, code = source.line(positions[0] - source.base), "" if self.voice.mutes else f"the facts of {name}"
            yield StatementLoad(source.name, line, len(positions), len(positions), end_line=line, code=code)

    def predicates(self, sizes: Mapping[Signature, Extent], heat: Mapping[int, float]) -> tuple[PredicateLoad, ...]:
        shares: Counter[Signature | None] = Counter()
        for atom, part in heat.items():
            shares[self.meter.named.get(atom)] += part  # type: ignore[assignment]
        found = [
            PredicateLoad(slashed(each), size.atoms, round(shares[each], 4), self.voice.mutes_all(each))
            for each, size in sizes.items()
            if size.atoms
        ]
        return tuple(sorted(found, key=lambda each: (-each.atoms, each.predicate)))

    def counts(self) -> dict[int, StatementLoad]:
        """After `profile`: each statement's load, by its position and with the heaviest first."""
        return {each.position: load for each, load in sorted(self._loads.items(), key=lambda it: -it[1].weight)}

    def sample(self, positions: Sequence[int], without: Signature | None) -> dict[str, bool]:
        """After `profile`: a few atoms on which some statements have instances, and whether each is a fact."""
        placed = [self._placed(each)[-1] for each in self._loads if each.position in positions]
        return sample_of([each.rule for each in placed], without, self.meter.domain, self.meter.extents())


class Ungroundable(XexplainError):
    """The meter's grounder has refused the program."""


def size_of(load: StatementLoad) -> int:
    return load.rules + load.literals


def _cost(load: StatementLoad) -> float:
    """The size of a statement as seconds, or its own seconds if it is slow for its size. Time alone is too noisy."""
    return max(size_of(load) * _PACE, load.seconds - _NOISE)


def grown(before: Mapping[Signature, Extent], after: Mapping[Signature, Extent]) -> dict[Signature, str]:
    """The predicates that have gained atoms, each with its latest."""
    return {each: now.latest for each, now in after.items() if now.atoms > before.get(each, now).atoms}


def _peak_memory() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


class ForkedReading(Forked):
    """A reading in a copy of the process."""

    def call(self, method: str, *arguments: object) -> Any:
        """What the copy has measured is fetched also once the deadline has passed."""
        with Deadline(_REPLY_SECONDS).active():
            return super().call(method, *arguments)

    def profile(self, seconds: float, explains: bool = True, searching: float = inf) -> Profile:
        """Let it run for so long, of which so much `searching`, or up to the deadline. 0 is no limit."""
        self.call("ignore_signals")
        end = time.monotonic() + (seconds or inf)
        while (why := self.call("watch", 0.05)) in ("grounding", "solving", ""):
            end = min(end, time.monotonic() + searching) if why == "solving" else end
            if deadline.expired() or time.monotonic() > end:
                why = "interrupt" if deadline.expired() else "budget"
                break
        found: Profile = self.call("profile", None if why == "end" else why, explains)
        return found

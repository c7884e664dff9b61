"""Runs a meter for as long as it may, and turns its figures into a profile."""

from __future__ import annotations

import re
import resource
import signal
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from math import inf
from typing import Any

from clingo import Symbol, SymbolType

from ..._base import deadline
from ..._base.deadline import Deadline
from ..._base.forked import Forked
from ..._base.terms import Signature, signature
from ..._errors import Interrupted, XexplainError
from ..._findings.profile import PredicateLoad, Profile, StatementLoad
from ..._program.answer_set import ProgramState
from ..._read.source import Statement
from ..._read.syntax import Function, mentioned
from ..._semantics.voice import Voice
from ..._variants.meter import Extent, Meter
from ..hints import still_growing
from .marks import marked, outer, projects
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
_PATIENCE = 120
"""The seconds after which a copy that has not replied is given up."""
_LULL = 0.25
"""A predicate that has gained no atom for so many seconds is not growing. Less grounding time than this is noise."""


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
        self._own = settings["solves"]
        """Whether it is a run of its own, which has to find out for itself what is growing."""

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
        """Halt the meter. Raises `XexplainError` if the program could not be ground."""
        meter, growing = self.meter, dict[Signature, str]()
        if stopped and self._own and meter.stage == "grounding":
            before = meter.extents()
            time.sleep(_LULL if stopped != "memory" else _LULL / 5)
            growing = grown(before, meter.extents())
        if meter.error and stopped != "memory":
            self._raise(meter.error)
        meter.halt()
        stage = meter.stage or ("grounding" if stopped else max(meter.seconds, key=meter.seconds.__getitem__))
        stopped = stopped if meter.stage or meter.error else None
        ledger, unfinished = meter.ledger, bool(stopped) and stage == "grounding"
        if meter.statements and not (unfinished and len(ledger) > _MOST_REBOOKED):
            self._rebook()
        heat = meter.heat() if meter.stage == "solving" or meter.conflicts else {}
        shares = ledger.busy(heat) if heat else {}
        whole = sum(shares.values()) or 1
        loads = {
            each: StatementLoad(
                *each.place[:2],
                ledger.rules[number],
                ledger.literals[number],
                round(max(ledger.seconds[number], 0), 4),
                round(shares.get(number, 0) / whole, 4),
                each.end_line,
            )
            for number, each in enumerate(meter.statements)
            if each.is_traced or each.kind in ("optimise", "heuristic") or each.shows_term
        }
        facts = list(self._facts())
        weight = _weigher([*loads.values(), *facts], stage)
        self.heaviest = sorted(loads, key=lambda each: -weight(loads[each]))
        current = meter.statements[ledger.current] if unfinished and ledger.current >= 0 else None
        busiest = sorted(loads, key=lambda each: -loads[each].search)[:MOST_QUOTED]
        for each in filter(None, {*self.heaviest[:MOST_QUOTED], *busiest, current} if explains else ()):
            loads[each] = loads[each]._replace(code=self.code(each))
        self.loads = loads
        if explains:
            self._explain(current)
        return Profile(
            stage,
            tuple(sorted([*loads.values(), *facts], key=lambda each: -weight(each))),
            self.predicates(meter.extents(), heat),
            tuple(meter.bounds),
            result=meter.result,
            grounding_seconds=round(meter.seconds["grounding"], 3),
            solving_seconds=round(meter.seconds["solving"], 3),
            conflicts=meter.conflicts,
            stopped=stopped,
            current=loads[current] if current else None,
            hints=still_growing(self.rules, growing, self.voice),
        )

    def _raise(self, error: BaseException) -> None:
        program = self.rules.program
        if failure := program.functions.failure:
            raise failure
        if isinstance(error, RuntimeError):
            raise Ungroundable(f"the program cannot be profiled: {error}")
        raise error

    def code(self, statement: Statement) -> str:
        return "" if self.voice.may_mute(statement) or self._is_private(statement) else statement.one_line

    def _is_private(self, statement: Statement) -> bool:
        """Whether it may give values to atoms that only muted ones rest on."""
        return self.voice.mutes and statement.states_facts

    def _explain(self, current: Statement | None) -> None:
        loads, sizes = self.loads, self.meter.extents()
        large = [each for each in self.heaviest[:MOST_EXPLAINED] if size_of(loads[each]) >= LARGE or each is current]
        with suppress(Interrupted), deadline.limit(max(self.meter.seconds["grounding"] / 10, 0.5)):
            for each in [each for each in large if loads[each].code]:
                counted = None if each is current else loads[each].rules
                loads[each] = loads[each]._replace(
                    spread=spread_of(self._placed(each), self.meter.domain, sizes, counted)
                )

    def _placed(self, statement: Statement) -> list[Any]:
        block = next(each for each in self.rules.blocks if statement in each.statements)
        return self.rules.of(statement, block)

    def _rebook(self) -> None:
        meter = self.meter
        headed, nested, projecting = set[int](), set[int](), set[int]()
        for number, statement in enumerate(meter.statements):
            if re.search(r"[{;|]|:(?!-)", statement.code):
                head, _, body = outer(statement.code).partition(":-")
                if statement.kind == "optimise" or (statement.is_rule and re.search("[{:]", head)):
                    headed.add(number)
                if re.search("[{:]", body):
                    nested.add(number)
            if projects(statement):
                projecting.add(number)
        if projecting:
            meter.ledger.rebook_early(meter.named, projecting, headed)
        meter.ledger.rebook_late(headed, nested, _OwnerGuess(meter))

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
            PredicateLoad("{}/{}".format(*each), size.atoms, round(shares[each], 4), self.voice.mutes_all(each))
            for each, size in sizes.items()
            if size.atoms
        ]
        return tuple(sorted(found, key=lambda each: (-each.atoms, each.predicate)))

    def counts(self) -> dict[int, StatementLoad]:
        """After `profile`: each statement's load, by its position and with the heaviest first."""
        return {each.position: self.loads[each] for each in self.heaviest}

    def sample(self, positions: Sequence[int], without: Signature | None) -> dict[str, bool]:
        """After `profile`: a few atoms on which some statements have instances, and whether each is a fact."""
        placed = [self._placed(each)[-1] for each in self.loads if each.position in positions]
        return sample_of([each.rule for each in placed], without, self.meter.domain, self.meter.extents())


class Ungroundable(XexplainError):
    """The meter's grounder has refused the program."""


class _OwnerGuess:
    """Finds the statement behind a late rule that no atom links to one, by the predicate that the rule reads."""

    def __init__(self, meter: Meter) -> None:
        self._meter = meter
        self._known: dict[object, int] = {}

    def __call__(self, output: Symbol | int | None, atom: int) -> int:
        if isinstance(output, Symbol):
            kind, tag = "show", output.name if output.type == SymbolType.Function else ""
        else:
            kind, tag = ("rule", "") if output is None else ("optimise", str(output))
        key = kind, tag, self._meter.named.get(atom)
        if key not in self._known:
            numbered = [pair for pair in enumerate(self._meter.statements) if pair[1].kind == kind]
            best = max(numbered, key=lambda pair: self._fit(pair[1], tag, key[2]), default=(0, None))
            self._known[key] = best[0]
        return self._known[key]

    @staticmethod
    def _fit(statement: Statement, tag: str, predicate: Signature | None) -> int:
        if statement.kind == "rule":
            return int(predicate is not None and statement.code.startswith(predicate[0]))
        fits = [0]
        for rule in statement.rules:
            term = rule.extra[statement.kind == "optimise"]
            name = term.name if isinstance(term, Function) else signature(term)[0] if isinstance(term, str) else None
            fits.append(1 + (name == tag) + 2 * (predicate in mentioned(rule)))
        return max(fits)


def size_of(load: StatementLoad) -> int:
    return load.rules + load.literals


def _weigher(loads: Sequence[StatementLoad], stage: str) -> Callable[[StatementLoad], float]:
    """A statement weighs as much as its largest share: of the ground program, the grounder's time, or a long search."""
    size, seconds = sum(map(size_of, loads)) or 1, sum(each.seconds for each in loads) + _LULL
    return lambda each: max(size_of(each) / size, each.seconds / seconds, each.search * (stage == "solving"))


def grown(before: Mapping[Signature, Extent], after: Mapping[Signature, Extent]) -> dict[Signature, str]:
    """The predicates that have gained atoms, each with its latest."""
    return {each: now.latest for each, now in after.items() if now.atoms > before.get(each, now).atoms}


def _peak_memory() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


class ForkedReading(Forked):
    """A reading in a copy of the process."""

    def call(self, method: str, *arguments: object) -> Any:
        """What the copy has measured is fetched also once the deadline has passed."""
        with Deadline(_PATIENCE).active():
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

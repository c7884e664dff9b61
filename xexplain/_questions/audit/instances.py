"""Has clingo find the ground rules with a true body by which a document says that atoms are derived."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import chain, count

from clingo import Control, Function, Number, Symbol

from ..._base import deadline, native
from ..._base.native import Handle
from ..._base.records import NamedTuple
from ..._base.terms import NAME, parse, quiet, term_of
from ..._program.answer_set import AnswerSet
from ..._program.functions import GroundingContext
from ..._program.program import Grounding
from ..._program.rules import Rules
from ..._read.source import Block
from ..._read.syntax import CALL_SITE
from .fed import value_of
from .places import StatementStart, name_of
from .probes import Given, Probe, ProbedRule
from .reading import Reader

_GAP = Function("\n")  # no other symbol prints a line break, so a row can be split there


class Derivation(NamedTuple):
    """That the statement at a place, as one ground call saw it, derives a true atom."""

    place: StatementStart
    grounding: Grounding
    atom: str
    bindings: Mapping[str, str]
    premises: Sequence[str]


class _Probes:
    """The probes of one statement."""

    def __init__(self, place: StatementStart, prefix: str, numbers: Iterable[int]) -> None:
        self.statement = statement = place.as_statement()
        reader = Reader(statement.ground_code)
        self.claims = f"{prefix}claim{statement.position}"
        self.all = [Probe(each, reader, prefix, self.claims, n) for each, n in zip(reader.derivations(), numbers)]
        self.names = {",".join(each.names) for each in self.all}
        self.needs_premises = any(each.needs_premises for each in self.all)
        self.rules = cache(lambda given: "\n".join(rule for each in self.all for rule in each.rules(given)))


class Instances:
    """Asks clingo's grounder about the rules of one program. It keeps what it has read of them."""

    def __init__(self, rules: Rules) -> None:
        self._rules, self._prefix = rules, rules.prefix
        self._statements: dict[StatementStart, _Probes] = {}
        self._probes: dict[str, Probe] = {}
        self._numbers = count()
        self._is_value = cache(lambda text: str(value_of(text)) == text)

    def probes(self, place: StatementStart) -> _Probes:
        if place not in self._statements:
            deadline.check()
            made = self._statements[place] = _Probes(place, self._prefix, self._numbers)
            self._probes.update({each.number: each for each in made.all})
        return self._statements[place]

    def find(self, answer: AnswerSet, claims: Sequence[Derivation], given: Given = "all") -> list[list[ProbedRule]]:
        """For each claim, its instances. They agree with as much of it as is `given`."""
        found: list[list[ProbedRule]] = [[] for _ in claims]
        rows = [row.split(",\n,") for row in self._ground(answer, claims, given)] if claims else []
        elements: dict[tuple[str, ...], list[Sequence[str]]] = {}
        for row in rows:
            if row[2] != "-1":
                elements.setdefault(tuple(row[1:5]), []).append(row[5:-1])
        for _, probe, group, claim, key, *fields, _ in rows:
            if group == "-1":
                found[int(claim)].append(self._probes[probe].instance(claim, key, fields, elements))
        return found

    def firing(
        self, answer: AnswerSet, groundings: Iterable[tuple[StatementStart, Grounding]]
    ) -> list[tuple[StatementStart, ProbedRule]]:
        """Every instance of some statements that has a true body."""
        claims = [Derivation(place, grounding, "", {}, ()) for place, grounding in groundings]
        return [
            (claim.place, each) for claim, found in zip(claims, self.find(answer, claims, "place")) for each in found
        ]

    def _ground(self, answer: AnswerSet, claims: Sequence[Derivation], given: Given) -> Iterable[str]:
        """Repeat the ground calls in order, each on the true atoms that it saw, and give the rows."""
        prefix, control = self._prefix, Control(["--warn=none"], logger=quiet)
        rows: list[Handle] = []
        observer = native.ShownAtoms(control, rows)  # a solver would stop the grounding if it had both p and -p
        groundings = {id(claim.grounding): claim.grounding for claim in claims}
        numbers = {key: number for number, key in enumerate(groundings)}
        rules: dict[Block, dict[StatementStart, str]] = {}
        facts = [f"#show {prefix}row/1."]
        for number, claim in enumerate(claims):
            probes = self.probes(claim.place)
            rules.setdefault(claim.place.block, {})[claim.place] = probes.rules(given)
            facts += self._stated(claim, f"{numbers[id(claim.grounding)]},{number}", answer, given)
        control.add("\n".join(facts))
        with observer:
            control.ground([("base", [])])
        mentioned: set[str] = set()
        parts = {block: f"part{number}" for number, block in enumerate(rules)}
        for block, grounding in {each.block: each for each in groundings.values()}.items():
            text = "\n".join(rules[block].values())
            control.add(parts[block], [f"{prefix}gap", f"{prefix}grounding", *self._values(grounding)], text)
            mentioned.update(re.findall(NAME, text))
        calls = sorted({each.call for each in groundings.values()})
        waiting = [atom for each in answer.spans if name_of(each[0]) in mentioned for atom in answer.handles_of(each)]
        for call in calls:
            deadline.check()
            later = {atom for atom in waiting if answer.first_call(atom) > call} if answer.staged else set()
            seen, waiting = [atom for atom in waiting if atom not in later], list(later)
            wanted = [
                (parts[each.block], [_GAP, Number(numbers[key]), *self._values(each).values()])
                for key, each in groundings.items()
                if each.call == call
            ]
            with observer:
                native.add_facts(control, seen)
                control.ground(wanted, self._results(call))
        return chain.from_iterable(native.spell(rows))

    def _stated(self, claim: Derivation, numbers: str, answer: AnswerSet, given: Given) -> list[str]:
        """A claim as facts. Of the document's text only that gets in which is a true atom or a plain value."""
        probes = self._statements[claim.place]
        atom = "0" if given == "place" else claim.atom if "(" in claim.atom else f'"{claim.atom}"'
        if given != "all":
            return [f'{probes.claims}({numbers},{atom},"",()).']
        names = sorted(claim.bindings)
        values = [claim.bindings[name] for name in names]
        if ",".join(names) not in probes.names or not all(map(self._is_value, values)):
            return []
        premises = filter(answer.atoms.__contains__, claim.premises) if probes.needs_premises else ()
        stated = f'{probes.claims}({numbers},{atom},"{",".join(names)}",{term_of("", values)}).'
        return [stated, *[f"{probes.claims}_premise({numbers},{each})." for each in premises]]

    def _results(self, call: int) -> GroundingContext:
        """Each @-call has all the results that it had in a ground call, however often it is made."""
        recorded = self._rules.functions.replayer()
        return GroundingContext(lambda name, *arguments: getattr(recorded, f"{name}{CALL_SITE}call{call}")(*arguments))

    def _values(self, grounding: Grounding) -> dict[str, Symbol]:
        """What the constants and the `#program` parameters stood for."""
        program, part = self._rules.program, grounding.block.part
        constants = {name: parse(value) for name, value in grounding.constants.items()}
        values = {name: program.control.get_const(name) if v is None else v for name, v in constants.items()}
        given = [each for name, each in program.calls[grounding.call].parts if name == part.name]
        alike = [each for each in given if len(each) == len(part.parameters)]
        spelled = list(grounding.parameters.values())
        arguments = next((each for each in alike if list(map(str, each)) == spelled), alike[0])
        return {name: v for name, v in {**values, **dict(zip(part.parameters, arguments))}.items() if v is not None}

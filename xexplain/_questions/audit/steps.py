"""Finds the ground rules that each step of a document can stand for, or else the first bad step.

Neither the tracer nor the evaluator has a say in whether a step is true: `instances.py` asks clingo. Only the
sentences of annotations are filled in by the code that wrote them.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property

from ..._base import deadline
from ..._base.records import NamedTuple
from ..._base.terms import NAME, STRING, parse, term_of
from ..._errors import VerificationError
from ..._program.answer_set import AnswerSet
from ..._program.program import Grounding
from ..._read.source import Block, Statement
from ..._semantics.voice import Voice
from ..._variants.variant import Rewrite, Variant
from .fields import Field, names_instance, rule_fields
from .instances import Derivation, Instances
from .literals import variables_in
from .places import Places, groundings_with, name_of
from .probes import Probe, ProbedRule
from .truth import LiteralSolver
from .verdict import Record, differs

_WRITTEN = frozenset(("column", "text", "instance", "bindings", "conditions"))
"""The fields of a step that have a default when it is read, but that every release writes."""
_NO_RULE = "no rule there derives it from a true body"


class Match(NamedTuple):
    """A ground rule that a step stands for."""

    claim: Derivation
    instance: ProbedRule


class Steps:
    """Checks single steps against one model. With `partial`, it is only some model that has the steps' atoms."""

    def __init__(self, places: Places, instances: Instances, answer: AnswerSet, partial: bool = False) -> None:
        self._places, self._instances, self._answer, self._partial = places, instances, answer, partial
        self._voice = Voice(answer)
        self._at = cache(places.on)
        self.trusted = 0
        """How many steps a partial model could not decide."""

    def check(self, nodes: Sequence[Record]) -> list[Sequence[Match] | str]:
        """For each step its ground rules, or what is wrong with it. A plain fact and an external need none.

        Only the first of the bad steps is told more exactly than that no rule derives it.
        """
        results: list[Sequence[Match] | str] = []
        claims: list[Derivation] = []
        owners: list[int] = []
        for number, node in enumerate(nodes):
            if not number % 4096:
                deadline.check()
            settled = self._settled(node)
            results.append(_NO_RULE if settled is None else settled)
            if settled is None:
                claims += (made := self._claims(node))
                owners += [number] * len(made)
        matches: dict[int, list[Match]] = {}
        for number, claim, found in zip(owners, claims, self._instances.find(self._answer, claims)):
            for instance in found:
                if not self._difference(nodes[number], claim, instance)[1]:
                    results[number] = matches.setdefault(number, [])
                    matches[number].append(Match(claim, instance))
        for number, result in enumerate(results):
            if result is _NO_RULE and self._partial and self._needs_whole_model(nodes[number]):
                results[number], self.trusted = (), self.trusted + 1
            elif result is _NO_RULE:
                results[number] = self._nearest(nodes[number])
                break
        return results

    def _settled(self, node: Record) -> Sequence[Match] | str | None:
        """What can be told without the grounder."""
        atom = node["atom"]
        if not node.keys() >= _WRITTEN:
            return f"the field `{min(_WRITTEN - node.keys())}` is missing"
        if node["kind"] == "show":
            return None if atom in self._shown else "the term is not shown"
        if atom not in self._answer.atoms:
            return "the atom is not true in the model"
        if node["kind"] == "external":
            if atom not in self._answer.externals:
                return "it is no true external"
            if node["file"] is None:
                unplaced = self._answer.rules.shared and node["line"] is node["column"] is None
                return self._leaf(node, "external", "external", f"external {atom}") if unplaced else _NO_RULE
        for place in self._at(node["file"], node["line"], node["column"]) if node["column"] else ():
            if place.statement and node["kind"] == "external" and _computes(place.statement, atom):
                label = place.statement.name or f"{node['file']}:{node['line']}"
                return self._leaf({**node, "bindings": {}}, "external", label, f"external {atom}")
            if place.statement is None and self._places.states(place, atom):
                label = f"{node['file']}:{node['line']}"
                return self._leaf(node, "fact", label, f"{label}:{node['column']} {atom}")
        return None

    @cached_property
    def _shown(self) -> set[str]:
        return set(self._answer.shown)

    def _leaf(self, node: Record, kind: str, label: str, instance: str) -> Sequence[Match] | str:
        fields: list[Field] = [("kind", node["kind"], kind), ("label", node["label"], label)]
        fields += [("instance", node["instance"], instance), ("text", set(node["text"]), self._text(node["atom"]))]
        fields += [
            (k, node[k], []) for k in ("premises", "bindings", "conditions", "aggregates", "parameters") if node.get(k)
        ]
        return next((differs(*field) for field in fields if field[1] != field[2]), ())

    def _text(self, atom: str) -> set[str]:
        return set(self._voice.text(atom)) if self._voice.concerns_atoms else set()

    def _claims(self, node: Record, bound: bool = True) -> list[Derivation]:
        parameters = node.get("parameters", {}) if bound else {}
        atom = f"show({node['atom']})" if node["kind"] == "show" else node["atom"]
        return [
            Derivation(place, grounding, atom, node["bindings"], node["premises"])
            for place in (self._at(node["file"], node["line"], node["column"]) if node["column"] else ())
            for grounding in groundings_with(self._places.groundings[place.block], parameters)
        ]

    def _needs_whole_model(self, node: Record) -> bool:
        probes = [probe for claim in self._claims(node) for probe in self._instances.probes(claim.place).all]
        return any(probe.derivation.body.groups or probe.derivation.kind == "disjunction" for probe in probes)

    def _nearest(self, node: Record) -> str:
        """How a bad step differs from that instance of its rule which agrees with it furthest."""
        claims = self._claims(node, bound=False)
        found = self._instances.find(self._answer, claims, "atom")
        differences = [self._difference(node, claim, each) for claim, some in zip(claims, found) for each in some]
        return max(differences, default=(0, _NO_RULE))[1] or _NO_RULE

    def _difference(self, node: Record, claim: Derivation, instance: ProbedRule) -> tuple[int, str]:
        """How many fields agree, and what is wrong with the next, if anything."""
        for agreeing, (name, claimed, actual) in enumerate(self._fields(node, claim, instance)):
            if claimed != actual and not (name == "kind" and claimed == "circular" and node["premises"]):
                return agreeing, differs(name, claimed, actual)
        return 0, ""

    def _fields(self, node: Record, claim: Derivation, instance: ProbedRule) -> Iterator[Field]:
        statement, atom = self._instances.probes(claim.place).statement, node["atom"]
        yield from rule_fields(node, instance, lambda other: name_of(atom) in self._places.below([name_of(other)]))
        parameters, site = node.get("parameters", {}), f"{node['file']}:{node['line']}"
        yield "label", node["label"], statement.name or site
        text = self._text(atom)
        if node["kind"] == "external":
            yield "parameters", parameters, {}
            yield "instance", node["instance"], f"external {atom}"
        else:
            if (parameters or claim.grounding.parameters) and node["kind"] != "show":
                yield "parameters", parameters, _used(claim.grounding, instance, parameters)
            site = " ".join([f"{site}:{node['column']}", *[f"{name}={value}" for name, value in parameters.items()]])
            start, rest = node["instance"][: len(site) + 1].rstrip(" "), node["instance"][len(site) + 1 :]
            if start != site or not names_instance(rest, node, instance, statement.code):
                yield "instance", node["instance"], f"{site} {','.join(instance.values)}".strip()
            if statement.sentence:
                text.update(self._voice.of_rule(statement.sentence, claim.grounding.values(), node["bindings"]))
        yield "text", set(node["text"]), text


def _computes(statement: Statement, atom: str) -> bool:
    """Whether it declares externals like this one by arithmetic on variables, whose values the atom may not tell."""
    head = re.split(r":|\.(?!\.)\s*(?:\[|$)", re.sub(STRING, "", statement.code))[0]
    declares = statement.kind == "external" and name_of(atom) in re.findall(NAME, head)[1:2]
    return declares and bool(variables_in(head) and re.search(r"[-+*/\\^?&|~@]|\.\.", head.partition("(")[2]))


def _used(grounding: Grounding, instance: ProbedRule, claimed: Record) -> dict[str, object]:
    """The parameters that the rule certainly uses, and those of the claimed ones that it has a word for."""
    words = instance.probe.constants | (claimed.keys() & instance.probe.words)
    return {name: value for name, value in grounding.parameters.items() if name in words}


def bad_step(node: Record, where: str, problem: str) -> VerificationError:
    return VerificationError(f"{where}: bad step for {node['atom']}: {problem}", node["file"], node["line"])


class _Repeated(Rewrite):
    """Some blocks get a rule for each of some probes, which derives an atom if the body holds."""

    def __init__(self, probes: Mapping[Block, set[Probe]]) -> None:
        self.probes = probes

    def facts(self, variant: Variant, atoms: Iterable[str], block: Block) -> Iterable[str]:
        name, parameters = f"{variant.prefix}body", term_of("", [*block.part.parameters])
        probes = self.probes.get(block, ())
        return [
            *atoms,
            *[f"{name}({p.number},{parameters},{term_of('', p.variables)}) :- {p.whole_body} " for p in probes],
        ]


def has_theory(matches: Sequence[Match]) -> bool:
    """Whether each ground rule that a step can stand for needs a theory atom."""
    return bool(matches) and all(m.instance.probe.derivation.body.theories for m in matches)


def first_false(steps: Sequence[Sequence[Match]], answer: AnswerSet) -> int | None:
    """The number of the first step whose theory atoms cannot hold together with those of the steps before it.

    A document does not say which theory atoms are true. So each such rule is repeated, in a variant, with a head that
    names its instance. Equal theory atoms are one to clingo, and no text is compared.
    """
    probes: dict[Block, set[Probe]] = {}
    for claim, instance in (match for matches in steps for match in matches):
        probes.setdefault(claim.place.block, set()).add(instance.probe)
    variant = Variant(answer.state, _Repeated(probes))
    true = set(answer.handles)
    model = [literal if atom in true else -literal for atom, literal in variant.domain.literals.items() if literal > 0]
    bodies = [variant.either([[x] for each in matches if (x := _literal(each, variant))]) for matches in steps]
    oracle = LiteralSolver(variant)
    if oracle.possible(also=[*model, *bodies]):
        return None
    return bisect_left(range(len(steps)), True, key=lambda n: not oracle.possible(also=[*model, *bodies[: n + 1]]))


def _literal(match: Match, variant: Variant) -> int:
    parameters = term_of("", list(map(str, match.claim.grounding.parameters.values())))
    number, values = match.instance.probe.number, term_of("", list(match.instance.values))
    atom = parse(f"{variant.prefix}body({number},{parameters},{values})")
    return variant.literal(atom) if atom is not None else 0

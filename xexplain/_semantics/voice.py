"""Decides what the annotations say of atoms and of rule instances, and what is muted. Every question asks here.

A result holds everything, with marks on what is muted. JSON and facts write it all, and the formats for people leave
out what is marked. An author's own sentence is printed as written, even if it names a muted value.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING

from .._base.terms import signature
from .._graph import ELIDED, Node, Particulars
from .._program.atoms import Atoms
from .._program.rules import Placed
from .._read.source import Statement
from .._read.syntax import (
    TRUE,
    AggregateLiteral,
    Atom,
    Conditional,
    Literal,
    Rule,
    Simple,
    Term,
    atoms_of,
    head_elements,
    positive,
    variables,
    with_atoms,
)
from .muting import Muting, attached
from .said import Said, SaidRule, asked_part, hiding, spelled_out
from .terms import Bindings

if TYPE_CHECKING:
    from .._findings.grounds import Limit
    from .._findings.hints import Hint
    from .._read.annotations import Annotation
    from .join import Instance
    from .sentences import Filler


__all__ = ["SaidRule", "Voice", "asked_part"]

MUTED_ATOM = Atom(0, ELIDED, ())


class Voice(Muting):
    """Adds the program's sentences to what is muted, and applies both to steps, instances and hints."""

    def __init__(self, atoms: Atoms, mute: Iterable[str] | None = (), possible: Atoms | None = None) -> None:
        super().__init__(atoms, mute, possible)
        self._trace = atoms.rules.annotations.get("trace", {})
        self._trace_not = atoms.rules.annotations.get("trace_not", {})
        self.concerns_atoms = bool(self._trace or self._mute)
        """Whether some true atom may have a sentence, or be muted."""

    @cached_property
    def _filler(self) -> Filler:
        from .sentences import Filler

        return Filler(self.atoms.rules.functions)

    def text(self, atom: str, true: bool = True) -> tuple[str, ...]:
        """The sentences of an atom's being true, from `%!trace`, or false, from `%!trace_not`."""
        found = self._instances(self._trace if true else self._trace_not, atom, self._evaluator)
        return tuple(
            dict.fromkeys([text for pattern, local in found for text in self._filler.sentences(pattern.terms, local)])
        )

    def is_refusal(self, atom: str) -> bool | None:
        """Whether `%!refusal` names the atom. None if the program has no such annotation."""
        patterns = self.atoms.rules.annotations.get("refusal")
        return any(True for _ in self._instances(patterns, atom, self._evaluator)) if patterns else None

    def limit(
        self, atom: str, place: int, relation: str, bound: str, rule: tuple[Placed, Atom, Bindings] | None
    ) -> Limit | None:
        """A bound on one argument of a true atom, in the units of a sentence that tells that argument.

        `rule` is an instance that derives the atom, with its head.
        """
        told = [(p.terms, p.atom, local) for p, local in self._instances(self._trace, atom, self._evaluator)]
        if rule:
            placed, head, bindings = rule
            found = attached(placed.statement.sentence, placed.values, bindings, self._evaluator)
            told[:0] = [(tuple(terms), head, local) for terms, local in found]
        limits = (self._filler.limit(terms, local, x.arguments[place], relation, bound) for terms, x, local in told)
        return next(filter(None, limits), None)

    def atom(self, atom: str, true: bool | None = None) -> Said:
        """By default, of the atom as it is."""
        return Said(self.text(atom, bool(self.atoms.truth(atom)) if true is None else true), self.muted(atom))

    def literals(self, literals: Iterable[str]) -> tuple[dict[str, tuple[str, ...]], frozenset[str]]:
        """The sentences of literals such as `a` and `not b`, and the muted ones among their atoms."""
        atoms = {each: each.removeprefix("not ") for each in literals} if self.concerns_atoms or self._trace_not else {}
        sentences = {literal: text for literal, atom in atoms.items() if (text := self.text(atom, atom == literal))}
        return sentences, frozenset(filter(self.muted, atoms.values()))

    def step(self, node: Node) -> Node:
        """A step of a proof, with the sentences of its atom after those of its rule, and marked if that is muted."""
        text, muted = self.atom(node.atom, True)
        return node._replace(text=tuple(dict.fromkeys([*node.text, *text])), muted=muted)

    def without_variables(self, node: Node) -> Particulars:
        """What people are told of a step whose rule has no values to give away."""
        if node.muted_body:
            return Particulars()
        told = [each for each in node.conditions if not self.muted(re.sub("^(not )+", "", each.literal))]
        return Particulars(node.bindings, tuple(told))

    def of_rule(self, sentence: Annotation | None, values: Mapping[Term, Term], bindings: Bindings) -> tuple[str, ...]:
        """What a `%!trace_rule` says of an instance. `values` are the rule's constants and parameters."""
        named = {name.rstrip("#"): value for name, value in bindings.items() if name[0] != "#"} if sentence else {}
        for evaluator in self._evaluators:
            found = attached(sentence, values, named, evaluator)
            if texts := [text for terms, local in found for text in self._filler.sentences(terms, local)]:
                return tuple(dict.fromkeys(texts))
        return ()

    def concerns(self, statement: Statement) -> bool:
        """Whether anything may be said of the statement's instances or their atoms, or be muted."""
        return bool(self.concerns_atoms or self._trace_not or statement.sentence or statement.mute_body)

    def instance(
        self,
        placed: Placed,
        bindings: Bindings,
        shown: Iterable[tuple[Literal, str]],
        body: Iterable[str] = (),
        head: Iterable[tuple[Literal, str]] = (),
        literals: Sequence[Literal] | None = None,
    ) -> SaidRule:
        """`shown` are its true body atoms with their literals, `body` the others that it names, and `head` its own.

        `literals` are its body, if the bindings are those of a rewritten one.
        """
        statement, values = placed.statement, placed.values
        text = self.of_rule(statement.sentence, values, bindings)
        whole = self.mutes_body(statement, values, bindings)
        if not (whole or self._mute):
            return SaidRule(text)
        shown, head = list(shown), list(head)
        own = [atom for _, atom in head]
        atoms = dict.fromkeys([*[atom for _, atom in shown], *own, *body])
        muted = tuple([atom for atom in atoms if self.muted(atom) or (whole and atom not in own)])
        public = {name for each, atom in (*head, *shown) if atom not in muted for name in spelled_out(each)}
        literals = placed.rule.body if literals is None else literals
        return self._with_variables(SaidRule(text, whole, muted), literals, bindings, public)

    def inside(self, outer: SaidRule, known: Collection[str], literals: Sequence[Literal], local: Bindings) -> SaidRule:
        """The same for the condition of an element of that instance. `known` are the instance's own variables."""
        atoms = [(each, atom) for each in literals if isinstance(each, Atom) for atom in self._named(each, local)]
        muted = tuple([atom for _, atom in atoms if self.muted(atom)])
        public = {name for each, atom in atoms if not each.sign and atom not in muted for name in spelled_out(each)}
        public |= {name.rstrip("#") for name in known if not outer.hides([name])}
        return self._with_variables(outer._replace(atoms=muted, gathered=frozenset()), literals, local, public)

    def _named(self, atom: Atom, bindings: Bindings) -> list[str]:
        return self._evaluator.named(atom, bindings)

    def _with_variables(
        self, said: SaidRule, body: Sequence[Literal], bindings: Bindings, public: set[str]
    ) -> SaidRule:
        """Add what its aggregates gather, and mute each variable that is neither `public` nor computed from such."""
        inner = [atom for each in body if not isinstance(each, Simple) for atom in positive(atoms_of(each))]
        found = {atom: next(self._muted_matches(atom, bindings), "") for atom in inner if atom.signature in self._mute}
        said = said._replace(
            atoms=tuple(dict.fromkeys([*said.atoms, *filter(None, found.values())])),
            gathered=frozenset([atom.signature for atom, match in found.items() if match]),
        )
        if not (said.atoms or said.body_muted or said.variables):
            return said
        return hiding(said, body, [name for each in bindings if (name := each.rstrip("#")) not in public])

    def _muted_matches(self, atom: Atom, bindings: Bindings) -> Iterator[str]:
        found = (match.atom for each in self._evaluators for match in each.each_match(atom, bindings))
        return (each for each in found if each and self.muted(each))

    def offered(self, placed: Placed, said: SaidRule, bindings: Bindings) -> Iterator[str]:
        """The atoms that an instance only wants or offers, under `not` or in its head, and that have muted values."""
        rule, known = placed.rule, self._evaluators[-1]
        parts = [(atom, condition) for atom, condition in head_elements(rule.head)]
        for literal in rule.body:
            if isinstance(literal, Atom):
                parts += [(literal, ())] * bool(literal.sign)
            elif isinstance(literal, Conditional):
                parts += [(each, literal.condition) for each in literal.literals if isinstance(each, Atom)]
            elif isinstance(literal, AggregateLiteral):
                for _, first, condition in literal.elements:
                    atoms = [each for each in (first, *condition) if isinstance(each, Atom)]
                    parts += [
                        (each, tuple([a for a in positive(atoms) if a.signature in self._mute])) for each in atoms
                    ]
        for atom, condition in parts if self.may_mute(placed.statement) else ():
            sources = [each for each in condition if not (isinstance(each, Atom) and each.sign)]
            for local in known.solutions(sources, bindings):
                if self.inside(said, bindings, sources, local).hides(variables(atom)):
                    yield from self._named(atom, local)

    def hint(self, hint: Hint) -> Hint:
        """A hint with the sentences of its example, or else without the example if that may be muted."""
        blocks = self.atoms.rules.blocks if self.mutes else ()
        own = [each for block in blocks if block.source.name == hint.file for each in block.statements]
        own = [each for each in own if each.line <= hint.line <= each.end_line]
        if not self._unmuted and hint.kind != "muted" and any(each.mute_body for each in own):
            return hint._replace(subject=ELIDED, other=hint.other and ELIDED, atoms=(), values=())
        hint = hint._replace(subject=self.quoted(hint.subject), other=self.quoted(hint.other))
        if any(map(self.muted, hint.atoms)):
            return hint._replace(atoms=(), values=())
        values = () if any(map(self.may_mute, own)) else hint.values
        return hint._replace(values=values, sentences=tuple([s for atom in hint.atoms for s in self.text(atom)]))

    def stops(self, placed: Placed, way: Instance, goal: str) -> bool:
        """Whether to tell what stops an instance on its way to a goal would tell something muted."""
        if not (way.obstacle and self.may_mute(placed.statement)):
            return False
        heads = [atom for atom, _ in head_elements(placed.rule.head) if atom.signature == signature(goal)]
        atoms = [atom for each in atoms_of(way.obstacle) for atom in self._named(each, way.bindings)]
        said = self.instance(placed, way.bindings, way.given, atoms, [(asked_part(x, goal), "") for x in heads])
        return said.gives_away(way.obstacle, atoms)

    def written(self, placed: Placed, bindings: Bindings) -> tuple[SaidRule, Rule]:
        """The same for an instance that is to be quoted, with its rule less the muted atoms."""
        rule, named = placed.rule, partial(self._evaluator.named, bindings=bindings)
        if not self.may_mute(placed.statement):
            return self.instance(placed, bindings, ()), rule
        if self.computes_muted(rule):
            said = self.instance(placed, bindings, ())._replace(body_muted=True, variables=tuple(bindings))
            return said, rule._replace(head=MUTED_ATOM, body=())
        heads = [atom for atom, _ in head_elements(rule.head)]
        shown = [(each, atom) for each in positive(rule.body) for atom in named(each)]
        head = [(TRUE, atom) for each in heads for atom in named(each)]  # it need not hold, so it shows no value
        every = [atom for node in (rule.head, *rule.body) for each in atoms_of(node) for atom in named(each)]
        said = self.instance(placed, bindings, shown, every, head)

        def hide(atom: Atom) -> Atom:
            return MUTED_ATOM._replace(sign=atom.sign) if any(each in said.atoms for each in named(atom)) else atom

        body = (MUTED_ATOM,) if said.body_muted and rule.body else tuple([with_atoms(each, hide) for each in rule.body])
        return said, rule._replace(head=with_atoms(rule.head, hide), body=body)

"""Finds the switch of each saved member of a conflict, and checks that it is what the document says."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from ..._base import deadline
from ..._base.terms import NAME, STRING, split, term_of
from ..._findings.conflict import Requirement
from ..._read.source import Block, Statement
from ..._read.syntax import Atom, Rule, Term, Variable, is_fact, rewrite
from ..._semantics.clauses import Hoister
from ..._variants.rewrites import Bounded
from ..._variants.switches import REQUIREMENTS, RULES, Complements, OnlySuspects
from ..._variants.variant import Rewrite, Variant
from ..conflict import Members
from .audit import Audit
from .fed import value_of
from .instances import Derivation
from .places import name_of
from .truth import LiteralSolver
from .verdict import Record, confirm, differs, require

MOST_RULES = 2_000_000
"""Once rules can be broken or facts edited, nothing else may bound the grounding."""


def states_facts(statement: Statement) -> bool:
    """Whether a statement is only an atom, perhaps with pools and intervals."""
    return (
        statement.kind == "rule"
        and not re.search(r":-\s*[^.\s]", re.sub(STRING, "", statement.code))
        and all(map(is_fact, statement.rules))
    )


class NoFacts(Rewrite):
    """The program's own facts are left out."""

    def facts(self, variant: Variant, atoms: Iterable[str], block: Block) -> Iterable[str]:
        return ()

    def drops(self, statement: Statement) -> bool:
        return states_facts(statement)


class EachMatch(Rewrite):
    """A requirement has an instance for each way to match its `_`s, as it had in release 1."""

    def rules(self, variant: Variant, rule: Rule, statement: Statement, block: Block) -> Iterable[Rule]:
        hoister = Hoister(9000)

        def named(term: Term) -> Term:
            if isinstance(term, str | Variable):
                return hoister.term(term)
            return term._replace(arguments=tuple(map(named, term.arguments)))

        body = [rewrite(each, named) if isinstance(each, Atom) and not each.sign else each for each in rule.body]
        return [rule._replace(body=tuple(body))]


class Switches:
    """A variant in which the members of some conflicts can be put in force. With `whole`, all requirements can.

    Rules can be broken too if some member is one, or with `rules`.
    """

    def __init__(
        self, members: Sequence[Record], audit: Audit, whole: bool = False, *first: Rewrite, rules: bool = False
    ) -> None:
        self._audit = audit
        places = {(member["file"], member["line"]) for member in members}
        cited = {each.statement for place in places for each in audit.places.on(*place)}
        rules = rules or any(member["kind"] == "rule" for member in members)
        rewrites = RULES if rules else REQUIREMENTS if whole else (OnlySuspects(filter(None, cited)), Complements())
        bound = [Bounded(MOST_RULES)] if rules or NoFacts() in first else []
        self.variant = variant = Variant(audit.state, *first, *rewrites, *bound)
        self.oracle, self._members = LiteralSolver(variant), Members(variant, audit.options)
        self._alike: dict[tuple[object, ...], list[int]] = {}
        for literal, text in zip(variant.switches, variant.spell(list(variant.switches.values()))):
            number, _, values = split(text)[1]
            site = variant.sites[int(number) - 1] if int(number) else None
            if site is None:
                self._alike[None, None, values] = [literal]
            elif site.statement in cited:
                names = site.requirement.variables if site.requirement else ()
                named = sorted(pair for pair in zip(names, split(values)[1]) if pair[0][0] != "#")
                self._alike.setdefault((site.statement.source.name, site.statement.line, *named), []).append(literal)
        self._described: dict[int, Requirement] = {}

    def find(self, member: Record) -> list[int]:
        """The switches of the requirements with a member's place, kind, bindings and text. Several may read alike."""
        deadline.check()
        keys: list[tuple[object, ...]]
        if member["kind"] == "complement":
            keys = [(None, None, term_of("", member.get("atoms", [])[:1]))]
        else:
            places = self._audit.places.on(member["file"], member["line"])
            pairs = sorted(member["bindings"].items())
            own = {tuple(pair for pair in pairs if pair[0] not in each.block.part.parameters) for each in places}
            keys = [(self._audit.places.file(member["file"]), member["line"], *each) for each in own]
        wanted = member["kind"], member["line"], member["bindings"], member.get("rule")
        found = [(literal, self.describe(literal)) for key in keys for literal in self._alike.get(key, ())]
        return [literal for literal, real in found if (real.kind, real.line, real.bindings, real.rule) == wanted]

    def describe(self, literal: int) -> Requirement:
        if literal not in self._described:
            self._described[literal] = self._members.describe(literal)
        return self._described[literal]

    def of(self, member: Record, where: str) -> list[int]:
        """The same, after checking the member's sentences and atoms."""
        require(member, "rule atoms facts why_not", where)
        found, rule = self.find(member), member["rule"]
        bindings = ", ".join(f"{name} = {value}" for name, value in member["bindings"].items())
        problem = f"it has a {member['kind']} that the program has not: {rule}" + f" with {bindings}" * bool(bindings)
        confirm(found and (member["kind"] == "complement") == (member["file"] is None), where, problem, member)
        where, reals = f"{where}: {rule}", list(map(self.describe, found))
        sites = [self.variant.switch(each).site for each in found]
        sentences = [site.statement.sentence for site in sites if site and site.statement.sentence]
        if any(pattern.condition for each in sentences for pattern in each.patterns):
            self._audit.unchecked.add("a conflict's sentences that have conditions")
        else:
            same = any(set(member["text"]) == set(real.text) for real in reals)
            confirm(same, where, differs("text", member["text"], list(reals[0].text)), member)
        atoms, real = set(member["atoms"]), set(reals[0].atoms)
        conditional = re.search(r":(?!-)|\b_\b", rule)  # their instances may have been taken from one example
        inner = set(words_of(rule)) if conditional or "{" in rule else ()
        further = all(name_of(atom) in inner and self._exists(atom) for atom in atoms - real)
        # Which atoms the grounder takes for facts, and so are left out, can differ from one variant to another.
        settled = conditional or not any(self.oracle.possible([f"not {atom}"]) for atom in real - atoms)
        confirm(further and settled, where, differs("atoms", atoms, real), member)
        return found

    def _exists(self, atom: str) -> bool:
        symbol = value_of(atom)
        return symbol is not None and bool(self.variant.literal(symbol))


def words_of(rule: str) -> list[str]:
    return re.findall(NAME, re.sub(STRING, "", rule))


def check_facts(members: Sequence[Record], audit: Audit, where: str, goal: Sequence[str]) -> None:
    """Each of the members' facts is stated where they say, and has a predicate that the conflict can depend on."""
    below = audit.places.below(
        {word for text in (*goal, *[each["rule"] for each in members]) for word in words_of(text)}
    )
    facts = {(fact["atom"], fact["file"], fact["line"]): fact for member in members for fact in member["facts"]}
    externals = {str(atom) for atom, value in audit.state.scenario.externals.items() if value is not False}
    claims, owners, unproved = [], [], set()
    for key, fact in facts.items():
        atom, file, line = key
        confirm(str(value_of(atom)) == atom, where, f"its fact {atom} is no atom", fact)
        relevant = name_of(atom) in below or name_of(atom) in audit.places.below_prohibitions
        confirm(relevant, where, f"no member depends on the fact {atom}", fact)
        places = audit.places.on(file, line)
        declared = any(each.statement and each.statement.kind == "external" for each in places)
        if atom in externals and (declared or (file is None and audit.state.rules.shared)):
            continue
        if not any(each.statement is None and audit.places.states(each, atom) for each in places):
            unproved.add(key)
            made = [Derivation(each, g, atom, {}, ()) for each in places for g in audit.places.groundings[each.block]]
            claims += made
            owners += [key] * len(made)
    for key, found in zip(owners, audit.instances.find(audit.blank, claims)):
        if any(each.probe.derivation.kind == "fact" for each in found):
            unproved.discard(key)
    for key in facts:
        confirm(key not in unproved, where, f"the fact {key[0]} is not stated there", facts[key])

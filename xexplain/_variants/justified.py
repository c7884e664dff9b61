"""The justified and the supported models (Definition 2), as the answer sets of a rewritten program.

Justified: each ground disjunction picks one of its true disjuncts, and derives only that.
Supported: the same, but every body is tested against a guess of the model, so no rule waits for its premises.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from clingo import Model

from .._base.terms import signature, term_of
from .._errors import InputError
from .._program.answer_set import AnswerSet, ProgramState
from .._read.plain import plain_rule
from .._read.source import Block, Statement
from .._read.syntax import (
    ANONYMOUS,
    AggregateElement,
    AggregateLiteral,
    Atom,
    Disjunction,
    Rule,
    Theory,
    Variable,
    atoms_of,
    choice,
    head_elements,
    negated,
    variables,
    with_atoms,
)
from .._read.syntax import Function as Tuple
from .._search.problem import Unfounded
from .._search.prover import Prover
from .._semantics.clauses import clauses
from .._semantics.requirements import breaking, guarded
from .rewrites import Costs, Shown
from .variant import Rewrite, Site, Variant


class _AllPossible(Rewrite):
    """Only grounded: its atoms are those that are reached bottom-up when every head atom is possible."""

    def touches(self, statement: Statement) -> bool:
        return True

    def rules(self, variant: Variant, rule: Rule, statement: Statement, block: Block) -> Iterator[Rule]:
        if rule.kind == "external" or isinstance(rule.head, Atom):
            yield rule
        if rule.kind == "rule" and not isinstance(rule.head, Theory):
            for clause in clauses(rule):
                always = not variables(rule.head, *rule.body)  # a variable-free rule counts whatever its body
                body = [each for each in (*clause.body, *clause.checks) if not (always and atoms_of(each))]
                if always or not isinstance(rule.head, Atom):
                    yield Rule("rule", choice(clause.head), tuple(body))


class _OneDisjunct(Rewrite):
    """A disjunction must hold, and each of its ground instances derives at most one disjunct."""

    def touches(self, statement: Statement) -> bool:
        plain = plain_rule(statement.code, {})
        return statement.kind != "constraint" and not (plain and plain.kind != "disjunction")

    def rules(self, variant: Variant, rule: Rule, statement: Statement, block: Block) -> Iterator[Rule]:
        if not (isinstance(rule.head, Disjunction) and head_elements(rule.head)):
            yield rule
            return
        requirement = guarded(rule, True)
        assert requirement
        variant.sites.append(Site(statement, block, requirement))
        unmet, name = Atom(0, f"{variant.prefix}unmet", ()), f"{variant.prefix}pick{len(variant.sites)}"
        yield breaking(requirement, unmet)
        yield Rule("rule", negated(unmet), ())
        instance = Tuple("", (*block.part.parameters, *map(Variable, requirement.variables)))
        for clause in clauses(rule):
            head, body, joint = clause.head, clause.deriving_body, clause.joint
            if joint is None:
                disjunct = Tuple(head.name.replace("-", variant.prefix), head.arguments)
            else:
                disjunct = Tuple("", (str(clause.branch), *map(Variable, joint)))
            pick = Atom(0, name, (instance, disjunct))
            yield Rule("rule", choice(pick), body)
            yield Rule("rule", head, (*body, pick))
        picks = AggregateElement((Variable("D"),), None, (Atom(0, name, (Variable("I"), Variable("D"))),))
        several = AggregateLiteral(0, "#count", ((">", "1"),), (picks,))
        yield Rule("rule", unmet, (Atom(0, name, (Variable("I"), ANONYMOUS)), several))


class _AgainstGuess(Rewrite):
    """Bodies, and the conditions in heads, are read from a guess of the model, so no rule waits for its premises."""

    def __init__(self, possible: Mapping[str, bool]) -> None:
        self.possible = possible
        """The atoms to guess among, and whether each is a fact."""

    def touches(self, statement: Statement) -> bool:
        return statement.kind != "constraint"

    def before(self, variant: Variant) -> Iterable[str]:
        """As text: the grounder takes a choice from the backend for a fact, and then skips matches of `p(_)`."""
        for atom, is_fact in self.possible.items():
            yield f"{_guess(variant, atom)}." if is_fact else f"{{ {_guess(variant, atom)} }}."

    def after(self, variant: Variant) -> Iterable[str]:
        for name, arity in set(map(signature, self.possible)):
            arguments = [f"X{place}" for place in range(arity)]
            atom, guess = term_of(name, arguments), term_of(_guess(variant, name), arguments)
            yield f":- {atom}, not {guess}.  :- {guess}, not {atom}."

    def rules(self, variant: Variant, rule: Rule, statement: Statement, block: Block) -> Iterable[Rule]:
        def guessed(atom: Atom) -> Atom:
            return atom if atom.name.startswith(variant.prefix) else atom._replace(name=_guess(variant, atom.name))

        head = rule.head
        ours = isinstance(head, Atom) and head.name.startswith(variant.prefix)
        if rule.kind != "rule" or ours or not head_elements(head):
            return [rule]
        if isinstance(head, AggregateLiteral):
            conditions = [tuple([with_atoms(x, guessed) for x in each.condition]) for each in head.elements]
            head = head._replace(elements=tuple([e._replace(condition=c) for e, c in zip(head.elements, conditions)]))
        return [Rule("rule", head, tuple([x if isinstance(x, Theory) else with_atoms(x, guessed) for x in rule.body]))]


def _guess(variant: Variant, name: str) -> str:
    return f"{variant.prefix}{'false' if name[0] == '-' else 'true'}_{name.removeprefix('-')}"


class JustifiedModels:
    """Enumerates the justified models of a program, or if `semantics` says so the supported ones."""

    def __init__(self, state: ProgramState, semantics: str) -> None:
        if state.rules.calls > 1:
            raise InputError(f"{semantics} semantics needs a program that is grounded in one call")
        self._state = state = state._replace(scenario=state.scenario._replace(assumptions=()))
        self._cyclic = semantics == "supported"
        rewrites = [Costs(), Shown(), _OneDisjunct()]
        if self._cyclic:
            domain = Variant(state, _AllPossible()).domain.literals
            rewrites.append(_AgainstGuess(dict(zip(state.spell(list(domain)), [x < 0 for x in domain.values()]))))
        self._variant = variant = Variant(state, *rewrites)
        self.control = variant.control
        for key in ("models", "opt_mode", "enum_mode"):
            setattr(variant.configuration.solve, key, state.rules.program.solve_option(key))
        if variant.sites:
            variant.configuration.solve.project = "project"
            with variant.backend() as backend:
                backend.add_project([literal for literal in variant.domain.literals.values() if literal > 0])

    @cached_property
    def _stable(self) -> Variant:
        return Variant(self._state)

    def snapshot(self, model: Model) -> AnswerSet | None:
        """A model of `control` in the user's atoms, unless it turns out not to be justified."""
        answer = self._variant.answer_set(model)
        alike = not (self._cyclic or self._variant.sites)
        answer.stable = alike or self._stable.check(answer.handles) is not None
        return answer if answer.stable or self._cyclic or _is_justified(answer) else None


def _is_justified(answer: AnswerSet) -> bool:
    """Recursion that is not monotone can pass the rewritten program, and yet leave no acyclic graph."""
    try:
        return all(each.circular is None for each in Prover(answer).labels(answer.texts).values())
    except Unfounded:
        return False

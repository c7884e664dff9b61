"""Finds the literals that a variant must assume to meet a goal, which may also speak of shown terms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from .._base.terms import OPPOSITE, Signature, signature
from .._program.answer_set import ProgramState
from .._read.plain import pattern_of
from .._read.printer import Coder
from .._read.syntax import ANONYMOUS, Atom, Rule, Variable, atoms_of, equation, subterms
from .._semantics.body import Evaluator
from .._semantics.goals import Goal, GoalLiteral
from .._semantics.shown import showing, wrapped
from .switches import Complements, OnlySuspects
from .variant import Rewrite, Variant


class TermsAsAtoms(Rewrite):
    """The shown terms of these names and arities are atoms too. They come after the program, so no rule sees them."""

    def __init__(self, predicates: Iterable[Signature]) -> None:
        self.predicates = sorted(set(predicates))

    def after(self, variant: Variant) -> Iterable[str]:
        return [Coder().rule(each.rule) for predicate in self.predicates for each in showing(variant.rules, predicate)]


def own_name(prefix: str, name: str) -> str:
    """What `OwnAtoms` calls a predicate or an atom."""
    return f"{prefix}shownneg_{name[1:]}" if name[0] == "-" else f"{prefix}shown_{name}"


class OwnAtoms(TermsAsAtoms):
    """The atoms and shown terms of these predicates are atoms of our own too, which stay out of answer sets."""

    def after(self, variant: Variant) -> Iterable[str]:
        for name, arity in self.predicates:
            atom = Atom(0, name, tuple([Variable(f"X{place}") for place in range(arity)]))
            for rule in (Rule("rule", atom, (atom,)), *[x.rule for x in showing(variant.rules, (name, arity))]):
                yield Coder().rule(
                    rule._replace(head=atoms_of(rule.head)[0]._replace(name=own_name(variant.prefix, name)))
                )


def term_rules(variant: Variant, name: str, only: str | None = None) -> Iterator[str]:
    """Rules that derive `name(T)` wherever a `#show` statement prints T, or just `name` where one prints `only`."""
    for each in wrapped(variant.rules):
        term, body = atoms_of(each.rule.head)[0].arguments[0], each.rule.body
        if only is None:
            yield Coder().rule(Rule("rule", Atom(0, name, (term,)), body))
        else:
            yield Coder().rule(Rule("rule", Atom(0, name, ()), (*body, equation(term, only))))


def shown_predicates(goal: Goal, state: ProgramState) -> set[Signature]:
    """Those of a goal's predicates that a `#show` statement has terms of."""
    return {signature(atom) for atom, _ in goal if showing(state.rules, signature(atom))}


def goal_literals(variant: Variant, goal: Goal) -> list[int]:
    """What to assume so that the goal is met. 0 stands for an atom that cannot be true."""
    return list(literals_of(variant, goal).values())


def literals_of(variant: Variant, goal: Goal) -> dict[GoalLiteral, int]:
    """What to assume for each literal of a goal, but for those that always hold. 0 is a literal that cannot."""
    atoms = {each: wanted(variant, each.atom) for each in goal}
    return {each: literal if each.true else -literal for each, literal in atoms.items() if literal or each.true}


def goal_rewrites(goal: Goal, state: ProgramState) -> tuple[Rewrite, ...]:
    """What a variant needs beside its own rewrites to have the goal's atoms: some may be shown terms."""
    shown = shown_predicates(goal, state)
    return (TermsAsAtoms(shown),) if shown else ()


def wanted(variant: Variant, atom: str) -> int:
    """A literal that says that the atom or comparison holds, or some match of it if it has `_`. 0 if none can."""
    if compared := GoalLiteral(atom).compared:
        from .values import constraint, enforcing

        name, relation, number = compared
        return enforcing(
            variant, *[[constraint(variant, [name], each, number)] for each in (relation, OPPOSITE[relation])]
        )
    pattern, domain = pattern_of(atom), variant.domain
    if ANONYMOUS not in subterms(pattern.arguments):
        return abs(domain.literal(atom))
    matches = [each.atom for each in Evaluator(domain).matches(pattern, {}) if each.atom]
    return variant.either([[abs(domain.literal(each))] for each in matches]) if matches else 0


def derivable(goal: Goal, state: ProgramState) -> bool:
    """Whether the ground rules that the goal depends on can meet it, whatever the rest of the program says.

    If so, and yet no answer set of the rules meets it, an odd loop above it forbids it.
    """
    from .slices import GroundProgram

    whole = GroundProgram()
    literals = goal_literals(
        Variant(state, OnlySuspects(()), Complements(), *goal_rewrites(goal, state), observer=whole), goal
    )
    return whole.solver(whole.below(literals)).can_hold(literals)

"""Says of a true atom whether it is forced, cheaper or free, and why."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from clingo import Function

from .._base import deadline, progress
from .._base.deadline import GRACE_SECONDS
from .._base.records import NamedTuple
from .._base.terms import natural, signature
from .._base.words import listed
from .._errors import InputError, Interrupted
from .._findings.conflict import Conflict
from .._findings.why import Choice, Standings, Why
from .._graph import Explanation, View
from .._program.answer_set import AnswerSet
from .._semantics.body import Evaluator
from .._semantics.goals import GoalLiteral, goal_of, is_comparison
from .._semantics.patterns import Query, is_atom_like, resolved, select, unknown
from .._semantics.shown import showing
from .._semantics.variables import matching, theory_cost, values_of, variables_of
from .._variants.goals import term_rules
from .._variants.solver import Core
from .._variants.variant import Opaque
from .best import (
    AnswerSpace,
    PricedAnswer,
    add_sentences_of,
    cheapest,
    cheapest_beside,
    excluding,
    held_to,
    least_objective,
    nearest_change,
    share,
    space_of,
)
from .conflict import conflict_with, under_assumptions
from .context import Context, undecided
from .explain import ProofQuestion, theory_conditions
from .terms import proofs_of
from .why_not import WhyNotQuestion

_MOST_TOLD = 3
"""So many of a proof's forced choices get their conflict."""
_LARGE = 100_000
"""With more ground atoms than this, they get it only where all is asked for: each takes as long as the question."""


class WhyQuestion(NamedTuple):
    """Why the answer set has the atoms that match. If it has none, why not."""

    pattern: str
    one: bool = False
    """Whether it is an error if several atoms match."""

    def ask(self, context: Context) -> Iterator[Why]:
        answer, pattern = context.answer, self.pattern
        if is_comparison(pattern):
            yield _comparison(pattern, context)
            return
        theory = answer.rules.program.theory.solver
        query = select(answer, [pattern], False) if is_atom_like(pattern) or not theory else Query((), True)
        atoms = [*query.roots, *query.terms]
        variables = _variables(pattern, answer) if theory else []
        false = [] if atoms or variables else _spread(pattern, answer)
        if self.one and len(found := atoms + false or variables) > 1:
            raise InputError(f"why takes one atom, but '{pattern}' matches {listed(found, 3)}")
        for atom in [each for each in atoms if not context.voice.muted(each)] or atoms:
            yield _why(atom, context)
        for atom in false:
            yield _false(atom, context)
        for name in variables:
            yield _variable(name, context)


def _variables(pattern: str, answer: AnswerSet) -> list[str]:
    """The theory solver's variables that match: those that have a value, or else those that have none."""
    found = matching(pattern, values_of(answer), answer)
    if not found and (not is_atom_like(pattern) or unknown(pattern, answer)):
        found = matching(pattern, variables_of(answer.rules), answer)
    if not (found or is_atom_like(pattern)):
        raise InputError(f"no variable of the theory solver matches '{pattern}'")
    return found


def _variable(name: str, context: Context) -> Why:
    from .values import range_of

    finding = Why(name, True, Explanation((), (), view=View(full=context.options.full)))
    finding.variable = range_of(name, context)
    return finding


def _comparison(text: str, context: Context) -> Why:
    """Why the variable has a value that meets the comparison, or else why not."""
    literal, *others = goal_of(text, context.answer, comparisons=True)
    if others or not literal.compared:
        raise InputError(f"why takes one atom, variable or comparison, not '{text}'")
    return _variable(literal.compared.variable, context) if literal.holds(context.answer) else _false(text, context)


def _spread(pattern: str, answer: AnswerSet) -> list[str]:
    """A pattern that no true atom matches, as goals: one for each value of its pools and intervals."""
    evaluator, patterns = Evaluator(answer), resolved(pattern, answer.rules.constants)
    atoms = [evaluator.atom(atom, {}) for each in patterns for atom in evaluator.spread(each.atom, {})]
    if not atoms or any(GoalLiteral(atom).holds(answer) for atom in atoms):  # as `p(_,_)` may, where `p(X,X)` does not
        raise InputError(f"no true atom matches '{pattern}'; to learn why not, name an atom, with `_` for any value")
    if len(set(atoms)) > 100:
        raise InputError(f"no true atom matches '{pattern}', and it names more than the limit of 100 false ones")
    return list(dict.fromkeys(atoms))


def _false(pattern: str, context: Context) -> Why:
    why_not = next(WhyNotQuestion(pattern).ask(context))
    finding = Why(why_not.atom, False, Explanation((), (), view=why_not.proofs._view))
    finding.why_not = why_not
    return finding


def _why(atom: str, context: Context) -> Why:
    answer = context.answer
    proof = context.prover().first([atom], context.options) if atom in answer.atoms else proofs_of(context, [atom])
    finding = Why(atom, True, proof)
    finding.choices = tuple([Choice(each, None) for each in choices_in(finding.proof, answer)])
    finding.note = under_assumptions(answer.scenario)
    try:
        if atom in answer.rules.facts and not finding.choices:
            finding.standing = "forced"
        else:
            with progress.stage("why"):
                _search(finding, context)
    except (Opaque, Interrupted) as error:
        finding.note = undecided(error)
    with deadline.grace(GRACE_SECONDS):
        named = [*[atom] * (atom in answer.atoms), *(finding.given or ()), *[each.atom for each in finding.choices]]
        add_sentences_of(finding, list(dict.fromkeys(named)), answer, context)
    finding.text = context.voice.text(atom)
    finding.theory_conditions = theory_conditions(proof, context)
    return finding


def _search(finding: Why, context: Context) -> None:
    atom = finding.atom
    with space_of(context) as space:
        literal, twin = _literals(atom, space)
        finding.meant = ("atom" if atom in context.answer.atoms else "term") if twin else None
        _decide(finding, abs(literal), space, context)
        others = [each.atom for each in finding.choices if each.atom != atom]
        known = {**standings(others, space, share(context.budget, 0.2)), atom: finding.standing}
        finding.choices = tuple([Choice(each.atom, known.get(each.atom)) for each in finding.choices])
        large = len(space.variant.domain.literals) > _LARGE
    if finding.standing == "forced" and literal > 0 and atom in context.answer.atoms:
        finding.conflict = _forcing(atom, context)
    if context.options.full or not large:
        _follow(finding, context)


def _literals(text: str, space: AnswerSpace) -> tuple[int, int]:
    """The literal of the true atom, or else of the shown term, and then that of the other of the two."""
    domain, answer = space.variant.domain, space.answer
    if text not in answer.atoms:
        return _shown(text, space), domain.literal(text)
    term = _shown(text, space) if showing(answer.rules, signature(text)) else 0
    return domain.literals.get(answer.atoms[text], 0), term


def _shown(atom: str, space: AnswerSpace) -> int:
    """A literal that holds wherever a `#show` statement prints the term."""
    variant = space.variant
    name = f"{variant.prefix}term{variant.either([])}"
    variant.ground_aside(term_rules(variant, name, atom))
    return variant.literal(Function(name))


def _decide(finding: Why, literal: int, space: AnswerSpace, context: Context) -> None:
    """Add its standing, and unless it is forced how to do without it."""
    answer = space.answer
    goal = [-literal] if literal else []
    with deadline.limit(context.budget):
        space.check()
    theirs = least_objective(space, goal, context.budget)
    with held_to(space, theirs):
        with deadline.limit(context.budget):
            first = cheapest(space, goal)
        if first is None:
            finding.standing = "forced"
            return
        found, finding.best = nearest_change(space, goal, first, context, theirs)
    finding.best.goal = (f"not {finding.atom}",)
    if theirs and (optimum := least_objective(space, (), share(context.budget, 0.5))):
        assert theirs.value is not None and optimum.value is not None
        if theirs.value > optimum.value:
            finding.standing = None if theirs.stopped else "cheaper"
            return
        if optimum.stopped or (space.levels and optimum.value != theory_cost(answer)):
            return
    margin = finding.best.margin
    least = margin.cost_before if margin else space.cost
    if found.cost > least or (margin and not margin.proven):
        finding.standing = "cheaper" if first.dearer_than(least) else None
        return
    finding.standing, finding.given_known = "free", False
    with suppress(Interrupted), deadline.limit(context.budget):
        given = excluding(space, goal, [each for each in space.choices if each > 0 and each != literal])
        atoms = {each: atom for atom, each in space.chosen.items()}
        if given is not None:
            finding.given = tuple(sorted(answer.spell([atoms[each] for each in given]), key=natural))
        finding.given_known = True


def _forcing(atom: str, context: Context) -> Conflict:
    found = conflict_with((GoalLiteral(atom, False),), context)
    return Conflict(()) if found is None else found


def _follow(finding: Why, context: Context) -> None:
    """Give the first few forced choices their conflicts, but none that the atom's own steps have derived."""
    told = {finding.atom, *[step.derives for step in finding.conflict.steps]}
    choices, left = list(finding.choices), len(finding.choices) if context.options.full else _MOST_TOLD
    with deadline.limit(context.budget):
        for index, choice in enumerate(choices):
            if left and choice.standing == "forced" and choice.atom not in told and not deadline.expired():
                conflict = _forcing(choice.atom, context)
                choices[index], left = choice._replace(conflict=conflict), left - 1
                told.update(step.derives for step in conflict.steps)
    finding.choices = tuple(choices)


class StandingsQuestion(NamedTuple):
    """The standing of as many of these true atoms as the budget allows. They share their solver calls."""

    atoms: tuple[str, ...] | None = None
    """By default, the choices of the answer's first explanation."""

    def ask(self, context: Context) -> Iterator[Standings]:
        atoms = self.atoms
        if atoms is None:
            proofs = ProofQuestion().ask(context)
            atoms = tuple([atom for proof in proofs for atom in choices_in(proof, context.answer)])
        try:
            with progress.stage("why"), space_of(context) as space:
                space.check()
                found = standings(atoms, space, context.budget)
        except Opaque as error:
            raise InputError(f"that cannot be decided here: {error}") from None
        yield Standings({atom: found[atom] for atom in atoms if atom in found}, *context.voice.literals(found))


def choices_in(proof: Explanation, answer: AnswerSet) -> list[str]:
    """The atoms whose step is a choice, a disjunction or a free external, those nearest to the root first."""
    free = {str(symbol) for symbol, value in answer.scenario.externals.items() if value is None}
    order = list(proof.roots)
    seen = set(order)
    for atom in order:
        order += [each for each in dict.fromkeys(proof[atom].premises) if each not in seen]
        seen.update(proof[atom].premises)
    kinds = {atom: proof[atom].kind for atom in order}
    return [a for a, kind in kinds.items() if kind in ("choice", "disjunction") or (kind == "external" and a in free)]


def standings(atoms: Sequence[str], space: AnswerSpace, seconds: float) -> dict[str, str]:
    """The standing of as many of these true atoms as there is time for."""
    if not atoms or theory_cost(space.answer) is None:
        return _standings(atoms, space, seconds)
    among_all = _standings(atoms, space, seconds / 3)
    known = {atom: its for atom, its in among_all.items() if its == "forced"}
    with suppress(Interrupted):
        optimum = least_objective(space, (), seconds / 3)
        if optimum and not optimum.stopped and (not space.levels or optimum.value == theory_cost(space.answer)):
            unforced = [atom for atom in among_all if atom not in known]
            with held_to(space, optimum):
                among_best = _standings(unforced, space, seconds / 3)
            known |= {atom: "cheaper" if its == "forced" else its for atom, its in among_best.items()}
    return known


def _standings(atoms: Sequence[str], space: AnswerSpace, seconds: float) -> dict[str, str]:
    """The same, by the program's own objective alone.

    Each call asks for an answer set that lacks any of those still open. So one that fails settles them all.
    """
    here, domain = space.answer, space.variant.domain.literals
    known: dict[str, str] = {}
    unforced: dict[str, tuple[int, ...]] = {}
    """For each atom, the least cost that has been seen without it."""

    def without_one(some: Sequence[str]) -> list[int]:
        literals = [abs(domain.get(here.atoms[atom], 0)) for atom in some]
        return [space.variant.either([[-each] if each else [] for each in literals])]

    def learn(found: PricedAnswer) -> None:
        for atom in [atom for atom in atoms if here.atoms[atom] not in found.true]:
            unforced[atom] = min(found.cost, unforced.get(atom, found.cost))

    if not atoms:
        return known
    optimum = cheapest_beside(space, (), seconds / 2)
    least = optimum.found.cost
    learn(optimum.found)
    with suppress(Interrupted), deadline.limit(seconds):
        while left := [atom for atom in atoms if atom not in unforced]:
            if isinstance(found := space.solve(without_one(left)), Core):
                break
            learn(found)
        known.update(dict.fromkeys(left, "forced"))
        while left := [atom for atom, cost in unforced.items() if cost > least and atom not in known]:
            best = cheapest(space, without_one(left), least)
            assert best, "each of them is missing from some answer set"
            learn(best.found)
            if best.dearer_than(least):
                known.update(dict.fromkeys(left, "cheaper"))
            deadline.check()
    return known | {atom: "free" for atom, cost in unforced.items() if optimum.proven and cost <= least}

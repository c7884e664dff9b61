"""Why-not and conflicts agree with brute force, on seeded random programs."""

import re
from random import Random

import pytest
from judges import product
from judges.diagnosis import (
    derivable_below,
    false_literals,
    free_models,
    is_minimal_conflict,
    may_have_odd_loop,
    reasons,
    relaxed_models,
)
from judges.ground import Literal, all_hold, head_atoms, relevant, text
from judges.models import deriving, meets, requirements
from judges.random_ground import constrained_program, ground_program, negating_program, tight_program
from judges.random_variables import constrained_variable_program, variable_program
from judges.samples import samples
from judges.solver import answer_sets

ground_programs = pytest.mark.parametrize(
    ("maker", "number"), [(ground_program, 40), (constrained_program, 60), (negating_program, 50), (tight_program, 50)]
)
variable_programs = pytest.mark.parametrize(
    ("maker", "number"), [(variable_program, 15), (constrained_variable_program, 40)]
)


def questions(maker, number):
    """False atoms of each sample's first answer, with xexplain's account of them."""
    for sample in samples(maker, number):
        for answer, model in product.answers(sample, 1):
            false = [atom for atom in head_atoms(sample.program) if atom not in model]
            for atom in Random(sample.name).sample(false, min(3, len(false))):
                with sample.shown(sorted(model), atom):
                    why_not = answer.why_not(atom)
                yield sample, model, atom, why_not


def assert_blocked(program, model, atom, blocked):
    """Each ground rule with the atom in its head is listed, with a true reason and the literals that are false."""
    rules = {rule.line: rule for rule in program if atom in rule.head_atoms() and rule.kind != "external"}
    blocked = [entry for entry in blocked if not entry.external]
    assert {entry.line for entry in blocked} == set(rules), f"blocked rules of {atom}"
    for line, rule in rules.items():
        entries = [entry for entry in blocked if entry.line == line]
        allowed, given = reasons(rule, model, atom), {entry.reason for entry in entries}
        assert given <= set().union(*allowed) and all(given & some for some in allowed), entries
        conditions = [literal for element in rule.head if atom in element.atoms for literal in element.condition]
        plain = {str(literal) for literal in rule.literals()}
        for entry in entries:
            failed = {failure.literal for failure in entry.failed}
            assert bool(failed) == (entry.reason == "body"), entry
            assert false_literals(rule.body, model) <= failed, entry
            if all(isinstance(part, Literal) for part in rule.body):
                assert failed & plain <= false_literals([*rule.body, *conditions], model), entry
            assert set(entry.instead) <= model & rule.head_atoms(), entry
            assert entry.instead or entry.reason != "other_disjunct", entry


def assert_descends(model, why_not):
    """Every atom that a failure blames is false and accounted for in turn, or true and proved."""
    for absence in why_not.absences.values():
        assert absence.atom not in model
        for failure in (failure for entry in absence.blocked for failure in entry.failed):
            assert all(atom in why_not.absences for atom in failure.missing), failure
            assert all(atom in model and atom in why_not.proofs for atom in failure.present), failure
    assert not any(atom in model for loop in why_not.loops for atom in loop)


def assert_possible(models, model, atom, why_not):
    having = [other for other in models if atom in other]
    assert why_not.holds is False
    assert why_not.possible is bool(having)
    if having:
        add, remove = set(why_not.witness.add), set(why_not.witness.remove)
        assert remove <= model and not add & model
        assert (model | add) - remove in having, why_not.witness
        assert len(add | remove) == min(len(other ^ model) for other in having), why_not.witness
        assert len(why_not.conflict) == 0
    else:
        assert why_not.witness is None


def members(program, conflict):
    """The program's ground requirements that a conflict names."""
    known = {}
    for kind, what in requirements(program):
        key = (what,) if kind == "complement" else (what.line, *sorted((n, str(v)) for n, v in what.bindings))
        known[(kind, *key)] = (kind, what)
    keys = [
        (r.kind, max(r.atoms, key=len)[1:]) if r.kind == "complement" else (r.kind, r.line, *sorted(r.bindings.items()))
        for r in conflict
    ]
    assert len(set(keys)) == len(keys), f"a member is listed twice: {keys}"
    assert all(key in known for key in keys), f"not all are requirements: {keys}"
    return [known[key] for key in keys]


def assert_conflict(program, conflict, wanted=frozenset()):
    """The conflict is minimal, for the answer sets that have the wanted atoms."""
    assert conflict.minimal
    unbounded = text([rule._replace(guards=()) for rule in deriving(program)])
    if len(answer_sets(re.sub(r"-(?=[a-z])", "n_", unbounded))) != len(free_models(program)):
        return  # clingo departs from the definition here, as `judges.samples` says, and is the authority
    models = [model for model in free_models(program) if wanted <= model]
    if models:
        assert is_minimal_conflict(members(program, conflict), lambda some: any(meets(m, some) for m in models)), [
            *conflict
        ]
        return
    assert all(requirement.kind == "rule" for requirement in conflict), [*conflict]
    if len(conflict):
        assert may_have_odd_loop(program), [*conflict]
        broken = [lines for model, lines in relaxed_models(program) if wanted <= model]
        lines = [requirement.line for requirement in conflict]
        assert is_minimal_conflict(lines, lambda some: any(not b.intersection(some) for b in broken)), lines
    else:
        assert wanted and not any(derivable_below(program, atom) for atom in wanted), "the conflict is empty"


def solvable(program, required, wanted=()):
    """Whether clingo finds an answer set of the ground rules under just these requirements."""
    rules = [rule._replace(guards=()) for rule in deriving(program)]
    rules += [what for kind, what in required if kind != "complement"]
    source = text(relevant(rules)) + "".join(f":- not {atom}." for atom in wanted)
    source += "".join(f":- {what}, -{what}." for kind, what in required if kind == "complement")
    # Renamed, an atom no longer excludes its classical negation.
    return bool(answer_sets(source.replace("-p(", "n("), 1))


def assert_ground_conflict(program, conflict, wanted=()):
    """The same for instances of a program with variables, where clingo finds the answer sets."""
    if solvable(program, [], wanted):
        assert is_minimal_conflict(members(program, conflict), lambda some: solvable(program, some, wanted)), [
            *conflict
        ]
    else:
        assert all(requirement.kind == "rule" for requirement in conflict), [*conflict]
        assert wanted or len(conflict)


@ground_programs
def test_why_not(maker, number):
    asked = 0
    for sample, model, atom, why_not in questions(maker, number):
        with sample.shown(sorted(model), atom):
            assert atom in why_not.absences
            for absence in why_not.absences.values():
                assert_blocked(sample.program, model, absence.atom, absence.blocked)
            assert_descends(model, why_not)
            assert_possible(sample.models, model, atom, why_not)
            if not why_not.possible:
                assert_conflict(sample.program, why_not.conflict, {atom})
        asked += 1
    assert asked


@variable_programs
def test_why_not_with_variables(maker, number):
    asked = 0
    for sample, model, atom, why_not in questions(maker, number):
        with sample.shown(sorted(model), atom):
            rules = [rule for rule in sample.program if atom in rule.head_atoms()]
            assert {entry.line for entry in why_not.blocked} >= {rule.line for rule in rules}
            ready = {
                (rule.line, "not_chosen" if rule.kind == "choice" else "other_disjunct")
                for rule in rules
                for element in rule.head
                if atom in element.atoms and all_hold(rule.body + element.condition, model)
            }
            given = {(entry.line, entry.reason) for entry in why_not.blocked}
            assert ready <= given
            assert all(pair in ready for pair in given if pair[1] == "not_chosen")
            assert_descends(model, why_not)
            assert_possible(sample.models, model, atom, why_not)
            if not why_not.possible and maker is constrained_variable_program:
                assert_ground_conflict(sample.program, why_not.conflict, [atom])
        asked += 1
    assert asked


def test_a_witness_need_not_be_optimal_and_has_its_cost():
    witnesses = 0
    for sample in samples(constrained_program, 80):
        random = Random(sample.name)
        weights = {atom: random.randint(1, 3) for atom in sorted(set().union(*sample.models))}
        if len(sample.models) < 2:
            continue
        extra = "".join(f":~ {atom}. [{weight},{atom}]\n" for atom, weight in weights.items())
        with sample.shown(extra):
            (answer,) = product.loaded(sample, extra=extra).solve()
            model = frozenset(answer.model)
            assert list(answer.cost) == [min(sum(map(weights.get, other)) for other in sample.models)]
            for atom in sorted(weights.keys() - model)[:2]:
                why_not = answer.why_not(atom)
                assert_possible(sample.models, model, atom, why_not)
                reached = model.union(why_not.witness.add).difference(why_not.witness.remove)
                assert list(why_not.witness.cost) == [sum(map(weights.get, reached))]
                witnesses += 1
    assert witnesses


@pytest.mark.parametrize(
    ("maker", "number", "judge"),
    [
        (ground_program, 60, assert_conflict),
        (constrained_program, 80, assert_conflict),
        (tight_program, 100, assert_conflict),
        (negating_program, 150, assert_conflict),
        (constrained_variable_program, 40, assert_ground_conflict),
    ],
)
def test_conflicts(maker, number, judge):
    conflicts = 0
    for sample in samples(maker, number):
        with sample.shown():
            conflict = product.loaded(sample).conflict()
            assert (conflict is None) == bool(sample.models)
            if conflict is not None:
                judge(sample.program, conflict)
                conflicts += 1
    assert conflicts

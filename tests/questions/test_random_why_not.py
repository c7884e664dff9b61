"""Why-not agrees with brute force, on seeded random programs."""

import re
from itertools import pairwise
from random import Random

import pytest
from judges import product
from judges.conflicts import assert_conflict, assert_ground_conflict
from judges.diagnosis import false_literals, reasons
from judges.ground import Literal, all_hold, head_atoms, relevant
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
        if len(answer_sets(sample.text + extra)) != len(sample.models):
            continue  # clingo's preprocessing has lost one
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


def assert_roots(models, model, goal, why_not):
    """Each root is what its kind says, and its path leads to it from an unmet literal of the goal, link by link."""
    assert 0 < len(why_not.roots) == len(set(why_not.roots)) <= 8
    for path in why_not.paths:
        assert (path.links[0].atom, not path.links[0].holds) in goal, path
        assert all((link.atom in model) == link.holds for link in path.links), path
        for link, following in pairwise(path.links):
            if link.holds:
                proof = list(why_not.proofs.proof(link.atom))
                negated = [each.literal.removeprefix("not ") for node in proof for each in node.conditions]
                assert following.atom in ([node.atom for node in proof] if following.holds else negated), path
            else:
                failed = why_not.absences[link.atom].blocked[link.blocked].failed
                assert any(following.atom in (f.present if following.holds else f.missing) for f in failed), path
        last = path.links[-1]
        if path.failure:
            assert path.failure in why_not.absences[last.atom].blocked[last.blocked].failed, path
        else:
            assert path.root == last.atom and (path.kind == "present") == last.holds, path
        if path.kind in ("missing", "beyond"):
            pattern = re.compile(re.escape(path.root).replace("_", r"\d+"))
            assert not any(pattern.fullmatch(atom) for other in models for atom in other), path


@pytest.mark.parametrize(("maker", "number"), [(constrained_program, 30), (constrained_variable_program, 30)])
def test_goals_and_their_roots(maker, number):
    unmet = 0
    for sample in samples(maker, number):
        random, atoms = Random(sample.name), head_atoms(relevant(sample.program)) or ["a"]
        for answer, model in product.answers(sample, 1):
            for size in (1, 2, 3):
                goal = [(atom, random.random() < 0.6) for atom in random.sample(atoms, min(size, len(atoms)))]
                text = ", ".join("not " * (not true) + atom for atom, true in goal)
                meeting = [other for other in sample.models if all((atom in other) == true for atom, true in goal)]
                with sample.shown(sorted(model), text):
                    why_not = answer.why_not(text)
                    assert (why_not.holds, why_not.possible) == (model in meeting, bool(meeting))
                    assert len(str(why_not).splitlines()) <= 52
                    if not why_not.holds:
                        assert_roots(sample.models, model, goal, why_not)
                        assert_descends(model, why_not)
                        unmet += 1
                    if why_not.witness:
                        assert model.union(why_not.witness.add).difference(why_not.witness.remove) in meeting
    assert unmet


@pytest.mark.parametrize(("maker", "number"), [(constrained_program, 25), (constrained_variable_program, 30)])
def test_whether_a_statement_fires(maker, number):
    verdicts = set()
    for sample in samples(maker, number):
        for answer, model in product.answers(sample, 1):
            for line in range(1, len(sample.text.splitlines()) + 1):
                instances = [rule for rule in sample.program if rule.line == line]
                with sample.shown(sorted(model), line):
                    checks = answer.rule(f"<string-1>:{line}")
                    assert checks.fires is any(all_hold(rule.body, model) for rule in instances)
                    assert bool(checks.nearest) is not checks.fires
                    for blocked in checks.nearest:
                        assert blocked.failed and model.issuperset([*blocked.given, *blocked.instead]), blocked
                        for failure in blocked.failed:
                            assert model.isdisjoint(failure.missing) and model.issuperset(failure.present), blocked
                verdicts.add(checks.fires)
            for atom in sorted(model)[-2:]:
                with sample.shown(sorted(model), atom):
                    mentioning = {
                        rule.line
                        for rule in sample.program
                        if rule.kind == "constraint" and any(each.atom == atom for each in rule.literals())
                    }
                    checks = answer.why_allowed(atom)
                    assert mentioning <= {each.line for each in checks} and not checks.fires
    assert verdicts == {True, False}

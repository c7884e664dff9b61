"""Whether a conflict is one, and minimal, by brute force and by plain clingo."""

import re

from .diagnosis import (
    derivable_below,
    free_models,
    is_minimal_conflict,
    may_have_odd_loop,
    relaxed_models,
    relaxed_text,
)
from .ground import relevant, text
from .models import deriving, meets, requirements
from .solver import answer_sets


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


def departs(source, models):
    """Whether clingo finds other answer sets than the definition, as `judges.samples` says. It is the authority."""
    return len(answer_sets(re.sub(r"-(?=[a-z])", "n_", source))) != len(models)


def assert_conflict(program, conflict, wanted=frozenset()):
    """The conflict is minimal, for the answer sets that have the wanted atoms."""
    assert conflict.minimal
    unbounded = text([rule._replace(guards=()) for rule in deriving(program)])
    if departs(unbounded, free_models(program)):
        return
    models = [model for model in free_models(program) if wanted <= model]
    if models:
        assert is_minimal_conflict(members(program, conflict), lambda some: any(meets(m, some) for m in models)), [
            *conflict
        ]
        return
    assert all(requirement.kind == "rule" for requirement in conflict), [*conflict]
    if len(conflict):
        assert may_have_odd_loop(program), [*conflict]
        if departs(relaxed_text(program), relaxed := list(relaxed_models(program))):
            return
        broken = [lines for model, lines in relaxed if wanted <= model]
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
        # Only a fault of clingo's leaves nothing to blame. Then the note must cite the rules that can have caused it.
        cited = {int(line) for line in re.findall(r">:(\d+)", conflict.note or "")}
        conditional = {rule.line for rule in program if any(each.condition for each in rule.head)}
        assert wanted or len(conflict) or cited & conditional

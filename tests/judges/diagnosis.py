"""What blocks an atom and what conflicts, in a ground program, by trying every interpretation."""

from .ground import Literal, all_hold, head_atoms, listed
from .models import deriving, is_minimal, reachable, subsets


def reasons(rule, model, atom):
    """Why the rule does not give a false atom: for each head element with it, the reasons that would be true to say."""
    found = []
    for element in rule.head:
        if atom in element.atoms:
            if not all_hold(rule.body, model):
                found.append({"body"})
            elif rule.kind == "choice":
                found.append({"not_chosen" if all_hold(element.condition, model) else "body"})
            else:
                found.append({"other_disjunct"} if all_hold(element.condition, model) else {"other_disjunct", "body"})
    return found


def false_literals(parts, model):
    return {str(part) for part in parts if isinstance(part, Literal) and not part.holds(model)}


def relaxed_models(program):
    """Each interpretation that is stable once the rules that it breaks are left out, with the lines of those rules.

    These are the answer sets when `H :- B` becomes `v :- B, not H. H :- B, not v.`, with the `v`s that are true.
    Facts always hold.
    """
    rules = deriving(program)
    for model in subsets(head_atoms(program)):
        broken = [rule for rule in rules if not rule.holds(model)]
        if all(rule.kind not in ("external", "fact") for rule in broken) and is_minimal(
            model, [r for r in rules if r not in broken]
        ):
            yield model, {rule.line for rule in broken}


def relaxed_text(program):
    """The program that `relaxed_models` speaks of, with `broken(LINE)` for each `v`."""
    lines = []
    for rule in deriving(program):
        head, body, broken = listed(rule.head, "; "), listed([*rule.body, "#true"], "; "), f"broken({rule.line})"
        if rule.kind in ("choice", "fact", "external"):
            lines.append(str(rule._replace(guards=())))
        else:
            lines.append(f"{broken} :- {body}; {'; '.join(f'not {each}' for each in rule.head)}.")
            lines.append(f"{head} :- {body}; not {broken}.")
    return "\n".join(lines)


def _dependencies(program):
    """Edges from a head atom to the atoms that it depends on, with 1 where they may count against it, else 0."""
    for rule in program:
        plain = [part for part in rule.body if isinstance(part, Literal)]
        others = {literal.atom for literal in rule._replace(body=set(rule.body) - set(plain)).literals()}
        for atom in rule.head_atoms():
            rivals = rule.head_atoms() if rule.kind == "disjunction" else set()
            yield from ((atom, literal.atom, literal.nots % 2) for literal in plain)
            yield from ((atom, other, sign) for other in others | rivals for sign in (0, 1))


def may_have_odd_loop(program):
    successors = {}
    for atom, other, sign in _dependencies(program):
        for parity in (0, 1):
            successors.setdefault((atom, parity), set()).add((other, parity ^ sign))
    return any((atom, 1) in reachable([(atom, 0)], successors) for atom in head_atoms(program))


def derivable_below(program, atom):
    """Whether an answer set of just the rules that the atom depends on contains it."""
    successors = {}
    for head, other, _ in _dependencies(program):
        successors.setdefault(head, set()).add(other)
    for rule in program:
        for head in rule.head_atoms():
            successors.setdefault(head, set()).update(rule.head_atoms())
    below = reachable([atom], successors)
    rules = [rule._replace(guards=()) for rule in program if rule.head_atoms() & below]
    return any(atom in model for model in free_models(rules))


def free_models(program):
    """The answer sets when constraints, bounds, edges and complementary pairs are dropped."""
    rules = deriving(program)
    classical = (model for model in subsets(head_atoms(program)) if all(rule.holds(model) for rule in rules))
    return [model for model in classical if is_minimal(model, rules)]


def is_minimal_conflict(members, satisfiable):
    """Whether the members, a list, cannot be satisfied together, though without any one of them they can."""
    return not satisfiable(members) and all(satisfiable(members[:i] + members[i + 1 :]) for i in range(len(members)))

"""An atom that is asked for in, what a variant can say of it out: its literal, and whether any rules derive it."""

from __future__ import annotations

from clingo import Control

from .._base import native
from .._base.solve_call import SolveCall
from .._base.terms import parse, quiet, split
from .._program.answer_set import ProgramState
from .._read.syntax import ANONYMOUS, subterms
from .._semantics.goals import Goal
from .._semantics.patterns import pattern_of
from .._semantics.terms import Terms
from .switches import REQUIREMENTS
from .variant import Variant


def goal_literals(variant: Variant, goal: Goal) -> list[int]:
    """What to assume so that the goal is met. 0 stands for an atom that cannot be true."""
    pairs = [(wanted(variant, atom), true) for atom, true in goal]
    return [literal if true else -literal for literal, true in pairs if literal or true]


def wanted(variant: Variant, atom: str) -> int:
    """A literal that says that the atom holds, or some match of it if it has `_`. 0 if none can."""
    pattern = pattern_of(atom)
    if ANONYMOUS not in subterms(pattern.arguments):
        symbol = parse(atom)
        return variant.literal(symbol) if symbol is not None else 0
    name, terms = variant.rename(pattern.name), Terms({})
    domain = native.domain(
        variant.control.symbolic_atoms, name.removeprefix("-"), len(pattern.arguments), name[0] != "-"
    )
    texts = variant.spell(list(domain))
    matches = [
        x for text, x in zip(texts, domain.values()) if terms.match_all(pattern.arguments, split(text)[1], {}, [])
    ]
    return variant.either([[abs(literal)] for literal in matches]) if matches else 0


def derivable(atom: str, state: ProgramState) -> bool:
    """Whether the ground rules that the atom depends on can derive it, whatever the rest of the program says.

    If so, and yet no answer set of the rules has the atom, an odd loop above it forbids it.
    """
    from clingox.program import Program, ProgramObserver, Remapping, Rule, WeightRule

    whole = Program()
    literal = wanted(Variant(state, *REQUIREMENTS, observer=ProgramObserver(whole)), atom)
    deriving: dict[int, list[Rule | WeightRule]] = {}
    rules: list[Rule | WeightRule] = [*whole.rules, *whole.weight_rules]
    for rule in rules:
        for head in rule.head:
            deriving.setdefault(head, []).append(rule)
    part, seen, stack = Program(), {literal}, [literal]
    taken: set[int] = set()
    while stack:
        for each in deriving.get(stack.pop(), ()):
            if id(each) not in taken:
                taken.add(id(each))
                if isinstance(each, Rule):
                    part.rules.append(each)
                    body = each.body
                else:
                    part.weight_rules.append(each)
                    body = [member for member, _ in each.body]
                new = {*each.head, *map(abs, body)} - seen
                seen |= new
                stack += new
    part.externals = [external for external in whole.externals if external.atom in seen]
    control = Control(logger=quiet)
    with control.backend() as backend:
        mapping = Remapping(backend, {}, [])
        part.add_to_backend(backend, mapping)
        backend.add_rule([], [-mapping(literal)])
    return SolveCall(control).satisfiable()

"""Whether the ground rules that an atom depends on can derive it, whatever the rest of the program says."""

from __future__ import annotations

from clingo import Control
from clingox.program import Program, ProgramObserver, Remapping, Rule, WeightRule

from .._base.deadline import Search
from .._base.terms import quiet
from .._program.answer_set import Scenario
from .._program.rule_index import RuleIndex
from .._questions.why_not.witness import wanted
from .switches import Relaxed
from .variant import Spell


def derivable(atom: str, rule_index: RuleIndex, scenario: Scenario, spell: Spell) -> bool:
    """If so, and yet no answer set of the rules has the atom, an odd loop above it forbids it."""
    whole = Program()
    literal = wanted(Relaxed(rule_index, scenario, spell, ProgramObserver(whole)), atom)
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
    return Search(control, rule_index.program.monitor).satisfiable()

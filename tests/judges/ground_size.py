"""Counts the rules that plain clingo grounds, and lists its answer sets with their costs."""

from types import SimpleNamespace

import clingo


class RuleCount(clingo.Observer):
    count = 0

    def rule(self, *_):
        self.count += 1

    weight_rule = rule


def clingos_rules(program):
    control, rules = clingo.Control(["--warn=none"]), RuleCount()
    control.register_observer(rules, replace=True)
    text, _, script = program.partition("#script (python)")
    functions = {}
    exec(script.partition("#end.")[0], functions)
    control.add(text + script.partition("#end.")[2])
    control.ground([("base", [])], SimpleNamespace(**functions))
    return rules.count


def answers_on(program, names):
    """Each answer set's atoms with those names, with its cost."""
    control = clingo.Control(["0", "--warn=none", "--opt-mode=enum"])
    control.add(program)
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        return {(frozenset(x for x in each.symbols(atoms=True) if x.name in names), *each.cost) for each in models}

"""Ground a program again with plain clingo, to confirm a claimed answer set and to learn what each step saw."""

from clingo import Control, Function, Number, parse_term
from clingo.ast import ProgramBuilder

from .evaluation import World
from .steps import Call, Checker


def checker(source, arguments, model, steps=None):
    """A checker for the model, which must be an answer set. `steps` is the number of solve calls under incmode."""
    atoms = {parse_term(atom) for atom in model}
    control = Control([*arguments, "--warn=none", "--opt-mode=ignore"])
    with ProgramBuilder(control) as builder:
        for node in source.nodes:
            builder.add(node)
    if steps:
        control.add("check", ["t"], "#external query(t).")
    calls = []
    for step in range(steps or 1):
        parts = [("step", (Number(step),))] if step else [("base", ())]
        if steps:
            parts.append(("check", (Number(step),)))
            control.release_external(Function("query", [Number(step - 1)]))
        control.ground(parts)
        if steps:
            control.assign_external(Function("query", [Number(step)]), True)
        world = World(atom for atom in atoms if control.symbolic_atoms[atom] is not None)
        calls += [Call(name, values, world) for name, values in parts]
    assumptions = [a.literal if a.symbol in atoms else -a.literal for a in control.symbolic_atoms if a.literal]
    with control.solve(assumptions=assumptions, yield_=True) as models:
        found = next((set(found.symbols(atoms=True)) for found in models), None)
    assert found == atoms, "the explained atoms are not an answer set"
    return Checker(source, model, calls, outside=[f"query({steps - 1})"] if steps else [])

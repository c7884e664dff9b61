"""The step checker agrees with brute force, on seeded random programs."""

import pytest

from .graphs import TooMany, graphs, supports
from .ground import Literal
from .random_ground import ground_program, recursive_program
from .random_variables import variable_program
from .samples import samples
from .source import Source
from .steps import BadStep, Checker
from .test_steps import node


def written(step, element, program):
    """A step of brute force as a node."""
    parts = program[step.label[0]].body + element.condition
    conditions = [str(part) for part in parts if isinstance(part, Literal) and part.nots]
    bindings = {name: str(value) for name, value in step.bindings + element.bindings}
    return node(step.atom, step.kind, step.line, sorted(step.premises), conditions=conditions, **bindings)


def accepts(checker, step):
    try:
        checker.step(step)
    except BadStep:
        return False
    return True


@pytest.mark.parametrize(("maker", "number"), [(ground_program, 60), (recursive_program, 60), (variable_program, 15)])
def test_accepts_exactly_the_premises_that_brute_force_finds(maker, number):
    accepted = rejected = 0
    for sample in samples(maker, number):
        source = Source(text=sample.text)
        for model in sample.models[:1]:
            checker = Checker(source, model)
            try:
                possible = supports(sample.program, model)
            except TooMany:
                continue
            for atom, steps in possible.items():
                allowed = {(step.line, step.premises) for step in steps}
                for step, elements in steps.items():
                    right = written(step, next(iter(elements.values())), sample.program)
                    with sample.shown(sorted(model), right):
                        checker.step(right)
                        accepted += 1
                        for premises in (step.premises ^ {other} for other in {atom, *sorted(model)[-6:]}):
                            if (step.line, premises) not in allowed:
                                assert not accepts(checker, {**right, "premises": sorted(premises)}), premises
                                rejected += 1
    assert accepted and rejected


def test_accepts_whole_graphs_of_brute_force():
    checked = 0
    for sample in samples(ground_program, 60):
        for model in sample.models[:1]:
            possible = supports(sample.program, model)
            for graph in list(graphs(sample.program, model))[:3]:
                nodes, proved = [], set()
                while len(proved) < len(graph):
                    step = next(step for step in graph if step.atom not in proved and step.premises <= proved)
                    nodes.append(written(step, next(iter(possible[step.atom][step].values())), sample.program))
                    proved.add(step.atom)
                with sample.shown(nodes):
                    Checker(Source(text=sample.text), model).check({"roots": model, "nodes": nodes})
                checked += 1
    assert checked

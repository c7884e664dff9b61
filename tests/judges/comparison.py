"""xexplain's results and those of brute force, brought to one form."""

from collections import Counter

from .random_variables import LOCALS


def labelling(explanation):
    """An Explanation as the atom, line, kind, premises and global bindings of each node."""
    return tuple(
        sorted(
            (
                node.atom,
                node.line,
                node.kind,
                tuple(sorted(node.premises)),
                tuple(sorted(pair for pair in node.bindings.items() if pair[0] not in LOCALS)),
            )
            for node in explanation
        )
    )


def expected_labelling(graph):
    return tuple(
        sorted(
            (
                step.atom,
                step.line,
                step.kind,
                tuple(sorted(step.premises)),
                tuple(sorted((name, str(value)) for name, value in step.bindings)),
            )
            for step in graph
        )
    )


def assert_same(explanations, graphs):
    """The explanations are the graphs, one to one."""
    found, expected = Counter(map(labelling, explanations)), Counter(map(expected_labelling, graphs))
    missing, extra = expected - found, found - expected
    assert not missing and not extra, (
        f"{found.total()} explanations, expected {expected.total()}\n"
        f"missing: {next(iter(missing), None)}\nextra:   {next(iter(extra), None)}"
    )
    identities = {frozenset((n.atom, n.instance, frozenset(n.premises)) for n in e) for e in explanations}
    assert len(identities) == len(explanations), "an explanation is listed twice"


def as_document(explanation):
    """An Explanation with the fields that the JSON document gives it."""
    nodes = [{**node._asdict(), "conditions": [str(c) for c in node.conditions]} for node in explanation]
    return {"roots": explanation.roots, "nodes": nodes}

"""Brute force agrees with plain clingo and with the paper, so it can judge."""

from .graphs import MEASURES, graphs, justified_models, supported_models
from .ground import Aggregate, Element, Head, Literal, Rule, text
from .models import stable_models
from .solver import answer_sets


def program(*rules):
    """Rules written as `a;b :- c, not d`, without their dots."""
    made = []
    for line, written in enumerate(rules, 1):
        head, _, body = written.partition(" :- ")
        head = tuple(Head((atom,)) for atom in head.split(";"))
        body = tuple(Literal(words.split()[-1], words.count("not ")) for words in body.split(", ") if words)
        made.append(Rule("disjunction" if len(head) > 1 else "rule" if body else "fact", head, body, line=line))
    return made


def lines(found):
    return sorted(sorted((step.atom, step.line) for step in graph) for graph in found)


def words(models):
    return sorted("".join(sorted(model)) for model in models)


def test_example_1():
    rules = program("a;b", "d :- a, not c", "d :- not b")
    assert words(justified_models(rules)) == ["ad", "b"]
    assert lines(graphs(rules, frozenset("ad"))) == [[("a", 1), ("d", 2)], [("a", 1), ("d", 3)]]
    assert not graphs(rules, frozenset("abd"))


def test_example_2():
    (graph,) = graphs(program("p", "q :- p", "r :- p, q"), frozenset("pqr"))
    assert {name: measure(graph) for name, measure in MEASURES.items()} == {
        "size": 3,
        "depth": 3,
        "facts": 1,
        "choices": 0,
    }


def test_firing_squads():
    rules = ["s0"] + [r for i in range(4) for x in "ab" for r in (f"{x}{i} :- s{i}", f"s{i + 1} :- {x}{i}")]
    (model,) = answer_sets(text(program(*rules)))
    assert len(graphs(program(*rules), model)) == 2**4
    assert len(graphs(program(*rules), model, ["s2"])) == 2**2


def test_head_cycle():
    found = graphs(program("p;q", "q :- p", "p :- q"), frozenset("pq"))
    assert lines(found) == [[("p", 1), ("q", 2)], [("p", 3), ("q", 1)]]


def test_the_three_classes_of_models():
    assert words(stable_models(program("a;b", "a;c"))) == ["a", "bc"]
    assert words(justified_models(program("a;b", "a;c"))) == ["a", "ab", "ac", "bc"]
    assert words(justified_models(program("a;b :- c", "c :- b"))) == [""]
    assert words(supported_models(program("a;b :- c", "c :- b"))) == ["", "bc"]


def test_a_recursive_aggregate_takes_a_minimal_sufficient_set():
    count = Aggregate("#count", tuple(Element((atom,), (Literal(atom),)) for atom in "abc"), ((">=", 2),))
    rules = [*program("a", "b", "b :- h", "c :- h"), Rule("rule", (Head(("h",)),), (count,), line=5)]
    (graph,) = graphs(rules, frozenset("abch"), ["h"])
    assert {step.atom: step.premises for step in graph} == {"a": set(), "b": set(), "h": {"a", "b"}}

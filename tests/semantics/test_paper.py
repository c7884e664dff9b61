"""Every example of the paper has the paper's models and explanations."""

import pytest
from support import ROOT, document

from xexplain import Explainer

PAPER = ROOT / "examples" / "paper"


def labellings(name, *arguments):
    """For each model its explanations, written as the paper does: `l1:a l2:d`."""
    answers = document(PAPER / f"{name}.lp", "-n", "0", "-x", "0", "--count", *arguments)["answers"]
    found = {}
    for answer in answers:
        graphs = [sorted(f"{node['label']}:{node['atom']}" for node in e["nodes"]) for e in answer["explanations"]]
        assert answer["count"] == str(len(graphs))
        found[" ".join(sorted(answer["atoms"]))] = sorted(map(" ".join, graphs))
    assert len(found) == len(answers)
    return found


def solved(name, *arguments, **options):
    explainer = Explainer(["-n", "0", *arguments], **options)
    explainer.load(PAPER / f"{name}.lp")
    return list(explainer.solve())


def edges(explanation):
    return {(premise, node.atom) for node in explanation for premise in node.premises}


@pytest.mark.parametrize("option", ["--engine=auto", "--engine=asp", "--semantics=justified"])
def test_example_1_has_two_explanations_of_one_model(option):
    assert labellings("two-explanations", option) == {"b": ["l1:b"], "a d": ["l1:a l2:d", "l1:a l3:d"]}


def test_example_1_has_an_edge_only_through_l2():
    (answer,) = (answer for answer in solved("two-explanations") if "d" in answer.atoms)
    assert {e["d"].label: edges(e) for e in answer.explanations()} == {"l2": {("a", "d")}, "l3": set()}


def test_example_2_induces_the_proof_of_figure_1():
    assert labellings("proof") == {"p q r": ["l1:p l2:q l3:r"]}
    (answer,) = solved("proof")

    def tree(proof):
        return proof.atom, proof.node.label, sorted(map(tree, proof.premises))

    assert edges(answer.explain()) == {("p", "q"), ("p", "r"), ("q", "r")}
    assert tree(answer.explain().proof("r")) == ("r", "l3", [("p", "l1", []), ("q", "l2", [("p", "l1", [])])])


@pytest.mark.parametrize("n", [1, 3, 6])
def test_example_3_has_two_explanations_for_each_squad(n):
    ((model, graphs),) = labellings("firing-squads", "-c", f"n={n}").items()
    assert len(model.split()) == 3 * n + 1
    assert len(set(graphs)) == len(graphs) == 2**n


def test_example_3_is_counted_and_listed_lazily_at_any_size():
    (answer,) = solved("firing-squads", "-c", "n=1000")
    assert answer.count() == answer.count("signal(1000)") == 2**1000
    (answer,) = document(PAPER / "firing-squads.lp", "-c", "n=200", "-x", "3")["answers"]
    assert len({frozenset(node["instance"] for node in e["nodes"]) for e in answer["explanations"]}) == 3


def test_an_atom_has_one_proof_wherever_it_is_used():
    (answer,) = solved("firing-squads", "-c", "n=8")
    found = list(answer.explanations("signal(4)", "signal(8)"))
    assert len(found) == 2**8
    assert all(set(e.proof("signal(4)").node.premises) < {node.atom for node in e.proof("signal(8)")} for e in found)


@pytest.mark.parametrize("semantics", ["stable", "justified"])
def test_example_4_has_an_explanation_for_each_disjunct(semantics):
    assert labellings("head-cycle", f"--semantics={semantics}") == {"p q": ["l1:p l2:q", "l1:q l3:p"]}


def test_a_justified_model_need_not_be_stable():
    stable = {"a": ["l1:a", "l2:a"], "b c": ["l1:b l2:c"]}
    assert labellings("justified") == stable
    assert labellings("justified", "--semantics=justified") == {**stable, "a c": ["l1:a l2:c"], "a b": ["l1:b l2:a"]}
    found = solved("justified", semantics="justified")
    assert {" ".join(sorted(answer.atoms)) for answer in found if answer.stable} == set(stable)


def test_a_query_on_a_justified_model_is_part_of_a_whole_explanation():
    assert labellings("justified", "--semantics=justified", "--explain=a")["a b"] == ["l2:a"]


def test_a_supported_model_need_not_be_justified():
    assert labellings("supported") == labellings("supported", "--semantics=justified") == {"": [""]}
    assert labellings("supported", "--semantics=supported") == {"": [""], "b c": ["l1:b l2:c"]}
    (cyclic,) = (answer for answer in solved("supported", semantics="supported") if not answer.stable)
    assert edges(cyclic.explain()) == {("b", "c"), ("c", "b")}


def test_negation_gives_no_edges():
    assert labellings("light") == {"light switch": ["l1:switch l2:light"]}
    (answer,) = solved("light")
    assert edges(answer.explain()) == {("switch", "light")}
    assert [str(condition) for condition in answer.explain()["light"].conditions] == ["not ab"]

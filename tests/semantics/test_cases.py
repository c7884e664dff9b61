"""Small programs with difficulties that users have reported give the answers that their first lines state."""

from pathlib import Path

import pytest
from support import SHARED, document, needs_shared, run

pytestmark = needs_shared

CASES = SHARED / "cases"


def explanations(name, *arguments):
    """All explanations in the only answer set, each as its nodes by atom."""
    (answer,) = document(CASES / f"{name}.lp", "-n", "0", "-x", "0", *arguments)["answers"]
    return [{node["atom"]: node for node in explanation["nodes"]} for explanation in answer["explanations"]]


def only(name, atom, *arguments):
    (nodes,) = explanations(name, f"--explain={atom}", *arguments)
    return nodes


def premises(nodes, atom):
    return set(nodes[atom]["premises"])


def test_an_anonymous_variable_is_a_variable():
    found = explanations("anonymous_variable", "--explain=lent(atlas)")
    assert sorted(nodes["lent(atlas)"]["premises"] for nodes in found) == [["loan(atlas,mon)"], ["loan(atlas,thu)"]]


def test_a_negated_anonymous_variable_is_a_side_condition():
    nodes = only("anonymous_variable", "idle(map)")
    assert premises(nodes, "idle(map)") == {"item(map)"}
    assert nodes["idle(map)"]["conditions"] == ["not loan(map,_)"]


def test_condition_over_facts():
    nodes = only("condition_over_facts", "cookable(soup)")
    expected = {"dish(soup)", "uses(soup,leek)", "stocked(leek)", "uses(soup,salt)", "stocked(salt)"}
    assert premises(nodes, "cookable(soup)") == expected


@pytest.mark.parametrize(("arguments", "last"), [((), 6), (("-c", "rows=5"), 10)])
def test_const_interval(arguments, last):
    nodes = only("const_interval", f"last({last})", *arguments)
    assert premises(nodes, f"last({last})") == {f"seat({last})"}
    assert (nodes[f"seat({last})"]["kind"], nodes[f"seat({last})"]["line"]) == ("fact", 4)
    assert nodes[f"last({last})"]["conditions"] == [f"not seat({last + 1})"]


def test_a_false_atom_has_the_empty_graph():
    assert only("const_interval", "last(6)", "-c", "rows=5") == {}


def test_count_causes():
    nodes = only("count_causes", "parked(north,2)")
    assert premises(nodes, "parked(north,2)") == {"lot(north)", "at(c1,north)", "car(c1)", "at(c2,north)", "car(c2)"}
    assert [aggregate["value"] for aggregate in nodes["parked(north,2)"]["aggregates"]] == ["2"]
    assert premises(only("count_causes", "parked(south,0)"), "parked(south,0)") == {"lot(south)"}


def test_head_condition():
    nodes = only("head_condition", "sent(van)")
    assert nodes["sent(van)"]["kind"] == "disjunction"
    assert premises(nodes, "sent(van)") == {"order", "fuelled(van)"}


def test_hidden_cause():
    (nodes,) = explanations("hidden_cause")
    assert {atom: premises(nodes, atom) for atom in nodes} == {
        "refund(o7)": {"late(o7)"},
        "late(o7)": {"promised(o7,3)", "arrived(o7,5)"},
        "promised(o7,3)": set(),
        "arrived(o7,5)": set(),
    }


def test_included_annotations(tmp_path):
    (answer,) = document(CASES / "included_annotations.lp", "-x", "0", cwd=tmp_path)["answers"]
    (explanation,) = answer["explanations"]
    assert explanation["roots"] == ["wilts(fern)"]
    node = explanation["nodes"][-1]
    assert (node["text"], node["premises"]) == (["fern lacks water"], ["dry(fern)"])
    assert (Path(node["file"]).resolve(), node["line"]) == ((CASES / "parts" / "plants.lp").resolve(), 3)


def test_invisible_negation():
    nodes = only("invisible_negation", "admitted(kim)")
    assert premises(nodes, "admitted(kim)") == {"age(kim,30)", "-banned(kim)"}
    assert sorted(nodes["admitted(kim)"]["conditions"]) == ["30>=18", "kim!=host", "not expired(kim)"]
    printed = run(CASES / "invisible_negation.lp", "--explain=admitted(kim)").stdout
    assert all(condition in printed for condition in ("not expired(kim)", "30 >= 18", "kim != host"))


def test_many_derivations_of_one_atom():
    found = explanations("many_derivations", "--explain=route(1,8)")
    assert premises(found[0], "route(1,8)") == {"hop(1,8)"}
    assert len({frozenset(node["instance"] for node in nodes.values()) for nodes in found}) == len(found) == 731


@pytest.mark.parametrize(("query", "count"), [("--explain=route(1,8)", "731"), ("--explain-all", "125411328000")])
def test_many_derivations_are_counted_not_listed(query, count):
    (answer,) = document(CASES / "many_derivations.lp", query, "--count")["answers"]
    assert (answer["count"], len(answer["explanations"])) == (count, 1)


def test_simplified_facts():
    nodes = only("simplified_facts", "slippery(lane)")
    assert {atom: (node["kind"], premises(nodes, atom)) for atom, node in nodes.items()} == {
        "slippery(lane)": ("rule", {"wet(lane)", "frost"}),
        "wet(lane)": ("rule", {"rain", "open_air(lane)"}),
        "rain": ("fact", set()),
        "frost": ("fact", set()),
        "open_air(lane)": ("fact", set()),
    }


def test_true_external():
    nodes = only("true_external", "siren")
    assert {atom: node["kind"] for atom, node in nodes.items()} == {
        "siren": "rule",
        "armed": "fact",
        "smoke": "external",
    }
    assert premises(nodes, "siren") == {"armed", "smoke"}
    assert (nodes["smoke"]["line"], nodes["siren"]["conditions"]) == (3, ["not muted"])


@pytest.mark.parametrize(
    ("name", "expected"),
    [("unsat_no_fact", [("constraint", 5)]), ("unsat_odd_loop", [("rule", 4), ("rule", 5), ("rule", 6)])],
)
def test_conflicts(name, expected):
    found = document(CASES / f"{name}.lp")
    assert (found["result"], found["answers"]) == ("UNSATISFIABLE", [])
    assert [(member["kind"], member["line"]) for member in found["conflict"]] == expected
    assert all(member["bindings"] == {} for member in found["conflict"])

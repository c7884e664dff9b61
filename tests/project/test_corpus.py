"""Real programs by others: clingo's answer, and a proof of every atom that the step checker confirms."""

import json

import pytest
from judges import replay
from judges.source import Source
from support import SHARED, document, needs_shared, plain_clingo, run

pytestmark = needs_shared

INDEX = SHARED / "corpus" / "cases.json"
CASES = json.loads(INDEX.read_text()) if INDEX.is_file() else []


def corpus(wanted):
    return pytest.mark.parametrize("case", [pytest.param(case, id=case["name"]) for case in CASES if wanted(case)])


@pytest.fixture
def arguments(case, monkeypatch):
    """The case's command line. The test runs in its folder."""
    monkeypatch.chdir(SHARED / "corpus" / case["dir"])
    return [*case["files"], *case["args"]]


@corpus(lambda case: case["result"] != "UNSATISFIABLE")
def test_every_atom_of_clingos_answer_has_a_proof(case, arguments):
    found = document(*arguments, "--explain-all")
    answer = found["answers"][-1]
    for preprocessing in ([], ["--eq=0"]):  # a disjunctive program is solved in the second way
        expected = plain_clingo(*arguments, *preprocessing)
        witness = expected["Call"][-1]["Witnesses"][-1]
        if sorted(witness["Value"]) == sorted(answer["atoms"]) or "disjunction" not in case["features"]:
            break
    assert found["result"] == expected["Result"] == case["result"]
    assert sorted(answer["atoms"]) == sorted(witness["Value"])
    assert answer["cost"] == witness.get("Costs", [])

    (explanation,) = answer["explanations"]
    model = [node["atom"] for node in explanation["nodes"]]
    assert set(explanation["roots"]) == set(model) >= set(answer["hidden"])
    steps = len(expected["Call"]) if "incmode" in case["features"] else None
    replay.checker(Source(case["files"], case["args"]), case["args"], model, steps).check(explanation)


@corpus(lambda case: case["result"] == "UNSATISFIABLE")
def test_an_unsatisfiable_program_gets_a_conflict(arguments):
    process = run(*arguments, "--format=json")
    assert process.returncode == 20, process.stderr
    found = json.loads(process.stdout)
    assert (found["result"], found["answers"]) == ("UNSATISFIABLE", [])
    assert found["conflict"]
    for member in found["conflict"]:
        assert member["kind"] in ("constraint", "bound", "edge", "rule", "complement")
        assert (member["line"] is None) == (member["kind"] == "complement")


@corpus(lambda case: any(feature.startswith("annotated") for feature in case["features"]))
def test_an_annotated_program_runs_in_xclingos_format(case, arguments):
    process = run(*arguments, "--format=xclingo")
    assert "Traceback" not in process.stderr
    if case["result"] == "UNSATISFIABLE":
        assert process.returncode == 20, process.stderr
        assert "UNSATISFIABLE" in process.stdout
    else:
        assert process.returncode in (10, 30), process.stderr
        assert "Answer: 1\n##Explanation: 1.1\n" in process.stdout
        assert "##Total Explanations:\t1\n" in process.stdout

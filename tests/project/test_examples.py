"""The example programs run as their first lines say, and show what they are meant to show."""

import shlex
import subprocess
import sys

import pytest
from judges import replay
from judges.source import Source
from support import ROOT, document, plain_clingo, run

EXAMPLES = ROOT / "examples"
PROGRAMS = sorted([*EXAMPLES.glob("*.lp"), *EXAMPLES.glob("paper/*.lp"), EXAMPLES / "extensions" / "case.lp"])
TIMETABLE = ["examples/timetable.lp", "examples/timetable-week.lp"]
MISTAKE = "examples/timetable-mistake.lp"
UNSATISFIABLE = {"vans", "ferry", "timetable-mistake", "timetable-rooms", "triangle", "wishes"}
TRY = "% Try: xexplain "


@pytest.fixture(autouse=True)
def in_the_repository(monkeypatch):
    monkeypatch.chdir(ROOT)


def first(*arguments):
    return document(*arguments)["answers"][0]


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda path: path.stem)
def test_the_commands_to_try_work(program):
    lines = program.read_text().splitlines()
    assert lines[0].startswith(TRY)
    assert f"({program.relative_to(EXAMPLES).as_posix()})" in (EXAMPLES / "README.md").read_text()
    for arguments in (shlex.split(line.removeprefix(TRY)) for line in lines if line.startswith(TRY)):
        assert program.relative_to(ROOT).as_posix() in arguments
        process = run(*arguments)
        assert process.returncode in ((20,) if program.stem in UNSATISFIABLE else (10, 30)), process.stderr
        assert process.stdout and not process.stderr


@pytest.mark.parametrize("files", [["examples/benefits.lp"], TIMETABLE, ["examples/diagnosis.lp"]], ids=lambda f: f[0])
def test_every_atom_of_clingos_answer_has_a_proof(files):
    witness = plain_clingo(*files)["Call"][0]["Witnesses"][-1]
    answer = first(*files, "--explain-all")
    assert (sorted(answer["atoms"]), answer["cost"]) == (sorted(witness["Value"]), witness.get("Costs", []))
    (explanation,) = answer["explanations"]
    replay.checker(Source(files), [], explanation["roots"]).check(explanation)


def test_benefits_are_decided_in_sentences():
    printed = run("examples/benefits.lp").stdout
    for sentence in (
        "ana is awarded 350, half of the rent",
        "ana has a low income: 1150 is within the limit of 1600",
        "ana gets 900 from wages",
        "ana has no more than 16000 in savings",
        "bo is refused because of income: 2500 is over the limit of 1000",
        "cyd has too much in savings: 30000 is over 16000",
    ):
        assert sentence in printed


def test_why_bo_gets_no_benefit():
    (why_not,) = first("examples/benefits.lp", "--why-not=granted(bo)")["why_not"]
    assert (why_not["holds"], why_not["possible"], why_not["conflict"]) == (False, False, [])
    assert [entry["failed"] for entry in why_not["blocked"]] == [["low_income(bo)"]]
    assert "2500<=1000" in str(why_not["causes"])


def test_a_course_is_assigned_by_a_choice():
    (explanation,) = first(*TIMETABLE, "--explain=assign(guitar,3)")["explanations"]
    node = explanation["nodes"][-1]
    assert (node["kind"], sorted(node["premises"])) == ("choice", ["course(guitar)", "open(guitar,3)"])


def test_the_timetable_mistake_has_a_small_conflict():
    """Guitar is left with Monday, which French or Spanish needs too, and each shares a student with it."""
    conflict = document(*TIMETABLE, MISTAKE)["conflict"]
    assert sorted(m["bindings"]["C"] for m in conflict if m["kind"] == "bound") == ["french", "guitar", "spanish"]
    assert sorted(sentence for member in conflict for sentence in member["text"]) == [
        "amal cannot teach both french and spanish in slot 2",
        "eli cannot attend both french and guitar in slot 1",
        "fay cannot attend both guitar and spanish in slot 1",
    ]


def test_the_diagnosis_blames_the_power_strip():
    answer = first("examples/diagnosis.lp", "--explain=dark(desk_lamp)", "--why-not=broken(main_fuse)")
    assert answer["atoms"] == ["broken(power_strip)"]
    chosen = [node["atom"] for node in answer["explanations"][0]["nodes"] if node["kind"] == "choice"]
    assert chosen == ["broken(power_strip)"]
    (why_not,) = answer["why_not"]
    assert why_not["possible"] is False
    assert [member["bindings"] for member in why_not["conflict"]] in ([{"P": "fridge"}], [{"P": "ceiling_light"}])


@pytest.mark.parametrize(
    ("name", "expected"),
    [("cheapest", {"papers": [15]}), ("most-trusted", {"camera": [1]}), ("no-hearsay", {"camera": [], "papers": []})],
)
def test_the_extensions_choose(name, expected):
    found = first("examples/extensions/case.lp", f"--extension=examples/extensions/{name}.lp", "-x0")["explanations"]
    assert {each["nodes"][-1]["label"]: each["cost"] for each in found} == expected


def script(name):
    return subprocess.run([sys.executable, EXAMPLES / name], capture_output=True, encoding="utf-8", check=True).stdout


def test_the_planner_explains_the_failed_step_and_the_plan():
    failed, plan = script("planner.py").split("A plan has length 2.")
    assert ":- query(1), not done(1)." in failed
    assert all(step in plan for step in ("go(vault,2)  [choice", "go(study,1)  [choice", "query(2)  [assumed external"))


def test_scheduling_has_the_propagators_verdict_as_a_side_condition():
    pytest.importorskip("clingodl")
    printed = script("scheduling.py")
    assert "start(dough)=0 start(bake)=30 start(icing)=75" in printed
    assert "&diff{start(bake) - 0} <= 60" in printed and "not early(icing)" in printed

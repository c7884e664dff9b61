"""What each release saved still opens, and a script written against it still runs. Its `make.py` saved the files."""

import json
import pickle
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import run

import xexplain
from xexplain import CaseResult, Document, explain_batch

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/make.py"))
PICKLES = [path for release in RELEASES for path in sorted(release.glob("pickles/*.pickle"))]
DOCUMENTS = [path for release in RELEASES for path in sorted(release.glob("documents/*.json"))]
JOBS = [path for release in RELEASES for path in sorted(release.glob("batch/*.jsonl"))]
CASES = [f"cases/{name}.lp" for name in ("ana", "bo", "broken", "cy", "di")]
# How the names of the pickles that print start, and a word that each must print.
WORDS = {
    "1.0.0": {"conflict": "ann", "explanation-cyclic": "loop", "explanation": "total", "proof": "total", "why-not": ""},
    "1.1.0": {
        **dict.fromkeys(("explanation", "proof", "cost", "why-cheaper", "allowed"), "bus"),
        **dict.fromkeys(("conflict", "repair"), "seat"),
        **dict.fromkeys(("how", "what-if"), "age"),
        **dict.fromkeys(("rule", "reasons"), "away"),
        **{"why": "", "difference": "meal", "varies": "meal", "hints": "baned"},
    },
}


def stem(path):
    return f"{path.parents[1].name}-{path.stem}"


def word_of(path):
    return next((word for start, word in WORDS[path.parents[1].name].items() if path.stem.startswith(start)), None)


def cut_down(found, recorded):
    """Without the attributes that later releases have added."""
    if isinstance(found, dict) and isinstance(recorded, dict) and "class" in recorded:
        return {key: cut_down(found[key], value) for key, value in recorded.items()}
    if isinstance(found, dict) and isinstance(recorded, dict):
        return {key: cut_down(value, recorded.get(key)) for key, value in found.items()}
    if isinstance(found, list) and isinstance(recorded, list) and len(found) == len(recorded):
        return list(map(cut_down, found, recorded))
    return found


def load(path):
    return pickle.loads(path.read_bytes())


@pytest.mark.parametrize("path", PICKLES, ids=stem)
def test_a_pickle_loads_whole_and_pickles_again(path):
    attributes = runpy.run_path(str(path.parents[1] / "attributes.py"))["attributes"]
    recorded = json.loads(path.with_suffix(".json").read_text())
    assert cut_down(attributes(load(path)), recorded) == recorded
    assert cut_down(attributes(pickle.loads(pickle.dumps(load(path)))), recorded) == recorded


def test_every_public_result_is_among_the_pickles():
    results = set(xexplain.__all__) - {"Answer", "Explainer", "explain_batch", "__version__"}
    results -= {"Against", "CaseOutcome", "Fixes", "SuiteResult"}  # no release has saved these yet
    results -= {"PlainLetter", "PlainPoint", "Profile", "Shortage"}
    results -= {"Availability", "GoalInConflict", "OptionStatus", "Replanned"}
    assert results == {type(load(path)).__name__ for path in PICKLES}


@pytest.mark.parametrize("format", ["text", "json", "dot", "svg", "html", "facts", "xclingo", "notebook"])
@pytest.mark.parametrize("path", [path for path in PICKLES if word_of(path) is not None], ids=stem)
def test_a_pickled_result_renders(path, format):
    if format == "svg" and not shutil.which("dot"):
        pytest.skip("needs Graphviz")
    result = load(path)
    text = result._repr_html_() if format == "notebook" else result.render(format)
    if format != "xclingo" or path.parents[1].name == "1.0.0":  # that format prints only proofs
        assert (word_of(path) or result.atom) in text


@pytest.mark.parametrize("path", DOCUMENTS, ids=stem)
def test_a_document_opens_whole_and_verifies(path):
    assert Document.load(path).model_dump(exclude_unset=True, by_alias=True) == json.loads(path.read_text())
    program, questions, _ = path.name.split(".") if path.name.count(".") == 2 else (path.stem, "", "")
    more = {"what-if": ["--what-if=age(70)"], "compare": ["--opt-mode=ignore"]}.get(questions, [])
    process = run(f"{program}.lp", f"--verify={path}", *more, cwd=path.parents[1] / "programs")
    assert process.returncode == 0, process.stderr


@pytest.fixture
def results(request, tmp_path, monkeypatch):
    """A saved results file, in a copy of its folder that the test runs in."""
    monkeypatch.chdir(shutil.copytree(request.param.parent, tmp_path / "batch"))
    return Path(request.param.name)


@pytest.mark.parametrize("results", JOBS, ids=stem, indirect=True)
def test_a_results_file_resumes(results):
    name, options = results.stem, json.loads(Path("jobs.json").read_text())[results.stem]
    before = results.read_bytes()
    if name.startswith("command"):
        process = run("encoding.lp", "--batch=cases", f"--results={results}", "--workers=1", *options)
        assert results.read_bytes() != before, process.stderr
    else:
        found = explain_batch("encoding.lp", CASES, results=results, workers=1, **options)
        assert [result.case for result in found] == CASES[3:]
    after = results.read_bytes()
    assert after.startswith(before)
    lines = [CaseResult.model_validate_json(line) for line in after.splitlines()]
    assert [line.case for line in lines] == CASES
    assert [line.status for line in lines] == ["ok", "ok", "error", "ok", "ok"]
    assert [line.model_dump(exclude_unset=True, by_alias=True) for line in lines] == list(
        map(json.loads, after.splitlines())
    )


@pytest.mark.parametrize("results", [each for each in JOBS if each.stem == "command-default"], ids=stem, indirect=True)
def test_a_results_file_is_refused_under_other_options(results):
    before = results.read_bytes()
    process = run("encoding.lp", "--batch=cases", f"--results={results}", "--count")
    assert process.returncode == 65 and results.name in process.stderr
    assert results.read_bytes() == before


def test_a_script_that_uses_every_name_runs(tmp_path):
    script = RELEASES[0] / "uses_every_name.py"
    process = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert process.returncode == 0, process.stderr

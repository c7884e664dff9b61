"""What release 1.0.0 saved still opens, and a script written against it still runs. `1.0.0/make.py` saved the files."""

import json
import pickle
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import run

from xexplain import CaseResult, Document, explain_batch

SAVED = Path(__file__).parent / "1.0.0"
PICKLES = sorted((SAVED / "pickles").glob("*.pickle"))
DISPLAYED = [path for path in PICKLES if path.stem.startswith(("explanation", "proof", "why-not", "conflict"))]
JOBS = json.loads((SAVED / "batch" / "jobs.json").read_text())
CASES = [f"cases/{name}.lp" for name in ("ana", "bo", "broken", "cy", "di")]
attributes = runpy.run_path(str(SAVED / "attributes.py"))["attributes"]


def stem(path):
    return path.stem


def load(path):
    return pickle.loads(path.read_bytes())


@pytest.mark.parametrize("path", PICKLES, ids=stem)
def test_a_pickle_loads_whole_and_pickles_again(path):
    recorded = json.loads(path.with_suffix(".json").read_text())
    assert attributes(load(path)) == recorded
    assert attributes(pickle.loads(pickle.dumps(load(path)))) == recorded


@pytest.mark.parametrize("format", ["text", "json", "dot", "svg", "html", "facts", "xclingo", "notebook"])
@pytest.mark.parametrize("path", DISPLAYED, ids=stem)
def test_a_pickled_result_renders(path, format):
    if format == "svg" and not shutil.which("dot"):
        pytest.skip("needs Graphviz")
    result = load(path)
    text = result._repr_html_() if format == "notebook" else result.render(format)
    if path.stem.startswith("conflict"):
        assert "ann" in text
    elif path.stem.startswith("why-not"):
        assert result.atom in text
    else:
        assert ("loop" if path.stem == "explanation-cyclic" else "total") in text


@pytest.mark.parametrize("path", sorted((SAVED / "documents").glob("*.json")), ids=stem)
def test_a_document_opens_whole_and_verifies(path):
    assert Document.load(path).model_dump(exclude_unset=True) == json.loads(path.read_text())
    process = run(f"{path.name.partition('.')[0]}.lp", f"--verify={path}", cwd=SAVED / "programs")
    assert process.returncode == 0, process.stderr


@pytest.fixture
def batch(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(SAVED / "batch", tmp_path / "batch"))


@pytest.mark.parametrize("name", JOBS)
def test_a_results_file_resumes(batch, name):
    results = Path(f"{name}.jsonl")
    before = results.read_bytes()
    if name.startswith("command"):
        process = run("encoding.lp", "--batch=cases", f"--results={results}", "--workers=1", *JOBS[name])
        assert results.read_bytes() != before, process.stderr
    else:
        found = explain_batch("encoding.lp", CASES, results=results, workers=1, **JOBS[name])
        assert [result.case for result in found] == CASES[3:]
    after = results.read_bytes()
    assert after.startswith(before)
    lines = [CaseResult.model_validate_json(line) for line in after.splitlines()]
    assert [line.case for line in lines] == CASES
    assert [line.status for line in lines] == ["ok", "ok", "error", "ok", "ok"]
    assert [line.model_dump(exclude_unset=True) for line in lines] == list(map(json.loads, after.splitlines()))


def test_a_results_file_is_refused_under_other_options(batch):
    results = Path("command-default.jsonl")
    before = results.read_bytes()
    process = run("encoding.lp", "--batch=cases", f"--results={results}", "--count")
    assert process.returncode == 65 and results.name in process.stderr
    assert results.read_bytes() == before


def test_a_script_that_uses_every_name_runs(tmp_path):
    script = SAVED / "uses_every_name.py"
    process = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert process.returncode == 0, process.stderr

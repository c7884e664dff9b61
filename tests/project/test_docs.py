"""What the README and the docs show is what happens."""

import json
import re

import pytest
from support import ROOT, check_console, document, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), ROOT / "examples" / "README.md"]


def blocks(language):
    found = [(page, code) for page in PAGES for code in re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.S)]
    return [pytest.param(code, id=page.stem) for page, code in found]


@pytest.mark.parametrize("block", blocks("console"))
def test_a_commands_output(block):
    check_console(block, lambda *words: run(*words, cwd=ROOT))


@pytest.mark.parametrize("code", [each for each in blocks("python") if "from xexplain" in each.values[0]])
def test_python_examples_run(code, monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(code, {})
    assert capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: f"{page.parent.name}/{page.name}")
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], anchor


def test_the_tutorials_repair():
    week = (ROOT / "examples" / "timetable-week.lp").read_text().replace("away(carl,4).", "")
    found = document("timetable.lp", "timetable-mistake.lp", "-", stdin=week, cwd=ROOT / "examples")
    assert "assign(guitar,4)" in found["answers"][0]["atoms"]


def test_the_index_lists_every_page():
    linked = re.findall(r"\]\(([\w-]+\.md)\)", (ROOT / "docs" / "index.md").read_text())
    assert sorted([*linked, "index.md"]) == sorted(page.name for page in (ROOT / "docs").glob("*.md"))


DRIVING = (ROOT / "docs" / "driving.md").read_text()
DRIVEN = {
    "whether clingo accepts it": "errors/rooms.lp --check",
    "what looks like a slip": "hints/slips.lp --check",
    "the answer": "bike.lp",
    "why there is none": "triangle.lp",
    "whether it does what is meant": "berths.lp --test=tests/berths.lp",
    "which edit mends it": "berths.lp --test=tests/berths.lp --fix",
    "why an atom is missing": "berths.lp --why-not=tide(5,3)",
    "why a wrong one is allowed": "berths.lp --why-allowed=moored(_,1,_)",
    "why it was stopped": "hints/endless.lp --time-limit=1",
}


@pytest.mark.parametrize("row", re.findall(r"^\| (.*?) \|.*\| (`.*) \|$", DRIVING, re.M), ids=lambda row: row[0])
def test_the_keys_for_editors_are_there(row):
    purpose, paths = row
    process = run("--format=json", "--no-scripts", *DRIVEN[purpose].split(), cwd=ROOT / "examples")
    for path in re.findall(r"`(.*?)`", paths):
        value = json.loads(process.stdout)
        for key in path.replace("[]", ".[]").split("."):
            assert value if key == "[]" else key in value, path
            value = value[0 if key == "[]" else key]

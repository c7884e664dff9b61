"""What the README and the docs show is what happens."""

import re
import shlex

import pytest
from support import ROOT, document, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), ROOT / "examples" / "README.md"]


def blocks(language):
    found = [(page, code) for page in PAGES for code in re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.S)]
    return [pytest.param(code, id=page.stem) for page, code in found]


@pytest.mark.parametrize("block", blocks("console"))
def test_a_commands_output(block):
    command, _, output = block.partition("\n")
    assert run(*shlex.split(command)[2:], cwd=ROOT).stdout == output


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

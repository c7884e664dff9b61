"""How results display in Jupyter, and the tour that shows it."""

import shutil
from xml.etree import ElementTree

import clingo
import pytest
from support import ROOT, answer_of, explainer_of

TOUR = ROOT / "examples" / "tour.ipynb"


def parsed(result):
    """The display as a tree. Parsing it as XML also shows that every tag is closed."""
    return ElementTree.fromstring(result._repr_html_().replace("<details open>", "<details>"))


def text(element):
    return "".join(element.itertext())


def summaries(element):
    return [summary[0].text for summary in element.iter("summary")]


def test_an_explanation_nests_its_steps_and_tells_a_shared_one_once():
    explanation = answer_of("p. q :- p. r :- q, not x. s :- q, r.").explain("s")
    tree = parsed(explanation)
    assert sorted(summaries(tree.find("details"))) == ["q", "r", "s"]
    assert text(tree).count("(see above)") == 1
    assert "not x" in text(tree)
    assert summaries(parsed(explanation.proof("r"))) == ["r", "q"]


def test_an_answer_shows_its_atoms_and_their_explanation():
    tree = parsed(answer_of('p.\n%!trace_rule {"so q"}.\nq :- p.\n#show q/0.'))
    assert [text(part) for part in tree[:2]] == ["Answer 1", "q"]
    assert "so q" in text(tree)


def test_why_not_and_conflict_display():
    why_not = text(parsed(answer_of("{a}. b :- a. :~ a. [1]").why_not("b")))
    assert "could be chosen, but was not" in why_not and "choose a" in why_not
    assert "these 2 requirements cannot hold together" in text(parsed(explainer_of("{a}. :- a. :- not a.").conflict()))


def test_text_stays_text():
    hostile = '</div><script>"x"</script><!-- \\ {y} &amp; \x1b[31m'
    answer = answer_of(f'p({clingo.String(hostile)}). q(X) :- p(X).\n%!trace {{q(X), "%", X}}.')
    for tree in (parsed(answer), parsed(answer.explain("q/1"))):
        assert hostile.replace("\x1b", "\\x1b") in text(tree)
        assert {element.tag for element in tree.iter()} <= {"div", "span", "b", "details", "summary"}


@pytest.mark.parametrize(
    "program", ["n(1). n(X+1) :- n(X), X < 5000. top :- n(5000).", "n(1..5000). top :- n(X) : n(X)."]
)
def test_a_huge_proof_stays_small_and_marks_the_cut(program):
    answer = answer_of(program)
    for result in (answer, answer.explain("top")):
        assert len(result._repr_html_()) < 100_000
        assert "more, cut" in text(parsed(result))


@pytest.mark.skipif(not shutil.which("dot"), reason="the tour draws a picture, which needs Graphviz's dot")
def test_the_tour_runs():
    nbclient = pytest.importorskip("nbclient")
    nbformat = pytest.importorskip("nbformat")
    notebook = nbformat.read(TOUR, as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs for cell in cells)
    nbclient.NotebookClient(notebook, timeout=120, resources={"metadata": {"path": TOUR.parent}}).execute()
    shown = [output.get("data", {}) for cell in cells for output in cell.outputs]
    html = "".join(data.get("text/html", "") for data in shown)
    for phrase in ("Answer 1", "ana qualifies for help", "Why not granted(bo)", "cannot hold together"):
        assert phrase in html
    assert any("image/svg+xml" in data for data in shown)

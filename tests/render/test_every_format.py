"""Every kind of result goes through every format, and each must name the same atoms."""

import html
import json
import re
import shutil
import subprocess
import sys
from types import SimpleNamespace

import clingo
import pytest
from support import answer_of, explainer_of

from xexplain._findings.changes import ChangeInForce, ChangesInForce
from xexplain._findings.edits import Claim
from xexplain._findings.why import Standings
from xexplain._graph import Count, Displayed, Excluded
from xexplain._render import FORMATS, render, writer_for
from xexplain._render.formats.notebook import display
from xexplain._render.letter import Point
from xexplain._render.outline import Note, Outline, Proofs, Step
from xexplain._render.results import Kind
from xexplain._render.writer import Heading, Page, Summary

PROOF = "ant. bee :- ant, not cat. dog :- bee, #count { 1 : ant } > 0. eel."
LOAD = """item(a,5). item(b,7). limit(10).
total(T) :- T = #sum { W,I : item(I,W) }.
over :- total(T), limit(L), T > L.
:- over.
"""
SHOP = """ant. eel. { bee }.
:- ant, not bee.
1 { cat; dog } 1.
:~ cat. [1]
:~ dog. [2]
"""
STARTS = "&diff{0-ant} <= 0. &diff{ant-bee} <= -3. &diff{0-eel} <= 0."


def compared(program):
    first, second = explainer_of(program, "0").solve()
    return first.compare(second)


class Advice(Displayed):
    """A kind of result that no format has heard of."""

    __module__ = "xexplain._findings.advice"

    def __init__(self):
        self.graph = answer_of(PROOF).explain("bee")
        self.animals = ("fox", "gnu", "hen")


def advice_outline(advice):
    inner = Step("keep bee", [Proofs(advice.graph, ["bee"]), Note("mind the gnu")], kind="unheard-of")
    return Outline("What to do", [Note("Ask the fox."), Step("drop hen", [inner], file="a.lp", line=3)])


@pytest.fixture(autouse=True)
def advice_module(monkeypatch):
    kind = Kind(advice_outline, lambda *_: [Point(["Ask the fox."])], of_answer=False)
    monkeypatch.setitem(sys.modules, "xexplain._render.results.advice", SimpleNamespace(KINDS={Advice: kind}))


# A name, how to make the result, the atoms that every format must name, and those that none may. A new kind adds a row.
RESULTS = [
    ("explanation", lambda: answer_of(PROOF).explain("dog"), "ant bee cat dog", "eel"),
    ("proof", lambda: answer_of(PROOF).explain("dog").proof("bee"), "ant bee cat", "dog eel"),
    ("count", lambda: Count("4711"), "4711", ""),
    ("excluded", Excluded, "", ""),
    ("why allowed", lambda: answer_of("ant. eel. :- ant, cat.").why_allowed("ant"), "ant cat", "eel"),
    ("rule", lambda: answer_of("ant. eel.\nbee :- ant.").rule("<string-1>:2"), "ant bee", "eel"),
    ("forced", lambda: answer_of(SHOP).why("bee"), "ant bee", "eel"),
    ("cheaper", lambda: answer_of(SHOP).why("cat"), "cat dog", "eel"),
    ("standings", lambda: Standings({"cat": "cheaper", "eel": "free"}, {}, frozenset({"eel"})), "cat", ""),
    ("variable", lambda: answer_of(STARTS, theory="clingo-dl").why("bee"), "ant bee", "eel"),
    ("cost", lambda: answer_of(SHOP).cost_items, "cat", "dog eel"),
    ("difference", lambda: compared("ant. 1 { bee; cat } 1."), "bee cat", "ant"),
    ("varies", lambda: explainer_of("ant. { bee }.").varies(), "bee", "ant"),
    ("hints", lambda: explainer_of("ant(1). bee(X) :- ant(X,_).").check(), "ant", ""),
    ("repair", lambda: next(explainer_of("eel. { ant }.\n:- ant.\n:- not ant.").repairs()), "ant", "eel"),
    (
        "how",
        lambda: explainer_of("ant(3). bee :- ant(X), X > 5.").how("bee", inputs="ant(0..9)").result(),
        "ant bee",
        "",
    ),
    ("reasons", lambda: explainer_of("ant. bee. cat :- ant. cat :- bee.").reasons("cat").result(), "ant bee cat", ""),
    ("what if", lambda: explainer_of("ant. eel. cat :- ant.").what_if("not ant").effect(), "ant cat", "eel"),
    ("why not", lambda: answer_of("ant. eel. bee :- cat. bee :- not ant.").why_not("bee"), "ant bee cat", "eel"),
    ("why not, though true", lambda: answer_of(PROOF).why_not("bee"), "ant bee cat", "dog eel"),
    ("why not, in a loop", lambda: answer_of("ant :- bee. bee :- ant.").why_not("ant"), "ant bee", ""),
    (
        "why not, with a conflict",
        lambda: answer_of("{ant}. ok :- zebra. :- ant, not ok.").why_not("ant"),
        "ant ok zebra",
        "",
    ),
    ("conflict", lambda: explainer_of("{ant}. bee. eel. :- ant, bee. :- not ant.").conflict(), "ant bee", "eel"),
    ("conflict over a false atom", lambda: explainer_of("ok :- zebra. :- not ok.").conflict(), "ok zebra", ""),
    ("conflict over a true atom", lambda: explainer_of(LOAD).conflict(), "over total(12) limit(10) item(b,7)", ""),
    ("conflict over a bound", lambda: explainer_of("n(1..2). 3 { p(X) : n(X) }.").conflict(), "p(1) p(2)", ""),
    ("shortage", lambda: explainer_of("eel. 3 { ant(1..4) }.\n:- 3 { ant(_) }.").shortage(), "ant", "eel"),
    ("versions", lambda: explainer_of("eel. { ant }. #show ant/0.").against(explainer_of("#show ant/0.")), "ant", ""),
    ("fixes", lambda: explainer_of("eel. ant.\n:- not atn.").fix(ways=1), "ant atn", ""),
    (
        "changes",
        lambda: ChangesInForce((ChangeInForce(assumed=(Claim("ant"), Claim("eel", muted=True))),)),
        "ant",
        "eel",
    ),
    (
        "near",
        lambda: explainer_of("{ant}. bee. eel. :- ant, bee, not cat.").near(["ant"]).difference,
        "ant bee cat",
        "eel",
    ),
    ("available", lambda: explainer_of("{ant; bee}. eel. :- ant, bee.").available("ant", "bee"), "ant bee", "eel"),
    ("goal in a conflict", lambda: explainer_of("{ant; bee}. :- ant.\n:- not ant.").why_not("ant"), "ant", "bee"),
    ("profile", lambda: explainer_of("eel(1..30).\n{ ant(X) } :- eel(X).").profile(), "ant", ""),
    ("a new kind", Advice, "ant bee cat fox gnu hen", "dog"),
]
# xclingo's layout has no side conditions, and so cannot name `cat`.
DRAWN = [*(name for name in FORMATS if name not in ("xclingo", "plain", "diff")), "notebook"]


def blocks(page):
    """The kind and the data of each block that a page's script reads."""
    found = re.findall(r'<script type="application/json" data-kind="(.*?)">(.*?)</script>', page)
    return [(kind, json.loads(data)) for kind, data in found]


def content(result, format):
    """What the format says of the result. Documents that a parser can check must pass it."""
    if format == "svg" and not shutil.which("dot"):
        pytest.skip("needs Graphviz's dot on the PATH")
    document = display(result) if format == "notebook" else render(result, format)
    if format == "html":
        return str(blocks(document))
    if format == "json":
        return str(json.loads(document))
    if format == "facts":
        clingo.Control().add(document)
        return re.sub(r"^(attr|depicts)\(.*", "", document, flags=re.MULTILINE)  # not just in clingraph's labels
    return html.unescape(re.sub("<[^<>]*>", " ", document)) if format in ("svg", "notebook") else document


@pytest.mark.parametrize("format", DRAWN)
@pytest.mark.parametrize(("make", "named", "unnamed"), [pytest.param(*row[1:], id=row[0]) for row in RESULTS])
def test_every_format_names_the_same_atoms(make, named, unnamed, format):
    said = content(make(), format)
    found = {atom for atom in f"{named} {unnamed}".split() if re.search(rf"(?<!\w){re.escape(atom)}(?!\w)", said)}
    assert found == set(named.split())


@pytest.mark.parametrize("format", [name for name in DRAWN if name not in ("json", "facts")])
def test_a_bound_says_what_it_can_choose_from(format):
    assert "can choose from: p(1), p(2)" in content(explainer_of("n(1..2). 3 { p(X) : n(X) }.").conflict(), format)


def test_the_page_has_the_proof_under_its_constraint():
    steps = dict(blocks(explainer_of(LOAD).conflict().render("html")))["conflict"]["steps"]
    below = {step["name"]: {steps[index]["name"] for index in step.get("below", ())} for step in steps}
    assert "over" in below[":- over."]
    assert below["over"] == {"total(12)", "limit(10)"}


def test_facts_tie_a_requirement_to_the_atom_that_breaks_it():
    facts = explainer_of("ok :- zebra. :- not ok.").conflict().render("facts").splitlines()
    assert {"broken_by(1,1,ok).", "blocked(1,2,ok,body).", "missing(1,2,zebra).", "absent(1,zebra)."} <= set(facts)


def run_with_advice(format):
    """A document with advice about an answer, and then twice about the program."""
    pieces = []
    writer = writer_for(format, pieces.append, Page())
    writer.begin_answer(Heading(1, ["ant"]))
    writer.result(Advice())
    writer.end_answer()
    writer.result(Advice())
    writer.result(Advice())
    writer.finish(Summary("SATISFIABLE", 1))
    return "".join(pieces)


def test_a_new_kind_goes_to_the_open_answer_or_else_to_the_program():
    document = json.loads(run_with_advice("json"))
    assert document["answers"][0]["advice"] == document["advice"]
    assert [node["atom"] for node in document["advice"]["graph"]] == ["ant", "bee"]
    kinds = [kind for kind, _ in blocks(run_with_advice("html"))]
    assert kinds == ["answer", "finding", "program", "finding", "finding", "run"]
    assert re.findall(r"^finding\((\d,\d)", run_with_advice("facts"), re.MULTILINE) == ["1,1", "2,0", "3,0"]


def test_a_new_kind_prints_as_a_tree():
    assert str(Advice()).splitlines() == [
        "What to do",
        "Ask the fox.",
        "drop hen  [a.lp:3]",
        "└─ keep bee",
        "   ├─ bee  [<string-1>:1]",
        "   │  ├─ ant  [fact, <string-1>:1]",
        "   │  └─ not cat",
        "   └─ mind the gnu",
    ]


@pytest.mark.parametrize("format", ["text", "json"])
def test_a_plain_run_loads_no_other_kind_and_no_pictures(format):
    command = [sys.executable, "-v", "-m", "xexplain", f"--format={format}"]
    log = subprocess.run(command, input="p. q :- p.", capture_output=True, text=True, check=False).stderr
    loaded = set(re.findall(r"^import '([\w.]+)'", log, re.MULTILINE))
    assert f"xexplain._render.formats.{format}" in loaded
    assert not loaded & {"pydantic", "xexplain._findings", "xexplain._render.diagram"}

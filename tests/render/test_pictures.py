"""The dot, svg and facts formats, judged by Graphviz, an XML parser, clingo and clingraph."""

import json
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import clingo
import pytest
from support import ROOT, document, run

from xexplain import Explainer
from xexplain._render import writer_for
from xexplain._render.formats import svg
from xexplain._render.writer import Heading, Page, Summary

needs_dot = pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz's dot on the PATH")

SVG = "{http://www.w3.org/2000/svg}"
PAPER = ROOT / "examples" / "paper"
TRIANGLE = """node(1..3). edge(1,2). edge(2,3). edge(1,3).
1 { paint(N,red); paint(N,blue) } 1 :- node(N).
:- edge(A,B), paint(A,C), paint(B,C).
"""
LOAN = """earns(bo,2500). banned(bo).
poor(P) :- earns(P,I), I < 1000.
loan(P) :- poor(P).
loan(P) :- earns(P,_), not banned(P).
"""
SENTENCES = """rain. cold.
cloud :- rain.
%!trace_rule {"the grass is wet"}.
wet :- cloud, cold.
slip :- wet.
%!trace {rain, "it rains"}.
"""
# Each is short enough to stay on one line of a box.
HOSTILE = ['</script><!-- "q" ]]>', "\\N \\G \\l \\\\ \\", "{a|b} {{7*7}} a:b", "&amp; &#1; <b>é</b>", "\x1b[31m\x07"]


def chain(length):
    return f"n(1). n(X+1) :- n(X), X < {length}."


def spelled(text):
    return text.replace("\x1b", "\\x1b").replace("\x07", "\\x07")


@pytest.fixture
def output(tmp_path):
    """The command's output for a program in the file a.lp."""

    def output(format, program, *args, name="a.lp"):
        (tmp_path / name).write_text(program, encoding="utf-8")
        process = run(name, f"--format={format}", *args, cwd=tmp_path)
        assert process.returncode in (10, 20, 30), process.stderr
        return process.stdout

    return output


def graphviz(source, format):
    process = subprocess.run(["dot", f"-T{format}"], input=source, capture_output=True, encoding="utf-8", check=True)
    assert process.stderr == ""
    return process.stdout


class Picture:
    """What Graphviz draws for a DOT document. A box goes by its first line."""

    def __init__(self, source):
        graph = json.loads(graphviz(source, "json"))
        objects = graph["objects"]
        lines = [[op["text"] for op in each.get("_ldraw_", ()) if op["op"] == "T"] for each in objects]
        self.captions = [text for each, text in zip(objects, lines) if "nodes" in each and text]
        self.boxes = {text[0]: {**each, "lines": text} for each, text in zip(objects, lines) if "pos" in each}
        self.arrows = {(lines[edge["tail"]][0], lines[edge["head"]][0]) for edge in graph.get("edges", ())}


def texts(source):
    return [text.text for text in ElementTree.fromstring(source).iter(f"{SVG}text")]


def derived(facts, rules=""):
    """What clingo shows for the facts and some rules."""
    control = clingo.Control(["--warn=none"])
    control.add(facts + rules)
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        return {str(symbol) for symbol in next(iter(models)).symbols(shown=True)}


def clingraph(facts):
    command = [sys.executable, "-c", "import clingraph; clingraph.main()", "--out=dot", "--type=digraph"]
    return subprocess.run(command, input=facts, capture_output=True, encoding="utf-8", check=True).stdout


@needs_dot
class TestDot:
    def test_draws_the_papers_figure(self):
        picture = Picture(run(PAPER / "proof.lp", "--explain=r", "--format=dot").stdout)
        assert picture.arrows == {("l1: p", "l2: q"), ("l1: p", "l3: r"), ("l2: q", "l3: r")}
        from_the_left = sorted(picture.boxes, key=lambda name: float(picture.boxes[name]["pos"].split(",")[0]))
        assert from_the_left == ["l1: p", "l2: q", "l3: r"]

    def test_tells_kinds_and_roots_apart(self, output):
        program = "f. {c}. d;e. #external x. [true]\nr :- f. goal :- r, c, d, x. :- not goal."
        boxes = Picture(output("dot", program, "--explain=goal")).boxes
        looks = {(box["shape"], box["style"], box["fillcolor"], box.get("peripheries")) for box in boxes.values()}
        assert len(boxes) == len(looks) == 6
        assert [name for name, box in boxes.items() if box.get("peripheries") == "2"] == ["a.lp:2: goal"]

    def test_shows_bindings_conditions_and_aggregates(self, output):
        program = "w(a,3). w(b,3). w(c,4).\nload(S) :- S = #sum { W : w(_,W) }, not broken."
        lines = Picture(output("dot", program, "--explain=load/1")).boxes["a.lp:2: load(7)"]["lines"]
        assert {"S = 7", "not broken", "• 4 : w(c,4)", "• 3 : w(a,3) (shared tuple, counts once)"} <= set(lines)
        assert any(line.startswith("#sum is 7") for line in lines)

    def test_has_a_cluster_for_each_explanation(self):
        source = run(PAPER / "two-explanations.lp", "-n0", "-x0", "--format=dot").stdout
        places = [caption[0].split(":")[0] for caption in Picture(source).captions]
        answers = document(PAPER / "two-explanations.lp", "-n0", "-x0")["answers"]
        assert len(places) == 3
        assert places == [
            f"Answer {answer['number']}, explanation {index + 1}"
            for answer in answers
            for index in range(len(answer["explanations"]))
        ]

    def test_marks_the_cut_at_a_depth(self, output):
        picture = Picture(output("dot", chain(9), "--explain=n(9)", "--depth=2"))
        assert picture.arrows == {("a.lp:1: n(8)", "a.lp:1: n(9)"), ("… 1 more, cut", "a.lp:1: n(8)")}

    def test_skips_atoms_without_a_sentence_but_keeps_the_root(self, output):
        picture = Picture(output("dot", SENTENCES, "--explain=slip"))
        assert picture.arrows == {("it rains", "the grass is wet"), ("the grass is wet", "slip")}

    def test_leaves_out_what_is_muted(self, output):
        picture = Picture(output("dot", SENTENCES, "--explain=wet", "--auto-tracing=all", "--mute=cloud"))
        assert set(picture.boxes) == {"the grass is wet", "a.lp:1: cold"}

    def test_draws_a_cycle(self):
        source = run(PAPER / "supported.lp", "--semantics=supported", "-n0", "--format=dot").stdout
        assert Picture(source).arrows == {("l1: b", "l2: c"), ("l2: c", "l1: b")}

    def test_draws_why_not(self, output):
        picture = Picture(output("dot", LOAN, "--why-not=loan(bo)"))
        comparison = next(name for name in picture.boxes if "2500 < 1000" in name)
        assert (comparison, "poor(bo) is false") in picture.arrows
        rules = {tail for tail, head in picture.arrows if head == "loan(bo) is false"}
        assert {tail for tail, head in picture.arrows if head in rules} == {"poor(bo) is false", "a.lp:1: banned(bo)"}

    def test_draws_a_conflict(self, output):
        picture = Picture(output("dot", TRIANGLE))
        size = len(document(stdin=TRIANGLE)["conflict"])
        below = {f"these {size} requirements cannot hold together"}
        while more := {tail for tail, head in picture.arrows if head in below} - below:
            below |= more
        members = {box for box in below if box.startswith(("a.lp:2: ", "a.lp:3: "))}
        assert len(members) == size
        assert {"a.lp:1: edge(1,2)", "a.lp:1: node(3)"} <= {tail for tail, head in picture.arrows if head in members}


def test_dot_holds_every_step_of_a_deep_proof(output):
    assert output("dot", chain(20_000), "--explain=n(20000)").count(" -> ") == 19_999


@needs_dot
class TestSvg:
    def test_stacks_all_results_in_one_document(self):
        source = run(PAPER / "two-explanations.lp", "-n0", "-x0", "--count", "--format=svg").stdout
        root = ElementTree.fromstring(source)
        tops = [float(picture.get("transform").split()[1][:-1]) for picture in root.findall(f"{SVG}g")]
        assert len(tops) == 5
        assert tops == sorted(set(tops)) and tops[-1] < float(root.get("viewBox").split()[3])
        assert {"l2: d", "l3: d", "l1: b"} <= set(texts(source))
        assert any("There are 2 explanations" in text for text in texts(source))

    def test_says_how_to_reach_a_false_atom(self, output):
        lines = texts(output("svg", "{a}. b :- a. :~ a. [3]", "--why-not=b"))
        assert {"It is possible, but the best such answer costs 3, not 0.", "What follows: add b."} <= set(lines)

    @pytest.mark.parametrize("program", [chain(20_000), "on. n(1). n(X+1) :- n(X), on, X < 400."])
    def test_shortens_what_graphviz_cannot_lay_out(self, output, program):
        lines = texts(output("svg", program, "--explain=n(400)", "--explain=n(20000)"))
        assert any(line.startswith("This is only a part of") for line in lines)
        assert "… 1 more, cut" in lines
        assert 20 < sum(line.startswith("a.lp:1: ") for line in lines) <= svg.MOST_STEPS

    def test_of_a_python_result_names_no_answer(self):
        explainer = Explainer()
        explainer.add("p. q :- p.")
        lines = texts(next(iter(explainer.solve())).explain("q").render("svg"))
        assert sorted(lines) == ["<string-1>:1: p", "<string-1>:1: q", "Why q"]


def test_svg_without_graphviz_says_what_to_install(tmp_path):
    process = run("--format=svg", stdin="p.", env={"PATH": str(tmp_path)})
    assert process.returncode in (1, 65)
    assert process.stdout == ""
    assert "apt install graphviz" in process.stderr and "Traceback" not in process.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="needs a shell script to stand in for dot")
def test_svg_reports_a_failing_graphviz(tmp_path):
    (tmp_path / "dot").write_text("#!/bin/sh\necho no layout engine >&2\nexit 1\n")
    (tmp_path / "dot").chmod(0o755)
    process = run("--format=svg", stdin="p.", env={"PATH": str(tmp_path)})
    assert process.returncode == 65
    assert "no layout engine" in process.stderr and "Traceback" not in process.stderr


class TestFacts:
    def test_hold_the_graph_of_the_json_whatever_is_hidden(self, output):
        options = ("--explain=slip", "--mute=cloud", "--depth=1")
        nodes = json.loads(output("json", SENTENCES, *options))["answers"][0]["explanations"][0]["nodes"]
        expected = {f"step(1,{node['atom']},{node['kind']})" for node in nodes}
        expected |= {f"premise(1,{node['atom']},{premise})" for node in nodes for premise in node["premises"]}
        assert len(nodes) == 5
        assert derived(output("facts", SENTENCES, *options), "#show step/3. #show premise/3.") == expected

    def test_have_atoms_as_terms(self, output):
        facts = output(
            "facts", 'w(a,3). -w("b",(1,)).\nsum(S) :- S = #sum { W,X : w(X,W) }, -w(_,_).', "--explain=sum/1"
        )
        rules = '#show. #show (S+1,N,T) : root(G,A), binding(G,A,"S",S), premise(G,A,-w(N,_)), element(G,A,1,T).'
        assert derived(facts, rules) == {'(4,"b",(3,a))'}

    def test_fall_back_to_strings_for_what_clingo_cannot_read(self):
        class Functions:
            def odd(self):
                return [clingo.Function("Two words"), clingo.Function("not")]

        explainer = Explainer(control=clingo.Control())
        explainer.add("p(@odd()).")
        explainer.ground([("base", [])], context=Functions())
        facts = next(iter(explainer.solve())).explain("p/1").render("facts")
        assert derived(facts, "#show root/2.") == {'root(1,"p(Two words)")', 'root(1,"p(not)")'}

    def test_number_graphs_across_answers(self):
        facts = run(PAPER / "two-explanations.lp", "-n0", "-x0", "--count", "--format=facts").stdout
        rules = '#show. #show (N,L) : label(G,d,L), explanation(G,A), count(A,N), shown(A,a), result("SATISFIABLE").'
        assert derived(facts, rules) == {'(2,"l2")', '(2,"l3")'}

    def test_tell_why_not(self, output):
        facts = output("facts", LOAN, "--why-not=loan(bo)")
        rules = "#show. #show (A,N,L) : why_not(G,1,loan(bo)), blocked(G,B,A,body), source(G,B,_,N), failed(G,B,L)."
        assert derived(facts, rules) == {
            '(loan(bo),3,"poor(bo)")',
            '(loan(bo),4,"not banned(bo)")',
            '(poor(bo),2,"2500<1000")',
        }

    def test_tell_a_conflict(self, output):
        rules = "#show. #show (K,F) : conflict(G), minimal(G,yes), requirement(G,R,K,_), rests_on(G,R,F)."
        assert derived(output("facts", TRIANGLE), rules) == {
            *(f"(bound,node({node}))" for node in (1, 2, 3)),
            *(f"(constraint,edge({edge}))" for edge in ("1,2", "2,3", "1,3")),
        }

    @needs_dot
    def test_are_drawn_by_clingraph(self):
        picture = Picture(clingraph(run(PAPER / "proof.lp", "--explain=r", "--format=facts").stdout))
        assert picture.arrows == {("l1: p", "l2: q"), ("l1: p", "l3: r"), ("l2: q", "l3: r")}


def lines_of(format, source):
    """Every line of text that the format's usual consumer draws."""
    if format == "svg":
        return texts(source)
    source = graphviz(clingraph(source) if format == "facts" else source, "svg")
    return texts(source[source.index("<svg") :])


@needs_dot
@pytest.mark.parametrize("format", ["dot", "svg", "facts"])
class TestEveryFormat:
    def test_keeps_text_as_text(self, output, format):
        strings = [str(clingo.String(text)) for text in HOSTILE]
        program = "".join(f"p({string}).\n" for string in strings) + 'q(X) :- p(X).\n%!trace {q(X), "%", X}.\n'
        name = '<i>&"\\N{\x1b.lp'
        source = output(format, program, "--explain=q/1", "--auto-tracing=all", name=name)
        assert "\x1b" not in source and "\x07" not in source
        lines = lines_of(format, source)
        assert {spelled(text) for text in HOSTILE} <= set(lines)
        assert {spelled(f"{name}:{line}: p({string})") for line, string in enumerate(strings, 1)} <= set(lines)

    def test_says_when_no_queried_atom_holds(self, output, format):
        lines = lines_of(format, output(format, "p. {q}. :- q.", "--explain=q"))
        assert any("--why-not" in line for line in lines)

    def test_survives_a_very_long_atom(self, output, format):
        lines = lines_of(format, output(format, f'p("{"x" * 40_000}").', "--explain=p/1"))
        assert any(line.endswith("x…") for line in lines)

    @pytest.mark.parametrize("answers", [0, 1])
    def test_is_complete_after_an_interrupt(self, format, answers):
        pieces = []
        writer = writer_for(format, pieces.append, Page())
        if answers:
            writer.begin_answer(Heading(1, ["p"]))
            writer.end_answer()
        writer.finish(Summary("SATISFIABLE" if answers else "UNKNOWN", answers, interrupted=True))
        source = "".join(pieces)
        if format == "facts":
            assert "interrupted" in derived(source)
        else:
            assert any(line.endswith(", interrupted") for line in lines_of(format, source))

"""xclingo's annotations, in both dialects, and its layout."""

import json
import re
import shlex
from itertools import islice

import pytest
from support import SHARED, answer_of, explainer_of, needs_shared, run

from xexplain import InputError

CASES = sorted((SHARED / "xclingo-cases").glob("*.lp"))


def unordered(text, old=False):
    """The output with answers, explanations, trees and siblings sorted."""

    def tree(lines):
        starts = [i for i, line in enumerate(lines) if line.startswith("  |__")]
        spans = zip(starts, [*starts[1:], len(lines)])
        return sorted((lines[a][5:].strip('"' * old), tree([line[3:] for line in lines[a + 1 : b]])) for a, b in spans)

    def explanation(part):
        return sorted(
            tree([line for line in each.splitlines() if line.startswith("  |")]) for each in part.split("  *\n")[1:]
        )

    if old:
        return explanation(text)
    before, *answers = re.split(r"^Answer: \d+\n", text.split("\n", 2)[2], flags=re.M)
    parts = [re.split(r"^##Explanation: .*\n", answer, flags=re.M) for answer in answers]
    totals = sorted(re.findall(r"^(?:##Total|Models).*", text, re.M))
    return before, totals, sorted((sorted(atoms.split()), sorted(map(explanation, rest))) for atoms, *rest in parts)


@needs_shared
@pytest.mark.parametrize("case", CASES, ids=lambda path: path.stem)
def test_the_layout_is_xclingos(case):
    arguments = shlex.split(case.read_text().splitlines()[0].removeprefix("% args:"))
    printed, old = run(case, *arguments, "--format=xclingo").stdout, case.stem == "old-dialect"
    assert unordered(printed, old) == unordered(case.with_suffix(".out").read_text(), old)


@pytest.mark.parametrize(
    ("program", "atom", "sentences"),
    [
        ('%!trace_rule {"% is wet",X}.\nwet(X) :- n(X). n(a).', "wet(a)", ["a is wet"]),
        ('%!trace_rule {"% is wet",X}\nwet(X) :- n(X). n(a).', "wet(a)", ["a is wet"]),
        ('%!trace {"is %",X} n(X) : X>1.\nn(2).', "n(2)", ["is 2"]),
        ('%!trace {n(X),"has %",Y} :- m(X,Y).\nn(1). m(1,(a;b)).', "n(1)", ["has a", "has b"]),
        ('%!trace {n(X,Y),"% and %",X,Y}.\nn("5%",b).', 'n("5%",b)', ["5% and b"]),
        ('%!trace {-n(_),"% up 5%",x}. % note\n-n(1).', "-n(1)", ["x up 5%"]),
        ('%!trace_rule {"old"}.\n%!trace_rule {"new"}.\n#const k=1.\n\np.', "p", ["new"]),
        ('%!trace_rule {"cost"}.\n:~ p. [1]\np.', "p", []),
        ('%!trace_rule {"picked"}.\n{ a; b } = 2.', "b", ["picked"]),
        ('%!trace_rule {"% of %",X,k}.\n{ n(X) : v(X) } = 1. v(1). #const k=7.', "n(1)", ["1 of 7"]),
        ('%! hello world\n%! trace the path\n%* %!trace {p,"no"}.\n*%\n% !trace {p,"no"}.\np. s("%!trace").', "p", []),
    ],
)
def test_sentences(program, atom, sentences):
    assert sorted(answer_of(program).explain(atom)[atom].text) == sentences


@pytest.mark.parametrize(
    "annotation",
    [
        '%!trace {p(X,"x"}.',
        '%!trace_rule {"%",Y}.',
        "%!show_trace {p(X)",
        "%!mute {1}.",
        '%!trace {p(X),"%",Z}.',
        "%!label",
    ],
)
def test_a_malformed_annotation_names_its_line(annotation):
    with pytest.raises(InputError) as error:
        explainer_of(f"q(1).\n{annotation}\np(X) :- q(X).")
    assert (error.value.file, error.value.line) == ("<string-1>", 2)


def test_annotations_never_change_the_graph():
    def graph(program):
        nodes = json.loads(answer_of(program).render("json", "c"))["answers"][0]["explanations"][0]["nodes"]
        return [(node["atom"], node["premises"]) for node in nodes]

    assert graph('a. b :- a.\n%!mute_body.\nc :- b.\n%!mute {a}.\n%!trace {c,"c"}.') == graph("a. b :- a. c :- b.")


def test_muting_and_auto_tracing():
    answer = answer_of('a. k. b :- a. c :- b, k, not x.\n%!trace {c,"so c"}.\n%!trace_not {x,"no x"}.')

    def words(**options):
        return [re.sub(r"^\W+|  \[.*", "", line) for line in str(answer.explain("c", **options)).splitlines()]

    assert words() == ["so c", "no x"]
    assert words(auto_tracing="facts") == ["so c", "a", "k", "no x"]
    assert words(auto_tracing="all", mute="b") == ["so c", "k", "no x"]


def test_a_condition_on_mute_body_is_tested():
    program = "a(1..2). hide(1).\n%!mute_body {} :- hide(X).\nb(X) :- a(X)."
    assert [node.muted_body for node in answer_of(program).explain("b/1") if node.kind == "rule"] == [True, False]


def test_a_sentence_with_a_condition_follows_the_answer():
    program = '{ x }. a.\n%!trace_rule {"with x"} :- x.\nb(1) :- a, X = 1.'
    assert {("x" in each, each.explain("b(1)")["b(1)"].text) for each in explainer_of(program, "0").solve()} == {
        (False, ()),
        (True, ("with x",)),
    }


def test_look_alikes_merge_without_being_listed():
    program = "s(0). a(I) :- s(I), I < 100. b(I) :- s(I), I < 100. s(I+1) :- a(I). s(I+1) :- b(I).\n"
    answer = answer_of(program + '%!trace {s(I),"signal %",I}.')
    assert len(list(islice(answer.explanations("s(100)", distinct="text"), 2))) == 1
    assert answer.count("s(100)", distinct="text") == 1 and answer.count("s(100)") == 2**100


def test_xclingos_layout_does_not_repeat_without_limit():
    answer = answer_of("f(0). f(1). f(N) :- f(N-1), f(N-2), N = 2..40.")
    assert len(answer.render("xclingo", "f(40)", auto_tracing="all").splitlines()) < 3000


def test_xclingos_layout_falls_back_on_the_conflict():
    assert ":- a." in run("--format=xclingo", stdin="a. :- a.").stdout

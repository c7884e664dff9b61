"""A user's script, written against release 1.0.0, that uses every name, argument and attribute of its docs/api.md.

Later releases must run it as it is. It writes files into the folder that it runs in, and pins no wording.
"""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from clingo import Control, Function, MessageCode, Number

import xexplain
from xexplain import (
    Answer,
    CaseResult,
    Conflict,
    Document,
    Explainer,
    Explanation,
    InputError,
    Interrupted,
    Node,
    NoExplanation,
    Proof,
    VerificationError,
    WhyNot,
    XexplainError,
    explain_batch,
)

PROGRAMS = Path(__file__).resolve().parent / "programs"
FORMATS = ("text", "json", "dot", "html", "facts", "xclingo")
WET = "rain. hose. tap :- hose.\n%!label sky\nwet :- rain.\nwet :- tap.\n#show wet/0."


def raises(kind, action, *arguments, **keywords):
    try:
        action(*arguments, **keywords)
    except kind as error:
        assert isinstance(error, XexplainError) and error.message in str(error)
        return error
    raise AssertionError(f"{kind.__name__} was not raised")


def explainer_of(text, *arguments, **options):
    explainer = Explainer(arguments=["--warn=none", *arguments], **options)
    explainer.add(text)
    return explainer


def answer_of(text, *arguments, **options):
    *_, answer = explainer_of(text, *arguments, **options).solve()
    return answer


def program(name):
    return (PROGRAMS / name).read_text()


def write(name, text):
    Path(name).write_text(text)
    return name


def loading_and_solving():
    explainer = Explainer(["-n", "0"])
    explainer.load(write("a.lp", "{ a }."), Path(write("b.lp", "b :- a.")))
    error = raises(InputError, explainer.add, "lost.\nc :- .. d.")
    assert (error.file.startswith("<string-"), error.line, error.column) == (True, 2, 6)
    assert sorted(sorted(answer) for answer in explainer.solve()) == [[], ["a", "b"]]
    assert explainer.result == "SATISFIABLE" and explainer.statistics
    assert [sorted(answer) for answer in explainer.solve(assumptions=[(Function("a"), True)])] == [["a", "b"]]
    explainer.add(":- a.")
    assert [list(answer) for answer in explainer.solve()] == [[]]
    assert explainer.conflict() is None and isinstance(explainer.control, Control)

    warnings = []
    explainer = Explainer(logger=lambda code, message: warnings.append((code, message)))
    explainer.add("p :- nowhere.")
    list(explainer.solve())
    assert warnings[0][0] == MessageCode.AtomUndefined and "nowhere" in warnings[0][1]


def own_control():
    class Context:
        def double(self, number):
            return Number(2 * number.number)

    seen = []

    def rewrite(statement, add):
        seen.append(statement)
        add(statement)

    control = Control()
    explainer = Explainer(control=control, rewrite=rewrite)
    explainer.add("#external alarm.")
    explainer.add("step", ["t"], "ring(@double(t)) :- alarm.")
    explainer.ground(parts=[("base", []), ("step", [Number(2)])], context=Context())
    control.assign_external(Function("alarm"), True)
    answers = []
    control.solve(on_model=lambda model: answers.append(explainer.answer(model=model)))
    explanation = answers[0].explain("ring(4)")
    assert explainer.control is control and seen
    assert (explanation["ring(4)"].parameters, explanation["alarm"].kind) == ({"t": "2"}, "external")


def feeding_and_documents():
    explainer = explainer_of("{ a }. b :- a.")
    assert explainer.feed(model=["a", Function("b")]).explain("b")["a"].kind == "choice"
    assert sorted(explainer.feed(write("model.lp", "a. b."))) == ["a", "b"]
    raises(VerificationError, explainer.feed, ["b"])

    explainer = explainer_of(WET)
    text = explainer.render(format="json", explanations=0, count=True, why_not=["dry"], conflict=True)
    document = Document.loads(text=text)
    assert document == Document.load(path=write("saved.json", text))
    (answer,) = document.answers
    assert (len(answer.explanations), answer.count, answer.why_not[0].atom) == (2, "2", "dry")
    explainer.verify(document=document)
    explainer.verify("saved.json")
    raises(VerificationError, explainer_of("wet.").verify, document)
    raises(InputError, Document.loads, "[1]")
    assert "wet" in explainer.render()
    assert explainer.render("xclingo", print_models=True) != explainer.render("xclingo", print_models=False)
    assert Document.loads(explainer_of(":- not a.").render("json")).conflict
    assert not Document.loads(explainer_of(":- not a.").render("json", conflict=False)).conflict


def options():
    assert answer_of(WET, explain="tap").explain().roots == ("tap",)
    assert not answer_of(program("loop.lp"), semantics="supported").stable
    assert explainer_of(":- not a.", budget=5).conflict().minimal
    raises(InputError, explainer_of, "#script (python)\nx = 1\n#end.", scripts=False)
    raises(InputError, Explainer, engine="steam")

    def both(check, text=WET, **option):
        """The option has its effect, given to the explainer or to one question."""
        assert check(answer_of(text, **option), {}), option
        assert check(answer_of(text), option), option

    no_sky = write("no-sky.lp", ':- f(L,_), name(L,"sky").')
    both(lambda answer, o: len(answer.explain(**o).roots) == 4, explain_all=True)
    both(lambda answer, o: "rain" in answer.explain(**o) and answer.explain(**o).cost, prefer="size")
    both(lambda answer, o: len(list(answer.explanations(**o))) == 2, engine="asp")
    both(lambda answer, o: answer.count("p", **o) == 1, "q. p :- q. p :- q, not r.", distinct="text")
    both(lambda answer, o: "hose" not in answer.explain("tap", **o).render(), auto_tracing="none")
    both(lambda answer, o: "a1" not in str(answer.explain("a3", **o)), "a1. a2 :- a1. a3 :- a2.", depth=1)
    both(lambda answer, o: answer.explain("tap", **o)["hose"].muted, mute="hose/0")
    both(lambda answer, o: ["tap" in each for each in answer.explanations(**o)] == [True], extensions=[no_sky])
    both(lambda answer, o: answer.why_not("dry", **o).possible is False, time_limit=100)
    raises(NoExplanation, answer_of(WET).explain, "wet", extensions=write("none.lp", ":- f(_,_)."))
    pigeons = explainer_of("1 { in(P,1..14) } 1 :- P = 0..14. :- in(P,H), in(Q,H), P < Q.", time_limit=0.05)
    raises(Interrupted, list, pigeons.solve())


def answers():
    answer = answer_of(WET + ":~ rain. [3]")
    assert isinstance(answer, Answer)
    assert (answer.number, list(answer.atoms), list(answer.cost), answer.stable) == (1, ["wet"], [3], True)
    assert sorted(answer.model) == ["hose", "rain", "tap", "wet"] and list(answer) == ["wet"]
    assert "tap" in answer and Function("tap") in answer and "dry" not in answer
    assert sorted(answer.explain(Function("tap"), "wet/0").roots) == ["tap", "wet"]
    assert next(answer.explanations("wet")) == answer.explain("wet") and answer.count("wet") == 2
    error = raises(NoExplanation, answer.explain, "dry")
    assert (error.file, error.line, error.column) == (None, None, None)
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(answer.count).result() == 2
    (found,) = json.loads(answer.render("json", "wet", explanations=2, count=True, why_not="dry", depth=5))["answers"]
    assert (len(found["explanations"]), found["count"], len(found["why_not"])) == (2, "2", 1)
    assert "wet" in answer.render() and "wet" in answer.render(format="dot")


def displays(result, kind, atom):
    assert isinstance(result, kind) and atom in str(result) and atom in result._repr_html_()
    assert all(result.render(format=format) for format in FORMATS)
    assert str(pickle.loads(pickle.dumps(result))) == str(result)


def explanations_and_nodes():
    explainer = Explainer(["--warn=none"])
    explainer.load(write("shop.lp", program("shop.lp")))
    *_, answer = explainer.solve()
    explanation = answer.explain("total(7)", "tipped", auto_tracing="all")
    displays(explanation, Explanation, "buy(fig)")
    assert sorted(explanation.roots) == ["tipped", "total(7)"] and explanation.cost == ()
    order = [node.atom for node in explanation]
    assert order == [node.atom for node in explanation.nodes] and order.index("open") < order.index("buy(fig)")
    assert "open" in explanation and Function("open") in explanation and "cash" not in explanation
    assert explanation["secret(fig)"].muted and explanation[Function("tipped")].muted_body

    proof = explanation.proof(atom="buy(fig)")
    displays(proof, Proof, "buy(fig)")
    assert (proof.atom, proof.node) == ("buy(fig)", explanation["buy(fig)"])
    assert sorted(premise.node.atom for premise in proof.premises) == ["item(fig,3)", "open"]
    assert [node.atom for node in proof][2:] == ["buy(fig)"]

    node = explanation["total(7)"]
    assert isinstance(node, Node) and (node.atom, node.kind, node.label) == ("total(7)", "rule", "sum")
    assert (node.file, node.line, node.column, node.end_line) == ("shop.lp", 15, 1, 17)
    assert node.instance != proof.node.instance and "buy(nut)" in node.premises
    assert (node.bindings, node.parameters, node.text) == ({"S": "7"}, {}, ("the total is 7",))
    assert (node.muted, node.muted_body) == (False, False)
    (void,) = (condition for condition in node.conditions if condition.literal == "not void")
    assert (str(void), void.text) == ("not void", ("the sale stands",)) and "void" in void.reading
    total, few = node.aggregates
    assert (total.function, total.value, total.bounds, total.sign, few.sign) == ("#sum", "7", ("= 7",), "", "not")
    (fig,) = (element for element in total.elements if element.terms == "3,fig")
    assert (sorted(fig.atoms), fig.conditions, fig.used) == (["buy(fig)", "item(fig,3)"], ("not free(fig)",), True)


def why_not():
    answer = answer_of(program("shop.lp"), auto_tracing="all")
    found = answer.why_not(atom=Function("carried"))
    displays(found, WhyNot, "carried")
    assert (found.atom, found.holds, found.possible, found.note) == ("carried", False, True, None)
    (blocked,) = found.blocked
    assert (blocked.file, blocked.line, blocked.end_line, blocked.label) == ("<string-1>", 12, 12, "<string-1>:12")
    assert (blocked.bindings, blocked.reason, blocked.instead, blocked.external) == ({}, "body", (), False)
    (failure,) = blocked.failed
    assert (failure.literal, failure.missing, failure.present) == ("bag", ("bag",), ()) and "bag" in failure.reading
    absence = found.absences["bag"]
    assert (absence.atom, absence.text, absence.omitted, absence.cut) == ("bag", (), 0, False)
    assert absence.blocked[0].reason == "not_chosen"
    witness = found.witness
    assert (sorted(witness.add), witness.remove, witness.choices) == (["bag", "carried"], (), ("bag",))
    assert (witness.cost, witness.nearest) == ((3,), True)

    found = answer.why_not("rich")
    assert (found.possible, found.witness) == (False, None) and isinstance(found.conflict, Conflict)
    assert [member.line for member in found.conflict] == [8]
    assert answer.why_not("card").blocked[0].instead == ("cash",)
    assert answer.why_not("sale").blocked[0].external
    assert answer_of("n(1). p :- n(X), q(X).").why_not("p").blocked[0].given == ("n(1)",)
    assert [sorted(loop) for loop in answer_of("p :- q. q :- p.").why_not("p").loops] == [["p", "q"]]
    assert "receipt" in answer.why_not("reciept").suggestion
    found = answer.why_not("cash")
    assert found.holds and isinstance(found.proofs, Explanation) and "cash" in found.proofs


def conflicts():
    conflict = explainer_of(program("clash.lp")).conflict()
    displays(conflict, Conflict, "ann")
    assert conflict and (len(conflict), conflict.minimal, conflict.note) == (1, True, None)
    member = conflict[0]
    assert (member.kind, member.file, member.line, member.end_line) == ("constraint", "<string-1>", 4, 4)
    assert (member.bindings, member.text) == ({"G": "ann"}, ("ann must be welcome",)) and "welcome(ann)" in member.rule
    assert "guest(ann)" in [fact.atom for fact in member.facts] and member.why_not[0].atom == "welcome(ann)"
    conflict = explainer_of(program("seats.lp")).conflict()
    assert [member.kind for member in conflict] == ["bound", "bound", "constraint"]
    assert sorted(conflict[-1].atoms) == ["sits(ann,1)", "sits(bo,1)"]
    assert not answer_of("{ a }. :~ a. [1]").why_not("a").conflict


def batches():
    encoding = write("encoding.lp", "ok :- n(k). ok :- n(k), not no. :- n(0).")
    with ThreadPoolExecutor(1) as executor:
        results = explain_batch(
            encoding=encoding,
            cases={"good": "n(1).", "bad": "n(", "none": "n(0)."},
            arguments=["-c", "k=1"],
            explanations=0,
            count=True,
            why_not=["no"],
            conflict=False,
            results="results.jsonl",
            workers=1,
            executor=executor,
            explain="ok",
            time_limit=100,
        )
        found = {result.case: result for result in results}
    good, bad = found["good"], found["bad"]
    assert isinstance(good, CaseResult) and isinstance(good, Document) and good.job == bad.job
    assert (good.status, good.error, bad.status) == ("ok", None, "error") and bad.error and "no" in good.warnings[0]
    assert (len(good.answers[0].explanations), good.answers[0].count, good.answers[0].why_not[0].atom) == (2, "2", "no")
    assert found["none"].result == "UNSATISFIABLE" and not found["none"].conflict
    assert len(Path("results.jsonl").read_text().splitlines()) == 3
    assert [result.case for result in explain_batch(encoding, [write("case.lp", "n(k).")])] == ["case.lp"]


if __name__ == "__main__":
    assert int(xexplain.__version__.partition(".")[0]) >= 1
    loading_and_solving()
    own_control()
    feeding_and_documents()
    options()
    answers()
    explanations_and_nodes()
    why_not()
    conflicts()
    batches()

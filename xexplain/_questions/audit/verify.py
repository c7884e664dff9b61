"""A saved document in; out what of it was checked against the program and what was not, or else its first fault."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence

from pydantic import BaseModel

from ... import _document
from ..._base import deadline, native, progress
from ..._base.records import NamedTuple
from ..._base.words import counted, listed
from ..._errors import InputError, VerificationError
from ..._program.answer_set import AnswerSet
from ..._program.solving import Increments
from ..context import Context
from .absences import check_absences, claimed_in, proofs_of
from .audit import Audit, Graph, claimed_by
from .completion import known_solver
from .conflicts import are_inputs, check_conflict, check_conflicts, check_repairs
from .edited import check_input_sets, check_reasons, check_ways
from .fed import assignment_symbols, parse_atoms
from .findings import check_difference, check_possible, check_varies, check_why
from .model import check_support
from .statements import check_alternatives, check_cost_items, check_rule, cost_tuples
from .verdict import Record, Unchecked, confirm, require

_CLINGOS = ("Solver", "Input", "Call", "Result", "Models", "Calls", "Time", "Bounds", "Threads", "Winner", "Stats")
"""The keys that `--outf=2` adds for clingo's own tools."""

_TRUSTED = {"hints": "hints", "what_if": "how the edited program differs from the unedited one"}


class VerifyQuestion(NamedTuple):
    """Whether a saved document holds. It raises `VerificationError`, or its result says what was checked."""

    source: str | os.PathLike[str] | _document.Document

    def ask(self, context: Context) -> Iterator[str]:
        source, unchecked = self.source, Unchecked(context.budget)
        name = None if isinstance(source, _document.Document) else os.fsdecode(source)
        model = source if isinstance(source, _document.Document) else _document.Document.load(source)
        document = model.model_dump(exclude_unset=True, by_alias=True)
        try:
            with progress.stage("audit"):
                _verify(context, document, unchecked)
        except VerificationError as error:
            edited = "\n  the document was made with --what-if, which --verify needs too" * ("what_if" in document)
            raise VerificationError(error.message + edited, error.file or name, error.line) from None
        if unknown := sorted(set(_unknown_keys(model)).difference(_CLINGOS)):
            unchecked.add(f"fields that this release does not know: {listed(unknown)}")
        yield "\n".join([_checked(document), *[f"  not checked: {claim}" for claim in unchecked.claims]])


def _unknown_keys(model: BaseModel) -> Iterator[str]:
    stack: list[object] = [model]
    while stack:
        value = stack.pop()
        if isinstance(value, list):
            stack += value if value and not isinstance(value[0], str) else ()
        elif isinstance(value, BaseModel):
            yield from value.model_extra or ()
            stack += value.aggregates if isinstance(value, _document.Node) else vars(value).values()


def _checked(document: Record) -> str:
    if document["result"] == "UNSATISFIABLE":
        return "there is no answer set" + (", and the conflict is one" if document.get("conflict") else "")
    graphs = [graph for answer in document["answers"] for graph in answer["explanations"]]
    counts = {"answer": document["answers"], "explanation": graphs, "step": [n for g in graphs for n in g["nodes"]]}
    return ", ".join(counted(len(items), noun) for noun, items in counts.items())


def _verify(context: Context, document: Record, unchecked: Unchecked) -> None:
    require(document, "semantics exhausted interrupted", "the document")
    program, answers, result = context.snapshotter.program, document["answers"], document["result"]
    increments = Increments(program, context.snapshotter.ground) if program.incmode and not program.calls else None
    stable, cyclic = document["semantics"] == "stable", document["semantics"] == "supported"
    confirm(result != "UNSATISFIABLE" or not answers, "the document", "it says UNSATISFIABLE, but has an answer")
    confirm(
        result == "UNSATISFIABLE" or not document.get("conflict"),
        "the document",
        f"it says {result}, but has a conflict",
    )
    audit: Audit | None = None
    models: list[AnswerSet] = []
    for number, answer in enumerate(answers, answers[0]["number"] if answers else 1):
        confirm(answer["number"] == number > 0, f"answer {answer['number']}", "it is out of order")
        while increments and increments.step < answer.get("call", 1):
            deadline.check()
            increments.advance()
            audit = None
        audit = audit or Audit(context, unchecked, cyclic)
        models = [*models[:1], _check_answer(answer, document, audit, models[:1])]
    if result == "UNSATISFIABLE":
        if increments or not stable:
            raise InputError("a verdict of no answer set can be checked only for one call, and stable models")
        audit = Audit(context, unchecked, cyclic)
        confirm(not audit.oracle.possible(), "the document", "it says UNSATISFIABLE, but the program has an answer set")
        if document.get("conflict"):
            require(document, "conflict_minimal conflict_note", "the document")
        check_conflict(document, (), audit, "the conflict")
        conflicts, repairs = document.get("conflicts") or [], document.get("repairs") or []
        if are_inputs([*conflicts, *repairs]):
            check_input_sets(conflicts, repairs, audit)
        else:
            check_conflicts(conflicts, audit)
            check_repairs(repairs, audit)
    elif result != "UNKNOWN" and not answers:
        raise VerificationError(f"the document says {result}, but has no answer")
    elif result == "OPTIMUM FOUND" and audit and stable and models[-1].cost:
        with unchecked.unless_quick("that the last answer is optimal"):
            cheaper = audit.oracle.cheaper(models[-1].cost)
            confirm(not cheaper, "the document", "it says OPTIMUM FOUND, but some answer set is cheaper than its last")
    elif result == "OPTIMUM FOUND":
        confirm(
            not stable or answers[-1].get("theory_cost"), "the document", "it says OPTIMUM FOUND, but there is no cost"
        )
        unchecked.add("that the last answer is optimal")
    elif document["exhausted"]:
        unchecked.add("that there are no further answers")
    if not document.keys().isdisjoint(("varies", "how", "reasons")):
        _check_program(document, audit or Audit(context, unchecked, cyclic))
    for key, claim in _TRUSTED.items():
        if document.get(key):
            unchecked.add(claim)


def _check_program(document: Record, audit: Audit) -> None:
    """The findings that are about no one answer."""
    if document["semantics"] != "stable":
        audit.unchecked.add("ways, reasons and what varies, under another semantics than stable models")
        return
    if document.get("varies") is not None:
        check_varies(document, audit)
    if document.get("how"):
        check_ways(document["how"], audit)
    if document.get("reasons"):
        check_reasons(document["reasons"], audit)


def _check_answer(saved: Record, document: Record, audit: Audit, first: Sequence[AnswerSet]) -> AnswerSet:
    where = f"answer {saved['number']}"
    require(saved, "cost", where)
    alone = not (saved["atoms"] or saved["cost"] or saved.get("hidden") is not None)
    findings = [(finding, f"{where}, why not {finding['atom']}") for finding in saved.get("why_not", ())]
    graphs: list[Graph] = []
    for number, graph in enumerate(saved["explanations"], 1):
        require(graph, "cost", here := f"{where}, explanation {number}")
        graphs.append((here, graph["roots"], graph["nodes"]))
        if graph["cost"]:
            audit.unchecked.add("the costs of explanations")
    graphs += [proofs_of(*each) for each in findings]
    graphs += [(f"{where}, why {w['atom']}", [w["atom"]], w["proof"]) for w in saved.get("why", ()) if w.get("proof")]
    if terms := saved.get("shown_terms"):
        graphs.append((f"{where}, its shown terms", terms["roots"], terms["nodes"]))
    answer = _some_model(saved, audit, where) if alone else _model(saved, audit, where)
    audit.check_graphs(graphs, answer, partial=alone)
    if not alone:
        _check_heading(saved, answer, document, audit, where)
    for finding, here in findings:
        check_absences(finding, answer, audit, here, partial=alone)
        check_possible(finding, answer if answer.stable and not alone else None, audit, here)
    if not alone:
        _check_findings(saved, answer, first, audit, where)
    if any(saved.get(key) is not None for key in ("count", "count_at_least", "count_at_most")):
        audit.unchecked.add("the number of explanations")
    return answer


def _check_findings(saved: Record, answer: AnswerSet, first: Sequence[AnswerSet], audit: Audit, where: str) -> None:
    for finding in saved.get("why", ()) if answer.stable else ():
        check_why(finding, answer, audit, f"{where}, why {finding['atom']}")
    if saved.get("cost_items") is not None:
        check_cost_items(saved["cost_items"], cost_tuples(answer, audit), audit, f"{where}, its cost")
    if saved.get("difference") and first:
        check_difference(saved["difference"], first[0], answer, audit, f"{where}, its difference")
    for check in saved.get("rules") or ():
        check_rule(check, answer, audit, where)
    check_alternatives(saved.get("alternatives") or {}, answer, audit, where)


def _model(saved: Record, audit: Audit, where: str) -> AnswerSet:
    require(saved, "hidden call stable", where)
    confirm(saved["hidden"] is not None, where, "its hidden atoms are missing")
    fed = native.handles(parse_atoms([*saved["atoms"], *saved["hidden"]]))
    if saved["stable"]:
        showing = audit.auditor.showing
        fed += [atom for atom, literal in showing.variant.domain.items() if literal < 0 and atom not in showing.always]
    values = assignment_symbols(saved.get("assignment") or {}, None)
    if values and not known_solver(audit.state):
        audit.unchecked.add("the assignment, which needs --theory=clingo-dl or --theory=clingcon")
    if saved.get("theory_cost") is not None:
        audit.unchecked.add("the theory's cost")
    return audit.auditor.model(fed, where, True, values)


def _some_model(saved: Record, audit: Audit, where: str) -> AnswerSet:
    """A result that was rendered alone does not say of which answer set it speaks. One that fits it is found."""
    audit.unchecked.add("the answer set itself, which the document does not give, and findings that need it")
    literals = claimed_by(node for graph in saved["explanations"] for node in graph["nodes"])
    literals += [literal for finding in saved.get("why_not", ()) for literal in claimed_in(finding)]
    found = audit.oracle.variant.solve(audit.oracle.assumed(literals))
    if not isinstance(found, AnswerSet):
        atoms = [node["atom"] for graph in saved["explanations"] for node in graph["nodes"]]
        return audit.auditor.model(native.handles(parse_atoms(atoms)), where)
    found.stable = True
    return found


def _check_heading(saved: Record, answer: AnswerSet, document: Record, audit: Audit, where: str) -> None:
    """The model is of the kind that the document says, shows its atoms, and has its cost."""
    if not answer.stable:
        check_support(answer, audit.cyclic, where)
    if answer.stable != saved["stable"]:
        raise VerificationError(f"{where} is {'not ' * saved['stable']}a stable model, but the document says otherwise")
    if not answer.stable:
        return
    result, stable = document["result"], document["semantics"] == "stable"
    odd = set(saved["atoms"]).symmetric_difference(answer.shown)
    confirm(not odd, where, f"the document and the program differ on whether {min(odd, default='')} is shown")
    if answer.cost and not saved["cost"] and result != "OPTIMUM FOUND":
        audit.unchecked.add("the cost, which the document leaves out as under --opt-mode=ignore")
        answer.cost = ()
    elif saved["cost"] != list(answer.cost) and (stable or _levels(saved["cost"]) != _levels(answer.cost)):
        raise VerificationError(f"{where} has the cost {list(answer.cost)}, but the document says {saved['cost']}")


def _levels(cost: Sequence[int]) -> list[int]:
    """The levels that cost anything. Under another semantics more is grounded, so there can be further ones."""
    return [level for level in cost if level]

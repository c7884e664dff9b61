"""Checks one saved answer, and all that the document says of it."""

from __future__ import annotations

from collections.abc import Sequence

from ..._base import native
from ..._errors import VerificationError
from ..._program.answer_set import AnswerSet
from ..._semantics.goals import is_comparison
from .absences import check_absences, claimed_in, proofs_of
from .audit import Audit, Graph, claimed_by
from .completion import known_solver
from .fed import assignment_symbols, parse_atoms
from .findings import check_difference, check_possible, check_why
from .model import check_support
from .statements import check_alternatives, check_cost_items, check_rule, cost_tuples
from .verdict import Record, confirm, require


def check_answer(saved: Record, document: Record, audit: Audit, first: Sequence[AnswerSet]) -> AnswerSet:
    """`first` has the model of the document's first answer, if this is a later one."""
    where = f"answer {saved['number']}"
    require(saved, "cost", where)
    saved = _without_variables(saved, audit)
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


def _without_variables(saved: Record, audit: Audit) -> Record:
    """An answer less what it says of a theory's variables, and of what is best by that solver's own objective."""
    why, why_not, priced = saved.get("why", []), saved.get("why_not", []), saved.get("theory_cost") is not None
    compared = [each["atom"] for each in why_not if is_comparison(each["atom"])]
    kept = {
        "why": [each for each in why if not (priced or each.get("variable") or each["atom"] in compared)],
        "why_not": [{**each, "best": None} if priced else each for each in why_not if each["atom"] not in compared],
    }
    if (why, why_not) != (kept["why"], kept["why_not"]) or saved.get("theory_conditions"):
        audit.unchecked.add("the limits of a theory's variables, their chains, and what is best by its objective")
    return {**saved, **kept}


def _check_findings(saved: Record, answer: AnswerSet, first: Sequence[AnswerSet], audit: Audit, where: str) -> None:
    for finding in saved.get("why", ()) if answer.stable else ():
        check_why(finding, answer, audit, f"{where}, why {finding['atom']}")
    if saved.get("cost_items") is not None:
        check_cost_items(saved["cost_items"], cost_tuples(answer, audit), audit, f"{where}, its cost")
    if saved.get("difference") and first:
        check_difference(saved["difference"], first[0], answer, audit, f"{where}, its difference")
    elif (saved.get("difference") or {}).get("predicates") is not None:
        audit.unchecked.add("the changes from the plan, which the document does not have")
    for check in saved.get("rules") or ():
        check_rule(check, answer, audit, where)
    check_alternatives(saved.get("alternatives") or {}, answer, audit, where)


def _model(saved: Record, audit: Audit, where: str) -> AnswerSet:
    require(saved, "hidden call stable", where)
    confirm(saved["hidden"] is not None, where, "its hidden atoms are missing")
    fed = native.handles(parse_atoms([*saved["atoms"], *saved["hidden"]]))
    if saved["stable"]:
        showing = audit.auditor.showing
        fed += [
            atom
            for atom, literal in showing.variant.domain.literals.items()
            if literal < 0 and atom not in showing.always
        ]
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
    found = audit.oracle.variant.some_answer(audit.oracle.assumed(literals))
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

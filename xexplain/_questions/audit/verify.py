"""Checks a saved document against the program: each model, each step of each graph, and a verdict of no answer set."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from ... import _document
from ..._base import native
from ..._errors import InputError, VerificationError
from ..._program.answer_set import AnswerSet
from ..._program.solving import Increments
from ..._render.captions import counted
from ..._search.prover import Prover
from ..._semantics.body import Evaluator
from ..._variants.switches import Relaxed, RelaxedRules
from ..absence.blocked import pattern_of
from ..conflict.members import Members
from .fed import parse_atoms
from .model import Auditor, check_support
from .steps import Steps

if TYPE_CHECKING:
    from ..._session import Session


def verify(session: Session, source: str | os.PathLike[str] | _document.Document) -> str:
    """Raise `VerificationError`, or say what was checked."""
    name = None if isinstance(source, _document.Document) else os.fsdecode(source)
    document = source if isinstance(source, _document.Document) else _document.Document.load(source)
    program = session.program
    increments = Increments(program, session.ground) if program.incmode and not program.calls else None
    auditor: Auditor | None = None
    with session.monitor.stage("audit"):
        for answer in document.answers:
            while increments and increments.step < answer.call:
                session.monitor.check()
                increments.advance()
                auditor = None
            auditor = auditor or Auditor(session, "a document")
            _check_answer(session, auditor, answer, document.semantics, name)
        if document.result == "UNSATISFIABLE":
            if increments or document.semantics != "stable":
                raise InputError("a verdict of no answer set can be checked only for one call, and stable models", name)
            _check_conflict(session, document, name)
        elif document.result != "UNKNOWN" and not document.answers:
            raise VerificationError(f"the document says {document.result}, but has no answer", name)
    graphs = [graph for answer in document.answers for graph in answer.explanations]
    if document.result == "UNSATISFIABLE":
        return "there is no answer set" + (", and the conflict is one" if document.conflict else "")
    steps = sum(len(graph.nodes) for graph in graphs)
    return ", ".join(
        [counted(len(document.answers), "answer"), counted(len(graphs), "explanation"), counted(steps, "step")]
    )


def _check_answer(
    session: Session, auditor: Auditor, saved: _document.Answer, semantics: str, name: str | None
) -> None:
    where, whole = f"answer {saved.number}", saved.hidden is not None
    true = saved.hidden if saved.hidden is not None else [n.atom for graph in saved.explanations for n in graph.nodes]
    fed = native.handles(parse_atoms([*saved.atoms, *true], name))
    if whole and saved.stable:
        showing = auditor.showing
        fed += [atom for atom, literal in showing.domain.items() if literal < 0 and atom not in showing.always]
    answer = auditor.model(fed, where, whole)
    cyclic = semantics == "supported"
    steps = Steps(Prover(answer, session.options._replace(semantics=semantics), None), cyclic)
    for number, graph in enumerate(saved.explanations, 1):
        steps.check(graph.roots, graph.nodes, f"{where}, explanation {number}")
    for finding in saved.why_not:
        _check_why_not(finding, answer, steps, f"{where}, why not {finding.atom}")
    if not answer.stable:
        check_support(answer, cyclic, where)
    if answer.stable != saved.stable:
        raise VerificationError(
            f"{where} is {'' if answer.stable else 'not '}a stable model, but the document says otherwise", name
        )
    if answer.stable and set(saved.atoms) != set(answer.shown) and "hidden" in saved.model_fields_set:
        odd = min(set(saved.atoms) ^ set(answer.shown))
        raise VerificationError(f"{where}: the document and the program differ on whether {odd} is shown", name)
    if answer.stable and saved.cost and saved.cost != list(answer.cost):
        raise VerificationError(f"{where} has the cost {list(answer.cost)}, but the document says {saved.cost}", name)


def _check_why_not(finding: _document.WhyNot, answer: AnswerSet, steps: Steps, where: str) -> None:
    nodes = [cause for cause in finding.causes if isinstance(cause, _document.TrueCause)]
    steps.check([node.atom for node in nodes], nodes, where)
    claims: list[_document.WhyNot | _document.FalseCause] = [finding]
    for cause in claims + [cause for cause in finding.causes if isinstance(cause, _document.FalseCause)]:
        if bool(cause.atom and Evaluator(answer).matches(pattern_of(cause.atom), {})) != cause.holds:
            raise VerificationError(f"{where}: {cause.atom} is {'false' if cause.holds else 'true'} in the model")


def _check_conflict(session: Session, document: _document.Document, name: str | None) -> None:
    showing = Auditor(session, "a document").showing
    if showing.first(()):
        raise VerificationError("the document says UNSATISFIABLE, but the program has an answer set", name)
    if not document.conflict:
        return
    copied = showing.rule_index, showing.scenario, showing.spell
    copy = RelaxedRules(*copied, None) if any(m.kind == "rule" for m in document.conflict) else Relaxed(*copied)
    members = Members(copy, session.options)
    lines, known = {member.line for member in document.conflict}, {}
    for literal in copy.breaches:
        site = copy.breach(literal).site
        if (site and site.statement.line) in lines:
            real = members.describe(literal)
            known[real.kind, real.line, real.rule] = literal
    for member in document.conflict:
        if (member.kind, member.line, member.rule) not in known:
            problem = f"the conflict has a {member.kind} that the program has not: {member.rule}"
            raise VerificationError(problem, member.file, member.line)
    if copy.first([-known[member.kind, member.line, member.rule] for member in document.conflict]):
        raise VerificationError("the members of the conflict can all hold together", name)

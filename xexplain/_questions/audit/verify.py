"""Checks a saved document against the program: each model, each step of each graph, and a verdict of no answer set."""

from __future__ import annotations

import os
from collections.abc import Iterator

from ... import _document
from ..._base import deadline, native, progress
from ..._base.records import NamedTuple
from ..._base.words import counted
from ..._errors import InputError, VerificationError
from ..._program.answer_set import AnswerSet
from ..._program.solving import Increments
from ..._search.prover import Prover
from ..._semantics.body import Evaluator
from ..._semantics.patterns import pattern_of
from ..._variants.switches import REQUIREMENTS, RULES
from ..._variants.variant import Variant
from ..conflict.members import Members
from ..context import Context
from .fed import parse_atoms
from .model import Auditor, check_support
from .steps import Steps


class VerifyQuestion(NamedTuple):
    """Whether a saved document holds. It raises `VerificationError`, or its result says what was checked."""

    source: str | os.PathLike[str] | _document.Document

    def ask(self, context: Context) -> Iterator[str]:
        source = self.source
        if isinstance(source, _document.Document):
            yield _verify(context, source, None)
        else:
            yield _verify(context, _document.Document.load(source), os.fsdecode(source))


def _verify(context: Context, document: _document.Document, name: str | None) -> str:
    program = context.snapshotter.program
    increments = Increments(program, context.snapshotter.ground) if program.incmode and not program.calls else None
    auditor: Auditor | None = None
    with progress.stage("audit"):
        for answer in document.answers:
            while increments and increments.step < answer.call:
                deadline.check()
                increments.advance()
                auditor = None
            auditor = auditor or Auditor(context, "a document")
            _check_answer(auditor, answer, document.semantics, name)
        if document.result == "UNSATISFIABLE":
            if increments or document.semantics != "stable":
                raise InputError("a verdict of no answer set can be checked only for one call, and stable models", name)
            _check_conflict(context, document, name)
        elif document.result != "UNKNOWN" and not document.answers:
            raise VerificationError(f"the document says {document.result}, but has no answer", name)
    graphs = [graph for answer in document.answers for graph in answer.explanations]
    if document.result == "UNSATISFIABLE":
        return "there is no answer set" + (", and the conflict is one" if document.conflict else "")
    steps = sum(len(graph.nodes) for graph in graphs)
    return ", ".join(
        [counted(len(document.answers), "answer"), counted(len(graphs), "explanation"), counted(steps, "step")]
    )


def _check_answer(auditor: Auditor, saved: _document.Answer, semantics: str, name: str | None) -> None:
    where, whole = f"answer {saved.number}", saved.hidden is not None
    true = saved.hidden if saved.hidden is not None else [n.atom for graph in saved.explanations for n in graph.nodes]
    fed = native.handles(parse_atoms([*saved.atoms, *true], name))
    if whole and saved.stable:
        showing = auditor.showing
        fed += [atom for atom, literal in showing.variant.domain.items() if literal < 0 and atom not in showing.always]
    answer = auditor.model(fed, where, whole)
    cyclic = semantics == "supported"
    steps = Steps(Prover(answer, cyclic), cyclic)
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


def _check_conflict(context: Context, document: _document.Document, name: str | None) -> None:
    auditor = Auditor(context, "a document")
    if isinstance(auditor.showing.variant.solve(), AnswerSet):
        raise VerificationError("the document says UNSATISFIABLE, but the program has an answer set", name)
    if not document.conflict:
        return
    variant = Variant(auditor.state, *(RULES if any(m.kind == "rule" for m in document.conflict) else REQUIREMENTS))
    members = Members(variant, context.options)
    lines, known = {member.line for member in document.conflict}, {}
    for switch in variant.switches:
        site = variant.switch(switch).site
        if (site and site.statement.line) in lines:
            real = members.describe(switch)
            known[real.kind, real.line, real.rule] = switch
    for member in document.conflict:
        if (member.kind, member.line, member.rule) not in known:
            problem = f"the conflict has a {member.kind} that the program has not: {member.rule}"
            raise VerificationError(problem, member.file, member.line)
    if isinstance(variant.solve([known[m.kind, m.line, m.rule] for m in document.conflict]), AnswerSet):
        raise VerificationError("the members of the conflict can all hold together", name)

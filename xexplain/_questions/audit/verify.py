"""Checks a saved document against the program, and says what was checked or where its first fault is."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from pydantic import BaseModel

from ... import _document
from ..._base import deadline, progress
from ..._base.records import NamedTuple
from ..._base.terms import STRING, unquote
from ..._base.words import counted, listed
from ..._errors import InputError, VerificationError
from ..._program.answer_set import AnswerSet
from ..._program.program import Program
from ..._program.solving import Increments
from ..context import Context
from .answers import check_answer
from .audit import Audit
from .conflicts import NOT_AT_ALL, are_inputs, check_conflict, check_conflicts, check_repairs
from .edited import check_input_sets, check_reasons, check_ways
from .findings import check_varies
from .verdict import Record, Unchecked, confirm, require

_CLINGOS = ("Solver", "Input", "Call", "Result", "Models", "Calls", "Time", "Bounds", "Threads", "Winner", "Stats")
"""The keys that `--outf=2` adds for clingo's own tools."""

_TRUSTED = {"hints": "hints", "what_if": "how the edited program differs from the unedited one"}
_TRUSTED |= {"tests": "tests and their coverage", "against": "the comparison of two versions", "fix": "the fixes"}
_TRUSTED |= {"changes": "the changes that were in force"}
_TRUSTED |= {"available": "which atoms are available", "goals": "what the conflict has to do with a goal"}
_TRUSTED |= {"profile": "the profile"}


_KEYS = ("text", "sentences", "rule_text", "opposite")
"""Lists under these keys, or in objects under them, hold sentences."""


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
            edited += "\n  the document was saved with changes in force, which the files lack" * ("changes" in document)
            raise VerificationError(error.message + edited, error.file or name, error.line) from None
        if unknown := sorted(set(_unknown_keys(model)).difference(_CLINGOS)):
            unchecked.add(f"fields that this release does not know: {listed(unknown)}")
        yield "\n".join([_checked(document, unchecked), *[f"  not checked: {claim}" for claim in unchecked.claims]])


def _unknown_keys(model: BaseModel) -> Iterator[str]:
    stack: list[object] = [model]
    while stack:
        value = stack.pop()
        if isinstance(value, list):
            stack += value if value and not isinstance(value[0], str) else ()
        elif isinstance(value, BaseModel):
            yield from value.model_extra or ()
            stack += value.aggregates if isinstance(value, _document.Node) else vars(value).values()


def _checked(document: Record, unchecked: Unchecked) -> str:
    if document["result"] == "UNSATISFIABLE":
        confirmed = document.get("conflict") and unchecked.claims.keys().isdisjoint(NOT_AT_ALL)
        return "there is no answer set" + (", and the conflict is one" if confirmed else "")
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
        result == "UNSATISFIABLE" or not (document.get("conflict") or document.get("conflicts")),
        "the document",
        f"it says {result}, but has a conflict",
    )
    audit: Audit | None = None
    models: list[AnswerSet] = []
    whole_run = document["exhausted"] or result != "SATISFIABLE"  # else it may be one answer, rendered by itself
    for number, answer in enumerate(answers, 1 if whole_run or not answers else answers[0]["number"]):
        confirm(answer["number"] == number > 0, f"answer {answer['number']}", "it is out of order")
        while increments and increments.step < answer.get("call", 1):
            deadline.check()
            increments.advance()
            audit = None
        audit = audit or Audit(context, unchecked, cyclic)
        models = [*models[:1], check_answer(answer, document, audit, models[:1])]
    if result == "UNSATISFIABLE":
        if increments or not stable:
            raise InputError("a verdict of no answer set can be checked only for one call, and stable models")
        _check_no_answer(document, audit := Audit(context, unchecked, cyclic))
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
    if shortage := document.get("shortage"):
        confirm(not answers, "the document", "it has a shortage, but also an answer")
        confirm(shortage["needed"] > shortage["available"], "the shortage", "no more is needed than is available")
        audit = audit or Audit(context, unchecked, cyclic)
        for share in (*shortage["demands"], *shortage["limits"]):
            confirm(audit.places.on(share["file"], share["line"]), "the shortage", "no rule starts there", share)
        unchecked.add("the numbers of the shortage" if result == "UNSATISFIABLE" else "the shortage")
    check_sentences(document, program)
    for key, claim in _TRUSTED.items():
        if document.get(key):
            unchecked.add(claim)


def _check_no_answer(document: Record, audit: Audit) -> None:
    confirm(not audit.oracle.possible(), "the document", "it says UNSATISFIABLE, but the program has an answer set")
    keys = "conflict conflict_minimal conflict_note"
    require(document, "" if document.keys().isdisjoint(keys.split()) else keys, "the document")
    check_conflict(document, (), audit, "the conflict")
    conflicts, repairs = document.get("conflicts") or [], document.get("repairs") or []
    if are_inputs([*conflicts, *repairs]):
        check_input_sets(conflicts, repairs, audit)
    else:
        check_conflicts(conflicts, audit)
        check_repairs(repairs, audit)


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


def check_sentences(document: Record, program: Program) -> None:
    """Those of steps and of a conflict's members are also filled in anew. For the others, this is all that is done."""
    attached = [statement.sentence for block in program.blocks for statement in block.statements if statement.sentence]
    free = [each for block in program.blocks for each in block.annotations]
    texts = [pattern.terms[0] for each in (*attached, *free) for pattern in each.patterns if pattern.terms]
    comments = [line for text in program.texts.values() for line in re.findall(r"%![ \t]*trace.*", text)]
    if not all(isinstance(text, str) and text[0] == '"' for text in texts) or not all('"' in each for each in comments):
        return  # a variable or a constant gives the text, so it can be any
    strings = {*map(str, texts), *re.findall(STRING, "\n".join(comments))}
    forms = [unquote(each).split("%") for each in strings]
    for sentence in set(_sentences(document, False)):
        fits = any(_fits(sentence, pieces) for pieces in forms)
        confirm(fits, "the document", f"no annotation of the program gives the sentence: {sentence[:200]}")


def _fits(sentence: str, pieces: list[str]) -> bool:
    """Whether it is the pieces with anything between them."""
    if len(pieces) == 1 or not sentence.startswith(pieces[0]):
        return [sentence] == pieces
    at = len(pieces[0])
    for piece in pieces[1:-1]:
        if (at := sentence.find(piece, at)) < 0:
            return False
        at += len(piece)
    return sentence[at:].endswith(pieces[-1])


def _sentences(value: object, inside: bool) -> Iterator[str]:
    if isinstance(value, dict):
        for key, each in value.items():
            if key != "nodes" and isinstance(each, dict | list):
                yield from _sentences(each, inside or key in _KEYS)
    elif isinstance(value, list) and value and isinstance(value[0], str):
        yield from map(str, value) if inside else ()
    elif isinstance(value, list):
        for each in value:
            yield from _sentences(each, inside)

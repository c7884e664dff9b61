"""Finds the rule by which a later ground call defines an atom again. clingo names only the atom, and no place."""

from __future__ import annotations

import re
from collections.abc import Sequence

from clingo import Symbol

from .._base.terms import Signature, signature
from .._errors import Diagnostic, InputError
from .._findings.patch import Patch, patched
from .._read.error_words import WORDS, excerpt, gathered
from .._read.rough import Stretch, stretches
from .._read.slips import edit
from .._read.source import Block, Statement
from .._read.syntax import derived, mentioned
from .refusal import Referee

Step = Sequence[tuple[str, Sequence[Symbol]]]


def redefinition(atom: str, now: Step, before: Step, blocks: Sequence[Block], referee: Referee) -> InputError | None:
    """The error at the rule that derives the atom `now`. Of several, one whose head lacks the part's parameter."""
    predicate = signature(atom)
    heads = [
        (any(name in re.findall(r"\w+", head.text) for name in block.part.parameters), block, statement, head)
        for block, statement in _statements(_grounded(blocks, now), predicate)
        if predicate in _derives(statement)
        for head in _atoms(statement, predicate)[:1]
    ]
    if not heads:
        return None
    has_parameter, block, statement, head = min(heads, key=lambda each: each[0])
    lacks = bool(block.part.parameters) and not has_parameter
    earlier = [each for each, own in _statements(_grounded(blocks, before), predicate) if predicate in _derives(own)]
    steps = {"now": _named(block, now), "before": _named(earlier[0], before) if earlier else ""}
    if steps["before"] in ("", steps["now"]):
        steps["before"] = WORDS["earlier"]
    words = WORDS["lacks" if lacks else "again"].format(atom=atom, parameter=",".join(block.part.parameters), **steps)
    patches = _with_parameters(blocks, predicate, block.part.parameters, referee) if lacks else []
    source, start = statement.source, statement.start + head.start
    line = source.line(start)
    error = Diagnostic("redefinition", source.name, line, source.column(start, line), words, patches)
    return gathered([(error, excerpt(source, [(start, statement.start + head.end)], error))])


def _derives(statement: Statement) -> list[Signature]:
    return [each for rule in statement.rules for each in derived(rule)]


def _grounded(blocks: Sequence[Block], step: Step) -> list[Block]:
    return [each for each in blocks if (each.part.name, len(each.part.parameters)) in [(n, len(a)) for n, a in step]]


def _named(block: Block, step: Step) -> str:
    """`step 2`, or `base`."""
    arguments = next(arguments for name, arguments in step if name == block.part.name)
    return f"{block.part.name} {','.join(map(str, arguments))}".strip()


def _statements(blocks: Sequence[Block], predicate: Signature) -> list[tuple[Block, Statement]]:
    return [(block, each) for block in blocks for each in block.statements if predicate[0].lstrip("-") in each.code]


def _atoms(statement: Statement, predicate: Signature) -> list[Stretch]:
    return [each for each in stretches(statement.code) if (atom := each.atom) and (atom[0], len(atom[1])) == predicate]


def _with_parameters(
    blocks: Sequence[Block], predicate: Signature, parameters: Sequence[str], referee: Referee
) -> list[Patch]:
    """Give the predicate the parameters wherever it stands. That cannot be done if a part without them uses it."""
    name, arity = predicate
    if any(signature(fact) == predicate for block in blocks for fact in block.facts if fact.startswith(name)):
        return []
    patches: list[Patch] = []
    for block, statement in _statements(blocks, predicate):
        own, terms = list[Patch](), ",".join(block.part.parameters)
        if match := re.fullmatch(rf"#\w+\s+{name}\s*/\s*({arity})\s*\.", statement.code):
            own.append(edit(*match.span(1), str(arity + len(parameters))))
        elif any(predicate in mentioned(rule) for rule in statement.rules):
            for each in _atoms(statement, predicate):
                own.append(
                    edit(each.end - 1, each.end - 1, f",{terms}") if arity else edit(each.end, each.end, f"({terms})")
                )
            if not own or len(block.part.parameters) != len(parameters):
                return []
        if own and referee(patched(statement.code, own), block.part.parameters):
            return []
        patches += [block.source.patch(statement.start + p.start, statement.start + p.end, p.text) for p in own]
    return patches

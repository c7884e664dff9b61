"""Tells whether a program has a disjunction, on which clingo 5.8's equivalence preprocessing can go wrong.

It then gives models that are no answer sets, or loses some: `a;b. a;c. 1{a;c} :- c.` loses {b,c}. No check of the
models can notice a loss, and one plain disjunction is enough for it. So such a program is solved as with `--eq=0`.
"""

from __future__ import annotations

import re

from .._base.terms import STRING
from .._read.source import Block, Statement
from .._read.syntax import Disjunction

_SEPARATOR = re.compile(r"[;|:,]").search
_INNERMOST = re.compile(r"\([^()]*\)").subn


def has_disjunction(block: Block) -> bool:
    if "disjunctive" not in block.kept:
        rules = (rule for statement in block.statements if _may_be_one(statement) for rule in statement.rules)
        block.kept["disjunctive"] = any(isinstance(rule.head, Disjunction) for rule in rules)
    return bool(block.kept["disjunctive"])


def _may_be_one(statement: Statement) -> bool:
    """Whether the head has a separator outside all brackets. To parse every rule would slow down large programs."""
    if statement.kind != "rule":
        return False
    code = statement.code
    head, removed = (re.sub(STRING, "", code) if '"' in code else code).partition(":-")[0], 1
    while removed and "{" not in head and _SEPARATOR(head):
        head, removed = _INNERMOST("", head)
    return not removed

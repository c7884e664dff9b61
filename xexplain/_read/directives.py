"""A `#show` statement in, the predicate that it names or the rules that give its terms out."""

from __future__ import annotations

import re

from .._base.terms import NAME, STRING, Signature
from .source import Statement
from .syntax import Rule

_PREDICATE = re.compile(rf"#(?:show|defined|project)\s*(-?)\s*({NAME})\s*/\s*(\d+)\s*\.").fullmatch


def named_predicate(statement: Statement) -> Signature | None:
    """The predicate of `#show p/2.`, `#defined p/2.` or `#project p/2.`"""
    match = _PREDICATE(statement.code)
    return (match[1] + match[2], int(match[3])) if match else None


def shows_term(statement: Statement) -> bool:
    """Whether the statement is `#show term.` or `#show term : body.`"""
    return statement.kind == "show" and bool(statement.code[5:-1].strip()) and not named_predicate(statement)


def show_rules(statement: Statement) -> list[Rule]:
    """`#show term : body.` as the rules `show(term) :- body.`, one for each way to resolve its pools."""
    if "show rules" not in statement.kept:
        from .parser import parse_rules

        text = statement.code[5:-1]
        colon = next((each.start() for each in re.finditer(STRING + "|:", text) if each[0] == ":"), len(text))
        code = f"show({text[:colon]}) :- {text[colon + 1 :]}."
        statement.kept["show rules"] = parse_rules(code, statement.source.name, statement.line)
    rules: list[Rule] = statement.kept["show rules"]
    return rules

"""Turns the code of any statement into rules: one for each way to resolve its pools."""

from __future__ import annotations

import re

from .._base.terms import NAME, STRING, Signature
from .syntax import FALSE, Rule, atoms_of

_PREDICATE = rf"#(?:show|defined|project)\s*(-?)\s*({NAME})\s*/\s*(\d+)\s*\."


def rules_of(code: str, file: str | None, line: int | None, many: bool = False) -> list[Rule]:
    """Read a rule, an `#external` or an `#edge`. Only among `many` does it pay to set up the reader of flat rules."""
    if many:
        from .flat import flat_rule

        if rule := flat_rule(code):
            return [rule]
    from .parser import parse_rules

    return parse_rules(code, file, line)


def named_predicate(code: str) -> Signature | None:
    """The predicate of `#show p/2.`, `#defined p/2.` or `#project p/2.`"""
    match = re.fullmatch(_PREDICATE, code)
    return (match[1] + match[2], int(match[3])) if match else None


def show_rules(code: str, file: str, line: int) -> list[Rule]:
    """Read `#show term : body.` as rules that derive nothing, and have the term as their `extra`."""
    term, body = _at_colon(code[len("#show") : -1])
    rules = rules_of(f"show({term}) :- {body}.", file, line)
    return [Rule("show", FALSE, rule.body, atoms_of(rule.head)[0].arguments) for rule in rules]


def atom_directive_rules(kind: str, code: str, file: str, line: int) -> list[Rule]:
    """Read `#heuristic atom : body.` or `#project atom : body.` as rules that test the atom and the body."""
    text = re.sub(rf"\[(?:{STRING}|[^\]\"])*\]$", "", code[len(kind) + 1 :]).rstrip()
    atom, body = _at_colon(text[:-1])
    literals = f"{atom}; {body}" if body.strip() else atom
    return [rule._replace(kind=kind) for rule in rules_of(f":- {literals}.", file, line)]


def _at_colon(text: str) -> tuple[str, str]:
    colon = next((each.start() for each in re.finditer(STRING + "|:", text) if each[0] == ":"), len(text))
    return text[:colon], text[colon + 1 :]

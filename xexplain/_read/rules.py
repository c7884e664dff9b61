"""A statement's code in, its rules out, by whichever of the two readers is the quicker."""

from __future__ import annotations

from .syntax import Rule


def rules_of(code: str, file: str | None, line: int | None, many: bool) -> list[Rule]:
    """One rule for each way to resolve the pools. Only among `many` does it pay to set up the reader of flat rules."""
    if many:
        from .flat import flat_rule

        if rule := flat_rule(code):
            return [rule]
    from .parser import parse_rules

    return parse_rules(code, file, line)

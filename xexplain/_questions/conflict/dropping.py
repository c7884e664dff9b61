"""Writes the patches that take some ground requirements out of a program, so that a repair can be tried."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ..._findings.patch import Patch
from ..._read.printer import Printer
from ..._read.source import Statement
from ..._read.syntax import AggregateLiteral, Atom, Comparison, Function, Rule, Term, Variable, choice
from ..._semantics.requirements import Guarded, guarded
from ..._variants.variant import Switch


class _SourcePrinter(Printer):
    """Keeps the user's variables, which annotations name, and gives ours names that clingo takes."""

    def variable(self, name: str) -> str:
        return f"Any'{name[1:]}" if name[0] == "#" else super().variable(name)


def dropping(switches: Iterable[Switch]) -> tuple[Patch, ...] | None:
    """None if one cannot be written away: the rule that `p` and `-p` exclude each other, or a disjunction."""
    by_statement: dict[Statement, list[Switch]] = {}
    for switch in switches:
        if switch.site is None:
            return None
        requirement = switch.site.requirement
        if requirement and requirement.kind == "rule" and not isinstance(requirement.rule.head, Atom):
            return None
        by_statement.setdefault(switch.site.statement, []).append(switch)
    return tuple(_patch(statement, own) for statement, own in by_statement.items())


def _patch(statement: Statement, switches: Sequence[Switch]) -> Patch:
    """Later statements keep their lines. One always stays, so that no annotation passes on to the next rule."""
    rules: list[Rule] = []
    for rule in statement.rules:
        requirement = guarded(rule, True)
        own = [each for each in switches if each.site and each.site.requirement in (None, requirement)]
        rules += _without(requirement, own) if requirement and own else [rule]
    text = " ".join(map(_SourcePrinter().rule, rules)) or ":- #false."
    return statement.source.patch(
        statement.start, statement.start + len(statement.code), text + "\n" * statement.code.count("\n")
    )


def _without(requirement: Guarded, switches: Sequence[Switch]) -> Iterator[Rule]:
    """The rule for its other instances. Of a dropped one the head stays as a free choice, as when it is broken."""
    assert switches[0].site
    names: list[Term] = [*switches[0].site.block.part.parameters, *map(Variable, requirement.variables)]
    rule = requirement.rule._replace(body=(*requirement.rule.body, *requirement.equations))

    def compared(operator: str, switch: Switch) -> Comparison:
        return Comparison(0, (_tuple(names), _tuple([*switch.parameters, *switch.values])), (operator,))

    if names:
        yield rule._replace(body=(*rule.body, *[compared("!=", each) for each in switches]))
    if requirement.kind in ("bound", "rule"):
        assert isinstance(rule.head, AggregateLiteral | Atom)
        free = choice(rule.head) if isinstance(rule.head, Atom) else rule.head._replace(guards=())
        for each in switches:
            yield rule._replace(head=free, body=(*rule.body, *[compared("=", each)] * bool(names)))


def _tuple(terms: Sequence[Term]) -> Term:
    return terms[0] if len(terms) == 1 else Function("", tuple(terms))

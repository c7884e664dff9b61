"""The small rewrites: what a variant keeps of the program's directives, and what it is given beside them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from clingo import Observer, Symbol

from .._base import deadline, native
from .._base.native import Handle
from .._read.source import Statement
from .variant import Rewrite, Variant


class Costs(Rewrite):
    """Answer sets have their cost."""

    def keeps(self, statement: Statement) -> bool:
        return statement.kind == "optimise"


class Shown(Rewrite):
    """Answer sets have what clingo would print of them."""

    shows = True


class TermConditions(Observer):
    """Notes the conditions under which each `#show` statement with a term prints it."""

    def __init__(self) -> None:
        self.conditions: dict[Handle, list[Sequence[int]]] = {}

    def output_term(self, symbol: Symbol, condition: Sequence[int]) -> None:
        self.conditions.setdefault(native.handle(symbol), []).append(condition)


class ShownConditions(TermConditions):
    """The same for all that is shown, atoms too."""

    def output_atom(self, symbol: Symbol, atom: int) -> None:
        self.output_term(symbol, [atom] if atom else [])


class Edited(Rewrite):
    """The sources have been patched, so @-functions may get arguments that they have not had."""

    edits = True


class AddedFacts(Rewrite):
    """Some atoms are facts."""

    def __init__(self, atoms: Sequence[Handle]) -> None:
        self.atoms = atoms

    def before(self, variant: Variant) -> Iterable[str]:
        native.add_facts(variant.control, native.handles([variant.inner(native.symbol(each)) for each in self.atoms]))
        return ()


class TooLarge(Exception):
    """A variant's grounding has outgrown its bound."""


class Bounded(Rewrite):
    """Grounding raises `TooLarge` past so many rules, and stops at the deadline."""

    def __init__(self, rules: int) -> None:
        self.most = rules

    def before(self, variant: Variant) -> Iterable[str]:
        variant.observe(_Growth(self.most))
        return ()


class _Growth(Observer):
    def __init__(self, most: int) -> None:
        self._left: float = most

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self._left -= 1
        if self._left < 0 or (not self._left % 1024 and deadline.expired()):
            raise TooLarge

    def end_step(self) -> None:
        self._left = float("inf")

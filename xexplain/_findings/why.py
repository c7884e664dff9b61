"""Whether an atom is forced, cheaper or free, and why, as plain data."""

from __future__ import annotations

from collections.abc import Mapping

from .._base.records import NamedTuple
from .._graph import Displayed, Explanation
from .best import Difference
from .conflict import Conflict
from .values import TheoryCondition, VariableRange
from .why_not import WhyNot


class Choice(NamedTuple):
    """An atom of a proof whose own step is a choice, a disjunction or a free external."""

    atom: str
    standing: str | None
    """As `Why.standing`."""
    conflict: Conflict | None = None
    """What forces it. Only the first few forced choices of a proof have it."""


class Why(Displayed):
    """Why an answer set has an atom, beyond its proof: whether others could do without it, and at what cost."""

    standing: str | None = None
    """`forced` if every answer set has the atom, `cheaper` if each that lacks it costs more than the optimum, and
    `free` if an optimal one lacks it. None for a false atom, or if it was not decided; `note` then says why."""
    conflict: Conflict = Conflict(())
    """For a forced atom, the requirements that forbid its absence. Empty if the rules alone derive it."""
    given: tuple[str, ...] | None = None
    """For a free atom, a minimal set of this answer's other true chosen atoms under which it is forced, if any."""
    given_known: bool = True
    """False if the search for such a set was cut short."""
    best: Difference | None = None
    """The changes that reach the cheapest answer set without the atom."""
    choices: tuple[Choice, ...] = ()
    """The choices in its proof, those nearest to the atom first."""
    why_not: WhyNot | None = None
    """For a false atom, why it is false."""
    note: str | None = None
    text: tuple[str, ...] = ()
    """The atom's sentences from `%!trace`."""
    sentences: Mapping[str, tuple[str, ...]] = {}
    """The sentences of the atom, of `given` and of the choices."""
    muted: frozenset[str] = frozenset()
    """Those of these atoms that are muted."""
    meant: str | None = None
    """`atom` or `term`, if the program has both an atom and a shown term that are spelt like this."""
    variable: VariableRange | None = None
    """If `atom` names a variable of a theory solver, its value and its limits. It then has no proof and no standing."""
    theory_conditions: tuple[TheoryCondition, ...] = ()
    """The theory atoms that its proof rests on, with the chains of constraints that force them."""

    def __init__(self, atom: str, holds: bool, proof: Explanation) -> None:
        self.atom = atom
        self.holds = holds
        self.proof = proof
        """The atom's first explanation. It is empty for a false atom."""

    @property
    def proved(self) -> bool:
        """Whether its proof is the whole reason: it is forced, with no requirement and no choice to speak of."""
        forcing = self.conflict
        return self.standing == "forced" and forcing.minimal and not (forcing or forcing.goal[1:] or self.choices)

    def __repr__(self) -> str:
        if self.variable:
            return f"<Why {self.atom}: {self.variable.value}>"
        return f"<Why {self.atom}: {self.standing if self.holds else 'false'}>"


class Standings(Displayed):
    """Whether each of some chosen atoms is forced, cheaper or free. Those left undecided are missing."""

    def __init__(
        self, standings: Mapping[str, str], sentences: Mapping[str, tuple[str, ...]], muted: frozenset[str]
    ) -> None:
        self.standings, self.sentences, self.muted = standings, sentences, muted

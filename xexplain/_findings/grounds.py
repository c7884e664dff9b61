"""What a letter needs to know of an atom beyond one proof: every way to it, and what decides each."""

from __future__ import annotations

from collections.abc import Mapping

from .._base.language import Sentence, Value
from .._base.records import NamedTuple
from .absence import Blocked


class Limit(NamedTuple):
    """What a comparison asks of a number that a sentence tells."""

    said: Sentence
    relation: str
    """How the number would have to stand to the bound."""
    values: tuple[Value, ...]
    """The sentence's arguments, if the number were the bound."""
    places: tuple[int, ...]
    """Those of them that tell the number."""
    kind: str = ""
    """`date`, `scaled` if the sentence computes its units, the function of an aggregate whose value it is, or empty."""
    atom: str = ""
    """The true atom whose sentence it is."""
    mutual: bool = False
    """Whether the bound is a figure of the case too, so that either of the two may be the limit of the other."""


class Derivation(NamedTuple):
    """One rule instance for an atom."""

    blocked: Blocked
    """For a false atom its `failed` are the literals that fail. For a true one they are the opposites of those that
    hold, so that either way they are what would have to hold for the instance to turn."""
    limits: Mapping[str, Limit] = {}
    """By the literal of a failure."""
    decided: bool = False
    """Whether those literals alone decide it: no other waits for a value, and nothing is left to a choice."""
    muted_body: bool = False


class Circumstances(NamedTuple):
    """An atom as it is in an answer set, with its derivations: those that hold, or else those that are blocked."""

    text: tuple[str, ...] = ()
    muted: bool = False
    derivations: tuple[Derivation, ...] = ()
    complete: bool = False
    """Whether there are no further derivations."""
    harmless: bool = False
    """Whether to turn the atom can only help the goal: no rule or constraint needs it as it is."""
    private: frozenset[tuple[str, int]] = frozenset()
    """The files and lines of the rules that give such atoms, or their sentences, a value from a muted atom."""
    refusal: bool | None = False
    """Whether the atom is true, and says that something is refused. None if that cannot be told."""

"""What stops the rules of a false atom, as plain data."""

from __future__ import annotations

from collections.abc import Mapping

from .._base.records import NamedTuple


class Failure(NamedTuple):
    """A body literal that is false in the answer."""

    literal: str
    """With its values, as clingo spells it: `loan(map,_)`, `not banned(kim)`, `2500<1000`."""
    reading: str
    """For people: `no loan(map,_)`, `2500 < 1000 is false`, `the count is 2, but 3 are needed`."""
    missing: tuple[str, ...] = ()
    """The false atoms to blame; `_` stands for an unmatched variable."""
    present: tuple[str, ...] = ()
    """The true atoms to blame."""
    kind: str = ""
    """`missing`, `present` (an atom under `not` holds), `comparison`, `aggregate`, `undefined`, `theory`, or `late`
    (the atom came after the rule was grounded). It is empty in a result that release 1 saved."""
    subject: str = ""
    """The atom, comparison or term that the kind speaks of."""
    sources: tuple[str, ...] = ()
    """The true atoms that gave a comparison its values, or that meet the condition of a conditional literal."""
    conditional: bool = False
    """Whether this is one instance of a conditional literal."""
    function: str = ""
    """An aggregate's function. That of plain braces is `#count`."""
    value: str | None = None
    """An aggregate's value or, for a theory atom, what its solver assigned to the variables in it."""
    bounds: tuple[tuple[str, str], ...] = ()
    """The relation and term of each bound that the value breaks or, if the aggregate is `negated`, meets."""
    negated: bool = False
    gap: int | None = None
    """How far apart the two numbers of a comparison are, or an aggregate's value and its nearest bound."""
    decisive: bool = True
    """False if another literal rules the instance out more firmly, as a false domain atom does."""
    muted: bool = False
    """Whether to tell it would give away a muted atom or its values."""
    expression: str = ""
    """If a comparison computes its values, how it is written and what that gives: `D \\ 7 = W, where 14 \\ 7 is 0`."""
    rejects: bool = False
    """Whether the literal would help to reject the answer, so that its failure is what allows it."""


class Blocked(NamedTuple):
    """An instance of a source rule that could have derived an atom, and what stopped it."""

    file: str
    line: int
    end_line: int
    label: str
    bindings: Mapping[str, str]
    reason: str
    """`body`, `not_chosen` or `other_disjunct`."""
    failed: tuple[Failure, ...] = ()
    given: tuple[str, ...] = ()
    """The true body atoms that gave the variables their values."""
    instead: tuple[str, ...] = ()
    """The true atoms of the same head: the other disjuncts, or what was chosen."""
    external: bool = False
    """Whether the statement is an `#external`, which is false."""
    text: tuple[str, ...] = ()
    """What the rule's `%!trace_rule` would have said."""
    sentences: Mapping[str, tuple[str, ...]] = {}
    """The sentences of the atoms that it names: from `%!trace` for a true one, from `%!trace_not` for a false one."""
    muted: tuple[str, ...] = ()
    """The muted atoms among those that it names, and the variables that have their values only from them."""


class Place(NamedTuple):
    """A statement that has an atom in its head."""

    file: str
    line: int
    part: str | None = None
    """Its `#program` part with the arguments that the atom needs, if that was not grounded."""


class Absence(NamedTuple):
    """A false atom, or a pattern without a true match, and the rules that failed to derive it."""

    atom: str
    blocked: tuple[Blocked, ...] = ()
    text: tuple[str, ...] = ()
    """Sentences from `%!trace_not`."""
    omitted: int = 0
    """How many further blocked instances are not listed."""
    cut: bool = False
    """Whether the descent stopped here, before looking at its rules."""
    beyond: tuple[Place, ...] = ()
    """The recursive rules that were not followed, because the atom lies outside all that they can ever reach."""
    nearest: tuple[str, ...] = ()
    """For such an atom, the nearest ones that the program can ground."""
    ungrounded: tuple[Place, ...] = ()
    """The statements that could derive it, but whose part was not grounded."""
    assumed: bool = False
    """Whether the solve call assumed it to be false."""
    muted: bool = False

"""The models of an answer set's cost, and of how other answer sets differ from it."""

from __future__ import annotations

from typing import Literal

from .graph import Record
from .values import TheoryCostChange


class Witness(Record):
    """The changes that reach a nearest answer set with the atom."""

    add: list[str]
    remove: list[str]
    choices: list[str] = []
    """Those of the changed atoms that are chosen."""
    cost: list[int] = []
    nearest: bool = True
    """False if the search for a nearer one was cut short."""


class CostSource(Record):
    """A ground instance of a weak constraint or of a #minimize element, whose body holds."""

    file: str
    line: int
    atoms: list[str]
    """The true atoms of its body."""
    conditions: list[str] = []
    """Its negated atoms."""
    rule: str = ""
    """The weak constraint or the element, as it is written."""
    label: str | None = None
    """From %!label."""
    text: list[str] = []
    """Sentences from %!trace_rule."""
    sentences: dict[str, list[str]] = {}
    """Those of its atoms and conditions."""


class CostItem(Record):
    """A tuple that counts, once, however many instances give it."""

    priority: int
    weight: int
    """What clingo adds."""
    terms: list[str]
    sources: list[CostSource]


class Member(Record):
    """A ground requirement, without the facts that it rests on."""

    kind: str
    file: str | None
    line: int | None
    bindings: dict[str, str]
    text: list[str]
    rule: str


class Obstacle(Record):
    """Some of this answer's choices that cannot stay as they are beside the goal, and what forbids it."""

    literals: list[str]
    conflict: list[Member]


class PlanStep(Record):
    """Some changes to a plan, and what stays broken if the earlier steps are all that is changed."""

    add: list[str]
    remove: list[str]
    conflict: list[Member]
    """The requirements that cannot hold until one of these changes is made. Empty if the rules alone see to that."""
    after: list[int] = []
    """The indexes of the earlier steps that have brought this about."""


class Difference(Record):
    """The changes that lead to another answer set, and what they do to the cost."""

    add: list[str]
    remove: list[str]
    choices: list[str]
    """Those of the changed atoms that a choice, a disjunction or a free external can derive."""
    cost: list[int]
    """That of the answer set that the changes lead to."""
    proven: bool
    """Whether it is known that no answer set costs less. With a goal: none that meets it."""
    cost_changes: list[CostItem]
    """The cost items that come, and with their weight negated those that go."""
    cost_before: list[int] = []
    nearest: bool = True
    """False if the search for an equally cheap one with fewer changes was cut short."""
    obstacles: list[Obstacle] = []
    """For a why-not, the choices of this answer that stand in the way."""
    merged: bool = False
    """Whether --project counts the two answer sets as one."""
    theory_objective: bool = False
    """In a document of release 1.1.0, whether a theory solver's own objective was left out."""
    sentences: dict[str, list[str]] = {}
    margin: Difference | None = None
    """What the goal itself costs, if an answer set that does not meet it is cheaper than this answer: the changes from
    the cheapest such answer set. Its `proven` says that none without the goal is cheaper still."""
    assignment: dict[str, int | float | str] = {}
    """The values of a theory solver's variables in the other answer set."""
    theory_cost: TheoryCostChange | None = None
    """That solver's own objective, which outranks `cost`."""
    fewest: Difference | None = None
    """If this changes many choices, and a dearer answer set meets the goal with fewer: the cheapest with the fewest."""
    predicates: list[str] | None = None
    """With --near, those of the plan. Only their atoms count, and `proven` is of the answer sets as near."""
    breaks: list[Member] = []
    """With --near, the fewest requirements that the plan breaks."""
    steps: list[PlanStep] = []
    """With --near, the changes in an order in which each is needed."""
    note: str | None = None


class OptionStatus(Record):
    """Whether all answer sets have an atom, or some, or none."""

    atom: str
    status: Literal["forced", "open", "excluded"] | None
    """Null if the budget ended first."""
    because: list[str]
    """A minimal set of inputs and assumptions that decides it, however the other inputs are set."""
    conflict: list[Member]
    """The requirements by which those decide it. Empty if the rules alone do."""
    minimal: bool = True
    """False if the search for these two was cut short."""
    sentences: dict[str, list[str]] = {}
    """Those of `because`."""


class AvailableDetails(Record):
    """What else is known of the atoms that match one pattern of --available."""

    pattern: str
    clash: OptionStatus | None = None
    """If there is no answer set, the `because` and the `conflict` of that. Its atom is empty."""
    complete: bool = True
    """False if some statuses, or even the atoms, are missing."""
    note: str | None = None
    sentences: dict[str, list[str]] = {}


class Projection(Record):
    """How --project merges answer sets."""

    answers: int
    """How many are left after merging."""
    answer_sets: int
    """How many there are without it."""
    exact: bool = True
    """False if there are still more answer sets."""
    ignored: list[str] = []
    """The shown atoms that vary, but that it does not look at since their names start with _."""


class VariesDetails(Record):
    """What else is known of the shown atoms that vary."""

    complete: bool = True
    """False if the search was cut short, so that others may vary too."""
    fixed: int = 0
    """How many shown atoms every answer set has."""
    hidden: bool = False
    """Whether there are several answer sets though no shown atom varies."""
    projection: Projection | None = None
    note: str | None = None
    sentences: dict[str, list[str]] = {}

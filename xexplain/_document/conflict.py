"""The models of what a conflict holds beside its members."""

from __future__ import annotations

from typing import Literal

from pydantic import ConfigDict, Field, SerializerFunctionWrapHandler, model_serializer

from .graph import Node, Record


class ConflictStep(Record):
    """With only these members in force, every answer set that meets `from` has `derives`."""

    model_config = ConfigDict(populate_by_name=True)

    suppose: list[str]
    """The literals of the case that the step belongs to."""
    from_: list[str] = Field(alias="from")
    """Literals that are supposed, in the goal, or known from earlier steps."""
    members: list[int]
    """Indexes into the conflict."""
    derives: str | None
    """A literal, or null if there is no such answer set."""

    @model_serializer(mode="wrap")
    def _with_its_keys(self, dump: SerializerFunctionWrapHandler) -> dict[str, object]:
        """Python cannot name a field `from`, but a document that is saved again must."""
        return {"from" if key == "from_" else key: value for key, value in dump(self).items()}


class ConflictRule(Record):
    """A source rule that is no member of a conflict, but takes part in it."""

    file: str
    line: int
    rule: str = ""
    role: Literal["carries", "gives", "lacking"] = "carries"
    """Whether the conflict runs through it, it derives given atoms from the facts, or it could have derived more."""
    text: list[str] = []


class Alike(Record):
    """The members that are instances of one source rule."""

    kind: str
    file: str | None
    line: int | None
    members: list[int]
    rule: str
    """With the values that all of them share."""
    values: dict[str, list[str]]
    """The values of each other variable."""


class Objects(Record):
    """Those objects of one kind that a conflict rests on, and how many the program has."""

    predicate: str
    values: list[str]
    total: int


class EmptyHead(Record):
    """An instance of a rule whose head has only conditional atoms, none of whose conditions can hold."""

    file: str
    line: int
    body: list[str]


class Lack(Record):
    """An atom that no choice can derive, the rule that comes nearest, and the literal that stops that rule."""

    atom: str
    file: str | None
    line: int | None
    obstacle: str | None
    nearest: str | None
    """The most similar atom that can be derived."""
    similar: list[str]
    """If its predicate has no atom at all, those of the same name that have."""
    given: list[str] = []
    """If the obstacle is a comparison, the atoms that gave it its values."""
    empties: EmptyHead | None = None
    """The rule that acts as a constraint for want of the atom."""


class Cause(Record):
    """The test on the data by which one member is broken in an answer set that meets all the others."""

    member: int
    """An index into the conflict."""
    kind: Literal["missing", "comparison", "aggregate", "closest"]
    """With `closest`, the test is in the member itself, and holds by no less in the other instances of its rule."""
    test: str
    """The fact that is missing, or else the test in words."""
    file: str | None
    line: int | None
    given: list[str]
    """The true atoms that give the test its values."""
    path: list[str]
    """The literals from the member's own down to the head of the test's rule."""
    forced: list[str] | None
    """That rule's true premises that the facts leave open, if the other members force them all."""
    proof: list[Node]
    """How the given atoms come about in that answer set."""


class ConflictSummary(Record):
    """What the text of a conflict says beside its members, steps and rules."""

    alike: list[Alike] = []
    objects: list[Objects] = []
    lacks: list[list[Lack]] = []
    """Each atom that a member needs and nothing can derive, followed by what it lacks in turn."""
    settled: list[str] = []
    """The atoms of its choices that are true whatever is chosen."""
    sentences: dict[str, list[str]] = {}
    """The sentences of the literals that it names."""
    cause: Cause | None = None
    """The missing fact or the comparison that it turns on."""
    constants: dict[str, str] = {}
    """Without a cause, the constants in its statements that stand for numbers."""


class ConflictDetails(Record):
    """The fields that stand beside each `conflict`."""

    conflict_minimal: bool = True
    """False if shrinking was cut short."""
    conflict_note: str | None = None
    """What limits the conflict, or why none was found."""
    conflict_steps: list[ConflictStep] = []
    """The conflict, told in order."""
    conflict_rules: list[ConflictRule] = []
    """The rules that carry it between its members and down to its facts, nearest first."""
    conflict_summary: ConflictSummary | None = None
    """Its members by statement, what they lack, and the cause."""

"""The models of what a conflict holds beside its members."""

from __future__ import annotations

from typing import Literal

from pydantic import ConfigDict, Field, SerializerFunctionWrapHandler, model_serializer

from .graph import Record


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

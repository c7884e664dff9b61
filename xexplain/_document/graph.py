"""The models of an explanation in the JSON document."""

from __future__ import annotations

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict


class Record(BaseModel):
    """Fields that a model does not know are kept, since a later release may add some without a new version."""

    model_config = ConfigDict(extra="allow", use_attribute_docstrings=True)

    def __setstate__(self, state: dict[Any, Any]) -> None:
        """A pickle of an earlier release lacks the fields that came later. They get their defaults."""
        fields = type(self).model_fields.items()
        later = {
            name: field.get_default(call_default_factory=True) for name, field in fields if not field.is_required()
        }
        super().__setstate__({**state, "__dict__": {**later, **state["__dict__"]}})


class Element(Record):
    """A ground element of an aggregate whose condition holds."""

    terms: str
    """Its tuple. Elements with equal tuples count once."""
    atoms: list[str]
    conditions: list[str] = []
    used: bool = True
    """Whether its atoms are premises."""


class Aggregate(Record):
    """A ground aggregate of a rule's body."""

    function: str
    value: str
    bounds: list[str]
    """Its guards, with the value on the left."""
    elements: list[Element]
    sign: Literal["", "not", "not not"] = ""


class Node(Record):
    """A true atom, and the ground rule that produced it."""

    atom: str
    kind: Literal["fact", "rule", "choice", "disjunction", "external", "circular"]
    label: str
    """For display."""
    file: str | None
    """Null, like line and column, for an atom that reached the Control by another way than the explainer."""
    line: int | None
    column: int | None = None
    premises: list[str]
    text: list[str] = []
    """Sentences from annotations."""
    instance: str = ""
    """Unique for each label."""
    bindings: dict[str, str] = {}
    conditions: list[str] = []
    """Ground side conditions."""
    aggregates: list[Aggregate] = []
    parameters: dict[str, str] = {}
    """The values of the #program parameters that the rule uses."""


class Explanation(Record):
    """The part of a support graph that the queried atoms reach."""

    roots: list[str]
    cost: list[int] = []
    """The values of --prefer, then the extensions' levels, highest first."""
    proven: bool = True
    """False if the budget ended before the cost was shown to be the least."""
    nodes: list[Node]
    """Each atom once, after its premises unless the graph is cyclic."""

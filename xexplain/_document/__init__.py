"""The JSON document as pydantic models: its definition, its schema, and the way to read it back."""

from __future__ import annotations

import json
import os
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from .._base.version import FORMAT_VERSION
from .._errors import InputError
from .._read.text import decode, legible, read_bytes


class _Record(BaseModel):
    """Fields that a model does not know are kept, since a later release may add some without a new version."""

    model_config = ConfigDict(extra="allow", use_attribute_docstrings=True)


class Element(_Record):
    """A ground element of an aggregate whose condition holds."""

    terms: str
    """Its tuple. Elements with equal tuples count once."""
    atoms: list[str]
    conditions: list[str] = []
    used: bool = True
    """Whether its atoms are premises."""


class Aggregate(_Record):
    """A ground aggregate of a rule's body."""

    function: str
    value: str
    bounds: list[str]
    """Its guards, with the value on the left."""
    elements: list[Element]
    sign: Literal["", "not", "not not"] = ""


class Node(_Record):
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


class Explanation(_Record):
    """The part of a support graph that the queried atoms reach."""

    roots: list[str]
    cost: list[int] = []
    """The values of --prefer, then the extensions' levels, highest first."""
    nodes: list[Node]
    """Each atom once, after its premises unless the graph is cyclic."""


class Blocked(_Record):
    """An instance of a source rule that could have derived a false atom."""

    file: str
    line: int
    label: str = ""
    bindings: dict[str, str]
    reason: Literal["body", "not_chosen", "other_disjunct"]
    failed: list[str]
    """The false body literals, with their values."""
    given: list[str] = []
    """The true body atoms."""
    instead: list[str] = []
    """The true atoms of the same head."""


class _Blockage(_Record):
    atom: str
    blocked: list[Blocked]
    text: list[str] = []
    """Sentences from %!trace_not."""
    omitted: int = 0
    """At least so many further blocked instances are not listed."""
    cut: bool = False
    """Whether the descent stopped here."""


class FalseCause(_Blockage):
    """A false atom that a failure leads to. `_` stands for any value."""

    holds: Literal[False] = False


class TrueCause(Node):
    """A step in the proof of a true atom that a failure leads to."""

    holds: Literal[True] = True


class Witness(_Record):
    """The changes that reach a nearest answer set with the atom."""

    add: list[str]
    remove: list[str]
    choices: list[str] = []
    """Those of the changed atoms that are chosen."""
    cost: list[int] = []
    nearest: bool = True
    """False if the search for a nearer one was cut short."""


class Fact(_Record):
    """An input fact or a true external."""

    atom: str
    file: str | None
    line: int | None


class Requirement(_Record):
    """A ground member of a conflict."""

    kind: Literal["constraint", "bound", "edge", "rule", "complement"]
    file: str | None
    line: int | None
    bindings: dict[str, str]
    text: list[str]
    """Sentences from %!trace_rule."""
    rule: str = ""
    """The statement with its values filled in."""
    atoms: list[str] = []
    """The open atoms that it speaks of; p and -p for a complement."""
    facts: list[Fact] = []
    """What it rests on."""
    why_not: list[WhyNot] = []
    """Accounts of the atoms that break it whatever is chosen: why-not for a false one, a proof for a true one."""


class WhyNot(_Blockage):
    """Why an atom is false, and whether it could be true."""

    holds: bool
    causes: list[FalseCause | TrueCause] = []
    loops: list[list[str]] = []
    """Groups of false atoms that wait for each other."""
    possible: bool | None
    """Whether some answer set has the atom. Null if that was not decided; `note` says why."""
    witness: Witness | None = None
    conflict: list[Requirement] = []
    """What forbids the atom. Empty if it is possible, or if nothing can derive it."""
    conflict_minimal: bool = True
    conflict_note: str | None = None
    suggestion: str | None = None
    """The nearest predicate, if the atom's own occurs nowhere."""
    note: str | None = None


class Answer(_Record):
    """An answer set, or under another semantics a model."""

    number: int
    atoms: list[str]
    """What clingo would print."""
    cost: list[int] = []
    hidden: list[str] | None = None
    """The other true atoms, less those that grounding settles."""
    call: int = 1
    """Which solve call found it."""
    stable: bool = True
    explanations: list[Explanation]
    count: str | None = Field(default=None, pattern=r"^[0-9]+$")
    """With --count, the number of explanations in decimal; null if counting was interrupted."""
    why_not: list[WhyNot] = []


class Document(_Record):
    """What `--format=json` writes."""

    version: Literal[1]
    semantics: Literal["stable", "justified", "supported"] = "stable"
    result: Literal["SATISFIABLE", "UNSATISFIABLE", "OPTIMUM FOUND", "UNKNOWN"]
    exhausted: bool = False
    """Whether the search for answers was complete."""
    interrupted: bool = False
    """Whether a signal, a time limit or an error cut the run short."""
    answers: list[Answer]
    conflict: list[Requirement] | None = None
    """Why there is no answer set."""
    conflict_minimal: bool = True
    """False if shrinking was cut short."""
    conflict_note: str | None = None

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Document:
        """Read a saved document. Raises `InputError` if it is truncated, malformed or from a later release."""
        name = os.fsdecode(path)
        return cls.loads(legible(decode(read_bytes(name), name)), name)

    @classmethod
    def loads(cls, text: str, name: str = "<document>") -> Document:
        """The same for its text."""
        data = parse_json(text, name)
        version = data.get("version") if isinstance(data, dict) else None
        if type(version) is not int:
            raise InputError("this is no xexplain document: it has no version", name)
        if version > FORMAT_VERSION:
            newer = f"the document has format version {version}, but this release reads up to {FORMAT_VERSION}"
            raise InputError(f"{newer}: it needs a newer xexplain", name)
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            first = error.errors()[0]
            raise InputError(f"malformed document: {'.'.join(map(str, first['loc']))}: {first['msg']}", name) from None


class CaseResult(Document):
    """One line of a batch's results: a case's document, with its name and how it went."""

    case: str
    status: Literal["ok", "timeout", "error"]
    error: str | None = None
    warnings: list[str] = []
    job: str = ""
    """A digest of the encoding and the options, by which a resumed run knows its own results."""


def parse_json(text: str, name: str) -> object:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        short = error.pos >= len(text.rstrip()) - 5 or error.msg.startswith("Unterminated")
        problem = "the JSON is truncated: it ends too early" if short else f"malformed JSON: {error.msg}"
        raise InputError(problem, name, error.lineno) from None
    except (RecursionError, ValueError):
        raise InputError("malformed JSON: it is nested too deep, or has too long a number", name) from None


def schema() -> str:
    return json.dumps(Document.model_json_schema(), indent=2) + "\n"

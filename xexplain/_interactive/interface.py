"""The live page's HTTP interface: what requests may carry, and what they get. `/openapi.json` is made from these."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from .._base.terms import STRING
from .._questions.table import QUESTIONS

MOST_BYTES = 16_384
"""The size of a request's body."""


class Message(BaseModel):
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)


def _no_code(text: str) -> str:
    bare = re.sub(rf"{STRING}|#inf\b|#sup\b|\.\.", "", text.strip().removesuffix("."))
    if found := re.search(r"[@#%.{}]|:[-~]|[\x00-\x1f]", bare):
        raise ValueError(f"only atoms and literals are taken, and {found[0]!r} is no part of one")
    return text.strip().removesuffix(".")


Literals = Annotated[str, AfterValidator(_no_code)]


if TYPE_CHECKING:
    QuestionName = str
else:
    QuestionName = Literal[tuple(QUESTIONS)]


class VersionedMessage(Message):
    version: int | None = None
    """The `State.version` that is meant. If the program has changed since, the request is refused."""


class QuestionMessage(VersionedMessage):
    """A question about the present program. The kinds are the command's flags."""

    kind: QuestionName
    """`standings` says of the choices in the proofs found so far whether they are forced, cheaper or free."""
    value: Literals = ""
    """The atom, pattern or goal."""
    number: int = Field(5, ge=0, le=10**9)
    """How many conflicts or repairs, where 0 is all. For `rule`, the line."""
    source: int = Field(0, ge=0)
    """For `rule`, an index into `State.sources`."""
    answer: int | None = Field(None, ge=1)
    """The number of the answer. The default is the latest."""


class ChangeMessage(VersionedMessage):
    """A step to another version of the program, or to another answer. No file is ever written."""

    kind: Literal["what_if", "assume", "try", "input", "remove_input", "undo", "next", "reload"]
    value: Literals = ""
    """The edits, the goal to assume, or the pattern that names inputs."""
    answer: int | None = Field(None, ge=1)
    """The number of the answer that the new one is to be near to, and is compared with. The default is the latest."""
    finding: int = 0
    number: int = Field(0, ge=0)
    """For `try`, a finding's id and an index into its `offers`. For `remove_input`, an index into `State.inputs`."""


class JobMessage(Message):
    """A question or a change that has been started."""

    id: int
    title: str
    status: Literal["running", "done", "cancelled", "failed"]
    doing: str
    """While it runs, its stage and how far it has come."""
    seconds: float
    error: str | None = None
    findings: list[int] = []
    """The ids of what it found. A search that was cancelled may have found something."""
    note: str = ""
    """What a change has to say, such as that it changed nothing."""


class ChangeWords(Message):
    """A change, with a phrase for each of its parts and their old values."""

    code: list[str]
    text: list[str]
    """The same in the program's sentences."""


class Listed(Message):
    """A question that has been answered."""

    id: int
    answer: int
    """The number of the answer that it is about, or 0 for the program."""
    kind: str
    value: str
    opening: int = 0
    """Its place among the questions of the command line, from 1, or 0 if it is none of them."""


class Finding(Listed):
    """Its results. `/document` has them as the command's JSON."""

    text: str
    """As the command prints them."""
    standings: dict[str, str] = {}
    offers: list[ChangeWords] = []
    """Its ways, repairs or fixes, each of which can be tried."""
    blocks: list[tuple[str, Any]] = []
    """What the page draws. Their form may change with any release."""


class AnswerMessage(Message):
    """An answer set."""

    number: int
    atoms: list[str]
    """The shown atoms that are not muted."""
    traits: list[str]
    """Its cost and the like, in words."""
    before: AnswerMessage | None = None
    """For the first answer after an edit or an assumption, the answer that it was made from."""


class State(Message):
    """The program as it stands. All who hold the token share it."""

    version: int
    result: str
    """clingo's word."""
    semantics: str
    answers: int
    exhausted: bool
    """Whether it is known that there is no further answer."""
    changes: list[str]
    """The changes that are in force, with their old values, oldest first."""
    in_force: list[ChangeWords]
    """The same, part by part."""
    earlier: list[tuple[int, int]]
    """The versions that `undo` returns to, each with the number of the answer that it was left from, or 0."""
    worded: bool
    """Whether the program has sentences."""
    inputs: list[str]
    sources: list[str]
    stale: list[str]
    """The sources that have been saved since they were read."""
    unread: str | None
    """Why the latest `reload` failed, if it did. All else is then about the files as they were."""
    findings: list[Listed]
    jobs: list[JobMessage]
    """Those that are running, and those for this version that nobody asked for and that have failed."""


class Refusal(Message):
    """Why a request was not carried out."""

    detail: str

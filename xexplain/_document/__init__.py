"""The JSON document as pydantic models: its definition, its schema, and the way to read it back."""

from __future__ import annotations

import json
import os
from typing import Literal

from pydantic import Field, ValidationError

from .._base.version import FORMAT_VERSION
from .._errors import InputError
from .._read.text import decode, legible, read_bytes
from .absence import Blocked as Blocked
from .absence import FalseCause as FalseCause
from .absence import TrueCause as TrueCause
from .best import AvailableDetails, CostItem, Difference, OptionStatus, VariesDetails
from .best import Witness as Witness
from .changes import ChangeMade
from .conflict import ConflictDetails
from .edits import How, Reasons, WhatIf
from .errors import Diagnostic
from .findings import Fact as Fact
from .findings import Requirement as Requirement
from .findings import WhyNot as WhyNot
from .fix import Fixes
from .goal_in_conflict import GoalInConflict
from .graph import Aggregate as Aggregate
from .graph import Element as Element
from .graph import Explanation as Explanation
from .graph import Node as Node
from .graph import Record
from .hints import Alternatives, Hint, ShownTerms
from .letter import PlainLetter
from .profile import Profile
from .rules import RuleCheck
from .shortage import Shortage
from .testing import CaseOutcome, Covered
from .values import TheoryCondition, TheoryCostItem, VariableRange
from .versions import Against
from .why import Standing, Why

# Release 1's pickles look for every model in this module.


class Answer(Record):
    """An answer set, or under another semantics a model."""

    number: int
    atoms: list[str]
    """What clingo would print."""
    cost: list[int] = []
    """What clingo prints for it, the highest priority first."""
    hidden: list[str] | None = None
    """The other true atoms, less those that grounding settles."""
    call: int = 1
    """Which solve call found it."""
    stable: bool = True
    """False for a justified or supported model that is no answer set."""
    assignment: dict[str, int | float | str] | None = None
    """Under `--theory`, the values of the solver's variables."""
    theory_cost: int | None = None
    """The value of clingcon's `&minimize`, or of the variable of --minimize-variable."""
    theory_cost_items: list[TheoryCostItem] = []
    """With --cost, its terms."""
    theory_cost_variable: VariableRange | None = None
    """With --cost, what sets it if it is one variable."""
    theory_conditions: list[TheoryCondition] = []
    """The theory atoms that the first explanation with any rests on."""
    explanations: list[Explanation]
    count: str | None = Field(default=None, pattern=r"^[0-9]+$")
    """With --count, the number of explanations in decimal; null if counting was interrupted."""
    count_at_least: str | None = Field(default=None, pattern=r"^[0-9]+$")
    """A bound on the count, like `count_at_most`, where the budget ended before it was known."""
    count_at_most: str | None = Field(default=None, pattern=r"^[0-9]+$")
    why_not: list[WhyNot] = []
    shown_terms: ShownTerms | None = None
    """The proofs of the queried terms that #show statements print. `explanations` has only atoms."""
    alternatives: dict[str, Alternatives] = {}
    """For the chosen atoms of the explanations, the bounds and the other atoms of their choice."""
    rules: list[RuleCheck] = []
    """The statements that --rule and --why-allowed checked."""
    why: list[Why] = []
    standings: dict[str, Standing] = {}
    """Whether chosen atoms are forced, cheaper or free. Only the shell asks for this."""
    cost_items: list[CostItem] | None = None
    """With --cost, each tuple that counts."""
    cost_items_complete: bool = True
    """False if they do not add up to the cost."""
    difference: Difference | None = None
    """From the first answer, or with --near from the plan."""


class _Run(Record):
    """The fields that a document starts with."""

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


class Document(ConflictDetails, _Run):
    """What `--format=json` writes."""

    conflicts: list[list[Requirement]] | None = None
    """With --conflicts, the members of each minimal conflict."""
    conflicts_complete: bool | None = None
    """Whether there are no further ones."""
    conflicts_stopped: str | None = None
    """Why the search for further conflicts ended early."""
    repairs: list[list[Requirement]] | None = None
    """With --repairs, minimal sets of requirements without which there is an answer set."""
    repairs_complete: bool | None = None
    """Whether there are no further ones."""
    repairs_stopped: str | None = None
    varies: list[str] | None = None
    """The shown atoms that only some answer sets have."""
    varies_details: VariesDetails | None = None
    hints: list[Hint] = []
    """Likely mistakes: those of --check, and those that bear on any finding of the document."""
    hints_complete: bool = True
    """False if --check could not make all its checks."""
    how: How | None = None
    reasons: Reasons | None = None
    what_if: WhatIf | None = None
    dropped: list[str] = []
    """The questions that got no result, as the command spells them."""
    errors: list[Diagnostic] = []
    """Why the program or another input was refused."""
    tests: list[CaseOutcome] | None = None
    """With --test, each case."""
    coverage: list[Covered] | None = None
    """With --test, each rule and constraint of the program."""
    against: Against | None = None
    fix: Fixes | None = None
    shortage: Shortage | None = None
    """A count that shows that there is no answer set, also where the solver was stopped."""
    changes: list[ChangeMade] = []
    """The changes that were in force in the shell or the live page that saved it, oldest first."""
    available: list[OptionStatus] | None = None
    """With --available, each matching atom."""
    available_details: list[AvailableDetails] = []
    goals: list[GoalInConflict] = []
    """If there is no answer set, what its conflict has to do with the goal of each --why-not."""
    profile: Profile | None = None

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
    digest: str = ""
    """A digest of the case and its includes, by which a resumed run knows whether it has changed."""
    letter: PlainLetter | None = None
    """With --format=plain, the case's letter."""


def parse_json(text: str, name: str) -> object:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        before = text[: error.pos + text.startswith(",", error.pos)].rstrip()
        after = text[len(before) :].lstrip()
        if before.endswith(",") and after.startswith(("]", "}")):
            problem = f"malformed JSON: a comma is not allowed before `{after[0]}`"
            raise InputError(problem, name, before.count("\n") + 1) from None
        short = error.msg.startswith("Unterminated") or (len(after) <= 5 and not {"]", "}"} & set(after))
        problem = "the JSON is truncated: it ends too early" if short else f"malformed JSON: {error.msg}"
        raise InputError(problem, name, error.lineno) from None
    except (RecursionError, ValueError):
        raise InputError("malformed JSON: it is nested too deep, or has too long a number", name) from None


def schema() -> str:
    return json.dumps(Document.model_json_schema(), indent=2) + "\n"

"""Why an atom is in a clingo answer set, why one is not, and why there is no answer set.

>>> from xexplain import Explainer
>>> explainer = Explainer()
>>> explainer.add("p. q :- p.")
>>> for answer in explainer.solve():
...     print(answer.explain("q"))
q  [<string-1>:1]
└─ p  [fact, <string-1>:1]

The names in `__all__` are the public interface, which docs/api.md describes. All else is private.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from ._base.version import VERSION as __version__

if TYPE_CHECKING:
    from ._api.answer import Answer
    from ._api.explainer import Explainer
    from ._batch import explain_batch
    from ._document import CaseResult, Document
    from ._errors import InputError, Interrupted, NoExplanation, VerificationError, XexplainError
    from ._findings.available import Availability, OptionStatus
    from ._findings.best import Difference
    from ._findings.compare import Varies
    from ._findings.conflict import Conflict
    from ._findings.cost import CostItems
    from ._findings.edits import How, Reasons, Way, WhatIf
    from ._findings.fix import Fixes
    from ._findings.goal_in_conflict import GoalInConflict
    from ._findings.hints import Hints
    from ._findings.letter import PlainLetter, PlainPoint
    from ._findings.listing import Repair
    from ._findings.near import Replanned
    from ._findings.profile import Profile
    from ._findings.rules import RuleChecks
    from ._findings.shortage import Shortage
    from ._findings.testing import CaseOutcome, SuiteResult
    from ._findings.versions import Against
    from ._findings.why import Why
    from ._findings.why_not import WhyNot
    from ._graph import Explanation, Node, Proof

__all__ = [
    "Against",
    "Answer",
    "Availability",
    "CaseOutcome",
    "CaseResult",
    "Conflict",
    "CostItems",
    "Difference",
    "Document",
    "Explainer",
    "Explanation",
    "Fixes",
    "GoalInConflict",
    "Hints",
    "How",
    "InputError",
    "Interrupted",
    "NoExplanation",
    "Node",
    "OptionStatus",
    "PlainLetter",
    "PlainPoint",
    "Profile",
    "Proof",
    "Reasons",
    "Repair",
    "Replanned",
    "RuleChecks",
    "Shortage",
    "SuiteResult",
    "Varies",
    "VerificationError",
    "Way",
    "WhatIf",
    "Why",
    "WhyNot",
    "XexplainError",
    "__version__",
    "explain_batch",
]

# Each name is imported when first used: pydantic alone would cost the command more than clingo does.
_HOMES = {
    "_api.answer": ("Answer",),
    "_batch": ("explain_batch",),
    "_document": ("CaseResult", "Document"),
    "_errors": ("InputError", "Interrupted", "NoExplanation", "VerificationError", "XexplainError"),
    "_api.explainer": ("Explainer",),
    "_findings.conflict": ("Conflict",),
    "_findings.edits": ("How", "Reasons", "Way", "WhatIf"),
    "_findings.fix": ("Fixes",),
    "_findings.hints": ("Hints",),
    "_findings.profile": ("Profile",),
    "_findings.why_not": ("WhyNot",),
    "_findings.why": ("Why",),
    "_findings.best": ("Difference",),
    "_findings.available": ("Availability", "OptionStatus"),
    "_findings.goal_in_conflict": ("GoalInConflict",),
    "_findings.near": ("Replanned",),
    "_findings.cost": ("CostItems",),
    "_findings.compare": ("Varies",),
    "_findings.letter": ("PlainLetter", "PlainPoint"),
    "_findings.listing": ("Repair",),
    "_findings.rules": ("RuleChecks",),
    "_findings.shortage": ("Shortage",),
    "_findings.testing": ("CaseOutcome", "SuiteResult"),
    "_findings.versions": ("Against",),
    "_graph": ("Explanation", "Node", "Proof"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f".{module}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)

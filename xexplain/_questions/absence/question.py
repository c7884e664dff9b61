"""An atom in; what this answer set alone tells of why it is false out."""

from __future__ import annotations

from collections.abc import Iterator

from ..._base.records import NamedTuple
from ..._findings.why_not import WhyNot
from ..context import Context
from .descent import Descent


class AbsenceQuestion(NamedTuple):
    """The rules that failed to derive a false atom. Whether another answer set has it is not asked."""

    atom: str

    def ask(self, context: Context) -> Iterator[WhyNot]:
        descent = Descent(context.prover())
        yield descent.why_not(self.atom, context.options._replace(depth=None))

"""Requirements that cannot hold together in, a subset-minimal conflict among them out."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing

from .._program.answer_set import AnswerSet
from .switches import Relaxed

MOST_EXAMPLES = 25


class Shrinker:
    """Each requirement is the literal that says that it is broken. `base` is assumed throughout.

    If it is stopped, `conflict` is the smallest so far.
    """

    def __init__(self, copy: Relaxed, base: Sequence[int] | None, requirements: Sequence[int]) -> None:
        self.copy = copy
        self.conflict = list(requirements)
        self.minimal = False
        self.model: AnswerSet | None = None
        """A model that need meet no requirement."""
        self.examples: dict[int, AnswerSet] = {}
        """For the first few members, a model that breaks that member alone."""
        self._base = base

    def run(self) -> bool:
        """False if the requirements can all hold. The conflict is empty if not even `base` can."""
        self.model = self.copy.first(self._base)
        if self.model is None:
            self.conflict = []
        elif self._satisfiable(self.conflict, None):
            return False
        needed: set[int] = set()
        stride = 1  # it doubles while requirements turn out needless, since a core can be far from minimal
        while tried := [each for each in self.conflict if each not in needed][-stride:]:
            self.copy.monitor.detail = f"{len(self.conflict):,} requirements left, {len(needed):,} of them needed"
            dropped = set(tried)
            rest = [each for each in self.conflict if each not in dropped]
            if not self._satisfiable(rest, tried[0] if len(tried) == 1 else None):
                stride *= 2
            elif len(tried) == 1:
                needed.add(tried[0])
                stride = 1
            else:
                stride = len(tried) // 2
        self.minimal = True
        return True

    def _satisfiable(self, requirements: Sequence[int], without: int | None) -> bool:
        """If not, the solver's core becomes the conflict."""
        search = self.copy.search([*(self._base or ()), *[-each for each in requirements]])
        with closing(iter(search)) as models:
            for model in models:
                if without and len(self.examples) < MOST_EXAMPLES:
                    self.examples[without] = self.copy.answer_set(model)
                return True
        core = set(search.core)
        self.conflict = [each for each in requirements if -each in core]
        return False

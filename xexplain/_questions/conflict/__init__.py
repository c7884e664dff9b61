"""Says why there is no answer set, by the ground requirements that cannot hold together."""

from .among import OWN_CONTROL, clashing, described, forbidding, members_of
from .members import Members, requirement_of, true_atoms
from .question import conflict_with, under_assumptions, with_hints

__all__ = ["Members", "conflict_with", "requirement_of", "true_atoms", "under_assumptions", "with_hints"]
__all__ += ["OWN_CONTROL", "clashing", "described", "forbidding", "members_of"]

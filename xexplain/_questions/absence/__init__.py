"""Says why an atom is false in one answer set: which rule instances could have derived it, and what stops each."""

from .blocked import Attempt, attempt, worded
from .descent import Descent

__all__ = ["Attempt", "Descent", "attempt", "worded"]

"""Finds likely mistakes, from the program's text and from what it can ground. None of it needs an answer set."""

from .arithmetic import hints_in
from .growth import still_growing
from .names import slips
from .passages import passage_of, statements_in
from .question import hints_on

__all__ = ["hints_in", "hints_on", "passage_of", "slips", "statements_in", "still_growing"]

"""Compares two versions of a program.

`search.py` decides whether they are the same, and explains nothing. `instances.py` looks for edits of the inputs that
tell them apart, and `changes.py` traces a difference to the statements that differ.
"""

from .search import VersionPair

__all__ = ["VersionPair"]

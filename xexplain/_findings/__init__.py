"""The results of all questions but explanations, as plain data. Each kind has a module, and everything pickles.

A saved pickle names a class by its module. So a class stays where it is, a named tuple gains fields only at the end and
with defaults, and any other class gives a new attribute a default in its class body.
"""

from __future__ import annotations

from importlib import import_module

_IN_RELEASE_1 = {"Conflict": "conflict", "Requirement": "conflict", "Witness": "best", "WhyNot": "why_not"}
_IN_RELEASE_1 |= dict.fromkeys(("Absence", "Blocked", "Failure"), "absence")


def __getattr__(name: str) -> object:
    """Release 1's pickles look for their classes here."""
    if name not in _IN_RELEASE_1:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_IN_RELEASE_1[name]}", __name__), name)

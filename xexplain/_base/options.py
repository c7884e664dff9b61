"""What to explain and how: the options that the command and the Python API share."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from .._errors import InputError
from .records import NamedTuple

CHOICES = {
    "engine": ("auto", "asp"),
    "semantics": ("stable", "justified", "supported"),
    "distinct": ("labels", "text"),
    "auto_tracing": ("none", "facts", "all"),
}
PREFERENCES = ("size", "depth", "facts", "choices")
BUDGET = 30.0


class Options(NamedTuple):
    explain: tuple[str, ...] = ()
    explain_all: bool = False
    prefer: tuple[str, ...] = ()
    extensions: tuple[str, ...] = ()
    engine: str = "auto"
    semantics: str = "stable"
    distinct: str | None = None
    """None leaves it, like `auto_tracing`, to the format."""
    auto_tracing: str | None = None
    depth: int | None = None
    mute: tuple[str, ...] = ()
    budget: float = BUDGET
    """Seconds for each conflict and each witness; 0 is no limit."""
    time_limit: float | None = None
    """Seconds for each call from Python. The command's limit is clingo's own."""
    scripts: bool = True

    def updated(self, values: Mapping[str, object], allowed: Collection[str]) -> Options:
        """With the values that a Python caller gave."""
        if not values:
            return self
        changes: dict[str, Any] = dict(values)
        for name in changes:
            if name not in allowed:
                raise TypeError(f"unexpected option {name!r}: the options here are {', '.join(allowed)}")
            if name in ("explain", "extensions", "mute", "prefer"):
                changes[name] = (criteria if name == "prefer" else texts)(changes[name])
        return self._replace(**changes).checked()

    def checked(self) -> Options:
        for name, allowed in CHOICES.items():
            value = getattr(self, name)
            if value not in allowed and (value is not None or self._field_defaults[name] is not None):
                raise InputError(f"{name} must be one of {', '.join(allowed)}, not {value!r}")
        for name in self.prefer:
            if name not in PREFERENCES:
                raise InputError(f"prefer takes {', '.join(PREFERENCES)}, not {name!r}")
        if len(set(self.prefer)) < len(self.prefer):
            raise InputError("prefer names a criterion twice")
        if "depth" in self.prefer and self.semantics == "supported":
            raise InputError("a cyclic graph has no depth, so supported semantics cannot prefer it")
        if (self.depth is not None and self.depth < 1) or self.budget < 0:
            raise InputError("depth must be at least 1, and the budget at least 0")
        return self

    def for_format(self, format: str) -> Options:
        """With xclingo's defaults, for its format."""
        if format != "xclingo":
            return self
        return self._replace(distinct=self.distinct or "text", auto_tracing=self.auto_tracing or "none")


def texts(values: object) -> tuple[str, ...]:
    """One atom or path, or several, as strings."""
    if values is None:
        return ()
    if isinstance(values, str | os.PathLike) or not isinstance(values, Iterable):
        values = [values]
    return tuple(os.fsdecode(value) if isinstance(value, os.PathLike) else str(value) for value in values)


def criteria(values: object) -> tuple[str, ...]:
    return tuple(name.strip() for value in texts(values) for name in value.split(","))

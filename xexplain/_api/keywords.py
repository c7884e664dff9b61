"""The keyword arguments of the Python interface, for type checkers. docs/api.md describes them."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Literal, TypedDict

from clingo import Symbol

Path = str | os.PathLike[str]


class QuestionOptions(TypedDict, total=False):
    """Which explanations are wanted, and how they print. Each question can set these anew."""

    explain_all: bool
    prefer: str | Iterable[str]
    extensions: Path | Iterable[Path]
    engine: Literal["auto", "asp"]
    distinct: Literal["labels", "text"]
    auto_tracing: Literal["none", "facts", "all"]
    depth: int | None
    mute: str | Symbol | Iterable[str | Symbol]
    budget: float
    time_limit: float | None


class ExplainerOptions(QuestionOptions, total=False):
    """What an explainer takes."""

    explain: str | Symbol | Iterable[str | Symbol]
    semantics: Literal["stable", "justified", "supported"]
    scripts: bool

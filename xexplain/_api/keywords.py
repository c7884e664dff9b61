"""The keyword arguments of the Python interface, for type checkers. docs/api.md describes them."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from typing import Any, Literal, TypedDict

from clingo import Symbol

Path = str | os.PathLike[str]


class CommonOptions(TypedDict, total=False):
    """Which explanations are wanted, and how they print. Each question can set these anew."""

    explain_all: bool
    prefer: str | Iterable[str]
    extensions: Path | Iterable[Path]
    engine: Literal["auto", "asp"]
    distinct: Literal["labels", "text"]
    auto_tracing: Literal["none", "facts", "all"]
    depth: int | None
    mute: str | Symbol | Iterable[str | Symbol]
    unmute: bool
    language: Path
    budget: float | None
    full: bool
    inputs: str | Symbol | Iterable[str | Symbol]
    ways: int
    diverse: bool
    on: str | Symbol | Iterable[str | Symbol]
    time_limit: float | None


class QuestionOptions(CommonOptions, total=False):
    """With the files that say what a program should do."""

    test: Path | Iterable[Path]
    against: Path | Iterable[Path]
    near: Path | Iterable[Path]


class Questions(TypedDict, total=False):
    """The further questions that a document can hold."""

    why: str | Symbol | Iterable[str | Symbol]
    why_allowed: str | Symbol | Iterable[str | Symbol]
    rule: str | Iterable[str]
    cost: bool
    compare: bool
    available: str | Symbol | Iterable[str | Symbol]
    conflicts: int
    repairs: int
    how: str | Symbol | Iterable[str | Symbol]
    reasons: str | Symbol | Iterable[str | Symbol]
    check: bool
    fix: bool
    profile: bool


class DocumentOptions(QuestionOptions, Questions, total=False):
    """What `render` takes."""


class ExplainerOptions(QuestionOptions, total=False):
    """What an explainer takes."""

    explain: str | Symbol | Iterable[str | Symbol]
    semantics: Literal["stable", "justified", "supported"]
    scripts: bool
    theory: str | Callable[[], Any] | None
    minimize_variable: str | Symbol | None
    solve_time: float | None


class BatchOptions(ExplainerOptions, Questions, total=False):
    """What `explain_batch` takes."""

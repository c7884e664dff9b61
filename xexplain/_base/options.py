"""What to explain and how: the options of a question, and the one table from which every front reads them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any

from .._errors import InputError
from .records import NamedTuple

PREFERENCES = ("size", "depth", "facts", "choices")
BUDGET = 30.0


class Options(NamedTuple):
    """The values of the options. `OPTIONS` says what each means."""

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
    budget: float | None = None
    """None is `BUDGET`, or five times the solve's own time if that is more."""
    time_limit: float | None = None
    """Seconds for each call from Python. The command's limit is on the whole run."""
    scripts: bool = True
    annotated_only: bool = False
    """Set by a format: whether by default only `%!show_trace` selects atoms, and only sentences are printed."""
    full: bool = False
    solve_time: float | None = None
    inputs: tuple[str, ...] = ()
    ways: int = 5
    diverse: bool = False
    theory: Any = None
    """A theory solver's name, or its class."""
    test: tuple[str, ...] = ()
    against: tuple[str, ...] = ()
    on: tuple[str, ...] = ()
    unmute: bool = False
    minimize_variable: str | None = None
    language: str = "en"
    near: tuple[str, ...] = ()

    @property
    def muting(self) -> tuple[str, ...] | None:
        """The patterns that are muted beside the program's own. None if nothing at all is muted."""
        return None if self.unmute else self.mute

    def updated(self, values: Mapping[str, object], one_question: bool = False) -> Options:
        """With the values that a caller gave, for a whole program or for one question."""
        changes: dict[str, Any] = dict(values)
        for name in changes:
            if name not in OPTIONS or (one_question and not OPTIONS[name].per_question):
                allowed = [each.name for each in OPTIONS.values() if each.per_question or not one_question]
                raise TypeError(f"unexpected option {name!r}: the options here are {', '.join(allowed)}")
            if OPTIONS[name].kind == "texts":
                changes[name] = texts(changes[name])
        if "language" in changes:
            changes["language"] = "".join(texts(changes["language"])) or "en"
        if "prefer" in changes:
            changes["prefer"] = tuple(name.strip() for value in changes["prefer"] for name in value.split(","))
        return self._replace(**changes)._checked() if changes else self

    def need_answer_sets(self, subject: str) -> None:
        """Raise `InputError` under another semantics. The subject is what cannot do without, such as `--near`."""
        if self.semantics != "stable":
            raise InputError(f"{subject} speaks of answer sets, not of {self.semantics} models")

    def _checked(self) -> Options:
        for name, value in self._asdict().items():
            allowed = OPTIONS[name].choices if name in OPTIONS else ()
            if allowed and value not in allowed and (value is not None or self._field_defaults[name] is not None):
                raise InputError(f"{name} must be one of {', '.join(allowed)}, not {value!r}")
        for name in self.prefer:
            if name not in PREFERENCES:
                raise InputError(f"prefer takes {', '.join(PREFERENCES)}, not {name!r}")
        if len(set(self.prefer)) < len(self.prefer):
            raise InputError("prefer names a criterion twice")
        if "depth" in self.prefer and self.semantics == "supported":
            raise InputError("a cyclic graph has no depth, so supported semantics cannot prefer it")
        if self.minimize_variable is not None and self.semantics != "stable":
            raise InputError(f"a variable cannot be minimised under {self.semantics} semantics")
        if (self.depth is not None and self.depth < 1) or (self.budget or 0) < 0:
            raise InputError("depth must be at least 1, and the budget at least 0")
        if (self.solve_time or 0) < 0 or self.ways < 0:
            raise InputError("the solve time and the number of ways must be at least 0")
        return self


class Option(NamedTuple):
    """One row of the table."""

    name: str
    """The field of `Options`, and the keyword in Python."""
    usage: str
    """The command's flag, with what it takes. Empty if only Python has the option."""
    kind: str
    """`texts` may be repeated. The others are `text`, `whole`, `seconds`, and the switches `on` and `off`."""
    per_question: bool
    """Whether one question can set it anew."""
    help: str = ""
    choices: tuple[str, ...] = ()


# fmt: off
_ROWS = (
    Option("explain", "explain=PATTERN", "texts", False,
           "Atoms to explain: p(a), p(X,b) or p/2. May be repeated.\n[default: %!show_trace, else the shown atoms]"),
    Option("explain_all", "explain-all", "on", True, "Every true atom, shown or not."),
    Option("prefer", "prefer=C[,C...]", "texts", True, "Only those with the least size, depth, facts or choices."),
    Option("extensions", "extension=FILE", "texts", True,
           "Add constraints or #minimize to the explaining program. May be repeated."),
    Option("engine", "engine=auto|asp", "text", True, "asp always solves the encoding. [auto]", ("auto", "asp")),
    Option("semantics", "semantics=KIND", "text", False, "stable, justified or supported. [stable]",
           ("stable", "justified", "supported")),
    Option("distinct", "distinct=labels|text", "text", True,
           "Tell explanations apart by their rules, or by what is printed. [labels]", ("labels", "text")),
    Option("auto_tracing", "auto-tracing=WHICH", "text", True,
           "Atoms to print without a sentence: none, facts or all.\n[all, or none if the program has sentences]",
           ("none", "facts", "all")),
    Option("depth", "depth=N", "whole", True, "Cut printed proofs after N levels."),
    Option("mute", "mute=PATTERN", "texts", True, "Hide these atoms, and what only they rest on. May be repeated."),
    Option("unmute", "unmute", "on", True, "Show all that is muted, for the program's author."),
    Option("language", "language=CODE|FILE.po", "text", True,
           "The language of letters: en, de, es, or a gettext catalogue. [en]"),
    Option("budget", "budget=SECONDS", "seconds", True,
           "Time for each search, which then gives what it has; 0 is no limit.\n[30, or five times the solve's time]"),
    Option("solve_time", "solve-time=SECONDS", "seconds", False,
           "Stop solving after this long, and ask the questions of the best answer found."),
    Option("inputs", "input=PATTERN", "texts", True,
           "What may change: want/1, score(bo,300..850), or horizon=1..60. May be repeated."),
    Option("ways", "ways=N", "whole", True, "How many ways --how gives; 0 is all. [5]"),
    Option("diverse", "diverse", "on", True, "Make each further explanation one with the most rules not yet shown."),
    Option("full", "full", "on", True, "Print all that was found, and not only what fits on a screen."),
    Option("theory", "theory=clingo-dl|clingcon", "text", False, "Run this theory solver, and print its assignment."),
    Option("minimize_variable", "minimize-variable=VAR[,N]", "text", False,
           "Under clingo-dl, find the answer with the least VAR, which is at most N."),
    Option("test", "test=FILE", "texts", True),
    Option("against", "against=FILE", "texts", True),
    Option("near", "near=FILE", "texts", True),
    Option("on", "on=PATTERN", "texts", True,
           "The atoms that tests and versions are compared on. May be repeated. [the shown ones]"),
    Option("time_limit", "", "seconds", True),
    Option("scripts", "no-scripts", "off", False, "Refuse #script, which runs code. For untrusted input."),
)
# fmt: on
OPTIONS = {row.name: row for row in _ROWS}


def texts(values: object) -> tuple[str, ...]:
    """One atom or path, or several, as strings."""
    if values is None:
        return ()
    if isinstance(values, str | os.PathLike) or not isinstance(values, Iterable):
        values = [values]
    return tuple(os.fsdecode(value) if isinstance(value, os.PathLike) else str(value) for value in values)

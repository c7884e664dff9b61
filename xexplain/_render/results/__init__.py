"""Words each kind of result, in one module for each: as an outline, and as a letter.

To add a kind, define its record in `_findings/NAME.py`, as a subclass of `Displayed`, and write `results/NAME.py`.
The equal name is the only link. Every format then draws it, and its fields are its JSON:

    def outline(repairs: Repairs) -> Outline:
        steps = [Step(f"drop {each.rule}", file=each.file, line=each.line) for each in repairs]
        return Outline("How to get an answer set", [Note("Any one of these is enough."), *steps])

    def letter(repairs: Repairs, letter: Letter) -> Iterator[Point]:
        yield bulleted([], [Point(each.text) for each in repairs], "Any one of these would do:", relation="any")

    KINDS = {Repairs: Kind(outline, letter, of_answer=False, verdict="UNSATISFIABLE")}

Then give it a row in `tests/render/test_every_format.py`, and its letter's words an entry in each of `_languages/`.
Words with values in them go through `letter.words`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

from ..._base.language import ENGLISH, Language
from ..._base.records import NamedTuple
from ..._graph import Background
from ..outline import Outline

if TYPE_CHECKING:
    from ..._findings.letter import PlainLetter
    from ..letter import Letter, Point

Fact = tuple[object, ...]
"""A predicate's name and its arguments: strings, numbers, `TermText`s, and True, False or None for unknown."""


class TermText(str):
    """In a `Fact`, text that is written as a term, not as a string."""


class TupleText(str):
    """In a `Fact`, terms with commas between them, which are written as a tuple."""


class Kind(NamedTuple):
    """What the formats need to know of one class of results."""

    outline: Callable[[Any], Outline]
    letter: Callable[[Any, Letter], Iterable[Point]]
    """Its paragraphs for `--format=plain`. They need to know what is necessary and what is enough, which an outline
    leaves to its layout."""
    of_answer: bool = True
    """Whether a result that is rendered alone stands inside a blank answer. If not, it is about the program."""
    verdict: str = "SATISFIABLE"
    """clingo's word for the program of a result that is rendered alone."""
    facts: Callable[[Any, int, int], Iterable[Fact]] | None = None
    """Predicates of its own, from the result, its graph's number and its answer's. The default states the outline."""
    pictured: bool = True
    """Whether the facts format also draws it for clingraph."""


# Pickles hold these classes to modules that are not named after them.
_RELEASED = dict.fromkeys(("Explanation", "Proof", "Count", "Excluded"), "explanation")


def module_of(record: object) -> ModuleType:
    """The module here that words a record. Only that one is imported."""
    cls = type(record)
    return import_module(f".{_RELEASED.get(cls.__name__) or cls.__module__.rpartition('.')[2]}", __name__)


def kind_of(result: object) -> Kind:
    kind: Kind = module_of(result).KINDS[type(result)]
    return kind


def outline_of(result: object) -> Outline:
    """What the result says, for any format to draw."""
    return kind_of(result).outline(result)


def letter_of(result: Any, warn: Callable[[str], object], language: Language = ENGLISH) -> PlainLetter:
    """The result's letter, in its own language if it has one. `warn` takes what only the program's author can use."""
    from ..letter import Letter

    own, _, examine = getattr(result, "_background", Background())
    view = getattr(getattr(result, "proofs", getattr(result, "proof", result)), "_view", getattr(result, "view", None))
    letter = Letter(bool(view.full if view else getattr(result, "full", False)), own or language, examine)
    for hint in getattr(result, "hints", ()):
        letter.warn(f"{hint.file}:{hint.line}: hint: {hint.text}")
    finished = letter.finished(kind_of(result).letter(result, letter))
    for message in letter.lacking:
        warn(message)
    return finished


def about(number: int, facts: Iterable[Fact]) -> Iterable[Fact]:
    """The facts with the number of a graph or an answer as their first argument."""
    return ((name, number, *rest) for name, *rest in facts)


def levels(name: str, cost: Iterable[int]) -> list[Fact]:
    """A fact for each level of a cost, highest first."""
    return [(name, position, value) for position, value in enumerate(cost, 1)]


def origin(subject: object, file: str | None, line: int | None, bindings: Mapping[str, str]) -> list[Fact]:
    """The facts that say which instance of which source rule the subject stands for."""
    source: list[Fact] = [] if file is None or line is None else [("source", subject, file, line)]
    return source + [("binding", subject, name, TermText(value)) for name, value in bindings.items()]

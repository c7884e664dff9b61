"""Writes results as documents. Nothing here imports clingo's AST or solver.

Each kind of result (`results/`) gives one outline (`outline.py`), from which each format (`formats/`) is drawn.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from importlib import import_module
from typing import TYPE_CHECKING

from .._base.records import NamedTuple
from .._errors import InputError
from .._graph import Background, Proof
from .writer import Heading, Page, Summary, Writer

if TYPE_CHECKING:
    from .._findings.letter import PlainLetter


class Format(NamedTuple):
    """One output format: where its writer is, and what it asks of the run that feeds it."""

    module: str
    writer: str
    for_people: bool = False
    """Whether the document is read in a terminal, so that a script's output and statistics may stand in it."""
    audits: bool = False
    """Whether each answer must list its hidden atoms, so that the document can be verified."""
    always_explains: bool = False
    """Whether an answer has its default proofs even when only other questions were asked."""
    gathers_hints: bool = False
    """Whether the hints of all results also stand together, at the end of the document."""
    like_xclingo: bool = False
    """Whether only `%!show_trace` selects atoms, and an unsatisfiable program is told by what it must violate."""
    defaults: Mapping[str, str] = {}
    """Values for the options that the user left to the format."""


FORMATS = {
    "text": Format("text", "TextWriter", for_people=True),
    "plain": Format("plain", "PlainWriter", for_people=True),
    "json": Format("json", "JsonWriter", audits=True, always_explains=True, gathers_hints=True),
    "dot": Format("dot", "DotWriter"),
    "svg": Format("svg", "SvgWriter"),
    "html": Format("html", "HtmlWriter"),
    "facts": Format("facts", "FactsWriter"),
    "diff": Format("diff", "DiffWriter"),
    "xclingo": Format("xclingo", "XclingoWriter", for_people=True, like_xclingo=True, defaults={"distinct": "text"}),
}


def format_named(name: str) -> Format:
    if name not in FORMATS:
        raise InputError(f"unknown format {name!r}: use one of {', '.join(FORMATS)}")
    return FORMATS[name]


def writer_for(format: str, write: Callable[[str], object], page: Page) -> Writer:
    """A writer of the format. Only that format's module is imported."""
    row = format_named(format)
    writer: Writer = getattr(import_module(f".formats.{row.module}", __name__), row.writer)(write, page)
    return writer


def _page_for(result: object) -> Page:
    """The page of a result that is printed alone, with the language and the logger of its explainer."""
    page, (language, warn, _) = Page(bare=True), getattr(result, "_background", Background())
    return page._replace(language=language or page.language, warn=warn or page.warn)


def as_letter(result: object) -> PlainLetter:
    """One result of any kind as a letter."""
    from .results import letter_of

    result = result._graph() if isinstance(result, Proof) else result
    return letter_of(result, _page_for(result).warn)


def render(result: object, format: str) -> str:
    """One result of any kind as a document of its own."""
    from .results import kind_of

    result = result._graph() if isinstance(result, Proof) else result
    kind = kind_of(result)
    pieces: list[str] = []
    writer = writer_for(format, pieces.append, _page_for(result))
    unsatisfiable = kind.verdict == "UNSATISFIABLE"
    if kind.of_answer:
        writer.begin_answer(Heading(1, ()))
    elif unsatisfiable:
        writer.verdict(kind.verdict)
    writer.result(result)
    if kind.of_answer:
        writer.end_answer()
    writer.finish(Summary(kind.verdict, int(kind.of_answer), exhausted=unsatisfiable))
    return "".join(pieces)

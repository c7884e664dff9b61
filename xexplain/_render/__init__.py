"""Stage 5: results in, documents out. One module for each format; none imports clingo's AST or solver."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module

from .._errors import InputError
from .._graph import Explanation, Proof
from .writer import Heading, Page, Summary, Writer

FORMATS = {
    "text": ("text", "TextWriter"),
    "json": ("json", "JsonWriter"),
    "dot": ("dot", "DotWriter"),
    "svg": ("svg", "SvgWriter"),
    "html": ("html", "HtmlWriter"),
    "facts": ("facts", "FactsWriter"),
    "xclingo": ("xclingo", "XclingoWriter"),
}


def writer_for(format: str, write: Callable[[str], object], page: Page) -> Writer:
    """A writer of the format. Only that format's module is imported."""
    if format not in FORMATS:
        raise InputError(f"unknown format {format!r}: use one of {', '.join(FORMATS)}")
    module, name = FORMATS[format]
    writer: Writer = getattr(import_module(f".{module}", __name__), name)(write, page)
    return writer


def render(result: object, format: str) -> str:
    """An explanation, a proof, a why-not or a conflict as a document of its own."""
    from .._findings import Conflict, WhyNot

    pieces: list[str] = []
    writer = writer_for(format, pieces.append, Page(bare=True))
    if isinstance(result, Conflict):
        writer.verdict("UNSATISFIABLE")
        writer.conflict(result)
        writer.finish(Summary("UNSATISFIABLE", exhausted=True))
        return "".join(pieces)
    writer.begin_answer(Heading(1, ()))
    if isinstance(result, WhyNot):
        writer.why_not(result)
    elif isinstance(result, Proof):
        writer.explanation(result._graph())
    elif isinstance(result, Explanation):
        writer.explanation(result)
    writer.end_answer()
    writer.finish(Summary("SATISFIABLE", 1))
    return "".join(pieces)

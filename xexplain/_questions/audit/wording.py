"""A saved document in, out whether each sentence of its findings has the form of one of the program's annotations."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..._base.terms import STRING, unquote
from ..._program.program import Program
from .verdict import Record, confirm

_KEYS = ("text", "sentences", "rule_text", "opposite")
"""Lists under these keys, or in objects under them, hold sentences."""


def check_sentences(document: Record, program: Program) -> None:
    """Those of steps and of a conflict's members are also filled in anew. For the others, this is all that is done."""
    attached = [statement.sentence for block in program.blocks for statement in block.statements if statement.sentence]
    free = [each for block in program.blocks for each in block.annotations]
    texts = [pattern.terms[0] for each in (*attached, *free) for pattern in each.patterns if pattern.terms]
    comments = [line for text in program.texts.values() for line in re.findall(r"%![ \t]*trace.*", text)]
    if not all(isinstance(text, str) and text[0] == '"' for text in texts) or not all('"' in each for each in comments):
        return  # a variable or a constant gives the text, so it can be any
    strings = {*map(str, texts), *re.findall(STRING, "\n".join(comments))}
    forms = [unquote(each).split("%") for each in strings]
    for sentence in set(_sentences(document, False)):
        fits = any(_fits(sentence, pieces) for pieces in forms)
        confirm(fits, "the document", f"no annotation of the program gives the sentence: {sentence[:200]}")


def _fits(sentence: str, pieces: list[str]) -> bool:
    """Whether it is the pieces with anything between them."""
    if len(pieces) == 1 or not sentence.startswith(pieces[0]):
        return [sentence] == pieces
    at = len(pieces[0])
    for piece in pieces[1:-1]:
        if (at := sentence.find(piece, at)) < 0:
            return False
        at += len(piece)
    return sentence[at:].endswith(pieces[-1])


def _sentences(value: object, inside: bool) -> Iterator[str]:
    if isinstance(value, dict):
        for key, each in value.items():
            if key != "nodes" and isinstance(each, dict | list):
                yield from _sentences(each, inside or key in _KEYS)
    elif isinstance(value, list) and value and isinstance(value[0], str):
        yield from map(str, value) if inside else ()
    elif isinstance(value, list):
        for each in value:
            yield from _sentences(each, inside)

"""Adds a literal that is always true to a statement, so that the grounder calls us when it comes to that statement."""

from __future__ import annotations

import re
from itertools import count

from ..._base.terms import STRING
from ..._read.source import Statement

_ANONYMOUS = re.compile(r"(?<![\w'])_(?![\w'])")
_COLON = re.compile(r":(?![-~])")


def outer(code: str, brackets: str = "(){}[]") -> str:
    """The code with blanks for its strings and for all that stands inside such brackets."""
    code = re.sub(STRING, lambda match: " " * len(match[0]), code) if '"' in code else code
    pieces, depth = re.split(f"([{re.escape(brackets)}])", code), 0
    for index, piece in enumerate(pieces):
        depth -= index % 2 and piece in ")}]"
        pieces[index] = " " * len(piece) if depth else piece
        depth += index % 2 and piece in "({["
    return "".join(pieces)


def projects(statement: Statement) -> bool:
    """Whether it has a `_`, for which the grounder may make rules of its own."""
    return "_" in statement.code and bool(_ANONYMOUS.search(re.sub(STRING, "", statement.code)))


def marked(statement: Statement, mark: str) -> str:
    """The statement with the mark in its body, and in the conditions of its head, which are ground apart."""
    code = statement.ground_code
    bare = outer(code)
    end = bare.rindex(".") if "." in bare else len(bare)
    if statement.kind == "optimise" and code[0] == "#":
        return _in_elements(code, end, mark, 0)
    if statement.is_rule or statement.kind == "optimise":
        neck = re.search(":[-~]", bare)
        if not neck:
            return code if "&" in bare else f"{_in_elements(code[:end], end, mark)} :- {mark}."
        head, body = bare[: neck.start()], bare[neck.end() : end]
        if statement.is_rule and projects(statement) and not re.search(r"[,;:{|]|\bnot\b", head + body):
            # The grounder projects no atom that is alone in a body, and the mark must not change that.
            fresh = count()
            named = re.sub(f"({STRING})|{_ANONYMOUS.pattern}", lambda it: it[1] or f"_X{next(fresh)}'", code[:end])
            return f"{named}; {mark}."
        return f"{_in_elements(code[:end], neck.start(), mark)}{'; ' * bool(body.strip())} {mark}{code[end:]}"
    if statement.kind in ("external", "edge", "heuristic") or statement.shows_term:
        colon = _COLON.search(bare)
        joint = " : " if not colon else "; " if bare[colon.end() : end].strip() else " "
        return f"{code[:end]}{joint}{mark}{code[end:]}"
    return code


def _in_elements(code: str, stop: int, mark: str, colons: int = 1) -> str:
    """Marks the elements in the braces before `stop` that have so many colons, and so a condition."""
    if "{" not in code[:stop]:
        return code
    bare = outer(code[:stop], "()")
    if "{" not in bare or "&" in bare[: bare.index("{")]:
        return code
    start = bare.index("{") + 1
    colons += colons and bool(re.search(r"#\w+\+?\s*\{", bare[:start]))
    for element in reversed(list(re.compile("[^;]+").finditer(bare, start, bare.rindex("}")))):
        text = element[0].strip()
        if text and text.count(":") >= colons:
            joint = " " if text.endswith(":") else ", " if ":" in text else " : "
            code = f"{code[: element.end()]}{joint}{mark}{code[element.end() :]}"
    return code

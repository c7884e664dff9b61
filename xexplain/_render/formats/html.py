"""Writes `--format=html`, which is one self-contained page.

The files in `page/` are inlined around the results. Each result is a JSON block of its own, which the page parses
only when it is looked at. A result belongs to the last `answer` block before it, unless a `program` block lies between.
Letters are also written as plain HTML, for readers without JavaScript.
"""

from __future__ import annotations

import base64
import hashlib
import json
from collections.abc import Callable, Iterable, Sequence
from html import escape
from importlib.resources import files
from typing import Any

from ..._base.words import listed, printable
from ..writer import Heading, Page, Summary, Writer
from .html_blocks import block_of, changes_of, heading_content

_STYLES = ("theme", "layout", "panes")
_SCRIPTS = ("dom", "strip", "graph", "results", "tree", "step", "surroundings", "source", "search", "overview")
_SCRIPTS_OF_STATE = ("letter", "address", "main", "controls", "printing")
_NO_SCRIPT = "<noscript>This page needs JavaScript, but no network. Open it in a browser.</noscript>\n"


class HtmlWriter(Writer):
    """Writes each result as it comes. The sources and the script follow the last."""

    def __init__(self, write: Callable[[str], object], page: Page) -> None:
        super().__init__(write, page)
        self._start, self._end = _frame(_STYLES, ("saved",))
        self._in_answer = self._after_answer = self._readable = False
        self._explained: frozenset[str] | None = None
        """The atoms of the open answer's first explanation."""
        self._lead: list[tuple[int, str, str]] = []
        self._changes: list[dict[str, list[str]]] = []

    def begin_answer(self, heading: Heading) -> None:
        self._in_answer, self._after_answer, self._explained = True, False, None
        another = self.page.language.words("Here is another possible outcome.")
        self._lead = [(0, "", another)] * (self._readable and heading.number > 1)
        self._block("answer", heading_content(heading))

    def result(self, result: object) -> None:
        if type(result).__name__ in ("WhatIf", "ChangesInForce"):
            self._lead_with(changes_of(result, self.page))
            if type(result).__name__ == "ChangesInForce":
                return
        (kind, content), repeats = block_of(result, self._in_answer), False
        if self._after_answer:
            self._block("program", None)
            self._after_answer = False
        if kind == "explanation":
            roots: Sequence[str] = getattr(result, "roots", ())
            repeats = self._explained == frozenset(roots)
            if self._explained is None:
                self._explained = frozenset(roots)
            elif not repeats:  # a shell or a live page has asked about other atoms
                kind, content = "proof", {**content, "atom": listed(_public(result, roots), 2)}
        self._block(kind, content)
        if kind != "remark" and "letter" in content and not repeats:
            self.write(_letter([*self._lead, *content["letter"]]))
            self._readable, self._lead = True, []

    def _lead_with(self, changes: list[dict[str, list[str]]]) -> None:
        from ..change_words import LEAD

        self._changes, lines = changes, [(1, "-", printable(words)) for each in changes for words in each["text"]]
        if lines:
            start, self._start = self._start, ""
            self.write(start + _letter([(0, "", self.page.language.words(LEAD)), *lines]))

    def end_answer(self) -> None:
        self._in_answer, self._after_answer, self._lead = False, True, []

    def finish(self, summary: Summary) -> None:
        page = self.page
        run: dict[str, object] = {"ending": summary.ending(), "semantics": page.semantics, "bare": page.bare}
        run |= {"changes": self._changes, "worded": self._readable}
        self._block("run", {**run, "exhausted": summary.exhausted, "sources": list(page.public_sources().items())})
        self.write(_NO_SCRIPT * (not self._readable) + self._end)

    def _block(self, kind: str, content: object) -> None:
        # Without a `<`, no text can end the block or open a comment.
        data = json.dumps(content, separators=(",", ":")).replace("<", "\\u003c").replace("\x7f", "\\u007f")
        start, self._start = self._start, ""
        self.write(f'{start}<script type="application/json" data-kind="{kind}">{data}</script>\n')


def _public(graph: Any, roots: Sequence[str]) -> list[str]:
    return [root for root in roots if not graph[root].muted] or ["muted atoms"]


def live_page(menu: Iterable[tuple[str, str, str, bool]]) -> str:
    """The page without results. It may ask the server that it came from for them, and reach nothing else.

    Each entry of the menu has a question's name, its words, what it is about (`typed`, `answer` or `program`), and
    whether it can do without what is typed.
    """
    bar = _asset("live.html")
    for name, words, about, optional in menu:
        mark, data = f"<!-- {about} -->", f'data-ask="{name}" data-about="{about}"' + " data-optional" * optional
        bar = bar.replace(mark, f"<button {data}>{escape(words)}</button>{mark}")
    start, end = _frame((*_STYLES, "live"), ("server", "answer_tree", "asking", "live"), "; connect-src 'self'")
    return start.replace("<!-- live -->\n", bar) + "<noscript>This needs JavaScript.</noscript>" + end


def _frame(styles: Sequence[str], scripts: Sequence[str], allowed: str = "") -> tuple[str, str]:
    """What stands before the results, and what after them."""
    style = "\n".join(_asset(f"{name}.css") for name in styles)
    script = '"use strict";\n' + "\n".join(_asset(f"{name}.js") for name in (*_SCRIPTS, *_SCRIPTS_OF_STATE, *scripts))
    # The browser then runs this one script and loads nothing, whatever the results hold.
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    start, end = _asset("page.html").split("<!-- results -->\n")
    start = start.replace("{digest}'", f"{digest}'{allowed}").replace("<!-- style -->", f"<style>\n{style}</style>")
    return start, end.replace("<!-- script -->", f"<script>{script}</script>")


def _asset(name: str) -> str:
    return (files(__name__.rsplit(".", 2)[0]) / "page" / name).read_text(encoding="ascii")


def _letter(lines: Sequence[tuple[int, str, str]]) -> str:
    """Its indents are inline, since mail programs drop style sheets."""
    paragraphs = [
        f'<p style="margin-left:{1.6 * level:.1f}em;text-indent:{-1.3 * bool(mark):.1f}em">'
        f"{escape(f'{mark} {words}'.lstrip())}</p>"
        for level, mark, words in lines
    ]
    return f'<article class="letter static">{"".join(paragraphs)}</article>\n'

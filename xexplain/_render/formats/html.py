"""`--format=html`: results in, one self-contained page out.

The files in `page/` are inlined around the results. Each result is a JSON block of its own, which the page parses
only when it is looked at. A result belongs to the last `answer` block before it, unless a `program` block lies between.
"""

from __future__ import annotations

import base64
import hashlib
import json
from collections.abc import Callable, Mapping
from importlib.resources import files

from ..diagram import Diagram, Vertex, diagram_of
from ..results import outline_of
from ..writer import Heading, Page, Summary, Writer

_STYLES = ("theme", "layout", "panes")
_SCRIPTS = ("dom", "strip", "graph", "results", "tree", "step", "surroundings", "source", "search", "overview", "main")


class HtmlWriter(Writer):
    """Writes each result as it comes. The sources and the script follow the last."""

    def __init__(self, write: Callable[[str], object], page: Page) -> None:
        super().__init__(write, page)
        style = "\n".join(_asset(f"{name}.css") for name in _STYLES)
        script = '"use strict";\n' + "\n".join(_asset(f"{name}.js") for name in _SCRIPTS)
        # The browser then runs this one script and loads nothing, whatever the results hold.
        digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
        start, end = _asset("page.html").split("<!-- results -->\n")
        self._start = start.replace("{digest}", digest).replace("<!-- style -->", f"<style>\n{style}</style>")
        self._end = end.replace("<!-- script -->", f"<script>{script}</script>")
        self._in_answer = self._after_answer = False

    def begin_answer(self, heading: Heading) -> None:
        self._in_answer, self._after_answer = True, False
        self._block("answer", {"number": heading.number, "atoms": list(heading.atoms), "traits": heading.traits()})

    def result(self, result: object) -> None:
        outline = outline_of(result)
        graph = _graph(diagram_of(outline, whole=True))
        if self._after_answer:
            self._block("program", None)
            self._after_answer = False
        if self._in_answer and outline.series:
            self._block("explanation", graph)
        elif self._in_answer and not outline.parts:
            self._block("remark", outline.title)
        else:
            subject = {"atom": outline.subject} if outline.subject else {}
            self._block(outline.topic.lower().replace(" ", "-") or "finding", {**subject, **graph})

    def end_answer(self) -> None:
        self._in_answer, self._after_answer = False, True

    def finish(self, summary: Summary) -> None:
        page = self.page
        run = {"ending": summary.ending(), "semantics": page.semantics, "bare": page.bare}
        self._block("run", {**run, "sources": list(page.sources.items())})
        self.write(self._end)

    def _block(self, kind: str, content: object) -> None:
        # Without a `<`, no text can end the block or open a comment.
        data = json.dumps(content, separators=(",", ":")).replace("<", "\\u003c").replace("\x7f", "\\u007f")
        start, self._start = self._start, ""
        self.write(f'{start}<script type="application/json" data-kind="{kind}">{data}</script>\n')


def _asset(name: str) -> str:
    return (files(__name__.rsplit(".", 2)[0]) / "page" / name).read_text(encoding="ascii")


def _graph(diagram: Diagram) -> dict[str, object]:
    numbers = {key: number for number, key in enumerate(diagram.steps)}
    return {
        "title": diagram.title,
        "remarks": diagram.remarks,
        "view": diagram.view._asdict(),
        "roots": [numbers[root] for root in diagram.roots],
        "steps": [_step(key, step, numbers) for key, step in diagram.steps.items()],
    }


def _step(key: str, step: Vertex, numbers: Mapping[str, int]) -> dict[str, object]:
    """The step's fields, less those that the page can fill in."""
    fields = step._asdict()
    fields["below"] = [numbers[below] for below in step.below]
    fields["bindings"] = list(step.bindings.items())
    fields["key"] = None if key == step.name else key
    fields["end_line"] = None if step.end_line == step.line else step.end_line
    return {name: value for name, value in fields.items() if value}

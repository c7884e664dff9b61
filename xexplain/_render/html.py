"""`--format=html`: results in, one self-contained page out.

The files in `page/` are inlined around the results. Each result is a JSON block of its own, which the page parses
only when it is looked at.
"""

from __future__ import annotations

import base64
import hashlib
import json
from collections.abc import Callable, Mapping
from importlib.resources import files

from .._findings import Conflict, WhyNot
from .._graph import Explanation
from . import captions
from .diagram import Diagram, Step, diagram_of
from .writer import Heading, Page, Summary, Writer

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

    def begin_answer(self, heading: Heading) -> None:
        traits = captions.answer_traits(heading)
        self._block("answer", {"number": heading.number, "atoms": list(heading.atoms), "traits": traits})

    def explanation(self, explanation: Explanation) -> None:
        self._block("explanation", _graph(diagram_of(explanation, whole=True)))

    def no_explanation(self) -> None:
        self._block("remark", captions.EXCLUDED)

    def count(self, count: str | None) -> None:
        self._block("remark", captions.count(count))

    def why_not(self, finding: WhyNot) -> None:
        self._block("why-not", {"atom": finding.atom, **_graph(diagram_of(finding, whole=True))})

    def conflict(self, conflict: Conflict) -> None:
        self._block("conflict", _graph(diagram_of(conflict, whole=True)))

    def finish(self, summary: Summary) -> None:
        page = self.page
        run = {"ending": captions.ending(summary), "semantics": page.semantics, "bare": page.bare}
        self._block("run", {**run, "sources": list(page.sources.items())})
        self.write(self._end)

    def _block(self, kind: str, content: object) -> None:
        # Without a `<`, no text can end the block or open a comment.
        data = json.dumps(content, separators=(",", ":")).replace("<", "\\u003c").replace("\x7f", "\\u007f")
        start, self._start = self._start, ""
        self.write(f'{start}<script type="application/json" data-kind="{kind}">{data}</script>\n')


def _asset(name: str) -> str:
    return (files(__package__) / "page" / name).read_text(encoding="ascii")


def _graph(diagram: Diagram) -> dict[str, object]:
    numbers = {key: number for number, key in enumerate(diagram.steps)}
    return {
        "title": diagram.title,
        "remarks": diagram.remarks,
        "view": diagram.view._asdict(),
        "roots": [numbers[root] for root in diagram.roots],
        "steps": [_step(key, step, numbers) for key, step in diagram.steps.items()],
    }


def _step(key: str, step: Step, numbers: Mapping[str, int]) -> dict[str, object]:
    """The step's fields, less those that the page can fill in."""
    fields = step._asdict()
    fields["below"] = [numbers[below] for below in step.below]
    fields["bindings"] = list(step.bindings.items())
    fields["key"] = None if key == step.name else key
    fields["end_line"] = None if step.end_line == step.line else step.end_line
    return {name: value for name, value in fields.items() if value}

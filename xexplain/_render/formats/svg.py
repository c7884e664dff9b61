"""Writes `--format=svg`. Graphviz's `dot` lays out each result, and they are stacked here."""

from __future__ import annotations

import re
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Callable

from ..._base.components import components
from ..._errors import InputError
from ..diagram import Diagram, shortened
from ..writer import Page
from .dot import opening, statements
from .drawing import Gallery, drawing_of

MOST_STEPS = 500
"""A larger diagram is shortened: nobody could read it, and layout time grows much faster than size."""

MOST_BENDS = 3000
"""So is one whose arrows cross more columns than this in all: `dot` places a hidden node at each crossing."""

LAYOUT_SECONDS = 10.0
"""The seconds that one layout may take before it is tried again with a quarter of the steps."""

_MISSING = (
    "SVG needs Graphviz's `dot` program, which is not on the PATH. Install it with `apt install graphviz` "
    "(Debian, Ubuntu), `brew install graphviz` (macOS), `winget install graphviz` (Windows) or "
    "`conda install -c conda-forge graphviz`; pip's graphviz package does not contain it. "
    "The html and dot formats need nothing more."
)
_DOCUMENT = re.compile(r'<svg\b[^>]*viewBox="[-\d.]+ [-\d.]+ ([\d.]+) ([\d.]+)"[^>]*>(.*)</svg>', re.DOTALL)
# Graphviz's own names: they would repeat from one picture to the next, and show as tooltips.
_NAMES = re.compile(r'<!--.*?-->\n?|<title>.*?</title>\n?|(?<=<g) id="[^"]*"')
_GAP = 16


class SvgWriter(Gallery):
    """The document starts with its size, so the pictures wait in a temporary file until the last is drawn."""

    def __init__(self, write: Callable[[str], object], page: Page) -> None:
        super().__init__(write, page)
        program = shutil.which("dot")
        if program is None:
            raise InputError(_MISSING)
        self._program = program
        self._pictures = tempfile.SpooledTemporaryFile(1 << 20, "w+", encoding="ascii")  # noqa: SIM115
        self._width = 0.0
        self._height = 0.0

    def draw(self, diagram: Diagram) -> None:
        width, height, body = self._picture(diagram)
        top = self._height + _GAP if self._height else 0
        # Character references keep the document right under any encoding of standard output.
        body = _NAMES.sub("", body).encode("ascii", "xmlcharrefreplace").decode()
        self._pictures.write(f'<g transform="translate(0 {top:.2f})">{body}</g>\n')
        self._width, self._height = max(self._width, width), top + height

    def close(self) -> None:
        width, height = f"{self._width:.2f}", f"{self._height:.2f}"
        self.write(
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
            f'viewBox="0 0 {width} {height}">\n<rect width="100%" height="100%" fill="white"/>\n'
        )
        with self._pictures as pictures:
            pictures.seek(0)
            while piece := pictures.read(1 << 16):
                self.write(piece)
        self.write("</svg>\n")

    def _picture(self, diagram: Diagram) -> tuple[float, float, str]:
        limit = min(len(diagram.steps), MOST_STEPS)
        while limit > 1 and _bends(shortened(diagram, limit)) > MOST_BENDS:
            limit = limit * 2 // 3
        while True:
            try:
                return self._lay_out(shortened(diagram, limit))
            except subprocess.TimeoutExpired:
                if limit < 4:
                    raise InputError(f"Graphviz's {self._program} does not answer") from None
                limit //= 4

    def _lay_out(self, diagram: Diagram) -> tuple[float, float, str]:
        drawing = drawing_of(diagram)
        source = opening(drawing) + statements(drawing, "n", "") + "}\n"
        try:
            done = subprocess.run(
                [self._program, "-Tsvg"],
                input=source.encode(),
                capture_output=True,
                timeout=LAYOUT_SECONDS,
                check=False,
            )
        except OSError as error:
            raise InputError(f"cannot run Graphviz's {self._program}: {error.strerror}") from None
        if done.returncode == -signal.SIGINT:  # Ctrl-C reaches the child too.
            return self._lay_out(Diagram(diagram.title, ["Drawing was interrupted."]))
        document = _DOCUMENT.search(done.stdout.decode(errors="replace"))
        if document is None:
            reason = done.stderr.decode(errors="replace").strip() or f"exit code {done.returncode}"
            raise InputError(f"Graphviz's {self._program} failed: {reason}")
        return float(document[1]), float(document[2]), document[3]


def _bends(diagram: Diagram) -> int:
    """The columns that all arrows cross, if each step stands as near to the roots as it can."""
    below = {key: step.below for key, step in diagram.steps.items()}
    column = dict.fromkeys(below, 0)
    for key in reversed([key for group in components(below, below.__getitem__) for key in group]):
        for premise in below[key]:
            column[premise] = max(column[premise], column[key] + 1)
    return sum(abs(column[premise] - column[key]) for key in below for premise in below[key])

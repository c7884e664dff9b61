"""Writes `--format=dot`: one Graphviz digraph, with a cluster for each result."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..diagram import Diagram, diagram_of
from ..results import outline_of
from .drawing import ARROWS, BOXES, Drawing, Gallery, Line, drawing_of, literal


class DotWriter(Gallery):
    """Writes each cluster as it comes."""

    _upwards = False
    _changes = ""

    def result(self, result: object) -> None:
        """The changes in force are the caption of the whole, since the first cluster would stand at the bottom."""
        if type(result).__name__ != "ChangesInForce":
            return super().result(result)
        self._changes = f"  label={_label(drawing_of(diagram_of(outline_of(result))).boxes[0].lines, 'LEFT')};\n"

    def draw(self, diagram: Diagram) -> None:
        number = self.drawn + 1
        drawing = drawing_of(diagram)
        start = "" if self.drawn else opening(drawing) + self._changes
        body = '    label="";\n' * bool(self._changes) + statements(drawing, f"g{number}n", "    ")
        if not self.drawn:
            self._upwards = drawing.look["rankdir"] == "BT"  # then a cluster's top and bottom change places
        body = '    labelloc="b";\n' * self._upwards + body
        self.write(f'{start}  subgraph cluster_{number} {{\n    color="#d1d9e0";\n{body}  }}\n')

    def close(self) -> None:
        self.write("}\n")


def opening(first: Drawing) -> str:
    """The start of a digraph, with the default attributes. Its clusters all run in the direction of the first."""
    defaults = {"graph": first.look, "node": BOXES, "edge": ARROWS}
    return "digraph xexplain {\n" + "".join(f"  {name}{_attributes(look)};\n" for name, look in defaults.items())


def statements(drawing: Drawing, prefix: str, indent: str) -> str:
    """The caption, nodes and edges of a drawing. Node names start with `prefix`."""
    lines = [f"label={_label(drawing.caption, 'LEFT')}"] if drawing.caption else []
    lines += [f"{prefix}{box.number}{_attributes(box.look, _label(box.lines))}" for box in drawing.boxes]
    lines += [f"{prefix}{arrow.tail} -> {prefix}{arrow.head}{_attributes(arrow.look)}" for arrow in drawing.arrows]
    return "".join(f"{indent}{line};\n" for line in lines)


def _attributes(look: Mapping[str, str], label: str = "") -> str:
    pairs = [f"label={label}"] if label else []
    pairs += [f'{name}="{value}"' for name, value in look.items()]
    return f" [{', '.join(pairs)}]" if pairs else ""


def _label(lines: Sequence[Line], align: str = "CENTER") -> str:
    """An HTML-like label, which can set minor lines small. A table spaces them better than line breaks do."""
    rows = "".join(f'<TR><TD ALIGN="{align}">{_styled(line)}</TD></TR>' for line in lines)
    if len(lines) == 1:
        return f"<{_styled(lines[0])}>"
    return f'<<TABLE BORDER="0" CELLSPACING="0" CELLPADDING="1">{rows}</TABLE>>' if lines else '""'


def _styled(line: Line) -> str:
    text = literal(line.text)
    return f'<FONT POINT-SIZE="10" COLOR="#4b5560">{text}</FONT>' if line.minor else text

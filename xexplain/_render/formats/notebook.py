"""Displays a result in Jupyter, as HTML that folds without scripts and takes the theme's colours."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape

from ..._base.words import counted, printable
from ..._graph import Explanation
from ..diagram import Diagram, Vertex, diagram_of, shortened
from ..results import outline_of
from ..writer import Heading

_MOST_STEPS = 150
_MOST_ROWS = 300
_MOST_ATOMS = 60
_MOST_LINES = 8
_DEEPEST = 24
_OPEN_LEVELS = 5
_LONGEST = 400

# Styles are inline, since notebooks drop style sheets from output. Tints are translucent, to suit any background.
_QUIET = "opacity:.7;font-size:.9em"
_CODE = "font-family:monospace"
_BRANCH = "margin-left:.3em;padding-left:1.1em;border-left:1px solid #8886"
_TINTS = {"fact": "#2da44e40", "choice": "#d4a72c50", "disjunction": "#a371f750", "external": "#388bfd40"}
_TINTS |= {"requirement": "#d4a72c50", "circular": "#f8514940", "blocked": "#f8514940"}


def display(result: object) -> str:
    """A result of any kind as HTML."""
    return _frame(_folding(result))


def display_answer(heading: Heading, explanation: Explanation | None) -> str:
    """An answer's atoms as HTML, above its explanation if it has one."""
    visible = heading.visible()
    atoms = " ".join(_span(atom, _CODE + ";margin-right:.5em") for atom in visible[:_MOST_ATOMS])
    if len(visible) > _MOST_ATOMS:
        atoms += _span(f" … {counted(len(visible) - _MOST_ATOMS, 'more atom')}", _QUIET)
    top = f"<div><b>{heading.title()}</b></div>"
    top += f'<div style="margin-bottom:.5em">{atoms or _span("no atoms are shown", _QUIET)}</div>'
    return _frame(top + ("" if explanation is None else _folding(explanation)))


def _frame(content: str) -> str:
    """The classes keep MathJax away from dollar signs and backslashes."""
    style = "line-height:1.6;text-align:left;overflow-wrap:anywhere"
    return f'<div class="xexplain tex2jax_ignore mathjax_ignore" style="{style}">{content}</div>'


def _folding(result: object) -> str:
    diagram = shortened(diagram_of(outline_of(result)), _MOST_STEPS)
    remarks = "".join(f"<div>{_text(remark)}</div>" for remark in diagram.remarks)
    return f"<div><b>{_text(diagram.title)}</b></div>{remarks}{''.join(_tree(diagram))}"


def _tree(diagram: Diagram) -> Iterator[str]:
    """Nested `details`. A shared step unfolds where it first appears."""
    told: set[str] = set()
    stack = [iter(diagram.roots)]
    rows = 0
    while stack:
        key = next(stack[-1], None)
        if key is None:
            stack.pop()
            yield "</div></details>" if stack else ""
            continue
        if key in told and len(stack) == 1 and not diagram.view.asked:
            continue
        rows += 1
        if rows > _MOST_ROWS:
            yield _aside("… the rest is cut") + "</div></details>" * (len(stack) - 1)
            return
        step = diagram.steps[key]
        inside = "" if key in told else _notes(step)
        if key in told or not (inside or step.below):
            again = _span(" (see above)", _QUIET) if key in told and (step.below or step.cut) else ""
            yield f'<div style="padding-left:1.05em">{_row(key, step)}{again}</div>'
            continue
        told.add(key)
        yield f"<details{' open' if len(stack) <= _OPEN_LEVELS else ''}>"
        yield f'<summary style="display:list-item;cursor:pointer">{_row(key, step)}</summary>'
        yield f'<div style="{_BRANCH}">{inside}'
        too_deep = len(stack) >= _DEEPEST and step.below
        yield _aside(f"… {len(step.below):,} more, cut") if too_deep else ""
        stack.append(iter(() if too_deep else step.below))


def _row(key: str, step: Vertex) -> str:
    prose = step.text or (key.startswith("#") and step.kind not in ("false", "requirement"))
    parts = [_span("; ".join(step.text) or step.name, "" if prose else _CODE)]
    if step.kind in _TINTS:
        parts.append(
            _span(step.kind, f"background:{_TINTS[step.kind]};border-radius:.6em;padding:0 .5em;font-size:.8em")
        )
    bindings = ", ".join(f"{name} = {value}" for name, value in step.bindings.items())
    origin = " · ".join(filter(None, (step.name if step.text else "", step.label, bindings)))
    return " ".join([*parts, _span(origin, _QUIET + ";margin-left:.4em")] if origin else parts)


def _notes(step: Vertex) -> str:
    lines = []
    for note in step.notes[:_MOST_LINES]:
        lines += [*(note.text or [note.reading]), *(f"• {item}" for item in note.items[:_MOST_LINES])]
        if len(note.items) > _MOST_LINES:
            lines.append(f"… {counted(len(note.items) - _MOST_LINES, 'more element')}")
    if len(step.notes) > _MOST_LINES:
        lines.append(f"… {counted(len(step.notes) - _MOST_LINES, 'more condition')}")
    if step.cut:
        lines.append(f"… {step.cut:,} more, cut")
    return "".join(map(_aside, lines))


def _aside(text: str) -> str:
    return f'<div style="padding-left:1.15em;{_QUIET}">{_text(text)}</div>'


def _span(text: str, style: str) -> str:
    return f'<span style="{style}">{_text(text)}</span>'


def _text(text: str) -> str:
    return escape(printable(text if len(text) <= _LONGEST else text[:_LONGEST] + "…"))

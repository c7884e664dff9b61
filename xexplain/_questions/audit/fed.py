"""Reads a model from a file of facts, of clingo's text output, or of clingo's or our JSON."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import repeat
from typing import Any

from clingo import Function, Symbol, SymbolType

from ..._base.terms import STRING, is_number, parse, quote, unquote
from ..._errors import InputError
from ..._program.loader import Library
from ..._read import lexer, syntax
from ..._read.text import decode, line_of, read
from ..._semantics.terms import Terms

_ANSWER = re.compile(r"^(?:Answer: \d+|ANSWER\b).*\n?(.*)(\n(?:Optimization:|COST))?", re.M)
_ASSIGNMENT = re.compile(r"^(.*)\nAssignment:[ \t]*\n(.*)(\n(?:Optimization:|Cost:|COST))?", re.M)
_REPORTS = ("dl", "__csp")
"""The predicates by which clingo-dl and clingcon report a variable's value in their JSON."""
ASSIGNED = "assigned value"
"""Among a model's symbols, the name of one that pairs a variable with its value. No program can spell it."""
_VERDICT = re.compile(r"^(?:(?:UN)?SATISFIABLE|UNKNOWN|OPTIMUM FOUND|OPTIMUM|INCONSISTENT)[ \t]*$", re.M)


def read_models(path: str, library: Library | None = None, hidden: bool = True) -> list[list[Symbol]]:
    """Each model in the file; of an optimising run, only the last. A batch's `library` may hold the file.

    `hidden` adds a document's hidden atoms. Those lack the grounder's facts, so they are not all of their predicates.
    """
    held = library.contents.get(path) if library else None
    return parse_models(read(path) if held is None else decode(held, path), path, hidden)


def parse_models(text: str, name: str, hidden: bool = True) -> list[list[Symbol]]:
    """A theory solver's assignment becomes symbols named `ASSIGNED`."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if re.match(r'\s*(?:\{\s*["\'}]|\[)', text):
        return _of_json(text, name, hidden)
    if wrapping := re.match(r"\s*(```|//)", text):
        what = "a Markdown fence" if wrapping[1] == "```" else "a // comment, which neither JSON nor clingo has"
        raise InputError(f"the file starts with {what}: remove it", name, line_of(text, wrapping.start(1)))
    if assigned := list(_ASSIGNMENT.finditer(text)) if "Assignment:" in text else ():
        found = [(each, line_of(text, each.start())) for each in (assigned[-1:] if assigned[-1][3] else assigned)]
        return [_of_text(each[1], name, line) + _of_assignment(each[2], name, line + 2) for each, line in found]
    answers = list(_ANSWER.finditer(text))
    if answers:
        answers = answers[-1:] if answers[-1][2] else answers
        return [_of_text(each[1], name, line_of(text, each.start(1))) for each in answers]
    verdict = _VERDICT.search(text)
    if verdict is None:
        return [_of_text(text, name, 1)]
    if not verdict[0].startswith(("SAT", "OPT")) or re.search(r"^Solving\.\.\.", text, re.M):
        raise InputError("this output of clingo holds no model", name, line_of(text, verdict.start()))
    lines = list(enumerate(text[: verdict.start()].splitlines(), 1))  # as under --verbose=0: one model to a line
    models = [(number, line) for number, line in lines if not line.startswith("Optimization:")]
    return [_of_text(line, name, number) for number, line in (models if models == lines else models[-1:])] or [[]]


def value_of(text: str) -> Symbol | None:
    """The value of a term that comes from outside, or None if it has none or is nested too deep for clingo."""
    if "\0" in text or text.count("(") + text.count("-") > 5000:
        return None
    return parse(text)


def parse_atoms(atoms: Iterable[str], name: str | None = None, line: int | None = None) -> list[Symbol]:
    """Nothing in them is run: a term with an @-call has no value."""
    symbols = []
    for atom in atoms:
        lexer.check_nesting(atom, name, line)
        symbol = parse(atom) if "\0" not in atom else None
        if symbol is None:
            raise InputError(f"'{atom if len(atom) < 80 else atom[:77] + '...'}' is no ground atom", name, line)
        symbols.append(symbol)
    return symbols


def _of_assignment(text: str, name: str, line: int) -> list[Symbol]:
    pairs = [word.rpartition("=") for _, _, word in _words(text)]
    for variable, _, value in pairs:
        if not variable:
            raise InputError(f"'{value[:80]}' is no part of an assignment, such as x=3", name, line)
    return assignment_symbols({variable: value for variable, _, value in pairs}, name, line)


def assignment_symbols(values: Mapping[str, object], name: str | None, line: int | None = None) -> list[Symbol]:
    """A theory solver's values as symbols. Those that are no integers become strings, as in its own output."""
    texts = [text if is_number(text) else quote(unquote(text)) for text in map(str, values.values())]
    return [Function(ASSIGNED, pair) for pair in zip(parse_atoms(values, name, line), parse_atoms(texts, name, line))]


def split_assignment(symbols: Iterable[Symbol], is_own: Callable[[str], bool]) -> tuple[list[Symbol], list[Symbol]]:
    """A model's atoms, and the symbols that give a theory's variables values. `is_own` knows the program's names."""
    reports = [each for each in _REPORTS if not is_own(each)]
    atoms: list[Symbol] = []
    values: list[Symbol] = []
    for symbol in symbols:
        name = symbol.name if symbol.type == SymbolType.Function else ""
        if name != "__csp_cost":
            (values if name == ASSIGNED or (name in reports and len(symbol.arguments) == 2) else atoms).append(symbol)
    return atoms, values


def _of_json(text: str, name: str, hidden: bool) -> list[list[Symbol]]:
    from ..._document import parse_json

    data: Any = parse_json(text, name)
    assignments: list[Mapping[str, object]] = []
    try:
        if "answers" in data:
            models = [[*each["atoms"], *((hidden and each.get("hidden")) or ())] for each in data["answers"]]
            assignments = [dict(each.get("assignment") or {}) for each in data["answers"]]
        else:
            witnesses = [each for call in data["Call"] for each in call.get("Witnesses", ())]
            costs = witnesses and ("Costs" in witnesses[-1] or "__csp_cost(" in str(witnesses[-1]["Value"]))
            models = [each["Value"] for each in (witnesses[-1:] if costs else witnesses)]
        if not all(isinstance(model, list) and all(isinstance(atom, str) for atom in model) for model in models):
            raise TypeError
    except (KeyError, TypeError, AttributeError, ValueError):
        raise InputError("this JSON is neither clingo's (--outf=2) nor xexplain's", name, 1) from None
    if not models:
        raise InputError("this output holds no model", name, 1)
    pairs = zip(models, assignments or repeat({}))
    return [parse_atoms(model, name) + assignment_symbols(values, name) for model, values in pairs]


def _of_text(text: str, name: str, first_line: int) -> list[Symbol]:
    code = lexer.blank("\n" * (first_line - 1) + text, name)[0]
    if "#script" in re.sub(STRING + "|%.*", "", text):
        raise InputError(
            "a fed model cannot hold a script", name, first_line - 1 + line_of(text, text.index("#script"))
        )
    dotted = re.search(r"\.", re.sub(STRING, "", code))
    symbols, line, done = [], 1, 0
    for start, end, atom in lexer.statements(code) if dotted else _words(code):
        line, done = line + code.count("\n", done, start), start
        symbols += parse_atoms([atom] if atom else _facts(code[start:end], name, line), name, line)
    return symbols


def _words(code: str) -> Iterator[tuple[int, int, str]]:
    """The pieces between the spaces that lie outside brackets and strings."""
    depth = start = 0
    for match in re.finditer(rf"{STRING}|[()]|\s+|\Z", code):
        depth += {"(": 1, ")": -1}.get(match[0], 0)
        if not match[0] or (match[0].isspace() and depth <= 0):
            if start < match.start():
                yield start, match.start(), code[start : match.start()]
            start = match.end()


def _facts(code: str, name: str, line: int) -> list[str]:
    """The atoms of a fact, which may have pools and intervals."""
    from ..._read.parser import parse_rules

    lexer.check_nesting(code, name, line)
    if code.endswith(".") and parse(code[:-1]) is not None:
        return [code[:-1]]
    rules = [] if code.startswith("#") else parse_rules(code, name, line)
    atoms: list[str] = []
    for _, head, body, _ in rules:
        values = (
            Terms({}).known(syntax.Function(head.name, head.arguments), {}) if isinstance(head, syntax.Atom) else None
        )
        if body or not values or head.sign:  # type: ignore[union-attr]
            break
        atoms += values
    else:
        if rules:
            return atoms
    raise InputError(f"a fed model holds only facts, but this is none: {code[:80]}", name, line)

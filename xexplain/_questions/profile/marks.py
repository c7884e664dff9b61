"""Tells the meter which statement each ground rule comes from.

A statement gets a literal that is always true, by which the grounder calls the meter when it comes to that statement.
"""

from __future__ import annotations

import re
from itertools import count

from clingo import Symbol, SymbolType

from ..._base.terms import STRING, Signature, signature
from ..._read.source import Statement
from ..._read.syntax import ANONYMOUS, Comparison, Function, Simple, atoms_of, mentioned, positive, subterms
from ..._variants.ledger import LATE
from ..._variants.meter import Meter

_ANONYMOUS = re.compile(r"(?<![\w'])_(?![\w'])")
_COLON = re.compile(r":(?![-~])")


def _outer(code: str, brackets: str = "(){}[]") -> str:
    """The code with blanks for its strings and for all that stands inside such brackets."""
    code = re.sub(STRING, lambda match: " " * len(match[0]), code) if '"' in code else code
    pieces, depth = re.split(f"([{re.escape(brackets)}])", code), 0
    for index, piece in enumerate(pieces):
        depth -= index % 2 and piece in ")}]"
        pieces[index] = " " * len(piece) if depth else piece
        depth += index % 2 and piece in "({["
    return "".join(pieces)


def _has_anonymous(statement: Statement) -> bool:
    return "_" in statement.code and bool(_ANONYMOUS.search(re.sub(STRING, "", statement.code)))


def _projects(statement: Statement) -> bool:
    """Whether the grounder makes rules of its own for a `_`. It does not where a plain rule reads only that atom."""
    if not _has_anonymous(statement):
        return False
    if not statement.is_rule or ".." in statement.code or "@" in statement.code:
        return True
    _, head, body, _ = statement.rules[0]
    read = [each for each in body if not isinstance(each, Comparison)]
    return not (isinstance(head, Simple) and len(read) == 1 and positive(read))


def marked(statement: Statement, mark: str) -> str:
    """The statement with the mark in its body, and in the conditions of its head, which are ground apart."""
    code = statement.ground_code
    bare = _outer(code)
    end = bare.rindex(".") if "." in bare else len(bare)
    if statement.kind == "optimise" and code[0] == "#":
        return _in_elements(code, end, mark, 0)
    if statement.is_rule or statement.kind == "optimise":
        neck = re.search(":[-~]", bare)
        if not neck:
            return code if "&" in bare else f"{_in_elements(code[:end], end, mark)} :- {mark}."
        body = bare[neck.end() : end]
        if _has_anonymous(statement) and not _projects(statement):  # nor must it once the body has the mark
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
    bare = _outer(code[:stop], "()")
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


def rebook(meter: Meter) -> None:
    """Have the ledger correct the rules that came out of turn. A statement's text says which kinds it can have.

    A disjunct with several values, from a pool, an interval or an @-call, is grounded like one with a condition.
    """
    headed, nested, projecting, sizes = set[int](), set[int](), dict[int, list[int]](), meter.extents()
    for number, statement in enumerate(meter.statements):
        if re.search(r"[{;|@]|\.\.|:(?!-)", statement.code):
            head, _, body = _outer(statement.code).partition(":-")
            spread = re.search("[;|,]", head) and re.search(r"\([^:]*(;|\.\.|@)", statement.code[: len(head)])
            if statement.kind == "optimise" or (statement.is_rule and (spread or re.search("[{:]", head))):
                headed.add(number)
            if re.search("[{:]", body):
                nested.add(number)
        if _projects(statement):
            atoms = [atom for rule in statement.rules for each in (rule.head, *rule.body) for atom in atoms_of(each)]
            open_ = [each.signature for each in atoms if ANONYMOUS in subterms(each.arguments)]
            projecting[number] = [sizes[each].atoms for each in open_ if each in sizes] or [0]
    if projecting:
        meter.ledger.rebook_early(meter.named, projecting, headed)
    meter.ledger.rebook_late(headed, nested, _OwnerGuess(meter))


class _OwnerGuess:
    """Finds the statement behind a late rule that no atom links to one, by the predicate that the rule reads."""

    def __init__(self, meter: Meter) -> None:
        self._meter = meter
        self._known: dict[object, int] = {}

    def __call__(self, output: Symbol | int | None, atom: int) -> int:
        if isinstance(output, Symbol):
            kind, tag = "show", output.name if output.type == SymbolType.Function else ""
        else:
            kind, tag = ("rule", "") if output is None else ("optimise", str(output))
        key = kind, tag, self._meter.named.get(atom)
        if key not in self._known:
            numbered = [pair for pair in enumerate(self._meter.statements) if pair[1].kind == kind]
            fit, number = max([(0, 0), *[(self._fit(each, tag, key[2]), -number) for number, each in numbered]])
            self._known[key] = -number if fit else LATE
        return self._known[key]

    @staticmethod
    def _fit(statement: Statement, tag: str, predicate: Signature | None) -> int:
        if statement.kind == "rule":
            return int(
                predicate is not None and predicate[0][0] == "-" and predicate[0] in statement.code.partition(":-")[0]
            )
        fits = [0]
        for rule in statement.rules:
            term = rule.extra[statement.kind == "optimise"]
            name = term.name if isinstance(term, Function) else signature(term)[0] if isinstance(term, str) else None
            fits.append(1 + (name == tag) + 2 * (predicate in mentioned(rule)))
        return max(fits)

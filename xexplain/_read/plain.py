"""Reads variable-free facts and rules from their text, far faster than through clingo's AST.

Whatever is not clearly of these simple forms is declined, and takes the general path.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache

from .._base.records import NamedTuple
from .._base.terms import NAME, STRING, parse, split, split_list
from .lexer import FLAT_ATOM
from .syntax import ANONYMOUS, Atom, Conditional, Disjunction, Function, Head, Rule, Term, choice

_ATOM = rf"(?s)-?{NAME}(?:\s*\(.*\))?"
_NOT_GROUND = re.compile(r"(?<![A-Za-z0-9_'])[_']*(?:[A-Z]|_(?![A-Za-z_']))|\.\.|[@#&]").search
_ARGUMENT = rf"{STRING}|(?<=.)(?<![A-Za-z0-9_'#])(?<!^-)({NAME})(?:\s*\(\s*\)|(?![A-Za-z0-9_']|\s*\())"


class GroundClause(NamedTuple):
    """A rule in the paper's form (1). Its atoms stay text: to split each into a `Clause`'s terms would be slow."""

    kind: str
    heads: tuple[str, ...]
    positive: tuple[str, ...]
    negative: tuple[tuple[int, str], ...]
    """The atoms under `not`, each after its number of `not`s."""

    def rule(self) -> Rule:
        """The same rule as syntax, for what evaluates rules of any form."""
        atoms = [as_atom(atom) for atom in self.heads]
        head: Head = choice(*atoms) if self.kind == "choice" else atoms[0]
        if self.kind == "disjunction":
            head = Disjunction(tuple([Conditional((atom,), ()) for atom in atoms]))
        return Rule("rule", head, (*map(as_atom, self.positive), *[as_atom(a, sign) for sign, a in self.negative]))


def as_atom(text: str, sign: int = 0) -> Atom:
    name, arguments = split(text)
    return Atom(sign, name, tuple(arguments))


def pattern_of(text: str) -> Atom:
    """An atom whose text may have `_` for unknown arguments."""

    def term(piece: str) -> Term:
        if piece == "_":
            return ANONYMOUS
        name, arguments = split(piece) if "_" in piece else (piece, [])
        inner = tuple([term(argument) for argument in arguments])
        return piece if all(isinstance(each, str) for each in inner) else Function(name, inner)

    name, arguments = split(text)
    return Atom(0, name, tuple(map(term, arguments)))


def is_plain_constraint(code: str) -> bool:
    """Whether the statement is a constraint that is its own only instance."""
    return code.startswith(":-") and ";" not in code and not _NOT_GROUND(code) and bool(code[2:-1].strip())


def plain_facts(code: str) -> list[str]:
    """The atoms of a fact such as `p(a, f(1)).` or `p(1,2; 3,4).`; none for any other statement."""
    bare = re.sub(STRING, "", code) if '"' in code else code
    if ":" in bare or code[-1] != "." or _NOT_GROUND(bare) or bare.count("(") > 40 or bare.count("-") > 500:
        return []
    text = code[:-1].rstrip()
    if ";" not in bare:
        atom = _atom(text)
        return [atom] if atom else []
    name, _, inside = text.partition("(")
    if bare != code or not inside.endswith(")") or "(" in inside or ")" in inside[:-1]:
        return []
    atoms = [_atom(f"{name}({arguments})") for arguments in inside[:-1].split(";")]
    return list(dict.fromkeys(atom for atom in atoms if atom)) if all(atoms) else []


def plain_rule(code: str, constants: Mapping[str, str]) -> GroundClause | None:
    """A normal, choice or disjunctive rule over ground atoms, `not` and `not not`."""
    if '"' in code and any(re.search("[;:|{}]", string) for string in re.findall(STRING, code)):
        return None
    if _NOT_GROUND(re.sub(STRING, "", code) if '"' in code else code):
        return None
    head, neck, body = code[:-1].partition(":-")
    if ":" in head or ":" in body or ";" in body:
        return None
    kind, heads = _head(head.strip(), bool(body.strip()))
    atoms = [with_constants(text.strip(), constants) for text in heads]
    positive, negative = [], []
    for text in (split_list(body) if "(" in body else body.split(",")) if neck and body.strip() else ():
        text, sign = text.strip(), 0
        while text.startswith(("not ", "not\t", "not\n")):
            text, sign = text[4:].lstrip(), sign + 1
        atom = with_constants(text, constants)
        if not atom:
            return None
        if sign:
            negative.append((sign, atom))
        else:
            positive.append(atom)
    if not all(atoms):
        return None
    return GroundClause(kind, tuple(dict.fromkeys(atoms)), tuple(dict.fromkeys(positive)), tuple(negative))


def _head(head: str, has_body: bool) -> tuple[str, list[str]]:
    if "{" in head:
        choice = re.fullmatch(r"(?:\d+\s*(?:<=\s*)?)?\{([^{}]*)\}(?:\s*(?:<=|=)?\s*\d+)?", head)
        return "choice", choice[1].split(";") if choice else [""]
    if ";" in head or "|" in head:
        return "disjunction", re.split("[;|]", head)  # cutting a pool or `|X|` leaves pieces that are no atoms
    return "rule" if has_body else "fact", [head]


def with_constants(text: str, constants: Mapping[str, str]) -> str:
    """A ground atom as clingo spells it once `#const` has been applied, or an empty string."""
    if constants and "(" in text:
        text = re.sub(_ARGUMENT, lambda name: f"({constants[name[1]]})" if name[1] in constants else name[0], text)
    return _atom(text)


@cache
def _flat() -> re.Pattern[str]:
    """Most programs have only facts that the lexer has recognised, and need not wait for this to be compiled."""
    return re.compile(FLAT_ATOM)


def _atom(text: str) -> str:
    if _flat().fullmatch(text):
        return text
    if not re.fullmatch(_ATOM, text) or text.startswith(("not ", "not(")):
        return ""
    if '"' not in text and _flat().fullmatch(tight := text.replace(", ", ",")):
        return tight
    # Arithmetic is left to the general path: a name in it may yet turn out to be a constant.
    if re.search(r"[+*/\\^?~|<>=!]|[\w)']\s*-", re.sub(STRING, '""', text)) or len(split_list(text)) != 1:
        return ""
    symbol = parse(text)
    return "" if symbol is None else str(symbol)

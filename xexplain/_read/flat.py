"""Reads a statement that has only flat atoms and comparisons from its text, several times faster than through the AST.

The result is the parser's. Whatever is not clearly of these forms is declined, and takes the general path.
"""

from __future__ import annotations

import re
from functools import lru_cache

from .._base.terms import NAME
from .syntax import FALSE, Atom, Comparison, Head, Rule, Simple, Term, Variable, choice

_SPACE = r"[ \t\n]*"
_NAME = rf"(?!not(?![\w'])){NAME}"
_STRING = r'"[ !#-\[\]-~]*"'
"""Printable ASCII without an escape, which clingo spells as it is written."""
_LEAF = rf"(?:[_']*[A-Z][A-Za-z0-9_']*|{_NAME}|_|0|[1-9][0-9]{{0,8}}|{_STRING})"
_ATOM = rf"(-?{_NAME})(?:\(({_LEAF}(?:, ?{_LEAF})*)\))?"
_HEAD = rf"(?:(#external )?{_ATOM}|\{{ ?{_ATOM} ?\}})?{_SPACE}(:-|:(?!-)|(?=\.))"
_VALUES = {"": "false", "[false]": "false", "[true]": "true", "[free]": "free"}
_LITERAL = rf"{_SPACE}(?:({_LEAF}) ?(<=|>=|!=|<|>|=) ?({_LEAF})|((?:not ){{0,2}}){_ATOM}){_SPACE}([,.])"


@lru_cache(maxsize=1024)
def _leaf(text: str) -> Term:
    return Variable(text) if text == "_" or text.lstrip("_'")[0].isupper() else text


def _atom(sign: int, name: str, arguments: str | None) -> Atom:
    if not arguments:
        return Atom(sign, name, ())
    leaves = re.findall(rf"{_STRING}|[^, ]+", arguments) if '"' in arguments else arguments.replace(" ", "").split(",")
    return Atom(sign, name, tuple(map(_leaf, leaves)))


def flat_rule(code: str) -> Rule | None:
    """A normal rule, a constraint, the choice of one atom, or an `#external`."""
    start = re.compile(_HEAD).match(code)
    if start is None:
        return None
    external, name, arguments, chosen, its_arguments, neck = start.groups()
    if neck == (":-" if external else ":") or not (name or chosen or neck):
        return None
    head: Head = _atom(0, name, arguments) if name else choice(_atom(0, chosen, its_arguments)) if chosen else FALSE
    body: list[Simple] = []
    at, more, literal = start.end() + (not neck), bool(neck), re.compile(_LITERAL).match
    while more:
        if (match := literal(code, at)) is None:
            return None
        left, relation, right, nots, name, arguments, end = match.groups()
        if relation:
            body.append(Comparison(0, (_leaf(left), _leaf(right)), (relation,)))
        else:
            body.append(_atom(len(nots) // 4, name, arguments))
        at, more = match.end(), end == ","
    if external:
        value = _VALUES.get(code[at:].lstrip(" "))
        return Rule("external", head, tuple(body), (value,)) if value else None
    return Rule("rule", head, tuple(body)) if at == len(code) else None

"""Turns a term or literal of clingo's AST into code, and says how a document spells its instances."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from clingo.ast import AST, ASTType

from ..._base.records import NamedTuple
from ..._base.terms import NAME, STRING, term_of

RELATIONS = (">", "<", "<=", ">=", "!=", "=")
_UNARY = ("-({})", "~({})", "|{}|")
_BINARY = ("^", "?", "&", "+", "-", "*", "/", "\\", "**")
_VARIABLE = re.compile(rf"{STRING}|{NAME}|([_']*[A-Z][\w']*)")
_ANONYMOUS = r"(?<![\w'])_(?![\w'])"
_SPECIAL = re.compile(rf"\.\.|@|{_ANONYMOUS}").search


def variables_in(*codes: str) -> list[str]:
    """The named variables of some pieces of code, in order."""
    return list(dict.fromkeys(filter(None, _VARIABLE.findall(" ".join(codes)))))


class HoistedTerm(NamedTuple):
    """A term with a variable for each part that has several values."""

    code: str
    form: str
    """Its spelling in a document, with `{}` for the value of each of the `fields`."""
    fields: tuple[str, ...]


class Literal(NamedTuple):
    """An atom, a comparison or a truth value, under any number of `not`s. Its fields are those of a `HoistedTerm`."""

    code: str
    form: str
    fields: tuple[str, ...]
    is_premise: bool = False

    @property
    def term(self) -> str:
        """An atom as a term. One without arguments is put in quotes, or a constant of that name would replace it."""
        return self.code if self.fields else f'"{self.form}"'


def _value(code: str) -> HoistedTerm:
    return HoistedTerm(code, "{}", (code,))


class Speller:
    """Spells the literals of one statement. `_`, intervals and @-calls become fresh variables, with `equations`."""

    def __init__(self, code: str) -> None:
        self.code = code
        self.mark = "_A"
        """No variable of the statement starts with this, and each of ours does."""
        while self.mark in code:
            self.mark += "A"
        self.words = set(re.findall(NAME, code))
        self._pools = ";" in code
        self._brackets = bool(re.search(r"[\w']\s*\(\s*\)", code))  # clingo prints `n()` as `n`, which #const replaces
        self._count = 0
        self._equations: list[str] = []

    def unpool(self, node: AST) -> Sequence[AST]:
        return node.unpool() if self._pools else [node]

    def equations(self) -> list[str]:
        """What defines the fresh variables that were made since the last call."""
        found, self._equations = self._equations, []
        return found

    def is_fresh(self, variable: str) -> bool:
        return variable.startswith(f"{self.mark}F")

    def fresh(self, value: str = "") -> str:
        self._count += 1
        name = f"{self.mark}F{self._count}"
        self._equations += [f"{name} = {value}"] if value else []
        return name

    def local(self, code: str, names: Collection[str]) -> str:
        """The code with these variables renamed apart."""
        return _VARIABLE.sub(lambda m: f"{self.mark}L{m[0]}" if m[1] in names else m[0], code) if names else code

    def localised(self, literal: Literal, names: Collection[str]) -> Literal:
        fields = tuple([self.local(each, names) for each in literal.fields])
        return literal._replace(code=self.local(literal.code, names), fields=fields)

    def is_atom(self, literal: AST) -> bool:
        return not literal.sign and literal.atom.ast_type == ASTType.SymbolicAtom

    def is_anonymous(self, literal: AST) -> bool:
        return self.is_atom(literal) and bool(re.search(_ANONYMOUS, re.sub(STRING, "", str(literal))))

    def has_many_values(self, literal: AST) -> bool:
        return bool(re.search(r"\.\.|@", re.sub(STRING, "", str(literal))))

    def term(self, node: AST, negated: bool = False, ranges: bool = False) -> HoistedTerm:
        """In a `negated` atom `_` stays. With `ranges`, as in a comparison, the document spells an interval whole."""
        text = str(node)
        kind = node.ast_type if self._brackets or _SPECIAL(text) else ASTType.SymbolicTerm
        if kind == ASTType.SymbolicTerm or (kind == ASTType.Variable and text != "_"):
            return _value(text)
        if kind == ASTType.Variable:
            return HoistedTerm("_", "_", ()) if negated else _value(self.fresh())
        if kind == ASTType.Interval:
            ends = self.term(node.left).code, self.term(node.right).code
            name = self.fresh("{}..{}".format(*ends))
            return HoistedTerm(name, "{}..{}", ends) if ranges else _value(name)
        if kind == ASTType.Function and node.external:
            return _value(self.fresh(f"@{node.name}({','.join(self.term(each).code for each in node.arguments)})"))
        if kind == ASTType.Function:
            children = list(node.arguments)
            shape = term_of(node.name, ["{}"] * len(children)) if children else f"{node.name}()"
        elif kind == ASTType.UnaryOperation:
            children = [node.argument]
            shape = "-{}" if text[0] == "-" and children[0].ast_type == ASTType.Function else _UNARY[node.operator_type]
        else:
            children, shape = [node.left, node.right], f"({{}}{_BINARY[node.operator_type]}{{}})"
        parts = [self.term(child, negated, ranges) for child in children]
        code = shape.format(*[part.code for part in parts])
        if all(part.form == "{}" for part in parts):
            return _value(code)
        return HoistedTerm(code, shape.format(*[part.form for part in parts]), sum([part.fields for part in parts], ()))

    def atom(self, symbol: AST, nots: str) -> Literal:
        text = str(symbol)
        if "(" not in text:
            name = "-" * (text.count("-") % 2) + text.lstrip("-")
            return Literal(nots + name, nots + name, (), not nots)
        code, form, fields = self.term(symbol, negated=bool(nots))
        return Literal(nots + code, nots + form, fields, not nots)

    def fact(self, head: AST) -> list[Literal]:
        """The head of a statement without variables or body. Its pools and intervals are left to the grounder."""
        text = str(head)
        if not self.is_atom(head):
            return []
        if self._brackets or "(" not in text or re.search(r"[(;]\s*[;)]", text):
            return [self._unhoisted(each) for each in self.unpool(head)]
        return [Literal(f"({text})", "{}", (text,), True)]

    def _unhoisted(self, head: AST) -> Literal:
        return Literal(str(head), "{}", (str(head),), True) if self.has_many_values(head) else self.literal(head)

    def literal(self, node: AST, negate: bool = False) -> Literal:
        """A literal without pools, or with `negate` its opposite."""
        nots, atom = "not " * ((1, 2, 1)[node.sign] if negate else node.sign), node.atom
        kind = atom.ast_type
        if kind == ASTType.SymbolicAtom:
            return self.atom(atom.symbol, nots)
        if kind == ASTType.BooleanConstant:
            return Literal(nots + str(atom), "", ())
        code, form, fields = self.term(atom.term, ranges=True)
        for guard in atom.guards:
            relation, term = RELATIONS[guard.comparison], self.term(guard.term, ranges=True)
            code, form, fields = f"{code} {relation} {term.code}", form + relation + term.form, fields + term.fields
        return Literal(nots + code, nots + form, fields)

"""Prints rules, as code for a Control or as text for people."""

from __future__ import annotations

import re
from collections.abc import Iterable

from .._base.terms import STRING, split_list, term_of
from .syntax import (
    CALL_SITE,
    FALSE,
    MIRRORED,
    NOTS,
    AggregateLiteral,
    Atom,
    Comparison,
    Conditional,
    Disjunction,
    Function,
    Literal,
    Rule,
    Simple,
    Term,
    Theory,
    Variable,
    terms_of,
)


class Printer:
    """Writes rules for people. Subclasses change how variables and predicates are spelled."""

    def variable(self, name: str) -> str:
        return "_" if name[0] == "#" else name.rstrip("#")

    def predicate(self, name: str) -> str:
        return name

    def function(self, name: str) -> str:
        return name.partition(CALL_SITE)[0]

    def term(self, term: Term, nested: bool = False) -> str:
        if isinstance(term, str):
            return f"({term})" if nested and term[0] == "-" else term
        if isinstance(term, Variable):
            return self.variable(term.name)
        if isinstance(term, Function):
            return term_of(term.name, [self.term(argument) for argument in term.arguments])
        operator, arguments = term
        if operator[0] == "'":
            return operator[1:]
        if operator[0] == "@":
            return f"{self.function(operator)}({','.join([self.term(argument) for argument in arguments])})"
        if operator == "|":
            return f"|{self.term(arguments[0], True)}|"
        pieces = [self.term(argument, True) for argument in arguments]
        text = operator.join(pieces) if len(pieces) == 2 else operator + pieces[0]
        return f"({text})" if nested else text

    def atom(self, atom: Atom) -> str:
        """The atom without its `not`s."""
        return term_of(self.predicate(atom.name), [self.term(argument) for argument in atom.arguments])

    def literal(self, literal: Literal | Disjunction) -> str:
        if isinstance(literal, Atom):
            return NOTS[literal.sign] + self.atom(literal)
        if isinstance(literal, Comparison):
            return self.comparison(literal)
        if isinstance(literal, Conditional):
            return f"{self.pooled(literal.literals)}: {self.conjunction(literal.condition) or '#true'}"
        if isinstance(literal, AggregateLiteral):
            return self.aggregate(literal)
        if isinstance(literal, Theory):
            return self.theory(literal)
        return "; ".join([self.literal(e) if e.condition else self.literal(e.literals[0]) for e in literal.elements])

    def comparison(self, comparison: Comparison, space: str = " ") -> str:
        sign, terms, operators = comparison
        if not terms:
            return "#false" if sign == 1 else "#true"
        rest = [f"{space}{operator}{space}{self.term(term)}" for operator, term in zip(operators, terms[1:])]
        return NOTS[sign] + self.term(terms[0]) + "".join(rest)

    def pooled(self, literals: tuple[Simple, ...]) -> str:
        """The text of the one literal whose pools gave these literals."""
        first = literals[0]
        if len(literals) == 1:
            return self.literal(first)
        if isinstance(first, Atom):
            pool = ";".join([",".join([self.term(term) for term in terms_of(each)]) for each in literals])
            return f"{NOTS[first.sign]}{self.predicate(first.name)}({pool})"
        columns = zip(*[terms_of(each) for each in literals])
        pools = [f"({';'.join(dict.fromkeys([self.term(term) for term in column]))})" for column in columns]
        return self.comparison(first._replace(terms=tuple(pools)))

    def conjunction(self, literals: Iterable[Simple]) -> str:
        return ", ".join([self.literal(literal) for literal in literals])

    def aggregate(self, aggregate: AggregateLiteral) -> str:
        elements = []
        for terms, literal, condition in aggregate.elements:
            pieces = [",".join([self.term(term) for term in terms])] if aggregate.function else []
            pieces += [self.literal(literal)] if literal else []
            pieces += [self.conjunction(condition)] if condition else [] if terms or literal else ["#true"]
            elements.append(": ".join(pieces))
        text = f"{aggregate.function}{{ {'; '.join(elements)} }}"
        guards = list(aggregate.guards)
        if len(guards) == 2:
            operator, term = guards.pop(0)
            text = f"{self.term(term)} {MIRRORED[operator]} {text}"
        return NOTS[aggregate.sign] + text + "".join([f" {operator} {self.term(term)}" for operator, term in guards])

    def theory(self, theory: Theory) -> str:
        def tokens(terms: Iterable[Term]) -> str:
            return self.theory_terms("".join([self.term(term, term != "-") for term in terms]))

        name = term_of(theory.name.name, [self.term(argument) for argument in theory.name.arguments])
        elements = [tokens(t) + (f": {self.conjunction(c)}" if c else "" if t else ": ") for t, _, c in theory.elements]
        return f"{NOTS[theory.sign]}&{name}{{ {'; '.join(elements)} }} {tokens(theory.guard)}".rstrip()

    def theory_terms(self, text: str) -> str:
        """An element's terms or a guard, less the brackets and spaces that clingo's parser has added."""
        relation, space, rest = text.partition(" ") if re.match(r"[^\w\s(\[{\"#']+ ", text) else ("", "", text)
        pieces = [each[1:-1] if _is_bracketed(each) else each for each in split_list(rest)]
        return relation + space + re.sub(rf"({STRING})|(?:^|(?<=[(,]))(-) (?=[\w(])", r"\1\2", ",".join(pieces))

    def body(self, literals: Iterable[Literal]) -> str:
        text, separator = "", ""
        for literal in literals:
            text += separator + self.literal(literal)
            separator = "; " if isinstance(literal, Conditional) else ", "
        return text

    def rule(self, rule: Rule) -> str:
        body = self.body(rule.body)
        if rule.kind == "rule":
            head = "" if rule.head == FALSE and body else self.literal(rule.head)
            return f"{head} :- {body}.".lstrip() if body else head + "."
        extra = ",".join([self.term(term) for term in rule.extra])
        body = f" : {body}." if body else "."
        if rule.kind == "edge":
            return f"#edge ({extra}){body}"
        return f"#external {self.literal(rule.head)}{body} [{extra}]"


def _is_bracketed(term: str) -> bool:
    """Whether brackets around a whole term only group it. The parser sets every operator between spaces."""
    bare, count = re.sub(STRING, "s", term[1:-1]), 1
    while count:
        bare, count = re.subn(r"\([^()]*\)", "t", bare)
    return term[:1] == "(" and term[-1] == ")" and " " in bare and not re.search("[(),]", bare)


class Coder(Printer):
    """Writes rules for clingo, keeping our variables apart from the user's."""

    def variable(self, name: str) -> str:
        if name == "_":
            return name
        return f"H{name[1:]}" if name[0] == "#" else f"L{name[:-1]}" if name[-1] == "#" else f"V{name}"

    def function(self, name: str) -> str:
        return name

    def theory_terms(self, text: str) -> str:
        return text

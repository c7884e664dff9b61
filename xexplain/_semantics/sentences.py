"""Fills the values into a program's sentences, and says a bound in the units of a sentence."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import product
from typing import TYPE_CHECKING

from .._base.language import ANYTHING, FORMATTERS, Sentence, Value
from .._base.terms import STRING, compare, is_number, unquote
from .._program.functions import Functions
from .._read.syntax import CALL_SITE, MIRRORED, Operation, Term, Variable
from .terms import Bindings, Terms

if TYPE_CHECKING:
    from .._findings.grounds import Limit


class Filler:
    """Evaluates the arguments of sentences. A program's own @-function comes before a formatter of the same name."""

    def __init__(self, functions: Functions) -> None:
        self._functions, self._terms = functions, Terms(functions.in_sentences)

    def sentences(self, terms: Sequence[Term], bindings: Bindings) -> list[Sentence]:
        """The sentences of a text and its arguments. None if one has no value, as in another choice element."""
        choices = product(*[self._values(term, bindings) for term in terms[1:]])
        pairs = product(self._terms.known(terms[0], bindings) or (), choices)
        return [self._functions.language.sentence(unquote(text), values) for text, values in pairs]

    def _values(self, term: Term, bindings: Bindings) -> Sequence[Value]:
        if isinstance(term, Operation) and term.operator[0] == "@":
            name = term.operator[1:].partition(CALL_SITE)[0]
            if name in FORMATTERS and not self._functions.defines(name):
                calls = product(*[self._terms.known(each, bindings) or () for each in term.arguments])
                return [self._formatted(name, each) for each in calls]
        return [_spoken(each) for each in self._terms.known(term, bindings) or ()]

    def _formatted(self, name: str, arguments: Sequence[str]) -> Value:
        try:
            self._functions.language.value((name, *arguments))
        except ValueError:
            if "_" not in arguments:  # the arguments are not quoted, since they may be muted
                self._functions.warn(f"warning: a value is left as it is, since it does not fit {FORMATTERS[name]}")
            return _spoken(arguments[0]) if arguments else ""
        return name, *arguments

    def limit(self, terms: Sequence[Term], bindings: Bindings, value: Term, relation: str, bound: str) -> Limit | None:
        """A sentence with what it would say if `value` were the bound. None if it does not tell that value."""
        from .._findings.grounds import Limit

        def at(number: str) -> list[Term]:
            return [terms[0], *[_replaced(each, value, number) for each in terms[1:]]]

        actual = self._terms.known(value, bindings) or [""]
        said, then = self.sentences(terms, bindings), self.sentences(at(bound), bindings)
        if len(said) != 1 or len(then) != 1:
            return None
        words, values = said[0].template.split("%"), list(then[0].values)
        places = [i for i, term in enumerate(at("#")[1 : len(words)]) if term != terms[i + 1]]
        if not places:
            return None
        scaled = any(terms[place + 1] != value for place in places)
        for place in places[1:]:  # the 0 of `%.%` with `R\100` stands for two digits
            term, digits = terms[place + 1], values[place]
            if isinstance(term, Operation) and term.operator == "\\" and words[place] in (".", ",", ":"):
                values[place] = str(digits).zfill(str(term.arguments[1]).count("0"))
        if scaled and len(places) == 1:  # an age that is computed from a year falls where that rises
            other = actual[0] if actual[0] != bound else str(int(bound) + 1)
            shown = [_number(each.values[places[0]]) for each in (*self.sentences(at(other), bindings), then[0])]
            if len(shown) == 2 and all(shown):
                if shown[0] == shown[1] and actual[0] != bound:
                    return None
                relation = MIRRORED[relation] if compare(*shown) * compare(other, bound) < 0 else relation
        is_date = values[places[0]][:1] == ("date",) or (len(places) == 3 and len(bound) == len("yyyymmdd"))
        return Limit(said[0], relation, tuple(values), tuple(places), "date" if is_date else "scaled" * scaled)


def _replaced(term: Term, old: Term, new: str) -> Term:
    if term == old:
        return new
    if isinstance(term, str | Variable):
        return term
    return type(term)(term[0], tuple([_replaced(each, old, new) for each in term.arguments]))


def _number(value: Value) -> str:
    text = value if isinstance(value, str) else value[1]
    return text if is_number(text) else ""


def _spoken(value: str) -> str:
    """A value in a sentence. A false atom can have `_` for any value, which is no word."""
    if value[0] == '"' or "_" not in value:
        return unquote(value)
    return re.sub(rf"({STRING})|(?<![\w'])_(?![\w'])", lambda match: match[1] or ANYTHING, value)

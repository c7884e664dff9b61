"""Says sentences in a language: with its translations, and with amounts, dates and numbers as Babel writes them.

Pickled results name the classes here, so those never move.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from .records import NamedTuple
from .terms import is_number, unquote

FORMATTERS = {"money": '@money(Cents,"EUR")', "date": "@date(20260131)", "number": "@number(N)"}
"""The functions that every sentence can use, each with an example of a call."""

ANYTHING = "anything"
"""Stands in the sentence of a false atom for an argument that has no value."""

Value = str | tuple[str, ...]
"""An argument of a sentence: its words, or the name of a formatter with that one's arguments."""


class Sentence(str):
    """A program's sentence with its values. It keeps its parts, so that a letter can say it in any language."""

    __slots__ = ("template", "values")
    template: str
    values: Sequence[Value]

    def __reduce__(self) -> tuple[object, ...]:
        return Sentence, (str(self),), (None, {"template": self.template, "values": self.values})


class Language(NamedTuple):
    """A locale with a gettext catalogue. The default is English, which is the catalogue's key."""

    locale: str = "en"
    messages: Mapping[str, str] = {}
    file: str = ""
    """The user's catalogue, if there is one. Only that translates the program's sentences."""

    def words(self, english: str, *values: object) -> str:
        """Our own words, with the values in the places of `{0}`, `{1}` and so on."""
        text = self.messages.get(english, english)
        return re.sub(r"\{(\d)\}", lambda match: str(values[int(match[1])]), text) if values else text

    def pieces(self, template: str, count: int) -> list[str | int]:
        """A program's text, cut at each `%`: words and the numbers of its `count` arguments, in turn.

        Spare arguments are dropped, and a spare `%` stays. A translation can reorder them as `%2` and `%1`.
        """
        text = self.messages.get(template, template) if self.file else template
        if text != template and is_numbered(text, template):
            parts = re.split(r"%([1-9])", text)
            return [(int(x) - 1 if int(x) <= count else "%") if at % 2 else x for at, x in enumerate(parts)]
        first, *rest = text.split("%", count)
        return [first, *[each for pair in enumerate(rest) for each in pair]]

    def joined(self, pieces: Sequence[str | int], values: Sequence[Value]) -> str:
        return "".join([each if isinstance(each, str) else self.value(values[each]) for each in pieces])

    def sentence(self, template: str, values: Sequence[Value]) -> Sentence:
        found = Sentence(self.joined(self.pieces(template, len(values)), values))
        found.template, found.values = template, values
        return found

    def value(self, value: Value) -> str:
        """An argument in words. Raises `ValueError` if a formatter cannot take it."""
        if isinstance(value, str):
            return self.messages.get(value, value) if self.file else value
        name, *arguments = value
        if len(arguments) != 1 + (name == "money") or not is_number(arguments[0]):
            raise ValueError
        number = int(arguments[0])
        if name == "date":
            from datetime import date

            from babel.dates import format_date

            return format_date(date(number // 10000, number // 100 % 100, number % 100), "long", self.locale)
        from decimal import Decimal

        from babel import numbers

        if name == "number":
            return numbers.format_decimal(number, locale=self.locale)
        if not re.fullmatch("[A-Z]{3}", currency := unquote(arguments[1]).upper()):
            raise ValueError
        amount = Decimal(number).scaleb(-numbers.get_currency_precision(currency))
        return numbers.format_currency(amount, currency, locale=self.locale)


ENGLISH = Language()


def with_number(value: Value, number: int) -> Value:
    """Another number in the same format."""
    return str(number) if isinstance(value, str) else (value[0], str(number), *value[2:])


def is_numbered(translation: str, template: str) -> bool:
    """Whether a translation says which argument goes where. `%5` is no such number if the original has it too."""
    return bool(re.search("%[1-9]", translation)) and not re.search("%[1-9]", template)

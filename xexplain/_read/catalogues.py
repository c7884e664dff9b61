"""Reads gettext catalogues, and collects a program's sentences for `pybabel extract`."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from importlib.resources import files
from typing import IO, TYPE_CHECKING

from .._base.language import ENGLISH, Language, is_numbered
from .._base.terms import unquote
from .._errors import InputError
from . import lexer, text
from .annotations import parse_annotation

if TYPE_CHECKING:
    from babel import Locale
    from babel.messages.catalog import Message

SHIPPED = ("en", "de", "es")
_LINE = re.compile(r'\s*(?:#.*|(?:(msgid|msgid_plural|msgctxt|msgstr(?:\[\d\])?)\s*)?("(?:[^"\\]|\\.)*")\s*)?')


def is_catalogue(name: str) -> bool:
    """Whether the value of `--language` is a file, and not the code of a language."""
    return name.lower().endswith((".po", ".pot", ".mo")) or os.sep in name


def language_named(name: str, contents: Mapping[str, bytes]) -> Language:
    """The language of a code such as `de` or `es_MX`, or of a catalogue. `contents` are files that were read before."""
    if is_catalogue(name):
        return _of_catalogue(name, contents[name] if name in contents else text.read_bytes(name))
    if name == ENGLISH.locale:
        return ENGLISH
    locale = _locale(name)
    if locale is None or locale.language not in SHIPPED:
        raise InputError(f"language takes {', '.join(SHIPPED)} or a gettext catalogue FILE.po, not {name!r}")
    return Language(str(locale), _shipped(locale.language))


def _locale(code: str) -> Locale | None:
    from babel import Locale, UnknownLocaleError

    try:
        return Locale.parse(code.replace("-", "_"))
    except (ValueError, UnknownLocaleError):
        return None


@lru_cache
def _shipped(code: str) -> Mapping[str, str]:
    if code == ENGLISH.locale or code not in SHIPPED:
        return {}
    name = f"{code}.po"
    return _parsed((files("xexplain") / "_languages" / name).read_bytes(), name)[1]


@lru_cache(maxsize=16)
def _of_catalogue(name: str, content: bytes) -> Language:
    locale, messages = _parsed(content, name)
    return Language(str(locale), {**_shipped(locale.language), **messages}, name)


def _parsed(content: bytes, name: str) -> tuple[Locale, dict[str, str]]:
    """A catalogue's locale, and its translations. As in gettext, a fuzzy or an empty one does not count."""
    from babel.messages.catalog import Catalog
    from babel.messages.pofile import PoFileError, PoFileParser

    if name.lower().endswith(".mo"):
        raise InputError("this is a compiled catalogue: give its .po file", name)
    messages: dict[str, str] = {}

    class Checked(Catalog):
        """Takes each entry as it is parsed. Babel's own catalogue would merge two for the same text."""

        def __setitem__(self, key: object, message: Message) -> None:
            if isinstance(message.id, str) and isinstance(message.string, str) and message.string:
                if not message.id:
                    headers.append(message.string)
                elif not (message.fuzzy or message.context):
                    if problem := _mismatch(message.id, message.string):
                        raise InputError(problem, name, message.lineno)
                    if messages.setdefault(message.id, message.string) != message.string:
                        raise InputError("this text has another translation further up", name, message.lineno)

    headers: list[str] = []
    try:
        PoFileParser(Checked(), ignore_obsolete=True, abort_invalid=True).parse(_lines(content, name))
    except PoFileError as error:
        raise InputError(f"malformed catalogue: {str(error).rpartition(' on ')[0]}", name, error.lineno + 1) from None
    code = re.search(r"(?mi)^Language:[ \t]*(\S+)", "".join(headers))
    if code is None:
        raise InputError(
            'the catalogue does not name its language: its header needs a line like "Language: de\\n"', name
        )
    if (locale := _locale(code[1])) is None:
        raise InputError(f"the catalogue's header names an unknown language, {code[1]!r}", name)
    return locale, messages


def _lines(content: bytes, name: str) -> Iterator[str]:
    """Babel takes the first and last character of any string for its quotes, so the lines are checked first."""
    for number, line in enumerate(text.decode(content, name).split("\n"), 1):
        match = _LINE.fullmatch(line)
        if match is None:
            problem = "malformed catalogue: expected msgid or msgstr, and a text in straight double quotes"
            raise InputError(problem, name, number)
        if stray := re.search("[\ud800-\udfff]", match[2] or ""):
            raise InputError(text.complaint(stray[0]), name, number)
        yield f"{match[1]} {match[2]}" if match[1] else line


def _mismatch(original: str, translation: str) -> str:
    """Why a translation would lose a value or make one up. Empty if it would not."""
    ours, theirs = (sorted(set(re.findall(r"\{\d\}", each))) for each in (original, translation))
    if ours != theirs:
        return f"the translation must have the same places as its original: {' '.join(ours) or 'none'}"
    count = original.count("%")
    if not is_numbered(translation, original):
        fits = translation.count("%") == count
    else:
        numbers = {int(each) for each in re.findall("%([1-9])", translation)}
        bare = len(re.findall("%(?![1-9])", translation))  # these are per cent signs
        fits = numbers == set(range(1, len(numbers) + 1)) and count - bare <= len(numbers) <= count
    return "" if fits else f"the original has {count} `%`, and the translation needs as many, or else %1, %2 and so on"


def extract(
    file: IO[bytes], _keywords: object, _tags: object, options: Mapping[str, object]
) -> Iterator[tuple[int, None, str, list[str]]]:
    """Babel's extraction method `xexplain`: the text of each sentence of a program, with its line.

    With the option `joining_words` it also gives our own words, for a language that is not shipped.
    """
    if str(options.get("joining_words")).lower() == "true":
        yield from ((0, None, each, []) for each in _shipped(SHIPPED[-1]))
    name = str(getattr(file, "name", "<program>"))
    source = text.decode(file.read(), name)
    for start, end in lexer.blank(source, name, check=False)[1]:
        line = text.line_of(source, start)
        annotation = parse_annotation(source[start:end], name, line, []) if source[start] == "%" else None
        for first in dict.fromkeys(each.terms[0] for each in annotation.patterns if each.terms) if annotation else ():
            if isinstance(first, str) and first.startswith('"') and first != '""':
                yield line, None, unquote(first), []

"""Reads every input file, and makes clean text of the forms in which people save them."""

from __future__ import annotations

import json
import re
import sys

from .._errors import InputError

MAX_BYTES = 512 * 2**20


def read_bytes(path: str) -> bytes:
    """The content of a file, or of standard input for `-`."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1) if sys.stdin else b""
        else:
            with open(path, "rb") as file:
                data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"file could not be opened: {getattr(error, 'strerror', None) or error}", path) from None
    if len(data) > MAX_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_BYTES // 2**20} MiB", path)
    return data


def read(path: str) -> str:
    """A file's text. Bytes that are not UTF-8 stay as lone surrogates, for the lexer to judge by their place."""
    return decode(read_bytes(path), path)


def decode(data: bytes, name: str) -> str:
    encoding = json.detect_encoding(data)  # tells UTF-8, UTF-16 and UTF-32 apart in any text that starts in ASCII
    try:
        return tidy(data.decode(encoding, "surrogateescape"), name)
    except UnicodeError:
        raise InputError(f"the file starts as {encoding.upper()} but is not; save it as UTF-8", name, 1) from None


def tidy(text: str, name: str) -> str:
    """The text with plain line ends, and no byte order marks or DOS end-of-file mark."""
    if "\r" in text:
        text = re.sub(r"\r+\n", "\n", text) if "\n" in text else text.replace("\r", "\n")
    if not text.isascii():
        text = text.removeprefix("\ufeff").replace("\n\ufeff", "\n")
    if "\0" in text:
        raise InputError("a NUL character: this is no text file", name, line_of(text, text.index("\0")))
    return text.removesuffix("\x1a")


def line_of(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def legible(text: str) -> str:
    """The text with stray bytes read as Windows Latin-1, which is harmless in comments."""
    if text.isascii():
        return text
    return re.sub("[\ud800-\udfff]", lambda match: bytes([ord(match[0]) % 256]).decode("cp1252", "replace"), text)


def complaint(character: str) -> str:
    """What is wrong with a character that clingo cannot read where it stands."""
    import unicodedata

    if "\ud800" <= character <= "\udfff":
        return (
            f"the byte 0x{ord(character) % 256:02X} is not UTF-8 (in Latin-1 it is '{legible(character)}'); "
            "save the file as UTF-8"
        )
    if character in "“”„‘’«»":
        return f'a curly quote ({character}) where clingo needs a straight one (")'
    name = unicodedata.name(character, "a control character").lower()
    return f"the character U+{ord(character):04X} ({name}) can only stand in a string or a comment"

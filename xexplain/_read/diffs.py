"""Writes patches as a unified diff of the files as they are saved, which `git apply` takes."""

from __future__ import annotations

import difflib
import os
import re
from collections.abc import Callable, Iterable

from .._findings.patch import Patch, patched
from .text import read_bytes


def unified_diff(patches: Iterable[Patch], text_of: Callable[[str], str]) -> str:
    """`text_of` gives a file's tidied text, so the diff takes the line ends and the byte order mark from the file."""
    by_file: dict[str, list[Patch]] = {}
    for patch in dict.fromkeys(patches):
        by_file.setdefault(patch.file, []).append(patch)
    lines: list[str] = []
    for name, own in by_file.items():
        text, saved, path = text_of(name), read_bytes(name) if os.path.isfile(name) else b"", os.path.relpath(name)
        mark, end = "\ufeff" * saved.startswith(b"\xef\xbb\xbf"), "\r\n" if b"\r\n" in saved else "\n"
        texts = [(mark + each).replace("\n", end) for each in (text, patched(text, own))]
        old, new = (re.findall(r"[^\n]*\n|[^\n]+", each) for each in texts)
        lines += difflib.unified_diff(old, new, f"a/{path}", f"b/{path}")
    return "".join(each if each.endswith("\n") else f"{each}\n\\ No newline at end of file\n" for each in lines)

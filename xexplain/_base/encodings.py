"""Reads the files of `encodings/`, in a checkout and once installed."""

from __future__ import annotations

import os
from functools import cache


@cache
def encoding(name: str) -> str:
    """A file of `encodings/`, which is inside the package once installed, and beside it in a checkout."""
    package = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    folder = os.path.join(package, "encodings")
    if not os.path.isdir(folder):
        folder = os.path.join(os.path.dirname(package), "encodings")
    with open(os.path.join(folder, f"{name}.lp"), encoding="utf-8") as file:
        return file.read()

"""Spells out those of clingo's options that concern us, which people may abbreviate or type with a space.

clingo's own parser says which options there are. It is asked only if the command line leaves a doubt.
"""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from typing import Any

from clingo.application import Application, ApplicationOptions, clingo_main

from .usage import FLAGS, OPTIONAL

_WITH_VALUE = "const enum-mode lemma-out mode out-atomf out-ifs outf output time-limit warn"
_OTHERS = "enable-python fast-exit help no-ufs-check pre print-portfolio quiet rewrite-minimize single-shot stats"
_WATCHED = dict.fromkeys(_WITH_VALUE.split(), True) | dict.fromkeys(_OTHERS.split(), False)
_WATCHED |= dict.fromkeys(["supp-models", "text", "verbose", "version"], False)
"""The options that the command handles, follows or refuses, and whether each needs a value."""
_STEP = "minimize-factor"
"""clingo-dl's command takes this for the steps of its search. Ours has its own steps, and finds the same optimum."""


class _Listing(Application):
    def __init__(self, theory: Any) -> None:
        self._theory = theory

    def register_options(self, options: ApplicationOptions) -> None:
        if self._theory:
            self._theory.register_options(options)


def listed(theory: Any = None) -> dict[str, bool]:
    """The options in clingo's full help, with a theory's if one is given, and whether each needs a value."""
    from tempfile import TemporaryFile

    with TemporaryFile() as file:
        out = os.dup(1)
        os.dup2(file.fileno(), 1)
        try:
            clingo_main(_Listing(theory), ["--help=3"])
        finally:
            os.dup2(out, 1)
            os.close(out)
        file.seek(0)
        rows = re.findall(r"(?m)^  --(\[no-\])?([\w-]+)(=|,-\w <)?", file.read().decode(errors="replace"))
    return {name: bool(value) for _, name, value in rows} | {f"no-{name}": False for no, name, _ in rows if no}


def _meant(name: str, options: Mapping[str, bool]) -> str | None:
    """The option with that name, or else the only one that starts with it."""
    starting = [each for each in options if each.startswith(name)]
    return name if name in options else starting[0] if len(starting) == 1 else None


def spelled_out(words: Sequence[str]) -> list[str]:
    """The command line, with each watched option under its full name and joined to its value."""
    result, rest, options = [], list(reversed(words)), None
    while rest and rest[-1] != "--":
        word = rest.pop()
        name, equals, value = word[2:].partition("=") if word.startswith("--") else ("", "", "")
        if name in FLAGS:
            result += [word, rest.pop()] if FLAGS[name][0] and rest and not (equals or name in OPTIONAL) else [word]
            continue
        if name and name not in _WATCHED and any(each.startswith(name) for each in _WATCHED):
            options = options or listed() | _WATCHED
            name = _meant(name, options) or ""
        if name in _WATCHED:
            if _WATCHED[name] and rest and not value:
                equals, value = "=", rest.pop()
            word = f"--{name}{equals}{value}"
        result.append(word)
    return result + rest[::-1]


def theory_with_options(name: str, words: Sequence[str]) -> tuple[object, list[str]]:
    """What makes the named theory solver with those of the words that are its own options, and the other words."""
    from .._program.theory import Named

    theory = Named(name)()
    if not any(word.startswith("--") for word in words):
        return name, list(words)
    clingos, options = listed(), listed(theory) | ({_STEP: True} if name == "clingo-dl" else {})
    settings, others, rest = [], [], list(reversed(words))
    while rest:
        word = rest.pop()
        start, _, value = word[2:].partition("=")
        key = _meant(start, options) if word.startswith("--") else None
        if key is None or key in clingos:
            others.append(word)
        elif options[key]:
            settings.append((key, rest.pop() if rest and not value else value))
        else:
            settings.append((key.removeprefix("no-"), value or ("no" if key.startswith("no-") else "yes")))
    settings = [each for each in settings if each[0] != _STEP]
    made = Named(name, tuple(settings))
    made()
    return made if settings else name, others

"""Splits the command line into our own settings and what is left for clingo."""

from __future__ import annotations

import re
from collections.abc import Sequence

from clingo import Control

from .._base.options import OPTIONS, Options
from .._base.terms import NAME, STRING, quiet
from .._errors import InputError
from .._program.program import REWRITES_MINIMIZE
from .._questions.table import IN_DOCUMENT
from .._read import lexer
from .._render import FORMATS
from .._report import Request
from .usage import FLAGS, OPTIONAL

_TAKES_VALUE = {name: bool(value) for name, (value, _) in FLAGS.items()} | {"time-limit": True, "outf": True}
_REPEATED = {"batch", "what-if", *[each.usage.partition("=")[0] for each in OPTIONS.values() if each.kind == "texts"]}
_REPEATED |= {kind.flag for kind in IN_DOCUMENT.values() if kind.repeats}
_NO_SOLVING = r"--(?:text|pre(?:=.*)?|output(?:=.*)?|mode=(?!clingo).*)|-o.*"
_REFUSED = {
    "--rewrite-minimize": REWRITES_MINIMIZE,
    "--out-atomf": "--out-atomf is not followed: --format sets the output, and --outf=2 has clingo's JSON",
    "--no-ufs-check": "--no-ufs-check gives models of no one semantics; --semantics=supported lists all that it can",
    "--print-portfolio": "--print-portfolio solves nothing; ask clingo itself for it",
}
_DROPPED = r"--(?:fast-exit|enable-python|verbose(?:=\d+)?)|-V\d*"


class Arguments:
    """One command line, sorted into our options, our request and clingo's words. A bad one raises `InputError`."""

    def __init__(self, words: Sequence[str]) -> None:
        self.clingo: list[str] = []
        self.quiet = 0
        self.warnings: list[str] = []
        self._values: dict[str, list[str]] = {}
        for word in words:
            if not word.isascii() and re.search("[\ud800-\udfff]", word):
                raise InputError(f"the argument '{word}' is not UTF-8, which clingo needs")
        self._sort(list(words))
        if self.get("format") == "xclingo":
            self._take_second_number()
        options = [word for word in self.clingo if word.startswith("-")]
        if any(word.startswith(("-c", "--c")) for word in options):
            self._check_constants()
        self.stats = any(re.fullmatch(r"--stat(?:s(?:=(?!0).*)?)?|-s(?!0)[\d,]*", word) for word in options)
        self.writes_at_end = self.stats or any(word.startswith("--lemma-out") for word in self.clingo)
        """Whether clingo's application must be left to finish."""
        self.time_limit = self.number("time-limit", 0)
        format = self.get("format") or ("json" if self.get("outf") == "2" or self.has("batch") else "text")
        if format not in FORMATS:
            raise InputError(f"format must be one of {', '.join(FORMATS)}, not '{format}'")
        explanations = int(self.number("explanations", 1, whole=True))
        request = Request(format, explanations, not self.has("no-conflict"), self.has("print-models"))
        kinds = {"": "on", "N": "whole"}
        asked = {name: self._value(k.flag, kinds.get(k.value, "texts")) for name, k in IN_DOCUMENT.items()}
        self.request = request.asking(asked)
        values = {name: self._value(each.usage.partition("=")[0], each.kind) for name, each in OPTIONS.items()}
        if "--supp-models" in self.clingo:
            self.clingo.remove("--supp-models")
            if values["semantics"] not in (None, "supported"):
                raise InputError(f"--supp-models means --semantics=supported, not {values['semantics']}")
            values["semantics"] = "supported"
        if self.has("theory"):
            from .clingo_options import theory_with_options

            values["theory"], self.clingo = theory_with_options(self.get("theory"), self.clingo)
        self.options = Options().updated({name: value for name, value in values.items() if value is not None})
        self._check_modes()

    def has(self, name: str) -> bool:
        return name in self._values

    def all(self, name: str) -> tuple[str, ...]:
        return tuple(self._values.get(name, ()))

    def get(self, name: str, default: str = "") -> str:
        return self._values.get(name, [default])[-1]

    def number(self, name: str, default: float, whole: bool = False) -> float:
        text = self.get(name)
        if self.has(name) and not re.fullmatch(r"[0-9]{1,15}" if whole else r"[0-9]{1,9}(?:\.[0-9]+)?", text):
            raise InputError(f"--{name} takes a {'whole ' * whole}number that is not negative, not '{text}'")
        return float(text) if text else default

    def _value(self, flag: str, kind: str) -> object:
        """What a flag was given, as its kind in the table of options says to read it. None if it is absent."""
        if not self.has(flag):
            return None
        if kind in ("whole", "seconds"):
            return int(self.number(flag, 0, whole=True)) if kind == "whole" else self.number(flag, 0)
        return {"texts": self.all(flag), "text": self.get(flag), "on": True, "off": False}[kind]

    def _sort(self, words: list[str]) -> None:
        words.reverse()
        while words:
            word = words.pop()
            if word == "--":
                self.warnings += [f"what follows -- is ignored, as by clingo: {' '.join(words[::-1])}"] * bool(words)
                return
            if not word.startswith("-"):
                self.clingo.append(word)
                continue
            if word.startswith("-x"):
                word = "--explanations" + (f"={word[2:].removeprefix('=')}" if word[2:] else "")
            name, equals, value = word[2:].partition("=")
            if word.startswith("--") and name in _TAKES_VALUE:
                takes_value = bool(equals) if name in OPTIONAL else _TAKES_VALUE[name]
                if takes_value and not equals and words:
                    equals, value = "=", words.pop()
                if takes_value != bool(equals) or (equals and not value):
                    raise InputError(f"--{name} {'needs a' if takes_value else 'takes no'} value")
                if self.has(name) and name not in _REPEATED:
                    raise InputError(f"--{name} is given twice")
                self._values.setdefault(name, []).append(value)
            elif level := re.fullmatch(r"(?:--quiet|-q)(?:=?([012])(?:,[012]){0,2})?", word):
                self.quiet = int(level[1] or 2)
            elif re.fullmatch(_NO_SOLVING, word):
                raise InputError(
                    f"{word} stops before solving, so there is nothing to explain; --format sets the output"
                )
            elif f"--{name}" in _REFUSED and word.startswith("--"):
                raise InputError(_REFUSED[f"--{name}"])
            elif word.startswith("--out-ifs"):
                self.warnings.append("--out-ifs is ignored: --format sets the output")
            elif not re.fullmatch(_DROPPED, word):
                self.clingo.append(word)

    def _take_second_number(self) -> None:
        """xclingo's `-n A B`: B is the number of explanations."""
        words = self.clingo
        for at, word in enumerate(words[:-2]):
            if word == "-n" and words[at + 1].isdecimal() and words[at + 2].isdecimal():
                self._values.setdefault("explanations", [words.pop(at + 2)])
                return

    def _check_constants(self) -> None:
        """clingo answers a malformed `-c` with twenty lexer errors."""
        from .._program.constants import constants_in

        for text in constants_in(self.clingo):
            if not re.fullmatch(rf"{NAME}=(?:\d{{1,9}}|{NAME})", text):
                lexer.check_characters(text, None)
                lexer.check_nesting(text, None, None)
                try:
                    if re.search("[.%]", re.sub(STRING, "", text)):
                        raise RuntimeError
                    Control(logger=quiet).add(f"#const {text}.")
                except RuntimeError:
                    raise InputError(f"-c takes NAME=TERM, not '{text}'") from None

    def _check_modes(self) -> None:
        if mode := re.search(r"(?:^| )(?:--enum-mode[= ]|-e ?)(brave|cautious|query)\b", " ".join(self.clingo)):
            raise InputError(f"{mode[1]} consequences are no answer sets, so they have no explanation")
        modes = [f"--{name}" for name in ("feed-model", "verify", "batch", "shell", "serve") if self.has(name)]
        if len(modes) > 1:
            raise InputError(f"{' and '.join(modes)} exclude each other")
        for name in ("results", "case-time-limit", "workers", "scheduler"):
            if self.has(name) and not self.has("batch"):
                raise InputError(f"--{name} needs --batch")
        if self.request.format == "diff" and not self.has("fix"):
            raise InputError("--format=diff needs --fix")
        if self.has("on") and not any(map(self.has, ("test", "against", "shell"))):
            raise InputError("--on needs --test or --against")
        if self.has("near") and self.has("feed-model"):
            raise InputError("--near and --feed-model exclude each other")
        if self.has("batch") and self.has("what-if"):
            raise InputError("--batch and --what-if exclude each other")
        for name in ("how", "reasons"):
            if len(self.all(name)) > 1 and (self.request.format == "json" or self.has("batch")):
                raise InputError(f"a JSON document holds one --{name}")
        if self.has("batch") and self.request.format not in ("json", "plain"):
            raise InputError("--batch writes JSON lines, and no other format; --format=plain adds a letter to each")
        if self.has("shell") and not FORMATS[self.request.format].for_people:
            raise InputError(f"--shell writes for people, so it does not take --format={self.request.format}")
        if self.number("workers", 1, whole=True) < 1 or self.number("case-time-limit", 1) <= 0:
            raise InputError("--workers and --case-time-limit must be above 0")

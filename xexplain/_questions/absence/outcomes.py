"""Guesses whether a true atom says that something is refused, for a program without `%!refusal`.

Logic cannot tell `refused :- not granted.` from `granted :- not barred.`, so this goes by the words of names.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from ..._base.terms import signature, split
from ..._findings.absence import Blocked
from ..._program.rules import Rules
from ..._read.rules import named_predicate
from ..._read.syntax import Atom
from ..._semantics.clauses import clauses_deriving

_REFUSING = re.compile(
    r"\b(?:refus|denied|denial|deny\b|reject|declin|ineligib|disqualif|disallow|barred|regret|unfortunat"
    r"|abgelehnt|ablehn|verweiger|leider|rechaz|denega|denieg)"
)
_GRANTING = re.compile(
    r"\b(?:grant|approv|accept|eligible|entitled|qualifie|admit|allowed|permitted|award|ok\b"
    r"|bewillig|genehmig|berechtigt|conced|aproba|admitid)"
)
_DENYING = re.compile(r"\b(?:not?|cannot|unable|nicht|kein\w*)\b|n't|^-")


def is_refusal(atom: str, text: Sequence[str], rules: Rules, supports: Callable[[], Sequence[Blocked]]) -> bool | None:
    """None if the atom only denies another one, and nothing shows which of the two is the refusal."""
    if (own := _refuses(_name(atom))) is not None:
        return own
    bodies = [each.body for _, each in clauses_deriving(atom, rules)]
    if bodies and not any(isinstance(literal, Atom) and literal.sign for body in bodies for literal in body):
        return False
    holding = supports()
    failed = [failure for each in holding for failure in each.failed]
    denied = [each.subject for each in failed if each.kind == "missing"]
    if len(denied) != 1 or any(each.kind != "missing" and each.subject not in rules.facts for each in failed):
        return False
    said = " ".join([*text, *[each for one in holding for each in one.text]]).lower()
    if (other := _refuses(_name(denied[0]))) is not None:
        return not other
    if (own := _refuses(said)) is not None:
        return own
    shown = [named_predicate(each.code) for each, _ in rules.statements() if each.kind == "show"]
    is_outcome = signature(denied[0]) in shown and signature(denied[0]) != signature(atom)
    if is_outcome or _DENYING.search(_name(atom)) or _DENYING.search(said):
        return True
    return None


def _refuses(words: str) -> bool | None:
    """Whether some words refuse or grant, if they do either."""
    if _REFUSING.search(words):
        return not _DENYING.search(words)
    return bool(_DENYING.search(words)) if _GRANTING.search(words) else None


def _name(atom: str) -> str:
    """The words of the atom's name, and of an argument that is a verdict, as in `decision(P,refused)`."""
    name, arguments = split(atom)
    words = [name, *[each for each in arguments[-1:] if each.endswith("ed") and each[0] != '"']]
    return re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", " ".join(words)).lower()

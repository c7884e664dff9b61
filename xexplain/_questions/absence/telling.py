"""A blocked instance in; out, the same with the sentences of its rule and atoms, and with what is muted marked."""

from __future__ import annotations

from collections.abc import Collection

from ..._base.options import Options
from ..._findings.absence import Blocked, Failure
from ..._program.answer_set import AnswerSet
from ..._read.syntax import Aggregate, Literal, global_variables, variables
from ..._semantics.patterns import sentences_of
from .blocked import Attempt


class Teller:
    """Applies a program's annotations, and the muting of one question, to blocked instances."""

    def __init__(self, answer: AnswerSet, options: Options) -> None:
        rules = answer.rules
        self._true = answer.atoms
        self._sentences = sentences_of(answer, options.mute)
        self.muted_predicates = self._sentences.muted_predicates
        self._any = bool(options.mute or rules.annotations)
        self.muted = self._sentences.muted

    def text(self, atom: str) -> tuple[str, ...]:
        """The sentences of an atom as it is in the answer: true or false."""
        sentences = self._sentences
        return tuple(dict.fromkeys(sentences.of_atom(atom))) if atom in self._true else sentences.of_false(atom)

    def told(self, attempt: Attempt) -> Blocked:
        blocked, (statement, *_), values = attempt.blocked, attempt.placed, attempt.placed.values
        if not (self._any or statement.sentence or statement.mute_body):
            return blocked
        atoms = dict.fromkeys([*blocked.given, *blocked.instead, *[a for f in blocked.failed for a in _atoms(f)]])
        whole = self._sentences.mutes_body(statement, values, blocked.bindings)
        muted = [atom for atom in atoms if self.muted(atom) or (whole and atom not in blocked.instead)]
        hidden = _hidden(attempt, muted) if muted else set()
        shown = {name: value for name, value in blocked.bindings.items() if name not in hidden}
        failed = [
            failure._replace(muted=whole or _gives_away(literal, failure, muted, hidden))
            for literal, failure in zip(attempt.literals, blocked.failed)
        ]
        return blocked._replace(
            failed=tuple(failed),
            text=tuple(dict.fromkeys(self._sentences.of_rule(statement, values, shown))),
            sentences={atom: text for atom in atoms if (text := self.text(atom))},
            muted=(*muted, *[name for name in blocked.bindings if name in hidden]),
        )


def _atoms(failure: Failure) -> list[str]:
    return [*[failure.subject] * (failure.kind in ("missing", "late")), *failure.missing, *failure.present]


def _names(*literals: Literal) -> set[str]:
    return {name.rstrip("#") for name in variables(*literals)}


def _hidden(attempt: Attempt, muted: Collection[str]) -> set[str]:
    """The variables that neither the head nor an unmuted atom shows."""
    given = attempt.instance.given
    public = _names(*filter(None, [attempt.head]), *[literal for literal, atom in given if atom not in muted])
    return {name.rstrip("#") for name in attempt.instance.bindings} - public


def _gives_away(literal: Literal, failure: Failure, muted: Collection[str], hidden: Collection[str]) -> bool:
    names = global_variables([literal]) if isinstance(literal, Aggregate) else variables(literal)
    named = failure.present if failure.kind == "aggregate" else _atoms(failure)
    return any(atom in muted for atom in named) or any(name.rstrip("#") in hidden for name in names)

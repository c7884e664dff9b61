"""Reads a goal, which is what an answer set is to meet: `disc, not late(_)`."""

from __future__ import annotations

import re

from .._base.records import NamedTuple
from .._base.terms import split_list
from .._errors import InputError
from .._program.answer_set import AnswerSet, ProgramState
from .._read.plain import pattern_of
from .._read.syntax import Variable, subterms, terms_of
from .body import Evaluator
from .patterns import patterns_of, resolved


class GoalLiteral(NamedTuple):
    """An atom that is to be true or false. With `_` in it, some match is to be true, or none."""

    atom: str
    true: bool = True

    def __str__(self) -> str:
        return self.atom if self.true else f"not {self.atom}"

    def holds(self, answer: AnswerSet) -> bool:
        return bool(self.atom in answer.atoms or Evaluator(answer).matches(pattern_of(self.atom), {})) == self.true


Goal = tuple[GoalLiteral, ...]


def written_literals(text: str, constants: bool = False) -> list[GoalLiteral]:
    """The literals of a goal, with their atoms still as written. Raises `InputError` for a malformed one."""
    pieces = [re.fullmatch(r"\s*(not\s+)?(.*?)\s*", piece, re.S) for piece in split_list(text)]
    literals = [GoalLiteral(match[2], not match[1]) for match in pieces if match]
    for literal in literals:
        patterns_of(literal.atom, constants)
    return literals


def goal_of(text: str, subject: AnswerSet | ProgramState) -> Goal:
    """The goal with its atoms as clingo spells them, the program's constants filled in, and `_` for each variable."""
    answer = subject if isinstance(subject, AnswerSet) else subject.no_atoms()
    if text in answer.atoms:
        return (GoalLiteral(text),)
    return tuple(dict.fromkeys(each._replace(atom=_spelled(each.atom, answer)) for each in written_literals(text)))


def _spelled(text: str, answer: AnswerSet) -> str:
    patterns, evaluator = resolved(text, answer.rules.constants), Evaluator(answer)
    atoms = [atom for pattern in patterns for atom in evaluator.spread(pattern.atom, {})]
    names = [each.name for each in subterms(terms_of(patterns[0].atom)) if isinstance(each, Variable)]
    if len(atoms) != 1 or any(names.count(name) > 1 for name in names if name != "_"):
        raise InputError(f"each literal of a goal takes one atom, with `_` for any value, but one is '{text}'")
    return evaluator.atom(atoms[0], {})


def goal_text(goal: Goal) -> str:
    return ", ".join(map(str, goal))

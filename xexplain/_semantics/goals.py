"""Reads a goal, which is what an answer set is to meet: `disc, not late(_), start(b) < 3`."""

from __future__ import annotations

import re

from .._base.records import NamedTuple
from .._base.terms import OPPOSITE, STRING, is_number, parse, signature, split_list
from .._base.words import listed
from .._errors import InputError
from .._program.answer_set import AnswerSet, ProgramState
from .._program.minimizing import FAR
from .._read.plain import pattern_of
from .._read.syntax import MIRRORED, Variable, subterms, terms_of
from .body import Evaluator
from .patterns import is_atom_like, patterns_of, resolved, unknown
from .terms import RELATIONS

_TOKEN = re.compile(rf"{STRING}|([<>!=]=|[<>=:])")


class Compared(NamedTuple):
    """A variable of a theory solver, compared with a number."""

    variable: str
    relation: str
    number: int | float

    def __str__(self) -> str:
        return f"{self.variable} {self.relation} {self.number}"


def _sides(text: str) -> tuple[str, str, str] | None:
    """The sides of a comparison, with its relation between them. None for an atom or a pattern."""
    match = next((each for each in _TOKEN.finditer(text) if each[1]), None)
    if match is None or match[1] == ":":
        return None
    return text[: match.start()].strip(), match[1].replace("==", "="), text[match.end() :].strip()


def is_comparison(text: str) -> bool:
    return _sides(text) is not None


class GoalLiteral(NamedTuple):
    """An atom that is to be true or false. With `_` in it, some match is to be true, or none.

    A comparison such as `start(b) < 3` can stand in the place of the atom.
    """

    atom: str
    true: bool = True

    def __str__(self) -> str:
        return self.atom if self.true else f"not {self.atom}"

    @property
    def compared(self) -> Compared | None:
        """The comparison that is to hold, if it is one."""
        if (sides := _sides(self.atom)) is None:
            return None
        variable, relation, number = sides
        return Compared(
            variable, relation if self.true else OPPOSITE[relation], int(number) if is_number(number) else float(number)
        )

    def holds(self, answer: AnswerSet) -> bool:
        if compared := self.compared:
            value = answer.theory_model.values.get(compared.variable) if answer.theory_model else None
            return isinstance(value, int | float) and bool(RELATIONS[compared.relation](value, compared.number))
        return bool(self.atom in answer.atoms or Evaluator(answer).matches(pattern_of(self.atom), {})) == self.true


Goal = tuple[GoalLiteral, ...]


def written_literals(text: str, constants: bool = False) -> list[GoalLiteral]:
    """The literals of a goal, with their atoms still as written. Raises `InputError` for a malformed one."""
    pieces = [re.fullmatch(r"\s*(not\s+)?(.*?)\s*", piece, re.S) for piece in split_list(text)]
    literals = [GoalLiteral(match[2], not match[1]) for match in pieces if match]
    for literal in literals:
        if is_atom_like(literal.atom) and (constants or not is_comparison(literal.atom)):
            patterns_of(literal.atom, constants)
    return literals


def goal_of(text: str, subject: AnswerSet | ProgramState, comparisons: bool = False) -> Goal:
    """The goal with its atoms as clingo spells them, the program's constants filled in, and `_` for each variable.

    Only with `comparisons` may it compare a variable of a theory solver with a number.
    """
    answer = subject if isinstance(subject, AnswerSet) else subject.no_atoms()
    if text in answer.atoms:
        return (GoalLiteral(text),)
    literals = []
    for each in written_literals(text):
        if sides := _sides(each.atom):
            if not comparisons:
                raise InputError(f"'{each.atom}' is a comparison, but this question takes only atoms")
            literals.append(GoalLiteral(str(_comparison(*sides, each.true, answer))))
        else:
            literals.append(each._replace(atom=_spelled(each.atom, answer)))
            _refuse_variable(literals[-1].atom, answer)
    return tuple(dict.fromkeys(literals))


def _comparison(left: str, relation: str, right: str, true: bool, answer: AnswerSet) -> Compared:
    """Raises `InputError` unless one side is a variable of the program's solver, and the other a number of its kind."""
    from .variables import matching, values_of, variables_of

    text, solver = f"'{left} {relation} {right}'", answer.rules.program.theory.solver
    if not (solver and solver.name):
        raise InputError(f"{text} compares a variable, which needs --theory=clingo-dl or --theory=clingcon")
    if _number(left, answer) is not None:
        left, relation, right = right, MIRRORED[relation], left
    number = _number(right, answer)
    if number is None or not left or _number(left, answer) is not None:
        raise InputError(f"a goal can compare a variable only with a number, which {text} does not")
    if isinstance(number, float) and not answer.rules.program.theory.has_reals:
        raise InputError(f"the number in {text} must be an integer; only clingo-dl's --rdl has others")
    if abs(number) > (most := FAR if solver.walks else 2 * FAR):
        raise InputError(f"the number in {text} must lie between {-most:,} and {most:,}")
    names = matching(left, values_of(answer), answer) or matching(left, variables_of(answer.rules), answer)
    if len(names) != 1 or parse(left) is None:
        others = listed(names or variables_of(answer.rules), 4) or "none"
        raise InputError(f"{text} must name one variable of {solver.name}; the program has {others}")
    return Compared(names[0], relation if true else OPPOSITE[relation], number)


def _number(text: str, answer: AnswerSet) -> int | float | None:
    """The number that a side of a comparison is, if any. It may use the program's constants."""
    if re.fullmatch(r'-?\d+(\.\d+)?|"-?\d+(\.\d+)?"', text):
        return int(text) if is_number(text) else float(text.strip('"'))
    try:
        value = _spelled(f"n({text})", answer)[2:-1]
    except InputError:
        return None
    return int(value) if is_number(value) else None


def _refuse_variable(atom: str, answer: AnswerSet) -> None:
    """Raise `InputError` for an atom that is none, but is named like the variables of the theory solver."""
    rules, predicate = answer.rules, signature(atom)
    if rules.program.theory.solver and unknown(atom, answer):
        from .variables import matching, values_of, variables_of

        if names := [each for each in list(values_of(answer)) + variables_of(rules) if signature(each) == predicate]:
            if not (own := matching(atom, names, answer)):
                raise InputError(
                    f"the program has no atom or variable {atom}, but has {listed(list(dict.fromkeys(names)), 4)}"
                )
            raise InputError(
                f"{own[0]} is a theory variable, and no atom; compare it with a number, as in '{own[0]} < 3'"
            )


def _spelled(text: str, answer: AnswerSet) -> str:
    patterns, evaluator = resolved(text, answer.rules.constants), Evaluator(answer)
    atoms = [atom for pattern in patterns for atom in evaluator.spread(pattern.atom, {})]
    names = [each.name for each in subterms(terms_of(patterns[0].atom)) if isinstance(each, Variable)]
    if len(atoms) != 1 or any(names.count(name) > 1 for name in names if name != "_"):
        raise InputError(f"each literal of a goal takes one atom, with `_` for any value, but one is '{text}'")
    return evaluator.atom(atoms[0], {})


def goal_text(goal: Goal) -> str:
    return ", ".join(map(str, goal))

"""Finds a theory solver's variables: in the text of a theory atom, in a program, and by a pattern."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from .._base.terms import NAME, STRING, natural, parse, respell, split_list
from .._program.answer_set import AnswerSet
from .._program.rules import Rules
from .._program.theory import Value
from .muting import end_of_atom
from .patterns import is_atom_like, matching_terms, resolved

_OPERAND = re.compile(rf"&\s*{NAME}|{STRING}|(?<![\w']){NAME}|\(")
REAL = re.compile(r'"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"')


def _operands(text: str) -> Iterator[tuple[int, int]]:
    """Where some ground arithmetic has a function, a tuple or a string that is no number."""
    at = 0
    while match := _OPERAND.search(text, at):
        start, at = match.span()
        if match[0] == "(":
            end = end_of_atom(text, start)
            if len(split_list(text[start + 1 : end - 1])) == 1:
                continue
            at = end
        elif match[0][0] == "&" or match[0] == "not" or REAL.fullmatch(match[0]):
            continue
        elif match[0][0] != '"':
            at = end_of_atom(text, at)
        yield start, at


def variables_in(text: str) -> list[str]:
    """The variables of a ground theory atom or term, as the solver spells them."""
    return list(dict.fromkeys([respell(text[start:end]) for start, end in _operands(text)]))


def value_of(term: str, values: Mapping[str, Value]) -> int | float | None:
    """The value of a variable or of a term of clingcon. None if it has none."""
    if term in values:
        value = values[term]
        return None if isinstance(value, str) else value
    for start, end in reversed(list(_operands(term))):
        term = f"{term[:start]}({values.get(respell(term[start:end]), '_')}){term[end:]}"
    symbol = parse(term)
    return symbol.number if symbol is not None and symbol.type.name == "Number" else None


def total_of(terms: Iterable[str], values: Mapping[str, Value]) -> int | float | None:
    """The sum of some terms. None if one has no value."""
    found = [value_of(each, values) for each in terms]
    return None if None in found else sum(filter(None, found))


def values_of(answer: AnswerSet) -> Mapping[str, Value]:
    """The values of the solver's variables, also of those that `&show` hides."""
    return answer.theory_model.values if answer.theory_model else {}


def theory_cost(answer: AnswerSet) -> int | None:
    """The value of the solver's own objective, if it has one."""
    terms = answer.rules.program.theory.objective
    total = total_of(terms, values_of(answer)) if terms else None
    return None if total is None else int(total)


def theory_atoms(rules: Rules) -> list[str]:
    """The terms and guard of each ground constraint. The Control forgets them, so this takes another grounding."""
    if "theory atoms" not in rules.kept:
        from .._program.theory_fault import regrounded

        link = regrounded(rules)
        rules.kept["theory atoms"] = [
            " ; ".join(map(str, [*[term for each in atom.elements for term in each.terms[:1]], *(atom.guard or ())]))
            for atom in link.control.theory_atoms
            if atom.literal
        ]
    atoms: list[str] = rules.kept["theory atoms"]
    return atoms


def edited_objective(rules: Rules) -> Sequence[str]:
    """The terms of the solver's own objective in a patched program. That too takes another grounding."""
    theory = rules.program.theory
    if theory.states_objective and "objective" not in rules.kept:
        from .._program.theory_fault import regrounded

        stated = regrounded(rules, edited=True).objective[len(theory.objective) :]
        rules.kept["objective"] = [*([theory.minimized.variable] if theory.minimized else ()), *stated]
    terms: Sequence[str] = rules.kept.get("objective", theory.objective)
    return terms


def variables_of(rules: Rules) -> list[str]:
    """All the variables of a program, also those that an answer gives no value."""
    return sorted(variables_in(" ; ".join(theory_atoms(rules))), key=natural)


def matching(pattern: str, names: Iterable[str], answer: AnswerSet) -> list[str]:
    """The variables that match a pattern. Unlike an atom, one may be a tuple or a string."""
    if is_atom_like(pattern):
        return matching_terms(answer, list(names), resolved(pattern, answer.rules.constants))
    wrapped = {f"v({name})": name for name in names}
    return [
        wrapped[each]
        for each in matching_terms(answer, list(wrapped), resolved(f"v({pattern})", answer.rules.constants))
    ]

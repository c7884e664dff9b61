"""Selects the true atoms and shown terms that some patterns match."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import product
from typing import TYPE_CHECKING

from .._base.records import NamedTuple
from .._base.terms import Signature, is_number, natural, signature, split
from .._errors import InputError
from .._program.answer_set import AnswerSet
from .._program.program import Program
from .._read.syntax import Operation, Term, Variable, equation, replace, rewrite, substitute, subterms, terms_of
from .body import Evaluator
from .terms import Terms

if TYPE_CHECKING:
    from .._read.annotations import Pattern

MOST_VALUES = 100_000
"""The intervals of a pattern or an annotation are written out, so they may give only so many atoms."""
_TOO_MANY = f"its intervals give more than the limit of {MOST_VALUES:,} values; a variable or `_` stands for any value"


class Query(NamedTuple):
    roots: Sequence[str]
    asked: bool
    """Whether the user named the roots, in an option or an annotation."""
    terms: Sequence[str] = ()
    """The shown terms that were queried with them, and that are no true atoms."""


@lru_cache(maxsize=256)
def patterns_of(text: str, constants: bool = False) -> tuple[Pattern, ...]:
    from .._read.annotations import parse_pattern

    return parse_pattern(text, constants)


def is_atom_like(pattern: str) -> bool:
    """Not so for a tuple or a string, which can only be a variable of a theory solver."""
    return not re.fullmatch(r'\s*(?:\(.*,.*\)|".*")\s*', pattern)


def resolved(text: str, constants: dict[str, str], ranges: bool = False) -> list[Pattern]:
    """A pattern with the program's constants filled in. With `ranges` it names inputs, whose intervals stay."""
    leaves: dict[Term, Term] = dict(constants.items())
    written = patterns_of(text, ranges)
    found = [each._replace(atom=rewrite(each.atom, lambda term: replace(term, leaves))) for each in written]
    if not ranges and ".." in text and sum(_size(each.atom.arguments) for each in found) > MOST_VALUES:
        raise InputError(f"bad pattern '{text if len(text) < 80 else text[:77] + '...'}': {_TOO_MANY}")
    return found


def check_annotations(program: Program) -> None:
    """Raise `InputError` for an annotation of the latest ground call whose intervals have too many values."""
    for grounding in program.calls[-1].groundings:
        block = grounding.block
        if not ("%!" in block.source.text and re.search(r"%!.*\.\.", block.source.text)):
            continue
        attached = [each for s in block.statements for each in (s.sentence, s.mute_body, *[r for _, r in s.remarks])]
        for annotation in filter(None, [*block.annotations, *attached]):
            size = 0
            for _, head, body, terms in (substitute(each.rule, grounding.values()) for each in annotation.patterns):
                nodes = body if annotation.kind == "input" else (head, *body)
                size += _size([*terms, *[term for node in nodes for term in terms_of(node)]])
            if size > MOST_VALUES:
                raise InputError(f"bad %!{annotation.kind}: {_TOO_MANY}", annotation.file, annotation.line)


def _size(terms: Sequence[Term]) -> int:
    """How many combinations of values the intervals have, as far as their ends are known. Inner ones come first."""
    size = 1
    for term in reversed(subterms(terms)):
        if isinstance(term, Operation) and term.operator == ".." and size <= MOST_VALUES:
            lows, highs = ([int(x) for x in Terms({}).known(end, {}) or () if is_number(x)] for end in term.arguments)
            size *= max(max(highs) - min(lows) + 1, 1) if lows and highs else 1
    return size


def select(answer: AnswerSet, patterns: Sequence[str], everything: bool, annotated_only: bool = False) -> Query:
    """The matching atoms and shown terms; without patterns, those of `%!show_trace`, or else the shown ones."""
    terms = [] if annotated_only or (everything and not patterns) else _shown_terms(answer)
    if patterns:
        roots: list[str] = []
        asked: list[Pattern] = []
        for text in patterns:
            own = [] if text in answer.atoms else resolved(text, answer.rules.constants)
            roots += _matching(answer, own) if own else [text]
            asked += own
        return Query(list(dict.fromkeys(roots)), True, matching_terms(answer, terms, asked))
    if everything:
        return Query(answer.texts, True)
    if traces := answer.rules.annotations.get("show_trace"):
        asked = [pattern for each in traces.values() for pattern in each]
        return Query(_matching(answer, asked), True, matching_terms(answer, terms, asked))
    if annotated_only:
        return Query((), True)
    return Query(
        [atom for atom in dict.fromkeys(answer.shown) if atom in answer.atoms], False, sorted(terms, key=natural)
    )


def _shown_terms(answer: AnswerSet) -> list[str]:
    if answer.shown_handles is answer.handles or not answer.rules.has_shows:
        return []
    from .shown import shown_terms

    return shown_terms(answer)


def matching_terms(answer: AnswerSet, terms: Sequence[str], patterns: Sequence[Pattern]) -> list[str]:
    evaluator, found = Evaluator(answer), []
    for pattern, term in product(patterns, sorted(terms, key=natural)):
        (name, values), bindings, later = split(term), dict[str, str](), list[tuple[Term, str]]()
        if (name, len(values)) == pattern.atom.signature and evaluator.match_all(
            pattern.atom.arguments, values, bindings, later
        ):
            found += [term] * evaluator.holds([*[equation(*pair) for pair in later], *pattern.condition], bindings)
    return list(dict.fromkeys(found))


def _matching(answer: AnswerSet, patterns: Iterable[Pattern]) -> list[str]:
    return list(dict.fromkeys([atom for each in patterns for atom in sorted(_matches(answer, each), key=natural)]))


def _matches(answer: AnswerSet, pattern: Pattern) -> list[str]:
    evaluator, arguments = Evaluator(answer), pattern.atom.arguments
    distinct = all(isinstance(term, Variable) for term in arguments) and len(set(arguments)) == len(arguments)
    if distinct and not pattern.condition:
        return answer.of(pattern.atom.signature)
    outcomes = evaluator.matches(pattern.atom, {})
    return [o.atom for o in outcomes if o.atom and evaluator.holds([*o.pending, *pattern.condition], o.bindings)]


def unknown(text: str, answer: AnswerSet) -> str | None:
    """A hint if the pattern's predicate occurs nowhere in the program."""
    for pattern in () if text in answer.atoms else patterns_of(text):
        predicate = pattern.atom.signature
        if not answer.size(predicate) and predicate not in answer.rules.predicates and not _is_shown(predicate, answer):
            if answer.theory_model and predicate in map(signature, answer.theory_model.values):
                return "{}/{} is no predicate, but names variables of the theory solver; --why explains them".format(
                    *predicate
                )
            near = nearest(predicate, answer)
            return "the program has no predicate {}/{}".format(*predicate) + (f"; did you mean {near}?" if near else "")
    return None


def _is_shown(predicate: Signature, answer: AnswerSet) -> bool:
    """Whether a `#show` statement names terms of this name and arity, or the answer has one."""
    from .shown import showing

    named = any(predicate[0].lstrip("-") in each.statement.code for each in showing(answer.rules, predicate))
    return named or predicate in map(signature, _shown_terms(answer))


def nearest(predicate: Signature, answer: AnswerSet) -> str | None:
    """The program's predicate with the most similar name, and then arity."""
    from difflib import get_close_matches

    known = {*answer.rules.predicates, *answer.spans}
    for name in get_close_matches(predicate[0], sorted({name for name, _ in known}), n=1, cutoff=0.4):
        arity = min(sorted(arity for other, arity in known if other == name), key=lambda n: abs(n - predicate[1]))
        return f"{name}/{arity}"
    return None

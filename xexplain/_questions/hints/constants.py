"""The checks of constants that are spelt in two ways, or were meant to be variables. They read only text."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations

from ..._base.components import components
from ..._base.records import NamedTuple
from ..._base.terms import NAME, Signature, split, unquote
from ..._findings.hints import Hint
from ..._read.syntax import (
    Atom,
    Comparison,
    Function,
    Rule,
    Term,
    Variable,
    atoms_of,
    head_elements,
    names,
    positive,
    subterms,
    terms_of,
    variables,
)
from .names import marked, related, slips
from .passages import Passage, Remedy, whole
from .survey import ParsedStatement, Survey, Suspicion, scopes

_LONGEST_TYPED = 500_000
"""The facts of a source with more characters are taken to be generated, as Spack's are, and are not compared."""
_MOST_PAIRS = 40
"""Data with more pairs of like words is a word list, and only what the rules ask for is compared with it."""
_is_word = re.compile(rf'{NAME}|".*"').fullmatch


class Column(NamedTuple):
    """One argument of a predicate, or of a function inside atoms."""

    name: str
    arity: int
    place: int


def _leaves(name: str, arguments: Sequence[Term]) -> Iterator[tuple[Column, Term]]:
    """The constants and variables in an atom, each with the argument that it is."""
    stack = [(name, arguments)]
    while stack:
        name, arguments = stack.pop()
        for place, term in enumerate(arguments):
            if isinstance(term, Function):
                stack.append(term)
            elif isinstance(term, str) and term[-1] == ")":
                stack.append(split(term))
            else:
                yield Column(name, len(arguments), place), term


class ConstantUses:
    """Says where each constant is given or tested, and which arguments hold the same sort of thing."""

    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self.given: dict[str, dict[Column, None]] = defaultdict(dict)
        self.tested: dict[str, dict[Column, None]] = defaultdict(dict)
        """For each constant, the columns where facts and heads have it, and those where bodies ask for it."""
        self.members: dict[Column, set[str]] = defaultdict(set)
        self._facts: dict[str, list[str]] = defaultdict(list)
        self._links: dict[Column, list[Column]] = defaultdict(list)
        self._generated = [each for each in survey.program.sources if len(each.code) > _LONGEST_TYPED]
        for block in [each for each in survey.blocks if each.source not in self._generated]:
            for atom in block.facts:
                for word in self._give(*split(atom)):
                    self._facts[word].append(atom)
        for written in survey.statements:
            for rule in written.rules:
                self._read(rule)

    def _give(self, name: str, arguments: Sequence[Term]) -> list[str]:
        words = [(column, t) for column, t in _leaves(name, arguments) if isinstance(t, str) and _is_word(t)]
        for column, word in words:
            self.given[word][column] = None
            self.members[column].add(word)
        return [word for _, word in words]

    def _read(self, rule: Rule) -> None:
        heads = [atom for atom, _ in head_elements(rule.head)]
        atoms = [atom for node in (rule.head, *rule.body) for atom in atoms_of(node)]
        columns: dict[Term, list[Column]] = defaultdict(list)
        for atom in atoms:
            for column, term in _leaves(atom.name, atom.arguments):
                columns[term].append(column)
        for atom in heads:
            self._give(atom.name, atom.arguments)
            atoms.remove(atom)
        tests = [pair for atom in atoms for pair in _leaves(atom.name, atom.arguments)]
        for each in [x for _, own in scopes(rule) for x in own if isinstance(x, Comparison) and len(x.terms) == 2]:
            for one, other in (each.terms, each.terms[::-1]):
                if isinstance(one, Variable) and isinstance(other, Variable):
                    columns[one] += columns[other][:1]
                elif isinstance(one, Variable):
                    tests += [(column, other) for column in columns[one][:1]]
        for column, term in tests:
            if isinstance(term, str) and _is_word(term):
                self.tested[term][column] = None
        for name in names(columns):
            for column in columns[Variable(name)][1:]:
                self._links[column].append(first := columns[Variable(name)][0])
                self._links[first].append(column)

    @cached_property
    def _sorts(self) -> dict[Column, list[Column]]:
        return {column: group for group in components(list(self._links), self._links.__getitem__) for column in group}

    def sort(self, column: Column) -> Sequence[Column]:
        """The column, and all that variables connect it with."""
        return self._sorts.get(column, [column])

    @cached_property
    def defined(self) -> set[str]:
        """The names that stand for a value: those of `#const` and `-c`, and the parameters of parts."""
        survey = self._survey
        codes = [each.statement.code for each in survey.statements if each.statement.kind == "const"]
        parameters = [name for block in survey.blocks for name in block.part.parameters]
        return {*survey.rules.constants, *parameters, *re.findall(rf"#const\s+({NAME})", " ".join(codes))}

    def may_come_from_elsewhere(self, word: str) -> bool:
        """Whether a definition, a script or generated facts have the constant."""
        scripts = [script for source in self._survey.program.sources for script in source.scripts]
        codes = [*[each.code for each in self._generated], *[each.code for each in scripts]]
        return word in self.defined or any(unquote(word) in code for code in codes)

    def occurrences(self, word: str) -> list[Passage]:
        """Where it is written, in the order of the program."""
        sources = [each for each in self._survey.program.sources if each not in self._generated]
        return [each for source in sources for each in whole(source).find(word, r"(?!\s*\(|/\d)")]

    def facts_with(self, word: str) -> Sequence[str]:
        return self._facts.get(word, ())

    @cached_property
    def two_ways(self) -> list[Suspicion]:
        """The constants that are spelt nearly like another of their sort."""
        pairs = self._alike()
        if len(pairs) > _MOST_PAIRS:
            pairs = [pair for pair in pairs if not all(word in self.given for word in pair)]
        return [found for pair in pairs[:_MOST_PAIRS] for found in self._slip(*pair)]

    def _alike(self) -> list[tuple[str, str]]:
        """Words that one slip separates have a shortened form in common, so not all pairs need be compared."""
        forms: dict[tuple[bool, str], list[str]] = defaultdict(list)
        rules = [rule for each in self._survey.statements for rule in each.rules] if self.defined else []
        terms = [t for rule in rules for t in subterms([*rule.extra, *_terms(rule)]) if isinstance(t, str)]
        for word in dict.fromkeys([*self.given, *self.tested, *sorted(self.defined), *filter(_is_word, terms)]):
            plain = unquote(word).lower().replace("_", "")
            if len(plain) > 1 and not re.search(r"\d", plain):  # numbers tell relatives apart
                for form in dict.fromkeys([plain, *[plain[:at] + plain[at + 1 :] for at in range(len(plain[:40]))]]):
                    forms[word[0] == '"', form].append(word)
        pairs = dict.fromkeys([pair for group in forms.values() if len(group) < 6 for pair in combinations(group, 2)])
        return [(one, other) for one, other in pairs if _may_be_slip(unquote(one), unquote(other))]

    def _columns(self, word: str) -> list[Column]:
        return [*self.given.get(word, ()), *self.tested.get(word, ())]

    def _slip(self, *pair: str) -> Iterator[Suspicion]:
        """The slip is the rarer one. Of equals, it is one that nothing gives or declares, or else the later."""
        sorts = [{each for column in self._columns(word) for each in self.sort(column)} for word in pair]
        defined = [word in self.defined for word in pair]
        if all(defined) or not (any(defined) or sorts[0] & sorts[1]):
            return
        places = {word: self.occurrences(word) for word in pair}
        if not all(places.values()):
            return

        def standing(word: str) -> tuple[bool, int, bool, bool, int]:
            first, given = places[word][0], self.given.get(word, ())
            declared = any(column.arity == 1 for column in given)
            return word in self.defined, len(places[word]), bool(given), declared, -first.source.base - first.start

        slip, meant = sorted(pair, key=standing)
        sure = self._is_sure(slip, meant, len(places[slip]), len(places[meant]))
        if sure is None or self.may_come_from_elsewhere(slip):
            return
        at, see = places[slip][0], places[meant][0]
        hint = Hint("constant", at.source.name, at.source.line(at.start), "", slip, meant)
        hint = hint._replace(see=(see.source.name, see.source.line(see.start)))
        spoilt: list[Signature] = sorted({column[:2] for column in sorts[pair.index(slip)]})
        spoilt += [p for each in self._survey.statements if slip in each.statement.code for p in each.derives]
        fix = Remedy([each.becomes(meant) for each in places[slip]])
        evidence = (*self.facts_with(slip), *self.facts_with(meant))
        yield Suspicion(hint, sure, tuple(spoilt), [fix], at, evidence=evidence, others=places[meant])

    def _is_sure(self, slip: str, meant: str, count: int, their_count: int) -> bool | None:
        """Whether the two are hardly different things. None if they plainly are, as when one list has both."""
        one, other = unquote(slip), unquote(meant)
        distinct = related(one, other) or one in other or other in one
        ours, theirs = self.given.get(slip, {}), self.given.get(meant, {})
        if meant in self.defined:
            return None if related(one, other) or (ours and slip in self.tested) else True
        if not (ours or theirs):
            return None
        if not (ours and theirs):  # it may be a case that this data lacks, as "lt" beside "lte"
            return not related(one, other) or (count == 1 and not (theirs and meant in self.tested))
        shared = [column for column in ours if column in theirs]
        together = set(self.facts_with(slip)) & set(self.facts_with(meant))
        if together or any(column.arity == 1 for column in shared) or (slip in self.tested and meant in self.tested):
            return None
        if count > 1:
            return None if shared else not related(one, other)
        if not related(one, other) and not (shared and (distinct or their_count == 1)):
            return True
        (own,) = list(ours)[:1]
        rest = self.members[own] - {slip}
        for column in [each for each in theirs if each not in ours]:
            known = self.members[column]
            declares = column.arity == 1 and own.arity > 1
            if rest <= known and (len(rest) > 1 if shared else declares or len(rest) > 0):
                return True
            if declares and not shared and known - {meant} <= rest:
                return True
        return False


def _may_be_slip(one: str, other: str) -> bool:
    return (count := slips(one, other)) is not None and not (count and marked(one, other))


def _terms(rule: Rule) -> list[Term]:
    return [term for node in (rule.head, *rule.body) for term in terms_of(node)]


def vocabulary(survey: Survey) -> ConstantUses:
    if ConstantUses not in survey.kept:
        survey.kept[ConstantUses] = ConstantUses(survey)
    found: ConstantUses = survey.kept[ConstantUses]
    return found


def lower_case(survey: Survey, written: ParsedStatement) -> Iterator[Suspicion]:
    """Constants that lack the capital of a variable, as in `overdue(book) :- loan(Book)` or `mortal(x) :- man(x)`."""
    for rule in [each for each in written.rules[:1] if each.body or not isinstance(each.head, Atom)]:
        terms, meant = subterms([*rule.extra, *_terms(rule)]), {}
        spellings = {name.lower(): name for name in names(terms)}
        for word in dict.fromkeys([t for t in terms if isinstance(t, str) and t[0].islower()]):
            variable = spellings.get(word.lower())
            if _for_variable(survey, written, rule, word, variable) if variable else _for_any(survey, rule, word):
                meant[word] = variable or word[0].upper() + word[1:]
        if patches := [patch for pair in meant.items() for patch in written.passage.replacing(*pair)]:
            hint = Hint("lowercase", *written.place, "", *next(iter(meant.items())))
            heads = [atom for atom, _ in head_elements(rule.head) if hint.subject in atom.arguments]
            if heads and hint.other in spellings.values() and all(isinstance(t, str) for t in heads[0].arguments):
                hint = hint._replace(atoms=(f"{heads[0].name}({','.join(map(str, heads[0].arguments))})",))
            yield Suspicion(hint, fixes=[written.passage.fix(patches)], needs_fix=True)


def _for_variable(survey: Survey, written: ParsedStatement, rule: Rule, word: str, variable: str) -> bool:
    """Whether the constant stands for the variable of its name. In `kind(Book,book)` it is a tag."""
    atoms = [atom for node in (rule.head, *rule.body) for atom in atoms_of(node)]
    own = [atom for atom in atoms if word in subterms(atom.arguments)]
    words = vocabulary(survey)
    if variable in variables(*own) or word in words.defined:
        return False
    heads = [atom for atom, _ in head_elements(rule.head) if atom in own]
    columns = [column for atom in own for column, term in _leaves(atom.name, atom.arguments) if term == word]
    sorts = {each for column in columns for each in words.sort(column)}
    if own and heads == own:  # a value that nothing asks for, where the variable is not otherwise derived
        asked = any(column in sorts for column in words.tested.get(word, ()))
        listed = any(column in sorts and column not in columns for column in words.given.get(word, ()))
        once = len(list(written.passage.find(variable))) == 1
        alone = len(words.occurrences(word)) == len(list(written.passage.find(word)))
        return not (asked or listed or variable in variables(rule.head)) and (alone or (once and len(word) > 1))
    given = [column for column in words.given.get(word, ()) if not own or column in sorts]
    return not (given and (words.facts_with(word) or not heads)) and not words.may_come_from_elsewhere(word)


def _for_any(survey: Survey, rule: Rule, word: str) -> bool:
    """Whether a constant joins two literals as a variable would, and nothing ever gives an atom with it."""
    asks = any(word in atom.arguments for atom in positive(rule.body) if survey.is_derived(atom.signature))
    terms = subterms([*rule.extra, *_terms(rule)])
    tag = any(name.lower().startswith(word) for name in names(terms))  # as the axis in `move(x,X1,X2)`
    if not asks or tag or terms.count(word) < 2:
        return False
    words = vocabulary(survey)
    usual = re.fullmatch(r"[xyz]\d?", word) or words.occurrences(word.capitalize())
    if not usual or words.facts_with(word) or words.may_come_from_elsewhere(word):
        return False
    givers = [r for each in survey.statements for r in each.rules if word in subterms(terms_of(r.head))]
    return all(any(word in atom.arguments for atom in positive(each.body)) for each in givers)

"""Reads the patterns of `--input` and `%!input`, and lists each thing that may change."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from clingo import Symbol

from ..._base import native
from ..._base.records import NamedTuple
from ..._base.terms import Signature, is_number, natural, parse, signature, slashed, split, term_of
from ..._base.words import listed
from ..._errors import InputError
from ..._program.answer_set import AnswerSet, ProgramState
from ..._program.patching import with_followers
from ..._program.program import Program
from ..._read.annotations import Annotation, Pattern
from ..._read.printer import Printer
from ..._read.rules import named_predicate
from ..._read.syntax import ANONYMOUS, Atom, Function, Operation, Term, Variable, substitute, subterms
from ..._semantics.body import Evaluator
from ..._semantics.goals import is_comparison, written_literals
from ..._semantics.patterns import is_atom_like, nearest, patterns_of, resolved
from ..._semantics.terms import Bindings
from ..._variants.variant import Variant
from .facts import StatedFacts

ADDED = "<what-if"
"""How the name of a source starts that holds the facts which edits have added."""
Path = tuple[int, ...]
"""The way to an argument: its place in the atom, then in that argument, and so on."""


class Input(NamedTuple):
    """One thing that may change: an atom that can be flipped, one number in a fact, or a constant."""

    atom: str
    """For a constant, it is such as `horizon=8`, with the value as its one argument."""
    kind: str
    """`fact`, `external`, `assumption` or `constant`."""
    true: bool
    path: Path = ()
    """Empty unless it is a number."""
    ranges: tuple[range, ...] = ()

    @property
    def now(self) -> int:
        """Its value as it stands. That of an atom is 1 or 0."""
        return int(argument(self.atom, self.path) if self.path else self.true)

    @property
    def edit(self) -> str:
        """What it is to change it: `add`, `remove` or `set`."""
        if self.path:
            return "set"
        return "remove" if self.true or self.kind == "assumption" else "add"

    @property
    def size(self) -> int:
        """How many values it can have, its own included."""
        return sum(map(len, self.ranges)) + (not any(self.now in each for each in self.ranges)) if self.path else 2

    def applies(self, facts: StatedFacts) -> bool:
        """Other constants may state or take away its fact. It is then beyond editing, and follows them."""
        return self.kind != "fact" or (self.atom in facts.places) == self.true


Values = Mapping[Input, int]
"""A value for each of some inputs. The others are left as they are."""


def constant_input(name: str, value: int, ranges: Iterable[range]) -> Input:
    return Input(f"{name}={value}", "constant", True, (0,), _merged(ranges))


def constants_after(values: Values) -> dict[str, str]:
    """The constants that change, with their new values."""
    changed = [each for each, value in values.items() if each.kind == "constant" and value != each.now]
    return {each.atom.partition("=")[0]: str(values[each]) for each in changed}


def value_of(name: str, program: Program, subject: str) -> str:
    """A constant's value. Raises `InputError` about the subject if there is no such constant."""
    if (value := program.constant(name)) is None:
        names = sorted({each for own in program.constants for each in own})
        there = f"it has {listed(names, 5)}" if names else "#const and -c define one"
        raise InputError(f"{subject} names no constant of the program: {there}")
    return value


def argument(atom: str, path: Path) -> str:
    if "(" not in atom:
        return atom.partition("=")[2]
    for place in path:
        atom = split(atom)[1][place]
    return atom


def with_argument(atom: str, path: Path, value: object) -> str:
    if not path:
        return str(value)
    if "(" not in atom:
        return f"{atom.partition('=')[0]}={value}"
    name, arguments = split(atom)
    arguments[path[0]] = with_argument(arguments[path[0]], path[1:], value)
    return term_of(name, arguments)


def facts_after(values: Values) -> dict[str, str | None]:
    """What becomes of each fact, stated or not, that has an input among the values. None if it is absent."""
    after: dict[str, str | None] = {}
    for each, value in values.items():
        if each.kind == "fact" and (atom := after.get(each.atom, each.atom)):
            after[each.atom] = with_argument(atom, each.path, value) if each.path else atom if value else None
    return after


def atoms_after(values: Values) -> dict[str, str | None]:
    """The same, and for each constant its new setting."""
    constants = [each for each in values if each.kind == "constant"]
    return facts_after(values) | {each.atom: with_argument(each.atom, each.path, values[each]) for each in constants}


def answer_of(atoms: Iterable[str], state: ProgramState) -> AnswerSet:
    """Some atoms as an answer set, for the conditions of annotations where there is no real one."""
    symbols = filter(None, map(parse, sorted(atoms, key=signature)))
    return AnswerSet(state.rules, state.spell, native.handles(symbols))


def are_named(state: ProgramState, patterns: Sequence[str]) -> bool:
    """Whether an option or an annotation says what the inputs are."""
    return bool(patterns) or "input" in state.rules.annotations


class Inputs:
    """The inputs of a program in one state, in the order of its source. Raises `InputError` for a useless pattern.

    Without patterns or annotations they are all facts and externals, or with `by_default` false only the assumptions.
    """

    def __init__(self, state: ProgramState, patterns: Sequence[str], by_default: bool = True) -> None:
        self.state, index = state, state.rules
        self.named = are_named(state, patterns)
        given = [(text, resolved(text, index.constants, ranges=True)) for text in patterns]
        annotated = list(self._annotated())
        names = {each.atom.name for _, some in (*given, *annotated) for each in some}
        self.facts = StatedFacts(
            index.groundings, index.functions.results, names if self.named or not by_default else None
        )
        self.externals = externals(state)
        self._found: dict[tuple[str, Path], list[range]] = {}
        self._evaluator = Evaluator(state.no_atoms())
        for text, some in given:
            if not sum(self._add(each, f"the input '{text}'") for each in some):
                words = f"the input '{text}' matches nothing: {self.why_nothing(some[0].atom)}"
                if not any(name.startswith(ADDED) for name in index.program.texts):  # else an edit may have dropped it
                    raise InputError(words)
                index.program.messages.warn(f"warning: {words}")
        for annotation, some in annotated:
            self._add_annotated(annotation, some)
        if by_default and not self.named:
            self._found = {(atom, ()): [] for atom in (*self.facts.places, *self.externals)}
        found = [self._input(atom, path, ranges) for (atom, path), ranges in self._found.items()]
        assumed = [Input(str(symbol), "assumption", value) for symbol, value in state.scenario.assumptions]
        self.all: list[Input] = [*found, *dict.fromkeys(assumed)]

    @cached_property
    def unedited(self) -> Variant:
        """The program as it is, in a Control that may be solved."""
        return Variant(self.state)

    @cached_property
    def predicates(self) -> set[Signature]:
        """Those that the program has in a fact or a rule, or declares with `#defined`."""
        declared = [named_predicate(each.code) for each, _ in self.state.rules.statements() if each.kind == "defined"]
        return self.state.rules.predicates.union(filter(None, declared))

    def _annotated(self) -> Iterator[tuple[Annotation, list[Pattern]]]:
        for grounding in self.state.rules.groundings:
            for annotation in grounding.block.annotations:
                if annotation.kind == "input":
                    rules = [substitute(each.rule, grounding.values()) for each in annotation.patterns]
                    yield annotation, [Pattern(rule.head, rule.body) for rule in rules if isinstance(rule.head, Atom)]

    def _add_annotated(self, annotation: Annotation, patterns: Sequence[Pattern]) -> None:
        """An annotation serves every instance, and one of them may well have no such fact."""
        try:
            found = sum(self._add(each, "this %!input") for each in patterns)
        except InputError as error:
            raise InputError(error.message, annotation.file, annotation.line) from None
        if not found and patterns[0].atom.signature not in self.predicates:
            words = f"warning: this %!input matches nothing: {self.why_nothing(patterns[0].atom)}"
            self.state.rules.program.messages.warn(f"{annotation.file}:{annotation.line}: {words}")

    def _add(self, pattern: Pattern, subject: str) -> int:
        """Take the inputs that a pattern names, and say how many it does."""
        solutions = self._settled.solutions(pattern.condition, {}) if pattern.condition else [{}]
        found = [each for bindings in solutions for each in self._named(pattern.atom, bindings, subject)]
        for atom, path, values in found:
            self._found.setdefault((atom, path), []).extend(values)
        return len(found)

    def _named(self, atom: Atom, bindings: Bindings, subject: str) -> Iterator[tuple[str, Path, list[range]]]:
        ranges: dict[Path, range] = {}
        terms = [self._opened(term, (place,), bindings, ranges, subject) for place, term in enumerate(atom.arguments)]
        if atom.name.endswith("="):
            yield self._constant(atom.name[:-1], ranges.get((0,)), terms[0], subject)
            return
        if not any(isinstance(each, Variable) for each in subterms(terms)):
            if atom.signature in self.predicates:
                yield from ((each, (), []) for each in self._evaluator.values(Function(atom.name, tuple(terms)), {}))
            return
        for text in self._by_predicate.get(atom.signature, ()):
            local, later = dict(bindings), list[tuple[Term, str]]()
            if not self._evaluator.match_all(terms, split(text)[1], local, later):
                continue
            if any(value not in (self._evaluator.known(term, local) or ()) for term, value in later):
                continue
            numbers = {path: int(value) for path in ranges if is_number(value := argument(text, path))}
            if ranges and text in self.facts.places:
                yield from ((text, path, [ranges[path]]) for path in numbers)
            elif all(path in numbers and numbers[path] in values for path, values in ranges.items()):
                yield text, (), []

    def _constant(self, name: str, values: range | None, term: Term, subject: str) -> tuple[str, Path, list[range]]:
        """A constant may take the `values`, or else the one number that the term is."""
        now = value_of(name, self.state.rules.program, subject)
        if not is_number(now):
            raise InputError(f"{subject} must be a whole number, but is {now}; --what-if can give it any value")
        if values is not None:
            return f"{name}={now}", (0,), [values]
        single = () if any(isinstance(x, Variable) for x in subterms([term])) else self._evaluator.known(term, {})
        if not (single and is_number(single[0])):
            raise InputError(f"{subject} needs a range of whole numbers, such as {name}=1..60")
        return f"{name}={now}", (0,), [range(int(single[0]), int(single[0]) + 1)]

    def _opened(self, term: Term, path: Path, bindings: Bindings, ranges: dict[Path, range], subject: str) -> Term:
        """The term with its variables' values, and with `_` for each range, which goes into `ranges`."""
        if isinstance(term, Function):
            inner = [self._opened(t, (*path, at), bindings, ranges, subject) for at, t in enumerate(term.arguments)]
            return Function(term.name, tuple(inner))
        if not (isinstance(term, Operation) and term.operator == ".."):
            if any(isinstance(each, Operation) and each.operator == ".." for each in subterms([term])):
                raise InputError(f"{subject} computes with a range: write it as LOW..HIGH alone")
            return self._evaluator.filled(term, bindings, blank=False)
        ends = [self._evaluator.known(each, bindings) or [""] for each in term.arguments]
        if not all(len(each) == 1 and is_number(each[0]) for each in ends):
            raise InputError(f"{subject} has the range {Printer().term(term)}, whose ends must be whole numbers")
        ranges[path] = range(int(ends[0][0]), int(ends[1][0]) + 1)
        if not ranges[path] and not bindings:
            raise InputError(f"{subject} has the empty range {ends[0][0]}..{ends[1][0]}: put the lower end first")
        return ANONYMOUS

    @cached_property
    def _by_predicate(self) -> dict[Signature, list[str]]:
        found: dict[Signature, list[str]] = {}
        for atom in dict.fromkeys([*self.facts.places, *self.externals]):
            found.setdefault(signature(atom), []).append(atom)
        return found

    @cached_property
    def _settled(self) -> Evaluator:
        """The condition of an annotation is read from the facts, and from what grounding derives of them."""
        settled = self.state.spell(self.unedited.domain.facts)
        return Evaluator(answer_of({*settled, *self.state.rules.facts}, self.state))

    def check_goal(self, text: str) -> None:
        """Raise `InputError` if a goal is written with a constant that may change. It would keep the old value."""
        if not (changes := constants_after({each: each.now + 1 for each in self.all})):
            return
        moving = with_followers(self.state.rules, changes)
        atoms = [
            each.atom for each in written_literals(text) if is_atom_like(each.atom) and not is_comparison(each.atom)
        ]
        terms = subterms([term for each in atoms for term in patterns_of(each)[0].atom.arguments])
        for name in [each for each in terms if isinstance(each, str) and each in moving]:
            advice = "write a number or `_` for it, or ask about an atom that a rule derives from this"
            raise InputError(f"'{text}' has the constant {name}, which the inputs may change: {advice}")

    def why_nothing(self, atom: Atom) -> str:
        """Why a pattern matches no fact or external, for a message."""
        predicate = slashed(atom.signature)
        if others := self._by_predicate.get(atom.signature):
            return f"no fact or external of {predicate} fits it; the program has {listed(others, 3)}"
        if atom.signature in self.predicates:
            return f"the program has no fact or external of {predicate}; to let one be added, name it in full"
        if not atom.arguments and self.state.rules.program.constant(atom.name) is not None:
            return f"it is a constant: write {atom.name}=LOW..HIGH for an input, and {atom.name}=VALUE for an edit"
        near = nearest(atom.signature, self.state.no_atoms())
        return f"the program has no predicate {predicate}" + (f"; did you mean {near}?" if near else "")

    def _input(self, atom: str, path: Path, ranges: Iterable[range]) -> Input:
        if atom in self.externals and atom not in self.facts.places:
            return Input(atom, "external", bool(self.state.scenario.externals[self.externals[atom]]))
        if path and "(" not in atom:
            return Input(atom, "constant", True, path, _merged(ranges))
        return Input(atom, "fact", atom in self.facts.places, path, _merged(ranges))


def externals(state: ProgramState) -> dict[str, Symbol]:
    """The externals that are true or false, and that the user may still assign."""
    program = state.rules.program
    found = {
        str(symbol): symbol
        for symbol, value in state.scenario.externals.items()
        if value is not None and program.is_external(symbol)
        if not (program.incmode and symbol.match("query", 1))
    }
    return {atom: found[atom] for atom in sorted(found, key=natural)}


def _merged(ranges: Iterable[range]) -> tuple[range, ...]:
    merged: list[range] = []
    for each in sorted(filter(None, ranges), key=lambda each: each.start):
        if merged and each.start <= merged[-1].stop:
            merged[-1] = range(merged[-1].start, max(merged[-1].stop, each.stop))
        else:
            merged.append(each)
    return tuple(merged)

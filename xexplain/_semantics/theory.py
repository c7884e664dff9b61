"""Finds the truth of the ground atom that the grounder made of a rule's theory atom.

The text of a theory atom does not tell which that is: the theory's definition places the brackets, and its solver
renames the atom and adds to its tuples. So each is grounded once more, alone and with placeholders for its variables.
That gives its *shape*, which an instance fills in.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import cycle
from typing import Protocol
from weakref import WeakKeyDictionary

from clingo import Control, Function, TheoryAtom
from clingo.theory import Theory as Solver

from .._base.records import NamedTuple
from .._base.terms import NAME, STRING, quiet, signature, split, term_of
from .._program.answer_set import AnswerSet
from .._program.atoms import Atoms
from .._program.program import Program
from .._program.theory import GroundAtom, TheoryLink, TheoryModel
from .._read.printer import Coder
from .._read.source import Part
from .._read.syntax import AggregateElement, Atom, Literal, Term, Theory, Variable, names, positive, variables
from .terms import Bindings, Terms

_HOLE = "hole'{}'"
_HOLES = re.compile(STRING + r"|hole'(\d+)'")
_OPERATOR = r"[/!<=>+\-*\\?&@|:;~^.]+|\bnot\b"
_USUAL = {"**": 4, "*": 3, "/": 3, "\\": 3, "+": 2, "-": 2}


class BodyEvaluator(Protocol):
    """The evaluator, as far as it is needed here."""

    atoms: Atoms
    call: int | None

    def __init__(self, answer: AnswerSet, call: int | None = None) -> None: ...

    def solutions(self, body: Sequence[Literal], bindings: Bindings) -> Iterator[Bindings]: ...


class TheoryShape(NamedTuple):
    """A theory atom as the grounder spells it, with a numbered placeholder for each of `holes`."""

    name: str
    elements: Sequence[str]
    guard: str
    holes: Sequence[Term]
    exact: bool
    """False if the theory's definition is not known, so that the brackets are a guess."""


_SHAPES: WeakKeyDictionary[Program, dict[Theory, TheoryShape | None]] = WeakKeyDictionary()


def truth(evaluator: BodyEvaluator, atom: Theory, bindings: Bindings) -> Collection[bool]:
    """The solver's value for an instance. There is none if it was never grounded, or if it cannot be told apart."""
    model, program = evaluator.atoms.theory_model, evaluator.atoms.rules.program
    if model is None:
        return ()
    shapes, atom = _SHAPES.setdefault(program, {}), atom._replace(sign=0)
    shape = shapes[atom] = shapes[atom] if atom in shapes else _shape(atom, program)
    if shape is None:
        return ()
    instance = _Instance(evaluator, atom, shape, bindings)
    found = instance.candidates(model, True) or ([] if shape.exact else instance.candidates(model, False))
    if len({each.literal in model.true for each in found}) > 1:
        found = instance.by_conditions(model, found)
    values = {each.literal in model.true for each in found}
    return values if len(values) == 1 else ()


class _Instance:
    def __init__(self, evaluator: BodyEvaluator, atom: Theory, shape: TheoryShape, bindings: Bindings) -> None:
        self._evaluator, self._atom, self._shape, self._bindings = evaluator, atom, shape, bindings
        self._terms = Terms(evaluator.atoms.rules.functions.results)

    def _fill(self, text: str, bindings: Bindings) -> str:
        def value(match: re.Match[str]) -> str:
            values = match[1] and self._terms.known(self._shape.holes[int(match[1])], bindings)
            return _spelled(values[0]) if values else match[0]

        return _HOLES.sub(value, text)

    def candidates(self, model: TheoryModel, brackets: bool) -> list[GroundAtom]:
        """The atoms of this ground call that have the instance's name and guard, and its true elements."""
        assert model.kept is not None
        if brackets not in model.kept:
            index: dict[object, list[GroundAtom]] = {}
            for each in model.atoms:
                true = [terms for terms, condition in each.elements if all(x in model.true for x in condition)]
                index.setdefault(_key(each.name, each.guard, true, brackets), []).append(each)
            model.kept[brackets] = index
        shape, bindings, solutions = self._shape, self._bindings, self._evaluator.solutions
        pairs = zip(self._atom.elements, shape.elements)
        true = [self._fill(text, local) for each, text in pairs for local in solutions(each.condition, bindings)]
        key = _key(self._fill(shape.name, bindings), self._fill(shape.guard, bindings), true, brackets)
        return [each for each in model.kept[brackets].get(key, ()) if self._evaluator.call in (None, each.call)]

    def by_conditions(self, model: TheoryModel, found: Sequence[GroundAtom]) -> list[GroundAtom]:
        """Those that also have its false elements, and its conditions as far as grounding left them open."""
        answer = self._evaluator.atoms
        assert isinstance(answer, AnswerSet)
        texts = dict(zip(model.symbols, answer.spell(list(model.symbols.values()))))
        open_ = dict(zip(texts.values(), model.symbols.values()))
        atoms = sorted({**answer.atoms, **open_}.items(), key=lambda pair: signature(pair[0]))
        possible = type(self._evaluator)(AnswerSet(answer.rules, answer.spell, [each for _, each in atoms]))
        ours = set()
        for element, text in zip(self._atom.elements, self._shape.elements):
            tests = [each for each in element.condition if isinstance(each, Atom)]
            binding = [each for each in element.condition if not isinstance(each, Atom)] + positive(tests)
            for local in possible.solutions(binding, self._bindings):
                literals = [(each, self._terms.atom(each, local)) for each in tests]
                settled = [each for each, name in literals if name not in open_]
                if any(True for _ in self._evaluator.solutions(settled, local)):
                    condition = frozenset([(each.sign == 1, name) for each, name in literals if name in open_])
                    ours.add((self._fill(text, local), condition))

        def elements(atom: GroundAtom) -> set[tuple[str, frozenset[tuple[bool, str]]]]:
            return {(t, frozenset([(x < 0, texts[abs(x)]) for x in c if abs(x) in texts])) for t, c in atom.elements}

        return [each for each in found if elements(each) == ours]


def _key(name: str, guard: str, elements: Iterable[str], brackets: bool) -> object:
    if brackets:
        return name, guard, frozenset(elements)
    bare = [re.sub(rf"({STRING})|[()]", r"\1", text) for text in (guard, *elements)]
    return name, bare[0], frozenset(bare[1:])


def _spelled(value: str) -> str:
    """A symbol as a theory term, where a minus is an operator."""
    if "-" not in value or value[0] == '"':
        return value
    if value[0] == "-":
        return f"(-{_spelled(value[1:])})"
    name, arguments = split(value)
    return term_of(name, list(map(_spelled, arguments)))


def _shape(atom: Theory, program: Program) -> TheoryShape | None:
    """Ground the atom under the program's own definitions and rewriting. None if that gives no single atom."""
    text, holes = _probe(atom)
    theirs, solver = program.theory, getattr(program.theory.rewrite, "__self__", None)
    kind, rewrite = (type(solver), None) if isinstance(solver, Solver) else (theirs.kind, theirs.rewrite)
    definitions = [each.code for block in program.blocks for each in block.statements if each.kind == "theory"]
    for exact in (True, False):
        control = Control(logger=quiet)
        try:
            if exact:
                link = TheoryLink(control, quiet, kind, rewrite)
                control.add("\n".join(definitions))
                link.add(Part(), text)
            else:
                control.add(_with_usual_definition(text, len(atom.name.arguments), program))
            control.ground([("base", [])])
        except (RuntimeError, TypeError):
            continue
        grounded = list(control.theory_atoms)
        for ground in grounded if len(grounded) == 1 else ():
            guard = " ".join(map(str, ground.guard or ()))
            return TheoryShape(str(ground.term), list(_elements(atom, ground, control)), guard, holes, exact)
    return None


def _elements(atom: Theory, ground: TheoryAtom, control: Control) -> Iterator[str]:
    """The probe's terms for each element. Those without a condition always count, so their order does not matter."""
    found = [(each.condition, ",".join(map(str, each.terms))) for each in ground.elements]
    always = cycle([terms for condition, terms in found if not condition] or [""])
    for number, element in enumerate(atom.elements):
        mark = control.symbolic_atoms[Function(f"on{number}")]
        marked = (terms for condition, terms in found if mark and mark.literal in condition)
        yield next(marked, "") if element.condition else next(always)


def _probe(atom: Theory) -> tuple[str, list[Term]]:
    """A program with one instance of the atom. Each element keeps its variables, as a solver may add them to it."""
    holes: list[Term] = []
    facts: list[str] = []

    def hole(term: Term) -> str:
        holes.extend([] if term in holes else [term])
        return _HOLE.format(holes.index(term))

    def tokens(terms: Iterable[Term]) -> tuple[Term, ...]:
        return tuple([hole(t) if isinstance(t, str) and not re.fullmatch(NAME, t) else t for t in terms])

    def binding(bound: Sequence[str]) -> Atom:
        facts.append(term_of(f"has{len(facts)}", [hole(Variable(name)) for name in bound]))
        return Atom(0, f"has{len(facts) - 1}", tuple(map(Variable, bound)))

    elements, outer = [], names(atom.guard)
    for number, (terms, _, condition) in enumerate(atom.elements):
        inner = variables(*condition)
        outer += [name for name in names(terms) if name not in inner]
        elements.append(
            AggregateElement(tokens(terms), None, (binding(inner), Atom(0, f"on{number}", ())) if condition else ())
        )
    name = atom.name._replace(arguments=tuple(map(hole, atom.name.arguments)))
    body = Coder().body([binding(outer), Theory(0, name, tuple(elements), tokens(atom.guard))])
    marks = ";".join([f"on{number}" for number in range(len(elements))])
    return "".join([f"{each}. " for each in facts]) + f"{{{marks}}}. probe :- {body} .", holes


def _with_usual_definition(text: str, arity: int, program: Program) -> str:
    """For a theory that only the user's Control knows: the rewritten text, with the operators of arithmetic."""
    if rewrite := program.theory.rewrite:
        from clingo import ast

        given: list[ast.AST] = []
        rewritten: list[ast.AST] = []
        ast.parse_string(text, given.append)
        for statement in given:
            rewrite(statement, rewritten.append)
        text = "\n".join(map(str, rewritten))
    operators = set(re.findall(_OPERATOR, re.sub(STRING, "", text))) - {".", ":", ";", ":-"}
    table = "; ".join([f"{each} : 5, unary; {each} : {_USUAL.get(each, 1)}, binary, left" for each in operators])
    atoms = [f"&{name}/{arity} : t, {{ {' , '.join(operators)} }}, t, any" for name in re.findall(rf"&({NAME})", text)]
    return f"#theory guessed {{ t {{ {table} }}; {'; '.join(atoms[:1])} }}. {text}"

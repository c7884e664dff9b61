"""Compiles a clause to a join plan: nested loops over indexes that find its instances with a true body.

`reach(Y) :- reach(X), edge(X,Y).`, for atoms of `reach` that have just been proved, becomes in effect:

    for reach_atom, x in rows:
        for edge_atom, y in edges_by_start.get(x, ()):
            ...  # what the caller does with an instance

Plans only order the work. What a clause is comes from `_semantics/clauses.py`, and a literal that is no plain atom or
comparison is handed to the evaluator.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from .._base.records import NamedTuple
from .._base.terms import OPPOSITE
from .._read.syntax import (
    AggregateLiteral,
    Atom,
    Comparison,
    Conditional,
    Function,
    Literal,
    Operation,
    Term,
    Variable,
    equation,
    names,
    replace,
    variables,
)
from .._semantics.body import Evaluator
from .._semantics.terms import related
from .code import Declined, key_of, listed
from .tables import Index, IndexShape, Tables
from .template import VALUES, Template

MOST_LOOPS = 17
"""Python nests no more than 20 blocks."""
_Move = tuple[float, Callable[[], None]]
"""How many ways to go on a literal is likely to leave, and the function that writes its lines."""


class Reading(NamedTuple):
    """How a plan reads the atoms of a premise. By default it reads all that are true, and takes them for leaves."""

    depths: Mapping[str, int] | None = None
    growing: Callable[[IndexShape], Index] | None = None
    """For a predicate that is being proved, makes an index that will get each atom when its turn comes."""


class JoinPlan:
    """Writes the loops for some literals of a template. Inside them, `atoms` names the texts of the positive ones."""

    def __init__(self, tables: Tables, template: Template) -> None:
        self.code = tables.code()
        self.atoms: dict[int, str] = {}
        self.depths: list[str] = []
        """The names of the depths of those premises that are read with theirs."""
        self.groups: dict[int, str] = {}
        self.scans = 0
        """How many atoms the loops go through whatever is bound at the start."""
        self.tables, self._template = tables, template
        self._evaluator = Evaluator(tables.answer)
        self._moves: list[Callable[[], _Move | None]] = []
        self._loops = self._helpers = 0

    def pattern(self, term: Term) -> Term:
        """The term with a variable for each piece of arithmetic. Their equations join the literals."""
        if isinstance(term, Function):
            return Function(term.name, tuple(map(self.pattern, term.arguments)))
        if not isinstance(term, Operation):
            return term
        self._helpers += 1
        helper = Variable(f"##{self._helpers}")
        self.add(equation(helper, term))
        return helper

    def take(self, terms: Sequence[Term], values: Sequence[str]) -> None:
        """Match some terms with the values that the function is given."""
        for term, value in zip(terms, values):
            self.code.match(self.pattern(term), value)

    def add_atom(self, atom: Atom, number: int = -1, reading: Reading | None = None, idle: Sequence[str] = ()) -> None:
        atom = Atom(atom.sign, atom.name, tuple(map(self.pattern, atom.arguments)))
        self._moves.append(partial(self._atom, atom, names(atom.arguments), number, reading or Reading(), idle))

    def add(self, literal: Literal) -> None:
        """A literal that gives no premise."""
        if isinstance(literal, Atom):
            self.add_atom(literal)
        elif isinstance(literal, Comparison) and literal.terms and (literal.sign != 1 or len(literal.terms) == 2):
            terms = [self._side(term) for term in literal.terms]
            for left, relation, right in zip(terms, literal.operators, terms[1:]):
                self._moves.append(
                    partial(self._pair, left, OPPOSITE[relation] if literal.sign == 1 else relation, right)
                )
        else:
            self._moves.append(partial(self._other, literal))

    def _side(self, term: Term) -> Term:
        if isinstance(term, Operation):
            return Operation(term.operator, tuple(map(self._side, term.arguments)))
        return self.pattern(term)

    def add_group(self, number: int, gatherer: Callable[[Sequence[str]], Callable[[tuple[str, ...]], Any]]) -> None:
        """One of the template's aggregates or conditional literals. `gatherer` takes its global variables."""
        group, value = self._template.groups[number], Variable(f"##value{number}")
        inner = group._replace(guards=()) if isinstance(group, AggregateLiteral) else group
        outer = [name for name in variables(inner) if name in self._template.variables]
        found = _Memo(gatherer(outer))
        guards = group.guards if isinstance(group, AggregateLiteral) else ()

        def write() -> None:
            code = self.code
            self.groups[number] = whole = code.let(f"{code.constant(found)}[{listed([code.bound[n] for n in outer])}]")
            code.match(value, code.let(f"{whole}[0]"))
            self.depths.append(f"{whole}[1]")

        def refute() -> None:
            tests = [
                f"{self.code.constant(related)}({self.code.value(value)}, {relation!r}, {self.code.value(term)})"
                for relation, term in guards
            ]
            self.code.unless(" and ".join(tests) or "True")

        self._moves.append(lambda: (2, write) if all(name in self.code.bound for name in outer) else None)
        if isinstance(group, Conditional):
            self.add(group)
        elif group.sign == 1:
            self._moves.append(
                lambda: (0, refute) if all(map(self.code.knows, [value, *[t for _, t in guards]])) else None
            )
        else:
            for relation, term in guards:
                self.add(Comparison(0, (value, term), (relation,)))

    def write(self) -> None:
        """Write all the literals, each time the one that is likely to leave the fewest ways to go on."""
        moves = self._moves
        while moves:
            best: tuple[float, Callable[[], None], int] | None = None
            for place, each in enumerate(moves):
                if (move := each()) and (best is None or move[0] < best[0]):
                    best = (*move, place)
                    if not move[0]:
                        break
            if best is None or self._loops > MOST_LOOPS:
                raise Declined
            del moves[best[2]]
            best[1]()

    def detail(self, names: Iterable[str]) -> str:
        """An expression for the values of some variables, as a support's `detail` has them."""
        return 'f"' + (repr(VALUES)[1:-1].join([f"{{{self.code.bound[name]}}}" for name in names]) or "0") + '"'

    def _loop(self, targets: str, values: str) -> None:
        self._loops += 1
        self.code.loop(targets, values)

    def _atom(self, atom: Atom, own: list[str], number: int, reading: Reading, idle: Sequence[str]) -> _Move | None:
        if all(map(self.code.knows, atom.arguments)):
            return 0.5, partial(self._look_up, atom, number, reading)
        open_ = [name for name in own if name not in self.code.bound]
        if atom.sign and open_:
            return None
        size = self.tables.answer.size(atom.signature)
        ways = 0.5 if atom.sign else 1 + size ** (len(set(open_).difference(idle)) / len(own))
        return ways, partial(self._go_through, atom, own, number, reading, idle)

    def _look_up(self, atom: Atom, number: int, reading: Reading) -> None:
        code = self.code
        self.atoms[number] = text = code.let(code.spelling(atom))
        if reading.depths is None:
            code.unless(f"{text} {'in' if atom.sign == 1 else 'not in'} {code.constant(self.tables.answer.atoms)}")
        elif reading.growing:
            code.unless(f"{code.constant(reading.depths.get)}({text}, NEVER) > depth")
        else:
            self._note_depth(text, reading.depths)

    def _note_depth(self, text: str, depths: Mapping[str, int]) -> None:
        self.depths.append(self.code.let(f"{self.code.constant(depths.get)}({text})"))
        self.code.unless(f"{self.depths[-1]} is None")

    def _go_through(self, atom: Atom, own: list[str], number: int, reading: Reading, idle: Collection[str]) -> None:
        code, order = self.code, self._template.variables
        key = [name for name in own if name in code.bound]
        last = sorted([name for name in own if name in idle and name not in key], key=order.index)
        open_ = [name for name in own if name not in key and name not in last] + last
        neutral = {name: str(place) for place, name in enumerate(own)}
        leaves: dict[Term, Term] = {Variable(name): Variable(place) for name, place in neutral.items()}
        pattern = tuple([replace(term, leaves) for term in atom.arguments])
        ending = VALUES if last and last[-1] != order[-1] else ""
        shape = IndexShape(
            pattern, tuple([neutral[n] for n in key]), tuple([neutral[n] for n in open_]), len(last), ending
        )
        index = reading.growing(shape) if reading.growing else self.tables.index(atom.signature, shape, reading.depths)
        values = key_of([code.bound[name] for name in key])
        if atom.sign:
            code.unless(f"{values} {'in' if atom.sign == 1 else 'not in'} {code.constant(index)}")
            return
        self.scans += len(index.get((), ()))
        self.atoms[number] = text = code.fresh()
        code.bound.update({name: code.fresh() for name in open_})
        self._loop(listed([text, *[code.bound[name] for name in open_]]), f"{code.constant(index.get)}({values}, ())")
        if reading.depths is not None and not reading.growing:
            self._note_depth(text, reading.depths)

    def _pair(self, left: Term, relation: str, right: Term) -> _Move | None:
        code = self.code
        if isinstance(right, Operation) and (right.operator == ".." or right.operator[0] == "@"):
            if not code.knows(right):
                return None
            return 0 if code.knows(left) else self._spread(right), partial(self._each_value, left, right)
        if code.knows(left) and code.knows(right):
            return 0, partial(code.test, left, relation, right)
        for one, other in ((left, right), (right, left)):
            if relation == "=" and code.knows(one) and code.solvable(other):
                return 0.75, lambda: code.match(other, code.value(one))  # noqa: B023 (it returns at once)
        return None

    def _spread(self, term: Operation) -> float:
        """About how many values an interval or a call has."""
        ends = [self._evaluator.known(end, {}) for end in term.arguments] if term.operator == ".." else [["0"], ["0"]]
        try:
            return 1 + max(1, int((ends[1] or [])[0]) - int((ends[0] or [])[0]))
        except (IndexError, ValueError):
            return 30

    def _each_value(self, variable: Term, term: Operation) -> None:
        code = self.code
        operands = listed(map(code.value, term.arguments))
        whole = f"{code.constant(Operation)}({code.constant(term.operator)}, {operands})"
        if code.knows(variable):
            code.unless(f"not {code.constant(self._evaluator.match)}({whole}, {code.value(variable)}, {{}}, [])")
            return
        self.scans += int(self._spread(term))
        self._loop(value := code.fresh(), f"dict.fromkeys({code.constant(self._evaluator.values)}({whole}, {{}}))")
        code.match(variable, value)

    def _other(self, literal: Literal) -> _Move | None:
        """A literal that the evaluator tests, once for each set of values."""
        code, outer = self.code, self._template.variables
        own = [name for name in variables(literal) if name in outer or isinstance(literal, Comparison)]
        if not all(name in code.bound for name in own):
            return None
        holds = _Memo(lambda values: bool(self._evaluator.outcomes(literal, dict(zip(own, values)), outer)))
        return 1.9, lambda: code.unless(f"not {code.constant(holds)}[{listed([code.bound[name] for name in own])}]")


class _Memo(dict[tuple[str, ...], Any]):
    def __init__(self, find: Callable[[tuple[str, ...]], Any]) -> None:
        self._find = find

    def __missing__(self, values: tuple[str, ...]) -> Any:
        self[values] = found = self._find(values)
        return found

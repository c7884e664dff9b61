"""Says whether a false atom can be grounded at all, which atoms come near it, and which parts it would need."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from ..._base.terms import STRING, Signature, is_number, natural, parse, signature, split, term_of
from ..._base.work import Work
from ..._findings.absence import Place
from ..._program.answer_set import AnswerSet
from ..._program.atoms import Atoms, Row
from ..._read.plain import as_atom, pattern_of
from ..._read.source import Block
from ..._read.syntax import ANONYMOUS, Atom, Comparison, Term, Variable, head_elements, substitute, subterms
from ..._semantics.body import Evaluator
from ..._semantics.clauses import head_match
from ..._semantics.failures import FailureFinder
from ..._semantics.predicates import Predicates
from ..._semantics.terms import Bindings
from ..._variants.domain import Domain
from ..._variants.variant import Opaque
from .blocked import MOST_STEPS_AGAIN, Attempt, instances_for

MOST_NEAREST = 2
MOST_SEEDS = 8

_LEAF = re.compile(rf"{STRING}|[^(),]+")


class Scope:
    """What holds of atoms in every answer set of a program, as far as its rules and its grounding show that.

    `domain` grounds the program. It is called only if an atom that depends on a choice is asked about.
    """

    def __init__(self, answer: AnswerSet, domain: Callable[[], Domain]) -> None:
        self.answer, self._domain, self._opaque = answer, domain, False
        self.predicates = Predicates(answer.rules, answer.scenario)

    def possible(self, atom: str) -> bool:
        """Whether the grounder has this false atom, or a match of it. If that cannot be told, it is taken to."""
        pattern = pattern_of(atom)
        if self.predicates.settled(pattern.signature):
            return False
        domain = self._grounded()
        if domain is None or (ANONYMOUS not in subterms(pattern.arguments) and parse(atom) is None):
            return True
        return next(Evaluator(domain).each_match(pattern, {}), None) is not None

    def certain(self, atom: str) -> bool:
        """Whether the grounder made this true atom a fact."""
        return bool((domain := self._grounded()) and domain.truth(atom))

    def atoms(self, predicate: Signature) -> Atoms:
        """Where to find the atoms of a predicate that can be true."""
        return (None if self.predicates.settled(predicate) else self._grounded()) or self.answer

    def inhabited(self, predicate: Signature) -> bool:
        """Whether the program can ground some atom of the predicate."""
        return bool(self.answer.size(predicate) or self.atoms(predicate).size(predicate))

    def nearest(self, atom: str) -> tuple[str, ...]:
        """The atoms that can be grounded and differ least from this one, each in other arguments."""
        wanted = split(atom)[1]
        best: dict[tuple[int, ...], tuple[tuple[int, int, int], str]] = {}
        gaps: list[dict[str, tuple[int, int]]] = [{} for _ in wanted]
        for text, arguments in self.atoms(signature(atom)).rows(signature(atom)):
            row = [
                known.get(value) or known.setdefault(value, _gap(goal, value))
                for known, goal, value in zip(gaps, wanted, arguments)
            ]
            places = tuple([place for place, gap in enumerate(row) if any(gap)])
            distance = sum([gap[0] for gap in row]), len(places), sum([gap[1] for gap in row])
            if places not in best or distance < best[places][0]:
                best[places] = distance, text
        ranked = sorted(best.values(), key=lambda each: (each[0], natural(each[1])))
        return tuple([text for distance, text in ranked[:MOST_NEAREST] if distance[:2] == ranked[0][0][:2]])

    def _grounded(self) -> Domain | None:
        try:
            return None if self._opaque else self._domain()
        except Opaque:
            self._opaque = True
            return None


class MixedAtoms(Atoms):
    """The answer set's atoms of settled predicates, and for the others those of another source.

    Joined against the answer alone, `at(R,C,T) :- move(R,D,T), at(R,B,T-1), next(B,D,C).` may only find that there is
    no `move(r,_,5)`. The atoms that can exist, or those of a better answer set, tell which D and B to ask about.
    """

    def __init__(self, scope: Scope, source: Callable[[Signature], Atoms]) -> None:
        super().__init__(scope.answer.rules)
        self._scope, self._source = scope, source
        self.work = Work()

    def truth(self, atom: str, call: int | None = None) -> bool | None:
        settled = self._scope.predicates.settled(predicate := signature(atom))
        return (self._scope.answer if settled else self._source(predicate)).truth(atom)

    def lookup(self, predicate: Signature, known: Sequence[str | None]) -> Sequence[Row]:
        if self._scope.predicates.settled(predicate):
            return self._scope.answer.lookup(predicate, known)
        rows = self._source(predicate).lookup(predicate, known)[:MOST_STEPS_AGAIN]
        self.work.done += len(rows) // 8
        return rows

    def seeds(self, attempt: Attempt, goal: Atom, failing: bool) -> list[Bindings]:
        """The values of the first instances of the attempt's rule that hold here or, with `failing`, of any."""
        assert attempt.clause
        simple = [each for each in attempt.clause.body if isinstance(each, Atom | Comparison)]
        open_ = [x for x in simple if isinstance(x, Atom) and not self._scope.predicates.settled(x.signature)]
        clause = attempt.clause._replace(body=tuple([each for each in simple if not (each.sign and each in open_)]))
        finder = FailureFinder(self)
        finder.work = self.work
        self.work.allow(MOST_STEPS_AGAIN)
        found = instances_for(finder, clause, goal, {}, open_ if failing else (), failing)
        return [each.bindings for each in islice(found, MOST_SEEDS)]


def _gap(wanted: str, value: str) -> tuple[int, int]:
    """How many names differ, and the squared distance of the numbers. In `robot(1)` the number is part of a name."""
    left, right = _LEAF.findall(wanted), _LEAF.findall(value)
    if wanted in ("_", value):
        return 0, 0
    if len(left) != len(right):
        return 1, 0
    pairs = [pair for pair in zip(left, right) if pair[0] not in ("_", pair[1])]
    numbers = [] if wanted[0].isalpha() else [pair for pair in pairs if all(map(is_number, pair))]
    return len(pairs) - len(numbers), sum([(int(one) - int(other)) ** 2 for one, other in numbers])


class Parts:
    """Knows which parts of a program were grounded, and with which arguments."""

    def __init__(self, answer: AnswerSet) -> None:
        self._terms, rules = Evaluator(answer), answer.rules
        self._constants = rules.constants
        grounded: dict[Block, list[list[Term]]] = {block: [] for block in rules.program.blocks}
        for each in rules.groundings:
            grounded[each.block].append(list(each.parameters.values()))
        self._blocks = {block: calls for block, calls in grounded.items() if block.part.parameters or not calls}

    def ungrounded(self, atom: str) -> tuple[Place, ...]:
        goal, found = pattern_of(atom), []
        for block, calls in self._blocks.items():
            for line, head in self._heads(block, goal):
                if match := head_match(self._terms, head, goal):
                    values = match[0]
                    arguments = [values.get(name, name) for name in block.part.parameters]
                    known = all(name in values for name in block.part.parameters)
                    if not calls or (known and arguments not in calls and not _before(arguments, calls)):
                        found.append(Place(block.source.name, line, term_of(block.part.name, arguments)))
        return tuple(dict.fromkeys(found))

    def _heads(self, block: Block, goal: Atom) -> Iterator[tuple[int, Atom]]:
        """The head atoms of the goal's predicate with their lines. The part's parameters are variables in them."""
        source, name = block.source, goal.name.lstrip("-")
        facts = [(source.line(at - source.base), as_atom(atom)) for atom, at in block.facts.items() if name in atom]
        yield from (each for each in facts if each[1].signature == goal.signature)
        leaves: dict[Term, Term] = dict(self._constants.items())
        leaves.update({each: Variable(each) for each in block.part.parameters})
        for statement in block.statements:
            for rule in statement.rules if statement.is_traced and name in statement.code else ():
                heads = head_elements(substitute(rule, leaves).head)
                yield from ((statement.line, head) for head, _ in heads if head.signature == goal.signature)


def _before(arguments: Sequence[str], calls: Sequence[Sequence[Term]]) -> bool:
    """Whether a number lies below all that the part was grounded with. Nobody means to ground `step(-1)`."""
    columns = [[int(each) for each in column if isinstance(each, str) and is_number(each)] for column in zip(*calls)]
    return any(is_number(value) and column and int(value) < min(column) for value, column in zip(arguments, columns))

"""A false atom in; out, the statements that could derive it in a `#program` part that was not grounded."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._base.terms import is_number, term_of
from ..._findings.absence import Place
from ..._program.answer_set import AnswerSet
from ..._read.plain import as_atom, pattern_of
from ..._read.source import Block
from ..._read.syntax import Atom, Term, Variable, head_elements, substitute
from ..._semantics.body import Evaluator
from ..._semantics.clauses import head_match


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

"""Books each ground rule, and the grounder's time, to the statement that it comes from.

The grounder names no sources. So each statement calls `enter` as it is instantiated, and owns the rules that follow.
Two kinds come out of turn, and are rebooked by the atoms that link them to their statement: the projections for `_`
come early, and bounds, recursive aggregates and shown terms come late, at the end of the ground call.
"""

from __future__ import annotations

import threading
from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence

from clingo import Observer, Symbol

FACTS, LATE = -1, -2
"""The owners of the rules before the first statement and after the last. Any other is the number of a statement."""
_CHOICE, _DISJUNCTION = -1, -2


class Ledger(Observer):
    """The ground program, with an owner for each rule. `note` takes the plain rules, and the observer the rest."""

    def __init__(self, clock: Callable[[], float]) -> None:
        self.rules: Counter[int] = Counter()
        self.literals: Counter[int] = Counter()
        self.seconds: defaultdict[int, float] = defaultdict(float)
        self.current = FACTS
        self.outputs: list[tuple[Symbol | int, int]] = []
        """Each literal of the objective with its priority, and of a shown term with that term."""
        self._clock, self._since = clock, clock()
        self._heads, self._owners, self._atoms = array("i"), array("i"), array("i")
        self._ends = array("q", [0])
        self._turns: list[tuple[int, range]] = []
        self._costs: dict[int, int] = {}
        self._held = False
        self._entering = threading.Lock()

    def note(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> bool:
        if self._held:
            threading.Event().wait()
        atoms = self._atoms
        atoms.extend(head)
        atoms.extend(body)
        self._ends.append(len(atoms))
        self._heads.append(_CHOICE if choice else 0 if not head else head[0] if len(head) == 1 else _DISJUNCTION)
        return True

    def weight_rule(self, choice: bool, head: Sequence[int], lower_bound: int, body: Sequence[tuple[int, int]]) -> None:
        self.note(choice, head, [literal for literal, _ in body])

    def minimize(self, priority: int, literals: Sequence[tuple[int, int]]) -> None:
        self.outputs += [(priority, literal) for literal, _ in literals]

    def output_term(self, symbol: Symbol, condition: Sequence[int]) -> None:
        self.outputs += [(symbol, literal) for literal in condition]

    def enter(self, owner: int) -> None:
        """What follows is this owner's."""
        if owner != self.current or self._held:
            with self._entering:
                self._close()
                self.current = owner

    def hold(self) -> None:
        """Close the books, from any thread. The grounder then waits for ever at its next rule or statement."""
        self._entering.acquire()
        self._held = True
        self._close()

    def _close(self) -> None:
        owner, turn, now = self.current, range(len(self._owners), len(self._heads)), self._clock()
        self.seconds[owner] += now - self._since
        self._since = now
        if turn:
            self.rules[owner] += len(turn)
            self.literals[owner] += self._ends[turn.stop] - self._ends[turn.start]
            self._owners += array("i", [owner]) * len(turn)
            self._turns.append((owner, turn))

    def __len__(self) -> int:
        return len(self._owners)

    def _atoms_of(self, start: int, stop: int) -> Iterator[int]:
        return map(abs, self._atoms[self._ends[start] : self._ends[stop]])

    def _rebook(self, moves: Mapping[int, int]) -> None:
        """Give some rules other owners, each with an even part of its old owner's time."""
        pace = {owner: self.seconds[owner] / count for owner, count in self.rules.items() if count} | {FACTS: 0}
        for rule, new in moves.items():
            old, size = self._owners[rule], self._ends[rule + 1] - self._ends[rule]
            self._owners[rule] = new
            for owner, sign in (old, -1), (new, 1):
                self.rules[owner] += sign
                self.literals[owner] += sign * size
                self.seconds[owner] += sign * pace[old]

    def rebook_early(
        self, named: Container[int], projecting: Mapping[int, Sequence[int]], headed: Container[int]
    ) -> None:
        """A projection's rules end some other turn, and derive atoms that are not `named`. They are their first user's.

        `projecting` has the statements with a `_`, each with the sizes of those predicates. The `headed` statements
        derive unnamed atoms themselves, for late rules.
        """
        runs: list[tuple[int, int, range]] = []
        for place, (owner, turn) in enumerate(self._turns):
            start = turn.stop
            while start > turn.start and (head := self._heads[start - 1]) > 0 and head not in named:
                if self._ends[start] - self._ends[start - 1] > 2:
                    break
                start -= 1
            if start < turn.stop and owner != LATE:
                runs.append((place, owner, range(start, turn.stop)))
        unclaimed, users = {self._heads[rule] for _, _, run in runs for rule in run}, dict[int, int]()
        own = {place: run.start for place, _, run in runs}
        for place, (owner, turn) in enumerate(self._turns):
            if owner in projecting:
                used = unclaimed.intersection(self._atoms_of(turn.start, own.get(place, turn.stop)))
                users.update(dict.fromkeys(used, owner))
                unclaimed -= used
        moves = {}
        for _, owner, run in runs:
            user = next((users[head] for rule in run if (head := self._heads[rule]) in users), None)
            if user is None:  # the projections of facts are facts, which no rule names
                user = min((abs(size - len(run)), each) for each, sizes in projecting.items() for size in sizes)[1]
            user = owner if owner in headed else user
            for rule in run:
                moves[rule] = user = users.get(self._heads[rule], user)
        self._rebook(moves)

    def rebook_late(
        self, headed: Container[int], nested: Container[int], guess: Callable[[Symbol | int | None, int], int]
    ) -> None:
        """A late rule uses an atom that a `headed` statement has derived, or derives one that a `nested` one has used.

        The rest serve an output or classical negation. `guess` names their owner from that output and an atom, or
        else they go with the rule before them.
        """
        late = [rule for owner, turn in self._turns if owner == LATE for rule in turn]
        made = {head: owner for head, owner in zip(self._heads, self._owners) if owner in headed and head > 0}
        deriving: dict[int, list[int]] = {}
        for rule in [each for each in late if self._heads[each] > 0]:
            deriving.setdefault(self._heads[rule], []).append(rule)
        moves: dict[int, int] = {}

        def claim(rules: Iterable[int], owner: int) -> None:
            """With the late rules below them."""
            stack = list(rules)
            while stack:
                if (rule := stack.pop()) not in moves:
                    moves[rule] = owner
                    stack += [inner for each in self._atoms_of(rule, rule + 1) for inner in deriving.pop(each, ())]

        for owner, turn in self._turns if deriving else ():
            for atom in deriving.keys() & self._atoms_of(turn.start, turn.stop) if owner in nested else ():
                claim(deriving.pop(atom, ()), owner)
        for output, literal in self.outputs:
            rules = deriving.pop(atom := abs(literal), [])
            inner = abs(self._atoms[self._ends[rules[0] + 1] - 1]) if rules else atom
            claim(rules, owner := made[inner] if inner in made else guess(output, inner))
            if isinstance(output, int):
                self.literals[owner] += 1
                self._costs[atom] = owner
        for rule in reversed(late):
            if owners := rule not in moves and [made[each] for each in self._atoms_of(rule, rule + 1) if each in made]:
                claim([rule], owners[-1])
        owner = LATE
        for rule in late:
            if rule not in moves:
                guessed = [guess(None, each) for each in self._atoms_of(rule, rule + 1) if not self._heads[rule]]
                claim([rule], max(guessed) if guessed and max(guessed) != LATE else owner)
            owner = moves[rule]
        self._rebook(moves)

    def busy(self, heat: Mapping[int, float]) -> Counter[int]:
        """Shares out each atom's part in the solver's conflicts among the statements whose rules could have caused it.

        A rule passes a value from one atom to another, so it counts as much as its second busiest atom. One that only
        demands an atom, as `:- not done(1).` does, counts as much as the atoms from which that one is derived.
        """
        heads, ends, atoms = self._heads, self._ends, self._atoms
        counts, same, demanded = Counter(heads), dict[int, int](), dict(self._costs)
        for rule, head in enumerate(heads):
            size = ends[rule + 1] - ends[rule]
            if head > 0 and size == 2 and counts[head] == 1:  # the solver has one variable for the two atoms
                other = abs(atoms[ends[rule] + 1])
                same[head] = same.get(other, other)
            elif not head and size == 1:
                demanded[abs(atoms[ends[rule]])] = self._owners[rule]
        demanded |= {same[atom]: owner for atom, owner in demanded.items() if atom in same}
        merged: defaultdict[int, float] = defaultdict(float)
        for atom, part in heat.items():
            merged[same.get(atom, atom)] += part
        hot = {atom: root for atom, root in (*zip(merged, merged), *same.items()) if root in merged}
        claims: defaultdict[int, dict[int, float]] = defaultdict(dict)
        for rule, (head, owner) in enumerate(zip(heads, self._owners)):
            roots = {hot[each] for each in map(abs, atoms[ends[rule] : ends[rule + 1]]) if each in hot}
            if roots and head != _CHOICE and (len(roots) > 1 or head in demanded):
                weight = sorted([merged[each] for each in roots])[-2:][0]
                for claimant in {owner, demanded.get(head, owner)}:
                    for root in roots:
                        if claims[root].get(claimant, 0) < weight:
                            claims[root][claimant] = min(weight, merged[root])
        return _shared_out((merged[root], own) for root, own in claims.items())


def _shared_out(amounts: Iterable[tuple[float, Mapping[int, float]]]) -> Counter[int]:
    """Divides each amount in proportion to the claims on it."""
    shares: Counter[int] = Counter()
    for amount, claims in amounts:
        whole = sum(claims.values())
        shares.update({owner: amount * claim / whole for owner, claim in claims.items()})
    return shares

"""Lists the slips that people make in a statement, each as the edit that would undo it, with how rare it is."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import combinations

from ..._base.records import NamedTuple
from ..._base.terms import NAME, Signature, is_number
from ..._findings.patch import Patch, patched
from ..._read.rough import is_variable
from ..._read.source import Statement
from ..hints import slips as typing_slips
from .habits import Habits, stem
from .pieces import RELATION, VARIABLE, Piece, Span, pieces_of

DROPPING = 12.0
"""The cost of dropping a whole statement."""

# For each relation, the others that may have been meant.
_RELATIONS = {
    "<": {"<=": 4, ">": 4.5, "!=": 5.5, ">=": 6, "=": 6.5},
    "<=": {"<": 4, ">=": 4.5, ">": 6, "=": 6},
    ">": {">=": 4, "<": 4.5, "!=": 5.5, "<=": 6, "=": 6.5},
    ">=": {">": 4, "<=": 4.5, "<": 6, "=": 6},
    "=": {"!=": 5, "<=": 5, ">=": 5, "<": 6.5, ">": 6.5},
    "!=": {"=": 5.5, "<": 5.5, ">": 6},
}
_RELATIONS |= {"==": _RELATIONS["="], "<>": _RELATIONS["!="]}


class Retyping(NamedTuple):
    """One way to retype a statement. Each span has the text that takes its place."""

    cost: float
    text: str
    spans: tuple[Span, ...]
    adds: bool = False
    """Whether it leaves two statements for one."""

    def applied(self, code: str) -> str:
        return patched(code, [Patch("", *each) for each in self.spans])


def _written(cost: float, old: Span, new: str, within: Piece | None = None) -> Retyping:
    place = f" in {_quoted(within.span.text)}" if within and within.span != old else ""
    return Retyping(cost, f"write {_quoted(new)} for {_quoted(old.text)}{place}", (old._replace(text=new),))


def _quoted(code: str) -> str:
    return f"`{' '.join(code.split())}`"


def _inserted(at: int, text: str) -> Span:
    return Span(at, at, text)


def spelling(one: str, other: str) -> float | None:
    """The cost of typing one name for the other, if they are alike."""
    if typing_slips(one, other) is not None or sorted(one) == sorted(other) or one.lower() == other.lower():
        return 0
    return 1.5 if one.startswith(other) or other.startswith(one) else None


class Slips:
    """The slips of one statement."""

    def __init__(self, statement: Statement, habits: Habits) -> None:
        self._statement, self._habits, self._code = statement, habits, statement.code
        self._pieces = pieces_of(statement.code)
        self._atoms = [each for each in self._pieces if each.name.text]
        self._counted = Counter(each.text for piece in self._pieces for each in piece.variables)
        self._has_body = ":-" in self._code

    def __iter__(self) -> Iterator[Retyping]:
        kinds: list[Callable[[Piece], Iterator[Retyping]]] = [self._predicate, self._arity, self._names, self._numbers]
        kinds += self._steps, self._relations, self._swaps, self._negation, self._extra_literal, self._tuple
        for piece in self._pieces:
            for kind in kinds:
                yield from kind(piece)
        if self._statement.is_rule:
            yield from (*self._lost_literals(), *self._choice(), *self._scope(), *self._split(), *self._both_ways())
            yield Retyping(DROPPING, "drop this statement", (Span(0, len(self._code), ""),))

    def _predicate(self, piece: Piece) -> Iterator[Retyping]:
        """A name that is spelt wrongly, or that is taken for another."""
        habits, (name, arity) = self._habits, piece.predicate
        if not name:
            return
        used = piece.role == "used"
        stray = not (habits.is_derived if used else habits.is_used)(piece.predicate)
        for other in self._others(used):
            if other[1] == arity and other[0] != name:
                alike = spelling(name, other[0])
                lonely = not (habits.is_used if used else habits.is_derived)(other)
                if stray or alike is not None:
                    cost = (7.5 - lonely if alike is None else 3 + alike) if stray else 6 + (alike or 0)
                    yield _written(
                        cost - (alike is not None and self._is_commoner(other[0], name)), piece.name, other[0]
                    )
        if name[0] == "-" and used and stray:
            yield _written(4, piece.name, f"not {name[1:]}")

    def _is_commoner(self, one: str, other: str) -> float:
        """Of two spellings, the one that is written more often, or else first, was probably meant."""
        words = self._habits.words
        first = words[one] == words[other] and next((each for each in words if each in (one, other)), None) == one
        return 1 if words[one] > words[other] else 0.8 * first

    def _others(self, used: bool) -> list[Signature]:
        habits = self._habits
        return sorted({*habits.stated, *habits.deriving} if used else {*habits.observed, *habits.using})

    def _arity(self, piece: Piece) -> Iterator[Retyping]:
        """An argument too few or too many."""
        (name, arity), used, terms = piece.predicate, piece.role == "used", piece.arguments
        if not terms or (self._habits.is_derived if used else self._habits.is_used)(piece.predicate):
            return
        whole, texts = Span(piece.name.start, piece.span.end, piece.atom), [each.text for each in terms]
        others = self._others(used)
        for index in range(arity) if (name, arity - 1) in others and arity > 1 else ():
            yield _written(5, whole, f"{name}({','.join(texts[:index] + texts[index + 1 :])})")
        for index in range(arity + 1) if (name, arity + 1) in others else ():
            for new in [*[each for each in self._counted if each not in texts], *["_"] * used]:
                yield _written(5.5, whole, f"{name}({','.join([*texts[:index], new, *texts[index:]])})")

    def _names(self, piece: Piece) -> Iterator[Retyping]:
        """A variable or a constant for another."""
        for token in piece.variables:
            alone = self._counted[token.text] == 1
            for other in self._counted:
                if other != token.text:
                    alike = len(other) > 2 and spelling(token.text, other) == 0
                    related = stem(other) == stem(token.text)
                    cost = 3 if alone and alike else 6.5 if alone or related else 8
                    yield _written(cost - (alike and self._is_commoner(other, token.text)), token, other, piece)
            if not alone and piece.role == "used":
                yield _written(8, token, "_", piece)
        for token in piece.variables if piece.role == "used" else ():
            both = [each for atom in self._atoms for each in atom.variables if each.text == token.text]
            if len(both) == self._counted[token.text] == 2 and both[0] == token:
                spans = tuple(each._replace(text="_") for each in both)
                yield Retyping(5.5, f"write `_` for both `{token.text}`, so that they need not be equal", spans)
        for place, term in piece.places():
            if re.fullmatch(NAME, term.text):
                for other in self._counted:
                    if other.lower() == term.text.lower():
                        yield _written(2, term, other, piece)
                values = sorted(self._habits.values(place) - {term.text})
                for other in values[:200]:
                    if len(other) > 2 and spelling(term.text, other) == 0:
                        yield _written(4, term, other, piece)
                    elif len(values) < 4 and re.fullmatch(NAME, other):
                        yield _written(6 + len(values) / 2, term, other, piece)
            elif term.text == "_":
                yield from (_written(7.5, term, other, piece) for other in self._counted)

    def _numbers(self, piece: Piece) -> Iterator[Retyping]:
        """A number or a bound that is one off, and a bound that should not be there."""
        bound, side = piece.role == "bound", "lower" if piece.after.text == "{" else "upper"
        for before, token in zip([None, *piece.tokens], piece.tokens):
            if is_number(token.text) and not (token.text == "1" and before and before.text in "+-"):
                for new in (int(token.text) - 1, int(token.text) + 1):
                    if new >= 0:
                        told = Retyping(
                            4.5, f"make the {side} bound {new}, not {token.text}", (token._replace(text=str(new)),)
                        )
                        yield (
                            told
                            if bound and len(piece.tokens) == 1
                            else _written(6.5 - 2 * bound, token, str(new), piece)
                        )
        if bound and re.fullmatch(rf"\w+|(?:{RELATION})\s*\w+", piece.span.text) and piece.span.text != "not":
            start, end = (
                (piece.span.start, piece.after.start) if side == "lower" else (piece.before.end, piece.span.end)
            )
            yield Retyping(
                5.5,
                f"drop the {side + ' ' if len(piece.tokens) == 1 else ''}bound {_quoted(piece.span.text)}",
                (Span(start, end, ""),),
            )

    def _steps(self, piece: Piece) -> Iterator[Retyping]:
        """A time step that is one off."""
        steps = list(re.finditer(rf"({VARIABLE}|{NAME})\s*([-+])\s*1(?![\w.])", piece.span.text))
        for step in steps:
            old = Span(piece.span.start + step.start(), piece.span.start + step.end(), step[0])
            yield _written(4.5, old, step[1], piece)
            yield _written(4.5, old, f"{step[1]}{'-' if step[2] == '+' else '+'}1", piece)
        usual = {term: place in self._habits.stepped for place, term in piece.places() if self._habits.counts(place)}
        if piece.role in ("comparison", "bound"):
            taken = {piece.span.start + step.start() for step in steps}
            usual = {each: False for each in piece.tokens if each.start not in taken}
        for term, habit in usual.items():
            if is_variable(term.text) or term.text in self._habits.constants:
                near = habit or bool(re.search(rf"\b{term.text}\s*[-+]\s*1\b", self._code))
                yield from (_written(5.5 if near else 7, term, term.text + step, piece) for step in ("+1", "-1"))

    def _relations(self, piece: Piece) -> Iterator[Retyping]:
        for token in piece.tokens if piece.role in ("comparison", "bound") else ():
            for new, cost in _RELATIONS.get(token.text, {}).items():
                whole = piece.span.text.replace(token.text, new, 1)
                text = f"write {_quoted(whole)} for {_quoted(piece.span.text)}"
                unusual = (
                    piece.role == "bound" and self._code.find(":-", 0, token.start) < 0 and new in ("!=", "<", ">")
                )
                yield Retyping(cost + 3 * unusual, text, (token._replace(text=new),))

    def _swaps(self, piece: Piece) -> Iterator[Retyping]:
        for group in piece.groups:
            for (first, one), (second, other) in combinations(enumerate(group.terms), 2):
                if one.text != other.text:
                    plain = is_variable(one.text) and is_variable(other.text)
                    text = f"swap {_quoted(one.text)} and {_quoted(other.text)} in {_quoted(piece.span.text)}"
                    spans = one._replace(text=other.text), other._replace(text=one.text)
                    yield Retyping(5 + (not plain) + 1.5 * (second > first + 1), text, spans)

    def _negation(self, piece: Piece) -> Iterator[Retyping]:
        start, text = piece.span.start, _quoted(piece.span.text)
        if piece.negated:
            yield Retyping(6.5, f"drop the `not` of {text}", (Span(start, piece.name.start, ""),))
        elif piece.role == "used":
            others = [each for each in self._atoms if each.role == "used" and not each.negated and each != piece]
            demand = self._statement.kind == "constraint" and len(others) < 2 and "not " not in self._code
            domain = piece.predicate not in self._habits.negated and self._habits.settled(piece.predicate)
            yield Retyping(5 - 1.5 * demand + 1.5 * domain, f"put `not` before {text}", (_inserted(start, "not "),))
        elif piece.after.text == "{" and self._code.find(":-", 0, start) >= 0:
            if negated := re.match(r"not\s+", piece.span.text):
                yield Retyping(6.5, "drop the `not` before the braces", (Span(start, start + negated.end(), ""),))
            else:
                yield Retyping(4.5, "put `not` before the braces", (_inserted(start, "not "),))

    def _extra_literal(self, piece: Piece) -> Iterator[Retyping]:
        if piece.role in ("used", "comparison") and (gone := self._without(piece)):
            yield Retyping(7.5, f"drop {_quoted(piece.span.text)}", (gone,))

    def _without(self, piece: Piece) -> Span | None:
        """What to delete to take a literal out of its body or condition."""
        if piece.before.text == "," or (piece.before.text == ":" and piece.after.text != ","):
            return Span(piece.before.start, piece.span.end, "")
        following = next((each for each in self._pieces if each.before == piece.after), None)
        return Span(piece.span.start, following.span.start, "") if following and piece.after.text == "," else None

    def _tuple(self, piece: Piece) -> Iterator[Retyping]:
        """A term that tells tuples apart is lost, or is one too many."""
        if piece.role != "term":
            return
        if piece.before.text == ",":
            yield Retyping(
                6.5, f"drop {_quoted(piece.span.text)} from the tuple", (Span(piece.before.start, piece.span.end, ""),)
            )
        if piece.after.text == ":":
            rest = re.split(r"[;}]", self._code[piece.span.end :])[0]
            for name in dict.fromkeys(re.findall(rf"(?<![\w']){VARIABLE}", rest)):
                if name != piece.span.text:
                    yield Retyping(5, f"add `{name}` to the tuple", (_inserted(piece.span.end, f",{name}"),))

    def _lost_literals(self) -> Iterator[Retyping]:
        """A literal that the body or a condition lacks: one that other statements have, or a comparison."""
        outer = [v.text for each in self._pieces if not each.nested for v in each.variables]
        end = len(self._code[:-1].rstrip())
        last = self._pieces[-1] if self._pieces else None
        lead = " :- " if not self._has_body else "; " if last and last.condition else ", "
        ends = [(end, lead, outer, "the body")]
        for piece in self._pieces:
            if piece.condition and piece.after.text in ";}" and piece.nested:
                element = re.split(r"[;{]", self._code[: piece.span.end])[-1]
                ends.append((piece.span.end, ", ", [*outer, *re.findall(VARIABLE, element)], "the condition"))
        for at, lead, names, place in ends:
            for cost, literal in self._literals(dict.fromkeys(names)):
                yield Retyping(cost, f"add {_quoted(literal)} to {place}", (_inserted(at, lead + literal),))

    def _literals(self, names: dict[str, None]) -> Iterator[tuple[float, str]]:
        habits, own = self._habits, {each.atom for each in self._atoms}
        for atom, places in habits.atoms.items():
            piece = next(iter(places.values()))
            variables = {each.text for each in piece.variables}
            fits = variables <= names.keys() and (variables or not piece.arguments)
            if fits and atom not in own and habits.is_derived(piece.predicate):
                yield 7, atom
                yield 8 - any(each.negated for each in places.values()), f"not {atom}"
        for name, arity in self._others(True):
            for variable in names if arity == 1 else ():
                if (atom := f"{name}({variable})") not in habits.atoms and self._may_hold((name, 1, 0), variable):
                    yield from ((8.5, atom), (9, f"not {atom}"))
        seats = {(place, term.text) for each in self._atoms for place, term in each.places() if term.text in names}
        twins = {(one, other) for place, one in seats for there, other in seats if place == there and one < other}
        for one, other in sorted(twins):
            yield from ((6, f"{one} != {other}"), (7, f"{one} < {other}"))

    def _may_hold(self, place: tuple[object, ...], variable: str) -> bool:
        """Whether a place has some of the values that the variable takes."""
        seats = [seat for each in self._atoms for seat, term in each.places() if term.text == variable]
        return any(not self._habits.values(seat).isdisjoint(self._habits.values(place)) for seat in seats)

    def _choice(self) -> Iterator[Retyping]:
        """A rule for a choice, or a choice that lacks its bounds."""
        heads = [each for each in self._pieces if each.role == "derived"]
        if len(heads) == 1 and not heads[0].nested and self._has_body:
            head = heads[0].span
            yield Retyping(8, f"make {_quoted(head.text)} a choice", (head._replace(text=f"{{ {head.text} }}"),))
        elif braces := re.match(r"(\d*)\s*(\{[^{}]*\})\s*(\d*)\s*(?::-|\.)", self._code):
            lower = [] if braces[1] else [_inserted(0, "1 ")]
            upper = [] if braces[3] else [_inserted(braces.end(2), " 1")]
            if lower and upper:
                yield Retyping(5.5, "choose exactly one", (*lower, *upper))
            yield from (Retyping(5.5, "choose at least one", (each,)) for each in lower)
            yield from (Retyping(5.5, "choose at most one", (each,)) for each in upper)

    def _scope(self) -> Iterator[Retyping]:
        """A variable that is local to a choice and should be global, or the other way round."""
        heads = [each for each in self._pieces if each.role == "derived" and each.nested]
        if len(heads) != 1:
            return
        close = self._code.index("}", heads[0].span.end)
        end, inside = len(self._code[:-1].rstrip()), len(self._code[:close].rstrip())
        conditions = [each for each in self._pieces if each.condition and each.span.start < close]
        body = [each for each in self._pieces if each.role in ("used", "comparison") and each.span.start > close]
        for piece in conditions:
            if gone := self._without(piece):
                moved = _inserted(end, (", " if self._has_body else " :- ") + piece.span.text)
                yield Retyping(5.5, f"move {_quoted(piece.span.text)} out of the braces", (gone, moved))
        for piece in [each for each in body if not each.nested]:
            neck = Span(len(self._code[: piece.before.start].rstrip()), end, "")
            moved = _inserted(inside, (", " if conditions else " : ") + piece.span.text)
            if gone := neck if len(body) == 1 else self._without(piece):
                yield Retyping(5.5, f"move {_quoted(piece.span.text)} into the braces", (moved, gone))

    def _split(self) -> Iterator[Retyping]:
        """One choice for several objects, where each should have its own."""
        whole = re.fullmatch(r"(\d+)\s*\{([^{}]*;[^{}]*)\}\s*(\d+)(.*)", self._code, re.S)
        heads = [each for each in self._pieces if each.role == "derived"]
        if not whole or whole[1] != whole[3] or ":" in whole[2]:
            return
        atoms = [each.span.text for each in heads]
        if len(atoms) == 1 and (pool := re.search(r"\w+(?:\s*;\s*\w+)+", atoms[0])):
            atoms = [atoms[0].replace(pool[0], each.strip()) for each in pool[0].split(";")]
        bound = max(int(whole[1]) // len(atoms), 1)
        rules = "\n".join(f"{bound} {{ {atom} }} {bound}{whole[4]}" for atom in atoms)
        yield Retyping(7, "give each atom in the braces a choice of its own", (Span(0, len(self._code), rules),), True)

    def _both_ways(self) -> Iterator[Retyping]:
        """A relation that is stated one way and needed both ways."""
        end = len(self._code)
        for piece in self._atoms:
            if len(piece.arguments) == 2 and piece.role == "used" and not piece.negated:
                (one, other), name = piece.arguments, piece.name.text
                ours, theirs = (self._habits.values((name, 2, index)) for index in (0, 1))
                if piece.predicate in self._habits.stated and not ours.isdisjoint(theirs):
                    rule = f"{name}(Y,X) :- {name}(X,Y)."
                    yield Retyping(6, f"add `{rule}`", (_inserted(end, f"\n{rule}"),), True)
                    if self._statement.kind == "rule":
                        mirror = Retyping(0, "", (one._replace(text=other.text), other._replace(text=one.text)))
                        rule = " ".join(mirror.applied(self._code).split())
                        yield Retyping(5.5, f"add `{rule}`", (_inserted(end, f"\n{rule}"),), True)

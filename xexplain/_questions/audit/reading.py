"""Reads from a statement's text the ways in which it derives an atom, as pieces of clingo code.

This is the audit's own reading of the table in docs/semantics.md. It shares only clingo's parser with the code that
makes proofs, and it evaluates nothing: `probes.py` puts the pieces together, and clingo's grounder judges them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from clingo import ast
from clingo.ast import AST, ASTType

from ..._base.records import NamedTuple
from ..._base.terms import quiet, term_of
from .literals import RELATIONS, Literal, Speller, variables_in

_FUNCTIONS = ("#count", "#sum", "#sum+", "#min", "#max")
_CONVERSE = str.maketrans("<>", "><")


class Member(NamedTuple):
    """A written element of an aggregate, or one alternative of a conditional literal."""

    terms: Sequence[str]
    """Its tuple. For a conditional literal, the variables that tell the instances of its condition apart."""
    literal: Literal | None
    condition: Sequence[Literal]
    equations: Sequence[str]


class BodyGroup(NamedTuple):
    """An aggregate or a conditional literal in a body."""

    code: str
    members: Sequence[Member]
    function: str = ""
    """It is empty for a conditional literal."""
    sign: str = ""
    bare: str = ""
    """The aggregate without its sign and its guards."""
    guards: Sequence[tuple[str, str]] = ()


class Body(NamedTuple):
    """A rule's body with one alternative of each pool."""

    literals: Sequence[Literal] = ()
    groups: Sequence[BodyGroup] = ()
    theories: Sequence[str] = ()
    tests: Sequence[str] = ()
    """What else must hold, though no step shows it."""
    variables: Sequence[str] = ()
    """The global variables, fresh ones included."""


class HeadAtom(NamedTuple):
    """One atom of a rule's head, with all that must hold for the rule to support it."""

    kind: str
    head: Literal
    body: Body
    condition: Sequence[Literal] = ()
    tests: Sequence[str] = ()
    local: Sequence[str] = ()
    """The variables of the head's element."""
    disjuncts: Sequence[Literal] = ()
    """The disjunction's atoms that have no condition."""
    joint: int | None = None
    """If the atom is one of several that a single disjunct gives, the number of that disjunct."""


class Reader(Speller):
    """Reads one statement."""

    def derivations(self) -> list[HeadAtom]:
        """One for each atom that can stand in the head, under each way to resolve the pools."""
        nodes: list[AST] = []
        ast.parse_string(self.code, nodes.append, logger=quiet)
        node = nodes[-1]
        if node.ast_type == ASTType.External:
            return [self._external(each) for each in self.unpool(node.atom)]
        if node.ast_type == ASTType.ShowTerm:
            return self._directive("show", [node.term], node.body)
        if node.ast_type == ASTType.Minimize:
            tuples = [([each.priority, each.weight, *each.terms], each.body) for each in nodes[1:]]
            return [derivation for each in tuples for derivation in self._directive("cost", *each)]
        if node.ast_type != ASTType.Rule or node.head.ast_type == ASTType.TheoryAtom:
            return []
        head, written = node.head, list(node.body)
        if head.ast_type == ASTType.Literal and not written and not variables_in(self.code):
            return [HeadAtom("fact", atom, Body()) for atom in self.fact(head)]
        read = {ASTType.Literal: self._normal, ASTType.Disjunction: self._disjunction}.get(head.ast_type, self._choice)
        return [each for body in self._bodies(written) for each in read(head, body)]

    def _bodies(self, written: Iterable[AST]) -> Iterator[Body]:
        pools = [[each] if each.ast_type == ASTType.ConditionalLiteral else self.unpool(each) for each in written]
        return map(self._body, product(*pools))

    def _directive(self, kind: str, terms: Sequence[AST], written: Sequence[AST]) -> list[HeadAtom]:
        """A `#show` or a weak constraint, as a rule for an atom that is named after its kind."""
        found = []
        for body in self._bodies(written):
            for each in product(*map(self.unpool, terms)):
                code = term_of(kind, [self.term(term).code for term in each])
                found.append(HeadAtom(kind, Literal(code, "{}", (code,), True), body, tests=self.equations()))
        return found

    def _external(self, atom: AST) -> HeadAtom:
        head = self.atom(atom.symbol, "")
        return HeadAtom("external", head, Body(tests=self.equations(), variables=variables_in(head.code)))

    def _body(self, nodes: Iterable[AST]) -> Body:
        literals, grouped, theories, outside = [], [], [], []
        for node in nodes:
            atom = None if node.ast_type == ASTType.ConditionalLiteral else node.atom
            kind = atom and atom.ast_type
            if atom is None or kind in (ASTType.Aggregate, ASTType.BodyAggregate):
                guards = self._guards(atom) if atom else []
                grouped.append((node, guards))
                outside += [term for _, term in guards]
            elif kind == ASTType.TheoryAtom:
                theories.append(str(node))
                outside += [str(atom.term), str(atom.guard or "")]
            else:
                literals.append(self.literal(node))
        tests = self.equations()
        variables = variables_in(*[each.code for each in literals], *outside, *tests)
        matched = variables_in(*[each.code for each in literals if each.is_premise])
        groups = [
            self._conditional(node, variables)
            if node.ast_type == ASTType.ConditionalLiteral
            else [self._aggregate(node, guards, matched)]
            for node, guards in grouped
        ]
        return Body(literals, [group for each in groups for group in each], theories, tests, variables)

    def _guards(self, aggregate: AST) -> list[tuple[str, str]]:
        """Each guard's relation and term, with the aggregate on the left."""
        left, right = aggregate.left_guard, aggregate.right_guard
        guards = [(RELATIONS[left.comparison].translate(_CONVERSE), self.term(left.term).code)] if left else []
        return guards + ([(RELATIONS[right.comparison], self.term(right.term).code)] if right else [])

    def _aggregate(self, node: AST, guards: Sequence[tuple[str, str]], matched: Sequence[str]) -> BodyGroup:
        atom, members = node.atom, []
        braces = atom.ast_type == ASTType.Aggregate
        for element in atom.elements:
            terms = [] if braces else [self.term(term).code for term in element.terms]
            literal = self.literal(element.literal) if braces else None
            members.append(Member(terms, literal, list(map(self.literal, element.condition)), self.equations()))
        bare, sign = str(atom.update(left_guard=None, right_guard=None)), "not " * node.sign
        left = f"{guards[0][1]} {guards[0][0].translate(_CONVERSE)} " if guards else ""
        right = " ".join(guards[1]) if len(guards) > 1 else ""
        function = _FUNCTIONS[0 if braces else atom.function]
        code, assigned = f"{sign}{left}{bare} {right}", variables_in(*[term for is_, term in guards if is_ == "="])
        if not sign and function.startswith("#sum") and not set(assigned) <= set(matched):
            # An assignment cuts a sum to 32 bits, and a test would not. `?0` keeps the claim from making it a test.
            value = self.fresh()
            tests = [f"({value}?0) = {term}" if is_ == "=" else f"{bare} {is_} {term}" for is_, term in guards]
            code = "; ".join([f"{value} = {bare}", *tests])
        return BodyGroup(code, members, function, sign.strip(), bare, guards)

    def _conditional(self, node: AST, outer: Sequence[str]) -> list[BodyGroup]:
        """A pool in the condition gives several conditional literals. Of a pool in the literal, one must hold."""
        groups = []
        for written in self._conditions(node):
            condition, equations = list(map(self.literal, written)), self.equations()
            own = [name for name in variables_in(*[each.code for each in condition], *equations) if name not in outer]
            members = [
                Member(own, self.literal(each), condition, [*equations, *self.equations()])
                for each in self.unpool(node.literal)
            ]
            groups.append(BodyGroup(f"{node.literal} : {', '.join(map(str, written)) or '#true'}", members))
        return groups

    def _conditions(self, element: AST) -> Iterator[tuple[AST, ...]]:
        return product(*map(self.unpool, element.condition))

    def _normal(self, head: AST, body: Body) -> Iterator[HeadAtom]:
        kind = "rule" if body.literals or body.groups or body.theories else "fact"
        for each in self.unpool(head):
            atom, tests = self.literal(each), self.equations()
            if atom.is_premise:
                yield HeadAtom(kind, atom, body, tests=tests)

    def _element(self, kind: str, literal: AST, written: Sequence[AST], body: Body, *tests: str) -> HeadAtom:
        """An element of a head. Its own variables are renamed, since the body's aggregates may use the same names."""
        head, condition = self.literal(literal), list(map(self.literal, written))
        needs = [*tests, *self.equations()]
        codes = [each.code for each in (head, *condition)]
        own = [name for name in variables_in(*codes) if name not in body.variables and not self.is_fresh(name)]
        head, *condition = [self.localised(each, own) for each in (head, *condition)]
        return HeadAtom(kind, head, body, condition, [self.local(each, own) for each in needs], own)

    def _choice(self, written: AST, body: Body) -> Iterator[HeadAtom]:
        for head in self.unpool(written):
            bounds = [str(guard.term) for guard in (head.left_guard, head.right_guard) if guard]
            weighted = head.ast_type == ASTType.HeadAggregate
            for element in head.elements:
                terms, inner = (list(map(str, element.terms)), element.condition) if weighted else ([], element)
                if terms and _FUNCTIONS[head.function].startswith("#sum"):
                    terms[0] = f"|{terms[0]}|"
                defined = [f"{term} = {term}" for term in (*bounds, *terms)]
                found = self._element("choice", inner.literal, list(inner.condition), body, *defined)
                if found.head.is_premise:
                    yield found

    def _disjunction(self, head: AST, body: Body) -> Iterator[HeadAtom]:
        """A disjunct that is no atom must fail. One with `_` in its atom is as good as absent."""
        elements = [each for each in head.elements if not self.is_anonymous(each.literal)]
        conditional = [(e.literal, c) for e in elements if len(e.condition) for c in self._conditions(e)]
        failing = [self._failing(*each) for each in conditional if not self.is_atom(each[0])]
        for plain in product(*[self.unpool(each.literal) for each in elements if not len(each.condition)]):
            atoms = [self.literal(each) for each in plain if self.is_atom(each)]
            opposites = [self.literal(each, negate=True) for each in plain if not self.is_atom(each)]
            equations = self.equations()
            whole = body._replace(literals=[*body.literals, *opposites], tests=[*body.tests, *equations, *failing])
            yield from (HeadAtom("disjunction", atom, whole, disjuncts=atoms) for atom in atoms)
            for number, (literal, condition) in enumerate(conditional):
                alternatives = self.unpool(literal) if self.is_atom(literal) else []
                several = len(alternatives) > 1 or self.has_many_values(literal)
                together = [f"#false : not {each}" for each in alternatives if several]
                for each in alternatives:
                    found = self._element("disjunction", each, condition, whole, *together)
                    yield found._replace(disjuncts=atoms, joint=number if several else None)

    def _failing(self, literal: AST, condition: Sequence[AST]) -> str:
        return f"{literal.update(sign=(1, 2, 1)[literal.sign])} : {', '.join(map(str, condition))}"

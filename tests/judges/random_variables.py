"""Seeded random programs with variables, each with its naive instantiation.

Every term has its values in UNIVERSE, so trying each value for each variable finds all instances. The statements
reuse the records of `ground`, with `Atom`s and `Term`s in place of strings and numbers.
"""

from itertools import product
from random import Random
from typing import NamedTuple

from .ground import COMPARE, Aggregate, Conditional, Element, Head, Literal, Rule, listed, text

UNIVERSE = range(4)
GLOBALS = "XYZN"
LOCALS = "UV"
DATA = [("d", 1), ("e", 2)]
DERIVED = [("p", 1), ("q", 1), ("r", 2), ("s", 0), ("-p", 1)]


class Term(NamedTuple):
    text: str
    variables: str
    values: object
    """From the values of its variables to the list of its own."""

    def __str__(self):
        return self.text

    def under(self, bindings):
        return self.values(*(bindings[name] for name in self.variables))


ANONYMOUS = Term("_", "", lambda: UNIVERSE)


def variable(name):
    return Term(name, name, lambda value: [value])


def number(value):
    return Term(str(value), "", lambda: [value])


class Atom(NamedTuple):
    name: str
    arguments: tuple

    def __str__(self):
        return f"{self.name}({listed(self.arguments, ',')})" if self.arguments else self.name

    def under(self, bindings):
        return [str(Atom(self.name, values)) for values in product(*(t.under(bindings) for t in self.arguments))]


class Comparison(NamedTuple):
    left: Term
    relation: str
    right: Term

    def __str__(self):
        return f"{self.left} {self.relation} {self.right}"


# Instantiation


def _assignments(names, bindings):
    for values in product(UNIVERSE, repeat=len(names)):
        yield {**bindings, **dict(zip(names, values))}


def _names(thing, among):
    return [name for name in among if name in str(thing)]


def _own(bindings):
    return tuple((name, value) for name, value in bindings.items() if name in LOCALS)


def _conjunctions(parts, bindings):
    """The ground conjunctions that one with variables, pools and intervals stands for."""
    return [sum(picked, ()) for picked in product(*(_alternatives(part, bindings) for part in parts))]


def _local_instances(thing, bindings):
    for local in _assignments(_names(thing, LOCALS), bindings):
        for condition in _conjunctions(thing.condition, local):
            yield local, condition


def _alternatives(part, bindings):
    if isinstance(part, Comparison):
        pairs = product(part.left.under(bindings), part.right.under(bindings))
        return [()] if any(COMPARE[part.relation](*pair) for pair in pairs) else []
    if isinstance(part, Literal):
        literals = [Literal(atom, part.nots) for atom in part.atom.under(bindings)]
        none_of = part.nots and ANONYMOUS in part.atom.arguments
        return [tuple(literals)] if none_of else [(literal,) for literal in literals]
    if isinstance(part, Conditional):
        instances = _local_instances(part, bindings)
        return [
            tuple(Conditional(Literal(*part.literal.atom.under(local), part.literal.nots), c) for local, c in instances)
        ]
    elements = {
        Element(tuple(term.under(local)[0] for term in element.terms) or (str(condition[0]),), condition): None
        for element in part.elements
        for local, condition in _local_instances(element, bindings)
    }
    guards = tuple((relation, bound.under(bindings)[0]) for relation, bound in part.guards)
    return [(part._replace(elements=tuple(elements), guards=guards),)]


def _heads(rule, bindings):
    options = []
    for element in rule.head:
        if rule.kind != "choice" and not element.condition:
            options.append([(Head((atom,)),) for atom in element.atoms[0].under(bindings)])
            continue
        instances = []
        for local, condition in _local_instances(element, bindings):
            atoms = tuple(dict.fromkeys(element.atoms[0].under(local)))
            groups = [(atom,) for atom in atoms] if rule.kind == "choice" else [atoms]
            instances += [Head(group, condition, _own(local)) for group in groups]
        options.append([tuple(instances)])
    return [sum(picked, ()) for picked in product(*options)]


def instantiate(program):
    """Every instance whose comparisons hold. Equal instances of a statement are one."""
    return list(
        {
            rule._replace(head=head, body=body, bindings=tuple(bindings.items())): None
            for rule in program
            for bindings in _assignments(_names(rule, GLOBALS), {})
            for body in _conjunctions(rule.body, bindings)
            for head in _heads(rule, bindings)
        }
    )


# Generation


class Maker:
    """Makes safe statements. Each has at most one pool or interval, so no two instances are permutations."""

    def __init__(self, random):
        self.random = random
        self.derived = random.sample(DERIVED[:4], random.randint(2, 4)) + DERIVED[4:] * (random.random() < 0.2)
        self.may_spread = False

    def chance(self, probability):
        return self.random.random() < probability

    def term(self, bound, spread=False):
        """A term over bound variables."""
        random = self.random
        k = random.randint(1, 2)
        spread = spread and self.may_spread and self.chance(0.2)
        self.may_spread &= not spread
        if not bound or self.chance(0.1):
            spreads = [Term(f"{k}..{k + 1}", "", lambda: [k, k + 1]), Term(f"({k};2)", "", lambda: [k, 2])]
            return random.choice(spreads) if spread else number(k)
        x, y = random.choice(bound), random.choice(bound)
        if spread:
            return random.choice([Term(f"0..{x}", x, lambda v: range(v + 1)), Term(f"({x};{k})", x, lambda v: [v, k])])
        if self.chance(0.75):
            return variable(x)
        return random.choice(
            [
                Term(f"3-{x}", x, lambda v: [3 - v]),
                Term(f"({x}+{k})\\4", x, lambda v: [(v + k) % 4]),
                Term(f"{x}/2", x, lambda v: [v // 2]),
                Term(f"|{x}-{y}|", x + y, lambda v, w: [abs(v - w)]),
            ]
        )

    def atom(self, predicates, bound, spread=False):
        name, arity = self.random.choice(predicates)
        return Atom(name, tuple(self.term(bound, spread) for _ in range(arity)))

    def binder(self, bound, fresh, anonymous=True):
        """A positive literal, which adds to `bound` those of the `fresh` variables that it binds."""
        name, arity = self.random.choice(DATA + self.derived)
        known, arguments = list(bound), []
        for _ in range(arity):
            unused = [name for name in fresh if name not in bound]
            if unused and self.chance(0.7):
                bound.append(unused[0])
                arguments.append(variable(unused[0]))
            elif anonymous and self.chance(0.25):
                arguments.append(ANONYMOUS)
            elif known and self.chance(0.1):
                arguments.append(Term(f"{known[0]}+1", known[0], lambda v: [v + 1]))
            else:
                arguments.append(self.term(known, spread=anonymous))
        return Literal(Atom(name, tuple(arguments)))

    def test(self, bound, spread=False):
        """A comparison or negated literal."""
        random = self.random
        if bound and self.chance(0.45):
            return Comparison(variable(random.choice(bound)), random.choice([*COMPARE, "!="]), self.term(bound))
        if self.chance(0.2):
            name = random.choice([name for name, arity in DATA + self.derived if arity == 2])
            return Literal(Atom(name, (self.term(bound), ANONYMOUS)), 1)
        return Literal(self.atom(DATA + self.derived, bound, spread), random.choice([1, 1, 1, 2]))

    def condition(self, bound, anonymous=True):
        """A condition, with the variables that are bound under it."""
        bound = list(bound)
        literals = [self.binder(bound, LOCALS, anonymous)]
        if self.chance(0.35):
            literals.append(self.test(bound) if self.chance(0.6) else self.binder(bound, LOCALS, anonymous))
        return tuple(literals), bound

    def aggregate(self, bound):
        random = self.random
        function = random.choice(["", "#count", "#count", "#sum", "#sum", "#min", "#max"])
        elements = []
        for _ in range(random.choice([1, 1, 2])):
            condition, inner = self.condition(bound)
            terms = (self.term(inner), *map(variable, inner[len(bound) :][: random.randint(0, 2)]))
            elements.append(Element(terms if function else (), condition))
        if "N" not in bound and self.chance(0.3):
            bound.append("N")
            assignment = Aggregate(function, tuple(elements), (("=", variable("N")),))
            return [assignment, Comparison(variable("N"), ">=", number(0)), Comparison(variable("N"), "<", number(4))]
        guard = (random.choice([">=", ">=", ">=", *COMPARE]), self.term(bound if self.chance(0.3) else []))
        return [Aggregate(function, tuple(elements), (guard,), random.choice([0, 0, 0, 0, 1]))]

    def body(self, least, anonymous=True):
        bound = []
        parts = [self.binder(bound, "XYZ", anonymous) for _ in range(self.random.choice([least, 1, 1, 2]))]
        if "Z" not in bound and self.chance(0.15):
            parts.append(Comparison(variable("Z"), "=", self.term(bound, spread=True)))
            bound.append("Z")
        if self.chance(0.35):
            parts.append(self.test(bound, spread=True))
        if self.chance(0.25):
            parts += self.aggregate(bound)
        elif self.chance(0.15):
            condition, inner = self.condition(bound)
            parts.append(Conditional(Literal(self.atom(DATA + self.derived, inner), self.chance(0.2)), condition))
        if self.chance(0.3):
            self.random.shuffle(parts)
        return tuple(parts), bound

    def element(self, bound, conditional):
        condition, inner = self.condition(bound) if self.chance(conditional) else ((), bound)
        return Head((self.atom(self.derived, inner, spread=True),), condition)

    def choice(self, plain=False):
        """A choice rule. Each instance of a plain one is told by its bindings."""
        self.may_spread = not plain
        body, bound = self.body(0, anonymous=not plain)
        head = tuple(self.element(bound, 0.6) for _ in range(self.random.choice([1, 1, 2])))
        guards = self.random.choice([(), (), (("=", 1),), (("<=", 1),), ((">=", 1), ("<=", 2))])
        return Rule("choice", head, body, guards)

    def constraint(self):
        self.may_spread = True
        return Rule("constraint", (), self.body(1)[0])

    def colouring(self):
        """Each `d` gets exactly one value by `r`, under constraints on that relation."""
        self.may_spread = False
        x, y, z, u = map(variable, "XYZU")
        element = Head((Atom("r", (x, u)),), (Literal(Atom("d", (u,))),))
        rules = [Rule("choice", (element,), (Literal(Atom("d", (x,))),), (("=", 1),))]
        for _ in range(self.random.randint(2, 3)):
            body = [Literal(Atom("r", (x, y)))]
            if self.chance(0.7):
                body += [Literal(Atom("r", (z, self.term("XY")))), Comparison(x, self.random.choice(["<", "!="]), z)]
            else:
                body += [self.test("XY"), *(self.aggregate(["X", "Y"]) if self.chance(0.5) else ())]
            rules.append(Rule("constraint", (), tuple(body)))
        return rules

    def rule(self):
        self.may_spread = True
        body, bound = self.body(0)
        if self.chance(0.18):
            return Rule("disjunction", (self.element(bound, 0.3), self.element(bound, 0.3)), body)
        return Rule("rule" if body else "fact", (self.element(bound, 0),), body)

    def facts(self):
        random = self.random
        atoms = [Atom("d", (random.choice([Term("1..2", "", lambda: [1, 2]), Term("1;3", "", lambda: [1, 3])]),))]
        atoms += [Atom("e", (number(random.randint(0, 3)), number(random.randint(1, 3)))) for _ in range(3)]
        self.may_spread = True
        atoms.append(self.atom(self.derived, [], spread=True))
        return [Rule("fact", (Head((atom,)),)) for atom in atoms]


def _finished(rules):
    rules = [rule._replace(line=line) for line, rule in enumerate(rules, 1)]
    return text(rules), instantiate(rules)


def variable_program(seed):
    """A program's text, and its ground instances."""
    maker = Maker(Random(f"variables {seed}"))
    rules = maker.facts() + [maker.rule() for _ in range(maker.random.randint(3, 6))]
    rules += [maker.choice() for _ in range(maker.random.choice([0, 1, 1, 2]))]
    return _finished(rules + [maker.constraint() for _ in range(maker.chance(0.15))])


def constrained_variable_program(seed):
    """The same for a program with more that forbids, in which line and bindings tell each ground requirement."""
    maker = Maker(Random(f"constrained variables {seed}"))
    rules = maker.facts() + [maker.rule() for _ in range(maker.random.randint(1, 3))]
    rules += [maker.choice(plain=True) for _ in range(maker.random.randint(0, 1))]
    return _finished(rules + maker.colouring())

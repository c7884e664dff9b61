"""Seeded random ground programs, small enough for brute force, with one statement on each line."""

from random import Random

from .ground import COMPARE, Aggregate, Conditional, Element, Head, Literal, Rule

VOCABULARIES = [
    ["a", "b", "c", "d", "e", "f"],
    ["p(1)", "p(2)", "p(3)", "q(1)", "q(2)", "r"],
    ["f(a)", "as(a)", "f(a,b)", "sup(1)", "head(1,a)", "query(a)"],
]
FEATURES = [
    "negation",
    "constraint",
    "choice",
    "bounds",
    "disjunction",
    "head condition",
    "conditional",
    "aggregate",
    "complement",
    "external",
]


class Maker:
    """Makes the statements of one program from some of the features."""

    def __init__(self, random, features):
        self.random = random
        self.features = features
        self.atoms = random.choice(VOCABULARIES)[: random.randint(3, 6)]
        if "complement" in features:
            self.atoms = [*self.atoms[:5], f"-{self.atoms[0]}"]
        self.externals = ["x(1)", "x(2)"][: random.randint(1, 2)] if "external" in features else []

    def uses(self, feature, chance):
        return feature in self.features and self.random.random() < chance

    def several(self, make, *sizes):
        return tuple(make() for _ in range(self.random.choice(sizes)))

    def literal(self, externals=()):
        nots = self.random.choice([1, 1, 1, 2]) if self.uses("negation", 0.3) else 0
        return Literal(self.random.choice([*self.atoms, *externals]), nots)

    def guards(self, low, high):
        random = self.random
        if random.random() < 0.2:
            least = random.randint(low, high)
            return ((">=", least), ("<=", least + random.randint(0, 2)))
        return ((random.choice([">=", ">=", ">=", *COMPARE]), random.randint(low, high)),)

    def aggregate(self):
        random = self.random
        function = random.choice(["", "#count", "#sum", "#sum", "#sum+", "#min", "#max"])
        elements = []
        for condition in self.several(lambda: self.several(self.literal, 1, 1, 2), 1, 2, 3, 3, 4):
            terms = (random.choice([-2, -1, 0, 1, 1, 1, 2, 3]), random.choice("uvw"))
            elements.append(Element(terms if function else (str(condition[0]),), condition))
        nots = random.choice([1, 2]) if self.uses("negation", 0.2) else 0
        return Aggregate(function, tuple(elements), self.guards(0, 2), nots)

    def body_part(self):
        if self.uses("aggregate", 0.3):
            return self.aggregate()
        if self.uses("conditional", 0.25):
            return Conditional(self.literal(), self.several(self.literal, 1, 1, 2))
        # Externals stay out of conditions: in a recursive one, clingo forgets that they are external.
        return self.literal(self.externals)

    def element(self):
        condition = self.several(self.literal, 1, 1, 2) if self.uses("head condition", 0.4) else ()
        return Head((self.random.choice(self.atoms),), condition)

    def choice(self):
        body = self.several(self.body_part, 0, 0, 1, 1, 2)
        # Elements that differ only in how they write one set of literals may or may not be one label.
        written = {}
        head = [
            written.setdefault((e.atoms, frozenset(body + e.condition)), e) for e in self.several(self.element, 1, 2, 3)
        ]
        return Rule("choice", tuple(head), body, self.guards(0, 2) if self.uses("bounds", 0.5) else ())

    def statement(self):
        random = self.random
        if self.uses("constraint", 0.12):
            return self.constraint()
        if self.uses("choice", 0.25):
            return self.choice()
        if self.uses("disjunction", 0.3):
            return Rule("disjunction", self.several(self.element, 2, 2, 3), self.several(self.body_part, 0, 0, 1, 2))
        body = self.several(self.body_part, 0, 1, 1, 1, 1, 2, 2, 3)
        return Rule("rule" if body else "fact", (Head((random.choice(self.atoms),)),), body)

    def constraint(self):
        return Rule("constraint", (), self.several(self.body_part, 1, 2, 2))

    def edge(self):
        nodes = tuple(self.random.sample([1, 2, 3], 2))
        return Rule("edge", (), self.several(self.literal, 1, 1, 2), detail=nodes)

    def program(self, *extra):
        random = self.random
        rules = [self.statement() for _ in range(random.randint(4, 11))]
        for atom in self.externals:
            rules.append(Rule("external", (Head((atom,)),), detail=random.choice(["true", "true", "false", "free"])))
        rules += extra
        random.shuffle(rules)
        return _numbered(rules)


def _numbered(rules):
    return [rule._replace(line=line) for line, rule in enumerate(rules, 1)]


def ground_program(seed):
    """A program that mixes about half of the features."""
    random = Random(seed)
    return Maker(random, {feature for feature in FEATURES if random.random() < 0.55}).program()


def recursive_program(seed):
    """A program that recurses much through aggregates and conditional literals."""
    random = Random(f"recursive {seed}")
    maker = Maker(random, {"aggregate", "conditional", random.choice(FEATURES)})
    atoms = [Head((atom,)) for atom in maker.atoms]
    return maker.program(
        Rule("fact", (random.choice(atoms),)),
        *(Rule("rule", (random.choice(atoms),), (maker.aggregate(),)) for _ in range(2)),
    )


def constrained_program(seed):
    """A program with much to choose and much that forbids, which often has no answer set."""
    random = Random(f"constrained {seed}")
    maker = Maker(random, {"negation", "bounds", *(feature for feature in FEATURES if random.random() < 0.4)})
    return maker.program(
        *maker.several(maker.choice, 1, 2, 3),
        *maker.several(maker.constraint, 0, 1, 2, 3),
        *maker.several(maker.edge, 0, 0, 0, 4),
    )


def negating_program(seed):
    """A program of rules alone, with so much negation that odd loops are common."""
    random = Random(f"negating {seed}")
    maker = Maker(random, {"negation", *(f for f in ("choice", "disjunction", "aggregate") if random.random() < 0.4)})

    def negating():
        head, negated = random.choice(maker.atoms), random.choice(maker.atoms)
        return Rule("rule", (Head((head,)),), (*maker.several(maker.literal, 0, 1), Literal(negated, 1)))

    return maker.program(*maker.several(negating, 2, 3, 4))


def disjunctive_program(seed):
    """A program in the paper's own language, with many disjunctions."""
    random = Random(f"disjunctive {seed}")
    maker = Maker(random, {"disjunction", *(f for f in ("negation", "constraint") if random.random() < 0.5)})
    return maker.program(*maker.several(lambda: Rule("disjunction", maker.several(maker.element, 2, 3)), 1, 2))


def tight_program(seed):
    """A program whose atoms are nearly all free, with many weak requirements. Its conflicts have several members."""
    random = Random(f"tight {seed}")
    maker = Maker(random, {"negation", *(f for f in ("complement", "head condition") if random.random() < 0.5)})

    def clause():
        return tuple(Literal(atom, random.randint(0, 1)) for atom in random.sample(maker.atoms, 2))

    def bounded():
        head = tuple(Head((atom,)) for atom in random.sample(maker.atoms, 3))
        return Rule("choice", head, maker.several(maker.literal, 0, 1), random.choice([(("=", 1),), ((">=", 2),)]))

    rules = [
        Rule("choice", tuple(Head((atom,)) for atom in maker.atoms[1:])),
        *maker.several(lambda: Rule("rule", (Head((maker.atoms[0],)),), clause()), 1, 2, 3),
        *maker.several(lambda: Rule("constraint", (), clause()), 2, 4, 6),
        *maker.several(bounded, 1, 2, 3),
        *maker.several(maker.edge, 0, 3, 6),
    ]
    return _numbered(rules)
